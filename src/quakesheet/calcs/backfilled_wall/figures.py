"""Drawings of the model, the soil's curves, the free field and the soil's pressure."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import shapely

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.ground.column import Column
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.plane_mesh.figures import boundary_layer, mesh_layer
from quakesheet.sheet import Measure, amount
from quakesheet.sheet.figures import Axis, Label, Layer, Line, Panel, Points, Region, Span, drawing
from quakesheet.sheet.measures import LENGTH, PERCENT

from .model import WallModel
from .solution import Solution

MOST_DRAWN = 6  # motions in one panel
_STRAINS = np.geomspace(1e-6, 1e-2, 60)


def model_panel(model: WallModel) -> Panel:
    """The mesh with its water, its boundaries and its planes."""
    mesh, geometry = model.mesh, model.geometry
    (left, bottom), (_, crest) = mesh.nodes.min(axis=0), mesh.nodes.max(axis=0)
    right, surface = (
        max(mesh.nodes[:, 0].max(), geometry.toe[0] + geometry.height / 2),
        model.ground.backfill[0].top,
    )
    layers: list[Layer] = []
    if geometry.tailwater > geometry.bed:
        spaces = shapely.box(left, geometry.bed, right, geometry.tailwater).difference(geometry.envelope)
        pool = max(shapely.get_parts(spaces), key=lambda space: space.bounds[2])
        x, y = shapely.get_coordinates(pool).T
        level = f"Level {amount(geometry.tailwater, LENGTH)}"
        layers += [
            Region(x, y, "water"),
            Label((geometry.toe[0] + right) / 2, geometry.tailwater, level, "above"),
        ]
    layers += [mesh_layer(mesh, model.in_backfill, "soil"), mesh_layer(mesh, model.in_wall, "concrete")]
    if model.ground.rock:
        layers.append(mesh_layer(mesh, ~model.in_wall & ~model.in_backfill, "rock"))
    flooded = (
        ring for ring, typed in zip(geometry.openings, model.wall.openings, strict=True) if typed.flooded
    )
    layers += [Region(ring[:, 0], ring[:, 1], "water") for ring in flooded]
    layers.append(boundary_layer(mesh, model.in_wall, "strong"))
    if geometry.headwater > geometry.bed:
        layers.append(Line([left, geometry.heel[0]], [geometry.headwater] * 2, "Water table", "water"))
    for name, at in model.verticals.items():
        layers += [Line([at, at], [geometry.bed, surface], stroke="limit"), Label(at, surface, name, "above")]
    for name, chord in geometry.planes.items():
        if name != BASE:
            x, y = np.array([chord.start, chord.end]).T
            layers += [Line(x, y, stroke="limit"), Label(x.max(), y[x.argmax()], chord.title, "right")]
    sides = mesh.nodes[np.concatenate([side.nodes[1:] for side in model.site.sides])]
    base, gap = mesh.nodes[model.site.fixed[::2] // 2], 0.1 * geometry.height
    layers += [
        Points(sides[:, 0], sides[:, 1], "Transmitting boundary", "ring"),
        Points(base[:, 0], base[:, 1], "Rigid base", "triangle"),
        Span(left - gap, geometry.bed, left - gap, surface),
        Span(geometry.heel[0], crest + 2 * gap, geometry.toe[0], crest + 2 * gap),
    ]
    if model.ground.rock:
        layers.append(Span(left - gap, bottom, left - gap, geometry.bed))
    return drawing(layers)


def curve_panels(model: WallModel, column: Column) -> list[Panel]:
    """Modulus and damping against strain: of each table, and of Darendeli's curves at each band's middle."""
    ratios: list[Line] = []
    dampings = []
    for number, band in enumerate(model.ground.bands):
        layers = np.flatnonzero(column.soils.numbers == number)
        label = band.name + (
            f" at level {amount(column.middles[layers[len(layers) // 2]], LENGTH)}"
            if band.soil.darendeli
            else ""
        )
        if not band.soil.damping and label not in [line.label for line in ratios]:
            soils = replace(column.soils[np.full(len(_STRAINS), layers[len(layers) // 2])], strain=_STRAINS)
            ratios.append(Line(_STRAINS, soils.modulus_ratio, label))
            dampings.append(Line(_STRAINS, soils.damping))
    strain = Axis("Effective shear strain", PERCENT, log=True)
    return [
        Panel(strain, Axis("Modulus ratio", low=0), [*ratios]),
        Panel(strain, Axis("Damping", PERCENT, low=0), [*dampings]),
    ]


def profile_panel(
    solutions: Sequence[Solution],
    profile: Callable[[Solution], tuple[Floats, Floats]],
    title: str,
    measure: Measure,
    *more: Layer,
    labelled: bool = False,
) -> Panel:
    """A quantity against level, with a line for each motion. `profile` gives its values and their levels."""
    lines = [Line(*profile(one), one.motion.name if labelled else "") for one in solutions[:MOST_DRAWN]]
    levels = solutions[0].column.levels
    return Panel(
        Axis(title, measure, low=0), Axis("Level", LENGTH, low=levels[0], high=levels[-1]), [*lines, *more]
    )
