"""`kind = "sliding_block"`: permanent displacement by Newmark's method (EM 4-7, 7-3b, 7-3c(2))."""

from __future__ import annotations

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions import motions, warn_of_few_sets
from quakesheet.mechanics.accelerogram import peak
from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.methods.shaking import IN_A_PLANE, Components, record_components
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, NotEvaluated, Sheet, Tag, Value, sym
from quakesheet.sheet.measures import ACCELERATION, DISPLACEMENT, RATIO

from .cases import Case, Resistance, cases_of
from .curve import write_curve
from .figures import draw_block, draw_histories
from .inputs import Inputs

__all__ = ["TITLE", "Inputs", "run"]

TITLE = "Sliding of a rigid block"
METHOD = "Newmark's method, exact for acceleration that is linear between samples"
NEWMARK = EM("7-3c(2)")


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """Slide the block under every set and sign, and work the case that moves it farthest."""
    sets = motions(context, inputs.records)
    cases = [cases_of(motion, inputs) for motion in sets]
    sheet.tag(Tag.TIME_HISTORY, Tag.SLIDING_DISPLACEMENT)
    k_y = context.value(inputs.yield_coefficient)
    draw_block(sheet, inputs.directions == "two")
    resistance = _resistance(sheet, k_y, inputs, context)

    sheet.heading("Displacement in time", NEWMARK)
    warn_of_few_sets(sheet, sets)
    record_components(sheet, [Components(horizontals=1, vertical=inputs.vertical)], IN_A_PLANE)
    if airborne := [own[0].motion.name for own in cases if peak(own[0].upward) > GRAVITY]:
        sheet.warn(
            "contact",
            f"The vertical acceleration of {', '.join(airborne)} passes 1 g, and the block would leave the "
            "ground. Its friction is taken as nil meanwhile.",
        )
    farthest = _list_slips(sheet, cases, resistance)
    worst = greatest(farthest, lambda case: farthest[case].si)
    draw_histories(sheet, worst, resistance)
    displacement = _summarise(sheet, cases, farthest, worst)
    if inputs.allowable_displacement:
        sheet.check(
            "displacement",
            displacement,
            "Sliding displacement of the block",
            at_most=inputs.allowable_displacement,
            reference=EM("7-3b"),
            earthquake=worst.motion.earthquake or "",
            advice="Raise the resistance to sliding, or show that the structure tolerates the displacement.",
            tags=[Tag.DISPLACEMENT, Tag.SLIDING],
        )
    governing = next(own for own in cases if worst in own)
    write_curve(sheet, governing, resistance, k_y, displacement, free=inputs.friction_coefficient is None)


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
    friction = _friction(sheet, (k_y.si + k_r.si) / 2, inputs, context).si if inputs.vertical else 0.0
    return Resistance(k_y.si, k_r.si if two_way else None, friction)


def _friction(sheet: Sheet, free: float, inputs: Inputs, context: Context) -> Value:
    if inputs.friction_coefficient:
        mu = context.value(inputs.friction_coefficient)
    else:
        mu = sheet.unconfirmed(
            "mu",
            free,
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


def _list_slips(sheet: Sheet, cases: list[list[Case]], resistance: Resistance) -> dict[Case, Value]:
    """A row for each set. Returns the farthest that the block gets in each case."""
    two_way = resistance.backward is not None
    permanent: dict[Case, Value] = {}
    farthest: dict[Case, Value] = {}
    for case in (case for own in cases for case in own):
        part, slip = sheet.part(case.motion.name).quiet(), case.slip(resistance)
        about = f"under {case.motion.name} ({case.title})"
        farthest[case] = permanent[case] = part.computed(
            case.id,
            abs(slip.permanent),
            DISPLACEMENT,
            f"Permanent displacement {about}",
            METHOD,
            symbol="Delta",
        )
        if two_way:
            title = f"Peak displacement {about}"
            farthest[case] = part.computed(
                f"{case.id}_peak", slip.peak, DISPLACEMENT, title, METHOD, symbol="Delta"
            )
    worst = [greatest((farthest[case] for case in own), lambda value: value.si) for own in cases]
    columns = [
        Column("Set"),
        Column("Ground peak", ACCELERATION),
        *(Column(case.title, DISPLACEMENT) for case in cases[0]),
        Column("Farthest", DISPLACEMENT),
    ]
    rows: list[list[Value | float | str]] = [
        [own[0].motion.name, peak(own[0].ground), *(permanent[case] for case in own), largest]
        for own, largest in zip(cases, worst, strict=True)
    ]
    note = "The last column is the peak during the shaking, which may exceed what remains." if two_way else ""
    governing = first_greatest([value.si for value in worst])
    sheet.table(
        "displacements",
        "Permanent displacement under each set",
        columns,
        rows,
        emphasis=[governing],
        note=note,
    )
    return farthest


def _summarise(sheet: Sheet, cases: list[list[Case]], farthest: dict[Case, Value], worst: Case) -> Value:
    if len(cases) > 1 and len({own[0].motion.earthquake for own in cases}) == 1:
        mean = np.mean([max(farthest[case].si for case in own) for own in cases])
        method = f"the mean of the {len(cases)} sets, each with its worst signs"
        sheet.computed(
            "mean_slip", float(mean), DISPLACEMENT, "Mean displacement", method, symbol="Delta_bar"
        )
    return sheet.computed(
        "slip",
        farthest[worst].si,
        DISPLACEMENT,
        f"Largest displacement, under {worst.motion.name}",
        METHOD,
        symbol="Delta",
        reference=NEWMARK,
        uses=[farthest[worst]],
    )
