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


def table_grids(table: Table, results: Results) -> list[Grid]:
    """A table as one grid, or as several if its columns cannot stand side by side."""
    system = results.project.units
    heads = [
        Head(
            column.title,
            column.symbol,
            pretty(column.measure.shown_in(system)) if column.measure else "",
            bool(column.measure),
        )
        for column in table.columns
    ]
    kept = [index for index in range(len(table.rows)) if index < MOST_ROWS or index in table.emphasis]
    columns = [
        _aligned([_entry(table.rows[row][index], column, results) for row in kept], column)
        for index, column in enumerate(table.columns)
    ]
    lines = [Line([column[n] for column in columns], row in table.emphasis) for n, row in enumerate(kept)]
    return fitted(heads, lines, results)


def _entry(cell: Cell, column: Column, results: Results) -> Entry:
    held = content(cell, column, results)
    id = cell.id if isinstance(cell, Cited) else ""
    if isinstance(held, Check):
        return Entry(VERDICTS[held.status], id, held.status)
    if held is None or isinstance(held, str):
        return Entry("–" if held is None else held, id)
    factor = column.measure.factor(results.project.units) if column.measure else 1.0
    return Entry(number_text(held / factor, column.figures), id)


def _aligned(entries: list[Entry], column: Column) -> list[Entry]:
    if column.measure is None:
        return entries
    tails = [_tail(entry.text) for entry in entries]
    longest = max((tail for tail in tails if tail is not None), default=0)
    return [
        entry if tail is None else replace(entry, pad=min(longest - tail, 15))
        for entry, tail in zip(entries, tails, strict=True)
    ]


def _tail(number: str) -> int | None:
    """The width of the point and the decimals, in quarters of an em; None for anything but a plain number."""
    whole, point, decimals = number.partition(".")
    return (
        len(point) + 2 * len(decimals) if (whole[-1:] + decimals).isdecimal() and "×" not in number else None
    )


def fitted(heads: Sequence[Head], lines: Sequence[Line], results: Results) -> list[Grid]:
    """Share out the width. Each further grid, if one is needed, repeats the first column."""
    heads = [
        replace(head, follows_numbers=before.numeric and not head.numeric)
        for before, head in zip((Head(""), *heads), heads, strict=False)
    ]
    sizes = [
        _sizes(head, [line.entries[index] for line in lines], results) for index, head in enumerate(heads)
    ]
    groups = [[0]]
    for index in range(1, len(heads)):
        if len(groups[-1]) > 1 and sum(sizes[i][0] for i in (*groups[-1], index)) > WIDTH / SMALL:
            groups.append([0])
        groups[-1].append(index)
    return [
        _grid(
            [heads[i] for i in group],
            [Line([line.entries[i] for i in group], line.emphasis) for line in lines],
            [sizes[i] for i in group],
        )
        for group in groups
    ]


def _sizes(head: Head, entries: list[Entry], results: Results) -> tuple[float, float]:
    """The least width of a column, and the width at which nothing in it wraps."""
    title = plain(head.title, results.project.units)
    label = max(text_width(head.symbol) * 0.8, text_width(f"({head.unit})"))
    least = max([label, *(text_width(word) * 1.06 for word in title.split(" "))])
    best = max(least, min(text_width(title), 9.0))
    for entry in entries:
        shown = plain(entry.text, results.project.units)
        whole = text_width(shown) * 1.05 + entry.pad / 4 + (1.0 if entry.status else 0.0)
        word = max(map(text_width, shown.split(" "))) * 1.05
        rigid = entry.status or (head.numeric and " " not in shown)
        least = max(least, whole if rigid else max(word, min(whole, 7.0)))
        best = max(best, whole)
    padding = PADDING + head.follows_numbers
    return min(least, LONGEST_WORD) + padding, min(best, WIDTH * 0.7) + padding


def _grid(heads: list[Head], lines: list[Line], sizes: list[tuple[float, float]]) -> Grid:
    least, best = (sum(side) for side in zip(*sizes, strict=True))
    small = least > WIDTH * 0.96
    room = WIDTH / SMALL if small else WIDTH
    if best <= room:
        spare = min((room - best) / len(sizes), 2.0)
        widths = [wide + spare for _, wide in sizes]
    else:
        slack = max(room - least, 0.0) / (best - least) if best > least else 0.0
        widths = [narrow + slack * (wide - narrow) for narrow, wide in sizes]
    total = sum(widths)
    shared = [replace(head, share=100 * width / total) for head, width in zip(heads, widths, strict=True)]
    return Grid(shared, lines, min(100 * total / room, 100.0), small)
