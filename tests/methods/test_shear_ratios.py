"""One ratio in shear and one in sliding shear, whichever analysis finds the demand."""

import pytest

KIP = 4448.2216152605
MATERIALS = """
[site]
class = "B"
source_distance = "25 km"
[materials.c]
kind = "concrete"
strength = "4000 psi"
modulus = "3600 ksi"
[materials.s]
kind = "rebar"
yield_strength = "60 ksi"
"""
SQUAT_WALL = """
[earthquakes.MDE]
ss = "1.0 g"
s1 = "0.4 g"
[sections.w]
shape = "rectangle"
width = "2 ft"
depth = "20 ft"
concrete = "c"
steel = "s"
bars = [
  { area = "1.56 in^2", count = 4, edge_distance = "6 in", face = "top" },
  { area = "1.56 in^2", count = 4, edge_distance = "6 in", face = "bottom" },
]
ties = { size = "#6", spacing = "8 in" }
[calcs.push]
kind = "pushover"
structure = "f"
[calcs.f]
kind = "frame"
plane = true
earthquakes = []
nodes = [{ name = "A", x = "0 ft", z = "0 ft", support = "fixed" }, { name = "B", x = "0 ft", z = "15 ft" }]
members = [{ name = "col", start = "A", end = "B", section = "w", divisions = 1 }]
masses = [{ node = "B", weight = "900 kip", directions = "x", added_mass = true }]
"""
ELASTIC_COLUMN = """
[earthquakes.MDE]
ss = "0.2 g"
s1 = "0.1 g"
[sections.w]
shape = "rectangle"
width = "5 ft"
depth = "5 ft"
concrete = "c"
steel = "s"
bars = { size = "#11", count = 28, edge_distance = "4 in" }
ties = { size = "#5", spacing = "12 in", legs_x = 2, legs_y = 4 }
[calcs.f]
kind = "frame"
self_weight = false
shear_friction = 0.7
nodes = [
  { name = "A", x = "0 ft", y = "0 ft", z = "0 ft", support = "fixed" },
  { name = "B", x = "0 ft", y = "0 ft", z = "20 ft" },
]
members = [{ name = "col", start = "A", end = "B", section = "w", divisions = 1 }]
masses = [{ node = "B", weight = "400 kip", directions = "x y", added_mass = true }]
"""
SUITE = """
[records.suite]
kind = "artificial"
earthquake = "MDE"
count = 1
components = ["h1", "h2"]
duration = "8 s"
"""
ACTIONS = ("shear", "sliding_shear")


def nonlinear(kind):
    return f'[calcs.n]\nkind = "{kind}"\nstructure = "f"\nhinge_length = "2 ft"\n'


@pytest.mark.slow
def test_a_pushover_fails_in_sliding_shear_by_equation_5_5(computed):
    results = computed(MATERIALS + SQUAT_WALL)
    # The wall's top governs: no weight clamps it, so V_SF = 1.0 x 0.25 x 12.48 in² x 60 ksi = 187.2 kip.
    assert results.value("push.MDE.sliding_shear.col.V_D") == pytest.approx(809 * KIP, rel=1e-3)
    assert results["push.MDE.sliding_shear"].value == pytest.approx(809 / 187.2, rel=1e-3)
    assert results["push.MDE.shear"].status == "pass"
    assert results.status == "fail"


@pytest.mark.slow
def test_a_pushover_takes_the_friction_of_its_structure(computed):
    results = computed(MATERIALS + SQUAT_WALL + "shear_friction = 0.6")
    assert results.value("push.MDE.sliding_shear.col.V_SF") == pytest.approx(0.6 * 187.2 * KIP)
    assert "push.mu_SF" not in results


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["pushover", "displacement_ductility"])
def test_an_elastic_column_has_the_ratios_of_the_response_spectrum(computed, kind):
    plane = ELASTIC_COLUMN.replace('"x y"', '"x"').replace(' y = "0 ft",', "") + "plane = true\n"
    results = computed(MATERIALS + plane + nonlinear(kind))
    assert results.value("n.MDE.mu_D") < 1
    for action in ACTIONS:
        linear = results[f"f.col.start.MDE.{action}"].value
        assert results[f"n.MDE.{action}"].value == pytest.approx(linear, rel=1e-3)


@pytest.mark.slow
def test_an_elastic_column_shaken_along_both_axes_has_the_ratios_of_the_linear_history(computed):
    records = 'records = "suite"\n'
    results = computed(
        MATERIALS + SUITE + ELASTIC_COLUMN + records + nonlinear("nonlinear_history") + records
    )
    assert results.value("n.MDE.theta_D") == 0
    for action in ACTIONS:
        linear = results[f"f.MDE.history.{action}"].value
        assert results[f"n.MDE.{action}"].value == pytest.approx(linear, rel=0.01)
    assert {"n.MDE.col.V_Ux", "n.MDE.col.V_Uy"} <= {record.id for record in results.of(object)}
