"""Rigid blocks, embankments and typed ground motions that must not pass, beside sound ones that do."""

from pathlib import Path

import numpy as np
import pytest

CASES = Path(__file__).parents[1] / "data" / "verdicts"
G = 9.80665


def csv(values, step=0.005):
    return "time (s),acc (g)" + "".join(f"\n{n * step:.3f},{value:.9g}" for n, value in enumerate(values))


def pulse(level):
    """Half a second at this level."""
    return csv([*[level] * 100, level / 2, 0])


def newmark(level, k_y):
    return (level * G * 0.5) ** 2 / (2 * k_y * G) * (1 - k_y / level)


FILES = {"weak.csv": pulse(0.1), "strong.csv": pulse(0.5), "up.csv": pulse(1.2)}
PAIR = '[records.p]\nh1 = "weak.csv"\nh2 = "strong.csv"\n'
SLIDE = '[calcs.s]\nkind = "sliding_block"\nrecords = ["p"]\nallowable_displacement = "0.1 m"\n'
ROCK = '[calcs.r]\nkind = "rocking_block"\nrecords = ["p"]\nspectrum = false\n'
SLENDER = 'half_width = "0.075 m"\ncentroid_height = "0.3 m"\n'
SITE = '[site]\nclass = "B"\n[earthquakes.MDE]\nss = "0.5 g"\ns1 = "0.2 g"\n'
PASSING = """[calcs.c]
kind = "custom"
given = { a = 1 }
steps = [{ formula = "b = a * %s" }]
checks = [{ name = "limit", value = "b", at_most = 2 }]
"""


def test_a_block_slides_under_the_second_horizontal_too(computed):
    results = computed(PAIR + SLIDE + "yield_coefficient = 0.2", FILES)
    assert results.value("s.p.as_recorded") == 0
    assert results.value("s.p.h2.as_recorded") == pytest.approx(newmark(0.5, 0.2), rel=1e-3)
    assert results.status == "fail"


def test_a_block_rocks_under_the_second_horizontal_too(computed):
    results = computed(PAIR + ROCK + SLENDER, FILES)
    assert (results.value("r.p.rotation_ratio"), results.value("r.p.h2.rotation_ratio")) == (0, 1)
    assert results.status == "fail"


@pytest.mark.parametrize(
    "block", [SLIDE + "yield_coefficient = 0.2\n", ROCK + SLENDER], ids=["slides", "rocks"]
)
def test_a_horizontal_that_is_left_out_is_open(computed, block):
    assert computed(PAIR + block + 'component = "h1"', FILES).status == "not_evaluated"


@pytest.mark.slow
@pytest.mark.parametrize(
    "block", [SLIDE + "yield_coefficient = 0.4\n", ROCK + SLENDER], ids=["slides", "rocks"]
)
@pytest.mark.parametrize(("scale", "status"), [(1, "pass"), (0.3, "not_evaluated")])
def test_only_motions_as_strong_as_their_earthquake_pass_a_block(computed, block, scale, status):
    motions = f'[records.p]\nkind = "artificial"\nearthquake = "MDE"\nduration = "8 s"\nscale = {scale}\n'
    weaker = 'components = ["h1", "h2"]\nh2_ratio = 0.5\n'
    assert computed(SITE + motions + weaker + block.replace("0.075", "0.15")).status == status


def test_weak_motions_of_one_earthquake_do_not_hide_behind_anothers(computed):
    records = (
        '[records.p]\nh1 = "strong.csv"\n[records.q]\nh1 = "weak.csv"\nearthquake = "MDE"\nscale = 0.1\n'
    )
    block = SLIDE.replace('["p"]', '["p", "q"]') + "yield_coefficient = 0.49"
    results = computed(SITE + records + block, FILES)
    assert results["s.displacement"].status == "pass"
    assert results["ledger.s.MDE.sliding"].state == "open"


def test_a_block_that_leaves_the_ground_is_open(computed):
    record = '[records.p]\nh1 = "weak.csv"\nvertical = "up.csv"\nscale = 1\n'
    block = SLIDE.replace("0.1 m", "1 m") + "yield_coefficient = 0.5\nvertical = true"
    results = computed(record + block, FILES)
    assert (results["s.displacement"].status, results.status) == ("pass", "not_evaluated")


def test_a_block_that_overturns_under_a_slightly_stronger_pulse_is_open(computed):
    # Housner: a slender block just falls under a rectangular pulse for which cosh(p t) = 1 + 1 / (2 r (r - 1)),
    # where r is the acceleration over g α.
    p = np.sqrt(3 * G / (4 * np.hypot(0.2, 2.0)))
    fatal = np.arctan(0.1) * (1 + np.sqrt(1 + 2 / (np.cosh(p * 0.5) - 1))) / 2
    block = '[records.p]\nh1 = "p.csv"\n' + ROCK + 'half_width = "0.2 m"\ncentroid_height = "2 m"'
    statuses = [computed(block, {"p.csv": pulse(share * fatal)}).status for share in (0.9, 0.98, 1.03)]
    assert statuses == ["pass", "not_evaluated", "fail"]


def dam_and_blocks(friction="42 deg"):
    text = (CASES / "sliding-two-ways.toml").read_text()
    return text.replace("42 deg", friction)


def test_a_linked_yield_coefficient_gives_each_direction_its_own(computed, reference_data):
    name = "RSN77_SFERN_PUL164-hor1.AT2"
    results = computed(dam_and_blocks(), {name: (reference_data / "records" / name).read_bytes()})
    assert results["two.slip"].si == results["right.slip"].si == pytest.approx(0.0323, abs=1e-4)
    assert results["two.displacement"].status == "fail"


def test_a_block_whose_base_slides_at_rest_fails(computed):
    results = computed(dam_and_blocks("20 deg"), {"RSN77_SFERN_PUL164-hor1.AT2": AT2})
    assert results["ledger.two.static.sliding"].state == "failed"


AT2 = "PEER\nPulse\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= 20, DT= .0100 SEC\n" + "0.1 -0.1\n" * 10


def mistyped(computed, pga="0.034 g", period="3 s", tail=""):
    text = (
        (CASES / "pga-mistyped.toml")
        .read_text()
        .replace('"0.034 g"', f'"{pga}"')
        .replace('"3 s"', f'"{period}"')
    )
    return computed(text + tail, {"pga-mistyped.csv": (CASES / "pga-mistyped.csv").read_text()})


def test_a_mistyped_pga_and_period_are_questioned_and_the_wall_does_not_pass(computed):
    results = mistyped(computed)
    assert "MDE.warning.pga" in results
    assert "MDE.warning.characteristic_period" in results
    assert results["ledger.wall.ground_motion"].state == "open"
    assert results.status != "pass"
    assert mistyped(computed, "0.34 g", "0.3 s").value("wall.MDE.sliding") == pytest.approx(1.114, abs=1e-3)


@pytest.mark.parametrize(
    ("pga", "period", "warned", "is_open"),
    [
        ("0.34 g", "0.15 s", [], False),
        ("0.34 g", "0.3 s", [], False),
        ("0.25 g", "0.3 s", ["pga"], True),
        ("3.4 g", "0.3 s", ["pga"], False),
        ("0.34 g", "0.03 s", ["characteristic_period"], True),
        ("0.34 g", "3 s", ["characteristic_period"], False),
    ],
)
def test_only_a_disagreement_on_the_unsafe_side_is_left_open(computed, pga, period, warned, is_open):
    results = mistyped(computed, pga, period)
    assert [key for key in ("pga", "characteristic_period") if f"MDE.warning.{key}" in results] == warned
    assert ("ledger.wall.ground_motion" in results) is is_open


def test_a_calculation_that_takes_one_value_of_a_doubtful_earthquake_is_open(computed):
    tail = PASSING.replace("a = 1", 'a = "MDE.kh"') % 1
    assert mistyped(computed, tail=tail)["ledger.c.ground_motion"].state == "open"


EMBANKMENT = """
[materials.fill]
kind = "elastic"
modulus = "500 MPa"
poisson = 0.45
unit_weight = "20 kN/m^3"
[calcs.dam]
kind = "embankment_dam"
height = "30 m"
upstream_slope = 2
downstream_slope = 2
material = "fill"
modes = 2
mesh = { size = "15 m" }
"""


def test_a_passing_check_beside_an_embankment_does_not_pass_it(computed):
    assert computed(SITE + EMBANKMENT).status == "no_checks"
    project = SITE + EMBANKMENT + PASSING % 1
    assert computed(project).status == "not_evaluated"
    for state in ("slope_stability", "deformation", "liquefaction"):
        project += f'[[exclusions]]\nid = "dam.{state}"\nreason = "It is checked in another package."\n'
    assert computed(project).status == "pass"


@pytest.mark.parametrize(("poisson", "locks"), [("0.49", False), ("0.499", True)])
def test_a_nearly_incompressible_fill_is_left_open(computed, poisson, locks):
    results = computed(SITE + EMBANKMENT.replace("0.45", poisson))
    assert ("ledger.dam.accuracy" in results) is locks


WEAK = '[records.p]\nh1 = "weak.csv"\n'
STRONG = '[records.p]\nh1 = "strong.csv"\n'
BODY = """[calcs.b]
kind = "stability"
outline = [["0 m", "0 m"], ["14 m", "0 m"], ["14 m", "10 m"], ["0 m", "10 m"]]
unit_weight = "24 kN/m^3"
headwater = "9 m"
[calcs.b.foundation]
friction_angle = "25 deg"
upper_bound = { friction_angle = "30 deg", cohesion = "10 kPa" }
"""


@pytest.mark.parametrize(
    "block", [SLIDE + "yield_coefficient = 0.4\n", ROCK + SLENDER], ids=["slides", "rocks"]
)
@pytest.mark.parametrize(("ss", "status"), [(0.05, "pass"), (1.5, "not_evaluated")])
def test_motions_that_name_no_earthquake_must_reach_the_projects(computed, block, ss, status):
    site = SITE.replace("0.5 g", f"{ss} g").replace("0.2 g", f"{0.4 * ss} g")
    assert computed(site + WEAK + block, FILES).status == status


@pytest.mark.parametrize(
    ("cohesion", "link", "state"),
    [
        (0, "k_y", "met"),
        (0, "k_y_heel", "open"),
        (0, "upper_bound.k_y", "open"),
        (10, "k_y", "open"),
        (10, "residual_bound.k_y", "met"),
    ],
)
def test_a_linked_block_must_take_the_coefficient_that_governs(computed, cohesion, link, state):
    block = SLIDE.replace("0.1 m", "9 m") + f'yield_coefficient = "b.{link}"\n'
    results = computed(STRONG + block + BODY + f'cohesion = "{cohesion} kPa"', FILES)
    assert results["ledger.s.records.sliding"].state == state


@pytest.mark.parametrize(("vertical", "status"), [("weak", "pass"), ("strong", "not_evaluated")])
def test_a_vertical_that_is_left_out_is_open_if_it_would_fail_the_block(computed, vertical, status):
    assert newmark(0.5, 0.45 * 0.9) < 0.2 < newmark(0.5, 0.45 * 0.5)
    block = SLIDE.replace("0.1 m", "0.2 m") + "yield_coefficient = 0.45"
    assert computed(STRONG + f'vertical = "{vertical}.csv"\n' + block, FILES).status == status


def test_a_block_that_stands_only_on_a_stated_loss_at_impact_is_open(computed):
    files = {"shake.csv": csv(0.3 * np.sin(2 * np.pi * np.arange(1201) * 0.005 / 0.8))}
    text = '[records.p]\nh1 = "shake.csv"\n' + ROCK + SLENDER
    assert computed(text, files).status == "fail"
    assert computed(text + "restitution = 0", files).status == "not_evaluated"


@pytest.mark.slow
def test_mass_far_outside_a_block_does_not_steady_it(computed):
    assert computed(STRONG + ROCK + SLENDER + 'radius_of_gyration = "30 m"', FILES).status == "not_evaluated"
