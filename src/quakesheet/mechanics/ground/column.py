"""The free field: level layers on a rigid base, under waves that travel vertically.

Layers and nodes count from the base up. Displacement is linear within a layer, and its mass is the mean of
the lumped and the consistent, whose errors in wave speed cancel.
"""

from dataclasses import dataclass, replace

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.ground.fourier import Shaking
from quakesheet.mechanics.ground.soils import Soils, iterate

HORIZONTAL = 0
VERTICAL = 1
LAYER_MASS = np.array([[5, 1], [1, 5]]) / 12
TOLERANCE = 0.001


@dataclass(frozen=True, eq=False)
class Column:
    """The levels of the nodes, and the material of the layers between them."""

    levels: Floats
    soils: Soils

    @property
    def thickness(self) -> Floats:
        """Of each layer."""
        return np.diff(self.levels)

    @property
    def middles(self) -> Floats:
        """The level of the middle of each layer."""
        return self.levels[:-1] + self.thickness / 2

    def displacements(self, omegas: Floats, direction: int = HORIZONTAL) -> np.ndarray:
        """Displacement from the base for a unit base acceleration, (nodes, frequencies)."""
        elastic = self.soils.elasticity(self.soils.softening)
        modulus = elastic.shear if direction == HORIZONTAL else elastic.lame + 2 * elastic.shear
        mass = (self.soils.density * self.thickness)[:, None]
        spring = (modulus / self.thickness)[:, None]
        own, mutual = (
            sign * spring - share * mass * omegas**2
            for sign, share in zip((1, -1), LAYER_MASS[0], strict=True)
        )
        # What lies above each node is condensed into one stiffness and one load, from the surface down.
        stiffness = own.copy()
        load = -mass / 2 + 0 * own
        for layer in range(len(mass) - 1, 0, -1):
            carried = mutual[layer] / stiffness[layer]
            stiffness[layer - 1] += own[layer] - carried * mutual[layer]
            load[layer - 1] -= mass[layer] / 2 + carried * load[layer]
        moved = np.zeros((len(self.levels), len(omegas)), dtype=complex)
        for layer in range(len(mass)):
            moved[layer + 1] = (load[layer] - mutual[layer] * moved[layer]) / stiffness[layer]
        return moved

    def accelerations(self, omegas: Floats, direction: int = HORIZONTAL) -> np.ndarray:
        """Total acceleration over that of the base, (nodes, frequencies)."""
        return 1 - omegas**2 * self.displacements(omegas, direction)

    def peak_accelerations(self, shaking: Shaking, direction: int = HORIZONTAL) -> Floats:
        """At each node."""
        return np.abs(shaking.histories(self.accelerations(shaking.omegas, direction))).max(axis=1)

    def peak_strains(self, shaking: Shaking) -> Floats:
        """The largest shear strain in each layer under horizontal shaking."""
        strains = np.diff(self.displacements(shaking.omegas), axis=0) / self.thickness[:, None]
        return np.abs(shaking.histories(strains)).max(axis=1)

    def compatible(self, shaking: Shaking, strain_ratio: float) -> "Column":
        """The column whose properties are those at `strain_ratio` times its own peak strains."""

        def strains(soils: Soils) -> Floats:
            return strain_ratio * replace(self, soils=soils).peak_strains(shaking)

        return replace(self, soils=iterate(self.soils, strains, TOLERANCE).soils)
