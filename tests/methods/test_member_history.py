import math

import numpy as np
import pytest
from materials import MATERIALS

from quakesheet.mechanics.simulated_envelope import even_directions, reaches
from quakesheet.methods.member_history import simulated
from quakesheet.methods.member_history.superposition import oscillators
from quakesheet.methods.performance_curve import LEVELS, Exposure, check_performance, limits
from quakesheet.provisions.time_history import GRAVITY_DAM
from quakesheet.sheet import Sheet

G = 9.80665
COLUMN = (
    MATERIALS
    + """
[sections.column]
shape = "circle"
diameter = "1 m"
concrete = "concrete"
steel = "rebar"
bars = { size = "25 mm", count = 12, edge_distance = "70 mm" }
"""
)
POST = """
[earthquakes.{level}]
spectrum = [{{ period = "0 s", sa = "0.3 g" }}, {{ period = "20 s", sa = "0.3 g" }}]
pga = "0.3 g"
characteristic_period = "0.1 s"
[records.sine]
h1 = "sine.csv"
units = "g"
scale = {scale}
[calcs.f]
kind = "frame"
plane = true
self_weight = false
flexure = "combination"
records = ["sine"]
nodes = [{{ name = "A", x = "0 m", z = "0 m", support = "fixed" }}, {{ name = "B", x = "0 m", z = "5 m" }}]
members = [{{ name = "post", start = "A", end = "B", section = "column", properties = "p" }}]
properties.p = {{ material = "concrete", area = "1 m^2", inertia_x = "0.05 m^4" }}
masses = [{{ node = "B", mass = "100 t" }}]
{keys}
"""
PORTAL = """
nodes = [
  { name = "A", x = "0 m", z = "0 m", support = "fixed" },
  { name = "B", x = "0 m", z = "5 m" },
  { name = "C", x = "2 m", z = "5 m" },
  { name = "D", x = "2 m", z = "0 m", support = "fixed" },
]
members = [
  { name = "left", start = "A", end = "B", section = "column", properties = "p" },
  { name = "cap", start = "B", end = "C", properties = "rigid" },
  { name = "right", start = "D", end = "C", section = "column", properties = "p" },
]
properties.p = { material = "concrete", area = "100 m^2", inertia_x = "0.00625 m^4" }
properties.rigid = { material = "concrete", area = "100 m^2", inertia_x = "100 m^4" }
masses = [{ node = "B", mass = "50 t" }, { node = "C", mass = "50 t" }]
checked = ["left"]
"""
OMEGA = math.sqrt(3 * 25e9 * 0.05 / 5**3 / 100e3)
TIME = np.arange(0, 12, 0.005)
SINE = {"sine.csv": "".join(f"{t:.3f},{0.1 * math.sin(OMEGA * t):.6f}\n" for t in TIME)}


def resonance(computed, scale, level="MDE", keys=""):
    found = computed(COLUMN + POST.format(scale=scale, level=level, keys=keys), SINE)
    damping = found.value(f"f.{level}.history.damping")
    steady = 100e3 * 0.1 * scale * G / (2 * damping) * 5 / found.value("f.post.start.about_x.M_N")
    return found, damping, steady


@pytest.mark.slow
@pytest.mark.parametrize(("scale", "adopted"), [(0.3, 0.05), (0.56, 0.07), (1.4, 0.10)])
def test_resonance_gives_its_steady_dcr_and_damping_steps_up_with_it(computed, scale, adopted):
    found, damping, steady = resonance(computed, scale)
    assert damping == adopted
    assert found.value("f.MDE.history.peak_DCR") == pytest.approx(steady, rel=0.005)
    assert found["f.MDE.history.peak"].status == found["f.MDE.history.cycles"].status
    assert (found["f.MDE.history.peak"].status == "fail") == (steady > 2)
    assert found.value("f.MDE.history.shear.V_y") == pytest.approx(1e4 * scale * G / (2 * damping), rel=0.005)


@pytest.mark.slow
def test_cycles_are_counted_from_when_resonance_builds_past_the_limit(computed):
    found, damping, steady = resonance(computed, 1.0, keys="raise_damping = false")
    start = -math.log(1 - 2 / steady) / (0.05 * OMEGA)
    assert damping == 0.05
    assert found.value("f.MDE.history.cycles.count") == pytest.approx(
        (12 - start) * OMEGA / (2 * math.pi), abs=1
    )


def test_the_obe_keeps_its_damping_and_must_not_yield(computed):
    found, damping, steady = resonance(computed, 0.6, "OBE")
    assert (damping, found["f.OBE.history.peak"].limit, found["f.OBE.history.peak"].status) == (
        0.05,
        1,
        "fail",
    )
    assert steady > 1.8


def test_a_curve_under_the_line_at_1_can_still_cross_it_further_on():
    sheet = Sheet.blank()
    limit = limits(sheet, GRAVITY_DAM, None, ("calcs", "dam", "acceptable_duration"))
    durations = np.where(LEVELS < 1.65, 0.2, 0.0)
    exposures = [Exposure("long", 1.7, durations, 0.1 * (LEVELS < 1.25)), Exposure("short", 1.1, 0 * LEVELS)]
    peak, duration, extent = check_performance(sheet, exposures, limit, "MDE")
    assert (peak.status, duration.status, extent.status) == ("pass", "fail", "pass")
    assert (duration.limit, extent.limit) == pytest.approx((0.3 * 0.4, 0.15 * 0.8))
    assert limit.duration.confirm_with == "calcs.dam.acceptable_duration"


def test_shear_is_judged_where_overturning_lessens_the_axial_load(computed):
    portal = POST.partition("nodes =")[0].format(level="MDE", scale=0.3) + PORTAL
    found = computed(COLUMN + portal, SINE)
    axial, shear = (found.value(f"f.MDE.history.sliding_shear.{name}") for name in ("P", "V_y"))
    assert axial == pytest.approx(50e3 * G - shear * 5 / 2, rel=0.01)  # the portal's own statics
    clamping = 0.25 * 12 * math.pi * 0.025**2 / 4 * 400e6
    assert found.value("f.MDE.history.sliding_shear") == pytest.approx(shear / (axial + clamping), rel=1e-3)
    assert found.value("f.MDE.history.shear.P") < 50e3 * G


def test_ductility_in_shear_holds_c1_and_the_checks_carry_their_action(computed):
    text = COLUMN + POST.format(scale=0.35, level="MDE", keys="").replace('"0.1 s"', '"0.6 s"')
    found = computed(text, SINE)
    ratio = found.value("f.MDE.history.peak_DCR")
    assert 1 < ratio < 1.8
    ductility = 1 + (ratio - 1) * 0.6 * OMEGA / (2 * math.pi)  # Eq. 6-2 times SR
    assert found.value("f.MDE.history.shear.mu_D") == pytest.approx(ductility, rel=1e-4)
    for name, tag in {"peak": "flexure", "shear": "shear", "sliding_shear": "sliding_shear"}.items():
        assert tag in found[f"f.MDE.history.{name}"].tags


def test_a_history_that_alone_yields_light_steel_warns_of_fracture(computed):
    light = COLUMN.replace('"25 mm", count = 12', '"12 mm", count = 8')
    text = light + POST.format(scale=0.2, level="MDE", keys="").replace("0.3 g", "0.01 g")
    found = computed(text.replace('"100 t"', '"100 t", added_mass = true'), SINE)
    assert found.value("f.post.start.MDE.flexure") < 1 < found.value("f.MDE.history.peak")
    assert "f.MDE.history.warning.fracture" in found


@pytest.mark.slow
def test_mean_envelope_of_25_pairs_misses_the_ellipse_only_where_cqc_misses_a_correlation(
    computed, monkeypatch
):
    """In a bare bent, P and the moments are nearly dependent. What is left of them comes from a stiff mode."""
    seen = []
    simulate = simulated.simulate_any
    monkeypatch.setattr(simulated, "simulate_any", lambda *given: seen.append(given) or simulate(*given))
    found = computed(
        COLUMN
        + """
[site]
class = "C"
hazard = [
  { return_period = "475 yr", ss = "0.2 g", s1 = "0.1 g" },
  { return_period = "2475 yr", ss = "0.5 g", s1 = "0.2 g" },
]
[earthquakes.MDE]
return_period = "1000 yr"
[records.pairs]
kind = "artificial"
earthquake = "MDE"
count = 25
components = ["h1", "h2"]
h2_ratio = 0.85
[calcs.f]
kind = "frame"
records = ["pairs"]
checked = ["one"]
flexure = "combination"
nodes = [
  { name = "A", x = "0 m", z = "0 m", support = "fixed" },
  { name = "B", x = "0 m", z = "6 m" },
  { name = "C", x = "7 m", y = "4 m", z = "6 m" },
  { name = "D", x = "7 m", y = "4 m", z = "1 m", support = "fixed" },
]
members = [
  { name = "one", start = "A", end = "B", section = "column" },
  { name = "cap", start = "B", end = "C", section = "column" },
  { name = "two", start = "D", end = "C", section = "column" },
]
masses = [{ node = "B", mass = "60 t" }, { node = "C", mass = "40 t" }]
"""
    )
    structure, modal, suite, damping = seen[0]
    paths, predicted, _ = simulate(*seen[0])

    def difference(matrix, responses):
        directions = even_directions(matrix[np.ix_(responses, responses)], 400)
        return np.abs(reaches([path[:, responses] for path in paths], directions).mean(axis=0) - 1).max()

    whole = found["f.MDE.history.envelope_difference"]
    assert whole.value == pytest.approx(difference(predicted, [0, 1, 2]))
    assert "across it are included" in whole.note
    assert all(difference(predicted, pair) < 0.15 for pair in ([0, 1], [0, 2], [1, 2]))
    measured = 0
    for axis, name in enumerate(("h1", "h2")):
        modes = np.array([oscillators(structure, motion, damping)[1][name] for motion in suite])
        peaks = modal[axis] * np.ptp(modes, axis=2).mean(axis=0)[:, None] / 2
        measured += peaks.T @ np.corrcoef(np.hstack(list(modes))) @ peaks
    assert difference(measured, [0, 1, 2]) < 0.15 < whole.value


def test_the_close_gives_the_advice_of_a_history_that_fails_in_flexure(computed):
    found, _, steady = resonance(computed, 1.4)
    assert steady > 2
    closing = [record.text for record in found.records if getattr(record, "text", "").startswith("MDE: ")]
    assert any("must be assessed by a nonlinear analysis" in text for text in closing)
