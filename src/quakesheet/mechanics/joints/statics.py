"""Equilibrium of a jointed body under static loads."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.eigen import factorize
from quakesheet.mechanics.errors import NotConverged
from quakesheet.mechanics.joints.condensed import condense
from quakesheet.mechanics.joints.contact import ContactSolver, Joints, JointState

INCREMENTS = 10  # friction remembers the path of the load
CREEP = 1e-7  # a dashpot beside each spring, as a part of it, so that a loose body moves a finite way
MOST_RELAXATIONS = 60
AT_REST = 1e-9  # the dashpots' share of the largest joint force


class NoEquilibrium(NotConverged):
    """The body slides or tips without end under static load."""


@dataclass(frozen=True)
class Rest:
    """A body in equilibrium under a load."""

    load: Floats
    displacements: Floats
    state: JointState


def settle(
    stiffness: sparse.sparray, joints: Joints, stages: Sequence[Floats], start: JointState | None = None
) -> Rest:
    """Apply each stage's total load in turn.

    With `start`, the joints begin in that state and the first stage's load is already on the body.
    """
    solve = factorize(stiffness + joints.locked_stiffness).solve
    influence, relief = condense(solve, joints)
    contact = ContactSolver(joints, relief + CREEP * np.diag(joints.springs))
    state = start or joints.unloaded()
    before = influence @ stages[0] if start else np.zeros(len(joints.springs))
    for load in stages:
        after = influence @ load  # by reciprocity, the forces in locked joints
        for locked_forces in np.linspace(before, after, INCREMENTS + 1)[1:]:
            state = _relax(contact, relief, state, locked_forces)
        before = after
    return Rest(stages[-1], solve(stages[-1]) + state.shifts @ influence, state)


def _relax(contact: ContactSolver, relief: Floats, state: JointState, locked_forces: Floats) -> JointState:
    """Viscous relaxation: repeat the contact solution until the dashpots carry no force."""
    for _ in range(MOST_RELAXATIONS):
        before = state
        state = contact.advance(state, locked_forces - relief @ state.shifts)
        dashpots = CREEP * contact.joints.springs * (state.shifts - before.shifts)
        if np.abs(dashpots).max() <= AT_REST * np.abs(locked_forces).max():
            return state
    raise NoEquilibrium("the joints cannot hold the static loads: the structure slides or tips")
