import numpy as np
import pytest
from dam_models import cut_through

from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.plane import recovery
from quakesheet.mechanics.plane.elements import Elasticity, corner_masses
from quakesheet.mechanics.plane.loads import fluid_load, pressure_load, self_weight, westergaard_masses
from quakesheet.mechanics.plane.mesh import Mesh, dofs_of
from quakesheet.mechanics.plane.mesher import mesh_regions
from quakesheet.mechanics.plane.model import PlaneModel

HEIGHT, SLOPE, CONCRETE, WATER = 100.0, 0.8, 24e3, 9.81e3
WEDGE = np.array([[0, 0], [SLOPE * HEIGHT, 0], [0, HEIGHT]])
FACE = WEDGE[[0, 2]]


def model_of(mesh, fixed, plane_strain=False):
    elasticity = Elasticity.of(np.full(len(mesh.cells), 30e9), 0.25, plane_strain)
    return PlaneModel(mesh, elasticity, corner_masses(mesh, np.ones(len(mesh.cells))), np.asarray(fixed))


def loaded_wedge(size, lines=()):
    mesh = mesh_regions([WEDGE], size, lines=lines)
    model = model_of(mesh, dofs_of(np.flatnonzero(mesh.nodes[:, 1] == 0)).ravel())
    loads = self_weight(mesh, np.full(len(mesh.cells), CONCRETE))
    loads += fluid_load(mesh, mesh.edges_along(FACE), HEIGHT, WATER)
    return model, loads, model.solve(mesh.gather(loads))


def levy(points):
    """The elastic wedge with a vertical face, under its weight and water to its apex."""
    x, depth = points[:, 0], HEIGHT - points[:, 1]
    vertical = (WATER / SLOPE**2 - CONCRETE) * depth + (CONCRETE / SLOPE - 2 * WATER / SLOPE**3) * x
    return np.column_stack([-WATER * depth, vertical, WATER * x / SLOPE**2])


@pytest.mark.parametrize("plane_strain", [False, True])
@pytest.mark.parametrize("quadrilaterals", [False, True])
def test_a_distorted_patch_carries_uniform_stress_exactly(quadrilaterals, plane_strain):
    regular = mesh_regions([np.array([[0, 0], [5, 0], [4, 3], [0, 3.0]])], 1.0, quadrilaterals=quadrilaterals)
    inner = ~np.isin(np.arange(len(regular.nodes)), regular.boundary().nodes)
    moves = np.random.default_rng(1).uniform(-0.2, 0.2, regular.nodes.shape) * inner[:, None]
    mesh = Mesh(regular.nodes + moves, regular.cells, regular.zones)
    model = model_of(mesh, [0, 1, 2 * mesh.nearest_node(np.array([5, 0])) + 1], plane_strain)
    edges = mesh.boundary()
    run = np.diff(mesh.nodes[edges.nodes], axis=1)[:, 0]
    loads = np.zeros(mesh.nodes.shape)
    np.add.at(loads, edges.nodes, (run[:, ::-1] * [1, -1] @ [[3e6, 2e6], [2e6, -1e6]])[:, None] / 2)
    displacements = model.solve(loads.ravel())
    for operator in (
        recovery.centre_stress(mesh, model.elasticity),
        recovery.edge_stress(mesh, model.elasticity, edges),
        recovery.point_stress(mesh, model.elasticity, np.array([[1.3, 2.2], [5, 0]])),
    ):
        np.testing.assert_allclose(recovery.apply(operator, displacements) / [3e6, -1e6, 2e6], 1, rtol=1e-9)
    across = 0.25 * 2e6 if plane_strain else 0.0
    strain = (3e6 - 0.25 * (-1e6 + across)) / 30e9
    moved = recovery.apply(recovery.point_displacement(mesh, np.array([[2.3, 0.0]])), displacements, 2)
    assert moved[0, 0] == pytest.approx(2.3 * strain)


def test_the_wedge_under_water_and_weight_converges_on_the_closed_form():
    errors = []
    for size in (4.0, 2.0, 1.0):
        model, _, displacements = loaded_wedge(size)
        mesh = model.mesh
        upper = mesh.centres[:, 1] > 75  # clear of the fixed base, which the infinite wedge lacks
        stress = recovery.apply(recovery.centre_stress(mesh, model.elasticity), displacements)
        error = (stress - levy(mesh.centres))[upper]
        errors.append(np.sqrt(np.mean(error**2)) / (CONCRETE * 25))
    assert errors[2] < 0.005
    assert errors[0] > 1.5 * errors[1] > 1.5**2 * errors[2]


@pytest.mark.slow
@pytest.mark.parametrize("face", [[[0, 60], [0, 80]], [[32, 60], [16, 80]]])
def test_stress_on_the_faces_of_the_wedge_is_the_closed_form(face):
    model, _, displacements = loaded_wedge(1.0)
    mesh = model.mesh
    edges = mesh.edges_along(np.array(face))
    stress = recovery.apply(recovery.edge_stress(mesh, model.elasticity, edges), displacements)
    exact = levy(mesh.nodes[edges.nodes].mean(axis=1))
    assert (np.abs(stress - exact)[:, :2].max(axis=1) < 0.025 * np.abs(exact).max(axis=1)).all()


@pytest.mark.parametrize(("left", "right"), [(0.0, 0.0), (37.0, 37.0), (50.0, 20.0)])
def test_section_forces_balance_the_weight_and_water_above_any_plane(left, right):
    start, end = np.array([0, left]), np.array([SLOPE * (HEIGHT - right), right])
    model, loads, displacements = loaded_wedge(5.0, [np.array([start, end])])
    cut = cut_through(model, start, end)
    found = cut.forces(model.element_stiffness, displacements, model.mesh.gather(loads, cut.body))
    depth, middle = HEIGHT - left, (start + end) / 2
    weight, thrust = CONCRETE * depth * end[0] / 2, WATER * depth**2 / 2
    cosine, sine = (end - start) / np.linalg.norm(end - start)
    moment = thrust * (left + depth / 3 - middle[1]) + weight * (end[0] / 3 - middle[0])
    assert found[:2] == pytest.approx([weight * cosine + thrust * sine, thrust * cosine - weight * sine])
    assert found[2] == pytest.approx(moment)


def test_a_pool_that_ends_within_an_edge_gives_the_whole_thrust_and_the_weight_over_the_slope():
    mesh = mesh_regions([WEDGE], 9.0)
    forces = fluid_load(mesh, mesh.edges_along(WEDGE[1:]), 41.3, WATER).sum(axis=(0, 1))
    assert forces == pytest.approx(-WATER * 41.3**2 / 2 * np.array([1, SLOPE]))
    assert pressure_load(mesh, mesh.boundary(), lambda x, y: 7.0 + 0 * x).sum(axis=(0, 1)) == pytest.approx(
        [0, 0]
    )


def test_westergaard_mass_is_seven_twelfths_of_the_depth_squared_and_follows_the_normal():
    mesh = mesh_regions([WEDGE], 5.0)
    upright = westergaard_masses(mesh, mesh.edges_along(FACE), 93.0, 0.0, 1000.0).sum(axis=(0, 1))
    np.testing.assert_allclose(upright, [[7 / 12 * 1000 * 93**2, 0], [0, 0]], rtol=1e-5)
    sloping = westergaard_masses(mesh, mesh.edges_along(WEDGE[1:]), 93.0, 0.0, 1000.0).sum(axis=(0, 1))
    expected = upright[0, 0] * np.outer([1, SLOPE], [1, SLOPE]) / np.hypot(1, SLOPE)
    np.testing.assert_allclose(sloping, expected, rtol=1e-4)


@pytest.mark.parametrize("fixed", [[], [0, 1]])
def test_a_body_that_can_move_or_turn_freely_is_refused(fixed):
    model = model_of(mesh_regions([WEDGE], 10.0), np.array(fixed, dtype=int))
    with pytest.raises(ModelError, match="not held"):
        model.solve(np.ones(model.mesh.dof_count))


def test_an_incompressible_material_is_refused():
    with pytest.raises(ModelError, match=r"Poisson's ratio must be below 0\.5"):
        Elasticity.of(np.ones(1), 0.5, True)


def test_pure_bending_of_a_nearly_incompressible_strip_is_recovered_exactly_at_its_corners():
    mesh = mesh_regions([np.array([[0, -1], [6, -1], [6, 1], [0, 1.0]])], 2.0, height=1.0)
    elasticity, (x, y) = Elasticity.of(np.ones(len(mesh.cells)), 0.45, True), mesh.nodes.T
    bent = np.column_stack([x * y, -(x**2 + 0.45 / 0.55 * y**2) / 2]).ravel()
    stress = recovery.apply(recovery.point_stress(mesh, elasticity, mesh.nodes), bent)
    np.testing.assert_allclose(stress, np.outer(y, [1 / (1 - 0.45**2), 0, 0]), atol=1e-12)
