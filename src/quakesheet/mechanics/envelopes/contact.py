"""The safety factor λ*: how far an envelope may grow about the static state before it meets the capacity.

The search is global. A separating plane between the envelope and a facet gives a lower bound on that facet's
factor, and any point that they share gives an upper bound on λ*. The bounds are tightened until no facet can
beat the best point. A symmetric section has equal contacts; `_governing` chooses among them by a fixed rule.
"""

import heapq
from dataclasses import dataclass, replace

import numpy as np

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.envelopes.shapes import Ellipsoids, Envelope, EnvelopeShape
from quakesheet.mechanics.envelopes.surface import Capacity, Limits, Skin
from quakesheet.mechanics.errors import NotConverged

GAP = 1e-6  # between the bounds on λ*, relative
TIE = 2 * GAP  # factors this close are equal
ANGLE_GAP = 1e-4  # the same, between a range of angles and its worst ellipsoid
SEED = 1e-7  # of the envelope's size: the speck from which each facet's search starts
FIRST_BATCH = 48
MOST_STEPS = 400


@dataclass(frozen=True, eq=False)
class Contact:
    """Where the growing envelope first meets the capacity."""

    factor: float  # λ*: 0 if the static state is not safe, infinite if the envelope never gets there
    seismic: Floats  # the critical point of the envelope as it stands, less the static state
    normal: Floats  # of the plane that touches both there
    angle: float | None = None  # of the ground motion, where the envelope has one that matters
    limit: int | None = None  # the linear limit that is met
    facet: int | None = None  # or the facet of the skin,
    weights: Floats | None = None  # with the share of each of its corners in the point of contact


def first_contact(envelope: Envelope, static: Floats, capacity: Capacity) -> Contact:
    """The least factor on the envelope that brings it to the capacity surface, and where."""
    if not capacity.encloses(static):
        return Contact(0.0, 0 * static, 0 * static)
    contacts = []
    for shape in envelope:
        if isinstance(shape, Ellipsoids):
            contacts.append(_contact_over_angles(shape, static, capacity))
        else:
            contacts.append(_convex_contact(shape, static, capacity))
    return _governing(contacts)


def _governing(contacts: list[Contact]) -> Contact:
    """The contact of least factor. Among equals, the one that is positive in the first response that differs."""
    least = min(contact.factor for contact in contacts)
    equals = [contact for contact in contacts if contact.factor <= least * (1 + TIE)]
    if len(equals) == 1:
        return equals[0]
    points = np.array([contact.seismic for contact in equals])
    shares = points / np.maximum(np.abs(points).max(axis=0), SEED * np.abs(points).max() + 1e-300)
    ranks = []
    for share, contact in zip(shares.round(3), equals, strict=True):
        above_least = contact.factor > least * (1 + 1e-9)
        # Order by the signs of the responses, then the factor, then the sizes of the responses, then the facet.
        ranks.append((*-np.sign(share), above_least, *-share, contact.facet or 0))
    return equals[ranks.index(min(ranks))]


def _contact_over_angles(shape: Ellipsoids, static: Floats, capacity: Capacity) -> Contact:
    """The first contact of a union of ellipsoids, by branch and bound on the angle of the ground motion.

    The union is not convex, so its convex hull gives only a lower bound on λ*. A range of angles is halved
    until its bound is no lower than the best contact of a single ellipsoid.
    """
    contact = _convex_contact(shape, static, capacity)
    if not shape.turns or np.isinf(contact.factor):
        return contact
    best = replace(contact, factor=np.inf)
    ranges = [(contact.factor, shape.first, shape.last, contact)]
    while ranges and ranges[0][0] < best.factor * (1 - ANGLE_GAP):
        bound, first, last, contact = heapq.heappop(ranges)
        contact = _contact_at_critical_angle(shape.between(first, last), contact, static, capacity)
        if contact.factor < best.factor * (1 - TIE):
            best = contact
        if bound < best.factor * (1 - ANGLE_GAP) and last - first > GAP:
            middle = (first + last) / 2
            for start, end in (first, middle), (middle, last):
                hull_contact = _convex_contact(shape.between(start, end), static, capacity)
                lower_bound = float(f"{hull_contact.factor:.7g}")  # rounded, so that ties go by angle
                heapq.heappush(ranges, (lower_bound, start, end, hull_contact))
    return best


def _contact_at_critical_angle(
    shape: Ellipsoids, hull_contact: Contact, static: Floats, capacity: Capacity
) -> Contact:
    """The contact of the single ellipsoid that reaches farthest along the normal of the hull's contact."""
    angle = float(shape.critical_angle(hull_contact.normal[None])[0])
    single = shape.between(angle, angle)
    if shape.first < shape.last and not _passes_through(single, hull_contact):
        return replace(_convex_contact(single, static, capacity), angle=angle)
    return replace(hull_contact, angle=angle)


def _passes_through(shape: Ellipsoids, contact: Contact) -> bool:
    """Whether the point of contact lies on this ellipsoid."""
    offset = shape.extreme(contact.normal[None])[0] - contact.seismic
    return bool(np.all(np.abs(offset) <= GAP * shape.peaks))


def _convex_contact(shape: EnvelopeShape, static: Floats, capacity: Capacity) -> Contact:
    """The first contact of a shape's convex hull with either the linear limits or the skin."""
    contacts = [Contact(np.inf, 0 * static, 0 * static)]
    if capacity.limits is not None:
        contacts.append(_contact_with_limits(shape, static, capacity.limits))
    if capacity.skin is not None:
        contacts.append(_contact_with_skin(shape, static, capacity.skin))
    return _governing(contacts)


def _contact_with_limits(shape: EnvelopeShape, static: Floats, limits: Limits) -> Contact:
    """The first contact with a linear limit. Among equals, the first limit listed."""
    factors = _ratio(limits.bounds - limits.normals @ static, shape.reach(limits.normals))
    limit = int(np.argmax(factors <= factors.min() * (1 + 1e-9)))
    normal = limits.normals[limit]
    return Contact(float(factors[limit]), shape.extreme(normal[None])[0], normal, limit=limit)


def _contact_with_skin(shape: EnvelopeShape, static: Floats, skin: Skin) -> Contact:
    """The first contact with the faceted surface, searched in coordinates scaled to its size.

    Facets are solved in batches, lowest bound first, until none that is left could beat the best contact.
    """
    axes = np.eye(len(static))
    centre = static / skin.size
    extent = shape.reach(np.vstack([axes, -axes]) / skin.size).max()
    best = Contact(np.inf, 0 * static, 0 * static)
    if extent == 0:
        return best
    shape = shape.scaled(1 / (skin.size * extent))
    normals, low, high = skin.planes
    level = normals @ centre
    facing = normals * np.where(level > high, -1.0, 1.0)[:, None]
    bounds = _ratio(np.maximum(low - level, level - high), shape.reach(facing))
    batch = np.argpartition(bounds, min(FIRST_BATCH, len(bounds) - 1))[:FIRST_BATCH]
    metric = _metric(shape, len(static))
    found = [best]
    while batch.size:
        corners = skin.corners[:, batch].swapaxes(0, 1) - centre
        found += _nearest_facets(shape, corners, batch, best.factor)
        best = min(found, key=lambda contact: contact.factor)
        bounds[batch] = np.inf
        rest = np.flatnonzero(bounds < best.factor * (1 + TIE))
        corners = skin.corners[:, rest] - centre
        for normal in best.normal[None], corners.sum(axis=0) @ metric:
            beyond = _ratio(np.vecdot(corners, normal).min(axis=0), shape.reach(normal))
            bounds[rest] = np.maximum(bounds[rest], beyond)
        rest = rest[bounds[rest] < best.factor * (1 + TIE)]
        batch = rest[np.argsort(bounds[rest], kind="stable")[: 4 * batch.size]]
    best = _governing(found)
    return replace(
        best,
        factor=best.factor / extent,
        seismic=best.seismic * skin.size * extent,
        normal=best.normal / skin.size,
    )


def _metric(shape: EnvelopeShape, size: int) -> Floats:
    """A matrix that turns a point into the normal of a similar ellipsoid: a guess at a separating plane."""
    axes = np.eye(size)
    matrix = (shape.extreme(axes + GAP) + shape.extreme(axes - GAP)) * shape.reach(axes)[:, None]
    return np.linalg.pinv(matrix + matrix.T + 1e-4 * axes).astype(float)


def _nearest_facets(shape: EnvelopeShape, corners: Floats, facets: Ints, to_beat: float) -> list[Contact]:
    """The contacts whose factor is at most `to_beat`, by one linear programme for each facet.

    `corners` is (facets, corners, responses). The simplex method minimises Σμ subject to Σμ·e = Σw·v and Σw =
    1, over points e of the envelope and corners v of the facet. The dual variables (`prices`) are the normal
    of a separating plane, and the envelope's extreme point along it is the column that enters the basis.
    """
    count, size, _ = corners.shape
    found = []
    basis = np.zeros((count, size + 1, size + 1))
    basis[:, range(size), range(size)] = np.where(corners[:, 0] < 0, -SEED, SEED)
    basis[:, :size, size] = -corners[:, 0]
    basis[:, size, size] = 1.0
    held = np.tile([-1] * size + [0], (count, 1))  # the corner in each column; -1 for a point of the envelope
    for _ in range(MOST_STEPS):
        rows = np.arange(len(facets))
        inverse = np.linalg.inv(basis)
        amounts = np.maximum(inverse[..., size], 0.0)
        prices = ((held < 0)[:, None] @ inverse)[:, 0]
        normals = prices[:, :size]
        upper = np.vecdot(amounts, held < 0)
        points = shape.extreme(normals)
        reach = np.vecdot(points, normals)
        levels = (corners @ normals[..., None])[..., 0]
        corner = levels.argmin(axis=1)
        level = levels[rows, corner]
        to_beat = min(to_beat, float(upper.min()))
        unsettled = (level < reach * np.minimum(upper * (1 - GAP), to_beat * (1 + TIE))) | (level <= 0)
        unsettled &= upper > GAP**2
        for row in np.flatnonzero(~unsettled & (upper <= to_beat * (1 + TIE))):
            weights = np.bincount(held[row] + 1, amounts[row], size + 1)[1:].astype(float)
            seismic = weights @ corners[row] / max(upper[row], 1e-300)
            found.append(
                Contact(float(upper[row]), seismic, normals[row], facet=int(facets[row]), weights=weights)
            )
        if not unsettled.any():
            return found
        from_facet = upper - level > upper * (reach - 1)
        column = np.column_stack([np.where(from_facet[:, None], -corners[rows, corner], points), from_facet])
        change = (inverse @ column[..., None])[..., 0]
        leaving = _ratio(amounts + 1e-15, np.where(change > 1e-11, change, 0.0)).argmin(axis=1)
        basis[rows, :, leaving] = column
        held[rows, leaving] = np.where(from_facet, corner, -1)
        facets = facets[unsettled]
        corners = corners[unsettled]
        basis = basis[unsettled]
        held = held[unsettled]
    raise NotConverged("the search for the critical point did not converge")


def _ratio(gap: Floats, reach: Floats) -> Floats:
    """`gap / reach`, but 0 where the gap is not positive, and otherwise infinite where there is no reach."""
    return np.divide(np.maximum(gap, 0.0), reach, out=np.where(gap > 0, np.inf, 0.0), where=reach > 0)
