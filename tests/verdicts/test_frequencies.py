"""Cycles and radians in `custom`, and fractional powers of units. Every frequency here is 2 Hz, or 4π rad/s."""

import math
from pathlib import Path

import pytest

import quakesheet
from quakesheet.sheet import Check

CASES = Path(__file__).parents[1] / "data" / "verdicts"
OMEGA = 4 * math.pi
GIVEN = f"""f = "2 Hz", omega = "{OMEGA} rad/s", T = "0.5 s", k = "{OMEGA**2} N/m", m = "1 kg", V = "80 m/s", \
H = "10 m", rate = "2 1/s", N = "120 rpm", spin = "720 deg/s", tone = "0.002 kHz", theta = "360 deg", \
strain = 0.001, f_c = "4000 psi", E = "1 psi" """


def custom(*steps, checks=""):
    """Each step is a formula, or a formula and its unit with a bar between them."""
    entries = []
    for step in steps:
        formula, _, unit = step.partition(" | ")
        entries.append(f'{{ formula = "{formula}", unit = "{unit}" }}')
    return f'[calcs.c]\nkind = "custom"\ngiven = {{ {GIVEN} }}\nsteps = [{", ".join(entries)}]\nchecks = [{checks}]\n'


def test_two_hertz_fails_a_limit_of_five_however_it_is_written():
    results = quakesheet.check(CASES / "hertz.toml")
    assert [check.status for check in results.of(Check)] == ["fail"] * 4
    assert results["a.as_ratio"].value == pytest.approx(2.5, rel=1e-4)
    assert results.value("a.f_1") == pytest.approx(2, rel=1e-4)
    assert results["a.f_1"].formula == "f_1 = omega / (2 * pi)"
    assert str(results["a.omega_2"].measure.si) == str(results["a.omega_3"].measure.si) == "rad/s"
    assert results.value("a.omega_2") == results.value("a.omega_3") == pytest.approx(OMEGA)


@pytest.mark.parametrize(
    ("steps", "counts"),
    [
        (["x = N"], "cycles"),
        (["x = tone"], "cycles"),
        (["x = spin"], "radians"),
        (["x = 1 / T"], "cycles"),
        (["x = T^-1"], "cycles"),
        (["x = 2 * pi / T"], "radians"),
        (["x = theta / T"], "radians"),
        (["x = 2 * pi * f"], "radians"),
        (["x = omega / (2 * pi)"], "cycles"),
        (["x = sqrt(k / m)"], "radians"),
        (["x = (k / m)^0.5"], "radians"),
        (["x = 1 / (2 * pi) * sqrt(k / m)"], "cycles"),
        (["x = 0.5 / pi * sqrt(k / m)"], "cycles"),
        (["x = sqrt(k / m) | Hz"], "cycles"),
        (["a = k / m", "x = sqrt(a)"], "radians"),
        (["a = sqrt(m / k)", "x = 1 / a"], "radians"),
        (["a = 2 * pi * sqrt(m / k)", "x = 1 / a"], "cycles"),
        (["a = 4 * H / V", "x = 1 / a"], "cycles"),
        (["x = 1 / sqrt(0.5 / f^2 + 0.5 / N^2)"], "cycles"),
        (["x = min(omega, 2 * pi * f)"], "radians"),
        (["x = 2 * f - N | rad/s"], "radians"),
        (["x = omega | rpm"], "cycles"),
        (["x = f | deg/s"], "radians"),
        (["x = V / (4 * H) | Hz"], "cycles"),
        (["x = pi * V / (2 * H) | rad/s"], "radians"),
        (["x = 0.159155 * sqrt(k / m) | Hz"], "cycles"),
        (["x = 6.2832 * f | rad/s"], "radians"),
    ],
)
def test_each_form_of_a_frequency_is_two_hertz(computed, steps, counts):
    results = computed(custom(*steps))
    assert results["c.x"].measure.counts == counts
    assert results.value("c.x") == pytest.approx(2 if counts == "cycles" else OMEGA, rel=1e-5)
    for unit, expected in {"Hz": 2, "kHz": 0.002, "rpm": 120, "rad/s": OMEGA, "deg/s": 720}.items():
        assert results.value("c.x", unit) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("limit", ["f", "omega", "N", "spin", "2 Hz", "120 rpm", "720 deg/s"])
def test_equal_frequencies_have_a_ratio_of_one_in_any_units(computed, limit):
    checks = [f'{{ name = "by_{each}", demand = "{each}", capacity = "{limit}" }}' for each in ("f", "omega")]
    results = computed(custom(checks=", ".join(checks)))
    assert [check.value for check in results.of(Check)] == pytest.approx([1, 1])


def test_a_linked_frequency_and_a_comparison_keep_their_count(computed):
    other = '[calcs.d]\nkind = "custom"\ngiven = { w = "c.omega" }\nsteps = [{ formula = "y = w", unit = "Hz" }]\n'
    compared = '[[comparisons]]\nid = "c.x"\nexpected = "120 rpm"\nsource = "By hand"\ntolerance = "0.1 %"\n'
    results = computed(custom("x = sqrt(k / m)") + other + compared)
    assert results.value("d.y") == pytest.approx(2)
    assert results["comparisons.c.x"].status == "pass"


@pytest.mark.parametrize(
    "formula", ["x = f + omega", "x = max(f, omega)", "x = omega / f", "x = omega^2 / f^2"]
)
def test_a_formula_that_mixes_hertz_and_radians_is_refused(refused, formula):
    assert "write 2 * pi * f" in refused(custom(formula))


@pytest.mark.parametrize(
    ("check", "status"),
    [
        ('value = "x", at_least = "5 Hz"', "not_evaluated"),  # 8 rad/s would be 1.27 Hz
        ('value = "x", at_least = "1 Hz"', "pass"),
        ('value = "x", at_least = "9 Hz"', "fail"),
        ('value = "x", at_most = "omega"', "not_evaluated"),  # 8 Hz would be 50 rad/s
        ('value = "x", at_most = "60 rad/s"', "pass"),
        ('demand = "f", capacity = "x"', "not_evaluated"),
        ('demand = "x", capacity = "9 Hz"', "pass"),
    ],
)
def test_a_rate_that_may_count_either_passes_only_if_both_readings_do(computed, check, status):
    results = computed(custom("x = 4 * V / (4 * H)", checks=f'{{ name = "stiff", {check} }}'))
    assert (results.value("c.x"), results["c.x"].measure.counts, results.status) == (8, None, status)
    assert "cycles or radians" in results["c.warning.rate.stiff"].text


def test_a_strain_rate_stays_a_plain_rate(computed):
    results = computed(custom("x = strain / T", checks='{ name = "slow", value = "x", at_most = "rate" }'))
    assert (results["c.x"].measure.si, results.value("c.x", "1/s"), results.status) == ("1/s", 0.002, "pass")
    assert "c.warning.rate.slow" not in results


@pytest.mark.parametrize(
    "step",
    ["x = 57000 * sqrt(f_c)", "x = 57000 * sqrt(f_c) | psi", "x = E + sqrt(f_c)", "x = 0.3 * f_c^(2/3)"],
)
def test_a_fractional_power_of_a_unit_is_an_error_that_shows_the_cure(refused, step):
    assert "57000 * sqrt(f_c * psi)" in refused(custom(step))


def test_a_stress_intensity_may_state_its_fractional_unit(computed):
    results = computed(custom("K = f_c * sqrt(H) | MPa*m^0.5", "x = 57000 * sqrt(f_c * psi)"))
    assert results.value("c.K", "MPa*m^0.5") == pytest.approx(27.579 * math.sqrt(10), rel=1e-4)
    assert results.value("c.x", "psi") == pytest.approx(57000 * math.sqrt(4000))
