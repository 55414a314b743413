"""The list of symbols."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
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

    for record in results.of(Value):
        for name, value in _symbols_of(record, results):
            if not (name and value.title):
                continue
            title = value.title.rpartition(": ")[2]
            if isinstance(value, Input):  # an input means the same in whichever table it stands
                value = replace(value, title=title)
            meaning = plain(title, results.project.units).partition(",")[0].lower()
            meanings.setdefault(name, {}).setdefault(meaning, value)
    names = sorted(meanings, key=_alphabetical)
    return [Definition(name, list(meanings[name].values())[:MOST_MEANINGS]) for name in names]


def _symbols_of(record: Value, results: Results) -> Iterator[tuple[str, Value]]:
    """Each symbol that a record prints, with the record that defines it."""
    if not record.shown or record.kind == "input" or isinstance(record, Comparison):
        return
    if isinstance(record, Check):
        yield from _symbols_of_check(record, results)
        return
    if isinstance(record, Step):
        for name, given in record.operands.items():
            operand = results[given] if isinstance(given, str) else None
            if isinstance(operand, Value):
                yield name, operand
    yield record.symbol, record


def _symbols_of_check(check: Check, results: Results) -> Iterator[tuple[str, Value]]:
    """The symbols of a check's value and limit, where they are those of the records that it uses."""
    for name, id in zip((check.symbol, check.limit_symbol), check.uses, strict=False):
        used = results[id]
        if isinstance(used, Value) and used.symbol == name:
            yield name, used


def _alphabetical(name: str) -> tuple[str, str]:
    return unicodedata.normalize("NFKD", symbol(name).text).lower(), name
