"""The order of the package, and the number of each chapter, line, table and figure."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, pairwise

from quakesheet.sheet.inline import plain
from quakesheet.sheet.records import (
    AnyRecord,
    Assumption,
    Check,
    Figure,
    Heading,
    Input,
    LedgerEntry,
    Requirement,
    Table,
    Text,
    Value,
)
from quakesheet.sheet.references import Reference
from quakesheet.sheet.results import CHECKLIST, INPUTS, NARRATIVE, REVIEW, Chapter, Results
from quakesheet.sheet.tags import Tag
from quakesheet.sheet.verdicts import needs_attention

from .glossary import Definition, glossary
from .inputs import Block, arranged

MOST_QUIET = 2000  # values of a chapter that the HTML works out beyond those on paper


@dataclass(frozen=True)
class Part:
    """A numbered chapter. `role` names the template that sets it."""

    role: str
    id: str
    title: str
    number: int
    records: Sequence[AnyRecord] = ()

    @property
    def sections(self) -> list[Heading]:
        shown = self.records if self.role == "calculation" else ()
        return [
            record for record in shown if isinstance(record, Heading) and record.level == 2 and record.shown
        ]

    @property
    def runs(self) -> list[tuple[bool, list[AnyRecord]]]:
        """The printed records, with each run of comparisons marked: it is set as one table."""
        shown = (record for record in self.records if record.shown)
        return [
            (compared, list(run))
            for compared, run in groupby(shown, lambda record: record.kind == "comparison")
        ]

    @cached_property
    def quiet(self) -> Sequence[Value]:
        """Values that are stored but not printed. The HTML folds them away at the end of the chapter."""
        values = (
            record
            for record in self.records
            if isinstance(record, Value) and not isinstance(record, Assumption)
        )
        quiet = [value for value in values if not value.shown]
        return quiet[:MOST_QUIET] + [
            one for one in quiet[MOST_QUIET:] if isinstance(one, Check) and needs_attention(one)
        ]


@dataclass
class Outline:
    """`labels` says where a record stands on paper; `homes` gives the part that each record belongs to."""

    results: Results
    parts: list[Part] = field(default_factory=list)
    labels: dict[str, str] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)  # the anchor of what is printed as part of another
    homes: dict[str, Part] = field(default_factory=dict)
    inputs: list[tuple[Heading, list[Block]]] = field(default_factory=list)

    def __post_init__(self) -> None:
        chapters = {chapter.heading.id: chapter for chapter in self.results.chapters()}
        for id, chapter in list(chapters.items()):
            if Tag.LEDGER in chapter.heading.tags:
                self._label_entries(self._add_chapter("ledger", chapters.pop(id)))
        self._add_basis(chapters.pop(NARRATIVE, None), chapters.pop(INPUTS, None))
        review = chapters.pop(REVIEW, None)
        for id, chapter in chapters.items():
            self._number(self._add_chapter("checklist" if id == CHECKLIST else "calculation", chapter))
        if self.glossary:
            self.add("symbols", "Symbols")
        if review:
            self._add_chapter("review", review)

    def _add_basis(self, narrative: Chapter | None, inputs: Chapter | None) -> None:
        """The parts that come before the calculations."""
        if narrative and any(isinstance(record, Text) and record.shown for record in narrative.records):
            self._add_chapter("narrative", narrative)
        if self.references:
            self.add("references", "References")
        if inputs:
            self._number_assumptions(self.add("assumptions", "Assumptions and unconfirmed defaults"))
            self._number_inputs(self._add_chapter("inputs", inputs))

    def _label_entries(self, part: Part) -> None:
        """The ledger's entries are cells, and go by their chapter."""
        for record in part.records:
            if isinstance(record, LedgerEntry):
                self.labels[record.id] = f"Ch.\u00a0{part.number}"

    def _number_assumptions(self, part: Part) -> None:
        for count, (first, *again) in enumerate(self.assumptions, 1):
            self.labels |= {assumption.id: f"{part.number}.{count}" for assumption in (first, *again)}
            self.aliases |= {assumption.id: first.id for assumption in again}

    @cached_property
    def assumptions(self) -> list[list[Assumption]]:
        """The unconfirmed defaults and then the rest. Those that several chapters make word for word stand together."""
        alike: dict[Hashable, list[Assumption]] = {}
        for one in sorted(self.results.of(Assumption), key=lambda one: not one.confirm_with):
            words = plain(f"{one.title} {one.text}", self.results.project.units)
            alike.setdefault((one.confirm_with, one.value, words, one.reference), []).append(one)
        return list(alike.values())

    @cached_property
    def same_advice(self) -> set[str]:
        """The printed checks whose advice is that of the one before them, in the same chapter."""
        chapters = (
            [one for one in part.records if isinstance(one, Check) and one.shown] for part in self.parts
        )
        return {
            later.id
            for checks in chapters
            for first, later in pairwise(checks)
            if later.advice == first.advice
        }

    @cached_property
    def glossary(self) -> list[Definition]:
        return glossary(self.results)

    @property
    def references(self) -> list[Reference]:
        """One reference to each document that is cited."""
        cited = (record.reference for record in self.results.records)
        documents = {reference.document: reference for reference in cited if reference and reference.citation}
        return sorted(documents.values(), key=lambda reference: reference.document.startswith("["))

    def add(self, role: str, title: str, id: str = "", records: Sequence[AnyRecord] = ()) -> Part:
        """Add a part. The colon keeps our own anchors apart from every record's id."""
        part = Part(role, id or f"part:{role}", title, len(self.parts) + 1, records)
        self.parts.append(part)
        self.labels[part.id] = str(part.number)
        self.homes |= {part.id: part} | {record.id: part for record in records}
        return part

    def _add_chapter(self, role: str, chapter: Chapter) -> Part:
        return self.add(role, chapter.heading.title, chapter.heading.id, chapter.records)

    def _number(self, part: Part) -> None:
        counts: Counter[str] = Counter()
        for record in part.records:
            if (
                record.shown
                and isinstance(record, Value | Table | Figure | Requirement)
                and not isinstance(record, Assumption)
            ):
                series = (
                    "" if isinstance(record, Value | Requirement) else f"{record.kind.capitalize()}\u00a0"
                )
                counts[series] += 1
                self.labels[record.id] = f"{series}{part.number}.{counts[series]}"

    def _number_inputs(self, part: Part) -> None:
        self._arrange_inputs(part)
        lines = [line for _, blocks in self.inputs for block in blocks for line in block.lines]
        for count, line in enumerate(lines, 1):
            for held in line:
                self.labels |= dict.fromkeys(held.ids, f"{part.number}.{count}")
                self.aliases |= dict.fromkeys(held.ids[1:], held.first.id)

    def _arrange_inputs(self, part: Part) -> None:
        """Set each table's inputs in blocks. A symbol that one block's legend explains is not explained again."""
        explained = frozenset[tuple[str, str]]()
        for heading in part.records:
            if not isinstance(heading, Heading):
                continue
            listed = [self.results[id] for id in heading.uses]
            blocks = arranged([record for record in listed if isinstance(record, Input)])
            for index, block in enumerate(blocks):
                if block.name:
                    blocks[index] = replace(block, explained=explained)
                    explained = explained.union(block.legend)
            if blocks:
                self.inputs.append((heading, blocks))
