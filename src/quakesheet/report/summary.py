"""What the one-page summary has room for."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from math import ceil
from textwrap import shorten

from quakesheet.sheet import Tag
from quakesheet.sheet.inline import plain
from quakesheet.sheet.records import Assumption, Caution, Check, Comment, Comparison, Requirement, SignOff
from quakesheet.sheet.verdicts import finding, severity

from .boxes import text_width
from .outline import Outline

LINES = 36  # of small type, for checks, advice and warnings together
LEAST_FOR_WARNINGS = 9
GAP = 0.3  # between items, in lines
FULL_WIDTH, TITLE_WIDTH, FINDING_WIDTH = 48.0, 21.5, 11.0  # ems
LONGEST_ITEM = 340  # characters


@dataclass(frozen=True)
class Summary:
    checks: list[Check]
    advice: list[str]
    warnings: list[tuple[Caution, str]]
    more_failures: int
    more_warnings: int
    disagreements: list[Comparison]
    defaults: list[Assumption]
    unmet: list[Requirement]
    followed_up: list[Requirement]
    open_comments: list[Comment]
    stale: list[SignOff]


def summary(outline: Outline) -> Summary:
    results = outline.results
    system = results.project.units

    def lines(text: str, width: float = FULL_WIDTH) -> int:
        return ceil(text_width(plain(text, system)) / width)

    def short(text: str) -> str:
        return shorten(plain(text, system), LONGEST_ITEM, placeholder=" …")

    cautions = [(caution, short(caution.text)) for caution in results.of(Caution)]
    ranked = _ranked(outline)
    advice = list(dict.fromkeys(short(check.advice) for check in ranked if check.advice))[:3]
    room = LINES - sum(lines(text) + GAP for text in advice) - 4 * bool(advice)
    reserved = min(sum(lines(text) + GAP for _, text in cautions), LEAST_FOR_WARNINGS)

    checks = []
    for check in ranked:
        about = lines(f"{check.title}, {check.earthquake}", TITLE_WIDTH) + lines(
            outline.homes[check.id].title, TITLE_WIDTH
        )
        needs = max(about, lines(finding(check), FINDING_WIDTH)) + GAP
        if room - needs < reserved:
            break
        checks.append(check)
        room -= needs
    warnings = []
    for caution, text in cautions:
        if (room := room - lines(text) - GAP) < 0:
            break
        warnings.append((caution, text))
    return Summary(
        checks=sorted(checks, key=severity),
        advice=advice,
        warnings=warnings,
        more_failures=sum(check.status != "pass" for check in ranked[len(checks) :]),
        more_warnings=len(cautions) - len(warnings),
        disagreements=[item for item in results.of(Comparison) if item.counts and item.status != "pass"],
        defaults=[first for first, *_ in outline.assumptions if first.confirm_with],
        followed_up=[
            item for item in results.of(Requirement) if item.state == "met" and Tag.FOLLOW_UP in item.tags
        ],
        unmet=[item for item in results.of(Requirement) if item.state == "not_met"],
        open_comments=[comment for comment in results.of(Comment) if comment.state != "closed"],
        stale=[sign_off for sign_off in results.of(SignOff) if sign_off.state == "stale"],
    )


def _ranked(outline: Outline) -> list[Check]:
    """The checks that most deserve a line: the worst of each chapter, then of each kind, with failures first.

    Passes that say the same, as of mirrored members, get one line.
    """
    checks = sorted(outline.results.of(Check), key=severity)

    def worst(group: Callable[[Check], Hashable]) -> set[str]:
        return set({group(check): check.id for check in reversed(checks)}.values())

    of_chapter = worst(lambda check: outline.homes[check.id].id)
    of_kind = worst(lambda check: (outline.homes[check.id].id, check.tags or check.id))
    unlike = worst(
        lambda check: (
            outline.homes[check.id].id,
            check.tags or check.id,
            check.earthquake,
            check.value,
            check.limit,
        )
    )
    return sorted(
        (check for check in checks if check.status != "pass" or check.id in unlike),
        key=lambda check: (check.status == "pass", check.id not in of_chapter, check.id not in of_kind),
    )
