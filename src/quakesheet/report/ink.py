"""Letters and rules at known places, measured from the fonts. Sizes are in ems of the text, with y upwards."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from .fonts import BOLD, ROMAN, SANS, Face, advances

# What formulas need and the serif faces lack: a thin space, and small digits, which the sans faces have.
_NOT_SERIF = re.compile("(\u2009|[⁻⁰⁴⁵⁶⁷⁸⁹₀₁]+)")
_THIN_SPACE = 0.2

Point = tuple[float, float]


class Unfit(Exception):
    """What was to be set has a character that its face lacks, or a word longer than its line."""


class Letters(NamedTuple):
    """Text that starts on its baseline at (x, y). `wide` and `tall` are its size each way."""

    x: float
    y: float
    wide: float
    tall: float
    face: Face
    text: str
    faint: bool = False


class Spot(NamedTuple):
    """A rectangle that links to an anchor."""

    x: float
    y: float
    wide: float
    tall: float
    anchor: str


class Shape(NamedTuple):
    """A filled polygon, whose corners lie in a unit square that is set at (x, y)."""

    x: float
    y: float
    wide: float
    tall: float
    corners: tuple[Point, ...] = ((0, 0), (1, 0), (1, 1), (0, 1))


class Ink(NamedTuple):
    """Marks about an origin on the baseline. What follows starts `width` further on."""

    width: float
    marks: Sequence[Letters | Shape | Spot] = ()

    def moved(self, dx: float, dy: float = 0.0) -> Ink:
        return Ink(self.width, [type(mark)(mark[0] + dx, mark[1] + dy, *mark[2:]) for mark in self.marks])

    def over(self, *others: Ink | Shape | Spot) -> Ink:
        """With more marks, which take no room."""
        more = (mark for other in others for mark in (other.marks if isinstance(other, Ink) else (other,)))
        return Ink(self.width, [*self.marks, *more])


def lettering(text: str, size: float = 1.0, face: Face = ROMAN, faint: bool = False) -> Ink:
    if len(parts := _NOT_SERIF.split(text)) == 1:
        return _letters(text, size, face, faint)
    return beside(
        Ink(_THIN_SPACE * size)
        if part == "\u2009"
        else _letters(part, size, SANS[face is BOLD] if n % 2 else face, faint)
        for n, part in enumerate(parts)
    )


def _letters(text: str, size: float, face: Face, faint: bool) -> Ink:
    try:
        width = size * sum(map(advances(face).__getitem__, text))
    except KeyError:
        raise Unfit from None
    return Ink(width, [Letters(0.0, 0.0, size, size, face, text, faint)] if text else [])


def beside(parts: Iterable[Ink]) -> Ink:
    width = 0.0
    marks: list[Letters | Shape | Spot] = []
    for part in parts:
        marks += part.moved(width).marks if width else part.marks
        width += part.width
    return Ink(width, marks)


def filled(words: Sequence[Ink], space: float, room: float, used: float = 0.0) -> list[slice]:
    """The words of each line, as many as fit with a space between them. Part of the first line may be `used`."""
    starts, end = [0], used - space
    for index, word in enumerate(words):
        if word.width > room - (0.0 if index else used):
            raise Unfit
        end += space + word.width
        if end > room:
            starts.append(index)
            end = word.width
    return [slice(start, stop) for start, stop in zip(starts, [*starts[1:], len(words)], strict=True)]


def spaced(words: Sequence[Ink], space: Ink) -> Ink:
    return beside([part for word in words for part in (space, word)][1:])
