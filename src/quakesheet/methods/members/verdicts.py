"""The outcome of one action at one place, and the table of such outcomes."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from quakesheet.mechanics.governing import first_greatest
from quakesheet.sheet import Check, Column, Measure, Reference, Sheet, Tag, Value
from quakesheet.sheet.measures import RATIO

MOST_NAMED = 8
LINEAR = (
    Tag.EQUIVALENT_LATERAL_FORCE,
    Tag.RESPONSE_SPECTRUM,
    Tag.TIME_HISTORY,
)  # the stages held to Table 6-1


@dataclass(frozen=True)
class Verdict:
    """The check of one action, its governing combination, and the records on the way to it by symbol."""

    check: Check
    combination: str
    records: dict[str, Value] = field(default_factory=dict)

    @property
    def usage(self) -> float:
        """The ratio over its limit; infinite if no capacity is left."""
        return math.inf if self.check.usage is None else self.check.usage

    def has(self, symbol: str) -> bool:
        """Whether the symbol was worked, and is not zero."""
        return symbol in self.records and bool(self.records[symbol].value)

    def row(self, label: str, symbols: Sequence[str]) -> list[Value | float | str | None]:
        """Its row in the table of ratios."""
        check = self.check
        ratio = None if check.value is None else check
        return [
            label,
            check.earthquake or "At rest",
            self.combination,
            *map(self.records.get, symbols),
            ratio,
            check.limit,
            check,
        ]


def warn_of(sheet: Sheet, name: str, labels: Sequence[str], text: str, reference: Reference) -> None:
    """Write one warning that names all these places, if there are any."""
    if labels:
        sheet.warn(name, f"{listed(labels)}: {text}", reference)


def listed(labels: Sequence[str]) -> str:
    """The first few places by name, and the number of the others."""
    places = ", ".join(labels[:MOST_NAMED])
    if len(labels) > MOST_NAMED:
        places += f" and {len(labels) - MOST_NAMED} more"
    return places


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
    kept = [symbol for symbol in symbols if any(verdict.has(symbol) for _, verdict in verdicts)]
    columns = [Column(subject), Column("Event"), Column("Combination")]
    columns += [Column("", symbols[symbol], symbol) for symbol in kept]
    columns += [Column("DCR", RATIO, figures=3), Column("Limit", RATIO), Column("Verdict")]
    rows = []
    usages = []
    advice: list[str] = []
    for label, verdict in verdicts:
        rows.append(verdict.row(label, kept))
        usages.append(verdict.usage)
        if verdict.check.advice and verdict.check.advice not in advice:
            advice.append(verdict.check.advice)
    sheet.table(
        action,
        f"{title}: governing demand-capacity ratios",
        columns,
        rows,
        emphasis=[first_greatest(usages)],
        note=f"After a failure: {' '.join(advice)}" if advice else "",
    )
