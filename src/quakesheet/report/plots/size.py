"""What is known of a picture before it is drawn."""

from __future__ import annotations

from math import ceil, inf
from typing import Any

from quakesheet.sheet.figures import Contours, Mesh, Panel, Rule
from quakesheet.sheet.records import Figure

WIDTH = 6.3  # inches
TALLEST = 1.15
MOST_VECTOR_CELLS = 600
LETTERING, LEGEND = 0.4, 0.45  # inches: for a panel's title and labels, and for the legend


def inches(figure: Figure) -> tuple[float, float]:
    """Its width and height. Drawings that are wide and low take no more height than they fill."""
    rows = ceil(len(figure.panels) / figure.columns)
    filled = (
        rows * (WIDTH / figure.columns * max(map(_height_over_width, figure.panels)) + LETTERING) + LEGEND
    )
    return WIDTH, round(min(WIDTH * min(figure.height, TALLEST), filled), 2)


def _height_over_width(panel: Panel) -> float:
    """Infinite for a panel that takes whatever height it is given."""
    if panel.framed or panel.z or not panel.to_scale:
        return inf
    if any(isinstance(layer, Contours | Rule) for layer in panel.layers):
        return inf
    width, height = (_extent(panel, name) for name in "xy")
    return height / width if width else inf


def _extent(panel: Panel, axis: str) -> float:
    """How far the layers reach along "x" or "y"."""
    known: list[float] = []
    for layer in panel.layers:
        for name in (axis, f"{axis}0", f"{axis}1"):
            given = getattr(layer, name, ())
            known += [
                value for value in (given if isinstance(given, tuple) else [given]) if value is not None
            ]
    return max(known, default=0.0) - min(known, default=0.0)


def is_dense(figure: Figure) -> bool:
    """Whether it is lighter as pixels."""
    layers = [layer for panel in figure.panels for layer in panel.layers]
    cells: list[Any] = [layer.cells for layer in layers if isinstance(layer, Mesh)]
    return any(isinstance(layer, Contours) for layer in layers) or sum(map(len, cells)) > MOST_VECTOR_CELLS
