"""Lists of nodes, members and the like, typed or from a table, with errors that point at the row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import isnan, nan
from typing import Annotated, Any, Generic, TypeVar, get_args, get_origin

from quakesheet.chapters.context import Context
from quakesheet.errors import hint
from quakesheet.project.fields import Invalid, Model, Typed
from quakesheet.project.validation import Rejected, validated
from quakesheet.readers.rows import is_workbook, worksheet_names
from quakesheet.readers.tables import Table, read_table
from quakesheet.readers.text import DataFile
from quakesheet.sheet import Input, Measure

Row = TypeVar("Row", bound=Model)
MOST_ROWS = 20_000


@dataclass(frozen=True)
class Rows(Generic[Row]):
    """The rows of one list, and the table that they came from, if any."""

    items: Sequence[Row]
    table: Table | None = None

    def __iter__(self) -> Iterator[tuple[int, Row]]:
        return enumerate(self.items)

    def error(self, index: int, field: str, message: str) -> Exception:
        """An error at one cell."""
        if self.table:
            return self.table.error(index, f"{field}: {message}" if field else message)
        return Invalid(message, *([field] if field else []), at=self.items[index])

    def numbered(self) -> dict[str, int]:
        """The index of each row by its name, which no two may share."""
        numbers: dict[str, int] = {}
        for index, row in self:
            name = vars(row)["name"]
            if numbers.setdefault(name, index) != index:
                raise self.error(index, "name", f'"{name}" is used twice')
        return numbers

    def find(self, index: int, field: str, known: dict[str, int], what: str = "node") -> int:
        """The number of the node or member that a cell names."""
        name = getattr(self.items[index], field)
        if name not in known:
            raise self.error(index, field, f'there is no {what} "{name}"{hint(name, known)}')
        return known[name]


def _table_of(given: DataFile, model: type[Model], worksheet: str) -> Table:
    """The table of a model's keys. `worksheet` chooses among the sheets of a workbook that has several."""
    model.model_rebuild()
    fields = model.model_fields
    required = {name: () for name, field in fields.items() if field.is_required()}
    optional: dict[str, tuple[str, ...]] = {name: () for name in fields if name not in required}
    optional["note"] = ("notes", "comment", "remarks")
    several = is_workbook(given) and len(worksheet_names(given)) > 1
    table = read_table(given, required, optional, worksheet if several else None, MOST_ROWS)
    if table.unused:
        head = table.unused[0]
        raise given.error(table.header.line, f'unknown column "{head}"{hint(head, fields)}')
    return table


def rows_of(frame: Model, key: str, model: type[Row], context: Context) -> Rows[Row]:
    """The rows of one of a frame's lists, such as "nodes". A file is read once in a computation."""
    return context.once((*frame.key, key), partial(_read_rows, getattr(frame, key), model, key))


def _read_rows(
    given: Sequence[Row] | DataFile, model: type[Row], worksheet: str, context: Context
) -> Rows[Row]:
    """The rows as typed, or those of a table whose heads are the model's keys."""
    if not isinstance(given, DataFile):
        return Rows(given)
    table = _table_of(given, model, worksheet)
    fields = model.model_fields
    columns = {}
    for name in table.positions:
        if name in fields:
            measure = _measure(fields[name].rebuild_annotation())
            columns[name] = _cells(table, name, measure)
    items = []
    for index in range(len(table)):
        cells = {name: column[index] for name, column in columns.items() if column[index]}
        try:
            items.append(validated(model, cells, (), context.run.project))
        except Rejected as rejected:
            key, message = rejected.complaints[0]
            raise table.error(index, ": ".join([*map(str, key), message])) from None
    return Rows(items, table)


def _cells(table: Table, column: str, measure: Measure | None) -> Sequence[Input | str | None]:
    if measure is None:
        return table.texts(column)
    numbers = table.numbers(column, measure, blank=nan).tolist()
    return [None if isnan(number) else Input(id="", value=number, measure=measure) for number in numbers]


def _measure(annotation: Any) -> Measure | None:
    """The measure of a quantity's field, however it is wrapped."""
    parts = get_args(annotation)
    if get_origin(annotation) is Annotated:
        return next((mark.measure for mark in parts if isinstance(mark, Typed)), None)
    return next(filter(None, map(_measure, parts)), None)
