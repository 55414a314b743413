"""Ink in a PDF: its operators, and the fonts that they name. The letters stay text, which can be searched and copied."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

import pikepdf
from fontTools.ttLib import TTFont
from pikepdf import Dictionary, Name

from quakesheet.report.fonts import FACES, Face, advances

from .ink import Letters, Shape
from .stand_ins import Stamp

_NAMES = {face: f"/Ink{number}" for number, face in enumerate(FACES)}
_SYMBOLIC, _ITALIC = 4, 64  # a font descriptor's flags
_ASCENT, _CAPITALS, _DESCENT = 750, 670, -250  # what a reader highlights, in thousandths of an em
_TO_UNICODE = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
{}
endcmap CMapName currentdict /CMap defineresource pop end end"""


@dataclass
class Press:
    """Gives each character of a face its code when it is first used."""

    codes: dict[Face, dict[str, str]] = field(default_factory=dict)

    def operators(self, stamp: Stamp) -> bytes:
        """Draws the stamp in the unit square, as an image is drawn. Its shapes lie under its letters."""
        lines = [f"q {1 / stamp.width:.8f} 0 0 {1 / stamp.height:.8f} 0 1 cm"]
        lines += [_filled(x, y, mark) for x, y, mark in stamp.marks if isinstance(mark, Shape)]
        lines.append("BT")
        face, colour = None, ""
        for x, y, mark in stamp.marks:
            if isinstance(mark, Letters):
                size = mark.type.size
                lines += [f"{_NAMES[mark.type.face]} 1 Tf"] if mark.type.face is not face else []
                lines += [_fill(mark.type.colour)] if mark.type.colour != colour else []
                _, face, colour = mark.type
                lines.append(
                    f"{size * mark.wide:.2f} 0 0 {size * mark.tall:.2f} {x:.2f} {y:.2f} Tm <{self._coded(mark)}> Tj"
                )
        return "\n".join((*lines, "ET Q")).encode()

    def _coded(self, letters: Letters) -> str:
        codes = self.codes.setdefault(letters.type.face, {})
        return "".join(
            [
                codes.get(letter) or codes.setdefault(letter, f"{len(codes) + 1:04x}")
                for letter in letters.text
            ]
        )

    def fonts(self, pdf: pikepdf.Pdf, files: Mapping[Face, bytes]) -> dict[str, pikepdf.Object]:
        """The fonts that the operators so far have used, by name. `files` must hold their characters."""
        return {_NAMES[face]: _font(pdf, face, codes, files[face]) for face, codes in self.codes.items()}


@cache
def _fill(colour: str) -> str:
    return " ".join(f"{channel / 255:.3f}" for channel in bytes.fromhex(colour)) + " rg"


def _filled(x: float, y: float, shape: Shape) -> str:
    first, *others = (f"{x + u * shape.width:.2f} {y + v * shape.height:.2f}" for u, v in shape.corners)
    return f"{_fill(shape.colour)} {first} m {' l '.join(others)} l f"


def _font(pdf: pikepdf.Pdf, face: Face, codes: Mapping[str, str], file: bytes) -> pikepdf.Object:
    with TTFont(io.BytesIO(file)) as font:
        glyphs = [font.getGlyphID(font.getBestCmap()[ord(letter)]) for letter in codes]
        descriptor = _descriptor(pdf, font, file)
    name = descriptor.FontName
    descendant = Dictionary(
        Type=Name.Font,
        Subtype=Name.CIDFontType2,
        BaseFont=name,
        CIDSystemInfo=Dictionary(Registry="Adobe", Ordering="Identity", Supplement=0),
        FontDescriptor=descriptor,
        W=[1, [round(1000 * advances(face)[letter]) for letter in codes]],
        CIDToGIDMap=pdf.make_stream(b"".join(glyph.to_bytes(2, "big") for glyph in (0, *glyphs))),
    )
    meanings = "\n".join(
        f"1 beginbfchar <{code}> <{letter.encode('utf-16-be').hex()}> endbfchar"
        for letter, code in codes.items()
    )
    return pdf.make_indirect(
        Dictionary(
            Type=Name.Font,
            Subtype=Name.Type0,
            BaseFont=name,
            Encoding=Name("/Identity-H"),
            DescendantFonts=[pdf.make_indirect(descendant)],
            ToUnicode=pdf.make_stream(_TO_UNICODE.format(meanings).encode()),
        )
    )


def _descriptor(pdf: pikepdf.Pdf, font: TTFont, file: bytes) -> pikepdf.Object:
    head, slant = font["head"], font["post"].italicAngle
    box = [round(1000 * side / head.unitsPerEm) for side in (head.xMin, head.yMin, head.xMax, head.yMax)]
    return pdf.make_indirect(
        Dictionary(
            Type=Name.FontDescriptor,
            FontName=Name(f"/QSHEET+{font['name'].getDebugName(6)}"),
            Flags=_SYMBOLIC | (_ITALIC if slant else 0),
            FontBBox=box,
            ItalicAngle=round(slant),
            Ascent=_ASCENT,
            Descent=_DESCENT,
            CapHeight=_CAPITALS,
            StemV=80,
            FontFile2=pdf.make_stream(file, Length1=len(file)),
        )
    )
