"""Reads the files that a PDF embeds."""

from __future__ import annotations

import io
import zlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pikepdf


def attachments(pdf: bytes, most_bytes: int) -> dict[str, bytes] | None:
    """The embedded files by name; None if the PDF cannot be read, or if they unpack to more than `most_bytes`."""
    import pikepdf

    files = {}
    room = most_bytes
    try:
        with pikepdf.open(io.BytesIO(pdf)) as document:
            for key, attachment in document.attachments.items():
                content = _unpack(attachment.get_file().obj, room + 1)
                room -= len(content)
                if room < 0:
                    return None
                files[attachment.filename or key] = content
    except Exception:  # a damaged PDF raises errors of many kinds
        return None
    return files


def _unpack(stream: pikepdf.Object, most_bytes: int) -> bytes:
    """pikepdf would unpack a stream of any size, so a small file could fill the memory."""
    packed = stream.read_raw_bytes()
    if "/Filter" not in stream:
        return packed
    return zlib.decompressobj().decompress(packed, most_bytes)
