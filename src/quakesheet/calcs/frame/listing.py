"""The tables that a frame was read from, printed with every cell but without their repetition."""

from collections import Counter, defaultdict
from math import ceil
from typing import NamedTuple

from quakesheet.chapters.context import Context
from quakesheet.project.fields import Model
from quakesheet.readers.tables import Table
from quakesheet.readers.text import DataFile
from quakesheet.sheet import Column, Sheet

from . import parts
from .inputs import Inputs
from .rows import rows_of

Cells = tuple[str, ...]

MOST_ROWS = 240  # of a file
MOST_LINES = 80
MOST_COLUMNS = 9
FEW_ROWS = 6  # these gain nothing from being printed side by side
PAGE_WIDTH = 104
COLUMN_GAP = 3
LISTS: dict[str, tuple[type[Model], Cells]] = {  # with the leading columns, which say where a row applies
    "nodes": (parts.Node, ("name", "x", "y", "z")),
    "members": (parts.Member, ("name", "start", "end")),
    "springs": (parts.Spring, ("node",)),
    "masses": (parts.Lump, ("node",)),
    "loads": (parts.NodeLoad, ("node",)),
    "member_loads": (parts.MemberLoad, ("member",)),
}


class Listing(NamedTuple):
    """A table of text, as it was typed."""

    heads: Cells
    rows: list[Cells]
    note: str = ""

    def write(self, sheet: Sheet, name: str, title: str) -> None:
        sheet.table(name, title, [Column(head) for head in self.heads], self.rows, note=self.note)


def write_tables(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """Print each list that came from a file. Typed rows are among the package's inputs already."""
    for key, (model, placing) in LISTS.items():
        table = rows_of(inputs, key, model, context).table
        if table is not None:
            _write_file(sheet, key, getattr(inputs, key), _used_columns(table, model), placing)


def _write_file(sheet: Sheet, key: str, file: DataFile, whole: Listing, placing: Cells) -> None:
    """Print one file in condensed form, or only name it if it is still too large."""
    title = key.replace("_", " ").capitalize()
    leading = sum(head.split()[0] in placing for head in whole.heads)
    if leading == 1:
        listing = _joined(whole)
        types = None
        printed = listing
    else:
        listing, types = _by_type(whole, leading)
        printed = _side_by_side(listing)
    fits = len(printed.rows) <= MOST_LINES and len((types or listing).heads) <= MOST_COLUMNS
    if not fits or len(whole.rows) > MOST_ROWS:
        sheet.text(f"{title}: {len(whole.rows):,} rows, in {file.name} among the package's input files.")
        return
    printed.write(sheet, f"typed_{key}", f"{title}, as in {file.name}")
    if types:
        types.write(sheet, f"types_of_{key}", f"The types of those {key}")


def _used_columns(table: Table, model: type[Model]) -> Listing:
    """The columns that are not empty, in the order of the keys."""
    used = [column for column in table.positions if any(table.texts(column))]
    used.sort(key=[*model.model_fields, "note"].index)
    heads = []
    for column in used:
        head = column.replace("_", " ")
        if unit := table.unit_of(column):
            head += f" ({unit})"
        heads.append(head)
    return Listing(tuple(heads), list(zip(*map(table.texts, used), strict=True)))


def _joined(listing: Listing) -> Listing:
    """Rows that differ only in their node or member become one, which names them all."""
    names: dict[Cells, list[str]] = defaultdict(list)
    for row in listing.rows:
        names[row[1:]].append(row[0])
    note = ""
    if len(names) < len(listing.rows):
        note = f"A row applies in full to each {listing.heads[0]} that it names."
    return Listing(listing.heads, [(", ".join(each), *rest) for rest, each in names.items()], note)


def _by_type(listing: Listing, leading: int) -> tuple[Listing, Listing | None]:
    """Where many rows end alike, a type's number stands for those cells, and a second table gives them."""
    counts = Counter(row[leading:] for row in listing.rows)
    if len(listing.heads) - leading < 2 or len(listing.rows) <= max(FEW_ROWS, 2 * len(counts)):
        return listing, None
    numbers = {rest: str(number) for number, rest in enumerate(counts, 1)}
    rows = [(*row[:leading], numbers[row[leading:]]) for row in listing.rows]
    types = [(numbers[rest], str(count), *rest) for rest, count in counts.items()]
    row_heads = (*listing.heads[:leading], "type")
    type_heads = ("type", "count", *listing.heads[leading:])
    return Listing(row_heads, rows), Listing(type_heads, types)


def _side_by_side(listing: Listing) -> Listing:
    """A narrow table cut into lengths that stand side by side."""
    heads = listing.heads
    rows = listing.rows
    width = sum(max(map(len, column)) + COLUMN_GAP for column in zip(heads, *rows, strict=True))
    count = max(min(PAGE_WIDTH // width, ceil(len(rows) / FEW_ROWS)), 1)
    lines = ceil(len(rows) / count)
    padded = [*rows, *[("",) * len(heads)] * (lines * count - len(rows))]
    return Listing(heads * count, [sum(padded[line::lines], ()) for line in range(lines)])
