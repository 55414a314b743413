"""The checker's entries in review.toml."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from quakesheet import blas
from quakesheet.archive.review_file import append, editing
from quakesheet.errors import InputError, Problem, hint
from quakesheet.project.loader import Project, load
from quakesheet.runner.compute import compute
from quakesheet.runner.kinds import INPUT_MODELS
from quakesheet.runner.review import digest, signable
from quakesheet.sheet.results import Results


def comment(project: str | PathLike[str], id: str, text: str, *, by: str = "") -> int:
    """Add a comment on a record, and return its number."""
    loaded, results = _load_and_compute(project)
    if id not in results:
        raise InputError(Problem(str(project), None, f'no record has the id "{id}"{hint(id, results.by_id)}'))
    number = max(_comment_numbers(loaded), default=0) + 1
    with editing(loaded) as document:
        entry = {
            "number": number,
            "id": id,
            "text": text,
            "by": by,
            "date": datetime.date.today(),
            "status": "open",
        }
        append(document, "comments", entry)
    return number


def respond(
    project: str | PathLike[str],
    number: int,
    text: str = "",
    *,
    status: Literal["open", "answered", "closed"] = "answered",
) -> None:
    """Add to the response to a comment, and set its status."""
    loaded = load(Path(project), INPUT_MODELS)
    numbers = _comment_numbers(loaded)
    if number not in numbers:
        raise InputError(Problem(str(project), None, f"there is no comment {number}"))
    with editing(loaded) as document:
        comments: Any = next(value for name, value in document.items() if name.lower() == "comments")
        entry = comments[numbers.index(number)]
        if text:
            entry["response"] = f"{entry.get('response', '')}\n{text}".strip()
        entry["status"] = status


def sign(project: str | PathLike[str], calculations: Sequence[str], *, by: str) -> None:
    """Sign off calculations as they now stand. Earthquakes and other chapters can be signed too, by their ids."""
    loaded, results = _load_and_compute(project)
    chapters = signable(results)
    if isinstance(calculations, str):
        calculations = [calculations]
    with editing(loaded) as document:
        for name in calculations:
            if name not in chapters:
                raise InputError(
                    Problem(str(project), None, f'there is no calculation "{name}"{hint(name, chapters)}')
                )
            entry = {
                "calculation": name,
                "by": by,
                "date": datetime.date.today(),
                "digest": digest(results, chapters[name]),
            }
            append(document, "sign_offs", entry)


def _comment_numbers(project: Project) -> list[int]:
    return project.review.numbers if project.review else []


def _load_and_compute(project: str | PathLike[str]) -> tuple[Project, Results]:
    with blas.one_thread():
        loaded = load(Path(project), INPUT_MODELS)
        return loaded, compute(loaded)
