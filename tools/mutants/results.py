"""What counts as a result, and whether a mutant has changed one."""

import math
import sys
from dataclasses import dataclass, field

from quakesheet.archive.likeness import NOISE
from quakesheet.archive.verification import RERUN_TOLERANCE
from quakesheet.project.loader import Project
from quakesheet.runner import compute as runner
from quakesheet.sheet.records import Check, Comparison, Computed, Lookup, Step
from quakesheet.sheet.results import Results


@dataclass(frozen=True)
class Row:
    """A record's numbers. Differences below `noise` are rounding."""

    value: float | None
    limit: float | None
    status: str
    noise: float

    def difference(self, other: "Row") -> float:
        """The greater relative change of value and limit. A change of status is infinite."""
        if self.status != other.status:
            return math.inf
        return max(self._between(self.value, other.value), self._between(self.limit, other.limit))

    def _between(self, old: float | None, new: float | None) -> float:
        if old is None or new is None:
            return 0.0 if old is new else math.inf
        if old == new or abs(new - old) <= self.noise:
            return 0.0
        return abs(new - old) / max(abs(old), abs(new))


@dataclass
class Computation:
    """One computation of a project: its checks and, by kind, its other values; or the error that ended it."""

    error: str = ""
    checks: dict[str, Row] = field(default_factory=dict)
    values: dict[str, dict[str, Row]] = field(default_factory=dict)
    kinds_with_checks: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, project: Project, results: Results) -> "Computation":
        kinds = {name: inputs.kind for name, inputs in project.entries["calcs"].items()}
        computation = cls()
        for record in results.records:
            if not isinstance(record, Check | Comparison | Computed | Lookup | Step):
                continue
            kind = kinds.get(record.id.partition(".")[0], "")
            noise = NOISE * record.measure.factor("SI")
            row = Row(record.value, getattr(record, "limit", None), getattr(record, "status", ""), noise)
            if isinstance(record, Check):
                computation.checks[record.id] = row
                if record.limit is not None:
                    computation.kinds_with_checks.add(kind)
            elif kind:
                computation.values.setdefault(kind, {})[record.id] = row
        return computation

    def results(self, kinds_with_checks: set[str]) -> dict[str, Row]:
        rows = dict(self.checks)
        for kind, values in self.values.items():
            if kind not in kinds_with_checks:
                rows |= values
        return rows

    def crashed(self, before: "Computation") -> bool:
        """Whether it ended in an error, or a chapter stopped short, where the true code ran on."""
        stopped = any(id.endswith(".stopped") and id not in before.checks for id in self.checks)
        return stopped or self.error not in ("", before.error)


def change(old: dict[str, Row], new: dict[str, Row]) -> str:
    """The greatest change in words, or nothing if all agree to the tolerance of `quakesheet verify`."""
    if old.keys() != new.keys():
        in_order = zip(old.values(), new.values(), strict=False)
        only_renamed = len(old) == len(new) and all(a.difference(b) <= RERUN_TOLERANCE for a, b in in_order)
        id = min(old.keys() ^ new.keys())
        return "" if only_renamed else f"{id} is {'gone' if id in old else 'new'}"
    id = max(old, key=lambda id: old[id].difference(new[id]), default="")
    if not id or old[id].difference(new[id]) <= RERUN_TOLERANCE:
        return ""
    return f"{id} from {_printed(old[id])} to {_printed(new[id])}"


def _printed(row: Row) -> str:
    numbers = [f"{number:.6g}" for number in (row.value, row.limit) if number is not None]
    return f"{' against '.join(numbers)} {row.status}".strip()


def watch() -> list[Computation]:
    """A list to which every later computation of a project in this process is added."""
    seen = []
    compute = runner.compute

    def watched(project: Project, *arguments: object, **keywords: object) -> Results:
        try:
            results = compute(project, *arguments, **keywords)
        except Exception as error:
            seen.append(Computation(error=type(error).__name__))
            raise
        seen.append(Computation.of(project, results))
        return results

    for name, module in list(sys.modules.items()):
        if name.startswith("quakesheet.") and vars(module).get("compute") is compute:
            module.compute = watched
    return seen
