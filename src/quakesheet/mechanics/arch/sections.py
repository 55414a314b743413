"""Mean stresses through the thickness of an arch dam, on the planes where it may fail in shear.

A section is a row of bricks from the upstream face to the downstream. Its mean stress follows from the forces at the
bricks' corners, so it is in equilibrium with the loads however coarse the mesh.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from quakesheet.mechanics.arch.mesh import ArchMesh, Faces, area_vectors
from quakesheet.mechanics.arrays import Floats, Ints

OPPOSITE_SIDE = np.array([1, 0, 4, 5, 2, 3])
UP = np.array([0.0, 0.0, 1.0])


class Cut(IntEnum):
    """How a plane cuts its section."""

    CANTILEVER = 0  # square to the cantilever. Only its radial shear is taken.
    ARCH = 1  # square to the arch. The same.
    LIFT = 2  # level
    CONTACT = 3  # parallel to the rock that the section touches


@dataclass(frozen=True, eq=False)
class Planes:
    """The planes of all sections. Each has three stresses: normal, tension positive, and two of shear."""

    cut: Ints
    places: Floats  # (planes, 3): the middle of the section
    facets: Ints  # (planes, 2): the facets at its upstream and downstream ends
    from_forces: (
        sparse.csr_array
    )  # the map from internal corner forces (bricks, 8, 3) to stresses (planes, 3)

    def stress(self, corner_forces: Floats) -> Floats:
        return (self.from_forces @ corner_forces.ravel()).reshape(-1, 3)


@dataclass(frozen=True, eq=False)
class Sections:
    """The sections of a mesh. `volumes` are those of its bricks."""

    mesh: ArchMesh
    volumes: Floats

    @cached_property
    def of_brick(self) -> Ints:
        """Each brick's section. In an irregular mesh, a brick that no row reaches is a section of its own."""
        mesh = self.mesh
        near, far = mesh.inner
        beyond = np.full(6 * len(mesh.cells), -1)  # across each side of each brick, the side that it meets
        beyond[6 * near.bricks + near.sides] = 6 * far.bricks + far.sides
        beyond[6 * far.bricks + far.sides] = 6 * near.bricks + near.sides
        sections = np.full(len(mesh.cells), -1)
        for start, entry in zip(
            mesh.upstream.bricks, 6 * mesh.upstream.bricks + mesh.upstream.sides, strict=True
        ):
            while entry >= 0 and sections[entry // 6] < 0:
                brick, side = divmod(entry, 6)
                sections[brick] = start
                entry = beyond[6 * brick + OPPOSITE_SIDE[side]]
        strays = np.flatnonzero(sections < 0)
        sections[strays] = strays
        return np.unique(sections, return_inverse=True)[1]

    def planes(self) -> Planes:
        """Three planes in every section, and one more wherever it touches the rock."""
        radial = _unit(self._normals(self._ends[:, 1]) - self._normals(self._ends[:, 0]))
        arch = _level_tangent(radial)
        cantilever = np.cross(radial, arch)
        unused = np.zeros_like(radial)
        every = np.arange(len(radial))
        on_rock, rock_normals = self._contact()
        sections = [every, every, every, on_rock]
        axes = [
            np.stack([cantilever, radial, unused], axis=1),
            np.stack([arch, radial, unused], axis=1),
            _axes_about(unused + UP),
            _axes_about(rock_normals),
        ]
        cut = np.repeat(list(Cut), [len(each) for each in sections])
        section = np.concatenate(sections)
        from_forces = _rotation(np.concatenate(axes), section, len(every)) @ self._mean_stress()
        return Planes(cut, self._middles[section], self._ends[section], sparse.csr_array(from_forces))

    @cached_property
    def _membership(self) -> sparse.csr_array:
        """(sections, bricks): one over the section's volume, for each of its bricks."""
        totals = np.bincount(self.of_brick, self.volumes)
        return sparse.csr_array((1 / totals[self.of_brick], (self.of_brick, np.arange(len(self.volumes)))))

    @cached_property
    def _middles(self) -> Floats:
        return self._membership @ (self.volumes[:, None] * self.mesh.corners.mean(axis=1))

    @cached_property
    def _facets(self) -> Faces:
        return self.mesh.upstream + self.mesh.downstream

    @cached_property
    def _ends(self) -> Ints:
        """The facet at each end of each section; the nearest, for one that does not reach that face."""
        centers = self.mesh.corners[self._facets.corners].mean(axis=1)
        ends = []
        for face in np.split(np.arange(len(centers)), [len(self.mesh.upstream)]):
            facet = face[KDTree(centers[face]).query(self._middles)[1]]
            facet[self.of_brick[self._facets.bricks[face]]] = face
            ends.append(facet)
        return np.column_stack(ends)

    def _normals(self, facets: Ints) -> Floats:
        return _unit(area_vectors(self.mesh.corners[self._facets[facets].corners]).sum(axis=1))

    def _contact(self) -> tuple[Ints, Floats]:
        """The section and the normal of each strip of the contact. A section in a corner has two."""
        contact = self.mesh.contact
        strips, strip_of = np.unique(6 * self.of_brick[contact.bricks] + contact.sides, return_inverse=True)
        areas = np.zeros((len(strips), 3))
        np.add.at(areas, strip_of, area_vectors(self.mesh.corners[contact.corners]).sum(axis=1))
        return strips // 6, _unit(areas)

    def _mean_stress(self) -> sparse.csr_array:
        """The map from corner forces to each section's mean stress tensor: ∫σ dV is the sum of arm times force."""
        arms = self.mesh.corners - self.mesh.corners.mean(axis=1, keepdims=True)
        count = len(arms)
        blocks = np.einsum("bci,jk->bijck", arms, np.eye(3)).reshape(count, 9, 24)
        of_bricks = sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1)))
        return sparse.csr_array(sparse.kron(self._membership, np.eye(9)) @ of_bricks)


def _unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def _level_tangent(normals: Floats) -> Floats:
    return _unit(np.cross(UP, normals) + np.array([1e-12, 0, 0]))  # a level plane takes the x axis


def _axes_about(normals: Floats) -> Floats:
    """Each normal, with two directions in its plane: (planes, 3, 3)."""
    tangent = _level_tangent(normals)
    return np.stack([normals, tangent, np.cross(normals, tangent)], axis=1)


def _rotation(axes: Floats, section: Ints, sections: int) -> sparse.bsr_array:
    """The map from the sections' stress tensors to the traction on each plane, along its three axes."""
    blocks = np.einsum("pi,paj->paij", axes[:, 0], axes).reshape(-1, 3, 9)
    return sparse.bsr_array((blocks, section, np.arange(len(axes) + 1)), (3 * len(axes), 9 * sections))


@dataclass(frozen=True, eq=False)
class ShearPeaks:
    """The normal stress and the shear on each plane, at the instant when they are most severe together."""

    severity: Floats
    normal: Floats
    shear: Floats

    def __or__(self, other: "ShearPeaks") -> "ShearPeaks":
        mine = self.severity >= other.severity
        return ShearPeaks(
            np.where(mine, self.severity, other.severity),
            np.where(mine, self.normal, other.normal),
            np.where(mine, self.shear, other.shear),
        )


@dataclass(frozen=True, eq=False)
class ShearRanking:
    """What makes an instant severe: diagonal tension across an arch or a cantilever, and elsewhere the shear that
    friction leaves to cohesion.
    """

    cut: Ints
    friction: Floats  # (planes,): the part of the coefficient of friction that may be used
    peak_over_mean: float  # of radial shear through the thickness

    def peaks(self, stress: Floats) -> ShearPeaks:
        """From the stresses (planes, 3, instants)."""
        normal = stress[:, 0].copy()
        shear = np.sqrt(stress[:, 1] ** 2 + stress[:, 2] ** 2)
        across_arches = self.cut == Cut.ARCH
        normal[across_arches] = np.minimum(normal[across_arches], 0)  # the contraction joints release tension
        severity = shear + self.friction[:, None] * normal
        bent = self.cut <= Cut.ARCH
        half = normal[bent] / 2
        severity[bent] = half + np.sqrt(half**2 + (self.peak_over_mean * shear[bent]) ** 2)
        worst = np.arange(len(stress)), severity.argmax(axis=1)
        return ShearPeaks(severity[worst], normal[worst], shear[worst])
