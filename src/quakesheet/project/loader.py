"""Reads a project file whole, and reports everything wrong with it at once."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from quakesheet.errors import InputError, Problem, hint
from quakesheet.readers.text import DataFile
from quakesheet.sheet.records import Assumption, Input
from quakesheet.sheet.results import CHECKLIST, INPUTS, REVIEW

from .fields import Key, Model
from .files import Files
from .front import About, Calc, Exclusion, Expectation, Issue
from .inputs import located
from .review import Review, read_review
from .site import Site
from .source import Source
from .validation import Rejected, validated

FORMAT = 1
PROJECT_FILE = "project.toml"
MOST_PROBLEMS = 100

# The tables of named entries, each with its module and model. A module is imported when its table is met.
NAMED_TABLES = {
    "earthquakes": ("site", "Earthquake"),
    "materials": ("materials", "Material"),
    "sections": ("sections", "Section"),
    "records": ("records", "Record"),
}
LISTS = {"comparisons": Expectation, "revisions": Issue, "exclusions": Exclusion}
TOP_LEVEL = ("format", "project", "site", *NAMED_TABLES, "calcs", *LISTS)
# Format 1 fixes this list: a name that it once allowed stays allowed.
RESERVED = (
    "format",
    "project",
    "site",
    *NAMED_TABLES,
    "calcs",
    "comparisons",
    "revisions",
    INPUTS,
    CHECKLIST,
    REVIEW,
)

Kinds = Mapping[str, Callable[[], type[Calc]]]


@dataclass
class Project:
    """A validated project. `entries["materials"]["concrete"]` is a model; `inputs` has each table's records."""

    source: Source
    files: Files
    about: About = field(init=False)
    site: Site = field(init=False)
    entries: dict[str, dict[str, Any]] = field(default_factory=dict)
    comparisons: list[Expectation] = field(default_factory=list)
    revisions: list[Issue] = field(default_factory=list)
    exclusions: list[Exclusion] = field(default_factory=list)
    review: Review | None = None
    inputs: dict[Key, list[Input | Assumption]] = field(default_factory=dict)

    def names(self, table: str) -> list[str]:
        """The names in a table, valid or not."""
        entries = self.source.data.get(table, {})
        return list(entries) if isinstance(entries, dict) else []


def find(path: Path) -> Path:
    """The project file that a path stands for: itself, or the one in that folder."""
    try:
        file = path / PROJECT_FILE if path.is_dir() else path
        if file.is_file():
            return file
        cause = f"this folder has no {PROJECT_FILE}" if path.is_dir() else "there is no such file or folder"
    except OSError as error:
        cause = f"it cannot be read: {error.strerror}"
    raise InputError(Problem(str(path), None, cause))


def load(path: Path, kinds: Kinds, files: Files | None = None) -> Project:
    """Read the project in a folder or file. `kinds` gives the input model of each kind of calculation."""
    file = find(path)
    try:
        content = Files(file.parent).read(file.name).data
    except ValueError as error:
        raise InputError(Problem(str(file), None, str(error))) from None
    return parse(DataFile(str(file), content), files or Files(file.parent), kinds)


def parse(file: DataFile, files: Files, kinds: Kinds) -> Project:
    """As `load`, for a project file already in hand."""
    return _Loader(Project(Source(file), files), kinds).whole()


def model_of(table: str) -> Any:
    """The model of the entries of a named table."""
    module, name = NAMED_TABLES[table]
    return getattr(import_module(f".{module}", __package__), name)


class _Loader:
    def __init__(self, project: Project, kinds: Kinds) -> None:
        self.project, self.kinds = project, kinds
        self.data = project.source.data
        self.problems: list[Problem] = []

    def whole(self) -> Project:
        project = self.project
        self._top_level()
        project.about = self._table(About, self.data.get("project", {}), ("project",))
        project.site = self._table(Site, self.data.get("site", {}), ("site",))
        for table in (*NAMED_TABLES, "calcs"):
            project.entries[table] = {name: self._entry(table, name) for name in project.names(table)}
        project.comparisons = self._list("comparisons")
        project.revisions = self._list("revisions")
        project.exclusions = self._list("exclusions")
        try:
            project.review = read_review(project.files)
        except InputError as error:
            self.problems += error.problems
        if self.problems:
            for calc in filter(None, project.entries["calcs"].values()):
                self.problems += calc.problems_alone(project)
            raise InputError(*sorted(self.problems, key=lambda problem: problem.line or 0)[:MOST_PROBLEMS])
        return project

    def _list(self, name: str) -> list[Any]:
        items = self.data.get(name, [])
        numbered = enumerate(items if isinstance(items, list) else [])
        return [self._table(LISTS[name], raw, (name, index), listed=False) for index, raw in numbered]

    def _refuse(self, key: Key, message: str) -> None:
        self.problems.append(self.project.source.problem(key, message))

    def _top_level(self) -> None:
        for key in list(self.data):
            if key not in TOP_LEVEL and key.lower() in TOP_LEVEL and key.lower() not in self.data:
                self.data[key.lower()] = self.data.pop(key)
        self._check_format()
        self._check_tables()

    def _check_format(self) -> None:
        version = self.data.get("format")
        if type(version) is int and version > FORMAT:
            self._refuse(("format",), f"this quakesheet reads format {FORMAT}: install a later release")
            raise InputError(*self.problems)
        if type(version) is not int or version != FORMAT:
            self._refuse(("format",), f"the file must begin with: format = {FORMAT}")

    def _check_tables(self) -> None:
        for key, value in self.data.items():
            if key not in TOP_LEVEL:
                self._refuse((key,), f"unknown key{hint(key, TOP_LEVEL)}")
            elif key in LISTS and not isinstance(value, list):
                self._refuse((key,), f"each is a [[{key}]] table, in double brackets")
            elif key in (*NAMED_TABLES, "calcs") and not isinstance(value, dict):
                self._refuse((key,), f"expected named tables, as in [{key}.NAME]")

    def _check_name(self, table: str, name: str) -> None:
        key = (table, name)
        if not re.fullmatch(r"[\w-]{1,60}", name):
            self._refuse(key, "a name is made of at most 60 letters, digits, hyphens and underscores")
        if table in ("calcs", "earthquakes") and name in RESERVED:
            self._refuse(key, "this name is reserved: choose another")
        if table == "calcs" and name in self.project.names("earthquakes"):
            self._refuse(key, "an earthquake has this name too: choose another")

    def _entry(self, table: str, name: str) -> Any:
        self._check_name(table, name)
        key = (table, name)
        raw = self.data[table][name]
        if isinstance(raw, list):
            return self._refuse(key, f"expected one table, in single brackets: [{table}.{name}]")
        if not isinstance(raw, dict):
            return self._refuse(key, f"expected a table, as in [{table}.NAME], above this key")
        model = self._calc_model(key, raw) if table == "calcs" else model_of(table)
        entry = self._table(model, raw, key) if model else None
        if table == "earthquakes" and entry and entry.level is None and name not in ("OBE", "MDE", "MCE"):
            self._refuse((*key, "level"), 'give "OBE", "MDE" or "MCE", since the name is none of these')
        return entry

    def _calc_model(self, key: Key, raw: dict[str, Any]) -> type[Calc] | None:
        typed = next((name for name in raw if name.lower() == "kind"), "kind")
        kind = str(raw.get(typed, "")).strip().lower().replace(" ", "_").replace("-", "_")
        if kind not in self.kinds:
            self._refuse(
                (*key, "kind"), f"{'unknown kind' if kind else 'this is required'}{hint(kind, self.kinds)}"
            )
            return None
        raw[typed] = kind
        return self.kinds[kind]()

    def _table(self, annotation: Any, raw: Any, key: Key, listed: bool = True) -> Any:
        try:
            model: Model = validated(annotation, raw, key, self.project)
        except Rejected as rejected:
            for place, message in rejected.complaints:
                self._refuse(place, message)
        except InputError as error:
            self.problems += error.problems
        else:
            model, records = located(model, key)
            if listed:
                self.project.inputs[key] = records
            return model
        return None
