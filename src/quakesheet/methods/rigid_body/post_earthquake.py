"""The static checks after the earthquake, on the crack that the shaking has opened (EM 6-6b(2))."""

from __future__ import annotations

from collections.abc import Sequence

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.uplift import Uplift
from quakesheet.project.fields import Invalid
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value
from quakesheet.sheet.measures import LENGTH

from .body import Body
from .criteria import StabilityLimits
from .inputs import Options
from .seismic import ShakenBody
from .static import Damage, static_state

CRACK_ROUNDING = 0.005  # of a crack's length, which the engineer may copy to three figures


def check_after_earthquake(
    sheet: Sheet,
    body: Body,
    uplift: Uplift,
    shaken: ShakenBody,
    quakes: Sequence[Earthquake],
    options: Options,
    limits: StabilityLimits,
    moved_by: Sequence[Earthquake],
) -> None:
    """Check a body that holds water, or that is given a crack. The earthquakes `moved_by` slide or tip it."""
    typed = options.post_earthquake_crack
    _require_crack_within_base(body, options)
    if not typed and not (quakes and uplift.acts):
        return
    part = sheet.part("post_earthquake", "After the earthquake", EM("6-6b(2)"))
    if typed and (options.crack_justification or not quakes):
        _state_justified_crack(part, options)
        static_state(part, body, uplift, options, limits, Damage(typed))
        return
    quake = greatest(quakes, lambda one: one.kh.si)
    unbonded = _lengths_opened(part, shaken, quake)
    crack = _crack_left(part, quake, _at_wet_end(unbonded, uplift), typed)
    if _loses_cohesion(part, options, moved_by):
        unbonded = (uplift.length, uplift.length)
    is_unchanged = not typed and unbonded == shaken.static.cracks and crack.si == shaken.static.crack
    if is_unchanged:
        part.text("The shaking opens no more of the base, so the forces are the static ones.")
    static_state(part, body, uplift, options, limits, Damage(crack, unbonded), in_full=not is_unchanged)


def _at_wet_end(lengths: tuple[float, float], uplift: Uplift) -> float:
    """Of the lengths at the heel and the toe, the one where the water enters."""
    heel, toe = lengths
    return heel if uplift.enters_at_heel else toe


def _loses_cohesion(sheet: Sheet, options: Options, moved_by: Sequence[Earthquake]) -> bool:
    """Whether an earthquake breaks the bond of the whole base. If so, the sheet says it."""
    if moved_by and options.foundation.cohesion.si:
        sheet.text(
            f"The peak acceleration of the {moved_by[-1].name} slides or tips the body, so no cohesion is left."
        )
        return True
    return False


def _state_justified_crack(sheet: Sheet, options: Options) -> None:
    if options.crack_justification:
        crack = options.post_earthquake_crack
        text = f"The earthquake is taken to leave a crack of {crack}: {options.crack_justification}"
        sheet.assume("crack", text, EM("6-6b(2)"))


def _require_crack_within_base(body: Body, options: Options) -> None:
    typed = options.post_earthquake_crack
    if typed and typed.si > body.base.length.si * (1 + 1e-9):
        raise Invalid("is longer than the base", at=typed)


def _lengths_opened(sheet: Sheet, shaken: ShakenBody, quake: Earthquake) -> tuple[float, float]:
    """The lengths that the earthquake opens at the heel and at the toe."""
    if not shaken.has_solution(quake):
        sheet.leave_open(
            "crack_unknown",
            f"The backfill's thrust under the {quake.name} has no solution, so the crack may be longer than that checked.",
            [Tag.SLIDING, Tag.ROTATION, Tag.POST_EARTHQUAKE],
            advice="Give a `post_earthquake_crack` and its `crack_justification`.",
        )
    return shaken.cracks_after(min(quake.kh.si, shaken.largest_coefficient))


def _crack_left(sheet: Sheet, quake: Earthquake, length: float, typed: Value | None) -> Value:
    """The crack that the seismic coefficient opens from the higher pool, or the typed one if that is no shorter."""
    opened = sheet.computed(
        "L_eq",
        length,
        LENGTH,
        f"Crack left by the {quake.name}, from the higher pool",
        "the length of base out of compression under the seismic coefficient",
        symbol="L_eq",
        uses=[quake.kh],
    )
    if typed is None:
        return opened
    if typed.si >= length * (1 - CRACK_ROUNDING):
        return typed
    text = (
        f"The post_earthquake_crack of {typed} is not used, as the {quake.name} opens {opened}. "
        "A shorter crack needs a crack_justification."
    )
    sheet.warn("short_crack", text, EM("6-6b(2)"), [typed, opened])
    return opened
