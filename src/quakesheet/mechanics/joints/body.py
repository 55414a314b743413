"""The mass, stiffness and damping of the elastic parts between the joints."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.eigen import factorize
from quakesheet.mechanics.joints.condensed import Solve


@dataclass(frozen=True)
class Rayleigh:
    """Rayleigh damping: C = on_mass · M + on_stiffness · K."""

    on_mass: float
    on_stiffness: float


@dataclass(frozen=True)
class LooseBlock:
    """A block that can move on its joint as a rigid body, a motion that damping must not resist."""

    shapes: Floats  # (unknowns, motions): the displacements in each rigid motion
    measures: Floats  # (motions, unknowns): the amount of each, from the relative motion at the joint


@dataclass(frozen=True)
class ElasticBody:
    """Matrices on the free unknowns, without the joints' springs."""

    stiffness: sparse.csr_array
    mass: sparse.csr_array
    ground_inertia: Floats  # (directions, unknowns): mass times a unit ground acceleration
    rayleigh: Rayleigh
    block: LooseBlock | None = None

    def damping_forces(self, velocities: Floats) -> Floats:
        """The viscous forces for one vector of velocities, or for columns of them."""
        forces = self._damping @ velocities
        if self.block:
            vectors, weights = self._block_correction
            forces += vectors @ (weights @ (vectors.T @ velocities))
        return forces

    def solver(self, springs: sparse.sparray, on_mass: float, on_damping: float) -> Solve:
        """A function that solves with the matrix K + springs + on_mass · M + on_damping · C."""
        solve = factorize(self.stiffness + springs + on_mass * self.mass + on_damping * self._damping).solve
        if not self.block:
            return solve
        vectors, weights = self._block_correction
        solved = solve(vectors)
        weights = on_damping * weights
        woodbury = solved @ np.linalg.solve(np.eye(len(weights)) + weights @ vectors.T @ solved, weights)
        return lambda loads: solve(loads) - woodbury @ (solved.T @ loads)

    @cached_property
    def _damping(self) -> sparse.csr_array:
        return self.rayleigh.on_mass * self.mass + self.rayleigh.on_stiffness * self.stiffness

    @cached_property
    def _block_correction(self) -> tuple[Floats, Floats]:
        """V and W, where adding V W Vᵀ makes the mass term act on velocity relative to the block's foot."""
        assert self.block
        momenta = self.mass @ self.block.shapes
        one = np.eye(momenta.shape[1])
        weights = np.block([[0 * one, -one], [-one, self.block.shapes.T @ momenta]])
        return np.hstack([momenta, self.block.measures.T]), self.rayleigh.on_mass * weights
