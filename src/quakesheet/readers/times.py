"""The times of a history."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray


def even_step(times: NDArray[np.float64], error: Callable[[int, str], Exception]) -> float:
    """The constant step of a history, allowing for rounded times. `error` is given the index of an uneven one."""
    if len(times) < 3:
        raise error(0, "a history needs at least three times")
    steps = np.diff(times)
    step = float(np.ptp(times) / len(steps))
    drift = np.abs(times - times[0] - step * np.arange(len(times))).max()
    if not (step > 0 and drift <= 0.3 * step and np.abs(steps - step).max() <= 0.6 * step):
        odd = int(np.argmax(np.abs(steps - np.median(steps)))) + 1
        raise error(odd, "times must rise in even steps, once each: export one load case at a constant step")
    return step
