"""`kind = "verification_tally"`: how the comparisons of each verification case came out."""

from __future__ import annotations

from collections import Counter

from quakesheet.calcs.verification_case import Inputs as CaseInputs
from quakesheet.calcs.verification_case import VerificationCase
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
    cases = [
        context.result(name, VerificationCase) for name, calc in calcs.items() if isinstance(calc, CaseInputs)
    ]
    if not cases:
        raise Invalid('there is no calculation of the kind "verification_case" to count')
    rows = []
    total: Counter[str] = Counter()
    for case in cases:
        counts = Counter(_outcome(comparison, case) for comparison in case.comparisons)
        rows.append(_row(case.title, counts))
        total += counts
    rows.append(_row("All cases", total))
    sheet.table(
        "cases",
        "Comparisons in each case",
        [Column("Case"), *(Column(outcome, RATIO) for outcome in OUTCOMES)],
        rows,
        emphasis=[len(cases)],
        note="A value agrees if it is within its tolerance. An explained one has none, and proves nothing by itself. "
        "One disagrees if it is outside its tolerance, or if its calculation gave no number.",
    )
    _require_agreement(sheet, total)


def _row(label: str, counts: Counter[str]) -> list[str | int | None]:
    return [label, *(counts[outcome] or None for outcome in OUTCOMES)]


def _require_agreement(sheet: Sheet, total: Counter[str]) -> None:
    finding = " ".join(f"{outcome}: {total[outcome]}." for outcome in OUTCOMES)
    holds = None  # not evaluated, if nothing was held to a tolerance
    if total["Agree"] or total["Disagree"]:
        holds = total["Disagree"] == 0
    sheet.require(
        "agreement", holds, "Each value that has a tolerance lies within it", finding, tags=[Tag.VERIFICATION]
    )


def _outcome(comparison: Comparison, case: VerificationCase) -> str:
    if not case.was_run:
        return "Not run"
    if comparison.counts or comparison.value is None:
        return "Agree" if comparison.status == "pass" else "Disagree"
    return "Explained"
