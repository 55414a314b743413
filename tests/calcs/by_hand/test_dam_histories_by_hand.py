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
