"""A plane model parted along a level joint: the base of a dam, or a lift."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.joints.body import Body, LooseBlock, Rayleigh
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
        """Where each point lies."""
        return self.model.mesh.nodes[self.upper, 0]

    @cached_property
    def lengths(self) -> Floats:
        """The length of joint that each point stands for."""
        return self._on_points(pressure_load(self.model.mesh, self.face, lambda x, _: np.ones_like(x)))

    @property
    def element_height(self) -> float:
        """The mean height of the elements that stand on the joint."""
        return float(np.ptp(self.model.mesh.corners[self.face.elements, :, 1], axis=1).mean())

    @cached_property
    def stiffness(self) -> sparse.csr_array:
        """Of the elements alone, on the free unknowns."""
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
        """Water within the joint, straight between the given pressures. It pushes on both faces."""
        lift = pressure_load(self.model.mesh, self.face, lambda at, _: np.interp(at, x, pressures))
        return self._on_points(lift) @ self._across(1)

    def body(self, rayleigh: Rayleigh) -> Body:
        """The matrices for ground motion in x and in y."""
        model = self.model
        mass = model.mass[model.free][:, model.free]
        inertia = (model.mass @ model.rigid_motions)[model.free].T
        return Body(self.stiffness, mass, inertia, rayleigh, self._loose_block)

    def without_slip(self, displacements: Floats) -> Floats:
        """The displacements less the slip that all points of the joint share."""
        slips = self._across(0) @ displacements
        return displacements - np.clip(0, slips.min(), slips.max()) * self._loose_block.shapes[:, 0]

    @cached_property
    def _loose_block(self) -> LooseBlock:
        """Sliding, lifting and turning, each measured by least squares from the motion across the joint."""
        mesh = self.model.mesh
        x, y = (mesh.nodes - mesh.nodes[self.upper].mean(axis=0)).T
        shapes = np.column_stack([self.model.rigid_motions, np.column_stack([-y, x]).ravel()])
        shapes *= np.isin(np.arange(mesh.dof_count), mesh.dofs[self.block])[:, None]
        shapes = shapes[self.model.free]
        across = sparse.vstack([self._across(0), self._across(1)], format="csr")
        return LooseBlock(shapes, np.linalg.pinv(across @ shapes) @ across)

    def _across(self, direction: int) -> sparse.csr_array:
        identity = sparse.eye_array(self.model.mesh.dof_count, format="csr")
        return (identity[2 * self.upper + direction] - identity[2 * self.lower + direction])[
            :, self.model.free
        ]

    def _on_points(self, corner_forces: Floats) -> Floats:
        return self.model.mesh.gather(corner_forces)[2 * self.upper + 1]


def refuse_too_many(points: int) -> None:
    """The joint's points are solved as a full matrix."""
    if points > MOST_POINTS:
        raise ModelError(f"the joint has {points} points; the limit is {MOST_POINTS}. Use larger elements")


def part(model: PlaneModel, level: float) -> PartedSection:
    """Give the elements above `level` nodes of their own where they meet the rest, or the supports."""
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
    return PartedSection(
        replace(model, mesh=parted),
        block,
        upper,
        lower,
        edges[np.flatnonzero(np.isin(edges.nodes, upper).all(axis=1))],
    )
