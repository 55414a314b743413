"""`kind = "custom"`: the engineer's own steps and checks, on the same machinery as ours."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Self

from pydantic import ValidationInfo, field_validator, model_validator

from quakesheet.chapters.context import Context, Run
from quakesheet.chapters.memory import chapter_id
from quakesheet.errors import InputError, Problem, hint
from quakesheet.project.fields import Invalid, Key, Link, Model, Typed, entry
from quakesheet.project.front import Calc
from quakesheet.project.inputs import input_id
from quakesheet.project.loader import NAMED_TABLES, Project
from quakesheet.sheet import Formula, Input, Measure, Reference, Sheet, Value, measures, sym
from quakesheet.sheet.evaluation import CONSTANTS, value_of
from quakesheet.sheet.expression import Call, FormulaError, Node, names, nodes
from quakesheet.sheet.formula import split
from quakesheet.sheet.quantities import read_quantity
from quakesheet.sheet.sheet import Draft
from quakesheet.sheet.units import DIMENSIONLESS, UnitError, unit

TITLE = "Calculation"
MOST_STEPS = 10_000
_WORKING = re.compile(
    r" *([^\W\d][\w.]*( *[*+/^(]| +-)|[\d.]+ *\* *[^\W\d])"
)  # neither a name nor a quantity


class OwnStep(Model):
    """One formula. It may use the given values, other steps, and any record by its dotted id."""

    formula: str = entry('The formula, such as "V = F_h / n"')
    title: str = entry("What it gives", default="", max_length=300)
    unit: str = entry("Unit in which to show the result", default="")
    reference: str = entry("Where the formula comes from", default="", max_length=80)
    note: str = entry("A remark printed under the step", default="")
    heading: str = entry("Opens a new section above the step", default="", max_length=200)

    @model_validator(mode="before")
    @classmethod
    def _in_braces(cls, typed: object) -> object:
        if isinstance(typed, str):
            raise ValueError('a step goes in braces, as in { formula = "V = F / n" }')
        return typed

    @field_validator("formula")
    @classmethod
    def _readable(cls, formula: str, info: ValidationInfo) -> str:
        for table in ("calcs", *NAMED_TABLES) if "-" in formula else ():
            for name in info.context.names(table) if info.context else ():
                if "-" in name and re.search(rf"(?<![\w-]){re.escape(name)}\.[^\W\d]", formula):
                    raise ValueError(
                        f'the hyphen in "{name}" would read as a minus: name the record under given, '
                        f'as in x = "{input_id((table, name))}.ID"'
                    )
        split(formula)
        return formula

    @field_validator("unit")
    @classmethod
    def _known(cls, text: str) -> str:
        unit(text)
        return text

    @property
    def measure(self) -> Measure | None:
        """The stated unit in its own system, and that unit's counterpart in the other."""
        if not self.unit:
            return None
        known, terms = measures.matching(self.unit), unit(self.unit).terms
        if terms in (unit(known.us).terms, unit(known.si).terms):
            return known
        return (
            Measure(known.name, self.unit, known.si)
            if unit(self.unit).is_us
            else Measure(known.name, known.us, self.unit)
        )


class OwnCheck(Model):
    """A demand against a capacity, or a value against a limit. Each is a name, a record's id or a quantity."""

    name: str = entry("Name, for its id", pattern=r"^[\w-]+$", max_length=60)
    title: str = entry("What is checked", default="", max_length=300)
    demand: str | float | None = entry("Demand; its magnitude is checked", default=None)
    capacity: str | float | None = entry("Capacity", default=None)
    allowable: str | float = entry("Allowable ratio of demand to capacity", default=1)
    value: str | float | None = entry("Value to hold to a limit, with its sign", default=None)
    at_most: str | float | None = entry("Upper limit of the value", default=None)
    at_least: str | float | None = entry("Lower limit of the value", default=None)
    reference: str = entry("Where the criterion comes from", default="", max_length=80)
    advice: str = entry("What to do if it fails", default="")

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = self.model_fields_set - {"name", "title", "reference", "advice"}
        ratio = given - {"allowable"} == {"demand", "capacity"}
        if not ratio and given not in ({"value", "at_most"}, {"value", "at_least"}):
            raise Invalid("give demand and capacity; or value, with at_most or at_least")
        return self


class Inputs(Calc):
    """The engineer's own steps and checks."""

    given: dict[str, Annotated[Input | Link, Typed(None, linked=True)]] = entry(
        "Given", default={}, description="Named values, each with its unit; or the ids of records."
    )
    titles: dict[str, str] = entry("What each given value is, by its name", default={}, listed=False)
    steps: list[OwnStep] = entry("Steps", default=[], listed=False, max_length=MOST_STEPS)
    checks: list[OwnCheck] = entry("Checks", default=[], listed=False, max_length=MOST_STEPS)

    def problems_alone(self, project: Project) -> Sequence[Problem]:
        draft = Draft(chapter_id(self.key), "")
        context = _Alone(Run(project), self.key, draft)
        try:
            with context.locating():
                run(Sheet(draft, draft.id), self, context)
        except InputError as error:
            return error.problems
        return ()

    def item_titles(self) -> dict[str, str]:
        return self.titles

    @model_validator(mode="after")
    def _names_defined_once(self) -> Self:
        if stray := next((name for name in self.titles if name not in self.given), None):
            raise Invalid(f'"{stray}" is not given{hint(stray, self.given)}', "titles", stray)
        places: list[tuple[str, Key]] = [(name, ("given", name)) for name in self.given]
        places += [
            (split(step.formula)[0], ("steps", index, "formula")) for index, step in enumerate(self.steps)
        ]
        seen = set()
        for name, key in places:
            if not name.isidentifier():
                raise Invalid(
                    "a name is made of letters, digits and underscores, and begins with a letter", *key
                )
            if name in ("g", "pi", "kind"):
                raise Invalid(f'"{name}" has a fixed meaning: choose another name', *key)
            if name in seen:
                raise Invalid(f'"{name}" is defined twice', *key)
            seen.add(name)
        return self


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    work = _Work(sheet, context, {name: context.value(given) for name, given in inputs.given.items()})
    for step in _in_order(inputs.steps, f"{sheet.prefix}."):
        with work.gathering((*step.key, "formula")):
            work.step(step)
    for check in inputs.checks:
        with work.gathering(check.key):
            work.check(check)
    if work.problems:
        raise InputError(*work.problems)
    causes = {record.cause for record in work.known.values() if record.value is None}
    if unreported := sorted(causes - work.reported):
        sheet.require("steps_evaluated", None, "Every step gives a number", unreported[0])


def _in_order(steps: list[OwnStep], own_prefix: str) -> list[OwnStep]:
    """The steps as typed, except that each comes after those that it uses."""
    by_symbol = {split(step.formula)[0]: step for step in steps}
    needs = {
        symbol: [
            name
            for used in Formula(step.formula, "").names
            if (name := used.removeprefix(own_prefix)) in by_symbol
        ]
        for symbol, step in by_symbol.items()
    }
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


class _Skipped(Exception):
    """It rests on a step whose error is reported already."""


class _Alone(Context):
    """A context without the rest of the project: a step that needs it is passed over."""

    def record(self, id: str) -> Value:
        raise InputError


@dataclass
class _Work:
    """The values so far, and the errors so far: one bad step does not hide the next."""

    sheet: Sheet
    context: Context
    known: dict[str, Value]
    attempted: set[str] = field(default_factory=set)
    reported: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)

    @contextmanager
    def gathering(self, key: Key) -> Iterator[None]:
        try:
            with self.context.locating(key):
                try:
                    yield
                except (FormulaError, UnitError) as error:
                    raise Invalid(str(error)) from None
        except InputError as error:
            self.problems += error.problems
        except _Skipped:
            pass

    def named(self, typed: str) -> Value:
        name = typed.removeprefix(f"{self.sheet.prefix}.")
        if name in self.known:
            return self.known[name]
        if name in self.attempted:
            raise _Skipped
        if "." in name:
            return self.context.record(typed)
        quakes = self.context.run.project.names("earthquakes")
        shaking = [id for quake in quakes if (id := f"{quake}.{name}") in self.context.run.index]
        raise Invalid(f'"{name}" is not defined{hint(name, [*self.known, *shaking])}')

    def step(self, step: OwnStep) -> None:
        formula = Formula(step.formula, step.title, _cited(step.reference), step.measure, step.note)
        self.attempted.add(formula.symbol)
        operands = {
            name: self.named(name)
            for name in formula.names
            if name not in CONSTANTS or name in self.known or name in self.attempted
        }
        if step.heading:
            self.sheet.heading(step.heading)
        made = self.known[formula.symbol] = self.sheet.step_from(formula, operands)
        if made.value is not None and (angle := _bare_degrees(formula.tree, operands)):
            self.sheet.warn(
                f"radians.{formula.symbol}",
                f"In {sym(formula.symbol)}, an angle without a unit is taken as {angle:.4g} radians. If degrees "
                'are meant, write "35 deg" for a given value, and 45 * deg in a formula.',
                uses=[made],
            )

    def check(self, check: OwnCheck) -> None:
        title = check.title or check.name.replace("_", " ").capitalize()
        if check.value is None:
            value, limit = self._ratio(check, title), self._operand(check, "allowable", measures.RATIO)
        else:
            value = self._operand(check, "value", None)
            limit = self._operand(check, "at_most" if check.at_least is None else "at_least", value.measure)
        at_most, at_least = (limit, None) if check.at_least is None else (None, limit)
        made = self.sheet.check(
            check.name,
            value,
            title,
            at_most=at_most,
            at_least=at_least,
            reference=_cited(check.reference),
            advice=check.advice,
        )
        self.reported.add(made.cause)

    def _ratio(self, check: OwnCheck, title: str) -> Value:
        demand = self._operand(check, "demand", None)
        capacity = self._operand(check, "capacity", demand.measure)
        if demand.measure.dimension != capacity.measure.dimension:
            lacks_g = demand.measure.dimension == capacity.measure.dimension * unit("g").dimension
            raise Invalid(
                f"the demand is {demand.measure.name}, but the capacity is {capacity.measure.name}"
                + ("; divide the acceleration by g" if lacks_g else ""),
                "capacity",
            )
        if capacity.value is not None and capacity.value < 0:
            cause = f"the capacity is negative: {capacity}"
            return self.sheet.computed(
                f"{check.name}.DCR", None, measures.RATIO, title, "", uses=[capacity], cause=cause
            )
        above = demand.symbol or "demand"
        below = capacity.symbol if capacity.symbol not in ("", above) else "capacity"
        size = f"abs({above})" if (demand.value or 0) < 0 else above
        formula = Formula(f"DCR = {size} / {below}", "Demand-to-capacity ratio")
        return self.sheet.step_from(formula, {above: demand, below: capacity}, name=f"{check.name}.DCR")

    def _operand(self, check: OwnCheck, key: str, measure: Measure | None) -> Value:
        """A check's demand, capacity or limit: the record that it names, or a new one for the quantity typed."""
        given = getattr(check, key)
        with self.context.locating((*check.key, key)):
            if isinstance(given, str) and _WORKING.match(given):
                raise Invalid("expected a name or a quantity: work the formula out in a step")
            if isinstance(given, str) and given.strip()[:1].isidentifier():
                return self.named(given.strip())
            try:
                quantity = read_quantity(given, measure if given != 0 else None)
            except UnitError as error:
                raise Invalid(str(error)) from None
        id = f"{self.sheet.prefix}.{check.name}.{key}"
        typed = Input(
            id=id,
            shown=False,
            title=f"{check.name}: {key}",
            key=(*check.key, key),
            typed=str(given).removesuffix(".0"),
            default=key not in check.model_fields_set,
            value=quantity.value,
            measure=measure or quantity.measure,
        )
        return self.sheet.add(typed)


def _bare_degrees(tree: Node, operands: Mapping[str, Value]) -> float | None:
    """An angle of more than a turn that is made of pure numbers and angles alone: it was probably meant in degrees."""
    numbers = {name: one.si for name, one in operands.items() if one.measure.dimension == DIMENSIONLESS}
    angles = (
        value_of(node.arguments[0], numbers)
        for node in nodes(tree)
        if isinstance(node, Call)
        and node.function in ("sin", "cos", "tan")
        and numbers.keys() >= {*names(node)}
    )
    return next((angle for angle in angles if abs(angle) > 1.01 * math.tau), None)


def _cited(text: str) -> Reference | None:
    return Reference(text) if text else None
