"""The fonts of the package: matplotlib's STIX and DejaVu, cut down to the characters used, and embedded."""

from __future__ import annotations

import base64
import io
import logging
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

from .errors import MissingGlyph


@dataclass(frozen=True, eq=False)
class Face:
    family: str
    file: str
    weight: str = "normal"
    style: str = "normal"

    @property
    def path(self) -> Path:
        matplotlib = find_spec("matplotlib")
        assert matplotlib and matplotlib.origin  # it is a dependency
        return Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf" / self.file


ROMAN = Face("Sheet Serif", "STIXGeneral.ttf")
ITALIC = Face("Sheet Serif", "STIXGeneralItalic.ttf", style="italic")
BOLD = Face("Sheet Serif", "STIXGeneralBol.ttf", weight="bold")
SERIF = (ROMAN, ITALIC, BOLD)
SANS = (Face("Sheet Sans", "DejaVuSans.ttf"), Face("Sheet Sans", "DejaVuSans-Bold.ttf", weight="bold"))
FACES = (*SERIF, *SANS)

# Always kept: the style sheet generates some of these, and most packages then share one subset.
_USUAL = frozenset(map(chr, range(0x20, 0x7F))) | frozenset("\u00a0\u2009‐–—−×·•◦▪°²³⁴≤≥‘’“”…")
_INVISIBLE = frozenset("\t\n\r\u00ad\u200b\u200c\u200d\u2060")


@cache
def _coverage(face: Face) -> frozenset[str]:
    with TTFont(face.path, lazy=True) as font:
        return frozenset(map(chr, font.getBestCmap()))


def _family_coverage(family: Sequence[Face]) -> frozenset[str]:
    """The characters that every face of the family has."""
    return frozenset.intersection(*map(_coverage, family))


@cache
def advances(face: Face) -> dict[str, float]:
    """The width of each character that the face draws, in ems."""
    with TTFont(face.path, lazy=True) as font:
        widths = font["hmtx"].metrics
        em = font["head"].unitsPerEm
        glyphs = {chr(code): glyph for code, glyph in font.getBestCmap().items()}
        return {letter: widths[glyph][0] / em for letter, glyph in glyphs.items() if letter not in _INVISIBLE}


def require_glyphs(characters: Set[str]) -> None:
    """Raise MissingGlyph unless each character is in every face of the serif or of the sans family."""
    missing = sorted(characters - _INVISIBLE - _family_coverage(SERIF) - _family_coverage(SANS))
    if missing:
        raise MissingGlyph(missing)


def embedded(files: Mapping[Face, bytes]) -> list[tuple[str, str, str, str]]:
    """The family, weight and style of each face, and a data URI of its file."""
    return [
        (face.family, face.weight, face.style, f"data:font/ttf;base64,{base64.b64encode(file).decode()}")
        for face, file in files.items()
    ]


def subsets(characters: Set[str]) -> dict[Face, bytes]:
    """Each face as a TrueType file that holds these characters."""
    return {face: _subset(face, (_USUAL | characters) & _coverage(face)) for face in FACES}


@lru_cache(maxsize=20)
def _subset(face: Face, characters: frozenset[str]) -> bytes:
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    options = subset.Options(
        hinting=False, layout_features=[], legacy_kern=True, notdef_outline=True, name_IDs=["*"]
    )
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM"]
    with subset.load_font(face.path, options, dontLoadGlyphNames=True) as font:
        cutter = subset.Subsetter(options)
        cutter.populate(unicodes=sorted(map(ord, characters)))
        cutter.subset(font)
        data = io.BytesIO()
        subset.save_font(font, data, options)
    return data.getvalue()
