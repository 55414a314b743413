"""A rigid block that slides on shaking ground, solved exactly for piecewise-linear acceleration.

Slip is positive while the ground acceleration is above the forward yield acceleration. A yield
acceleration is a magnitude: one number, or a history where vertical shaking changes it.
"""

import math
from dataclasses import dataclass

import numpy as np

from .accelerogram import running_integral
from .arrays import Floats
from .errors import ModelError

MOST_PHASES = 4  # in one step: slide, stop, slide the other way, stop


@dataclass(frozen=True)
class Slip:
    """Histories relative to the ground, and where the block stops once the ground is still."""

    displacement: Floats
    velocity: Floats
    permanent: float

    @property
    def peak(self) -> float:
        """The farthest that the block gets from where it started."""
        return max(float(np.abs(self.displacement).max()), abs(self.permanent))


def slide(
    ground: Floats,
    time_step: float,
    forward_yield: float | Floats,
    backward_yield: float | Floats | None = None,
) -> Slip:
    """The slip of a block from rest. Without a backward yield it slides one way only."""
    if backward_yield is None:
        displacement, velocity = _one_way(ground - forward_yield, time_step)
    else:
        displacement, velocity = _two_way(ground - forward_yield, -ground - backward_yield, time_step)
    speed = float(velocity[-1])
    resisting = forward_yield
    if speed < 0 and backward_yield is not None:
        resisting = backward_yield
    braking = float(np.ravel(resisting)[-1])
    if speed and braking <= 0:
        raise ModelError("the block never stops: its yield acceleration is not positive when the record ends")
    run_out = speed * abs(speed) / (2 * braking) if speed else 0.0
    return Slip(displacement, velocity, float(displacement[-1]) + run_out)


def _one_way(excess: Floats, step: float) -> tuple[Floats, Floats]:
    """Displacement and velocity of one-way sliding, from the ground acceleration's `excess` over yield.

    The velocity is the integral of the excess, less the running minimum of that integral.
    """
    above = excess > 0
    displacement, velocity = np.zeros((2, len(excess)))
    if above.any():
        # The block is still before the first excess, and again once the integral has fallen for good.
        start = max(int(above.argmax()) - 1, 0)
        last = len(above) - int(above[::-1].argmax())
        integral = running_integral(excess[start:], step)
        threshold = integral[: last - start].min() + step * excess.min()
        stopped = np.flatnonzero(integral[last - start :] < threshold)
        end = last + int(stopped[0]) + 1 if len(stopped) else len(excess)
        travel, velocity[start:end] = _slips(excess[start:end], integral[: end - start], step)
        displacement[start:end] = np.cumsum(travel)
        displacement[end:] = displacement[end - 1]
    return displacement, velocity


def _slips(excess: Floats, integral: Floats, step: float) -> tuple[Floats, Floats]:
    """The travel in each step and the velocity at its end, with every start and stop located."""
    above = excess > 0
    rises = np.flatnonzero(above[1:] & ~above[:-1])
    wait = step * excess[rises] / (excess[rises] - excess[rises + 1])
    floor = integral.copy()
    floor[rises + 1] = integral[rises] + excess[rises] * wait / 2
    np.minimum.accumulate(floor, out=floor)
    velocity = integral - floor

    moving = np.flatnonzero((velocity[:-1] > 0) | above[:-1])
    speed = velocity[moving]
    acceleration = excess[moving]
    jerk = (excess[moving + 1] - excess[moving]) / step
    span = np.full(len(moving), step)
    stops = np.flatnonzero(floor[moving + 1] < floor[moving])
    times = map(_time_to_stop, speed[stops].tolist(), acceleration[stops].tolist(), jerk[stops].tolist())
    span[stops] = np.minimum(list(times), step)
    travel = np.zeros_like(excess)
    travel[moving + 1] = span * (speed + span * (acceleration / 2 + span * jerk / 6))
    from_rest = (floor[rises + 1] < floor[rises]) | (velocity[rises] == 0)
    travel[rises + 1] += from_rest * velocity[rises + 1] * (step - wait) / 3
    return travel, velocity


def _two_way(forward: Floats, backward: Floats, step: float) -> tuple[Floats, Floats]:
    """Displacement and velocity of two-way sliding, from the excess over the yield acceleration each way."""
    travel, velocity = np.zeros((2, len(forward)))
    exceeds = np.maximum(forward, backward) > 0
    may_start = (exceeds[:-1] | exceeds[1:]).tolist()
    ahead = forward.tolist()
    behind = backward.tolist()
    speed = 0.0
    for index, starts in enumerate(may_start):
        if starts or speed:
            excess = {1: ahead[index : index + 2], -1: behind[index : index + 2]}
            travel[index + 1], speed = _two_way_step(speed, excess, step)
            velocity[index + 1] = speed
    return np.cumsum(travel), velocity


def _two_way_step(velocity: float, excess: dict[int, list[float]], step: float) -> tuple[float, float]:
    """The travel in one step and the velocity at its end, given each direction's excess at both ends."""
    now = travel = 0.0
    for _ in range(MOST_PHASES):
        side = 1 if velocity > 0 else -1
        speed = abs(velocity)
        if not speed:
            now, side = min((_time_to_start(ends, now, step), way) for way, ends in excess.items())
            if now >= step:
                break
        first, last = excess[side]
        jerk = (last - first) / step
        acceleration = first + jerk * now
        if not speed:
            acceleration = max(acceleration, 0.0)
        span = min(_time_to_stop(speed, acceleration, jerk), step - now)
        travel += side * span * (speed + span * (acceleration / 2 + span * jerk / 6))
        if span == step - now:
            return travel, side * max(speed + span * (acceleration + span * jerk / 2), 0.0)
        now += span
        velocity = 0.0
    return travel, 0.0


def _time_to_start(excess: list[float], now: float, step: float) -> float:
    """The first time from `now` at which the excess, linear over the step, is positive; or infinity."""
    first, last = excess
    if first + (last - first) * now / step > 0:
        return now
    if first <= 0 < last:
        return max(now, step * first / (first - last))
    return math.inf


def _time_to_stop(speed: float, acceleration: float, jerk: float) -> float:
    """The first time t at which speed + acceleration · t + jerk · t² / 2 falls to zero; or infinity."""
    discriminant = acceleration * acceleration - 2 * jerk * speed
    if discriminant < 0:
        return math.inf
    if acceleration < 0:
        return 2 * speed / (math.sqrt(discriminant) - acceleration)
    if jerk < 0:
        return (acceleration + math.sqrt(discriminant)) / -jerk
    return math.inf
