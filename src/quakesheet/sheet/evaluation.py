"""What an expression means: its dimension, and its value in SI."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from .expression import Call, FormulaError, Name, Negative, Node, Number, Operation, names
from .measures import usual
from .units import DIMENSIONLESS, Dimension, UnitError, unit


class NotEvaluated(ArithmeticError):
    """There is no number, for this cause. Whatever rests on it reads NOT EVALUATED."""


# The only units that a formula knows: none could be taken for an engineer's variable.
UNITS = {
    **{name: name for name in ("psi", "ksi", "psf", "ksf", "pcf", "kPa", "MPa", "GPa", "kip", "lb", "kN", "mm", "deg", "yr")},
    "inch": "in", "foot": "ft", "metre": "m", "meter": "m", "sec": "s",
}  # fmt: skip
TOO_LARGE = 1e200  # short of overflow, so that a result can be shown in any unit
CONSTANTS = frozenset({"g", "pi", *UNITS})

_OF_A_NUMBER: dict[str, Callable[[float], float]] = {
    "sin": math.sin, "cos": math.cos, "tan": math.tan, "asin": math.asin, "acos": math.acos, "atan": math.atan,
    "sinh": math.sinh, "cosh": math.cosh, "tanh": math.tanh, "exp": math.exp, "ln": math.log, "log10": math.log10,
    # Rounded first, so that 12 in over 1 ft is one whole in either system of units.
    "floor": lambda x: math.floor(round(x, 9)), "ceil": lambda x: math.ceil(round(x, 9)),
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[..., float]] = {
    **_OF_A_NUMBER,
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
}
_OPERATORS: dict[str, Callable[[Any, Any], float]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow,
}  # fmt: skip


def value_of(node: Node, values: Mapping[str, float]) -> float:
    """The value of an expression. Raises NotEvaluated where arithmetic gives no finite, real number."""
    try:
        return _value(node, values)
    except ZeroDivisionError:
        raise NotEvaluated("division by zero") from None
    except OverflowError:
        raise NotEvaluated("a number too large to hold") from None


def _value(node: Node, values: Mapping[str, float]) -> float:
    match node:
        case Number(text):
            result = float(text)
        case Name(name) if name in values:
            result = values[name]
        case Name(name):
            result = math.pi if name == "pi" else unit(UNITS.get(name, name)).factor
        case Negative(operand):
            result = -_value(operand, values)
        case Operation(sign, left, right):
            result = _apply("the power", _OPERATORS[sign], _value(left, values), _value(right, values))
        case Call(function, arguments):
            result = _apply(function, _FUNCTIONS[function], *(_value(part, values) for part in arguments))
    if not abs(result) < TOO_LARGE:
        raise OverflowError
    return result


def _apply(name: str, function: Callable[..., float], *arguments: float) -> float:
    try:
        return float(function(*arguments))
    except ValueError:
        operation = "the square root" if name == "sqrt" else name
        operand = f"{arguments[0]:.4g}"
        if arguments[0] < 0 and name not in ("asin", "acos"):
            operand = "a negative number"
        raise NotEvaluated(f"{operation} of {operand} has no real value") from None


def dimension_of(node: Node, dimensions: Mapping[str, Dimension]) -> Dimension:
    """The dimension of an expression. Raises FormulaError where its parts do not agree, or no unit could show it."""
    dimension = dimension_of_part(node, dimensions)
    try:
        showable = unit(dimension.spelled("kip", "ft")).dimension == dimension
    except UnitError:
        showable = False
    if not showable:
        raise FormulaError(
            f"the result would be in {dimension.spelled()}, which no unit can show: check the powers"
        )
    return dimension


def dimension_of_part(node: Node, dimensions: Mapping[str, Dimension]) -> Dimension:
    """The same for a part of a formula, which needs no unit that can be shown."""
    match node:
        case Number():
            return DIMENSIONLESS
        case Name(name) if name in dimensions:
            return dimensions[name]
        case Name(name):
            return DIMENSIONLESS if name == "pi" else unit(UNITS.get(name, name)).dimension
        case Negative(operand):
            return dimension_of_part(operand, dimensions)
        case Operation():
            return _operation(node, dimensions)
        case Call(function, arguments):
            return _call(function, arguments, dimensions)


def refuse_fractional_power(dimension: Dimension) -> None:
    """Raise FormulaError for a dimension such as the root of a stress: an empirical formula that lacks its unit."""
    if not dimension.is_whole:
        raise FormulaError(
            f"this gives a fractional power of a unit ({dimension.spelled()}). An empirical formula must name the "
            "unit that it was written for, as in 57000 * sqrt(f_c * psi) or 0.3 * (f_c / MPa)^(2/3) * MPa"
        )


def _operation(node: Operation, dimensions: Mapping[str, Dimension]) -> Dimension:
    match node.operator:
        case "+":
            return _shared("add", (node.left, node.right), dimensions)
        case "-":
            return _shared("subtract", (node.left, node.right), dimensions)
        case "*":
            return dimension_of_part(node.left, dimensions) * dimension_of_part(node.right, dimensions)
        case "/":
            return dimension_of_part(node.left, dimensions) / dimension_of_part(node.right, dimensions)
    return _power(node.left, node.right, dimensions)


def _shared(verb: str, nodes: tuple[Node, ...], dimensions: Mapping[str, Dimension]) -> Dimension:
    """The one dimension of terms that are added or compared. A plain zero goes with anything."""
    terms = (node for node in nodes if not (isinstance(node, Number) and float(node.text) == 0))
    found = list(dict.fromkeys(dimension_of_part(node, dimensions) for node in terms))
    if len(found) > 1:
        for dimension in found:
            refuse_fractional_power(dimension)
        raise FormulaError(f"cannot {verb} {usual(found[0]).name} and {usual(found[1]).name}")
    return found[0] if found else DIMENSIONLESS


def _power(base: Node, exponent: Node, dimensions: Mapping[str, Dimension]) -> Dimension:
    if dimension_of_part(exponent, dimensions) != DIMENSIONLESS:
        raise FormulaError("an exponent must be a pure number")
    dimension = dimension_of_part(base, dimensions)
    if dimension == DIMENSIONLESS:
        return dimension
    try:
        power = None if any(names(exponent)) else value_of(exponent, {})
    except NotEvaluated:
        power = None
    if power is None or abs(power) > 9 or abs(Fraction(power).limit_denominator(100) - power) > 1e-12:
        raise FormulaError(
            "a quantity with a unit can be raised only to a fixed, simple power such as 2 or (1/3): "
            "divide it by its unit first, as in (f_c / psi)^n"
        )
    return dimension ** Fraction(power).limit_denominator(100)


def _call(function: str, arguments: tuple[Node, ...], dimensions: Mapping[str, Dimension]) -> Dimension:
    if function not in _FUNCTIONS:
        raise FormulaError(f'"{function}" is not a function; these are: {", ".join(sorted(_FUNCTIONS))}')
    if function in ("min", "max"):
        if len(arguments) < 2:
            raise FormulaError(f"{function} takes two values or more")
        return _shared("compare", arguments, dimensions)
    if len(arguments) != 1:
        raise FormulaError(f"{function} takes one value (a comma separates values, never decimals)")
    dimension = dimension_of_part(arguments[0], dimensions)
    if function in _OF_A_NUMBER and dimension != DIMENSIONLESS:
        raise FormulaError(f"{function} takes a pure number or an angle, not {usual(dimension).name}")
    return dimension ** Fraction(1, 2) if function == "sqrt" else dimension
