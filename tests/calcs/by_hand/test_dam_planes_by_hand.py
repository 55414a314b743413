"""The planes of a gravity dam and of a backfilled wall, by the statics of the part above each.

The sections stand away from the origin, and carry every kind of load. Forces are in kN for a slice of 1 m.
"""

import numpy as np
import pytest
import shapely
from hand_calculations import G, in_metres, pulse, record
from hand_members import level_spectrum
from pytest import approx
from scipy.optimize import brentq

CONCRETE = """
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
modulus = "30 GPa"
unit_weight = "24 kN/m^3"
tensile_strength = "1 MPa"
"""
SECTION = [(100, 50), (120, 50), (120, 56), (108, 80), (100, 80)]
GALLERY = [(104, 60), (108, 60), (108, 64), (104, 64)]
CULVERT = [(110, 52), (114, 52), (114, 54), (110, 54)]
K_H, K_V = 0.2, 0.1


def dam(keys):
    return f"""{CONCRETE}
[calcs.dam]
kind = "gravity_dam"
outline = {in_metres(SECTION)}
openings = [{{ outline = {in_metres(GALLERY)} }}, {{ outline = {in_metres(CULVERT)}, flooded = true }}]
material = "concrete"
headwater = "77 m"
tailwater = "55 m"
silt = {{ level = "58 m", submerged_unit_weight = "8 kN/m^3", lateral_coefficient = 0.4 }}
drains = {{ distance = "5 m", effectiveness = "50 %", gallery_level = "60 m" }}
water_unit_weight = "10 kN/m^3"
foundation = {{ friction_angle = "40 deg", cohesion = "100 kPa" }}
lift_joints = {{ friction_angle = "45 deg", cohesion = "200 kPa", uplift = "60 %" }}
mesh = {{ size = "2.5 m" }}
modes = 4
rigid_body = false
mesh_sensitivity = false
{keys}
"""


def added_weight(pool, depth):
    """Westergaard's, from the surface of a pool down to a depth."""
    return 7 / 12 * 10 * np.sqrt(pool) * depth**1.5


def base_factor(k_h, k_v):
    weight = 24 * (shapely.Polygon(SECTION).area - 16 - 8) + 10 * 8
    at_drains = (50 + 220 * 15 / 20 + 100) / 2
    uplift = 5 * (270 + at_drains) / 2 + 15 * (at_drains + 50) / 2
    thrust = 10 * (27**2 - 5**2) / 2 + 0.4 * 8 * 8**2 / 2
    shear = thrust + k_h * (weight + added_weight(27, 27) + added_weight(5, 5))
    return (((1 - k_v) * weight - uplift) * np.tan(np.radians(40)) + 100 * 20) / shear


def joint_factor(start, end, k_h, k_v, solid_length=None, voids=0.0):
    """On the plane between a point of the upstream face and one of the sloping face."""
    weight = 24 * (shapely.Polygon([start, end, (108, 80), (100, 80)]).area - voids)
    depth = 77 - start[1]
    across = 10 * depth**2 / 2 + k_h * (weight + added_weight(27, depth))
    down = (1 - k_v) * weight
    length = np.hypot(*np.subtract(end, start))
    cos, sin = np.subtract(end, start) / length
    x, y = np.linspace(start, end, 2001).T
    uplift = 0.6 * 10 * length * np.mean((77 - y) * (1 - (x - 100) / (20 - (y - 56) / 2)))
    return (down * cos + across * sin - uplift + 200 * (solid_length or length)) / (across * cos - down * sin)


@pytest.mark.slow
def test_each_plane_slides_under_the_loads_and_the_inertia_of_what_stands_on_it(computed):
    table, files = record("push", 0.1, h1=K_H * pulse(40), vertical=K_V * pulse(40))
    keys = """records = ["push"]
planes = { gallery = { level = "62 m" }, slant = { through = [["114 m", "68 m"], ["100 m", "72 m"]] } }"""
    uncracked = dam(keys).replace(
        'tensile_strength = "1 MPa"', 'tensile_strength = "3 MPa"'
    )  # keeps all cohesion
    results = computed(table + uncracked, files)
    for name, shaking in (("static.{}.FS", (0, 0)), ("records.history.{}.sliding", (K_H, K_V))):
        by_hand = {
            "base": base_factor(*shaking),
            "gallery": joint_factor((100, 62), (117, 62), *shaking, solid_length=13, voids=8),
            "slant": joint_factor((100, 72), (114, 68), *shaking),
        }
        assert {plane: results.value(f"dam.{name.format(plane)}") for plane in by_hand} == approx(
            by_hand, rel=5e-3
        )


@pytest.mark.slow
def test_without_planes_one_is_put_where_the_face_changes_slope(computed):
    results = computed(dam(""))
    weight = 24 * ((20 + 8) / 2 * 24 - 16)
    resistance = weight - 0.6 * 210 * 20 / 2 + 200 * 20
    assert results.value("dam.static.lift1.FS") == approx(
        resistance / (10 * 21**2 / 2 + 0.4 * 8 * 2**2 / 2), rel=1e-3
    )
    assert "dam.static.lift2.FS" not in results


def soil(name, weight, saturated, speed, keys):
    return f"""
[materials.{name}]
kind = "soil"
unit_weight = "{weight} kN/m^3"
saturated_unit_weight = "{saturated} kN/m^3"
shear_wave_velocity = "{speed} m/s"
poisson = 0.3
damping = "5 %"
{keys}
"""


@pytest.mark.slow
@pytest.mark.parametrize("rock", ["", 'rock = [{ material = "rock", thickness = "4 m" }]'])
def test_a_stepped_wall_carries_two_layers_of_wet_backfill_at_rest(computed, rock):
    table, files = record("push", 0.05, h1=0.1 * pulse(100))
    soils = soil("sand", 18, 20, 200, 'friction_angle = "30 deg"')
    soils += soil("gravel", 19, 22, 300, 'friction_angle = "38 deg"\nat_rest_coefficient = 0.7')
    wall = f"""
[calcs.wall]
kind = "backfilled_wall"
outline = {in_metres([(20, 50), (28, 50), (28, 60), (23, 60), (23, 52), (20, 52)])}
material = "concrete"
backfill = [{{ material = "sand", level = "59 m" }}, {{ material = "gravel", level = "55 m" }}]
{rock}
headwater = "57 m"
tailwater = "53 m"
water_unit_weight = "10 kN/m^3"
foundation = {{ friction_angle = "35 deg", cohesion = "30 kPa" }}
planes = {{ lift = {{ level = "55 m" }} }}
lift_joints = {{ friction_angle = "45 deg" }}
records = ["push"]
highest_frequency = "3 Hz"
mesh = {{ height = "1 m", extent = "6 m" }}
mesh_sensitivity = false
"""
    results = computed(table + CONCRETE + soils + soil("rock", 26, 27, 2500, "") + wall, files)
    # The effective vertical stress is 36 kPa at level 57, 56 at 55, 92 at 52 and 116 at 50.
    in_sand = 0.5 * (36 + 36 + 56)
    thrust = in_sand + 0.7 * 5 * (56 + 116) / 2 + 10 * (7**2 - 3**2) / 2
    normal = 24 * 56 + 3 * (92 + 50) - 8 * (70 + 30) / 2
    assert results.value("wall.static.base.FS") == approx((normal * np.tan(np.radians(35)) + 30 * 8) / thrust)
    assert results.value("wall.static.lift.FS") == approx((24 * 25 - 5 * 20 / 2) / (in_sand + 20))
    size = results["wall.element.size"]
    assert (size.value, size.limit, size.status) == (approx(1), approx(200 / (5 * 3)), "pass")

    # Slowly shaken, the wall's own inertia, its added water and the soil's thrust all reach the base.
    moving = 24 * 56 + 3 * (92 + 50) + added_weight(3, 3)
    swing = results.value("wall.push.base.V_max", "kN/m") - thrust
    assert swing == approx(0.1 * moving + results.value("wall.P_E", "kN/m"), rel=0.04)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "modulus", "poisson"), [("dynamic_properties = false", 1, 0.2), ("", 1.15, 0.14)]
)
def test_a_broad_soft_wall_amplifies_a_steady_sine_as_a_shear_layer_does(computed, keys, modulus, poisson):
    """Its base shear is its mass times the ground's acceleration times tan(kH) / kH."""
    time = 0.02 * np.arange(400)
    table, files = record("sine", 0.02, h1=0.1 * np.sin(4 * np.pi * time) * pulse(399))
    wall = f"""
[calcs.wall]
kind = "backfilled_wall"
outline = {in_metres([(0, 0), (200, 0), (200, 8), (0, 8)])}
material = "concrete"
backfill = [{{ material = "sand", level = "1 m" }}]
foundation = {{ friction_angle = "35 deg" }}
records = ["sine"]
highest_frequency = "3 Hz"
mesh = {{ height = "1 m", size = "8 m", extent = "8 m" }}
mesh_sensitivity = false
{keys}
"""
    soft = CONCRETE.replace('"30 GPa"', '"60 MPa"\npoisson = 0.2')
    results = computed(table + soft + soil("sand", 18, 20, 200, 'friction_angle = "30 deg"') + wall, files)
    turn = 4 * np.pi * 8 / np.sqrt(modulus * 60e6 / (2 * (1 + poisson)) * G / 24e3)
    assert results.value("wall.sine.base.V_max", "kN/m") == approx(
        0.1 * 24 * 1600 * np.tan(turn) / turn, rel=0.03
    )


def test_a_base_without_cohesion_fails_if_the_vertical_motion_lifts_more_than_its_net_weight(computed):
    project = dam("").replace(', cohesion = "100 kPa"', "")
    check = computed(level_spectrum(3.0) + project)["dam.MDE.spectrum.base.sliding_shear"]
    assert (check.value, check.status) == (None, "fail")


@pytest.mark.slow
def test_a_soft_wet_stratum_gives_the_period_of_two_layers_and_keeps_its_elements_short(computed):
    table, files = record("push", 0.05, h1=0.1 * pulse(100))
    soils = soil("sand", 18, 20, 200, 'friction_angle = "30 deg"') + soil("clay", 15, 21, 150, "")
    wall = f"""
[calcs.wall]
kind = "backfilled_wall"
outline = {in_metres([(0, 0), (6, 0), (6, 6), (0, 6)])}
material = "concrete"
backfill = [{{ material = "sand", level = "6 m" }}]
rock = [{{ material = "clay", thickness = "30 m" }}]
headwater = "6 m"
foundation = {{ friction_angle = "35 deg" }}
records = ["push"]
highest_frequency = "6 Hz"
mesh = {{ height = "3 m", extent = "6 m" }}
mesh_sensitivity = false
"""
    results = computed(table + CONCRETE + soils + wall, files)
    impedances = (21 * 150) / (20 * 200)
    omega = brentq(lambda at: np.tan(at * 6 / 200) * np.tan(at * 30 / 150) - impedances, 1, 7.8)
    assert results.value("wall.push.T_1") == approx(2 * np.pi / omega, rel=0.01)
    size = results["wall.element.size"]
    assert (size.value, size.limit, size.status) == (approx(3), approx(150 / (5 * 6)), "pass")
