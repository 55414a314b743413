"""Plain columns in text, CSV or a workbook: accelerations alone, or time and then accelerations."""

import re
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from quakesheet.readers.rows import MOST_ROWS, Row, is_workbook, read_rows
from quakesheet.readers.text import DataFile

from .channel import NUMBER, Channel, Malformed, direction_of, number, quantity_of, stated, tidy

NAME = "Columns"
MOST_HEADER_ROWS = 200

_UNIT = r"(?:[cm]?m|in|ft)/s(?:ec)?(?:\^2|\*\*2|2|²|/s(?:ec)?)?|gal|%\s*g|g"
_STATED_UNIT = re.compile(
    rf"(?:[(\[_]\s*|\bunits?\W+(?:of\s+)?|\bin\s+|\bacc\w*\W+|^)({_UNIT})(?:['’]?s)?(?![\w/^*.]\w|\w)", re.I
)
_MULTIPLIER = re.compile(r"(?:(?<![a-z])x|[×*]) *(10|0\.)", re.I)  # "g x 1000" is not g
_STATED_STEP = r"\b(?:dt|time[ _]?step|sampl\w+ interval)\s*(?:[(\[]s(?:ec)?[)\]])?\s*[=:]?"
_TIME_HEAD = re.compile(r"\W*(t|time)(?![a-z])", re.I)
_MILLISECONDS = re.compile(r"(?<![a-z])(ms|msec|millis\w+)\b", re.I)
_COMMA_DECIMAL = re.compile(r"[-+]?\d+(,\d+)?([eE][-+]?\d+)?")


def channels(file: DataFile) -> list[Channel]:
    """One channel for each column of numbers, except those that only rise: the times and the row numbers."""
    header, body, places = _split_header(read_rows(_with_decimal_points(file)))
    table = np.array([_sample(row, places) for row in body]).T
    titles = [" ".join(row.cells) for row in header]
    heads = _heads(header, len(body[0].cells), places)
    _check_count(titles, len(body))
    step = _stated_step(titles) if len(table) == 1 else _step_from_times(table, heads, body)
    series = _series_columns(table)
    if not series:
        raise Malformed("there is no column of accelerations: these numbers only rise", body[0].line - 1)
    if len(series) > 1:
        titles = [title for title in titles if "unit" in title.lower()]  # others may be about one column only
    return [_channel(table[index], heads[index], titles, step) for index in series]


def _check_count(titles: list[str], samples: int) -> None:
    count = stated(r"\bNPTS\s*[=:]?", titles)
    if count is not None and count != samples:
        raise Malformed(f"the header announces {count:,.0f} values, but the file holds {samples:,}")


def _series_columns(table: NDArray[np.float64]) -> list[int]:
    """The columns that may be accelerations, since they do not only rise."""
    return [index for index, values in enumerate(table) if not (np.diff(values) > 0).all()]


def _step_from_times(table: NDArray[np.float64], heads: list[str], body: list[Row]) -> float:
    """The times are in the column that is headed so, or else in the first."""
    time = next((index for index, head in enumerate(heads) if _TIME_HEAD.match(head)), 0)
    step = _even_step(table[time], body)
    if _MILLISECONDS.search(heads[time]):
        return step * 0.001
    return step


def _with_decimal_points(file: DataFile) -> DataFile:
    """The file with points for commas, if every comma among its numbers is a decimal mark."""
    if is_workbook(file) or "," not in file.text or file.text.count("\n") > MOST_ROWS:
        return file
    words = _numeric_words(file.lines)
    if any("," in word for word in words) and all(map(_COMMA_DECIMAL.fullmatch, words)):
        return DataFile(file.name, re.sub(r"(?<=\d),(?=\d)", ".", file.text).encode())
    return file


def _numeric_words(lines: list[str]) -> list[str]:
    """The words of the lines that hold nothing but numbers."""
    words = []
    for line in lines:
        if re.fullmatch(r"[-+\d.,eE\s]+", line):
            words += line.split()
    return words


def _plain_number(cell: str) -> str:
    return cell.replace(",", ".").replace("−", "-")


def _number_places(row: Row) -> tuple[int, ...]:
    """The places of a row's numbers."""
    return tuple(place for place, cell in enumerate(row.cells) if re.fullmatch(NUMBER, _plain_number(cell)))


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("#", "%")) and not row.cells[0].endswith(("!", "N/A"))  # not #DIV/0!


def _split_header(rows: list[Row]) -> tuple[list[Row], list[Row], tuple[int, ...]]:
    """The header's rows, the samples' rows, and the places of the numbers in a sample's row.

    Comments among the samples, and words after them, are left out.
    """
    start, places = _first_sample(rows)
    body = [row for row in rows[start:] if not _is_comment(row)]
    while not _number_places(body[-1]) and not re.search(r"nan|inf|#", body[-1].cells[0], re.I):
        body.pop()
    return rows[:start], body, places


def _first_sample(rows: list[Row]) -> tuple[int, tuple[int, ...]]:
    """The samples start at the first row whose numbers stand where most rows have theirs."""
    patterns = [() if _is_comment(row) else _number_places(row) for row in rows[: 3 * MOST_HEADER_ROWS]]
    counts = Counter(filter(None, patterns))
    if not counts:
        raise Malformed(
            "the file holds no samples in a known format: PEER AT2, CSMIP V2, COSMOS, USGS SMC, ESM, K-NET, "
            "GeoNet, or columns of plain numbers"
        )
    places, _ = counts.most_common(1)[0]
    start = patterns.index(places)
    above = patterns[start - 1] if start else ()
    if above and set(above) < set(places) and len(rows[start - 1].cells) <= len(rows[start].cells):
        start -= 1  # a damaged first sample, to be refused like any other
    return start, places


def _sample(row: Row, places: tuple[int, ...]) -> list[float]:
    if len(row.cells) <= places[-1] or any(place > places[-1] for place in _number_places(row)):
        raise Malformed(
            f"expected {len(places)} number(s), as in the other rows: one sample to a row", row.line - 1
        )
    return [number(_plain_number(row.cells[place]), row.line - 1) for place in places]


def _heads(header: list[Row], width: int, places: tuple[int, ...]) -> list[str]:
    """Each column's head, from the one or two rows above it that have a cell for every column."""
    fitting = []
    for row in header[-2:]:
        cells = [cell for cell in row.cells if cell not in ("#", "%")]
        if len(cells) == width:
            fitting.append(cells)
    if fitting and not _may_be_units(fitting[-1]):
        fitting = fitting[-1:]
    heads = []
    for place in places:
        heads.append("\n".join(cells[place] for cells in fitting))
    return heads


def _may_be_units(cells: list[str]) -> bool:
    return all(cell.startswith(("(", "[")) or len(cell) < 9 for cell in cells)


def _channel(values: NDArray[np.float64], head: str, titles: list[str], step: float | None) -> Channel:
    general = [title for title in titles if not re.search(r"pg[avd]|peak|max", title, re.I)]
    units = _units(head.split("\n")) or _units(general)
    unit = units.pop() if len(units) == 1 else None
    label = tidy(head)
    return Channel(
        values,
        unit=unit,
        time_step=step,
        description=tidy(titles[0].lstrip("#% ")) if len(titles) > 1 else "",
        label=label,
        direction=direction_of(re.sub(r"[(\[_]", " ", label)),
        quantity=_quantity(unit, head, general),
    )


def _quantity(unit: str | None, head: str, titles: list[str]) -> str:
    """What a column holds, by its unit, or else its head, or else the titles."""
    if unit and re.fullmatch(r"\w+/s(ec)?", unit):
        return "velocity"
    if re.search("acc|vel|disp", head, re.I):
        return quantity_of(head)
    return quantity_of(" ".join(titles))


def _units(texts: list[str]) -> set[str]:
    units: set[str] = set()
    for text in texts:
        if not _MULTIPLIER.search(text):
            units.update(match[1].lower() for match in _STATED_UNIT.finditer(text))
    return units


def _stated_step(titles: list[str]) -> float | None:
    step = stated(_STATED_STEP, titles)
    in_ms = any(re.search(rf"{_STATED_STEP}\s*{NUMBER}\s*m(s|illi)", title, re.I) for title in titles)
    return step / 1000 if step and in_ms else step


def _even_step(time: NDArray[np.float64], rows: list[Row]) -> float:
    """The step of a column of times, which may stray from even only by the rounding of their last digit."""
    steps = np.diff(time)
    if not len(steps):
        raise Malformed("a record needs at least two samples", rows[0].line - 1)
    if (steps <= 0).any():
        raise Malformed(
            "the column of time does not rise here; accelerations without times go one to a row",
            rows[int((steps <= 0).argmax()) + 1].line - 1,
        )
    step = float(time[-1] - time[0]) / len(steps)
    slack = 0.01 * step
    digit = _last_digit(time)
    if digit < 0.3 * step:
        slack = max(slack, 0.99 * digit)
    if np.abs(time - time[0] - step * np.arange(len(time))).max() > slack:
        usual = float(np.median(steps))
        worst = int(np.abs(steps - usual).argmax())
        raise Malformed(
            f"the time steps are uneven: {steps[worst]:.6g} here, {usual:.6g} elsewhere; resample the record",
            rows[worst + 1].line - 1,
        )
    return float(f"{step:.10g}")


def _last_digit(times: NDArray[np.float64]) -> float:
    """The place to which the times were rounded, such as 0.001; zero if they were not."""
    for decimals in range(9):
        if np.allclose(times.round(decimals), times, rtol=0, atol=1e-10):
            return 10.0**-decimals
    return 0.0
