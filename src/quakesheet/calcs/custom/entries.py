"""The engineer's own steps and checks, as they are typed in the project file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Self

from pydantic import ValidationInfo, field_validator, model_validator

from quakesheet.project.fields import Invalid, Model, entry
from quakesheet.project.inputs import input_id
from quakesheet.project.loader import NAMED_TABLES
from quakesheet.sheet import Measure, Reference, measures
from quakesheet.sheet.formula import split
from quakesheet.sheet.units import unit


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
        if info.context and "-" in formula:
            for table in ("calcs", *NAMED_TABLES):
                _refuse_hyphenated_names(formula, info.context.names(table), table)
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
        known = measures.matching(self.unit)
        stated = unit(self.unit)
        if stated.terms in (unit(known.us).terms, unit(known.si).terms):
            return known
        if stated.counts:
            return Measure(known.name, self.unit, self.unit)
        if stated.is_us:
            return Measure(known.name, self.unit, known.si)
        return Measure(known.name, known.us, self.unit)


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


def cited(text: str) -> Reference | None:
    """The reference that a step or a check gives, if it gives one."""
    return Reference(text) if text else None


def _refuse_hyphenated_names(formula: str, names: Sequence[str], table: str) -> None:
    for name in names:
        if "-" in name and re.search(rf"(?<![\w-]){re.escape(name)}\.[^\W\d]", formula):
            raise ValueError(
                f'the hyphen in "{name}" would read as a minus: name the record under given, '
                f'as in x = "{input_id((table, name))}.ID"'
            )
