"""`kind = "custom"`: the engineer's own steps and checks, on the same machinery as ours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated, Self

from pydantic import model_validator

from quakesheet.chapters.context import Context, Run
from quakesheet.chapters.memory import chapter_id
from quakesheet.errors import InputError, Problem, hint
from quakesheet.project.fields import Invalid, Key, Link, Typed, entry
from quakesheet.project.front import Calc
from quakesheet.project.loader import Project
from quakesheet.sheet import Input, Sheet, Value
from quakesheet.sheet.expression import FormulaError
from quakesheet.sheet.formula import split
from quakesheet.sheet.sheet import Draft
from quakesheet.sheet.units import UnitError

from .checks import work_check
from .entries import OwnCheck, OwnStep
from .scope import AlreadyReported, Scope
from .steps import in_working_order, work_step

TITLE = "Calculation"
MOST_STEPS = 10_000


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
        context = _ContextWithoutRecords(Run(project), self.key, draft)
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
    """Work the steps and then the checks. Errors are reported together, so that one does not hide the next."""
    given = {name: context.value(typed) for name, typed in inputs.given.items()}
    scope = Scope(sheet, context, given)
    problems: list[Problem] = []
    for step in in_working_order(inputs.steps, f"{sheet.prefix}."):
        with _collecting(problems, context, (*step.key, "formula")):
            work_step(sheet, step, scope)
    checks = []
    for check in inputs.checks:
        with _collecting(problems, context, check.key):
            checks.append(work_check(sheet, check, scope))
    if problems:
        raise InputError(*problems)

    # A step without a number must reach the verdict, even if no check uses it.
    causes = {record.cause for record in scope.known.values() if record.value is None}
    unreported = sorted(causes - {check.cause for check in checks})
    if unreported:
        sheet.require("steps_evaluated", None, "Every step gives a number", unreported[0])


@contextmanager
def _collecting(problems: list[Problem], context: Context, key: Key) -> Iterator[None]:
    """Add any error in the entry at `key` to `problems`, and carry on."""
    try:
        with context.locating(key):
            try:
                yield
            except (FormulaError, UnitError) as error:
                raise Invalid(str(error)) from None
    except InputError as error:
        problems.extend(error.problems)
    except AlreadyReported:
        pass


class _ContextWithoutRecords(Context):
    """A context without the rest of the project: a step that needs it is passed over."""

    def record(self, id: str) -> Value:
        raise InputError
