"""The list of symbols."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass, replace

from quakesheet.sheet.inline import plain
from quakesheet.sheet.records import Check, Comparison, Input, Step, Value
from quakesheet.sheet.results import Results

from .symbols import symbol

MOST_MEANINGS = 2


@dataclass(frozen=True)
class Definition:
    """A symbol, and the first line of each thing that it stands for."""

    name: str
    meanings: list[Value]


def glossary(results: Results) -> list[Definition]:
    """Every symbol of a printed formula or line: Latin letters first, then Greek."""
    meanings: dict[str, dict[str, Value]] = {}

    def note(name: str, record: Value) -> None:
        if name and record.title:
            own = record.title.rpartition(": ")[2]
            # An input means the same in whichever table it stands.
            meaning = replace(record, title=own) if isinstance(record, Input) else record
            meanings.setdefault(name, {}).setdefault(
                plain(own, results.project.units).partition(",")[0].lower(), meaning
            )

    for record in results.of(Value):
        if record.shown and record.kind != "input" and not isinstance(record, Check | Comparison):
            for name, given in record.operands.items() if isinstance(record, Step) else ():
                if isinstance(given, str) and isinstance(operand := results[given], Value):
                    note(name, operand)
            note(record.symbol, record)
        elif record.shown and isinstance(record, Check):
            for name, id in zip((record.symbol, record.limit_symbol), record.uses, strict=False):
                if isinstance(held := results[id], Value) and held.symbol == name:
                    note(name, held)
    names = sorted(
        meanings, key=lambda name: (unicodedata.normalize("NFKD", symbol(name).text).lower(), name)
    )
    return [Definition(name, list(meanings[name].values())[:MOST_MEANINGS]) for name in names]
