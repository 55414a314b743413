"""A column's linear time history. Under a slow pulse it answers statically; under any other, as one oscillator."""

from math import hypot

import hand_members as hand
import numpy as np
import pytest
from hand_calculations import G, oscillator, pulse, record
from hand_members import POST, WITHOUT_SHEAR_STRAIN, cantilever, level_spectrum, period
from pytest import approx

MASS, HEIGHT = 2e4, 2.0
WEIGHT = MASS * G
SLOW = pulse(200)  # over 4 s, beside periods of less than 0.1 s


def shaken(computed, keys, sets, level="MDE", plateau_end=0.01, step=0.02, height=HEIGHT):
    tables, files = "", {}
    for name, components in sets.items():
        table, own = record(name, step, **components)
        tables += table
        files |= own
    keys = f'records = {list(sets)}\nflexure = "combination"\n{keys}'
    frame = cantilever(height, MASS, keys, WITHOUT_SHEAR_STRAIN)
    return computed(POST + level_spectrum(0.1, level, plateau_end) + tables + frame, files)


@pytest.mark.slow
@pytest.mark.parametrize("sense", [1, -1])
def test_shear_takes_the_worst_signs_and_the_worse_exchange_of_the_horizontals(computed, sense):
    motion = {"h1": -0.3 * SLOW, "h2": 0.6 * SLOW, "vertical": sense * 0.4 * SLOW}
    keys = f'vertical = true\nshear_friction = 0.8\nloads = [{{ node = "B", Fy = "{sense * 15} kN" }}]'
    results = shaken(computed, keys, {"slow": motion})
    least = 0.6 * WEIGHT
    shears = [(0.6 * WEIGHT, 0.3 * WEIGHT + 15e3), (0.3 * WEIGHT, 0.6 * WEIGHT + 15e3)]
    diagonal = [
        hypot(x / hand.shear_capacity("x", least), y / hand.shear_capacity("y", least)) for x, y in shears
    ]
    assert diagonal[0] > diagonal[1]
    assert results.value("f.MDE.history.shear") == approx(diagonal[0], rel=2e-3)
    assert results.value("f.MDE.history.sliding_shear") == approx(
        hypot(*shears[1]) / hand.sliding_capacity(least, 0.8), rel=2e-3
    )


def test_one_horizontal_is_turned_onto_the_weak_axis(computed):
    results = shaken(computed, "", {"slow": {"h1": 0.8 * SLOW}}, level="OBE")
    ratio = 0.8 * WEIGHT * HEIGHT / hand.nominal_moment("y", WEIGHT)
    check = results["f.OBE.history.peak"]
    assert (check.value, check.limit, check.status) == (approx(ratio, rel=3e-3), 1, "pass")
    shear = results["f.OBE.history.shear"]
    assert (shear.value, shear.limit) == (
        approx(0.8 * WEIGHT / hand.shear_capacity("x", WEIGHT), rel=2e-3),
        0.8,
    )


@pytest.mark.slow
def test_shear_and_sliding_are_each_taken_at_their_own_worst_instant(computed):
    """The second pulse is the weaker, but comes with uplift, which costs sliding more than it costs shear."""
    motion = {
        "h1": np.concatenate([1.0 * SLOW, 0.8 * SLOW]),
        "vertical": np.concatenate([0 * SLOW, 0.9 * SLOW]),
    }
    results = shaken(computed, "plane = true\nvertical = true", {"slow": motion})
    assert results.value("f.MDE.history.shear") == approx(WEIGHT / hand.shear_capacity("y", WEIGHT), rel=2e-3)
    sliding = 0.8 * WEIGHT / hand.sliding_capacity(0.1 * WEIGHT)
    assert sliding > WEIGHT / hand.sliding_capacity(WEIGHT)
    assert results.value("f.MDE.history.sliding_shear") == approx(sliding, rel=2e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("along", "about", "keys"), [("y", "x", "plane = true"), ("x", "y", "")])
@pytest.mark.parametrize(("pulses", "status"), [(3, "pass"), (4, "fail")])
def test_cycles_are_counted_above_the_allowable_over_c1(computed, along, about, keys, pulses, status):
    """Each pulse but the last two reaches 1.7 times the strength, which passes 2 / C₁ and not 2."""
    strength = hand.nominal_moment(about, WEIGHT) / (WEIGHT * HEIGHT)
    ground = strength * np.concatenate([size * SLOW for size in [1.7] * pulses + [1.1, -1.7]])
    results = shaken(computed, keys, {"weak": {"h1": 0.5 * ground}, "slow": {"h1": ground}}, plateau_end=0.4)
    factor = hand.displacement_factor(1.7, period(MASS, hand.sway_stiffness(along, HEIGHT)), 0.4)
    assert results.value("f.MDE.history.peak") == approx(1.7, rel=3e-3)
    assert results.value("f.MDE.history.cycles.DCR_lim") == approx(2 / factor, rel=3e-3)
    check = results["f.MDE.history.cycles"]
    assert (check.value, check.limit, check.status) == (pulses, 3, status)
    capacity = hand.shear_capacity(along, WEIGHT, 1.7 * factor)
    assert results.value("f.MDE.history.shear") == approx(1.7 * strength * WEIGHT / capacity, rel=3e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("at_five_percent", "damping"), [(1.75, 0.05), (1.85, 0.07), (2.1, 0.07), (2.6, 0.10)]
)
def test_a_shaken_column_is_one_oscillator_at_the_damping_that_its_dcr_earns(
    computed, at_five_percent, damping
):
    stiffness = hand.sway_stiffness("y", 5)
    omega = np.sqrt(stiffness / MASS)
    time = np.arange(0, 1.5, 0.002)
    shape = np.sin(omega * time) * (time < 1)

    def ratio(zeta):
        moments = stiffness * 5 * oscillator(shape * G, time, omega, zeta)
        return np.abs(moments).max() / hand.nominal_moment("x", WEIGHT)

    scale = at_five_percent / ratio(0.05)
    results = shaken(computed, "plane = true", {"sine": {"h1": scale * shape}}, step=0.002, height=5)
    assert results.value("f.MDE.history.damping") == damping
    assert results.value("f.MDE.history.peak") == approx(scale * ratio(damping), rel=3e-3)
    capacity = hand.shear_capacity("y", WEIGHT, scale * ratio(damping))
    shear = scale * ratio(damping) * hand.nominal_moment("x", WEIGHT) / 5
    assert results.value("f.MDE.history.shear") == approx(shear / capacity, rel=3e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("along", "keys"), [("y", "plane = true"), ("x", "")])
def test_diagonal_tension_is_worst_in_the_weaker_pulse_that_comes_with_uplift(computed, along, keys):
    ground = {
        "h1": np.concatenate([0.6 * SLOW, 0.599 * SLOW]),
        "vertical": np.concatenate([0 * SLOW, 0.9 * SLOW]),
    }
    results = shaken(computed, f"{keys}\nvertical = true", {"slow": ground})
    lifted = 0.599 * WEIGHT / hand.shear_capacity(along, 0.1 * WEIGHT)
    assert lifted > 1.005 * 0.6 * WEIGHT / hand.shear_capacity(along, WEIGHT)
    assert results.value("f.MDE.history.shear") == approx(lifted, rel=2e-3)


def test_every_section_that_stays_elastic_keeps_its_whole_shear_strength(computed):
    size = 0.95 * hand.nominal_moment("x", WEIGHT) / (WEIGHT * HEIGHT)
    results = shaken(computed, "plane = true\ndivisions = 4", {"slow": {"h1": size * SLOW}})
    assert results.value("f.MDE.history.peak") == approx(0.95, rel=3e-3)
    assert results.value("f.MDE.history.shear") == approx(
        size * WEIGHT / hand.shear_capacity("y", WEIGHT), rel=3e-3
    )
