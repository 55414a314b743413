"""Checks in words, and which of them govern. The terminal and the report say the same."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

from .inline import amount
from .records import Assumption, Check, Comparison
from .results import Results
from .tags import Tag

NEAR_LIMIT = 0.9


def severity(check: Check) -> tuple[int, float]:
    """Sorts failures first, then what was not evaluated, then by how much of the limit is used.

    A passing check of the analysis itself, such as its modal mass, comes last, with a screening that is superseded:
    neither governs the structure.
    """
    rank = ("fail", "not_evaluated", "pass", "superseded").index(check.outcome)
    if check.status == "pass" and Tag.ACCURACY in check.tags:
        rank += 1
    if check.usage is None:  # a failure that has no measure, as with no capacity at all, is the worst
        return rank, -math.inf if check.status == "fail" else 0.0
    return rank, -round(check.usage, 9)


def governing(checks: Iterable[Check]) -> Check:
    return min(checks, key=severity)


def needs_attention(check: Check) -> bool:
    """Whether a check does not pass, or passes near its limit."""
    return check.status != "pass" or (check.usage or 0.0) >= NEAR_LIMIT


def figures_to_tell_apart(check: Check) -> int:
    """Enough significant figures that a failing value does not print as its limit."""
    figures = 4
    while figures < 11 and check.status == "fail" and check.value is not None and check.limit is not None:
        if abs(check.value - check.limit) > abs(check.limit) * 10.0 ** (1 - figures):
            break
        figures += 1
    return figures


def relation_sign(check: Check) -> str:
    """The sign that truly stands between the value and the limit."""
    holds, fails = ("≤", ">") if check.relation == "at_most" else ("≥", "<")
    return fails if check.status == "fail" else holds


def finding(check: Check) -> str:
    """The value against its limit, or else the condition or the cause."""
    if check.value is None or check.limit is None:
        return check.cause or check.text
    figures = figures_to_tell_apart(check)
    value, limit = (amount(number, check.measure, figures=figures) for number in (check.value, check.limit))
    return f"{value} {relation_sign(check)} {limit}"


def tally(results: Results) -> str:
    """How many checks and comparisons came out each way."""
    checks = _tally("check", [check.outcome for check in results.of(Check)]) or "The project has no checks."
    made = (item for item in results.of(Comparison) if item.counts or item.value is not None)
    comparisons = _tally("comparison", [item.status if item.counts else "explained" for item in made])
    return f"{checks} {comparisons}".strip()


def difference_text(difference: float) -> str:
    """A relative difference in percent, with its sign and fewer decimals as it grows."""
    percent = 100 * difference
    digits = f"{abs(percent):,.{2 if abs(percent) < 10 else 1 if abs(percent) < 100 else 0}f}"
    return f"{'' if digits == '0.00' else '−' if percent < 0 else '+'}{digits}\u00a0%"


def _tally(noun: str, outcomes: Iterable[str]) -> str:
    counts = Counter(outcomes)
    if not (total := counts.total()):
        return ""
    words = {
        "fail": ("fails", "fail"),
        "not_evaluated": ("is not evaluated", "are not evaluated"),
        "pass": ("passes", "pass"),
        "superseded": ("is superseded", "are superseded"),
        "explained": ("is explained but not judged", "are explained but not judged"),
    }
    if len(counts) == 1:
        subject = {1: f"The one {noun}", 2: f"Both {noun}s"}.get(total, f"All {total:,} {noun}s")
        return f"{subject} {words[next(iter(counts))][total > 1]}."
    parts = (f"{counts[key]:,} {verbs[counts[key] > 1]}" for key, verbs in words.items() if counts[key])
    return f"Of {total:,} {noun}s, {', '.join(parts)}."


def unconfirmed_defaults(results: Results) -> list[Assumption]:
    return [assumption for assumption in results.of(Assumption) if assumption.confirm_with]
