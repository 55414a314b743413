"""Where a figure's legend goes."""

from __future__ import annotations

from itertools import pairwise
from math import ceil
from typing import Any

from matplotlib.lines import Line2D

LINE, SAMPLE = 114, 9  # letters: the figure's width, and that of an entry's sample


def add_legends(canvas: Any) -> None:
    """Below the figure, where it hides nothing; in each panel if panels use one look for different things."""
    panels = [axes for axes in canvas.axes if axes.get_label() != "<colorbar>"]
    entries = [dict(zip(*reversed(axes.get_legend_handles_labels()), strict=True)) for axes in panels]
    if _agree(entries):
        if joined := {label: sample for own in entries for label, sample in own.items()}:
            canvas.legend(joined.values(), joined, loc="outside lower center", ncols=_abreast(list(joined)))
        return
    for axes, own in zip(panels, entries, strict=True):
        if own:
            axes.legend(own.values(), own.keys(), fontsize=7.5)


def _agree(entries: list[dict[str, Any]]) -> bool:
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


def _abreast(labels: list[str]) -> int:
    """The columns that give the fewest rows."""
    for rows in range(1, len(labels)):
        columns = ceil(len(labels) / rows)
        short, longer = divmod(len(labels), columns)
        starts = [column * short + min(column, longer) for column in range(columns + 1)]
        if sum(max(map(len, labels[a:b])) + SAMPLE for a, b in pairwise(starts)) <= LINE:
            return columns
    return 1
