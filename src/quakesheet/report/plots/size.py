"""The size of a figure, and whether it is drawn as pixels. Neither needs matplotlib."""

from __future__ import annotations

from math import ceil, inf
from typing import Any

from quakesheet.sheet.figures import Contours, Mesh, Panel, Rule
from quakesheet.sheet.records import Figure

WIDTH = 6.3  # inches
TALLEST = 1.15
MOST_VECTOR_CELLS = 600
LETTERING = 0.4  # inches, for a panel's title and labels
LEGEND = 0.45  # inches


def inches(figure: Figure) -> tuple[float, float]:
    """A figure's width and height in inches. Wide, low drawings take no more height than they fill."""
    rows = ceil(len(figure.panels) / figure.columns)
    panel_height = WIDTH / figure.columns * max(map(_height_over_width, figure.panels))
    filled = rows * (panel_height + LETTERING) + LEGEND
    return WIDTH, round(min(WIDTH * min(figure.height, TALLEST), filled), 2)


def _height_over_width(panel: Panel) -> float:
    """Infinite for a panel that takes whatever height it is given."""
    if panel.framed or panel.z or not panel.to_scale:
        return inf
    if any(isinstance(layer, Contours | Rule) for layer in panel.layers):
        return inf
    width = _extent(panel, "x")
    height = _extent(panel, "y")
    return height / width if width else inf


def _extent(panel: Panel, axis: str) -> float:
    """How far the layers reach along "x" or "y"."""
    known: list[float] = []
    for layer in panel.layers:
        for name in (axis, f"{axis}0", f"{axis}1"):
            given = getattr(layer, name, ())
            if not isinstance(given, tuple):
                given = (given,)
            known += [value for value in given if value is not None]
    return max(known, default=0.0) - min(known, default=0.0)


def is_dense(figure: Figure) -> bool:
    """Whether a figure has contours or so many cells that it is smaller as pixels than as lines."""
    layers = [layer for panel in figure.panels for layer in panel.layers]
    cells: list[Any] = [layer.cells for layer in layers if isinstance(layer, Mesh)]
    return any(isinstance(layer, Contours) for layer in layers) or sum(map(len, cells)) > MOST_VECTOR_CELLS
