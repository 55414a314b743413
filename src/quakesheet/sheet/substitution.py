"""The numbers that go into a formula's substituted line.

They carry as many figures as it takes for a reader with a calculator to get the printed result.
"""

from __future__ import annotations

import math

from .evaluation import NotEvaluated, value_of
from .formula import Formula
from .measures import ACCELERATION, RATIO, Measure, System
from .numbers import FIGURES, as_printed, figures_as_typed, quantity_text
from .quantities import Quantity
from .records import Input, Lookup, Step, Value
from .results import Results
from .units import unit

MOST_FIGURES = 13
_GRAVITY = Quantity(unit("g").factor, Measure("acceleration", "ft/s^2", "m/s^2"))


def value_text(record: Value, system: System) -> str:
    """A record's value with its unit. An input keeps the figures that were typed."""
    if record.value is None:
        return getattr(record, "text", "") or "not evaluated"
    figures = (
        figures_as_typed(record.value / record.measure.factor(system))
        if isinstance(record, Input)
        else FIGURES
    )
    return quantity_text(record.value, record.measure, system, figures)


def substituted(step: Step | Lookup, results: Results) -> dict[str, str]:
    """The printed quantity for each operand. Gravity is among them, unless accelerations in g cancel it."""
    system = results.project.units
    formula = Formula(step.formula, "")
    operands, least = _operands(step, results)
    if "g" in formula.names and all(one.measure != ACCELERATION for one in (step, *operands.values())):
        operands.setdefault("g", _GRAVITY)
    factors = {name: operand.measure.factor(system) for name, operand in operands.items()}

    def reproduces(figures: int) -> bool:
        printed = {
            name: as_printed(operand.value / factors[name], max(figures, least.get(name, 0))) * factors[name]
            for name, operand in operands.items()
        }
        try:
            return _agree(value_of(formula.tree, printed), step.si, step.measure.factor(system))
        except NotEvaluated:
            return False

    figures = FIGURES
    if step.value is not None:
        while figures < MOST_FIGURES and not reproduces(figures):
            figures += 1
    return {
        name: quantity_text(operand.value, operand.measure, system, max(figures, least.get(name, 0)))
        for name, operand in operands.items()
    }


def _operands(step: Step | Lookup, results: Results) -> tuple[dict[str, Quantity], dict[str, int]]:
    """The operands that have a value, and the figures that those which were typed must keep."""
    operands = {}
    least = {}
    for name, given in step.operands.items():
        if not isinstance(given, str):
            operands[name] = Quantity(given, RATIO)
        elif isinstance(record := results[given], Value) and record.value is not None:
            operands[name] = Quantity(record.value, record.measure)
            if isinstance(record, Input):
                least[name] = figures_as_typed(record.value / record.measure.factor(results.project.units))
    return operands, least


def _agree(again: float, value: float, factor: float) -> bool:
    """Whether two results differ by no more than one in the last figure printed."""
    shown = as_printed(value / factor)
    if shown == 0:
        return again == 0
    last_place = 10.0 ** (math.floor(math.log10(abs(shown))) - FIGURES + 1)
    return abs(again / factor - shown) <= last_place
