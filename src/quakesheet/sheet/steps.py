"""A formula applied to its operands."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .evaluation import CONSTANTS, NotEvaluated, dimension_of, value_of
from .expression import FormulaError
from .formula import Formula
from .measures import usual
from .records import Value, ids_of
from .units import DIMENSIONLESS


def evaluate(formula: Formula, **operands: float) -> float:
    """A formula's value for SI numbers, without a record: for curves, and rows that are not worked."""
    return value_of(formula.tree, operands)


def worked(formula: Formula, operands: Mapping[str, Value | float]) -> dict[str, Any]:
    """The fields of a step: its value or the cause of there being none, its measure and its operands."""
    if stray := (set(formula.names) - CONSTANTS - operands.keys()) | (operands.keys() - set(formula.names)):
        raise TypeError(f"{formula.text}: missing or unused operands {sorted(stray)}")
    records = {name: given for name in formula.names if isinstance(given := operands.get(name), Value)}
    numbers = {name: float(given) for name, given in operands.items() if not isinstance(given, Value)}
    dimensions = {name: record.measure.dimension for name, record in records.items()}
    dimension = dimension_of(formula.tree, dimensions | dict.fromkeys(numbers, DIMENSIONLESS))
    alike = (r.measure for r in records.values() if r.measure.dimension == dimension != DIMENSIONLESS)
    measure = formula.measure or next(alike, usual(dimension))
    if measure.dimension != dimension:
        raise FormulaError(f"the result is {usual(dimension).name}, not {measure.name}")
    fields: dict[str, Any] = {
        "symbol": formula.symbol,
        "formula": formula.text,
        "measure": measure,
        "operands": {name: record.id for name, record in records.items()} | numbers,
        "uses": ids_of(records.values()),
    }
    if missing := next((record for record in records.values() if record.value is None), None):
        return fields | {"cause": missing.cause or f"{missing.id} is not a number"}
    try:
        values = {name: record.si for name, record in records.items()} | numbers
        return fields | {"value": value_of(formula.tree, values) + 0.0}
    except NotEvaluated as error:
        return fields | {"cause": f"{error} in {formula.symbol}"}
