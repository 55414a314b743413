"""What a beam model of the shaft cannot see: its walls under unbalanced water, and the steps between its segments."""

from collections.abc import Sequence
from itertools import pairwise

from quakesheet.mechanics.governing import greatest
from quakesheet.provisions.reinforced import BLOCK_STRESS, MODULUS_OF_RUPTURE
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, amount, evaluate
from quakesheet.sheet.measures import PERCENT, PRESSURE, RATIO

from .shaft import Lift, Shaft
from .water import Water

LEAST_SEAT = 0.1  # of the lesser section's area, over which one segment stands on the next
DIRECT_TENSION = 0.5  # of the modulus of rupture
SEPARATELY = "Check it separately, and name that calculation in an exclusion."


def judge_walls(sheet: Sheet, shaft: Shaft, pools: Sequence[Water]) -> None:
    """Leave open the walls and the steps that the plain concrete is not shown to carry."""
    _leave_loaded_walls_open(sheet, shaft, pools)
    for lower, upper in pairwise(shaft.lifts):
        _leave_unseated_segment_open(sheet, lower, upper)


def _leave_loaded_walls_open(sheet: Sheet, shaft: Shaft, pools: Sequence[Water]) -> None:
    cases = [(lift, water) for water in pools for lift in shaft.lifts]
    lift, water = greatest(cases, lambda case: _wall_ratio(*case))
    ratio = _wall_ratio(lift, water)
    if ratio > 1:
        sheet.leave_open(
            "walls",
            f"In the {water.name} pool, the walls of segment {lift.number} carry "
            f"{amount(abs(_net_pressure(lift, water)), PRESSURE)} of unbalanced water. By the program's own estimate, "
            f"that is {amount(ratio, RATIO, figures=2)} times what they can span in plan without their horizontal "
            "bars, which are not checked.",
            [Tag.OTHER_MEMBERS],
            advice=f"Thicken the wall. Or: {SEPARATELY}",
            reference=EM("6-3c"),
        )


def _net_pressure(lift: Lift, water: Water) -> float:
    """At the foot of a segment, positive inward."""
    outside = max(water.outside - lift.bottom, 0.0)
    inside = max(water.inside - lift.bottom, 0.0)
    return water.unit_weight * (outside - inside)


def _wall_ratio(lift: Lift, water: Water) -> float:
    """The stress in a horizontal slice, as a ring or as a closed frame on its clear spans, over its strength."""
    pressure = _net_pressure(lift, water)
    strength = lift.section.concrete.strength.si
    rupture = evaluate(MODULUS_OF_RUPTURE, f_c_prime=strength)
    thickness = min(lift.outer.size[axis] - lift.inner.size[axis] for axis in range(2)) / 2
    if lift.outer.circular:
        hoop = pressure * lift.outer.size[0] / (2 * thickness)
        return max(hoop / (BLOCK_STRESS * strength), -hoop / (DIRECT_TENSION * rupture))
    short, long = sorted(lift.inner.size)
    corner_moment = abs(pressure) * (long**3 + short**3) / (12 * (long + short))
    thrust = pressure * (short if pressure > 0 else long) / 2
    return (6 * corner_moment / thickness**2 - thrust / thickness) / rupture


def _leave_unseated_segment_open(sheet: Sheet, lower: Lift, upper: Lift) -> None:
    below = lower.section.geometry.polygon
    above = upper.section.geometry.polygon
    seat = below.intersection(above).area / min(below.area, above.area)
    if seat < LEAST_SEAT:
        sheet.leave_open(
            f"seat{upper.number}",
            f"Only {amount(seat, PERCENT, figures=2)} of the wall of segment {upper.number} stands on that of segment "
            f"{lower.number}. The slab or corbel that carries it is not checked.",
            [Tag.OTHER_MEMBERS],
            advice=SEPARATELY,
            reference=EM("6-3c"),
        )
