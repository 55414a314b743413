"""The dam's mesh, from its arches or from a file, and the surfaces of its joints."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from quakesheet.errors import hint
from quakesheet.mechanics.arch.bricks import jacobians
from quakesheet.mechanics.arch.layout import Arches, Layout, lay_out
from quakesheet.mechanics.arch.mesh import ArchMesh
from quakesheet.mechanics.arrays import Ints
from quakesheet.mechanics.errors import ModelError
from quakesheet.project.fields import Invalid, Model
from quakesheet.readers.solids import read_solid
from quakesheet.sheet import Input, amount
from quakesheet.sheet.measures import LENGTH

from .inputs import Inputs, JointModel, SolidMesh

ROWS = 12  # of bricks in the height, unless a size is given
SAME_LEVEL = 1e-3  # of the height


@dataclass(frozen=True, eq=False)
class Surface:
    """One joint."""

    family: Literal["contraction", "lift", "peripheral"]
    place: str
    nodes: Ints
    strength: Input


@dataclass(frozen=True, eq=False)
class MeshedDam:
    """The mesh, where it came from, the surfaces between its cantilevers, and each arrangement's joints."""

    mesh: ArchMesh
    origin: str
    partings: list[Ints]
    joints: dict[str, list[Surface]]


def meshed(dam: Inputs) -> MeshedDam:
    """The mesh that the inputs ask for."""
    return from_file(dam) if dam.mesh.file else from_arches(dam)


def from_arches(dam: Inputs, scale: float = 1.0) -> MeshedDam:
    """A mesh with bricks `scale` times the size given, and a level at every lift joint."""
    rows = [
        (
            a.level,
            a.offset,
            a.radius,
            a.thickness,
            a.abutment_thickness or a.thickness,
            a.angle,
            a.right_angle or a.angle,
        )
        for a in dam.arches
    ]
    arches = Arches(*np.array([[value.si for value in row] for row in rows]).T)
    base, crest = arches.elevations[[0, -1]]
    margin = SAME_LEVEL * (crest - base)
    levels = list[float]()
    for lift in (lift for model in dam.joints.values() for lift in model.lifts):
        if not base + margin < lift.si < crest - margin:
            raise Invalid("a lift joint must lie between the base and the crest", at=lift)
        if all(abs(lift.si - level) > margin for level in levels):
            levels.append(lift.si)
    size = scale * (dam.mesh.size.si if dam.mesh.size else (crest - base) / ROWS)
    layout = lay_out(arches, size, dam.mesh.layers, levels)
    joints = {
        name: _surfaces(model, layout.mesh, _uprights(model, layout), _levels(model, layout))
        for name, model in dam.joints.items()
    }
    origin = f"about {amount(size, LENGTH)} across, {dam.mesh.layers} through the thickness"
    return MeshedDam(layout.mesh, origin, list(layout.uprights.values()), joints)


def _uprights(model: JointModel, layout: Layout) -> dict[str, Ints]:
    left = layout.mesh.nodes[:, 0].min()
    right = layout.mesh.nodes[:, 0].max()
    stations: list[float] = []
    for joint in model.contraction:
        if not left < joint.si < right:
            ends = f"{amount(left, LENGTH)} to {amount(right, LENGTH)}"
            raise Invalid(f"the joint lies outside the dam, which runs from {ends}", at=joint)
        nearest = min(layout.uprights, key=lambda station: round(abs(station - joint.si), 6))
        if nearest in stations:
            raise Invalid("two joints fall on the same line of the mesh: give a smaller mesh size", at=joint)
        stations.append(nearest)
    return {f"x = {amount(station, LENGTH)}": layout.uprights[station] for station in sorted(stations)}


def _levels(model: JointModel, layout: Layout) -> dict[str, Ints]:
    levels = sorted(min(layout.levels, key=lambda level: abs(level - lift.si)) for lift in model.lifts)
    return {f"z = {amount(level, LENGTH)}": layout.levels[level] for level in levels}


def _surfaces(
    model: JointModel, mesh: ArchMesh, uprights: dict[str, Ints], levels: dict[str, Ints]
) -> list[Surface]:
    surfaces = [
        Surface("contraction", place, nodes, model.contraction_strength) for place, nodes in uprights.items()
    ]
    surfaces += [Surface("lift", place, nodes, model.lift_strength) for place, nodes in levels.items()]
    if model.peripheral:
        surfaces.append(Surface("peripheral", "on the rock", mesh.contact_nodes, model.peripheral_strength))
    return surfaces


def from_file(dam: Inputs) -> MeshedDam:
    """The file's bricks. Its cantilevers are the blocks between the contraction joints that are named."""
    options = dam.mesh
    assert options.file is not None
    scale = options.scale()
    found = read_solid(options.file)

    def nodes_of(name: str, model: Model, key: str) -> Ints:
        matches = [nodes for known, nodes in found.node_sets.items() if known.lower() == name.lower()]
        if not matches:
            raise Invalid(f'the mesh file has no set "{name}"{hint(name, found.node_sets)}', key, at=model)
        return matches[0]

    faces = [
        nodes_of(getattr(options, key) or key, options, key) for key in ("upstream", "downstream", "contact")
    ]
    points = scale * found.points @ _axes(options).T
    try:
        mesh = ArchMesh(points, _right_handed(points, found.cells), *faces)
        if (
            mesh.corners[mesh.upstream.corners][..., 1].mean()
            >= mesh.corners[mesh.downstream.corners][..., 1].mean()
        ):
            raise Invalid(
                "the upstream face lies downstream of the other: check the axes", "axes", at=options
            )
    except ModelError as error:
        raise options.file.error(None, str(error)) from None

    joints = {
        name: _surfaces(
            model,
            mesh,
            *(
                {s: nodes_of(s, model, key) for s in getattr(model, key)}
                for key in ("contraction_sets", "lift_sets")
            ),
        )
        for name, model in dam.joints.items()
    }
    partings = [joint.nodes for model in joints.values() for joint in model if joint.family == "contraction"]
    origin = f"from {options.file.name}" + (", without its midside nodes" if found.quadratic else "")
    return MeshedDam(mesh, origin, partings, joints)


def _axes(options: SolidMesh) -> np.ndarray:
    """Our x, y and z in the file's coordinates."""
    ahead, up = (
        np.eye(3)["xyz".index(axis[-1])] * (-1 if "-" in axis else 1) for axis in options.axes or "yz"
    )
    return np.array([np.cross(ahead, up), ahead, up])


def _right_handed(points: np.ndarray, cells: Ints) -> Ints:
    """Programs differ in which way round they number a brick or a wedge. One against its kind stays inverted."""
    volumes = np.linalg.det(jacobians(points[cells], np.zeros((1, 3))))[:, 0]
    wedges = (cells[:, 2] == cells[:, 3]).astype(int)
    mirrored = (np.bincount(wedges, volumes) < 0)[wedges]
    return np.where(mirrored[:, None], np.roll(cells, 4, axis=1), cells)
