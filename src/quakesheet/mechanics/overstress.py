"""How far, how widely and how long stress passes the strength of a dam, in one history."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.exceedance import time_above

from .governing import first_greatest

_BLOCK = 500_000  # values of history held at once


@dataclass(frozen=True, eq=False)
class Overstress:
    """Ratios of stress to strength at a set of places, measured against rising levels of that ratio."""

    peaks: Floats  # (places,)
    critical: int  # the place with the highest peak, of those that count
    history: Floats  # (steps,) at that place
    time_step: float
    areas: Floats  # (levels,) the share of the whole area that passes each level at some time
    durations: Floats  # (levels,) the longest total time for which any one place is above each level

    @property
    def peak(self) -> float:
        """The highest ratio at a place that counts."""
        return float(self.peaks[self.critical])


def overstress(
    peaks: Floats,
    areas: Floats,
    histories: Callable[[Ints], Floats],
    time_step: float,
    levels: Floats,
    counted: Ints | None = None,
) -> Overstress:
    """Measure one history. `histories(places)` gives the ratios at a few places, (places, steps).

    Every place adds its area. Only the `counted` ones, by default all, can set the peak and the durations.
    """
    places = np.arange(len(peaks)) if counted is None else counted
    critical = int(places[first_greatest(peaks[places])])
    history = histories(np.array([critical]))[0]
    over = places[peaks[places] > levels[0]]
    durations = np.zeros(len(levels))
    count = max(1, _BLOCK // len(history))
    for first in range(0, len(over), count):
        ratios = histories(over[first : first + count])
        # Only the steps above the lowest level, and their neighbours, can add to a duration.
        active = np.convolve((ratios > levels[0]).any(axis=0), [1, 1, 1])[1:-1] > 0
        durations = np.maximum(durations, time_above(ratios[:, active], time_step, levels).max(axis=0))
    shares = (peaks > levels[:, None]) @ areas / areas.sum()
    return Overstress(peaks, critical, history, time_step, shares, durations)
