"""The example projects that ship with quakesheet."""

from __future__ import annotations

import shutil
from os import PathLike
from pathlib import Path

from quakesheet.errors import InputError, Problem, hint
from quakesheet.sheet.resources import shipped

DEFAULT_EXAMPLE = "outlet-pier"


def examples() -> list[str]:
    """The names that `init` accepts."""
    return sorted(file.parent.name for file in shipped("projects").glob("*/project.toml"))


def init(folder: str | PathLike[str], example: str = DEFAULT_EXAMPLE) -> Path:
    """Copy a commented example into a folder, and return its project file. No file is overwritten."""
    target = Path(folder)
    if example not in examples():
        raise InputError(
            Problem("--example", None, f'there is no example "{example}"{hint(example, examples())}')
        )
    source = shipped("projects") / example
    names = [file.relative_to(source) for file in sorted(source.rglob("*")) if file.is_file()]
    problems = []
    for name in names:
        if (target / name).exists():
            problems.append(Problem(str(target / name), None, "this exists already: choose another folder"))
    if problems:
        raise InputError(*problems)
    try:
        for name in names:
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source / name, target / name)
    except OSError as error:
        raise InputError(
            Problem(str(target), None, f"the example cannot be written: {error.strerror}")
        ) from None
    return target / "project.toml"
