"""A polygon cut into level rectangles and right triangles, as it would be measured by hand."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from .arrays import Floats
from .monolith import ROUNDING


@dataclass(frozen=True)
class Piece:
    """A rectangle or a right triangle within these bounds, and its centroid. Its area is negative if it is taken away."""

    is_triangle: bool
    left: float
    right: float
    bottom: float
    top: float
    area: float
    x: float
    y: float


def polygons_of(region: shapely.Geometry) -> list[shapely.Polygon]:
    """The parts of a region that have area, without the stray lines that an intersection leaves."""
    return [part for part in shapely.get_parts(region) if part.area]


def dissect(region: shapely.Geometry) -> list[Piece]:
    """Pieces that sum to a region: those of each outline from the bottom up, less those of its holes."""
    pieces: list[Piece] = []
    for polygon in polygons_of(region):
        pieces += _pieces(polygon.exterior, sign=1.0)
        for hole in polygon.interiors:
            pieces += _pieces(hole, sign=-1.0)
    return pieces


def _pieces(ring: shapely.LinearRing, sign: float) -> Iterator[Piece]:
    """The pieces of one ring, cut at the level of each corner. `sign` is −1 for a hole."""
    slack = ROUNDING * ring.length
    corners = shapely.get_coordinates(shapely.Polygon(ring).simplify(slack).exterior)
    for bottom, top in pairwise(np.unique(corners[:, 1]).tolist()):
        if top - bottom > slack:
            for left, right in _sides(corners, bottom, top):
                found = _trapezoid(left, right, bottom, top, sign)
                yield from (piece for piece in found if piece.right - piece.left > slack)


def _sides(corners: Floats, bottom: float, top: float) -> list[list[list[float]]]:
    """For each trapezoid between two neighbouring levels, the x of its left and right sides at those levels."""
    start = corners[:-1]
    end = corners[1:]
    middle = (bottom + top) / 2
    crossing = (start[:, 1] < middle) != (end[:, 1] < middle)
    run = (end - start)[crossing]
    start = start[crossing]
    x = start[:, :1] + ([bottom, top] - start[:, 1:]) * run[:, :1] / run[:, 1:]
    return x[np.argsort(x.sum(axis=1))].reshape(-1, 2, 2).tolist()


def _trapezoid(left: list[float], right: list[float], bottom: float, top: float, sign: float) -> list[Piece]:
    """A triangle at each side, and the rectangle between. Where the triangles overlap, that is taken away."""
    height = top - bottom
    inner_left = max(left)
    inner_right = min(right)

    def triangle(side: list[float], upright: float, tip: float) -> Piece:
        thirds = 1 if side[0] == tip else 2  # the centroid lies a third of the height from the wide end
        y = bottom + height * thirds / 3
        area = sign * abs(tip - upright) * height / 2
        return Piece(True, min(side), max(side), bottom, top, area, (2 * upright + tip) / 3, y)

    low, high = sorted((inner_left, inner_right))
    area = sign * (inner_right - inner_left) * height
    rectangle = Piece(False, low, high, bottom, top, area, (low + high) / 2, bottom + height / 2)
    return [triangle(left, inner_left, min(left)), rectangle, triangle(right, inner_right, max(right))]
