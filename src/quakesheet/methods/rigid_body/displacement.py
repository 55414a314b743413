"""The yield coefficient, and the permanent displacement that Richards and Elms expect (EM 4-7, 7-3b)."""

from __future__ import annotations

import math

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.rigid_body import Reaction
from quakesheet.provisions import stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, amount, sym
from quakesheet.sheet.measures import ANGLE, DISPLACEMENT, FORCE, LENGTH, PRESSURE, RATIO

from .inputs import Foundation, Options, Strength
from .seismic import DIRECTIONS, Shaken

ESTIMATES = {"best": "Best estimate", "lower": "Lower bound", "upper": "Upper bound"}
UNSTABLE = "the structure is not stable under static loads"


def yield_coefficients(sheet: Sheet, shaken: Shaken, foundation: Foundation) -> dict[str, Value]:
    """The coefficient at which sliding starts, for each estimate of the foundation's strength."""
    strengths = {"best": foundation, "lower": foundation.lower_bound, "upper": foundation.upper_bound}
    found, rows = {}, []
    for estimate, strength in strengths.items():
        if strength:
            part = sheet if estimate == "best" else sheet.part(f"{estimate}_bound").quiet()
            toe, heel, found[estimate] = _yield_coefficient(part, shaken, strength)
            rows.append(
                (ESTIMATES[estimate], strength.friction_angle, strength.cohesion, toe, heel, found[estimate])
            )
    sheet.quiet(found["best"].value is None).step(stability.CRITICAL_ACCELERATION, k_y=found["best"])
    columns = [Column("Strength"), Column("Friction", ANGLE, "phi"), Column("Cohesion", PRESSURE, "c")]
    columns += [Column("To the toe", RATIO), Column("To the heel", RATIO), Column("Governing", RATIO, "k_y")]
    causes = dict.fromkeys(cell.cause for row in rows for cell in row[3:] if cell.cause)
    note = f"A dash: {', or '.join(causes)}." if causes else ""
    sheet.quiet(_none_found(found)).table(
        "yield", "Yield coefficients", columns, rows, reference=EM("7-3b(1)"), note=note
    )
    return found


def _none_found(yields: dict[str, Value]) -> bool:
    return all(k_y.value is None for k_y in yields.values())


def _yield_coefficient(sheet: Sheet, shaken: Shaken, strength: Strength) -> tuple[Value, Value, Value]:
    """Towards the toe, towards the heel, and the lesser."""
    cracks = shaken.static.cracks

    def margin(reaction: Reaction, sign: float) -> float:
        bond = strength.cohesion.si * reaction.bonded_length(*cracks) * shaken.base.span
        return max(reaction.normal, 0.0) * math.tan(strength.friction_angle.si) + bond - sign * reaction.shear

    def record(on: Sheet, name: str, k: float | None, cause: str, note: str = "") -> Value:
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

    rest = shaken.reaction(0.0)
    stands = rest.contact_length > 0 and all(margin(rest, sign) > 0 for sign in DIRECTIONS.values())
    onsets = {sign: shaken.onset(margin, sign) if stands else None for sign in DIRECTIONS.values()}
    holds = "the base holds up to the backfill's own limit" if shaken.limit else "no shaking slides the base"
    cause = holds if stands else UNSTABLE
    toe, heel = (
        record(sheet.quiet(), f"k_y_{side}", onsets[sign], cause) for side, sign in DIRECTIONS.items()
    )
    if reached := {sign: k for sign, k in onsets.items() if k is not None}:
        sign = greatest(reached, lambda way: -reached[way])
        proof = _proof(shaken, sign * reached[sign], strength)
        return toe, heel, record(sheet, "k_y", reached[sign], cause, proof)
    if stands and shaken.limit:
        note = "The backfill slides before the base does, so its limit is taken."
        return toe, heel, record(sheet, "k_y", shaken.limit.si, cause, note)
    sheet.text(f"There is no yield coefficient: {cause}.", EM("4-7a"))
    return toe, heel, record(sheet.quiet(), "k_y", None, cause)


def _proof(shaken: Shaken, k: float, strength: Strength) -> str:
    reaction, force = shaken.reaction(k), shaken.base.measure(FORCE)
    bonded = amount(reaction.bonded_length(*shaken.static.cracks), LENGTH)
    return (
        f"There {shaken.described(k)}, so that "
        f"{sym('N')} = {amount(reaction.normal, force)} and {sym('T')} = {amount(reaction.shear, force)}"
        + (f", with cohesion on {bonded}." if strength.cohesion.si else ".")
    )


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


def _slips(
    sheet: Sheet, quake: Earthquake, yields: dict[str, Value], A: Value, v_m: Value | None
) -> dict[str, Value]:
    """The displacement for each strength. The best estimate is shown, and the first that slides is worked."""
    sliding = (estimate for estimate, k_y in yields.items() if k_y.value is not None and k_y.si < A.si)
    worked = next(sliding, None)
    if v_m:
        v_g = sheet.quiet(not worked).step(stability.SCALED_VELOCITY, v_m=v_m, A=A, a_m=quake.pga)
    else:
        v_g = sheet.quiet(not worked).step(stability.ASSUMED_VELOCITY, A=A)
    slips = {}
    for estimate, k_y in yields.items():
        note = "" if estimate == "best" else f"With the {estimate} bound of the foundation's strength."
        slips[estimate] = slip(
            sheet.quiet(estimate not in ("best", worked)), f"slip.{estimate}", k_y, A, v_g, note
        )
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
    rows: list[list[Value | str]] = []
    if _none_found(yields):
        sheet.text(f"No displacement is estimated: {yields['best'].cause}.")
    working = sheet.quiet(_none_found(yields))
    for case in cases:
        part = working.part(case).quiet(not in_full or case != cases[-1])
        if case == "flexible" and spectral:
            A = part.step(
                stability.FLEXIBLE_COEFFICIENT, r_m=options.modal_mass_ratio, S_A=spectral, a_m=quake.pga
            )
        else:
            A = part.step(stability.RIGID_COEFFICIENT, a_m=quake.pga)
        slips = _slips(part, quake, yields, A, options.peak_ground_velocity.get(quake.name))
        rows.append([case.capitalize(), A, *slips.values()])
    columns = [Column("Body"), Column("Peak", RATIO, "A")]
    columns += [Column(ESTIMATES[estimate], DISPLACEMENT, "Delta", 3) for estimate in yields]
    title = f"Permanent displacement under the {quake.name}, by strength of the foundation"
    working.table("displacement", title, columns, rows, reference=EM("7-3b"))
    _warn(sheet, quake, yields, A, options)
    if options.allowable_displacement:
        sheet.check(
            "displacement",
            slips["best"],
            f"Permanent sliding displacement, {cases[-1]} body",
            at_most=options.allowable_displacement,
            reference=EM("7-3b"),
            earthquake=quake.name,
            advice="Find the displacement by a response history analysis (EM 7-3c), or strengthen the base.",
            tags=[Tag.DISPLACEMENT],
        )


def _warn(sheet: Sheet, quake: Earthquake, yields: dict[str, Value], A: Value, options: Options) -> None:
    """Say where the estimate is incomplete, or outside what it can be trusted for."""
    known = [k_y.si for k_y in yields.values() if k_y.value is not None]
    if yields["best"].value is not None and "lower" in yields and yields["lower"].cause == UNSTABLE:
        text = f"With the lower bound strength {UNSTABLE}, so the {quake.name} displacement has no bound."
        sheet.warn("lower_bound", text, EM("7-3b(1)"))
    if not known or min(known) >= A.si:
        return
    if min(known) < stability.LEAST_YIELD_RATIO * A.si:
        sheet.warn(
            "richards_elms",
            f"Under the {quake.name} a yield coefficient is less than {stability.LEAST_YIELD_RATIO} of the peak "
            "acceleration. Eq. 4-8 grows without bound there: confirm it by a sliding block analysis.",
            EM("Eq. 4-8"),
        )
    if options.foundation.cohesion.si:
        text = f"The base may slide under the {quake.name}, which would break the cohesion that the estimate counts on."
        sheet.warn("cohesion", f"{text} Repeat it with the residual strength.", EM("7-3b(1)"))
    if len(yields) < len(ESTIMATES):
        text = f"The base may slide under the {quake.name}: give both a lower and an upper bound of its strength."
        sheet.warn("bounds", text, EM("7-3b(1)"))
