"""The ledger in words. The terminal and the report say the same."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from .records import (
    AFTER_EARTHQUAKE,
    AT_REST,
    UNNAMED_MOTIONS,
    Caution,
    Comparison,
    Heading,
    LedgerEntry,
    Requirement,
)
from .results import Finding, Results
from .tags import Tag

FINDINGS: dict[Finding, str] = {
    "meets_criteria": "Meets the criteria",
    "incomplete": "The evaluation is incomplete",
    "further_analysis": "Further analysis is required",
    "does_not_meet": "Does not meet the criteria",
}
LOADINGS = {
    AT_REST: "at rest",
    AFTER_EARTHQUAKE: "after the earthquake",
    UNNAMED_MOTIONS: "the given motions",
}
MOST_NAMED = 4  # limit states in one sentence


@dataclass(frozen=True)
class Item:
    """Entries of one structure, in one state, of which the same is to be said."""

    entries: tuple[LedgerEntry, ...]

    @property
    def first(self) -> LedgerEntry:
        return self.entries[0]

    @property
    def subject(self) -> str:
        """The limit states and their loadings, as in "Sliding (at rest, MDE)"."""
        loadings: dict[str, list[str]] = {}
        for entry in self.entries:
            loadings.setdefault(entry.title, []).append(LOADINGS.get(entry.loading, entry.loading))
        parts: list[str] = []
        for title, names in loadings.items():
            under = ", ".join(filter(None, names))
            words = _in_mid_sentence(title) if parts else title
            parts.append(f"{words} ({under})" if under else words)
        return "; ".join(parts)

    @property
    def exclusions(self) -> list[str]:
        """The ids of the exclusions that set it aside, or that would."""
        return list(dict.fromkeys(entry.exclusion for entry in self.entries if entry.exclusion))


def items(entries: Iterable[LedgerEntry], state: str) -> list[Item]:
    """The entries that are in this state, with those that share their words taken together."""
    alike: dict[tuple[str, ...], list[LedgerEntry]] = {}
    for entry in entries:
        if entry.state == state:
            words = (entry.reason,) if state == "excluded" else (entry.text, entry.advice)
            alike.setdefault((entry.structure, *words), []).append(entry)
    return [Item(tuple(group)) for group in alike.values()]


def plain_warnings(results: Results) -> list[Caution]:
    """The warnings, less the gaps that an open or excluded entry already speaks of."""
    told = {
        id for entry in results.of(LedgerEntry) if entry.state in ("open", "excluded") for id in entry.uses
    }
    return [warning for warning in results.of(Caution) if warning.id not in told]


def exclusion_to_paste(id: str) -> str:
    """The lines of a project file that set a limit state aside, once the engineer has written the reason."""
    return f'[[exclusions]]\nid = "{id}"\nreason = ""'


def headline(results: Results) -> str:
    """The finding in words. Empty for a package that has no ledger."""
    return FINDINGS[results.finding] if results.finding and results.of(LedgerEntry) else ""


def conclusion(results: Results) -> str:
    """What the finding rests on, in a sentence or three. Empty for a package that has no ledger."""
    entries = results.of(LedgerEntry)
    if not entries:
        return ""
    sentences = [_outcome(results, entries)]
    if superseded := _named(entries, "superseded"):
        sentences.append(f"A screening failed, and a later analysis meets the criteria, in: {superseded}.")
    if components := [each for each in results.of(Heading) if Tag.COMPONENT in each.tags]:
        whole = {entry.structure for entry in entries} - {each.uses[0] for each in components}
        names = ", ".join(f"“{each.uses[0]}”" for each in components[:MOST_NAMED])
        others = " and others" if components[MOST_NAMED:] else ""
        subject = f"The checks of {names}{others}" if whole else "These checks"
        sentences.append(f"{subject} cover only what was given, and are no evaluation of a whole structure.")
    return " ".join(sentences)


def _outcome(results: Results, entries: list[LedgerEntry]) -> str:
    if failed := _named(entries, "failed"):
        if results.finding == "further_analysis":
            return f"A screening fails, and the manual has a further stage of analysis, in: {failed}."
        final = [entry for entry in entries if Tag.SCREENING not in entry.tags]
        return f"Not met: {_named(final, 'failed') or failed}."
    if unmet := [item for item in results.of(Requirement) if item.state == "not_met"]:
        return f"A mandatory requirement is not met ({unmet[0].reference}). {unmet[0].text}"
    if any(item.counts and item.status != "pass" for item in results.of(Comparison)):
        return "A comparison with an independent value does not hold."
    if results.status == "no_checks":
        return "No limit state is checked."
    if still_open := _named(entries, "open"):
        return f"No limit state fails, but these are open: {still_open}."
    if any(entry.state == "excluded" for entry in entries):
        return "Every limit state is met, except those that the engineer has excluded."
    return "Every limit state is met."


def _named(entries: list[LedgerEntry], state: str) -> str:
    """The limit states that are in this state, those at rest first."""
    chosen = sorted(
        (entry for entry in entries if entry.state == state), key=lambda one: one.loading != AT_REST
    )
    rows: dict[str, dict[str, LedgerEntry]] = {}
    for entry in chosen:
        rows.setdefault(entry.title, {}).setdefault(entry.loading, entry)
    names = [_in_mid_sentence(Item(tuple(row.values())).subject) for row in rows.values()]
    more = f"; and {len(names) - MOST_NAMED} more" if names[MOST_NAMED:] else ""
    return "; ".join(names[:MOST_NAMED]) + more


def _in_mid_sentence(title: str) -> str:
    return title[:1].lower() + title[1:]
