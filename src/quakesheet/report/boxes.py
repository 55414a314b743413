"""The boxes of which a typeset formula is made. Sizes are in ems, and must agree with the style sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

from .symbols import Symbol

ABOVE, BELOW = 0.925, 0.325  # a line of text, about its baseline
AXIS = 0.26  # the height of a fraction's bar
SCRIPT = 0.72


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """A slightly generous width of text in the serif face."""
    return sum(map(_advance, text))


def clipped(text: str, ems: float) -> str:
    """As much of a text as fits on one line of this width."""
    if text_width(text) <= ems:
        return text
    fits = sum(width <= ems - 1 for width in accumulate(map(_advance, text)))
    return f"{text[:fits]}…"


def _advance(character: str) -> float:
    if character in " \u00a0\u2009.,:;'|ijl·":
        return 0.28
    if character in "()[]/-frt²³⁴":
        return 0.35
    if character in "mwMW%":
        return 0.95 if character == "W" else 0.85
    return 0.51 if character.isdigit() or character.islower() else 0.72


@dataclass(frozen=True)
class Box:
    """`kind` names the macro that draws it. A quantity has the `id` of the record that gave it."""

    kind: str
    width: float
    above: float = ABOVE
    below: float = BELOW
    text: str = ""
    id: str = ""
    symbol: Symbol | None = None
    parts: tuple[Box, ...] = ()
    shift: float = 0.0
    stretch: float = 1.0

    @property
    def is_tall(self) -> bool:
        return self.above + self.below > 1.6


def text(content: str) -> Box:
    return Box("text", text_width(content), text=content)


def quantity(content: str, id: str) -> Box:
    return Box("quantity", text_width(content), text=content, id=id)


def letter(symbol: Symbol) -> Box:
    width = text_width(symbol.owner + symbol.base + symbol.mark) + SCRIPT * text_width(symbol.subscript) + 0.1
    return Box("symbol", width, symbol=symbol)


def row(*parts: Box) -> Box:
    flat = tuple(inner for part in parts for inner in (part.parts if part.kind == "row" else (part,)))
    return Box(
        "row", sum(p.width for p in flat), max(p.above for p in flat), max(p.below for p in flat), parts=flat
    )


def joined(parts: Sequence[Box], separator: str) -> Box:
    return row(*[box for part in parts for box in (text(separator), part)][1:])


def fraction(top: Box, bottom: Box) -> Box:
    """Its baseline is the denominator's, so it is shifted until the bar lies on the axis."""
    above = AXIS + top.above + top.below + 0.1
    below = bottom.above + bottom.below - AXIS
    width = max(top.width, bottom.width) + 0.6
    return Box("fraction", width, above, below, parts=(top, bottom), shift=AXIS - bottom.above)


def radical(inner: Box) -> Box:
    return Box("radical", inner.width + 1.0, inner.above + 0.1, inner.below, parts=(inner,))


def raised(base: Box, exponent: Box) -> Box:
    lift = max(base.above - ABOVE + 0.15, 0.38)
    return row(
        base, Box("exponent", SCRIPT * exponent.width, base.above, parts=(exponent,), shift=lift / SCRIPT)
    )


def fenced(inner: Box, left: str = "(", right: str = ")") -> Box:
    """Brackets as tall as what they hold."""
    if not inner.is_tall:
        return row(text(left), inner, text(right))
    middle = (inner.above - inner.below) / 2
    stretch = inner.above + inner.below - 0.15
    sides = [
        Box("fence", 0.45, text=side, shift=middle - (ABOVE - BELOW) / 2, stretch=stretch)
        for side in (left, right)
    ]
    return row(sides[0], inner, sides[1])
