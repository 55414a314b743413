"""The boxes of which a typeset formula is made. Sizes are in ems, and must agree with the style sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

from .symbols import Symbol

ABOVE = 0.925  # the height of a line of text above its baseline
BELOW = 0.325  # and its depth below
AXIS = 0.26  # the height of a fraction's bar
SCRIPT = 0.72  # the size of subscripts and exponents


@lru_cache(maxsize=4096)
def text_width(text: str) -> float:
    """A slightly generous width of text in the serif face."""
    return sum(map(_character_width, text))


def clipped(text: str, ems: float) -> str:
    """As much of a text as fits on one line of this width."""
    if text_width(text) <= ems:
        return text
    fits = sum(width <= ems - 1 for width in accumulate(map(_character_width, text)))
    return f"{text[:fits]}…"


def _character_width(character: str) -> float:
    if character in " \u00a0\u2009.,:;'|ijl·":
        return 0.28
    if character in "()[]/-frt²³⁴":
        return 0.35
    if character == "W":
        return 0.95
    if character in "mwM%":
        return 0.85
    if character.isdigit() or character.islower():
        return 0.51
    return 0.72


@dataclass(frozen=True)
class Box:
    """One piece of a formula. `kind` names the template macro that draws it, and `id` the record it shows."""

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
    """Boxes side by side on one baseline. Rows within the row are flattened."""
    flat: list[Box] = []
    for part in parts:
        if part.kind == "row":
            flat += part.parts
        else:
            flat.append(part)
    width = sum(part.width for part in flat)
    above = max(part.above for part in flat)
    below = max(part.below for part in flat)
    return Box("row", width, above, below, parts=tuple(flat))


def joined(parts: Sequence[Box], separator: str) -> Box:
    separated = [parts[0]]
    for part in parts[1:]:
        separated += [text(separator), part]
    return row(*separated)


def fraction(top: Box, bottom: Box) -> Box:
    """A stacked fraction. Its baseline is the denominator's, so it is shifted until the bar lies on the axis."""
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
    fence = Box("fence", 0.45, shift=middle - (ABOVE - BELOW) / 2, stretch=stretch)
    return row(replace(fence, text=left), inner, replace(fence, text=right))
