"""Cuts a long page for paper into its front matter and runs of sheets, which can be laid out apart.

The cuts depend on the page alone, so the sheets are the same on any number of processes.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

# The work of layout is counted in tags. A sheet of stamps has about 50, and a picture counts by its length too.
TAGS_TO_A_PICTURE, CHARACTERS_TO_A_TAG = 2, 1000
LONGEST_RUN = 7000  # which bounds the memory

# A run starts a new sheet. To do so at a chapter, not at a line, this share of its length may be given up.
_AWKWARDNESS = {"section": 0.0, "h3": 0.25, "h4": 0.35, "div": 0.45, "figure": 0.45, "img": 0.45}
_KEPT_WITH_NEXT = ("h2", "h3", "h4", "p")
_NESTING = ("main", "section", "article", "div", "figure", "table", "ul", "ol", "blockquote")

_TAG = re.compile(r"<(/?)(\w+)[^>]*>")
_CHAPTER = '<section class="part '
_LINE = '<img class="stamp alone'
_CHAPTER_TITLE = re.compile(r'data-title="[^"]*"')
_CITING_SHEETS = ('class="sheet-of"', 'class="entry')


@dataclass(frozen=True)
class Cut:
    """A place where a run may start. `opening` reopens the elements around it."""

    at: int
    work: float
    tag: str
    opening: str


def divided(page: str) -> tuple[str, list[str]]:
    """The front matter, which holds all that cites a sheet number, and each later run as a page of its own."""
    head = page[: page.find(">", page.find("<body", page.find("</head>"))) + 1]
    start = page.find(_CHAPTER, max(len(head), *map(page.rfind, _CITING_SHEETS)))
    cuts = [cut for cut in _cuts(page, len(head)) if cut.at >= start >= 0]
    if not cuts or cuts[0].at != start or cuts[-1].work - cuts[0].work <= LONGEST_RUN:
        return page, []
    chosen = _chosen(cuts)
    ends = [*(cut.at for cut in chosen[1:]), len(page)]
    return page[:start], [
        head + cut.opening + page[cut.at : end] for cut, end in zip(chosen, ends, strict=True)
    ]


def _cuts(page: str, body: int) -> Iterator[Cut]:
    """Each place before a chapter or between its blocks, and last of all the end of the page."""
    around: list[str] = []
    previous, title, tags = "", "", 0
    for match in _TAG.finditer(page, body):
        text, closes, tag = match[0], match[1], match[2]
        if closes:
            previous = tag
            if tag in _NESTING and around:
                around.pop()
            continue
        tags += TAGS_TO_A_PICTURE if tag == "img" else 1
        work = tags + match.start() / CHARACTERS_TO_A_TAG
        if text.startswith(_CHAPTER):
            yield Cut(match.start(), work, tag, "".join(around))
        elif tag == "h2":
            title = "".join(_CHAPTER_TITLE.findall(text))
        elif _is_block(text, tag) and previous not in _KEPT_WITH_NEXT and around and _CHAPTER in around[-1]:
            yield Cut(match.start(), work, tag, f'{"".join(around)}<div class="resumed" {title}></div>')
        if tag in _NESTING:
            around.append(text)
        previous = tag if text.startswith(_LINE) else previous
    yield Cut(len(page), tags + len(page) / CHARACTERS_TO_A_TAG, "", "")


def _is_block(text: str, tag: str) -> bool:
    return text.startswith(_LINE) if tag == "img" else tag in _AWKWARDNESS


def _chosen(cuts: list[Cut]) -> list[Cut]:
    """The starts of an even number of runs of about equal work."""
    first, *between, end = cuts
    count = 2 * ceil((end.work - first.work) / (2 * LONGEST_RUN))
    length = (end.work - first.work) / count

    def best_near(work: float) -> Cut:
        near = [cut for cut in between if abs(cut.work - work) < length / 2]
        return min(near or [first], key=lambda cut: abs(cut.work - work) / length + _AWKWARDNESS[cut.tag])

    return list(
        dict.fromkeys((first, *(best_near(first.work + index * length) for index in range(1, count))))
    )
