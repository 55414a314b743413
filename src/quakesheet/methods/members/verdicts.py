"""The outcome of one action at one place, and the table of such outcomes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from quakesheet.mechanics.governing import first_greatest
from quakesheet.sheet import Check, Column, Measure, Reference, Sheet, Value
from quakesheet.sheet.measures import RATIO

MOST_NAMED = 8


@dataclass(frozen=True)
class Verdict:
    """The check of one action, its governing combination, and the records on the way to it by symbol."""

    check: Check
    combination: str
    records: dict[str, Value] = field(default_factory=dict)


def warn_of(sheet: Sheet, name: str, labels: Sequence[str], text: str, reference: Reference) -> None:
    """One warning for all these places, if there are any."""
    if labels:
        more = f" and {len(labels) - MOST_NAMED} more" if len(labels) > MOST_NAMED else ""
        sheet.warn(name, f"{', '.join(labels[:MOST_NAMED])}{more}: {text}", reference)


def ratio_table(
    sheet: Sheet,
    action: str,
    title: str,
    subject: str,
    symbols: Mapping[str, Measure],
    verdicts: Sequence[tuple[str, Verdict]],
) -> None:
    """A row for each place and earthquake, with the values of `symbols` that any row has."""
    if not verdicts:
        return
    kept = [s for s in symbols if any(s in v.records and v.records[s].value for _, v in verdicts)]
    columns = [
        *(Column(subject), Column("Event"), Column("Combination")),
        *(Column("", symbols[symbol], symbol) for symbol in kept),
        *(Column("DCR", RATIO, figures=3), Column("Limit", RATIO), Column("Verdict")),
    ]
    rows: list[list[Value | float | str | None]] = [
        [
            *(label, verdict.check.earthquake, verdict.combination),
            *(verdict.records.get(symbol) for symbol in kept),
            *(None if verdict.check.value is None else verdict.check, verdict.check.limit, verdict.check),
        ]
        for label, verdict in verdicts
    ]
    usages = [float("inf") if v.check.usage is None else v.check.usage for _, v in verdicts]
    advice = " ".join(dict.fromkeys(verdict.check.advice for _, verdict in verdicts if verdict.check.advice))
    sheet.table(
        action,
        f"{title}: governing demand-capacity ratios",
        columns,
        rows,
        emphasis=[first_greatest(usages)],
        note=f"After a failure: {advice}" if advice else "",
    )
