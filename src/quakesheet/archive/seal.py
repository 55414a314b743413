"""The PDF's hash of itself, so that it can be verified without its folder.

It is the first part of the file identifier: the SHA-256 of the file with zeros in its place.
"""

from __future__ import annotations

import re

from .manifest import sha256

IDENTIFIER = bytes(32)  # what a PDF is written with, before it is sealed
BLANK = IDENTIFIER.hex().encode()
_SEAL = re.compile(rb"/ID ?\[ ?<([0-9a-f]{64})>")


def sealed(pdf: bytes) -> bytes:
    """A PDF that was written with IDENTIFIER, with its hash filled in."""
    start = pdf.rindex(BLANK)
    return pdf[:start] + sha256(pdf).encode() + pdf[start + len(BLANK) :]


def seal_fault(pdf: bytes) -> str | None:
    """How a PDF differs from the one that was sealed, if it does."""
    for match in _SEAL.finditer(pdf):
        blanked = pdf[: match.start(1)] + BLANK + pdf[match.end(1) :]
        end = pdf.find(b"%%EOF\n", match.end()) + len(b"%%EOF\n")
        if sha256(blanked[:end]).encode() == match[1]:
            if end == len(pdf):
                return None
            return "something was appended after it was built, such as a signature or markup"
    return "its bytes are not those that were built: it was edited, or saved again by another program"
