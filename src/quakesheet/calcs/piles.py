"""`kind = "piles"`: the interaction factor of each pile, and the share of the piles that may yield."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from quakesheet.chapters.context import Context
from quakesheet.mechanics.governing import first_greatest
from quakesheet.methods.members import Loading
from quakesheet.methods.members.demands import MOST_ROWS, Demand, PlaceDemands, Tabulated, read_demands
from quakesheet.methods.members.effects import (
    CombinedLoads,
    Effects,
    describe_combinations,
    effects_table,
    worst,
)
from quakesheet.methods.members.member import ACTIONS
from quakesheet.methods.members.verdicts import Verdict, ratio_table, warn_of
from quakesheet.project.fields import File, Force, Invalid, Model, Moment, entry
from quakesheet.project.front import Calc
from quakesheet.provisions.combinations import Rule
from quakesheet.provisions.piles import (
    DYNAMIC_INTERACTION,
    ELASTIC_LIMIT,
    INTERACTION_FACTOR,
    PILE_LIMITS,
    STATIC_INTERACTION,
    YIELDING_LIMIT,
    YIELDING_SHARE,
)
from quakesheet.sheet import Sheet, Tag, Value
from quakesheet.sheet.measures import PERCENT, RATIO
from quakesheet.sheet.working import Working

TITLE = "Pile interaction"

PILE_ACTIONS = ACTIONS[:3]
ADVICE = (
    "Under the OBE no pile may exceed 1. Under the MDE fewer than 10 % may reach 1.1, provided that a pushover "
    "analysis shows the permanent displacement to be small (6-3g(2)). Otherwise add or enlarge piles."
)


class PileForces(Demand):
    """The forces in one pile from one load. Compression is positive; one left out is zero."""

    pile: str = entry("Pile, or row of like piles")
    P: Force | None = entry("Axial force", "P", default=None)
    Mx: Moment | None = entry("Moment about the strong axis", "M_x", default=None)
    My: Moment | None = entry("Moment about the weak axis", "M_y", default=None)


class PileCapacity(Model):
    """What a pile may carry of each action alone."""

    axial: Force = entry("Axial force", "F_a", above=0)
    tension: Force | None = entry("Axial force in tension, if it is less", "F_t", default=None, above=0)
    Mx: Moment = entry("Moment about the strong axis", "M_ax", above=0)
    My: Moment = entry("Moment about the weak axis", "M_ay", above=0)


class PileDetails(Model):
    """What one pile, or row of piles, has of its own."""

    count: int = entry("Number of piles that it stands for", default=1, at_least=1, at_most=100_000)
    capacity: PileCapacity | None = entry("Allowable", default=None)


class Inputs(Tabulated, Calc):
    """The piles of one foundation."""

    capacity: PileCapacity = entry("Allowable")
    demands: Annotated[list[PileForces], Field(min_length=1, max_length=MOST_ROWS)] | File = entry(
        "Pile forces: a list, or a CSV file or workbook"
    )
    piles: dict[str, PileDetails] | None = entry("Pile", default=None)
    pushover: str = entry(
        "The pushover analysis that shows small permanent displacement", default="", max_length=500
    )


@dataclass(frozen=True)
class _Pile:
    """A pile under one earthquake."""

    place: PlaceDemands
    effects: Effects
    loading: Loading
    capacity: PileCapacity
    count: int

    def work(self, case: CombinedLoads, sheet: Sheet | None = None) -> Working:
        """Work the interaction factor in one combination, on the sheet if one is given."""
        work = self.effects.working(self.loading, sheet)
        capacity = self.capacity
        assert case.combination is not None  # piles have no envelope
        for action in PILE_ACTIONS:
            formula = case.combination.dynamic(action.symbol, f"{action.title} from the earthquake")
            work.step(formula, shown=any(work[name] for name in formula.names))
        pulled = capacity.tension if min(case.totals["P"], work["P_st"]) < 0 else None
        work.know(F_a=pulled or capacity.axial, M_ax=capacity.Mx, M_ay=capacity.My)
        for formula, part in ((STATIC_INTERACTION, "st"), (DYNAMIC_INTERACTION, "dyn")):
            work.step(formula, f_a=f"P_{part}", m_x=f"M_x_{part}", m_y=f"M_y_{part}", M_x="M_ax", M_y="M_ay")
        work.step(INTERACTION_FACTOR)
        return work

    def factors(self, rule: Rule) -> dict[CombinedLoads, float]:
        """The interaction factor in each combination of the loads."""
        return {case: self.work(case)["I_p"] for case in self.effects.cases(self.loading, rule)}


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """Check every pile that the demands name; the governing one of each earthquake is worked in full."""
    details = inputs.piles or {}
    places = read_demands(sheet, context, inputs, inputs.demands, "pile", PILE_ACTIONS, details)
    if not places[0].earthquakes:
        raise Invalid("there is no row for any earthquake", "demands")
    describe_combinations(sheet, inputs.combination, places[0].earthquakes)
    sheet.assume(
        "magnitudes",
        "Every term of the interaction factor is taken as positive, so no static force offsets a dynamic one. "
        "Where a pile is pulled, its capacity in tension, if given, serves in both parts.",
        INTERACTION_FACTOR.reference,
    )
    piles = []
    for place in places:
        own = details.get(place.label, PileDetails())
        effects = Effects(sheet.part(place.name), PILE_ACTIONS, place.static, place.earthquakes)
        capacity = own.capacity or inputs.capacity
        piles.append([_Pile(place, effects, loading, capacity, own.count) for loading in place.earthquakes])
    effects_table(
        sheet, "Pile", {pile.place.label: pile.effects for pile, *_ in piles}, "Compression is positive."
    )
    for under_one_earthquake in zip(*piles, strict=True):
        _check_foundation(sheet, list(under_one_earthquake), inputs)


def _check_foundation(sheet: Sheet, piles: list[_Pile], inputs: Inputs) -> None:
    quake = piles[0].loading.quake
    foundation = sheet.part(quake.name, f"Under the {quake.name}", PILE_LIMITS)
    screened = [pile.factors(inputs.combination) for pile in piles]
    _warn_of_tension(foundation, piles, screened)
    factors = [max(ratios.values()) for ratios in screened]
    may_yield = quake.level != "OBE" and bool(inputs.pushover.strip())
    limit = _limit(foundation, inputs.pushover if may_yield else "")
    governing = first_greatest(factors)
    verdicts = []
    for index, (pile, ratios) in enumerate(zip(piles, screened, strict=True)):
        label = pile.place.label
        case = worst(ratios)
        part = sheet.part(pile.place.name).part(quake.name).quiet(index != governing)
        if part.shown:
            part.text(f"Pile {label} governs, in the combination {case.name}.")
        records = pile.work(case, part).records
        check = part.check(
            "interaction",
            records["I_p"],
            f"Pile interaction: {label}",
            at_most=limit,
            tags=[Tag.DCR, Tag.PILE],
            earthquake=quake.name,
            advice=ADVICE,
        )
        verdicts.append((label, Verdict(check, case.name, records)))
    ratio_table(
        foundation, "interaction", f"Piles, {quake.name}", "Pile", {"I_s": RATIO, "I_d": RATIO}, verdicts
    )
    if may_yield:
        _check_share(foundation, piles, factors)


def _warn_of_tension(sheet: Sheet, piles: list[_Pile], screened: list[dict[CombinedLoads, float]]) -> None:
    """Name the piles that are pulled, but have no capacity in tension."""
    pulled = []
    for pile, cases in zip(piles, screened, strict=True):
        if not pile.capacity.tension and any(case.totals["P"] < 0 for case in cases):
            pulled.append(pile.place.label)
    quake = piles[0].loading.quake
    text = f"the pile is pulled under the {quake.name}, and is held to its capacity in compression. Give that in tension."
    warn_of(sheet, "tension", pulled, text, PILE_LIMITS)


def _limit(sheet: Sheet, pushover: str) -> Value:
    value = ELASTIC_LIMIT
    case = "The piles stay elastic"
    if pushover:
        value = YIELDING_LIMIT
        case = f"A few piles may yield, given the pushover analysis: {pushover}"
    return sheet.lookup("limit", value, RATIO, "Allowable factor", PILE_LIMITS, symbol="I_allow", rows=case)


def _check_share(sheet: Sheet, piles: list[_Pile], factors: list[float]) -> None:
    """Check the share of the piles whose interaction factor is above the elastic limit."""
    # Rounded, so that a pile exactly at the limit is elastic in any system of units.
    yielding = sum(
        pile.count for pile, factor in zip(piles, factors, strict=True) if round(factor, 10) > ELASTIC_LIMIT
    )
    total = sum(pile.count for pile in piles)
    method = f"{yielding} of {total} piles"
    share = sheet.computed("share", yielding / total, PERCENT, "Piles with a factor above 1", method)
    sheet.require(
        "yielding",
        share.si < YIELDING_SHARE,
        "Fewer than 10 % of the piles yield",
        f"{method}, or {share}, have a factor above 1.",
        reference=PILE_LIMITS,
        uses=[share],
        earthquake=piles[0].loading.quake.name,
        advice=ADVICE,
        tags=[Tag.PILE],
    )
