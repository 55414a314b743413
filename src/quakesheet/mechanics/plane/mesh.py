"""A mesh of three- and four-node elements, and the searches that loads and supports need.

x runs to the right and y upward. Node i owns the degrees of freedom 2i (x) and 2i + 1 (y).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError

Mask = NDArray[np.bool_]

MOST_ELEMENTS = 60_000


@dataclass(frozen=True, eq=False)
class Edges:
    """Sides of elements. Side k runs from corner k to the next, with its element on the left."""

    elements: Ints
    sides: Ints
    nodes: Ints  # (edges, 2): start and end

    def __len__(self) -> int:
        return len(self.elements)

    def __getitem__(self, chosen: Mask | Ints) -> "Edges":
        return Edges(self.elements[chosen], self.sides[chosen], self.nodes[chosen])


@dataclass(frozen=True, eq=False)
class Mesh:
    """Nodes and anticlockwise elements. A triangle repeats its third corner as its fourth."""

    nodes: Floats  # (nodes, 2)
    cells: Ints  # (elements, 4)
    zones: Ints  # (elements,): which region each element lies in

    @cached_property
    def is_triangle(self) -> Mask:
        """Which elements have three corners."""
        return self.cells[:, 2] == self.cells[:, 3]

    @cached_property
    def corners(self) -> Floats:
        """Corner coordinates, (elements, 4, 2)."""
        return self.nodes[self.cells]

    @cached_property
    def areas(self) -> Floats:
        """Element areas; negative for an element numbered clockwise."""
        corners = self.corners
        return cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2

    @cached_property
    def corner_shares(self) -> Floats:
        """The share of each element's area that its shape functions give each corner, (elements, 4).

        It is a third for a triangle and a quarter for a parallelogram, and it keeps the centroid in place.
        """
        sides = np.roll(self.corners, -1, axis=1) - self.corners
        at_corners = cross(np.roll(sides, 1, axis=1), sides) / 2
        shares = (1 + at_corners / self.areas[:, None]) / 6
        return np.where(self.is_triangle[:, None], [1 / 3, 1 / 3, 1 / 3, 0.0], shares)

    @cached_property
    def centres(self) -> Floats:
        """The mean of each element's corners."""
        return np.where(
            self.is_triangle[:, None], self.corners[:, :3].mean(axis=1), self.corners.mean(axis=1)
        )

    @cached_property
    def dofs(self) -> Ints:
        """The degrees of freedom of each element, (elements, 8)."""
        return dofs_of(self.cells).reshape(-1, 8)

    @property
    def dof_count(self) -> int:
        """The number of degrees of freedom: two for each node."""
        return 2 * len(self.nodes)

    def boundary(self, part: Mask | None = None) -> Edges:
        """The edges round the whole mesh, or round some of its elements, openings included."""
        chosen = np.arange(len(self.cells)) if part is None else np.flatnonzero(part)
        cells = self.cells[chosen]
        ends = np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1).reshape(-1, 2)
        edges = Edges(np.repeat(chosen, 4), np.tile(np.arange(4), len(chosen)), ends)
        _, which, counts = np.unique(edge_keys(ends), return_inverse=True, return_counts=True)
        return edges[(counts[which] == 1) & (ends[:, 0] != ends[:, 1])]

    def edges_along(self, line: Floats, part: Mask | None = None) -> Edges:
        """The boundary edges that follow a polyline, to within a tenth of their length."""
        edges = self.boundary(part)
        ends = self.nodes[edges.nodes]
        gaps = shapely.distance(shapely.points(ends), shapely.LineString(line)).max(axis=1)
        return edges[gaps <= 0.1 * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)]

    def outline(self) -> Floats:
        """The corners round the outside of the mesh, anticlockwise, with the first repeated at the end."""
        pieces = shapely.polygonize(shapely.linestrings(self.nodes[self.boundary().nodes]))
        whole = shapely.orient_polygons(shapely.union_all(shapely.get_parts(pieces)))
        if not isinstance(whole, shapely.Polygon):
            raise ModelError(
                "the mesh is not one piece: its elements must share their edges, and not overlap"
            )
        return shapely.get_coordinates(whole.exterior)

    def inside(self, outline: Floats) -> Mask:
        """The elements whose centres lie within an outline."""
        return shapely.contains_xy(shapely.Polygon(outline), *self.centres.T)

    def nearest_node(self, point: Floats) -> int:
        """The node closest to a point."""
        return int(np.argmin(np.linalg.norm(self.nodes - point, axis=1)))

    def gather(self, corner_forces: Floats, part: Mask | None = None) -> Floats:
        """Add forces on element corners, (elements, 4, 2), into one load vector."""
        chosen = slice(None) if part is None else part
        load = np.bincount(self.dofs[chosen].ravel(), corner_forces[chosen].ravel(), self.dof_count)
        return load.astype(float)


def dofs_of(nodes: Ints) -> Ints:
    """The x and y degrees of freedom of nodes, along a new last axis."""
    return 2 * np.asarray(nodes)[..., None] + np.arange(2)


def cross(first: Floats, second: Floats) -> Floats:
    """The out-of-plane component of the cross product of plane vectors."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def edge_keys(ends: Ints) -> Ints:
    """One number for each pair of nodes, the same in either order."""
    pairs = np.sort(ends, axis=-1).astype(np.int64)
    return (pairs[..., 0] << 32) + pairs[..., 1]


def checked_mesh(nodes: Floats, cells: Ints, zones: Ints) -> Mesh:
    """Check an imported mesh, drop its unused nodes, and number every zone's corners anticlockwise.

    Mesh generators number a whole surface one way or the other. An element that runs against the rest of its
    zone, or that has a corner of 180 degrees or more, is refused as inverted.
    """
    if len(cells) > MOST_ELEMENTS:
        raise ModelError(f"the mesh has {len(cells):,} elements; the limit is {MOST_ELEMENTS:,}")
    used, renumbered = np.unique(cells, return_inverse=True)
    mesh = Mesh(nodes[used], renumbered.reshape(-1, 4), zones)
    _refuse_unjoined(mesh)
    clockwise = (np.bincount(zones, mesh.areas) < 0)[zones]
    turned = np.where(mesh.is_triangle[:, None], mesh.cells[:, [0, 2, 1, 1]], mesh.cells[:, [0, 3, 2, 1]])
    mesh = Mesh(mesh.nodes, np.where(clockwise[:, None], turned, mesh.cells), zones)
    sides = np.roll(mesh.corners, -1, axis=1) - mesh.corners
    turns = np.where(mesh.is_triangle, mesh.areas, cross(sides, np.roll(sides, -1, axis=1)).min(axis=1))
    inverted = np.flatnonzero(~(turns > 1e-9 * (sides**2).sum(axis=(1, 2))))
    if len(inverted):
        raise ModelError(
            f"element {inverted[0] + 1} (counting the plane elements in the order of the file) is inverted, "
            f"flat or not convex; {len(inverted)} of {len(cells)} elements are so. "
            "List the corners of each element in order round it, the same way as its neighbours"
        )
    return mesh


def _refuse_unjoined(mesh: Mesh) -> None:
    """Raise ModelError if a node touches another element's edge without joining it, as that acts as a crack."""
    ends = mesh.boundary().nodes
    rim = np.unique(ends)
    edges = shapely.STRtree(shapely.linestrings(mesh.nodes[ends]))
    tolerance = 1e-6 * np.ptp(mesh.nodes, axis=0).max()
    node, edge = edges.query(shapely.points(mesh.nodes[rim]), "dwithin", tolerance)
    if (rim[node, None] != ends[edge]).all(axis=1).any():
        raise ModelError(
            "some elements touch without sharing their nodes; merge coincident nodes and export again"
        )
