"""`check`."""

from __future__ import annotations

from pathlib import Path

from quakesheet.api import checking

from . import terminal
from .workers import workers


def check(project: Path, jobs: int | None = None) -> int:
    """Print the checks, and give the exit code."""
    with workers(jobs) as executor, terminal.progress_bar() as progress:
        results = checking.check(project, executor=executor, progress=progress)
    terminal.print_checks(results)
    return int(results.status in ("fail", "not_evaluated"))
