"""A file's bytes as text, however it was saved."""

from __future__ import annotations

import codecs
import hashlib
from dataclasses import dataclass
from functools import cached_property
from unicodedata import normalize

from quakesheet.errors import InputError, Problem

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
LEGACY = "cp1252"


@dataclass(frozen=True)
class DataFile:
    """A file's content, and the name by which the project file knows it."""

    name: str
    data: bytes

    def __repr__(self) -> str:
        return f"DataFile({self.name!r}, {len(self.data)} bytes)"

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @cached_property
    def encoding(self) -> str:
        """From the byte-order mark, or the zero bytes of UTF-16; else UTF-8 if it is valid, and otherwise Windows-1252."""
        for mark, encoding in _BYTE_ORDER_MARKS:
            if self.data.startswith(mark):
                return encoding
        head = self.data[:400]
        for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
            if head[offset::2].count(0) > 0.35 * len(head):
                return encoding
        try:
            self.data.decode("utf-8")
        except UnicodeDecodeError:
            return LEGACY
        return "utf-8"

    @cached_property
    def text(self) -> str:
        """The content, with `\\n` between lines, no end-of-file marks, and each accent joined to its letter."""
        try:
            text = self.data.decode(self.encoding)
        except UnicodeDecodeError as error:
            line = self.data[: error.start].count(b"\n") + 1
            raise self.error(line, "the text cannot be decoded: save the file as UTF-8") from None
        text = normalize("NFC", text.rstrip("\x00\x1a").replace("\ufeff", ""))
        if "\x00" in text:
            raise self.error(None, "this is not a text file")
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")

    @property
    def lines(self) -> list[str]:
        """The lines of the text: line n is at index n - 1."""
        return self.text.split("\n")

    @property
    def was_guessed(self) -> bool:
        """Whether it was read as text in a code page that it does not name."""
        return "text" in self.__dict__ and self.encoding == LEGACY

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(Problem(self.name, line, message))
