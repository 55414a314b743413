"""Envelopes of the stresses on an arch dam's faces, and its response with joints that open."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_

import numpy as np

from quakesheet.mechanics.arch.model import Assembly
from quakesheet.mechanics.arch.statics import Loading
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.joints.body import Rayleigh
from quakesheet.mechanics.joints.energy import Energy, balance
from quakesheet.mechanics.joints.history import follow
from quakesheet.mechanics.joints.statics import settle
from quakesheet.mechanics.plane.stresses import principal, spectral_extremes

ARCH, CANTILEVER, PRINCIPAL = range(3)
STEPS_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class Envelope:
    """The extremes of arch, cantilever and principal stress, (facets, 3), and of radial displacement."""

    highest: Floats
    lowest: Floats
    displacement: float

    def __or__(self, other: "Envelope") -> "Envelope":
        return Envelope(
            np.maximum(self.highest, other.highest),
            np.minimum(self.lowest, other.lowest),
            max(self.displacement, other.displacement),
        )


@dataclass(frozen=True, eq=False)
class State:
    """Face stresses (facets, 3, ...) and radial displacements (nodes, ...).

    The three stresses are arch, cantilever and shear, with tension positive. A further axis, if there is one,
    runs over the mode shapes.
    """

    stress: Floats
    radial: Floats

    @classmethod
    def of(cls, assembly: Assembly, modulus: float, displacements: Floats) -> "State":
        """The state for one displacement vector, or for several as columns."""
        stress = assembly.stress(modulus) @ displacements
        return cls(stress.reshape(-1, 3, *displacements.shape[1:]), assembly.radial @ displacements)

    def __add__(self, other: "State") -> "State":
        return State(self.stress + other.stress, self.radial + other.radial)

    def prestressed(self, loadings: Sequence[Loading]) -> "State":
        """This state plus the initial stresses of the loadings, such as thermal and locked-in stress."""
        return State(self.stress + sum(loading.stress for loading in loadings), self.radial)

    def envelope(self, stress: Floats | float = 0.0, radial: Floats | float = 0.0) -> Envelope:
        """The envelope of this state plus dynamic stresses and displacements, whose last axis is time."""
        total = self.stress[:, :, None] + stress
        major, minor = principal(total)
        return Envelope(
            np.column_stack([total[:, :2].max(axis=-1), major.max(axis=-1)]),
            np.column_stack([total[:, :2].min(axis=-1), minor.min(axis=-1)]),
            float(np.abs(self.radial[:, None] + radial).max()),
        )


def modal_envelope(static: State, shapes: State, coordinates: Floats) -> Envelope:
    """The envelope of a time history by mode superposition, from modal coordinates (shapes, instants)."""
    spans = np.array_split(coordinates, 1 + coordinates.shape[1] // STEPS_AT_ONCE, axis=1)
    envelopes = (
        static.envelope(np.tensordot(shapes.stress, span, 1), shapes.radial @ span) for span in spans
    )
    return reduce(or_, envelopes)


def spectral_envelope(static: State, shapes: State, covariance: Floats) -> Envelope:
    """The envelope of a response-spectrum analysis.

    `covariance` (shapes, shapes) holds the products of the peak modal coordinates times their correlation.
    """
    matrices = shapes.stress @ covariance @ shapes.stress.swapaxes(1, 2)
    peak_stress = np.sqrt(np.maximum(matrices.diagonal(axis1=1, axis2=2)[:, :2], 0))
    extremes = spectral_extremes(static.stress, matrices)
    peak_radial = np.sqrt(np.maximum((shapes.radial @ covariance * shapes.radial).sum(axis=1), 0))
    return Envelope(
        np.column_stack([static.stress[:, :2] + peak_stress, extremes.major]),
        np.column_stack([static.stress[:, :2] - peak_stress, extremes.minor]),
        float((np.abs(static.radial) + peak_radial).max()),
    )


@dataclass(frozen=True, eq=False)
class JointedResponse:
    """The response of a jointed dam to one ground motion."""

    envelope: Envelope
    openings: Floats  # (joints, instants): the widest gap anywhere in each joint
    open_shares: Floats  # (joints,): the largest part of each joint's area that is open at one time
    energy: Energy


@dataclass(frozen=True, eq=False)
class JointedDam:
    """A dam with keyed joints that can open, and its static loads in the order of application."""

    assembly: Assembly
    static_modulus: float
    dynamic_modulus: float
    loadings: Sequence[Loading]
    tensile_strengths: Floats  # one for each joint
    rayleigh: Rayleigh

    def respond(
        self, ground: Floats, time_step: float, joint_stiffness: float, advance: Callable[[int], None]
    ) -> JointedResponse:
        """Apply the static loads, then the ground accelerations (3, instants) in x, y and z.

        `advance` is called with the number of steps in each finished batch, to report progress.
        """
        assembly = self.assembly
        joints = assembly.joints(joint_stiffness, self.tensile_strengths)
        stages = np.cumsum([loading.vector(assembly) for loading in self.loadings], axis=0)
        stiffness = assembly.stiffness(self.static_modulus) + assembly.keys(joint_stiffness)
        rest = settle(stiffness, joints, list(stages))
        static = State.of(assembly, self.static_modulus, rest.displacements).prestressed(self.loadings)
        stress = assembly.stress(self.dynamic_modulus)
        envelope = static.envelope()
        body = assembly.body(self.dynamic_modulus, joint_stiffness, self.rayleigh)
        members = assembly.split.points.joint == np.arange(len(self.tensile_strengths))[:, None]
        shares = members * joints.areas / np.maximum(members @ joints.areas, 1e-12)[:, None]

        openings = [_widest_gaps(rest.state.shifts[None], members)]
        most_open = np.zeros(len(members))
        terms = []
        for batch in follow(body, joints, rest.state, ground, time_step):
            moved = batch.displacements.T
            envelope |= static.envelope(
                (stress @ moved).reshape(-1, 3, moved.shape[1]), assembly.radial @ moved
            )
            openings.append(_widest_gaps(batch.shifts, members))
            most_open = np.maximum(most_open, (shares @ (batch.shifts.T > 0)).max(axis=1))
            terms.append(batch.energy_terms)
            advance(moved.shape[1])
        return JointedResponse(envelope, np.hstack(openings), most_open, balance(terms))


def _widest_gaps(gaps: Floats, members: np.ndarray) -> Floats:
    """The largest of the gaps (instants, points) in each joint, (joints, instants)."""
    return np.array([gaps[:, points].max(axis=1, initial=0.0) for points in members])
