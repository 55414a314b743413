"""Tables from another program, so short that each ratio is worked by hand. Forces are in kN and metres."""

import hand_members as hand
import numpy as np
import pytest
from hand_calculations import HORIZONTAL, PERIODS, VERTICAL, G, cqc, earthquake
from hand_members import POST
from pytest import approx

HEAD = "at,case,n,P (kN),M (kN*m),V (kN)\n"
STATIC = "foot,D1,,500,20,5\nfoot,D2,,200,10,0\nfoot,L,,100,-70,-15\n"
MODE_PERIODS = np.array([0.09, 0.08])
OMEGAS = 2 * np.pi / MODE_PERIODS
SHAPES = np.array([(3e4, 2e5, 6e4), (-2e4, 1e5, -9e4)])  # P, M and V of each mode's shape
FACTORS = np.array([(1.2, 0.3, 0.5), (-0.4, 0.9, 2.0)])
CHECKS = '[calcs.c]\nkind = "member_checks"\nimported = "model"\nperiod = "1 s"\ncombination = "srss"\n'


def imported(keys):
    return f"""{POST}{earthquake()}
[calcs.model]
kind = "imported_results"
program = "other"
files = ["forces.csv"]
columns = {{ member = "at", case = "case", step = "n", P = "P", Mx = "M", Vy = "V" }}
sections = {{ post = "*" }}
dead = ["D1", "D2"]
live = "L"
{keys}
"""


def rows(case, forces, steps=(1, 2)):
    return "".join(f"foot,{case},{step},{P},{M},{V}\n" for step, (P, M, V) in zip(steps, forces, strict=True))


def modal_peaks(axis):
    """(modes, forces) under the spectrum along one axis."""
    spectral = G * np.interp(MODE_PERIODS, PERIODS, VERTICAL if axis == 2 else HORIZONTAL)
    return SHAPES * (FACTORS[:, axis] * spectral / OMEGAS**2)[:, None]


def assert_ratios(results, P, M, V):
    """The static loads are 800 kN, −40 kN·m and −10 kN."""
    least = 1e3 * (800 - P)
    assert results.value("c.foot.MDE.flexure") == approx(
        1e3 * (40 + M) / hand.nominal_moment("x", least), rel=1e-3
    )
    assert results.value("c.foot.MDE.shear") == approx(
        1e3 * (10 + V) / hand.shear_capacity("y", least), rel=1e-4
    )


@pytest.mark.slow
@pytest.mark.parametrize("given", ["shapes", "level shapes", "peaks", "peaks per g"])
def test_modal_forces_are_scaled_to_each_axis_spectrum_and_joined_by_cqc(computed, given):
    keys = 'modes_file = "modes.csv"\n'
    axes = range(2 if given == "level shapes" else 3)
    if "shapes" in given:
        table = rows("S", SHAPES)
        keys += 'modal = "S"\nunits = { force = "kN", length = "m" }\nmode_columns = { x = "x", y = "y", z = "z" }\n'
        keys += f"vertical = {str(2 in axes).lower()}"
    else:
        per_g = [SHAPES * (FACTORS[:, axis] * 0.5 * G / OMEGAS**2)[:, None] for axis in axes]
        peaks = per_g if given == "peaks per g" else map(modal_peaks, axes)
        table = "".join(rows(name, forces) for name, forces in zip("XYZ", peaks, strict=True))
        keys += 'modal = { x = "X", y = "Y", z = "Z" }\n'
        keys += 'responses_per = "0.5 g"' if given == "peaks per g" else 'spectrum = "MDE"'
    modes = "mode,period (s),x,y,z\n1,0.09,1.2,0.3,0.5\n2,0.08,-0.4,0.9,2.0\n"
    results = computed(imported(keys) + CHECKS, {"forces.csv": HEAD + STATIC + table, "modes.csv": modes})
    assert_ratios(results, *np.linalg.norm([cqc(modal_peaks(axis).T, OMEGAS, 0.05) for axis in axes], axis=0))


def test_combined_peaks_are_taken_as_they_stand(computed):
    table = rows("X", [(30, 120, 80)], [""]) + rows("Y", [(40, 160, 60)], [""])
    keys = 'combined = { MDE = { x = "X", y = "Y" } }'
    assert_ratios(computed(imported(keys) + CHECKS, {"forces.csv": HEAD + STATIC + table}), 50, 200, 100)


@pytest.mark.parametrize("held", [False, True])
def test_histories_by_direction_take_every_sign_and_the_static_loads_once(computed, held):
    times, shape = 0.02 * np.arange(5), np.array([0, 0.5, 1, 0.5, 0])[:, None]
    static = held * np.array([800, -40, -10])
    table = rows("X", static + shape * [100, 150, 60], times) + rows(
        "Z", static + shape * [-200, -50, -30], times
    )
    keys = 'histories = { MDE = { one = { x = "X", z = "Z" } } }\n'
    keys += '[calcs.h]\nkind = "member_histories"\nimported = "model"\nperiod = "1 s"\ndamping = "5 %"'
    results = computed(imported(keys), {"forces.csv": HEAD + STATIC + table})
    assert results.value("h.MDE.history.peak") == approx(240e3 / hand.nominal_moment("x", 500e3), rel=3e-3)
    assert results.value("h.MDE.history.shear") == approx(100e3 / hand.shear_capacity("y", 500e3))
    assert results.value("h.MDE.history.sliding_shear") == approx(100e3 / hand.sliding_capacity(500e3))


DAM = """
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
tensile_strength = "2 MPa"
lift_joint_ratio = 0.5

[calcs.dam]
kind = "dam_histories"
level = "MDE"
material = "concrete"
"""


@pytest.mark.parametrize(("dam_type", "share", "duration"), [("gravity", 0.15, 0.3), ("arch", 0.20, 0.4)])
@pytest.mark.parametrize(("positive", "sign"), [("tension", 1), ("compression", -1)])
def test_overstress_is_a_share_of_the_whole_area_and_lasts_while_a_triangle_is_above_the_strength(
    computed, dam_type, share, duration, positive, sign
):
    """The DCRs peak at 1.05, 1.04 and 0.5, so only the first level of the curve, a DCR of 1, is passed."""
    peaks = {"heel": 1.25, "face": -1.24, "core": 0.7}
    stresses = "time,point,stress\n" + "".join(
        f"{0.1 * step:.1f},{name},{sign * peak * (1 - abs(step - 5) / 5):.6f}\n"
        for step in range(11)
        for name, peak in peaks.items()
    )
    points = "point,area (m^2),stress\n" + "".join(
        f"{name},{area},{-0.2 * sign}\n" for name, area in (("core", 10), ("face", 3), ("heel", 2))
    )
    keys = f"""dam_type = "{dam_type}"
motions.one = {{ stresses = "s.csv" }}
points_file = "p.csv"
stress_units = "MPa"
positive_stress = "{positive}"
total_area = "40 m^2\""""
    results = computed(DAM + keys, {"s.csv": stresses, "p.csv": points})
    found = [
        (results[f"dam.{name}"].value, results[f"dam.{name}"].limit)
        for name in ("peak", "duration", "extent")
    ]
    assert np.array(found) == approx(np.array([(1.05, 2), (1 - 1.2 / 1.25, duration), (3 / 40, share)]))


def test_forces_with_tension_positive_are_reversed_and_a_plane_without_uplift_takes_none(computed):
    keys = """dam_type = "gravity"
motions.one = { forces = "f.csv" }
positive_force = "tension"
planes.base = { friction_angle = "45 deg" }"""
    forces = "time,plane,N (MN),V (MN)\n0,base,-100,20\n0.1,base,-90,60\n0.2,base,-100,20\n"
    check = computed(DAM + keys, {"f.csv": forces})["dam.base.sliding"]
    assert (check.value, check.limit, check.status) == (approx(1.5), 1, "pass")
