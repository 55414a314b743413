"""The formula language: a small tree, and the parser that builds it. Nothing here reaches `eval`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

LONGEST_FORMULA = 2000
DEEPEST_FORMULA = 40


class FormulaError(ValueError):
    """A formula that cannot be read, or whose dimensions do not agree."""


@dataclass(frozen=True)
class Number:
    text: str


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Negative:
    operand: Node


@dataclass(frozen=True)
class Operation:
    operator: str  # one of + - * / ^
    left: Node
    right: Node


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple[Node, ...]


Node = Number | Name | Negative | Operation | Call

NAME = r"[^\W\d]\w*(?:\.\w+)*"
_TOKEN = re.compile(rf"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|{NAME}|\*\*|\S)")
_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "²": "^2", "³": "^3", "⁴": "^4"})
MOST_TOKENS = 400  # also bounds the depth of a long sum, which nests to the left


def parse(text: str) -> Node:
    """The tree of an expression such as `mu * (P + 0.25 * A_s * f_y)`."""
    if len(text) > LONGEST_FORMULA:
        raise FormulaError(f"a formula has at most {LONGEST_FORMULA} characters: split it into steps")
    tokens = _TOKEN.findall(text.translate(_SIGNS))
    if len(tokens) > MOST_TOKENS:
        raise FormulaError(
            f"a formula has at most {MOST_TOKENS} numbers, names and signs: split it into steps"
        )
    parser = _Parser(tokens)
    tree = parser.sum(0)
    parser.expect("")
    return tree


def names(node: Node) -> Iterator[str]:
    """The names in an expression, from left to right, with repeats."""
    return (part.name for part in nodes(node) if isinstance(part, Name))


def nodes(node: Node) -> Iterator[Node]:
    """An expression and all its parts, from left to right."""
    yield node
    match node:
        case Negative(operand):
            yield from nodes(operand)
        case Operation(_, left, right):
            yield from nodes(left)
            yield from nodes(right)
        case Call(_, arguments):
            for argument in arguments:
                yield from nodes(argument)


def without_factor(node: Node, name: str) -> Node:
    """An expression with every multiplication by `name` taken out."""
    match node:
        case Operation("*", left, Name(factor)) if factor == name:
            return without_factor(left, name)
        case Operation(operator, left, right):
            return Operation(operator, without_factor(left, name), without_factor(right, name))
        case Negative(operand):
            return Negative(without_factor(operand, name))
        case Call(function, arguments):
            return Call(function, tuple(without_factor(argument, name) for argument in arguments))
    return node


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self._tokens = ["", *reversed(tokens)]

    def _take(self, *wanted: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in wanted else None

    def expect(self, wanted: str) -> None:
        found = self._tokens[-1]
        if self._take(wanted) is None:
            expected = f'"{wanted}"' if wanted else "an operator (+ - * / ^)"
            advice = {",": "; a number takes a decimal point and no commas", "%": "; write 30 % as 0.30"}
            place = f'before "{found}"' if found else "at the end"
            raise FormulaError(f"expected {expected} {place}{advice.get(found, '')}")

    def sum(self, depth: int) -> Node:
        node = self._product(depth)
        while operator := self._take("+", "-"):
            node = Operation(operator, node, self._product(depth))
        return node

    def _product(self, depth: int) -> Node:
        node = self._signed(depth)
        while operator := self._take("*", "/"):
            node = Operation(operator, node, self._signed(depth))
        return node

    def _signed(self, depth: int) -> Node:
        if depth > DEEPEST_FORMULA:
            raise FormulaError(f"a formula nests at most {DEEPEST_FORMULA} deep: split it into steps")
        if sign := self._take("-", "+"):
            operand = self._signed(depth + 1)
            return Negative(operand) if sign == "-" else operand
        base = self._atom(depth)
        return Operation("^", base, self._signed(depth + 1)) if self._take("^", "**") else base

    def _atom(self, depth: int) -> Node:
        if self._take("("):
            node = self.sum(depth + 1)
            self.expect(")")
            return node
        token = self._tokens[-1]
        if re.match(r"\.?[0-9]", token):
            return Number(self._tokens.pop())
        if not re.match(NAME, token):
            raise FormulaError(
                "expected a number or a name " + (f'before "{token}"' if token else "at the end")
            )
        self._tokens.pop()
        if not self._take("("):
            return Name(token)
        arguments = [self.sum(depth + 1)]
        while self._take(","):
            arguments.append(self.sum(depth + 1))
        self.expect(")")
        return Call(token, tuple(arguments))
