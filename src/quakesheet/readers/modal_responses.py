"""Static and signed modal responses of many members, from one table."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quakesheet.errors import hint
from quakesheet.sheet.measures import PERCENT, TIME, Measure
from quakesheet.sheet.quantities import read_quantity
from quakesheet.sheet.units import UnitError

from .tables import Table, read_table, split_head
from .text import DataFile

MOST_MODES = 500
LONGEST_NAME = 60
AXES = "xyz"
STATIC = "static"

_REQUIRED = {"member": ("name", "element"), "direction": ("axis", "case"), "mode": (), "period": ("T",)}
_OPTIONAL = {"damping": ("damping ratio",), "section": (), "note": ("notes", "comment", "remarks")}


@dataclass(frozen=True, eq=False)
class MemberResponses:
    """One member. `modal` is (ground axes x y z, modes, responses), and zero along an axis that is not given."""

    name: str
    static: NDArray[np.float64]
    modal: NDArray[np.float64]
    periods: NDArray[np.float64]
    damping: NDArray[np.float64]  # NaN where it is not stated
    section: str = ""
    line: int | None = None


def read_modal_responses(
    file: DataFile, responses: Mapping[str, Measure], worksheet: str | None = None
) -> list[MemberResponses]:
    """A row for each member's static state, and one for each of its modes along each ground axis."""
    table = read_table(file, _REQUIRED | dict.fromkeys(responses, ()), _OPTIONAL, worksheet)
    if table.unused:
        known = [*_REQUIRED, *_OPTIONAL, *responses]
        raise file.error(
            table.header.line, f'unknown column "{table.unused[0]}"{hint(table.unused[0], known)}'
        )
    directions = [text.casefold() for text in table.texts("direction")]
    labels = _RowLabels(table, directions, table.texts("mode"))
    rows = _rows_by_member(labels)
    values = np.column_stack(
        [table.numbers(name, measure, blank=np.nan) for name, measure in responses.items()]
    )
    periods = table.numbers("period", TIME, blank=np.nan)
    damping = table.numbers("damping", PERCENT, blank=np.nan) if "damping" in table else np.nan * periods
    if np.isnan(values).any():
        index, column = np.argwhere(np.isnan(values))[0]
        raise table.error(index, f"{labels.describe(index)} has no {list(responses)[column]}")
    axes = sorted(set(labels.directions) - {STATIC})
    sections = table.texts("section") if "section" in table else [""] * len(table)
    data = _RowData(sections, values, periods, damping)
    return [_member(labels, data, name, own_rows, axes) for name, own_rows in rows.items()]


def responses_in(file: DataFile, worksheet: str | None = None) -> dict[str, Measure]:
    """The responses that a table has, each with the measure of the unit in its head."""
    table = read_table(file, _REQUIRED, _OPTIONAL, worksheet)
    responses = {}
    for head in table.unused:
        name, _ = split_head(head)
        unit = table.units[table.header.cells.index(head)]
        if not name.isidentifier():
            raise file.error(
                table.header.line, f'column "{head}": name a response with letters, digits and _'
            )
        try:
            responses[name] = read_quantity(f"1 {unit}").measure
        except UnitError as error:
            raise file.error(table.header.line, f'column "{head}": {error}') from None
    return responses


@dataclass(frozen=True)
class _RowLabels:
    """What tells each row from its member's others."""

    table: Table
    directions: list[str]
    modes: list[str]

    def describe(self, index: int) -> str:
        member = self.table.texts("member")[index]
        if self.directions[index] == STATIC:
            return f'the static row of member "{member}"'
        return f'mode {self.modes[index]} along {self.directions[index]} of member "{member}"'


@dataclass(frozen=True)
class _RowData:
    """The contents of each row."""

    sections: list[str]
    values: NDArray[np.float64]  # (rows, responses)
    periods: NDArray[np.float64]
    damping: NDArray[np.float64]


def _rows_by_member(labels: _RowLabels) -> dict[str, dict[tuple[str, str], int]]:
    """The index of each row, by member and then by mode and direction."""
    table = labels.table
    rows: dict[str, dict[tuple[str, str], int]] = {}
    for index, (name, mode, direction) in enumerate(
        zip(table.texts("member"), labels.modes, labels.directions, strict=True)
    ):
        if not 0 < len(name) <= LONGEST_NAME:
            raise table.error(
                index, f"each row needs the name of its member, of at most {LONGEST_NAME} characters"
            )
        if direction not in (*AXES, STATIC):
            raise table.error(index, f'the direction is "{direction[:20]}"; expected x, y, z or static')
        if not mode and direction != STATIC:
            raise table.error(index, "the mode has no number")
        key = ("" if direction == STATIC else mode, direction)
        own_rows = rows.setdefault(name, {})
        if key in own_rows:
            raise table.error(index, f"{labels.describe(index)} is given twice")
        own_rows[key] = index
    return rows


def _member(
    labels: _RowLabels, data: _RowData, name: str, rows: dict[tuple[str, str], int], axes: list[str]
) -> MemberResponses:
    table = labels.table
    first = next(iter(rows.values()))
    if ("", STATIC) not in rows:
        raise table.error(first, f'member "{name}" has no row whose direction is "static"')
    grid = _modal_rows(table, name, rows, axes)
    _check_periods_and_damping(labels, data, grid)
    sections = {data.sections[index] for index in rows.values()} - {""}
    if len(sections) > 1:
        raise table.error(first, f'member "{name}" has more than one section: {", ".join(sorted(sections))}')
    modal = np.zeros((len(AXES), grid.shape[1], data.values.shape[1]))
    modal[[AXES.index(axis) for axis in axes]] = data.values[grid]
    return MemberResponses(
        name,
        static=data.values[rows["", STATIC]],
        modal=modal,
        periods=data.periods[grid[0]],
        damping=data.damping[grid[0]],
        section="".join(sections),
        line=table.rows[first].line,
    )


def _modal_rows(
    table: Table, name: str, rows: dict[tuple[str, str], int], axes: list[str]
) -> NDArray[np.intp]:
    """The indices of a member's rows: (axes, modes). Each mode must have a row along every axis."""
    first = next(iter(rows.values()))
    modes = list(dict.fromkeys(mode for mode, _ in rows if mode))
    if not 0 < len(modes) <= MOST_MODES:
        raise table.error(first, f'member "{name}" has {len(modes)} modes; expected 1 to {MOST_MODES}')
    grid = np.empty((len(axes), len(modes)), dtype=np.intp)
    for column, mode in enumerate(modes):
        for row, axis in enumerate(axes):
            if (mode, axis) not in rows:
                raise table.error(first, f'mode {mode} of member "{name}" has no row along {axis}')
            grid[row, column] = rows[mode, axis]
    return grid


def _check_periods_and_damping(labels: _RowLabels, data: _RowData, grid: NDArray[np.intp]) -> None:
    def refuse(where: NDArray[np.bool_], fault: str) -> None:
        if where.any():
            index = grid[where][0]
            raise labels.table.error(index, f"{labels.describe(index)} {fault}")

    periods = data.periods[grid]
    damping = data.damping[grid]
    refuse(~((periods >= 1e-4) & (periods <= 100)), "needs a period between 0.0001 and 100 s")
    refuse(
        (damping <= 0) | (damping > 0.5), 'needs a damping ratio above 0 and at most 50 %, as 0.05 or "5 %"'
    )
    refuse(~np.isclose(periods, periods[0], rtol=1e-3), "differs in period from its other rows")
    refuse(
        ~np.isclose(damping, damping[0], rtol=1e-3, equal_nan=True), "differs in damping from its other rows"
    )
