"""Flexure of one member under one earthquake: every combination screened, and the governing one worked."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from quakesheet.mechanics.governing import greatest, greatest_first
from quakesheet.provisions.ductility import (
    CHARACTERISTIC_PERIOD_NOTE,
    DISPLACEMENT_FACTOR,
    DUCTILITY_DEMAND,
    FLEXURAL_DCR,
    GENERAL_STRENGTH,
    STRENGTH_RATIO,
    strength_rule,
)
from quakesheet.provisions.reinforced import RESULTANT_MOMENT
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Value, sym
from quakesheet.sheet.formula import renamed
from quakesheet.sheet.measures import FORCE, MOMENT, RATIO
from quakesheet.sheet.working import Working

from .cracking import STRAIN_COMPATIBILITY, equilibrium
from .displacement import is_amplified
from .effects import CombinedLoads, Effects, Loading, worst
from .member import ACROSS, BendingState, Member, NominalMoments, about, along, uniaxial

MOST_ROWS = 8
CRITICAL_POINT = (
    "Of the axial loads and moments that the signed modal responses let act together, static loads included, "
    f"these give the greatest {sym('SR')}, the whole moment over the strength at the same axial load"
)
RELATION_TO_SAFETY_FACTOR = (
    f"An envelope's safety factor {sym('lambda_star')} scales only the seismic part, axial load included, so "
    f"{sym('SR')} need not be 1/{sym('lambda_star')}. With the same spectra and strength, the two reach 1 together."
)


def _envelope_cases(loading: Loading) -> list[CombinedLoads]:
    """The point of a response envelope at which flexure is checked, if there is one."""
    if loading.envelope is None:
        return []
    given = [loading.envelope.get(key, 0.0) for key in ("P", "Mx", "My")]
    numbers = [value.si if isinstance(value, Value) else float(value) for value in given]
    return [CombinedLoads("Response envelope", None, dict(zip(("P", "M_x", "M_y"), numbers, strict=True)))]


def request(case: CombinedLoads) -> BendingState:
    """The direction of a case's moment, and its axial load."""
    return along(case.totals["M_x"], case.totals["M_y"]), case.totals["P"]


def requests(loading: Loading, combinations: list[CombinedLoads]) -> list[BendingState]:
    """The nominal moments that an earthquake needs."""
    cases = (*_envelope_cases(loading), *combinations)
    return [wanted for case in cases for wanted in (request(case), *uniaxial(case.totals["P"]))]


@dataclass
class Flexure:
    """Flexure under the `combinations` of one earthquake, or at its response envelope if it has one."""

    member: Member
    effects: Effects
    loading: Loading
    combinations: list[CombinedLoads]
    moments: NominalMoments

    @cached_property
    def cases(self) -> list[CombinedLoads]:
        return _envelope_cases(self.loading) or self.combinations

    @cached_property
    def screened(self) -> dict[CombinedLoads, Working | None]:
        """Each case in bare numbers; None where the section cannot carry its axial load."""
        return {
            case: None if math.isnan(self.moments.moment(*request(case))) else self.work(case)
            for case in self.cases
        }

    @cached_property
    def ratios(self) -> dict[CombinedLoads, float]:
        return {case: work["DCR"] if work else math.inf for case, work in self.screened.items()}

    @property
    def governing(self) -> CombinedLoads:
        return worst(self.ratios)

    @property
    def ductility(self) -> float:
        """The greatest ductility demand, which by Eq. 6-7 is the greatest ratio."""
        return max(self.ratios.values())

    def strongest(self, axis: str, moment: float) -> BendingState:
        """Bending about one axis, with the sign of `moment`, at the most favourable axial load."""
        return self._strongest[axis, 1 if moment >= 0 else -1]

    def greatest_strength(self, axis: str, moment: float) -> float:
        """The nominal moment there, with that sign; infinite if some axial load cannot be carried."""
        return (1 if moment >= 0 else -1) * self._bound(self.strongest(axis, moment))

    def _bound(self, wanted: BendingState) -> float:
        nominal = self.moments.moment(*wanted)
        return math.inf if math.isnan(nominal) else nominal

    @cached_property
    def _strongest(self) -> dict[tuple[str, int], BendingState]:
        loads = sorted({case.totals["P"] for case in (*self.cases, *self.combinations)})
        return {
            (axis, sense): greatest([(about(axis, sense), axial) for axial in loads], self._bound)
            for axis in "xy"
            for sense in (1, -1)
        }

    def _uniaxial_ratio(self, case: CombinedLoads, axis: str) -> float:
        moment = case.totals[f"M_{axis}"]
        return abs(moment) / self.moments.moment(about(axis, 1 if moment >= 0 else -1), case.totals["P"])

    def bent_about(self, case: CombinedLoads) -> list[str]:
        """The axes about which a case yields the section by itself, or else the one that leads.

        The one point of an envelope stands for all its others, so it takes the combinations' axes too.
        """
        x = self._uniaxial_ratio(case, "x")
        y = self._uniaxial_ratio(case, "y")
        if min(x, y) > 1 or math.isclose(x, y):
            axes = {"x", "y"}
        elif y > x:
            axes = {"y"}
        else:
            axes = {"x"}
        if case.combination is not None:
            return sorted(axes)
        for other in self.combinations:
            if math.hypot(other.totals["M_x"], other.totals["M_y"]) > self.moments.moment(*request(other)):
                axes.update(self.bent_about(other))
        return sorted(axes)

    @property
    def yielding_axes(self) -> set[str]:
        return {axis for case, ratio in self.ratios.items() if ratio > 1 for axis in self.bent_about(case)}

    def period(self, case: CombinedLoads) -> Value:
        """The period of the sway that yields the section; the shorter, if both do."""
        assert self.member.periods is not None  # `check_members` asks for them
        periods = dict(zip("xy", self.member.periods, strict=True))
        return min((periods[ACROSS[axis]] for axis in self.bent_about(case)), key=lambda period: period.si)

    def yields_at_short_period(self) -> bool:
        """Whether the member yields in the range of an equal acceleration response."""
        characteristic = self.loading.quake.Ts.si
        yielded = (case for case, ratio in self.ratios.items() if ratio > 1)
        return any(strength_rule(self.period(case).si, characteristic) is None for case in yielded)

    def work(self, case: CombinedLoads, sheet: Sheet | None = None) -> Working:
        """From the load effects to the ratio and the ductility demand."""
        work = self.effects.working(self.loading, sheet)
        section = self.member.section
        self.effects.combine(work, self.loading, case, shown=("P", "M_x", "M_y"))
        if sheet and case.combination is None and self.loading.envelope is not None:
            load = f"{self.loading.quake.name}.envelope"
            point = self.effects.recorded(load, self.loading.envelope, "on the response envelope")
            work.know(P=point[0], M_x=point[1], M_y=point[2])
            sheet.text(
                f"{CRITICAL_POINT}: {', '.join(f'{sym(s)} = {work.records[s]}' for s in case.totals)}."
            )
            sheet.text(RELATION_TO_SAFETY_FACTOR)
        work.step(RESULTANT_MOMENT)
        work.found(
            "M_N",
            self.moments.moment(*request(case)),
            MOMENT,
            "Nominal moment at this axial load, in the direction of the demand",
            STRAIN_COMPATIBILITY,
            reference=EM("5-2i"),
            uses=[*(work.records[s] for s in ("P", "M_x", "M_y")), section.bars.A_s] if sheet else [],
            note=equilibrium(section, self.moments.state(*request(case))) if sheet else "",
        )
        yields = work.step(STRENGTH_RATIO) > 1
        work.know(T=self.period(case), T_0=self.loading.quake.Ts)
        self._displacement_factor(work, yields)
        work.step(FLEXURAL_DCR)
        work.step(DUCTILITY_DEMAND)
        return work

    def _displacement_factor(self, work: Working, yields: bool) -> None:
        sheet = work.sheet
        period = work.records["T"]
        characteristic = work.records["T_0"]
        if sheet and yields:
            sheet.text(
                f"The section yields. The period is {sym('T')} = {period}, against {sym('T_0')} = "
                f"{characteristic}. {CHARACTERISTIC_PERIOD_NOTE}",
                EM("6-4a"),
            )
        if is_amplified(work["SR"], period.si, self.loading.quake):
            work.step(DISPLACEMENT_FACTOR)
        elif sheet:
            why = "Equal displacement response" if yields else "The section does not yield"
            uses = [period, characteristic] if yields else [work.records["SR"]]
            title = DISPLACEMENT_FACTOR.title
            work.know(C_1=sheet.lookup("C_1", 1, RATIO, title, EM("6-4a"), symbol="C_1", rows=why, uses=uses))
        else:
            work.know(C_1=1.0)

    def table(self, sheet: Sheet) -> None:
        """The combinations, from the governing one down."""
        cases = greatest_first(self.cases, self.ratios.__getitem__)
        distinct: dict[tuple[str, ...], CombinedLoads] = {}
        for case in cases:
            numbers = (case.totals["P"], abs(case.totals["M_x"]), abs(case.totals["M_y"]), self.ratios[case])
            distinct.setdefault(tuple(f"{number:.7g}" for number in numbers), case)
        listed = list(distinct.values())[:MOST_ROWS]
        moments = dict.fromkeys(("M_x", "M_y", "M_D", "M_N"), MOMENT)
        measures = {"P": FORCE, **moments, "C_1": RATIO, "DCR": RATIO}
        rows = []
        for case in listed:
            work = self.screened[case]
            known = work.numbers if work else case.totals
            rows.append([case.name, *map(known.get, measures)])
        sheet.table(
            "combinations",
            f"Flexure under the {self.loading.quake.name}, by combination: {self.member.label}",
            [Column("Combination"), *(Column("", measure, symbol) for symbol, measure in measures.items())],
            rows,
            emphasis=[0],
            note=f"The worst of {len(cases)} combinations, less mirror images." if listed != cases else "",
        )


def strength_needed(sheet: Sheet, work: Working, ductility: Value) -> None:
    """For information: the yield strength that Chapter 3's rules ask for at the allowable ductility."""
    rule = strength_rule(work["T"], work["T_0"])
    text = (
        f"For comparison with {sym('M_N')}: the strength at which the ductility demand would be the allowable "
        f"{sym('mu_delta')} = {ductility}."
    )
    if not rule:
        text += " At so short a period the manual takes no benefit from yielding."
    sheet.text(text, EM("3-3b"))
    work.know(mu_delta=ductility)
    if rule:
        work.step(rule)
    work.step(renamed(GENERAL_STRENGTH, M_Y="M_YG"))
