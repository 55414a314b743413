"""The parts of a frame's members that the model holds rigid, and in which it therefore finds no forces."""

from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.frame.model import DIAPHRAGM, Frame
from quakesheet.methods.frames.model import Structure
from quakesheet.methods.members.verdicts import listed
from quakesheet.sheet import Sheet, Tag


def leave_rigid_parts_open(sheet: Sheet, structure: Structure, gross: Frame) -> None:
    """Members within a rigid link, and rigid zones that reach beyond their joints."""
    if linked := _names(structure, _within_rigid_links(structure)):
        sheet.leave_open(
            "rigid_link",
            f"A rigid link carries the forces of {listed(linked)}, so their checks show nothing.",
            [Tag.OTHER_MEMBERS],
            advice="Take their nodes out of the link; or check them separately, and name that calculation in an "
            "exclusion.",
        )
    if long := _names(structure, _with_long_rigid_zones(gross)):
        sheet.leave_open(
            "rigid_zone",
            f"A rigid zone of {listed(long)} is longer than any member at its joint is deep, and is not checked.",
            [Tag.OTHER_MEMBERS],
            advice="Model that length as a member; or check it separately, and name that calculation in an "
            "exclusion.",
        )


def _names(structure: Structure, elements: Sequence[int]) -> list[str]:
    return list(dict.fromkeys(structure.elements[element] for element in elements))


def _within_rigid_links(structure: Structure) -> list[int]:
    """The first element of each member whose two ends are in one link."""
    frame = structure.system.frame
    leaders = np.arange(len(frame.names))
    for tie in frame.ties:
        if not set(tie.freedoms) <= set(DIAPHRAGM):
            leaders[list(tie.followers)] = tie.leader
    starts, ends = leaders[frame.members.ends].T
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    for element, name in enumerate(structure.elements):
        first.setdefault(name, element)
        last[name] = element
    return [element for name, element in first.items() if starts[element] == ends[last[name]]]


def _with_long_rigid_zones(frame: Frame) -> list[int]:
    """A member's depth is that of a rectangle with its area and its greater second moment."""
    members = frame.members
    depths = np.sqrt(12 * members.bending.max(axis=1) / members.axial)
    deepest = np.zeros(len(frame.names))
    np.maximum.at(deepest, members.ends, depths[:, None])
    is_long = members.rigid_zones > 1.001 * deepest[members.ends]
    return [int(element) for element in np.flatnonzero(is_long.any(axis=1))]
