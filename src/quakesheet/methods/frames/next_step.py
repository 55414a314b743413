"""The close of a progressive evaluation: what each stage found, and what the manual requires next."""

from collections.abc import Iterable, Sequence

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Column, Sheet, Tag, Value
from quakesheet.sheet.measures import RATIO

from .checks import governing_check

STAGES = {  # by a check's tag; the first that it has
    Tag.TIME_HISTORY: "Linear time history",
    Tag.MODAL_MASS: "Modes",
    Tag.FLEXURE: "Response spectrum: flexure",
    Tag.SHEAR: "Response spectrum: shear",
    Tag.SLIDING_SHEAR: "Response spectrum: sliding shear",
    Tag.ANCHORAGE: "Detailing",
    Tag.SPLICE: "Detailing",
    Tag.MINIMUM_STEEL: "Detailing",
    Tag.SLIDING: "Base: sliding",
    Tag.ROTATION: "Base: overturning",
    Tag.BEARING: "Base: bearing",
    Tag.FLOTATION: "Base: flotation",
}
OTHER = "Response envelopes"


def write_next_step(
    sheet: Sheet, quakes: Sequence[Earthquake], critical: bool, open_points: Iterable[str] = ()
) -> None:
    """Read the chapter's checks, tabulate the worst of each stage, and say what follows."""
    sheet.heading("What is required next", EM("4-1, 6-9"))
    checks = [record for record in sheet.draft.records if isinstance(record, Check)]
    _tabulate_stages(sheet, checks)
    steps = [*_after_failures(checks, quakes), *open_points]
    if critical and any(quake.level == "MCE" for quake in quakes):
        steps.append(
            "Collapse of a critical structure under the MCE must be judged by a nonlinear analysis (6-9b)."
        )
    if not _unmet(checks):
        first, *rest = steps or ["The manual requires no nonlinear analysis of the members."]
        steps = [f"Every check is met. {first}", *rest]
    for step in steps:
        sheet.text(step)


def _tabulate_stages(sheet: Sheet, checks: Sequence[Check]) -> None:
    """The governing check of each stage under each earthquake. A time history's flexure has its own row."""
    groups: dict[tuple[str, str, bool], list[Check]] = {}
    for check in checks:
        groups.setdefault((_stage_of(check), check.earthquake, Tag.FLEXURE in check.tags), []).append(check)
    order = [*list(STAGES.values())[1:], OTHER, STAGES[Tag.TIME_HISTORY]]
    rows: list[list[Value | float | str | None]] = []
    for group in sorted(groups.values(), key=lambda group: order.index(_stage_of(group[0]))):
        worst = governing_check(group)
        rows.append([_stage_of(worst), worst.earthquake or None, worst.title, worst.usage, worst])
    columns = [
        Column("Stage"),
        Column("Event"),
        Column("Governing check"),
        Column("Usage", RATIO, figures=2),
        Column("Verdict"),
    ]
    sheet.table("stages", "The outcome of each stage", columns, rows)


def _stage_of(check: Check) -> str:
    return next((name for tag, name in STAGES.items() if tag in check.tags), OTHER)


def _after_failures(checks: Sequence[Check], quakes: Sequence[Earthquake]) -> Iterable[str]:
    """The advice of the checks that do not pass, each sentence once."""
    beyond_obe = [quake.name for quake in quakes if quake.level != "OBE"]
    steps: dict[str, None] = {}
    for check in _unmet(checks):
        advice = check.advice or check.cause
        histories = _histories_that_refine(check, checks) if check.earthquake in beyond_obe else []
        if _unmet(histories):
            continue  # the time history's own advice stands
        if histories:
            advice = (
                "The response spectrum exceeds the allowable DCR in flexure, but the time history finds "
                "the damage moderate (6-4c). To rest on that, justify a higher allowable value (6-9a); "
                "otherwise a nonlinear evaluation is required (6-9b)."
            )
        steps[f"{check.earthquake}: {advice}" if check.earthquake else advice] = None
    return steps


def _histories_that_refine(check: Check, checks: Sequence[Check]) -> list[Check]:
    """For a response-spectrum check in flexure, the time history's flexural checks under its earthquake."""
    if Tag.FLEXURE not in check.tags or Tag.TIME_HISTORY in check.tags:
        return []
    return [
        each
        for each in checks
        if {Tag.TIME_HISTORY, Tag.FLEXURE} <= set(each.tags) and each.earthquake == check.earthquake
    ]


def _unmet(checks: Sequence[Check]) -> list[Check]:
    return [check for check in checks if check.status != "pass"]
