"""Equilibrium as the least potential energy, by Newton's method with a line search.

A section that softens faster than the structure can follow leads to the next stable state, as in a test.
"""

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import NotConverged
from quakesheet.mechanics.nonlinear.resistance import Resistance, State

TOLERANCE = 1e-7  # unbalanced force over the largest load
MOST_ITERATIONS = 80
MOST_HALVINGS = 8


class Balance:
    """Finds equilibrium under `load` and, given a `pattern`, as much of it as holds a displacement."""

    def __init__(self, resistance: Resistance, load: Floats, pattern: Floats | None) -> None:
        self.resistance = resistance
        self.load = load
        self.pattern = pattern
        self._dual = np.zeros(len(load)) if pattern is None else pattern / (pattern @ pattern)
        self._gravity = float(np.abs(load).max())
        self.largest = self.worst = (
            0.0  # the largest multiple of the pattern, and unbalance, of any equilibrium
        )

    def factor(self, state: State) -> float:
        """The multiple of the pattern that the state resists."""
        return float(self._dual @ (state.resisting - self.load))

    def residual(self, state: State) -> Floats:
        """The forces that are out of balance."""
        excess = self.load - state.resisting
        return excess if self.pattern is None else excess - (self._dual @ excess) * self.pattern

    def unbalance(self, state: State) -> float:
        """The largest force out of balance, over the largest load so far."""
        scale = max(self._gravity, self.largest, abs(self.factor(state)))
        return float(np.abs(self.residual(state)).max()) / scale if scale else 0.0

    def settle(self, state: State, advance: float) -> State:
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
            state = self._search(state, direction * np.sign(direction @ residual))
        raise NotConverged(f"equilibrium was not found in {MOST_ITERATIONS} iterations")

    def _direction(self, state: State, advance: float, softening: bool) -> Floats:
        solve = self.resistance.solver(state, softening)
        direction = (
            np.zeros(len(self.load)) if advance else solve(self.residual(state))
        )  # a step starts in balance
        if self.pattern is not None:
            response = solve(self.pattern)
            direction += response * ((advance - self.pattern @ direction) / (self.pattern @ response))
        if not np.isfinite(direction).all():
            raise NotConverged("the tangent stiffness is singular")
        return direction

    def _search(self, start: State, direction: Floats) -> State:
        """A state along the direction at which the energy has nearly stopped falling."""
        first = direction @ self.residual(start)
        low = 0.0
        high = np.inf
        length = 1.0
        for _ in range(40):
            state = self.resistance.at(start.displacements + length * direction)
            slope = direction @ self.residual(state)
            if abs(slope) <= 0.5 * first or (np.isinf(high) and slope > 0 and length >= 64):
                break
            low, high = (length, high) if slope > 0 else (low, length)
            length = 2 * length if np.isinf(high) else (low + high) / 2 if low else high / 4
        return state


def under_gravity(resistance: Resistance, gravity: Floats) -> State:
    """The state under the gravity load, applied in as many parts as it needs."""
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
