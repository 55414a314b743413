"""A frame's periods, forces and ratios, on columns so simple that each has a closed form."""

from math import cos, hypot, radians, sin

import hand_members as hand
import numpy as np
import pytest
from hand_calculations import HORIZONTAL, PERIODS, VERTICAL, G, cqc, earthquake, lowest_modes
from hand_members import AREA, E_C, INERTIA, POST, WITHOUT_SHEAR_STRAIN, cantilever, level_spectrum, period
from pytest import approx

UNSHAKEN = "earthquakes = []\n"


def periods_of(results, count):
    return [results.value(f"f.mode{number + 1}.period") for number in range(count)]


@pytest.mark.slow
def test_each_direction_takes_its_own_spectrum_at_its_own_period(computed):
    mass, height = 12e3, 2.5
    keys = 'vertical = true\nflexure = "combination"\ncombination = "srss"'
    results = computed(POST + earthquake() + cantilever(height, mass, keys, WITHOUT_SHEAR_STRAIN))
    stiffness = {axis: hand.sway_stiffness(axis, height) for axis in "xy"} | {"z": E_C * AREA / height}
    force = {}
    for axis, spectrum in zip("xyz", (HORIZONTAL, HORIZONTAL, VERTICAL), strict=True):
        force[axis] = mass * G * np.interp(period(mass, stiffness[axis]), PERIODS, spectrum)
        assert results.value(f"f.MDE.V_{axis}") == approx(force[axis])
        assert results.value(f"f.MDE.u_{axis}") == approx(force[axis] / stiffness[axis])
        assert results.value(f"f.rayleigh_{axis}.T_R") == approx(period(mass, stiffness[axis]))
    for load, expected in {
        "x.My": force["x"] * height,
        "x.Vx": force["x"],
        "y.Mx": force["y"] * height,
        "y.Vy": force["y"],
        "z.P": force["z"],
    }.items():
        assert results.value(f"f.post.start.loads.MDE.{load}") == approx(expected)
    assert results.value("f.post.end.loads.MDE.x.My") == approx(0, abs=1e-3)
    least = mass * G - force["z"]
    shear = hypot(*(force[axis] / hand.shear_capacity(axis, least) for axis in "xy"))
    sliding = hypot(force["x"], force["y"]) / hand.sliding_capacity(least)
    for end in ("start", "end"):
        assert results.value(f"f.post.{end}.MDE.shear") == approx(shear, rel=1e-4)
        assert results.value(f"f.post.{end}.MDE.sliding_shear") == approx(sliding, rel=1e-4)


def test_static_forces_along_a_divided_column_follow_from_its_free_body(computed):
    keys = """flexure = "combination"
loads = [
  { node = "B", Fx = "10 kN", Fy = "-20 kN", Fz = "-30 kN", Mx = "7 kN*m", My = "11 kN*m", Mz = "5 kN*m" },
  { node = "B", Fz = "-50 kN", case = "dead" },
]
member_loads = [
  { member = "post", wx = "6 kN/m", wx_end = "18 kN/m", wy = "2 kN/m" },
  { member = "post", wz = "-4 kN/m", case = "dead" },
]"""
    member = WITHOUT_SHEAR_STRAIN + ', divisions = 3, weight = "5 kN/m"'
    frame = cantilever(6, 1e4, keys, member).replace("self_weight = false", "")
    results = computed(POST + level_spectrum(0.1) + frame)
    for station, above in {"start": 6, "1": 4, "2": 2, "end": 0}.items():
        here = 18 - 2 * above  # the load along x, which rises to 18 kN/m at the head
        expected = {
            "dead.P": 10 * G + 50 + (24 * AREA + 5 + 4) * above,
            "live.P": 30,
            "live.Vx": 10 + (here + 18) / 2 * above,
            "live.Vy": 20 - 2 * above,
            "live.My": 11 + 10 * above + (here + 2 * 18) * above**2 / 6,
            "live.Mx": 7 + 20 * above - 2 * above**2 / 2,
        }
        found = {load: abs(results.value(f"f.post.{station}.loads.{load}")) / 1e3 for load in expected}
        assert found == approx(expected)
    assert results.value("f.W_x") == approx(1e4 * G + (24e3 * AREA + 5e3) * 5)  # a sixth lies on the support


@pytest.mark.slow
@pytest.mark.parametrize("divisions", [1, 3])
def test_rigid_zones_and_a_semi_rigid_foot_give_the_flexibility_of_virtual_work(computed, divisions):
    member = f"""{WITHOUT_SHEAR_STRAIN}, divisions = {divisions}, rigid_start = "1 m", rigid_end = "0.5 m", \
connection_start = "300000 kN*m/rad\""""
    keys = 'plane = true\nflexure = "combination"'
    results = computed(POST + level_spectrum(0.2) + cantilever(6, 2e4, keys, member))
    flexibility = (5**3 - 0.5**3) / (3 * E_C * INERTIA["x"]) + 5**2 / 3e8
    assert results.value("f.mode1.period") == approx(period(2e4, 1 / flexibility))
    arms = np.linspace(5, 0.5, divisions + 1)
    for station, arm in zip(["start", *range(1, divisions), "end"], arms, strict=True):
        assert results.value(f"f.post.{station}.loads.MDE.x.Mx") == approx(0.2 * G * 2e4 * arm)


def test_shear_areas_torsion_and_rotary_mass_give_their_closed_form_periods(computed):
    frame = cantilever(2, 5e4, UNSHAKEN + "modes = 6", 'properties = "gross"')
    rotary = 'rotary_x = "3e4 kg*m^2", rotary_y = "1e4 kg*m^2", rotary_z = "9e4 kg*m^2", directions = "x y"'
    frame = frame.replace('kg" }', f'kg", {rotary} }}')
    results = computed(POST + frame + 'shear_area_x = "0.1 m^2"\nshear_area_y = "0.2 m^2"')
    shear_modulus = E_C / (2 * 1.25)
    expected = [period(9e4, shear_modulus * 0.03 / 2)]
    for about, shear_area, turning in (("y", 0.1, 1e4), ("x", 0.2, 3e4)):
        flexibility = np.array([[8 / 3, 2], [2, 2]]) / (E_C * INERTIA[about])
        flexibility[0, 0] += 2 / (shear_modulus * shear_area)
        expected += list(2 * np.pi / lowest_modes(np.linalg.inv(flexibility), np.diag([5e4, turning]), 2)[0])
    assert periods_of(results, 5) == approx(sorted(expected, reverse=True))


def test_turned_pile_heads_deflect_as_their_own_axes_say(computed):
    keys = """springs = [{ node = "A", x = "9e4 kN/m", y = "3e4 kN/m", z = "2e5 kN/m", rx = "5e5 kN*m/rad", \
ry = "4e5 kN*m/rad", rz = "1e5 kN*m/rad", x_ry = "-8e4 kN", y_rx = "6e4 kN", angle = "30 deg", count = 3 }]
loads = [{ node = "B", Fx = "100 kN", Fy = "40 kN" }]"""
    frame = cantilever(4, 2e4, UNSHAKEN + keys, 'properties = "gross"').replace(', support = "fixed"', "")
    results = computed(POST + frame)
    own_x = [1, 4] @ np.linalg.solve(3e3 * np.array([[9e4, -8e4], [-8e4, 4e5]]), [1, 4])
    own_y = [1, -4] @ np.linalg.solve(3e3 * np.array([[3e4, 6e4], [6e4, 5e5]]), [1, -4])
    turn = np.array([[cos(radians(30)), -sin(radians(30))], [sin(radians(30)), cos(radians(30))]])
    column = np.diag([1 / hand.sway_stiffness(axis, 4) for axis in "xy"])
    sway = (turn @ np.diag([own_x, own_y]) @ turn.T + column) @ [100e3, 40e3]
    assert [results.value(f"f.static.u_{axis}") for axis in "xy"] == approx(np.abs(sway))
    assert results.value("f.static.u_z") == approx(2e4 * G * (1 / 6e8 + 4 / (E_C * AREA)))


TWO_POSTS = """
[calcs.f]
kind = "frame"
plane = true
self_weight = false
nodes = [
  { name = "A", x = "0 m", z = "0 m", support = "fixed" }, { name = "B", x = "0 m", z = "5 m" },
  { name = "C", x = "4 m", z = "5 m" }, { name = "D", x = "4 m", z = "1 m", support = "fixed" },
]
members = [
  { name = "long", start = "A", end = "B", section = "post" },
  { name = "short", start = "D", end = "C", section = "post" },
]
masses = [{ node = "B", mass = "30 t" }, { node = "C", mass = "50 t" }]
flexure = "combination"
"""


def stiffness_of_the_post(height, factor):
    """With the shear strain of a rectangle, whose shear area is five sixths of the whole."""
    return 1 / (height**3 / (3 * E_C * factor * INERTIA["x"]) + height / (E_C / 2.5 * AREA * 5 / 6))


@pytest.mark.slow
@pytest.mark.parametrize("stiffness", ["effective", "gross"])
def test_a_diaphragm_shares_the_inertia_by_stiffness_cracked_at_the_mean_dead_load(computed, stiffness):
    keys = f'diaphragms = [["B", "C"]]\nstiffness = "{stiffness}"\nloads = [{{ node = "C", Fz = "-200 kN" }}]'
    results = computed(POST + level_spectrum(0.3, plateau_end=0.1) + TWO_POSTS + keys)
    factor = hand.stiffness_factor("x", 40e3 * G) if stiffness == "effective" else 1
    long, short = stiffness_of_the_post(5, factor), stiffness_of_the_post(4, factor)
    assert results.value("f.mode1.period") == approx(period(80e3, long + short), rel=1e-3)
    moment = 0.3 * G * 80e3 * short / (long + short) * 4
    expected = moment / hand.nominal_moment("x", 50e3 * G + 200e3)
    assert results.value("f.short.start.MDE.flexure") == approx(expected, rel=1e-3)


def test_two_masses_on_a_link_spring_are_joined_by_cqc(computed):
    keys = 'stiffness = "gross"\nsprings = [{ node = "B", to = "C", x = "1500 kN/m" }]'
    results = computed(POST + level_spectrum(0.3) + TWO_POSTS + keys)
    own = np.array([stiffness_of_the_post(5, 1), stiffness_of_the_post(4, 1)])
    mass = np.array([30e3, 50e3])
    omegas, shapes = lowest_modes(np.diag(own) + 1.5e6 * np.array([[1, -1], [-1, 1]]), np.diag(mass), 2)
    shears = own[:, None] * shapes * (mass @ shapes) * 0.3 * G / omegas**2
    found = [results.value(f"f.{name}.start.loads.MDE.x.Vy") for name in ("long", "short")]
    assert found == approx(cqc(shears, omegas, 0.05), rel=1e-3)
    assert results.value("f.MDE.V_x") == approx(cqc(shears.sum(axis=0), omegas, 0.05), rel=1e-3)


@pytest.mark.parametrize(("modes", "share", "status"), [(1, 0, "fail"), (2, 1, "pass")])
def test_the_rule_of_ninety_percent_holds_in_the_direction_with_least_mass(computed, modes, share, status):
    keys = f"modes = {modes}\nmember_checks = false"
    check = computed(POST + level_spectrum(0.1) + cantilever(5, 2e4, keys))["f.mass_rule"]
    assert (check.value, check.limit, check.status) == (approx(share), 0.9, status)


def test_each_axis_cracks_by_its_own_ratio_of_nominal_to_cracking_moment(computed):
    results = computed(POST + cantilever(12, 4e4, UNSHAKEN))
    flexibilities = [
        12**3 / (3 * E_C * hand.stiffness_factor(about, 4e4 * G) * INERTIA[about]) + 12 / (E_C / 3 * AREA)
        for about in "yx"
    ]
    assert periods_of(results, 2) == approx([period(4e4, 1 / each) for each in flexibilities], rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("flexure", ["envelope", "combination"])
def test_a_stiff_column_that_yields_has_the_ductility_demand_of_eq_6_8(computed, flexure):
    keys = f'plane = true\nflexure = "{flexure}"\nloads = [{{ node = "B", Fx = "-20 kN" }}]'
    results = computed(
        POST + level_spectrum(0.7, plateau_end=0.5) + cantilever(4, 3e4, keys, WITHOUT_SHEAR_STRAIN)
    )
    ratio = (0.7 * G * 3e4 + 20e3) * 4 / hand.nominal_moment("x", 3e4 * G)
    demand = ratio * hand.displacement_factor(ratio, period(3e4, hand.sway_stiffness("y", 4)), 0.5)
    assert 1 < ratio < demand < 2
    check = results["f.post.start.MDE.flexure"]
    assert (check.value, check.limit, check.status) == (approx(demand, rel=1e-3), 2, "pass")
    capacity = hand.shear_capacity("y", 3e4 * G, demand)
    assert results.value("f.post.start.MDE.shear") == approx((0.7 * G * 3e4 + 20e3) / capacity, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("along", "about"), [("x", "y"), ("y", "x")])
def test_in_space_c1_takes_the_period_of_the_sway_that_yields(computed, along, about):
    size = 1.2 * hand.nominal_moment(about, 3e4 * G) / (4 * 3e4 * G)
    frame = cantilever(4, 3e4, "", WITHOUT_SHEAR_STRAIN).replace('kg" }', f'kg", directions = "{along}" }}')
    results = computed(POST + level_spectrum(size) + frame)
    factor = hand.displacement_factor(1.2, period(3e4, hand.sway_stiffness(along, 4)), 0.4)
    assert results.value("f.post.start.MDE.flexure") == approx(1.2 * factor, rel=1e-3)
