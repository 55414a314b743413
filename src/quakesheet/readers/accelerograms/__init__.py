"""Accelerograms as engineers download them. A file's format is recognised by its content."""

from dataclasses import dataclass
from types import ModuleType

from quakesheet.readers.rows import is_workbook
from quakesheet.readers.text import DataFile

from . import columns, cosmos, csmip, esm, geonet, knet, peer, smc
from .channel import Channel, Malformed

FORMATS = (cosmos, smc, geonet, csmip, knet, esm, peer)
LONGEST_LINE = 2000
MOST_LINES = 2_000_000  # of all its channels


@dataclass(frozen=True)
class Accelerogram:
    """A file's channels, and the name of its format."""

    format: str
    channels: list[Channel]


def read_accelerogram(file: DataFile) -> Accelerogram:
    """Read a file of any known format. Raises InputError, with the line and the cause."""
    if not is_workbook(file):
        lines = _lines_within_limits(file)
        blank = next(
            (row for row, line in enumerate(lines) if line.strip()), 0
        )  # lines before the first text
        lines = lines[blank:]
        for format in FORMATS:
            if format.recognises(lines):
                return _read_as(format, file, lines, blank)
    try:
        return Accelerogram(columns.NAME, columns.channels(file))
    except Malformed as error:
        raise file.error(_line_of(error, 0), str(error)) from None


def _lines_within_limits(file: DataFile) -> list[str]:
    if file.text.count("\n") > MOST_LINES:
        raise file.error(MOST_LINES + 1, f"the file of an accelerogram has at most {MOST_LINES:,} lines")
    lines = file.lines
    for number, line in enumerate(lines, 1):
        if len(line) > LONGEST_LINE:
            raise file.error(number, f"a line of an accelerogram has at most {LONGEST_LINE:,} characters")
    return lines


def _read_as(format: ModuleType, file: DataFile, lines: list[str], skipped: int) -> Accelerogram:
    try:
        return Accelerogram(format.NAME, format.channels(lines))
    except Malformed as error:
        raise file.error(_line_of(error, skipped), f"read as {format.NAME}: {error}") from None


def _line_of(error: Malformed, skipped: int) -> int | None:
    if error.row is None:
        return None
    return skipped + error.row + 1
