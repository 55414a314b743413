"""The place of the resultant and the bearing pressure, at every instant of an earthquake."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.standing import is_joint
from quakesheet.methods.rigid_body.base import Base
from quakesheet.methods.rigid_body.criteria import StabilityLimits
from quakesheet.provisions import stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Column, Sheet, Tag, Value, amount
from quakesheet.sheet.measures import FORCE_PER_LENGTH, LENGTH, MOMENT_PER_LENGTH, TIME

from .suites import NetForces, WallSuite

ROCKS = (
    "The wall tips or lifts, which this bonded model cannot follow. Assess its rocking (7-4), or widen it."
)


def check_overturning(sheet: Sheet, suite: WallSuite, limits: StabilityLimits) -> None:
    """Check the resultant on the base and on each joint that may crack, and the bearing under the base."""
    sheet.heading("Overturning and bearing", EM("G-8e, 7-4a"), 3)
    sheet.text(
        "The base carries no tension, and neither does a lift joint unless the stress beside it is shown to stay within "
        "its static strength. On each such plane the resultant is found at every instant, with the uplift at rest."
    )
    required = limits.get(sheet, "base_in_compression")
    rows = []
    for name, chord in suite.model.geometry.planes.items():
        if is_joint(chord) and not suite.carries_tension(name):
            part = sheet.quiet(name != BASE).part(f"{name}.overturning")
            rows.append(_check_resultant(part, suite, name, required))
    columns = [
        Column("Plane"),
        Column("Net normal", FORCE_PER_LENGTH, "N"),
        Column("Moment", MOMENT_PER_LENGTH, "M"),
        Column("Eccentricity", LENGTH, "e"),
        Column("Allowable", LENGTH, "e_max"),
        Column("Verdict"),
    ]
    sheet.table("resultants", "Greatest eccentricity of the resultant", columns, rows, reference=EM("7-4a"))
    if allowable := suite.model.wall.foundation.allowable_bearing:
        _check_bearing(sheet.part(f"{BASE}.pressure"), suite, allowable, limits)


def _worst_instant(
    sheet: Sheet, cases: Sequence[NetForces], measure: Callable[[NetForces], Floats], words: str
) -> tuple[Value, Value]:
    """Record the net normal force and the moment at the instant when a measure of them is greatest."""
    worst = greatest(cases, lambda case: measure(case).max())
    step = first_greatest(measure(worst))
    when = f"{worst.label}, at {amount(step * worst.time_step, TIME, figures=3)}"
    title = f"Net normal force at the greatest {words}"
    normal = sheet.computed("N", worst.normal[step], FORCE_PER_LENGTH, title, when, symbol="N")
    title = "Moment about the plane's middle then"
    return normal, sheet.computed("M", worst.moment[step], MOMENT_PER_LENGTH, title, when, symbol="M")


def _base(sheet: Sheet, suite: WallSuite, plane: str) -> Base:
    span = suite.at_rest[plane].reaction.length
    return Base(
        sheet.quiet().computed("B", span, LENGTH, "Length of the plane", "From the outline", symbol="B")
    )


def _check_resultant(
    sheet: Sheet, suite: WallSuite, plane: str, required: Value
) -> list[Value | Check | str | None]:
    """Check the greatest eccentricity on a plane, and return its row of the table."""
    place = suite.model.geometry.planes[plane].title
    cases = suite.net_forces(plane)
    normal, moment = _worst_instant(sheet, cases, lambda case: np.abs(case.eccentricities), "eccentricity")
    allowed = _base(sheet, suite, plane).step(sheet, stability.ALLOWED_ECCENTRICITY, r_req=required)
    title = f"{place}: location of the resultant, time history"
    tags = (Tag.ROTATION, Tag.TIME_HISTORY)
    if min(case.normal.min() for case in cases) <= 0:
        finding = "At some instant the plane has no net normal force."
        check = sheet.require(
            "resultant", False, title, finding, earthquake=suite.earthquake, advice=ROCKS, tags=tags
        )
        return [place, normal, moment, None, allowed, check]
    eccentricity = sheet.step(stability.ECCENTRICITY, M=moment, N=normal)
    check = sheet.check(
        "resultant",
        eccentricity,
        title,
        at_most=allowed,
        reference=EM("7-4a, 7-5a"),
        earthquake=suite.earthquake,
        advice=ROCKS,
        tags=tags,
    )
    return [place, normal, moment, eccentricity, allowed, check]


def peak_pressures(forces: NetForces, span: float) -> Floats:
    """The pressure at the more loaded edge of a base that carries no tension, while the resultant is within it."""
    eccentricity = np.abs(forces.eccentricities)
    whole = forces.normal / span * (1 + 6 * eccentricity / span)
    partial = 2 * forces.normal / (3 * (span / 2 - eccentricity))
    return np.where(eccentricity <= span / 6, whole, partial)


def _check_bearing(sheet: Sheet, suite: WallSuite, allowable: Value, limits: StabilityLimits) -> None:
    base = _base(sheet, suite, BASE)
    span = base.length.si
    cases = suite.net_forces(BASE)
    title = "Bearing, time history"
    tags = (Tag.BEARING, Tag.TIME_HISTORY)
    allowed = sheet.step(stability.ALLOWED_BEARING, q_a=allowable, i_q=limits.get(sheet, "bearing_increase"))
    if any(np.abs(case.eccentricities).max() >= span / 2 or case.normal.min() <= 0 for case in cases):
        finding = "At some instant the resultant leaves the base, so no bearing pressure can hold the wall."
        sheet.require("bearing", False, title, finding, earthquake=suite.earthquake, advice=ROCKS, tags=tags)
        return
    normal, moment = _worst_instant(sheet, cases, lambda case: peak_pressures(case, span), "pressure")
    eccentricity = sheet.step(stability.ECCENTRICITY, M=moment, N=normal)
    contact = base.step(sheet, stability.CONTACT, e=eccentricity)
    formula = stability.FULL_BEARING if eccentricity.si <= span / 6 else stability.PARTIAL_BEARING
    sheet.check(
        "bearing",
        base.step(sheet, formula, N=normal, e=eccentricity, r_c=contact),
        title,
        at_most=allowed,
        earthquake=suite.earthquake,
        advice="Evaluate a bearing failure of the foundation (7-4a).",
        tags=tags,
    )
