from unittest import mock

import numpy as np
import pytest

from quakesheet.calcs.embankment_dam import model

FILL = '[materials.fill]\nkind = "elastic"\nmodulus = "81,300 psi"\npoisson = 0.45\nunit_weight = "130 pcf"\n'
CORE = FILL.replace("fill", "core").replace("130", "100")
DAM = """
[calcs.dam]
kind = "embankment_dam"
height = "300 ft"
upstream_slope = 1.5
downstream_slope = 1.5
material = "fill"
mesh = { size = "90 ft", height = "30 ft", elements = "triangles" }
second_mesh = { size = "90 ft", height = "60 ft" }
"""
SHAKEN = 'damping = "20 %"\nrecords = ["wave"]\n[records.wave]\nh1 = "h.csv"\nvertical = "v.csv"\n'


def wave(amplitude):
    rows = (f"{t:.2f},{amplitude * np.sin(7.71 * t):.9f}" for t in np.arange(0, 12, 0.01))
    return "time (s),acceleration (g)\n" + "\n".join(rows)


def test_saini_case_a_frequencies_participation_and_static_stresses(computed):
    results = computed(FILL + DAM)
    table_1 = [
        7.71,
        12.51,
        14.58,
        19.29,
        20.09,
        23.07,
        23.72,
        25.92,
        26.73,
        28.73,
        31.04,
        31.33,
        32.34,
        33.60,
        34.14,
    ]
    assert [results.value(f"dam.mode{n}.omega") for n in range(1, 16)] == pytest.approx(table_1, rel=0.0015)
    assert results.value("dam.mode1.C_p") == pytest.approx(1.36, abs=0.005)
    assert results.value("dam.mode1.crest.participation_x") == pytest.approx(1.651, abs=0.001)
    assert results.value("dam.mode2.axis_60.participation_y") == pytest.approx(0.732, abs=0.001)
    stresses = [
        results.value(f"dam.static.axis_0.{name}", "psi") for name in ("sigma_min", "sigma_max", "tau_max")
    ]
    assert stresses == pytest.approx([152.50, 201.77, 24.65], abs=0.03)
    assert results.value("dam.second.mode1.omega") == pytest.approx(7.67, rel=0.002)


def test_at_resonance_the_crest_moves_as_the_first_mode_and_a_recorded_half_equals_the_assumed_half(computed):
    results = computed(
        FILL + DAM + "modes = 2\nstatic_correction = false\n" + SHAKEN,
        {"h.csv": wave(0.1), "v.csv": wave(0.05)},
    )
    steady = 1.651 * 0.1 * 9.80665 / 7.71**2 / (2 * 0.2)
    assert results.value("dam.wave.crest_displacement") == pytest.approx(steady, rel=0.005)
    assert results.value("dam.wave.crest_vertical_displacement") == 0
    half, recorded = (
        results.value(f"dam.wave.{case}_vertical.axis_40.sigma_max") for case in ("half", "recorded")
    )
    assert half == pytest.approx(recorded)
    assert half != pytest.approx(results.value("dam.wave.axis_40.sigma_max"), rel=0.01)
    assert "under 90 %" in results["dam.warning.mass"].text


@pytest.mark.slow
def test_weight_keeps_the_fill_in_compression_until_the_shaking_overwhelms_it(computed):
    fine = DAM.replace(
        '"90 ft", height = "30 ft", elements = "triangles"', '"20 ft"'
    )  # coarse triangles lock
    faint, violent = (
        computed(FILL + fine + SHAKEN, {"h.csv": wave(peak), "v.csv": wave(peak)}) for peak in (0.001, 4.0)
    )
    assert faint.value("dam.tension_share") < 0.05
    assert violent.value("dam.tension_share") == pytest.approx(1.0)
    assert "Fill cannot carry tension" in violent["dam.warning.tension"].text


@pytest.mark.slow
def test_with_every_sign_a_symmetric_dam_has_the_worse_slopes_peaks_on_both(computed):
    def shear(signs):
        toml = f'{FILL}{DAM}modes = 4\npermutations = "{signs}"\n{SHAKEN}'
        results = computed(toml, {"h.csv": wave(0.1), "v.csv": wave(0.1)})
        return [
            results.value(f"dam.second.wave.recorded_vertical.{side}stream_40.tau_max")
            for side in ("up", "down")
        ]

    as_given = shear("none")
    assert min(as_given) < 0.97 * max(as_given)
    assert shear("all") == pytest.approx([max(as_given)] * 2, rel=0.001)


def test_a_zone_is_trimmed_to_the_section_and_has_its_own_weight(computed):
    strip = '[["405 ft", "-9 ft"], ["495 ft", "-9 ft"], ["495 ft", "400 ft"], ["405 ft", "400 ft"]]'
    zone = f'zones = [{{ material = "core", outline = {strip} }}]'
    results = computed(FILL + CORE + DAM + zone)
    core = 90 * 285
    assert results.value("dam.static.R", "kip/ft") == pytest.approx(0.13 * (135_000 - core) + 0.1 * core)


def test_independent_values_stand_beside_the_computed_ones(computed, refused):
    toml = FILL + DAM + 'independent = { file = "other.csv", source = "Another program" }\n'
    results = computed(toml, {"other.csv": "id,value\nsecond.mode2.omega,2 Hz\n"})
    assert results["dam.table.modes_B"].rows[0][2] == pytest.approx(4 * np.pi)
    assert 'other.csv:2: no table of this calculation has a record "dam.mode99.omega"' in refused(
        toml, {"other.csv": "id,value\nmode99.omega,2 Hz\n"}
    )


def test_the_two_exports_of_beetaloo_dam_carry_the_weight_of_their_outline(computed, reference_data):
    files = {
        name: (reference_data / "exports" / f"beetaloo_dam.{name[2:]}").read_bytes()
        for name in ("a.msh", "b.inp")
    }
    first, second = (f'{{ file = "{name}", units = "m", axes = ["y", "x"] }}' for name in files)
    results = computed(
        f'{FILL}[calcs.dam]\nkind = "embankment_dam"\nmaterial = "fill"\nmesh = {first}\nsecond_mesh = {second}\n',
        files,
    )
    assert results.value("dam.static.R") == pytest.approx(results.value("dam.static.W"))
    assert results.value("dam.mode1.period") == pytest.approx(
        results.value("dam.second.mode1.period"), rel=1e-5
    )


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ('points = { high = ["450 ft", "320 ft"] }', "the point lies outside the section"),
        ('outline = [["0 m", "0 m"], ["9 m", "0 m"], ["4 m", "3 m"]]', "describe the section in one way"),
        (
            'zones = [{ material = "fill", outline = [["0 m", "-5 m"], ["9 m", "-5 m"], ["4 m", "-1 m"]] }]',
            "lies outside",
        ),
        ('records = ["wave"]\n[records.wave]\nh1 = "h.csv"', "a time history needs the damping"),
    ],
)
def test_an_embankment_that_cannot_be_analysed_is_refused_with_the_cause(refused, more, message):
    assert message in refused(FILL + DAM + more, {"h.csv": wave(0.1)})


@pytest.mark.slow
def test_either_horizontal_component_may_act(computed):
    files = {"h.csv": wave(0.1), "v.csv": wave(0.05)}
    first, second = (
        computed(FILL + DAM + f'component = "{name}"\n' + SHAKEN.replace("vertical", "h2"), files)
        for name in ("h1", "h2")
    )
    assert first.value("dam.wave.crest_displacement") == pytest.approx(
        2 * second.value("dam.wave.crest_displacement")
    )


def test_a_key_of_the_time_history_is_refused_without_records(refused):
    assert "only a time history uses this" in refused(FILL + DAM + 'permutations = "all"\n')


def test_each_mesh_is_made_once_though_it_is_screened_and_then_solved(computed):
    with mock.patch.object(model, "generated_mesh", wraps=model.generated_mesh) as mesher:
        computed(FILL + DAM)
    assert mesher.call_count == 2
