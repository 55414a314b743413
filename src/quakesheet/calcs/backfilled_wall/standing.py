"""Whether the wall stands under its static loads: at rest, and on the cracks that the earthquakes leave."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.standing import Cracks, PlaneAtRest, check_standing
from quakesheet.methods.rigid_body.criteria import StabilityLimits
from quakesheet.methods.rigid_body.plausibility import state_raised_underside
from quakesheet.methods.uplift import question_drains, question_water
from quakesheet.provisions import earth_pressure
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, amount, evaluate
from quakesheet.sheet.measures import LENGTH, RATIO

from .model import WallModel
from .suites import WallSuite


def check_at_rest(
    sheet: Sheet, model: WallModel, critical: bool, may_be_critical: bool
) -> dict[str, PlaneAtRest]:
    """Sliding and the resultant on every plane, and bearing and flotation on the base."""
    part = sheet.part("at_rest", "Stability at rest", EM("7-5a"))
    if model.holds_water:
        sheet.tag(Tag.HOLDS_WATER, Tag.UPLIFT)
    _question_low_pressure(part, model)
    question_drains(part, model.wall, model.geometry.uplift)
    question_water(part, model.wall, model.geometry.uplift)
    _question_step(part, model)
    _question_weak_ground(part, model)
    states = _check(part, model, "static", critical, {})
    if may_be_critical:
        _ask_if_critical(part, model, states)
    return states


def check_after_earthquake(sheet: Sheet, suites: Sequence[WallSuite], critical: bool) -> None:
    """The same checks on the longest cracks of any motion, with water in them."""
    model = suites[0].model
    part = sheet.part("post_earthquake", "Stability after the earthquake", EM("6-6b(2)"))
    cracks = {}
    rows: list[list[float | str]] = []
    for name, chord in model.geometry.planes.items():
        at_heel = max(suite.cracks[name][0] for suite in suites)
        at_toe = max(suite.cracks[name][1] for suite in suites)
        cracks[name] = (at_heel, at_toe)
        rows.append([chord.title, at_heel, at_toe])
    columns = [Column("Plane"), Column("From the heel", LENGTH), Column("From the toe", LENGTH)]
    note = (
        "The longest that opens under any motion. A crack has no cohesion. One that reaches the higher pool holds its "
        "full pressure. The backfill is taken to return to its pressure at rest."
    )
    part.table("cracks", "Cracks that the earthquake leaves", columns, rows, note=note)
    _check(part, model, "post_earthquake", critical, cracks)


def _check(
    sheet: Sheet, model: WallModel, condition: str, critical: bool, cracks: Mapping[str, Cracks]
) -> dict[str, PlaneAtRest]:
    wall = model.wall
    return check_standing(
        sheet,
        model.geometry,
        model.static_forces,
        StabilityLimits(condition, wall.criteria, wall.key, critical),
        cracks=cracks,
        allowable_bearing=wall.foundation.allowable_bearing,
        resting_water=_resting_water(model),
    )


def _resting_water(model: WallModel) -> float:
    """The weight of the pools on the wall's faces."""
    pools = [load for title, load in model.loads.items() if title in ("Headwater", "Tailwater")]
    return float(sum(model.cuts[BASE].resolver[0] @ model.mesh.gather(load) for load in pools))


def _question_low_pressure(sheet: Sheet, model: WallModel) -> None:
    """No backfill stands with less than its active pressure."""
    for number, band in enumerate(model.ground.backfill, 1):
        active = evaluate(earth_pressure.COULOMB, phi=band.friction_angle.si, delta=0.0, beta=0.0)
        if band.at_rest < active * (1 - 1e-6):
            sheet.leave_open(
                f"below_active{number}",
                f"The coefficient of pressure at rest of “{band.name}”, {band.soil.at_rest_coefficient}, is less than "
                f"its active coefficient, {amount(active, RATIO, figures=3)}, which is the least that the soil can exert.",
                [Tag.SLIDING, Tag.ROTATION],
                advice="Raise its `at_rest_coefficient`, or leave it out.",
            )


def _question_step(sheet: Sheet, model: WallModel) -> None:
    """The model has no rock above the wall's lowest edge, so a step in the base can only be an overhang."""
    stated = model.wall.underside
    section = model.geometry.monolith
    if stated == "on_rock" and section.step_height:
        sheet.leave_open(
            "stepped_base",
            "The step in the base bears on rock, but the model takes it as a free overhang, with too little uplift.",
            [Tag.SLIDING, Tag.ROTATION, Tag.BEARING],
            advice="Give the wall a level base, or check it with the kind `stability`.",
        )
    else:
        state_raised_underside(sheet, section, stated)


def _question_weak_ground(sheet: Sheet, model: WallModel) -> None:
    """The wall can slide just under its base, in ground that has less friction than the base is given."""
    if not model.ground.rock:
        return
    top = model.ground.rock[0]
    friction = top.soil.friction_angle
    of_base = model.wall.foundation.friction_angle
    if friction and friction.si < of_base.si * (1 - 1e-6):
        sheet.leave_open(
            "weak_ground",
            f"The wall stands on “{top.name}”, whose angle of friction of {friction} is less than the base's {of_base}. "
            "Sliding within it is not checked.",
            [Tag.SLIDING],
            advice="Give the `foundation` no more friction than the ground under it.",
            uses=[friction, of_base],
        )


def _ask_if_critical(sheet: Sheet, model: WallModel, states: Mapping[str, PlaneAtRest]) -> None:
    """Ask only where the answer matters: a critical wall needs a higher sliding factor at rest."""
    wall = model.wall
    limits = StabilityLimits("static", wall.criteria, wall.key, critical=False, may_be_critical=True)
    needed = limits.sliding_if_critical()
    least = min(state.sliding_factor(model.geometry.planes[name].strength) for name, state in states.items())
    if needed and least < needed:
        text = (
            f"The least sliding factor at rest is {amount(least, RATIO, figures=3)}. A critical structure would need "
            f"{needed}, and the project does not say whether this is one."
        )
        sheet.leave_open("critical", text, [Tag.CRITICALITY], reference=EM("2-1c"))
