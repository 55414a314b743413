"""Equilibrium as the least potential energy, by Newton's method with a line search.

A section that softens faster than the structure can follow leads to the next stable state, as in a test.
"""

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import NotConverged
from quakesheet.mechanics.nonlinear.resistance import StateDetermination, TrialState

TOLERANCE = 1e-7  # unbalanced force over the largest load
MOST_ITERATIONS = 80
MOST_HALVINGS = 8


class Balance:
    """Finds equilibrium under a constant `load` plus, if there is one, a multiple of a lateral `pattern`.

    The multiple is whatever holds the displacement `pattern @ u` at its prescribed value.
    """

    def __init__(self, resistance: StateDetermination, load: Floats, pattern: Floats | None) -> None:
        self.resistance = resistance
        self.load = load
        self.pattern = pattern
        self._dual = np.zeros(len(load)) if pattern is None else pattern / (pattern @ pattern)
        self._gravity = float(np.abs(load).max())
        self.largest = 0.0  # the largest multiple of the pattern in any equilibrium so far
        self.worst = 0.0  # the largest unbalance left in any of them

    def factor(self, state: TrialState) -> float:
        """The load factor: the multiple of the pattern that the state resists."""
        return float(self._dual @ (state.resisting - self.load))

    def residual(self, state: TrialState) -> Floats:
        """The forces that are out of balance."""
        excess = self.load - state.resisting
        if self.pattern is None:
            return excess
        return excess - (self._dual @ excess) * self.pattern

    def unbalance(self, state: TrialState) -> float:
        """The largest force out of balance, over the largest load so far."""
        scale = max(self._gravity, self.largest, abs(self.factor(state)))
        return float(np.abs(self.residual(state)).max()) / scale if scale else 0.0

    def settle(self, state: TrialState, advance: float) -> TrialState:
        """Equilibrium after the pattern's displacement has grown by `advance`."""
        if advance:
            state = self.resistance.at(state.displacements + self._direction(state, advance, softening=False))
        for _ in range(MOST_ITERATIONS):
            unbalance = self.unbalance(state)
            if unbalance <= TOLERANCE:
                self.largest = max(self.largest, self.factor(state))
                self.worst = max(self.worst, unbalance)
                return state
            direction = self._direction(state, 0.0, softening=True)
            residual = self.residual(state)
            if not direction @ residual > 0:
                direction = self._direction(state, 0.0, softening=False)
            state = self._line_search(state, direction * np.sign(direction @ residual))
        raise NotConverged(f"equilibrium was not found in {MOST_ITERATIONS} iterations")

    def _direction(self, state: TrialState, advance: float, softening: bool) -> Floats:
        """The Newton increment of the displacements that changes `pattern @ u` by `advance`."""
        solve = self.resistance.solver(state, softening)
        # A step starts in equilibrium, so there is then no residual to remove.
        direction = np.zeros(len(self.load)) if advance else solve(self.residual(state))
        if self.pattern is not None:
            response = solve(self.pattern)
            direction += response * ((advance - self.pattern @ direction) / (self.pattern @ response))
        if not np.isfinite(direction).all():
            raise NotConverged("the tangent stiffness is singular")
        return direction

    def _line_search(self, start: TrialState, direction: Floats) -> TrialState:
        """A state along `direction` at which the potential energy has nearly stopped falling."""
        first = direction @ self.residual(start)
        low = 0.0
        high = np.inf
        length = 1.0
        for _ in range(40):
            state = self.resistance.at(start.displacements + length * direction)
            slope = direction @ self.residual(state)
            if abs(slope) <= 0.5 * first or (np.isinf(high) and slope > 0 and length >= 64):
                break
            if slope > 0:
                low = length
            else:
                high = length
            if np.isinf(high):
                length *= 2
            elif low:
                length = (low + high) / 2
            else:
                length = high / 4
        return state


def under_gravity(resistance: StateDetermination, gravity: Floats) -> TrialState:
    """The equilibrium under the gravity load, applied in smaller increments if it does not converge."""
    state = resistance.at(np.zeros(resistance.size))
    done = 0.0
    part = 1.0
    while done < 1:
        try:
            state = Balance(resistance, min(done + part, 1.0) * gravity, None).settle(state, 0.0)
        except NotConverged as error:
            part /= 2
            if part < 0.5**MOST_HALVINGS:
                raise NotConverged(
                    f"the structure carried only {done:.0%} of the static load: {error}"
                ) from error
            continue
        resistance.commit(state)
        done += part
    return state
