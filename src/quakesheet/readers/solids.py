"""The bricks and wedges of a mesh file, and its named sets of nodes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .meshes import element_groups, parse_mesh
from .text import DataFile

_CORNERS = {"hexahedron": [0, 1, 2, 3, 4, 5, 6, 7], "wedge": [0, 1, 2, 2, 3, 4, 5, 5]}


@dataclass(frozen=True)
class SolidFile:
    """Corner nodes in the file's own units. A wedge repeats its third and its sixth corner."""

    points: NDArray[np.float64]  # (nodes, 3)
    cells: NDArray[np.intp]  # (elements, 8)
    node_sets: dict[str, NDArray[np.intp]]
    quadratic: bool  # whether midside nodes were left out


def read_solid(file: DataFile) -> SolidFile:
    """Every brick and wedge once, and the named sets of their nodes."""
    mesh = parse_mesh(file, node_sets=True)
    blocks = [block for block in mesh.cells if block.dim == 3]
    cells = _corner_nodes(file, blocks)
    _check_nodes(file, mesh.points, cells)
    _, first_listed = np.unique(np.sort(cells, axis=1), axis=0, return_index=True)
    used, renumbered = np.unique(cells[np.sort(first_listed)], return_inverse=True)
    return SolidFile(
        points=np.asarray(mesh.points, float)[used],
        cells=renumbered.reshape(-1, 8),
        node_sets={name: np.flatnonzero(np.isin(used, nodes)) for name, nodes in _node_sets(mesh).items()},
        quadratic=any(block.type != _shape(block) for block in blocks),
    )


def _shape(block: Any) -> str:
    """meshio puts the number of nodes after the shape of a quadratic element, as in `hexahedron20`."""
    return str(block.type).rstrip("0123456789")


def _corner_nodes(file: DataFile, blocks: list[Any]) -> NDArray[np.intp]:
    corners = []
    for block in blocks:
        shape = _shape(block)
        if shape not in _CORNERS:
            raise file.error(
                None, f"the mesh has {shape} elements, which lock in bending; use bricks and wedges"
            )
        if len(block.data):
            corners.append(block.data[:, _CORNERS[shape]])
    if not corners:
        raise file.error(None, "the mesh has no bricks or wedges")
    return np.concatenate(corners).astype(np.intp)


def _check_nodes(file: DataFile, points: NDArray[np.float64], cells: NDArray[np.intp]) -> None:
    if cells.min() < 0 or cells.max() >= len(points) or not np.isfinite(points).all():
        raise file.error(None, "an element names a node that is missing, or whose place is not a number")
    if points.shape[1] != 3:
        raise file.error(None, "the nodes of a solid mesh need three coordinates")


def _node_sets(mesh: Any) -> dict[str, NDArray[np.intp]]:
    """A nodal flag, a node set and a named group of surface elements each give a set."""
    sets = {name: np.flatnonzero(flags) for name, flags in mesh.point_data.items() if np.ndim(flags) == 1}
    for block_name, nodes in mesh.point_sets.items():
        name = block_name.partition("#")[0].strip('"')
        sets[name] = np.append(sets.get(name, nodes), nodes)
    return sets | _surface_nodes(mesh)


def _surface_nodes(mesh: Any) -> dict[str, NDArray[np.intp]]:
    surfaces = {index: block for index, block in enumerate(mesh.cells) if block.dim == 2}
    if not surfaces:
        return {}
    faces: list[NDArray[np.intp]] = []
    for block in surfaces.values():
        faces.extend(block.data)
    sets = {}
    for name, members in element_groups(mesh, surfaces).items():
        if len(members):
            sets[name] = np.concatenate([faces[member] for member in members])
    return sets
