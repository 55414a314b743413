"""Eight-node bricks with incompatible modes, which bend without locking.

The three parabolic modes in each direction are Wilson's, with Taylor's correction so that a distorted brick
passes the patch test. A wedge is a brick with two edges of no length. Stresses are listed xx, yy, zz, xy, yz,
zx, tension positive, and all results are for a unit Young's modulus.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakesheet.mechanics.arrays import Floats, Ints

CORNERS = np.array([(x, y, z) for z in (-1.0, 1.0) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
SIDES = np.array([[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])
SIDE_CENTRES = CORNERS[SIDES].mean(axis=1)  # a side's corners run anticlockwise, seen from outside
GAUSS = CORNERS / np.sqrt(3)
PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0))
VOLUMETRIC = np.array([1.0, 1.0, 1.0, 0.0, 0.0, 0.0])  # the strain of a unit free expansion


def shape_values(places: Floats) -> Floats:
    """The eight shape functions at natural coordinates `places` (places, 3), as (places, 8)."""
    return np.prod(1 + places[:, None] * CORNERS, axis=-1) / 8


def jacobians(corners: Floats, places: Floats) -> Floats:
    """Jacobian matrices: derivatives of x, y, z along each natural axis, (bricks, places, axis, 3)."""
    return _shape_derivatives(places) @ corners[:, None]


def gradients(corners: Floats, places: Floats) -> tuple[Floats, Floats]:
    """The shape functions' gradients (bricks, places, 3, 8), and the Jacobian determinants (bricks, places)."""
    jacobian = jacobians(corners, places)
    return np.linalg.inv(jacobian) @ _shape_derivatives(places), np.linalg.det(jacobian)


def inverted(corners: Floats) -> Ints:
    """The indices of the bricks that are flat or inside out."""
    volumes = np.linalg.det(jacobians(corners, GAUSS))
    return np.flatnonzero(~(volumes.min(axis=1) > 1e-6 * np.abs(volumes).max(axis=1)))


def strain_matrices(slopes: Floats) -> Floats:
    """Strain-displacement matrices B (..., 6, 3n), from the gradients (..., 3, n) of n shape functions."""
    strain = np.zeros((*slopes.shape[:-2], 6, slopes.shape[-1], 3))
    for row, (first, second) in enumerate(PAIRS):
        strain[..., row, :, first] = slopes[..., second, :]
        strain[..., row, :, second] = slopes[..., first, :]
    return strain.reshape(*slopes.shape[:-2], 6, -1)


@dataclass(frozen=True, eq=False)
class Bricks:
    """Bricks of one material.

    Their matrices act on 32 values each: 24 displacements, then the free thermal strain at the 8 corners.
    """

    corners: Floats  # (bricks, 8, 3)
    poisson: float

    @cached_property
    def elasticity(self) -> Floats:
        """The 6 × 6 elasticity matrix D, which gives stress from strain."""
        shear = 1 / (2 * (1 + self.poisson))
        lame = 2 * shear * self.poisson / (1 - 2 * self.poisson)
        return lame * np.outer(VOLUMETRIC, VOLUMETRIC) + shear * np.diag(1 + VOLUMETRIC)

    @cached_property
    def corner_volumes(self) -> Floats:
        """Each corner's share of its brick's volume, (bricks, 8)."""
        return np.linalg.det(jacobians(self.corners, GAUSS)) @ shape_values(GAUSS)

    @property
    def stiffness(self) -> Floats:
        """Element stiffness matrices, (bricks, 24, 24)."""
        return self._condensed[0][:, :24, :24]

    def thermal_forces(self, free_strains: Floats) -> Floats:
        """Equivalent nodal loads (bricks, 8, 3) of free thermal strains (bricks, 8) at the corners."""
        return -(self._condensed[0][:, :24, 24:] @ free_strains[:, :, None]).reshape(-1, 8, 3)

    def side_stress(self, bricks: Ints, sides: Ints) -> Floats:
        """Matrices (sides, 6, 32) that give the stress at the centre of one side of each listed brick."""
        stress = np.empty((len(bricks), 6, 32))
        for side in np.unique(sides):
            chosen = bricks[sides == side]
            strain = _strain(self.corners[chosen], SIDE_CENTRES[[side]])[0][:, 0]
            strain = strain[..., :32] + strain[..., 32:] @ self._condensed[1][chosen]
            stress[sides == side] = self.elasticity @ strain
        return stress

    @cached_property
    def _condensed(self) -> tuple[Floats, Floats]:
        """Static condensation of the incompatible modes.

        Returns the condensed stiffness (bricks, 32, 32), and the matrices (bricks, 9, 32) that recover the
        modes' amplitudes.
        """
        strain, volumes = _strain(self.corners, GAUSS)
        stress = self.elasticity @ strain * volumes[:, :, None, None]
        whole = strain.reshape(-1, 48, 41).swapaxes(1, 2) @ stress.reshape(-1, 48, 41)
        amplitudes = -np.linalg.solve(whole[:, 32:, 32:], whole[:, 32:, :32]).astype(float)
        return whole[:, :32, :32] + whole[:, :32, 32:] @ amplitudes, amplitudes


def _strain(corners: Floats, places: Floats) -> tuple[Floats, Floats]:
    """B matrices (bricks, places, 6, 41) on the 32 values and 9 incompatible modes, and the determinants."""
    slopes, volumes = gradients(corners, places)
    middle = jacobians(corners, np.zeros((1, 3)))
    parabolas = np.linalg.inv(middle) * -2 * places[:, None, :]
    parabolas *= (np.linalg.det(middle) / volumes)[:, :, None, None]
    thermal = np.broadcast_to(-VOLUMETRIC[:, None] * shape_values(places)[:, None], (*volumes.shape, 6, 8))
    return np.concatenate([strain_matrices(slopes), thermal, strain_matrices(parabolas)], axis=-1), volumes


def _shape_derivatives(places: Floats) -> Floats:
    """Derivatives of the shape functions along the natural axes, (places, 3, 8)."""
    factors = 1 + places[:, None] * CORNERS
    return (CORNERS * np.roll(factors, 1, axis=-1) * np.roll(factors, 2, axis=-1)).swapaxes(1, 2) / 8
