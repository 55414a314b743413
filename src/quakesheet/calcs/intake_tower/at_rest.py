"""The tower's base with no earthquake: flotation, and the pressure on the foundation (EM 7-5a)."""

import math
from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.governing import greatest
from quakesheet.methods.rigid_body.base import Base, Resultants, base_response, check_base
from quakesheet.methods.rigid_body.criteria import StabilityLimits
from quakesheet.methods.rigid_body.inputs import Foundation
from quakesheet.provisions import dynamics
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value
from quakesheet.sheet.measures import FORCE, LENGTH, MOMENT, VOLUME

from .inputs import Inputs
from .model import Condition


def write_base_at_rest(
    sheet: Sheet, tower: Inputs, weight: Value, conditions: Sequence[Condition], critical: bool
) -> bool:
    """Check the pool that lifts the tower most and that which loads its base most. Returns whether it stands."""
    limits = StabilityLimits("static", tower.criteria, tower.key, critical)
    wet = [condition for condition in conditions if condition.water.volumes_above(0.0)[0] > 0]
    if wet or tower.foundation:
        sheet.heading("The base at rest", EM("7-5a"))
    if wet:
        sheet.tag(Tag.UPLIFT)
        _check_flotation(sheet, tower, weight, wet, limits)
    stands = all(net_weight(condition) > 0 for condition in conditions)
    if not tower.foundation:
        text = "No foundation is given, so sliding, tipping and bearing are not checked."
        advice = "Give the tower's `foundation`."
        tags = [Tag.SLIDING, Tag.ROTATION, Tag.BEARING]
        sheet.leave_open("no_foundation", text, tags, advice=advice, reference=EM("7-5"))
    elif stands:
        heaviest = greatest(conditions, net_weight)
        _check_base(sheet.part("base.static"), tower, tower.foundation, weight, heaviest, limits)
    return stands


def net_weight(condition: Condition) -> float:
    """On the base, less the uplift."""
    return float(condition.structure.static.reactions[0, 2])


def water_volumes(sheet: Sheet, condition: Condition) -> dict[str, Value]:
    """The water that the tower holds and that it displaces, as `V_in` and `V_out`."""
    displaced, held = condition.water.volumes_above(0.0)
    inside = sheet.computed(
        "V_i", held, VOLUME, "Water inside", "The openings, up to its level", symbol="V_in"
    )
    outside = sheet.computed(
        "V_o", displaced, VOLUME, "Water displaced", "The outline, up to the pool", symbol="V_out"
    )
    return {"V_in": inside, "V_out": outside}


def base_of(sheet: Sheet, condition: Condition, axis: int) -> Base:
    """The base as it is shaken along an axis. A circle is taken as its inscribed square."""
    plan = condition.water.shaft.footing.plan
    length, width = np.roll(plan.size, axis) * (math.sqrt(0.5) if plan.circular else 1.0)
    quiet = sheet.quiet()
    return Base(
        quiet.computed("B", length, LENGTH, "Base along the shaking", "Geometry", symbol="B"),
        quiet.computed("b_w", width, LENGTH, "Base across the shaking", "Geometry", symbol="b_w"),
    )


def _check_flotation(
    sheet: Sheet, tower: Inputs, weight: Value, wet: Sequence[Condition], limits: StabilityLimits
) -> None:
    lightest = greatest(wet, lambda each: -net_weight(each) / each.water.volumes_above(0.0)[0])
    part = sheet.part("base.flotation")
    known = {"W": weight, "gamma_w": tower.water_unit_weight, **water_volumes(part, lightest)}
    sheet.check(
        "flotation",
        part.step_from(dynamics.TOWER_FLOTATION, known),
        f"Flotation, {lightest.name} pool",
        at_least=limits.get(part, "flotation"),
        advice="Add weight or anchors.",
        tags=limits.tags(Tag.FLOTATION),
    )


def _check_base(
    sheet: Sheet,
    tower: Inputs,
    foundation: Foundation,
    weight: Value,
    condition: Condition,
    limits: StabilityLimits,
) -> None:
    sheet.text(
        "The tower is symmetric and the water presses on all its sides, so the base carries only the net weight. "
        f"That is greatest in the {condition.name} pool."
    )
    quiet = sheet.quiet()
    known = {"W": weight, "gamma_w": tower.water_unit_weight, **water_volumes(quiet, condition)}
    forces = Resultants(
        sheet.step_from(dynamics.NET_WEIGHT, known),
        quiet.computed("T", 0.0, FORCE, "Static shear", "Symmetry", symbol="T"),
        quiet.computed("M", 0.0, MOMENT, "Static moment", "Symmetry", symbol="M"),
    )
    base = base_of(sheet, condition, 0)
    check_base(sheet, base, [base_response(quiet, base, forces, foundation)], foundation, limits)
