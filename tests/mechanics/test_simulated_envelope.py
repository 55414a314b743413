import numpy as np
import pytest
import shapely

from quakesheet.mechanics.simulated_envelope import even_directions, outline, reaches

MATRIX = np.array([[4e10, 3e5], [3e5, 9.0]])


def test_a_path_round_an_ellipse_reaches_it_in_every_direction_and_has_its_area():
    turn = np.linspace(0, 2 * np.pi, 2000)
    path = np.column_stack([np.cos(turn), np.sin(turn)]) @ np.linalg.cholesky(MATRIX).T
    directions = even_directions(MATRIX, 72)
    reach = reaches([path, 3 * path], directions).mean(axis=0)
    assert reach == pytest.approx(2, rel=1e-5)
    area = shapely.Polygon(outline(directions, reach)).area
    assert area == pytest.approx(4 * np.pi * np.sqrt(np.linalg.det(MATRIX)), rel=0.001)


@pytest.mark.parametrize("rank", [1, 2, 3])
def test_directions_keep_to_a_flat_ellipsoid(rank):
    root = np.random.default_rng(rank).normal(size=(3, rank)) * [[1e6], [1], [30]]
    directions = even_directions(root @ root.T, 50)
    assert np.linalg.norm(directions @ root, axis=1) == pytest.approx(1)


def test_a_path_that_keeps_to_one_quadrant_has_its_box_as_outline():
    directions = np.array([[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]])
    reach = reaches([np.array([[0.0, 0.0], [2.0, 3.0]])], directions)[0]
    assert shapely.Polygon(outline(directions, reach)).area == pytest.approx(6, rel=1e-5)
