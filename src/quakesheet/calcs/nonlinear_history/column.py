"""The column whose envelopes are drawn, and the bounds that yielding beams put on its axial load."""

from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.frame.elements import local_axes
from quakesheet.mechanics.governing import greatest
from quakesheet.methods.yielding.subject import matching
from quakesheet.project.fields import Invalid

from .shaking import NonlinearHistory

NO_CHANGE = 1.0  # added to each change of axial load, so that changes of rounding error alone are equal


@dataclass(frozen=True)
class WatchedColumn:
    """An upright member. `hinges` gives, for each axis with a hinge at its foot, its number among the hinges."""

    name: str
    foot: tuple[int, int]  # element and end
    top: tuple[int, int]
    hinges: dict[int, int]
    directions: tuple[int, int]  # the ground axis whose sway bends it about its x, and about its y


@dataclass(frozen=True)
class YieldingBeam:
    """A beam that passes shear to a column, with the sum of the plastic moments at its ends."""

    name: str
    end_moments: float
    span: float

    @property
    def shear(self) -> float:
        return self.end_moments / self.span


def column_of(analysis: NonlinearHistory, name: str | None) -> WatchedColumn | None:
    """The member named; or, of the lowest upright ones, that whose axial load the modes change most."""
    subject = analysis.model.subject
    frame = subject.frame
    members = subject.members
    upright = [
        own
        for own, elements in members.items()
        if abs(frame.spans[elements[0], 2]) > 0.999 * frame.lengths[elements[0]]
    ]
    if name is not None:
        upright = matching([name], upright, "upright member", "column")
        if len(upright) > 1:
            raise Invalid("name one member", "column")
    columns = [_column(analysis, own) for own in upright]
    swaying = np.sqrt(analysis.mass_ratios[:, :2].sum(axis=1)) * analysis.modes.periods**2
    changes = swaying @ np.abs(analysis.forces[1 : 1 + len(swaying), :, 0, 0])

    if not columns:
        return None
    top = frame.coordinates[:, 2].max()
    return greatest(
        columns,
        lambda column: top - frame.coordinates[frame.members.ends[column.foot], 2],
        lambda column: bool(column.hinges),
        lambda column: changes[column.foot[0]] + NO_CHANGE,
    )


def _column(analysis: NonlinearHistory, name: str) -> WatchedColumn:
    frame = analysis.model.subject.frame
    elements = analysis.model.subject.members[name]
    foot = (elements[0], 0)
    top = (elements[-1], 1)
    if frame.spans[elements[0], 2] <= 0:  # listed from the top down
        foot, top = top, foot
    zones = enumerate(analysis.model.zones.values())
    hinges = {zone.axis: number for number, zone in zones if (zone.elements[0], zone.end) == foot}
    x_along_y = int(abs(frame.members.x_axes[foot[0], 1]) > 0.7)
    return WatchedColumn(name, foot, top, hinges, (1 - x_along_y, x_along_y))


def beam_shears(analysis: NonlinearHistory, column: WatchedColumn) -> list[YieldingBeam] | None:
    """The beams on the column's line that pass it an earthquake's shear.

    None if there is no bound on that shear, because a member there lacks a hinge or a release at each end.
    """
    frame = analysis.model.subject.frame
    axes = local_axes(frame)
    offsets = frame.coordinates - frame.coordinates[frame.members.ends[column.foot]]
    on_line = (np.hypot(*offsets[:, :2].T) < 1e-6) & (offsets[:, 2] > 1e-6)
    hinged = _plastic_moments(analysis)
    beams = []
    for name, elements in analysis.model.subject.members.items():
        rise = abs(axes[elements[0], 2, 2])
        if rise > 0.999 or not on_line[frame.members.ends[elements]].any():
            continue
        axis = int(np.abs(axes[elements[0], :2, 2]).argmin())
        ends = [(elements[0], 0, axis), (elements[-1], 1, axis)]
        if rise > 1e-3 or any(frame.members.connections[end] > 0 and end not in hinged for end in ends):
            return None
        total = hinged.get(ends[0], 0.0) + hinged.get(ends[1], 0.0)
        if total:
            beams.append(YieldingBeam(name, total, float(frame.clear_lengths[elements].sum())))
    return beams or None


def _plastic_moments(analysis: NonlinearHistory) -> dict[tuple[int, int | None, int], float]:
    """The strength of each hinge in its stronger sense, by element, end and axis."""
    strengths = np.maximum(analysis.plasticity.positive, analysis.plasticity.negative)
    zones = zip(analysis.model.zones.values(), strengths, strict=True)
    return {(zone.elements[0], zone.end, zone.axis): float(strength) for zone, strength in zones}
