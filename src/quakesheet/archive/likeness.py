"""Whether two versions of a record say the same, whatever units they were typed or shown in."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields, is_dataclass
from typing import Any

from quakesheet.sheet.figures import MOST_DIGITS
from quakesheet.sheet.formula import split
from quakesheet.sheet.inline import wording
from quakesheet.sheet.measures import Measure
from quakesheet.sheet.records import AnyRecord, Check, Figure, Input, Lookup, Step, Table, Value

NOISE = 1e-9  # of the unit shown: a sum that should be zero leaves less than this
_WORDED_FIELDS = (
    "text",
    "title",
    "note",
    "reference",
    "images",
    "explanation",
    "source",
    "tolerance",
    "response",
    "reason",
)


@dataclass(frozen=True)
class Likeness:
    """Compares records to a relative tolerance."""

    tolerance: float

    def numbers(self, old: float | None, new: float | None, measure: Measure) -> bool:
        if old is None or new is None:
            return old is new
        return math.isclose(old, new, rel_tol=self.tolerance, abs_tol=NOISE * measure.factor("SI"))

    def values(self, old: AnyRecord, new: AnyRecord) -> bool:
        """Whether the numbers agree, and for inputs the choices and the files' contents."""
        if not isinstance(old, Value) or not isinstance(new, Value):
            return True
        if not _comparable(old, new):
            return False
        if isinstance(old, Input) and isinstance(new, Input):
            return self._inputs(old, new)
        same_value = self.numbers(old.value, new.value, new.measure)
        return same_value and self.numbers(_limit_of(old), _limit_of(new), new.measure)

    def data(self, old: AnyRecord, new: AnyRecord) -> bool:
        """Whether two tables, or two figures, hold the same data."""
        if isinstance(old, Table) and isinstance(new, Table):
            return self._tables(old, new)
        if isinstance(old, Figure) and isinstance(new, Figure):
            return self._figures(old, new)
        return True

    def _inputs(self, old: Input, new: Input) -> bool:
        same_number = math.isclose(old.value or 0, new.value or 0, rel_tol=self.tolerance)
        return same_number and (old.sha256 or old.text) == (new.sha256 or new.text)

    def _tables(self, old: Table, new: Table) -> bool:
        if [len(row) for row in old.rows] != [len(row) for row in new.rows]:
            return False
        old_columns = zip(*old.rows, strict=True)
        new_columns = zip(*new.rows, strict=True)
        for old_cells, new_cells, column in zip(old_columns, new_columns, new.columns, strict=False):
            if not _same_series(old_cells, new_cells, self.tolerance, column.measure):
                return False
        return True

    def _figures(self, old: Figure, new: Figure) -> bool:
        old_series = list(_series_of(old.panels))
        new_series = list(_series_of(new.panels))
        if len(old_series) != len(new_series):
            return False
        tolerance = max(self.tolerance, 10.0 ** (2 - MOST_DIGITS))  # a figure's numbers are stored rounded
        return all(
            _same_series(one, other, tolerance) for one, other in zip(old_series, new_series, strict=True)
        )


def _same_series(
    old: tuple[Any, ...], new: tuple[Any, ...], tolerance: float, measure: Measure | None = None
) -> bool:
    """The tolerance is relative to the largest number of the series."""
    if len(old) != len(new):
        return False
    largest = max((abs(item) for item in old if isinstance(item, int | float)), default=0.0)
    noise = NOISE * measure.factor("SI") if measure else 1e-12
    allowance = max(tolerance * largest, noise)
    return all(_same_item(one, other, allowance) for one, other in zip(old, new, strict=True))


def _same_item(old: Any, new: Any, allowance: float) -> bool:
    if isinstance(old, int | float) and isinstance(new, int | float):
        return abs(old - new) <= allowance
    return _words(old) == _words(new)


def _limit_of(record: Value) -> float | None:
    """A check's limit, or a comparison's expected value."""
    return getattr(record, "limit", getattr(record, "expected", None))


def is_rearranged(old: AnyRecord | None, new: AnyRecord | None) -> bool:
    """Whether a table is gone, or has other columns, rows or words, so that its numbers cannot be paired."""
    return isinstance(old, Table) and (not isinstance(new, Table) or _table_layout(old) != _table_layout(new))


def _table_layout(table: Table) -> list[list[Any]]:
    """The heads and the cells, with None for each number."""
    layout: list[list[Any]] = [[(_words(column.title), column.symbol) for column in table.columns]]
    for row in table.rows:
        layout.append([None if isinstance(cell, int | float) else _words(cell) for cell in row])
    return layout


def _comparable(old: Value, new: Value) -> bool:
    """Whether they have one dimension, and both or neither has a number."""
    return old.measure.dimension == new.measure.dimension and (old.value is None) == (new.value is None)


def _words(item: Any) -> Any:
    return wording(item) if isinstance(item, str) else item


def _series_of(item: Any) -> Iterator[tuple[Any, ...]]:
    """Each list of numbers or words in a figure's panels. A single value is a list of one."""
    if isinstance(item, Measure):
        return
    if is_dataclass(item):
        for field in fields(item):
            yield from _series_of(getattr(item, field.name))
    elif isinstance(item, tuple | list) and item and is_dataclass(item[0]):
        for part in item:
            yield from _series_of(part)
    elif isinstance(item, tuple | list):
        yield tuple(item)
    else:
        yield (item,)


def verdict_of(record: AnyRecord | None) -> str:
    """A check's or a comparison's status, or the state of a limit state, a requirement, a comment or a sign-off."""
    if isinstance(record, Check):
        return record.outcome
    return str(getattr(record, "status", "") or getattr(record, "state", ""))


def same_formula(old: AnyRecord, new: AnyRecord) -> bool:
    if isinstance(old, Step) and isinstance(new, Step):
        return split(old.formula) == split(new.formula)
    if isinstance(old, Lookup) != isinstance(new, Lookup):
        return False
    return getattr(old, "relation", "") == getattr(new, "relation", "")


def reworded_field(old: AnyRecord, new: AnyRecord) -> str:
    """The first field whose words differ, if any. Quantities in a sentence do not count: they have their own records."""
    if isinstance(new, Input):
        return ""
    for name in _WORDED_FIELDS:
        if _words(getattr(old, name, "")) != _words(getattr(new, name, "")):
            return name
    return ""
