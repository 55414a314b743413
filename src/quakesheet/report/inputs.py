"""The inputs, arranged for the page: single keys as rows, and lists of tables as grids."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from quakesheet.sheet.records import Input
from quakesheet.sheet.results import Results
from quakesheet.sheet.substitution import value_text
from quakesheet.sheet.units import pretty

from .grids import Entry, Grid, Head, Line, fitted

MOST_COLUMNS = 14
Key = tuple[str | int, ...]


@dataclass(frozen=True)
class Field:
    """What one key holds: a value, or a list of values or of points. Its first record is its anchor."""

    key: Key
    records: Sequence[Input]

    @property
    def first(self) -> Input:
        return self.records[0]

    @property
    def ids(self) -> list[str]:
        return [record.id for record in self.records]

    @property
    def name(self) -> str:
        return _within_table(self.key)

    @property
    def title(self) -> str:
        """In a list of tables it begins with the item: "Slabs 2: Thickness"."""
        if not (at := _index_at(self.key)) or at == len(self.key) - 1:
            return self.first.title
        return f"{_heading(self.key[at - 1 : at + 1]).replace('.', ' ').capitalize()}: {self.first.title}"

    @property
    def typed(self) -> str:
        return self._joined(
            lambda record: record.typed if record.value is None else record.typed.replace(" ", "\u00a0")
        )

    def understood(self, results: Results) -> str:
        return self._joined(lambda record: value_text(record, results.project.units))

    def both(self, results: Results) -> tuple[str, str]:
        """As typed and as understood. Words that were understood as they stand have no second form."""
        typed = "default" if self.first.default else self.typed
        understood = self.understood(results)
        return (
            typed,
            "" if self.first.value is None and not self.first.default and typed == understood else understood,
        )

    def _joined(self, text: Callable[[Input], str]) -> str:
        points = [
            [text(record) for record in run]
            for _, run in groupby(self.records, lambda r: r.key[: len(self.key) + 1])
        ]
        return ", ".join(point[0] if len(point) == 1 else f"({', '.join(point)})" for point in points)


@dataclass(frozen=True)
class Block:
    """Lines that are set together: a run of single keys, or else the items of the list `name`."""

    lines: list[list[Field]]
    name: str = ""
    explained: frozenset[tuple[str, str]] = frozenset()  # by the legends before its own

    @cached_property
    def columns(self) -> dict[Key, Field]:
        """A field for each key that any item has. An item may lack some, and all keep one order."""
        at = len(_item_of(self.lines[0][0]))
        order: list[Key] = []
        for line in self.lines:
            position = len(order)
            for key in reversed([field.key[at:] for field in line]):
                if key not in order:
                    order.insert(position, key)
                position = order.index(key)
        fields = {field.key[at:]: field for line in self.lines for field in line}
        return {key: fields[key] for key in order}

    @property
    def title(self) -> str:
        """What a list of points is. A list of tables has a legend instead."""
        return self.lines[0][0].first.title if all(isinstance(key[0], int) for key in self.columns) else ""

    @property
    def legend(self) -> list[tuple[str, str]]:
        """What each column holds, where its key does not say it all."""
        titles = (
            (_heading(key), field.first.title)
            for key, field in self.columns.items()
            if isinstance(key[0], str)
        )
        return [
            (name, title)
            for name, title in titles
            if not title.lower().endswith(name.rpartition(".")[2].lower())
            and (name, title) not in self.explained
        ]


def _index_at(key: Key) -> int | None:
    return next((position for position, part in enumerate(key) if isinstance(part, int)), None)


def _dotted(parts: Key) -> str:
    return ".".join(str(part + 1) if isinstance(part, int) else part for part in parts)


def _heading(key: Key) -> str:
    return _dotted(key).replace("_", " ")


def _within_table(key: Key) -> str:
    return _dotted(key[1 if key[0] in ("project", "site") else 2 :])


def _field_key(record: Input) -> Key:
    """A record's key less the positions at its end. A list of lists keeps two, which make a grid of it."""
    key = record.key
    while isinstance(key[-1], int) and not record.sha256:
        key = key[:-1]
    is_table = _index_at(key) is None and len(record.key) > len(key) + 1
    return record.key[: len(key) + 2] if is_table else key


def _item_of(field: Field) -> Key:
    return field.key[: (_index_at(field.key) or 0) + 1]


def arranged(records: Sequence[Input]) -> list[Block]:
    fields = [Field(key, list(run)) for key, run in groupby(records, _field_key)]
    blocks: list[Block] = []
    for key, run in groupby(fields, lambda field: field.key[: _index_at(field.key)]):
        group = list(run)
        items = [list(item) for _, item in groupby(group, _item_of)]
        columns = {field.key[len(key) + 1 :] for field in group if not field.first.default}
        if (
            len(items) > 1
            and 0 < len(columns) <= MOST_COLUMNS
            and not any(field.first.sha256 for field in group)
        ):
            blocks.append(Block(items, _within_table(key)))
            continue
        if not blocks or blocks[-1].name:
            blocks.append(Block([]))
        blocks[-1].lines.extend([field] for field in group)
    return blocks


def _both(field: Field, results: Results) -> str:
    """What was understood, after what was typed if that reads differently."""
    understood = field.understood(results)
    typed, read = (
        re.sub(r"\s|\*|·|(?<=\d),(?=\d{3})", "", text).replace("−", "-")
        for text in (pretty(field.typed), understood)
    )
    typed, read = (re.sub(r"(\.\d*?)0+(?!\d)", r"\1", text).replace(".", "") for text in (typed, read))
    return understood if typed == read or field.first.value is None else f"{field.typed} → {understood}"


def list_grids(block: Block, labels: Mapping[str, str], results: Results) -> list[Grid]:
    """A line for each item, under its line number, and a column for each key."""
    position = len(_item_of(block.lines[0][0]))
    columns = block.columns
    is_point = set(columns) in ({(0,), (1,)}, {(0,), (1,), (2,)}) and all(
        f.first.measure.name == "length" for f in columns.values()
    )
    names = "xyz" if is_point else [_heading(key) for key in columns]
    heads = [
        Head(name, numeric=field.first.value is not None)
        for name, field in zip(names, columns.values(), strict=False)
    ]
    lines = []
    for line in block.lines:
        cells = {field.key[position:]: Entry(_both(field, results), field.first.id) for field in line}
        lines.append(Line([Entry(labels[line[0].first.id]), *(cells.get(key, Entry()) for key in columns)]))
    return fitted([Head("Line"), *heads], lines, results)
