"""The runs that stand for one earthquake, and the cracks that they open on each plane."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake, earthquake
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.rigid_body import Reaction
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.standing import UNCRACKED, Cracks, PlaneAtRest, is_joint

from .model import WallModel
from .solution import WallSolution
from .stresses import WallPlaces, WallStresses, stresses_under

UNNAMED = "records"  # in place of an earthquake's name, for motions that stand for none


@dataclass(frozen=True, eq=False)
class NetForces:
    """The histories of the forces on a plane in one sign case of one run, with the uplift at rest."""

    label: str
    time_step: float
    normal: Floats
    moment: Floats  # about the plane's middle

    @property
    def eccentricities(self) -> Floats:
        """Positive toward the toe, and very large where no normal force is left."""
        return self.moment / np.maximum(self.normal, 1e-9)


@dataclass(frozen=True, eq=False)
class WallSuite:
    """The runs of one earthquake. Motions that name none are judged as an MDE."""

    quake: Earthquake | None
    solutions: list[WallSolution]
    places: WallPlaces
    at_rest: Mapping[str, PlaneAtRest]

    @property
    def model(self) -> WallModel:
        return self.places.model

    @property
    def earthquake(self) -> str:
        return self.quake.name if self.quake else ""

    @property
    def name(self) -> str:
        return self.earthquake or UNNAMED

    @property
    def level(self) -> str:
        return self.quake.level if self.quake else "MDE"

    @cached_property
    def stresses(self) -> dict[str, WallStresses]:
        """By the name of the run."""
        return {one.motion.name: stresses_under(one, self.places) for one in self.solutions}

    def net_forces(self, plane: str) -> list[NetForces]:
        """The forces on a plane in every sign case of every run."""
        state = self.at_rest[plane]
        moment_of_uplift = state.reaction.moment - self.model.static_forces[plane][2]
        cases = []
        for one in self.solutions:
            for signs, (normal, _, moment) in one.forces[plane].items():
                label = f"{one.motion.name} {signs}"
                step = one.shaking.time_step
                cases.append(NetForces(label, step, normal - state.uplift, moment + moment_of_uplift))
        return cases

    def carries_tension(self, plane: str) -> bool:
        """Whether a plane is within concrete whose tension stays below its static strength. The base carries none."""
        if plane == BASE or self.model.concrete.tension is None:
            return False
        beside = self.places.beside(self.model.geometry.planes[plane])
        for stresses in self.stresses.values():
            if any(case.peaks[beside].max() > 1 for case in stresses.overstress.values()):
                return False
        return True

    @cached_property
    def cracks(self) -> dict[str, Cracks]:
        """The greatest length that opens at each end of each plane, at any instant."""
        return {name: self._cracks_on(name) for name in self.model.geometry.planes}

    def _cracks_on(self, plane: str) -> Cracks:
        span = self.at_rest[plane].reaction.length
        if self.carries_tension(plane):
            return UNCRACKED
        if not is_joint(self.model.geometry.planes[plane]):
            return span, 0.0  # no weight holds it shut
        eccentricities = np.concatenate([case.eccentricities for case in self.net_forces(plane)])
        toward_toe = Reaction(span, 1.0, 0.0, float(eccentricities.max()))
        toward_heel = Reaction(span, 1.0, 0.0, float(eccentricities.min()))
        return toward_toe.opening(at_heel=True), toward_heel.opening(at_heel=False)


def suites_of(
    solutions: Sequence[WallSolution],
    places: WallPlaces,
    at_rest: Mapping[str, PlaneAtRest],
    context: Context,
) -> list[WallSuite]:
    """The runs by earthquake, in the order of the records."""
    suites = []
    for name in dict.fromkeys(one.motion.earthquake for one in solutions):
        quake = earthquake(context, name, may_be_reduced=True) if name else None
        own = [one for one in solutions if one.motion.earthquake == name]
        suites.append(WallSuite(quake, own, places, at_rest))
    return suites
