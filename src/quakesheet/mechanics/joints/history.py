"""A jointed body in an earthquake, step by step from its static state.

The steps are those of the HHT-α method, in the form that holds equilibrium at the end of each step.
It is second-order accurate and damps only motion too fast for the step, such as the rattle of a closing
joint, which the average-acceleration method would keep or amplify.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import ModelError, NotConverged
from quakesheet.mechanics.joints.body import ElasticBody
from quakesheet.mechanics.joints.condensed import condense
from quakesheet.mechanics.joints.contact import ContactSolver, Flags, Joints, JointState, weighted_sum
from quakesheet.mechanics.joints.energy import Energy, balance, body_terms, joint_terms

# The most damping: a step halves a motion of infinite frequency. With less, stiff joints rattle.
ALPHA = 1 / 3
GAMMA = 0.5 + ALPHA
BETA = (GAMMA + 0.5) ** 2 / 4

BATCH = 64  # steps whose displacements are held at once
MOST_STEPS = 200_000
MOST_JOINT_VALUES = 40_000_000  # steps times joint unknowns


@dataclass(frozen=True)
class JointHistory:
    """The joints' response: a row for each instant from the static state on, a column for each point."""

    time: Floats
    openings: Floats
    slips: Floats  # no columns where the joints are keyed
    normal_forces: Floats
    bonded: Flags
    energy: Energy
    final: JointState


@dataclass(frozen=True)
class Batch:
    """Some successive steps, a row for each. Displacements count from the static state."""

    displacements: Floats
    shifts: Floats
    states: list[JointState]
    energy_terms: Floats  # for `balance`


def follow(
    body: ElasticBody, joints: Joints, start: JointState, ground: Floats, time_step: float
) -> Iterator[Batch]:
    """Step through the ground accelerations (directions, instants), from rest in the state `start`.

    The static loads stay as they are, so the body may be stiffer than it was under them.
    """
    stepper = _Stepper(body, joints, start, time_step)
    for first in range(0, ground.shape[1] - 1, BATCH):
        span = ground.T[first : first + BATCH + 1]
        states = [stepper.state]
        displacements, velocities = np.empty((2, len(span), body.mass.shape[0]))
        displacements[0] = stepper.displacement
        velocities[0] = stepper.velocity
        for row, load in enumerate(-span[1:] @ body.ground_inertia, start=1):
            states.append(stepper.step(load))
            displacements[row] = stepper.displacement
            velocities[row] = stepper.velocity
        if not np.isfinite(displacements[-1]).all():
            raise NotConverged("the displacements grew without bound")
        shifts, forces = _shifts_and_forces(states)
        terms = (
            body_terms(body, span, displacements, velocities),
            joint_terms(joints, start.forces, shifts, forces),
        )
        yield Batch(displacements[1:], shifts[1:], states[1:], np.vstack(terms))


def shake(
    body: ElasticBody,
    joints: Joints,
    start: JointState,
    ground: Floats,
    time_step: float,
    watch: Callable[[Floats], None],
) -> JointHistory:
    """Run `follow` to the end and keep the joints' histories. `watch` receives each batch's displacements."""
    steps = ground.shape[1] - 1
    most = min(MOST_STEPS, MOST_JOINT_VALUES // len(joints.springs))
    if steps > most:
        raise ModelError(f"{steps:,} time steps are too many for these joints; the limit is {most:,}")
    states = [start]
    terms = []
    for batch in follow(body, joints, start, ground, time_step):
        states += batch.states
        terms.append(batch.energy_terms)
        watch(batch.displacements)
    shifts, forces = _shifts_and_forces(states)
    count = joints.count
    return JointHistory(
        time=time_step * np.arange(len(states), dtype=np.float64),
        openings=shifts[:, :count],
        slips=shifts[:, count:],
        normal_forces=forces[:, :count],
        bonded=np.array([state.bonded for state in states]),
        energy=balance(terms),
        final=states[-1],
    )


def _shifts_and_forces(states: list[JointState]) -> tuple[Floats, Floats]:
    return np.array([state.shifts for state in states]), np.array([state.forces for state in states])


class _Stepper:
    """The HHT-α integrator. `smoothed` is the acceleration that enters Newmark's formulas."""

    def __init__(self, body: ElasticBody, joints: Joints, start: JointState, time_step: float) -> None:
        self.body = body
        self.joints = joints
        self.start = start
        self.state = start
        self.time_step = time_step
        self.to_acceleration = 1 / ((1 - ALPHA) * BETA * time_step**2)
        self.to_velocity = GAMMA / (BETA * time_step)
        self.solve = body.solver(joints.locked_stiffness, self.to_acceleration, self.to_velocity)
        self.influence, relief = condense(self.solve, joints)
        self.contact = ContactSolver(joints, relief)
        size = body.mass.shape[0]
        self.displacement, self.velocity, self.acceleration, self.smoothed = np.zeros((4, size))

    def step(self, load: Floats) -> JointState:
        """Advance one time step, to the given inertia load, and return the joints' new state."""
        dt = self.time_step
        body = self.body
        carried = ALPHA * self.acceleration
        predicted = self.displacement + dt * self.velocity
        predicted += dt**2 * ((0.5 - BETA) * self.smoothed + BETA * carried)
        velocity = self.velocity + dt * ((1 - GAMMA) * self.smoothed + GAMMA * carried)
        load = load + body.mass @ (self.to_acceleration * predicted)
        locked = self.solve(load + body.damping_forces(self.to_velocity * predicted - velocity))

        self.displacement = locked + weighted_sum(self._shift(locked), self.influence)

        correction = self.displacement - predicted
        self.velocity = velocity + self.to_velocity * correction
        self.acceleration = self.to_acceleration * correction
        self.smoothed = carried + correction / (BETA * dt**2)
        return self.state

    def _shift(self, locked: Floats) -> Floats:
        """Advance the joints, and return how far they have shifted since the static state."""
        forces = self.start.forces + self.joints.springs * (self.joints.relative @ locked)
        forces -= weighted_sum(self.state.shifts - self.start.shifts, self.contact.relief)
        self.state = self.contact.advance(self.state, forces)
        return self.state.shifts - self.start.shifts
