"""What the templates call for a stamp.

WeasyPrint takes far longer over many small boxes than over one image. So it lays out a stand-in of the stamp's size,
whose pixels give the stamp's name.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from quakesheet.report.glossary import Definition
from quakesheet.report.grids import Grid
from quakesheet.report.inputs import Field
from quakesheet.report.layout import Place, Places
from quakesheet.report.links import Links
from quakesheet.report.pictures import stand_in
from quakesheet.sheet.records import AnyRecord, Computed, Input, Lookup, Record, Step

from . import lines, tables
from .ink import Ink, Letters, Mark, Spot, Unfit, stacked

_NAME, _DIGITS = "stamp:", 8
STAMP_WIDTH = len(_NAME) + _DIGITS  # pixels
TALLEST = 420.0  # points: a stamp cannot break between sheets
ROWS_TOGETHER = 4


@dataclass(frozen=True)
class Stamp:
    """Marks below and to the right of a corner, and the image that stands in for them. Sizes are in points."""

    name: str
    source: str
    width: float
    height: float
    marks: Sequence[tuple[float, float, Mark]]


@dataclass
class Stamps:
    """Each method gives nothing for what cannot be stamped, which the templates then set as on screen.

    That includes whatever bears a revision bar or a comment.
    """

    links: Links
    changed: frozenset[str]
    made: dict[str, Stamp] = field(default_factory=dict)

    def line(self, record: AnyRecord) -> Stamp | None:
        if (
            not isinstance(record, Step | Lookup | Computed | Input)
            or record.cause
            or self._marked([record.id])
        ):
            return None
        return self._stamp(
            lambda: lines.line(record, self.links).over(0.0, 0.0, Spot(0.0, 0.0, record.id, True))
        )

    def margin(self, record: Record, sources: Sequence[tuple[str, str]]) -> Stamp | None:
        return self._stamp(lambda: lines.margin(record, sources)._replace(width=lines.MARGIN))

    def definitions(self, entries: Sequence[Definition]) -> Stamp | None:
        return self._stamp(lambda: stacked(lines.definition(entry, self.links) for entry in entries))

    def inputs(self, fields: Sequence[Field]) -> Stamp | None:
        if self._marked(id for one in fields for id in one.ids):
            return None
        return self._stamp(lambda: stacked(tables.input_row(one, self.links.outline) for one in fields))

    def grid(self, grid: Grid, anchored: bool) -> list[Stamp]:
        """A short table whole; or the heads of a long one, and then its rows in groups."""
        if self._marked((entry.id for line in grid.lines for entry in line.entries), commented=anchored):
            return []
        system = self.links.outline.results.project.units
        try:
            heads = tables.heads(grid, system)
            rows = [tables.row(grid, one, system, anchored) for one in grid.lines]
        except Unfit:
            return []
        starts = range(0, max(len(rows) - 1, 1), ROWS_TOGETHER)  # the last row is never alone
        groups = [
            stacked(rows[start:stop]) for start, stop in zip(starts, [*starts[1:], len(rows)], strict=True)
        ]
        inks = [stacked([heads, *groups])] if grid.is_short else [heads, *groups]
        return [self._kept(ink) for ink in inks] if all(ink.height <= TALLEST for ink in inks) else []

    def _marked(self, ids: Iterable[str], commented: bool = True) -> bool:
        listed = list(ids)
        return not self.changed.isdisjoint(listed) or (commented and bool(self.links.comments(*listed)))

    def _stamp(self, set_ink: Callable[[], Ink]) -> Stamp | None:
        try:
            ink = set_ink()
        except Unfit:
            return None
        return self._kept(ink) if ink.height <= TALLEST else None

    def _kept(self, ink: Ink) -> Stamp:
        name = f"{_NAME}{len(self.made):0{_DIGITS}}"
        source = stand_in(name.encode(), STAMP_WIDTH, 1)
        self.made[name] = Stamp(name, source, ink.width, ink.height, list(ink.marks()))
        return self.made[name]

    @property
    def characters(self) -> set[str]:
        marks = (mark for stamp in self.made.values() for _, _, mark in stamp.marks)
        return set("".join(mark.text for mark in marks if isinstance(mark, Letters)))

    def places_in(self, page: str) -> Places:
        """The links and anchors of each stamp that stands in this page."""
        return {name: _places(self.made[name]) for name in re.findall(rf'id="({_NAME}\d+)"', page)}


def _places(stamp: Stamp) -> list[Place]:
    across, down = 1 / stamp.width, -1 / stamp.height
    return [
        Place(
            spot.anchor,
            spot.is_anchor,
            x * across,
            (y + spot.height) * down,
            (x + spot.width) * across,
            y * down,
        )
        for x, y, spot in stamp.marks
        if isinstance(spot, Spot)
    ]
