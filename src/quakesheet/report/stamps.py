"""The equations, margins and rows of numbers on paper, which we set ourselves and stamp on the sheets.

WeasyPrint takes far longer over a formula than over an image. So it lays out a stand-in of the right size,
whose pixels give the stamp's number.
"""

from __future__ import annotations

import base64
import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from PIL import Image

from .boxes import Box
from .grids import Grid, Line
from .ink import Letters, Spot, Unfit
from .inking import PT, Block, cells_block, equation_block, margin_block
from .layout import Links, Rectangle

_NAME = "stamp:"
_DIGITS = 8
STAMP_WIDTH = len(_NAME) + _DIGITS


@dataclass(frozen=True)
class StandIn:
    """An image for the templates. Sizes are in points."""

    id: str
    source: str
    width: float
    height: float


@dataclass
class Stamps:
    """Each way to a stand-in gives None for what cannot be stamped, which the templates then set as on screen."""

    blocks: dict[str, Block] = field(default_factory=dict)

    def equation(self, name: str, lines: Sequence[Box]) -> StandIn | None:
        return self._stand_in(lambda: equation_block(name, lines))

    def margin(self, clause: str, sources: Sequence[tuple[str, str]], most: int) -> StandIn | None:
        return self._stand_in(lambda: margin_block(clause, sources[:most], len(sources[most:])))

    def cells(self, grid: Grid, line: Line, columns: range) -> StandIn | None:
        return self._stand_in(lambda: cells_block(grid, line, columns))

    def _stand_in(self, set_block: Callable[[], Block]) -> StandIn | None:
        try:
            block = set_block()
        except Unfit:
            return None
        id = f"{_NAME}{len(self.blocks):0{_DIGITS}}"
        self.blocks[id] = block
        image = io.BytesIO()
        Image.frombytes("L", (STAMP_WIDTH, 1), id.encode()).save(image, "png")
        source = f"data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}"
        return StandIn(id, source, block.width / PT, block.height / PT)

    @property
    def characters(self) -> set[str]:
        marks = (mark for block in self.blocks.values() for mark in block.ink.marks)
        return set("".join(mark.text for mark in marks if isinstance(mark, Letters)))

    def links_in(self, page: str) -> Links:
        """The links of each stamp that stands in this page."""
        found = re.findall(rf'id="({_NAME}\d+)"', page)
        return {id: _links(self.blocks[id]) for id in found if id in self.blocks}


def _links(block: Block) -> list[tuple[str, Rectangle]]:
    across, down = 1 / block.width, -1 / block.height
    return [
        (
            spot.anchor,
            (spot.x * across, (spot.y + spot.tall) * down, (spot.x + spot.wide) * across, spot.y * down),
        )
        for spot in block.ink.marks
        if isinstance(spot, Spot)
    ]
