"""The pieces of a region against the region's own area and centroid."""

import numpy as np
import pytest
import shapely
from pytest import approx

from quakesheet.mechanics.area_pieces import dissect


@pytest.mark.parametrize("seed", range(10))
def test_the_pieces_of_any_region_sum_to_its_area_and_first_moments(seed):
    angles, radii = np.linspace(0, 2 * np.pi, 12)[:-1], np.random.default_rng(seed).uniform(2, 9, 11)
    star = shapely.Polygon(np.c_[radii * np.cos(angles), radii * np.sin(angles)] + (30, 10))
    region = star.difference(shapely.Point(30, 10).buffer(1, quad_segs=2)).union(shapely.box(0, 0, 2, 3))
    area, x, y = np.array([(piece.area, piece.x, piece.y) for piece in dissect(region)]).T
    assert area.sum() == approx(region.area)
    assert (area @ x / area.sum(), area @ y / area.sum()) == approx(region.centroid.coords[0])


def test_a_corner_on_a_straight_side_makes_no_piece():
    (piece,) = dissect(shapely.Polygon([(0, 0), (4, 0), (4, 1), (4, 3), (0, 3)]))
    assert (piece.is_triangle, piece.area, piece.x, piece.y) == (False, 12, 2, 1.5)
