"""`cracked_gravity_dam`, from the project file, against statics and the linear calculation."""

import numpy as np
import pytest

TIME = 0.01 * np.arange(121)
PULSES = np.sin(np.pi * TIME / 1.2) * np.sin(14 * TIME)
FILES = {"pulses.txt": "\n".join(f"{value:.6f}" for value in PULSES)}
WEIGHT, THRUST, FULL_UPLIFT = 24e3 * 495, 10e3 * 20**2 / 2, 10e3 * 20 * 27


def project(joint="", dam="", scale=0.6, pool=20, friction=40):
    return f"""
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
tensile_strength = "3 MPa"
unit_weight = "24 kN/m^3"

[records.main]
h1 = "pulses.txt"
units = "g"
time_step = "0.01 s"
scale = {scale}

[records.after]
h1 = "pulses.txt"
units = "g"
time_step = "0.01 s"
scale = 0.3

[calcs.dam]
kind = "gravity_dam"
outline = [["0 m", "0 m"], ["27 m", "0 m"], ["6 m", "30 m"], ["0 m", "30 m"]]
material = "concrete"
headwater = "{pool} m"
water_unit_weight = "10 kN/m^3"
foundation = {{ friction_angle = "{friction} deg" }}
planes = {{ lift = {{ level = "15 m" }}, slant = {{ through = [["0 m", "20 m"], ["9 m", "22 m"]] }} }}
mesh = {{ size = "5 m" }}
modes = 8
rigid_body = false
mesh_sensitivity = false
records = ["main"]
allowable_displacement = "100 mm"
{dam}

[calcs.cracked]
kind = "cracked_gravity_dam"
dam = "dam"
stepping = {{ time_step = "0.005 s" }}
{joint}
"""


@pytest.mark.slow
def test_a_dam_that_slides_is_checked_with_full_uplift_and_slides_further_in_the_aftershock(computed):
    toml = project('aftershock = ["after"]\nallowable_opening = "0.001 mm"')
    results = computed(toml.replace('"0.005 s"', '"0.0025 s"'), FILES)
    factor = (WEIGHT - FULL_UPLIFT) * np.tan(np.radians(40)) / THRUST

    assert results["cracked.crack"].value == pytest.approx(27)
    assert results["cracked.post_earthquake.FS"].value == pytest.approx(factor)
    assert results["cracked.slip"].value == pytest.approx(results["cracked.block.slip"].value, rel=0.5)
    assert results["cracked.aftershock.slip"].value > results["cracked.slip"].value + 0.001
    assert results["cracked.leakage"].status == results["cracked.aftershock.leakage"].status == "fail"
    assert results.value("cracked.static.N") == pytest.approx(WEIGHT - FULL_UPLIFT / 2)
    assert results.value("cracked.static.V") == pytest.approx(THRUST)
    for check in ("converged", "energy", "post_earthquake.stands", "aftershock.converged"):
        assert results[f"cracked.{check}"].status == "pass"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("joint", "dam"), [("base", ""), ("lift", ""), ("base", 'rock = { material = "rock" }')]
)
def test_a_joint_too_strong_to_crack_gives_the_linear_answer(computed, joint, dam):
    rock = '[materials.rock]\nkind = "elastic"\nmodulus = "20 GPa"\npoisson = 0.2\nunit_weight = "0 pcf"'
    toml = project(f'joint = "{joint}"\ntensile_strength = "20 MPa"\n{rock}', dam)
    results = computed(toml, FILES)

    assert results["cracked.crack"].value == results["cracked.slip"].value == 0
    for stress in ("sigma_1", "sigma_2"):
        linear = results[f"cracked.linear.{stress}"].value
        assert results[f"cracked.cracked.{stress}"].value == pytest.approx(linear, rel=0.02)
    before = results[f"dam.static.{joint}.FS"].value
    assert results["cracked.post_earthquake.FS"].value == pytest.approx(before)  # no cohesion is stated
    assert "cracked.post_earthquake.warning.no_aftershock" in results


@pytest.mark.slow
def test_a_later_case_works_its_stiffness_again_only_if_that_differs(computed):
    case = '[calcs.{}]\nkind = "cracked_gravity_dam"\ndam = "dam"\nstepping = {{ time_step = "0.01 s"{} }}\n'
    later = case.format("alike", "") + case.format("stiffer", ", stiffness_factor = 60")
    results = computed(project(later, scale=0.01), FILES)
    first, alike, stiffer = (results[f"{name}.k_j"] for name in ("cracked", "alike", "stiffer"))
    assert (first.shown, alike.shown, stiffer.shown) == (True, False, True)
    assert (alike.value, stiffer.value) == pytest.approx((first.value, 2 * first.value))


@pytest.mark.slow
def test_uplift_left_out_of_the_earthquake_acts_afterwards_though_nothing_has_cracked(computed):
    results = computed(project('tensile_strength = "5 MPa"\nuplift = false', scale=0.01), FILES)
    assert results.value("cracked.static.N") == pytest.approx(WEIGHT)
    assert results.value("cracked.post_earthquake.U") == pytest.approx(FULL_UPLIFT / 2)
    assert "cracked.warning.no_uplift" in results
    assert "cracked.warning.mesh" in results


@pytest.mark.slow
def test_a_lift_that_is_open_at_rest_holds_the_full_pressure_and_not_a_share_of_it(computed):
    toml = project('joint = "lift"', 'lift_joints = { uplift = "50 %" }', scale=0.01, pool=30, friction=60)
    results = computed(
        toml.replace('"27 m"', '"10 m"').replace('"5 m"', '"2 m"').replace('"9 m"', '"6 m"'), FILES
    )
    weight, width, crack = 24e3 * 7 * 15, 8, results.value("cracked.static.crack")
    assert crack > 0
    assert results.value("cracked.static.N") == pytest.approx(
        weight - 10e3 * 15 * (width + crack) / 2, rel=1e-3
    )


@pytest.mark.slow
def test_an_aftershock_that_lengthens_the_crack_is_followed_by_another_static_check(computed):
    toml = project('tensile_strength = "0.1 MPa"\naftershock = ["after"]', scale=0.01)
    results = computed(toml.replace("scale = 0.3", "scale = 0.7"), FILES)
    assert results.value("cracked.post_earthquake.U") == pytest.approx(FULL_UPLIFT / 2)
    assert results.value("cracked.aftershock.post_earthquake.U") == pytest.approx(FULL_UPLIFT)


@pytest.mark.slow
def test_a_preload_holds_a_cracked_base_where_a_bond_of_the_same_strength_lets_go(computed):
    joint = 'tensile_strength = "0.15 MPa"\n'
    brittle, preloaded = (computed(project(joint + extra), FILES) for extra in ("", "preloaded = true"))
    assert preloaded["cracked.slip"].value < brittle["cracked.slip"].value / 2
    assert "cracked.warning.preloaded" in preloaded


@pytest.mark.slow
def test_a_dam_that_stands_only_until_water_enters_its_crack_fails_and_gets_no_aftershock(computed):
    results = computed(project('aftershock = ["after"]', pool=28, friction=30, scale=0.2), FILES)
    assert results["cracked.post_earthquake.FS"].value < 1
    assert results["cracked.post_earthquake.stands"].status == "fail"
    assert "cracked.aftershock.slip" not in results


def test_a_dam_that_cannot_stand_before_the_earthquake_fails_without_a_slip(computed):
    results = computed(project(friction=10), FILES)
    assert results["cracked.static.stands"].status == "fail"
    assert "cracked.slip" not in results


@pytest.mark.slow
def test_a_step_too_long_for_the_dam_is_halved_until_the_energy_balances(computed):
    results = computed(project().replace('"0.005 s"', '"0.01 s"'), FILES)
    assert results["cracked.energy"].status == "pass"
    assert results["cracked.imbalance"].note.count(" or ") == 1


@pytest.mark.slow
def test_cutting_off_the_strong_shaking_is_warned_of(computed):
    toml = project().replace('"0.005 s" }', '"0.005 s", until = "1 s" }')
    assert "cracked.warning.cut" in computed(
        toml, {"pulses.txt": FILES["pulses.txt"] + "\n" + FILES["pulses.txt"]}
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('dam = "dam"', 'dam = "dam"\njoint = "lifts"', "no such plane"),
        ('dam = "dam"', 'dam = "dam"\njoint = "slant"', "must be level"),
        ('dam = "dam"', 'dam = "dam"\npreloaded = true', "has a tensile_strength"),
        ('dam = "dam"', 'dam = "cracked"', "circular"),
        ('allowable_displacement = "100 mm"', "", "allowable_displacement"),
        ('records = ["main"]', "", "give records"),
        ('"0.005 s"', '"1e-6 s"', "limit is 50,000"),
    ],
)
def test_bad_input_is_refused_with_its_cause(refused, old, new, message):
    assert message in refused(project().replace(old, new), FILES)


@pytest.mark.slow
def test_damping_is_that_of_the_linear_calculation(computed):
    usual, light = (computed(project(dam=keys, scale=0.01), FILES) for keys in ("", 'damping = "2 %"'))
    assert light.value("cracked.a_K") == pytest.approx(0.4 * usual.value("cracked.a_K"))
