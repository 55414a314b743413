"""Measures of a ground motion. Time runs along the last axis, and acceleration is linear between samples."""

import math

import numpy as np

from .arrays import GRAVITY, Floats


def running_integral(history: Floats, time_step: float) -> Floats:
    """The trapezoidal integral from the first sample to each sample."""
    return time_step * (np.cumsum(history, axis=-1) - (history + history[..., :1]) / 2)


def integrate(acceleration: Floats, time_step: float) -> tuple[Floats, Floats]:
    """Velocity and displacement histories, starting from rest. Both are exact for linear acceleration."""
    velocity = running_integral(acceleration, time_step)
    curvature = (acceleration - acceleration[..., :1]) * time_step**2 / 12
    return velocity, running_integral(velocity, time_step) - curvature


def peak(history: Floats) -> float:
    """The largest magnitude."""
    return float(np.abs(history).max())


def arias_history(acceleration: Floats, time_step: float) -> Floats:
    """Arias intensity as it builds up, in m/s. The rows of a two-dimensional array are added."""
    squares = (np.atleast_2d(acceleration) ** 2).sum(axis=0)
    return math.pi / (2 * GRAVITY) * running_integral(squares, time_step)


def strong_phase(acceleration: Floats, time_step: float) -> tuple[float, float]:
    """The start and end of the significant duration: the times of 5 % and 95 % of the Arias intensity."""
    intensity = arias_history(acceleration, time_step)
    levels = np.array([0.05, 0.95]) * intensity[-1]
    start, end = np.interp(levels, intensity, time_step * np.arange(len(intensity)))
    return float(start), float(end)


def bracketed_duration(acceleration: Floats, time_step: float, threshold: float) -> float:
    """The time from the first to the last sample whose magnitude reaches the threshold."""
    reached = np.flatnonzero(np.abs(acceleration) >= threshold)
    if not len(reached):
        return 0.0
    return float(reached[-1] - reached[0]) * time_step


def mean_products(h1: Floats, h2: Floats, time_step: float) -> tuple[float, float, float]:
    """The means of h1², h2² and h1 h2 over the strong phase of the pair."""
    start, end = strong_phase(np.array([h1, h2]), time_step)
    window = slice(math.floor(start / time_step), math.ceil(end / time_step) + 1)
    first = h1[window]
    second = h2[window]
    return float(np.mean(first**2)), float(np.mean(second**2)), float(np.mean(first * second))


def principal_angle(h1: Floats, h2: Floats, time_step: float) -> float:
    """The angle from h1 towards h2, within ±π/2, of the major axis of a horizontal pair."""
    first, second, product = mean_products(h1, h2, time_step)
    return math.atan2(2 * product, first - second) / 2


def rotate(h1: Floats, h2: Floats, angle: float) -> tuple[Floats, Floats]:
    """The components along axes turned by `angle` from h1 towards h2."""
    cos, sin = math.cos(angle), math.sin(angle)
    return cos * h1 + sin * h2, cos * h2 - sin * h1


def correlation(first: Floats, second: Floats) -> float:
    """The correlation coefficient of two components of equal length."""
    return float(np.corrcoef(first, second)[0, 1])
