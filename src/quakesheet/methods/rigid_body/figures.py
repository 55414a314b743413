"""Drawings of the section and of its free body."""

from __future__ import annotations

import math
from collections.abc import Sequence

import shapely

from quakesheet.mechanics.area_pieces import polygons_of
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.rigid_body import Force, Reaction
from quakesheet.project.dam_loads import Water
from quakesheet.sheet import Sheet, amount, sym
from quakesheet.sheet.figures import Arrow, Fill, Label, Layer, Line, Panel, Points, Region, Span, drawing
from quakesheet.sheet.measures import LENGTH

from .body import Body, Load

ARROW = 0.1  # of the section's size


def _size(body: Body) -> float:
    return max(body.section.height, body.section.base_length)


def _region(polygon: shapely.Polygon, fill: Fill, label: str = "") -> Region:
    x, y = shapely.get_coordinates(polygon.exterior).T
    return Region(x, y, fill, label)


def _structure(body: Body) -> list[Layer]:
    section, shape = body.section, body.shape
    wet = [_region(body.region(block), "water") for block in shape.blocks if block.water]
    solid = [_region(body.region(block), "concrete") for block in shape.blocks if not block.water]
    blocks: list[Layer] = [*wet, *solid, *(Line(pool.x, pool.y, stroke="water") for pool in wet)]
    if shape.outline is None:
        x, y = shapely.get_coordinates(section.envelope).T
        return blocks or [Line(x, y, stroke="dashed")]
    voids = zip(section.openings, shape.openings, strict=True)
    return [
        _region(section.envelope, "concrete"),
        *(_region(void, "water" if typed.flooded else "void") for void, typed in voids),
        *blocks,
    ]


def draw_section(sheet: Sheet, body: Body, water: Water) -> None:
    """The section between its pools and its soil, with the main dimensions."""
    width, origin = body.base.width, body.section.origin
    note = f"The body is {width} wide." if width else "Forces are for a slice of unit length."
    if origin.any():
        note += f" The heel is at ({', '.join(amount(at, LENGTH) for at in origin.tolist())})."
    if narrower := [f"{block.name}, {block.width}" for block in body.shape.blocks if block.width]:
        note += f" Widths of their own: {'; '.join(narrower)}."
    if body.shape.outline is None and not body.shape.blocks:
        note += " No outline is given: the dashed one is schematic."
    sheet.figure("section", "The section", _section_panel(body, water), height=0.48, note=note)


def _section_panel(body: Body, water: Water) -> Panel:
    section, size, fill = body.section, _size(body), body.shape.backfill
    length, reach = section.base_length, 0.5 * size
    left, _, right, top = section.envelope.bounds
    layers: list[Layer] = [_region(shapely.box(left - reach, -0.05 * size, right + reach, 0), "rock")]
    pools = {"heel": body.on_face(water.headwater), "toe": body.on_face(water.tailwater)}
    soil = body.on_face(fill.level if fill else water.silt.level if water.silt else None)
    for side in ("heel", "toe"):
        if depth := pools[side]:
            pool = section.beside(side, depth, reach)
            layers += [_region(pool, "water"), Line(pool.bounds[::2], [depth, depth], stroke="water")]
    if soil:
        face, rise = section.face_at(soil), math.tan(fill.slope.si) if fill else 0.0
        crown = shapely.Polygon(
            [(left - reach, soil), (face, soil), (left - reach, soil + (face - left + reach) * rise)]
        )
        ground = section.beside("heel", soil, reach)
        layers.append(_region(ground.union(crown) if rise else ground, "soil" if fill else "silt"))
        layers.append(Span(left - 0.75 * reach, 0, left - 0.75 * reach, soil))
        if 0 < pools["heel"] <= soil:
            layers.append(
                Line([left - reach, section.face_at(pools["heel"])], [pools["heel"]] * 2, stroke="water")
            )
    layers += _structure(body)
    for x, depth in ((left - 0.3 * reach, pools["heel"]), (right + 0.5 * reach, pools["toe"])):
        layers += [Span(x, 0, x, depth)] if depth else []
    if body.shape.outline:
        layers.append(Span(right + 1.2 * reach, 0, right + 1.2 * reach, top))
    if weights := body.shape.weights:
        x, y = (
            [getattr(one, axis).si - at for one in weights]
            for axis, at in zip("xy", section.origin, strict=True)
        )
        layers.append(Points(x, y, "Given weights"))
    if water.drains:
        layers.append(Line([water.drains.distance.si] * 2, [-0.05 * size, 0.05 * size], "Drains", "strong"))
    under = -0.17 * size
    layers += [
        Span(0, under, length, under),
        Label(0, under, "Heel", "left"),
        Label(length, under, "Toe", "right"),
    ]
    return drawing(layers)


def draw_free_body(
    sheet: Sheet,
    title: str,
    body: Body,
    loads: Sequence[Load],
    uplift: tuple[Floats, Floats],
    increments: Sequence[Force] = (),
) -> None:
    """Each force at its point of action, the uplift diagram, and where the resultant meets the base."""
    size, length = _size(body), body.section.base_length
    reaction = Reaction.to([*(load.force for load in loads), *increments], length)
    layers = [*(_region(part, "soil") for part in _riding_soil(body)), *_structure(body)]
    x, pressure = uplift
    if peak := pressure.max():
        layers.append(Region([0, *x, length], [0, *(-0.1 * size * pressure / peak), 0], "pressure"))
    arrows = [_arrow(load.force, ARROW * size, load.label) for load in loads]
    for force, symbol in zip(increments, ("F_i", "P_E"), strict=False):
        arrows.append(_arrow(force, _clear_length(force, arrows, body), sym(symbol), alert=True))
    layers += arrows
    if reaction.contact_length > 0:
        ends = [reaction.opening(at_heel=True), length - reaction.opening(at_heel=False)]
        layers.append(Line(ends, [0, 0], "In compression", "strong"))
    if reaction.normal > 0 and abs(offset := reaction.moment / reaction.normal) < length:
        layers.append(Points([length / 2 + offset], [0], "Resultant", "triangle"))
    note = "Each force acts at the head of its arrow; arrows are not to scale."
    note += " Uplift is drawn under the base." if peak else ""
    height = 0.68 if body.shape.blocks else 0.5  # blocks put several arrows side by side
    sheet.figure("free_body", title, drawing(layers), height=height, note=note)


def _riding_soil(body: Body) -> list[shapely.Polygon]:
    fill = body.shape.backfill
    return polygons_of(body.section.resting_on("heel", 0, body.on_face(fill.level))) if fill else []


def _behind(force: Force, distance: float) -> tuple[float, float]:
    """The point so far back along a force's line."""
    scale = distance / (math.hypot(force.horizontal, force.vertical) or 1.0)
    return force.x - scale * force.horizontal, force.y + scale * force.vertical


def _arrow(force: Force, length: float, text: str, alert: bool = False) -> Arrow:
    """An arrow whose head is the point of action."""
    return Arrow(*_behind(force, length), force.x, force.y, text, alert)


def _clear_length(force: Force, others: Sequence[Arrow], body: Body) -> float:
    """The shortest arrow whose label is clear of the outline, and of the other arrows with theirs."""
    usual = ARROW * _size(body)
    taken = [
        shapely.LineString([(one.x1, one.y1), (2 * one.x0 - one.x1, 2 * one.y0 - one.y1)]) for one in others
    ]
    drawn = shapely.union_all([*taken, body.section.envelope.boundary])
    lengths = (usual * halves / 2 for halves in range(2, 11))
    clear = (
        one for one in lengths if drawn.distance(shapely.Point(_behind(force, one + usual / 2))) > usual / 2
    )
    return next(clear, usual)
