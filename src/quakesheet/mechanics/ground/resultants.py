"""Transfer functions of the forces on a plane through the structure, and of the soil's pressure."""

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.ground.interaction import Response
from quakesheet.mechanics.plane.cuts import Cut
from quakesheet.mechanics.plane.mesh import Edges, Mask, dofs_of
from quakesheet.mechanics.plane.recovery import apply, edge_stress


def _edge_stresses(response: Response, edges: Edges, direction: int) -> np.ndarray:
    """Stresses (σx, σy, τxy) at the middle of edges, (edges, 3, frequencies solved)."""
    soils = response.compatible.soils
    operator = edge_stress(response.site.mesh, soils.elasticity(soils.softening), edges)
    return apply(operator, response.sweep.solutions[:, direction])


def pressures(response: Response, edges: Edges, direction: int) -> np.ndarray:
    """Horizontal normal stress at the middle of each edge, positive in compression: (edges, frequencies)."""
    return -_edge_stresses(response, edges, direction)[:, 0] @ response.sweep.weights


def section_forces(response: Response, cut: Cut, soil: Mask, omegas: Floats, direction: int) -> np.ndarray:
    """Normal force, shear and moment on a cut whose nodes are those of its plane alone: (3, frequencies)."""
    site = response.site
    found = response.sweep
    solved = found.solutions[:, direction]
    stiffness = site.element_stiffness * response.compatible.soils.softening[:, None, None]
    elastic = cut.forces(stiffness, solved, _soil_loads(response, cut.body, soil, direction))
    relative = cut.forces(site.element_mass, solved, 0 * solved)
    rigid = cut.forces(site.element_mass, site.rigid_motions[:, direction], np.zeros(len(solved)))
    return elastic @ found.weights - omegas**2 * (relative @ found.weights) + rigid[:, None]


def _soil_loads(response: Response, body: Mask, soil: Mask, direction: int) -> np.ndarray:
    """Nodal loads of the soil's tractions on a body.

    They are needed because those at the ends of a cut reach it without straining the body's elements.
    """
    mesh = response.site.mesh
    edges = mesh.boundary(soil)
    edges = edges[np.flatnonzero(np.isin(edges.nodes, mesh.cells[body]).all(axis=1))]
    run, rise = np.diff(mesh.nodes[edges.nodes], axis=1)[:, 0].T[:, :, None]
    loads = np.zeros_like(response.sweep.solutions[:, direction])
    if len(edges):
        along_x, along_y, shear = _edge_stresses(response, edges, direction).swapaxes(0, 1)
        halves = np.stack([shear * run - along_x * rise, along_y * run - shear * rise], axis=1) / 2
        np.add.at(loads, dofs_of(edges.nodes), halves[:, None])
    return loads
