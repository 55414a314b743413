"""Massless rock round a prismatic valley, condensed to a stiffness on the dam's contact."""

from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arch.bricks import Bricks, inverted
from quakesheet.mechanics.arch.mesh import ArchMesh, extrude
from quakesheet.mechanics.arch.splitting import dofs_of
from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.eigen import factorize
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.frame.assembly import scatter

GRADING = np.geomspace(0.02, 1, 5)  # where the layers of rock end, as parts of its reach
MOST_CONTACT_NODES = 600


@dataclass(frozen=True, eq=False)
class RockMesh:
    """The rock's bricks. Its first nodes are the dam's contact nodes, in their order."""

    nodes: Floats
    cells: Ints
    fixed: Ints
    contact_count: int

    def contact_stiffness(self, modulus: float, poisson: float) -> Floats:
        """The rock's stiffness, statically condensed to a full matrix on the contact nodes."""
        blocks = modulus * Bricks(self.nodes[self.cells], poisson).stiffness
        stiffness = scatter(blocks, dofs_of(self.cells), self.nodes.size)
        kept = 3 * self.contact_count
        inner = np.setdiff1d(np.arange(kept, self.nodes.size), dofs_of(self.fixed))
        coupling = stiffness[inner][:, :kept]
        relaxed = coupling.T @ factorize(stiffness[inner][:, inner]).solve(coupling.toarray())
        return stiffness[:kept, :kept].toarray() - (relaxed + relaxed.T) / 2


def refuse_large_contact(dam: ArchMesh) -> None:
    """Raise ModelError if the contact has too many nodes, since the rock's stiffness on them is a full matrix."""
    if (count := len(dam.contact_nodes)) > MOST_CONTACT_NODES:
        raise ModelError(f"{count:,} nodes touch the rock; the limit is {MOST_CONTACT_NODES}")


def mesh_rock(dam: ArchMesh, reach: float) -> RockMesh:
    """Mesh the rock for a distance `reach` upstream, downstream and outward, and fix its far boundary.

    The valley is prismatic, with the section that it has at the dam. The rock's top is level with the crest.
    """
    refuse_large_contact(dam)
    contact = dam.contact_nodes
    points = dam.nodes[contact]
    quads = np.searchsorted(contact, dam.cells[dam.contact.corners])
    edges = np.stack([quads, np.roll(quads, -1, axis=1)], axis=-1).reshape(-1, 2)
    far = np.zeros(len(points), bool)
    for face, sign in ((dam.upstream_nodes, -1), (dam.downstream_nodes, 1)):
        rim = edges[np.isin(contact[edges], face).all(axis=1) & (edges[:, 0] != edges[:, 1])]
        sources, ends = np.unique(rim, return_inverse=True)
        for distance in reach * GRADING:
            outer = len(points) + ends
            points = np.vstack([points, points[sources] + [0, sign * distance, 0]])
            quads = np.vstack([quads, np.hstack([rim[:, ::-1], outer])])
            far = np.append(far, np.full(len(sources), distance == reach * GRADING[-1]))
            rim = outer

    lowest = points.min(axis=0)
    highest = points.max(axis=0)
    outward = (points - [(lowest[0] + highest[0]) / 2, 0, highest[2]]) * [1, 0, 1]
    outward /= np.maximum(np.linalg.norm(outward, axis=1, keepdims=True), 1e-9)
    nodes, cells = extrude(quads, points + reach * np.append(0, GRADING)[:, None, None] * outward)
    if len(inverted(nodes[cells])):
        raise ModelError("rock cannot be meshed round this contact, which must form a valley open to the top")
    fixed = np.flatnonzero(np.append(np.tile(far, len(GRADING)), np.ones_like(far)))
    return RockMesh(nodes, cells, fixed, len(contact))
