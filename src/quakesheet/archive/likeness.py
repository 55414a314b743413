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
from quakesheet.sheet.records import AnyRecord, Figure, Input, Lookup, Step, Table, Value

NOISE = 1e-9  # of the unit shown: a sum that should be zero leaves less than this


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
        if isinstance(old, Input) and isinstance(new, Input):
            same = math.isclose(old.value or 0, new.value or 0, rel_tol=self.tolerance)
            return same and (old.sha256 or old.text) == (new.sha256 or new.text) and _alike_in_kind(old, new)
        was, now = (getattr(record, "limit", getattr(record, "expected", None)) for record in (old, new))
        return (
            _alike_in_kind(old, new)
            and self.numbers(old.value, new.value, new.measure)
            and self.numbers(was, now, new.measure)
        )

    def data(self, old: AnyRecord, new: AnyRecord) -> bool:
        """Whether two tables, or two figures, hold the same."""
        if isinstance(old, Table) and isinstance(new, Table):
            if [len(row) for row in old.rows] != [len(row) for row in new.rows]:
                return False
            columns = zip(zip(*old.rows, strict=True), zip(*new.rows, strict=True), new.columns, strict=False)
            return all(
                self._series(one, other, self.tolerance, column.measure) for one, other, column in columns
            )
        if isinstance(old, Figure) and isinstance(new, Figure):
            first, second = (list(_series_of(figure.panels)) for figure in (old, new))
            rounding = max(self.tolerance, 10.0 ** (2 - MOST_DIGITS))
            return len(first) == len(second) and all(
                self._series(a, b, rounding) for a, b in zip(first, second, strict=True)
            )
        return True

    @staticmethod
    def _series(
        old: tuple[Any, ...], new: tuple[Any, ...], tolerance: float, measure: Measure | None = None
    ) -> bool:
        """Each number is held to the tolerance of the largest among them."""
        largest = max((abs(item) for item in old if isinstance(item, int | float)), default=0.0)
        room = max(tolerance * largest, NOISE * measure.factor("SI") if measure else 1e-12)
        return len(old) == len(new) and all(
            abs(a - b) <= room
            if isinstance(a, int | float) and isinstance(b, int | float)
            else _words(a) == _words(b)
            for a, b in zip(old, new, strict=True)
        )


def is_rearranged(old: AnyRecord | None, new: AnyRecord | None) -> bool:
    """Whether a table is gone, or has other columns, rows or words, so that its numbers cannot be paired."""
    return isinstance(old, Table) and (not isinstance(new, Table) or _skeleton(old) != _skeleton(new))


def _skeleton(table: Table) -> list[list[Any]]:
    heads = [(_words(column.title), column.symbol) for column in table.columns]
    return [
        heads,
        *([None if isinstance(cell, int | float) else _words(cell) for cell in row] for row in table.rows),
    ]


def _alike_in_kind(old: Value, new: Value) -> bool:
    return old.measure.dimension == new.measure.dimension and (old.value is None) == (new.value is None)


def _words(item: Any) -> Any:
    return wording(item) if isinstance(item, str) else item


def _series_of(item: Any) -> Iterator[tuple[Any, ...]]:
    if isinstance(item, Measure):
        return
    if is_dataclass(item):
        for field in fields(item):
            yield from _series_of(getattr(item, field.name))
    elif isinstance(item, tuple | list) and item and is_dataclass(item[0]):
        for part in item:
            yield from _series_of(part)
    else:
        yield tuple(item) if isinstance(item, tuple | list) else (item,)


def verdict_of(record: AnyRecord | None) -> str:
    """A check's or a comparison's status, or the state of a requirement, a comment or a sign-off."""
    return str(getattr(record, "status", "") or getattr(record, "state", ""))


def same_formula(old: AnyRecord, new: AnyRecord) -> bool:
    if isinstance(old, Step) and isinstance(new, Step):
        return split(old.formula) == split(new.formula)
    return getattr(old, "relation", "") == getattr(new, "relation", "") and isinstance(
        old, Lookup
    ) == isinstance(new, Lookup)


def reworded(old: AnyRecord, new: AnyRecord) -> str:
    """The first field whose words differ, if any. Quantities in a sentence do not count: they have their own records."""
    names = ("title", "note", "reference", "images", "explanation", "source", "tolerance", "response")
    own = () if isinstance(new, Input) else ("text", *names)
    return next(
        (name for name in own if _words(getattr(old, name, "")) != _words(getattr(new, name, ""))), ""
    )
