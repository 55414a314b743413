"""Puts a package on disk in one move: whoever looks finds the old one or the new one, whole."""

from __future__ import annotations

import ctypes
import errno
import json
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from quakesheet.errors import InputError, Problem

from .manifest import MANIFEST, PROGRAM, is_reserved, is_system_file

ADDED = "added"  # where a file goes that someone put among the package's own
_EXCHANGE = 2  # RENAME_EXCHANGE on Linux, and RENAME_SWAP on macOS
_AT_FDCWD = -100  # on Linux: paths start from the working directory


def check_replaceable(folder: Path) -> set[str]:
    """The files of the package that is there, if any. Raises InputError if something else is there."""
    try:
        if not folder.exists() or _is_empty(folder):
            return set()
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["program"] == PROGRAM:
            return {MANIFEST, *manifest["files"]}
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise InputError(
        Problem(str(folder), None, "this is not a package, so it is left alone: choose a new or empty folder")
    )


def _is_empty(folder: Path) -> bool:
    return folder.is_dir() and all(is_system_file(path.name) for path in folder.iterdir())


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace the package in a folder. Files that someone added to the old one are carried over."""
    old_files = check_replaceable(folder)
    try:
        target = Path(os.path.realpath(folder))
        if os.path.ismount(target):
            raise OSError(errno.EBUSY, "a mounted folder cannot be replaced, so name a folder inside it")
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=f".{target.name[:40]}.", dir=target.parent) as scratch:
            new = Path(scratch, "new")
            new.mkdir()
            if target.is_dir():
                shutil.copymode(target, new)
            for name, data in files.items():
                _write(new / name, data)
            _carry_over(target, new, old_files | set(files))
            with _stepping_out_of(target):
                _swap(new, target)
    except OSError as error:
        raise InputError(
            Problem(str(folder), None, f"the package cannot be written: {error.strerror}")
        ) from None


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _carry_over(old: Path, new: Path, ours: set[str]) -> None:
    """Copy the files that someone added to the old package."""
    for path in old.rglob("*"):
        name = path.relative_to(old).as_posix()
        if name not in ours and (path.is_symlink() or path.is_file()):
            copy = new / ADDED / name if is_reserved(name) else new / name
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(path, copy, follow_symlinks=False)


@contextmanager
def _stepping_out_of(target: Path) -> Iterator[None]:
    """If the folder being replaced is the working directory, leave it, as Windows requires, and enter the new one."""
    if not (target.exists() and Path().samefile(target)):
        yield
        return
    os.chdir(target.parent)
    try:
        yield
    finally:
        os.chdir(target)


def _swap(new: Path, target: Path) -> None:
    if not target.exists():
        new.rename(target)
    elif not _try_exchange(new, target):
        aside = target.rename(new.with_name("old"))
        try:
            new.rename(target)
        except BaseException:
            aside.rename(target)
            raise


def _try_exchange(first: Path, second: Path) -> bool:
    """Exchange two folders in one system call, if the system has one. Return whether it was done."""
    if sys.platform not in ("linux", "darwin"):
        return False
    system = ctypes.CDLL(None)
    if hasattr(system, "renameat2"):
        return bool(system.renameat2(_AT_FDCWD, bytes(first), _AT_FDCWD, bytes(second), _EXCHANGE) == 0)
    return hasattr(system, "renamex_np") and system.renamex_np(bytes(first), bytes(second), _EXCHANGE) == 0
