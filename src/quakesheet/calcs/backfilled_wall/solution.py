"""The response of the model to one motion, as histories in each permutation of its signs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from quakesheet.chapters.motions import Motion, horizontal_of, sign_cases
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.mechanics.ground.column import HORIZONTAL, VERTICAL, Column
from quakesheet.mechanics.ground.fourier import Shaking
from quakesheet.mechanics.ground.interaction import Response, respond
from quakesheet.mechanics.ground.resultants import pressures, section_forces
from quakesheet.mechanics.ground.soils import Soils
from quakesheet.mechanics.plane.mesh import Edges
from quakesheet.methods.block_motions import BOTH
from quakesheet.methods.dams.sliding import ForceHistory
from quakesheet.project.fields import Invalid

from .inputs import Inputs
from .model import WallModel

_DIRECTIONS = {"h1": HORIZONTAL, "vertical": VERTICAL}


@dataclass(frozen=True, eq=False)
class SeismicThrust:
    """The soil's seismic pressure on a vertical plane, at the instant when its resultant is greatest."""

    case: str
    time: float
    levels: Floats
    pressures: Floats
    force: float
    height: float  # of the resultant, above the wall's base
    history: Floats


@dataclass(frozen=True, eq=False)
class WallSolution:
    """A motion's harmonics, by direction, and the model's transfer functions at its own strains."""

    model: WallModel
    motion: Motion
    component: str  # the horizontal one that is run
    shakings: dict[int, Shaking]
    response: Response

    @property
    def shaking(self) -> Shaking:
        """The horizontal harmonics."""
        return self.shakings[HORIZONTAL]

    @property
    def column(self) -> Column:
        """The free field behind the wall."""
        return self.response.columns[0]

    @property
    def soils(self) -> Soils:
        """The strain-compatible material of each element."""
        return self.response.compatible.soils

    def cases(self, transfer: Callable[[int], np.ndarray]) -> dict[str, Floats]:
        """Histories by sign case, from the transfer function of each direction."""
        alone = {}  # the response to each component of the motion
        for component, way in _DIRECTIONS.items():
            if way in self.shakings:
                alone[component] = self.shakings[way].histories(transfer(way))
        cases = {}
        for signs in sign_cases(list(alone)):
            label = signs.label.replace("H1", self.component.upper())
            signed = [getattr(signs, component) * history for component, history in alone.items()]
            cases[label] = np.sum(signed, axis=0)
        return cases

    def section_transfer(self, plane: str, way: int) -> np.ndarray:
        """The transfer functions of the normal force, shear and moment on a plane."""
        model = self.model
        return section_forces(self.response, model.cuts[plane], model.in_backfill, self.shaking.omegas, way)

    @cached_property
    def forces(self) -> dict[str, dict[str, Floats]]:
        """Static plus seismic normal force, shear and moment, (3, steps), by plane and sign case."""
        forces = {}
        for plane, static in self.model.static_forces.items():
            seismic = self.cases(partial(self.section_transfer, plane))
            forces[plane] = {label: static[:, None] + history for label, history in seismic.items()}
        return forces

    def stacked_forces(self, plane: str) -> Floats:
        """The normal force, shear and moment on a plane, (3, sign cases, steps)."""
        return np.stack(list(self.forces[plane].values()), axis=1)

    def force_histories(self, plane: str) -> list[ForceHistory]:
        """The forces on a plane in each sign case, as the check of sliding takes them."""
        return [
            ForceHistory(self.motion.name, label, self.shaking.time_step, normal, shear)
            for label, (normal, shear, _) in self.forces[plane].items()
        ]

    @cached_property
    def thrusts(self) -> dict[str, SeismicThrust]:
        """The greatest seismic thrust on each vertical plane."""
        return {name: self._greatest_thrust(edges) for name, edges in self.model.profiles.items()}

    def _greatest_thrust(self, edges: Edges) -> SeismicThrust:
        ends = self.model.mesh.nodes[edges.nodes, 1]
        levels = ends.mean(axis=1)
        heights = np.ptp(ends, axis=1)
        cases = self.cases(partial(pressures, self.response, edges))
        label = greatest(cases, lambda case: (heights @ cases[case]).max())
        history = heights @ cases[label]
        step = first_greatest(history)
        profile = cases[label][:, step]
        moment = (heights * (levels - self.model.geometry.bed)) @ profile
        return SeismicThrust(
            case=label,
            time=step * self.shaking.time_step,
            levels=levels,
            pressures=profile,
            force=history[step],
            height=moment / history[step],
            history=history,
        )


@dataclass(frozen=True, eq=False)
class Run:
    """A set of motions, and its horizontal component that acts across the wall."""

    motion: Motion
    component: str


def runs_of(wall: Inputs, sets: Sequence[Motion]) -> list[Run]:
    """The component that the project names, or else each in turn. A set's second run is named SET_h2."""
    runs = []
    for motion in sets:
        runs.append(Run(motion, "h1" if wall.component == BOTH else wall.component))
        if wall.component == BOTH and motion.h2 is not None and motion.h2.any():
            runs.append(Run(replace(motion, name=f"{motion.name}_h2"), "h2"))
    return runs


def solve(model: WallModel, run: Run, progress: Callable[[int], None]) -> WallSolution:
    """Iterate the model under a motion. `progress` is told the number of each iteration."""
    wall = model.wall
    motion = run.motion
    given = {HORIZONTAL: horizontal_of(motion, run.component), VERTICAL: motion.vertical}
    shakings = {}
    for way, record in given.items():
        if record is not None:
            shakings[way] = Shaking.of(record, motion.time_step, wall.highest_frequency.si)
    if not shakings[HORIZONTAL].amplitudes.any():
        raise Invalid(f'the set "{motion.name}" has no horizontal motion', "records")
    return WallSolution(
        model,
        motion,
        run.component,
        shakings,
        respond(model.site, shakings[HORIZONTAL], wall.strain_ratio.si, progress),
    )
