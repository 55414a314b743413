"""A hinged column in time. A sudden, lasting push is worked by its energy, and a slow pulse by statics."""

from math import hypot, sqrt

import hand_members as hand
import numpy as np
import pytest
from hand_calculations import G, pulse, record
from hand_members import POST, WITHOUT_SHEAR_STRAIN, cantilever, level_spectrum
from pytest import approx

MASS, HEIGHT = 2e4, 4.0
WEIGHT = MASS * G
STIFFNESS = hand.sway_stiffness("y", HEIGHT)  # in a plane frame the section bends about x
YIELD = 100e3  # N at the head, for a hinge of 400 kN·m
SUDDEN = np.append(0.0, np.ones(400))  # in steps of 1 ms
SLOW = pulse(150)  # in steps of 20 ms


def shaken(computed, sets, step, keys, frame, quake=None):
    tables, files = "", {}
    for name, components in sets.items():
        table, own = record(name, step, **components)
        tables += table
        files |= own
    history = f'[calcs.n]\nkind = "nonlinear_history"\nstructure = "f"\nrecords = {list(sets)}\n{keys}\n'
    return computed(POST + (quake or level_spectrum(0.1)) + tables + history + frame, files)


def column(keys="plane = true", member='properties = "gross"', height=HEIGHT):
    return cantilever(height, MASS, f"earthquakes = []\n{keys}", member)


def hinge(keys=""):
    given = f'members = "post", at = "start", moment = "400 kN*m", rotation_capacity = "0.02 rad"{keys}'
    return f'damping = "0 %"\nhinges = [{{ {given} }}]\n'


def plastic_sway(force, reserve, stiffness=STIFFNESS):
    """The work of a lasting force equals the strain energy and the work of the hinge."""
    return reserve / stiffness * (force - reserve / 2) / (reserve - force)


@pytest.mark.slow
@pytest.mark.parametrize("static", [20e3, -20e3])
def test_a_sudden_push_turns_the_hinge_until_its_work_is_spent_in_the_weaker_sense(computed, static):
    frame = column(f'plane = true\nloads = [{{ node = "B", Fx = "{static} N" }}]')
    sets = {"weak": {"h1": 45e3 / WEIGHT * SUDDEN}, "strong": {"h1": 60e3 / WEIGHT * SUDDEN}}
    results = shaken(computed, sets, 0.001, hinge(), frame)
    plastic = plastic_sway(60e3, YIELD - 20e3)
    check = results["n.MDE.rotation"]
    assert (check.value, check.limit, check.status) == (
        approx(plastic / HEIGHT, rel=5e-3),
        approx(0.02),
        "pass",
    )
    assert results.value("n.MDE.delta_peak") == approx(80e3 / STIFFNESS + plastic, rel=5e-3)


@pytest.mark.slow
@pytest.mark.parametrize("sense", [1, -1])
def test_without_permutations_the_record_acts_as_it_is_given(computed, sense):
    frame = column('plane = true\nloads = [{ node = "B", Fx = "10 kN" }]')
    sets = {"push": {"h1": sense * 70e3 / WEIGHT * SUDDEN}}
    results = shaken(computed, sets, 0.001, hinge() + 'permutations = "none"', frame)
    reserve = YIELD + sense * 10e3  # the inertia force opposes the ground's acceleration
    assert results.value("n.MDE.rotation") == approx(plastic_sway(70e3, reserve) / HEIGHT, rel=5e-3)


def test_a_hardening_hinge_stops_sooner_by_the_work_of_its_hardening(computed):
    sets = {"push": {"h1": 95e3 / WEIGHT * SUDDEN}}
    results = shaken(computed, sets, 0.001, hinge(', ultimate_moment = "700 kN*m"'), column())
    slope = 300e3 / 0.02 / HEIGHT**2
    tangent = 1 / (1 / slope + 1 / STIFFNESS)
    surplus = YIELD / STIFFNESS * (95e3 - YIELD / 2)
    beyond = (sqrt(5e3**2 + 2 * tangent * surplus) - 5e3) / tangent
    assert results.value("n.MDE.rotation") == approx(beyond * tangent / slope / HEIGHT, rel=5e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("force", "status"), [(48e3, "pass"), (52e3, "fail")])
def test_under_the_obe_a_sudden_push_of_half_the_strength_is_the_most_that_is_allowed(
    computed, force, status
):
    sets = {"push": {"h1": force / WEIGHT * SUDDEN}}
    results = shaken(computed, sets, 0.001, hinge(), column(), level_spectrum(0.1, "OBE"))
    assert results["n.OBE.rotation"].status == status


def test_in_space_the_stronger_horizontal_is_turned_onto_the_hinge(computed):
    sets = {"push": {"h1": 75e3 / WEIGHT * SUDDEN, "h2": 55e3 / WEIGHT * SUDDEN}}
    results = shaken(computed, sets, 0.001, hinge(), column(""))
    assert results.value("n.MDE.rotation") == approx(plastic_sway(75e3, YIELD) / HEIGHT, rel=5e-3)


def test_damping_lessens_the_overshoot_of_a_sudden_push_by_its_decrement(computed):
    sets = {"push": {"h1": 30e3 / WEIGHT * SUDDEN}}
    results = shaken(computed, sets, 0.001, hinge().replace('damping = "0 %"', ""), column())
    overshoot = np.exp(-0.05 * np.pi / sqrt(1 - 0.05**2))
    assert results.value("n.MDE.delta_peak") == approx(30e3 / STIFFNESS * (1 + overshoot), rel=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize("sense", [1, -1])
def test_an_elastic_column_has_the_shear_of_statics_at_its_least_axial_load(computed, sense):
    keys = f'vertical = true\nloads = [{{ node = "B", Fx = "{sense * 10} kN" }}]'
    sets = {"slow": {"h1": 0.2 * SLOW, "h2": sense * 0.4 * SLOW, "vertical": 0.3 * SLOW}}
    hinges = 'hinge_length = "0.4 m"\nhinges = [{ members = "post", at = "start" }]'
    frame = column(keys, WITHOUT_SHEAR_STRAIN, height=3)
    results = shaken(computed, sets, 0.02, hinges, frame, level_spectrum(0.1, "OBE"))
    check = results["n.OBE.shear"]
    expected = hypot(
        (0.4 * WEIGHT + 10e3) / hand.shear_capacity("x", 0.7 * WEIGHT),
        0.2 * WEIGHT / hand.shear_capacity("y", 0.7 * WEIGHT),
    )
    assert (check.value, check.limit, check.status) == (approx(expected, rel=5e-3), 0.8, "pass")
    ductility = results["n.OBE.ductility"]
    assert (ductility.limit, ductility.status) == (1, "pass")
    assert results.value("n.OBE.delta_D") == approx(0.4 * WEIGHT / hand.sway_stiffness("x", 3), rel=5e-3)
    assert results.value("n.OBE.delta_peak") == approx(
        WEIGHT * hypot(0.4 / hand.sway_stiffness("x", 3), 0.2 / hand.sway_stiffness("y", 3)), rel=5e-3
    )


@pytest.mark.slow
def test_the_axis_without_a_hinge_is_held_to_its_nominal_moment(computed):
    sets = {"slow": {"h1": 0.5 * SLOW}}
    results = shaken(computed, sets, 0.02, hinge(), column("", WITHOUT_SHEAR_STRAIN, height=3))
    check = results["n.MDE.elastic"]
    expected = 0.5 * WEIGHT * 3 / hand.nominal_moment("y", WEIGHT)
    assert (check.value, check.limit, check.status) == (approx(expected, rel=5e-3), 1, "pass")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spectrum", "shear"), [(0.1, YIELD), (0.6, 0.6 * WEIGHT + 20e3), (2.0, 20e3 + 1.5 * 120e3)]
)
def test_a_yielded_column_takes_the_elastic_shear_up_to_one_and_a_half_times_its_strength(
    computed, spectrum, shear
):
    """The static 20 kN leaves 80 kN before yield. The other way it leaves 120 kN, and 1.5 times that is the cap."""
    frame = column('plane = true\nloads = [{ node = "B", Fx = "20 kN" }]', WITHOUT_SHEAR_STRAIN)
    sets = {"push": {"h1": 50e3 / WEIGHT * SUDDEN}}
    results = shaken(computed, sets, 0.001, hinge(), frame, level_spectrum(spectrum))
    ductility = results.value("n.MDE.mu_D")
    assert ductility == approx(1 / (2 * (1 - 50e3 / 80e3)), rel=0.03)  # the push finds yield to half a step
    assert results.value("n.MDE.shear") == approx(
        shear / hand.shear_capacity("y", WEIGHT, ductility), rel=0.01
    )
