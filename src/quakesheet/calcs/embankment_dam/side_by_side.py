"""Tables that set two meshes, or a mesh and independent values, side by side."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from quakesheet.readers.tables import read_table
from quakesheet.sheet import Column, Reference, Sheet, Value
from quakesheet.sheet.quantities import read_quantity
from quakesheet.sheet.units import UnitError

from .inputs import Independent

MESHES = ("A", "B")
MeshRecords = dict[str, Sequence[Value]]  # one mesh's records: a row for each point or mode
Row = list[Value | float | str | None]


class SideBySide:
    """Writes the tables, and keeps track of the independent values that have found a place in one."""

    def __init__(self, sheet: Sheet, independent: Independent | None) -> None:
        self.source = independent.source if independent else ""
        self.waiting: dict[str, int] = {}  # the row of each independent value not yet tabulated, by record id
        if independent:
            self.given = read_table(independent.file, {"id": (), "value": ()})
            self.values = self.given.texts("value")
            for index, name in enumerate(self.given.texts("id")):
                if self.waiting.setdefault(f"{sheet.prefix}.{name}", index) != index:
                    raise self.given.error(index, f'"{name}" is given twice')

    def awaits(self, grids: Sequence[MeshRecords]) -> bool:
        """Whether any of these records has an independent value."""
        return any(self._given_columns(grid) for grid in grids)

    def _given_columns(self, grid: MeshRecords) -> list[int]:
        """The columns in which any record has an independent value."""
        columns = set()
        for row in grid.values():
            for index, record in enumerate(row):
                if record.id in self.waiting:
                    columns.add(index)
        return sorted(columns)

    def table(
        self,
        sheet: Sheet,
        name: str,
        title: str,
        head: str,
        columns: Sequence[Column],
        grids: Sequence[MeshRecords],
        reference: Reference | None = None,
        note: str = "",
    ) -> None:
        """One table with each column once for each mesh; with independent values, one table for each mesh."""
        if not self.awaits(grids):
            heads, rows = _meshes_side_by_side(columns, grids)
            sheet.table(name, title, [Column(head), *heads], rows, reference=reference, note=note)
            return
        note = f"{note} Given: {self.source}.".strip()
        for mesh, grid in zip(MESHES, grids, strict=False):
            heads, rows = self._beside_given_values(columns, grid)
            sheet.table(
                f"{name}_{mesh}",
                f"{title}, mesh {mesh}",
                [Column(head), *heads],
                rows,
                reference=reference,
                note=note,
            )

    def _beside_given_values(
        self, columns: Sequence[Column], grid: MeshRecords
    ) -> tuple[list[Column], list[Row]]:
        """One mesh's columns and rows that have independent values; all of them, if none has."""
        given_columns = self._given_columns(grid)
        shown = given_columns or range(len(columns))
        heads = []
        for index in shown:
            heads.append(replace(columns[index], title="Here", figures=4))
            heads.append(replace(columns[index], title="Given", figures=4))
        rows = []
        for label, records in grid.items():
            if given_columns and not any(record.id in self.waiting for record in records):
                continue
            row: Row = [label]
            for index in shown:
                row += [records[index], self._take(records[index])]
            rows.append(row)
        return heads, rows

    def _take(self, record: Value) -> float | None:
        """A record's independent value, if it has one. That value is then no longer waiting."""
        index = self.waiting.pop(record.id, None)
        if index is None:
            return None
        try:
            return read_quantity(self.values[index], record.measure).value
        except UnitError as error:
            raise self.given.error(index, str(error)) from None

    def finish(self) -> None:
        """Refuse an independent value that belongs to no table."""
        for id, index in self.waiting.items():
            raise self.given.error(index, f'no table of this calculation has a record "{id}"')


def _meshes_side_by_side(
    columns: Sequence[Column], grids: Sequence[MeshRecords]
) -> tuple[list[Column], list[Row]]:
    """Each column once for each mesh. A mesh that lacks one of mesh A's rows has blanks there."""
    heads = []
    for column in columns:
        heads += [replace(column, title=mesh) for mesh in MESHES[: len(grids)]]
    rows = []
    for label in grids[0]:
        row: Row = [label]
        for index in range(len(columns)):
            for grid in grids:
                row.append(grid[label][index] if label in grid else None)
        rows.append(row)
    return heads, rows
