"""Outlines of envelopes and capacity surfaces for drawing: projections on two responses, and slices."""

import numpy as np
import shapely
from scipy.spatial import ConvexHull

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.envelopes.shapes import Envelope, EnvelopeShape, envelope_peaks
from quakesheet.mechanics.envelopes.surface import Capacity, Limits, Skin
from quakesheet.mechanics.section import unit_vectors

PLANES = 180
CLOUD = 700
OFF_CENTRE = 1.234567e-7  # keeps a slice clear of the edges that lie in a plane of symmetry
DETAIL = 4e-4  # of a drawing's size: corners that matter less are left out


def silhouettes(envelope: Envelope, centre: Floats, pair: tuple[int, int]) -> list[Floats]:
    """For each shape, the loop of points (points, responses) whose projection on `pair` is its outline."""
    size = _response_scales(envelope, centre)
    directions = np.zeros((PLANES + 1, len(centre)))
    directions[:, pair] = unit_vectors((np.arange(PLANES + 1) + 0.5) * 2 * np.pi / PLANES) / size[list(pair)]
    return [shape.extreme(directions) + centre for shape in envelope]


def shadow(envelope: Envelope, centre: Floats, pair: tuple[int, int]) -> Floats:
    """The outline, (points, 2), of the envelope's projection on the plane of two responses."""
    return _outline([loop[:, pair] for loop in silhouettes(envelope, centre, pair)])


def envelope_slice(envelope: Envelope, centre: Floats, level: float) -> Floats:
    """The outline of a three-response envelope where the first response equals `level`; empty if it never does."""
    size = _response_scales(envelope, centre)
    slices = []
    for shape in envelope:
        points = _cloud(shape, size)
        faces = np.arange(len(points))[None]  # too few points for a hull make one cell
        if len(points) > 4:
            # Joggled, since the points of a flat envelope enclose nothing.
            faces = ConvexHull(points / size, qhull_options="QJ").simplices
        cut = _crossings((points + centre)[faces], 0, level).reshape(-1, 3)
        slices.append(cut[np.isfinite(cut[:, 0]), 1:])
    return _outline(slices)


def capacity_slice(capacity: Capacity, through: Floats, pair: tuple[int, int], window: Floats) -> Floats:
    """The outline of the safe states in the plane of two responses that passes through a state.

    Limits that enclose no finite region are drawn as far as `window` from that state.
    """
    columns = list(pair)
    if capacity.skin is None:
        size = window[columns]
        region = shapely.box(-1, -1, 1, 1)
    else:
        size = capacity.skin.size[columns]
        region = _skin_slice(capacity.skin, through, columns)
    if capacity.limits is not None:
        region = _clip_to_limits(region, capacity.limits, through, columns, size)
    return _boundary_polyline(region.simplify(DETAIL)) * size + through[columns]


def _response_scales(envelope: Envelope, centre: Floats) -> Floats:
    """The peak of each response, or 1 where that is zero."""
    peaks = envelope_peaks(envelope, len(centre))
    return np.where(peaks > 0, peaks, 1.0)


def sphere_points(count: int) -> Floats:
    """Unit vectors spread evenly in space, along a golden spiral."""
    height = 1 - 2 * (np.arange(count) + 0.5) / count
    around = unit_vectors(np.arange(count) * np.pi * (3 - np.sqrt(5))) * np.sqrt(1 - height**2)[:, None]
    return np.column_stack([height, around])


def _cloud(shape: EnvelopeShape, size: Floats) -> Floats:
    """Points of the shape for directions spread evenly over a sphere."""
    return np.unique(shape.extreme(sphere_points(CLOUD) / size), axis=0)


def _outline(clouds: list[Floats]) -> Floats:
    """The boundary of the union of the convex hulls of some sets of plane points."""
    clouds = [cloud for cloud in clouds if len(cloud)]
    if not clouds:
        return np.empty((0, 2))
    size = np.ptp(np.vstack(clouds), axis=0)
    size[size == 0] = 1.0
    hulls = [shapely.linestrings(np.vstack([cloud, cloud[:1]]) / size).convex_hull for cloud in clouds]
    return _boundary_polyline(shapely.union_all(hulls).simplify(DETAIL)) * size


def _boundary_polyline(region: shapely.Geometry) -> Floats:
    """The boundary of a region as one polyline, with NaN between its pieces."""
    pieces = shapely.get_rings(shapely.get_parts(region)) if region.area else shapely.get_parts(region)
    lines = [np.vstack([shapely.get_coordinates(piece), [np.nan, np.nan]]) for piece in pieces]
    return np.vstack(lines)[:-1] if lines else np.empty((0, 2))


def _skin_slice(skin: Skin, through: Floats, columns: list[int]) -> shapely.Geometry:
    """The skin's slice, in fractions of its size. Fixing each other response in turn drops one dimension."""
    cells = skin.corners.swapaxes(0, 1) - through / skin.size
    for other in np.setdiff1d(range(len(through)), columns):
        cells = _crossings(cells, other, OFF_CENTRE)
    if not len(cells):
        return shapely.Polygon()
    along = cells[..., columns] @ [1.0, np.pi]  # any direction to which no side is square
    ends = np.column_stack([np.nanargmin(along, axis=1), np.nanargmax(along, axis=1)])
    sides = shapely.linestrings(np.take_along_axis(cells[..., columns], ends[..., None], axis=1))
    outline = shapely.union_all(sides, grid_size=1e-8)
    return shapely.union_all(shapely.get_parts(shapely.polygonize([outline])))


def _crossings(cells: Floats, response: int, level: float) -> Floats:
    """Where each line between two corners of a cell has this level, or NaN. Cells that miss it are dropped."""
    rise = cells[..., response] - level
    crossed = (rise > 0).any(axis=1) & (rise <= 0).any(axis=1)
    cells = cells[crossed]
    rise = rise[crossed]
    first, second = np.triu_indices(cells.shape[1], 1)
    gap = np.where((rise[:, first] > 0) != (rise[:, second] > 0), rise[:, first] - rise[:, second], np.nan)
    return cells[:, first] + (rise[:, first] / gap)[..., None] * (cells[:, second] - cells[:, first])


def _clip_to_limits(
    region: shapely.Geometry, limits: Limits, through: Floats, columns: list[int], size: Floats
) -> shapely.Geometry:
    """The part of a plane region, in fractions of `size` about `through`, that meets the linear limits."""
    normals = limits.normals[:, columns] * size
    margins = limits.bounds - limits.normals @ through
    for normal, margin in zip(normals, margins, strict=True):
        length = np.hypot(*normal)
        if margin < -2 * length:
            return shapely.Polygon()
        if margin < 2 * length:
            out = normal / length
            foot = out * margin / length
            along = 4 * np.array([-out[1], out[0]])
            region &= shapely.Polygon(
                [foot + along, foot - along, foot - along - 8 * out, foot + along - 8 * out]
            )
    return region
