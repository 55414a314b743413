"""The ledger as it is printed: for each structure, a table of its limit states under its loadings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from quakesheet.sheet import Tag
from quakesheet.sheet.ledger import LOADINGS, Item, items
from quakesheet.sheet.records import AFTER_EARTHQUAKE, AT_REST, AnyRecord, Heading, LedgerEntry

MOST_ABREAST = 5  # loadings; more go on in another table


@dataclass(frozen=True)
class LedgerRow:
    """One limit state. `cells` has an entry, or None where nothing is owed, for each loading of its table."""

    first: LedgerEntry
    cells: list[LedgerEntry | None]

    @property
    def spans(self) -> bool:
        """Whether it is judged once, whatever the loading."""
        return not self.first.loading


@dataclass(frozen=True)
class LedgerTable:
    heads: list[str]
    rows: list[LedgerRow]


@dataclass(frozen=True)
class StructureLedger:
    heading: Heading
    entries: list[LedgerEntry]

    @property
    def is_component(self) -> bool:
        return Tag.COMPONENT in self.heading.tags

    def items(self, state: str) -> list[Item]:
        return items(self.entries, state)

    @property
    def tables(self) -> list[LedgerTable]:
        loadings = list(dict.fromkeys(entry.loading for entry in self.entries if entry.loading))
        loadings.sort(key=lambda loading: (loading != AT_REST, loading == AFTER_EARTHQUAKE))
        tables = []
        for start in range(0, max(len(loadings), 1), MOST_ABREAST):
            tables.append(self._table(loadings[start : start + MOST_ABREAST], is_first=start == 0))
        return tables

    def _table(self, loadings: list[str], is_first: bool) -> LedgerTable:
        by_row: dict[tuple[str, bool], dict[str, LedgerEntry]] = {}
        for entry in self.entries:
            if entry.loading in loadings or (is_first and not entry.loading):
                by_row.setdefault((entry.limit_state, not entry.loading), {})[entry.loading] = entry
        rows = []
        for own in by_row.values():
            rows.append(LedgerRow(next(iter(own.values())), [own.get(loading) for loading in loadings]))
        heads = [LOADINGS[loading].capitalize() if loading in LOADINGS else loading for loading in loadings]
        return LedgerTable(heads or ["State"], rows)


def structure_ledgers(records: Sequence[AnyRecord]) -> list[StructureLedger]:
    """From the records of the ledger's chapter."""
    ledgers: list[StructureLedger] = []
    for record in records:
        if isinstance(record, Heading):
            ledgers.append(StructureLedger(record, []))
        elif isinstance(record, LedgerEntry):
            ledgers[-1].entries.append(record)
    return ledgers
