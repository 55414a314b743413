"""The response of the model to one motion, as histories in each permutation of its signs."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from quakesheet.chapters.motions import Motion, horizontal_of, sign_cases
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest
from quakesheet.mechanics.ground.column import HORIZONTAL, VERTICAL, Column
from quakesheet.mechanics.ground.fourier import Shaking
from quakesheet.mechanics.ground.interaction import Response, in_blocks, respond
from quakesheet.mechanics.ground.resultants import pressures, section_forces
from quakesheet.mechanics.ground.soils import Soils
from quakesheet.mechanics.plane.recovery import apply, centre_stress
from quakesheet.mechanics.plane.stresses import principal
from quakesheet.methods.dams.sliding import ForceHistory
from quakesheet.project.fields import Invalid

from .model import WallModel

_DIRECTIONS = {"h1": HORIZONTAL, "vertical": VERTICAL}


@dataclass(frozen=True, eq=False)
class Thrust:
    """The soil's seismic pressure on a vertical plane, at the instant when its resultant is greatest."""

    case: str
    time: float
    levels: Floats
    pressures: Floats
    force: float
    height: float  # of the resultant, above the wall's base
    history: Floats


@dataclass(frozen=True, eq=False)
class Solution:
    """A motion's harmonics, by direction, and the model's transfer functions at its own strains."""

    model: WallModel
    motion: Motion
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
        alone = {way: shaking.histories(transfer(way)) for way, shaking in self.shakings.items()}
        names = [name for name, way in _DIRECTIONS.items() if way in alone]
        label = self.model.wall.component.upper()
        return {
            case.label.replace("H1", label): np.sum(
                [getattr(case, name) * alone[_DIRECTIONS[name]] for name in names], axis=0
            )
            for case in sign_cases(names)
        }

    def section_transfer(self, plane: str, way: int) -> np.ndarray:
        """Of the normal force, shear and moment on a plane."""
        model = self.model
        return section_forces(self.response, model.cuts[plane], model.in_backfill, self.shaking.omegas, way)

    @cached_property
    def forces(self) -> dict[str, dict[str, Floats]]:
        """Static plus seismic normal force, shear and moment, (3, steps), by plane and sign case."""
        return {
            plane: {
                label: static[:, None] + seismic
                for label, seismic in self.cases(partial(self.section_transfer, plane)).items()
            }
            for plane, static in self.model.static_forces.items()
        }

    def force_histories(self, plane: str) -> list[ForceHistory]:
        """The same, for the check of sliding."""
        return [
            ForceHistory(self.motion.name, label, self.shaking.time_step, normal, shear)
            for label, (normal, shear, _) in self.forces[plane].items()
        ]

    @cached_property
    def thrusts(self) -> dict[str, Thrust]:
        """On each vertical plane."""
        thrusts, mesh = {}, self.model.mesh
        for name, edges in self.model.profiles.items():
            ends = mesh.nodes[edges.nodes, 1]
            levels, heights = ends.mean(axis=1), np.ptp(ends, axis=1)
            cases = self.cases(partial(pressures, self.response, edges))
            label, found = list(cases.items())[
                first_greatest([(heights @ one).max() for one in cases.values()])
            ]
            history = heights @ found
            step = first_greatest(history)
            arm = (heights * (levels - self.model.geometry.bed)) @ found[:, step] / history[step]
            time = step * self.shaking.time_step
            thrusts[name] = Thrust(label, time, levels, found[:, step], history[step], arm, history)
        return thrusts

    def stress_extremes(self) -> tuple[Floats, Floats]:
        """The greatest vertical and the greatest principal stress that each element of the wall reaches."""
        model, found = self.model, self.response.sweep
        static = apply(centre_stress(model.mesh, model.static.elasticity), model.static_displacements)[
            model.in_wall
        ]
        operator = centre_stress(model.mesh, self.soils.elasticity(self.soils.softening))
        solved = np.array(
            [apply(operator, found.solutions[:, way])[model.in_wall] for way in _DIRECTIONS.values()]
        )
        extremes = []
        for block in in_blocks(len(static), self.shaking):
            seismic = self.cases((solved[:, block] @ found.weights).__getitem__)
            totals = [static[block, :, None] + stress for stress in seismic.values()]
            extremes.append(np.max([[total[:, 1], principal(total)[0]] for total in totals], axis=(0, 3)))
        vertical, major = np.concatenate(extremes, axis=1)
        return vertical, major


def solve(model: WallModel, motion: Motion, progress: Callable[[int], None]) -> Solution:
    """Iterate the model under a motion. `progress` is told the number of each iteration."""
    wall = model.wall
    given = {HORIZONTAL: horizontal_of(motion, wall.component), VERTICAL: motion.vertical}
    shakings = {
        way: Shaking.of(record, motion.time_step, wall.highest_frequency.si)
        for way, record in given.items()
        if record is not None
    }
    if not shakings[HORIZONTAL].amplitudes.any():
        raise Invalid(f'the set "{motion.name}" has no horizontal motion', "records")
    return Solution(
        model, motion, shakings, respond(model.site, shakings[HORIZONTAL], wall.strain_ratio.si, progress)
    )
