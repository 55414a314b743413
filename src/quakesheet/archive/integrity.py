"""Whether a package's files are the ones that were built, and where they are not."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest

from .attachments import attachments
from .manifest import HTML, MANIFEST, PDF, Manifest, fingerprint, html_parts, is_content, sha256
from .results_file import RESULTS
from .seal import seal_fault
from .stored import LARGEST_PACKAGE, Stored


def alterations(stored: Stored) -> Iterator[tuple[str, str]]:
    """Each place that was altered, and how."""
    embedded: dict[str, bytes] = {}  # the copies in a folder's PDF, which show where a file was changed
    if stored.pdf is None and PDF in stored.files:
        embedded = attachments(stored.files[PDF], LARGEST_PACKAGE) or {}
    yield from _check_files(stored, embedded)
    yield from _check_manifest(stored)
    yield from _check_seal(stored)
    if MANIFEST in embedded:
        yield from _check_embedded_manifest(stored.manifest, embedded[MANIFEST])


def _check_files(stored: Stored, embedded: dict[str, bytes]) -> Iterator[tuple[str, str]]:
    expected = _expected_hashes(stored)
    for name, digest in expected.items():
        if name not in stored.files:
            yield name, "it is missing"
        elif sha256(stored.files[name]) != digest:
            place = _locate_change(name, stored.files[name], embedded.get(name), stored.manifest)
            yield place, "it does not match its hash in the manifest"
    for name in sorted(stored.files.keys() - expected.keys()):
        yield name, "it is not listed in the manifest"


def _expected_hashes(stored: Stored) -> dict[str, str]:
    """A PDF by itself holds only the inputs and the results."""
    if stored.pdf is None:
        return stored.manifest.files
    return {name: digest for name, digest in stored.manifest.files.items() if is_content(name)}


def _matches_its_hash(stored: Stored, name: str) -> bool:
    return name in stored.files and sha256(stored.files[name]) == _expected_hashes(stored).get(name)


def _check_manifest(stored: Stored) -> Iterator[tuple[str, str]]:
    manifest = stored.manifest
    if _matches_its_hash(stored, HTML) and html_parts(stored.files[HTML]) != manifest.html_parts:
        yield MANIFEST, f"its hashes of the chapters are not those of {HTML}"
    if fingerprint(manifest.files) != manifest.fingerprint:
        yield MANIFEST, "its fingerprint is not that of the hashes it lists"


def _check_seal(stored: Stored) -> Iterator[tuple[str, str]]:
    """A folder's PDF that fails its hash in the manifest has been reported already."""
    if stored.pdf:
        cause = seal_fault(stored.pdf)
        if cause:
            yield stored.path.name, cause
    elif stored.files.get(PDF) and _matches_its_hash(stored, PDF):
        cause = seal_fault(stored.files[PDF])
        if cause:
            yield PDF, cause


def _check_embedded_manifest(manifest: Manifest, embedded: bytes) -> Iterator[tuple[str, str]]:
    """The PDF embeds the same manifest, without the PDF's own hash."""
    hashes = {name: digest for name, digest in manifest.files.items() if name != PDF}
    expected = manifest.model_copy(update={"files": hashes}).json_bytes()
    if expected != embedded:
        line, _ = _first_difference(expected, embedded)
        yield f"{MANIFEST}:{line}", "it differs from the copy in the PDF"


def _locate_change(name: str, data: bytes, original: bytes | None, manifest: Manifest) -> str:
    """A file's name, with the line or the chapter of its first change where that can be told."""
    if name == HTML:
        parts = html_parts(data)
        for id, digest in manifest.html_parts.items():
            if parts.get(id) != digest:
                return f"{name}, under #{id}"
        return name
    if original is None or original == data:
        return name
    line, text = _first_difference(data, original)
    with suppress(ValueError, KeyError, TypeError):
        if name == RESULTS:
            return f"{name}:{line}, record {json.loads(text.rstrip(b','))['id']}"
    return f"{name}:{line}"


def _first_difference(data: bytes, original: bytes) -> tuple[int, bytes]:
    """The number of the first line that differs, and what it was."""
    pairs = enumerate(zip_longest(data.split(b"\n"), original.split(b"\n")), 1)
    return next((number, was or b"") for number, (now, was) in pairs if now != was)
