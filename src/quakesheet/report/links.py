"""Where each record can be found: the anchor to link to, and the label to print."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

from quakesheet.sheet.expression import Name
from quakesheet.sheet.formula import split
from quakesheet.sheet.records import Caution, Cited, Comment, Heading, SignOff, Step, Table
from quakesheet.sheet.results import REVIEW

from .grids import MOST_ROWS
from .outline import Outline

MOST_ON_PAPER = 12  # sources in one margin


@dataclass
class Links:
    """On `paper` a quiet record is found at the table that shows it; on screen it has a line of its own."""

    outline: Outline
    paper: bool
    _anchored: set[str] = field(init=False)
    _tables: dict[str, str] = field(init=False, default_factory=dict)

    def __post_init__(self) -> None:
        results = self.outline.results
        self._anchored = {*self.outline.labels, *(caution.id for caution in results.of(Caution))}
        self._anchored |= {heading.id for heading, _ in self.outline.inputs}
        for part in self.outline.parts:
            if part.role == "calculation":
                self._anchored |= {one.id for one in part.records if isinstance(one, Heading) and one.shown}
                self._anchored |= set() if self.paper else {value.id for value in part.quiet}
        for table in results.of(Table):
            for row in table.rows[:MOST_ROWS] if table.shown else ():
                self._tables |= {
                    cell.id: table.id
                    for cell in row
                    if isinstance(cell, Cited) and cell.id not in self._tables
                }

    def _printed(self, id: str) -> str:
        """The id of what shows this record on paper: itself, its table, or the one record that it restates."""
        if id in self.outline.labels:
            return id
        record = self.outline.results.by_id.get(id)
        if isinstance(record, Step) and record.uses and isinstance(split(record.formula)[1], Name):
            return self._tables.get(id) or self._printed(record.uses[0])
        return self._tables.get(id, "")

    def target(self, id: str) -> str:
        """The anchor that stands for a record, if there is one."""
        anchor = id if id in self._anchored else self._printed(id)
        return self.outline.aliases.get(anchor, anchor)

    def nearest(self, id: str) -> str:
        """As `target`, falling back on the record's chapter."""
        return self.target(id) or (self.outline.homes[id].id if id in self.outline.homes else "part:summary")

    def label(self, id: str) -> str:
        return self.outline.labels.get(self._printed(id), "")

    @cached_property
    def _users(self) -> dict[str, list[str]]:
        users: dict[str, list[str]] = {}
        for record in self.outline.results.records:
            lists_inputs = isinstance(record, Heading) and record.level > 1
            for id in () if lists_inputs or record.id not in self._anchored else record.uses:
                users.setdefault(id, []).append(record.id)
        return users

    def users(self, *ids: str) -> list[tuple[str, str]]:
        """The label and anchor of each record that uses any of these. Paper has no room for them."""
        found = () if self.paper else dict.fromkeys(user for id in ids for user in self._users.get(id, ()))
        return [(self._name(id), id) for id in found]

    def _name(self, id: str) -> str:
        """A label for any record: on screen, one that is not printed goes by the end of its id."""
        record = self.outline.results.by_id.get(id)
        if isinstance(record, Heading):
            return f"Ch.\u00a0{self.outline.labels[id]}" if id in self.outline.labels else record.title
        if self.paper or id in self.outline.labels:
            return self.label(id)
        return ".".join(id.split(".")[-2:])

    @cached_property
    def _comments(self) -> dict[str, list[Comment]]:
        comments: dict[str, list[Comment]] = {}
        for comment in self.outline.results.of(Comment):
            if comment.target in self.outline.homes:
                comments.setdefault(self.nearest(comment.target), []).append(comment)
        return comments

    def comments(self, *ids: str) -> list[Comment]:
        """The reviewer's comments that are marked beside these anchors."""
        return [comment for id in ids for comment in self._comments.get(id, ())]

    def sign_off(self, id: str) -> SignOff | None:
        signed = self.outline.results.by_id.get(f"{REVIEW}.sign_off.{id}")
        return signed if isinstance(signed, SignOff) and signed.state != "unsigned" else None

    def sources(self, uses: tuple[str, ...], within: str = "") -> list[tuple[str, str]]:
        """The label and anchor of each line or chapter on which a record rests, once each and in reading order.

        The chapter of the record `within` is left out, since the reader is in it.
        """
        home = self.outline.homes.get(within)
        ordered = sorted(uses, key=lambda id: self._positions.get(self.target(id), 0))
        found = {self._name(id): self.target(id) for id in ordered if not (home and id == home.id)}
        return [(label, target) for label, target in found.items() if label and target]

    def ranges(self, uses: tuple[str, ...]) -> list[tuple[str, str]]:
        """As `sources`. On paper four or more labels in a row are one range."""
        if not self.paper:
            return self.sources(uses)
        runs: list[list[tuple[str, str]]] = []
        for place in self.sources(uses):
            follows = runs and place[0] == re.sub(
                r"\d+$", lambda last: str(int(last[0]) + 1), runs[-1][-1][0]
            )
            runs.append([*runs.pop(), place] if follows else [place])
        joined = (run if len(run) < 4 else [(f"{run[0][0]} to {run[-1][0]}", run[0][1])] for run in runs)
        return [place for run in joined for place in run]

    @cached_property
    def _positions(self) -> dict[str, int]:
        """Assumptions stand before all else that can be a source."""
        records = sorted(self.outline.results.records, key=lambda record: record.kind != "assumption")
        return {record.id: position for position, record in enumerate(records)}
