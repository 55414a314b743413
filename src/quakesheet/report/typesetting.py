"""An expression tree as boxes: in symbols, and with the numbers put in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from quakesheet.sheet.evaluation import UNITS
from quakesheet.sheet.expression import Call, Name, Negative, Node, Number, Operation
from quakesheet.sheet.formula import split
from quakesheet.sheet.numbers import with_unit
from quakesheet.sheet.records import Computed, Input, Lookup, Step, Value
from quakesheet.sheet.results import Results
from quakesheet.sheet.substitution import substituted, value_text

from . import boxes
from .boxes import Box, fenced, row, text
from .symbols import symbol

LINE = 30.0  # ems to the right of the equals sign
_FUNCTION_NAMES = {"log10": "log₁₀", "asin": "arcsin", "acos": "arccos", "atan": "arctan"}
_EQUALS = " =\u00a0"


def equation(step: Step | Lookup, results: Results) -> list[Box]:
    """What follows each aligned equals sign: the symbols, the numbers and the result, on as few lines as fit."""
    tree = split(step.formula)[1]
    ids = {name: given for name, given in step.operands.items() if isinstance(given, str)}
    quantities = {
        name: boxes.quantity(shown, ids.get(name, "")) for name, shown in substituted(step, results).items()
    }
    setter = _Setter(frozenset(step.operands))
    forms = [setter.set(tree)]
    result = value_text(step, results.project.units)
    if quantities:
        forms.append(replace(setter, quantities=quantities).set(tree))
    if isinstance(tree, Name) and tree.name in quantities and quantities[tree.name].text == result:
        return [row(forms[0], text(_EQUALS), replace(forms[1], kind="result"))]
    lines = [forms[0]]
    for form in [*forms[1:], replace(text(result), kind="result")]:
        needs = form.width + (0 if form.kind == "result" else boxes.text_width(result) + 1.4)
        if lines[-1].width + needs + 1.4 <= LINE:
            lines[-1] = row(lines[-1], text(_EQUALS), form)
        else:
            lines.append(form)
    return lines


def remark(record: Value) -> str:
    """What follows a value that has no formula: how it was come by."""
    if isinstance(record, Input):
        return "by default" if record.default else "as given"
    if isinstance(record, Computed):
        return record.method
    return record.rows if isinstance(record, Lookup) else ""


def _is_sum(node: Node) -> bool:
    return isinstance(node, Operation) and node.operator in "+-"


def _starts_negative(box: Box) -> bool:
    return (box.parts[0] if box.kind == "row" else box).text.startswith("−")


@dataclass(frozen=True)
class _Setter:
    """With `quantities` it substitutes them. In an exponent everything stays `flat`."""

    operands: frozenset[str]
    quantities: Mapping[str, Box] = field(default_factory=dict)
    flat: bool = False

    def set(self, node: Node) -> Box:
        match node:
            case Number(digits):
                return text(digits.replace("-", "−"))
            case Name(name):
                return self._name(name)
            case Negative(operand):
                return row(text("−"), self._following(operand, _is_sum(operand)))
            case Operation("+" | "-" as sign, left, right):
                between = self._sign(sign.replace("-", "−"))
                return row(self.set(left), between, self._following(right, _is_sum(right)))
            case Operation("*", left, right):
                return self._product(left, right)
            case Operation("/", left, right):
                return self._quotient(left, right)
            case Operation(_, base, exponent):
                return self._power(base, exponent)
            case Call(function, arguments):
                return self._call(function, arguments)

    def _sign(self, sign: str) -> Box:
        """An operator. A line may break before it."""
        return text(sign if self.flat else f" {sign}\u00a0")

    def _unit(self, node: Node) -> str:
        return UNITS.get(node.name, "") if isinstance(node, Name) and node.name not in self.operands else ""

    def _name(self, name: str) -> Box:
        if name in self.quantities:
            return self.quantities[name]
        unit = self._unit(Name(name))
        return text(with_unit("1", unit)) if unit else boxes.letter(symbol(name))

    def _following(self, node: Node, bracketed: bool) -> Box:
        """An operand after a sign: a minus of its own needs brackets."""
        box = self.set(node)
        return fenced(box) if bracketed or _starts_negative(box) else box

    def _product(self, left: Node, right: Node) -> Box:
        first = self.set(left)
        if _is_sum(left) or (isinstance(left, Operation) and left.operator == "/" and not first.is_tall):
            first = fenced(first)
        last = left.right if isinstance(left, Operation) and left.operator == "*" else left
        if isinstance(last, Number) and (unit := self._unit(right)):
            return row(first, text(with_unit("", unit)))
        second = self._following(right, _is_sum(right))
        end = row(first).parts[-1]
        start = row(second).parts[0]
        words = any(box.symbol and (not box.symbol.italic or box.symbol.owner) for box in (end, start))
        side_by_side = not (
            self.quantities
            or words
            or start.text[:1].isdigit()
            or start.text[:1] == "."
            or start.kind == "fraction"
        )
        return row(first, text("\u2009") if side_by_side else self._sign("×"), second)

    def _quotient(self, left: Node, right: Node) -> Box:
        top = self.set(left)
        bottom = self.set(right)
        if not self.flat and max(top.width, bottom.width) < LINE - 2.5:
            return boxes.fraction(top, bottom)
        above = fenced(top) if _is_sum(left) else top
        return row(above, self._sign("/"), self._single(right, bottom))

    def _single(self, node: Node, box: Box) -> Box:
        """Bracketed, unless it is one symbol or one plain number."""
        plain = box.kind == "symbol" or (
            box.text.replace(",", "").replace(".", "").isdecimal() and not box.parts
        )
        return box if plain and isinstance(node, Name | Number) else fenced(box)

    def _power(self, base: Node, exponent: Node) -> Box:
        lower = self._single(base, self.set(base))
        upper = replace(self, flat=True).set(exponent)
        if self.flat or upper.width > LINE:
            return row(lower, text("^"), self._single(exponent, upper if self.flat else self.set(exponent)))
        return boxes.raised(lower, upper)

    def _call(self, function: str, arguments: tuple[Node, ...]) -> Box:
        inner = boxes.joined([self.set(argument) for argument in arguments], ",\u2009 ")
        if function == "abs":
            gap = text("\u2009")  # a bar that touches a digit reads as a 1
            return fenced(row(gap, inner, gap), "|", "|")
        if function != "sqrt":
            return row(text(_FUNCTION_NAMES.get(function, function)), fenced(inner))
        if self.flat or inner.width > LINE - 4:
            return row(text("√"), fenced(inner))
        return boxes.radical(inner)
