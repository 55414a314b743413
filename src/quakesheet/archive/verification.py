"""Proves a package: its hashes, its formulas, and a fresh run from its own inputs. No template is run."""

from __future__ import annotations

import json
from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Literal

from quakesheet.chapters.context import Progress
from quakesheet.errors import InputError
from quakesheet.project.loader import Project, parse
from quakesheet.readers.text import DataFile
from quakesheet.runner.compute import compute
from quakesheet.runner.kinds import INPUT_MODELS
from quakesheet.sheet import Formula, NotEvaluated, Results, evaluate
from quakesheet.sheet.measures import System
from quakesheet.sheet.numbers import quantity_text
from quakesheet.sheet.records import AnyRecord, Figure, Lookup, Step, Value
from quakesheet.sheet.substitution import value_text
from quakesheet.version import __version__

from .changes import Changes, compare
from .integrity import alterations
from .likeness import Likeness, is_rearranged, verdict_of
from .manifest import STORED_PROJECT, libraries
from .results_file import RESULTS
from .stored import Stored, StoredFiles

FORMULA_TOLERANCE = 1e-12
RERUN_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Mismatch:
    """`altered`: the package is not as it was built. `differs`: it is, but this software gets another result."""

    kind: Literal["altered", "differs"]
    place: str
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


@dataclass(frozen=True)
class Verification:
    """What was checked and what was found. `software` lists the versions that are not those of the build.

    `rearranged` lists the tables that this release sets out otherwise than the build's did. Only their hashes hold them.
    """

    fingerprint: str
    files: int
    formulas: int
    records: int
    software: tuple[str, ...]
    mismatches: tuple[Mismatch, ...]
    rearranged: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return not self.mismatches

    @property
    def altered(self) -> bool:
        return any(mismatch.kind == "altered" for mismatch in self.mismatches)


def stored_project(stored: Stored) -> Project:
    """The project that a package holds, which reads its files from the package alone."""
    return parse(
        DataFile(STORED_PROJECT, stored.files.get(STORED_PROJECT, b"")), StoredFiles(stored), INPUT_MODELS
    )


def verify_package(
    stored: Stored, executor: Executor | None = None, progress: Progress | None = None
) -> Verification:
    mismatches = [Mismatch("altered", *found) for found in alterations(stored)]
    software = tuple(_other_software(stored))
    steps: list[Step | Lookup] = []
    records = 0
    rearranged: tuple[str, ...] = ()
    try:
        results = stored.results
    except InputError as error:
        mismatches.append(Mismatch("altered", RESULTS, error.problems[0].message))
    else:
        steps = [record for record in results.records if isinstance(record, Step | Lookup) and record.formula]
        mismatches += (Mismatch("altered", *found) for found in _inconsistencies(stored, steps))
        # With the same software, results that do not follow from the inputs can only have been put there.
        kind: Literal["altered", "differs"] = "differs" if software and not mismatches else "altered"
        differences, rearranged = _rerun(stored, executor, progress)
        mismatches += (Mismatch(kind, *found) for found in differences)
        records = len(results.records)
    return Verification(
        stored.manifest.fingerprint,
        len(stored.files),
        len(steps),
        records,
        software,
        tuple(mismatches),
        rearranged,
    )


def _other_software(stored: Stored) -> Iterator[str]:
    then = {"quakesheet": stored.manifest.version, **stored.manifest.libraries}
    now = {"quakesheet": __version__, **libraries()}
    return (
        f"{name} {then[name]} then, {now[name]} now"
        for name in then
        if now.get(name, then[name]) != then[name]
    )


def _inconsistencies(stored: Stored, steps: list[Step | Lookup]) -> Iterator[tuple[str, str]]:
    """Where the stored results contradict themselves."""
    results, likeness = stored.results, Likeness(FORMULA_TOLERANCE)
    if json.loads(stored.files[RESULTS]).get("status") != results.status:
        yield RESULTS, f'its status is not "{results.status}", as its checks give'
    for step in steps:
        again = _evaluated(step, results)
        if not likeness.numbers(step.value, again, step.measure):
            text = (
                "no number"
                if again is None
                else quantity_text(again, step.measure, results.project.units, 10)
            )
            yield (
                f"{RESULTS}, record {step.id}",
                f"it holds {_exactly(step, results.project.units)}, but its formula gives {text}",
            )


def _evaluated(step: Step | Lookup, results: Results) -> float | None:
    try:
        operands = {
            name: results.value(given) if isinstance(given, str) else given
            for name, given in step.operands.items()
        }
        return evaluate(Formula(step.formula, ""), **operands)
    except (NotEvaluated, ValueError, TypeError, KeyError):
        return None


def _rerun(
    stored: Stored, executor: Executor | None, progress: Progress | None
) -> tuple[list[tuple[str, str]], tuple[str, ...]]:
    """Where a fresh run gives other values, verdicts or tables; and the tables that another release rearranges."""
    try:
        fresh = compute(stored_project(stored), executor, progress)
    except InputError as error:
        return [(STORED_PROJECT, f"it no longer runs: {problem}") for problem in error.problems], ()
    changes = compare(stored.results, fresh, RERUN_TOLERANCE)
    excusable = changes.of("data") if stored.manifest.version != __version__ else []
    rearranged = tuple(change.id for change in excusable if is_rearranged(change.old, change.new))
    return list(_differences(changes, rearranged)), rearranged


def _differences(changes: Changes, excused: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    """Wording, and records that are new, may differ."""
    if changes.new.status != changes.old.status:
        yield RESULTS, f"its status is {changes.old.status}, but a fresh run gives {changes.new.status}"
    for change in changes.of("input", "verdict", "formula", "value", "data"):
        same = change.old and change.new and Likeness(RERUN_TOLERANCE).values(change.old, change.new)
        # Figures are left to their hashes: rounding decides which points of a thinned curve are kept.
        if change.old is None or isinstance(change.old, Figure) or (change.aspect == "formula" and same):
            continue
        if change.id not in excused:
            was, now = (_exactly(record, changes.old.project.units) for record in (change.old, change.new))
            told = (
                f"it holds {was}, but a fresh run gives {now}"
                if was != now
                else "a fresh run gives other data"
            )
            yield f"record {change.id}", told


def _exactly(record: AnyRecord | None, system: System) -> str:
    if not isinstance(record, Value):
        return "nothing" if record is None else verdict_of(record) or f"a {record.kind}"
    number = (
        value_text(record, system)
        if record.value is None
        else quantity_text(record.value, record.measure, system, 10)
    )
    return f"{number} {verdict_of(record)}".strip()
