"""The finite-element model of wall, backfill and rock, with its static state and its planes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakesheet.chapters.concrete import ConcreteProperties, concrete_properties
from quakesheet.chapters.context import Context
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.ground.interaction import Side, Site
from quakesheet.mechanics.ground.soils import Curve
from quakesheet.mechanics.plane.cuts import Cut
from quakesheet.mechanics.plane.elements import Elasticity
from quakesheet.mechanics.plane.loads import pressure_load, self_weight, westergaard_masses
from quakesheet.mechanics.plane.mesh import Edges, Mask, Mesh, dofs_of
from quakesheet.mechanics.plane.model import PlaneModel
from quakesheet.methods.dams.geometry import Geometry
from quakesheet.methods.dams.water import held_water, water_loads
from quakesheet.project.fields import Invalid

from .ground import DynamicMaterial, WallGround, soils_of
from .inputs import Inputs
from .layout import WallLayout, lay_out


@dataclass(frozen=True)
class AddedWeights:
    """The weights of the water that moves sideways with the wall."""

    chamber: float  # Westergaard's
    openings: float


@dataclass(frozen=True, eq=False)
class WallModel:
    """One mesh. Its zones are the bands of the ground, and then the wall."""

    wall: Inputs
    geometry: Geometry
    ground: WallGround
    concrete: ConcreteProperties
    site: Site
    element_height: float  # as asked of the mesher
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
    def holds_water(self) -> bool:
        return max(self.geometry.headwater, self.geometry.tailwater) > self.geometry.bed

    @property
    def added_weights(self) -> AddedWeights:
        masses = self.site.added_mass
        horizontal = masses[..., 0, 0].sum()
        in_openings = (np.zeros_like(masses) + held_water(self.mesh, self.geometry))[..., 0, 0].sum()
        return AddedWeights(chamber=(horizontal - in_openings) * GRAVITY, openings=in_openings * GRAVITY)

    @cached_property
    def cuts(self) -> dict[str, Cut]:
        """The base and the other planes. The soil's force on the part above is one of that part's loads."""
        mesh = self.mesh
        cuts = {}
        for name, chord in self.geometry.planes.items():
            body = mesh.inside(chord.body) & self.in_wall
            nodes = np.unique(mesh.edges_along(np.array([chord.start, chord.end]), body).nodes)
            cuts[name] = Cut(mesh, chord.start, chord.end, body, nodes)
        return cuts

    @cached_property
    def profiles(self) -> dict[str, Edges]:
        """The edges of the soil behind each vertical plane, from the bottom up."""
        mesh = self.mesh
        profiles = {}
        for name, x in self.verticals.items():
            edges = mesh.boundary(self.in_backfill & (mesh.centres[:, 0] < x))
            end_on_plane = np.abs(mesh.nodes[edges.nodes, 0] - x) < 1e-3 * self.element_height
            edges = edges[end_on_plane.all(axis=1)]
            profiles[name] = edges[np.argsort(mesh.nodes[edges.nodes, 1].sum(axis=1))]
        return profiles

    @cached_property
    def loads(self) -> dict[str, Floats]:
        """The static loads on the wall, by title. The backfill is at rest, and puts no friction on it."""
        mesh = self.mesh
        ground = self.ground
        back = mesh.edges_along(self.geometry.upstream, self.in_wall)
        surface = ground.backfill[0].top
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
        mesh = self.mesh
        soils = self.site.soils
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

    @cached_property
    def period(self) -> float:
        """The period of the wall and its added water without the backfill, by Rayleigh's method."""
        mesh = self.mesh
        weights = -self.loads["Concrete"][..., 1] + GRAVITY * self.site.added_mass[..., 0, 0]
        sideways = mesh.gather(np.stack([weights, np.zeros_like(weights)], axis=-1))
        deflections = self.static.solve(sideways)
        return float(2 * np.pi * np.sqrt(sideways @ deflections**2 / (GRAVITY * sideways @ deflections)))


def build(wall: Inputs, context: Context, scale: float = 1.0) -> WallModel:
    """The model, with elements `scale` times their usual size."""
    concrete = concrete_properties(context, wall.material)
    if concrete.inputs.unit_weight.si == 0:
        raise Invalid("the wall's concrete must have weight", at=concrete.inputs.unit_weight)
    layout = lay_out(wall, context, scale)
    site = _site(wall, layout, concrete)
    return WallModel(
        wall, layout.geometry, layout.ground, concrete, site, layout.element_height, layout.verticals
    )


def _site(wall: Inputs, layout: WallLayout, concrete: ConcreteProperties) -> Site:
    """The mesh with its materials, the added mass of the water, and its transmitting sides."""
    mesh = layout.mesh
    geometry = layout.geometry
    ground = layout.ground
    soils = soils_of(ground, mesh.zones, mesh.centres[:, 1], _dynamic_concrete(wall, concrete))
    face = mesh.edges_along(geometry.downstream, mesh.zones == len(ground.bands))
    chamber = westergaard_masses(
        mesh, face, geometry.tailwater, geometry.bed, wall.water_unit_weight.si / GRAVITY
    )
    sides = [Side.of(mesh, -1)]
    if ground.rock:  # without it there is no ground on the chamber's side
        sides.append(Side.of(mesh, 1))
    return Site(mesh, soils, chamber + held_water(mesh, geometry), sides)


def _dynamic_concrete(wall: Inputs, concrete: ConcreteProperties) -> DynamicMaterial:
    if wall.dynamic_properties:
        modulus = concrete.dynamic_modulus.si
        poisson = concrete.dynamic_poisson.si
    else:
        modulus = concrete.modulus.si
        poisson = concrete.inputs.poisson.si
    density = concrete.inputs.unit_weight.si / GRAVITY
    speed = np.sqrt(modulus / (2 * (1 + poisson) * density))
    return DynamicMaterial(Curve.linear(wall.damping.si), density, speed, poisson)
