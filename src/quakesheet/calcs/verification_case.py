"""`kind = "verification_case"`: computes another project, and shows only its comparisons."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from quakesheet.chapters.context import Context
from quakesheet.errors import InputError, hint
from quakesheet.project.fields import File, Invalid, entry
from quakesheet.project.files import Files
from quakesheet.project.front import Calc
from quakesheet.project.source import Source
from quakesheet.readers.text import DataFile
from quakesheet.sheet import Input, Results, Sheet
from quakesheet.sheet.quantities import read_quantity
from quakesheet.sheet.records import Cell, Check, Cited, Column, Comparison, Table, Text, Value

__all__ = ["TITLE", "Inputs", "VerificationCase", "run"]

TITLE = "Verification"
OUTSIDE_DATA = "data/"


class Inputs(Calc):
    """Another project's comparisons."""

    project: File = entry(
        "Project file of the case",
        description="Its paths that begin with data/ are looked for beside this project, and may be absent.",
    )
    fetch: str = entry(
        "Where to get the case's files under data/, in Markdown", default="", listed=False, max_length=2000
    )
    tables: list[str] = entry("Ids of the case's tables to show too", default=[], listed=False, max_length=50)


@dataclass(frozen=True)
class VerificationCase:
    """A case's comparisons as the manual shows them. One that was not run has no computed values."""

    title: str
    comparisons: list[Comparison]
    was_run: bool


class _CaseFiles(Files):
    """The case's files, read through the manual's so that they are stored with it."""

    def __init__(self, manual: Files, case: DataFile) -> None:
        super().__init__(manual.folder)
        self.manual = manual
        self.prefix = case.name[: case.name.rfind("/") + 1]
        self.absent: dict[str, None] = {}

    def _content(self, name: str) -> bytes:
        if name.startswith(OUTSIDE_DATA) and self.manual.read_if_there(name) is None:
            self.absent[name] = None
        return self.manual.read(name if name.startswith(OUTSIDE_DATA) else self.prefix + name).data


def run(sheet: Sheet, case: Inputs, context: Context) -> VerificationCase:
    """The case's purpose, its comparisons and the tables asked for; or what to fetch, if a record is absent."""
    files = _CaseFiles(context.run.project.files, case.project)
    try:
        project = context.run.services.read_project(case.project, files)
    except InputError:
        if not files.absent:
            raise
        return _not_run(sheet, case, list(files.absent))
    if any(calc.kind == case.kind for calc in project.entries["calcs"].values()):
        raise Invalid("a case cannot hold cases of its own", "project")
    results = context.run.services.compute_project(project, context.run.executor, context.run.progress)
    _introduce(sheet, case, project.source.data)
    uses: tuple[str, ...] = (sheet.prefix,)
    for number, (name, file) in enumerate(files.used.items(), 1):
        id = f"{sheet.prefix}.file.{number}"
        sheet.add(Input(id=id, title="File", text=name, sha256=file.sha256, shown=False))
        uses += (id,)
    comparisons = []
    for comparison in results.of(Comparison):
        published = _as_published(comparison, project.about.units)
        comparisons.append(sheet.add(replace(published, id=f"{sheet.prefix}.{comparison.id}", uses=uses)))
    _copy_tables(sheet, case.tables, results, uses)
    return VerificationCase(sheet.draft.title, comparisons, was_run=True)


def _as_published(comparison: Comparison, units: object) -> Comparison:
    """An SI case stays in SI in a manual of US units, so that its values can be found in their source."""
    measure = comparison.measure
    return replace(comparison, measure=replace(measure, us=measure.si)) if units == "SI" else comparison


def _introduce(sheet: Sheet, case: Inputs, data: dict[str, Any]) -> None:
    """The case's title, its purpose and its calculations' notes, from a file that may not have been validated."""
    about = _table(data.get("project"))
    calcs = _table(data.get("calcs"))
    sheet.draft.title = case.title or str(about.get("title", case.project.name))
    passages = [about.get("purpose", ""), *(_table(calc).get("notes", "") for calc in calcs.values())]
    if text := "\n\n".join(filter(None, map(str, passages))):
        sheet.add(Text(id=f"{sheet.prefix}.purpose", text=text, markdown=True))


def _table(raw: object) -> dict[str, Any]:
    return raw if isinstance(raw, dict) else {}


def _copy_tables(sheet: Sheet, ids: list[str], results: Results, uses: tuple[str, ...]) -> None:
    tables = {table.id: table for table in results.of(Table)}
    for index, id in enumerate(ids):
        if id not in tables:
            raise Invalid(f'the case has no table "{id}"{hint(id, tables)}', "tables", index)
        table = tables[id]
        rows = tuple(
            tuple(_uncited(cell, column, results) for cell, column in zip(row, table.columns, strict=True))
            for row in table.rows
        )
        sheet.add(replace(table, id=f"{sheet.prefix}.{id}", rows=rows, uses=uses, shown=True))


def _uncited(cell: Cell, column: Column, results: Results) -> Cell:
    """A cell's own number or verdict, since the record that it cites stays behind in the case."""
    if not isinstance(cell, Cited):
        return cell
    record = results[cell.id]
    if isinstance(record, Check) and not column.measure:
        return record.status.replace("_", " ")
    if not isinstance(record, Value) or record.value is None:
        return None
    return record.value if column.measure else format(replace(record, id=""))


def _not_run(sheet: Sheet, case: Inputs, absent: list[str]) -> VerificationCase:
    """The files to fetch, and the published values alone."""
    data = Source(case.project).data
    _introduce(sheet, case, data)
    sheet.warn("not_run", f"Not run, for want of its records: “{sheet.draft.title}”.")
    paths = "\n".join(f"- `{name}`" for name in absent)
    text = (
        f"To run it, save these under the folder of this package’s project file:\n\n{paths}\n\n{case.fetch}"
    )
    sheet.add(Text(id=f"{sheet.prefix}.fetch", text=text.strip(), markdown=True))
    listed = data.get("comparisons", [])
    numbered = enumerate(listed if isinstance(listed, list) else [listed], 1)
    units = _table(data.get("project")).get("units")
    awaited = [sheet.add(_as_published(_awaited(sheet, number, raw), units)) for number, raw in numbered]
    return VerificationCase(sheet.draft.title, awaited, was_run=False)


def _awaited(sheet: Sheet, number: int, raw: Any) -> Comparison:
    """A comparison of a case that was not run, with only its published value."""
    try:
        expected = read_quantity(raw["expected"])
        target = str(raw["id"])
        source = str(raw["source"])
    except (KeyError, TypeError, ValueError):
        raise Invalid(
            f"its comparison {number} needs an id, an expected value and a source", "project"
        ) from None
    return Comparison(
        id=f"{sheet.prefix}.comparisons.{number}",
        measure=expected.measure,
        status="not_evaluated",
        target=target,
        expected=expected.value,
        source=source,
        counts=False,
    )
