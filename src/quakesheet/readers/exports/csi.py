"""The database tables of SAP2000 and ETABS, in workbooks or as CSV."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from quakesheet.readers.rows import Row, is_workbook, read_rows, worksheet_names
from quakesheet.readers.tables import Columns, Table, folded, table_in
from quakesheet.readers.text import DataFile

from .force_tables import ForceTable, gather
from .forces import Convention, Export, Request

MOST_UNNAMED_SHEETS = 20

_ELEMENTS = ("Frames", "Columns", "Beams", "Braces")
MEMBER_FORCES = (
    *(f"Element Forces - {elements}" for elements in _ELEMENTS),
    *(f"{element} Forces" for element in ("Column", "Beam", "Brace", "Pier")),
)
JOINT_REACTIONS = "Joint Reactions"
BASE_REACTIONS = "Base Reactions"
FACTORS = "Modal Participation Factors"
MASS_RATIOS = "Modal Participating Mass Ratios"
_TITLES = (*MEMBER_FORCES, JOINT_REACTIONS, BASE_REACTIONS, FACTORS, MASS_RATIOS)

CASE: Columns = {"case": ("Output Case", "Load Case/Combo", "Load Case", "Load")}
STEP: Columns = {"case type": (), "step type": (), "step": ("Step Number", "StepNum", "Mode")}
_MEMBER: Columns = {"member": ("Frame", "Column", "Beam", "Brace", "Pier")}
_ALONG: Columns = {"story": (), "station": ("Loc",), "location": (), "element": ("FrameElem",)}
_LOCAL: Columns = dict.fromkeys(("P", "V2", "V3", "M2", "M3"), ())
_JOINT: Columns = {"member": ("Joint", "Label", "Joint Label", "Point")}
_GLOBAL: Columns = {"FX": ("F1",), "FY": ("F2",), "FZ": ("F3",), "MX": ("M1",), "MY": ("M2",)}

_FRAME = Convention(
    "-P",
    {"2": "M3", "3": "M2"},
    {"2": "V2", "3": "V3"},
    "In the program, tension is positive, a positive M3 compresses the +2 face, and a positive M2 the +3 face.",
)
_SUPPORT = Convention(
    "FZ",
    {"X": "-MY", "Y": "MX"},
    {"X": "-FX", "Y": "-FY"},
    "Reactions act on the structure, along and about X, Y and an upward Z by the right-hand rule. Each is "
    "taken as the force in one upright member that stands on the joint.",
)

_TITLE = re.compile(r'table:\s*"?(.*?)"?', re.I)
_METRIC_TON = re.compile(r"\btonf?\b", re.I)  # in these programs a ton is always metric


@dataclass(frozen=True)
class TitledRows:
    """The rows under a table's title."""

    file: DataFile
    title: str
    rows: list[Row]

    def table(self, required: Columns, optional: Columns) -> Table:
        return table_in(self.file, self.rows, required, optional)


def read_tables(files: Sequence[DataFile]) -> list[TitledRows]:
    """The tables that are of use. One without a title row goes by the name of its worksheet or its file."""
    tables: list[TitledRows] = []
    for file in files:
        for name, rows in _sheets(file):
            tables += _split(file, name, rows)
    return tables


def read_forces(
    tables: Sequence[TitledRows], reactions: bool, axes: tuple[str, str], request: Request
) -> Export:
    """The forces in frame members and piers, or else the reactions at joints."""
    if reactions:
        titles: Sequence[str] = (JOINT_REACTIONS,)
        convention = _SUPPORT
        required = {**_JOINT, **CASE, **_GLOBAL}
        optional = {**STEP, "story": ()}
    else:
        titles = MEMBER_FORCES
        convention = _FRAME
        required = {**_MEMBER, **CASE, **_LOCAL}
        optional = {**STEP, **_ALONG}
    mapping = convention.mapping(*axes)
    found = [
        ForceTable(each.table(required, optional), each.title, mapping)
        for each in tables
        if each.title in titles
    ]
    return gather(found, request, convention.words)


def _sheets(file: DataFile) -> Iterator[tuple[str, list[Row]]]:
    """A large export has hundreds of worksheets, so those named for other tables are not opened."""
    if not is_workbook(file):
        yield PurePosixPath(file.name).stem, read_rows(file)
        return
    names = worksheet_names(file)
    for name in names:
        if len(names) <= MOST_UNNAMED_SHEETS or _title_in(name):
            yield name, read_rows(file, name)


def _title_in(name: str) -> str | None:
    """The title for which a file or a worksheet is named. A worksheet's name is cut at 31 characters."""
    return next((title for title in _TITLES if folded(title[:31]) in folded(name)), None)


def _split(file: DataFile, name: str, rows: list[Row]) -> Iterator[TitledRows]:
    """The known tables of one worksheet or file, which is split at its title rows."""
    known = {folded(title): title for title in _TITLES}
    parts: list[tuple[str | None, list[Row]]] = [(None, [])]
    for row in rows:
        if match := _TITLE.fullmatch(row.cells[0]):
            parts.append((known.get(folded(match[1])), []))
        elif folded(row.cells[0]) != "endtabledata":
            parts[-1][1].append(row)
    if len(parts) == 1:  # there is no title row
        parts = [(_title_in(name), parts[0][1])]
    for title, own_rows in parts:
        if title is None:
            continue
        if len(own_rows) > 1:
            own_rows[1] = _plain_units(own_rows[1])
        yield TitledRows(file, title, own_rows)


def _plain_units(row: Row) -> Row:
    """The row under the header, with the units in it spelt as they are everywhere else."""
    if any(cell[:1].isdigit() for cell in row.cells):
        return row
    return Row(row.line, [_METRIC_TON.sub("tf", cell) for cell in row.cells])
