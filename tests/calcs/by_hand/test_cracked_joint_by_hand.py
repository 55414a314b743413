"""A squat block on a joint: the settings of its runs, its slip either way, and its statics afterwards.

Forces are in N for a slice of 1 m.
"""

import numpy as np
import pytest
from hand_calculations import G, in_metres, record
from pytest import approx

WIDTH, HEIGHT, POOL = 20, 5, 4
FRICTION = np.tan(np.radians(25))
TIME = 0.01 * np.arange(31)
PULSE = np.sin(np.pi * TIME / 0.3)


def shaken(computed, main, keys, side="headwater"):
    table, files = record("main", 0.01, h1=main * PULSE)
    later, more = record("later", 0.01, h1=0.5 * PULSE)
    toml = f"""{table}{later}
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
modulus = "2 GPa"
tensile_strength = "3 MPa"
unit_weight = "24 kN/m^3"

[calcs.dam]
kind = "gravity_dam"
outline = {in_metres([(30, 10), (30 + WIDTH, 10), (30 + WIDTH, 10 + HEIGHT), (30, 10 + HEIGHT)])}
material = "concrete"
{side} = "{10 + POOL} m"
water_unit_weight = "10 kN/m^3"
added_water = "none"
foundation = {{ friction_angle = "25 deg" }}
planes = {{ lift = {{ level = "12.5 m" }} }}
lift_joints = {{ friction_angle = "25 deg", uplift = "50 %" }}
criteria.post_earthquake.sliding = 1.4
mesh = {{ size = "5 m", height = "2.5 m" }}
modes = 4
dynamic_properties = false
rigid_body = false
mesh_sensitivity = false

[calcs.cracked]
kind = "cracked_gravity_dam"
dam = "dam"
records = ["main"]
allowable_displacement = "200 mm"
stepping = {{ time_step = "0.005 s" }}
{keys}
"""
    return computed(toml, files | more)


def statics(level):
    """The weight above a level, the thrust on it, and the whole pressure of the pool over the joint."""
    depth = POOL - level
    return 24e3 * WIDTH * (HEIGHT - level), 10e3 * depth**2 / 2, 10e3 * depth * WIDTH


def newmark_slip(k_h, weight, thrust, uplift):
    velocity = slip = 0.0
    for shape in np.interp(np.arange(0, 1.3, 1e-4), TIME, PULSE):
        acceleration = G * (k_h * shape + (thrust - FRICTION * (weight - uplift)) / weight)
        velocity = max(velocity + acceleration * 1e-4, 0.0)
        slip += velocity * 1e-4
    return slip


@pytest.mark.slow
@pytest.mark.parametrize(
    ("side", "joint", "level", "share"), [("headwater", "lift", 2.5, 0.25), ("tailwater", "base", 0, 0.5)]
)
def test_the_block_slips_from_the_pool_and_again_in_the_aftershock_on_a_joint_full_of_water(
    computed, side, joint, level, share
):
    results = shaken(computed, 0.8, f'joint = "{joint}"\naftershock = ["later"]', side)
    weight, thrust, full = statics(level)
    first = newmark_slip(0.8, weight, thrust, share * full)
    assert results.value("cracked.block.slip") == approx(first, rel=0.01)
    assert results.value("cracked.displacement") == approx(first, rel=0.1)  # the soft block also vibrates
    again = results.value("cracked.aftershock.displacement") - results.value("cracked.displacement")
    assert again == approx(newmark_slip(0.5, weight, thrust, full), rel=0.2)
    assert "cracked.at_rest" not in results  # Newmark's block stops well within the quiet second
    check = results["cracked.post_earthquake.sliding"]
    assert (check.value, check.limit) == approx(((weight - full) * FRICTION / thrust, 1.4))

    # The step is halved, and the joint made three times softer and stiffer. The change is that of the slip.
    stiffness = 30 * 2e9 / 2.5
    rows = results["cracked.table.sensitivity"].rows
    settings = [row[1:3] for row in (*rows[:2], *rows[-2:])]
    expected = [(0.005, stiffness), (0.0025, stiffness), (0.005, stiffness / 3), (0.005, 3 * stiffness)]
    assert np.array(settings) == approx(np.array(expected))
    slips = [row[5] for row in rows]
    assert results.value("cracked.displacement") == approx(max(slips))
    assert results.value("cracked.converged") == approx(abs(slips[-4] / slips[-3] - 1))
    assert results["cracked.converged"].status == results["cracked.energy"].status == "pass"


@pytest.mark.slow
def test_a_joint_that_holds_keeps_its_cohesion_and_is_damped_in_modes_one_and_three(computed):
    keys = 'joint = "lift"\ntensile_strength = "0.5 MPa"\ncohesion = "0.4 MPa"\nallowable_opening = "1 mm"'
    results = shaken(computed, 0.1, keys)
    weight, thrust, full = statics(2.5)
    resistance = (weight - full / 4) * FRICTION + 0.4e6 * WIDTH
    assert results.value("cracked.post_earthquake.sliding") == approx(resistance / thrust)
    for name in ("displacement", "leakage"):
        assert (results.value(f"cracked.{name}"), results[f"cracked.{name}"].status) == (0, "pass")
    for mode in (1, 3):
        omega = 2 * np.pi / results.value(f"dam.mode{mode}.period")
        assert (results.value("cracked.a_M") / omega + results.value("cracked.a_K") * omega) / 2 == approx(
            0.05
        )
    linear = -results.value("cracked.linear.sigma_2") / (1.15 * 30e6)
    assert results.value("cracked.compression") == approx(linear, rel=0.02)


@pytest.mark.slow
def test_a_block_that_still_slides_when_the_run_ends_has_no_known_displacement(computed):
    """It leaves a pulse of 4 g at 6 m/s, and friction of less than 0.4 g needs more than a second to stop it."""
    assert shaken(computed, 4.0, "")["cracked.at_rest"].status == "not_evaluated"
