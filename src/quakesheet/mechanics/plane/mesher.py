"""Meshing of outlines with zones, openings and lines that element edges must follow.

Nodes lie in horizontal rows, like a dam's lifts. They are joined by a Delaunay triangulation that is refined
until every line is made of element edges, and neighbouring triangles are then paired into quadrilaterals.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely
from scipy.spatial import Delaunay

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.plane.mesh import MOST_ELEMENTS, Mesh, cross, edge_keys
from quakesheet.mechanics.plane.seeding import Sizing, line_nodes, row_levels, row_nodes

_GROWTH = 0.15  # increase in element size with distance from the finely meshed region
_COARSEST = 8.0  # times the fine size
_WORST_CORNER = np.cos(np.radians(40))  # quadrilaterals keep their corners between 40 and 140 degrees
_SNAP = 1e-5  # of an element: corners closer than this to a line lie on it
_MOST_ROWS = 2000


def mesh_regions(
    regions: Sequence[Floats],
    size: float,
    *,
    height: float | None = None,
    openings: Sequence[Floats] = (),
    lines: Sequence[Floats] = (),
    quadrilaterals: bool = True,
    fine: Floats | None = None,
) -> Mesh:
    """Mesh the union of some outlines. An element's zone is the last region that holds it.

    Elements are about `size` wide and `height` tall (square by default), and grow with distance from the
    outline `fine` if one is given. Element edges follow every outline and every polyline in `lines`.
    """
    origin = np.concatenate(list(regions)).min(axis=0)
    scale = np.array([size, height or size])
    zones = [_polygon((outline - origin) / scale) for outline in regions]
    holes = [_polygon((outline - origin) / scale) for outline in openings]
    domain = shapely.difference(shapely.union_all(zones), shapely.union_all(holes))
    focus = domain if fine is None else _polygon((fine - origin) / scale)
    _refuse_too_fine(domain, focus, quadrilaterals)
    shapely.prepare(domain)

    def sizing(points: Floats, near: shapely.Geometry = focus) -> Floats:
        if fine is None:
            return np.ones(len(points))
        return np.minimum(1 + _GROWTH * shapely.distance(shapely.points(points), near), _COARSEST)

    cuts = [shapely.LineString((line - origin) / scale) for line in lines]
    segments = _segments([shape.boundary for shape in zones + holes] + cuts, domain)
    levels = row_levels(segments, partial(sizing, near=focus.envelope), focus.centroid.x)
    points, required_edges = _seed(segments, levels, sizing, domain)
    # Triangles that will stay are best shaped in true proportions; those to be paired, in the grid's.
    proportions = np.ones(2) if quadrilaterals else scale / size
    points, triangles, required_edges = _triangulate(points * proportions, required_edges)
    points /= proportions
    triangles = triangles[shapely.contains_xy(domain, *points[triangles].mean(axis=1).T)]
    cells = (
        _pair_triangles(points, triangles, required_edges) if quadrilaterals else triangles[:, [0, 1, 2, 2]]
    )
    return _renumbered_mesh(points, cells, zones, origin, scale)


def _polygon(outline: Floats) -> shapely.Polygon:
    polygon = shapely.Polygon(outline)
    if not polygon.is_valid or polygon.area == 0:
        raise ModelError("an outline crosses itself or encloses nothing; list its corners in order round it")
    return polygon


def _refuse_too_fine(domain: shapely.Geometry, focus: shapely.Geometry, quadrilaterals: bool) -> None:
    if domain.is_empty:
        raise ModelError("the openings leave nothing to mesh")
    estimate = focus.area + max(domain.area - focus.area, 0) / _COARSEST**2
    if not quadrilaterals:
        estimate *= 2
    if estimate > MOST_ELEMENTS:
        raise ModelError(
            f"this element size gives about {estimate:,.0f} elements; the limit is {MOST_ELEMENTS:,}"
        )
    if max(domain.bounds[2:]) > _MOST_ROWS:
        raise ModelError(f"this element size gives more than {_MOST_ROWS:,} rows or columns of elements")


def _segments(lines: list[shapely.Geometry], domain: shapely.Geometry) -> Floats:
    """The lines cut at every crossing into straight pieces within the domain, (segments, 2, 2)."""
    corners = shapely.multipoints(np.unique(shapely.get_coordinates(lines), axis=0))
    noded = shapely.union_all(shapely.snap(lines, corners, _SNAP))
    paths = [shapely.get_coordinates(path) for path in shapely.get_parts(noded)]
    segments = np.concatenate([np.stack([path[:-1], path[1:]], axis=1) for path in paths])
    return segments[shapely.dwithin(domain, shapely.points(segments.mean(axis=1)), _SNAP)]


def _seed(segments: Floats, levels: Floats, sizing: Sizing, domain: shapely.Geometry) -> tuple[Floats, Ints]:
    """All the nodes, and the pairs of them that must become element edges."""
    chains = [line_nodes(segment, levels, sizing) for segment in segments]
    points = np.concatenate([*chains, row_nodes(segments, levels, sizing, domain)])
    ends = np.cumsum([len(chain) for chain in chains])
    starts = np.delete(np.arange(ends[-1]), ends - 1)
    near = shapely.STRtree(shapely.points(points)).query(shapely.points(points), "dwithin", _SNAP)
    first = np.arange(len(points))
    np.minimum.at(first, near[0], near[1])
    kept, number = np.unique(first, return_inverse=True)
    required_edges = number[np.column_stack([starts, starts + 1])]
    return points[kept], required_edges[required_edges[:, 0] != required_edges[:, 1]]


def _triangulate(points: Floats, required_edges: Ints) -> tuple[Floats, Ints, Ints]:
    """Triangulate, halving each required edge that is missing until none is.

    Returns the points, the triangles and the required edges, all as refined.
    """
    span = np.ptp(points, axis=0).max()
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    frame = 3 * span * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    for _ in range(25):
        # The corners of a rectangle share a circle. A slight taper settles which diagonal is drawn, the
        # same way in any units and as a mirror image in the two halves of a symmetric section.
        tapered = points - middle
        tapered[:, 0] += 1e-3 * (tapered[:, 0] + 1e-2) * tapered[:, 1] / span
        triangles = Delaunay(np.concatenate([tapered, frame])).simplices.astype(np.intp)
        triangles = triangles[(triangles < len(points)).all(axis=1)]
        missing = ~np.isin(edge_keys(required_edges), edge_keys(_sides(triangles)))
        if not missing.any():
            return points, triangles, required_edges
        added = len(points) + np.arange(missing.sum())
        points = np.concatenate([points, points[required_edges[missing]].mean(axis=1)])
        if len(points) > 2 * MOST_ELEMENTS:
            break
        halves = [np.column_stack([required_edges[missing, end], added]) for end in (0, 1)]
        required_edges = np.concatenate([required_edges[~missing], *halves])
    raise ModelError(
        "two lines of the section lie too close together to mesh; make them meet, or move them apart"
    )


def _sides(triangles: Ints) -> Ints:
    return np.stack([triangles, np.roll(triangles, -1, axis=1)], axis=-1).reshape(-1, 2)


def _pair_triangles(points: Floats, triangles: Ints, required_edges: Ints) -> Ints:
    """Join neighbours into quadrilaterals, the squarest first, but never across a required edge or a row."""
    sides = _sides(triangles)
    apexes = np.roll(triangles, -2, axis=1).ravel()
    keys = edge_keys(sides)
    order = np.argsort(keys, kind="stable")
    shared = keys[order[:-1]] == keys[order[1:]]
    one = order[:-1][shared]
    other = order[1:][shared]
    quads = np.column_stack([sides[one, 0], apexes[other], sides[one, 1], apexes[one]])
    along = np.roll(points[quads], -1, axis=1) - points[quads]
    along /= np.linalg.norm(along, axis=-1, keepdims=True)
    following = np.roll(along, -1, axis=1)
    skew = np.abs((along * following).sum(axis=-1)).max(axis=1).round(6)
    sloping = np.abs(points[quads[:, 0], 1] - points[quads[:, 2], 1]) > _SNAP
    convex = (cross(along, following) > 0).all(axis=1)
    allowed = np.flatnonzero(
        convex & sloping & (skew < _WORST_CORNER) & ~np.isin(keys[one], edge_keys(required_edges))
    )
    single = np.ones(len(triangles), dtype=bool)
    chosen = []
    for pair in allowed[np.argsort(skew[allowed], kind="stable")]:
        first = one[pair] // 3
        second = other[pair] // 3
        if single[first] and single[second]:
            single[first] = single[second] = False
            chosen.append(pair)
    return np.concatenate([quads[np.array(chosen, dtype=np.intp)], triangles[single][:, [0, 1, 2, 2]]])


def _renumbered_mesh(
    points: Floats, cells: Ints, zones: list[shapely.Polygon], origin: Floats, scale: Floats
) -> Mesh:
    """The mesh in its true size, with nodes and elements numbered row by row from the bottom left."""
    used = np.unique(cells)
    used = used[np.lexsort((points[used] + np.pi).round(6).T)]  # π keeps round figures off a rounding tie
    number = np.empty(len(points), dtype=np.intp)
    number[used] = np.arange(len(used))
    corners = np.where(cells[:, 2] == cells[:, 3], 3, 4)[:, None]
    from_lowest = (number[cells].argmin(axis=1)[:, None] + np.minimum(np.arange(4), corners - 1)) % corners
    cells = np.take_along_axis(cells, from_lowest, axis=1)
    cells = cells[np.lexsort(number[cells].T[::-1])]
    centres = points[cells].mean(axis=1)
    zone = np.zeros(len(cells), dtype=np.intp)
    for index, polygon in enumerate(zones):
        zone[shapely.contains_xy(polygon, *centres.T)] = index
    return Mesh(points[used] * scale + origin, number[cells], zone)
