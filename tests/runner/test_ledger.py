"""The verdict follows from what is owed, what was checked and what was left open."""

import json
import re
import tomllib
from dataclasses import replace

import pytest
from stand_in_kind import EARTHQUAKES, project

import quakesheet
from quakesheet.cli.terminal import print_checks
from quakesheet.provisions import limit_states as states
from quakesheet.provisions.limit_states import Under
from quakesheet.provisions.owed import COMPONENT, OWED, Owed
from quakesheet.runner.judging import places_of
from quakesheet.runner.kinds import KINDS
from quakesheet.sheet import Tag
from quakesheet.sheet.ledger import conclusion
from quakesheet.sheet.records import Caution, LedgerEntry

FLEXURE = Owed((states.FLEXURE,))
SOUND = ["static flexure 0.3", "OBE flexure response_spectrum 0.6", "MDE flexure response_spectrum 0.9"]
SCREENING_FAILS = [*SOUND[:2], "MDE flexure dcr response_spectrum 1.4"]


@pytest.fixture
def judged(monkeypatch, computed):
    def results(*calculations, owed=FLEXURE, tail="", head=EARTHQUAKES):
        return computed(head + project(monkeypatch, owed, *calculations) + tail)

    return results


def exclusion(id):
    return f'[[exclusions]]\nid = "{id}"\nreason = "It is checked in another package."\n'


def verdict(results):
    return results.status, results.finding


def test_every_kind_says_what_it_owes():
    assert set(OWED) == set(KINDS)


def test_a_structure_passes_when_every_loading_is_judged(judged):
    results = judged(SOUND)
    assert verdict(results) == ("pass", "meets_criteria")
    assert {entry.id: (entry.state, entry.uses) for entry in results.of(LedgerEntry)} == {
        "ledger.s.static.flexure": ("met", ("s.c1",)),
        "ledger.s.OBE.flexure": ("met", ("s.c2",)),
        "ledger.s.MDE.flexure": ("met", ("s.c3",)),
    }


@pytest.mark.parametrize("left_out", range(3))
def test_a_loading_that_is_not_judged_is_open(judged, left_out):
    results = judged(SOUND[:left_out] + SOUND[left_out + 1 :])
    assert verdict(results) == ("not_evaluated", "incomplete")
    assert [entry.state == "open" for entry in results.of(LedgerEntry)] == [
        row == left_out for row in range(3)
    ]


def test_a_limit_state_is_owed_only_where_it_can_apply(judged):
    owed = Owed((states.FLEXURE, replace(states.FLOTATION, only_if=Tag.UPLIFT)))
    assert judged(SOUND, owed=owed).status == "pass"
    assert judged([*SOUND, "is uplift"], owed=owed)["ledger.s.static.flotation"].state == "open"


def test_the_state_after_the_earthquake_is_a_loading_of_its_own(judged):
    owed = Owed((states.FLEXURE, replace(states.SLIDING, under=Under.AFTER_EARTHQUAKE)))
    assert judged([*SOUND, "static sliding 0.5"], owed=owed).status == "not_evaluated"
    assert judged([*SOUND, "after sliding 0.5"], owed=owed).status == "pass"
    assert verdict(judged([*SOUND, "after sliding 1.5"], owed=owed)) == ("fail", "does_not_meet")


def test_a_failed_check_counts_though_nothing_owes_it(judged):
    assert verdict(judged([*SOUND, "any 1.1"])) == ("fail", "does_not_meet")
    assert judged([*SOUND, "MDE bearing 1.1"])["ledger.s.MDE.bearing"].state == "failed"


def test_a_failed_screening_asks_for_further_analysis(judged):
    assert verdict(judged(SCREENING_FAILS)) == ("fail", "further_analysis")
    both = judged(["static flexure 1.2", *SCREENING_FAILS[1:]])
    assert verdict(both) == ("fail", "does_not_meet")
    assert re.fullmatch(r"Not met: .*\(at rest\)\. A screening fails.*\(MDE\)\.", conclusion(both))


def test_a_later_stage_supersedes_a_screening_which_stays_in_print(judged):
    results = judged(SCREENING_FAILS, ["MDE flexure nonlinear_static 0.8"])
    assert verdict(results) == ("pass", "meets_criteria")
    assert results["ledger.s.MDE.flexure"].state == "superseded"
    assert (results["s.c3"].status, results["s.c3"].superseded_by) == ("fail", "s1.c1")
    assert "A screening failed, and a later analysis meets the criteria" in conclusion(results)


@pytest.mark.parametrize(
    "later",
    [
        ["MDE shear nonlinear_static 0.8"],  # another limit state
        ["OBE flexure nonlinear_static 0.8"],  # another earthquake
        ["MDE flexure equivalent_lateral_force 0.8"],  # an earlier stage
        ["MDE flexure 0.8"],  # no stage
        ["MDE flexure nonlinear_static unknown"],
        ["MDE flexure nonlinear_dynamic 0.8", "MDE nonlinear_dynamic gap"],  # weak motions
        ["MDE flexure nonlinear_static 0.8", "any flexure nonlinear_static gap@y"],  # one direction
        ["MDE flexure nonlinear_static 0.8", "MDE flexure gap"],  # out of every method's range
        ["MDE flexure nonlinear_static 0.8", "any accuracy 1.5"],
    ],
)
def test_a_screening_stands_unless_the_same_thing_is_judged_in_full(judged, later):
    results = judged(SCREENING_FAILS, later)
    assert (results.status, results["s.c3"].superseded_by) == ("fail", "")


def test_another_structures_analysis_supersedes_nothing(monkeypatch, computed):
    text = project(monkeypatch, FLEXURE, SCREENING_FAILS, ["MDE flexure nonlinear_static 0.8"])
    assert computed(EARTHQUAKES + text.replace('structure = "s"', "")).status == "fail"


def test_two_calculations_of_one_stage_may_share_the_directions(judged):
    along_x = ["MDE flexure nonlinear_static 0.8", "MDE flexure nonlinear_static gap@y"]
    along_y = ["MDE flexure nonlinear_static 0.9", "MDE flexure nonlinear_static gap@x"]
    assert judged(SCREENING_FAILS, along_x, along_y).status == "pass"
    assert judged(SCREENING_FAILS, along_x, along_x).status == "fail"


def test_one_gap_may_name_several_places():
    gaps = [Caution(id="a", text="", place="wet +y; dry +x"), Caution(id="b", text="", place="dry +y")]
    assert places_of(gaps) == {"wet +y", "dry +x", "dry +y"}


def test_the_last_stage_decides(judged):
    results = judged(
        SCREENING_FAILS, ["MDE flexure nonlinear_static 1.2"], ["MDE flexure nonlinear_dynamic 0.5"]
    )
    assert verdict(results) == ("fail", "does_not_meet")
    assert judged(SOUND, ["MDE flexure time_history 1.2"]).status == "fail"


def test_no_nonlinear_analysis_excuses_yielding_under_the_obe(judged):
    yielding = [SOUND[0], "OBE flexure response_spectrum 1.2", SOUND[2]]
    assert judged(yielding, ["OBE flexure nonlinear_dynamic 0.5"]).status == "fail"
    assert judged(yielding, ["OBE flexure time_history 0.9"]).status == "pass"


def test_a_gap_in_one_stage_is_closed_by_another(judged):
    weak = ["MDE flexure time_history 0.1", "MDE time_history gap"]
    assert judged(SOUND, weak).status == "pass"
    alone = judged(SOUND[:2], weak)["ledger.s.MDE.flexure"]
    assert (alone.state, alone.text) == ("open", "Left out.")
    assert judged([*SOUND, "MDE flexure gap"]).status == "not_evaluated"


def test_a_check_of_the_analysis_can_spoil_a_pass_but_never_make_one(judged):
    assert verdict(judged(["any accuracy 0.5"])) == ("no_checks", "incomplete")
    assert verdict(judged([*SOUND, "any accuracy 1.5"])) == ("not_evaluated", "incomplete")
    assert judged([*SOUND, "any accuracy 1.5"], tail=exclusion("s.accuracy")).status == "not_evaluated"


def test_a_component_owes_only_what_it_is_given_and_says_so(judged):
    results = judged(SOUND[2:], owed=COMPONENT)
    assert results.status == "pass"
    assert "no evaluation of a whole structure" in conclusion(results)
    assert "whole structure" not in conclusion(judged(SOUND))


def test_a_structure_needs_a_design_earthquake(judged):
    results = judged(SOUND[:2], head=EARTHQUAKES.partition("[earthquakes.MDE]")[0])
    assert [entry.id for entry in results.of(LedgerEntry) if entry.state == "open"] == [
        "ledger.s.design_earthquake"
    ]


@pytest.mark.parametrize(("line", "status"), [("", "not_evaluated"), ("critical = false", "pass")])
def test_whether_a_dam_is_critical_is_asked(judged, line, status):
    owed = replace(FLEXURE, asks_if_critical=True)
    assert judged(SOUND, owed=owed, tail=f'[project]\ntitle = "Dam"\n{line}\n').status == status


@pytest.mark.parametrize("id", ["s.MDE.flexure", "s.flexure", "s.MDE", "ledger.s.MDE.flexure"])
def test_an_exclusion_sets_an_open_limit_state_aside(judged, id):
    results = judged(SOUND[:2], tail=exclusion(id))
    entry = results["ledger.s.MDE.flexure"]
    assert (results.status, entry.state, entry.reason) == (
        "pass",
        "excluded",
        "It is checked in another package.",
    )
    assert results["ledger.s.OBE.flexure"].state == "met"


def test_a_failed_check_cannot_be_excluded(judged):
    results = judged(SCREENING_FAILS, tail=exclusion("s.MDE.flexure"))
    assert results.status == "fail"
    assert "cannot be excluded" in results["ledger.warning.exclusion.1"].text


def test_an_idle_exclusion_draws_a_warning(judged):
    assert "Remove it" in judged(SOUND, tail=exclusion("s.damping"))["ledger.warning.exclusion.1"].text


def test_exclusions_alone_make_no_pass(judged):
    assert judged(["any accuracy 0.5"], tail=exclusion("s.flexure")).status == "no_checks"


@pytest.mark.parametrize(
    ("tail", "message"),
    [
        (exclusion("s.MDE.flexur"), r'project.toml:\d+: exclusions\[1\].id.*did you mean "s.MDE.flexure"'),
        (exclusion("s.c1"), "only an open one can be excluded"),
        ('[[exclusions]]\nid = "s.flexure"\nreason = " "\n', r"exclusions\[1\].reason.*say why"),
    ],
)
def test_a_bad_exclusion_is_refused_at_its_line(judged, tail, message):
    with pytest.raises(quakesheet.InputError, match=message):
        judged(SOUND[:2], tail=tail)


def test_check_prints_the_exclusions_that_close_what_is_open(judged, capsys):
    owed = Owed((states.FLEXURE, states.SHEAR))
    print_checks(judged(SOUND[:2], owed=owed))
    printed = capsys.readouterr().out
    assert "finding: The evaluation is incomplete." in printed
    pasted = "\n".join(line for line in printed.splitlines() if line.startswith("    ")).replace(
        '""', '"Why."'
    )
    assert [each["id"] for each in tomllib.loads(pasted)["exclusions"]] == ["s.MDE.flexure", "s.shear"]
    assert judged(SOUND[:2], owed=owed, tail=pasted).status == "pass"


@pytest.mark.slow
def test_the_package_stores_and_prints_the_finding_and_each_exclusion(monkeypatch, project_file, tmp_path):
    text = (
        EARTHQUAKES
        + project(monkeypatch, FLEXURE, SOUND[:2])
        + exclusion("s.MDE").replace("It is", "<b>It</b>")
    )
    package = quakesheet.build(project_file(text), tmp_path / "out", formats=["html"])
    assert json.loads((package.folder / "results.json").read_bytes())["finding"] == "meets_criteria"
    html = (package.folder / "report.html").read_text(encoding="utf-8")
    summary = html.partition('<section class="summary">')[2].partition("</section>")[0]
    assert "Flexure with axial load (MDE). &lt;b&gt;It&lt;/b&gt; checked in another package." in summary
    assert quakesheet.read(package.folder) == package.results
    assert quakesheet.verify(package.folder).ok


@pytest.mark.parametrize("name", ["ledger", "exclusions"])
def test_a_calculation_may_keep_a_name_that_format_1_allowed(computed, name):
    results = computed(
        f'[calcs.{name}]\nkind = "custom"\nsteps = [{{ formula = "r = 0.5" }}]\n'
        'checks = [{ name = "small", value = "r", at_most = 1 }]'
    )
    assert (results.status, results.value(f"{name}.r")) == ("pass", 0.5)
    assert len(results.by_id) == len(results.records)
