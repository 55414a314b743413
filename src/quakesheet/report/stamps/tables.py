"""The rows of tables and of the inputs, as ink."""

from __future__ import annotations

from collections.abc import Sequence

from quakesheet.report.fonts import BOLD, ITALIC, ROMAN, SANS
from quakesheet.report.grids import Entry, Grid, Head, Line
from quakesheet.report.inputs import Field
from quakesheet.report.outline import Outline
from quakesheet.report.symbols import symbol
from quakesheet.sheet.measures import System

from .ink import DARK, MM, TEXT_BLOCK, Ink, Shape, Spot, Type, Unfit, beside, inset, lettering, stacked
from .paragraphs import NUMBER, RULE, Run, Words, key, paragraph, sentence, symbol_ink

_SIZE, _SMALL, _LEADING = 9.2, 7.9, 1.2
_HAIRLINE, _HAIRLINE_COLOUR, _SHADE, _WHITE = 0.3, "dde0e4", "f3f5f7", "ffffff"
_VERDICT_COLOURS = {"pass": "1d5c3a", "fail": "8f1d14"}
_INPUT_SHARES = (0.07, 0.47, 0.08, 0.19, 0.19)


def heads(grid: Grid, system: System) -> Ink:
    """They stand on the rule beneath them."""
    cells = [_head(grid, head, system) for head in grid.heads]
    height = max(cell.height for cell in cells)
    row = beside(inset(cell, top=height - cell.height) for cell in cells)
    ink = inset(row._replace(height=height), top=0.9 * MM, bottom=0.9 * MM + RULE)
    return ink.over(0.0, -ink.height, Shape(ink.width, RULE))


def _head(grid: Grid, head: Head, system: System) -> Ink:
    plain = Type(_size(grid))
    unit: list[Run] = [symbol_ink(symbol(head.symbol), plain)] if head.symbol else []
    if head.unit:
        unit += [Words(" " * bool(unit), plain), lettering(f"({head.unit})", plain)]
    title = sentence(head.title, plain._replace(face=BOLD), system) if head.title else []
    return stacked([_cell(grid, head, runs) for runs in (title, unit) if runs] or [_cell(grid, head, [])])


def row(grid: Grid, line: Line, system: System, anchored: bool) -> Ink:
    """If it is `anchored`, each cell is the place of its record, and holds plain text."""
    type = Type(_size(grid), BOLD if line.emphasis else ROMAN)
    cells = []
    for head, entry in zip(grid.heads, line.entries, strict=True):
        runs = [Words(entry.text, type)] if anchored else sentence(entry.text, type, system)
        cell = _cell(grid, head, [_verdict(entry)] if entry.status else runs, entry.pad)
        cells.append(_anchoring(cell, entry.id) if anchored and entry.id else cell)
    return _ruled(cells, 0.55 * MM, line.emphasis)


def _size(grid: Grid) -> float:
    return _SMALL if grid.small else _SIZE


def _cell(grid: Grid, head: Head, runs: Sequence[Run], pad: int = 0) -> Ink:
    size = _size(grid)
    width = TEXT_BLOCK * grid.share * head.share / 100**2
    left, right = size * (0.5 + head.follows_numbers), size * (0.5 + pad / 4 * head.numeric)
    return inset(paragraph(runs, width - left - right, size, _LEADING, head.numeric), left)._replace(
        width=width
    )


def _verdict(entry: Entry) -> Ink:
    """A pass stands in a frame, and a failure in white on a block."""
    if entry.status not in _VERDICT_COLOURS:
        raise Unfit
    colour, edge = _VERDICT_COLOURS[entry.status], 0.6
    word = lettering(entry.text, Type(6.6, SANS[1], colour if entry.status == "pass" else _WHITE))
    width, height, foot = word.width + 2 * (1.2 * MM + edge), 10.9, -3.15
    block = Shape(width, height, _WHITE if entry.status == "pass" else colour)
    # Each side is a rule of its own, which a screen draws however thin it is.
    frame = [
        *((0.0, y, Shape(width, edge, colour)) for y in (foot, foot + height - edge)),
        *((x, foot, Shape(edge, height, colour)) for x in (0.0, width - edge)),
    ]
    return Ink(width, [(0.0, foot, block), *frame, (1.2 * MM + edge, 0.0, word)])


def input_row(field: Field, outline: Outline) -> Ink:
    """A key's line, title and symbol, and its value as typed and as understood. One that needs both widths has no second."""
    one, plain = field.first, Type(_SIZE)
    if one.sha256:
        raise Unfit
    typed, understood = field.both(outline.results)
    cells: list[list[Run]] = [
        [Words(outline.labels[one.id], NUMBER)],
        [Words(field.title, plain), *key(field.name)],
        [symbol_ink(symbol(one.symbol), plain)] if one.symbol else [],
        [Words(typed, Type(_SIZE, ITALIC if one.default else ROMAN, DARK) if understood else plain)],
        [Words(understood, plain)],
    ]
    shares = _INPUT_SHARES if understood else (*_INPUT_SHARES[:3], sum(_INPUT_SHARES[3:]))
    inks = [
        paragraph(runs, TEXT_BLOCK * share - 1.5 * MM, _SIZE, _LEADING)._replace(width=TEXT_BLOCK * share)
        for runs, share in zip(cells, shares, strict=False)
    ]
    return _anchoring(_ruled(inks, 0.45 * MM), one.id)


def _ruled(cells: Sequence[Ink], padding: float, shaded: bool = False) -> Ink:
    """Cells side by side, under a hairline."""
    text = beside(cells)._replace(height=max(cell.height for cell in cells))
    ink = inset(text, top=_HAIRLINE + padding, bottom=padding)
    shade = [(0.0, -ink.height, Shape(ink.width, ink.height, _SHADE))] if shaded else []
    return ink._replace(
        parts=[*shade, (0.0, -_HAIRLINE, Shape(ink.width, _HAIRLINE, _HAIRLINE_COLOUR)), *ink.parts]
    )


def _anchoring(ink: Ink, id: str) -> Ink:
    return ink.over(0.0, -ink.height, Spot(ink.width, ink.height, id, is_anchor=True))
