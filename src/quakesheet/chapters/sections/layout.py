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
from quakesheet.project.fields import Invalid, Model, Point
from quakesheet.project.sections import Bars, Circle, Polygon, Rectangle
from quakesheet.provisions.rebar import CANADIAN_BARS, US_BARS, Bar, round_bar
from quakesheet.sheet import amount
from quakesheet.sheet.measures import LENGTH

AnyShape = Rectangle | Circle | Polygon

_NAMED_BARS = {bar.name: bar for bar in (*US_BARS, *CANADIAN_BARS)}
_METRIC = re.compile(r"[DHNTØΦ⌀]([0-9]{1,2})|([0-9]{1,2}(?:\.[0-9])?)MM")
_SIDES = {"bottom": (0, 1), "right": (1, 2), "top": (2, 3), "left": (3, 0)}  # corners of `rectangle`


@dataclass(frozen=True, eq=False)
class Group:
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
    if (metric := _METRIC.fullmatch(name)) and 4 <= (diameter := float(metric[1] or metric[2])) <= 75:
        return round_bar(diameter / 1000)
    expected = '"#3" to "#11", "#14" or "#18"; a diameter such as "25 mm"; or "10M" to "55M"'
    raise Invalid(f"unknown bar size; expected {expected}", "size", at=owner)


def lay_out(shape: AnyShape) -> tuple[CrossSection, list[Group]]:
    """The checked geometry of a section, and its groups of bars."""
    outline, holes = _concrete(shape)
    try:
        gross_area = concrete_polygon(outline, holes).area
    except ModelError as error:
        raise Invalid(str(error), "holes" if "hole" in str(error) else "outline") from None
    groups: list[Group] = []
    try:
        for inputs in shape.groups:
            groups.append(_group(inputs, shape, outline, holes, gross_area))
            if sum(len(group.centres) for group in groups) > bar_layout.MOST_BARS:
                raise ModelError(f"a section has at most {bar_layout.MOST_BARS:,} bars")
    except ModelError as error:
        raise Invalid(str(error), at=shape.groups[min(len(groups), len(shape.groups) - 1)]) from None
    if not groups:
        return cross_section(outline, holes), []
    try:
        return cross_section(outline, holes, *_bars(groups, bool(shape.bundle_crossings))), groups
    except ModelError as error:
        crossing = "overlaps" in str(error) and len(groups) > 1 and not shape.bundle_crossings
        advice = "; where groups meet at one point, bundle_crossings = true joins them" if crossing else ""
        raise Invalid(f"{error}{advice}", "bars") from None


def _points(points: list[Point] | tuple[Point, ...]) -> Floats:
    return np.array([[x.si, y.si] for x, y in points])


def _concrete(shape: AnyShape) -> tuple[Floats, list[Floats]]:
    if isinstance(shape, Polygon):
        return _points(shape.outline), [_points(hole) for hole in shape.holes or ()]
    if isinstance(shape, Circle):
        diameter = shape.diameter.si
        return circle(diameter), [circle(diameter - 2 * shape.wall.si)] if shape.wall else []
    width, depth, walls = shape.width.si, shape.depth.si, shape.walls
    holes = [rectangle(width - 2 * walls[0].si, depth - 2 * walls[1].si)] if walls else []
    return rectangle(width, depth), holes


def _bar_of_area(area: float) -> Bar:
    return Bar("", math.sqrt(4 * area / math.pi), area)


def _group(bars: Bars, shape: AnyShape, outline: Floats, holes: list[Floats], gross_area: float) -> Group:
    bundle = bars.bundle or 1
    bar = (
        bar_of_size(bars.size, bars)
        if bars.size is not None
        else _bar_of_area(bars.area.si if bars.area else 0)
    )
    if bars.at:
        centres = _points(bars.at)
    elif bars.row:
        centres = _row(bars, *_points(bars.row))
    elif bars.ring:
        centres = _ring(bars, bars.ring.si)
    else:
        edge = bars.edge_distance or bars.cover
        assert edge is not None  # the model asks for one way of placing
        radius = bar.diameter * math.sqrt(bundle) / 2 if bars.cover else 0.0
        centres = _along_face(bars, shape, outline, holes, edge.si + radius)
    if bars.ratio:
        bar = _bar_of_area(bars.ratio.si * gross_area / (len(centres) * bundle))
    return Group(bars, bar, centres)


def _count(bars: Bars, length: float, ends: int) -> int:
    return bar_layout.gaps(length, bars.spacing.si) + ends if bars.spacing else bars.count or 0


def _row(bars: Bars, start: Floats, end: Floats) -> Floats:
    return bar_layout.row(start, end, _count(bars, math.dist(start, end), ends=1))


def _ring(bars: Bars, diameter: float) -> Floats:
    if diameter <= 0:
        raise ModelError("the section is too small for bars at that distance from its face")
    return ring(diameter, _count(bars, math.pi * diameter, ends=0))


def _along_face(bars: Bars, shape: AnyShape, outline: Floats, holes: list[Floats], distance: float) -> Floats:
    inner = bars.face == "inner"
    if inner and not holes:
        raise Invalid("a solid section has no inner face", "face", at=bars)
    if bars.face in _SIDES:
        if not isinstance(shape, Rectangle):
            raise Invalid('only a rectangle has this face: use "outer", "inner" or a row', "face", at=bars)
        if 2 * distance >= min(shape.width.si, shape.depth.si):
            raise ModelError("the section is too thin for bars at that distance from its faces")
        corners = outline - np.sign(outline) * distance
        return _row(bars, *corners[list(_SIDES[bars.face])])
    if isinstance(shape, Circle):
        from_outside = shape.wall.si - distance if inner and shape.wall else distance
        return _ring(bars, shape.diameter.si - 2 * from_outside)
    paths = [
        bar_layout.offset(face, distance if inner else -distance) for face in (holes if inner else [outline])
    ]
    if bars.spacing:
        return np.vstack([bar_layout.perimeter_by_spacing(path, bars.spacing.si) for path in paths])
    return np.vstack([bar_layout.perimeter_by_count(path, bars.count or 0) for path in paths])


def _bars(groups: list[Group], bundle_crossings: bool) -> tuple[Floats, Floats, list[str]]:
    """Centres, areas and names, with a bundle as one bar."""
    centres = np.vstack([group.centres for group in groups])
    areas = np.concatenate([np.full(len(group.centres), group.bar.area * group.bundle) for group in groups])
    names = [
        f"bar {number}{f' of group {index}' if len(groups) > 1 else ''} "
        f"at ({amount(round(x, 9), LENGTH)}, {amount(round(y, 9), LENGTH)})"
        for index, group in enumerate(groups, 1)
        for number, (x, y) in enumerate(group.centres, 1)
    ]
    if not bundle_crossings:
        return centres, areas, names
    first = bar_layout.first_at_same_place(centres)
    kept = np.unique(first)
    return centres[kept], np.bincount(first, areas)[kept].astype(float), [names[index] for index in kept]
