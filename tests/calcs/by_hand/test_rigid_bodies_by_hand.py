"""Walls and blocks, by statics and by energy. Forces on a slice are in kN for each metre."""

from math import acos, atan, cos, degrees, hypot, radians, sin, sqrt, tan

import numpy as np
import pytest
from hand_calculations import G, in_metres, record
from pytest import approx
from scipy.optimize import brentq

FRICTION = tan(radians(35))


def body(corners, keys, foundation="", pga=0.3):
    """Its seismic coefficient is two thirds of the peak."""
    return f"""
[site]
class = "B"
[earthquakes.MDE]
ss = "{2.5 * pga} g"
s1 = "{pga} g"
[calcs.b]
kind = "stability"
outline = {in_metres(corners)}
unit_weight = "24 kN/m^3"
water_unit_weight = "10 kN/m^3"
foundation = {{ friction_angle = "35 deg"{foundation} }}
{keys}
"""


def rectangle(length, height):
    return [(0, 0), (length, 0), (length, height), (0, height)]


def test_every_load_on_a_dam_with_sloping_faces_enters_its_checks_at_its_own_arm(computed):
    keys = f"""headwater = "109 m"
tailwater = "103 m"
silt = {{ level = "106 m", submerged_unit_weight = "8 kN/m^3", lateral_coefficient = 0.5 }}
drains = {{ distance = "4 m", effectiveness = "50 %", gallery_level = "104 m" }}
openings = [{{ outline = {in_metres([(54, 101), (56, 101), (56, 103), (54, 103)])}, flooded = true }}]
weights = [
  {{ name = "Crane", weight = "60 kN/m", x = "55 m", y = "113 m" }},
  {{ name = "Gate water", weight = "40 kN/m", x = "54 m", y = "108 m", added_mass = true }},
]
loads = [{{ name = "Ice", horizontal = "30 kN/m", vertical = "20 kN/m", x = "53 m", y = "109 m" }}]
criteria.MDE = {{ base_in_compression = "50 %", bearing_increase = "25 %" }}"""
    corners = [(50, 100), (66, 100), (58, 112), (54, 112)]
    results = computed(body(corners, keys, ', cohesion = "50 kPa", allowable_bearing = "500 kPa"'))
    # Weight, distance from the heel and height of: three parts of the section, the flooded opening, and the crane.
    solid = np.array([(576, 8 / 3, 4), (1152, 6, 6), (1152, 32 / 3, 4), (-56, 5, 2), (60, 5, 13)])
    at_drains = 40 + 0.5 * (60 * 12 / 16 + 30 - 40)
    uplift = [(-2 * 90, 4 / 3), (-2 * at_drains, 8 / 3), (-6 * at_drains, 8), (-6 * 30, 12)]
    down = np.array([*solid[:, :2], (135, 1), (30, 16 - 2 / 3), (48, 2 / 3), (20, 3), *uplift])
    across = np.array([(405, 3), (-45, 1), (72, 2), (30, 9)])
    masses = np.array([*solid[:, ::2], (40, 8), (7 / 12 * 810, 3.6), (7 / 12 * 90, 1.2)])
    normal = down[:, 0].sum()
    for name, k_h in (("static", 0), ("MDE", 0.2)):
        shear = across[:, 0].sum() + k_h * masses[:, 0].sum()
        at_rest = down[:, 0] @ (down[:, 1] - 8) + across.prod(axis=1).sum()
        eccentricity = (abs(at_rest) + k_h * masses.prod(axis=1).sum()) / normal  # shaken towards the heel
        assert eccentricity < 16 / 6
        assert results.value(f"b.{name}.sliding") == approx((normal * FRICTION + 50 * 16) / shear)
        assert results.value(f"b.{name}.resultant") == approx(eccentricity)
        assert results.value(f"b.{name}.bearing", "kPa") == approx(normal / 16 * (1 + 6 * eccentricity / 16))
    assert results["b.MDE.resultant"].limit == approx(8 - 0.5 * 16 / 3)
    assert results["b.MDE.bearing"].limit == approx(625e3)


def test_water_under_an_overhang_lifts_the_body(computed):
    corners = [(0, 0), (8, 0), (8, 10), (-2, 10)]
    results = computed(body(corners, 'headwater = "5 m"\nadded_water = "none"'))
    lifted, uplift = 10 * 5 * 1 / 2, 10 * 5 * 8 / 2
    normal = 24 * 90 - lifted - uplift
    moment = -24 * 10 * (4 + 2 / 3) + lifted * (4 + 1 / 3) + uplift * (4 - 8 / 3) + 125 * 5 / 3
    assert results.value("b.static.sliding") == approx(normal * FRICTION / 125)
    assert results.value("b.static.resultant") == approx(abs(moment) / normal)
    assert results.value("b.static.flotation") == approx(24 * 90 / (uplift + lifted))


@pytest.mark.parametrize("side", ["headwater", "tailwater"])
def test_a_crack_full_of_water_loses_its_cohesion_and_gains_its_uplift(computed, side):
    keys = f'{side} = "9 m"\npost_earthquake_crack = "3 m"\nadded_water = "none"'
    results = computed(body(rectangle(10, 10), keys, ', cohesion = "100 kPa"'))
    normal = 2400 - 90 * 3 - 90 * 7 / 2
    moment = 405 * 3 + 270 * 3.5 + 315 * (2 - 7 / 3)
    assert results.value("b.post_earthquake.sliding") == approx((normal * FRICTION + 100 * 7) / 405)
    assert results.value("b.post_earthquake.resultant") == approx(moment / normal)


@pytest.mark.parametrize("side", ["headwater", "tailwater"])
def test_a_static_crack_grows_until_the_rest_of_the_base_is_a_triangle_of_compression(computed, side):
    keys = f'{side} = "10 m"\nadded_water = "none"\nwidth = "3 m"'
    results = computed(body(rectangle(7.5, 10), keys, ', cohesion = "100 kPa"'))
    contact = 3 * (3.75 - 500 * 10 / 3 / (1800 - 750))  # the full head under all of it, less a triangle
    normal = 1800 - 750 + 50 * contact
    assert results.value("b.static.crack") == approx(7.5 - contact)
    assert results.value("b.static.sliding") == approx((normal * FRICTION + 100 * contact) / 500)
    dry = computed(body(rectangle(7.5, 10), keys + "\nuplift_in_crack = false", ', cohesion = "100 kPa"'))
    contact = 3 * (3.75 - (500 * 10 / 3 + 375 * 1.25) / 1425)
    assert dry.value("b.static.sliding") == approx((1425 * FRICTION + 100 * contact) / 500)


def test_a_cohesive_block_yields_when_its_inertia_equals_friction_and_the_bond_that_is_left(computed):
    keys = 'width = "2 m"\nallowable_displacement = "10 mm"\npeak_ground_velocity.MDE = "0.9 m/s"\nperiod = "0.3 s"'
    results = computed(body(rectangle(10, 6), keys, ', cohesion = "20 kPa"', pga=0.5))
    # Each end opens by 10 - 3 (5 - 3 k) in turn. Once it slides, only friction is left.
    k_y = brentq(lambda k: 1440 * (FRICTION - k) + 20 * (10 - 2 * (9 * k - 5)), 0.56, 1.1)
    assert results.value("b.k_y") == approx(k_y)
    check = results["b.MDE.displacement"]
    slip = 0.087 * (0.9 * 2.5) ** 2 / (1.25 * G) * (1.25 / FRICTION) ** 4
    assert (check.value, check.limit, check.status) == (approx(slip), approx(0.01), "fail")


def active(k_h, phi, delta, beta):
    """The coefficient of Mononobe and Okabe, on a vertical plane."""
    theta = atan(k_h)
    root = sqrt(sin(phi + delta) * sin(phi - theta - beta) / (cos(delta + theta) * cos(beta)))
    return cos(phi - theta) ** 2 / (cos(theta) * cos(delta + theta) * (1 + root) ** 2)


def test_a_yielding_wall_carries_the_soil_over_its_heel_and_the_inclined_thrust_behind_it(computed):
    keys = """backfill = { method = "mononobe_okabe", level = "6 m", unit_weight = "20 kN/m^3", \
friction_angle = "36 deg", wall_friction = "12 deg", slope = "10 deg", increment_height = 0.6 }"""
    corners = [(0, 0), (5, 0), (5, 6), (3, 6), (3, 1), (0, 1)]
    results = computed(body(corners, keys, ', compressive_strength = "2 MPa"'))
    angles = radians(36), radians(12), radians(10)
    rise = 3 * tan(radians(10))
    height = 6 + rise
    weights = np.array([(120, 2.5, 0.5), (240, 4, 3.5), (300, 1.5, 3.5), (30 * rise, 1, 6 + rise / 3)])
    static = 10 * height**2 * active(0, *angles)

    def forces(k_h):
        thrust = 10 * height**2 * active(k_h, *angles)
        arms = static * height / 3 + (thrust - static) * (0.6 if k_h > 0 else 1 / 3) * height
        moment = weights[:, 0] @ (weights[:, 1] - 2.5 + k_h * weights[:, 2])
        moment += arms * cos(angles[1]) - 2.5 * thrust * sin(angles[1])
        total = weights[:, 0].sum()
        return total + thrust * sin(angles[1]), k_h * total + thrust * cos(angles[1]), moment

    for side, k_h in (("static", 0), ("MDE.toe", 0.2), ("MDE.heel", -0.2)):
        assert [results.value(f"b.{side}.{name}") / 1e3 for name in "NTM"] == approx(forces(k_h))
    assert results.value("b.k_y") == approx(brentq(lambda k: forces(k)[0] * FRICTION - forces(k)[1], 0, 0.48))

    def margin(k_h):
        normal, _, moment = forces(k_h)
        return normal * (5 - normal / 1700) / 2 - moment

    assert results.value("b.tipping.a_t", "g") == approx(brentq(margin, 0, 0.48))


def test_a_wall_that_does_not_yield_has_wet_soil_at_rest_and_woods_increment(computed):
    keys = """headwater = "4 m"
backfill = { method = "wood", level = "6 m", unit_weight = "18 kN/m^3", saturated_unit_weight = "21 kN/m^3", \
friction_angle = "30 deg", at_rest_coefficient = 0.6, thrust_factor = 0.9, amplification = 1.2 }"""
    results = computed(body([(0, 0), (8, 0), (8, 6), (3, 6), (3, 1), (0, 1)], keys))
    weight = 24 * 33 + 21 * 9 + 18 * 6
    at_rest = 0.6 * (18 * 2**2 / 2 + 18 * 2 * 4 + 11 * 4**2 / 2)
    assert results.value("b.static.sliding") == approx((weight - 160) * FRICTION / (at_rest + 80))
    increment = 0.9 * 1.2 * 0.2 * (18 * 2 + 21 * 4) * 6
    assert results.value("b.MDE.sliding") == approx(
        (weight - 160) * FRICTION / (at_rest + 80 + increment + 0.2 * weight)
    )


@pytest.mark.parametrize("x", [0.5, 2.5])
def test_a_lopsided_block_rocks_about_the_edge_nearer_its_centre_of_mass(computed, x):
    keys = f'weights = [{{ name = "Deck", weight = "280 kN/m", x = "{x} m", y = "10 m" }}]'
    results = computed(body(rectangle(3, 10), keys, ', compressive_strength = "4 MPa"'))
    crushed = 1000 / 3400
    lever = 1.5 - 0.28 - crushed / 2
    height = (720 * 5 + 280 * 10) / 1000
    about_the_edge = sqrt((720 * (3**2 + 10**2) / 3 + 280 * (0.5**2 + 10**2)) / 1000)
    velocity = 0.3 * G / (2 * np.pi)
    scholl = results["b.MDE.scholl"]
    assert (scholl.value, scholl.limit) == approx((velocity**2 / (lever / height * G), lever), rel=1e-5)
    toe = results["b.MDE.toe_crushing"]
    assert (toe.value, toe.limit) == approx((crushed, 3 - 2 * 0.28))
    critical = velocity * sqrt(hypot(1.5 - 0.28, height) / G) / about_the_edge
    assert results.value("b.MDE.r_H") == approx(critical / atan(lever / height), rel=1e-5)


def block_under(computed, sets, keys):
    tables, files = "", {}
    for name, components in sets.items():
        table, own = record(name, 0.002, **components)
        tables += table
        files |= own
    return computed(f"{tables}[calcs.b]\nrecords = {list(sets)}\n{keys}", files)


def lasting(size, steps=250):
    return np.array([size] * steps + [size / 2, 0])


def newmark(size, k_y):
    """The slip under half a second of level acceleration."""
    return (size * G * 0.5) ** 2 / (2 * k_y * G) * (1 - k_y / size)


@pytest.mark.slow
@pytest.mark.parametrize(("keys", "friction"), [("", 0.15), ("friction_coefficient = 0.3", 0.3)])
def test_a_block_slips_farthest_the_weak_way_while_the_ground_falls(computed, keys, friction):
    sets = {
        name: {"h1": lasting(0.05), "h2": lasting(size), "vertical": np.full(2600, 0.2)}
        for name, size in (("weak", 0.3), ("strong", -0.4))
    }
    keys += """
kind = "sliding_block"
component = "h2"
vertical = true
directions = "two"
yield_coefficient = 0.1
reverse_yield_coefficient = 0.2
allowable_displacement = "10 m\""""
    results = block_under(computed, sets, keys)
    least = 0.1 - 0.2 * friction
    check = results["b.displacement"]
    assert (check.value, check.status) == (approx(newmark(0.4, least), rel=1e-3), "pass")
    assert results.value("b.mean_slip") == approx((newmark(0.4, least) + newmark(0.3, least)) / 2, rel=1e-3)
    assert results.value("b.strong.as_recorded") == approx(newmark(0.4, 0.2 + 0.2 * friction), rel=1e-3)


def test_a_block_struck_by_a_short_pulse_tilts_until_its_energy_is_spent_on_lifting_it(computed):
    """Over 0.02 s the block hardly turns, so it leaves with the impulse of the inertia force, less its weight's."""
    sets = {name: {"h1": lasting(size, 10)} for name, size in (("weak", 3), ("strong", -5), ("feeble", 0.1))}
    keys = """kind = "rocking_block"
half_width = "1 m"
centroid_height = "3 m"
radius_of_gyration = "2 m"
spectrum = false
allowable_rotation = "2 deg\""""
    results = block_under(computed, sets, keys)
    inertia, radius, slenderness = 1 + 9 + 4, sqrt(10), atan(1 / 3)
    spin = (5 * 3 - 1) * G * 0.02 / inertia
    energy = inertia * spin**2 / 2 + G * 1 * spin * 0.01
    rotation = slenderness - acos(cos(slenderness) + energy / (G * radius))
    check = results["b.rotation"]
    assert (check.value, degrees(check.limit), check.status) == (
        approx(rotation, rel=5e-3),
        approx(2),
        "pass",
    )
    assert results["b.overturning"].status == "pass"


def test_a_weight_on_the_base_itself_slides_and_cannot_tip(computed):
    keys = 'base_length = "4 m"\nweights = [{ name = "Sill", weight = "100 kN/m", x = "2 m", y = "0 m" }]'
    results = computed(body([], keys).replace('outline = []\nunit_weight = "24 kN/m^3"', ""))
    assert results.value("b.MDE.sliding") == approx(FRICTION / 0.2)
    assert "b.MDE.scholl" not in results
