"""The law of a joint, and the search for the points of it that are open or sliding.

Each point of a joint is a stiff spring in series with a gap and, unless the joint is keyed, a slider. Gaps
and slips together are the joint's *shifts*. Vectors list the normal parts of all points, then the tangential
parts. Tension and opening are positive.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg.lapack import dgesv, dposv

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import NotConverged

Flags = NDArray[np.bool_]
PointStatuses = NDArray[np.int8]

BACKWARD = -1
HELD = 0
FORWARD = 1
OPEN = 2
BLOCK_TRIALS = 12  # trials that change every point at once; later ones change one, which breaks cycles
MOST_TRIALS = 2000
ROUNDING = 1e-10  # of the largest force


@dataclass(frozen=True)
class Joints:
    """The points of all joints. `opening` and `sliding` turn displacements into relative ones."""

    opening: sparse.csr_array
    sliding: sparse.csr_array | None  # None where keys prevent slip
    areas: Floats
    stiffness: Floats  # force on unit area for unit displacement
    tensile_strength: Floats  # infinite, with infinite cohesion, locks a point
    friction: float = 0.0
    cohesion: float = 0.0

    @property
    def count(self) -> int:
        """The number of points."""
        return len(self.areas)

    @cached_property
    def relative(self) -> sparse.csr_array:
        """The map from displacements to relative displacements, normal and then tangential."""
        if self.sliding is None:
            return self.opening
        return sparse.vstack([self.opening, self.sliding], format="csr")

    @cached_property
    def springs(self) -> Floats:
        """The stiffness of each row of `relative`."""
        directions = 1 if self.sliding is None else 2
        return np.tile(self.stiffness * self.areas, directions)

    @cached_property
    def locked_stiffness(self) -> sparse.csr_array:
        """What the joints add to the body's stiffness while none is open or sliding."""
        return sparse.csr_array(self.relative.T @ sparse.diags_array(self.springs) @ self.relative)

    def unloaded(self) -> "JointState":
        """The state before any load. Points without strength have no bond to lose."""
        zeros = np.zeros(len(self.springs))
        bonded = (self.tensile_strength > 0) | (self.cohesion > 0)
        return JointState(zeros, zeros, bonded, np.zeros(self.count, np.int8))


@dataclass(frozen=True)
class JointState:
    """The shifts and forces of all points, which are still bonded, and whether each is held, sliding or open."""

    shifts: Floats
    forces: Floats
    bonded: Flags
    modes: PointStatuses


def weighted_sum(weights: Floats, rows: Floats) -> Floats:
    """`weights @ rows`. For speed, rows of zero weight are skipped where they are most of a large matrix."""
    if rows.size < 100_000:
        return weights @ rows
    used = np.flatnonzero(weights)
    if 3 * len(used) < len(weights):
        return weights[used] @ rows[used]
    return weights @ rows


class ContactSolver:
    """Solves the contact problem. `relief[i, j]` is the drop in force j for a unit gap or slip i."""

    def __init__(self, joints: Joints, relief: Floats) -> None:
        self.joints = joints
        self.relief = relief
        self._own_relief = relief.diagonal().copy()

    def advance(self, before: JointState, held_forces: Floats) -> JointState:
        """The state that obeys the law. `held_forces` would act if no shift changed from `before`.

        Bonds break one at a time, the most overloaded first, since each break changes the load on the rest.
        """
        state = self._balance(before, held_forces)
        while (weakest := self._weakest_bond(state)) is not None:
            bonded = state.bonded.copy()
            bonded[weakest] = False
            state = self._balance(replace(before, bonded=bonded, modes=state.modes), held_forces)
        return state

    def _weakest_bond(self, state: JointState) -> int | None:
        """The bonded point whose tensile or Mohr-Coulomb strength is most exceeded, or None if there is none."""
        if not state.bonded.any():
            return None
        joints = self.joints
        tension = state.forces[: joints.count] / joints.areas
        excess = tension - joints.tensile_strength
        if joints.sliding is not None:
            shear = np.abs(state.forces[joints.count :]) / joints.areas
            excess = np.maximum(excess, shear + joints.friction * tension - joints.cohesion)
        weakest = int(np.argmax(np.where(state.bonded, excess, -np.inf)))
        return weakest if excess[weakest] > 0 else None

    def _balance(self, before: JointState, held_forces: Floats) -> JointState:
        """An active-set method: assume each point held, sliding or open, solve, and correct until consistent."""
        count = self.joints.count
        gaps = before.shifts[:count]
        shut_forces = held_forces + weighted_sum(gaps, self.relief[:count])
        rounding = ROUNDING * np.abs(shut_forces).max()
        modes = before.modes
        random = None
        for trial in range(MOST_TRIALS):
            moves, forces = self._solve(modes, shut_forces)
            wanted = self._modes(forces + self._own_relief * moves, rounding)
            wanted[before.bonded] = HELD
            wrong = np.flatnonzero(wanted != modes)
            if not len(wrong):
                moves[count:] += before.shifts[count:]
                return JointState(moves, forces, before.bonded, modes)
            wanted[wanted * modes == FORWARD * BACKWARD] = HELD  # a slider stops before it turns back
            if trial >= BLOCK_TRIALS:
                if random is None:
                    random = np.random.default_rng(0)
                wrong = random.choice(wrong, 1)
            modes = modes.copy()
            modes[wrong] = wanted[wrong]
        raise NotConverged("the search for the open and sliding parts of the joints did not settle")

    def _modes(self, trial_forces: Floats, rounding: float) -> PointStatuses:
        """Whether each point is held, slides or opens, from the forces it would carry if it alone were held."""
        count = self.joints.count
        normal = trial_forces[:count]
        shear = trial_forces[count:]
        modes = np.zeros(count, np.int8)
        if len(shear):
            slides = np.abs(shear) + self.joints.friction * normal > rounding
            modes[slides] = np.sign(shear[slides])
        modes[normal > rounding] = OPEN
        return modes

    def _solve(self, modes: PointStatuses, shut_forces: Floats) -> tuple[Floats, Floats]:
        """The gaps and new slips, and the forces, with no force at open points and friction at sliding ones."""
        count = self.joints.count
        moves = np.zeros(len(shut_forces))
        free = np.flatnonzero(modes == OPEN)
        if self.joints.sliding is not None:
            free = np.concatenate([free, count + np.flatnonzero(modes)])
        if not len(free):
            return moves, shut_forces
        rows = self.relief[free]
        if self.joints.sliding is None:
            *_, moves[free], failed = dposv(rows[:, free].T, shut_forces[free], overwrite_a=True)
        else:
            point = free % count
            drag = self.joints.friction * np.where(modes[point] == OPEN, 0, modes[point])
            matrix = (rows + drag[:, None] * self.relief[point])[:, free]
            *_, moves[free], failed = dgesv(matrix, shut_forces[free] + drag * shut_forces[point])
        if failed:
            raise NotConverged("the open joints leave a part of the structure without support")
        return moves, shut_forces - moves[free] @ rows
