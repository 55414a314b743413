"""A finished calculation: its title block, its records and its verdict."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeVar

from .measures import System
from .records import AnyRecord, Check, Comparison, Heading, LedgerEntry, Record, Requirement, Status, Value
from .tags import Tag

Verdict = Literal["pass", "fail", "not_evaluated", "no_checks"]
Finding = Literal["meets_criteria", "incomplete", "further_analysis", "does_not_meet"]
Kind = TypeVar("Kind", bound=Record)

# The ids of the chapters that every package may have, besides its calculations.
NARRATIVE = "project"
INPUTS = "inputs"
COMPARISONS = "comparisons"
LEDGER = "ledger"
CHECKLIST = "checklist"
REVIEW = "review"


@dataclass(frozen=True, kw_only=True)
class Revision:
    """A row of the table of revisions."""

    revision: str
    date: str = ""
    description: str = ""
    prepared_by: str = ""
    checked_by: str = ""


@dataclass(frozen=True, kw_only=True)
class Since:
    """An earlier package, and the ids of the records that are new or changed since."""

    revision: str
    fingerprint: str
    changed: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class TitleBlock:
    """What stands on the cover and on every sheet, and how the package is displayed."""

    title: str
    number: str = ""
    revision: str = ""
    date: str = ""
    organisation: str = ""
    client: str = ""
    prepared_by: str = ""
    checked_by: str = ""
    units: System = "US"
    paper: Literal["Letter", "A4"] = "Letter"
    logo: str = ""  # a data URI
    revisions: tuple[Revision, ...] = ()
    since: Since | None = None


@dataclass(frozen=True)
class Chapter:
    heading: Heading
    records: tuple[AnyRecord, ...]

    @property
    def ids(self) -> list[str]:
        return [self.heading.id, *(record.id for record in self.records)]


@dataclass(frozen=True)
class Results:
    """The records of a project. `results["MDE.Ts"]` is a record; `results.value("MDE.Ts")` its number."""

    project: TitleBlock
    records: tuple[AnyRecord, ...]

    @cached_property
    def by_id(self) -> dict[str, AnyRecord]:
        return {record.id: record for record in self.records}

    def __getitem__(self, id: str) -> AnyRecord:
        return self.by_id[id]

    def __contains__(self, id: str) -> bool:
        return id in self.by_id

    def value(self, id: str, unit: str | None = None) -> float:
        """A record's number, in coherent SI or in the unit given."""
        from .quantities import factor_for

        record = self[id]
        if not isinstance(record, Value):
            raise TypeError(f"{id} is a {record.kind}, which has no value")
        return record.si / (1.0 if unit is None else factor_for(unit, record.measure))

    def of(self, kind: type[Kind]) -> list[Kind]:
        """All the records of one class, in reading order."""
        return [record for record in self.records if isinstance(record, kind)]

    @cached_property
    def status(self) -> Verdict:
        """`pass` only if every limit state in the ledger was judged and met, or was excluded.

        A check of the analysis itself, or a comparison, can spoil a pass but never make one.
        """
        entries = self.of(LedgerEntry)
        checks = self.of(Check)
        compared = {item.status for item in self.of(Comparison) if item.counts}
        if not entries:  # nothing is owed, or the package is older than the ledger
            return _worst({check.status for check in checks} | compared, "pass" if checks else "no_checks")
        is_unmet = any(item.state == "not_met" for item in self.of(Requirement))
        if is_unmet or any(entry.state == "failed" for entry in entries):
            return "fail"
        is_checked = any(Tag.ACCURACY not in check.tags or check.status != "pass" for check in checks)
        if is_checked and any(entry.state == "open" for entry in entries):
            return _worst(compared, "not_evaluated")
        is_met = any(
            entry.state in ("met", "superseded") and entry.limit_state != Tag.ACCURACY for entry in entries
        )
        return _worst(compared, "pass" if is_met else "no_checks")

    @property
    def finding(self) -> Finding | None:
        """The status in the reader's terms. None for a package whose checks were made before there was a ledger."""
        entries = self.of(LedgerEntry)
        if not entries and self.of(Check):
            return None
        if self.status != "fail":
            return "meets_criteria" if self.status == "pass" else "incomplete"
        is_final = any(entry.state == "failed" and Tag.SCREENING not in entry.tags for entry in entries)
        for requirement in self.of(Requirement):
            is_final |= requirement.state == "not_met" and Tag.FOLLOW_UP not in requirement.tags
        return "does_not_meet" if is_final else "further_analysis"

    def behind(self, ids: Iterable[str]) -> list[AnyRecord]:
        """These records, and all on which they rest, however far back."""
        found: dict[str, AnyRecord] = {}
        waiting = list(ids)
        while waiting:
            if (id := waiting.pop()) not in found and id in self.by_id:
                found[id] = self[id]
                waiting += self[id].uses
        return list(found.values())

    def chapters(self) -> Iterator[Chapter]:
        """The records, split at each heading of level 1."""
        heads = [(i, r) for i, r in enumerate(self.records) if isinstance(r, Heading) and r.level == 1]
        ends = [index for index, _ in heads[1:]] + [len(self.records)]
        for (start, heading), end in zip(heads, ends, strict=False):
            yield Chapter(heading, self.records[start + 1 : end])


def _worst(statuses: set[Status], otherwise: Verdict) -> Verdict:
    if "fail" in statuses:
        return "fail"
    return "not_evaluated" if "not_evaluated" in statuses else otherwise
