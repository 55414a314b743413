"""From a section's inputs to its geometry: the outline, and the size and place of every bar."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics import bar_layout
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.section import (
    CrossSection,
    circle,
    concrete_polygon,
    cross_section,
    rectangle,
    ring,
)
from quakesheet.project.fields import Invalid, Model
from quakesheet.project.outlines import coordinates
from quakesheet.project.sections import Bars, Circle, Polygon, Rectangle
from quakesheet.provisions.rebar import CANADIAN_BARS, US_BARS, Bar, round_bar
from quakesheet.sheet import amount
from quakesheet.sheet.measures import LENGTH

AnyShape = Rectangle | Circle | Polygon

_NAMED_BARS = {bar.name: bar for bar in (*US_BARS, *CANADIAN_BARS)}
_METRIC = re.compile(r"[DHNTØΦ⌀]([0-9]{1,2})|([0-9]{1,2}(?:\.[0-9])?)MM")
_SIDES = {"bottom": (0, 1), "right": (1, 2), "top": (2, 3), "left": (3, 0)}  # corners of `rectangle`


@dataclass(frozen=True, eq=False)
class BarGroup:
    """A group of bars as placed, in the coordinates of the project file."""

    inputs: Bars
    bar: Bar
    centres: Floats

    @property
    def bundle(self) -> int:
        return self.inputs.bundle or 1

    @property
    def count(self) -> int:
        """Bars, with each one of a bundle counted."""
        return len(self.centres) * self.bundle


def bar_of_size(size: str, owner: Model) -> Bar:
    """The commercial bar that the key `size` of `owner` names."""
    name = re.sub(r"^NO\.?", "#", re.sub(r"\s", "", size).upper())
    if name in _NAMED_BARS:
        return _NAMED_BARS[name]
    if metric := _METRIC.fullmatch(name):
        millimetres = float(metric[1] or metric[2])
        if 4 <= millimetres <= 75:
            return round_bar(millimetres / 1000)
    expected = '"#3" to "#11", "#14" or "#18"; a diameter such as "25 mm"; or "10M" to "55M"'
    raise Invalid(f"unknown bar size; expected {expected}", "size", at=owner)


def lay_out(shape: AnyShape) -> tuple[CrossSection, list[BarGroup]]:
    """The checked geometry of a section, and its groups of bars."""
    outline, holes = _concrete(shape)
    try:
        gross_area = concrete_polygon(outline, holes).area
    except ModelError as error:
        raise Invalid(str(error), "holes" if "hole" in str(error) else "outline") from None
    groups = _place_groups(shape, outline, holes, gross_area)
    if not groups:
        return cross_section(outline, holes), []
    try:
        centres, areas, names = _bars(groups, bool(shape.bundle_crossings))
        return cross_section(outline, holes, centres, areas, names), groups
    except ModelError as error:
        message = str(error)
        if "overlaps" in message and len(groups) > 1 and not shape.bundle_crossings:
            message += "; where groups meet at one point, bundle_crossings = true joins them"
        raise Invalid(message, "bars") from None


def _place_groups(shape: AnyShape, outline: Floats, holes: list[Floats], gross_area: float) -> list[BarGroup]:
    groups = []
    for bars in shape.groups:
        try:
            groups.append(_group(bars, shape, outline, holes, gross_area))
        except ModelError as error:
            raise Invalid(str(error), at=bars) from None
        if sum(len(group.centres) for group in groups) > bar_layout.MOST_BARS:
            raise Invalid(f"a section has at most {bar_layout.MOST_BARS:,} bars", at=bars)
    return groups


def _concrete(shape: AnyShape) -> tuple[Floats, list[Floats]]:
    """The corners of the outline, and those of each hole."""
    if isinstance(shape, Polygon):
        return coordinates(shape.outline), [coordinates(hole) for hole in shape.holes or ()]
    if isinstance(shape, Circle):
        diameter = shape.diameter.si
        holes = [circle(diameter - 2 * shape.wall.si)] if shape.wall else []
        return circle(diameter), holes
    width = shape.width.si
    depth = shape.depth.si
    if not shape.walls:
        return rectangle(width, depth), []
    along_x, along_y = shape.walls
    return rectangle(width, depth), [rectangle(width - 2 * along_x.si, depth - 2 * along_y.si)]


def _bar_of_area(area: float) -> Bar:
    return Bar("", math.sqrt(4 * area / math.pi), area)


def _group(bars: Bars, shape: AnyShape, outline: Floats, holes: list[Floats], gross_area: float) -> BarGroup:
    bundle = bars.bundle or 1
    if bars.size is not None:
        bar = bar_of_size(bars.size, bars)
    elif bars.area:
        bar = _bar_of_area(bars.area.si)
    else:
        bar = _bar_of_area(0)  # a ratio sizes the bars once they are counted
    if bars.at:
        centres = coordinates(bars.at)
    elif bars.row:
        centres = _row(bars, *coordinates(bars.row))
    elif bars.ring:
        centres = _ring(bars, bars.ring.si)
    else:
        centres = _along_face(bars, shape, outline, holes, _face_to_centres(bars, bar, bundle))
    if bars.ratio:
        bar = _bar_of_area(bars.ratio.si * gross_area / (len(centres) * bundle))
    return BarGroup(bars, bar, centres)


def _face_to_centres(bars: Bars, bar: Bar, bundle: int) -> float:
    """The distance from the face to the bars' centres. A bundle counts as one round bar of its area."""
    if bars.cover:
        return bars.cover.si + bar.diameter * math.sqrt(bundle) / 2
    assert bars.edge_distance is not None  # the model asks for one way of placing
    return bars.edge_distance.si


def _count(bars: Bars, length: float, ends: int) -> int:
    """The bars along a length. An open row (`ends` = 1) has one more bar than gaps, and a ring (0) as many."""
    if bars.spacing:
        return bar_layout.gaps(length, bars.spacing.si) + ends
    return bars.count or 0


def _row(bars: Bars, start: Floats, end: Floats) -> Floats:
    return bar_layout.row(start, end, _count(bars, math.dist(start, end), ends=1))


def _ring(bars: Bars, diameter: float) -> Floats:
    if diameter <= 0:
        raise ModelError("the section is too small for bars at that distance from its face")
    return ring(diameter, _count(bars, math.pi * diameter, ends=0))


def _along_face(bars: Bars, shape: AnyShape, outline: Floats, holes: list[Floats], distance: float) -> Floats:
    """The centres of bars that follow a face at this distance."""
    inner = bars.face == "inner"
    if inner and not holes:
        raise Invalid("a solid section has no inner face", "face", at=bars)
    if bars.face in _SIDES:
        return _along_side(bars, shape, outline, _SIDES[bars.face], distance)
    if isinstance(shape, Circle):
        from_outside = shape.wall.si - distance if inner and shape.wall else distance
        return _ring(bars, shape.diameter.si - 2 * from_outside)
    if inner:
        return np.vstack([_around(bars, bar_layout.offset(hole, distance)) for hole in holes])
    return _around(bars, bar_layout.offset(outline, -distance))


def _along_side(
    bars: Bars, shape: AnyShape, outline: Floats, side: tuple[int, int], distance: float
) -> Floats:
    if not isinstance(shape, Rectangle):
        raise Invalid('only a rectangle has this face: use "outer", "inner" or a row', "face", at=bars)
    if 2 * distance >= min(shape.width.si, shape.depth.si):
        raise ModelError("the section is too thin for bars at that distance from its faces")
    corners = outline - np.sign(outline) * distance
    start, end = side
    return _row(bars, corners[start], corners[end])


def _around(bars: Bars, path: Floats) -> Floats:
    if bars.spacing:
        return bar_layout.perimeter_by_spacing(path, bars.spacing.si)
    return bar_layout.perimeter_by_count(path, bars.count or 0)


def _bars(groups: list[BarGroup], bundle_crossings: bool) -> tuple[Floats, Floats, list[str]]:
    """Centres, areas and names, with a bundle as one bar."""
    centres = np.vstack([group.centres for group in groups])
    areas = np.concatenate([np.full(len(group.centres), group.bar.area * group.bundle) for group in groups])
    names = []
    for index, group in enumerate(groups, 1):
        of_group = f" of group {index}" if len(groups) > 1 else ""
        for number, (x, y) in enumerate(group.centres, 1):
            place = f"({amount(round(x, 9), LENGTH)}, {amount(round(y, 9), LENGTH)})"
            names.append(f"bar {number}{of_group} at {place}")
    if not bundle_crossings:
        return centres, areas, names
    first = bar_layout.first_at_same_place(centres)
    kept = np.unique(first)
    return centres[kept], np.bincount(first, areas)[kept].astype(float), [names[index] for index in kept]
