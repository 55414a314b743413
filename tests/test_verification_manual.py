"""The verification manual holds every case, with and without the real records."""

import tomllib

import pytest
from platforms import needs_symlinks
from pytest import approx

import quakesheet
from quakesheet.sheet.records import Comparison
from quakesheet.sheet.resources import shipped

pytestmark = pytest.mark.slow

MANUAL = shipped("projects") / "verification"
CALCS = tomllib.loads((MANUAL / "project.toml").read_text(encoding="utf-8"))["calcs"]
CASES = {name: calc for name, calc in CALCS.items() if calc["kind"] == "verification_case"}


def test_every_case_is_in_the_manual_and_says_where_to_fetch_its_records():
    files = {path.relative_to(MANUAL).as_posix() for path in (MANUAL / "cases").rglob("*.toml")}
    assert {case["project"] for case in CASES.values()} == files
    for case in CASES.values():
        assert ('"data/' in (MANUAL / case["project"]).read_text(encoding="utf-8")) == ("fetch" in case)


@needs_symlinks
def test_every_case_with_a_record_runs_and_agrees(reference_data, tmp_path):
    project = quakesheet.init(tmp_path, "verification")
    (tmp_path / "data").symlink_to(reference_data)
    needy = {name: case["project"] for name, case in CASES.items() if "fetch" in case}
    project.write_text(
        'format = 1\n[project]\ntitle = "Records"\n[calcs.tally]\nkind = "verification_tally"\n'
        + "".join(
            f'[calcs.{name}]\nkind = "verification_case"\nproject = "{path}"\n'
            for name, path in needy.items()
        )
    )
    results = quakesheet.check(project)
    assert results.status == "pass"
    assert {item.id.partition(".")[0] for item in results.of(Comparison)} == set(needy)
    assert [item.id for item in results.of(Comparison) if item.value is None] == []


def agreeing(case, source):
    """How many of a case's values from this source are within their tolerance."""
    results = quakesheet.check(MANUAL / "cases" / case)
    return sum(item.status == "pass" for item in results.of(Comparison) if source in item.source)


def test_table_e3a_moments():
    assert agreeing("section-strength.toml", "Table E-3a") == 11


def test_peer_table_4_4_periods():
    assert agreeing("steel-building/case.toml", "Table 4.4") == 9


@pytest.mark.parametrize(("axis", "moment"), [("y", 716_900), ("x", 551_400)])
def test_table_d2_nominal_moments_match_a_separate_calculation(axis, moment):
    results = quakesheet.check(MANUAL / "cases" / "section-strength.toml")
    assert results.value(f"em_sections.tower.about_{axis}.M_N", "kip*ft") == approx(moment, rel=1e-3)
