import numpy as np
import pytest
import shapely

from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.plane.mesh import checked_mesh
from quakesheet.mechanics.plane.mesher import mesh_regions

DAM = np.array([[0, 0], [176.6, 0], [48.2, 183.4], [48.2, 243.33], [16.2, 243.33], [16.2, 162.2]])
GALLERY = np.array([[20.0, 10], [26, 10], [26, 18], [23, 20], [20, 18]])
WEDGE = np.array([[0.0, 0], [900, 0], [450, 300]])
SQUARE = np.array([[0.0, 0], [1, 0], [1, 1], [0, 1]])


def perimeter(mesh):
    ends = mesh.nodes[mesh.boundary().nodes]
    return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(25))
def test_any_outline_is_filled_exactly_by_convex_elements_that_share_their_edges(seed):
    rng = np.random.default_rng(seed)
    angles = (np.arange(9) + rng.uniform(0, 0.9, 9)) * 2 * np.pi / 9
    outline = rng.uniform(3, 10, (9, 1)) * np.column_stack([np.cos(angles), np.sin(angles)]) + [5e5, 1200]
    line = outline.mean(axis=0) + rng.uniform(-12, 12, (2, 2))
    mesh = mesh_regions([outline], rng.uniform(0.5, 3), lines=[line], quadrilaterals=bool(seed % 3))
    polygon = shapely.Polygon(outline)
    assert mesh.areas.sum() == pytest.approx(polygon.area, rel=1e-6)
    assert perimeter(mesh) == pytest.approx(polygon.length, rel=1e-6)
    assert np.array_equal(checked_mesh(mesh.nodes, mesh.cells, mesh.zones).cells, mesh.cells)


def test_zones_and_openings_have_their_own_areas():
    facing = np.array([[0, 0], [10, 0], [26.2, 162.2], [16.2, 162.2]])
    mesh = mesh_regions([DAM, facing], 8.0, openings=[GALLERY])
    assert mesh.areas[mesh.zones == 1].sum() == pytest.approx(1622)
    assert mesh.areas.sum() == pytest.approx(shapely.Polygon(DAM).area - 54)


def test_meshes_of_saini_and_chandrasekaran_have_110_and_50_degrees_of_freedom():
    triangles = mesh_regions([WEDGE], 90.0, height=30.0, quadrilaterals=False)
    mixed = mesh_regions([WEDGE], 90.0, height=60.0)
    assert [2 * np.count_nonzero(mesh.nodes[:, 1]) for mesh in (triangles, mixed)] == [110, 50]
    assert (triangles.is_triangle.sum(), mixed.is_triangle.sum(), len(mixed.cells)) == (100, 10, 30)


@pytest.mark.parametrize("quadrilaterals", [True, False])
def test_the_mesh_is_the_same_in_feet_and_in_metres(quadrilaterals):
    feet = mesh_regions([DAM], 8.0, quadrilaterals=quadrilaterals)
    metres = mesh_regions([DAM * 0.3048], 8 * 0.3048, quadrilaterals=quadrilaterals)
    np.testing.assert_allclose(metres.centres / 0.3048, feet.centres, atol=1e-8)


@pytest.mark.parametrize(
    ("outline", "size", "message"),
    [(SQUARE[[0, 2, 1, 3]], 0.1, "crosses itself"), (SQUARE, 1e-4, "the limit is 60,000")],
)
def test_what_cannot_be_meshed_is_refused(outline, size, message):
    with pytest.raises(ModelError, match=message):
        mesh_regions([outline], size)


def test_a_clockwise_mesh_is_turned_but_one_inverted_element_is_refused():
    mesh = mesh_regions([SQUARE], 0.25)
    assert (checked_mesh(mesh.nodes, mesh.cells[:, ::-1], mesh.zones).areas > 0).all()
    cells = mesh.cells.copy()
    cells[5] = cells[5, ::-1]
    with pytest.raises(ModelError, match=r"element 6 .* is inverted"):
        checked_mesh(mesh.nodes, cells, mesh.zones)


def test_elements_that_touch_without_sharing_nodes_are_refused():
    nodes = np.concatenate([SQUARE, SQUARE + np.array([1, 0])])
    with pytest.raises(ModelError, match="merge coincident nodes"):
        checked_mesh(nodes, np.arange(8).reshape(2, 4), np.zeros(2, dtype=int))


def test_elements_grow_in_the_rock_but_nowhere_in_the_dam():
    mesh = mesh_regions([DAM, np.array([[-240, 0], [-240, -240], [420, -240], [420, 0]])], 4.0, fine=DAM)
    heights = np.ptp(mesh.corners[:, :, 1], axis=1)
    assert heights[mesh.zones == 0].max() < 4.5
    assert heights[mesh.zones == 1].max() > 20
