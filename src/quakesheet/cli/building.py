"""`build`: one project, several, or one again and again."""

from __future__ import annotations

import os
import time
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from quakesheet.api.building import OUTPUT, Builder
from quakesheet.api.portfolio import Outcome, build_all
from quakesheet.archive.index import INDEX
from quakesheet.errors import InputError, Problem
from quakesheet.project.files import TEMPLATES
from quakesheet.project.loader import find
from quakesheet.sheet.measures import System

from . import terminal
from .terminal import BAD_INPUT

POLL = 0.05  # s


@dataclass(frozen=True)
class Request:
    """The options, as typed."""

    projects: list[Path]
    output: Path | None
    formats: str
    units: str | None
    since: Path | None
    executor: Executor | None

    @property
    def system(self) -> System | None:
        return cast(System | None, self.units and self.units.upper())

    def refuse_several(self, option: str) -> None:
        if len(self.projects) > 1:
            raise InputError(Problem(option, None, "it goes with one project at a time"))

    def builder(self) -> Builder:
        return Builder(self.projects[0], self.output, self.formats, self.system, self.since, self.executor)


def exit_code(outcomes: list[Outcome], strict: bool) -> int:
    packages = [outcome for outcome in outcomes if not isinstance(outcome, InputError)]
    if len(packages) < len(outcomes):
        return BAD_INPUT
    return int(strict and any(one.status in ("fail", "not_evaluated") or one.notices for one in packages))


def build_one(request: Request) -> list[Outcome]:
    return [_attempt(request.builder())]


def build_several(request: Request) -> list[Outcome]:
    if request.since:
        request.refuse_several("--since")
    with terminal.progress_bar() as progress:
        outcomes = build_all(
            request.projects,
            request.output,
            formats=request.formats,
            units=request.system,
            executor=request.executor,
            progress=progress,
        )
    for outcome in outcomes.values():
        _print(outcome)
    terminal.say(f"Wrote {(request.output or OUTPUT) / INDEX}")
    return list(outcomes.values())


def keep_building(request: Request) -> list[Outcome]:
    """Build after each edit until interrupted. Bad input leaves the last package in place."""
    request.refuse_several("--watch")
    builder, file = request.builder(), find(request.projects[0])
    terminal.say("Watching for edits; Ctrl-C stops.")
    named: set[Path] = set()
    with suppress(KeyboardInterrupt):
        while True:
            before, started = _stamps(file, named), time.time_ns()
            _attempt(builder)
            named = {file.parent / name for name in builder.files.asked}
            # An edit during the build counts, even in a file that the build has only now named.
            after = _stamps(file, named)
            seen = {path: stamp for path, stamp in after.items() if stamp and stamp[0] < started} | before
            while all(seen.get(path) == stamp for path, stamp in _stamps(file, named).items()):
                time.sleep(POLL)
            time.sleep(POLL)  # let the editor finish saving
    return []


def _stamps(project_file: Path, named: Iterable[Path]) -> dict[Path, tuple[int, int] | None]:
    """When each file that bears on the package was last changed, and its size."""
    stamps: dict[Path, tuple[int, int] | None] = {}
    for path in (project_file, *named, *(project_file.parent / TEMPLATES).rglob("*")):
        try:
            stamps[path] = path.stat().st_mtime_ns, path.stat().st_size
        except (OSError, ValueError):
            stamps[path] = None
    return stamps


def _attempt(builder: Builder) -> Outcome:
    outcome: Outcome
    here = Path().stat()
    try:
        with terminal.progress_bar() as progress:
            outcome = builder.build(progress)
    except InputError as error:
        outcome = error
    _print(outcome)
    if not os.path.samestat(here, Path().stat()):
        terminal.say('The package replaced this folder: enter it again ("cd .") to see the files.')
    return outcome


def _print(outcome: Outcome) -> None:
    if isinstance(outcome, InputError):
        terminal.print_problems(outcome)
    else:
        terminal.print_package(outcome)
