"""Geometry of a reinforced cross-section: a polygon with holes, its bars, and its gross properties.

Bending about x strains the fibres in proportion to y, and bending about y in proportion to x.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import ModelError

CIRCLE_SIDES = 72
TOUCHING = 1 - 1e-6  # bars may touch each other, or a face, despite round-off


@dataclass(frozen=True, eq=False)
class CrossSection:
    """A section with its origin at the centroid of the gross concrete. Build it with `cross_section`."""

    outline: Floats  # (n, 2), anticlockwise, first corner not repeated
    holes: tuple[Floats, ...]  # each (n, 2), clockwise
    bars: Floats  # (m, 2) centres; a bundle is one bar of the summed area
    bar_areas: Floats  # (m,)
    centroid: Floats  # (2,) where the origin lay in the coordinates that were given

    @cached_property
    def edges(self) -> tuple[Floats, Floats]:
        """Start and end of every edge, with the concrete on its left."""
        rings = (self.outline, *self.holes)
        return np.vstack(rings), np.vstack([np.roll(ring, -1, axis=0) for ring in rings])

    @cached_property
    def polygon(self) -> shapely.Polygon:
        """The gross concrete."""
        return shapely.Polygon(self.outline, self.holes)

    @property
    def area(self) -> float:
        """Gross area of the concrete."""
        return float(self.polygon.area)

    @property
    def steel_area(self) -> float:
        """Area of all the bars."""
        return float(self.bar_areas.sum())

    @property
    def bar_radii(self) -> Floats:
        """Radius of each bar, or of the single bar with the area of a bundle."""
        return np.sqrt(self.bar_areas / np.pi)

    @cached_property
    def inertia(self) -> tuple[float, float, float]:
        """Gross second moments: ∫y² dA (about x), ∫x² dA (about y) and the product ∫xy dA."""
        starts, ends = self.edges
        x0, y0 = starts.T
        x1, y1 = ends.T
        cross = x0 * y1 - x1 * y0
        about_x = cross @ (y0**2 + y0 * y1 + y1**2) / 12
        about_y = cross @ (x0**2 + x0 * x1 + x1**2) / 12
        product = cross @ (2 * x0 * y0 + x0 * y1 + x1 * y0 + 2 * x1 * y1) / 24
        if abs(product) < 1e-12 * (about_x + about_y):  # rounding error in a symmetric section
            product = 0.0
        return float(about_x), float(about_y), float(product)

    def reach(self, angle: ArrayLike) -> Floats:
        """Distance from the centroid to the extreme fibre in the direction `angle` from the x axis."""
        return (unit_vectors(angle) @ self.outline.T).max(axis=-1)

    def section_modulus(self, direction: ArrayLike) -> Floats:
        """The elastic section modulus at the tension face, for a moment that compresses the side to `direction`.

        The neutral axis turns as unsymmetrical bending requires.
        """
        about_x, about_y, product = self.inertia
        stress_gradient = unit_vectors(direction) @ np.linalg.inv([[about_y, product], [product, about_x]])
        return -1 / (stress_gradient @ self.outline.T).min(axis=-1)

    def with_steel_area(self, total: float) -> "CrossSection":
        """The same layout with every bar scaled to give `total`. The fit of the bars is not checked."""
        return replace(self, bar_areas=self.bar_areas * total / self.steel_area)


def unit_vectors(angle: ArrayLike) -> Floats:
    """Unit vectors (cos, sin) at each angle, along a new last axis."""
    return np.stack([np.cos(angle), np.sin(angle)], axis=-1)


def rectangle(width: float, depth: float) -> Floats:
    """Corners of a centred rectangle, `width` along x and `depth` along y."""
    return np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [width / 2, depth / 2]


def circle(diameter: float) -> Floats:
    """Corners of a centred regular polygon with the area of the circle."""
    step = 2 * np.pi / CIRCLE_SIDES
    return ring(diameter * np.sqrt(step / np.sin(step)), CIRCLE_SIDES, step / 2)


def ring(diameter: float, count: int, start: float = 0.0) -> Floats:
    """`count` points evenly spaced on a centred circle, the first at the angle `start` from x."""
    return diameter / 2 * unit_vectors(start + 2 * np.pi * np.arange(count) / count)


def cross_section(
    outline: ArrayLike,
    holes: Sequence[ArrayLike] = (),
    bars: ArrayLike = (),
    bar_areas: ArrayLike = (),
    bar_names: Sequence[str] = (),
) -> CrossSection:
    """Check a section and centre it on its centroid. Corners may run either way round.

    Raises ModelError, which names the hole or the bars at fault.
    """
    polygon = concrete_polygon(outline, holes)
    centres = np.asarray(bars, dtype=float).reshape(-1, 2)
    centroid = np.array(polygon.centroid.coords[0])
    centroid[np.abs(centroid) < 1e-12 * np.sqrt(polygon.area)] = 0.0
    section = CrossSection(
        outline=np.array(polygon.exterior.coords[:-1]) - centroid,
        holes=tuple(np.array(hole.coords[:-1]) - centroid for hole in polygon.interiors),
        bars=centres - centroid,
        bar_areas=np.broadcast_to(np.asarray(bar_areas, dtype=float), len(centres)).copy(),
        centroid=centroid,
    )
    check_bars(section, bar_names)
    return section


def concrete_polygon(outline: ArrayLike, holes: Sequence[ArrayLike] = ()) -> shapely.Polygon:
    """The valid, oriented polygon with these corners, or a ModelError that says why there is none."""
    outer = _simple_polygon(outline, "the outline")
    voids = [_simple_polygon(hole, f"hole {number}") for number, hole in enumerate(holes, 1)]
    for number, void in enumerate(voids, 1):
        if not outer.contains_properly(void):
            raise ModelError(f"hole {number} is not wholly inside the outline")
        for earlier, other in enumerate(voids[: number - 1], 1):
            if void.intersects(other):
                raise ModelError(f"holes {earlier} and {number} overlap")
    return shapely.orient_polygons(shapely.Polygon(outer.exterior, [void.exterior for void in voids]))


def _simple_polygon(corners: ArrayLike, name: str) -> shapely.Polygon:
    points = np.asarray(corners, dtype=float).reshape(-1, 2)
    if len(points) < 3 or not shapely.MultiPoint(points).convex_hull.area:
        raise ModelError(f"{name} encloses no area: it needs three corners that are not in line")
    polygon = shapely.Polygon(points)
    if polygon.is_valid:
        return polygon
    sides = shapely.linestrings(np.stack([points, np.roll(points, -1, axis=0)], axis=1))
    crossings = sorted(zip(*shapely.STRtree(sides).query(sides, predicate="crosses"), strict=True))
    where = ""
    if crossings:
        first, second = crossings[0]
        where = f": the side from corner {first + 1} crosses the side from corner {second + 1}"
    raise ModelError(f"{name} crosses itself{where}; list its corners in order round the edge")


def check_bars(section: CrossSection, names: Sequence[str] = ()) -> None:
    """Raise ModelError if a bar lies outside the concrete, even in part, or overlaps another."""
    if not len(section.bars):
        return
    names = names or [f"bar {number}" for number in range(1, len(section.bars) + 1)]
    centres = shapely.points(section.bars)
    radii = section.bar_radii * TOUCHING
    covered = shapely.distance(centres, section.polygon.boundary) >= radii
    outside = np.flatnonzero(~(covered & shapely.contains(section.polygon, centres)))
    if outside.size:
        others = f", and so do {outside.size - 1} more" if outside.size > 1 else ""
        raise ModelError(f"{names[outside[0]]} lies outside the concrete, wholly or in part{others}")
    tree = shapely.STRtree(centres)
    for bar, centre in enumerate(centres):
        near = np.sort(tree.query(centre, predicate="dwithin", distance=radii[bar] + radii.max()))
        gaps = np.hypot(*(section.bars[near] - section.bars[bar]).T) - radii[near] - radii[bar]
        overlapping = near[(gaps < 0) & (near != bar)]
        if overlapping.size:
            raise ModelError(f"{names[bar]} overlaps {names[overlapping[0]]}")
