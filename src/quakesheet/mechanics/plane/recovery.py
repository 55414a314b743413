"""Strains, stresses and displacements at places in the mesh, as sparse operators on the displacements.

An operator has one row for each component at each place. `apply` evaluates it, for one displacement vector or
for several as columns.
"""

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import sparse

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.plane.elements import (
    CENTRE,
    CORNERS,
    MIDSIDES,
    Elasticity,
    strain_matrices,
    stress_matrices,
)
from quakesheet.mechanics.plane.mesh import Edges, Mesh


def apply(operator: sparse.csr_array, displacements: NDArray, components: int = 3) -> NDArray:
    """Evaluate an operator as (places, components), with one more axis if the displacements have columns."""
    return (operator @ displacements).reshape(-1, components, *displacements.shape[1:])


def centre_strain(mesh: Mesh) -> sparse.csr_array:
    """Strain at the centre of every element."""
    return _operator(mesh, strain_matrices(mesh, CENTRE)[0][:, 0], np.arange(len(mesh.cells)))


def centre_stress(mesh: Mesh, elasticity: Elasticity) -> sparse.csr_array:
    """Stress at the centre of every element."""
    strain = strain_matrices(mesh, CENTRE)[0][:, 0]
    return _operator(mesh, elasticity.matrices @ strain, np.arange(len(mesh.cells)))


def edge_stress(mesh: Mesh, elasticity: Elasticity, edges: Edges) -> sparse.csr_array:
    """Stress at the middle of edges, from the element of each. On a face it holds the full bending stress."""
    own = Mesh(mesh.nodes, mesh.cells[edges.elements], mesh.zones[edges.elements])
    own_elasticity = Elasticity(elasticity.lame[edges.elements], elasticity.shear[edges.elements])
    stress = stress_matrices(own, own_elasticity, MIDSIDES)
    return _operator(mesh, stress[np.arange(len(edges)), edges.sides], edges.elements)


def point_stress(mesh: Mesh, elasticity: Elasticity, points: Floats) -> sparse.csr_array:
    """Stress at any points: averaged at each node over the point's own zone, then interpolated."""
    stress = stress_matrices(mesh, elasticity, CORNERS)
    at_corners = _operator(mesh, stress.reshape(-1, 3, 8), np.repeat(np.arange(len(mesh.cells)), 4))
    rows = []
    for element, weights in zip(*locate(mesh, points), strict=True):
        same_zone = (mesh.zones == mesh.zones[element])[:, None] & (mesh.corner_shares > 0)
        row = np.zeros(mesh.cells.shape)
        for node, weight in zip(mesh.cells[element], weights, strict=True):
            meeting = (mesh.cells == node) & same_zone
            row += weight * meeting / meeting.sum()
        rows.append(sparse.csr_array(np.reshape(row, (1, -1))))
    return sparse.kron(sparse.vstack(rows), sparse.eye_array(3), format="csr") @ at_corners


def point_displacement(mesh: Mesh, points: Floats) -> sparse.csr_array:
    """Displacement in x and y at any points."""
    elements, weights = locate(mesh, points)
    return _operator(mesh, np.einsum("pc,ij->picj", weights, np.eye(2)).reshape(-1, 2, 8), elements)


def locate(mesh: Mesh, points: Floats) -> tuple[Ints, Floats]:
    """The element that holds each point, and the values of its four shape functions there."""
    gaps = shapely.distance(shapely.points(points)[:, None], shapely.polygons(mesh.corners))
    elements = gaps.round(9).argmin(axis=1)
    outside = np.flatnonzero(gaps.min(axis=1) > 0.05 * np.sqrt(mesh.areas[elements]))
    if len(outside):
        raise ModelError(f"point {outside[0] + 1} lies outside the mesh")
    return elements, np.array([_shape_values(mesh, *pair) for pair in zip(elements, points, strict=True)])


def _shape_values(mesh: Mesh, element: int, point: Floats) -> Floats:
    """The values of an element's four shape functions at a point within it."""
    corners = mesh.corners[element] - point
    if mesh.is_triangle[element]:
        return np.append(np.linalg.solve(np.vstack([corners[:3].T, np.ones(3)]), [0.0, 0.0, 1.0]), 0.0)
    s = t = 0.5
    for _ in range(12):  # Newton's method on the bilinear map, which a convex element makes one to one
        values = np.array([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t])
        slopes = np.array([[t - 1, 1 - t, t, -t], [s - 1, -s, s, 1 - s]])
        s, t = np.array([s, t]) - np.linalg.solve((slopes @ corners).T, values @ corners)
    return values


def _operator(mesh: Mesh, blocks: NDArray, elements: Ints) -> sparse.csr_array:
    """A sparse operator from blocks (places, components, 8) on the degrees of freedom of each place's element."""
    count = blocks.shape[0] * blocks.shape[1]
    columns = np.broadcast_to(mesh.dofs[elements, None], blocks.shape)
    entries = (blocks.ravel(), (np.repeat(np.arange(count), 8), columns.ravel()))
    return sparse.coo_array(entries, (count, mesh.dof_count)).tocsr()
