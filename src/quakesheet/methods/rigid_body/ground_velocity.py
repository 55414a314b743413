"""Whether the peak ground velocity that enters Richards and Elms' estimate suits the earthquake's spectrum."""

from __future__ import annotations

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.provisions import stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value, amount, evaluate
from quakesheet.sheet.measures import DISPLACEMENT, VELOCITY

# Neither rigid-body stage settles sliding while the displacement that the project limits is in doubt.
SLIP_IN_DOUBT = (Tag.SLIDING, Tag.SEISMIC_COEFFICIENT, Tag.SLIDING_DISPLACEMENT)


def velocity_factor(quake: Earthquake) -> float:
    """The spectrum's velocity at 1 s, over that of a rock spectrum with the same peak acceleration.

    The manual's 30 in/s for each g is taken to suit rock, whose ordinate at 1 s is about its peak acceleration.
    """
    period = min(stability.VELOCITY_PERIOD, quake.spectrum.longest_period)
    ordinate = float(quake.horizontal(period))
    return ordinate * period / (quake.pga.si * stability.VELOCITY_PERIOD)


def question_velocity(
    sheet: Sheet, quake: Earthquake, stated: Value | None, key: str, slip: Value, limit: Value | None
) -> None:
    """For a base that slides: list a default velocity, and leave sliding open if that default decides it."""
    A = evaluate(stability.RIGID_COEFFICIENT, a_m=quake.pga.si)
    default = evaluate(stability.ASSUMED_VELOCITY, A=A)
    factor = velocity_factor(quake)
    suggested = (
        f"The {quake.name} spectrum suggests a peak ground velocity of {amount(factor * default, VELOCITY)}"
    )
    if stated:
        if stated.si < stability.LEAST_VELOCITY_SHARE * factor * default:
            at_suggested = (slip.value or 0.0) * (factor * default / stated.si) ** 2
            _question_low_velocity(
                sheet, quake, f"{suggested}, far above the {stated} given.", at_suggested, limit
            )
        return
    reason = "EM 4-7b gives 30 in/s for each g, for preliminary design. It is too low for soft ground."
    title = f"Peak ground velocity, {quake.name}"
    sheet.unconfirmed("v_m", default, VELOCITY, title, key=key, reason=reason, symbol="v_m")
    if slip.value is None:
        return
    scaled = slip.si * factor**2
    text = (
        f"{suggested}, by the program's own scaling from its ordinate at 1 s, against the default of "
        f"{amount(default, VELOCITY)}. The displacement would then be {amount(scaled, DISPLACEMENT)}"
    )
    if limit and slip.si <= limit.si < scaled:
        sheet.leave_open(
            "velocity",
            f"{text}, which exceeds the {limit} allowed.",
            SLIP_IN_DOUBT,
            advice=f"State `peak_ground_velocity.{quake.name}` from the hazard study.",
            earthquake=quake.name,
            reference=EM("4-7b"),
            uses=[slip, limit],
        )
    elif factor > stability.SOFT_GROUND_FACTOR:
        sheet.warn("velocity", f"{text}. State peak_ground_velocity.", EM("4-7b"), [slip])


def _question_low_velocity(
    sheet: Sheet, quake: Earthquake, text: str, slip: float, limit: Value | None
) -> None:
    """A stated velocity far below the spectrum's leaves sliding open, if the `slip` at the spectrum's would fail."""
    if limit is None or slip <= limit.si:
        sheet.warn("velocity", f"{text} Check it.")
        return
    sheet.leave_open(
        "velocity",
        f"{text} The displacement would then be {amount(slip, DISPLACEMENT)}, which exceeds the {limit} allowed.",
        SLIP_IN_DOUBT,
        advice=f"Correct `peak_ground_velocity.{quake.name}`, or cite the hazard study in a `velocity_justification`.",
        earthquake=quake.name,
        reference=EM("4-7b"),
        uses=[limit],
    )
