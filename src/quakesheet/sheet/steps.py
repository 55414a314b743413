"""A formula applied to its operands."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .evaluation import CONSTANTS, NotEvaluated, dimension_of, value_of
from .expression import FormulaError
from .formula import Formula
from .measures import Measure, usual
from .records import Value, ids_of
from .units import DIMENSIONLESS


def evaluate(formula: Formula, **operands: float) -> float:
    """A formula's value for SI numbers, without a record: for curves, and rows that are not worked."""
    return value_of(formula.tree, operands)


def worked(formula: Formula, operands: Mapping[str, Value | float]) -> dict[str, Any]:
    """The fields of a step: its value or the cause of there being none, its measure and its operands."""
    _require_matching_operands(formula, operands)
    records = {}
    for name in formula.names:
        given = operands.get(name)
        if isinstance(given, Value):
            records[name] = given
    numbers = {name: float(given) for name, given in operands.items() if not isinstance(given, Value)}
    fields: dict[str, Any] = {
        "symbol": formula.symbol,
        "formula": formula.text,
        "measure": _measure_of_result(formula, records, numbers),
        "operands": {name: record.id for name, record in records.items()} | numbers,
        "uses": ids_of(records.values()),
    }
    return fields | _value_or_cause(formula, records, numbers)


def _require_matching_operands(formula: Formula, operands: Mapping[str, Value | float]) -> None:
    missing = set(formula.names) - CONSTANTS - operands.keys()
    unused = operands.keys() - set(formula.names)
    if missing or unused:
        raise TypeError(f"{formula.text}: missing or unused operands {sorted(missing | unused)}")


def _measure_of_result(formula: Formula, records: dict[str, Value], numbers: dict[str, float]) -> Measure:
    """The formula's own measure; or that of the first operand of the result's dimension; or the usual one."""
    dimensions = {name: record.measure.dimension for name, record in records.items()}
    dimension = dimension_of(formula.tree, dimensions | dict.fromkeys(numbers, DIMENSIONLESS))
    if formula.measure:
        if formula.measure.dimension != dimension:
            raise FormulaError(f"the result is {usual(dimension).name}, not {formula.measure.name}")
        return formula.measure
    if dimension != DIMENSIONLESS:
        for record in records.values():
            if record.measure.dimension == dimension:
                return record.measure
    return usual(dimension)


def _value_or_cause(formula: Formula, records: dict[str, Value], numbers: dict[str, float]) -> dict[str, Any]:
    for record in records.values():
        if record.value is None:
            return {"cause": record.cause or f"{record.id} is not a number"}
    try:
        values = {name: record.si for name, record in records.items()} | numbers
        return {"value": value_of(formula.tree, values) + 0.0}  # adding zero turns −0 into 0
    except NotEvaluated as error:
        return {"cause": f"{error} in {formula.symbol}"}
