"""Why a file is not valid TOML, in the words of whoever typed it."""

from __future__ import annotations

import re

HERE = "\0"  # marks the place in the line at which the parser stopped
REACH = 200  # characters either side of it

# The first pattern that is found in the marked line gives the cause.
_CAUSES = (
    (r"""'[^"]*"\0\"""", 'the inch mark ends the text: write it as \\", or write "12 ft 6 in"'),
    (r"^\s*\[[^=]*\0[^\W_]", 'a name has no spaces, and one with accents is quoted, as in [calcs."grúa"]'),
    (
        r"(?:^|[{,])[\w\s.]*\0[^\x00-\x7f]\w*\s*=",
        'a key with accents or Greek letters is quoted, as in "φ" = 0.9',
    ),
    (r"\w\0'\w*\s*=", "a name has no prime: write f_c_prime, which prints with one"),
    (r",\s*\0\}", "no comma follows the last key in braces"),
    (
        r"(?:\{|\{[^}]*(?:,|[\d\"]))\s*\0(?:#.*)?$",
        "braces close on the line on which they open; or use a [table]",
    ),
    (r"=\s*\0(?:True|False|TRUE|FALSE)\b", "true and false are in lower case"),
    (r"\d\0/\d+/\d", "a date is written 2026-12-20, or goes in quotation marks"),
    (r"[=\[,]\s*\0[-+]?\.\d|\d\0\.(?!\d)", "a bare number has a digit on each side of its point, as in 0.5"),
    (r"=\s*[-+]?\d+(?:\0,|,\0?)\d", "a bare number takes a decimal point and no commas"),
    (r"""^\s*\0[{\["]""", "a comma or a closing bracket is missing before this line"),
    (
        r"=\s*\0[^\W\d]|[=\[,]\s*[-+]?[\d.]+ *\0[A-Za-z%°'/]",
        'text, and a number with its unit, go in quotation marks, as in "12 ft"',
    ),
)


def explained(error: str, text: str) -> tuple[int, str]:
    """The line and the message for an error of tomllib's in this text."""
    lines = text.rstrip("\n").split("\n")
    place = re.search(r" \(at (?:line (\d+), column (\d+)|end of document)\)", error)
    if place and place[1]:
        number = min(int(place[1]), len(lines))
        column = int(place[2]) - 1
    else:
        number = len(lines)
        column = len(lines[-1])
    line = lines[number - 1]
    marked = line[:column][-REACH:] + HERE + line[column:][:REACH]
    cause = _cause(error[: place.start()] if place else error, marked)
    return number, f"not valid TOML: {cause}, in: {line.strip()[:80]}"


def _cause(own: str, marked: str) -> str:
    if own.startswith(("Cannot", "Duplicate")):
        return "this key or table is given twice"
    if own.startswith(("Unescaped", "Invalid hex")):
        return "text with a backslash goes in single quotation marks, as in 'C:\\data'"
    for pattern, cause in _CAUSES:
        if re.search(pattern, marked):
            return cause
    if marked.count('"') % 2:
        return "a quotation mark is missing"
    return own[0].lower() + own[1:]
