"""An embankment's finite-element model, and its response."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse

from quakesheet.chapters.context import Context
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.plane import recovery
from quakesheet.mechanics.plane.elements import Elasticity, corner_masses
from quakesheet.mechanics.plane.loads import self_weight
from quakesheet.mechanics.plane.mesh import Mesh, dofs_of
from quakesheet.mechanics.plane.model import PlaneModel
from quakesheet.mechanics.superposition import ModalBasis, modal_basis
from quakesheet.methods.plane_mesh.inputs import MeshOptions
from quakesheet.methods.plane_mesh.meshing import ZonedMesh, generated_mesh, imported_mesh, zoned_regions
from quakesheet.project.fields import Invalid
from quakesheet.project.materials import Elastic
from quakesheet.project.outlines import coordinates

from .inputs import Inputs

ROWS = 20  # of elements, unless a size is given
MOST_TO_REFINE = 2500  # elements; beyond it the second mesh is coarser instead
_LEVELS = (80, 60, 40, 20, 0)  # of the usual points, in percent of the height


@dataclass(frozen=True, eq=False)
class Embankment:
    """One mesh of the dam, solved for its weight and its modes."""

    zoned: ZonedMesh
    model: PlaneModel
    weight: Floats  # the load vector
    basis: ModalBasis
    points: dict[str, Floats]
    crest: Floats

    @property
    def mesh(self) -> Mesh:
        return self.zoned.mesh

    @cached_property
    def settled(self) -> Floats:
        """Displacements under the dam's own weight, applied at once."""
        return self.model.solve(self.weight)

    @cached_property
    def point_stress(self) -> sparse.csr_array:
        return recovery.point_stress(self.mesh, self.model.elasticity, np.array(list(self.points.values())))

    @cached_property
    def element_stress(self) -> sparse.csr_array:
        return recovery.centre_stress(self.mesh, self.model.elasticity)

    @cached_property
    def point_shapes(self) -> Floats:
        """Each shape's displacement at each point and, last, at the crest: (points + 1, 2, shapes)."""
        places = np.array([*self.points.values(), self.crest])
        return recovery.apply(recovery.point_displacement(self.mesh, places), self.basis.shapes, 2)


@dataclass(frozen=True, eq=False)
class MeshedSection:
    """The dam's outline, with mesh A and usually mesh B."""

    outline: Floats
    meshes: list[ZonedMesh]


def meshed_section(dam: Inputs, context: Context) -> MeshedSection:
    """The section and its meshes, which are made or read once in a computation."""
    return context.once((*dam.key, "meshes"), lambda _: _mesh_section(dam))


def _mesh_section(dam: Inputs) -> MeshedSection:
    """Mesh B is the one given; or else a generated mesh A at another size. A mesh file has no default B."""
    if dam.mesh.file:
        first = imported_mesh(dam.mesh, dam.material)
        outline = first.mesh.outline()
    else:
        outline = _outline(dam)
        first = _mesh(dam, dam.mesh, outline)
    meshes = [first]
    if dam.second_mesh:
        meshes.append(_mesh(dam, dam.second_mesh, outline))
    elif not dam.mesh.file:
        scale = 0.5 if len(first.mesh.cells) <= MOST_TO_REFINE else 2.0
        meshes.append(_mesh(dam, dam.mesh, outline, scale))
    return MeshedSection(outline, meshes)


def build(dam: Inputs, context: Context) -> list[Embankment]:
    """The model on each mesh."""
    section = meshed_section(dam, context)
    crest = _middle_of_crest(section.outline)
    points = _given_points(dam, section.outline) or _usual_points(section.outline, crest)
    return [_solved(zoned, dam, context, points, crest) for zoned in section.meshes]


def _middle_of_crest(outline: Floats) -> Floats:
    """The point of the section that is nearest to midway between its highest corners."""
    top = outline[outline[:, 1] >= outline[:, 1].max() - 1e-9 * np.ptp(outline)]
    middle = shapely.Point((top.min(axis=0) + top.max(axis=0)) / 2)
    return shapely.get_coordinates(shapely.shortest_line(shapely.Polygon(outline), middle))[0]


def _outline(dam: Inputs) -> Floats:
    """The section; if it is given by its slopes, with the upstream toe at the origin."""
    if dam.outline:
        return coordinates(dam.outline)
    assert dam.height and dam.upstream_slope and dam.downstream_slope
    height = dam.height.si
    left = dam.upstream_slope.si * height
    right = left + (dam.crest_width.si if dam.crest_width else 0.0)
    return np.array([[0, 0], [right + dam.downstream_slope.si * height, 0], [right, height], [left, height]])


def _mesh(dam: Inputs, options: MeshOptions, outline: Floats, scale: float = 1.0) -> ZonedMesh:
    if options.file:
        return imported_mesh(options, dam.material)
    return generated_mesh(
        options, zoned_regions(outline, dam.material, dam.zones), np.ptp(outline[:, 1]) / ROWS, scale
    )


def _given_points(dam: Inputs, outline: Floats) -> dict[str, Floats]:
    """The points, of which one that rounding has left just outside is moved on to the face."""
    section = shapely.Polygon(outline)
    points = {}
    for name, point in dam.points.items():
        gap = shapely.shortest_line(section, shapely.Point(coordinates([point])[0]))
        if gap.length > 1e-3 * np.ptp(outline[:, 1]):
            raise Invalid("the point lies outside the section", "points", name)
        points[name] = shapely.get_coordinates(gap)[0]
    return points


def _usual_points(outline: Floats, crest: Floats) -> dict[str, Floats]:
    """The crest, and at each fifth of the height both slopes and the axis."""
    section = shapely.Polygon(outline)
    points = {"crest": crest}
    left, bottom, right, top = section.bounds
    for percent in _LEVELS:
        y = bottom + percent / 100 * (top - bottom)
        cut = section.intersection(shapely.LineString([(left, y), (right, y)]))
        if cut.length > 0:
            if percent:
                points[f"upstream_{percent}"] = np.array([cut.bounds[0], y])
            if cut.distance(shapely.Point(crest[0], y)) < 1e-9 * (top - bottom):
                points[f"axis_{percent}"] = np.array([crest[0], y])
            if percent:
                points[f"downstream_{percent}"] = np.array([cut.bounds[2], y])
    return points


def _solved(
    zoned: ZonedMesh, dam: Inputs, context: Context, points: dict[str, Floats], crest: Floats
) -> Embankment:
    mesh = zoned.mesh
    materials = {name: context.material(name, Elastic) for name in zoned.materials}

    def by_element(key: str) -> Floats:
        return zoned.spread({name: getattr(material, key).si for name, material in materials.items()})

    elasticity = Elasticity.of(by_element("modulus"), by_element("poisson"), True)
    unit_weight = by_element("unit_weight")
    # The outline runs anticlockwise, so the edges that run downstream are those of the underside.
    rim = mesh.edges_along(mesh.outline())
    run = np.diff(mesh.nodes[rim.nodes], axis=1)[:, 0]
    underside = rim[run[:, 0] > 1e-6 * np.abs(run[:, 1])]
    fixed = dofs_of(np.unique(underside.nodes)).ravel()
    model = PlaneModel(mesh, elasticity, corner_masses(mesh, unit_weight / GRAVITY), fixed)
    weight = mesh.gather(self_weight(mesh, unit_weight))
    return Embankment(zoned, model, weight, modal_basis(model, dam.modes), points, crest)
