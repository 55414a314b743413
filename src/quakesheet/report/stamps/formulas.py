"""The boxes of a formula as ink."""

from __future__ import annotations

from collections.abc import Iterator

from quakesheet.report import boxes
from quakesheet.report.boxes import ABOVE, AXIS, BELOW, SCRIPT, Box
from quakesheet.report.fonts import BOLD

from .ink import Ink, Letters, Shape, Type, beside, lettering, stacked
from .paragraphs import RULE, filled, symbol_ink

EM = 10.5
MATH = Type(EM)

_ROOT_TOP = ((0, 0.37), (0.26, 0.45), (0.53, 0.13), (0.94, 1), (1, 1))
_ROOT = (*_ROOT_TOP, (1, 0.965), (0.54, 0), (0.48, 0), (0.16, 0.38), (0.03, 0.345))


def formula(line: Box, before: Ink, width: float, indent: float) -> Ink:
    """One line of an equation, on as many as it needs. It starts at the `indent`, and `before` ends there."""
    whole, space = _row(line, MATH), lettering(" ", MATH)
    if indent + whole.width <= width:
        return _hung(Ink(width, [(indent - before.width, 0.0, before), (indent, 0.0, whole)]), line)
    words, rows = list(_words(line)), []
    for number, inks in enumerate(filled([(space, _row(word, MATH)) for word in words], width, indent)):
        count = len(inks[::2])
        parts = (
            [(0.0, 0.0, beside(inks))] if number else [(indent - before.width, 0.0, beside([before, *inks]))]
        )
        rows.append(_hung(Ink(width, parts), boxes.row(boxes.text(""), *words[:count])))
        words = words[count:]
    return stacked(rows)


def _hung(ink: Ink, extent: Box) -> Ink:
    return Ink(ink.width, [(0.0, -EM * extent.above, ink)], EM * (extent.above + extent.below))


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


def _row(box: Box, type: Type) -> Ink:
    return beside([_part(part, type) for part in box.parts]) if box.kind == "row" else _part(box, type)


def _part(box: Box, type: Type) -> Ink:
    match box.kind:
        case "symbol" if box.symbol:
            return symbol_ink(box.symbol, type)
        case "fraction":
            return _fraction(*box.parts)
        case "radical":
            return _radical(box.parts[0])
        case "exponent":
            raised = _row(box.parts[0], Type(SCRIPT * EM))
            return Ink(raised.width, [(0.0, box.shift * SCRIPT * EM, raised)])
        case "fence":
            return _fence(box)
    return lettering(box.text, type._replace(face=BOLD) if box.kind == "result" else type)


def _fraction(top: Box, bottom: Box) -> Ink:
    above, below = _row(top, MATH), _row(bottom, MATH)
    width = max(above.width, below.width) + 0.54 * EM
    return Ink(
        width,
        [
            ((width - above.width) / 2, (AXIS + 0.1 + top.below) * EM, above),
            (0.12 * EM, AXIS * EM, Shape(width - 0.24 * EM, RULE)),
            ((width - below.width) / 2, (AXIS - bottom.above) * EM, below),
        ],
    )


def _radical(box: Box) -> Ink:
    inner, top, foot = _row(box, MATH), box.above * EM, box.below * EM
    return Ink(
        inner.width + 0.9 * EM,
        [
            (0.0, -foot, Shape(0.62 * EM, top + RULE + foot, corners=_ROOT)),
            (0.6 * EM, top, Shape(inner.width + 0.3 * EM, RULE)),
            (0.75 * EM, 0.0, inner),
        ],
    )


def _fence(fence: Box) -> Ink:
    """A bracket stretched about the middle of its line."""
    width, middle = lettering(fence.text, MATH).width, (ABOVE - BELOW) / 2
    x, y = 0.04 * EM - 0.075 * width, (fence.shift + middle * (1 - fence.stretch)) * EM
    return Ink(width + 0.08 * EM, [(x, y, Letters(fence.text, MATH, 1.15, fence.stretch))])
