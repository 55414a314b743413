"""A rigid block that rocks on its corners without sliding or bouncing.

Positive ground acceleration tips it towards negative rotation. The motion between impacts is integrated by the
fourth-order Runge-Kutta rule, and each uplift and impact is located within its step.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from .arrays import GRAVITY, Floats
from .errors import NotConverged
from .oscillator import subdivide

LARGEST_STEP = 0.1  # of 1/p
AT_REST = 1e-3  # of p α: a rebound this slow rises to less than a millionth of α
FREE_TIME = 10.0  # of 1/p: followed after the record ends, long enough for the last swing to peak
MOST_IMPACTS = 100_000


@dataclass(frozen=True)
class Block:
    """Slenderness α in radians, frequency parameter p in rad/s, and restitution of angular velocity at impact."""

    slenderness: float
    frequency: float
    restitution: float


@dataclass(frozen=True)
class Rocking:
    """Histories, which end when the rotation reaches the slenderness, and the times of the impacts."""

    time_step: float
    rotation: Floats
    angular_velocity: Floats
    impacts: Floats
    overturned: bool

    @property
    def time(self) -> Floats:
        """The time of each sample."""
        return self.time_step * np.arange(len(self.rotation), dtype=np.float64)


def rock(ground: Floats, time_step: float, block: Block, initial_rotation: float = 0.0) -> Rocking:
    """The response of a block, released from rest, to horizontal ground acceleration."""
    parts = math.ceil(block.frequency * time_step / LARGEST_STEP)
    step = time_step / parts
    still = np.zeros(math.ceil(FREE_TIME / (block.frequency * step)))
    shaking = np.concatenate([subdivide(ground, parts), still]) / GRAVITY
    tips = np.abs(shaking) > math.tan(block.slenderness)
    state = _RockingMotion(block, step, abs(initial_rotation), math.copysign(1.0, initial_rotation))
    rotation, velocity = np.zeros((2, len(shaking)))
    rotation[0] = initial_rotation
    levels = shaking.tolist()
    for end, may_lift in enumerate((tips[:-1] | tips[1:]).tolist(), start=1):
        if not (may_lift or state.tilt or state.rate):
            continue
        state.advance(levels[end - 1], levels[end], (end - 1) * step)
        rotation[end] = state.side * min(state.tilt, block.slenderness)
        velocity[end] = state.side * state.rate
        if state.tilt >= block.slenderness:
            return Rocking(step, rotation[: end + 1], velocity[: end + 1], np.array(state.impacts), True)
    return Rocking(step, rotation, velocity, np.array(state.impacts), False)


class _RockingMotion:
    """The tilt, never negative, about the corner on one `side`, and its rate."""

    def __init__(self, block: Block, step: float, tilt: float, side: float) -> None:
        self.block = block
        self.step = step
        self.tilt = tilt
        self.rate = 0.0
        self.side = side
        self.impacts: list[float] = []

    def advance(self, first: float, last: float, time: float) -> None:
        """Move through one step, over which the ground acceleration, in g, goes from `first` to `last`."""
        slope = (last - first) / self.step
        now = 0.0
        while True:
            lifting = not (self.tilt or self.rate)
            if lifting:
                now = self._uplift_time(first, slope, now)
                if now >= self.step:
                    return
            level = first + slope * now
            tilt, rate = self._runge_kutta(self.step - now, level, slope)
            if tilt > 0:
                self.tilt = tilt
                self.rate = rate
                return
            if lifting:  # it settles again within the step
                return
            now += self._impact(self.step - now, level, slope)
            self.impacts.append(time + now)
            if len(self.impacts) > MOST_IMPACTS:
                raise NotConverged(f"the block was still rocking after {MOST_IMPACTS:,} impacts")

    def _uplift_time(self, first: float, slope: float, now: float) -> float:
        """The time in this step at which a block at rest lifts, perhaps beyond its end. Also sets `side`."""
        threshold = math.tan(self.block.slenderness)
        level = first + slope * now
        if abs(level) > threshold:
            self.side = -math.copysign(1.0, level)
            return now
        self.side = -math.copysign(1.0, slope)
        if not slope:
            return math.inf
        return (math.copysign(threshold, slope) - first) / slope

    def _impact(self, span: float, level: float, slope: float) -> float:
        """Advance to the impact that lies within `span`, change corners, and return the time taken."""

        def clearance(time: float) -> float:
            if self.tilt:
                return self._runge_kutta(time, level, slope)[0]
            # Just after an impact the tilt is zero. Dividing by the time skips that root.
            if time:
                return self._runge_kutta(time, level, slope)[0] / time
            return self.rate

        time_to_impact = brentq(clearance, 0.0, span, xtol=1e-9 * self.step)
        rebound = -self.block.restitution * self._runge_kutta(time_to_impact, level, slope)[1]
        self.rate = rebound if rebound > AT_REST * self.block.frequency * self.block.slenderness else 0.0
        self.tilt = 0.0
        self.side = -self.side
        return time_to_impact

    def _runge_kutta(self, span: float, level: float, slope: float) -> tuple[float, float]:
        """The tilt and its rate after one Runge-Kutta step about the present corner."""
        gain = -(self.block.frequency**2)
        half = span / 2
        rate = self.rate
        lean = self.block.slenderness - self.tilt
        start = self.side * level
        change = self.side * slope * half
        k1 = gain * (math.sin(lean) + start * math.cos(lean))
        angle = lean - half * rate
        k2 = gain * (math.sin(angle) + (start + change) * math.cos(angle))
        angle -= half * half * k1
        k3 = gain * (math.sin(angle) + (start + change) * math.cos(angle))
        angle = lean - span * (rate + half * k2)
        k4 = gain * (math.sin(angle) + (start + 2 * change) * math.cos(angle))
        tilt = self.tilt + span * (rate + span * (k1 + k2 + k3) / 6)
        return tilt, rate + span * (k1 + 2 * (k2 + k3) + k4) / 6
