"""A plane model split along a horizontal joint: the base of a dam, or a lift."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.joints.body import ElasticBody, LooseBlock, Rayleigh
from quakesheet.mechanics.joints.contact import Joints
from quakesheet.mechanics.plane.loads import pressure_load
from quakesheet.mechanics.plane.mesh import Edges, Mask, Mesh
from quakesheet.mechanics.plane.model import PlaneModel

MOST_POINTS = 200


@dataclass(frozen=True, eq=False)
class PartedSection:
    """The model with doubled nodes along the joint. Its elements keep their numbers.

    The joint's points run from left to right; slip is positive where the block moves to the right.
    """

    model: PlaneModel
    block: Mask  # the elements above the joint
    upper: Ints
    lower: Ints
    face: Edges  # the underside of the block

    @property
    def x(self) -> Floats:
        """The x coordinate of each point of the joint."""
        return self.model.mesh.nodes[self.upper, 0]

    @cached_property
    def lengths(self) -> Floats:
        """The tributary length of each point."""
        return self._on_points(pressure_load(self.model.mesh, self.face, lambda x, _: np.ones_like(x)))

    @property
    def element_height(self) -> float:
        """The mean height of the elements that stand on the joint."""
        return float(np.ptp(self.model.mesh.corners[self.face.elements, :, 1], axis=1).mean())

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        """The stiffness of the elements, without the joint's springs, on the free unknowns."""
        return self.model.stiffness[self.model.free][:, self.model.free]

    def joints(self, stiffness: float, tensile_strength: float, friction: float, cohesion: float) -> Joints:
        """The joint, with the same properties throughout."""
        each = np.ones(len(self.upper))
        strengths = tensile_strength * each
        return Joints(
            self._across(1), self._across(0), self.lengths, stiffness * each, strengths, friction, cohesion
        )

    def load(self, corner_forces: Floats) -> Floats:
        """Forces on element corners as a load on the free unknowns."""
        return self.model.mesh.gather(corner_forces)[self.model.free]

    def water_load(self, x: Floats, pressures: Floats) -> Floats:
        """The load vector of uplift in the joint, linear between the pressures at `x`. It acts on both faces."""
        lift = pressure_load(self.model.mesh, self.face, lambda at, _: np.interp(at, x, pressures))
        return self._on_points(lift) @ self._across(1)

    def body(self, rayleigh: Rayleigh) -> ElasticBody:
        """The matrices for ground motion in x and in y."""
        model = self.model
        mass = model.mass[model.free][:, model.free]
        inertia = (model.mass @ model.rigid_motions)[model.free].T
        return ElasticBody(self.stiffness, mass, inertia, rayleigh, self._loose_block)

    def without_slip(self, displacements: Floats) -> Floats:
        """The displacements less the slip that all points of the joint share."""
        slips = self._across(0) @ displacements
        return displacements - np.clip(0, slips.min(), slips.max()) * self._loose_block.shapes[:, 0]

    @cached_property
    def _loose_block(self) -> LooseBlock:
        """The block's rigid sliding, lifting and rotation, measured by least squares across the joint."""
        mesh = self.model.mesh
        x, y = (mesh.nodes - mesh.nodes[self.upper].mean(axis=0)).T
        shapes = np.column_stack([self.model.rigid_motions, np.column_stack([-y, x]).ravel()])
        shapes *= np.isin(np.arange(mesh.dof_count), mesh.dofs[self.block])[:, None]
        shapes = shapes[self.model.free]
        across = sparse.vstack([self._across(0), self._across(1)], format="csr")
        return LooseBlock(shapes, np.linalg.pinv(across @ shapes) @ across)

    def _across(self, direction: int) -> sparse.csr_array:
        """The map to the upper face's displacement less the lower's, in x (`direction` 0) or y (1)."""
        identity = sparse.eye_array(self.model.mesh.dof_count, format="csr")
        relative = identity[2 * self.upper + direction] - identity[2 * self.lower + direction]
        return relative[:, self.model.free]

    def _on_points(self, corner_forces: Floats) -> Floats:
        """The upward force on each point of the upper face."""
        return self.model.mesh.gather(corner_forces)[2 * self.upper + 1]


def refuse_too_many(points: int) -> None:
    """Raise ModelError if the joint has too many points, since they are solved as a full matrix."""
    if points > MOST_POINTS:
        raise ModelError(f"the joint has {points} points; the limit is {MOST_POINTS}. Use larger elements")


def part(model: PlaneModel, level: float) -> PartedSection:
    """Split the mesh at the elevation `level`, by giving the elements above it their own nodes there."""
    mesh = model.mesh
    block = mesh.centres[:, 1] > level
    lower = np.intersect1d(mesh.cells[block], np.union1d(mesh.cells[~block], model.fixed // 2))
    if len(lower) < 2 or np.abs(mesh.nodes[lower, 1] - level).max() > 1e-6 * np.ptp(mesh.nodes):
        raise ModelError("the joint must follow a level row of nodes right across the section")
    refuse_too_many(len(lower))
    lower = lower[np.argsort(mesh.nodes[lower, 0])]
    upper = len(mesh.nodes) + np.arange(len(lower))
    renumbered = np.arange(len(mesh.nodes))
    renumbered[lower] = upper
    cells = np.where(block[:, None], renumbered[mesh.cells], mesh.cells)
    parted = Mesh(np.vstack([mesh.nodes, mesh.nodes[lower]]), cells, mesh.zones)
    edges = parted.boundary(block)
    underside = edges[np.flatnonzero(np.isin(edges.nodes, upper).all(axis=1))]
    return PartedSection(replace(model, mesh=parted), block, upper, lower, underside)
