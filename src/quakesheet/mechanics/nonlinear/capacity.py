"""The bilinear idealisation of a capacity curve, and its performance point on a demand spectrum."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.nonlinear.pushover import first_crossing

SECANT_AT = 0.6  # the first line of the fit meets the curve at this share of the yield force


@dataclass(frozen=True)
class Bilinear:
    """A bilinear idealisation: from the origin to the yield point, then to the end of the curve."""

    yield_displacement: float
    yield_force: float
    end_displacement: float
    end_force: float

    @property
    def stiffness(self) -> float:
        """The effective elastic stiffness: the slope of the first line."""
        return self.yield_force / self.yield_displacement


def up_to(displacement: Floats, force: Floats, state: float) -> tuple[Floats, Floats]:
    """The part of a curve up to `state`, a fractional index into its points."""
    states = np.append(np.arange(np.ceil(state)), state)
    whole = np.arange(len(force))
    return np.interp(states, whole, displacement), np.interp(states, whole, force)


def bilinear_fit(displacement: Floats, force: Floats) -> Bilinear:
    """The equal-area fit through the curve's end point, with a yield force no greater than its peak."""
    area = float(np.trapezoid(force, displacement))
    end = float(displacement[-1])
    last = float(force[-1])
    peak = float(force.max())

    def yield_displacement(strength: float) -> float:
        state = first_crossing(force, SECANT_AT * strength) or 0.0
        return min(float(np.interp(state, np.arange(len(force)), displacement)) / SECANT_AT, end)

    def excess_area(strength: float) -> float:
        return (strength * end + last * (end - yield_displacement(strength))) / 2 - area

    trials = np.linspace(peak, 0.02 * peak, 50)
    short = np.flatnonzero([excess_area(trial) < -1e-9 * area for trial in trials])
    strength = peak
    if len(short) and short[0] > 0:
        strength = float(trials[short[0] - 1])
        if excess_area(strength) > 0:  # on a curve that is all but straight, it already fits within rounding
            strength = brentq(excess_area, strength, trials[short[0]])
    return Bilinear(yield_displacement(strength), strength, end, last)


def hysteretic_damping(displacement: Floats, force: Floats) -> Floats:
    """The equivalent viscous damping ratio at each point, for a full bilinear loop of the same area."""
    area = np.r_[0.0, np.cumsum(np.diff(displacement) * (force[1:] + force[:-1]) / 2)]
    corner = np.maximum(force * displacement, np.finfo(float).tiny)
    return 2 / np.pi * np.clip(2 * area - corner, 0.0, corner) / corner


def performance_point(
    displacement: Floats, acceleration: Floats, damping: Floats, demand: Callable[[float, float], float]
) -> float | None:
    """The fractional index at which a capacity spectrum first reaches the demand, or None if it never does.

    `demand(period, damping)` is the spectral acceleration, and is read at each point's secant period.
    """
    ratios = [0.0]
    for reached, resisted, ratio in zip(displacement[1:], acceleration[1:], damping[1:], strict=True):
        if ratios[-1] >= 1 or resisted <= 0:
            break
        ratios.append(resisted / demand(2 * np.pi * np.sqrt(reached / resisted), ratio))
    return first_crossing(np.array(ratios), 1.0)
