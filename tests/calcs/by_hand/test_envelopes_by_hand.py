"""Safety factors against a flat limit, where each envelope's reach has a closed form, and against a section."""

from math import cos, radians, sin

import hand_members as hand
import numpy as np
import pytest
from hand_calculations import HORIZONTAL, PERIODS, VERTICAL, cqc, earthquake
from hand_members import POST
from pytest import approx
from scipy.optimize import brentq

MODE_PERIODS = np.array([0.08, 0.07])
OMEGAS = 2 * np.pi / MODE_PERIODS
# The responses a and b in kN, by ground axis and mode, for a spectral acceleration of 0.5 g.
MODAL = np.array([[(30, 10), (-12, 20)], [(8, -25), (15, 6)], [(5, 2), (-3, 9)]])
WEIGHTS, ROOM = np.array([2, -1]), 400 - (2 * 40 - 10)  # 2 a − b is at most 400 kN


def project(keys):
    modes = ""
    for index, period in enumerate(MODE_PERIODS):
        modes += f'[[calcs.e.modes]]\nperiod = "{period} s"\n'
        for axis, (a, b) in zip("xyz", MODAL[:, index], strict=True):
            modes += f'{axis} = {{ a = "{a} kN", b = "{b} kN" }}\n'
    return f"""{earthquake()}
[calcs.e]
kind = "response_envelope"
earthquake = "MDE"
responses_per = "0.5 g"
scale = 1.5
components = [1, 0.6, 0.8]
static = {{ a = "40 kN", b = "10 kN" }}
capacity.limits = [{{ times = {{ a = 2, b = -1 }}, at_most = "400 kN", at_least = "-900 kN" }}]
{keys}
{modes}"""


def by_component(degrees, multiples=(1, 0.6, 0.8)):
    """(component, response, mode) the signed peaks, with the major component at this angle from x."""
    c, s = cos(radians(degrees)), sin(radians(degrees))
    turned = np.einsum("ka,amr->krm", [[c, s, 0], [-s, c, 0], [0, 0, 1]], MODAL)
    spectra = [np.interp(MODE_PERIODS, PERIODS, each) for each in (HORIZONTAL, HORIZONTAL, VERTICAL)]
    return 1.5 / 0.5 * turned * (np.array(multiples)[:, None] * spectra)[:, None]


def reach(degrees, damping=0.05):
    return np.linalg.norm(cqc(WEIGHTS @ by_component(degrees), OMEGAS, damping))


def test_each_envelope_reaches_a_flat_limit_as_its_closed_form_says(computed):
    keys = 'envelopes = ["rectangular", "elliptical", "supreme", "abs"]\nangle = "25 deg"'
    results = computed(project(keys))
    peaks = np.linalg.norm(cqc(by_component(25), OMEGAS, 0.05), axis=0)
    supreme = max(reach(degrees) for degrees in np.arange(0, 180, 0.25))
    for name, expected in {
        "rectangular": np.abs(WEIGHTS) @ peaks,
        "elliptical": reach(25),
        "supreme": supreme,
        "abs": np.abs(WEIGHTS @ by_component(25)).sum(),
    }.items():
        assert results.value(f"e.{name}.safety_factor") == approx(ROOM / expected, rel=1e-4)
    check = results["e.safety"]
    assert (check.value, check.limit, check.status) == (approx(ROOM / supreme, rel=1e-4), 1, "pass")


def test_a_range_of_angles_bounds_the_supreme_envelope(computed):
    results = computed(project('envelopes = ["supreme"]\nangle_range = ["30 deg", "70 deg"]'))
    assert results.value("e.safety") == approx(ROOM / max(map(reach, range(30, 71))), rel=1e-4)


def test_srss_leaves_out_the_correlation_of_close_modes(computed):
    results = computed(project('envelopes = ["elliptical"]\nmodal_combination = "srss"'))
    assert results.value("e.safety") == approx(ROOM / np.linalg.norm(WEIGHTS @ by_component(0)), rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("components", "share"), [("[1, 0.5]", 0.5), ("[1]", 0), (None, 1)])
@pytest.mark.parametrize("axial", [400e3, -400e3])
def test_a_section_is_reached_where_the_growing_moment_meets_its_strength_at_the_lesser_axial_load(
    computed, components, share, axial
):
    """One mode, so the envelope is a line: its length is the root of the squares of the two components."""
    keys = f"""
[calcs.e]
kind = "response_envelope"
section = "post"
envelopes = ["elliptical"]
damping = "5 %"
static = {{ P = "1500 kN", Mx = "0 kN*m" }}
modes = [{{ period = "1 s", x = {{ P = "{axial} N", Mx = "600 kN*m" }}, y = {{ P = "{axial} N", Mx = "600 kN*m" }} }}]
{f"components = {components}" if components else ""}"""
    factor = brentq(lambda size: hand.nominal_moment("x", 1500e3 - size * 400e3) - size * 600e3, 0.1, 4)
    assert computed(POST + keys).value("e.safety") == approx(factor / np.hypot(1, share), rel=3e-3)
