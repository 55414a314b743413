"""A spectrum of Eurocode 8: elastic, or reduced by a behaviour factor."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

from quakesheet.project.defaults import input_or_default
from quakesheet.project.eurocode import Eurocode
from quakesheet.project.fields import Invalid
from quakesheet.provisions import eurocode8, ground_motion
from quakesheet.provisions.sources import EC8
from quakesheet.sheet import Column, Formula, NotEvaluated, Sheet, Value, amount, evaluate
from quakesheet.sheet.measures import RATIO, TIME
from quakesheet.sheet.sheet import ROUNDING

from .spectra import DesignMotion, Spectrum

RECALLED = "The value that EN 1998-1 recommends, as recalled. Confirm it against the national annex."

CORNERS = ("T_B", "T_C", "T_D")
VERTICAL_CORNERS = ("T_Bv", "T_Cv", "T_Dv")
# The project file's keys, in the order of the rows of eurocode8.HORIZONTAL and eurocode8.VERTICAL.
HORIZONTAL_KEYS = ("soil_factor", "tb", "tc", "td")
VERTICAL_KEYS = ("vertical_ratio", "vertical_tb", "vertical_tc", "vertical_td")


@dataclass(frozen=True, kw_only=True)
class EurocodeSpectrum(Spectrum):
    """`known` holds the parameters by symbol. A design spectrum, which has a q, does not vary with damping."""

    known: dict[str, Value]

    @property
    def longest_period(self) -> float:
        return float("inf") if "q" in self.known else eurocode8.LONGEST_ELASTIC_PERIOD

    @property
    def corners(self) -> list[float]:
        return sorted({self.known[symbol].si for symbol in CORNERS + VERTICAL_CORNERS})

    def branch(self, period: float, vertical: bool) -> Formula:
        """The formula that holds at a period."""
        if period > self.longest_period * (1 + ROUNDING):
            end = amount(self.longest_period, TIME)
            needed = amount(period, TIME)
            raise NotEvaluated(f"the elastic spectrum of Eurocode 8 ends at {end}, and {needed} is needed")
        if "q" in self.known:
            formulas = eurocode8.DESIGN_VERTICAL if vertical else eurocode8.DESIGN
        else:
            formulas = eurocode8.ELASTIC_VERTICAL if vertical else eurocode8.ELASTIC
        symbols = VERTICAL_CORNERS if vertical else CORNERS
        corners = [self.known[symbol].si for symbol in symbols]
        return formulas[bisect_left(corners, period)]

    def _number(self, period: float, damping: float, vertical: bool) -> float:
        numbers = {symbol: value.si for symbol, value in self.known.items()}
        numbers |= {"T": period, "eta": evaluate(eurocode8.DAMPING_CORRECTION, xi=damping)}
        return evaluate(self.branch(period, vertical), **numbers)

    def _worked(self, sheet: Sheet, period: Value, name: str, vertical: bool) -> Value:
        formula = self.branch(period.si, vertical)
        known = {**self.known, "T": period}
        return sheet.step_from(formula, {symbol: known[symbol] for symbol in formula.names}, name=name)

    def horizontal(self, period: float, damping: float) -> float:
        return self._number(period, damping, vertical=False)

    def vertical(self, period: float, damping: float) -> float:
        return self._number(period, damping, vertical=True)

    def work(self, sheet: Sheet, period: Value, name: str) -> Value:
        return self._worked(sheet, period, name, vertical=False)

    def work_vertical(self, sheet: Sheet, period: Value, name: str) -> Value:
        return self._worked(sheet, period, name, vertical=True)


def write_eurocode(sheet: Sheet, inputs: Eurocode, damping: Value) -> DesignMotion:
    """Work the design spectrum if the behaviour factor is above 1, and otherwise the elastic one."""
    reduced = inputs.behaviour_factor.si > 1
    kind = "elastic spectrum"
    if reduced:
        kind = f"design spectrum, with a behaviour factor of {inputs.behaviour_factor} that also stands for damping"
    sheet.text(f"Eurocode 8, type {inputs.type} on ground {inputs.ground}: the {kind}.", EC8("3.2.2"))
    known = _parameters(sheet, inputs, reduced)
    known["a_g"] = sheet.step(
        eurocode8.GROUND_ACCELERATION, gamma_I=inputs.importance, a_gR=inputs.reference_acceleration
    )
    known["a_vg"] = sheet.step(eurocode8.VERTICAL_ACCELERATION, r_v=known["r_v"], a_g=known["a_g"])
    PGA = sheet.step(eurocode8.PEAK, a_g=known["a_g"], S=known["S"])
    kh = sheet.step(ground_motion.COEFFICIENT_FROM_PGA, name="kh", PGA=PGA)
    Ts = sheet.step(Formula("T_s = T_C", "Characteristic period"), name="Ts", T_C=known["T_C"])
    if not reduced:
        known["eta"] = sheet.step(eurocode8.DAMPING_CORRECTION, xi=damping)
    spectrum = EurocodeSpectrum(damping=damping, Ts=Ts, vertical_factor=known["r_v"], known=known)
    Sa_max = spectrum.work(sheet, known["T_C"], "Sa_max")
    spectrum.work_vertical(sheet, known["T_Cv"], "Sav_max")
    return DesignMotion(spectrum, PGA, kh, Sa_max)


def _parameters(sheet: Sheet, inputs: Eurocode, reduced: bool) -> dict[str, Value]:
    """The national parameters by symbol, as stated or else as recommended."""
    known: dict[str, Value] = {"q": inputs.behaviour_factor} if reduced else {}
    for key, recommended in _recommended(inputs, reduced).items():
        symbol = inputs.about(key)["x-symbol"]
        measure = TIME if symbol in CORNERS + VERTICAL_CORNERS else RATIO
        known[symbol] = input_or_default(sheet, inputs, key, recommended, RECALLED, measure)
    _require_rising(inputs, "", *(known[symbol] for symbol in CORNERS))
    _require_rising(inputs, "vertical_", *(known[symbol] for symbol in VERTICAL_CORNERS))

    listed = {symbol: value for symbol, value in known.items() if symbol not in ("q", "q_v")}
    columns = [Column("", value.measure, symbol) for symbol, value in listed.items()]
    sheet.table("parameters", "Parameters of the horizontal and vertical spectra", columns, [listed.values()])
    return known


def _recommended(inputs: Eurocode, reduced: bool) -> dict[str, float]:
    """The recommended value of each parameter that this spectrum needs, by its key in the project file."""
    recommended = dict(zip(HORIZONTAL_KEYS, eurocode8.HORIZONTAL[inputs.type][inputs.ground], strict=True))
    recommended.update(zip(VERTICAL_KEYS, eurocode8.VERTICAL[inputs.type], strict=True))
    for_design = {
        "vertical_behaviour_factor": min(inputs.behaviour_factor.si, eurocode8.MOST_VERTICAL_BEHAVIOUR),
        "lower_bound": eurocode8.LOWER_BOUND,
    }
    if reduced:
        return recommended | for_design
    for key in for_design:
        if getattr(inputs, key):
            raise Invalid("this goes only with a behaviour_factor above 1", key, at=inputs)
    return recommended


def _require_rising(inputs: Eurocode, prefix: str, T_B: Value, T_C: Value, T_D: Value) -> None:
    if not T_B.si < T_C.si < T_D.si:
        raise Invalid(
            f"{prefix}tb, {prefix}tc and {prefix}td must rise, but are {T_B}, {T_C}, {T_D}", at=inputs
        )
