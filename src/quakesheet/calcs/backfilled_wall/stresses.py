"""Stress in the wall's concrete, at rest and under each motion."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import shapely
from scipy import sparse

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.ground.interaction import in_blocks
from quakesheet.mechanics.overstress import Overstress, overstress
from quakesheet.mechanics.plane.elements import Elasticity
from quakesheet.mechanics.plane.mesh import Edges
from quakesheet.mechanics.plane.recovery import apply, centre_stress, edge_stress
from quakesheet.mechanics.plane.stresses import principal
from quakesheet.methods.dams.geometry import Chord
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.tension import tension_ratio
from quakesheet.methods.performance_curve import LEVELS
from quakesheet.sheet import amount
from quakesheet.sheet.measures import LENGTH

from .model import WallModel
from .solution import WallSolution


@dataclass(frozen=True, eq=False)
class WallPlaces:
    """Where stress is judged: the center of each element of the wall, then the middle of each edge on a face."""

    model: WallModel

    @cached_property
    def faces(self) -> Edges:
        """The wall's edges, those of its openings included, but not its base."""
        mesh = self.model.mesh
        geometry = self.model.geometry
        edges = mesh.boundary(self.model.in_wall)
        return edges[mesh.nodes[edges.nodes, 1].max(axis=1) > geometry.bed + 1e-6 * geometry.height]

    @cached_property
    def elements(self) -> Ints:
        return np.concatenate([np.flatnonzero(self.model.in_wall), self.faces.elements])

    @cached_property
    def points(self) -> Floats:
        mesh = self.model.mesh
        return np.concatenate([mesh.centres[self.model.in_wall], mesh.nodes[self.faces.nodes].mean(axis=1)])

    @cached_property
    def areas(self) -> Floats:
        """Zero on the faces."""
        return np.pad(self.model.mesh.areas[self.model.in_wall], (0, len(self.faces)))

    @cached_property
    def pore_pressure(self) -> Floats:
        on_base = self.beside(self.model.geometry.planes[BASE])
        return self.model.geometry.pore_pressure(self.points, on_base)

    @cached_property
    def static(self) -> Floats:
        """The stress at rest, (places, 3)."""
        return apply(self.stress_operator(self.model.static.elasticity), self.model.static_displacements)

    def stress_operator(self, elasticity: Elasticity) -> sparse.csr_array:
        """The map from the model's displacements to the stress at every place."""
        mesh = self.model.mesh
        rows = (3 * np.flatnonzero(self.model.in_wall)[:, None] + np.arange(3)).ravel()
        at_centers = centre_stress(mesh, elasticity)[rows]
        return sparse.vstack([at_centers, edge_stress(mesh, elasticity, self.faces)], "csr")

    def beside(self, chord: Chord) -> np.ndarray:
        """Whether each place is in an element that touches a plane."""
        outlines = shapely.polygons(self.model.mesh.corners[self.elements])
        return shapely.dwithin(outlines, shapely.LineString([chord.start, chord.end]), 1e-6 * chord.length)

    def tension_ratios(self, chosen: Ints, stress: Floats) -> Floats:
        """The DCR in the parent concrete or across a lift joint, from stress as (places, 3, steps)."""
        strengths = self.model.concrete.tensile_strengths()
        return tension_ratio(stress, self.pore_pressure[chosen], strengths.parent.si, strengths.joint.si)

    def where(self, place: int) -> str:
        x, y = self.points[place]
        return f"({amount(x, LENGTH)}, {amount(y, LENGTH)})"


@dataclass(frozen=True, eq=False)
class WallStresses:
    """The extremes of static plus seismic stress at each place under one motion, with tension positive."""

    vertical: Floats
    major: Floats
    minor: Floats
    overstress: dict[str, Overstress]  # by sign case; empty if the concrete states no tensile strength


def stresses_under(solution: WallSolution, places: WallPlaces) -> WallStresses:
    """Follow the stress at every place through every sign case of a motion."""
    sweep = solution.response.sweep
    operator = places.stress_operator(solution.soils.elasticity(solution.soils.softening))
    solved = {way: apply(operator, sweep.solutions[:, way]) for way in solution.shakings}

    def histories(chosen: Ints) -> dict[str, Floats]:
        seismic = solution.cases(lambda way: solved[way][chosen] @ sweep.weights)
        return {label: places.static[chosen, :, None] + stress for label, stress in seismic.items()}

    def ratios(label: str, chosen: Ints) -> Floats:
        return places.tension_ratios(chosen, histories(chosen)[label])

    count = len(places.points)
    vertical = np.full(count, -np.inf)
    major = np.full(count, -np.inf)
    minor = np.full(count, np.inf)
    peaks: dict[str, Floats] = {}
    for block in in_blocks(count, solution.shaking):
        for label, stress in histories(block).items():
            highest, lowest = principal(stress)
            vertical[block] = np.maximum(vertical[block], stress[:, 1].max(axis=1))
            major[block] = np.maximum(major[block], highest.max(axis=1))
            minor[block] = np.minimum(minor[block], lowest.min(axis=1))
            if places.model.concrete.tension:
                of_case = peaks.setdefault(label, np.zeros(count))
                of_case[block] = places.tension_ratios(block, stress).max(axis=1)
    cases = {}
    for label, of_case in peaks.items():
        cases[label] = overstress(
            of_case, places.areas, partial(ratios, label), solution.shaking.time_step, LEVELS
        )
    return WallStresses(vertical, major, minor, cases)
