import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

import quakesheet
from quakesheet.chapters.context import Context, Run
from quakesheet.chapters.earthquakes import earthquakes
from quakesheet.project.loader import load
from quakesheet.runner.kinds import INPUT_MODELS
from quakesheet.sheet import Input, NotEvaluated, Sheet
from quakesheet.sheet.measures import TIME
from quakesheet.sheet.sheet import Draft

G = 9.80665
BLUE_RIVER = Path(__file__).parents[1] / "data" / "ground-motion.toml"


def site(ground, *points):
    rows = ", ".join(
        f'{{ return_period = "{years} yr", ss = "{ss} g", s1 = "{s1} g" }}' for years, ss, s1 in points
    )
    return f"[site]\n{ground}\nhazard = [{rows}]\n"


MUD_MOUNTAIN = site('class = "C"', (475, 0.5951, 0.1918), (2475, 1.1005, 0.3601))


@pytest.fixture
def quake(project_file):
    def first(toml):
        project = load(project_file(toml), INPUT_MODELS)
        return earthquakes(Context(Run(project), (), Draft("", "")))[0]

    return first


def assert_printed(results, prefix, **printed):
    """Each value agrees with the manual to the last digit that it prints."""
    for name, text in printed.items():
        digits, _, unit = text.partition(" ")
        assert round(results.value(f"{prefix}.{name}", unit or None), len(digits.partition(".")[2])) == float(
            digits
        ), name


def test_example_c1(computed):
    results = computed(MUD_MOUNTAIN + '[earthquakes.OBE]\nreturn_period = "144 yr"')
    assert_printed(
        results,
        "OBE",
        m_s="0.3724",
        b_s="0.0599 g",
        Ss="0.3815 g",
        m_1="0.3816",
        b_1="0.0183 g",
        S1="0.1216 g",
    )
    assert_printed(
        results, "OBE", Fa="1.20", Fv="1.678", Ss_bar="0.4578 g", S1_bar="0.2041 g", Ts="0.45 s", T0="0.09 s"
    )
    assert "OBE.warning.extrapolated" in results


def test_example_c2():
    results = quakesheet.check(BLUE_RIVER)
    assert_printed(
        results,
        "MDE",
        m_s="0.4830",
        b_s="0.0121 g",
        Ss="0.3397 g",
        m_1="0.4941",
        b_1="0.0047 g",
        S1="0.1426 g",
    )
    assert_printed(
        results, "MDE", Ts="0.43 s", T0="0.086 s", Sa_max="0.3205 g", Tsv="0.34 s", Sav_max="0.2692 g"
    )
    assert results.value("MDE.kh") == pytest.approx(2 / 3 * 0.3397 / 2.5, rel=2e-4)
    assert "MDE.warning.extrapolated" not in results
    assert results.status == "pass"


def test_example_c2_branches(quake):
    mde = quake(
        site('class = "B"', (475, 0.2371, 0.0987), (2475, 0.5262, 0.2231))
        + '[earthquakes.MDE]\nreturn_period = "1000 yr"\ndamping = "6 %"'
    )
    assert mde.horizontal([0, 0.05, 0.3, 2]) / G == pytest.approx(
        [0.1359, 2.1573 * 0.05 + 0.1359, 0.3205, 0.1371 / 2], abs=1e-4
    )
    assert mde.vertical([0, 0.3, 0.4, 2]) / G == pytest.approx(
        [0.84 * 0.1359, 0.2692, 0.0919 / 0.4, 0.0919 / 2], abs=1.5e-4
    )


def test_example_c3(computed):
    periods = 'epga_return_periods = ["100 yr", "500 yr", "1000 yr", "2000 yr", "5000 yr", "10000 yr"]'
    results = computed(site(f'class = "D"\n{periods}', (475, 0.1417, 0.0452), (2475, 0.4562, 0.1553)))
    table = ["0.0470 1.60 0.0752 0.0301", "0.1469 1.60 0.2351 0.0940", "0.2401 1.60 0.3841 0.1537"]
    table += ["0.3923 1.49 0.5830 0.2332", "0.7507 1.20 0.9006 0.3603", "1.2266 1.01 1.2381 0.4952"]
    for number, row in enumerate(table, 1):
        Ss, Fa, Ss_bar, EPGA = row.split()
        assert_printed(
            results, f"site.epga.{number}", Ss=f"{Ss} g", Fa=Fa, Ss_bar=f"{Ss_bar} g", EPGA=f"{EPGA} g"
        )


@pytest.mark.parametrize(
    ("chance", "years", "printed"),
    [(50, 100, 144), (10, 50, 475), (5, 100, 1950), (2, 50, 2475), (1, 100, 9950)],
)
def test_table_b1_return_periods(computed, chance, years, printed):
    results = computed(
        MUD_MOUNTAIN + f'[earthquakes.OBE]\nprobability = "{chance} %"\nexposure = "{years} yr"'
    )
    assert round(results.value("OBE.return_period", "yr")) == printed


@pytest.mark.parametrize(
    ("ground", "Fv"),
    [
        ('shear_wave_velocity = "5001 ft/s"', 0.8),
        ('shear_wave_velocity = "1524 m/s"', 1.0),
        ('shear_wave_velocity = "2500 ft/s"', 1.7),
        ('shear_wave_velocity = "600 ft/s"', 2.4),
        ("blow_count = 51", 1.7),
        ("blow_count = 14", 3.5),
        ('blow_count = 60\nundrained_strength = "2000 psf"', 2.4),
        ('shear_wave_velocity = "900 ft/s"\nsoft_clay_thickness = "11 ft"', 3.5),
    ],
)
def test_table_b2_site_classes(computed, ground, Fv):
    assert computed(f'[site]\n{ground}\n[earthquakes.MCE]\nss = "0.2 g"\ns1 = "0.1 g"').value("MCE.Fv") == Fv


def test_interpolation_is_local_and_log_log(computed):
    hazard = site('class = "B"', (10000, 0.9, 0.4), (100, 0.1, 0.04), (1000, 0.4, 0.1))
    results = computed(hazard + f'[earthquakes.MDE]\nreturn_period = "{1000 * math.sqrt(10)} yr"')
    assert (results.value("MDE.Ss", "g"), results.value("MDE.S1", "g")) == pytest.approx((0.6, 0.2))


def test_spectra_are_continuous_and_the_worked_step_is_the_curve(quake):
    generator = random.Random(2)
    for _ in range(12):
        ground = f'[site]\nclass = "{generator.choice("ABCDE")}"\nsource_distance = "{generator.uniform(5, 50)} km"\n'
        ss, damping = generator.uniform(0.1, 1.5), generator.uniform(1, 20)
        mce = quake(
            f'{ground}[earthquakes.MCE]\nss = "{ss} g"\ns1 = "{ss * generator.uniform(0.2, 0.5)} g"\ndamping = "{damping} %"'
        )
        corners = np.array(mce.spectrum.corners)
        period = Input(id="T", value=generator.uniform(0, 0.9), measure=TIME)
        for spectrum, vertical in ((mce.horizontal, False), (mce.vertical, True)):
            assert spectrum(corners * (1 - 1e-9)) == pytest.approx(spectrum(corners * (1 + 1e-9)))
            assert mce.acceleration(Sheet.blank(), period, vertical=vertical).si == pytest.approx(
                spectrum(period.si)
            )


def test_a_tabulated_spectrum_serves_as_the_standard_one_that_it_copies(quake):
    standard = quake('[site]\nclass = "B"\n[earthquakes.MCE]\nss = "1 g"\ns1 = "0.5 g"')
    rows = ", ".join(
        f'{{ period = "{T} s", sa = "{Sa} g" }}' for T, Sa in ((0.1, 1), (0.5, 1), (1, 0.5), (2, 0.25))
    )
    table = quake(f'[earthquakes.MCE]\npga = "0.4 g"\ncharacteristic_period = "0.5 s"\nspectrum = [{rows}]')
    periods = [0, 0.04, 0.3, 0.45, 1, 2]
    for damping in (0.02, 0.05, 0.1):
        assert table.horizontal(periods, damping) == pytest.approx(standard.horizontal(periods, damping))
        assert table.vertical(periods, damping) == pytest.approx(standard.vertical(periods, damping))
    assert table.kh.si == pytest.approx(standard.kh.si)
    with pytest.raises(NotEvaluated, match="ends at"):
        table.horizontal(2.1)


def test_the_hazard_tools_curve_is_met_at_its_own_points(computed, reference_data):
    path = reference_data / "hazard" / "uht_staticcurve_E2014R1.json"
    curve = json.loads(path.read_text())["response"][2]
    level, rate = curve["metadata"]["xvals"][12], curve["data"][0]["yvals"][12]
    toml = (
        f'[site]\nclass = "B"\nhazard_file = "uht.json"\n[earthquakes.MCE]\nreturn_period = "{1 / rate} yr"'
    )
    assert computed(toml, {"uht.json": path.read_bytes()}).value("MCE.S1", "g") == pytest.approx(level)


def test_curves_for_soil_are_refused(refused, reference_data):
    soil = (reference_data / "hazard" / "uht_staticcurve_E2014R1.json").read_text().replace('"760"', '"259"')
    assert "count the soil twice" in refused('[site]\nhazard_file = "uht.json"', {"uht.json": soil})


def test_nshmp_curves_are_read_by_location(computed, refused, reference_data):
    files = {"c.csv": (reference_data / "hazard" / "nshmp-haz_curves_PEER-Set1-Case10.csv").read_bytes()}
    toml = f'[earthquakes.MDE]\nreturn_period = "{1 / 3.94375395e-04} yr"\n'
    toml += '[site]\nclass = "B"\n[site.hazard_curves]\nss = "c.csv"\ns1 = "c.csv"\n'
    assert "holds 4 sites: give a location" in refused(toml, files)
    results = computed(toml + 'location = "PEER S1-Area-Site2"', files)
    assert results.value("MDE.Ss", "g") == pytest.approx(0.2)
    assert results["site.hazard_curves.values.unconfirmed"].confirm_with == "site.hazard_curves.values"


def test_other_earthquakes_stand_in_tables_where_the_mde_shows_the_working(computed):
    project = """
[site]
class = "B"
hazard = [{ return_period = "475 yr", ss = "0.5 g", s1 = "0.2 g" }, { return_period = "2475 yr", ss = "1 g", s1 = "0.4 g" }]
[earthquakes.OBE]
return_period = "144 yr"
[earthquakes.MDE]
return_period = "1000 yr"
[earthquakes.MCE]
return_period = "2000 yr"
"""
    alone, used = computed(project), computed(project + '[calcs.c]\nkind = "custom"')
    assert alone["OBE.kh"].shown
    assert [used[f"{name}.kh"].shown for name in ("OBE", "MDE", "MCE")] == [False, True, False]
    said = " ".join(getattr(record, "text", "") for record in used.records if record.shown)
    assert said.index("worked below, for the MDE") < said.index("worked above, for the MDE")
    assert used["OBE.kh"].value == alone["OBE.kh"].value
    assert used["OBE.table.site"].shown
    assert used["OBE.warning.extrapolated"].shown
