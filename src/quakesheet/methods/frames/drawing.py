"""A frame drawn in elevation, or in an oblique view if it has depth."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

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


Side = Literal["right", "below", "above", "left"]
SIDES: dict[Side, Floats] = {
    "right": np.array([1.0, 0.0]),
    "below": np.array([0.0, -1.0]),
    "above": np.array([0.0, 1.0]),
    "left": np.array([-1.0, 0.0]),
}
LETTER = 4.8
SPACE = 6.0
LINE = 8.0
OFFSET = 4.0
CORNER = 7.0
LEADERS = (14.0, 20.0, 26.0)


def view_of(frame: Frame) -> Floats:
    """(2, 3) the directions in space that are right and up on the page."""
    return OBLIQUE if np.ptp(frame.coordinates[:, 1]) > 1e-9 else ELEVATION


def model_panel(
    frame: Frame, displacements: Floats | None = None, title: str = "", labelled: Sequence[int] = ()
) -> Panel:
    """The members, supports and `labelled` nodes; or, given displacements, the deflected shape."""
    view = view_of(frame)
    points = frame.coordinates @ view.T
    size = float(np.ptp(frame.coordinates, axis=0).max())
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
    layers += _coordinate_axes(view, points, scale)
    return drawing(layers, title)


def _coordinate_axes(view: Floats, points: Floats, scale: float) -> list[Layer]:
    """Arrows for the global axes that can be seen, below and left of the frame."""
    layers: list[Layer] = []
    origin = points.min(axis=0) - AXIS_LENGTH / scale * np.array([1.8, 0.8])
    for name, direction in zip("XYZ", AXIS_LENGTH / scale * view.T, strict=True):
        if direction.any():
            x0, y0 = origin
            x1, y1 = origin + direction
            layers += [Arrow(x0, y0, x1, y1), Label(x1, y1, name, "above" if name == "Z" else "right")]
    return layers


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


class LabelPosition(NamedTuple):
    """Where a name may stand: on one side of a point that is `shift` from its node."""

    side: Side
    shift: Floats
    has_leader: bool = False


def node_labels(frame: Frame, points: Floats, scale: float, nodes: Sequence[int]) -> list[Layer]:
    """Label the nodes without overlaps, joints first. `scale` turns lengths into points on the page."""
    members = scale * points[frame.members.ends]
    joints = np.bincount(frame.members.ends.ravel(), minlength=len(points)) != 2
    layers = list[Layer]()
    taken = list[tuple[Floats, Floats]]()
    for node in sorted(nodes, key=lambda node: not joints[node]):
        half = np.array([LETTER * len(frame.names[node]), LINE]) / 2
        centres = []
        for position in _label_positions(with_leaders=bool(joints[node])):
            centre = scale * points[node] + position.shift + SIDES[position.side] * (half + OFFSET)
            centres.append((position, centre))
        centres.sort(key=lambda each: _crosses(members, each[1], half + 1))
        if not joints[node]:
            centres = centres[:1]  # a node along a member gets its best position, or no label
        for position, centre in centres:
            if not any((np.abs(centre - other) < half + size + [SPACE, 0]).all() for other, size in taken):
                taken.append((centre, half))
                (x0, y0) = points[node]
                (x, y) = points[node] + position.shift / scale
                if position.has_leader:
                    layers.append(Line([x0, x], [y0, y], stroke="thin"))
                layers.append(Label(x, y, frame.names[node], position.side))
                break
    return layers


def _label_positions(with_leaders: bool) -> Iterator[LabelPosition]:
    """The nearest first: beside the node, at its corners, then at the end of a leader."""
    level: tuple[Side, Side] = "right", "left"
    upright: tuple[Side, Side] = "above", "below"
    for side in SIDES:
        yield LabelPosition(side, np.zeros(2))
    for corner in upright:
        for side in level:
            yield LabelPosition(side, CORNER * SIDES[corner])
    if with_leaders:
        for length in LEADERS:
            for side in upright:
                slanted = SIDES[side] - [0.35 * SIDES[side][1], 0]
                yield LabelPosition(side, length * slanted, has_leader=True)


def _crosses(members: Floats, centre: Floats, half: Floats) -> bool:
    """Whether any of the lines (count, 2 ends, 2) passes through a box, by the separating-axis test."""
    middle = members.mean(axis=1) - centre
    reach = (members[:, 1] - members[:, 0]) / 2
    normals = reach[:, ::-1] * [1, -1]
    beside = (np.abs(middle) < half + np.abs(reach)).all(axis=1)
    return bool((beside & (np.abs((middle * normals).sum(axis=1)) < np.abs(normals) @ half)).any())
