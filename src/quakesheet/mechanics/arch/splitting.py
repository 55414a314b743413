"""Splitting an arch dam's mesh at its joints, by giving each side of a joint its own nodes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from quakesheet.mechanics.arch.mesh import QUAD_VALUES, ArchMesh, Faces, area_vectors
from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError


@dataclass(frozen=True, eq=False)
class JointPoints:
    """Pairs of nodes that face each other across the joints."""

    joint: Ints  # which surface; the peripheral joint comes after the last
    pairs: Ints  # (points, 2)
    places: Floats
    area_vectors: Floats  # from the first node's side toward the second's


@dataclass(frozen=True, eq=False)
class SplitMesh:
    """New node numbers for the corners of the bricks, and for the rock under each contact node."""

    cells: Ints
    rock_nodes: Ints
    node_count: int
    points: JointPoints


def dofs_of(nodes: Ints) -> Ints:
    """The x, y and z degrees of freedom of the nodes along the last axis."""
    return (3 * nodes[..., None] + np.arange(3)).reshape(*nodes.shape[:-1], -1)


def split(mesh: ArchMesh, surfaces: Sequence[Ints] = (), peripheral: bool = False) -> SplitMesh:
    """Split the mesh along `surfaces`, each given by its nodes, and from the rock if `peripheral`.

    Every corner of every brick starts with a node of its own. Corners that meet across a face which is not a
    joint are then merged, so joints may cross, or end within the body.
    """
    near, far = mesh.inner
    joint = np.full(len(near), -1)
    for index, nodes in enumerate(surfaces):
        on_surface = mesh.within(near, nodes)
        if not on_surface.any():
            raise ModelError(f"joint {index + 1} holds no side that two bricks share")
        joint[on_surface] = index
    joint = np.append(joint, np.full(len(mesh.contact), len(surfaces) if peripheral else -1))

    faces = near + mesh.contact
    under = mesh.cells.size + np.searchsorted(mesh.contact_nodes, mesh.cells[mesh.contact.corners])
    own = _corner_numbers(mesh, faces.bricks, mesh.cells[faces.corners])
    opposite = np.vstack([_corner_numbers(mesh, far.bricks, mesh.cells[near.corners]), under])
    links = np.stack([own, opposite], axis=-1)
    repeats = _corner_numbers(mesh, np.arange(len(mesh.cells)), mesh.cells).ravel()
    merged = np.vstack([links[joint < 0].reshape(-1, 2), np.column_stack([repeats, np.arange(len(repeats))])])
    size = mesh.cells.size + len(mesh.contact_nodes)
    count, numbers = connected_components(sparse.coo_array((np.ones(len(merged)), merged.T), (size, size)))

    cut = joint >= 0
    points = _joint_points(mesh, faces[cut], joint[cut], numbers[links[cut]])
    return SplitMesh(numbers[: mesh.cells.size].reshape(-1, 8), numbers[mesh.cells.size :], count, points)


def _corner_numbers(mesh: ArchMesh, bricks: Ints, nodes: Ints) -> Ints:
    """The corner number (8 × brick + corner) at which each brick meets each node in its row of `nodes`."""
    return 8 * bricks[:, None] + np.argmax(mesh.cells[bricks][:, None, :] == nodes[:, :, None], axis=-1)


def _joint_points(mesh: ArchMesh, faces: Faces, joint: Ints, pairs: Ints) -> JointPoints:
    """The distinct node pairs across the joint faces, each with its summed tributary area."""
    quads = mesh.corners[faces.corners]
    areas = (QUAD_VALUES.T @ area_vectors(quads)).reshape(-1, 3)
    pairs = pairs.reshape(-1, 2)
    areas *= np.sign(pairs[:, 1:] - pairs[:, :1])
    parted = pairs[:, 0] != pairs[:, 1]
    keys = np.column_stack([np.repeat(joint, 4), np.sort(pairs)])[parted]
    keys, first, which = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    summed = np.zeros((len(keys), 3))
    np.add.at(summed, which, areas[parted])
    return JointPoints(keys[:, 0], keys[:, 1:], quads.reshape(-1, 3)[parted][first], summed)
