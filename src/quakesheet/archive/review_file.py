"""Writes entries into review.toml, keeping the rest of the file as its authors left it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import tomlkit

from quakesheet.errors import InputError, Problem
from quakesheet.project.loader import Project
from quakesheet.project.review import REVIEW_FILE, Review
from quakesheet.project.source import Source
from quakesheet.project.validation import Rejected, validated


@contextmanager
def editing(project: Project) -> Iterator[tomlkit.TOMLDocument]:
    """The review file as a document. It is saved in one move, and only if it is still valid."""
    path = project.files.folder / REVIEW_FILE
    file = project.files.read_if_there(REVIEW_FILE)
    document = tomlkit.parse(Source(file, has_paths=False).text if file else "")
    yield document
    try:
        validated(Review, document.unwrap(), (), None)
        draft = path.with_name(f".{REVIEW_FILE}.{os.getpid()}")
        draft.write_bytes(tomlkit.dumps(document).encode(errors="replace"))
        draft.replace(path)
    except Rejected as rejected:
        problems = [Problem(str(path), None, text, str(key[-1])) for key, text in rejected.complaints]
        raise InputError(*problems) from None
    except OSError as error:
        raise InputError(Problem(str(path), None, f"it cannot be written: {error.strerror}")) from None


def append(document: tomlkit.TOMLDocument, name: str, entry: dict[str, Any]) -> None:
    """Add a `[[name]]` table, without the keys that are empty."""
    tables = document.setdefault(name, tomlkit.aot())
    table = tomlkit.item({key: value for key, value in entry.items() if value != ""})
    tables.append(table.add(tomlkit.nl()))
