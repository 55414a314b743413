"""Equations, margins and the cells of tables as ink, for paper. The measurements are those of the style sheet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from . import boxes
from .boxes import ABOVE, AXIS, BELOW, SCRIPT, Box
from .fonts import BOLD, ITALIC, ROMAN
from .grids import Grid, Line
from .ink import Ink, Letters, Shape, Spot, Unfit, beside, filled, lettering, spaced
from .symbols import Symbol, symbol

PT = 1 / 10.5
MM = 72 / 25.4 * PT
RULE = 0.5 * PT
TEXT_BLOCK, EQUATION, EQUALS, INDENT, MARGIN = 172 * MM, 134.5 * MM, 18 * MM, 19 * MM, 23.5 * MM
TALLEST = 40.0  # a block of ink cannot break between sheets

_ROOT_TOP = ((0, 0.37), (0.26, 0.45), (0.53, 0.13), (0.94, 1), (1, 1))
_ROOT = (*_ROOT_TOP, (1, 0.965), (0.54, 0), (0.48, 0), (0.16, 0.38), (0.03, 0.345))
_ACCENT_MIDDLE = -0.23  # the face draws a combining accent this far back


@dataclass(frozen=True)
class Block:
    """Ink that hangs from its top left corner."""

    ink: Ink
    width: float
    height: float


def equation_block(name: str, lines: Sequence[Box]) -> Block:
    """Each line after an equals sign, the first of which has the name before it."""
    ink, y, space = Ink(0.0), 0.0, lettering(" ")
    for index, line in enumerate(lines):
        named = beside([_symbol(symbol(name), 1.0) if name and not index else Ink(0.0), lettering(" =")])
        start = max(EQUALS, named.width) + MM
        ink_of_words, words = zip(*((_row(word, 1.0), word) for word in _words(line)), strict=True)
        for span in filled(ink_of_words, space.width, EQUATION - INDENT, start - INDENT):
            extent = boxes.row(boxes.text(""), *words[span])
            y -= extent.above
            ink = ink if span.start else ink.over(named.moved(start - MM - named.width, y))
            ink = ink.over(spaced(ink_of_words[span], space).moved(INDENT if span.start else start, y))
            y -= extent.below
        y -= 0.7 * MM
    return _block(ink, EQUATION, -y - 0.7 * MM)


def margin_block(clause: str, sources: Sequence[tuple[str, str]], more: int) -> Block:
    """The clause, then the label of each source as a link to its anchor."""
    small = 7 * PT
    listed = [lettering("from", small, faint=True)] if sources else []
    for number, (label, anchor) in enumerate(sources, start=1):
        word = lettering(label + "," * (number < len(sources)), small, faint=True)
        listed.append(word.over(Spot(0.0, -0.27 * small, word.width, 1.15 * small, anchor)))
    listed += [lettering(word, small, faint=True) for word in ("and", str(more), "more") if more]
    cited = [lettering(word, 8 * PT) for word in clause.split(" ") if word]
    ink, y = Ink(0.0), 0.0
    for words, size in ((cited, 8 * PT), (listed, small)):
        space = lettering(" ", size, faint=words is listed)
        for span in filled(words, space.width, MARGIN) if words else ():
            ink = ink.over(spaced(words[span], space).moved(0.0, y - 0.875 * size))
            y -= 1.15 * size
    return _block(ink, MARGIN, -y)


def cells_block(grid: Grid, line: Line, columns: range) -> Block:
    """Neighbouring cells of a row, none of which wraps."""
    size = (7.9 if grid.small else 9.2) * PT
    scale = TEXT_BLOCK * grid.share / 100 / sum(head.share for head in grid.heads)
    cells = []
    for head, entry in ((grid.heads[column], line.entries[column]) for column in columns):
        ink, width = lettering(entry.text, size, BOLD if line.emphasis else ROMAN), scale * head.share
        before = size * (0.5 + head.follows_numbers)
        spare = width - before - ink.width - size * (0.5 + entry.pad / 4 * head.numeric)
        if spare < 0:
            raise Unfit
        cells.append(Ink(width).over(ink.moved(before + spare * head.numeric, -0.9 * size)))
    row = beside(cells)
    return _block(row, row.width, 1.2 * size)


def _block(ink: Ink, width: float, height: float) -> Block:
    if height > TALLEST:
        raise Unfit
    return Block(ink, width, height)


def _words(line: Box) -> Iterator[Box]:
    """A line may break at a space of its own text, and not within a quantity, a fraction or a root."""
    word: list[Box] = []
    for box in boxes.row(line).parts:
        first, *others = box.text.split(" ") if box.kind == "text" else [""]
        word.append(boxes.text(first) if others else box)
        for other in others:
            yield boxes.row(*word)
            word = [boxes.text(other)]
    yield boxes.row(*word)


def _row(box: Box, size: float) -> Ink:
    return beside(_part(part, size) for part in box.parts) if box.kind == "row" else _part(box, size)


def _part(box: Box, size: float) -> Ink:
    match box.kind:
        case "symbol" if box.symbol:
            return _symbol(box.symbol, size)
        case "fraction":
            return _fraction(*box.parts)
        case "radical":
            return _radical(box)
        case "exponent":
            return _row(box.parts[0], SCRIPT).moved(0.0, box.shift * SCRIPT)
        case "fence":
            return _fence(box)
    return lettering(box.text, size, BOLD if box.kind == "result" else ROMAN)


def _symbol(name: Symbol, size: float) -> Ink:
    letter = lettering(name.base, size, ITALIC if name.italic else ROMAN)
    lift, slant = (0.0, 0.04 * size) if name.is_low else (0.2 * size, 0.1 * size * name.italic)
    if name.barred:
        letter = letter.over(Shape(slant, 0.55 * size + lift, letter.width - slant / 2, RULE))
    if name.accent:
        x = letter.width / 2 + slant - _ACCENT_MIDDLE * size
        letter = letter.over(lettering(name.accent, size).moved(x, lift + 0.15 * size * name.barred))
    mark = beside([Ink(0.14 * size * name.overhangs), lettering(name.mark, size)])
    below = lettering(name.subscript, SCRIPT * size).moved(0.0, -0.25 * SCRIPT * size)
    return beside([lettering(name.owner, size), letter, mark, below])


def _fraction(top: Box, bottom: Box) -> Ink:
    above, below = _row(top, 1.0), _row(bottom, 1.0)
    width = max(above.width, below.width) + 0.54
    return Ink(width).over(
        above.moved((width - above.width) / 2, AXIS + 0.1 + top.below),
        Shape(0.12, AXIS, width - 0.24, RULE),
        below.moved((width - below.width) / 2, AXIS - bottom.above),
    )


def _radical(root: Box) -> Ink:
    inner, top = _row(root.parts[0], 1.0), root.parts[0].above + RULE
    return Ink(inner.width + 0.9).over(
        Shape(0.0, -root.below, 0.62, top + root.below, _ROOT),
        Shape(0.6, top - RULE, inner.width + 0.3, RULE),
        inner.moved(0.75),
    )


def _fence(fence: Box) -> Ink:
    """A bracket stretched about the middle of its line."""
    width, middle = lettering(fence.text).width, (ABOVE - BELOW) / 2
    y = fence.shift + middle * (1 - fence.stretch)
    return Ink(width + 0.08, [Letters(0.04 - 0.075 * width, y, 1.15, fence.stretch, ROMAN, fence.text)])
