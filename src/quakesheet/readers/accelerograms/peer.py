"""PEER's AT2 files: a title, the record, the quantity and unit, then the count and the time step."""

import re

from .channel import NUMBER, Channel, Malformed, direction_of, number, quantity_of, read_samples, stated, tidy

NAME = "PEER AT2"
HEADER_LINES = 12


def recognises(lines: list[str]) -> bool:
    """Whether a line near the top gives NPTS and DT, below one that gives the unit."""
    row = _count_row(lines)
    if row is None:
        return False
    return re.search(r"UNITS\s+OF|PEER|PACIFIC ENG", " ".join(lines[:row]), re.I) is not None


def channels(lines: list[str]) -> list[Channel]:
    """The file's one channel, with `NPTS= 4000, DT= .01 SEC` or the older `4000 .01 NPTS, DT`."""
    row = _count_row(lines) or 0
    count = stated(r"\bNPTS\s*[=:]", lines, row, row + 1)
    step = stated(r"\bDT\s*[=:]", lines, row, row + 1)
    if count is None or step is None:
        if not (match := re.match(rf"\W*?({NUMBER})[\s,]+({NUMBER})[\s,]+NPTS", lines[row], re.I)):
            raise Malformed("expected the number of points and the time step", row)
        count = number(match[1], row)
        step = number(match[2], row)
    *titles, series = [line for line in lines[:row] if line.strip()]
    unit = re.search(r"UNITS\s+OF\s+([^\s.,;]+)", series, re.I)
    record = titles[-1] if titles else ""
    label = _component(record)
    values = read_samples(lines, row + 1, count, None)
    channel = Channel(
        values,
        unit=unit[1] if unit else None,
        time_step=step,
        description=tidy(record),
        label=label,
        direction=direction_of(label),
        quantity=quantity_of(series),
    )
    return [channel]


def _count_row(lines: list[str]) -> int | None:
    for row, line in enumerate(lines[:HEADER_LINES]):
        if re.search(r"\bNPTS\b.*\bDT\b", line, re.I):
            return row
    return None


def _component(record: str) -> str:
    """The last field of the record's line, without the station's owner in brackets."""
    if "," not in record:
        return ""
    without_owner = re.sub(r"\([^()]*\)\s*$", "", record)
    return without_owner.rpartition(",")[2].strip()[:20]
