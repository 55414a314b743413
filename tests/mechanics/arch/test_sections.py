"""Mean stresses through the thickness, against statics and closed forms."""

import numpy as np
import pytest

from quakesheet.mechanics.arch import statics, water
from quakesheet.mechanics.arch.layout import Arches, lay_out
from quakesheet.mechanics.arch.mesh import ArchMesh, area_vectors, extrude
from quakesheet.mechanics.arch.model import ArchDam, Assembly
from quakesheet.mechanics.arch.response import State
from quakesheet.mechanics.arch.sections import Cut, ShearRanking
from quakesheet.mechanics.arch.splitting import split

MODULUS, DENSITY, G = 25e9, 2400.0, 9.80665
WIDTH, THICKNESS, HEIGHT, ROWS = 5.0, 3.0, 20.0, 8


def dry(mesh):
    return ArchDam(mesh, 0.2, DENSITY, np.zeros((len(mesh.cells), 8, 3, 3)), None)


def wall():
    """A free-standing wall, one brick wide and three thick."""
    face = np.array([[x, 0, z] for z in np.linspace(0, HEIGHT, ROWS + 1) for x in (0, WIDTH)])
    quads = np.array([[2 * row, 2 * row + 2, 2 * row + 3, 2 * row + 1] for row in range(ROWS)])
    nodes, cells = extrude(
        quads, np.array([face + np.array([0, y, 0]) for y in np.linspace(0, THICKNESS, 4)])
    )
    on = [np.flatnonzero(nodes[:, axis] == at) for axis, at in ((1, 0), (1, THICKNESS), (2, 0))]
    return dry(ArchMesh(nodes, cells, *on))


def on_planes(dam, loading):
    whole = Assembly(dam, split(dam.mesh))
    moved = whole.monolith(MODULUS).factors.solve(loading.vector(whole))
    return State.of(whole, MODULUS, moved).prestressed([loading]).on_planes


def test_a_wall_carries_the_weight_and_the_inertia_above_each_plane():
    dam = wall()
    weight = statics.weight(dam)
    stress = on_planes(dam, statics.applied(dam, weight - 0.3 * weight[..., [0, 2, 1]]))
    above = DENSITY * G * (HEIGHT - dam.planes.places[:, 2])
    level = dam.planes.cut != Cut.ARCH
    assert np.bincount(dam.planes.cut).tolist() == [ROWS, ROWS, ROWS, 1]
    assert stress[level, 0] == pytest.approx(-above[level])
    assert np.hypot(stress[level, 1], stress[level, 2]) == pytest.approx(0.3 * above[level])


def test_weight_locked_into_the_cantilevers_still_presses_on_the_planes():
    dam = wall()
    stress = on_planes(dam, statics.weight_on_cantilevers(dam, MODULUS, []))
    lifts = dam.planes.cut == Cut.LIFT
    assert stress[lifts, 0] == pytest.approx(-DENSITY * G * (HEIGHT - dam.planes.places[lifts, 2]))


def test_warming_puts_no_net_force_on_a_free_standing_wall():
    dam = wall()
    strain = np.full(len(dam.mesh.nodes), 1e-4)
    stress = on_planes(dam, statics.temperature(dam, MODULUS, strain, 2 * strain))
    assert np.abs(stress[dam.planes.cut == Cut.LIFT]).max() < 1e-6 * MODULUS * 1e-4


@pytest.mark.slow
def test_the_shear_and_normal_stress_on_the_rock_balance_the_waters_thrust():
    """The stresses are those half a brick from the rock, so the balance is not exact."""
    arches = Arches(*np.array([[0, 50], [0, 0], [40, 70], [9, 3], [9, 3], [0.4, 0.9], [0.4, 0.7]], float))
    dam = dry(lay_out(arches, 3.0, 2).mesh)
    mesh = dam.mesh
    forces = water.hydrostatic(mesh, mesh.upstream, 50, 1e4)
    stress = on_planes(dam, statics.applied(dam, forces))[dam.planes.cut == Cut.CONTACT]

    areas = area_vectors(mesh.corners[mesh.contact.corners]).sum(axis=1)
    centers = mesh.corners[mesh.contact.corners].mean(axis=1)
    strips = dam.planes.places[dam.planes.cut == Cut.CONTACT]
    of_strip = np.unique(6 * (mesh.contact.bricks // 2) + mesh.contact.sides, return_inverse=True)[1]
    assert np.linalg.norm(strips[of_strip] - centers, axis=1).max() < 6
    vectors = np.zeros((len(strips), 3))
    np.add.at(vectors, of_strip, areas)
    level = np.cross([0, 0, 1], vectors) + np.array([1e-9, 0, 0])
    level /= np.linalg.norm(level, axis=1, keepdims=True)
    level_area = level * np.linalg.norm(vectors, axis=1, keepdims=True)
    held = stress[:, [0]] * vectors + stress[:, [1]] * level_area + stress[:, [2]] * np.cross(vectors, level)
    assert -held[:, 1].sum() == pytest.approx(forces[..., 1].sum(), rel=0.1)


def test_the_worst_instant_for_sliding_is_that_of_least_margin_not_of_most_shear():
    history = np.array([[[-10.0, -1.0], [3.0, 0.0], [4.0, 2.0]]])
    peaks = ShearRanking(np.array([Cut.LIFT]), np.array([1.0]), 1.5).peaks(history)
    assert (peaks.normal[0], peaks.shear[0]) == (-1, 2)
