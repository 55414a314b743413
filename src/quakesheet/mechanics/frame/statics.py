"""Displacements, section forces and reactions.

Section forces are in the order of `FORCES`. P is positive in compression; Mx is positive when it compresses
the section's +y side, and My its +x side. Vx, Vy and T are what the part of the member toward its end exerts
on the part toward its start, along local x and y and about local z.
"""

from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.assembly import System, refuse_idle
from quakesheet.mechanics.frame.elements import member_loads
from quakesheet.mechanics.frame.model import Frame, Loads, rigid_arm

FORCES = ("P", "Mx", "My", "Vx", "Vy", "T")
_LOCAL_FREEDOM = [2, 3, 4, 0, 1, 5]
_SIGN_AT_END = np.array([-1.0, -1.0, 1.0, 1.0, 1.0, 1.0])


@dataclass(frozen=True)
class Response:
    """The state of a frame. Modal responses have one more axis in front."""

    displacements: Floats  # (nodes, 6)
    forces: Floats  # (members, 2, 6) at the faces of the start and the end
    reactions: Floats  # (nodes, 6) what the supports and the springs to ground exert on the frame


def load_vector(system: System, loads: Loads) -> tuple[Floats, Floats]:
    """The global load vector (6 × nodes) of a load case, and the local fixed-end forces (members, 12)."""
    frame = system.frame
    nodal = loads.nodal.astype(float).ravel()
    fixed_end = np.zeros((len(frame.lengths), 12))
    if loads.distributed is not None:
        fixed_end, equivalent = member_loads(frame, system.elements, loads.distributed)
        np.add.at(nodal, frame.member_freedoms, equivalent)
    refuse_idle(frame, system.idle, (system.ties.T @ nodal).reshape(-1, 6))
    return nodal, fixed_end


def solve(system: System, loads: Loads) -> Response:
    """The response to one static load case."""
    nodal, fixed_end = load_vector(system, loads)
    displacements = system.expand @ system.factor.solve(system.expand.T @ nodal)
    state = respond(system, displacements[:, None], nodal[:, None])
    return Response(state.displacements[0], state.forces[0] + section_forces(fixed_end), state.reactions[0])


def respond(system: System, displacements: Floats, loads: Floats) -> Response:
    """Forces and reactions of several states: columns of displacements and loads on every freedom."""
    frame = system.frame
    elements = system.elements
    end_forces = elements.stiffness @ elements.transformation @ displacements[frame.member_freedoms]
    unbalanced = system.ties.T @ (system.nodal_stiffness @ displacements - loads)
    motion = displacements.T.reshape(-1, *frame.fixed.shape)
    reactions = unbalanced.T.reshape(motion.shape) * frame.fixed
    for spring in frame.springs:
        if spring.other is None:
            reactions[:, spring.node] -= motion[:, spring.node] @ spring.stiffness.T
    return Response(motion, section_forces(np.moveaxis(end_forces, 2, 0)), reactions)


def section_forces(end_forces: Floats) -> Floats:
    """Local forces on the ends of members (..., 12) as section forces (..., 2, 6)."""
    by_end = end_forces.reshape(*end_forces.shape[:-1], 2, 6)[..., _LOCAL_FREEDOM]
    return by_end * np.array([-_SIGN_AT_END, _SIGN_AT_END])


def resultant(frame: Frame, nodal: Floats) -> Floats:
    """The force and the moment about the origin (..., 6) of nodal actions (..., nodes, 6)."""
    return np.einsum("nji,...nj->...i", rigid_arm(frame.coordinates), nodal)


def total_load(frame: Frame, loads: Loads) -> Floats:
    """The resultant of a load case about the origin, summed without the elements, as a check on them."""
    nodal = loads.nodal.astype(float)
    if loads.distributed is not None:
        by_lever_rule = (loads.distributed + loads.distributed.sum(axis=1, keepdims=True)) / 6
        np.add.at(nodal[:, :3], frame.members.ends, by_lever_rule * frame.lengths[:, None, None])
    return resultant(frame, nodal)
