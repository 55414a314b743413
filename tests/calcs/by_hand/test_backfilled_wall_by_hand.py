"""The sliding factors of `backfilled_wall` under a slow push, by statics. Forces are in N for a slice of 1 m.

The backfill is low, so that the rough part of the hand calculation, its seismic thrust, is a small part of the shear.
"""

import numpy as np
import pytest
from hand_calculations import in_metres, pulse, record

WIDTH, HEIGHT, FILL, TAILWATER, LIFT = 8, 10, 2, 1.5, 6
CONCRETE, SAND, WATER = 24e3, 18e3, 10e3


def pushed(computed, component, sense):
    """Pulses of 8 s. With a positive sense they push the wall into the fill and press it down."""
    shape = sense * pulse(160)
    table, files = record("push", 0.05, h1=0.50 * shape, h2=0.20 * shape, vertical=0.30 * shape)
    toml = f"""{table}
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
tensile_strength = "2 MPa"
unit_weight = "24 kN/m^3"

[materials.sand]
kind = "soil"
unit_weight = "18 kN/m^3"
shear_wave_velocity = "200 m/s"
poisson = 0.3
friction_angle = "30 deg"
damping = "5 %"

[calcs.wall]
kind = "backfilled_wall"
outline = {in_metres([(0, 0), (WIDTH, 0), (WIDTH, HEIGHT), (0, HEIGHT)])}
material = "concrete"
backfill = [{{ material = "sand", level = "{FILL} m" }}]
tailwater = "{TAILWATER} m"
water_unit_weight = "10 kN/m^3"
foundation = {{ friction_angle = "35 deg" }}
planes = {{ lift = {{ level = "{LIFT} m" }} }}
lift_joints = {{ friction_angle = "45 deg", cohesion = "20 kPa" }}
records = ["push"]
component = "{component}"
highest_frequency = "3 Hz"
mesh = {{ height = "1 m", extent = "8 m" }}
mesh_sensitivity = false
"""
    return computed(toml, files)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("component", "sense", "k_h", "status"),
    [("h1", 1, 0.50, "fail"), ("h1", -1, 0.50, "fail"), ("h2", 1, 0.20, "pass")],
)
def test_sliding_is_that_of_the_seismic_coefficients_in_the_worst_sign_case(
    computed, component, sense, k_h, status
):
    results = pushed(computed, component, sense)

    weight = CONCRETE * WIDTH * (HEIGHT - LIFT)
    lift = ((1 - 0.30) * weight * np.tan(np.radians(45)) + 20e3 * WIDTH) / (k_h * weight)
    assert results["wall.records.lift.sliding"].value == pytest.approx(lift, rel=0.002)
    assert results["wall.records.lift.sliding"].status == "pass"

    weight = CONCRETE * WIDTH * HEIGHT
    at_rest = (1 - np.sin(np.radians(30))) * SAND * FILL**2 / 2
    seismic_thrust = k_h * SAND * FILL**2  # Wood's, on a wall that does not yield
    normal = (1 - 0.30) * weight - WATER * TAILWATER * WIDTH / 2
    added = 7 / 12 * WATER * TAILWATER**2  # Westergaard's
    shear = at_rest - WATER * TAILWATER**2 / 2 + seismic_thrust + k_h * (weight + added)
    base = normal * np.tan(np.radians(35)) / shear
    assert results["wall.records.base.sliding"].value == pytest.approx(base, rel=0.02)
    assert results["wall.records.base.sliding"].status == status
