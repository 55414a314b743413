import importlib
from pathlib import Path

import numpy as np
import pytest
from dam_models import cut_through

from quakesheet.mechanics.exceedance import time_above
from quakesheet.mechanics.overstress import overstress
from quakesheet.mechanics.plane.elements import Elasticity, assemble, corner_masses
from quakesheet.mechanics.plane.mesh import dofs_of
from quakesheet.mechanics.plane.mesher import mesh_regions
from quakesheet.mechanics.plane.model import PlaneModel
from quakesheet.mechanics.plane.stresses import history_extremes, principal, spectral_extremes
from quakesheet.mechanics.superposition import modal_basis


@pytest.fixture(scope="module")
def wall():
    mesh = mesh_regions([np.array([[0, 0], [2, 0], [2, 40], [0, 40.0]])], 0.25)
    ones = np.ones(len(mesh.cells))
    fixed = dofs_of(np.flatnonzero(mesh.nodes[:, 1] == 0)).ravel()
    return PlaneModel(mesh, Elasticity.of(30e9 * ones, 0.0, False), corner_masses(mesh, 2400 * ones), fixed)


def test_a_slender_wall_has_the_frequency_and_effective_mass_of_a_cantilever(wall):
    basis = modal_basis(wall, 2)
    assert basis.frequencies[0] == pytest.approx(
        1.8751**2 / 40**2 * np.sqrt(30e9 * 2**2 / 12 / 2400), rel=0.005
    )
    assert basis.mass_ratios[0, 0] == pytest.approx(0.613, abs=0.004)


@pytest.mark.parametrize("direction", [0, 1])
def test_with_the_correction_one_mode_gives_the_static_answer_to_slow_motion(wall, direction):
    basis = modal_basis(wall, 1)
    ground = 3.0 * np.sin(np.linspace(0, np.pi / 2, 4001)) ** 2
    held = basis.coordinates(ground, 0.05, 0.05, direction)[:, -1]
    static = wall.solve(-3.0 * wall.mass @ wall.rigid_motions[:, direction])
    np.testing.assert_allclose(basis.shapes @ held, static, atol=1e-4 * np.abs(static).max())
    cut = cut_through(wall, np.array([0, 10.0]), np.array([2, 10.0]))
    inertia = assemble(wall.mesh, wall.masses, cut.body) @ basis.accelerations
    forces = cut.forces(wall.element_stiffness, basis.shapes, inertia) @ held
    expected = 3.0 * 2400 * 2 * 30 * np.array([[0, -1, -15], [1, 0, 0]][direction])
    assert forces == pytest.approx(expected, rel=1e-3, abs=1.0)


def test_envelopes_in_blocks_are_those_of_the_eigenvalues_at_every_step():
    rng = np.random.default_rng(3)
    static, modal, coordinates = (rng.standard_normal(shape) for shape in ((45, 3), (45, 3, 4), (4, 900)))
    for sign, found in zip((1, -1), history_extremes(static, modal, coordinates), strict=True):
        stress = static[:, :, None] + sign * modal @ coordinates
        minor, major = np.linalg.eigvalsh(stress.swapaxes(1, 2)[..., [[0, 2], [2, 1]]]).transpose(2, 0, 1)
        np.testing.assert_allclose(found.major, major.max(axis=1))
        np.testing.assert_allclose(found.minor, minor.min(axis=1))
        np.testing.assert_allclose(found.shear, (major - minor).max(axis=1) / 2)
        np.testing.assert_allclose(found.vertical, stress[:, 1].max(axis=1))


def test_spectral_principal_stress_of_one_mode_keeps_the_signs_between_its_components():
    static, mode = np.random.default_rng(4).standard_normal((2, 200, 3))
    found = spectral_extremes(static, mode[:, :, None] * mode[:, None, :])
    (plus, least), (minus, other) = principal(static + mode), principal(static - mode)
    np.testing.assert_allclose(found.major, np.maximum(plus, minus), atol=1e-3)
    np.testing.assert_allclose(found.minor, np.minimum(least, other), atol=1e-3)
    assert (principal(static + np.abs(mode))[0] < found.major - 0.5).any()  # unsigned peaks can be unsafe


def test_the_longest_duration_need_not_be_at_the_highest_peak():
    time, levels = np.linspace(0, 4, 4001), np.array([1.0, 1.5, 2.0])
    ratios = np.array([1.9 * np.exp(-((time - 2) ** 2) / 1e-3), 1.2 * np.sin(2 * np.pi * time), 0 * time])
    found = overstress(ratios.max(axis=1), np.array([1.0, 3, 6]), lambda places: ratios[places], 1e-3, levels)
    assert (found.critical, found.peak) == (0, pytest.approx(1.9))
    assert found.areas == pytest.approx([0.4, 0.1, 0])
    assert found.durations[0] == pytest.approx(4 * np.arccos(1 / 1.2) / np.pi, rel=1e-4)
    assert found.durations == pytest.approx(time_above(ratios, 1e-3, levels).max(axis=0))


@pytest.mark.slow
def test_frequencies_and_crest_history_agree_with_opensees_on_the_same_mesh(monkeypatch):
    pytest.importorskip("openseespy.opensees")
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "benchmarks")
    dams = importlib.import_module("dams")
    ground = dams.shaking(1200)
    model, frequencies, history = dams.analyse(5.0, ground)
    dams.plane_peer.rebuild(model, dams.MATERIALS)
    np.testing.assert_allclose(frequencies[:10], dams.plane_peer.frequencies(10), rtol=1e-6)
    direct = dams.plane_peer.integrate(ground, dams.TIME_STEP, dams.RAYLEIGH, dams.crest(model.mesh))
    assert np.abs(history - direct).max() < 0.02 * np.abs(direct).max()
