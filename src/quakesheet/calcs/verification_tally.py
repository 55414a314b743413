"""`kind = "verification_tally"`: how the comparisons of each verification case came out."""

from __future__ import annotations

from collections import Counter

from quakesheet.calcs.verification_case import Case
from quakesheet.calcs.verification_case import Inputs as CaseInputs
from quakesheet.chapters.context import Context
from quakesheet.project.fields import Invalid
from quakesheet.project.front import Calc
from quakesheet.sheet import Column, Sheet, Tag
from quakesheet.sheet.measures import RATIO
from quakesheet.sheet.records import Comparison

TITLE = "Tally"
OUTCOMES = ("Agree", "Explained", "Disagree", "Not run")


class Inputs(Calc):
    """The count of agreements and differences in each of the project's verification cases."""


def run(sheet: Sheet, tally: Inputs, context: Context) -> None:
    """One row for each case, in the order of the project file, and the verdict."""
    calcs = context.run.project.entries["calcs"]
    cases = [context.result(name, Case) for name, calc in calcs.items() if isinstance(calc, CaseInputs)]
    if not cases:
        raise Invalid('there is no calculation of the kind "verification_case" to count')
    counts = [Counter(_outcome(item, case) for item in case.comparisons) for case in cases]
    labels = [*(case.title for case in cases), "All cases"]
    counts.append(sum(counts, Counter()))
    sheet.table(
        "cases",
        "Comparisons in each case",
        [Column("Case"), *(Column(outcome, RATIO) for outcome in OUTCOMES)],
        [
            [label, *(count[outcome] or None for outcome in OUTCOMES)]
            for label, count in zip(labels, counts, strict=True)
        ],
        emphasis=[len(cases)],
        note="A value agrees if it is within its tolerance. An explained one has none, and proves nothing by itself. "
        "One disagrees if it is outside its tolerance, or if its calculation gave no number.",
    )
    agree, explained, disagree, not_run = (counts[-1][outcome] for outcome in OUTCOMES)
    finding = f"Agree: {agree}. Explained: {explained}. Disagree: {disagree}. Not run: {not_run}."
    holds = not disagree if agree or disagree else None
    sheet.require(
        "agreement", holds, "Each value that has a tolerance lies within it", finding, tags=[Tag.VERIFICATION]
    )


def _outcome(comparison: Comparison, case: Case) -> str:
    if not case.was_run:
        return "Not run"
    if comparison.counts or comparison.value is None:
        return "Agree" if comparison.status == "pass" else "Disagree"
    return "Explained"
