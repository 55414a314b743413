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
_ON_TOP = 5


def is_restless(line: figures.Line) -> bool:
    """Whether it is a series that turns so often that dashes would smear it."""
    if line.stroke != "series" or np.size(line.y) <= 400:
        return False
    return bool(np.count_nonzero(np.diff(np.diff(np.array(line.y, dtype=float)) > 0)) > 40)


class Painter:
    """`undashed` are the labels of the series that are restless in some panel, and so thin and solid in all."""

    def __init__(self, axes: Any, panel: figures.Panel, system: System, undashed: Container[str]) -> None:
        self.axes = axes
        self.panel = panel
        self.system = system
        self.undashed = undashed
        self.factors = [axis.measure.factor(system) for axis in (panel.x, panel.y, panel.z) if axis]
        self.series = cycle(SERIES)

    def paint(self, layer: figures.Layer) -> None:
        getattr(self, f"_{layer.kind}")(layer)

    def _shown(self, *coordinates: Any) -> list[Any]:
        """SI coordinates in the units of the axes. Those beyond the panel's dimensions are dropped."""
        given = [np.array(0.0 if values is None else values, dtype=float) for values in coordinates]
        return [
            values / factor for values, factor in zip(np.broadcast_arrays(*given), self.factors, strict=False)
        ]

    def _named(self, label: str) -> str:
        """A leading underscore would hide a label from the legend."""
        return lettering(f" {label}" if label.startswith("_") else label, self.system)

    def _stroke(self, stroke: str) -> dict[str, Any]:
        return next(self.series) if stroke == "series" else STROKES[stroke]

    def _line(self, line: figures.Line) -> None:
        points = self._shown(line.x, line.y, line.z)
        style = self._stroke(line.stroke)
        if line.stroke == "series" and (line.label in self.undashed or is_restless(line)):
            style = {**style, "linewidth": 0.6, "linestyle": "solid"}
        self.axes.plot(*points, label=self._named(line.label), **style)

    def _points(self, points: figures.Points) -> None:
        shown = self._shown(points.x, points.y, points.z)
        self.axes.plot(
            *shown, linestyle="none", label=self._named(points.label), zorder=4, **MARKERS[points.marker]
        )

    def _region(self, region: figures.Region) -> None:
        self.axes.fill(
            *self._shown(region.x, region.y), label=self._named(region.label), **FILLS[region.fill]
        )

    def _discs(self, discs: figures.Discs) -> None:
        centres = np.column_stack(self._shown(discs.x, discs.y))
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
            "zorder": _ON_TOP + 1,
            "rotation": rotation,
        }
        backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.7, "pad": 0.4}
        words = lettering(text, self.system)
        self.axes.annotate(
            words, at, offset, textcoords="offset points", annotation_clip=False, bbox=backing, **look
        )
        self.axes.update_datalim([at])

    def _shaft(self, layer: figures.Arrow | figures.Span, style: str, colour: str, width: float) -> Any:
        ends = np.column_stack(self._shown([layer.x0, layer.x1], [layer.y0, layer.y1]))
        look = {
            "arrowstyle": style,
            "color": colour,
            "linewidth": width,
            "shrinkA": 0,
            "shrinkB": 0,
            "mutation_scale": 8,
        }
        self.axes.annotate("", ends[1], ends[0], arrowprops=look, annotation_clip=False, zorder=_ON_TOP)
        self.axes.update_datalim(ends)
        return ends

    def _arrow(self, arrow: figures.Arrow) -> None:
        colour = RED if arrow.alert else INK
        tail, head = self._shaft(arrow, "-|>", colour, 0.9)
        across, up = head - tail
        behind = (
            ("left" if across > 0 else "right") if abs(across) > abs(up) else ("below" if up > 0 else "above")
        )
        if arrow.text:
            self._write(tail, arrow.text, behind, colour)

    def _span(self, span: figures.Span) -> None:
        start, end = self._shaft(span, "<|-|>", "#555555", 0.5)
        length = math.hypot(span.x1 - span.x0, span.y1 - span.y0)
        text = span.text or quantity_text(length, self.panel.x.measure, self.system)
        upright = abs(end[1] - start[1]) > abs(end[0] - start[0])
        middle = (start + end) / 2
        self._write(middle, text, self._outer_side(middle, upright), rotation=90 if upright else 0)

    def _outer_side(self, at: Any, upright: bool) -> str:
        """A dimension's text keeps to the side of its line that is away from the shapes drawn so far."""
        corners = [patch.get_xy() for patch in self.axes.patches]
        if upright:
            return "right" if corners and at[0] > np.nanmax(np.vstack(corners)[:, 0]) else "left"
        return "below" if corners and at[1] < np.nanmin(np.vstack(corners)[:, 1]) else "above"

    def _label(self, label: figures.Label) -> None:
        self._write(np.array(self._shown(label.x, label.y)), label.text, label.side)

    def _rule(self, rule: figures.Rule) -> None:
        draw, factor = (
            (self.axes.axvline, self.factors[0]) if rule.axis == "x" else (self.axes.axhline, self.factors[1])
        )
        draw(rule.at / factor, label=self._named(rule.label), **self._stroke(rule.stroke))

    def _cells(self, cells: Any, *coordinates: Any) -> list[Any]:
        nodes = np.column_stack(self._shown(*coordinates))
        return [nodes[list(cell)] for cell in cells]

    def _mesh(self, mesh: figures.Mesh) -> None:
        cells = self._cells(mesh.cells, mesh.x, mesh.y, mesh.z)
        colour = FILLS[mesh.fill]["facecolor"] if mesh.fill else (1, 1, 1, 0)
        look: dict[str, Any] = {
            "facecolor": colour,
            "edgecolor": "#5d636b",
            "linewidth": 0.25,
            "label": self._named(mesh.label),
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
        reach = max(-low, high) or 1.0
        signed = low < -0.02 * reach and high > 0.02 * reach
        colours = (
            {"cmap": "RdBu_r", "norm": Normalize(-reach, reach)}
            if signed
            else {"cmap": "YlOrBr" if high > -low else "Blues_r"}
        )
        limit = math.inf if field.limit is None else field.limit / factor
        at_nodes = values.size == np.size(field.x)
        drawn = (self._smooth if at_nodes else self._by_cell)(field, values, limit, colours)
        bar = self.axes.figure.colorbar(
            drawn, ax=self.axes, shrink=0.85, aspect=22, pad=0.03, format=FuncFormatter(tick_text)
        )
        bar.set_label(lettering(field.label, self.system) + (f" ({unit})" if unit else ""))
        bar.outline.set_linewidth(0.4)
        if low < limit < high:
            bar.ax.axhline(limit, color=INK, linewidth=1.2)

    def _smooth(self, field: figures.Contours, values: Any, limit: float, colours: dict[str, Any]) -> Any:
        cells: Any = field.cells
        triangles = np.array(
            [(cell[0], cell[n], cell[n + 1]) for cell in cells for n in range(1, len(cell) - 1)]
        )
        x, y = self._shown(field.x, field.y)
        mesh = Triangulation(x, y, triangles, np.isnan(values)[triangles].any(axis=1))
        drawn = self.axes.tricontourf(mesh, values, levels=12, **colours)
        self.axes.triplot(mesh, color=(0, 0, 0, 0.07), linewidth=0.2)
        if (top := np.nanmax(values)) > limit:
            self.axes.tricontourf(mesh, values, levels=[limit, top], colors="none", hatches=["//////"])
            self.axes.tricontour(mesh, values, levels=[limit], colors=INK, linewidths=0.8)
        return drawn

    def _by_cell(self, field: figures.Contours, values: Any, limit: float, colours: dict[str, Any]) -> Any:
        cells = self._cells(field.cells, field.x, field.y)
        drawn = self.axes.add_collection(
            PolyCollection(cells, array=values, edgecolor="face", linewidth=0.2, **colours)
        )
        if over := [cell for cell, value in zip(cells, values, strict=True) if value > limit]:
            self.axes.add_collection(
                PolyCollection(over, facecolor="none", edgecolor=INK, linewidth=0.2, hatch="//////")
            )
        return drawn
