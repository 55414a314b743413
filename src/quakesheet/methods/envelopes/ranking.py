"""Ranking members, rows or modes, so that rounding error never reorders equals."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from quakesheet.mechanics.governing import first_greatest


def descending(values: ArrayLike) -> Iterator[int]:
    """The indices of the values from the greatest down. Equals keep their order."""
    sizes = np.asarray(values, dtype=np.float64)
    remaining = np.arange(sizes.size)
    while remaining.size:
        position = first_greatest(sizes[remaining])
        yield int(remaining[position])
        remaining = np.delete(remaining, position)


def greatest_first(values: ArrayLike, count: int) -> list[int]:
    """The indices of the `count` greatest values, the greatest first."""
    return list(islice(descending(values), count))
