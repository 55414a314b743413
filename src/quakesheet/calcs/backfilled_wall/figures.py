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
from .solution import WallSolution

MOST_DRAWN = 6  # motions in one panel
_STRAINS = np.geomspace(1e-6, 1e-2, 60)


def model_panel(model: WallModel) -> Panel:
    """The mesh with its water, its boundaries and its planes."""
    return drawing(
        [*_chamber(model), *_materials(model), *_planes(model), *_boundaries(model), *_dimensions(model)]
    )


def _chamber(model: WallModel) -> list[Layer]:
    """The water on the toe's side, with its level."""
    geometry = model.geometry
    if geometry.tailwater <= geometry.bed:
        return []
    left = model.mesh.nodes[:, 0].min()
    right = max(model.mesh.nodes[:, 0].max(), geometry.toe[0] + geometry.height / 2)
    spaces = shapely.box(left, geometry.bed, right, geometry.tailwater).difference(geometry.envelope)
    pool = max(shapely.get_parts(spaces), key=lambda space: space.bounds[2])
    x, y = shapely.get_coordinates(pool).T
    level = f"Level {amount(geometry.tailwater, LENGTH)}"
    return [Region(x, y, "water"), Label((geometry.toe[0] + right) / 2, geometry.tailwater, level, "above")]


def _materials(model: WallModel) -> list[Layer]:
    """The elements of soil, concrete and rock, the flooded openings, and the water table."""
    mesh = model.mesh
    geometry = model.geometry
    layers = [mesh_layer(mesh, model.in_backfill, "soil"), mesh_layer(mesh, model.in_wall, "concrete")]
    if model.ground.rock:
        layers.append(mesh_layer(mesh, ~model.in_wall & ~model.in_backfill, "rock"))
    for ring, opening in zip(geometry.openings, model.wall.openings, strict=True):
        if opening.flooded:
            layers.append(Region(ring[:, 0], ring[:, 1], "water"))
    layers.append(boundary_layer(mesh, model.in_wall, "strong"))
    if geometry.headwater > geometry.bed:
        left = mesh.nodes[:, 0].min()
        layers.append(Line([left, geometry.heel[0]], [geometry.headwater] * 2, "Water table", "water"))
    return layers


def _planes(model: WallModel) -> list[Layer]:
    """The vertical planes of soil pressure, and the planes through the wall."""
    surface = model.ground.backfill[0].top
    layers: list[Layer] = []
    for name, at in model.verticals.items():
        layers += [
            Line([at, at], [model.geometry.bed, surface], stroke="limit"),
            Label(at, surface, name, "above"),
        ]
    for name, chord in model.geometry.planes.items():
        if name != BASE:
            x, y = np.array([chord.start, chord.end]).T
            layers += [Line(x, y, stroke="limit"), Label(x.max(), y[x.argmax()], chord.title, "right")]
    return layers


def _boundaries(model: WallModel) -> list[Layer]:
    nodes = model.mesh.nodes
    sides = nodes[np.concatenate([side.nodes[1:] for side in model.site.sides])]
    base = nodes[model.site.fixed[::2] // 2]  # a node has two degrees of freedom
    return [
        Points(sides[:, 0], sides[:, 1], "Transmitting boundary", "ring"),
        Points(base[:, 0], base[:, 1], "Rigid base", "triangle"),
    ]


def _dimensions(model: WallModel) -> list[Layer]:
    """The height of the backfill, the length of the base, and the depth of the rock."""
    geometry = model.geometry
    left, bottom = model.mesh.nodes.min(axis=0)
    crest = model.mesh.nodes[:, 1].max()
    gap = 0.1 * geometry.height
    layers: list[Layer] = [
        Span(left - gap, geometry.bed, left - gap, model.ground.backfill[0].top),
        Span(geometry.heel[0], crest + 2 * gap, geometry.toe[0], crest + 2 * gap),
    ]
    if model.ground.rock:
        layers.append(Span(left - gap, bottom, left - gap, geometry.bed))
    return layers


def curve_panels(model: WallModel, column: Column) -> list[Panel]:
    """Modulus and damping against strain: of each table, and of Darendeli's curves at each band's middle."""
    ratios: list[Line] = []
    dampings = []
    for number, band in enumerate(model.ground.bands):
        if band.soil.damping:  # a linear material has no curves
            continue
        layers = np.flatnonzero(column.soils.numbers == number)
        middle = layers[len(layers) // 2]
        label = band.name
        if band.soil.darendeli:
            label += f" at level {amount(column.middles[middle], LENGTH)}"
        if label not in [line.label for line in ratios]:
            soils = replace(column.soils[np.full(len(_STRAINS), middle)], strain=_STRAINS)
            ratios.append(Line(_STRAINS, soils.modulus_ratio, label))
            dampings.append(Line(_STRAINS, soils.damping))
    strain = Axis("Effective shear strain", PERCENT, log=True)
    return [
        Panel(strain, Axis("Modulus ratio", low=0), [*ratios]),
        Panel(strain, Axis("Damping", PERCENT, low=0), [*dampings]),
    ]


def profile_panel(
    solutions: Sequence[WallSolution],
    profile: Callable[[WallSolution], tuple[Floats, Floats]],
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
