"""Opens a package, as a folder or as its PDF alone. Nothing outside it is read."""

from __future__ import annotations

import io
import logging
import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath, PureWindowsPath

from pydantic import ValidationError

from quakesheet.errors import InputError, Problem
from quakesheet.project.files import Files, MissingFile
from quakesheet.project.loader import PROJECT_FILE
from quakesheet.sheet.results import Results

from .manifest import MANIFEST, PROGRAM, Manifest, is_reserved, stored_name
from .results_file import FORMAT, RESULTS, read_results

LARGEST_PACKAGE = 1_000_000_000  # bytes


@dataclass(frozen=True)
class Stored:
    """A package's files by their paths in it. Opened from its PDF, it has those embedded, and the `pdf` itself."""

    path: Path
    manifest: Manifest
    files: dict[str, bytes]
    pdf: bytes | None = None

    @cached_property
    def results(self) -> Results:
        try:
            return read_results(self.files[RESULTS])
        except (KeyError, ValueError) as error:
            cause = "is missing" if isinstance(error, KeyError) else f"cannot be read: {error}"
            raise _refusal(self.path, f"its {RESULTS} {cause}") from None


class StoredFiles(Files):
    """Gives a project the files that its package stores, wherever they once lay."""

    def __init__(self, stored: Stored) -> None:
        super().__init__(stored.path)
        self.stored = stored

    def _content(self, name: str) -> bytes:
        if (content := self.stored.files.get(stored_name(name))) is None:
            raise MissingFile("the package does not hold this file")
        return content


def open_package(path: Path) -> Stored:
    try:
        if (path / PROJECT_FILE).is_file() and not (path / MANIFEST).exists():
            raise _refusal(path, "this is a project: build it, and name its package")
        if path.is_dir():
            manifest = _manifest(path, _in_folder(path, MANIFEST))
            names = {*manifest.files, *filter(is_reserved, _listing(path))}
            if (
                sum((path / name).lstat().st_size for name in names if _is_plain(path, name))
                > LARGEST_PACKAGE
            ):
                raise _refusal(path, f"a package holds at most {LARGEST_PACKAGE // 10**6:,} MB")
            return Stored(
                path,
                manifest,
                {name: data for name in sorted(names) if (data := _in_folder(path, name)) is not None},
            )
        if not path.is_file():
            raise _refusal(path, "there is no such file or folder")
        if path.stat().st_size > LARGEST_PACKAGE:
            raise _refusal(path, f"a package holds at most {LARGEST_PACKAGE // 10**6:,} MB")
        pdf = path.read_bytes()
    except OSError as error:
        raise _refusal(path, f"it cannot be read: {error.strerror}") from None
    files = attachments(pdf)
    if files is None:
        raise _refusal(path, "expected a package's folder or its PDF; this is neither, or it is damaged")
    return Stored(path, _manifest(path, files.pop(MANIFEST, None)), files, pdf)


def attachments(pdf: bytes) -> dict[str, bytes] | None:
    """The files that a PDF embeds; None if it cannot be read."""
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    files, size = {}, 0
    try:
        for attachment in PdfReader(io.BytesIO(pdf)).attachment_list:
            files[str(attachment.alternative_name or attachment.name)] = attachment.content
            if (size := size + len(attachment.content)) > LARGEST_PACKAGE:
                return None
    except Exception:  # a damaged PDF can make pypdf raise anything
        return None
    return files


def is_inside(name: str) -> bool:
    """Whether a path stays within its package, on any system."""
    parts = PurePosixPath(name).parts
    escapes = name.startswith("/") or PureWindowsPath(name).drive or ".." in parts
    return bool(parts) and not escapes and "\\" not in name and "\x00" not in name


def _manifest(path: Path, data: bytes | None) -> Manifest:
    if data is None:
        raise _refusal(path, f"this is not a package: it has no {MANIFEST}")
    try:
        manifest = Manifest.model_validate_json(data)
    except ValidationError as error:
        raise _refusal(path, f"its {MANIFEST} cannot be read: {error.errors()[0]['msg']}") from None
    if manifest.program != PROGRAM or manifest.format > FORMAT:
        raise _refusal(
            path,
            f"it was made by {manifest.program} {manifest.version}, in a format that this release cannot read",
        )
    if outside := next((name for name in manifest.files if not is_inside(name)), None):
        raise _refusal(path, f'its {MANIFEST} names "{outside}", which lies outside the package')
    return manifest


def _listing(folder: Path) -> list[str]:
    return [
        Path(root, name).relative_to(folder).as_posix()
        for root, _, names in os.walk(folder)
        for name in names
    ]


def _is_plain(folder: Path, name: str) -> bool:
    """Whether it is an ordinary file, reached through no link."""
    path = folder / name
    return path.resolve() == folder.resolve() / name and path.is_file()


def _in_folder(folder: Path, name: str) -> bytes | None:
    return (folder / name).read_bytes() if _is_plain(folder, name) else None


def _refusal(path: Path, message: str) -> InputError:
    return InputError(Problem(str(path), None, message))
