"""The manual's requirements in prose, and the limit states that each kind owes, for the page on coverage."""

from collections.abc import Callable, Iterator

from quakesheet.provisions import limit_states
from quakesheet.provisions.limit_states import LimitState, Under
from quakesheet.provisions.owed import OWED
from quakesheet.sheet import Tag

LOADINGS = {
    Under.AT_REST: "at rest",
    Under.OBE: "OBE",
    Under.MDE: "MDE or MCE",
    Under.AFTER_EARTHQUAKE: "after the earthquake",
}
STANDINGS = {
    "judged": "a check judges it, wherever its inputs are given",
    "open": "no check judges it, and its limit state stays open until the engineer excludes it",
    "to confirm": "the checklist leaves it to the engineer",
    "not covered": "neither a check nor the ledger speaks of it",
}


def requirements(rows: list[list[str]], test_link: Callable[[str], str]) -> Iterator[str]:
    """Each row is [clause, requirement, standing and any remark, rows of the ledger, tests]."""
    standings = [row[2].partition(":")[0] for row in rows]
    if unknown := set(standings) - set(STANDINGS):
        raise ValueError(f"unknown standing: {', '.join(unknown)}")
    yield "## The manual's requirements in prose\n"
    yield f"Of these {len(rows)} requirements:\n"
    for standing, meaning in STANDINGS.items():
        if standing in standings:
            yield f"- {standings.count(standing)} *{standing}*: {meaning}."
    yield "\n| Clause | Requirement | Standing | In the ledger | Tests |\n|---|---|---|---|---|"
    for clause, requirement, standing, ledger, tests in rows:
        names = ", ".join(f"`{limit_states.ALL[Tag(name)].tag}`" for name in ledger.split())
        links = "<br>".join(map(test_link, tests.split()))
        yield f"| {clause} | {requirement} | {standing[0].upper()}{standing[1:]} | {names} | {links} |"
    yield ""


def what_kinds_owe() -> Iterator[str]:
    yield "## What each kind owes\n"
    yield "The [ledger](verdict.md) has these rows, and others where a check is outside its range.\n"
    yield "| Kind | Limit state | Id | Clause | Under | Only if |\n|---|---|---|---|---|---|"
    for kind, owed in OWED.items():
        for row, state in enumerate(owed.limit_states):
            name = "" if row else f"[`{kind}`](kinds/{kind}.md)"
            clause = state.reference or "The program's own"
            condition = (state.only_if or "").replace("_", " ")
            yield f"| {name} | {state.title} | `{state.tag}` | {clause} | {_loadings(state)} | {condition} |"
    following = [f"`{kind}`" for kind, owed in OWED.items() if owed.carries_on in ("dam", "structure")]
    components = [
        f"`{kind}`" for kind, owed in OWED.items() if not owed.limit_states and f"`{kind}`" not in following
    ]
    yield f"\nThese share the ledger of the structure that they carry on from: {', '.join(following)}.\n"
    yield f"These are components, which owe only what they are given to check: {', '.join(components)}.\n"


def _loadings(state: LimitState) -> str:
    return ", ".join(words for under, words in LOADINGS.items() if under in state.under) or "once"
