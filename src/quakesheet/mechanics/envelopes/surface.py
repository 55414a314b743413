"""Capacity surfaces: a closed skin of flat facets, which need not be convex, and linear limits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError

ON_HULL = 1e-6  # of the surface's size: a point this near the convex hull makes no dent


@dataclass(frozen=True, eq=False)
class Limits:
    """The states x with `normals @ x <= bounds`. They need not enclose a finite region."""

    normals: Floats  # (limits, responses)
    bounds: Floats  # (limits,)

    def encloses(self, state: Floats) -> bool:
        """Whether `state` is strictly within every limit."""
        return bool(np.all(self.normals @ state < self.bounds))


@dataclass(frozen=True, eq=False)
class Skin:
    """A closed surface of facets: triangles among three responses, lines between two."""

    points: Floats  # (points, responses)
    facets: Ints  # (facets, responses) rows of `points`

    @cached_property
    def size(self) -> Floats:
        """The extent along each response, used to make forces and moments dimensionless."""
        return np.ptp(self.points, axis=0)

    @cached_property
    def corners(self) -> Floats:
        """The facets' corners (corners, facets, responses), as fractions of `size`."""
        return (self.points / self.size)[self.facets.T]

    @cached_property
    def planes(self) -> tuple[Floats, Floats, Floats]:
        """A normal to each facet, and the least and greatest projection of its corners on that normal."""
        sides = self.corners[1:] - self.corners[0]
        normals = _normals(sides)
        levels = np.einsum("cfr,fr->cf", self.corners, normals)
        return normals, levels.min(axis=0), levels.max(axis=0)

    @cached_property
    def _spans(self) -> tuple[Floats, Floats]:
        """The bounding box of each facet: its least and greatest coordinates, each (responses, facets)."""
        return self.corners.min(axis=0).T.copy(), self.corners.max(axis=0).T.copy()

    def encloses(self, state: Floats) -> bool:
        """Whether `state` is inside: a ray from it along the last response crosses an odd number of facets."""
        # The nudge keeps the line off the edges that lie in a plane of symmetry.
        start = state / self.size + 1e-10 * np.sqrt(np.arange(2, len(state) + 2))
        low, high = (span[:-1] for span in self._spans)
        near = self.corners[:, ((low < start[:-1, None]) & (start[:-1, None] < high)).all(axis=0)] - start
        systems = near.transpose(1, 2, 0).copy()
        systems[:, -1] = 1.0
        solid = np.linalg.det(systems) != 0
        weights = np.linalg.inv(systems[solid])[..., -1]
        ahead = np.vecdot(weights, near[:, solid, -1].T) > 0
        return bool(np.count_nonzero(ahead & (weights > 0).all(axis=1)) % 2)


@dataclass(frozen=True, eq=False)
class Capacity:
    """The safe states: those inside the skin, if there is one, and within the limits, if there are any."""

    skin: Skin | None = None
    limits: Limits | None = None

    def encloses(self, state: Floats) -> bool:
        """Whether `state` is safe."""
        return all(part.encloses(state) for part in (self.skin, self.limits) if part is not None)


def _normals(sides: Floats) -> Floats:
    """A vector square to all the sides (sides, facets, responses) of each facet."""
    if len(sides) == 2:
        return np.cross(*sides)
    return np.linalg.svd(sides.swapaxes(0, 1)).Vh[:, -1]


def skin_through(points: Floats) -> Skin:
    """The closed surface through all the points, given in any order.

    It is their convex hull if every point lies on that. Otherwise neighbours, as seen from the middle of the
    hull, are joined, so that a dent is kept and never bridged.
    """
    points = np.unique(points, axis=0)
    try:
        scaled = (points - points.mean(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-300)
        hull = ConvexHull(scaled)
        inner = np.delete(scaled, hull.vertices, axis=0)
        if all((hull.equations @ [*point, 1.0]).max() > -ON_HULL for point in inner):
            return Skin(points, hull.simplices)
        outward = scaled - scaled[hull.vertices].mean(axis=0)
        distances = np.linalg.norm(outward, axis=1, keepdims=True)
        seen = ConvexHull(outward / np.maximum(distances, ON_HULL))
    except QhullError:
        raise ModelError(
            "the points enclose nothing: they must go all the way round the safe states"
        ) from None
    if len(seen.vertices) < len(points) or seen.equations[:, -1].max() >= 0:
        raise ModelError("the points are not on one surface: seen from their middle, one hides another")
    return Skin(points, seen.simplices)
