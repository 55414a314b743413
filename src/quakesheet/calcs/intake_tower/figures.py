"""The tower in elevation, and quantities drawn against its height."""

from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.sheet import amount
from quakesheet.sheet.figures import Axis, Fill, Label, Layer, Line, Panel, Points, Region, Span, drawing
from quakesheet.sheet.measures import LENGTH

from .shaft import Shaft
from .water import Water


def elevation(shaft: Shaft, pools: Sequence[Water], axis: int) -> Panel:
    """A vertical section along an axis, with the fullest pool shaded and the model's nodes on the axis."""
    footing = shaft.footing
    fullest = max(pools, key=lambda water: water.outside)
    reach = (
        max(footing.plan.size[axis], *(lift.outer.size[axis] for lift in shaft.lifts)) / 2
        + 0.06 * shaft.height
    )
    layers: list[Layer] = [_box(2 * reach, -0.025 * shaft.height, 0.0, "rock")]
    layers += _water(shaft, fullest, axis, reach)
    layers.append(_box(footing.plan.size[axis], 0.0, footing.thickness))
    for lift in shaft.lifts:
        outer = lift.outer.size[axis] / 2
        inner = lift.inner.size[axis] / 2
        levels = [lift.bottom, lift.bottom, lift.top, lift.top]
        layers += [Region(side * np.array([inner, outer, outer, inner]), levels) for side in (-1, 1)]
        name = f"Segment {lift.number}, " if axis == 0 else ""
        layers.append(
            Label(-reach, (lift.bottom + lift.top) / 2, f"{name}{amount(2 * outer, LENGTH)} wide", "left")
        )
    for slab in shaft.slabs:
        layers.append(
            _box(slab.plan.size[axis], slab.height - slab.thickness / 2, slab.height + slab.thickness / 2)
        )
    for water in pools:
        if water.outside > 0:
            layers += _pool_level(shaft, water, axis, reach)
    layers.append(Points(np.zeros(shaft.heights.size), shaft.heights))
    layers += [Points([0.0], [item.height], marker="square") for item in shaft.equipment]
    if axis == 1:
        layers.append(Span(reach + 0.08 * shaft.height, 0.0, reach + 0.08 * shaft.height, shaft.height))
    return drawing(layers, f"Along {'xy'[axis]}")


def _pool_level(shaft: Shaft, pool: Water, axis: int, reach: float) -> list[Layer]:
    """A line at the outside level on both sides of the shaft, labelled in the view along x."""
    wall = next((lift.outer.size[axis] / 2 for lift in shaft.lifts if lift.top >= pool.outside), 0.0)
    layers: list[Layer] = [Line([-reach, -wall, np.nan, wall, reach], [pool.outside] * 5, stroke="water")]
    if axis == 0:
        level = amount(pool.outside + shaft.datum, LENGTH)
        layers.append(Label(reach, pool.outside, f"{pool.name}, {level}", "right"))
    return layers


def _water(shaft: Shaft, pool: Water, axis: int, reach: float) -> list[Layer]:
    """The water beside the footing and each segment, and that within. The concrete is drawn over it."""
    layers: list[Layer] = [_box(2 * reach, 0.0, min(shaft.footing.thickness, pool.outside), "water")]
    for lift in shaft.lifts:
        inner = lift.inner.size[axis] / 2
        for left, right, level in (
            (-reach, -inner, pool.outside),
            (inner, reach, pool.outside),
            (-inner, inner, pool.inside),
        ):
            if (top := min(lift.top, level)) > lift.bottom:
                layers.append(
                    Region([left, right, right, left], [lift.bottom, lift.bottom, top, top], "water")
                )
    return layers


def profile(
    shaft: Shaft, across: Axis, curves: Sequence[tuple[str, Floats, Floats]], title: str = ""
) -> Panel:
    """Labelled curves of values against heights."""
    lines: list[Layer] = [Line(values, heights + shaft.datum, label) for label, values, heights in curves]
    return Panel(
        across, Axis("Level", LENGTH, low=shaft.datum, high=shaft.datum + shaft.height), lines, title
    )


def _box(width: float, bottom: float, top: float, fill: Fill = "concrete") -> Region:
    return Region(np.array([-1, 1, 1, -1]) * width / 2, [bottom, bottom, top, top], fill)
