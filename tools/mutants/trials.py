"""Runs the tests and the examples, first on the true code and then on each mutant, each time in a forked process."""

import hashlib
import multiprocessing
import pickle
import resource
import signal
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TypeVar

import coverage
import pytest

import quakesheet
from quakesheet.sheet.resources import shipped

from . import results, scope
from .planting import Mutant, plant

ROOT = scope.PACKAGE.parents[1]
CACHE = ROOT / ".pytest_cache" / "mutation"
GRACE = 5.0  # CPU seconds
MOST_MEMORY = 6 * 2**30  # bytes, since a mutant may ask for an endless mesh
T = TypeVar("T")


class Fate(StrEnum):
    KILLED = "killed"  # it changed a result, and a test failed
    SURVIVED = "survived"  # it changed a result, and no test failed
    CRASHED = "crashed"  # it raised an error, stopped a chapter or ran out of time
    CAUGHT = "caught"  # a test failed before any result had changed
    HARMLESS = "harmless"  # it changed no result in any test or example that runs it
    UNDECIDED = "undecided"  # it changed none in those for which there was time


@dataclass(frozen=True)
class Baseline:
    """A test or an example, as it runs on the true code."""

    name: str
    is_test: bool
    passed: bool
    seconds: float
    lines: dict[str, frozenset[int]]
    computations: list[results.Computation]


def forked(work: Callable[[], T], seconds: float = 0) -> T | None:
    """What the work returns in a process of its own, or None if that dies or spends more CPU time than this."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def child() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
        signal.setitimer(signal.ITIMER_PROF, seconds)
        sender.send(work())

    process = context.Process(target=child)
    process.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        return None
    finally:
        process.join()


class Bench:
    """The collected tests and the cheap examples. It is a pytest plugin, so as to hear of each failure."""

    def __init__(self, session: pytest.Session, examples: list[str]) -> None:
        self.tests = {item.nodeid: item for item in session.items}
        self.seen = results.watch()
        self.failed = False
        session.config.pluginmanager.register(self)
        session.config.pluginmanager.unregister(name="terminalreporter")
        groups = defaultdict(list)
        for name, item in self.tests.items():
            groups[item.path].append(name)
        groups |= {shipped("projects") / name / "project.toml": [name] for name in examples}
        common = _digest_of_shared_code()
        self.baselines = []
        for path, names in groups.items():
            self.baselines += self._remembered(hashlib.sha256(common + path.read_bytes()).hexdigest(), names)
        self.broken = [baseline.name for baseline in self.baselines if not baseline.passed]
        self.baselines = sorted((b for b in self.baselines if b.passed), key=lambda b: b.seconds)
        self.kinds_with_checks = {
            kind for b in self.baselines for each in b.computations for kind in each.kinds_with_checks
        }

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.failed = self.failed or report.failed

    def _run(self, name: str) -> bool:
        """Whether the test passes. An example kills nothing: it only shows whether a result has changed."""
        self.seen.clear()
        self.failed = False
        if name in self.tests:
            self.tests[name].ihook.pytest_runtest_protocol(item=self.tests[name], nextitem=None)
        else:
            with suppress(Exception):  # which `seen` has noted
                quakesheet.check(shipped("projects") / name)
        return not self.failed

    def _remembered(self, digest: str, names: list[str]) -> list[Baseline]:
        path = CACHE / f"{digest}.pickle"
        if not path.exists():
            CACHE.mkdir(parents=True, exist_ok=True)
            baselines = forked(lambda: [self._baseline(name) for name in names])
            if baselines is None:
                raise RuntimeError(f"the process died while it ran {names[0]} and its neighbours")
            path.write_bytes(pickle.dumps(baselines))
        return pickle.loads(path.read_bytes())

    def _baseline(self, name: str) -> Baseline:
        include = [str(scope.PACKAGE / layer / "*") for layer in ("calcs", "methods", "runner")]
        tracer = coverage.Coverage(data_file=None, include=include, config_file=False)
        tracer.set_option("run:disable_warnings", ["no-data-collected"])
        with tracer.collect():
            start = time.process_time()
            passed = self._run(name)
            seconds = time.process_time() - start
        data = tracer.get_data()
        lines = {file: frozenset(data.lines(file)) for file in data.measured_files()}
        return Baseline(name, name in self.tests, passed, seconds, lines, list(self.seen))

    def running(self, lines: dict[Path, set[int]]) -> list[Baseline]:
        """The tests and examples that run any of these lines, quickest first."""
        wanted = [(str(path), numbers) for path, numbers in lines.items()]
        return [
            baseline
            for baseline in self.baselines
            if any(not numbers.isdisjoint(baseline.lines.get(file, ())) for file, numbers in wanted)
        ]

    def fate(self, mutant: Mutant, runs: list[Baseline], patience: float) -> tuple[Fate, str]:
        """What becomes of a mutant, and the change that it makes."""
        return forked(lambda: self._try(mutant, runs, patience), GRACE) or (Fate.CRASHED, "out of time")

    def _try(self, mutant: Mutant, runs: list[Baseline], patience: float) -> tuple[Fate, str]:
        plant(mutant)
        tests = _unlike_first([run for run in runs if run.is_test], mutant.path)
        examples = [run for run in runs if not run.is_test]
        with_results = [test for test in tests if any(not each.error for each in test.computations)]
        first = [*_within(with_results, patience), *_within(examples, patience / 2)]
        tried = {run.name for run in first}
        change = ""
        for run in (*first, *(test for test in tests if test.name not in tried)):
            if run.name not in tried and not change:
                break
            if change and not run.is_test:
                continue
            signal.setitimer(signal.ITIMER_PROF, GRACE + 2 * run.seconds)  # a mutant may loop for ever
            passed = self._run(run.name)
            for old, new in zip(run.computations, self.seen, strict=False):
                if new.crashed(old):
                    return Fate.CRASHED, new.error
                if not old.error and not change:
                    kinds = self.kinds_with_checks
                    change = results.change(old.results(kinds), new.results(kinds))
                    change = change and f"{change}, in {run.name}"
            if not passed:
                return (Fate.KILLED if change else Fate.CAUGHT), change
        if change:
            return Fate.SURVIVED, change
        return (Fate.HARMLESS if len(first) == len(with_results) + len(examples) else Fate.UNDECIDED), ""


def _unlike_first(tests: list[Baseline], path: Path) -> list[Baseline]:
    """Quickest first, but the quickest on each way through the file before the second quickest on any."""
    met = Counter()
    ranks = {}
    for test in tests:
        way = test.lines.get(str(path))
        ranks[test.name] = met[way]
        met[way] += 1
    return sorted(tests, key=lambda test: test.seconds * (1 + ranks[test.name]))


def _within(runs: list[Baseline], seconds: float) -> list[Baseline]:
    """The first, and those after it that begin within this time."""
    chosen = []
    for run in runs:
        chosen.append(run)
        seconds -= run.seconds
        if seconds <= 0:
            break
    return chosen


def _digest_of_shared_code() -> bytes:
    """Of all on which any test rests: a change there makes every baseline stale."""
    patterns = ("src/**/*.py", "tests/support/*.py", "tests/**/conftest.py", "tools/mutants/results.py")
    paths = sorted(path for pattern in patterns for path in ROOT.glob(pattern))
    return hashlib.sha256(str(ROOT).encode() + b"".join(path.read_bytes() for path in paths)).digest()
