"""The uplift under a base or in a level joint, from a structure's pools and drains."""

from __future__ import annotations

from quakesheet.mechanics.uplift import DrainLine, Uplift
from quakesheet.project.dam_loads import Water
from quakesheet.project.fields import Invalid

ROUNDING = 1e-9  # m


def uplift_under(
    length: float, water: Water, *, heel_head: float, toe_head: float, outlet_head: float | None
) -> Uplift:
    """The water pressure on a level plane, from the heights of the pools and of the drains' outlet above it.

    A pool below the plane adds no pressure. `outlet_head` is None for a lift joint, which the foundation's
    drains do not relieve.
    """
    unit_weight = water.water_unit_weight.si
    drain_line = None
    if water.drains and outlet_head is not None:
        distance = water.drains.distance
        if distance.si >= length - ROUNDING:
            raise Invalid("the drains must lie within the base", at=distance)
        drain_line = DrainLine(distance.si, water.drains.effectiveness.si, unit_weight * outlet_head)
    return Uplift(length, unit_weight * max(heel_head, 0.0), unit_weight * max(toe_head, 0.0), drain_line)
