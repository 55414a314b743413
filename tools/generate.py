"""Writes the generated pages of docs/. The tests fail if one is out of date."""

import json
from pathlib import Path
from typing import Any

from coverage_table import coverage
from reference import reference

from quakesheet.runner.schema import project_schema

DOCS = Path(__file__).resolve().parents[1] / "docs"


def _line_by_line(schema: dict[str, Any]) -> str:
    """JSON with one model to a line, so that a change shows as a short diff."""
    head = json.dumps({key: value for key, value in schema.items() if key != "$defs"})
    models = ",\n".join(f"{json.dumps(name)}: {json.dumps(model)}" for name, model in schema["$defs"].items())
    return f'{head[:-1]},\n"$defs": {{\n{models}\n}}}}\n'


def pages() -> dict[str, str]:
    schema = project_schema()
    return {
        "coverage.md": coverage(),
        "keys.md": reference(schema),
        "project.schema.json": _line_by_line(schema),
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_text(text, encoding="utf-8", newline="\n")
