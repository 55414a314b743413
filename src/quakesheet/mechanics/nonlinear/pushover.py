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
from quakesheet.mechanics.nonlinear.resistance import StateDetermination, TrialState
from quakesheet.mechanics.nonlinear.structure import NonlinearStructure

SUDDEN_DROP = 0.03  # a step that loses this share of the load is halved, to catch the peak
HALVINGS_AT_A_DROP = 3
MOST_STEPS_TO_A_STATION = 2 ** (MOST_HALVINGS + 1)


@dataclass(frozen=True, eq=False)
class Path:
    """A pushover's states, the first under gravity alone. Displacement is measured from that state."""

    displacement: Floats
    base_shear: Floats
    unknowns: Floats  # (states, unknowns)
    deformations: Floats  # (states, sites, 2)
    forces: Floats  # (states, sites, 2)
    subdivided: int
    unbalance: float  # the largest left in any state, over the largest load
    stopped: str | None  # why the push ended short, if it did not converge

    def events(self, structure: NonlinearStructure, site: int) -> dict[str, float]:
        """The fractional index of the state at which a site first reaches each event, for those that it reaches."""
        strain, curvature = self.deformations[:, site].T
        met: dict[str, float] = {}
        for limit in structure.sites[site].limits:
            state = first_crossing((strain - limit.y * curvature) / limit.strain, 1.0)
            if state is not None:
                met[limit.event] = min(state, met.get(limit.event, state))
        return met

    def first(self, structure: NonlinearStructure, sites: list[int], event: str) -> float | None:
        """The fractional index of the first state at which any of the sites reaches an event, or None."""
        met = (self.events(structure, site) for site in sites)
        return min((events[event] for events in met if event in events), default=None)

    def value(self, history: Floats, state: float) -> float:
        """A history interpolated at a fractional index."""
        return float(np.interp(state, np.arange(len(history)), history))


def first_crossing(history: Floats, level: float) -> float | None:
    """The fractional index at which a history first reaches a level, or None if it never does."""
    after = int((history >= level).argmax())
    if history[after] < level:
        return None
    if after == 0:
        return 0.0
    return after - float((history[after] - level) / (history[after] - history[after - 1]))


def push(structure: NonlinearStructure, pattern: Floats, control: Floats, stations: Floats) -> Path:
    """Push until `control @ u` has come to each of the rising `stations`, or the structure has collapsed.

    It has collapsed when its base shear has gone, or has halved with some site past its failure.
    """
    resistance = StateDetermination(structure)
    start = under_gravity(resistance, structure.gravity)
    balance = Balance(resistance, structure.gravity, pattern)
    failed = _failure_test(structure)
    # Only these parts of each state are kept: its fibres' strains would fill the memory.
    displacement = [0.0]
    base_shear = [0.0]
    unknowns = [start.displacements]
    deformations = [start.deformations]
    forces = [start.forces]
    subdivided = 0
    stopped = None
    try:
        for reached, state, halvings in _states(balance, start, control, stations):
            shear = balance.factor(state)
            displacement.append(reached)
            base_shear.append(shear)
            unknowns.append(state.displacements)
            deformations.append(state.deformations)
            forces.append(state.forces)
            if halvings:
                subdivided += 1
            if shear < 0 or (shear < balance.largest / 2 and failed(state)):
                break
    except NotConverged as error:
        stopped = str(error)
    shape = (len(displacement), -1, 2)
    lengths = np.array([[site.length] for site in structure.sites])
    return Path(
        displacement=np.array(displacement),
        base_shear=np.array(base_shear),
        unknowns=np.array(unknowns),
        deformations=np.reshape(deformations, shape),
        forces=np.reshape(forces, shape) / lengths,
        subdivided=subdivided,
        unbalance=balance.worst,
        stopped=stopped,
    )


def _states(
    balance: Balance, last: TrialState, control: Floats, stations: Floats
) -> Iterator[tuple[float, TrialState, int]]:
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
            reached += onward
            last = state
            yield reached, state, halvings
        else:
            raise NotConverged("the control node stopped moving forward")


def _failure_test(structure: NonlinearStructure) -> Callable[[TrialState], bool]:
    """A function that tells whether any site of a state has crushed, fractured or used its rotation capacity."""
    limits = []
    for number, site in enumerate(structure.sites):
        for limit in site.limits:
            if limit.event in FAILURES:
                limits.append((2 * number, limit.y, limit.strain))
    rows, y, failure_strain = np.array(limits).reshape(-1, 3).T
    first = rows.astype(int)

    def failed(state: TrialState) -> bool:
        strain = state.deformations[first] - y * state.deformations[first + 1]
        return bool((strain / failure_strain >= 1).any())

    return failed


def _step(balance: Balance, start: TrialState, advance: float) -> tuple[TrialState, int]:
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
