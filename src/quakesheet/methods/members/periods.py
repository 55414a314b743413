"""The periods of a structure whose forces are given: one, or one for sway along each axis."""

from __future__ import annotations

from typing import Annotated

from quakesheet.chapters.context import Context
from quakesheet.project.fields import Invalid, Link, Model, Typed, entry
from quakesheet.sheet import Input, Value
from quakesheet.sheet.measures import TIME

Period = Annotated[Input | Link, Typed(TIME, linked=True)]


class Periods(Model):
    """The structure's periods for sway along the section's axes."""

    x: Period = entry("Sway along x", "T_x", above=0)
    y: Period = entry("Sway along y", "T_y", above=0)


def sway_periods(given: Input | Link | Periods, context: Context) -> tuple[Value, Value]:
    """The periods along x and y, as typed or as found in the records that are named."""
    x, y = (given.x, given.y) if isinstance(given, Periods) else (given, given)
    return _period(x, context), _period(y, context)


def _period(given: Input | Link, context: Context) -> Value:
    period = context.value(given)
    if period.si <= 0:
        raise Invalid(f"a period must be greater than 0, but {period.id} is {period}", "period")
    return period
