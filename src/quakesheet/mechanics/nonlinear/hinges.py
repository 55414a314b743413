"""Plastic hinges: moment against plastic rotation, and their place in an elastic member."""

from dataclasses import dataclass, field

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.nonlinear.fibres import StrainLimit
from quakesheet.mechanics.nonlinear.laws import Law
from quakesheet.mechanics.nonlinear.moment_curvature import MomentCurvature
from quakesheet.mechanics.nonlinear.structure import NonlinearSite, NonlinearStructure, Rows, stack

SPENT = 1.25  # a hinge has lost all its moment at this multiple of the last rotation on its curve


@dataclass(frozen=True, eq=False)
class HingeCurve:
    """Moment against plastic rotation in one sense, as magnitudes. `events` are indices on the curve."""

    rotations: Floats
    moments: Floats
    events: dict[str, int]
    ultimate: int

    @classmethod
    def bilinear(cls, yield_moment: float, ultimate_moment: float, capacity: float) -> "HingeCurve":
        """Rigid up to the yield moment, then straight to the rotation capacity."""
        events = {"yield": 0, "rotation capacity": 1}
        return cls(np.array([0.0, capacity]), np.array([yield_moment, ultimate_moment]), events, 1)

    @classmethod
    def of_section(cls, curve: MomentCurvature, length: float, rigidity: float) -> "HingeCurve":
        """Plastic rotation as the hinge `length` times the curvature beyond that of an elastic EI, `rigidity`."""
        beyond = curve.curvature - (curve.moment - curve.moment[0]) / rigidity
        rotations = length * np.maximum.accumulate(np.maximum(beyond, 0.0))
        return cls(rotations, curve.moment, curve.events, curve.ultimate)

    @property
    def capacity(self) -> float:
        """The plastic rotation at failure."""
        return float(self.rotations[self.ultimate])

    def straightened(self) -> tuple[float, float]:
        """Yield moment and hardening slope (never negative) of the line with the same area up to failure."""
        up_to = slice(self.ultimate + 1)
        last = float(self.moments[self.ultimate])
        if self.capacity == 0:
            return last, 0.0
        mean = float(np.trapezoid(self.moments[up_to], self.rotations[up_to])) / self.capacity
        rise = max(last - mean, 0.0)
        return mean - rise, 2 * rise / self.capacity

    def corners(self, flexibility: float) -> tuple[Floats, dict[str, float]]:
        """The backbone of the hinge in series with an elastic `flexibility`.

        Returns its corners (deformation, moment), and the deformation at each event.
        """
        total = np.maximum.accumulate(self.rotations + flexibility * self.moments)
        total = total * (1 + 1e-9 * np.arange(len(total)))  # a sheer drop stays a function
        rigid = np.flatnonzero(self.rotations == 0)
        first = int(rigid[self.moments[rigid].argmax()])
        if self.moments[first] <= 0:
            first += 1
        corners = np.column_stack([np.r_[total[first:], SPENT * total[-1]], np.r_[self.moments[first:], 0.0]])
        if self.rotations[first] > 0:  # it turns from the start: begin with a short elastic branch
            corners = np.vstack([0.01 * self.moments[first] * np.array([flexibility, 1.0]), corners])
        return corners, {event: float(total[index]) for event, index in self.events.items()}


@dataclass(frozen=True, eq=False)
class Hinge:
    """A hinge's curves under positive and negative moment."""

    positive: HingeCurve
    negative: HingeCurve
    _springs: dict[float, tuple[Law, tuple[StrainLimit, ...]]] = field(default_factory=dict, init=False)

    def site(self, rotation: Rows, flexibility: float) -> NonlinearSite:
        """The hinge in series with a flexibility, as a spring. Like members share one law."""
        if flexibility not in self._springs:
            positive, positive_events = self.positive.corners(flexibility)
            negative, negative_events = self.negative.corners(flexibility)
            limits = [StrainLimit(event, 0.0, value) for event, value in positive_events.items()]
            limits += [StrainLimit(event, 0.0, -value) for event, value in negative_events.items()]
            self._springs[flexibility] = Law.of(positive, negative), tuple(limits)
        law, events = self._springs[flexibility]
        return NonlinearSite(rotation, law, limits=events)


def add_hinged_beam(
    structure: NonlinearStructure, rotations: Rows, flexibility: Floats, hinges: list[Hinge | None]
) -> tuple[Rows, Floats, list[int]]:
    """An elastic beam with rigid-plastic hinges, from its end rotations and its flexibility.

    Each hinge is a spring that borrows part of the beam's flexibility, so the pair is exactly as stiff as the
    beam until it yields. Returns the elastic part's deformations and stiffness, and the sites.
    """
    hinged = np.array([hinge is not None for hinge in hinges])
    borrowed = float(np.linalg.eigvalsh(flexibility)[0]) / 2
    springs = structure.add_unknowns(int(hinged.sum()))
    identity = np.eye(len(hinges))
    elastic = stack(rotations, springs).combined(np.hstack([identity, -identity[:, hinged]]))
    stiffness = np.linalg.inv(flexibility - np.diag(borrowed * hinged))
    structure.add_stiffness(elastic, stiffness)
    sites = []
    for row, hinge in enumerate(filter(None, hinges)):
        sites.append(structure.add_site(hinge.site(springs[row], borrowed)))
    return elastic, stiffness, sites
