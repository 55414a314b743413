"""Gravity, then a lateral load pattern under displacement control.

Each step prescribes the displacement on which the pattern does work, and is sized by the control node's.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import ModelError, NotConverged
from quakesheet.mechanics.nonlinear.equilibrium import MOST_HALVINGS, Balance, under_gravity
from quakesheet.mechanics.nonlinear.fibres import FAILURES
from quakesheet.mechanics.nonlinear.resistance import Resistance, State
from quakesheet.mechanics.nonlinear.structure import Structure

SUDDEN_DROP = 0.03  # a step that loses this share of the load is halved, to catch the peak
HALVINGS_AT_A_DROP = 3
MOST_STEPS_TO_A_STATION = 2 ** (MOST_HALVINGS + 1)


@dataclass(frozen=True, eq=False)
class Path:
    """The states of a push, the first under gravity alone. Displacement is measured from that state."""

    displacement: Floats
    base_shear: Floats
    unknowns: Floats  # (states, unknowns)
    deformations: Floats  # (states, sites, 2)
    forces: Floats  # (states, sites, 2)
    subdivided: int
    unbalance: float  # the largest left in any state, over the largest load
    stopped: str | None  # why the push ended short, if it did not converge

    def events(self, structure: Structure, site: int) -> dict[str, float]:
        """The state, with a fraction, at which a site first meets each event that it does meet."""
        strain, curvature = self.deformations[:, site].T
        met: dict[str, float] = {}
        for limit in structure.sites[site].limits:
            state = first_crossing((strain - limit.y * curvature) / limit.strain, 1.0)
            if state is not None:
                met[limit.event] = min(state, met.get(limit.event, state))
        return met

    def first(self, structure: Structure, sites: list[int], event: str) -> float | None:
        """The state at which any of the sites first meets an event."""
        met = (self.events(structure, site) for site in sites)
        return min((events[event] for events in met if event in events), default=None)

    def value(self, history: Floats, state: float) -> float:
        """Any history, interpolated at a state with a fraction."""
        return float(np.interp(state, np.arange(len(history)), history))


def first_crossing(history: Floats, level: float) -> float | None:
    """The index, with a fraction, at which a history first reaches a level."""
    after = int((history >= level).argmax())
    if history[after] < level:
        return None
    if after == 0:
        return 0.0
    return after - float((history[after] - level) / (history[after] - history[after - 1]))


def push(structure: Structure, pattern: Floats, control: Floats, stations: Floats) -> Path:
    """Push until `control @ u` has come to each of the rising `stations`, or the structure has collapsed.

    It has collapsed when its base shear has gone, or has halved with some site past its failure.
    """
    resistance = Resistance(structure)
    start = under_gravity(resistance, structure.gravity)
    balance = Balance(resistance, structure.gravity, pattern)
    failed = _failure_test(structure)
    kept = [(0.0, 0.0, start.displacements, start.deformations, start.forces)]
    subdivided = 0
    stopped = None
    try:
        for reached, state, halvings in _states(balance, start, control, stations):
            shear = balance.factor(state)
            kept.append((reached, shear, state.displacements, state.deformations, state.forces))
            subdivided += halvings > 0
            if shear < 0 or (shear < balance.largest / 2 and failed(state)):
                break
    except NotConverged as error:
        stopped = str(error)
    displacement, base_shear, unknowns, deformations, forces = map(np.array, zip(*kept, strict=True))
    shape = (len(kept), -1, 2)
    lengths = np.array([[site.length] for site in structure.sites])
    sites = deformations.reshape(shape), forces.reshape(shape) / lengths
    return Path(displacement, base_shear, unknowns, *sites, subdivided, balance.worst, stopped)


def _states(
    balance: Balance, last: State, control: Floats, stations: Floats
) -> Iterator[tuple[float, State, int]]:
    """Each state of equilibrium, with the control node's displacement and the halvings that it took."""
    pattern = balance.pattern
    assert pattern is not None
    response = balance.resistance.solver(last, softening=False)(pattern)
    if not control @ response > 0:
        raise ModelError("the load pattern does not move the control node in the direction of the push")
    ratio = first_ratio = float(pattern @ response) / float(control @ response)
    near_enough = stations - 0.3 * np.diff(stations, prepend=0.0)
    near_enough[-1] = (1 - 1e-6) * stations[-1]
    reached = 0.0
    for station, near in zip(stations, near_enough, strict=True):
        for _ in range(MOST_STEPS_TO_A_STATION):
            if reached >= near:
                break
            state, halvings = _step(balance, last, ratio * (station - reached))
            balance.resistance.commit(state)
            moved = state.displacements - last.displacements
            onward = float(control @ moved)
            if onward > 0:
                ratio = min(max(float(pattern @ moved) / onward, first_ratio / 4), 4 * first_ratio)
            reached = reached + onward
            last = state
            yield reached, state, halvings
        else:
            raise NotConverged("the control node stopped moving forward")


def _failure_test(structure: Structure) -> Callable[[State], bool]:
    limits = [
        (2 * number, limit.y, limit.strain)
        for number, site in enumerate(structure.sites)
        for limit in site.limits
        if limit.event in FAILURES
    ]
    rows, y, strain = np.array(limits).reshape(-1, 3).T
    first = rows.astype(int)
    return lambda state: bool(
        ((state.deformations[first] - y * state.deformations[first + 1]) / strain >= 1).any()
    )


def _step(balance: Balance, start: State, advance: float) -> tuple[State, int]:
    """The next state and how often the step was halved to reach it."""
    for halvings in range(MOST_HALVINGS + 1):
        try:
            state = balance.settle(start, advance / 2**halvings)
        except NotConverged as error:
            cause = error
            continue
        if (
            halvings >= HALVINGS_AT_A_DROP
            or balance.factor(state) >= balance.factor(start) - SUDDEN_DROP * balance.largest
        ):
            return state, halvings
    raise NotConverged(f"{cause}, with the step cut to 1/{2**MOST_HALVINGS}")
