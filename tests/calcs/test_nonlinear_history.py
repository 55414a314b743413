import pytest

from quakesheet.mechanics.nonlinear import history

SHAKE = """
[records.suite]
kind = "artificial"
earthquake = "MDE"
count = 3
components = ["h1"]
duration = "8 s"

[calcs.shake]
kind = "nonlinear_history"
structure = "column"
records = "suite"
"""
HINGE = (
    'hinges = [{ members = "shaft", at = "start", moment = "2000 kN*m", rotation_capacity = "0.03 rad" }]\n'
)
PORTAL = """
[calcs.column]
kind = "frame"
plane = true
earthquakes = []
self_weight = false
nodes = [
  { name = "A", x = "0 m", z = "0 m", support = "fixed" }, { name = "B", x = "0 m", z = "4 m" },
  { name = "C", x = "8 m", z = "4 m" }, { name = "D", x = "8 m", z = "0 m", support = "fixed" },
]
members = [
  { name = "left", start = "A", end = "B", properties = "tube" },
  { name = "right", start = "C", end = "D", properties = "tube" },
  { name = "beam", start = "B", end = "C", properties = "tube", divisions = 2 },
]
masses = [{ node = "B", mass = "200 t", directions = "x" }, { node = "C", mass = "200 t", directions = "x" }]
properties.tube = { material = "steel", area = "0.1 m^2", inertia_x = "0.01 m^4" }
"""


@pytest.mark.slow
def test_without_yielding_the_sway_is_the_linear_one(computed, column):
    results = computed(column() + SHAKE + HINGE.replace("2000", "2e6"))
    assert results.value("shake.MDE.delta_ratio") == pytest.approx(1.0, rel=0.01)
    assert results.value("shake.MDE.theta_D") == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "status"),
    [
        (HINGE, "pass"),
        (HINGE.replace("0.03", "0.001"), "fail"),
        (HINGE + 'performance = { MDE = "serviceability" }', "fail"),
    ],
)
def test_rotation_against_each_limit(computed, column, keys, status):
    results = computed(column() + SHAKE + keys)
    assert results["shake.MDE.rotation"].status == status
    assert results.value("shake.MDE.energy_error") < 0.01


@pytest.mark.slow
def test_a_portal_reaches_the_bounds_on_its_axial_load_and_sways_as_one(computed, ground, materials):
    hinges = """column = "right"
hinges = [
  { members = "beam", moment = "400 kN*m", rotation_capacity = "0.1 rad" },
  { members = "left", at = "start", moment = "600 kN*m", rotation_capacity = "0.1 rad" },
  { members = "right", at = "end", moment = "600 kN*m", rotation_capacity = "0.1 rad" },
]"""
    results = computed(ground(0.6) + materials() + PORTAL + SHAKE + hinges)
    for bound, reached, sign in (("P_max", "P_high", 1), ("P_min", "P_low", -1)):
        assert results.value(f"shake.MDE.{bound}") == pytest.approx(2e5 * 9.80665 + sign * 1e5)
        assert results.value(f"shake.MDE.{reached}") == pytest.approx(results.value(f"shake.MDE.{bound}"))
    assert 0.9 < results.value("shake.MDE.r_S") < 1.0


@pytest.mark.slow
def test_a_yielding_column_has_the_overstrength_in_its_shear(computed, column):
    results = computed(column(0.8, bar="32 mm", height=8) + SHAKE + 'hinge_length = "0.8 m"')
    nominal = results.value("shake.shaft.start.about_x.M_N") / 8
    assert results.value("shake.MDE.shaft.V_D") == pytest.approx(1.5 * nominal, rel=0.02)


@pytest.mark.slow
def test_a_light_tower_is_checked_for_ductility_and_shear(computed, tower):
    results = computed(
        tower(0.55) + SHAKE.replace('["h1"]', '["h1", "h2"]') + 'p_delta = true\npermutations = "none"'
    )
    assert results.value("shake.MDE.mu_D") > 2.5
    assert results["shake.MDE.ductility"].status == "fail"
    assert results.value("shake.MDE.segment1.k") == 0.5
    assert "component_left_out" in results["shake"].tags  # the vertical
    assert len(results["shake.MDE.figure.envelopes"].panels) == 2


@pytest.mark.slow
def test_a_run_that_stops_says_when_and_judges_nothing(computed, column, monkeypatch):
    monkeypatch.setattr(history, "MOST_ITERATIONS", 0)
    results = computed(column() + SHAKE + HINGE)
    assert results.status == "not_evaluated"
    assert "under suite_1, the hinges found no equilibrium at" in results["shake.stopped"].cause
