"""Tipping, toe crushing, and the criteria of Housner and Scholl (EM 2-5b(3), 7-4b, 7-4c)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.rigid_body import Reaction, first_zero
from quakesheet.provisions import stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Column, Sheet, Tag, Value, amount, evaluate, sym
from quakesheet.sheet.measures import ACCELERATION, FORCE, LENGTH, MOMENT, RATIO, TIME, VELOCITY

from .base import Base
from .seismic import DIRECTIONS, Inertia, Shaken

NEXT_STEP = "Find the rotation by a rocking time history (EM 7-4d)."
_COLUMNS = (
    Column("Earthquake"),
    Column("Period", TIME, "T_r"),
    Column("Displacement", LENGTH, "S_d"),
    Column("Velocity", VELOCITY, "S_v"),
    Column("Ratio", RATIO, "r_H"),
    Column("Toe crushing"),
    Column("Scholl"),
    Column("Housner"),
)


@dataclass(frozen=True)
class TippingBody:
    """A body ready to tip about one edge. `sign` is 1 for the toe, and `lever` is the b of Eq. 7-1."""

    base: Base
    inertia: Inertia
    sign: float
    restoring_moment: Value
    lever: Value
    tipping: Value
    crushed: Value | None
    room_to_crush: Value | None


@dataclass(frozen=True)
class Onset:
    """The direction and the acceleration at which a wall with backfill tips, and the forces that show it."""

    sign: float
    acceleration: float
    proof: str


def free_block(
    sheet: Sheet,
    base: Base,
    normal: Value,
    static_moment: Value,
    inertia: Inertia,
    strength: Value | None,
    restrained: Onset | None = None,
) -> TippingBody:
    """Work the restoring moment and the acceleration that tips a body, which must be stable at rest.

    `strength` is the toe's in compression. Where backfill adds to the shaking, `restrained` takes the
    place of Eq. 7-1.
    """
    known = {"N": normal, "M_s": static_moment, "W_e": inertia.weight, "h_e": inertia.height}
    room = None
    if strength:
        known["a"] = base.step(sheet, stability.CRUSHED_LENGTH, N=normal, f_ca_prime=strength)
        room = base.step_from(sheet.quiet(), stability.ROOM_TO_CRUSH, known)
    known["M_r"] = base.step_from(
        sheet, stability.RESTORING_CRUSHED if strength else stability.RESTORING, known
    )
    sign = restrained.sign if restrained else -1.0 if static_moment.si < 0 else 1.0
    known["b"] = base.step_from(sheet, stability.LEVER, {**known, "s": sign})
    if restrained:
        method = "the least at which the moment, with the backfill's increment, reaches the restoring moment"
        tipping: Value = sheet.computed(
            "a_t",
            restrained.acceleration,
            ACCELERATION,
            stability.TIPPING.title,
            method,
            symbol="a_t",
            reference=EM("7-4b"),
            note=restrained.proof,
        )
    else:
        tipping = base.step_from(sheet, stability.TIPPING, known)
    return TippingBody(base, inertia, sign, known["M_r"], known["b"], tipping, known.get("a"), room)


def tipping_with_backfill(shaken: Shaken, strength: Value | None) -> Onset:
    """Where a wall first tips, as `free_block` takes it."""

    def margin(reaction: Reaction, sign: float) -> float:
        N, crushed = reaction.normal, 0.0
        if strength:
            crushed = evaluate(stability.CRUSHED_LENGTH, N=N, f_ca_prime=strength.si, b_w=shaken.base.span)
        return (
            evaluate(stability.RESTORING_CRUSHED, N=N, B=reaction.length, a=crushed) - sign * reaction.moment
        )

    onsets = {sign: k for sign in DIRECTIONS.values() if (k := shaken.onset(margin, sign)) is not None}
    if not onsets and shaken.limit:
        proof = "The backfill slides before the wall tips, so its limit is taken."
        return Onset(1.0, shaken.limit.si * GRAVITY, proof)
    if not onsets:
        return Onset(1.0, math.inf, "")
    sign = greatest(onsets, lambda way: -onsets[way])
    k = sign * onsets[sign]
    moment = amount(shaken.reaction(k).moment, shaken.base.measure(MOMENT))
    return Onset(sign, onsets[sign] * GRAVITY, f"There {shaken.described(k)}, so that {sym('M')} = {moment}.")


def tips(sheet: Sheet, quake: Earthquake, block: TippingBody, spectral: Value | None) -> bool:
    """Whether the earthquake tips the block: by the ground's peak, or a flexible body's `spectral` one if greater."""
    if block.tipping.value is None:
        sheet.text("The masses lie too low for any acceleration to tip the body.")
        return False
    if block.tipping.si <= 0:
        return True
    peak = spectral if spectral and spectral.si > quake.pga.si else quake.pga
    note = (
        "The body is flexible, so its whole mass takes the spectral acceleration." if peak is spectral else ""
    )
    if sheet.step(stability.TIPPING_RATIO, S_a=peak, a_t=block.tipping, note=note).si <= 1:
        sheet.text(f"The structure does not tip under the {quake.name}, so it does not rock.", EM("7-4a"))
        return False
    return True


def write_rocking(sheet: Sheet, cases: Sequence[tuple[Sheet, Earthquake, TippingBody]]) -> None:
    """For each earthquake that tips it, its own sheet and block. One is worked in full, and all are tabulated."""
    part, quake, block = worst = greatest(cases, lambda case: _rocking_period(case[1], case[2]) or 0.0)
    if len(cases) > 1:
        sheet.text(f"Rocking is worked under the {quake.name}, and then tabulated for each earthquake.")
    rows = [[case[1].name, *_criteria(case[0].quiet(case is not worst), *case[1:])] for case in cases]
    if len(cases) > 1:
        note = "Housner's criterion has a verdict only where it fails."
        sheet.table(
            "rocking", "Rocking under each earthquake", _COLUMNS, rows, reference=EM("7-4c"), note=note
        )
    names = " and the ".join(case[1].name for case in cases)
    text = f"The structure tips under the {names}. The spectral criteria only screen for overturning."
    part.warn("tips", f"{text} {NEXT_STEP}", EM("7-4d(1)"), [block.tipping])


def _criteria(sheet: Sheet, quake: Earthquake, block: TippingBody) -> list[Value | None]:
    """The period, the spectral displacement and velocity, Housner's ratio, and the three checks."""
    toe, title = _check_toe(sheet, quake, block), "Overturning by Scholl's criterion"
    if (period := _rocking_period(quake, block)) is None:
        crushed = block.tipping.si <= 0
        finding = (
            "The static loads overturn it on its crushed toe."
            if crushed
            else f"the spectrum ends at {amount(quake.spectrum.longest_period, TIME)}, before it falls to {block.tipping}"
        )
        scholl = sheet.require(
            "scholl", False if crushed else None, title, finding, earthquake=quake.name, tags=[Tag.ROTATION]
        )
        return [None, None, None, None, toe, scholl, None]
    method = f"the longest period at which the {quake.name} spectrum reaches {sym('a_t')}"
    T_r = sheet.computed(
        "T_r", period, TIME, "Period for rocking", method, symbol="T_r", uses=[block.tipping]
    )
    S_A = quake.acceleration(sheet.quiet(), T_r, "S_A_rocking")
    note = f"{sym('S_A')} is the spectrum's at that period."
    S_d = sheet.step(stability.SPECTRAL_DISPLACEMENT, S_A=S_A, T_r=T_r, note=note)
    scholl = sheet.check(
        "scholl",
        S_d,
        title,
        at_most=block.lever,
        reference=EM("Eq. 7-4"),
        earthquake=quake.name,
        advice=NEXT_STEP,
        tags=[Tag.ROTATION],
    )
    S_v = sheet.step(stability.SPECTRAL_VELOCITY, S_A=S_A, T_r=T_r)
    ratio = _housner_ratio(sheet, block, S_v)
    return [T_r, S_d, S_v, ratio, toe, scholl, _check_housner(sheet, quake, ratio)]


def _check_toe(sheet: Sheet, quake: Earthquake, block: TippingBody) -> Check:
    title = "Toe crushing while it rocks"
    if block.crushed is None or block.room_to_crush is None:
        cause = "it tips, so the toe must be checked: give the foundation's compressive_strength"
        return sheet.require("toe_crushing", None, title, cause, earthquake=quake.name, tags=[Tag.BEARING])
    return sheet.check(
        "toe_crushing",
        block.crushed,
        title,
        at_most=block.room_to_crush,
        reference=EM("2-5b(3)(d)"),
        earthquake=quake.name,
        advice="Strengthen or widen the toe.",
        note=f"The limit, {sym('B')} − 2|{sym('M_s')}|/{sym('N')}, is the length whose loss "
        "would let the static loads overturn it.",
        tags=[Tag.BEARING],
    )


def _rocking_period(quake: Earthquake, block: TippingBody) -> float | None:
    """Where the spectrum last falls through the tipping acceleration, or leaves its peak if that is lower."""
    spectrum, tipping = quake.spectrum, block.tipping.si
    if tipping <= 0:
        return None
    ordinates = dict(zip(spectrum.corners, quake.horizontal(spectrum.corners).tolist(), strict=True))
    level = min(tipping, max(ordinates.values()) * (1 - 1e-12))
    start = max(period for period, ordinate in ordinates.items() if ordinate >= level)
    end = spectrum.longest_period
    if math.isinf(end):
        end = 2 * quake.Ts.si * quake.Sa_max.si / level
    return first_zero(lambda period: float(quake.horizontal(period)) - level, start, end)


def _about_the_edge(sheet: Sheet, block: TippingBody) -> tuple[Value, Value]:
    """The level distance of the centre of mass from the edge, and the radius of gyration about that centre."""
    inertia, edge, quiet = block.inertia, block.base.length.si if block.sign > 0 else 0.0, sheet.quiet()
    method = "from the weights that have inertia"
    title = "Level distance from the centre of mass to the edge"
    d = quiet.computed("d", block.sign * (edge - inertia.x), LENGTH, title, method, symbol="d")
    title = "Radius of gyration about the centre of mass"
    r_g = quiet.computed("r_g", inertia.gyration, LENGTH, title, method, symbol="r_g")
    columns = [
        Column("Mass"),
        Column("Weight", block.base.measure(FORCE), "W"),
        Column("From the edge", LENGTH, "d"),
    ]
    columns += [Column("Height", LENGTH, "y"), Column("Gyration", LENGTH, "r_g")]
    rows = [
        (one.name, one.weight, block.sign * (edge - one.x), one.y, one.gyration) for one in inertia.masses
    ]
    parts = rows if len(rows) > 1 else []
    sheet.table(
        "edge",
        "The masses about the edge on which the body rocks",
        columns,
        [*parts, ("The whole body", inertia.weight, d, inertia.height, r_g)],
        emphasis=[len(parts)],
        note="Each radius of gyration is polar, about the row's own centre.",
    )
    return d, r_g


def _housner_ratio(sheet: Sheet, block: TippingBody, S_v: Value) -> Value:
    d, r_g = _about_the_edge(sheet, block)
    r = sheet.step(stability.EDGE_DISTANCE, d=d, h_e=block.inertia.height)
    r_o = sheet.step(stability.EDGE_GYRATION, r=r, r_g=r_g)
    alpha = sheet.step(stability.SLENDERNESS, a_t=block.tipping)
    return sheet.step(
        stability.HOUSNER_RATIO, alpha_cr=sheet.step(stability.HOUSNER, S_v=S_v, r=r, r_o=r_o), alpha=alpha
    )


def _check_housner(sheet: Sheet, quake: Earthquake, ratio: Value) -> Check | None:
    if ratio.si < 1:
        sheet.text(
            "A ratio of 1 marks an even chance of overturning, so a lower one is a margin and not a pass."
        )
        return None
    finding = f"The ratio is {ratio}: the chance of overturning is even or worse."
    return sheet.require(
        "housner",
        False,
        "Overturning by Housner's criterion",
        finding,
        reference=EM("Eq. 7-2"),
        uses=[ratio],
        earthquake=quake.name,
        advice=NEXT_STEP,
        tags=[Tag.ROTATION],
    )
