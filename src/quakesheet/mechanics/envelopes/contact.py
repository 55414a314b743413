"""The safety factor λ*: how far an envelope may grow about the static state before it meets the capacity.

The search is global. A plane between the envelope and a facet bounds that facet's factor from below,
and any point that they share bounds λ* from above. Facets are tightened until none can beat the best point.
A symmetric section has equal contacts; `_first` chooses among them, so that rounding error does not.
"""

import heapq
from dataclasses import dataclass, replace

import numpy as np

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.envelopes.shapes import Ellipsoids, Envelope, Shape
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
    contacts = [
        _over_angles(shape, static, capacity)
        if isinstance(shape, Ellipsoids)
        else _meet(shape, static, capacity)
        for shape in envelope
    ]
    return _first(contacts)


def _first(contacts: list[Contact]) -> Contact:
    """The least factor. Among equals, the point that is positive in the first response where they differ."""
    least = min(contact.factor for contact in contacts)
    equals = [contact for contact in contacts if contact.factor <= least * (1 + TIE)]
    if len(equals) == 1:
        return equals[0]
    points = np.array([contact.seismic for contact in equals])
    shares = points / np.maximum(np.abs(points).max(axis=0), SEED * np.abs(points).max() + 1e-300)
    ranks = [
        (*-np.sign(share.round(3)), contact.factor > least * (1 + 1e-9), *-share.round(3), contact.facet or 0)
        for share, contact in zip(shares, equals, strict=True)
    ]
    return equals[ranks.index(min(ranks))]


def _over_angles(shape: Ellipsoids, static: Floats, capacity: Capacity) -> Contact:
    """Planes bridge the hollows between ellipsoids, so halve a range of angles if a dent finds one."""
    contact = _meet(shape, static, capacity)
    if not shape.turns or np.isinf(contact.factor):
        return contact
    best = replace(contact, factor=np.inf)
    ranges = [(contact.factor, shape.first, shape.last, contact)]
    while ranges and ranges[0][0] < best.factor * (1 - ANGLE_GAP):
        bound, first, last, contact = heapq.heappop(ranges)
        angle = float(shape.between(first, last).critical_angle(contact.normal[None])[0])
        single = shape.between(angle, angle)
        if first < last and not _passes_through(single, contact):
            contact = _meet(single, static, capacity)
        if contact.factor < best.factor * (1 - TIE):
            best = replace(contact, angle=angle)
        if bound < best.factor * (1 - ANGLE_GAP) and last - first > GAP:
            for half in (first, (first + last) / 2), ((first + last) / 2, last):
                bridged = _meet(shape.between(*half), static, capacity)
                heapq.heappush(ranges, (float(f"{bridged.factor:.7g}"), *half, bridged))
    return best


def _passes_through(shape: Ellipsoids, contact: Contact) -> bool:
    offset = shape.extreme(contact.normal[None])[0] - contact.seismic
    return bool(np.all(np.abs(offset) <= GAP * shape.peaks))


def _meet(shape: Shape, static: Floats, capacity: Capacity) -> Contact:
    contacts = [Contact(np.inf, 0 * static, 0 * static)]
    if capacity.limits is not None:
        contacts.append(_meet_limits(shape, static, capacity.limits))
    if capacity.skin is not None:
        contacts.append(_meet_skin(shape, static, capacity.skin))
    return _first(contacts)


def _meet_limits(shape: Shape, static: Floats, limits: Limits) -> Contact:
    factors = _ratio(limits.bounds - limits.normals @ static, shape.reach(limits.normals))
    limit = int(np.argmax(factors <= factors.min() * (1 + 1e-9)))
    normal = limits.normals[limit]
    return Contact(float(factors[limit]), shape.extreme(normal[None])[0], normal, limit=limit)


def _meet_skin(shape: Shape, static: Floats, skin: Skin) -> Contact:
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
    best = _first(found)
    return replace(
        best,
        factor=best.factor / extent,
        seismic=best.seismic * skin.size * extent,
        normal=best.normal / skin.size,
    )


def _metric(shape: Shape, size: int) -> Floats:
    """Turns a point into the normal of a like ellipsoid through it: a good guess at a separating plane."""
    axes = np.eye(size)
    matrix = (shape.extreme(axes + GAP) + shape.extreme(axes - GAP)) * shape.reach(axes)[:, None]
    return np.linalg.pinv(matrix + matrix.T + 1e-4 * axes).astype(float)


def _nearest_facets(shape: Shape, corners: Floats, facets: Ints, to_beat: float) -> list[Contact]:
    """The contacts that beat or equal a factor, by the simplex method on all `corners` (facets, corners, responses).

    It minimises Σμ with Σμ·e = Σw·v and Σw = 1, over points e of the envelope and corners v. The prices of
    the rows are the normal of a separating plane, whose extreme point is the column to bring in.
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
    """How many times `reach` goes into `gap`: 0 where there is no gap, infinite where there is no reach."""
    return np.divide(np.maximum(gap, 0.0), reach, out=np.where(gap > 0, np.inf, 0.0), where=reach > 0)
