"""The numbers along an axis."""

from __future__ import annotations

from functools import lru_cache
from itertools import product
from typing import Any

from matplotlib.ticker import MaxNLocator

from quakesheet.sheet.numbers import number_text

STEPS = (1, 2, 5, 10)
SPARSE_STEPS = (1, 2, 4, 5, 10)  # for few ticks, where a step of 5 might leave only zero in view
DIGIT_WIDTH = 4.25  # points
GAP = 5.0  # points: the least space between two numbers


def tick_text(tick: float, _: int | None = None) -> str:
    """A small number keeps its zeros, so that 0.00005 reads like the 0.0001 beside it."""
    rounded = float(f"{round(tick, 14):.9g}")
    if 1e-6 <= abs(rounded) < 1e-3:
        return f"{rounded:.14f}".rstrip("0").replace("-", "−")
    return number_text(rounded, 9)


class HorizontalTicks(MaxNLocator):
    """Ticks for a horizontal axis: no more round numbers than fit side by side."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        ruler: Any = self.axis
        points = ruler.axes.bbox.width * 72 / ruler.figure.dpi
        return _fitting(vmin, vmax, int(points), min(max(ruler.get_tick_space(), 1), 9)).copy()


@lru_cache(maxsize=64)  # an axis asks anew each time that it is measured or drawn
def _fitting(low: float, high: float, points: int, most: int) -> Any:
    for steps, count in product((STEPS, SPARSE_STEPS), range(most, 0, -1)):
        ticks = MaxNLocator(count, steps=steps).tick_values(low, high)
        widest = max(map(_width, ticks[1:-1]), default=0.0)
        spacing = points * (ticks[1] - ticks[0]) / abs(high - low)
        if widest + GAP <= spacing:
            break
    return ticks


def _width(tick: float) -> float:
    return DIGIT_WIDTH * sum(0.5 if mark in ",." else 1.0 for mark in tick_text(tick))
