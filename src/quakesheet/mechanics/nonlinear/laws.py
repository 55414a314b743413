"""Piecewise-linear backbones of fibres, hinges and springs, and their hysteresis. Tension is positive."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quakesheet.mechanics.arrays import Floats, Ints

SPALLED = 2.0  # crushed concrete has lost all its stress at this multiple of the crushing strain
BROKEN = 1.05  # a bar has lost all its stress at this multiple of the fracture strain


@dataclass(frozen=True, eq=False)
class Law:
    """A backbone: force against deformation under monotonic load, through the origin and flat past both ends.

    It unloads at its initial stiffness or, if it `cracks`, along the secant to the origin.
    """

    deformations: Floats
    forces: Floats
    cracks: bool = False

    @classmethod
    def of(cls, positive: ArrayLike, negative: ArrayLike | None = None, cracks: bool = False) -> "Law":
        """From the (deformation, force) corners of each side, as magnitudes and without the origin."""
        forward = np.asarray(positive, dtype=float)
        backward = forward if negative is None else np.asarray(negative, dtype=float)
        corners = np.vstack([-backward[::-1], [0.0, 0.0], forward])
        return cls(corners[:, 0], corners[:, 1], cracks)

    @property
    def elastic_range(self) -> tuple[float, float]:
        """The deformations at the first corner on each side of the origin."""
        origin = int(np.searchsorted(self.deformations, 0.0))
        return float(self.deformations[origin - 1]), float(self.deformations[origin + 1])

    @property
    def stiffness(self) -> float:
        """The slope at the origin."""
        limit = self.elastic_range[1]
        return float(self(limit)) / limit

    def __call__(self, deformation: ArrayLike) -> Floats:
        return np.interp(np.asarray(deformation, dtype=float), self.deformations, self.forces)


@dataclass(frozen=True)
class Concrete:
    """Unconfined concrete. Its tension has vanished at `tension_softening` times the cracking strain."""

    strength: float
    modulus: float
    rupture: float
    crushing_strain: float
    tension_softening: float

    @property
    def cracking_strain(self) -> float:
        """The strain at the modulus of rupture."""
        return self.rupture / self.modulus

    def law(self) -> Law:
        """A parabola to the peak, level to the crushing strain, then a straight loss of all stress."""
        peak = min(2 * self.strength / self.modulus, 0.95 * self.crushing_strain)
        share = np.array([0.3, 0.5, 0.7, 0.85, 1.0])
        power = peak * self.modulus / self.strength  # 2, unless the peak had to be brought forward
        compression = [
            (0.3 * self.strength / self.modulus, 0.3 * self.strength),
            *zip(share * peak, self.strength * (1 - (1 - share) ** power), strict=True),
            (self.crushing_strain, self.strength),
            (SPALLED * self.crushing_strain, 0.0),
        ]
        if power < 1.5:  # too soft for a curve: elastic up to its strength
            compression = [(self.strength / self.modulus, self.strength), *compression[-2:]]
        tension = [(self.cracking_strain, self.rupture), (self.tension_softening * self.cracking_strain, 0.0)]
        return Law.of(tension, compression, cracks=True)


@dataclass(frozen=True)
class Steel:
    """Reinforcing steel with a yield plateau."""

    yield_strength: float
    modulus: float
    ultimate_strength: float
    hardening_strain: float
    fracture_strain: float

    @property
    def yield_strain(self) -> float:
        """The strain at first yield."""
        return self.yield_strength / self.modulus

    def law(self) -> Law:
        """Elastic, level, straight hardening to the ultimate strength, then fracture in tension."""
        corners = [
            (self.yield_strain, self.yield_strength),
            (self.hardening_strain, self.yield_strength),
            (self.fracture_strain, self.ultimate_strength),
        ]
        return Law.of([*corners, (BROKEN * self.fracture_strain, 0.0)], corners)


class Backbones:
    """Evaluates many points at once. Point i follows `laws[which[i]]`."""

    def __init__(self, laws: Sequence[Law], which: Ints) -> None:
        # The laws are laid side by side on one axis, so that a single search finds every segment.
        spans = np.array([np.abs(law.deformations).max() for law in laws])
        keys = []
        slopes = []
        intercepts = []
        for number, law in enumerate(laws):
            x, y = law.deformations, law.forces
            slope = np.concatenate([[0.0], np.diff(y) / np.diff(x), [0.0]])
            keys += [4.0 * number + x / spans[number], np.array([4.0 * number + 2.0])]
            slopes.append(slope)
            intercepts += [y[:1], y - slope[1:] * x]
        self._keys = np.concatenate(keys)
        self._slopes = np.concatenate(slopes)
        self._intercepts = np.concatenate(intercepts)
        self._scale = 1 / spans[which]
        self._offset = 4.0 * which

    def __call__(self, deformation: Floats) -> tuple[Floats, Floats]:
        """The force and the slope of each point."""
        key = np.minimum(np.maximum(deformation * self._scale, -1.5), 1.5) + self._offset
        segment = self._keys.searchsorted(key)
        slope = self._slopes[segment]
        return self._intercepts[segment] + slope * deformation, slope


class Hysteresis:
    """The loading history of many points: cracks stay open, and yield leaves a permanent set."""

    def __init__(self, laws: Sequence[Law], which: Ints) -> None:
        self._backbones = Backbones(laws, which)
        self._cracks = np.array([law.cracks for law in laws])[which]
        self.stiffness = np.array([law.stiffness for law in laws])[which]
        self._least, self._most = np.array([law.elastic_range for law in laws])[which].T.copy()
        self._floor = self.stiffness * self._least
        self._ceiling = self.stiffness * self._most
        self._in_compression = self._in_tension = self.stiffness
        self._permanent_set = np.zeros(len(which))

    def trial(self, deformation: Floats) -> tuple[Floats, Floats]:
        """Force and tangent stiffness at a deformation reached directly from the last committed state."""
        on_curve, slope = self._backbones(deformation)
        above = deformation > self._most
        below = deformation < self._least
        unloading = np.where(deformation > 0, self._in_tension, self._in_compression)
        elastic = unloading * (deformation - self._permanent_set)
        force = np.minimum(elastic, np.where(above, on_curve, self._ceiling))
        force = np.maximum(force, np.where(below, on_curve, self._floor))
        return force, np.where(force == elastic, unloading, slope * (above | below))

    def commit(self, deformation: Floats, force: Floats) -> None:
        """Accept a converged state as the start of the next step."""
        above = deformation > self._most
        below = deformation < self._least
        if above.any() or below.any():
            on_curve, _ = self._backbones(deformation)
            self._most[above] = deformation[above]
            self._ceiling[above] = on_curve[above]
            self._least[below] = deformation[below]
            self._floor[below] = on_curve[below]
            self._in_tension = np.where(self._cracks, self._ceiling / self._most, self.stiffness)
            self._in_compression = np.where(self._cracks, self._floor / self._least, self.stiffness)
        self._permanent_set = np.where(self._cracks, 0.0, deformation - force / self.stiffness)
