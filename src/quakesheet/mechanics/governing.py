"""Picking the governing one of several values, so that rounding error never decides among equals."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

TIE = 1e-7  # values closer than this share of the greatest are equal
T = TypeVar("T")


def first_greatest(values: ArrayLike) -> int:
    """The index of the first value that equals the greatest."""
    given = np.asarray(values, dtype=np.float64)
    most = given.max()
    return int(np.argmax(given >= most * (1 - TIE * np.sign(most))))


def greatest(items: Iterable[T], size: Callable[[T], float]) -> T:
    """The first item whose size equals the greatest."""
    listed = list(items)
    return listed[first_greatest([size(item) for item in listed])]
