"""Envelopes of response vectors over an ensemble of time histories, by their bounding planes."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import HalfspaceIntersection

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.envelopes.outlines import sphere_points

FLAT = 1e-6  # of an ellipsoid's length: a thickness below this is rounding error, with no direction across it


def reaches(trajectories: Sequence[Floats], directions: Floats) -> Floats:
    """The largest projection of each trajectory (steps, responses) on each direction: (trajectories, directions)."""
    rows = []
    for trajectory in trajectories:
        rows.append([(trajectory @ direction).max() for direction in directions])
    return np.array(rows)


def even_directions(matrix: Floats, count: int) -> Floats:
    """Directions spread evenly over the ellipsoid of a response matrix X, each scaled so that αᵀXα = 1."""
    size = np.sqrt(np.maximum(matrix.diagonal(), 1e-300))
    values, axes = np.linalg.eigh(matrix / np.outer(size, size))
    solid = values > FLAT**2 * values.max()
    rank = np.count_nonzero(solid)
    if rank == 3:
        sphere = sphere_points(count)
    else:
        turn = np.linspace(0, 2 * np.pi, count if rank == 2 else 2, endpoint=False)
        sphere = np.column_stack([np.cos(turn), np.sin(turn)])[:, :rank]
    root = (axes[:, solid] / np.sqrt(values[solid])).T
    if rank == len(matrix):
        root = axes @ root  # the symmetric root, which does not depend on the signs of the eigenvectors
    return sphere @ root / size


def outline(directions: Floats, reach: Floats) -> Floats:
    """The closed polygon (corners, 2) within lines at `reach` along plane `directions`, around the origin."""
    # A path that keeps to one side has no reach the other way, and the origin must lie strictly inside.
    reach = np.maximum(reach, FLAT * reach.max())
    size = np.abs(directions).max(axis=0)
    corners = HalfspaceIntersection(np.column_stack([directions / size, -reach]), np.zeros(2)).intersections
    corners = corners[np.argsort(np.arctan2(corners[:, 1], corners[:, 0]))] / size
    return np.vstack([corners, corners[:1]])
