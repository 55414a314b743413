"""The yield coefficient, and the permanent displacement that Richards and Elms expect (EM 4-7, 7-3b)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.governing import greatest
from quakesheet.project.source import key_text
from quakesheet.provisions import stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, amount, sym
from quakesheet.sheet.measures import ANGLE, DISPLACEMENT, FORCE, LENGTH, PRESSURE, RATIO

from .ground_velocity import SLIP_IN_DOUBT, question_velocity
from .inputs import Foundation, Options, Strength
from .seismic import DIRECTIONS, ShakenBody

ESTIMATES = {
    "best": "Best estimate",
    "lower": "Lower bound",
    "upper": "Upper bound",
    "residual": "Friction alone",
}
_SLIP_NOTES = {
    "best": "",
    "lower": "With the lower bound of the foundation's strength.",
    "upper": "With the upper bound of the foundation's strength.",
    "residual": "With friction alone, as sliding breaks the bond.",
}
UNSTABLE = "the structure is not stable under static loads"


@dataclass(frozen=True)
class YieldCoefficients:
    """The seismic coefficients at which sliding starts each way, and the one that governs."""

    to_toe: Value
    to_heel: Value
    governing: Value


def yield_coefficients(sheet: Sheet, shaken: ShakenBody, foundation: Foundation) -> dict[str, Value]:
    """The coefficient at which sliding starts, for each estimate of the foundation's strength."""
    strengths = {"best": foundation, "lower": foundation.lower_bound, "upper": foundation.upper_bound}
    if foundation.cohesion.si:
        title = "Cohesion once the base has slid"
        broken = sheet.quiet().computed("c_r", 0.0, PRESSURE, title, "sliding breaks the bond", symbol="c")
        strengths["residual"] = foundation.model_copy(update={"cohesion": broken})
    yields = {}
    rows = []
    causes = []  # of the coefficients that have no value
    for estimate, strength in strengths.items():
        if strength is None:
            continue
        part = sheet if estimate == "best" else sheet.part(f"{estimate}_bound").quiet()
        found = _yield_each_way(part, shaken, strength)
        yields[estimate] = found.governing
        cells = (found.to_toe, found.to_heel, found.governing)
        rows.append((ESTIMATES[estimate], strength.friction_angle, strength.cohesion, *cells))
        causes += [cell.cause for cell in cells if cell.cause]
    sheet.quiet(yields["best"].value is None).step(stability.CRITICAL_ACCELERATION, k_y=yields["best"])
    columns = [
        Column("Strength"),
        Column("Friction", ANGLE, "phi"),
        Column("Cohesion", PRESSURE, "c"),
        Column("To the toe", RATIO),
        Column("To the heel", RATIO),
        Column("Governing", RATIO, "k_y"),
    ]
    note = f"A dash: {', or '.join(dict.fromkeys(causes))}." if causes else ""
    sheet.quiet(_none_found(yields)).table(
        "yield", "Yield coefficients", columns, rows, reference=EM("7-3b(1)"), note=note
    )
    return yields


def _none_found(yields: dict[str, Value]) -> bool:
    return all(k_y.value is None for k_y in yields.values())


def _bonded_length(shaken: ShakenBody, k: float) -> float:
    """The length that stays in compression through a whole cycle of shaking."""
    return max(shaken.base.length.si - sum(shaken.cracks_after(k)), 0.0)


def _sliding_margin(shaken: ShakenBody, strength: Strength, k: float, sign: float) -> float:
    """Friction and cohesion, less the driving force in one direction. `sign` is 1 towards the toe."""
    reaction = shaken.reaction(sign * k)
    resistance = max(reaction.normal, 0.0) * math.tan(strength.friction_angle.si)
    if strength.cohesion.si:
        resistance += strength.cohesion.si * _bonded_length(shaken, k) * shaken.base.span
    return resistance - sign * reaction.shear


def _yield_each_way(sheet: Sheet, shaken: ShakenBody, strength: Strength) -> YieldCoefficients:
    """Find and record the yield coefficients for one strength of the foundation."""
    margin = partial(_sliding_margin, shaken, strength)
    rest = shaken.reaction(0.0)
    stands = rest.contact_length > 0 and all(margin(0.0, sign) > 0 for sign in DIRECTIONS.values())
    onsets = shaken.onsets(margin) if stands else {}
    if not stands:
        cause = UNSTABLE
    elif shaken.limit:
        cause = "the base holds up to the backfill's own limit"
    else:
        cause = "no shaking slides the base"

    def record(on: Sheet, name: str, k: float | None, note: str = "") -> Value:
        method = "the least seismic coefficient that brings the sliding factor to 1"
        uses = [strength.friction_angle, strength.cohesion, shaken.inertia.weight]
        return on.computed(
            name,
            k,
            RATIO,
            "Yield coefficient",
            method,
            symbol="k_y",
            reference=EM("4-7a"),
            uses=uses,
            note=note,
            cause=cause,
        )

    to_toe = record(sheet.quiet(), "k_y_toe", onsets.get(DIRECTIONS["toe"]))
    to_heel = record(sheet.quiet(), "k_y_heel", onsets.get(DIRECTIONS["heel"]))
    if onsets:
        sign = greatest(onsets, lambda way: -onsets[way])
        governing = record(
            sheet, "k_y", onsets[sign], _forces_at_yield(shaken, sign * onsets[sign], strength)
        )
    elif stands and shaken.limit:
        note = "The backfill slides before the base does, so its limit is taken."
        governing = record(sheet, "k_y", shaken.limit.si, note)
    else:
        sheet.text(f"There is no yield coefficient: {cause}.", EM("4-7a"))
        governing = record(sheet.quiet(), "k_y", None)
    return YieldCoefficients(to_toe, to_heel, governing)


def _forces_at_yield(shaken: ShakenBody, k: float, strength: Strength) -> str:
    """The forces at the yield coefficient, in words, so that a reviewer can confirm a sliding factor of 1."""
    reaction = shaken.reaction(k)
    force = shaken.base.measure(FORCE)
    text = (
        f"There {shaken.described(k)}, so that "
        f"{sym('N')} = {amount(reaction.normal, force)} and {sym('T')} = {amount(reaction.shear, force)}"
    )
    if strength.cohesion.si:
        text += f", with cohesion on {amount(_bonded_length(shaken, k), LENGTH)}"
    return f"{text}."


def slip(sheet: Sheet, name: str, k_y: Value, A: Value, v_g: Value, note: str = "") -> Value:
    """Richards and Elms' displacement, or none where the peak acceleration does not reach the yield."""
    if k_y.value is not None and k_y.si >= A.si:
        method = "the peak acceleration does not reach the critical one"
        return sheet.computed(
            name,
            0.0,
            DISPLACEMENT,
            "Permanent displacement",
            method,
            symbol="Delta",
            reference=EM("7-3b(1)"),
            uses=[k_y, A],
        )
    return sheet.step(stability.RICHARDS_ELMS, name=name, note=note, v_g=v_g, A=A, k_y=k_y)


def _slides(k_y: Value, A: Value) -> bool:
    return k_y.value is not None and k_y.si < A.si


def _estimate_to_check(yields: dict[str, Value], A: Value) -> str:
    """The best estimate; but a base that slides has broken its bond, and goes on sliding on friction alone."""
    return "residual" if "residual" in yields and _slides(yields["best"], A) else "best"


def _slips(
    sheet: Sheet, quake: Earthquake, yields: dict[str, Value], A: Value, v_m: Value | None
) -> dict[str, Value]:
    """The displacement for each strength. The one that is checked is shown, and the first that slides is worked."""
    checked = _estimate_to_check(yields, A)
    sliding = [estimate for estimate, k_y in yields.items() if _slides(k_y, A) and estimate != "residual"]
    worked = checked if "best" in sliding else next(iter(sliding), None)
    if v_m:
        v_g = sheet.quiet(not worked).step(stability.SCALED_VELOCITY, v_m=v_m, A=A, a_m=quake.pga)
    else:
        v_g = sheet.quiet(not worked).step(stability.ASSUMED_VELOCITY, A=A)
    slips = {}
    for estimate, k_y in yields.items():
        note = _SLIP_NOTES[estimate]
        part = sheet.quiet(estimate not in (checked, worked))
        slips[estimate] = slip(part, f"slip.{estimate}", k_y, A, v_g, note)
    return slips


def check_displacement(
    sheet: Sheet,
    quake: Earthquake,
    yields: dict[str, Value],
    options: Options,
    spectral: Value | None,
    in_full: bool,
) -> None:
    """The displacement of the rigid body and, given its spectral acceleration, of the flexible one."""
    cases = ["rigid", "flexible"] if spectral else ["rigid"]
    checked = cases[-1]
    velocity = options.peak_ground_velocity.get(quake.name)
    rows: list[list[Value | str]] = []
    if _none_found(yields):
        sheet.text(f"No displacement is estimated: {yields['best'].cause}.")
    working = sheet.quiet(_none_found(yields))
    for case in cases:
        part = working.part(case).quiet(not in_full or case != checked)
        if case == "flexible" and spectral:
            A = part.step(
                stability.FLEXIBLE_COEFFICIENT, r_m=options.modal_mass_ratio, S_A=spectral, a_m=quake.pga
            )
        else:
            A = part.step(stability.RIGID_COEFFICIENT, a_m=quake.pga)
        slips = _slips(part, quake, yields, A, velocity)
        rows.append([case.capitalize(), A, *slips.values()])
    columns = _displacement_columns(yields)
    title = f"Permanent displacement under the {quake.name}, by strength of the foundation"
    working.table("displacement", title, columns, rows, reference=EM("7-3b"))
    _question_lower_bound(sheet, quake, yields)
    _warn_if_it_slides(sheet, quake, yields, A, options)
    estimate = _estimate_to_check(yields, A)
    if velocity and options.velocity_justification:
        text = f"The {quake.name} has a peak ground velocity of {velocity}: {options.velocity_justification}"
        sheet.assume("velocity", text)
    elif _slides(yields["best"], A):
        key = key_text((*options.key, "peak_ground_velocity", quake.name))
        question_velocity(sheet, quake, velocity, key, slips[estimate], options.allowable_displacement)
    if options.allowable_displacement:
        sheet.check(
            "displacement",
            slips[estimate],
            f"Permanent sliding displacement, {checked} body",
            at_most=options.allowable_displacement,
            reference=EM("7-3b"),
            earthquake=quake.name,
            advice="Find the displacement by a response history analysis (EM 7-3c), or strengthen the base.",
            tags=[Tag.SLIDING, Tag.DISPLACEMENT, Tag.SLIDING_DISPLACEMENT],
        )


def _displacement_columns(yields: dict[str, Value]) -> list[Column]:
    columns = [Column("Body"), Column("Peak", RATIO, "A")]
    columns += [Column(ESTIMATES[estimate], DISPLACEMENT, "Delta", 3) for estimate in yields]
    return columns


def _question_lower_bound(sheet: Sheet, quake: Earthquake, yields: dict[str, Value]) -> None:
    if yields["best"].value is not None and "lower" in yields and yields["lower"].cause == UNSTABLE:
        text = f"With the lower bound strength {UNSTABLE}, so the {quake.name} displacement has no bound."
        sheet.leave_open(
            "lower_bound",
            text,
            SLIP_IN_DOUBT,
            advice="Narrow the bounds by testing the foundation, or strengthen the base.",
            earthquake=quake.name,
            reference=EM("7-3b(1)"),
        )


def _warn_if_it_slides(
    sheet: Sheet, quake: Earthquake, yields: dict[str, Value], A: Value, options: Options
) -> None:
    """Warn where the estimate of a slip is incomplete, or outside the range of Richards and Elms' formula."""
    checked = _estimate_to_check(yields, A)
    known = [
        k_y.si for name, k_y in yields.items() if k_y.value is not None and name in (checked, "best", "lower")
    ]
    if not known or min(known) >= A.si:
        return
    least = stability.LEAST_YIELD_RATIO * A.si
    text = (
        f"Under the {quake.name} a yield coefficient is less than {stability.LEAST_YIELD_RATIO} of the peak "
        "acceleration, which is outside the range of Eq. 4-8."
    )
    advice = "Find the displacement by a sliding block analysis."
    k_y = yields[checked]
    if options.allowable_displacement and k_y.value is not None and k_y.si < least:
        sheet.leave_open(
            "richards_elms",
            text,
            SLIP_IN_DOUBT,
            advice=advice,
            earthquake=quake.name,
            reference=EM("Eq. 4-8"),
        )
    elif min(known) < least:
        sheet.warn("richards_elms", f"{text} {advice}", EM("Eq. 4-8"))
    _warn_of_base_strength(sheet, quake, yields, checked, options)


def _warn_of_base_strength(
    sheet: Sheet, quake: Earthquake, yields: dict[str, Value], checked: str, options: Options
) -> None:
    if checked == "residual":
        text = f"The base slides under the {quake.name}, which breaks its cohesion, so friction alone governs its slip."
        sheet.warn("cohesion", text, EM("7-3b(1)"))
    elif options.foundation.cohesion.si:
        text = f"With its lower bound strength the base slides under the {quake.name}, which would break its cohesion."
        sheet.warn("cohesion", text, EM("7-3b(1)"))
    if "lower" not in yields or "upper" not in yields:
        text = f"The base may slide under the {quake.name}: give both a lower and an upper bound of its strength."
        sheet.warn("bounds", text, EM("7-3b(1)"))
