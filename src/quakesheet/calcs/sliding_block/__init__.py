"""`kind = "sliding_block"`: permanent displacement by Newmark's method (EM 4-7, 7-3b, 7-3c(2))."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions import Motion, motions, warn_of_few_sets
from quakesheet.mechanics.accelerogram import peak
from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.methods.shaking import IN_A_PLANE, Components, record_components
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, NotEvaluated, Sheet, Tag, Value, sym
from quakesheet.sheet.measures import ACCELERATION, DISPLACEMENT, RATIO

from .cases import Resistance, SlidingCase, cases_of
from .curve import write_curve
from .figures import draw_block, draw_histories
from .inputs import Inputs

__all__ = ["TITLE", "Inputs", "run"]

TITLE = "Sliding of a rigid block"
METHOD = "Newmark's method, exact for acceleration that is linear between samples"
NEWMARK = EM("7-3c(2)")


@dataclass(frozen=True, eq=False)
class SetSlips:
    """The block's displacements under one set of motion, with a record for each choice of signs."""

    cases: list[SlidingCase]
    permanent: list[Value]
    farthest: list[Value]  # during the shaking; the permanent ones, if the block slips one way only

    @property
    def motion(self) -> Motion:
        return self.cases[0].motion

    @property
    def worst(self) -> int:
        """The index of the signs that move the block farthest."""
        return first_greatest([slip.si for slip in self.farthest])

    @property
    def largest(self) -> Value:
        return self.farthest[self.worst]


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """Slide the block under every set and sign, and work the case that moves it farthest."""
    sets = motions(context, inputs.records)
    cases_by_set = [cases_of(motion, inputs) for motion in sets]
    sheet.tag(Tag.TIME_HISTORY, Tag.SLIDING_DISPLACEMENT)
    k_y = context.value(inputs.yield_coefficient)
    draw_block(sheet, inputs.directions == "two")
    resistance = _resistance(sheet, k_y, inputs, context)

    sheet.heading("Displacement in time", NEWMARK)
    warn_of_few_sets(sheet, sets)
    record_components(sheet, [Components(horizontals=1, vertical=inputs.vertical)], IN_A_PLANE)
    _warn_of_lift_off(sheet, cases_by_set)
    slips = [_record_slips(sheet, cases, resistance) for cases in cases_by_set]
    governing = greatest(slips, lambda one: one.largest.si)
    _tabulate_slips(sheet, slips, governing, two_way=inputs.directions == "two")
    draw_histories(sheet, governing.cases[governing.worst], resistance)
    displacement = _summarise(sheet, slips, governing)
    if inputs.allowable_displacement:
        sheet.check(
            "displacement",
            displacement,
            "Sliding displacement of the block",
            at_most=inputs.allowable_displacement,
            reference=EM("7-3b"),
            earthquake=governing.motion.earthquake or "",
            advice="Raise the resistance to sliding, or show that the structure tolerates the displacement.",
            tags=[Tag.DISPLACEMENT, Tag.SLIDING],
        )
    friction_alone = inputs.friction_coefficient is None
    write_curve(sheet, governing.cases, resistance, k_y, displacement, friction_alone)


def _warn_of_lift_off(sheet: Sheet, cases_by_set: list[list[SlidingCase]]) -> None:
    airborne = [cases[0].motion.name for cases in cases_by_set if peak(cases[0].upward) > GRAVITY]
    if airborne:
        sheet.warn(
            "contact",
            f"The vertical acceleration of {', '.join(airborne)} passes 1 g, and the block would leave the "
            "ground. Its friction is taken as nil meanwhile.",
        )


def _resistance(sheet: Sheet, k_y: Value, inputs: Inputs, context: Context) -> Resistance:
    k_r = context.value(inputs.reverse_yield_coefficient) if inputs.reverse_yield_coefficient else k_y
    if min(k_y.si, k_r.si) <= 0:
        raise NotEvaluated("the yield coefficient is not positive: the block slides under its static loads")
    two_way = inputs.directions == "two"
    back = f"It slips back likewise beyond {k_r} g the other way." if two_way else "It cannot slip back."
    sheet.text(
        f"The block starts to slip when the ground's acceleration passes {sym('k_y')} = {k_y} times g, and "
        f"stops when its velocity again equals the ground's. {back} Each record is run as it stands and with "
        "its horizontal component (H) reversed.",
        NEWMARK,
    )
    sheet.assume(
        "rigid",
        "The body is rigid, and its resistance does not fall as it slides. A flexible body slides further.",
        EM("7-3b"),
    )
    friction = 0.0
    if inputs.vertical:
        friction = _friction(sheet, (k_y.si + k_r.si) / 2, inputs, context).si
    return Resistance(k_y.si, k_r.si if two_way else None, friction)


def _friction(sheet: Sheet, default: float, inputs: Inputs, context: Context) -> Value:
    """The gain in yield acceleration for each unit of upward acceleration."""
    if inputs.friction_coefficient:
        mu = context.value(inputs.friction_coefficient)
    else:
        mu = sheet.unconfirmed(
            "mu",
            default,
            RATIO,
            "Gain in yield acceleration for each unit of upward acceleration",
            key=f"calcs.{sheet.prefix}.friction_coefficient",
            reason="Right for a block held by friction alone. Under the thrust of water or soil it is larger.",
            symbol="mu",
        )
    sheet.text(
        f"Vertical shaking adds {sym('mu')} = {mu} times the upward acceleration to the yield acceleration. "
        "The vertical component (V) takes both signs too.",
        EM("3-2e"),
    )
    return mu


def _record_slips(sheet: Sheet, cases: list[SlidingCase], resistance: Resistance) -> SetSlips:
    """Slide the block under one set with each choice of signs, and record how far it goes."""
    name = cases[0].motion.name
    part = sheet.part(name).quiet()

    def record(id: str, slip: float, title: str) -> Value:
        return part.computed(id, slip, DISPLACEMENT, title, METHOD, symbol="Delta")

    permanent = []
    farthest = []
    for case in cases:
        slip = case.slip(resistance)
        under = f"under {name} ({case.title})"
        at_the_end = record(case.id, abs(slip.permanent), f"Permanent displacement {under}")
        permanent.append(at_the_end)
        if resistance.backward is None:
            farthest.append(at_the_end)
        else:
            farthest.append(record(f"{case.id}_peak", slip.peak, f"Peak displacement {under}"))
    return SetSlips(cases, permanent, farthest)


def _tabulate_slips(sheet: Sheet, slips: list[SetSlips], governing: SetSlips, two_way: bool) -> None:
    columns = [
        Column("Set"),
        Column("Ground peak", ACCELERATION),
        *(Column(case.title, DISPLACEMENT) for case in governing.cases),
        Column("Farthest", DISPLACEMENT),
    ]
    rows: list[list[Value | float | str]] = [
        [one.motion.name, peak(one.cases[0].ground), *one.permanent, one.largest] for one in slips
    ]
    note = "The last column is the peak during the shaking, which may exceed what remains." if two_way else ""
    title = "Permanent displacement under each set"
    sheet.table("displacements", title, columns, rows, emphasis=[slips.index(governing)], note=note)


def _summarise(sheet: Sheet, slips: list[SetSlips], governing: SetSlips) -> Value:
    """Record the largest displacement, after the mean of several sets that are for one earthquake."""
    earthquakes = {one.motion.earthquake for one in slips}
    if len(slips) > 1 and len(earthquakes) == 1:
        mean = np.mean([one.largest.si for one in slips])
        method = f"the mean of the {len(slips)} sets, each with its worst signs"
        sheet.computed(
            "mean_slip", float(mean), DISPLACEMENT, "Mean displacement", method, symbol="Delta_bar"
        )
    return sheet.computed(
        "slip",
        governing.largest.si,
        DISPLACEMENT,
        f"Largest displacement, under {governing.motion.name}",
        METHOD,
        symbol="Delta",
        reference=NEWMARK,
        uses=[governing.largest],
    )
