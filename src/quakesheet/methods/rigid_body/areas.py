"""The table that measures each region weighed, so that its area and centroid can be redone by hand."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from quakesheet.mechanics.area_pieces import dissect, polygons_of
from quakesheet.sheet import Column, Sheet, Value
from quakesheet.sheet.measures import AREA, LENGTH

from .body import Weighed

MOST_PIECES = 24  # of one region; a finer outline is given only its sum
NOTE = "A bold row is a rectangle, or the sum of the parts under it. Here x is from the heel, and y from the base."
COLUMNS = (
    Column("Region, and its parts"),
    Column("From", LENGTH, "x"),
    Column("To", LENGTH, "x"),
    Column("From", LENGTH, "y"),
    Column("To", LENGTH, "y"),
    Column("Area", AREA, "A"),
    Column("Centroid", LENGTH, "x"),
    Column("Centroid", LENGTH, "y"),
)


def tabulate_areas(sheet: Sheet, regions: Sequence[Weighed]) -> None:
    """A bold row for each region, over the rectangles and triangles that sum to it."""
    rows: list[list[Value | float | str | None]] = []
    sums, note = [], NOTE
    dissected = [dissect(one.region) for one in regions]
    for one, pieces in zip(regions, dissected, strict=True):
        sums.append(len(rows))
        left, bottom, right, top = shapely.total_bounds(polygons_of(one.region))
        rows.append([one.name, left, right, bottom, top, one.area, *one.region.centroid.coords[0]])
        is_rectangle = len(pieces) == 1 and not pieces[0].is_triangle
        for piece in [] if is_rectangle or len(pieces) > MOST_PIECES else pieces:
            shape = "triangle" if piece.is_triangle else "rectangle"
            name = shape.capitalize() if piece.area > 0 else f"Less a {shape}"
            rows.append(
                [name, piece.left, piece.right, piece.bottom, piece.top, piece.area, piece.x, piece.y]
            )
    if any(len(pieces) > MOST_PIECES for pieces in dissected):
        note += f" A region of more than {MOST_PIECES} parts is given whole."
    sheet.table("areas", "Areas and centroids of what is weighed", COLUMNS, rows, emphasis=sums, note=note)
