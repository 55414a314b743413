"""The verdict on an arch dam: what it owes, and when a later stage supersedes an earlier one."""

import math
import re
from pathlib import Path

import pytest

import quakesheet
from quakesheet.sheet import Check
from quakesheet.sheet.records import Caution, LedgerEntry

pytestmark = pytest.mark.slow

CASES = Path(__file__).parents[1] / "data" / "verdicts"
SOUND = (CASES / "arch-sound.toml").read_text(encoding="utf-8")
MOTIONS = """
[records.main]
kind = "artificial"
earthquake = "MDE"
components = ["h1", "h2", "vertical"]
duration = "3 s"
"""
RECORDS = 'records = ["main"]\n'
JOINTS = f"""{RECORDS}stepping.time_step = "0.005 s"
key_depth = "100 mm"
joints.three.contraction = ["-20 m", "0 m", "20 m"]
"""
ACCEPTED = (
    'joints.three.justification = "Local."\njoints.three.sliding_justification = "Keyed into the rock."\n'
)
ONE_SIGN_CASE = 'permutations = "worst_linear"\n'


def dam(keys="", shaking=1.0):
    """The sound dam, with more keys and its earthquake scaled."""
    scaled = re.sub(r'"([\d.]+) g"', lambda match: f'"{shaking * float(match[1]):g} g"', SOUND)
    return scaled + keys + (MOTIONS if RECORDS in keys else "")


def states(results):
    return {entry.id.removeprefix("ledger.dam."): entry.state for entry in results.of(LedgerEntry)}


def gaps(results):
    return {warning.id for warning in results.of(Caution) if "open" in warning.tags}


def test_motions_at_a_tenth_of_the_earthquake_supersede_nothing():
    results = quakesheet.check(CASES / "arch-weak-motions.toml")
    screening = results["dam.MDE.spectrum.arch.tension"]
    assert (round(screening.value, 1), screening.outcome) == (4.1, "fail")
    assert results["dam.MDE.history.arch.peak"].status == "pass"
    assert "dam.MDE.history.motions.warning.weak" in gaps(results)
    assert results.status == "fail"


def test_a_sound_dam_passes_with_only_its_abutments_excluded(computed):
    results = computed(dam())
    assert results.status == "pass"
    assert [id for id, state in states(results).items() if state != "met"] == ["abutments"]
    assert states(results)["post_earthquake.sliding_shear"] == "met"


def test_abutments_and_surfaces_without_a_strength_are_open(computed):
    results = computed(re.sub(r"contact = .*|\[\[exclusions\]\]\n.*\n.*", "", dam()))
    assert results.status == "not_evaluated"
    assert {id for id, state in states(results).items() if state == "open"} == {
        "abutments", "static.sliding_shear", "MDE.sliding_shear", "post_earthquake.sliding_shear",
    }  # fmt: skip


def test_static_stress_takes_no_gain_from_strain_rate_and_needs_no_earthquake(computed):
    weak = dam("earthquakes = []\n").replace('"3 MPa"', '"0.9 MPa"').replace('"30 MPa"', '"2.6 MPa"')
    results = computed(weak)
    tension = results.value("dam.static.total.principal_tension") / 0.9e6
    compression = -results.value("dam.static.total.principal_compression") / 2.6e6
    assert 1 < tension < 1.5
    assert 1 < compression < 1.15
    assert results.value("dam.static.principal.tension") == pytest.approx(tension)
    assert results.value("dam.static.compression") == pytest.approx(compression)
    assert states(results)["static.tension"] == states(results)["static.compression"] == "failed"
    assert results.finding == "does_not_meet"


def test_shear_follows_from_the_mean_stresses_by_mohr_and_coulomb(computed):
    results = computed(dam())
    normal, shear = (results.value(f"dam.MDE.spectrum.diagonal.{name}") for name in ("sigma_n", "tau"))
    principal = normal / 2 + math.hypot(normal / 2, 1.5 * shear)
    diagonal = results["dam.MDE.spectrum.diagonal.shear"]
    assert (diagonal.value, diagonal.limit) == pytest.approx((principal / 3e6, 0.9))

    normal, shear, water = (results.value(f"dam.static.contact.{name}") for name in ("sigma_n", "tau", "u"))
    level = float(re.search(r"z = .([\d.]+)", results["dam.static.contact.tau_SF"].note)[1])
    assert water == pytest.approx(9802.26 * (45 - level) / 2, rel=1e-3)
    sliding = results["dam.static.contact.sliding"]
    assert (sliding.value, sliding.limit) == pytest.approx((shear / (2e6 - normal - water), 0.8))


def test_less_strength_on_the_rock_only_raises_the_dcr_until_the_dam_slides_at_rest(computed):
    ratios = []
    for strength in (
        '"45 deg", cohesion = "2 MPa"',
        '"45 deg", cohesion = "1 MPa"',
        '"15 deg", cohesion = "0 MPa"',
    ):
        results = computed(dam("earthquakes = []\n").replace('"45 deg", cohesion = "2 MPa"', strength))
        ratios.append(results["dam.static.contact.sliding"].value or math.inf)
    assert ratios == sorted(ratios)
    assert states(results)["static.sliding_shear"] == "failed"


def test_cracks_take_away_cohesion_and_let_in_water_after_the_earthquake(computed):
    results = computed(dam(shaking=5))
    assert results.value("dam.static.contact.r_b") == 1
    assert results.value("dam.post_earthquake.contact.r_b") < 1
    assert results.value("dam.post_earthquake.contact.DCR") > results.value("dam.static.contact.DCR")


@pytest.mark.parametrize(
    ("old", "new", "gap"),
    [
        ("modes = 30", "modes = 1", "dam.warning.modes"),
        ('size = "9 m"', 'size = "200 m"', "dam.warning.mesh"),
    ],
)
def test_a_crude_model_settles_nothing(computed, old, new, gap):
    results = computed(dam().replace(old, new))
    assert gap in gaps(results)
    assert results.status == "not_evaluated"


def test_a_pass_that_the_finer_mesh_overturns_is_open(computed):
    results = computed(dam("earthquakes = []\n").replace('"30 MPa"', '"3.05 MPa"'))
    coarse, fine = (-row[-1] for row in results["dam.table.mesh"].rows)
    assert coarse < 3.05e6 < fine
    assert results["dam.static.compression"].status == "pass"
    assert "dam.warning.mesh.static.compression" in gaps(results)
    assert states(results)["static.compression"] == "open"


SCREENED = 4.5  # times the sound dam's earthquake


@pytest.mark.parametrize(
    ("old", "new", "gap"),
    [
        ('duration = "3 s"', 'duration = "3 s"\ncount = 2', "few_sets"),
        (', "vertical"]', "]", "components"),
    ],
)
def test_too_few_sets_or_components_settle_nothing(computed, old, new, gap):
    results = computed(dam(RECORDS).replace(old, new))
    assert "time_history" in results[f"dam.MDE.warning.{gap}"].tags
    assert f"dam.MDE.warning.{gap}" in gaps(results)


def test_principal_tension_under_records_is_held_to_the_performance_curve(computed):
    results = computed(dam(RECORDS, SCREENED))
    highest = max(results.value(f"dam.MDE.history.main_{number}.principal_tension") for number in (1, 2, 3))
    peak = results["dam.MDE.history.principal.peak"]
    assert (peak.value, peak.limit) == pytest.approx((highest / 3e6, 2))
    assert results.value("dam.MDE.history.principal.extent") >= results.value("dam.MDE.history.arch.extent")


def test_a_dam_that_fails_its_screening_and_meets_the_criteria_with_joints_passes(computed):
    afterwards = (
        '[[exclusions]]\nid = "dam.post_earthquake"\nreason = "This test does not check slip on cracks."\n'
    )
    results = computed(dam(JOINTS + ACCEPTED, SCREENED) + afterwards)
    superseded = {check.id: check.superseded_by for check in results.of(Check) if check.superseded_by}
    assert superseded["dam.MDE.history.principal.peak"] == "dam.joints.three.keys"
    assert states(results)["MDE.tension"] == "superseded"
    assert results.status == "pass"


def test_an_incomplete_analysis_with_joints_supersedes_nothing(computed):
    keys = JOINTS.replace('"-20 m", "0 m", "20 m"', '"0 m"') + ONE_SIGN_CASE + 'stepping.until = "1 s"\n'
    results = computed(dam(keys + "joints.three.peripheral = true\n", SCREENED))
    expected = ["warning.signs", "warning.cut"]
    expected += [f"three.warning.{name}" for name in ("few_joints", "blocks", "blocks_afterwards")]
    assert {f"dam.joints.{name}" for name in expected} <= gaps(results)
    assert results["dam.joints.three.keys"].status == "pass"
    assert states(results)["MDE.tension"] == "failed"


def test_tension_that_the_joints_do_not_release_is_open(computed):
    locked = 'joints.three.contraction_strength = "100 MPa"\n'
    results = computed(dam(JOINTS + ONE_SIGN_CASE + locked, SCREENED))
    assert results.value("dam.joints.three.keys") == 0
    assert results.value("dam.joints.three.remaining_DCR") > 1.5
    assert "dam.joints.three.warning.tension" in gaps(results)


def test_joints_are_judged_under_each_earthquake_that_has_records(computed):
    second = re.search(r"\[earthquakes.MDE\].*?\n\]\n", SOUND, re.S)[0] + MOTIONS + "count = 1\n"
    toml = dam(JOINTS + ONE_SIGN_CASE, 2).replace(RECORDS, 'records = ["main", "mild"]\n')
    results = computed(toml + "count = 1\n" + second.replace("MDE", "OBE").replace("main", "mild"))
    strong, mild = results["dam.joints.three.compression"], results["dam.OBE.joints.three.compression"]
    assert (strong.earthquake, mild.earthquake) == ("MDE", "OBE")
    assert mild.value < strong.value


@pytest.mark.parametrize(
    ("reason", "state"), [("", "open"), (', justification = "Piezometers read dry."', "met")]
)
def test_a_contact_without_uplift_is_open_until_it_is_justified(computed, reason, state):
    results = computed(dam().replace('cohesion = "2 MPa"', f'cohesion = "2 MPa", uplift = "0 %"{reason}'))
    assert states(results)["static.sliding_shear"] == state


def test_an_arch_that_would_buckle_as_a_ring_leaves_compression_open(computed):
    """By hand: 26 GPa × (1 m)³ / 12 / (55 m)³ × (π² / 0.7² − 1) = 0.25 MPa, under a pressure of 0.2 MPa."""
    middle = (
        '{ level = "25 m", radius = "55 m", thickness = "THICK", angle = "0.7 rad" },\n  { level = "50 m"'
    )
    for thickness, is_open in (("1 m", True), ("2 m", False)):
        results = computed(dam().replace('{ level = "50 m"', middle.replace("THICK", thickness)))
        assert ("dam.static.warning.slender" in gaps(results)) == is_open
