"""Plants errors between an analysis and its check, and counts those that the tests notice. See docs/testing.md.

    python tools/mutation.py --sample 400 --seed 1       a sample of every kind and method
    python tools/mutation.py --kind pushover             of one kind or method; paths will do too
    python tools/mutation.py --again survivors.txt       the mutants that an earlier report names
    python tools/mutation.py --sample 0 --not-run        the lines that no test or cheap example runs

It exits with 1 if fewer than 90 % of the mutants that change a result die. It needs `fork`, so Linux or macOS.
"""

import argparse
import ast
import math
import os
import pkgutil
import random
import sys
import time
from collections import Counter, defaultdict
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest
from mutants import scope
from mutants.planting import Mutant, mutants_of
from mutants.trials import ROOT, Baseline, Bench, Fate
from scipy.stats import binomtest

import quakesheet
from quakesheet.sheet.resources import shipped

AIM = 0.9
LEAST_IN_A_STRATUM = 4
KILLERS = (
    "tests/calcs",
    "tests/methods",
    "tests/runner",
    "tests/verdicts",
)  # not test_examples.py, where any change dies
COSTLY_EXAMPLES = {
    "arch-dam",
    "earth-dam",
    "gravity-dam",
    "gravity-dam-cracked",
    "lock-wall-soil",
    "moment-frame",
    "pile-lock",
    "verification",
}


class Campaign:
    """A pytest plugin that takes the place of its loop over the tests."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.met_the_aim = False

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed:
            raise session.Failed("some tests could not be collected")
        warm_up()
        bench = Bench(session, [name for name in quakesheet.examples() if name not in COSTLY_EXAMPLES])
        for name in bench.broken:
            print(f"Left out, since it fails on the true code: {name}")
        mutants = [mutant for path in chosen_files(self.options) for mutant in mutants_of(path)]
        runs = {mutant: bench.running(lines_that_meet(mutant)) for mutant in mutants}
        fates = {}
        end = time.monotonic() + 60 * self.options.minutes
        for mutant in chosen_mutants([mutant for mutant in mutants if runs[mutant]], self.options):
            if time.monotonic() > end:
                print("Out of time: the rest of the sample is not tried.")
                break
            fates[mutant], change = bench.fate(mutant, runs[mutant], self.options.patience)
            if fates[mutant] is Fate.SURVIVED or self.options.verbose:
                print(f"{fates[mutant]} {mutant.name}\n{difference(mutant)}\n    {change}", flush=True)
        if self.options.not_run:
            print_lines_not_run(runs)
        print_table(runs, fates)
        self.met_the_aim = print_figure(Counter(fates.values()))
        return True


def warm_up() -> None:
    """Do once what every forked process would otherwise do: the imports, and the parsing of units."""
    for layer in ("mechanics", "chapters", "methods", "calcs", "runner", "api"):
        package = import_module(f"quakesheet.{layer}")
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    for example in ("outlet-pier", "lock-wall"):
        quakesheet.check(shipped("projects") / example)
    for name, module in list(sys.modules.items()):
        if name.startswith(("quakesheet.calcs", "quakesheet.methods")):
            for item in vars(module).values():
                if hasattr(item, "cache_clear") and item.__module__ == name:
                    item.cache_clear()  # or it would answer for its mutant


def chosen_files(options: argparse.Namespace) -> list[Path]:
    if not options.kind and not options.paths:
        return scope.files()
    return [
        file
        for file in scope.files()
        if scope.stratum(file).partition("/")[2] in options.kind
        or any(file.is_relative_to(path) for path in options.paths)
    ]


def chosen_mutants(mutants: list[Mutant], options: argparse.Namespace) -> list[Mutant]:
    """From each kind and method, a share in proportion to its size."""
    if options.again:
        named = set(options.again.read_text(encoding="utf-8").split())
        return [mutant for mutant in mutants if mutant.name in named]
    strata = defaultdict(list)
    for mutant in mutants:
        strata[scope.stratum(mutant.path)].append(mutant)
    generator = random.Random(options.seed)
    sample = []
    for members in strata.values() if options.sample else ():
        share = max(round(options.sample * len(members) / len(mutants)), LEAST_IN_A_STRATUM)
        sample += generator.sample(members, min(share, len(members)))
    generator.shuffle(sample)  # so that a run which is cut short is still of every kind alike
    return sample


def lines_that_meet(mutant: Mutant) -> dict[Path, set[int]]:
    if not mutant.constant:
        return {mutant.path: set(mutant.lines)}
    names = {mutant.constant}
    for assignment in scope_of(mutant.path).constants:
        if scope.names_in(assignment.value) & names:
            names |= scope.names_in(assignment.targets[0])
    lines = defaultdict(set)
    for name in names:
        for path, line in mentions()[name]:
            lines[path].add(line)
    return lines


@cache
def scope_of(path: Path) -> scope.Scope:
    return scope.Scope(path.read_text(encoding="utf-8"))


@cache
def mentions() -> dict[str, list[tuple[Path, int]]]:
    """The lines on which each name stands."""
    found = defaultdict(list)
    for path in scope.files():
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Name | ast.Attribute):
                found[getattr(node, "id", None) or node.attr].append((path, node.lineno))
    return found


def difference(mutant: Mutant) -> str:
    old = mutant.path.read_text(encoding="utf-8").split("\n")[mutant.line - 1]
    new = mutant.source().split("\n")[mutant.line - 1]
    return f"    - {old.strip()}\n    + {new.strip()}"


def print_lines_not_run(runs: dict[Mutant, list[Baseline]]) -> None:
    for path, line in sorted({(mutant.path, mutant.line) for mutant in runs if not runs[mutant]}):
        text = path.read_text(encoding="utf-8").split("\n")[line - 1].strip()
        print(f"not run {path.relative_to(scope.PACKAGE).as_posix()}:{line}  {text}")


def print_table(runs: dict[Mutant, list[Baseline]], fates: dict[Mutant, Fate]) -> None:
    columns = ["mutants", "not run", "sampled", *Fate]
    rows = defaultdict(Counter)
    for mutant, running in runs.items():
        row = rows[scope.stratum(mutant.path)]
        row["mutants"] += 1
        row["not run"] += not running
        if mutant in fates:
            row.update(["sampled", fates[mutant]])
    rows["all"] = sum(rows.values(), Counter())
    print(f"\n{'':30}" + "".join(f"{column:>10}" for column in columns))
    for name, row in rows.items():
        print(f"{name:30}" + "".join(f"{row[column]:10}" for column in columns))
    sampled = rows["all"]["sampled"]
    changing = rows["all"][Fate.KILLED] + rows["all"][Fate.SURVIVED]
    if changing:
        share_not_run = rows["all"]["not run"] / rows["all"]["mutants"]
        crash_free = 1 - rows["all"][Fate.CRASHED] / sampled
        unseen = sampled * share_not_run / (1 - share_not_run) * crash_free
        print(
            f"\n{share_not_run:.1%} of the mutants are on lines that nothing runs. Were all of those that do not crash "
            f"to survive, {rows['all'][Fate.KILLED] / (changing + unseen):.1%} would die."
        )


def print_figure(counts: Counter[Fate]) -> bool:
    """Gives whether the aim is met."""
    killed = counts[Fate.KILLED]
    changing = killed + counts[Fate.SURVIVED]
    seconds = math.fsum(os.times()[:4])
    if not changing:
        print(f"No mutant changed a result. {seconds:.0f} s of CPU time.")
        return True
    low, high = binomtest(killed, changing).proportion_ci(method="wilson")
    print(
        f"Of {changing} mutants that change a result, {killed} die: {killed / changing:.1%} "
        f"(95 % interval {low:.0%} to {high:.0%}). {seconds:.0f} s of CPU time."
    )
    return killed >= AIM * changing


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="*", type=lambda text: Path(text).resolve(), help="files or folders")
    parser.add_argument("--kind", action="append", default=[], help="a kind, or a package of methods")
    parser.add_argument("--sample", type=int, default=400, help="about how many mutants to try")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--again", type=lambda text: Path(text).resolve(), help="an earlier report")
    parser.add_argument(
        "--patience", type=float, default=1.5, help="seconds of tests in which to see a change"
    )
    parser.add_argument("--minutes", type=float, default=math.inf, help="to spend on the mutants, at most")
    parser.add_argument("--not-run", action="store_true", help="list the lines that nothing runs")
    parser.add_argument("--verbose", action="store_true", help="print every mutant, not only the survivors")
    options = parser.parse_args()
    if not chosen_files(options):
        parser.error("none of those kinds and paths lies between an analysis and its check")
    if Path(quakesheet.__file__).resolve().parent != scope.PACKAGE:
        parser.error(f"quakesheet is imported from {quakesheet.__file__}, and not from this checkout")
    os.chdir(ROOT)
    campaign = Campaign(options)
    arguments = ["-qq", "--tb=no", "-p", "no:cacheprovider", "-p", "no:cov", "--capture=no", *KILLERS]
    status = pytest.main(arguments, plugins=[campaign])
    if status not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED):
        print(f"pytest ended with {status!r}: run it on {' '.join(KILLERS)} to see why", file=sys.stderr)
    return int(status) or int(not campaign.met_the_aim)


if __name__ == "__main__":
    sys.exit(main())
