"""A response spectrum from a table."""

from __future__ import annotations

from itertools import pairwise

from quakesheet.sheet.measures import ACCELERATION, TIME

from .tables import Table, read_table
from .text import DataFile

MOST_ORDINATES = 5000


def read_spectrum(file: DataFile) -> tuple[list[float], list[float], list[float]]:
    """Rising periods, horizontal accelerations, and vertical ones if the table has them."""
    table = read_table(
        file,
        {"period": ("T", "periods"), "Sa": ("PSA", "horizontal", "spectral acceleration", "acceleration")},
        {"Sav": ("vertical", "Sa vertical")},
        most=MOST_ORDINATES,
    )
    if table.unused:
        raise file.error(
            table.header.line, f'unknown column "{table.unused[0]}"; expected period, Sa and Sav'
        )
    periods = table.numbers("period", TIME).tolist()
    horizontal = table.numbers("Sa", ACCELERATION).tolist()
    vertical = table.numbers("Sav", ACCELERATION).tolist() if "Sav" in table else []
    _check_signs(table, periods, horizontal, vertical)
    order = sorted(range(len(periods)), key=periods.__getitem__)
    for earlier, later in pairwise(order):
        if periods[earlier] == periods[later]:
            raise table.error(later, "this period is given twice")
    horizontal = [horizontal[index] for index in order]
    if vertical:
        vertical = [vertical[index] for index in order]
    return sorted(periods), horizontal, vertical


def _check_signs(table: Table, periods: list[float], horizontal: list[float], vertical: list[float]) -> None:
    for index, period in enumerate(periods):
        if period < 0 or horizontal[index] <= 0 or (vertical and vertical[index] <= 0):
            raise table.error(index, "a period must not be negative, and an acceleration must be above zero")
