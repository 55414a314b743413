"""Letters and rules at known places, measured from the fonts. Sizes are in points, with y upwards."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from quakesheet.report.fonts import BOLD, ROMAN, SANS, Face, advances

MM = 72 / 25.4
TEXT_BLOCK = 172 * MM
BLACK, DARK, GREY = "1a1a1a", "444a52", "5d636b"

# What formulas need and the serif faces lack: a thin space, and small digits, which the sans faces have.
_NOT_SERIF = re.compile("(\u2009|[⁻⁰⁴⁵⁶⁷⁸⁹₀₁]+)")
_THIN_SPACE = 0.2  # ems
_SQUARE = ((0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0))


class Unfit(Exception):
    """What was to be set has a character that its face lacks or that needs shaping, or a word longer than its line."""


class Type(NamedTuple):
    size: float
    face: Face = ROMAN
    colour: str = BLACK


class Letters(NamedTuple):
    """Text from its origin on the baseline. A bracket is stretched, `wide` and `tall` times."""

    text: str
    type: Type
    wide: float = 1.0
    tall: float = 1.0


class Shape(NamedTuple):
    """A filled polygon, whose corners are shares of its width and height."""

    width: float
    height: float
    colour: str = BLACK
    corners: tuple[tuple[float, float], ...] = _SQUARE


class Spot(NamedTuple):
    """A rectangle that links to an anchor, or that `is_anchor` itself."""

    width: float
    height: float
    anchor: str
    is_anchor: bool = False


Mark = Letters | Shape | Spot


class Ink(NamedTuple):
    """Parts, each with its offset from the origin. What follows starts `width` further on, or `height` further down."""

    width: float
    parts: Sequence[tuple[float, float, Ink | Mark]] = ()
    height: float = 0.0

    def over(self, x: float, y: float, part: Ink | Mark) -> Ink:
        """With one more part, which takes no room."""
        return Ink(self.width, [*self.parts, (x, y, part)], self.height)

    def marks(self, x: float = 0.0, y: float = 0.0) -> Iterator[tuple[float, float, Mark]]:
        for dx, dy, part in self.parts:
            if isinstance(part, Ink):
                yield from part.marks(x + dx, y + dy)
            else:
                yield x + dx, y + dy, part


def lettering(text: str, type: Type) -> Ink:
    if text.isascii() or len(parts := _NOT_SERIF.split(text)) == 1:
        return _letters(text, type)
    small = type._replace(face=SANS[type.face is BOLD])
    return beside(
        Ink(_THIN_SPACE * type.size) if part == "\u2009" else _letters(part, small if n % 2 else type)
        for n, part in enumerate(parts)
    )


def _letters(text: str, type: Type) -> Ink:
    try:
        width = type.size * sum(map(advances(type.face).__getitem__, text))
    except KeyError:
        raise Unfit from None
    return Ink(width, [(0.0, 0.0, Letters(text, type))] if text else ())


def beside(inks: Iterable[Ink]) -> Ink:
    """From left to right, on one baseline."""
    width, parts = 0.0, []
    for ink in inks:
        parts.append((width, 0.0, ink))
        width += ink.width
    return Ink(width, parts)


def stacked(inks: Iterable[Ink], gap: float = 0.0) -> Ink:
    """From the top down. Each of them, and the whole, hangs from its top left corner."""
    height, parts = 0.0, []
    for ink in inks:
        parts.append((0.0, -height, ink))
        height += ink.height + gap
    return Ink(max((ink.width for _, _, ink in parts), default=0.0), parts, max(height - gap, 0.0))


def inset(ink: Ink, left: float = 0.0, top: float = 0.0, bottom: float = 0.0) -> Ink:
    return Ink(left + ink.width, [(left, -top, ink)], top + ink.height + bottom)
