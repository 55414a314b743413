"""Draws each kind of layer on a panel's axes, in the units shown."""

from __future__ import annotations

import math
from collections.abc import Container
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.collections import EllipseCollection, PolyCollection
from matplotlib.colors import Normalize
from matplotlib.ticker import FuncFormatter
from matplotlib.tri import Triangulation

from quakesheet.sheet import figures
from quakesheet.sheet.measures import System
from quakesheet.sheet.numbers import quantity_text
from quakesheet.sheet.units import pretty

from .style import FILLS, INK, MARKERS, RED, SERIES, STROKES, lettering
from .ticks import tick_text

# The offset in points, and the alignment, of text on each side of a point.
_SIDES = {
    "centre": ((0, 0), "center", "center"),
    "left": ((-4, 0), "right", "center"),
    "right": ((4, 0), "left", "center"),
    "above": ((0, 3), "center", "bottom"),
    "below": ((0, -4), "center", "top"),
}
_TOP_ZORDER = 5


def oscillates(line: figures.Line) -> bool:
    """Whether a line is a series that changes direction so often that dashes would smear it."""
    if line.stroke != "series" or np.size(line.y) <= 400:
        return False
    rising = np.diff(np.array(line.y, dtype=float)) > 0
    reversals = np.count_nonzero(np.diff(rising))
    return bool(reversals > 40)


class Painter:
    """Draws the layers of one panel. Series whose labels are in `undashed` are drawn thin and solid."""

    def __init__(self, axes: Any, panel: figures.Panel, system: System, undashed: Container[str]) -> None:
        self.axes = axes
        self.panel = panel
        self.system = system
        self.undashed = undashed
        self.factors = [axis.measure.factor(system) for axis in (panel.x, panel.y, panel.z) if axis]
        self.series = cycle(SERIES)

    def paint(self, layer: figures.Layer) -> None:
        """Draw a layer, by the method that is named for its kind."""
        getattr(self, f"_{layer.kind}")(layer)

    def _in_display_units(self, *coordinates: Any) -> list[Any]:
        """SI coordinates in the units of the axes. Those beyond the panel's dimensions are dropped."""
        given = [np.array(0.0 if values is None else values, dtype=float) for values in coordinates]
        return [
            values / factor for values, factor in zip(np.broadcast_arrays(*given), self.factors, strict=False)
        ]

    def _legend_label(self, label: str) -> str:
        """A label for the legend. A leading underscore would make matplotlib hide it."""
        return lettering(f" {label}" if label.startswith("_") else label, self.system)

    def _stroke(self, stroke: str) -> dict[str, Any]:
        return next(self.series) if stroke == "series" else STROKES[stroke]

    def _line(self, line: figures.Line) -> None:
        points = self._in_display_units(line.x, line.y, line.z)
        style = self._stroke(line.stroke)
        if line.stroke == "series" and (line.label in self.undashed or oscillates(line)):
            style = {**style, "linewidth": 0.6, "linestyle": "solid"}
        self.axes.plot(*points, label=self._legend_label(line.label), **style)

    def _points(self, points: figures.Points) -> None:
        shown = self._in_display_units(points.x, points.y, points.z)
        self.axes.plot(
            *shown,
            linestyle="none",
            label=self._legend_label(points.label),
            zorder=4,
            **MARKERS[points.marker],
        )

    def _region(self, region: figures.Region) -> None:
        self.axes.fill(
            *self._in_display_units(region.x, region.y),
            label=self._legend_label(region.label),
            **FILLS[region.fill],
        )

    def _discs(self, discs: figures.Discs) -> None:
        centres = np.column_stack(self._in_display_units(discs.x, discs.y))
        sizes = np.array(discs.diameters, dtype=float) / self.factors[0]
        place = {"units": "xy", "offsets": centres, "offset_transform": self.axes.transData}
        self.axes.add_collection(
            EllipseCollection(sizes, sizes, 0, color=INK, linewidth=0.7, zorder=3, **place)
        )

    def _write(self, at: Any, text: str, side: str, colour: str = INK, rotation: float = 0) -> None:
        offset, across, up = _SIDES[side]
        look = {
            "ha": across,
            "va": up,
            "color": colour,
            "fontsize": 8.5,
            "zorder": _TOP_ZORDER + 1,
            "rotation": rotation,
        }
        backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.4}
        words = lettering(text, self.system)
        self.axes.annotate(
            words, at, offset, textcoords="offset points", annotation_clip=False, bbox=backing, **look
        )
        self.axes.update_datalim([at])

    def _shaft(self, layer: figures.Arrow | figures.Span, style: str, colour: str, width: float) -> Any:
        ends = np.column_stack(self._in_display_units([layer.x0, layer.x1], [layer.y0, layer.y1]))
        look = {
            "arrowstyle": style,
            "color": colour,
            "linewidth": width,
            "shrinkA": 0,
            "shrinkB": 0,
            "mutation_scale": 8,
        }
        self.axes.annotate("", ends[1], ends[0], arrowprops=look, annotation_clip=False, zorder=_TOP_ZORDER)
        self.axes.update_datalim(ends)
        return ends

    def _arrow(self, arrow: figures.Arrow) -> None:
        colour = RED if arrow.alert else INK
        tail, head = self._shaft(arrow, "-|>", colour, 0.9)
        if arrow.text:
            self._write(tail, arrow.text, _side_behind(*(head - tail)), colour)

    def _span(self, span: figures.Span) -> None:
        start, end = self._shaft(span, "<|-|>", "#555555", 0.5)
        length = math.hypot(span.x1 - span.x0, span.y1 - span.y0)
        text = span.text or quantity_text(length, self.panel.x.measure, self.system)
        upright = abs(end[1] - start[1]) > abs(end[0] - start[0])
        middle = (start + end) / 2
        self._write(middle, text, self._outer_side(middle, upright), rotation=90 if upright else 0)

    def _outer_side(self, at: Any, upright: bool) -> str:
        """The side of a dimension line on which its text goes: away from the shapes drawn so far."""
        corners = [patch.get_xy() for patch in self.axes.patches]
        if upright:
            return "right" if corners and at[0] > np.nanmax(np.vstack(corners)[:, 0]) else "left"
        return "below" if corners and at[1] < np.nanmin(np.vstack(corners)[:, 1]) else "above"

    def _label(self, label: figures.Label) -> None:
        self._write(np.array(self._in_display_units(label.x, label.y)), label.text, label.side)

    def _rule(self, rule: figures.Rule) -> None:
        style = {"label": self._legend_label(rule.label), **self._stroke(rule.stroke)}
        if rule.axis == "x":
            self.axes.axvline(rule.at / self.factors[0], **style)
        else:
            self.axes.axhline(rule.at / self.factors[1], **style)

    def _cells(self, cells: Any, *coordinates: Any) -> list[Any]:
        nodes = np.column_stack(self._in_display_units(*coordinates))
        return [nodes[list(cell)] for cell in cells]

    def _mesh(self, mesh: figures.Mesh) -> None:
        cells = self._cells(mesh.cells, mesh.x, mesh.y, mesh.z)
        colour = FILLS[mesh.fill]["facecolor"] if mesh.fill else (1, 1, 1, 0)
        look: dict[str, Any] = {
            "facecolor": colour,
            "edgecolor": "#5d636b",
            "linewidth": 0.25,
            "label": self._legend_label(mesh.label),
        }
        if self.panel.z:
            from mpl_toolkits.mplot3d.art3d import Poly3DCollection

            self.axes.add_collection3d(Poly3DCollection(cells, **look))
        else:
            self.axes.add_collection(PolyCollection(cells, **look))

    def _contours(self, field: figures.Contours) -> None:
        factor = field.measure.factor(self.system)
        unit = pretty(field.measure.shown_in(self.system))
        values = np.array(field.values, dtype=float) / factor
        low = float(np.nanmin(values))
        high = float(np.nanmax(values))
        colours = _colour_scale(low, high)
        limit = math.inf if field.limit is None else field.limit / factor
        if values.size == np.size(field.x):  # a value at each node
            drawn = self._smooth(field, values, limit, colours)
        else:
            drawn = self._by_cell(field, values, limit, colours)
        bar = self.axes.figure.colorbar(
            drawn, ax=self.axes, shrink=0.85, aspect=22, pad=0.03, format=FuncFormatter(tick_text)
        )
        label = lettering(field.label, self.system)
        if unit:
            label += f" ({unit})"
        bar.set_label(label)
        bar.outline.set_linewidth(0.4)
        if low < limit < high:
            bar.ax.axhline(limit, color=INK, linewidth=1.2)

    def _smooth(self, field: figures.Contours, values: Any, limit: float, colours: dict[str, Any]) -> Any:
        triangles = _triangles(field.cells)
        x, y = self._in_display_units(field.x, field.y)
        mesh = Triangulation(x, y, triangles, np.isnan(values)[triangles].any(axis=1))
        drawn = self.axes.tricontourf(mesh, values, levels=12, **colours)
        self.axes.triplot(mesh, color=(0, 0, 0, 0.07), linewidth=0.2)
        top = np.nanmax(values)
        if top > limit:
            self.axes.tricontourf(mesh, values, levels=[limit, top], colors="none", hatches=["//////"])
            self.axes.tricontour(mesh, values, levels=[limit], colors=INK, linewidths=0.8)
        return drawn

    def _by_cell(self, field: figures.Contours, values: Any, limit: float, colours: dict[str, Any]) -> Any:
        cells = self._cells(field.cells, field.x, field.y)
        drawn = self.axes.add_collection(
            PolyCollection(cells, array=values, edgecolor="face", linewidth=0.2, **colours)
        )
        over = [cell for cell, value in zip(cells, values, strict=True) if value > limit]
        if over:
            self.axes.add_collection(
                PolyCollection(over, facecolor="none", edgecolor=INK, linewidth=0.2, hatch="//////")
            )
        return drawn


def _side_behind(across: float, up: float) -> str:
    """The side of its tail that an arrow in this direction points away from."""
    if abs(across) > abs(up):
        return "left" if across > 0 else "right"
    return "below" if up > 0 else "above"


def _colour_scale(low: float, high: float) -> dict[str, Any]:
    """Blue to red about zero for values of both signs; otherwise warm for positive and blue for negative."""
    reach = max(-low, high) or 1.0
    if low < -0.02 * reach and high > 0.02 * reach:
        return {"cmap": "RdBu_r", "norm": Normalize(-reach, reach)}
    if high > -low:
        return {"cmap": "YlOrBr"}
    return {"cmap": "Blues_r"}


def _triangles(cells: Any) -> Any:
    """The cells cut into fans of triangles, as node numbers (triangles, 3)."""
    triangles = []
    for cell in cells:
        for corner in range(1, len(cell) - 1):
            triangles.append((cell[0], cell[corner], cell[corner + 1]))
    return np.array(triangles)
