"""Section forces on a plane, from the nodal forces of the elements on one side of it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.plane.elements import assemble
from quakesheet.mechanics.plane.mesh import Mask, Mesh, dofs_of


@dataclass(frozen=True, eq=False)
class Cut:
    """A plane from `start` to `end`, and the free body on its left: above it, if it runs left to right.

    Forces are those that the body puts on the plane: the normal force, positive in compression; the shear,
    positive toward `end`; and the moment about the middle of the plane, positive if it presses on `end`.
    """

    mesh: Mesh
    start: Floats
    end: Floats
    body: Mask
    nodes: Ints  # where the body meets the rest of the mesh, or the supports

    @classmethod
    def under(cls, mesh: Mesh, start: Floats, end: Floats, fixed: Ints, body: Mask) -> "Cut":
        """The cut below the elements `body`, with forces resolved along and across the line `start` to `end`."""
        nodes = np.intersect1d(mesh.cells[body], np.union1d(mesh.cells[~body], fixed // 2))
        if not len(nodes):
            raise ModelError("the plane does not cut the section")
        return cls(mesh, start, end, body, nodes)

    @property
    def length(self) -> float:
        """The distance from `start` to `end`."""
        return float(np.linalg.norm(self.end - self.start))

    @cached_property
    def resolver(self) -> Floats:
        """The matrix (3, degrees of freedom) from a load vector on the body to normal force, shear and moment."""
        along = (self.end - self.start) / self.length
        x, y = (self.mesh.nodes - (self.start + self.end) / 2).T
        count = len(self.mesh.nodes)
        normal = np.tile([along[1], -along[0]], count)
        shear = np.tile(along, count)
        moment = np.column_stack([y, -x]).ravel()
        return np.array([normal, shear, moment])

    def forces(self, element_stiffness: NDArray, displacements: NDArray, body_loads: NDArray) -> NDArray:
        """Normal force, shear and moment, for one displacement vector or for several as columns.

        `body_loads` are the loads on the body alone, inertia included. Only those at the nodes of the plane
        are used, as they reach it without straining an element; `resolver @ body_loads` is the check.
        """
        dofs = dofs_of(self.nodes).ravel()
        touching = self.body & np.isin(self.mesh.cells, self.nodes).any(axis=1)
        elastic = assemble(self.mesh, element_stiffness, touching)[dofs] @ displacements
        return self.resolver[:, dofs] @ (body_loads[dofs] - elastic)
