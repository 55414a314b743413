"""A structure and the ground round it, in plane strain, on a rigid base and between transmitting sides."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.ground.column import HORIZONTAL, VERTICAL, Column
from quakesheet.mechanics.ground.fourier import Shaking
from quakesheet.mechanics.ground.soils import CompatibleSoils, Soils, iterate
from quakesheet.mechanics.ground.sweep import FrequencySweep, sweep
from quakesheet.mechanics.ground.transmitting import TransmittingBoundary
from quakesheet.mechanics.plane.elements import assemble, corner_masses, element_stiffness
from quakesheet.mechanics.plane.mesh import Mesh, dofs_of
from quakesheet.mechanics.plane.recovery import apply, centre_strain

TOLERANCE = 0.02  # of modulus and damping
INTERPOLATION = 1e-4
_INTERPOLATION_WHILE_ITERATING = 0.02
_BLOCK = 500_000  # samples held at once

# The lumped mass less the consistent, for a unit mass.
_QUADRILATERAL = np.array([np.roll([5, -2, -1, -2], corner) for corner in range(4)]) / 36
_TRIANGLE = np.pad(3 * np.eye(3) - 1, (0, 1)) / 12


@dataclass(frozen=True, eq=False)
class Side:
    """A vertical side of the mesh, from the base up: its nodes, and the elements between them."""

    nodes: Ints
    elements: Ints
    outward: int

    @classmethod
    def of(cls, mesh: Mesh, outward: int) -> "Side":
        """The right side (1) or the left (−1)."""
        x, y = mesh.nodes.T
        edges = mesh.boundary()
        on_side = outward * x[edges.nodes] > (outward * x).max() - 1e-7 * np.ptp(x)
        edges = edges[on_side.all(axis=1)]
        nodes = np.unique(edges.nodes)
        bottom_up = np.argsort(y[edges.nodes].sum(axis=1))
        return cls(nodes[np.argsort(y[nodes])], edges.elements[bottom_up], outward)


@dataclass(frozen=True, eq=False)
class Site:
    """The mesh and its materials. The lowest nodes move with the base; beyond each side its layers go on."""

    mesh: Mesh
    soils: Soils
    added_mass: Floats  # (elements, 4, 2, 2)
    sides: Sequence[Side]

    @cached_property
    def fixed(self) -> Ints:
        """The degrees of freedom on the base."""
        y = self.mesh.nodes[:, 1]
        return dofs_of(np.flatnonzero(y < y.min() + 1e-7 * np.ptp(y))).ravel()

    @cached_property
    def free(self) -> Ints:
        """The degrees of freedom that are not on the base."""
        return np.setdiff1d(np.arange(self.mesh.dof_count), self.fixed)

    @cached_property
    def element_stiffness(self) -> Floats:
        """Element stiffness matrices at small strain, without damping: (elements, 8, 8)."""
        return element_stiffness(self.mesh, self.soils.elasticity(1.0))

    @cached_property
    def element_mass(self) -> Floats:
        """The mean of the lumped and the consistent mass, as in the column, with the added mass: (elements, 8, 8)."""
        mesh = self.mesh
        density = self.soils.density
        lumped = np.einsum("ecij,cd->ecidj", corner_masses(mesh, density) + self.added_mass, np.eye(4))
        excess = np.where(mesh.is_triangle[:, None, None], _TRIANGLE, _QUADRILATERAL)
        half_excess = (density * mesh.areas)[:, None, None] * excess / 2
        return lumped.reshape(-1, 8, 8) - np.kron(half_excess, np.eye(2))

    @cached_property
    def rigid_motions(self) -> Floats:
        """Unit translations in x and in y."""
        return np.tile(np.eye(2), (len(self.mesh.nodes), 1))

    def column(self, side: Side) -> Column:
        """The free field beyond a side."""
        return Column(self.mesh.nodes[side.nodes, 1], self.soils[side.elements])


@dataclass(frozen=True, eq=False)
class Response:
    """Transfer functions of displacement relative to the base, for base acceleration in x and in y."""

    site: Site
    columns: list[Column]  # the free field beyond each side
    compatible: CompatibleSoils
    sweep: FrequencySweep  # its solutions are (degrees of freedom, directions, frequencies solved)

    @property
    def last_change(self) -> float:
        """The greatest relative change of a modulus or a damping, in the mesh or beyond it, in the last round."""
        return max(self.compatible.changes[-1], *(column.last_change for column in self.columns))

    def transfer(self, operator: sparse.csr_array, direction: int) -> np.ndarray:
        """The transfer function of each row of an operator on the displacements."""
        return (operator @ self.sweep.solutions[:, direction]) @ self.sweep.weights


def in_blocks(count: int, shaking: Shaking) -> list[Ints]:
    """The numbers up to `count`, in groups whose histories fit in memory."""
    return np.array_split(np.arange(count), min(count, 1 + count * shaking.period // _BLOCK))


def respond(
    site: Site, shaking: Shaking, strain_ratio: float, progress: Callable[[int], None] = lambda _: None
) -> Response:
    """The equivalent-linear solution: iterate the free field, then the mesh, under horizontal shaking."""
    columns = [site.column(side).compatible(shaking, strain_ratio) for side in site.sides]
    boundaries = [
        TransmittingBoundary(column, side.outward, shaking.omegas)
        for column, side in zip(columns, site.sides, strict=True)
    ]
    depends_on_strain = np.array([len(curve.strains) > 1 for curve in site.soils.curves])
    variable = np.flatnonzero(depends_on_strain[site.soils.numbers])
    strain = centre_strain(site.mesh)
    rounds = iter(range(1, 1000))

    def effective_strain(soils: Soils) -> Floats:
        progress(next(rounds))
        strains = soils.strain.copy()
        if len(variable):
            found = _sweep(
                site, soils, boundaries, shaking.omegas, [HORIZONTAL], _INTERPOLATION_WHILE_ITERATING
            )
            solved = apply(strain, found.solutions[:, 0])[variable]
            strains[variable] = strain_ratio * _peak_shear(solved, found.weights, shaking)
        return strains

    tallest = max(columns, key=lambda column: column.levels[-1])
    start = np.interp(site.mesh.centres[:, 1], tallest.middles, tallest.soils.strain)
    compatible = iterate(replace(site.soils, strain=start), effective_strain, TOLERANCE)
    final = _sweep(site, compatible.soils, boundaries, shaking.omegas, [HORIZONTAL, VERTICAL], INTERPOLATION)
    return Response(site, columns, compatible, final)


def _peak_shear(strains: np.ndarray, weights: np.ndarray, shaking: Shaking) -> Floats:
    """The largest shear strain on any plane, at any time, in each element."""
    deviatoric = np.stack([strains[:, 0] - strains[:, 1], strains[:, 2]])
    squares = []
    for block in in_blocks(len(strains), shaking):
        histories = shaking.histories(deviatoric[:, block] @ weights)
        squares.append((histories**2).sum(axis=0).max(axis=1))
    return np.sqrt(np.concatenate(squares))


def harmonic_solver(
    site: Site, soils: Soils, boundaries: Sequence[TransmittingBoundary], omegas: Floats
) -> Callable[[int], np.ndarray]:
    """A function that solves the model at the frequency of a given index in `omegas`.

    It returns complex displacements (degrees of freedom, 2), for unit base acceleration in x and in y.
    """
    mesh = site.mesh
    free = site.free
    whole_mass = assemble(mesh, site.element_mass)
    inertia = -(whole_mass @ site.rigid_motions)[free]
    stiffness = assemble(mesh, site.element_stiffness * soils.softening[:, None, None])[free][:, free].tocsc()
    mass = whole_mass[free][:, free].tocsc()
    edges = [np.searchsorted(free, dofs_of(side.nodes[1:]).T.ravel()) for side in site.sides]

    def solve(frequency: int) -> np.ndarray:
        matrix = stiffness - omegas[frequency] ** 2 * mass
        loads = inertia.astype(complex)
        for dofs, boundary in zip(edges, boundaries, strict=True):
            boundary_stiffness, free_field = boundary.at(frequency)
            places = np.repeat(dofs, len(dofs)), np.tile(dofs, len(dofs))
            matrix = matrix + sparse.csc_array((boundary_stiffness.ravel(), places), matrix.shape)
            loads[dofs] += free_field
        factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.001, options={"SymmetricMode": True})
        displacements = np.zeros((mesh.dof_count, 2), dtype=complex)
        displacements[free] = factors.solve(loads)
        return displacements

    return solve


def _sweep(
    site: Site,
    soils: Soils,
    boundaries: Sequence[TransmittingBoundary],
    omegas: Floats,
    directions: list[int],
    tolerance: float,
) -> FrequencySweep:
    """Solve at a few frequencies and interpolate to all of `omegas`, for the given directions of shaking."""
    # Weighted by stiffness, the small movements of concrete and rock count as much as their forces do.
    own = np.einsum("eii->ei", site.element_stiffness) * soils.modulus_ratio[:, None]
    scale = np.sqrt(site.mesh.gather(own))[:, None] * np.ones(len(directions))
    solve = harmonic_solver(site, soils, boundaries, omegas)
    return sweep(lambda frequency: solve(frequency)[:, directions], len(omegas), scale, tolerance)
