"""Changes as tables, which the terminal prints and the report typesets."""

from __future__ import annotations

from dataclasses import replace
from itertools import zip_longest

from quakesheet.sheet import Column, Results, Sheet, amount
from quakesheet.sheet.cells import VERDICTS
from quakesheet.sheet.inline import wording
from quakesheet.sheet.numbers import as_printed
from quakesheet.sheet.records import AnyRecord, Assumption, Check, Input, Step, Value
from quakesheet.sheet.sheet import Draft
from quakesheet.sheet.verdicts import finding

from .changes import Aspect, Change, Changes
from .likeness import reworded, verdict_of

MOST_CAUSES = 6
LONGEST_TEXT, WORDS_BEFORE = 160, 4

_TABLES: tuple[tuple[str, str, tuple[Aspect, ...]], ...] = (
    ("verdicts", "Verdicts that moved", ("verdict",)),
    ("inputs", "Inputs and files that changed", ("input",)),
    ("formulas", "Formulas that changed", ("formula",)),
    ("values", "Values that moved", ("value",)),
    ("others", "Tables, figures and text that changed", ("data", "text")),
)


def change_report(changes: Changes) -> Results:
    """A document of one chapter, under the newer package's title block."""
    old, new = changes.old, changes.new
    revisions = (old.project.revision, new.project.revision)
    between = (
        " from revision {} to {}".format(*revisions) if all(revisions) and len(set(revisions)) == 2 else ""
    )
    sheet = Sheet(Draft("changes", f"Changes{between}"), "changes")
    if not changes:
        sheet.text("The packages do not differ.")
    elif old.status == new.status:
        sheet.text(f"The result is still {VERDICTS[new.status]}.")
    else:
        sheet.text(f"The result went from {VERDICTS[old.status]} to {VERDICTS[new.status]}.")
    for name, title, aspects in _TABLES:
        if found := changes.of(*aspects):
            _tabulate(sheet, name, title, found)
    if changes.title_block:
        rows = [
            [name, *(_caption(getattr(side.project, name)) for side in (old, new))]
            for name in changes.title_block
        ]
        sheet.table("title_block", "Title block", [Column("Entry"), Column("Was"), Column("Is")], rows)
    return Results(replace(new.project, since=None), tuple(sheet.draft.finished()))


def _tabulate(sheet: Sheet, name: str, title: str, changes: list[Change]) -> None:
    heads = ("Record", "Was", "Is", "Change", "Because of")
    rows = [
        (change.id, _shown(change.old, change), _shown(change.new, change), _percent(change), _causes(change))
        for change in changes
    ]
    used = [index for index in range(len(heads)) if any(row[index] for row in rows)]
    sheet.table(
        name,
        title,
        [Column(heads[index]) for index in used],
        [[row[index] for index in used] for row in rows],
    )


def _shown(record: AnyRecord | None, change: Change) -> str:
    if record is None:
        return "(none)"
    if change.aspect == "verdict":
        word = VERDICTS.get(verdict_of(record), verdict_of(record).replace("_", " "))
        return f"{word}: {finding(record)}" if isinstance(record, Check) else word
    if isinstance(record, Input) and record.sha256:
        return f"{record.text} (SHA-256 {record.sha256[:8]})"
    if isinstance(record, Check) and change.aspect != "text":
        return finding(record)
    if isinstance(record, Value) and record.value is not None and change.aspect != "text":
        value = amount(record.value, record.measure, figures=_figures(change))
        if isinstance(record, Assumption):
            return f"{value}, unconfirmed"
        return (
            f"{record.formula}, {value}" if change.aspect == "formula" and isinstance(record, Step) else value
        )
    if change.aspect == "data":
        return "(other data)" if change.old and record is change.new else record.title
    if change.aspect == "text" and change.old and change.new:
        return _rewording(change.old, change.new)[record is change.new]
    return _caption(wording(getattr(record, "text", "") or getattr(record, "cause", "") or record.title))


def _rewording(old: AnyRecord, new: AnyRecord) -> list[str]:
    """What each says in the field that differs, from a little before the first word that does."""
    name = reworded(old, new)
    if name == "images":
        return ["(images)", "(other images)"]
    sides = [wording(str(getattr(record, name, "") or "(none)")).split() for record in (old, new)]
    same = next((n for n, (was, now) in enumerate(zip_longest(*sides)) if was != now), 0)
    start = same - WORDS_BEFORE if len(" ".join(sides[0][:same])) > LONGEST_TEXT / 2 else 0
    label = "" if name in ("text", "title") else f"{name.capitalize()}: "
    return [_caption(label + "… " * (start > 0) + " ".join(side[max(start, 0) :])) for side in sides]


def _numbers(change: Change) -> tuple[float, float] | None:
    old, new = (getattr(record, "value", None) for record in (change.old, change.new))
    return None if old is None or new is None else (old, new)


def _figures(change: Change) -> int:
    """Enough to show that the two values differ."""
    old, new = _numbers(change) or (0.0, 0.0)
    return next((n + 1 if n > 3 else 4 for n in range(3, 11) if as_printed(old, n) != as_printed(new, n)), 4)


def _percent(change: Change) -> str:
    old, new = _numbers(change) or (0.0, 0.0)
    return f"{100 * (new - old) / abs(old):+.3g}\u00a0%" if old and new != old else ""


def _causes(change: Change) -> str:
    more = len(change.causes) - MOST_CAUSES
    return ", ".join(change.causes[:MOST_CAUSES]) + (f" and {more} more" if more > 0 else "")


def _caption(value: object) -> str:
    if isinstance(value, tuple):
        return f"{len(value)} rows"
    text = "(an image)" if str(value).startswith("data:image") else " ".join(str(value).split())
    return text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}…"
