"""Cumulative duration, cycles and extent above a level. Time runs along the last axis."""

import numpy as np

from quakesheet.mechanics.arrays import Floats


def time_above(history: Floats, time_step: float, levels: Floats) -> Floats:
    """The total time above each level (..., levels), with the history straight between its samples."""
    low = np.minimum(history[..., :-1], history[..., 1:])
    high = np.maximum(history[..., :-1], history[..., 1:])
    rise = np.maximum(high - low, 1e-300)
    shares = [(np.clip(high - level, 0, rise) / rise).sum(axis=-1) for level in levels]
    return time_step * np.stack(shares, axis=-1)


def cycles_beyond(history: Floats, level: float) -> int:
    """Cycles of a signed history beyond ±`level`: the count of excursions on the side that has more.

    An excursion ends once the history has fallen back to half the level, so a ripple on one peak counts once.
    """
    counts = []
    for side in (history, -history):
        beyond = side[(side > level) | (side <= level / 2)] > level
        counts.append(np.count_nonzero(np.diff(beyond.astype(int), prepend=0) == 1))
    return int(max(counts))


def length_above(positions: Floats, values: Floats, levels: Floats) -> Floats:
    """The length over which `values`, straight between rising `positions`, exceed each level."""
    pieces = np.column_stack([values[:-1], values[1:]])
    return np.diff(positions) @ time_above(pieces, 1.0, levels)
