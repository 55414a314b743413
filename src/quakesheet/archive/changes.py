"""What changed between two sets of results, and which changed inputs lie behind each value that moved."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Literal

from quakesheet.sheet.records import (
    AnyRecord,
    Assumption,
    Check,
    Comparison,
    Figure,
    Heading,
    Input,
    Step,
    Table,
    Value,
)
from quakesheet.sheet.results import Results

from .likeness import Likeness, reworded, same_formula, verdict_of

TOLERANCE = 1e-9
Aspect = Literal["input", "formula", "verdict", "value", "data", "text"]

_DISPLAY = ("units", "paper", "since")


@dataclass(frozen=True)
class Change:
    """One record, as it was and as it is; None where it is new or gone. `causes` are ids of other changes."""

    id: str
    aspect: Aspect
    old: AnyRecord | None
    new: AnyRecord | None
    causes: tuple[str, ...] = ()

    @property
    def record(self) -> AnyRecord:
        record = self.new or self.old
        assert record is not None
        return record


@dataclass(frozen=True)
class Changes:
    """The difference between two packages. It is true if there is any; display units and paper are none."""

    old: Results
    new: Results
    records: tuple[Change, ...]
    title_block: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.records or self.title_block)

    def of(self, *aspects: Aspect) -> list[Change]:
        return [change for change in self.records if change.aspect in aspects]


def compare(old: Results, new: Results, tolerance: float = TOLERANCE) -> Changes:
    comparer = _Comparer(old, new, Likeness(tolerance))
    records = tuple(
        Change(id, aspect, old.by_id.get(id), new.by_id.get(id), comparer.causes(id))
        for id, aspect in comparer.aspects.items()
    )
    names = (field.name for field in fields(new.project) if field.name not in _DISPLAY)
    return Changes(
        old,
        new,
        records,
        tuple(name for name in names if getattr(old.project, name) != getattr(new.project, name)),
    )


@dataclass
class _Comparer:
    old: Results
    new: Results
    likeness: Likeness

    @cached_property
    def aspects(self) -> dict[str, Aspect]:
        """What changed in each record that did, in reading order, with those that are gone last."""
        ids = dict.fromkeys((*self.new.by_id, *self.old.by_id))
        return {
            id: aspect
            for id in ids
            if (aspect := self._aspect(self.old.by_id.get(id), self.new.by_id.get(id)))
        }

    def _aspect(self, old: AnyRecord | None, new: AnyRecord | None) -> Aspect | None:
        record = new or old
        moved = old is None or new is None or not self.likeness.values(old, new)
        if verdict_of(old) != verdict_of(new):
            return "verdict"
        stated_or_withdrawn = isinstance(record, Assumption) and record.confirm_with and not (old and new)
        if isinstance(record, Input) or stated_or_withdrawn:
            return "input" if moved else None
        if old is None or new is None:
            return (
                "value"
                if isinstance(record, Value)
                else "data"
                if isinstance(record, Table | Figure)
                else "text"
            )
        if not same_formula(old, new):
            return "formula"
        if moved:
            return "value"
        if not self.likeness.data(old, new):
            return "data"
        return "text" if reworded(old, new) else None

    @cached_property
    def _roots(self) -> dict[str, frozenset[str]]:
        """For each record, the changed inputs and formulas that reach it through records that changed too."""
        users: dict[str, set[str]] = {}
        for record in (*self.old.records, *self.new.records):
            for used in record.uses:
                users.setdefault(used, set()).add(record.id)
        roots: dict[str, set[str]] = {}
        for root in (id for id in self.aspects if self._is_typed(id) or self._is_rewritten(id)):
            waiting = [root]
            while waiting:
                for user in users.get(waiting.pop(), ()):
                    if root not in roots.setdefault(user, set()) and self._passes_on(user):
                        roots[user].add(root)
                        waiting.append(user)
        return {id: frozenset(found) for id, found in roots.items()}

    def _is_typed(self, id: str) -> bool:
        """Whether it is a key of the project file. A default that follows from other keys causes nothing."""
        return isinstance(self.new.by_id.get(id) or self.old[id], Input)

    def _is_rewritten(self, id: str) -> bool:
        """Whether it is a formula that the engineer changed, rather than a branch that other inputs chose."""
        kind = self.new.by_id.get(f"{id.partition('.')[0]}.kind")
        is_own = isinstance(kind, Input) and kind.text == "custom"
        return is_own and self.aspects[id] == "formula" and isinstance(self.new[id], Step | Check)

    def _passes_on(self, id: str) -> bool:
        record = self.new.by_id.get(id) or self.old[id]
        return id in self.aspects or isinstance(record, Heading)

    @cached_property
    def _chapters(self) -> dict[str, str]:
        return {
            id: chapter.heading.id
            for results in (self.old, self.new)
            for chapter in results.chapters()
            for id in chapter.ids
        }

    @cached_property
    def _order(self) -> dict[str, int]:
        return {id: place for place, id in enumerate(self.aspects)}

    def causes(self, id: str) -> tuple[str, ...]:
        """Where no chain of changed values leads back, a choice did it: any changed input of its chapter."""
        record = self.new.by_id.get(id) or self.old[id]
        if self.aspects[id] in ("input", "text") or self._is_rewritten(id):
            return ()
        found = self._roots.get(id)
        if not found and not isinstance(record, Comparison):
            found = self._roots.get(self._chapters.get(id, ""))
        return tuple(sorted(found or (), key=self._order.__getitem__))
