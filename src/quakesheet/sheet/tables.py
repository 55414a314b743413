"""A source's table of coefficients, read by straight-line interpolation."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from math import isclose

from .inline import amount
from .measures import RATIO, Measure
from .references import Reference


@dataclass(frozen=True)
class Coefficients:
    """One row of a table: `values` against the rising SI `entries`. Past either end, the end value holds."""

    symbol: str
    title: str
    reference: Reference
    entries: tuple[float, ...]
    values: tuple[float, ...]
    row: str = ""
    measure: Measure = RATIO

    def around(self, at: float) -> tuple[int, ...]:
        """The one entry that applies, or the two between which to interpolate."""
        for index, entry in enumerate(self.entries):
            if isclose(entry, at, rel_tol=1e-12):
                return (index,)
        above = bisect_left(self.entries, at)
        return tuple(index for index in (above - 1, above) if 0 <= index < len(self.entries))

    def __call__(self, at: float) -> float:
        used = self.around(at)
        if len(used) == 1:
            return self.values[used[0]]
        below, above = used
        share = (at - self.entries[below]) / (self.entries[above] - self.entries[below])
        return self.values[below] + share * (self.values[above] - self.values[below])

    def described(self, at: float, measure: Measure) -> str:
        """The entries used, in words, and their values if these differ."""
        used = self.around(at)
        places = {i: f"at {amount(self.entries[i], measure)}" for i in used}
        if len({self.values[i] for i in used}) == 2:
            entries = ", ".join(f"{amount(self.values[i], self.measure)} {places[i]}" for i in used)
        else:
            entries = " and ".join(places.values())
        if at < self.entries[0]:
            entries += " or less"
        elif at > self.entries[-1]:
            entries += " or more"
        return f"{self.row}: {entries}" if self.row else entries
