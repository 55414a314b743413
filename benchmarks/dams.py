"""A gravity dam on massless rock: stress envelopes against OpenSeesPy, and memory at ten times the size."""

import tempfile
from pathlib import Path

import numpy as np
import plane_peer
from harness import peak_memory, report, timed
from scipy import signal

from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.plane import recovery
from quakesheet.mechanics.plane.elements import Elasticity, corner_masses
from quakesheet.mechanics.plane.loads import fluid_load, self_weight, westergaard_masses
from quakesheet.mechanics.plane.mesh import Mesh, dofs_of
from quakesheet.mechanics.plane.mesher import mesh_regions
from quakesheet.mechanics.plane.model import PlaneModel
from quakesheet.mechanics.plane.stresses import history_extremes
from quakesheet.mechanics.superposition import modal_basis

DAM = 0.3048 * np.array([[0, 0], [176.6, 0], [48.2, 183.4], [48.2, 243.33], [16.2, 243.33], [16.2, 162.2]])
ROCK = np.array([[-74.0, 0], [-74, -74], [128, -74], [128, 0]])
MATERIALS = [(40.7e9, 0.19, "PlaneStress"), (40.0e9, 0.19, "PlaneStrain")]
POOL = 73.15
STEPS = 2000
TIME_STEP = 0.0025
MODES = 20
RAYLEIGH = (1.9, 1.0e-3)  # about 5 % in the first three modes


def shaking(steps: int) -> Floats:
    """Two components of filtered noise that start from rest."""
    noise = np.random.default_rng(7).standard_normal((2, steps))
    band = signal.butter(2, [0.5, 12], "bandpass", fs=1 / TIME_STEP, output="sos")
    return 10 * signal.sosfilt(band, noise) * np.sin(np.linspace(0, np.pi, steps))


def dam_on_rock(size: float) -> PlaneModel:
    """Appendix H's section with its added mass, less the term that couples x and y."""
    mesh = mesh_regions([DAM, ROCK], size, fine=DAM)
    wet = mesh.edges_along(DAM[[0, 5, 4]])
    masses = corner_masses(mesh, 2531.0 * (mesh.zones == 0))
    masses += westergaard_masses(mesh, wet, POOL, 0.0, 1000.0) * np.eye(2)
    modulus, poisson = np.array([material[:2] for material in MATERIALS])[mesh.zones].T
    fixed = dofs_of(np.unique(mesh.edges_along(ROCK).nodes)).ravel()
    return PlaneModel(mesh, Elasticity.of(modulus, poisson, mesh.zones == 1), masses, fixed)


def crest(mesh: Mesh) -> int:
    """The node at the upstream edge of the crest."""
    return mesh.nearest_node(DAM[4])


def analyse(size: float, ground: Floats) -> tuple[PlaneModel, Floats, Floats]:
    """Mesh, statics, modes, and every element's principal stress envelopes in all four sign cases."""
    model = dam_on_rock(size)
    mesh = model.mesh
    loads = self_weight(mesh, 2531.0 * GRAVITY * (mesh.zones == 0))
    loads += fluid_load(mesh, mesh.edges_along(DAM[[0, 5, 4]]), POOL, 1000.0 * GRAVITY)
    basis = modal_basis(model, MODES)
    damping = (RAYLEIGH[0] / basis.frequencies + RAYLEIGH[1] * basis.frequencies) / 2
    across, up = (basis.coordinates(ground[axis], TIME_STEP, damping, axis) for axis in (0, 1))
    stress = recovery.centre_stress(mesh, model.elasticity)
    static = recovery.apply(stress, model.solve(mesh.gather(loads)))
    modal = recovery.apply(stress, basis.shapes)
    for coordinates in (across + up, across - up):
        history_extremes(static, modal, coordinates)
    return model, basis.frequencies, basis.shapes[2 * crest(mesh)] @ (across + up)


def main() -> None:
    """Print each figure beside its target."""
    ground = shaking(STEPS + 1)
    ours, (model, frequencies, history) = timed(lambda: analyse(0.89, ground), repeat=3)
    report("Elements", len(model.mesh.cells), at_least=3400)
    report(f"Mesh to envelopes, {STEPS:,} steps, four sign cases", ours, "s")
    large, (larger, *_) = timed(lambda: analyse(0.258, ground))
    report("Elements of the large model, in thousands", len(larger.mesh.cells) / 1000, at_least=34)
    report("Large model, mesh to envelopes", large, "s")
    report("Large model, peak memory", peak_memory(), "GB", at_most=2)
    plane_peer.rebuild(model, MATERIALS)
    gap = np.abs(frequencies[:10] / plane_peer.frequencies(10) - 1).max()
    report("Ten frequencies against OpenSeesPy, largest difference", 100 * gap, "%", at_most=0.5)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "envelopes.txt")
        theirs, direct = timed(
            lambda: plane_peer.integrate(ground, TIME_STEP, RAYLEIGH, crest(model.mesh), file)
        )
    report("OpenSeesPy, direct integration of one sign case, factored once", theirs, "s")
    report("Times faster than OpenSeesPy", theirs / ours, at_least=30)
    gap = np.abs(history - direct).max() / np.abs(direct).max()
    report("Crest history against OpenSeesPy, largest difference over the peak", 100 * gap, "%", at_most=2)


if __name__ == "__main__":
    main()
