"""The rows of a CSV file or a worksheet, as text."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple
from unicodedata import normalize

from quakesheet.errors import hint

from .text import DataFile

MOST_ROWS = 500_000
MOST_CELLS = 10_000_000
LARGEST_WORKBOOK = 300_000_000  # bytes, unpacked


class Row(NamedTuple):
    """A row that is not empty, with its line in the file or its number in the worksheet."""

    line: int
    cells: list[str]


def is_workbook(file: DataFile) -> bool:
    return file.data.startswith(b"PK\x03\x04")


def read_rows(file: DataFile, worksheet: str | None = None, enough: int = MOST_ROWS + 1) -> list[Row]:
    """The rows of a text table, or of a workbook's named (by default, first) worksheet, until there are `enough`."""
    if file.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise file.error(None, "this is an old-style or encrypted workbook: save it as .xlsx or CSV")
    rows, count = [], 0
    for line, raw in _worksheet_rows(file, worksheet) if is_workbook(file) else _text_rows(file):
        count += len(raw)
        if line > MOST_ROWS or count > MOST_CELLS:
            raise file.error(line, f"a table has at most {MOST_ROWS:,} rows and {MOST_CELLS:,} cells")
        cells = [cell.strip().replace("\u00a0", " ") for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
        if len(rows) >= enough:
            break
    return rows


def worksheet_names(file: DataFile) -> list[str]:
    return [sheet.title for sheet in _workbook(file).worksheets]


def _text_rows(file: DataFile) -> Iterator[tuple[int, list[str]]]:
    if file.text.count("\n") > MOST_ROWS:
        raise file.error(MOST_ROWS + 1, f"a table has at most {MOST_ROWS:,} rows")
    lines = file.lines
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0], re.I)
    separator = declared[1] if declared else _separator(line for line in lines[:200] if line.strip())
    if separator is None:
        yield from ((n, re.findall(r"\S+(?: ?[(\[][^)\]]*[)\]])?", line)) for n, line in enumerate(lines, 1))
        return
    if file.text.count(separator) > MOST_CELLS:
        raise file.error(None, f"a table has at most {MOST_CELLS:,} cells")
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if not (declared and start == 1):
                yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise file.error(start, f"the row cannot be read ({error}): is a quotation mark left open?") from None


def _separator(sample: Iterable[str]) -> str | None:
    """The sign that parts most lines alike. A comma comes last, since it may be a decimal mark."""
    lines = [re.sub(r'"[^"]*"', "", line) for line in sample]
    lines = [line for line in lines if not line.startswith("# ")] or lines  # remarks are not parted
    for separator in "\t;|,":
        counts = Counter(line.count(separator) for line in lines if separator in line)
        if counts.total() > len(lines) / 2 or (
            counts and max(counts.values()) > 1 and separator in lines[-1]
        ):
            return separator
    return None


def _workbook(file: DataFile) -> Any:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            size = sum(part.file_size for part in archive.infolist())
        if size <= LARGEST_WORKBOOK:
            with warnings.catch_warnings(action="ignore"):
                return openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
    except Exception as error:  # openpyxl has no error type of its own for a damaged file
        raise file.error(None, f"the workbook cannot be read ({error})") from None
    raise file.error(None, f"a workbook unpacks to at most {LARGEST_WORKBOOK // 10**6} MB")


def _worksheet_rows(file: DataFile, name: str | None) -> Iterator[tuple[int, list[str]]]:
    sheets = {sheet.title: sheet for sheet in _workbook(file).worksheets}
    chosen = [sheet for title, sheet in sheets.items() if name is None or title.lower() == name.lower()]
    if not chosen:
        raise file.error(None, f'there is no worksheet "{name}"{hint(name or "", sheets)}')
    chosen[0].reset_dimensions()  # exporters often state the wrong size
    try:
        if (count := _count_rows(chosen[0])) > MOST_ROWS:
            yield count, []  # to be refused at once
        for number, values in enumerate(chosen[0].iter_rows(values_only=True), 1):
            yield number, [_cell_text(value) for value in values]
    except Exception as error:
        raise file.error(None, f"the worksheet cannot be read ({error})") from None


def _count_rows(sheet: Any) -> int:
    """The rows in a worksheet's XML: counting them is a hundred times quicker than reading them."""
    with sheet._get_source() as source:
        return sum(piece.count(b"<row ") for piece in iter(lambda: source.read(2**22), b""))


def _cell_text(value: object) -> str:
    return "" if value is None else normalize("NFC", str(value))
