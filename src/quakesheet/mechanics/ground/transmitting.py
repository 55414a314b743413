"""A transmitting boundary: the exact stiffness of a column's layers, continued sideways without end.

In the layers, with U the nodes' displacements as functions of x,

    −A U'' − (B − Bᵀ) U' + (G − ω² M) U = inertia load,    and the force on a face is A U' + B U.

Whatever differs from the free field is a sum of waves φ exp(−s x) that die away from the model.
"""

import numpy as np
from scipy import linalg

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.ground.column import HORIZONTAL, LAYER_MASS, VERTICAL, Column

_VALUES = np.array([[2, 1], [1, 2]]) / 6  # integrals over a layer of products of its shape functions
_MIXED = np.array([[-1, 1], [-1, 1]]) / 2
_SLOPES = np.array([[1, -1], [-1, 1]])


def _assembled(factors: np.ndarray, pattern: Floats) -> np.ndarray:
    """Assemble the layers' 2 × 2 matrices, each `pattern` times its factor, on the nodes above the base."""
    matrix = np.zeros((len(factors) + 1,) * 2, dtype=complex)
    for layer, factor in enumerate(factors):
        matrix[layer : layer + 2, layer : layer + 2] += factor * pattern
    return matrix[1:, 1:]


class TransmittingBoundary:
    """The layers beyond the right side of a model (`outward` 1) or beyond its left (−1).

    Vectors hold the x components at the nodes above the base, and then the y components.
    """

    def __init__(self, column: Column, outward: int, omegas: Floats) -> None:
        elastic = column.soils.elasticity(column.soils.softening)
        h = column.thickness
        shear = elastic.shear
        lame = elastic.lame
        constrained = elastic.lame + 2 * elastic.shear
        zero = np.zeros((len(h), len(h)))
        self._a = linalg.block_diag(_assembled(constrained * h, _VALUES), _assembled(shear * h, _VALUES))
        self._b = outward * np.block([[zero, _assembled(lame, _MIXED)], [_assembled(shear, _MIXED), zero]])
        self._g = linalg.block_diag(_assembled(shear / h, _SLOPES), _assembled(constrained / h, _SLOPES))
        self._m = np.kron(np.eye(2), _assembled(column.soils.density * h, LAYER_MASS))
        self._omegas = omegas
        self._free_field = [
            column.displacements(omegas, HORIZONTAL)[1:],
            column.displacements(omegas, VERTICAL)[1:],
        ]
        self._cache: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    def at(self, frequency: int) -> tuple[np.ndarray, np.ndarray]:
        """The boundary's dynamic stiffness at the frequency of this index, and the free-field load (n, 2)."""
        if frequency not in self._cache:
            stiffness = self._stiffness(self._omegas[frequency])
            free = linalg.block_diag(*(moved[:, [frequency]] for moved in self._free_field))
            self._cache[frequency] = stiffness, (stiffness + self._b) @ free
        return self._cache[frequency]

    def _stiffness(self, omega: float) -> np.ndarray:
        # With the y components multiplied by s, the quadratic eigenproblem is linear in s².
        skew = self._b - self._b.T
        count = len(self._a) // 2
        pencil = linalg.solve(self._a - np.tril(skew), self._g - omega**2 * self._m + np.triu(skew))
        squares, shapes = linalg.eig(pencil)
        decay = np.sqrt(squares)
        shapes[count:] /= decay
        return np.linalg.solve(shapes.T, (self._a @ shapes * decay).T).T - self._b
