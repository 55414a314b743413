"""The moment-curvature relation of a fibre section under a constant axial load."""

from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError, NotConverged
from quakesheet.mechanics.nonlinear.fibres import FAILURES, Fibres
from quakesheet.mechanics.nonlinear.laws import SPALLED, Backbones

MOST_ITERATIONS = 80


@dataclass(frozen=True)
class MomentCurvature:
    """The curve under a constant axial load. `events` gives the index of each event that it reaches."""

    curvature: Floats
    moment: Floats
    strain: Floats  # at the centroid
    events: dict[str, int]

    @property
    def failure(self) -> str:
        """Crushing or fracture, whichever comes first."""
        return min((event for event in FAILURES if event in self.events), key=self.events.__getitem__)

    @property
    def ultimate(self) -> int:
        """The index of the failure."""
        return self.events[self.failure]

    @property
    def trough(self) -> int | None:
        """The index of the least moment in a drop of more than 2 % between cracking and hardening."""
        start = self.events.get("cracking", self.ultimate)
        end = min(self.events.get("hardening", self.ultimate), self.ultimate)
        moments = self.moment[start : max(start, end) + 1]
        drop = 1 - moments / np.maximum.accumulate(moments)
        return start + int(drop.argmax()) if drop.max() > 0.02 else None

    def at(self, event: str) -> tuple[float, float]:
        """Curvature and moment at an event."""
        return float(self.curvature[self.events[event]]), float(self.moment[self.events[event]])


def moment_curvature(fibres: Fibres, axial_load: float) -> MomentCurvature:
    """The curve for positive bending, up to the first bar's fracture or the spalling of the concrete.

    Every point fixes the strain of one fibre and finds the curvature that balances the axial load.
    So all are solved at once, and the events are met exactly.
    """
    start = _uniform_strain(fibres, axial_load)
    limits = fibres.limits()
    y, strain = _pivots(fibres, start)
    curvature, moment = _balance(fibres, axial_load, y, strain)
    centre = strain + y * curvature
    top = centre - fibres.top * curvature
    bottom = centre - fibres.bottom * curvature
    crushed = -top > (1 - 1e-9) * fibres.concrete.crushing_strain
    path = np.lexsort((np.where(crushed, -top, bottom), crushed))
    path = path[np.isfinite(curvature[path])]
    # Like a test under controlled curvature, the curve jumps over any part that doubles back.
    onward = curvature[path] > np.maximum.accumulate(np.r_[0.0, curvature[path][:-1]])
    path = path[onward | (path < len(limits))]
    events = {}
    for place, row in enumerate(path, start=1):
        if row < len(limits):
            events[limits[row].event] = place
    if not any(event in events for event in FAILURES):
        raise NotConverged("the section reached neither crushing nor bar fracture under this axial load")
    if "fracture" in events:
        path = path[: events["fracture"]]
        events = {event: place for event, place in events.items() if place <= len(path)}
    straight = -_stresses(fibres, np.array([start]))[0] @ (fibres.area * fibres.y)
    return MomentCurvature(
        np.r_[0.0, curvature[path]], np.r_[straight, moment[path]], np.r_[start, centre[path]], events
    )


def _stresses(fibres: Fibres, uniform_strains: Floats) -> Floats:
    """The stress in each fibre under each uniform strain, (strains, fibres)."""
    return np.column_stack([law(uniform_strains) for law in fibres.laws])[:, fibres.is_bar]


def _uniform_strain(fibres: Fibres, axial_load: float) -> float:
    """The strain at zero curvature: the smallest uniform strain at which the section carries the load."""
    corners = np.unique(np.concatenate([law.deformations for law in fibres.laws]))
    if axial_load >= 0:
        sign = -1.0
        limit = fibres.concrete.crushing_strain
        failure = "crushes"
    else:
        sign = 1.0
        limit = fibres.steel.yield_strain
        failure = "yields"
    strains = np.sort(sign * corners[sign * corners >= 0])
    strains = strains[strains <= limit]
    forces = sign * _stresses(fibres, sign * strains) @ fibres.area
    enough = np.flatnonzero(forces > abs(axial_load))
    if not len(enough):
        raise ModelError(f"the axial load {failure} the section without any moment")
    around = slice(enough[0] - 1, enough[0] + 1)
    return sign * float(np.interp(abs(axial_load), forces[around], strains[around]))


def _pivots(fibres: Fibres, start: float) -> tuple[Floats, Floats]:
    """The height and strain of the fibre that is fixed at each point of the curve.

    The events come first, then rising strains at the tension face, then those at the crushed face.
    """
    limits = fibres.limits()
    concrete = fibres.concrete
    cracking = max(concrete.cracking_strain, start)
    tension = np.r_[
        np.linspace(start, cracking, 12, endpoint=False)[1:],
        np.geomspace(cracking, 3 * cracking, 16, endpoint=False)[1:],
        np.geomspace(3 * cracking, 1.5 * fibres.steel.fracture_strain, 60),
    ]
    compression = -concrete.crushing_strain * np.linspace(1, SPALLED, 13)[1:]
    faces = np.repeat([fibres.bottom, fibres.top], [len(tension), len(compression)])
    return (
        np.r_[[limit.y for limit in limits], faces],
        np.r_[[limit.strain for limit in limits], tension, compression],
    )


def _balance(fibres: Fibres, axial_load: float, y: Floats, strain: Floats) -> tuple[Floats, Floats]:
    """Curvature and moment at each pivot, by bracketed Newton iteration; NaN where the load is not carried."""
    crushing, fracture = fibres.limits()[-2:]
    crushed = y == fibres.top
    backbones = Backbones(fibres.laws, fibres.is_bar)
    arm = y[:, None] - fibres.y
    sign = np.where(crushed, 1.0, -1.0)  # makes the excess force grow with the curvature
    low = np.where(strain < crushing.strain, -strain / (fibres.top - fibres.bottom), 0.0)
    at_bottom = y == fibres.bottom
    low[at_bottom] = np.maximum(strain - fracture.strain, 0)[at_bottom] / (fracture.y - fibres.bottom)
    high = np.where(crushed, fracture.strain - strain, strain - crushing.strain)
    high /= np.where(crushed, y - fracture.y, fibres.top - y)

    def state(rows: Ints, curvature: Floats) -> tuple[Floats, Floats, Floats]:
        """The excess axial force, its derivative by curvature, and the moment."""
        stress, slope = backbones(strain[rows, None] + arm[rows] * curvature[:, None])
        excess = sign[rows] * (stress @ fibres.area + axial_load)
        return excess, sign[rows] * ((slope * arm[rows]) @ fibres.area), -stress @ (fibres.area * fibres.y)

    rows = np.arange(len(y))
    late = rows[y == fracture.y]  # events of the bars, which may come after the concrete has crushed
    late = late[state(late, high[late])[0] < 0]
    high[late] = (strain[late] - SPALLED * crushing.strain) / (fibres.top - fracture.y)
    rows = rows[(low < high) & (state(rows, low)[0] < 0) & (state(rows, high)[0] > 0)]
    curvature, moment = np.full((2, len(y)), np.nan)
    low = low[rows]
    high = high[rows]
    guess = np.where(crushed[rows], (low + high) / 2, high)
    tolerance = 1e-9 * fibres.concrete.strength * fibres.area.sum()
    for _ in range(MOST_ITERATIONS):
        excess, slope, moment[rows] = state(rows, guess)
        curvature[rows] = guess
        going = np.abs(excess) > tolerance
        if not going.any():
            return curvature, moment
        low = np.where(excess < 0, guess, low)
        high = np.where(excess < 0, high, guess)
        newton = guess - excess / np.where(slope > 0, slope, np.nan)
        guess = np.where((newton > low) & (newton < high), newton, (low + high) / 2)
        rows = rows[going]
        guess = guess[going]
        low = low[going]
        high = high[going]
    raise NotConverged("the axial force of the section could not be balanced")
