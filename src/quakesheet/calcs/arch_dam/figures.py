"""Views of an arch dam. Both faces are seen looking downstream, so that left is left in every view."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.arch.mesh import ArchMesh, Faces
from quakesheet.mechanics.arch.response import ARCH, CANTILEVER
from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.governing import first_greatest
from quakesheet.sheet import Sheet, amount
from quakesheet.sheet.figures import Axis, Contours, Layer, Line, Mesh, Panel, Rule, drawing
from quakesheet.sheet.measures import LENGTH, RATIO, STRESS, TIME

from .meshing import Surface
from .model import ArchModel

MODES_DRAWN = 6
ACROSS = Axis("Right of the crown, x", LENGTH)
ALONG = Axis("Downstream, y", LENGTH)
UP = Axis("Elevation, z", LENGTH)


def _flat(mesh: ArchMesh, faces: Faces, axes: Sequence[int] = (0, 2)) -> tuple[Floats, Floats, Ints]:
    """Faces seen along one axis: the two coordinates of their nodes, and their corners."""
    used, cells = np.unique(mesh.cells[faces.corners], return_inverse=True)
    return mesh.nodes[used, axes[0]], mesh.nodes[used, axes[1]], cells


def _edges(mesh: ArchMesh, nodes: Ints, faces: Faces) -> Floats:
    """The edges of some faces that have both ends among some nodes, as a broken line: (3, points)."""
    quads = mesh.cells[faces.corners]
    ends = np.unique(np.sort(np.stack([quads, np.roll(quads, 1, axis=1)], axis=-1).reshape(-1, 2)), axis=0)
    lines = mesh.nodes[ends[np.isin(ends, nodes).all(axis=1)]]
    return np.pad(lines, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 3).T


def joint_lines(mesh: ArchMesh, joints: Sequence[Surface], faces: Faces) -> list[Layer]:
    """Where the joints meet a face."""
    lines: list[Layer] = []
    for joint in joints:
        x, _, z = _edges(mesh, joint.nodes, faces)
        lines.append(Line(x, z, stroke="strong"))
    return lines


def draw_model(sheet: Sheet, model: ArchModel) -> None:
    """The upstream face, the crown cantilever, and the plan."""
    mesh = model.mesh
    pool = model.inputs.headwater
    level: list[Layer] = [Rule("y", pool.si, stroke="water")] if pool else []
    near, _ = mesh.inner
    quads = mesh.corners[near.corners]
    crown = mesh.nodes[mesh.upstream_nodes[np.argmin(mesh.nodes[mesh.upstream_nodes, 1])], 0]
    offsets = np.abs(quads[:, :, 0] - crown).max(axis=1)
    section = near[offsets <= offsets.min() + 0.01 * model.height]
    plan = [Mesh(*_flat(mesh, mesh.contact, (0, 1)), "rock", "Contact with the rock")]
    faces = mesh.upstream + mesh.downstream
    top = np.flatnonzero(mesh.nodes[:, 2] > mesh.nodes[:, 2].max() - 1e-3 * model.height)
    crest = _edges(mesh, top, faces)
    x, y, z = mesh.nodes.T
    solid = Mesh(x, y, mesh.cells[mesh.outer.corners], "concrete", z=z)
    sheet.figure(
        "model",
        "The dam and its mesh",
        Panel(
            ACROSS,
            UP,
            [Mesh(*_flat(mesh, mesh.upstream), "concrete"), *level],
            "Upstream face",
            to_scale=True,
        ),
        Panel(
            ALONG,
            UP,
            [Mesh(*_flat(mesh, section, (1, 2)), "concrete"), *level],
            "Crown cantilever",
            to_scale=True,
        ),
        Panel(ACROSS, ALONG, [*plan, Line(crest[0], crest[1], "Crest", "strong")], "Plan", to_scale=True),
        Panel(ACROSS, ALONG, [solid], "In space", UP, to_scale=True, framed=False),
        columns=2,
        height=0.66,
    )


def draw_modes(sheet: Sheet, model: ArchModel) -> None:
    """The radial displacement of the first modes."""
    mesh = model.mesh
    used = np.searchsorted(mesh.upstream_nodes, np.unique(mesh.cells[mesh.upstream.corners]))
    panels = []
    for index, period in enumerate(model.basis.periods[:MODES_DRAWN]):
        radial = model.shapes.radial[used, index]
        field = Contours(*_flat(mesh, mesh.upstream), radial / np.abs(radial).max(), RATIO, "Radial")
        panels.append(drawing([field], f"Mode {index + 1}: {amount(period, TIME)}"))
    sheet.figure(
        "modes",
        "Mode shapes on the upstream face",
        *panels,
        columns=min(3, len(panels)),
        height=0.44,
        note="Radial displacement, as a share of its largest in that mode.",
    )


def draw_stresses(
    sheet: Sheet,
    name: str,
    title: str,
    mesh: ArchMesh,
    stresses: Floats,
    limits: Sequence[float] = (),
    joints: Sequence[Surface] = (),
    pore_pressure: Floats | None = None,
) -> None:
    """Arch and cantilever stress, (facets, 2 or more), on both faces. What passes its limit is hatched.

    `pore_pressure` is added to the cantilever stress, so that the hatching agrees with the checks.
    """
    note = "Looking downstream, each panel to its own scale; tension is positive."
    if pore_pressure is not None and pore_pressure.any():
        stresses = stresses.copy()
        stresses[:, CANTILEVER] += pore_pressure
        note += " Cantilever stress includes the water's pressure in the lift joints."
    faces = {"upstream": mesh.upstream, "downstream": mesh.downstream}
    panels = []
    for direction, column in (("Arch", ARCH), ("Cantilever", CANTILEVER)):
        limit = limits[column] if limits else None
        by_face = np.split(stresses[:, column], [len(mesh.upstream)])
        for (side, face), values in zip(faces.items(), by_face, strict=True):
            contours = Contours(*_flat(mesh, face), values, STRESS, "Stress", limit)
            panels.append(
                drawing([contours, *joint_lines(mesh, joints, face)], f"{direction} stress, {side} face")
            )
    if limits:
        arch, cantilever = (amount(limits[column], STRESS) for column in (ARCH, CANTILEVER))
        note += f" Hatched: arch stress above {arch}, and cantilever stress above {cantilever}."
    if joints:
        note += " The heavy lines are the joints."
    sheet.figure(
        name,
        title,
        *panels,
        columns=2,
        height=0.6,
        note=note,
    )


def place_of(mesh: ArchMesh, facet: int) -> str:
    """A facet's face and position, in words."""
    x, _, z = mesh.corners[(mesh.upstream + mesh.downstream).corners][facet].mean(axis=0)
    side = "upstream" if facet < len(mesh.upstream) else "downstream"
    return f"{side} face, x = {amount(round(x, 3), LENGTH)}, z = {amount(round(z, 3), LENGTH)}"


def worst_facet(mesh: ArchMesh, values: Floats) -> tuple[float, str]:
    """The largest value, and its place in words. Of mirror images that differ only by rounding, the first."""
    return float(values.max()), place_of(mesh, first_greatest(values))
