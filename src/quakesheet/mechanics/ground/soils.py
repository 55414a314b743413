"""Strain-dependent stiffness and damping, and the iteration that makes them compatible with the strain."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import NotConverged
from quakesheet.mechanics.plane.elements import Elasticity

LEAST_STRAIN = 1e-9
MOST_ITERATIONS = 60
_OVER_RELAXATION = 1.6  # where a strain keeps moving the same way


@dataclass(frozen=True, eq=False)
class Curve:
    """Modulus reduction G/Gmax and damping against strain: linear in log strain, constant past either end."""

    strains: Floats
    ratios: Floats
    dampings: Floats

    @classmethod
    def linear(cls, damping: float) -> "Curve":
        """A material whose properties do not depend on its strain."""
        return cls(np.ones(1), np.ones(1), np.array([damping]))


@dataclass(frozen=True, eq=False)
class Soils:
    """The material of each element or layer, at its effective shear strain.

    Each reads the curve of its number at its strain over `strain_scale`, and adds `added_damping`, so one
    curve can serve at every confining stress.
    """

    curves: tuple[Curve, ...]
    numbers: Ints
    density: Floats
    small_strain_modulus: Floats
    poisson: Floats
    strain_scale: Floats
    added_damping: Floats
    strain: Floats

    @classmethod
    def of(
        cls, curves: tuple[Curve, ...], numbers: Ints, density: Floats, speed: Floats, poisson: Floats
    ) -> "Soils":
        """Materials at small strain, from their shear-wave speeds, with no scaling of their curves."""
        ones = np.ones(len(numbers))
        return cls(curves, numbers, density, density * speed**2, poisson, ones, 0 * ones, LEAST_STRAIN * ones)

    def __getitem__(self, chosen: Ints) -> "Soils":
        return replace(self, **{name: own[chosen] for name, own in vars(self).items() if name != "curves"})

    def _interpolate(self, ordinates: Callable[[Curve], Floats]) -> Floats:
        """One ordinate of each material's own curve, at its present strain."""
        at = np.log(self.strain / self.strain_scale)
        read = np.array([np.interp(at, np.log(curve.strains), ordinates(curve)) for curve in self.curves])
        return read[self.numbers, np.arange(len(at))]

    @property
    def modulus_ratio(self) -> Floats:
        """G/Gmax."""
        return self._interpolate(lambda curve: curve.ratios)

    @property
    def damping(self) -> Floats:
        """The damping ratio."""
        return self._interpolate(lambda curve: curve.dampings) + self.added_damping

    @property
    def speed(self) -> Floats:
        """The strain-compatible speed of shear waves."""
        return np.sqrt(self.small_strain_modulus * self.modulus_ratio / self.density)

    @property
    def softening(self) -> np.ndarray:
        """The complex modulus over Gmax. This form keeps both the stiffness and the energy lost in a cycle."""
        damping = self.damping
        return self.modulus_ratio * (np.sqrt(1 - 4 * damping**2) + 2j * damping)

    def elasticity(self, factor: np.ndarray | float) -> Elasticity:
        """The small-strain constants in plane strain, times a factor. Poisson's ratio does not change."""
        return Elasticity.of(2 * (1 + self.poisson) * self.small_strain_modulus * factor, self.poisson, True)


@dataclass(frozen=True, eq=False)
class CompatibleSoils:
    """Strain-compatible materials, and the largest relative change of a property in each iteration."""

    soils: Soils
    changes: list[float]


def iterate(soils: Soils, effective_strain: Callable[[Soils], Floats], tolerance: float) -> CompatibleSoils:
    """Equivalent-linear iteration, until no modulus or damping changes by more than `tolerance`, relatively."""
    changes: list[float] = []
    previous = np.zeros(len(soils.strain))
    for _ in range(MOST_ITERATIONS):
        updated = replace(soils, strain=np.maximum(effective_strain(soils), LEAST_STRAIN))
        ratios = np.array([updated.modulus_ratio / soils.modulus_ratio, updated.damping / soils.damping])
        changes.append(float(np.abs(ratios - 1).max()))
        if changes[-1] <= tolerance:
            return CompatibleSoils(soils, changes)
        step = np.log(updated.strain / soils.strain)
        steady = (step * previous > 0) & (np.abs(step) < 0.5)
        soils = replace(soils, strain=soils.strain * np.exp(np.where(steady, _OVER_RELAXATION, 1.0) * step))
        previous = step
    raise NotConverged(
        f"the soil's modulus and damping still changed by {100 * changes[-1]:.2g} % after {MOST_ITERATIONS} iterations"
    )
