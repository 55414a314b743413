"""Where a figure's legend goes."""

from __future__ import annotations

from itertools import pairwise
from math import ceil
from typing import Any

from matplotlib.lines import Line2D

LINE = 114  # the figure's width, in letters
SAMPLE = 9  # the width of an entry's sample line, in letters


def add_legends(canvas: Any) -> None:
    """Add one legend below the figure, or one in each panel if panels use a style for different things."""
    panels = [axes for axes in canvas.axes if axes.get_label() != "<colorbar>"]
    entries = []
    for axes in panels:
        samples, labels = axes.get_legend_handles_labels()
        entries.append(dict(zip(labels, samples, strict=True)))
    if _one_legend_serves(entries):
        joined: dict[str, Any] = {}
        for own in entries:
            joined |= own
        if joined:
            canvas.legend(
                joined.values(), joined, loc="outside lower center", ncols=_column_count(list(joined))
            )
        return
    for axes, own in zip(panels, entries, strict=True):
        if own:
            axes.legend(own.values(), own.keys(), fontsize=7.5)


def _one_legend_serves(entries: list[dict[str, Any]]) -> bool:
    """Whether one legend serves every panel: a label has one look, and a look the same labels."""
    looks: dict[str, str] = {}
    meanings: dict[str, set[str]] = {}
    for own in entries:
        drawn = {label: _look(sample) for label, sample in own.items()}
        for label, look in drawn.items():
            alike = {other for other in drawn if drawn[other] == look}
            if looks.setdefault(label, look) != look or not meanings.setdefault(look, alike) & alike:
                return False
    return True


def _look(sample: Any) -> str:
    if isinstance(sample, Line2D):
        return str((sample.get_color(), sample.get_linestyle(), sample.get_linewidth(), sample.get_marker()))
    return str(sample.get_facecolor())


def _column_count(labels: list[str]) -> int:
    """The number of columns that fits the labels in the fewest rows."""
    for rows in range(1, len(labels)):
        columns = ceil(len(labels) / rows)
        short, longer = divmod(len(labels), columns)
        starts = [column * short + min(column, longer) for column in range(columns + 1)]
        if sum(max(map(len, labels[a:b])) + SAMPLE for a, b in pairwise(starts)) <= LINE:
            return columns
    return 1
