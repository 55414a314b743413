"""A mesh from circular arches at given elevations.

Mesh lines are level, as lifts are, or upright and radial, as contraction joints are. An upright line starts
where a level meets the abutment, so the bricks along a sloping abutment are wedges.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.interpolate import PchipInterpolator

from quakesheet.mechanics.arch.bricks import inverted
from quakesheet.mechanics.arch.mesh import ArchMesh, refuse_too_many
from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError

NARROWEST_COLUMN = 0.45  # of the element size
NARROWEST_WEDGE = 0.1


@dataclass(frozen=True)
class Arches:
    """Arches from the base up, one value for each. Between them every dimension follows a monotone cubic."""

    elevations: Floats
    crown_offsets: Floats  # y of the upstream face at the crown
    radii: Floats  # of the upstream face
    crown_thicknesses: Floats
    abutment_thicknesses: Floats  # the thickness grows with the square of the angle from the crown
    left_angles: Floats  # from the crown to the abutment
    right_angles: Floats

    def at(self, elevations: Floats) -> "Arches":
        """The arches at other elevations."""
        return Arches(*PchipInterpolator(self.elevations, list(vars(self).values()), axis=1)(elevations))

    @property
    def middle_radii(self) -> Floats:
        """The radius to mid-thickness at the crown of each arch."""
        return self.radii - self.crown_thicknesses / 2

    @property
    def half_spans(self) -> Floats:
        """Cross-valley distances from the crown to the left and right abutments, (2, arches)."""
        return self.middle_radii * np.sin([self.left_angles, self.right_angles])

    def points(self, level: int, stations: Floats, depths: Floats) -> Floats:
        """Coordinates (stations, depths, 3) of points on one arch.

        A station is the cross-valley distance from the crown at the middle radius, negative to the left.
        Depth runs through the thickness, from 0 upstream to 1 downstream.
        """
        angles = np.arcsin(stations / self.middle_radii[level])
        reach = angles / np.where(angles < 0, self.left_angles[level], self.right_angles[level])
        crown = self.crown_thicknesses[level]
        thickness = crown + (self.abutment_thicknesses[level] - crown) * reach**2
        radii = self.radii[level] - thickness[:, None] * depths
        x = radii * np.sin(angles)[:, None]
        y = self.crown_offsets[level] + self.radii[level] - radii * np.cos(angles)[:, None]
        return np.stack([x, y, np.full_like(x, self.elevations[level])], axis=-1)


@dataclass(frozen=True, eq=False)
class Layout:
    """The mesh, with the nodes of each vertical mesh line by its station and of each level by its elevation."""

    mesh: ArchMesh
    uprights: dict[float, Ints]
    levels: dict[float, Ints]


def lay_out(arches: Arches, size: float, layers: int, lifts: Sequence[float] = ()) -> Layout:
    """Mesh the dam with bricks about `size` across, `layers` of them through the thickness."""
    refuse_too_many(layers * max(np.ptp(arches.elevations), arches.half_spans.max()) / size)
    rows = arches.at(_elevations(arches, size, lifts))
    refuse_too_many(layers * np.trapezoid(rows.half_spans.sum(axis=0), rows.elevations) / size**2 / 2)
    left = _stations(rows.half_spans[0], size)
    right = _stations(rows.half_spans[1], size)
    stations = [np.concatenate([-one[:0:-1], other]) for one, other in zip(left, right, strict=True)]
    depths = np.linspace(0, 1, layers + 1)
    nodes = np.concatenate([rows.points(level, row, depths) for level, row in enumerate(stations)])
    numbers = np.arange(nodes.size // 3).reshape(-1, layers + 1)
    by_level = np.split(numbers, np.cumsum([len(row) for row in stations])[:-1])

    points = nodes.reshape(-1, 3)
    bricks = _bricks(by_level, left, right)
    if len(inverted(points[bricks])):
        raise ModelError(
            "the arches cannot be meshed: the valley narrows upward, or the shape changes abruptly"
        )
    contact = np.unique(np.concatenate([by_level[0], *(row[[0, -1]] for row in by_level)]))
    every_station = np.concatenate(stations)
    uprights = {float(station): numbers[every_station == station].ravel() for station in stations[-1][1:-1]}
    levels = {float(z): row.ravel() for z, row in zip(rows.elevations[1:-1], by_level[1:-1], strict=True)}
    return Layout(ArchMesh(points, bricks, numbers[:, 0], numbers[:, -1], contact), uprights, levels)


def _elevations(arches: Arches, size: float, lifts: Sequence[float]) -> Floats:
    """Elevations of the mesh levels. They include the lifts, and are closer where an abutment is below 45°."""
    fine = np.linspace(arches.elevations[0], arches.elevations[-1], 401)
    steps = np.maximum(np.diff(fine), np.abs(np.diff(arches.at(fine).half_spans)).max(axis=0))
    along = np.append(0, np.cumsum(steps))
    levels = [fine[:1]]
    for low, high in pairwise([fine[0], *sorted(set(lifts)), fine[-1]]):
        start, end = np.interp([low, high], fine, along)
        between = np.linspace(start, end, max(1, round((end - start) / size)) + 1)[1:-1]
        levels.append(np.append(np.interp(between, along, fine), high))
    return np.concatenate(levels)


def _stations(spans: Floats, size: float) -> list[Floats]:
    """For each level of one bank, the stations of the vertical lines from the crown out to the abutment."""
    lines = list(np.linspace(0, spans[0], max(1, round(spans[0] / size)) + 1)[:-1])
    rows = []
    for span, next_span in pairwise([*spans, 0.0]):
        rows.append(np.array([*lines, span]))
        if span - lines[-1] >= NARROWEST_COLUMN * size and next_span - span >= NARROWEST_WEDGE * size:
            lines.append(span)
    return rows


def _bricks(by_level: list[Ints], left: list[Floats], right: list[Floats]) -> Ints:
    """The bricks (bricks, 8) of all courses. Where a level is wider than the one below, its ends are wedges."""
    courses = []
    for level, (below, above) in enumerate(pairwise(by_level)):
        left_wedges = len(left[level + 1]) - len(left[level])
        right_wedges = len(right[level + 1]) - len(right[level])
        widened = np.pad(below, ((left_wedges, right_wedges), (0, 0)), mode="edge")
        courses.append(_course(widened, above))
    return np.concatenate(courses)


def _course(below: Ints, above: Ints) -> Ints:
    """The bricks between two levels of nodes, each (stations, depths)."""
    corners = []
    for row in (below, above):
        corners += [row[:-1, :-1], row[1:, :-1], row[1:, 1:], row[:-1, 1:]]
    return np.stack(corners, axis=-1).reshape(-1, 8)
