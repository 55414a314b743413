"""Stiffness and fixed-end forces of all the Timoshenko members of a frame at once."""

from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.model import Frame, rigid_arm

# Each plane of bending: its freedoms, the sign of rotation against slope, its shear and bending axes.
_PLANES = ((np.array([0, 4, 6, 10]), 1.0, 0, 1), (np.array([1, 3, 7, 9]), -1.0, 1, 0))
_PAIR = np.array([[1.0, -1.0], [-1.0, 1.0]])


@dataclass(frozen=True)
class Elements:
    """Member matrices, in local axes at the faces of the rigid zones."""

    stiffness: Floats  # (members, 12, 12), with the releases condensed out
    transformation: Floats  # (members, 12, 12) from the nodes' global motion to the faces' local motion
    release: Floats  # (members, 12, 12) from the end forces of a built-in member to those of the released one


def local_axes(frame: Frame) -> Floats:
    """Rotation matrices (members, 3, 3), with each member's local x, y and z as rows."""
    along = frame.spans / frame.lengths[:, None]
    return np.stack([frame.members.x_axes, np.cross(along, frame.members.x_axes), along], axis=1)


def elements_of(frame: Frame) -> Elements:
    """The matrices of every member."""
    stiffness, release = _condense_releases(_fixed_ended_stiffness(frame), frame)
    rotation = np.kron(np.eye(2), local_axes(frame))
    arms = _rigid_zone_arms(frame)
    transformation = np.zeros_like(stiffness)
    transformation[:, :6, :6] = rotation @ rigid_arm(arms[:, 0])
    transformation[:, 6:, 6:] = rotation @ rigid_arm(arms[:, 1])
    return Elements(stiffness, transformation, release)


def member_loads(frame: Frame, elements: Elements, distributed: Floats) -> tuple[Floats, Floats]:
    """Fixed-end forces at the faces, and the equivalent global loads on the nodes, each (members, 12)."""
    zones = frame.members.rigid_zones
    slope = (distributed[:, 1] - distributed[:, 0]) / frame.lengths[:, None]
    at_faces = distributed + (zones * [1, -1])[:, :, None] * slope[:, None]
    built_in = _fixed_end_forces(frame, np.einsum("mij,mej->mei", local_axes(frame), at_faces))
    fixed_end = np.einsum("mij,mj->mi", elements.release, built_in)
    zone_force = zones[:, :, None] * (distributed + at_faces) / 2
    zone_moment = np.cross(_rigid_zone_arms(frame), zones[:, :, None] * (distributed + 2 * at_faces) / 6)
    on_zones = np.concatenate([zone_force, zone_moment], axis=2).reshape(-1, 12)
    return fixed_end, on_zones - np.einsum("mji,mj->mi", elements.transformation, fixed_end)


def _rigid_zone_arms(frame: Frame) -> Floats:
    """Vectors (members, 2, 3) from each end node to the face of its rigid zone."""
    along = frame.spans / frame.lengths[:, None]
    return (frame.members.rigid_zones * [1, -1])[:, :, None] * along[:, None]


def _shear_ratio(frame: Frame, shear_axis: int, bending_axis: int) -> Floats:
    """The shear deformation parameter φ = 12 EI / (G As L²) of each member."""
    members = frame.members
    return 12 * members.bending[:, bending_axis] / (members.shear[:, shear_axis] * frame.clear_lengths**2)


def _fixed_ended_stiffness(frame: Frame) -> Floats:
    """Local stiffness matrices (members, 12, 12), before any end is released."""
    members = frame.members
    length = frame.clear_lengths
    stiffness = np.zeros((length.size, 12, 12))
    stiffness[:, 2::6, 2::6] = (members.axial / length)[:, None, None] * _PAIR
    stiffness[:, 5::6, 5::6] = (members.torsion / length)[:, None, None] * _PAIR
    for freedoms, sign, shear_axis, bending_axis in _PLANES:
        phi = _shear_ratio(frame, shear_axis, bending_axis)
        sway = 12 / length**2
        coupling = sign * 6 / length
        near = 4 + phi
        far = 2 - phi
        block = np.array(
            [
                [sway, coupling, -sway, coupling],
                [coupling, near, -coupling, far],
                [-sway, -coupling, sway, -coupling],
                [coupling, far, -coupling, near],
            ]
        )
        block *= members.bending[:, bending_axis] / (length * (1 + phi))
        stiffness[np.ix_(np.arange(length.size), freedoms, freedoms)] = np.moveaxis(block, 2, 0)
    return stiffness


def _fixed_end_forces(frame: Frame, load: Floats) -> Floats:
    """The forces (members, 12) that fixed ends exert under a linearly varying local load (members, 2, 3)."""
    length = frame.clear_lengths
    mean = load.mean(axis=1)
    rise = load[:, 1] - load[:, 0]
    forces = np.zeros((length.size, 12))
    forces[:, 2] = length * (mean[:, 2] / 2 - rise[:, 2] / 12)
    forces[:, 8] = length * (mean[:, 2] / 2 + rise[:, 2] / 12)
    for freedoms, sign, axis, bending_axis in _PLANES:
        phi = _shear_ratio(frame, axis, bending_axis)
        shear = mean[:, axis] * length / 2
        moment = sign * mean[:, axis] * length**2 / 12
        skew_shear = rise[:, axis] * length * (6 + 5 * phi) / (60 * (1 + phi))
        skew_moment = sign * rise[:, axis] * length**2 / (120 * (1 + phi))
        forces[:, freedoms] = np.column_stack(
            [shear - skew_shear, moment - skew_moment, shear + skew_shear, -moment - skew_moment]
        )
    return -forces


def _condense_releases(stiffness: Floats, frame: Frame) -> tuple[Floats, Floats]:
    """Condense out the rotation at each released or semi-rigid connection.

    Returns the `stiffness` and `release` matrices of `Elements`.
    """
    release = np.tile(np.eye(12), (len(stiffness), 1, 1))
    for end, axis in np.ndindex(2, 3):
        freedom = 6 * end + 3 + axis
        pivot = stiffness[:, freedom, freedom] + frame.members.connections[:, end, axis]
        rows = np.flatnonzero(np.isfinite(pivot) & (pivot > 0))
        step = np.tile(np.eye(12), (rows.size, 1, 1))
        step[:, :, freedom] -= stiffness[rows, :, freedom] / pivot[rows, None]
        condensed = step @ stiffness[rows]
        # What cancels must be exactly zero, or a mechanism would pass for a very soft spring.
        condensed[np.abs(condensed) < 1e-12 * np.abs(stiffness[rows])] = 0.0
        stiffness[rows] = condensed
        release[rows] = step @ release[rows]
    return stiffness, release
