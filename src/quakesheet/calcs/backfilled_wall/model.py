"""The mesh of wall, backfill and rock, with its static state and its planes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from quakesheet.chapters.concrete import ConcreteProperties, concrete_properties
from quakesheet.chapters.context import Context
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.ground.interaction import Side, Site
from quakesheet.mechanics.ground.soils import Curve
from quakesheet.mechanics.plane.cuts import Cut
from quakesheet.mechanics.plane.elements import Elasticity
from quakesheet.mechanics.plane.loads import pressure_load, self_weight, westergaard_masses
from quakesheet.mechanics.plane.mesh import Edges, Mask, Mesh, dofs_of
from quakesheet.mechanics.plane.mesher import mesh_regions
from quakesheet.mechanics.plane.model import PlaneModel
from quakesheet.methods.dams.geometry import Description, Geometry
from quakesheet.methods.dams.inputs import LiftJoints
from quakesheet.methods.dams.water import held_water, water_loads
from quakesheet.project.fields import Invalid
from quakesheet.project.outlines import coordinates
from quakesheet.sheet import amount
from quakesheet.sheet.measures import LENGTH

from .ground import Ground, ground_of, soils_of
from .inputs import HEEL, Inputs

ROWS = 20  # of elements in the wall's height, at least, unless a height is given
MOST_ELEMENTS = 8000
MOST_SIDE_LAYERS = 120
_ROUNDED_UP = 1.2  # a whole number of rows in a layer makes them taller than asked


@dataclass(frozen=True, eq=False)
class WallModel:
    """One mesh. Its zones are the bands of the ground, and then the wall."""

    wall: Inputs
    geometry: Geometry
    ground: Ground
    concrete: ConcreteProperties
    site: Site
    height: float  # of an element, as asked of the mesher
    verticals: dict[str, float]  # the x of each plane on which soil pressure is taken

    @property
    def mesh(self) -> Mesh:
        return self.site.mesh

    @property
    def in_wall(self) -> Mask:
        return self.mesh.zones == len(self.ground.bands)

    @property
    def in_backfill(self) -> Mask:
        return self.mesh.zones < len(self.ground.backfill)

    @property
    def added_weights(self) -> tuple[float, float]:
        """Of the water that moves sideways with the wall: Westergaard's in the chamber, and that in the openings."""
        held = (np.zeros_like(self.site.added_mass) + held_water(self.mesh, self.geometry))[..., 0, 0].sum()
        return (self.site.added_mass[..., 0, 0].sum() - held) * GRAVITY, held * GRAVITY

    @cached_property
    def cuts(self) -> dict[str, Cut]:
        """The base and the other planes. The soil's force on the part above is one of that part's loads."""
        mesh, cuts = self.mesh, {}
        for name, chord in self.geometry.planes.items():
            body = mesh.inside(chord.body) & self.in_wall
            nodes = np.unique(mesh.edges_along(np.array([chord.start, chord.end]), body).nodes)
            cuts[name] = Cut(mesh, chord.start, chord.end, body, nodes)
        return cuts

    @cached_property
    def profiles(self) -> dict[str, Edges]:
        """The edges of the soil behind each vertical plane, from the bottom up."""
        mesh, profiles = self.mesh, {}
        for name, x in self.verticals.items():
            edges = mesh.boundary(self.in_backfill & (mesh.centres[:, 0] < x))
            edges = edges[(np.abs(mesh.nodes[edges.nodes, 0] - x) < 1e-3 * self.height).all(axis=1)]
            profiles[name] = edges[np.argsort(mesh.nodes[edges.nodes, 1].sum(axis=1))]
        return profiles

    @cached_property
    def loads(self) -> dict[str, Floats]:
        """The static loads on the wall, by title. The backfill is at rest, and puts no friction on it."""
        mesh, ground = self.mesh, self.ground
        back, surface = mesh.edges_along(self.geometry.upstream, self.in_wall), ground.backfill[0].top
        weight = pressure_load(mesh, back, lambda _, y: ground.vertical_stress(y), surface)
        thrust = pressure_load(
            mesh, back, lambda _, y: ground.at_rest(y) * ground.vertical_stress(y), surface
        )
        return {
            "Concrete": self_weight(mesh, np.where(self.in_wall, self.concrete.inputs.unit_weight.si, 0.0)),
            "Backfill, effective": np.stack([thrust[..., 0], weight[..., 1]], axis=-1),
            **water_loads(mesh, self.in_wall, self.geometry),
        }

    @cached_property
    def static(self) -> PlaneModel:
        """The wall on its rock, whose sides are fixed. The backfill is only a load."""
        mesh, soils = self.mesh, self.site.soils
        young = np.where(self.in_backfill, 0.0, 2 * (1 + soils.poisson) * soils.small_strain_modulus)
        elasticity = Elasticity.of(
            np.where(self.in_wall, self.concrete.modulus.si, young),
            np.where(self.in_wall, self.concrete.inputs.poisson.si, soils.poisson),
            True,
        )
        unused = np.setdiff1d(np.arange(len(mesh.nodes)), mesh.cells[~self.in_backfill])
        held = dofs_of(np.concatenate([unused, *(side.nodes for side in self.site.sides)]))
        return PlaneModel(mesh, elasticity, self.site.added_mass, np.union1d(self.site.fixed, held))

    @cached_property
    def static_load(self) -> Floats:
        return np.sum(list(self.loads.values()), axis=0)

    @cached_property
    def static_displacements(self) -> Floats:
        return self.static.solve(self.mesh.gather(self.static_load))

    @cached_property
    def static_forces(self) -> dict[str, Floats]:
        """Normal force, shear and moment on each plane: the statics of the part above it."""
        return {
            name: cut.resolver @ self.mesh.gather(self.static_load, cut.body)
            for name, cut in self.cuts.items()
        }


def build(wall: Inputs, context: Context, scale: float = 1.0) -> WallModel:
    """The model, with elements `scale` times their usual size."""
    concrete = concrete_properties(context, wall.material)
    if concrete.inputs.unit_weight.si == 0:
        raise Invalid("the wall's concrete must have weight", at=concrete.inputs.unit_weight)
    geometry, ground, mesh, height, verticals = lay_out(wall, context, scale)
    site = _site(wall, geometry, ground, concrete, mesh)
    return WallModel(wall, geometry, ground, concrete, site, height, verticals)


def lay_out(
    wall: Inputs, context: Context, scale: float = 1.0
) -> tuple[Geometry, Ground, Mesh, float, dict[str, float]]:
    """The wall, the ground, their mesh, the height of its rows, and the vertical planes. It writes no chapter."""
    description = Description(
        outline=coordinates(wall.outline),
        openings=wall.openings,
        water=wall,
        foundation=wall.foundation,
        lift_joints=wall.lift_joints or LiftJoints(),
        planes=wall.planes,
    )
    geometry = Geometry(description)
    ground = ground_of(wall, geometry, context)
    allowed = min(band.greatest_height(wall.highest_frequency.si) for band in ground.bands)
    height = wall.mesh.height.si if wall.mesh.height else min(allowed / _ROUNDED_UP, geometry.height / ROWS)
    extent = wall.mesh.extent.si if wall.mesh.extent else geometry.height
    verticals = _verticals(wall, geometry.envelope.bounds[0], extent, height)
    width = wall.mesh.size.si if wall.mesh.size else height
    try:
        mesh = _mesh(wall, geometry, ground, (scale * width, scale * height), extent, verticals)
    except ModelError as error:
        raise Invalid(
            f"{error}; give larger elements, a shorter extent or a lower highest_frequency", "mesh"
        ) from None
    return geometry, ground, mesh, scale * height, verticals


def _verticals(wall: Inputs, heel: float, extent: float, height: float) -> dict[str, float]:
    if extent < 2 * height:
        raise Invalid("the model must reach at least two elements' heights beyond the wall", "mesh")
    for name, distance in wall.profiles.items():
        if not 0 < distance.si < extent * (1 - 1e-6):
            message = f"must be more than zero, and less than the model's extent of {amount(extent, LENGTH)}"
            raise Invalid(message, "profiles", name)
    return {HEEL: heel} | {name: heel - distance.si for name, distance in wall.profiles.items()}


def _mesh(
    wall: Inputs,
    geometry: Geometry,
    ground: Ground,
    size: tuple[float, float],
    extent: float,
    verticals: dict[str, float],
) -> Mesh:
    """Elements have this width and height down to the base, or through any soft strata, and grow below."""
    width, height = size
    left, bed, right, crest = geometry.envelope.bounds
    left, right, surface = left - extent, right + extent, ground.backfill[0].top
    if not 0.1 <= height / width <= 10:
        raise ModelError("an element's height must be between a tenth of its width and ten times it")
    if (geometry.solid.area + extent * ground.height) / (width * height) > MOST_ELEMENTS:
        raise ModelError(f"the model would have more than {MOST_ELEMENTS:,} elements")
    spaces = shapely.get_parts(shapely.box(left, bed, right, surface).difference(geometry.envelope))
    fill = min(spaces, key=lambda space: space.bounds[0])
    pieces = [
        (number, piece)
        for number, band in enumerate(ground.bands)
        for slab in [shapely.box(left, band.bottom, right, band.top)]
        for piece in shapely.get_parts(slab.intersection(fill) if number < len(ground.backfill) else slab)
        if piece.area > 0
    ]
    lines = [np.array([chord.start, chord.end]) for chord in geometry.planes.values()]
    lines += [np.array([[x, bed], [x, surface]]) for x in verticals.values()]
    frequency = wall.highest_frequency.si
    soft = [
        band.bottom
        for band in ground.rock
        if band.greatest_height(frequency) < height + (bed - band.bottom) / 3
    ]
    mesh = mesh_regions(
        [*(shapely.get_coordinates(piece.exterior) for _, piece in pieces), geometry.outline],
        width,
        height=height,
        openings=geometry.openings,
        lines=lines,
        fine=shapely.get_coordinates(shapely.box(left, min(soft, default=bed), right, crest)),
    )
    if len(mesh.cells) > MOST_ELEMENTS or len(Side.of(mesh, -1).elements) > MOST_SIDE_LAYERS:
        raise ModelError(f"the model may have {MOST_ELEMENTS:,} elements, in {MOST_SIDE_LAYERS} rows")
    zones = np.array([*(number for number, _ in pieces), len(ground.bands)])
    return Mesh(mesh.nodes, mesh.cells, zones[mesh.zones])


def _site(wall: Inputs, geometry: Geometry, ground: Ground, concrete: ConcreteProperties, mesh: Mesh) -> Site:
    given = concrete.inputs
    modulus, poisson = (
        (concrete.dynamic_modulus, concrete.dynamic_poisson)
        if wall.dynamic_properties
        else (concrete.modulus, given.poisson)
    )
    density = given.unit_weight.si / GRAVITY
    speed = np.sqrt(modulus.si / (2 * (1 + poisson.si) * density))
    soils = soils_of(
        ground, mesh.zones, mesh.centres[:, 1], (Curve.linear(wall.damping.si), density, speed, poisson.si)
    )
    face = mesh.edges_along(geometry.downstream, mesh.zones == len(ground.bands))
    chamber = westergaard_masses(
        mesh, face, geometry.tailwater, geometry.bed, wall.water_unit_weight.si / GRAVITY
    )
    sides = [Side.of(mesh, outward) for outward in ((-1, 1) if ground.rock else (-1,))]
    return Site(mesh, soils, chamber + held_water(mesh, geometry), sides)
