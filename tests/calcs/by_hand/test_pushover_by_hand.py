"""The pushover and the displacement-based evaluation of columns whose curves are two straight lines."""

from math import pi

import hand_members as hand
import numpy as np
import pytest
from hand_calculations import G, lowest_modes
from hand_members import E_C, INERTIA, POST, WITHOUT_SHEAR_STRAIN, cantilever, level_spectrum, period
from pytest import approx

MASS, HEIGHT = 2e4, 4.0
WEIGHT = MASS * G
STIFFNESS = hand.sway_stiffness("y", HEIGHT)  # in a plane frame the section bends about x
PUSH = '[calcs.p]\nkind = "pushover"\nstructure = "f"\n'
HALF_A_STEP = (
    0.03  # of the yield displacement, which is read on a straight line between two steps of the push
)


def hinge(keys="", moment=400):
    given = f'moment = "{moment} kN*m", rotation_capacity = "0.01 rad"{keys}'
    return f'hinges = [{{ members = "post", at = "start", {given} }}]\n'


def column(keys="plane = true", member=WITHOUT_SHEAR_STRAIN):
    return cantilever(HEIGHT, MASS, f"earthquakes = []\n{keys}", member)


def target(size, stiffness, strength):
    """EM Eq. 6-9 to 6-11, for one mass under a level spectrum."""
    return (
        hand.displacement_factor(size * WEIGHT / strength, period(MASS, stiffness), 0.4)
        * size
        * WEIGHT
        / stiffness
    )


@pytest.mark.slow
@pytest.mark.parametrize(("direction", "reserve"), [("x", 80e3), ("-x", 120e3)])
@pytest.mark.parametrize("size", [0.2, 0.65, 1.2])
def test_a_static_side_load_leaves_each_sense_its_own_reserve_and_its_own_shear(
    computed, direction, reserve, size
):
    frame = column('plane = true\nloads = [{ node = "B", Fx = "20 kN" }]')
    results = computed(POST + level_spectrum(size) + PUSH + f'direction = "{direction}"\n' + hinge() + frame)
    demand = target(size, STIFFNESS, reserve)
    check = results["p.MDE.displacement"]
    assert (check.value, check.limit) == approx((demand, reserve / STIFFNESS + 0.01 * HEIGHT), rel=5e-3)
    ductility = results.value("p.MDE.mu_D")
    assert ductility == approx(demand * STIFFNESS / reserve, rel=HALF_A_STEP)
    shear = 20e3 + min(size * WEIGHT, 1.5 * reserve)
    check = results["p.MDE.shear"]
    assert (check.value, check.limit) == approx(
        (shear / hand.shear_capacity("y", WEIGHT, ductility), 1), rel=0.01
    )


@pytest.mark.slow
@pytest.mark.parametrize(("along", "about"), [("x", "y"), ("y", "x")])
def test_in_space_the_push_takes_the_stiffness_and_the_shear_strength_of_its_own_direction(
    computed, along, about
):
    keys = f'direction = "{along}"\n' + hinge(f', axis = "{about}"')
    results = computed(POST + level_spectrum(0.4, "OBE") + PUSH + keys + column(""))
    stiffness = hand.sway_stiffness(along, HEIGHT)
    check = results["p.OBE.displacement"]
    assert (check.value, check.limit) == (
        approx(0.4 * WEIGHT / stiffness, rel=5e-3),
        approx(100e3 / stiffness, rel=HALF_A_STEP),
    )
    check = results["p.OBE.shear"]
    assert (check.value, check.limit) == approx((0.4 * WEIGHT / hand.shear_capacity(along, WEIGHT), 0.8))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("level", "plastic"), [("damage_control", 0), ("collapse_prevention", 0.01 * HEIGHT)]
)
def test_p_delta_takes_the_weight_over_the_height_from_the_stiffness_and_ends_the_rise(
    computed, level, plastic
):
    keys = f'p_delta = true\nperformance = {{ MCE = "{level}" }}\n' + hinge(moment=60)
    results = computed(
        POST + level_spectrum(0.05, "MCE") + PUSH + keys + column(member='properties = "gross"')
    )
    yields = 15e3 / STIFFNESS
    assert results.value("p.V_max") == approx(15e3 - WEIGHT * yields / HEIGHT, rel=2e-3)
    # The resistance falls by W / H for each metre; within 0.5 % of its peak it is taken as level.
    level_for = 0.005 * 15e3 * HEIGHT / WEIGHT
    assert (
        yields + plastic - 1e-4 < results["p.MCE.displacement"].limit < yields + (plastic or level_for) + 1e-4
    )


def test_a_hardening_hinge_is_sound_up_to_its_capacity(computed):
    keys = hinge(', ultimate_moment = "500 kN*m"')
    results = computed(POST + level_spectrum(0.8) + PUSH + keys + column(member='properties = "gross"'))
    check = results["p.MDE.displacement"]
    assert (check.value, check.limit) == approx(
        (target(0.8, STIFFNESS, 100e3), 125e3 / STIFFNESS + 0.04), rel=5e-3
    )
    assert results.value("p.V_max") == approx(125e3, rel=2e-3)


TWO_STOREYS = """
[calcs.f]
kind = "frame"
plane = true
self_weight = false
earthquakes = []
nodes = [
  { name = "A", x = "0 m", z = "10 m", support = "fixed" },
  { name = "B", x = "0 m", z = "13 m" },
  { name = "C", x = "0 m", z = "16 m" },
]
members = [
  { name = "post", start = "A", end = "B", properties = "gross" },
  { name = "upper", start = "B", end = "C", properties = "gross", section = "post" },
]
masses = [{ node = "B", mass = "30 t" }, { node = "C", mass = "10 t" }]
properties.gross = { material = "concrete", area = "0.54 m^2", inertia_x = "0.03645 m^4" }
"""


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["first_mode", "uniform", "triangular", "given"])
def test_each_load_pattern_yields_the_foot_at_its_own_lever_and_bends_the_elastic_storey(computed, pattern):
    masses, heights = np.array([30e3, 10e3]), np.array([3.0, 6.0])
    flexibility = np.array([[9, 22.5], [22.5, 72]]) / (E_C * INERTIA["x"])
    omegas, shapes = lowest_modes(np.linalg.inv(flexibility), np.diag(masses), 1)
    shape = shapes[:, 0] * (masses @ shapes[:, 0])
    shares = {
        "first_mode": masses * shape,
        "uniform": masses,
        "triangular": masses * heights,
        "given": [1, 3],
    }
    shares = np.divide(shares[pattern], sum(shares[pattern]))
    keys = "forces = { B = 1, C = 3 }\n" if pattern == "given" else f'pattern = "{pattern}"\n'
    results = computed(POST + level_spectrum(0.5) + PUSH + keys + hinge() + TWO_STOREYS)
    strength = 400e3 / (shares @ heights)
    yields = strength * (flexibility @ shares)[1]
    factor = hand.displacement_factor(shape[1] * 0.5 * G * 40e3 / strength, 2 * pi / omegas[0], 0.4)
    check = results["p.MDE.displacement"]
    demand = factor * shape[1] * 0.5 * G / omegas[0] ** 2
    assert (check.value, check.limit) == approx((demand, yields + 0.01 * 6), rel=5e-3)
    check = results["p.MDE.elastic"]
    ratio = strength * shares[1] * 3 / hand.nominal_moment("x", 10e3 * G)
    assert (check.value, check.limit) == approx((ratio, 1), rel=5e-3)
    assert results.value("p.MDE.upper.k") == 1  # it has not yielded, whatever the foot has done


@pytest.mark.slow
@pytest.mark.parametrize(("along", "about"), [("x", "y"), ("y", "x")])
@pytest.mark.parametrize("ratio", [0.8, 1.3, 1.9])
def test_the_displacement_based_evaluation_follows_d_7_about_the_axis_that_bends(
    computed, along, about, ratio
):
    strength = hand.nominal_moment(about, WEIGHT)
    size = (ratio * strength / HEIGHT - 10e3) / WEIGHT
    keys = f'[calcs.d]\nkind = "displacement_ductility"\nstructure = "f"\ndirection = "{along}"\nhinge_length = "0.5 m"\n'
    frame = column(f'loads = [{{ node = "B", F{along} = "-10 kN" }}]').replace('z = "0 m"', 'z = "7 m"')
    results = computed(POST + level_spectrum(size) + keys + frame.replace('z = "4.0 m"', 'z = "11 m"'))
    demand = ratio * hand.displacement_factor(ratio, period(MASS, hand.sway_stiffness(along, HEIGHT)), 0.4)
    yield_curvature = 0.002 / (0.8 * hand.SIZE[along])
    yields = 11 / 40 * yield_curvature * HEIGHT**2
    ultimate = results.value("d.theta_u") / 0.5
    assert ultimate <= 0.05 / (0.8 * hand.SIZE[along]) * (1 + 1e-9)
    capacity = 1 + (ultimate - yield_curvature) * 0.5 * (HEIGHT - 0.25) / yields
    check = results["d.MDE.ductility"]
    assert (check.value, check.limit) == approx((demand, capacity), rel=1e-3)
    shear = 10e3 + min(1, 1.5 / ratio) * size * WEIGHT
    assert results.value("d.MDE.shear") == approx(
        shear / hand.shear_capacity(along, WEIGHT, demand), rel=1e-3
    )
    assert "d.MDE.foot" not in results


@pytest.mark.parametrize("about", ["x", "y"])
def test_a_fibre_section_cracks_as_its_transformed_section_and_ends_near_its_nominal_moment(computed, about):
    keys = f'[calcs.m]\nkind = "moment_curvature"\nsection = "post"\naxis = "{about}"\naxial_load = "1 MN"'
    results = computed(POST + keys)
    depth = hand.SIZE[hand.ACROSS[about]]
    bars = (hand.E_S / E_C - 1) * 4 * hand.BAR
    inertia = INERTIA[about] + bars * (depth / 2 - hand.EDGE) ** 2
    cracking = (7.5 * (hand.F_C * hand.PSI) ** 0.5 + 1e6 / (hand.AREA + bars)) * inertia / (depth / 2)
    assert results.value("m.cracking.M") == approx(cracking, rel=0.03)
    assert results.value("m.hand.M_N") == approx(hand.nominal_moment(about, 1e6), rel=1e-3)
    assert results.value("m.crushing.M") == approx(hand.nominal_moment(about, 1e6), rel=0.08)
    assert results.value("m.phi_u") == approx(results.value("m.crushing.phi"))
    assert results.value("m.mu_phi") == approx(results.value("m.crushing.phi") / results.value("m.yield.phi"))


@pytest.mark.slow
def test_the_moment_that_a_hinge_limits_is_not_also_held_to_the_strength(computed):
    """The hinge is given more than the section's nominal moment, and the push reaches it."""
    assert hand.nominal_moment("x", WEIGHT) < 1200e3
    results = computed(POST + level_spectrum(2.0) + PUSH + hinge(moment=1200) + column())
    assert results.value("p.V_max") == approx(1200e3 / HEIGHT, rel=2e-3)
    assert "p.MDE.elastic" not in results


def test_a_member_without_ties_has_no_shear_strength_under_enough_tension(computed):
    """By EM Eq. 5-2 the concrete's part is nil once the tension reaches 2000 psi times k."""
    untied = POST.partition("ties =")[0].replace('"40 mm", count = 4', '"50 mm", count = 16')
    frame = column(
        f'plane = true\nloads = [{{ node = "B", Fz = "{2100 * hand.PSI * hand.AREA + WEIGHT} N" }}]'
    )
    check = computed(untied + level_spectrum(0.1) + PUSH + hinge() + frame)["p.MDE.shear"]
    assert (check.value, check.status) == (None, "fail")
