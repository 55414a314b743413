"""The regression data of the shipped examples: each record's id, value and verdict, as last accepted.

These numbers come from quakesheet itself. They show that a result has changed, never that it is right.

    python tools/regression.py [EXAMPLE ...]            lists what has changed
    python tools/regression.py --write [EXAMPLE ...]    accepts it
"""

import argparse
import re
import sys
from dataclasses import dataclass
from pathlib import Path

import quakesheet
from quakesheet.archive.likeness import Likeness, verdict_of
from quakesheet.archive.verification import RERUN_TOLERANCE
from quakesheet.sheet.records import AnyRecord, Check, Value
from quakesheet.sheet.resources import shipped

FOLDER = Path(__file__).resolve().parents[1] / "tests" / "data" / "regression"
HEAD = "# Regression data, not verification. Columns: id, value in SI, limit in SI, verdict."
NUMBERED_BY_POSITION = re.compile(r"\.(heading|text)\.\d+$")
WHOLE_PROJECT = "(project)"
NOTHING = "-"


@dataclass(frozen=True)
class Row:
    """What is kept of one record."""

    value: float | None = None
    limit: float | None = None
    verdict: str = ""

    @classmethod
    def of(cls, record: AnyRecord) -> "Row":
        value = record.value if isinstance(record, Value) else None
        limit = record.limit if isinstance(record, Check) else None
        return cls(value, limit, verdict_of(record))

    def __str__(self) -> str:
        cells = [NOTHING if number is None else f"{number:.9g}" for number in (self.value, self.limit)]
        return " ".join([*cells, self.verdict or NOTHING])


def rows_of(results: quakesheet.Results) -> dict[str, Row]:
    rows = {WHOLE_PROJECT: Row(verdict=results.status)}
    for record in results.records:
        if not NUMBERED_BY_POSITION.search(record.id):
            rows[record.id] = Row.of(record)
    return rows


def stored_rows(example: str) -> dict[str, Row]:
    path = FOLDER / f"{example}.txt"
    lines = path.read_text(encoding="utf-8").splitlines()[1:] if path.exists() else []
    rows = {}
    for line in lines:
        id, value, limit, verdict = line.rsplit(" ", 3)
        rows[id] = Row(_number(value), _number(limit), "" if verdict == NOTHING else verdict)
    return rows


def _number(text: str) -> float | None:
    return None if text == NOTHING else float(text)


def changes(example: str, results: quakesheet.Results) -> list[str]:
    """One line for each record that is gone, new or different."""
    stored = stored_rows(example)
    now = rows_of(results)
    lines = [f"gone: {id} {row}" for id, row in stored.items() if id not in now]
    for id, row in now.items():
        if id not in stored:
            lines.append(f"new: {id} {row}")
        elif not _agree(stored[id], row, results.by_id.get(id)):
            lines.append(f"changed: {id} from {stored[id]} to {row}")
    return lines


def _agree(old: Row, new: Row, record: AnyRecord | None) -> bool:
    """To the tolerance of `quakesheet verify`, which allows for another machine's rounding."""
    if old.verdict != new.verdict:
        return False
    if not isinstance(record, Value):
        return old == new
    same = Likeness(RERUN_TOLERANCE).numbers
    return same(old.value, new.value, record.measure) and same(old.limit, new.limit, record.measure)


def write(example: str, results: quakesheet.Results) -> None:
    """Rows that still agree keep their digits, so that the diff shows only what has changed."""
    stored = stored_rows(example)
    lines = [HEAD]
    for id, row in rows_of(results).items():
        unchanged = id in stored and _agree(stored[id], row, results.by_id.get(id))
        lines.append(f"{id} {stored[id] if unchanged else row}")
    (FOLDER / f"{example}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("examples", nargs="*", help="by default, all")
    parser.add_argument("--write", action="store_true", help="store the present results")
    arguments = parser.parse_args()
    any_changed = False
    for example in arguments.examples or quakesheet.examples():
        results = quakesheet.check(shipped("projects") / example)
        lines = changes(example, results)
        print(f"{example}: {len(lines)} changes", *lines, sep="\n  ")
        any_changed = any_changed or bool(lines)
        if arguments.write:
            write(example, results)
    return int(any_changed and not arguments.write)


if __name__ == "__main__":
    sys.exit(main())
