"""Bad input: what is wrong, and where."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from .sheet.inline import plain


@dataclass(frozen=True)
class Problem:
    """One thing wrong with a file. `found` is what stood at the key."""

    file: str
    line: int | None
    message: str
    key: str = ""
    found: str = ""

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        entry = f"{self.key} = {self.found}" if self.key and self.found else self.key
        return ": ".join(filter(None, (place, entry, plain(self.message, "SI"))))


class InputError(Exception):
    """Everything found wrong with the input, at once."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(*self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def suggestion(word: str, known: Iterable[str]) -> str | None:
    """The known word that was most likely meant."""
    folded = {name.lower(): name for name in known}
    # An id is often typed without its chapter, as kh for MDE.kh.
    close = [name for name in folded if name.endswith(f".{word.lower()}") and word.lower() not in folded]
    close = close or get_close_matches(word.lower(), folded, n=1, cutoff=0.6)
    return folded[close[0]] if close else None


def hint(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: what was probably meant, or else what there is."""
    names = list(known)
    if close := suggestion(word, names):
        return f'; did you mean "{close}"?'
    return f"; expected one of: {', '.join(names)}" if 0 < len(names) <= 30 else ""
