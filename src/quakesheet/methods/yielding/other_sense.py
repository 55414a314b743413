"""The push in the opposite sense, which an unsymmetrical structure may resist less well."""

from collections.abc import Callable

from quakesheet.sheet import Check, Sheet, Tag
from quakesheet.sheet.records import Caution

from .demand import write_convergence
from .gaps import both_senses, leave_other_places_open, sense_in_words
from .push import Push

ALIKE = 1.001  # usages within this factor differ only by the steps of the push


def judge_other_sense(sheet: Sheet, opposite: Push, judge: Callable[[Sheet], None]) -> None:
    """Call it once the first sense is on the sheet. The `opposite` push is printed only if it is worse in something.

    `judge` writes the opposite push's limits, targets and checks.
    """
    axis = opposite.loading.axis
    sign = opposite.loading.sign
    subject = opposite.model.subject
    along = sense_in_words(axis, sign)
    title = f"Pushed the other way, along {along}"
    if opposite.path.stopped:
        sheet.heading(title)
        sheet.text(f"That push stopped, and judges nothing: {opposite.path.stopped}.")
        leave_other_places_open(sheet, subject, [(axis, -sign)])
        return
    trial = Sheet.blank()
    judge(trial)
    part = sheet.part("reversed", title)
    if _is_worse(trial, sheet):
        write_convergence(part, {f"The push along {along}": opposite})
        judge(part)
    else:
        part.text(
            "The same push was run in the opposite sense. No check is more severe, so it is not printed."
        )
    leave_other_places_open(sheet, subject, both_senses([axis]))


def _is_worse(trial: Sheet, first: Sheet) -> bool:
    """Whether the trial has a check that is more severe than the first sheet's, or a gap that it lacks."""
    for record in trial.draft.records:
        twin = first.draft.index.get(first.prefix + record.id.removeprefix(trial.prefix))
        if isinstance(record, Caution) and Tag.OPEN in record.tags and twin is None:
            return True
        if isinstance(record, Check) and not (isinstance(twin, Check) and _covers(twin, record)):
            return True
    return False


def _covers(first: Check, other: Check) -> bool:
    if other.status not in ("pass", first.status):
        return False
    return (other.usage or 0.0) <= ALIKE * (first.usage or 0.0)
