"""The ratios of `dam_histories`, from tables so short that each instant is worked by hand. Stresses are in MPa."""

import numpy as np
import pytest

PARENT, JOINT = 2.0, 0.6 * 2.0


def project(dam_type, level, keys):
    return f"""
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
tensile_strength = "2 MPa"
lift_joint_ratio = 0.6

[calcs.dam]
kind = "dam_histories"
dam_type = "{dam_type}"
level = "{level}"
material = "concrete"
{keys}
"""


def triangle(head, name, start, peak):
    """A table whose columns run straight from `start` to `peak` in 0.5 s, and back."""
    rows = [head]
    for step, share in enumerate(1 - np.abs(np.linspace(-1, 1, 11))):
        values = np.array(start) + share * (np.array(peak) - start)
        rows.append(",".join([f"{0.1 * step:.1f}", name, *(f"{value:.6f}" for value in values)]))
    return "\n".join(rows)


STRESSES = 'motions.one = { stresses = "s.csv" }\npoints_file = "p.csv"\nstress_units = "MPa"\n'


def stress_files(static, peak):
    return {
        "s.csv": triangle("time,point,sx,sy,sxy", "heel", (0, 0, 0), peak),
        "p.csv": "point,area (m^2),sx,sy,sxy\nheel,1,{},{},{}\n".format(*static),
    }


@pytest.mark.parametrize("dam_type", ["gravity", "arch"])
@pytest.mark.parametrize("sense", [1, -1])
def test_vertical_stress_is_held_to_a_lift_joints_strength_in_the_worse_direction(computed, dam_type, sense):
    files = stress_files(static=(0, -0.5, 0), peak=(0, sense * 2.3, 0))
    results = computed(project(dam_type, "MDE", STRESSES), files)
    assert results["dam.peak"].value == pytest.approx((-0.5 + 2.3) / JOINT)
    assert (results["dam.peak"].limit, results["dam.peak"].status) == (2, "pass")
    # The stress is above the strength once the pulse passes (1.2 + 0.5) / 2.3 of its peak.
    assert results.value("dam.one.duration") == pytest.approx(1.0 * (1 - (JOINT + 0.5) / 2.3))


@pytest.mark.parametrize(
    ("keys", "strength", "status"), [("", JOINT, "fail"), ("lift_joint = false", PARENT, "pass")]
)
def test_an_obe_is_held_to_a_ratio_of_one_on_the_strength_that_applies(computed, keys, strength, status):
    files = stress_files(static=(0, -0.5, 0), peak=(0, -2.3, 0))
    check = computed(project("gravity", "OBE", STRESSES + keys), files)["dam.peak"]
    assert (check.value, check.limit, check.status) == (pytest.approx(1.8 / strength), 1, status)


@pytest.mark.parametrize("dam_type", ["gravity", "arch"])
def test_inclined_tension_is_held_to_the_parent_concretes_strength_by_mohrs_circle(computed, dam_type):
    """Reversed, the stresses are 4, −2 and 4: the circle has its centre at 1 and a radius of 5."""
    files = stress_files(static=(1, -1, 1), peak=(-3, 1, -3))
    check = computed(project(dam_type, "MDE", STRESSES), files)["dam.peak"]
    assert (check.value, check.status) == (pytest.approx((1 + 5) / PARENT), "fail")


@pytest.mark.parametrize(("required", "status"), [("", "pass"), ("required_sliding_factor = 1.3", "fail")])
def test_sliding_is_judged_at_the_worst_instant_of_the_worst_motion(computed, required, status):
    keys = f"""{required}
motions.mild = {{ forces = "mild.csv" }}
motions.hard = {{ forces = "hard.csv" }}
planes.base = {{ friction_angle = "40 deg", cohesion = "0.1 MPa", area = "200 m^2", uplift = "25 MN" }}"""
    head = "time,plane,N (MN),V (MN)"
    files = {
        "mild.csv": triangle(head, "base", (100, 20), (130, 70)),
        "hard.csv": triangle(head, "base", (100, 20), (80, -60)),
    }
    check = computed(project("gravity", "MDE", keys), files)["dam.base.sliding"]
    factor = ((80 - 25) * np.tan(np.radians(40)) + 0.1 * 200) / 60
    assert (check.value, check.status) == (pytest.approx(factor), status)


@pytest.mark.parametrize("dam_type", ["gravity", "arch"])
def test_water_in_a_lift_joint_adds_to_the_vertical_stress_and_lengthens_the_overstress(computed, dam_type):
    files = stress_files(static=(0, -0.5, 0), peak=(0, 2.3, 0))
    results = computed(project(dam_type, "MDE", STRESSES + 'pore_pressure = "0.7 MPa"'), files)
    assert results["dam.peak"].value == pytest.approx((-0.5 + 2.3 + 0.7) / JOINT)
    assert results["dam.peak"].status == "fail"
    assert results.value("dam.one.duration") == pytest.approx(1.0 * (1 - (JOINT + 0.5 - 0.7) / 2.3))


def test_water_does_not_add_to_the_principal_stress_in_the_parent_concrete(computed):
    files = stress_files(static=(1, -1, 1), peak=(-3, 1, -3))
    results = computed(project("arch", "MDE", STRESSES + 'pore_pressure = "0.7 MPa"'), files)
    assert results["dam.peak"].value == pytest.approx((1 + 5) / PARENT)


WET_POINTS = {
    "s.csv": "time,crest,heel\n0,0.1,0.1\n0.1,-1.0,-0.8\n0.2,0.1,0.1\n",
    "p.csv": "point,area (m^2),pore pressure (kPa)\nheel,1,600\ncrest,3,0\n",
}


def test_each_point_takes_its_own_pore_pressure_whatever_the_sign_of_the_stresses(computed):
    results = computed(project("gravity", "MDE", STRESSES + 'positive_stress = "compression"'), WET_POINTS)
    assert results["dam.peak"].value == pytest.approx((0.8 + 0.6) / JOINT)
    assert results.value("dam.one.area") == pytest.approx(1 / 4)
    assert "dam.joint_water" not in results


def test_stresses_across_lift_joints_cannot_pass_until_their_water_is_stated(computed):
    files = stress_files(static=(0, -0.5, 0), peak=(0, 1.0, 0))
    assert computed(project("arch", "OBE", STRESSES), files)["dam.joint_water"].status == "not_evaluated"
    for stated in ('pore_pressure = "0 psi"', "lift_joint = false"):
        assert "dam.joint_water" not in computed(project("arch", "OBE", STRESSES + stated), files)


@pytest.mark.parametrize(
    ("keys", "pressure", "message"),
    [
        ('pore_pressure = "1 psi"', "600", "give one or the other"),
        ("lift_joint = false", "600", "p.csv:1: only a lift joint takes a pore pressure"),
        ('lift_joint = false\npore_pressure = "1 psi"', "600", "only a lift joint takes this"),
        ("", "-600", "p.csv:2: a pore pressure cannot be negative"),
    ],
)
def test_a_pore_pressure_that_would_be_lost_or_would_help_is_refused(refused, keys, pressure, message):
    files = WET_POINTS | {"p.csv": WET_POINTS["p.csv"].replace("600", pressure)}
    assert message in refused(project("gravity", "MDE", STRESSES + keys), files)
