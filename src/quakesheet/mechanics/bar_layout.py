"""Positions of reinforcing bars: along a line, or round a perimeter at a given cover."""

import numpy as np
import shapely

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError

MOST_BARS = 5000
ROUND_OFF = 1e-9


def offset(corners: Floats, distance: float) -> Floats:
    """The corners of the polygon moved outwards by `distance`, or inwards where it is negative."""
    moved = shapely.Polygon(corners).buffer(distance, join_style="mitre")
    if moved.is_empty or not isinstance(moved, shapely.Polygon):
        raise ModelError("the section is too thin for bars at that distance from its faces")
    straightened = shapely.normalize(moved.simplify(ROUND_OFF * moved.length))
    return np.array(straightened.exterior.coords[:-1])


def gaps(length: float, spacing: float) -> int:
    """The fewest equal gaps into which `length` divides with none wider than `spacing`."""
    count = np.ceil(length / spacing * (1 - ROUND_OFF))
    if count > MOST_BARS:
        raise ModelError(f"that spacing gives more than {MOST_BARS:,} bars")
    return max(int(count), 1)


def row(start: Floats, end: Floats, count: int) -> Floats:
    """`count` points from `start` to `end`; a single one lies halfway."""
    if count > 1:
        return np.linspace(start, end, count)
    return ((start + end) / 2)[None]


def perimeter_by_spacing(corners: Floats, spacing: float) -> Floats:
    """A point at each corner, and enough between them to keep within `spacing`."""
    return _perimeter(corners, np.array([gaps(side, spacing) for side in _side_lengths(corners)]))


def perimeter_by_count(corners: Floats, count: int) -> Floats:
    """A point at each corner, and the rest where the spacing is widest, in pairs if opposite sides match."""
    sides = _side_lengths(corners)
    half = len(sides) // 2
    paired = len(sides) % 2 == 0 and np.allclose(sides[:half], sides[half:])
    if count < len(sides):
        raise ModelError(f"{count} bars cannot fill the {len(sides)} corners")
    if paired and count % 2:
        raise ModelError(f"{count} bars cannot be shared equally by opposite faces: give an even count")
    copies = 2 if paired else 1
    lengths = np.round(sides[: len(sides) // copies] / sides.max(), 9)  # so that ties fall alike in any units
    divisions = np.ones(len(lengths), dtype=np.intp)
    for _ in range(count // copies - len(lengths)):
        divisions[np.argmax(lengths / divisions)] += 1
    return _perimeter(corners, np.tile(divisions, copies))


def first_at_same_place(points: Floats) -> Ints:
    """For each point, the index of the first that coincides with it."""
    shapes = shapely.points(points)
    reach = ROUND_OFF * max(float(np.ptp(points)), 1.0)
    point, other = shapely.STRtree(shapes).query(shapes, predicate="dwithin", distance=reach)
    first = np.arange(len(points))
    np.minimum.at(first, point, other)
    return first


def _side_lengths(corners: Floats) -> Floats:
    return np.hypot(*(np.roll(corners, -1, axis=0) - corners).T)


def _perimeter(corners: Floats, divisions: Ints) -> Floats:
    """Points round a polygon that divide each side into its number of equal `divisions`."""
    sides = zip(corners, np.roll(corners, -1, axis=0), divisions, strict=True)
    return np.vstack([np.linspace(start, end, count, endpoint=False) for start, end, count in sides])
