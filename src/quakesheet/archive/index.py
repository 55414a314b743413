"""`index.html`: the verdicts of several packages that were built together."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from quakesheet.errors import InputError, Problem
from quakesheet.sheet.inline import plain
from quakesheet.sheet.ledger import headline
from quakesheet.sheet.records import Caution, Check
from quakesheet.sheet.verdicts import finding, governing, tally

from .manifest import HTML, MANIFEST, PDF
from .package import Package
from .results_file import RESULTS

INDEX = "index.html"
_OUR_MARK = b'name="generator" content="quakesheet'


def check_index(folder: Path) -> None:
    """Refuse a folder that is itself a package, or whose index is someone else's."""
    if (folder / MANIFEST).exists():
        raise InputError(
            Problem(str(folder), None, "this is a package: choose another folder for several projects")
        )
    index = folder / INDEX
    if index.is_file() and _OUR_MARK not in index.read_bytes():
        raise InputError(
            Problem(str(index), None, "this is not ours, so it is left alone: choose another folder")
        )


def write_index(folder: Path, outcomes: Mapping[str, Package | InputError]) -> None:
    from quakesheet.report.templates import Templates

    rows = [_row(name, outcome) for name, outcome in outcomes.items()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / INDEX).write_bytes(Templates({}, {}).render(INDEX, rows=rows).encode(errors="replace"))
    except OSError as error:
        raise InputError(
            Problem(str(folder / INDEX), None, f"it cannot be written: {error.strerror}")
        ) from None


def _row(name: str, outcome: Package | InputError) -> dict[str, Any]:
    if isinstance(outcome, InputError):
        first = outcome.problems[0]  # shown without its folders, which mean nothing on another machine
        return {"name": name, "problem": str(replace(first, file=Path(first.file).name))}
    results = outcome.results
    worst = ""
    if checks := results.of(Check):
        check = governing(checks)
        worst = f"{check.title}: {finding(check)}"
    return {
        "name": name,
        "project": results.project,
        "status": results.status,
        "headline": headline(results),
        "tally": tally(results),
        "governing": plain(worst, results.project.units),
        "warnings": len(results.of(Caution)),
        "fingerprint": outcome.fingerprint,
        "files": [file for file in (HTML, PDF, RESULTS) if file in outcome.files],
    }
