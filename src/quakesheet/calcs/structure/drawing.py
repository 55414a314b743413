"""A frame drawn in elevation, or in an oblique view if it has depth."""

from collections.abc import Sequence

import numpy as np

from quakesheet.calcs.structure.node_labels import node_labels
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.elements import local_axes
from quakesheet.mechanics.frame.model import Frame
from quakesheet.sheet.figures import Arrow, Label, Layer, Line, Panel, Points, Stroke, drawing

# Right and up, from 20° round and 30° above.
OBLIQUE = np.array([[0.940, 0.342, 0.0], [-0.171, 0.470, 0.866]])
ELEVATION = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]])
MOST_CURVED = 400  # elements; more are drawn straight
EXAGGERATION = 0.07  # the largest displacement drawn, over the size of the frame
ROOM = np.array([380.0, 170.0])  # points: the width and height of a frame on the page
AXIS_LENGTH = 22.0  # points


def view_of(frame: Frame) -> Floats:
    """(2, 3) the directions in space that are right and up on the page."""
    return OBLIQUE if np.ptp(frame.coordinates[:, 1]) > 1e-9 else ELEVATION


def model_panel(
    frame: Frame, displacements: Floats | None = None, title: str = "", labelled: Sequence[int] = ()
) -> Panel:
    """The members, supports and `labelled` nodes; or, given displacements, the deflected shape."""
    view = view_of(frame)
    points, size = frame.coordinates @ view.T, float(np.ptp(frame.coordinates, axis=0).max())
    straight = points[frame.members.ends]
    if displacements is not None:
        return drawing(
            [_line(straight, "faint"), _line(_deflected(frame, displacements, size) @ view.T, "strong")],
            title,
        )
    layers: list[Layer] = [_line(straight, "strong")]
    if ties := [(tie.leader, node) for tie in frame.ties for node in tie.followers]:
        layers.insert(0, _line(points[np.array(ties)], "faint", "Diaphragm or rigid link"))
    held = np.flatnonzero((frame.fixed & ~frame.fixed.all(axis=0)).any(axis=1))
    if held.size:
        layers.append(Points(points[held, 0], points[held, 1], "Support", "triangle"))
    if sprung := [spring.node for spring in frame.springs]:
        layers.append(Points(points[sprung, 0], points[sprung, 1], "Spring", "ring"))
    scale = 1 / float((np.ptp(points, axis=0) / ROOM).max())
    layers += node_labels(frame, points, scale, labelled)
    origin = points.min(axis=0) - AXIS_LENGTH / scale * np.array([1.8, 0.8])
    for name, way in zip("XYZ", AXIS_LENGTH / scale * view.T, strict=True):
        if way.any():
            (x0, y0), (x1, y1) = origin, origin + way
            layers += [Arrow(x0, y0, x1, y1), Label(x1, y1, name, "above" if name == "Z" else "right")]
    return drawing(layers, title)


def _line(paths: Floats, stroke: Stroke, label: str = "") -> Line:
    """Paths (count, points, 2) as one line with gaps."""
    gaps = np.full((len(paths), 1, 2), np.nan)
    x, y = np.concatenate([paths, gaps], axis=1).reshape(-1, 2).T
    return Line(x, y, label, stroke)


def _deflected(frame: Frame, displacements: Floats, size: float) -> Floats:
    """Points along each member, on the cubic through its nodes' displacements and rotations."""
    ends = frame.members.ends
    along = np.linspace(0, 1, 7 if len(ends) <= MOST_CURVED else 2)[:, None]
    start, end = (displacements[ends[:, side], None] for side in (0, 1))
    chord = end[..., :3] - start[..., :3]
    axis = local_axes(frame)[:, None, 2]
    across = chord - axis * np.sum(chord * axis, axis=2, keepdims=True)
    continuous = np.isinf(frame.members.connections[:, :, :2].min(axis=2))[:, :, None, None]
    bows = [
        (np.cross(node[..., 3:], frame.spans[:, None]) - across) * continuous[:, side]
        for side, node in enumerate((start, end))
    ]
    moved = start[..., :3] + along * chord + along * (1 - along) * ((1 - along) * bows[0] - along * bows[1])
    scale = EXAGGERATION * size / (np.linalg.norm(moved, axis=2).max() or np.inf)
    return frame.coordinates[ends[:, 0], None] + along * frame.spans[:, None] + scale * moved
