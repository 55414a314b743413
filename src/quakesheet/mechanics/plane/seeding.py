"""Where the mesher puts its nodes: in level rows, evenly spaced between faces and zone boundaries."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
import shapely

from quakesheet.mechanics.arrays import Floats

Sizing = Callable[[Floats], Floats]  # the element size wanted at each of some points

_CLEARANCE = 0.3  # of an element: how near a line a node may stand without being on it
_LEVEL = 1e-7  # of an element: the difference in elevation that still counts as level


def row_levels(segments: Floats, sizing: Sizing, x: float) -> Floats:
    """Elevations of the rows: at the corners, where they are not crowded, and evenly in between."""
    run, rise = np.abs(segments[:, 1] - segments[:, 0]).T
    level_first = np.argsort(-np.where(rise < _LEVEL, run, 0.0).round(6), kind="stable")
    elevations = segments[level_first, :, 1].ravel()
    anchors = [elevations.min(), elevations.max()]
    for elevation in elevations:
        if np.abs(np.array(anchors) - elevation).min() > 2 * _CLEARANCE:
            anchors.append(elevation)
    between = []
    for low, high in pairwise(sorted(anchors)):
        between.append(_divide(np.array([x, low]), np.array([x, high]), sizing)[:, 1])
    return np.sort(np.concatenate([anchors, *between]))


def line_nodes(segment: Floats, levels: Floats, sizing: Sizing) -> Floats:
    """Nodes along one segment, ends included: where the rows cross it, and between those on a flat slope."""
    start, end = segment
    length = np.linalg.norm(end - start)
    rise = end[1] - start[1]
    along = np.sort((levels - start[1]) / rise) if abs(rise) > _LEVEL else np.empty(0)
    along = along[np.minimum(along, 1 - along) * length > _CLEARANCE]
    stations = [start, *(start + along[:, None] * (end - start)), end]
    nodes = [start[None]]
    for here, there in pairwise(stations):
        nodes += [_divide(here, there, sizing, measure=abs(there[0] - here[0])), there[None]]
    return np.concatenate(nodes)


def row_nodes(segments: Floats, levels: Floats, sizing: Sizing, domain: shapely.Geometry) -> Floats:
    """The nodes inside the domain and clear of its lines."""
    low, high = np.sort(segments[:, :, 1], axis=1).T
    nodes = [np.empty((0, 2))]
    for y in levels:
        crossed = (high - low > _LEVEL) & (low - _LEVEL <= y) & (y <= high + _LEVEL)
        start, end = segments[crossed].swapaxes(0, 1)
        crossings = start[:, 0] + (y - start[:, 1]) / (end - start)[:, 1] * (end - start)[:, 0]
        for left, right in pairwise(np.unique(crossings)):
            if shapely.intersects_xy(domain, (left + right) / 2, y):
                nodes.append(_divide(np.array([left, y]), np.array([right, y]), sizing))
    found = np.concatenate(nodes)
    lines = shapely.STRtree(shapely.linestrings(segments))
    crowded, _ = lines.query(shapely.points(found), predicate="dwithin", distance=_CLEARANCE)
    return np.delete(found, crowded, axis=0)


def _divide(start: Floats, end: Floats, sizing: Sizing, measure: float | None = None) -> Floats:
    """The interior nodes that divide a line into elements. `measure`, if given, is used in place of its length."""
    length = float(np.linalg.norm(end - start)) if measure is None else measure
    along = np.linspace(0.0, 1.0, 65)
    density = length / sizing(start + (along[:-1, None] + along[1:, None]) / 2 * (end - start))
    count = np.concatenate([[0.0], np.cumsum(density) / len(density)])
    pieces = int(count[-1] + 0.5 - 1e-6)
    if pieces < 2:
        return np.empty((0, 2))
    return start + np.interp(np.arange(1, pieces) * count[-1] / pieces, count, along)[:, None] * (end - start)
