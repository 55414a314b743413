"""A linear frame whose members are given hinges or fibres.

Moments and curvatures about a section's x axis (`axis` 0) are positive when they compress its +y side, and
about y (`axis` 1) its +x side, as in the linear frame.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.eigen import Modes, factorize, lowest_modes
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.frame.assembly import System, scatter
from quakesheet.mechanics.frame.elements import local_axes
from quakesheet.mechanics.frame.model import Loads
from quakesheet.mechanics.frame.statics import load_vector, section_forces, solve
from quakesheet.mechanics.nonlinear.fibres import Fibres, StrainLimit
from quakesheet.mechanics.nonlinear.hinges import Hinge, add_hinged_beam
from quakesheet.mechanics.nonlinear.structure import NonlinearSite, NonlinearStructure, Rows, stack

LINK = 1e-4  # the flexibility that joins a fibre member to its nodes, over the member's own
_AXIAL_AT_START = 2  # among a member's twelve local freedoms
_AXIAL_AT_END = 8


@dataclass(frozen=True)
class SiteLocation:
    """The position of a nonlinear site in the frame: `along` is 0 at the member's start and 1 at its end."""

    site: int
    member: int
    axis: int
    along: float


@dataclass(frozen=True, eq=False)
class _ForceCorrection:
    """What to add to a member's linear end forces: `(forces(unknowns) + constant) @ basic`."""

    member: int
    basic: Floats  # (basic forces, 12): the local end forces of each unit basic force
    forces: Rows  # the basic forces: axial force and end moments
    constant: Floats


class YieldingFrame:
    """A frame under its static load. Add hinges or fibres to members, then analyse `structure`."""

    def __init__(self, system: System, loads: Loads, p_delta: bool = False) -> None:
        self.system = system
        self.loads = loads
        self.places = list[SiteLocation]()
        nodal, self._fixed_end = load_vector(system, loads)
        self.static = solve(system, loads)
        stiffness = system.stiffness
        if p_delta:
            stiffness = stiffness + self._geometric_stiffness()
            if (factorize(stiffness).U.diagonal() <= 0).any():
                raise ModelError("with P-delta the frame buckles under its static load")
        self.structure = NonlinearStructure.linear(stiffness, system.mass, system.expand.T @ nodal)
        self._corrections: list[_ForceCorrection] = []

    def freedoms(self, freedoms: list[int]) -> Rows:
        """The motion of some global freedoms, each numbered 6 × node + direction, in terms of the unknowns."""
        return Rows.of(self.system.expand, freedoms)

    def add_hinges(self, member: int, axis: int, hinges: tuple[Hinge | None, Hinge | None]) -> None:
        """Hinges at a member's start and end. A released end takes none."""
        held = self._held_ends(member, axis)
        ends = [end for end in held if hinges[end]]
        if not ends:
            return
        basic = _chord_rotations(self.system.frame.clear_lengths[member], axis)[held]
        rotations, stiffness, fixed_end = self._remove_linear_part(member, basic, _end_rotations(axis, held))
        flexibility = np.linalg.inv(stiffness).astype(float)
        elastic, reduced, sites = add_hinged_beam(
            self.structure, rotations, flexibility, [hinges[end] for end in held]
        )
        locked = reduced @ flexibility @ fixed_end
        self.structure.add_load(elastic, -locked)
        self._corrections.append(_ForceCorrection(member, basic, elastic.combined(reduced), locked))
        self.places += [SiteLocation(site, member, axis, end) for site, end in zip(sites, ends, strict=True)]

    def add_fibres(self, member: int, axis: int, fibres: Fibres, hinge_length: float | None) -> None:
        """Make a member force-based in stretching and in bending about one axis. Shear stays elastic."""
        frame = self.system.frame
        structure = self.structure
        length = float(frame.clear_lengths[member])
        held = self._held_ends(member, axis)
        basic = np.vstack(
            [np.eye(12)[_AXIAL_AT_END] - np.eye(12)[_AXIAL_AT_START], _chord_rotations(length, axis)[held]]
        )
        deformations, _, _ = self._remove_linear_part(
            member, basic, [_AXIAL_AT_END, *_end_rotations(axis, held)]
        )
        along, weights = integration_points(hinge_length / length if hinge_length else 1.0)
        sections = structure.add_unknowns(2 * len(along))  # the stretch and the turn of each section's length
        shapes = np.zeros((len(basic), 2 * len(along)))
        shapes[0, ::2] = 1.0
        shapes[1:, 1::2] = np.array([1 - along, along])[held]
        link = stack(deformations, sections).combined(np.hstack([np.eye(len(basic)), -shapes]))
        kept = [0, *(1 + end for end in held)]
        stiffness = np.linalg.inv(self._link_flexibility(member, axis)[np.ix_(kept, kept)])
        structure.add_stiffness(link, stiffness)
        structure.add_load(sections, self._span_forces(member, axis, along).ravel())
        self._corrections.append(
            _ForceCorrection(member, basic, link.combined(stiffness), np.zeros(len(basic)))
        )
        negative_bending = [
            StrainLimit(each.event, -each.y, each.strain) for each in fibres.flipped().limits()
        ]
        limits = (*fibres.limits(), *negative_bending)
        for number, weight in enumerate(weights * length):
            rows = sections[2 * number : 2 * number + 2].combined(np.eye(2) / weight)
            site = structure.add_site(NonlinearSite(rows, fibres, weight, limits))
            self.places.append(SiteLocation(site, member, axis, float(along[number])))

    def displacements(self, unknowns: Floats) -> Floats:
        """Nodal displacements (states, nodes, 6), from the unknowns (states, unknowns)."""
        expand = self.system.expand
        return (expand @ unknowns[:, : expand.shape[1]].T).T.reshape(len(unknowns), -1, 6)

    def section_forces(self, unknowns: Floats) -> Floats:
        """Section forces (states, members, 2, 6) at the members' faces, from the unknowns (states, unknowns)."""
        elements = self.system.elements
        nodal = self.displacements(unknowns).reshape(len(unknowns), -1).T[self.system.frame.member_freedoms]
        forces = np.moveaxis(elements.stiffness @ elements.transformation @ nodal, 2, 0) + self._fixed_end
        for correction in self._corrections:
            forces[:, correction.member] += (
                correction.forces(unknowns) + correction.constant
            ) @ correction.basic
        return section_forces(forces)

    def influence(self, direction: int) -> Floats:
        """The influence vector for ground motion along X, Y or Z; zero on the added, massless unknowns."""
        along = self.system.influence[:, direction]
        return np.pad(along, (0, self.structure.size - len(along)))

    def modes(self, count: int) -> Modes:
        """The lowest modes before anything cracks or yields."""
        influence = np.column_stack([self.influence(direction) for direction in range(3)])
        return lowest_modes(self.structure.initial_stiffness, self.structure.mass, count, influence=influence)

    def _held_ends(self, member: int, axis: int) -> list[int]:
        """The ends (0 start, 1 end) that are not released for bending about this axis."""
        return np.flatnonzero(self.system.frame.members.connections[member, :, axis] > 0).tolist()

    def _remove_linear_part(
        self, member: int, basic: Floats, freedoms: list[int]
    ) -> tuple[Rows, Floats, Floats]:
        """Subtract the member's linear stiffness and fixed-end forces for the deformations `basic` (n, 12).

        Returns those deformations, and the stiffness (n, n) and fixed-end forces (n,) that were removed.
        """
        elements = self.system.elements
        nodal = self.freedoms(self.system.frame.member_freedoms[member].tolist())
        deformations = nodal.combined(basic @ elements.transformation[member])
        signs = basic[np.arange(len(basic)), freedoms]
        stiffness = elements.stiffness[member][np.ix_(freedoms, freedoms)] * np.outer(signs, signs)
        locked = signs * self._fixed_end[member, freedoms] * (np.array(freedoms) != _AXIAL_AT_END)
        self.structure.add_stiffness(deformations, -stiffness)
        self.structure.add_load(deformations, locked)
        self._corrections.append(_ForceCorrection(member, basic, deformations.combined(-stiffness), -locked))
        return deformations, stiffness, locked

    def _link_flexibility(self, member: int, axis: int) -> Floats:
        """The 3 × 3 flexibility (axial, two end rotations) in series with the fibres: shear and connections."""
        members = self.system.frame.members
        length = self.system.frame.clear_lengths[member]
        flexibility = np.zeros((3, 3))
        flexibility[0, 0] = LINK * length / members.axial[member]
        springs = members.connections[member, :, axis]
        flexibility[1:, 1:] = np.diag(
            LINK * length / members.bending[member, axis] / 3 + 1 / np.where(springs > 0, springs, np.inf)
        )
        flexibility[1:, 1:] += np.array([[1, -1], [-1, 1]]) / (members.shear[member, 1 - axis] * length)
        return flexibility

    def _span_forces(self, member: int, axis: int, along: Floats) -> Floats:
        """Tension and simply supported moment (sections, 2) from the load along the member."""
        frame = self.system.frame
        if self.loads.distributed is None:
            return np.zeros((len(along), 2))
        length = frame.clear_lengths[member]
        zones = frame.members.rigid_zones[member]
        at_nodes = self.loads.distributed[member] @ local_axes(frame)[member].T
        start, end = at_nodes + np.outer(zones * [1, -1], at_nodes[1] - at_nodes[0]) / frame.lengths[member]
        axial_load = length * along * (start[2] + (end[2] - start[2]) * along / 2)
        tension = -self._fixed_end[member, _AXIAL_AT_START] - axial_load
        across = start[1 - axis] * (2 - along) + end[1 - axis] * (1 + along)
        return np.column_stack([tension, -(length**2) * along * (1 - along) * across / 6])

    def _geometric_stiffness(self) -> sparse.csr_array:
        """The P-delta stiffness on the unknowns, from each member's static axial force."""
        frame = self.system.frame
        along = frame.spans / frame.lengths[:, None]
        across = np.eye(3) - along[:, :, None] * along[:, None, :]
        softening = -(self.static.forces[:, :, 0].mean(axis=1) / frame.lengths)[:, None, None] * across
        freedoms = frame.member_freedoms[:, [0, 1, 2, 6, 7, 8]]
        nodal = scatter(np.kron([[[1, -1], [-1, 1]]], softening), freedoms, frame.fixed.size)
        return self.system.expand.T @ nodal @ self.system.expand


def _end_rotations(axis: int, ends: list[int]) -> list[int]:
    """The local freedoms of rotation about one axis at some of a member's ends (0 start, 1 end)."""
    return [6 * end + 3 + axis for end in ends]


def _chord_rotations(length: float, axis: int) -> Floats:
    """The map (2, 12) to the end rotations from the chord, signed to do work on the section moments."""
    basic = np.zeros((2, 12))
    sign = 1.0 if axis == 0 else -1.0
    basic[0, 3 + axis] = sign
    basic[1, 9 + axis] = -sign
    basic[:, [1 - axis, 7 - axis]] = np.array([[-1, 1], [1, -1]]) / length
    return basic


def integration_points(end_weight: float) -> tuple[Floats, Floats]:
    """Integration points along a member (0 to 1) and their weights, with `end_weight` at each end.

    The rule is exact while the member is elastic. Past 0.16 the inner pair of points meets in the middle, and
    the rule is Simpson's.
    """
    if end_weight > 0.16:
        return np.array([0.0, 0.5, 1.0]), np.array([1, 4, 1]) / 6
    offset = np.sqrt((1 / 12 - end_weight / 2) / (1 - 2 * end_weight))
    inner = 0.5 - end_weight
    return np.array([0.0, 0.5 - offset, 0.5 + offset, 1.0]), np.array([end_weight, inner, inner, end_weight])
