"""The bricks of an arch dam, its faces, and its contact with the rock."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakesheet.mechanics.arch.bricks import SIDES, inverted
from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError

MOST_BRICKS = 6_000

_SQUARE = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
_FACTORS = 1 + _SQUARE[:, None] / np.sqrt(3) * _SQUARE
QUAD_VALUES = _FACTORS.prod(axis=-1) / 4  # (Gauss points, corners)
_QUAD_SLOPES = (_SQUARE * _FACTORS[..., ::-1]).transpose(2, 0, 1) / 4


def area_vectors(quads: Floats) -> Floats:
    """The tributary area of each Gauss point of each quadrilateral, as a normal vector: (quads, 4, 3)."""
    return np.cross(_QUAD_SLOPES[0] @ quads, _QUAD_SLOPES[1] @ quads)


@dataclass(frozen=True, eq=False)
class Faces:
    """A set of brick faces: for each, the brick's number and which of its six `SIDES` it is."""

    bricks: Ints
    sides: Ints

    def __len__(self) -> int:
        return len(self.bricks)

    def __getitem__(self, chosen: np.ndarray) -> "Faces":
        return Faces(self.bricks[chosen], self.sides[chosen])

    def __add__(self, other: "Faces") -> "Faces":
        return Faces(np.append(self.bricks, other.bricks), np.append(self.sides, other.sides))

    @property
    def corners(self) -> tuple[Ints, Ints]:
        """The index that picks the faces' corners, (faces, 4), from an array shaped (bricks, 8, ...)."""
        return self.bricks[:, None], SIDES[self.sides]


@dataclass(frozen=True, eq=False)
class ArchMesh:
    """The dam's body, with the numbers of the nodes on each of its surfaces."""

    nodes: Floats  # (nodes, 3)
    cells: Ints  # (bricks, 8)
    upstream_nodes: Ints
    downstream_nodes: Ints
    contact_nodes: Ints  # in rising order

    def __post_init__(self) -> None:
        refuse_too_many(len(self.cells))
        bad = inverted(self.corners)
        if len(bad):
            raise ModelError(
                f"brick {bad[0] + 1} is flat or inside out ({len(bad)} of {len(self.cells)} are so)"
            )

    @cached_property
    def corners(self) -> Floats:
        """Corner coordinates, (bricks, 8, 3)."""
        return self.nodes[self.cells]

    @cached_property
    def upstream(self) -> Faces:
        """The face against the reservoir."""
        return self._surface(self.upstream_nodes, "upstream face")

    @cached_property
    def downstream(self) -> Faces:
        """The face against the tailwater and the air."""
        return self._surface(self.downstream_nodes, "downstream face")

    @cached_property
    def contact(self) -> Faces:
        """The faces that stand on rock."""
        faces = self._surface(self.contact_nodes, "contact with the rock")
        exposed = self.within(faces, self.upstream_nodes) | self.within(faces, self.downstream_nodes)
        if exposed.all():
            raise ModelError("the contact with the rock lies wholly on the upstream or downstream face")
        return faces[~exposed]

    @property
    def outer(self) -> Faces:
        """All faces that belong to one brick only: the dam's whole surface."""
        return self._sorted_faces[0]

    @property
    def inner(self) -> tuple[Faces, Faces]:
        """The faces that two bricks share, listed once for the first brick and once for the second."""
        return self._sorted_faces[1:]

    def within(self, faces: Faces, nodes: Ints) -> np.ndarray:
        """Which faces have all their corners among the nodes."""
        return np.asarray(np.isin(self.cells[faces.corners], nodes).all(axis=1))

    def _surface(self, nodes: Ints, name: str) -> Faces:
        faces = self.outer[self.within(self.outer, nodes)]
        if not len(faces):
            raise ModelError(f"the nodes of the {name} hold no outer side of a brick")
        return faces

    @cached_property
    def _sorted_faces(self) -> tuple[Faces, Faces, Faces]:
        """The outer faces, then the shared faces as seen from each of their two bricks."""
        every = Faces(*np.divmod(np.arange(6 * len(self.cells)), 6))
        keys = np.sort(self.cells[every.corners], axis=1)
        keys[:, 1:][np.diff(keys, axis=1) == 0] = -1
        real = (keys >= 0).sum(axis=1) > 2  # one side of a wedge is only an edge
        _, which, counts = np.unique(np.sort(keys[real]), axis=0, return_inverse=True, return_counts=True)
        if counts.max() > 2:
            raise ModelError("bricks overlap: more than two share one side")
        shared = np.flatnonzero(counts[which] == 2)
        shared = shared[np.argsort(which[shared], kind="stable")]
        faces = every[real]
        return faces[counts[which] == 1], faces[shared[0::2]], faces[shared[1::2]]


def refuse_too_many(bricks: float) -> None:
    """Raise ModelError if a mesh of this many bricks is too large to analyse."""
    if bricks > MOST_BRICKS:
        raise ModelError(f"the dam would have {bricks:,.0f} bricks or more; the limit is {MOST_BRICKS:,}")


def extrude(quads: Ints, layers: Floats) -> tuple[Floats, Ints]:
    """Nodes and bricks between copies of a surface, (copies, nodes, 3), stacked along its normal."""
    starts = layers.shape[1] * np.arange(len(layers) - 1)[:, None, None]
    cells = np.concatenate([quads + starts, quads + starts + layers.shape[1]], axis=-1)
    return layers.reshape(-1, 3), cells.reshape(-1, 8)
