"""The engineer's own steps: the order in which they can be worked, and the working of each."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from quakesheet.project.fields import Invalid
from quakesheet.sheet import Formula, Input, Sheet, Value, sym
from quakesheet.sheet.evaluation import CONSTANTS, dimension_of, refuse_fractional_power, value_of
from quakesheet.sheet.expression import Call, Node, names, nodes
from quakesheet.sheet.formula import split
from quakesheet.sheet.units import DIMENSIONLESS, Dimension

from .entries import OwnStep, cited
from .frequencies import PER_SECOND, Count, Counter, converted, measure_of
from .scope import Scope


def in_working_order(steps: list[OwnStep], own_prefix: str) -> list[OwnStep]:
    """The steps as typed, except that each comes after those that it uses."""
    by_symbol = {split(step.formula)[0]: step for step in steps}
    needs = {symbol: _steps_used(step, by_symbol, own_prefix) for symbol, step in by_symbol.items()}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        circle = error.args[1][::-1]
        raise Invalid(
            f"circular reference: {' needs '.join(circle)}", "formula", at=by_symbol[circle[0]]
        ) from None
    ordered: dict[str, OwnStep] = {}
    waiting = list(reversed(by_symbol))
    while waiting:
        if unmet := [name for name in needs[waiting[-1]] if name not in ordered]:
            waiting += reversed(unmet)
        else:
            symbol = waiting.pop()
            ordered[symbol] = by_symbol[symbol]
    return list(ordered.values())


def _steps_used(step: OwnStep, by_symbol: Mapping[str, OwnStep], own_prefix: str) -> list[str]:
    """The symbols of the steps that this one uses, whether it names them by symbol or by id."""
    used = [name.removeprefix(own_prefix) for name in Formula(step.formula, "").names]
    return [name for name in used if name in by_symbol]


def work_step(sheet: Sheet, step: OwnStep, scope: Scope) -> None:
    """Write one step, and add its result to the scope."""
    formula = Formula(step.formula, step.title, cited(step.reference), step.measure, step.note)
    scope.attempted.add(formula.symbol)
    operands = _operands_of(formula, scope)
    if step.heading:
        sheet.heading(step.heading)
    dimension = dimension_of(
        formula.tree, {name: record.measure.dimension for name, record in operands.items()}
    )
    if not _is_intended(dimension, step, scope):
        refuse_fractional_power(dimension)
    counts = {name: scope.count(record) for name, record in operands.items()}
    count = Counter(operands, counts).of_result(formula.tree)
    if dimension == PER_SECOND:
        formula = _as_frequency(formula, count)
    result = sheet.step_from(formula, operands)
    if not result.measure.counts and not result.measure.is_angle:
        scope.counts[result.id] = count
    scope.known[formula.symbol] = result
    if result.value is not None and (angle := _angle_meant_in_degrees(formula.tree, operands)):
        sheet.warn(
            f"radians.{formula.symbol}",
            f"In {sym(formula.symbol)}, an angle without a unit is taken as {angle:.4g} radians. If degrees "
            'are meant, write "35 deg" for a given value, and 45 * deg in a formula.',
            uses=[result],
        )


def _operands_of(formula: Formula, scope: Scope) -> dict[str, Value]:
    # The engineer's own name hides a built-in unit that is spelt the same.
    return {name: scope.named(name) for name in formula.names if name not in CONSTANTS or scope.defines(name)}


def _is_intended(dimension: Dimension, step: OwnStep, scope: Scope) -> bool:
    """Whether the step's unit or a given value has this dimension, as a fracture toughness has MPa·√m."""
    given = (
        [record.measure for record in scope.known.values() if isinstance(record, Input)]
        if not dimension.is_whole
        else []
    )
    return any(measure and measure.dimension == dimension for measure in (step.measure, *given))


def _as_frequency(formula: Formula, count: Count | None) -> Formula:
    """The formula of a result in 1/s, with the measure of what it counts, or with 2π if its unit asks for the other.

    Where the formula does not say what it counts, the step's unit does.
    """
    found = measure_of(count)
    stated = formula.measure
    if not stated:
        return replace(formula, measure=found)
    if not stated.counts or stated.counts == found.counts:
        return formula
    if not found.counts:
        return replace(
            formula, note=f"{formula.note} The formula is taken to count {stated.counts}, as its unit says."
        )
    note = f"{formula.note} The factor 2π turns {found.counts} into {stated.counts}."
    return replace(formula, text=converted(formula, stated), note=note)


def _angle_meant_in_degrees(tree: Node, operands: Mapping[str, Value]) -> float | None:
    """The first argument of sin, cos or tan that exceeds a full turn and is made of pure numbers and angles."""
    numbers = {name: one.si for name, one in operands.items() if one.measure.dimension == DIMENSIONLESS}
    for node in nodes(tree):
        if not isinstance(node, Call) or node.function not in ("sin", "cos", "tan"):
            continue
        if set(names(node)) <= numbers.keys():
            angle = value_of(node.arguments[0], numbers)
            if abs(angle) > 1.01 * math.tau:
                return angle
    return None
