"""The energy balance of a jointed body. Each term is summed from its own forces, none as a remainder."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.joints.body import ElasticBody
from quakesheet.mechanics.joints.contact import Joints


@dataclass(frozen=True)
class Energy:
    """Histories of energy, in the frame of the ground and counted from the static state."""

    earthquake: Floats
    static_loads: Floats  # their work as the joints open and slide
    kinetic: Floats
    strain: Floats
    viscous: Floats
    friction: Floats
    impact: Floats  # work of the normal forces on the gaps, as bonds break and joints close

    @property
    def spent(self) -> Floats:
        """The energy stored or dissipated: the sum of all terms but the two inputs."""
        return self.kinetic + self.strain + self.viscous + self.friction + self.impact

    @property
    def imbalance(self) -> float:
        """The largest difference between supplied and spent, as a part of the earthquake's work.

        A closing joint cannot give energy, so any that it seems to give counts as error too.
        """
        most = self.earthquake.max()
        error = np.abs(self.earthquake + self.static_loads - self.spent).max() - self.impact.min()
        return float(error / most) if most > 0 else 0.0


def body_terms(body: ElasticBody, ground: Floats, displacements: Floats, velocities: Floats) -> Floats:
    """Four rows: input and viscous work in each step, and kinetic and strain energy at its end.

    The arguments have a row for each instant, the first being the end of the step before.
    """
    moves = np.diff(displacements, axis=0)
    ends = displacements[1:]
    speeds = velocities[1:]
    return np.array(
        [
            -_row_dot(_step_means(ground), moves @ body.ground_inertia.T),
            _row_dot(moves, body.damping_forces(_step_means(velocities).T).T),
            _row_dot(speeds, (body.mass @ speeds.T).T) / 2,
            _row_dot(ends, (body.stiffness @ ends.T).T) / 2,
        ]
    )


def joint_terms(joints: Joints, static_forces: Floats, shifts: Floats, forces: Floats) -> Floats:
    """Four rows: the work of static loads, friction and impact in each step, and the springs' energy."""
    moves = np.diff(shifts, axis=0)
    work = _step_means(forces) * moves
    return np.array(
        [
            moves @ static_forces,
            work[:, joints.count :].sum(axis=1),
            work[:, : joints.count].sum(axis=1),
            (forces[1:] - static_forces) ** 2 @ (0.5 / joints.springs),
        ]
    )


def balance(batches: Sequence[Floats]) -> Energy:
    """The energy histories, from batches of steps that each stack `body_terms` on `joint_terms`."""
    terms = np.pad(np.hstack(batches), ((0, 0), (1, 0)))
    supplied, viscous, kinetic, strain, static, friction, impact, springs = terms
    return Energy(
        earthquake=supplied.cumsum(),
        static_loads=static.cumsum(),
        kinetic=kinetic,
        strain=strain + springs,
        viscous=viscous.cumsum(),
        friction=friction.cumsum(),
        impact=impact.cumsum(),
    )


def _step_means(rows: Floats) -> Floats:
    return (rows[1:] + rows[:-1]) / 2


def _row_dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("ij,ij->i", first, second)
