"""Earthquake load combinations with every sign, and the rules that join the ground motion's components."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Literal

from quakesheet.sheet import Formula, Reference

from .sources import EM

Rule = Literal["30%", "40%", "srss"]

ORTHOGONAL_SHARE = {"30%": 0.3, "40%": 0.4}  # α of Eq. 3-1 and 3-2


def load_combination(level: str) -> Reference:
    """The serviceability combination for an OBE, and the strength combination for any other earthquake."""
    return EM("Eq. 2-2") if level == "OBE" else EM("Eq. 2-1")


def rule_reference(rule: Rule) -> Reference:
    """The equations that state a directional rule."""
    return EM("Eq. 3-3") if rule == "srss" else EM("Eq. 3-1, 3-2")


def static_sum(symbol: str, loads: Sequence[str]) -> Formula:
    """Dead plus live: `P_st = P_dead + P_live`."""
    terms = " + ".join(f"{symbol}_{load}" for load in loads)
    return Formula(f"{symbol}_st = {terms}", "Static effect", EM("2-4c"))


@dataclass(frozen=True)
class Combination:
    """One case of a directional rule. Without `factors` the components are joined by SRSS.

    Peaks from a response spectrum have no sign, so each action takes its own from `signs`. Signed effects,
    as of a lateral force, have no `signs`: they all reverse together, through the factors.
    """

    directions: tuple[str, ...]  # "X", "Y", "Z"; or "" alone, for components that are already joined
    factors: tuple[float, ...] = ()
    signs: tuple[tuple[str, int], ...] = ()

    @property
    def case(self) -> str:
        """The components and their factors: "0.3X + Y"."""
        if not self.factors:
            return "SRSS"
        return self._sum([direction or "E" for direction in self.directions], "").replace("-", "−")

    def _seismic(self, symbol: str) -> str:
        """The earthquake's part of an action, in terms of `P_EX`, `P_EY` and so on."""
        terms = [f"{symbol}_E{direction}" for direction in self.directions]
        if self.factors:
            return self._sum(terms, " * ")
        return f"sqrt({' + '.join(f'{term}^2' for term in terms)})"

    def dynamic(self, symbol: str, title: str) -> Formula:
        """The earthquake's part alone, as `P_dyn`."""
        reference = EM("Eq. 3-1, 3-2") if self.factors else EM("Eq. 3-3")
        return Formula(f"{symbol}_dyn = {self._seismic(symbol)}", title, reference)

    def total(self, symbol: str, title: str, level: str) -> Formula:
        """The static effect `P_st`, and the earthquake's part with its sign."""
        seismic = self._seismic(symbol)
        sign = "-" if dict(self.signs).get(symbol, 1) < 0 else "+"
        if self.factors and (len(self.factors) > 1 or self.factors[0] < 0):
            seismic = f"({seismic})"
        return Formula(f"{symbol} = {symbol}_st {sign} {seismic}", title, load_combination(level))

    def _sum(self, terms: Sequence[str], times: str) -> str:
        """The terms with their factors and signs, as in `-0.3 * X + Y`. A factor of 1 is not written."""
        text = ""
        for factor, term in zip(self.factors, terms, strict=True):
            if text:
                text += " - " if factor < 0 else " + "
            elif factor < 0:
                text = "-"
            if abs(factor) != 1:
                text += f"{abs(factor):g}{times}"
            text += term
        return text


def combinations(
    rule: Rule, directions: Sequence[str], signs: Mapping[str, Sequence[int]] | None
) -> Iterator[Combination]:
    """Every case of a rule. `signs` lists those that each action may take; None means signed effects."""
    count = len(directions)
    for factors in _directional_factors(rule, count):
        if signs is None:
            for senses in product((1, -1), repeat=count):
                signed = tuple(sense * factor for sense, factor in zip(senses, factors, strict=True))
                yield Combination(tuple(directions), signed)
        else:
            for senses in product(*signs.values()):
                yield Combination(tuple(directions), factors, tuple(zip(signs, senses, strict=True)))


def _directional_factors(rule: Rule, count: int) -> list[tuple[float, ...]]:
    """The factors on `count` components, with each taken in full in turn. SRSS has one case, with no factors."""
    if count == 1:
        return [(1.0,)]
    if rule == "srss":
        return [()]
    cases = []
    for leading in range(count):
        factors = [ORTHOGONAL_SHARE[rule]] * count
        factors[leading] = 1.0
        cases.append(tuple(factors))
    return cases
