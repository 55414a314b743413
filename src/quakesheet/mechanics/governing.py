"""Picking the governing one of several values, so that rounding error never decides among equals."""

from collections.abc import Callable, Iterable, Iterator
from itertools import compress, islice
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

TIE = 1e-7  # values closer than this share of the greatest are equal
T = TypeVar("T")


def first_greatest(values: ArrayLike) -> int:
    """The index of the first value that equals the greatest."""
    return int(np.argmax(_equal_to_greatest(values)))


def greatest(items: Iterable[T], size: Callable[[T], float], *then: Callable[[T], float]) -> T:
    """The first item whose size equals the greatest. Any further sizes decide among equals, in turn."""
    listed = list(items)
    for each in (size, *then):
        equal = _equal_to_greatest([each(item) for item in listed])
        listed = list(compress(listed, equal))
    return listed[0]


def greatest_first(items: Iterable[T], size: Callable[[T], float]) -> list[T]:
    """The items from the greatest down. Equals keep their order."""
    listed = list(items)
    return [listed[index] for index in descending([size(item) for item in listed])]


def descending(values: ArrayLike) -> Iterator[int]:
    """The indices of the values from the greatest down. Equals keep their order."""
    sizes = np.asarray(values, dtype=np.float64)
    remaining = np.arange(sizes.size)
    while remaining.size:
        position = first_greatest(sizes[remaining])
        yield int(remaining[position])
        remaining = np.delete(remaining, position)


def indices_of_greatest(values: ArrayLike, count: int) -> list[int]:
    """The indices of the `count` greatest values, the greatest first."""
    return list(islice(descending(values), count))


def _equal_to_greatest(values: ArrayLike) -> NDArray[np.bool_]:
    """Which values equal the greatest. If one is NaN, none can be told from the rest."""
    given = np.asarray(values, dtype=np.float64)
    most = given.max()
    return ~(given < most * (1 - TIE * np.sign(most)))
