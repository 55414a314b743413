"""Strain-dependent stiffness and damping, and the iteration that makes them compatible with the strain."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.plane.elements import Elasticity

LEAST_STRAIN = 1e-9
MOST_ITERATIONS = 60
_OVER_RELAXATION = 1.6  # where a strain keeps moving the same way
_LEAST_RELAXATION = 0.2  # where it keeps swinging to and fro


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
    """The materials at the end of an iteration, and the largest relative change of a property in each round."""

    soils: Soils
    changes: list[float]


def iterate(soils: Soils, effective_strain: Callable[[Soils], Floats], tolerance: float) -> CompatibleSoils:
    """Equivalent-linear iteration, until no modulus or damping changes by more than `tolerance`, relatively.

    It also ends after `MOST_ITERATIONS` rounds, so the caller must look at the last change.
    """
    changes: list[float] = []
    previous = np.zeros(len(soils.strain))
    relaxation = np.ones(len(soils.strain))
    while True:
        updated = replace(soils, strain=np.maximum(effective_strain(soils), LEAST_STRAIN))
        ratios = np.array([updated.modulus_ratio / soils.modulus_ratio, updated.damping / soils.damping])
        changes.append(float(np.abs(ratios - 1).max()))
        if changes[-1] <= tolerance or len(changes) == MOST_ITERATIONS:
            return CompatibleSoils(soils, changes)
        step = np.log(updated.strain / soils.strain)
        relaxation = _relaxation(relaxation, previous, step)
        soils = replace(soils, strain=soils.strain * np.exp(relaxation * step))
        previous = step


def _relaxation(last: Floats, previous: Floats, step: Floats) -> Floats:
    """The share of its step, in the logarithm of strain, that each element takes.

    One that has overshot goes back to where a straight line through its last two steps is zero. One that keeps
    moving the same way gathers pace.
    """
    turned = step * previous < 0
    secant = last * np.abs(previous) / np.maximum(np.abs(previous) + np.abs(step), 1e-12)
    steady = (step * previous > 0) & (np.abs(step) < 0.5)
    faster = np.minimum(_OVER_RELAXATION * last, _OVER_RELAXATION)
    return np.select([turned, steady], [np.clip(secant, _LEAST_RELAXATION, 1.0), faster], 1.0)
