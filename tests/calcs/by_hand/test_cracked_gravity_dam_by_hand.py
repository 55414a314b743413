"""The checks of `cracked_gravity_dam` for a squat block, which slides as a rigid body does.

Forces are in N for a slice of 1 m.
"""

from unittest.mock import Mock

import numpy as np
import pytest
from hand_calculations import G, in_metres, record

from quakesheet.calcs.gravity_dam import model

WIDTH, HEIGHT, POOL = 20, 5, 4
WEIGHT = 24e3 * WIDTH * HEIGHT
THRUST = 10e3 * POOL**2 / 2
FULL_UPLIFT = 10e3 * POOL * WIDTH
FRICTION = np.tan(np.radians(25))

TIME = 0.01 * np.arange(51)
PULSE = np.sin(np.pi * TIME / 0.5)


def shaken(computed, component, sense):
    """Half a sine of 0.5 s. With a positive sense it pushes the block upstream and presses it down."""
    shape = sense * PULSE
    table, files = record("jolt", 0.01, h1=0.60 * shape, h2=0.45 * shape, vertical=0.15 * shape)
    toml = f"""{table}
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
tensile_strength = "3 MPa"
unit_weight = "24 kN/m^3"

[calcs.dam]
kind = "gravity_dam"
outline = {in_metres([(0, 0), (WIDTH, 0), (WIDTH, HEIGHT), (0, HEIGHT)])}
material = "concrete"
headwater = "{POOL} m"
water_unit_weight = "10 kN/m^3"
added_water = "none"
foundation = {{ friction_angle = "25 deg" }}
mesh = {{ size = "5 m" }}
modes = 4
rigid_body = false
mesh_sensitivity = false
component = "{component}"

[calcs.cracked]
kind = "cracked_gravity_dam"
dam = "dam"
records = ["jolt"]
allowable_displacement = "100 mm"
stepping = {{ time_step = "0.0025 s" }}
"""
    return computed(toml, files)


def newmark_slip(k_h, k_v):
    """Of a rigid block that is pushed downstream and lightened, with the uplift that it had at rest."""
    time = np.arange(0, 1.5, 1e-4)
    shape = np.interp(time, TIME, PULSE)
    push = THRUST + k_h * shape * WEIGHT
    grip = FRICTION * ((1 - k_v * shape) * WEIGHT - FULL_UPLIFT / 2)
    velocity = slip = 0.0
    for acceleration in (push - grip) / (WEIGHT / G):
        velocity = max(velocity + acceleration * 1e-4, 0.0)
        slip += velocity * 1e-4
    return slip


@pytest.mark.slow
@pytest.mark.parametrize(
    ("component", "sense", "k_h", "status"),
    [("h1", 1, 0.60, "fail"), ("h1", -1, 0.60, "fail"), ("h2", 1, 0.45, "pass")],
)
def test_the_slip_is_newmarks_in_the_worst_sign_case_and_the_crack_then_fills(
    computed, component, sense, k_h, status
):
    results = shaken(computed, component, sense)
    check = results["cracked.displacement"]
    assert check.value == pytest.approx(newmark_slip(k_h, 0.15), rel=0.01)
    assert (check.limit, check.status) == (pytest.approx(0.1), status)

    afterwards = results["cracked.post_earthquake.sliding"]
    assert afterwards.value == pytest.approx((WEIGHT - FULL_UPLIFT) * FRICTION / THRUST)
    assert afterwards.status == "pass"


@pytest.mark.slow
def test_the_linear_and_the_cracked_dam_share_one_mesh(computed, monkeypatch):
    meshing = Mock(wraps=model.generated_mesh)
    monkeypatch.setattr(model, "generated_mesh", meshing)
    shaken(computed, "h1", 1)
    assert meshing.call_count == 1
