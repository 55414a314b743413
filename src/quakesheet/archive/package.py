"""Assembles the files of a package, and writes them."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from quakesheet.errors import InputError, Problem
from quakesheet.project.files import TEMPLATES
from quakesheet.project.loader import Project
from quakesheet.report.errors import MissingGlyph, NoPango, TemplateFault
from quakesheet.sheet.results import Results, Verdict

from . import seal
from .csv_tables import csv_tables
from .folder import write_folder
from .manifest import HTML, MANIFEST, PDF, is_content, manifest_of, stored_inputs
from .results_file import RESULTS, results_json

if TYPE_CHECKING:
    from quakesheet.report.document import Report
    from quakesheet.report.pictures import Drawn

FORMATS = ("html", "pdf")


@dataclass(frozen=True)
class Package:
    """A package that was written. `notices` says what could not be made, and what to do about it."""

    folder: Path
    results: Results
    fingerprint: str
    files: tuple[str, ...]
    notices: tuple[str, ...] = ()

    @property
    def status(self) -> Verdict:
        return self.results.status


def write_package(
    folder: Path,
    project: Project,
    results: Results,
    formats: Collection[str],
    executor: Executor | None = None,
    drawn: Drawn | None = None,
) -> Package:
    templates = {name: file.text for name, file in project.files.templates().items()}
    files = {RESULTS: results_json(results), **stored_inputs(project), **csv_tables(results)}
    notices: tuple[str, ...] = ()
    if formats:
        from quakesheet.report.document import Report

        fingerprint = manifest_of(files).fingerprint
        report = Report(
            results, fingerprint, templates, executor=executor, drawn=drawn, for_screen="html" in formats
        )
        with _as_input_errors(project):
            notices = _add_reports(files, report, formats)
    manifest = manifest_of(files)
    files[MANIFEST] = manifest.json_bytes()
    write_folder(folder, files)
    return Package(folder, results, manifest.fingerprint, tuple(files), notices)


def _add_reports(files: dict[str, bytes], report: Report, formats: Collection[str]) -> tuple[str, ...]:
    """Add the HTML and the PDF to `files`, and return any notices. Without Pango, the HTML stands in for the PDF."""

    def embedded() -> dict[str, bytes]:
        if "html" in formats:  # the manifest holds its hash
            files[HTML] = report.html().encode()
        contents = {name: data for name, data in files.items() if is_content(name)}
        return contents | {MANIFEST: manifest_of(files).json_bytes()}

    notices: tuple[str, ...] = ()
    if "pdf" in formats:
        from quakesheet.report.pdf import render_pdf

        try:
            files[PDF] = seal.sealed(render_pdf(report, embedded, seal.IDENTIFIER))
            return ()
        except NoPango as error:
            notices = (str(error),)
    if HTML not in files:
        files[HTML] = report.html().encode()
    return notices


@contextmanager
def _as_input_errors(project: Project) -> Iterator[None]:
    """Turn a missing glyph or a faulty template into an InputError that names the file and the line."""
    try:
        yield
    except MissingGlyph as error:
        problems = [_missing_glyph_problem(project, character) for character in error.characters[:10]]
        raise InputError(*problems) from None
    except TemplateFault as fault:
        raise InputError(Problem(f"{TEMPLATES}/{fault.template}", fault.line, fault.message)) from None


def _missing_glyph_problem(project: Project, character: str) -> Problem:
    message = f"the PDF's fonts have no {character!r} (U+{ord(character):04X}): replace it, or build with --format html"
    for file in (project.source.file, *project.files.used.values()):
        text = file.data.decode(file.encoding, errors="replace")
        if character in text:
            return Problem(file.name, text.count("\n", 0, text.index(character)) + 1, message)
    return Problem(project.source.file.name, None, message)
