"""Carries the level layers at a mesh's side further out, in columns of elements that grow wider."""

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.ground.interaction import Side
from quakesheet.mechanics.plane.mesh import Mesh

_GROWTH = 1.25  # the width of a column over that of the one before it


def growing_widths(length: float, first: float, widest: float) -> Floats:
    """Widths that grow from about `first` to about `widest`, and add up to `length`."""
    widths = [first]
    while sum(widths) < length:
        widths.append(min(_GROWTH * widths[-1], max(widest, first)))
    return np.array(widths) * length / sum(widths)


def widened(mesh: Mesh, outward: int, widths: Floats) -> Mesh:
    """The mesh with more columns on its right side (1) or its left (−1). Each row keeps its zone."""
    side = Side.of(mesh, outward)
    nodes = mesh.nodes
    cells = [mesh.cells]
    inner = side.nodes
    for width in widths:
        outer = len(nodes) + np.arange(len(inner))
        nodes = np.concatenate([nodes, nodes[inner] + [outward * width, 0.0]])
        left, right = (inner, outer) if outward > 0 else (outer, inner)
        cells.append(np.column_stack([left[:-1], right[:-1], right[1:], left[1:]]))
        inner = outer
    zones = np.concatenate([mesh.zones, np.tile(mesh.zones[side.elements], len(widths))])
    return Mesh(nodes, np.concatenate(cells), zones)
