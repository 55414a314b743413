"""Sentences as ink: symbols within a line, and lines within a width."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from unicodedata import bidirectional

from quakesheet.report.boxes import SCRIPT
from quakesheet.report.fonts import ITALIC, ROMAN, SANS
from quakesheet.report.symbols import Symbol, bound, symbol
from quakesheet.sheet import inline
from quakesheet.sheet.measures import System

from .ink import GREY, Ink, Shape, Spot, Type, Unfit, beside, lettering

RULE = 0.5
NUMBER = Type(8.0, colour=GREY)
KEY = Type(5.8, SANS[0], "767c85")
_BASELINE = 0.3  # ems below the middle of a line
_ACCENT_MIDDLE = -0.23  # ems: the face draws a combining accent this far back


class Words(NamedTuple):
    """Text that may break at its spaces."""

    text: str
    type: Type


Run = Words | Ink


def sentence(text: str, type: Type, system: System) -> list[Run]:
    """With its quantities in the package's units, and its symbols."""
    return [
        symbol_ink(symbol(piece.name), type)
        if isinstance(piece, inline.Symbol)
        else Words(piece if isinstance(piece, str) else piece.text, type)
        for piece in inline.pieces(bound(text), system)
    ]


def key(name: str) -> list[Run]:
    """An id or a key, after a title. Its face has scripts that run from right to left, which need shaping."""
    if not name.isascii() and any(bidirectional(letter) in ("R", "AL") for letter in name):
        raise Unfit
    return [Words(" ", KEY._replace(size=1.63 * KEY.size)), lettering(name, KEY)]


def link(label: str, anchor: str, type: Type) -> Ink:
    ink = lettering(label, type)
    return ink.over(0.0, -0.27 * type.size, Spot(ink.width, 1.15 * type.size, anchor))


def symbol_ink(name: Symbol, type: Type) -> Ink:
    size = type.size
    letter = lettering(name.base, type._replace(face=ITALIC) if name.italic else type)
    lift, slant = (0.0, 0.04 * size) if name.is_low else (0.2 * size, 0.1 * size * name.italic)
    if name.barred:
        letter = letter.over(slant, 0.55 * size + lift, Shape(letter.width - slant / 2, RULE, type.colour))
    if name.accent:
        x = letter.width / 2 + slant - _ACCENT_MIDDLE * size
        letter = letter.over(x, lift + 0.15 * size * name.barred, lettering(name.accent, type))
    parts = [lettering(name.owner, type), letter] if name.owner else [letter]
    if name.mark:
        parts += [Ink(0.14 * size * name.overhangs), lettering(name.mark, type)]
    if name.subscript:
        below = lettering(name.subscript, Type(SCRIPT * size, ROMAN, type.colour))
        parts.append(Ink(below.width, [(0.0, -0.25 * SCRIPT * size, below)]))
    return beside(parts)


def paragraph(
    runs: Sequence[Run], width: float, size: float, leading: float, right: bool = False, indent: float = 0.0
) -> Ink:
    """Lines of `leading` times the `size`, flush left or `right`. The first starts at the `indent`."""
    whole = beside(lettering(*run) if isinstance(run, Words) else run for run in runs)
    fits = indent + whole.width <= width
    lines = [whole] if fits else [beside(line) for line in filled(list(_words(runs)), width, indent)]
    return Ink(
        width,
        [
            (
                width - line.width if right else indent * (not n),
                -size * ((n + 0.5) * leading + _BASELINE),
                line,
            )
            for n, line in enumerate(lines)
        ],
        len(lines) * size * leading,
    )


def _words(runs: Sequence[Run]) -> Iterator[tuple[Ink, Ink]]:
    """Each word, after the space before it."""
    space, word = Ink(0.0), []
    for run in runs:
        first, *others = run.text.split(" ") if isinstance(run, Words) else [""]
        word.append(lettering(first, run.type) if isinstance(run, Words) else run)
        for other in others:
            assert isinstance(run, Words)
            yield space, beside(word)
            space, word = lettering(" ", run.type), [lettering(other, run.type)]
    yield space, beside(word)


def filled(words: Sequence[tuple[Ink, Ink]], width: float, indent: float = 0.0) -> list[list[Ink]]:
    """As many words as fit on each line. A line holds a word, a space, a word and so on."""
    lines: list[list[Ink]] = []
    end = indent
    for space, word in words:
        if lines and end + space.width + word.width <= width:
            lines[-1] += space, word
            end += space.width + word.width
        else:
            end = word.width + (0.0 if lines else indent)
            lines.append([word])
        if end > width:
            raise Unfit
    return lines
