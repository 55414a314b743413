"""Tables ready for the page: the text of each cell, aligned decimal points, and columns that fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from quakesheet.sheet.cells import VERDICTS, content
from quakesheet.sheet.inline import plain
from quakesheet.sheet.numbers import number_text
from quakesheet.sheet.records import Cell, Check, Cited, Column, Table
from quakesheet.sheet.results import Results
from quakesheet.sheet.units import pretty

from .boxes import text_width

WIDTH = 50.0  # ems of the table's type across the text block
SMALL = 0.86  # the smaller type, for a table that would not fit
PADDING = 1.1
LONGEST_WORD = 16.0
MOST_ROWS = 400  # beyond these, the reader is sent to the CSV file


@dataclass(frozen=True)
class Head:
    title: str
    symbol: str = ""
    unit: str = ""
    numeric: bool = False
    share: float = 0.0  # of the table's width, in percent
    follows_numbers: bool = False  # words that stand off from the numbers to their left


@dataclass(frozen=True)
class Entry:
    """A cell. `pad` is the room to its right that aligns its decimal point, in quarters of an em."""

    text: str = ""
    id: str = ""
    status: str = ""
    pad: int = 0


@dataclass(frozen=True)
class Line:
    entries: Sequence[Entry]
    emphasis: bool = False


@dataclass(frozen=True)
class Grid:
    heads: Sequence[Head]
    lines: Sequence[Line]
    share: float = 100.0  # of the text block's width, in percent
    small: bool = False

    @property
    def is_short(self) -> bool:
        """Whether it is kept on one sheet."""
        return len(self.lines) < 14


@dataclass(frozen=True)
class _Width:
    """The widths of a column, in ems."""

    least: float
    best: float  # at which nothing in it wraps


def table_grids(table: Table, results: Results) -> list[Grid]:
    """A table as one grid, or as several if its columns cannot stand side by side."""
    heads = [_head(column, results) for column in table.columns]
    kept = [index for index in range(len(table.rows)) if index < MOST_ROWS or index in table.emphasis]
    columns = []
    for index, column in enumerate(table.columns):
        entries = [_entry(table.rows[row][index], column, results) for row in kept]
        columns.append(_aligned(entries, column))
    lines = []
    for position, row in enumerate(kept):
        lines.append(Line([entries[position] for entries in columns], row in table.emphasis))
    return fitted(heads, lines, results)


def _head(column: Column, results: Results) -> Head:
    if not column.measure:
        return Head(column.title, column.symbol)
    unit = pretty(column.measure.shown_in(results.project.units))
    return Head(column.title, column.symbol, unit, numeric=True)


def _entry(cell: Cell, column: Column, results: Results) -> Entry:
    value = content(cell, column, results)
    id = cell.id if isinstance(cell, Cited) else ""
    if isinstance(value, Check):
        return Entry(VERDICTS[value.outcome], id, value.outcome)
    if value is None:
        return Entry("–", id)
    if isinstance(value, str):
        return Entry(value, id)
    factor = column.measure.factor(results.project.units) if column.measure else 1.0
    return Entry(number_text(value / factor, column.figures), id)


def _aligned(entries: list[Entry], column: Column) -> list[Entry]:
    """The entries of a numeric column, padded on the right so that their decimal points line up."""
    if column.measure is None:
        return entries
    tails = [_decimals_width(entry.text) for entry in entries]
    longest = max((tail for tail in tails if tail is not None), default=0)
    aligned = []
    for entry, tail in zip(entries, tails, strict=True):
        if tail is not None:
            entry = replace(entry, pad=min(longest - tail, 15))
        aligned.append(entry)
    return aligned


def _decimals_width(number: str) -> int | None:
    """The width of the point and the decimals, in quarters of an em; None for anything but a plain number."""
    whole, point, decimals = number.partition(".")
    if "×" in number or not (whole[-1:] + decimals).isdecimal():
        return None
    return len(point) + 2 * len(decimals)


def fitted(heads: Sequence[Head], lines: Sequence[Line], results: Results) -> list[Grid]:
    """Fit columns to the page, as one grid or several. Each further grid repeats the first column."""
    heads = [
        replace(head, follows_numbers=before.numeric and not head.numeric)
        for before, head in zip((Head(""), *heads), heads, strict=False)
    ]
    widths = []
    for index, head in enumerate(heads):
        widths.append(_column_width(head, [line.entries[index] for line in lines], results))
    grids = []
    for group in _column_groups(widths):
        own_lines = [_columns_of(line, group) for line in lines]
        grids.append(_grid([heads[i] for i in group], own_lines, [widths[i] for i in group]))
    return grids


def _column_groups(widths: list[_Width]) -> list[list[int]]:
    """The columns of each grid: the first, and as many more as fit in the smaller type."""
    groups = [[0]]
    for index in range(1, len(widths)):
        needed = sum(widths[i].least for i in (*groups[-1], index))
        if len(groups[-1]) > 1 and needed > WIDTH / SMALL:
            groups.append([0])
        groups[-1].append(index)
    return groups


def _columns_of(line: Line, columns: list[int]) -> Line:
    return Line([line.entries[i] for i in columns], line.emphasis)


def _column_width(head: Head, entries: list[Entry], results: Results) -> _Width:
    """The least width of a column, and the width at which nothing in it wraps."""
    title = plain(head.title, results.project.units)
    label = max(text_width(head.symbol) * 0.8, text_width(f"({head.unit})"))
    least = max([label, *(text_width(word) * 1.06 for word in title.split(" "))])
    best = max(least, min(text_width(title), 9.0))
    for entry in entries:
        shown = plain(entry.text, results.project.units)
        whole = text_width(shown) * 1.05 + entry.pad / 4
        if entry.status:
            whole += 1.0  # room for the verdict's mark
        if entry.status or (head.numeric and " " not in shown):  # it may not wrap
            least = max(least, whole)
        else:
            longest_word = max(map(text_width, shown.split(" "))) * 1.05
            least = max(least, longest_word, min(whole, 7.0))
        best = max(best, whole)
    padding = PADDING
    if head.follows_numbers:
        padding += 1.0
    return _Width(min(least, LONGEST_WORD) + padding, min(best, WIDTH * 0.7) + padding)


def _grid(heads: list[Head], lines: list[Line], sizes: list[_Width]) -> Grid:
    """One grid, with the width of the page shared among its columns."""
    least = sum(size.least for size in sizes)
    best = sum(size.best for size in sizes)
    small = least > WIDTH * 0.96
    room = WIDTH / SMALL if small else WIDTH
    if best <= room:
        spare = min((room - best) / len(sizes), 2.0)
        widths = [size.best + spare for size in sizes]
    else:
        slack = max(room - least, 0.0) / (best - least) if best > least else 0.0
        widths = [size.least + slack * (size.best - size.least) for size in sizes]
    total = sum(widths)
    shared = [replace(head, share=100 * width / total) for head, width in zip(heads, widths, strict=True)]
    return Grid(shared, lines, min(100 * total / room, 100.0), small)
