"""The review appendix: each comment, and whether each sign-off still holds."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator
from dataclasses import replace

from quakesheet.project.loader import Project
from quakesheet.project.review import Signature
from quakesheet.sheet import Check, Input, Results, Tag
from quakesheet.sheet.formula import split
from quakesheet.sheet.numbers import as_printed
from quakesheet.sheet.records import AnyRecord, Assumption, Comment, Heading, SignOff, Step
from quakesheet.sheet.results import CHECKLIST, COMPARISONS, INPUTS, NARRATIVE, REVIEW, Chapter

# What a member, a rigid body or a suite has gained since 0.2.0. A signature of that release still holds while these
# checks pass. A body with a typed crack already had its checks after the earthquake.
_ADDED = r"\.static(\.shear|\.sliding_shear)?$|\.no_tipping$|\.v_m$|\.least_spectral_ratio$"
ADDED_SINCE_SIGNING = (None, re.compile(_ADDED), re.compile(rf"{_ADDED}|\.post_earthquake\."))


def signable(results: Results) -> dict[str, Chapter]:
    """The chapters that a checker can sign: calculations, earthquakes, sections and the like."""
    general = (NARRATIVE, INPUTS, COMPARISONS, CHECKLIST, REVIEW)
    chapters = [chapter for chapter in results.chapters() if Tag.LEDGER not in chapter.heading.tags]
    return {chapter.heading.id: chapter for chapter in chapters if chapter.heading.id not in general}


def digest(results: Results, chapter: Chapter, unsigned: re.Pattern[str] | None = None) -> str:
    """A hash of all that a chapter depends on, and of its verdicts.

    Computed values stay out of it: their last digits differ between the checker's machine and the author's.
    So do titles, notes and the units in which inputs were typed; and any default or passing check whose id
    matches `unsigned`.
    """

    def counts(record: AnyRecord) -> bool:
        may_go = isinstance(record, Assumption) or (isinstance(record, Check) and record.status == "pass")
        return not (may_go and unsigned and unsigned.search(record.id))

    facts: list[str] = []
    for record in filter(counts, _depends_on(results, chapter)):
        facts += _facts(record, results)
    for check in filter(counts, chapter.records):
        if isinstance(check, Check):
            usage = as_printed(round(check.usage or 0.0, 6), 3)
            facts.append(f"{check.id} {check.relation} {check.status} {usage}")
    return hashlib.sha256("\n".join(sorted(facts)).encode()).hexdigest()[:24]


def _depends_on(results: Results, chapter: Chapter) -> list[AnyRecord]:
    behind = results.behind(chapter.ids)
    if any(record.id.startswith("site.epga.") for record in behind):
        return behind
    # No spectrum rests on that table.
    return [record for record in behind if not record.id.startswith("site.epga_return_periods")]


def _facts(record: AnyRecord, results: Results) -> Iterator[str]:
    if isinstance(record, Assumption) and record.id == f"{''.join(record.uses)}.unconfirmed":
        return  # it repeats a default, and goes when the same value is confirmed
    if isinstance(record, Input | Assumption) and record.value is not None:
        yield f"{record.id} = {as_printed(record.value, 9)}"
    elif isinstance(record, Input):
        yield f"{record.id} = {record.sha256 or record.text}"
    elif isinstance(record, Step):
        kind = results.by_id.get(f"{record.id.partition('.')[0]}.kind")
        if isinstance(kind, Input) and kind.text == "custom":  # the engineer's formulas are inputs too
            yield f"{record.id} = {split(record.formula)[1]} {sorted(record.operands.items())}"


def review(results: Results, project: Project) -> list[AnyRecord]:
    """The appendix, if the project has a review file."""
    if project.review is None:
        return []
    chapters = signable(results)
    signatures = {signature.calculation: signature for signature in project.review.sign_offs}
    records: list[AnyRecord] = [Heading(id=REVIEW, title="Appendix: independent review")]
    for name in dict.fromkeys((*project.names("calcs"), *signatures)):
        records.append(_sign_off(results, name, chapters.get(name), signatures.get(name)))
    for number, remark in zip(project.review.numbers, project.review.comments, strict=True):
        records.append(
            Comment(
                id=f"{REVIEW}.comment.{number}",
                number=number,
                target=remark.id,
                state=remark.status or ("answered" if remark.response else "open"),
                **remark.model_dump(include={"text", "by", "date", "response"}),
            )
        )
    return records


def _sign_off(results: Results, name: str, chapter: Chapter | None, signature: Signature | None) -> SignOff:
    """A signature may outlive its chapter, and is then stale."""
    title = chapter.heading.title if chapter else name
    unsigned = SignOff(id=f"{REVIEW}.sign_off.{name}", title=title, target=name, state="unsigned")
    if signature is None:
        return unsigned
    is_current = chapter is not None and any(
        signature.digest == digest(results, chapter, added) for added in ADDED_SINCE_SIGNING
    )
    return replace(unsigned, by=signature.by, date=signature.date, state="current" if is_current else "stale")
