"""What a table's cell holds, once any record that it cites is looked up."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from .inline import amount
from .records import Cell, Check, Cited, Column, Value
from .results import Results

VERDICTS = {
    "pass": "PASS",
    "fail": "FAIL",
    "not_evaluated": "NOT EVALUATED",
    "no_checks": "NO CHECKS",
    "superseded": "SUPERSEDED",
}


Item = TypeVar("Item")


def content(cell: Cell, column: Column, results: Results) -> float | str | Check | None:
    """An SI number in a column with a measure; otherwise text, or a check to be shown as its verdict."""
    if not isinstance(cell, Cited):
        return cell
    record = results[cell.id]
    if isinstance(record, Check) and column.measure is None:
        return record
    if not isinstance(record, Value) or record.value is None:
        return getattr(record, "text", None) or None
    return record.value if column.measure else amount(record.value, record.measure)


def without_empty_columns(
    columns: Sequence[Column], rows: Sequence[Sequence[Item]]
) -> tuple[list[Column], list[list[Item]]]:
    """The columns and the rows, less each column whose cells are all None."""
    kept = [index for index in range(len(columns)) if any(row[index] is not None for row in rows)]
    return [columns[index] for index in kept], [[row[index] for index in kept] for row in rows]
