"""Tables without the columns in which no row has anything."""

from collections.abc import Sequence
from typing import TypeVar

from quakesheet.sheet import Column

Cell = TypeVar("Cell")


def filled(
    columns: Sequence[Column], rows: Sequence[Sequence[Cell]]
) -> tuple[list[Column], list[list[Cell]]]:
    """The columns and the rows, less each column whose cells are all None."""
    kept = [index for index in range(len(columns)) if any(row[index] is not None for row in rows)]
    return [columns[index] for index in kept], [[row[index] for index in kept] for row in rows]
