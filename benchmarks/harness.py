"""Timing and reporting for the benchmarks."""

import resource
import sys
import time
from collections.abc import Callable
from typing import TypeVar

from quakesheet import blas

Result = TypeVar("Result")


def timed(work: Callable[[], Result], repeat: int = 1) -> tuple[float, Result]:
    """The least CPU time of `repeat` runs on one BLAS thread, in seconds, and the last result."""
    times = []
    with blas.one_thread():
        for _ in range(repeat):
            start = time.process_time()
            result = work()
            times.append(time.process_time() - start)
    return min(times), result


def peak_memory() -> float:
    """The most memory that this process has held so far, in GB."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if sys.platform == "darwin":
        return peak / 1e9  # macOS counts bytes, and Linux kilobytes
    return peak / 1e6


def report(
    what: str, value: float, unit: str = "", *, at_most: float | None = None, at_least: float | None = None
) -> None:
    """Print one figure, beside its target if it has one."""
    line = f"{what:<72}{value:>10.4g} {unit:<6}"
    if at_most is not None:
        line += f" at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        line += f" at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    print(line.rstrip(), flush=True)
