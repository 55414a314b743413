"""The layout of wall, backfill and rock, and their mesh."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import shapely

from quakesheet.chapters.context import Context
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.ground.interaction import Side
from quakesheet.mechanics.ground.widening import growing_widths, widened
from quakesheet.mechanics.plane.mesh import Mesh
from quakesheet.mechanics.plane.mesher import mesh_regions
from quakesheet.methods.dams.geometry import Chord, Description, Geometry
from quakesheet.methods.dams.inputs import BASE
from quakesheet.project.fields import Invalid
from quakesheet.project.outlines import coordinates
from quakesheet.provisions import soil_dynamics
from quakesheet.sheet import amount
from quakesheet.sheet.measures import LENGTH

from .ground import WallGround, ground_of
from .inputs import HEEL, Inputs

ROWS = 20  # of elements in the wall's height, at least, unless a height is given
MOST_ELEMENTS = 8000
MOST_SIDE_LAYERS = 120
_WIDEST_COLUMN = 0.25  # of the depth of the soil that softens
_ROUNDED_UP = 1.2  # a whole number of rows in a layer makes them taller than asked


@dataclass(frozen=True, eq=False)
class WallLayout:
    """The wall, the ground and their mesh, whose zones are the bands of the ground and then the wall."""

    geometry: Geometry
    ground: WallGround
    mesh: Mesh
    element_height: float  # as asked of the mesher
    verticals: dict[str, float]  # the x of each plane on which soil pressure is taken


def lay_out(wall: Inputs, context: Context, scale: float = 1.0) -> WallLayout:
    """The layout with elements `scale` times their usual size. It is made once in a computation."""
    return context.once((*wall.key, f"layout at {scale}"), lambda own: _lay_out(wall, own, scale))


def _lay_out(wall: Inputs, context: Context, scale: float) -> WallLayout:
    description = Description(
        outline=coordinates(wall.outline),
        openings=wall.openings,
        water=wall,
        foundation=wall.foundation,
        lift_joints=wall.lift_joints,
        planes=wall.planes,
    )
    geometry = Geometry(description)
    _add_usual_planes(geometry)
    ground = ground_of(wall, geometry, context)
    allowed = min(band.greatest_height(wall.highest_frequency.si) for band in ground.bands)
    height = wall.mesh.height.si if wall.mesh.height else min(allowed / _ROUNDED_UP, geometry.height / ROWS)
    width = wall.mesh.size.si if wall.mesh.size else height
    extent = wall.mesh.extent.si if wall.mesh.extent else geometry.height
    verticals = _verticals(wall, geometry.envelope.bounds[0], extent, height)
    try:
        mesh = _mesh(wall, geometry, ground, scale * width, scale * height, extent, verticals)
    except ModelError as error:
        raise Invalid(
            f"{error}; give larger elements, a shorter extent or a lower highest_frequency", "mesh"
        ) from None
    if wall.mesh.extent is None:
        mesh = _with_far_ground(mesh, ground, extent, scale * width)
    return WallLayout(geometry, ground, mesh, scale * height, verticals)


def _add_usual_planes(geometry: Geometry) -> None:
    """Add a lift joint at the base and at each change of slope, unless the project has put one there."""
    typed = dict(geometry.planes)
    del typed[BASE]
    usual = Geometry(replace(geometry.description, planes=None)).planes
    lowest = _lowest_joint(geometry, usual.pop(BASE))
    for name, chord in {"lift0": lowest, **usual}.items():
        if not any(_is_same_joint(chord, other) for other in typed.values()):
            geometry.planes[f"usual_{name}" if name in typed else name] = chord


def _lowest_joint(geometry: Geometry, base: Chord) -> Chord:
    """A lift joint so near the base that it has the base's forces. The foundation's drains do not reach it."""
    ends = geometry.pore_pressure(np.array([base.start, base.end]))
    uplift = float(ends.mean()) * base.length
    return replace(base, title="Lowest lift joint", uplift=uplift, strength=geometry.description.lift_joints)


def _is_same_joint(one: Chord, other: Chord) -> bool:
    in_one_place = np.allclose([one.start, one.end], [other.start, other.end], rtol=0, atol=1e-6 * one.length)
    return in_one_place and one.strength is other.strength


def _with_far_ground(mesh: Mesh, ground: WallGround, reached: float, width: float) -> Mesh:
    """Carry soil that softens out to where the wall no longer feels how it is strained."""
    for outward, depth in ground.softening_depths.items():
        missing = soil_dynamics.USUAL_EXTENT * depth - reached
        if missing > width / 2:
            mesh = widened(mesh, outward, growing_widths(missing, width, _WIDEST_COLUMN * depth))
    return mesh


def _verticals(wall: Inputs, heel: float, extent: float, height: float) -> dict[str, float]:
    """The x of each vertical plane on which soil pressure is taken."""
    if extent < 2 * height:
        raise Invalid("the model must reach at least two elements' heights beyond the wall", "mesh")
    verticals = {HEEL: heel}
    for name, distance in wall.profiles.items():
        if not 0 < distance.si < extent * (1 - 1e-6):
            message = f"must be more than zero, and less than the model's extent of {amount(extent, LENGTH)}"
            raise Invalid(message, "profiles", name)
        verticals[name] = heel - distance.si
    return verticals


def _mesh(
    wall: Inputs,
    geometry: Geometry,
    ground: WallGround,
    width: float,
    height: float,
    extent: float,
    verticals: dict[str, float],
) -> Mesh:
    """Elements have this width and height down to the base, or through any soft strata, and grow below."""
    if not 0.1 <= height / width <= 10:
        raise ModelError("an element's height must be between a tenth of its width and ten times it")
    if (geometry.solid.area + extent * ground.height) / (width * height) > MOST_ELEMENTS:
        raise ModelError(f"the model would have more than {MOST_ELEMENTS:,} elements")
    wall_left, bed, wall_right, crest = geometry.envelope.bounds
    left = wall_left - extent
    right = wall_right + extent
    outlines, zones = _ground_regions(geometry, ground, left, right)
    outlines.append(geometry.outline)
    zones.append(len(ground.bands))
    lines = [np.array([chord.start, chord.end]) for chord in geometry.planes.values()]
    lines += [np.array([[x, bed], [x, ground.backfill[0].top]]) for x in verticals.values()]
    fine_bottom = _bottom_of_fine_mesh(ground, bed, height, wall.highest_frequency.si)
    mesh = mesh_regions(
        outlines,
        width,
        height=height,
        openings=geometry.openings,
        lines=lines,
        fine=shapely.get_coordinates(shapely.box(left, fine_bottom, right, crest)),
    )
    if len(mesh.cells) > MOST_ELEMENTS or len(Side.of(mesh, -1).elements) > MOST_SIDE_LAYERS:
        raise ModelError(f"the model may have {MOST_ELEMENTS:,} elements, in {MOST_SIDE_LAYERS} rows")
    return Mesh(mesh.nodes, mesh.cells, np.array(zones)[mesh.zones])


def _ground_regions(
    geometry: Geometry, ground: WallGround, left: float, right: float
) -> tuple[list[Floats], list[int]]:
    """The outline of each piece of ground between the model's sides, and the number of its band."""
    bed = geometry.envelope.bounds[1]
    beside_wall = shapely.box(left, bed, right, ground.backfill[0].top).difference(geometry.envelope)
    behind_wall = min(shapely.get_parts(beside_wall), key=lambda space: space.bounds[0])
    outlines = []
    numbers = []
    for number, band in enumerate(ground.bands):
        slab = shapely.box(left, band.bottom, right, band.top)
        is_backfill = number < len(ground.backfill)
        for piece in shapely.get_parts(slab.intersection(behind_wall) if is_backfill else slab):
            if piece.area > 0:
                outlines.append(shapely.get_coordinates(piece.exterior))
                numbers.append(number)
    return outlines, numbers


def _bottom_of_fine_mesh(ground: WallGround, bed: float, height: float, frequency: float) -> float:
    """The base, or the bottom of the deepest stratum that is too soft for elements that grow with depth."""
    level = bed
    for band in ground.rock:
        grown_height = height + (bed - band.bottom) / 3
        if band.greatest_height(frequency) < grown_height:
            level = band.bottom
    return level
