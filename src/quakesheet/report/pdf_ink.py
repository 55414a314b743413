"""Ink in a PDF: its operators, and the fonts that they name. The letters stay text, which can be searched and copied."""

from __future__ import annotations

import io
from collections.abc import Mapping
from dataclasses import dataclass, field

import pikepdf
from fontTools.ttLib import TTFont
from pikepdf import Dictionary, Name

from .fonts import FACES, Face, advances
from .ink import Letters, Shape
from .inking import Block

_COLOURS = {False: "0.102 0.102 0.102 rg", True: "0.365 0.388 0.42 rg"}  # as in the style sheet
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

    def operators(self, block: Block) -> bytes:
        """Draws the block in the unit square, as an image is drawn."""
        marks = block.ink.marks
        lines = [f"q {1 / block.width:.7f} 0 0 {1 / block.height:.7f} 0 1 cm", _COLOURS[False]]
        lines += [_filled(mark) for mark in marks if isinstance(mark, Shape)]
        lines.append("BT")
        face, faint = None, False
        for mark in (mark for mark in marks if isinstance(mark, Letters)):
            lines += [f"{_NAMES[mark.face]} 1 Tf"] if mark.face is not face else []
            lines += [_COLOURS[mark.faint]] if mark.faint != faint else []
            face, faint = mark.face, mark.faint
            lines.append(
                f"{mark.wide:.3f} 0 0 {mark.tall:.3f} {mark.x:.3f} {mark.y:.3f} Tm <{self._coded(mark)}> Tj"
            )
        return "\n".join((*lines, "ET Q")).encode()

    def _coded(self, letters: Letters) -> str:
        codes = self.codes.setdefault(letters.face, {})
        return "".join(
            codes.get(letter) or codes.setdefault(letter, f"{len(codes) + 1:04x}") for letter in letters.text
        )

    def fonts(self, pdf: pikepdf.Pdf, files: Mapping[Face, bytes]) -> dict[str, pikepdf.Object]:
        """The fonts that the operators so far have used, by name. `files` must hold their characters."""
        return {_NAMES[face]: _font(pdf, face, codes, files[face]) for face, codes in self.codes.items()}


def _filled(shape: Shape) -> str:
    first, *others = (
        f"{shape.x + x * shape.wide:.3f} {shape.y + y * shape.tall:.3f}" for x, y in shape.corners
    )
    return f"{first} m {' l '.join(others)} l f"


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
