"""GeoNet V1A and V2A: for each component, 16 lines of text, 40 integers, 60 reals, and series in mm."""

import re

from .channel import UNCORRECTED, Channel, Malformed, direction_of, read_block, stated, tidy

NAME = "GeoNet"
TEXT_LINES = 16
WIDTH = 8

# Places in the headers, counted from 0.
COUNTS = slice(33, 36)  # of acceleration, velocity and displacement
INTERVAL = 25


def recognises(lines: list[str]) -> bool:
    """Whether an accelerogram's title is followed by its site, and later by its component."""
    titled = re.match(r"\s*(un)?corrected accelerogram", lines[0], re.I) is not None
    return titled and len(lines) > TEXT_LINES and lines[12].lstrip().lower().startswith("component")


def channels(lines: list[str]) -> list[Channel]:
    """The acceleration of every component."""
    found = []
    row = 0
    while any(line.strip() for line in lines[row : row + TEXT_LINES]):
        if not recognises(lines[row : row + TEXT_LINES + 1]):
            raise Malformed(
                "expected the next component's title: the header's counts disagree with the data", row
            )
        channel, row = _component(lines, row)
        found.append(channel)
    return found


def _component(lines: list[str], start: int) -> tuple[Channel, int]:
    text = lines[start : start + TEXT_LINES]
    integers, row = read_block(lines, start + TEXT_LINES, 40, WIDTH)
    reals, row = read_block(lines, row, 60, WIDTH)
    count, *integrals = integers[COUNTS]
    values, row = read_block(lines, row, count, WIDTH)
    for skipped in filter(None, integrals):
        row = read_block(lines, row, skipped, WIDTH)[1]
    label = tidy(*text[12].split()[1:2])
    channel = Channel(
        values * (stated("units of", text[10:11]) or 1.0),
        unit="mm/s2",
        time_step=float(reals[INTERVAL]) or stated("(?:data at|intervals of)", text[10:11]),
        description=tidy(text[7], text[2]),
        label=label,
        direction=direction_of(label),
        stated_peak=stated(r"Acceleration:\s*peak", text),
        caution=UNCORRECTED if text[0].strip().lower().startswith("un") else "",
    )
    return channel, row
