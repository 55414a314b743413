"""Panels that show a plane mesh, its modes, and fields on it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.plane.mesh import Mask, Mesh
from quakesheet.mechanics.superposition import ModalBasis
from quakesheet.sheet import Measure, amount, figures
from quakesheet.sheet.figures import Contours, Fill, Layer, Line, Panel, Stroke, drawing
from quakesheet.sheet.measures import STRESS, TIME

MOST_DRAWN_IN_A_MODE = 2500  # elements; a finer mesh shows its outline alone
MODE_AMPLITUDE = 0.1  # of the height


def _trimmed(mesh: Mesh, part: Mask | None) -> Mesh:
    """Some of the elements, with only their own nodes."""
    chosen = slice(None) if part is None else part
    used, cells = np.unique(mesh.cells[chosen], return_inverse=True)
    return Mesh(mesh.nodes[used], cells.reshape(-1, 4), mesh.zones[chosen])


def mesh_layer(mesh: Mesh, part: Mask | None = None, fill: Fill | None = None, label: str = "") -> Layer:
    """The elements of a mesh, or of a part of it."""
    shown = _trimmed(mesh, part)
    return figures.Mesh(shown.nodes[:, 0], shown.nodes[:, 1], shown.cells, fill, label)


def boundary_layer(mesh: Mesh, part: Mask | None = None, stroke: Stroke = "thin") -> Line:
    """The edge of a mesh, or of a part of it, openings included."""
    ends = mesh.nodes[mesh.boundary(part).nodes]
    gaps = np.full((len(ends), 1, 2), np.nan)  # a line breaks at NaN, so one line can draw every edge
    broken = np.concatenate([ends, gaps], axis=1).reshape(-1, 2)
    return Line(broken[:, 0], broken[:, 1], stroke=stroke)


def field_panel(
    mesh: Mesh,
    values: Floats,
    label: str,
    *,
    part: Mask | None = None,
    measure: Measure = STRESS,
    limit: float | None = None,
    title: str = "",
    over: Sequence[Layer] = (),
) -> Panel:
    """One value for each element of the mesh, or of the part. What passes `limit` is hatched."""
    shown = _trimmed(mesh, part)
    field = Contours(shown.nodes[:, 0], shown.nodes[:, 1], shown.cells, values, measure, label, limit)
    return drawing([field, boundary_layer(shown), *over], title)


def mode_panels(mesh: Mesh, basis: ModalBasis, count: int, part: Mask | None = None) -> list[Panel]:
    """The first modes, each drawn over the outline at rest."""
    rest = _trimmed(mesh, part)
    used = np.unique(mesh.cells if part is None else mesh.cells[part])
    panels = []
    for index, period in enumerate(basis.periods[:count]):
        shape = basis.shapes[:, index].reshape(-1, 2)[used]
        scale = MODE_AMPLITUDE * np.ptp(rest.nodes[:, 1]) / np.linalg.norm(shape, axis=1).max()
        moved = Mesh(rest.nodes + scale * shape, rest.cells, rest.zones)
        layers: list[Layer] = [boundary_layer(rest, stroke="faint"), boundary_layer(moved, stroke="strong")]
        if len(rest.cells) <= MOST_DRAWN_IN_A_MODE:
            layers.insert(1, mesh_layer(moved))
        panels.append(drawing(layers, f"Mode {index + 1}: {amount(period, TIME)}"))
    return panels
