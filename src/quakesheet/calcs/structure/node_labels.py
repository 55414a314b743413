"""The names of a frame's nodes on its drawing, clear of the members and of one another."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.model import Frame
from quakesheet.sheet.figures import Label, Layer, Line

Side = Literal["right", "below", "above", "left"]
SIDES: dict[Side, Floats] = {
    "right": np.array([1.0, 0.0]),
    "below": np.array([0.0, -1.0]),
    "above": np.array([0.0, 1.0]),
    "left": np.array([-1.0, 0.0]),
}
LETTER, SPACE, LINE, OFFSET = 4.8, 6.0, 8.0, 4.0  # points
CORNER, LEADERS = 7.0, (14.0, 20.0, 26.0)  # points, above or below the node


class Spot(NamedTuple):
    """Where a name may stand: on one side of a point that is `shift` from its node."""

    side: Side
    shift: Floats
    has_leader: bool = False


def node_labels(frame: Frame, points: Floats, scale: float, nodes: Sequence[int]) -> list[Layer]:
    """Where names would crowd, joints keep theirs before the nodes along a member. `scale` gives points."""
    members = scale * points[frame.members.ends]
    joints = np.bincount(frame.members.ends.ravel(), minlength=len(points)) != 2
    layers, taken = list[Layer](), list[tuple[Floats, Floats]]()
    for node in sorted(nodes, key=lambda node: not joints[node]):
        half = np.array([LETTER * len(frame.names[node]), LINE]) / 2
        centres = [
            (spot, scale * points[node] + spot.shift + SIDES[spot.side] * (half + OFFSET))
            for spot in _spots(with_leaders=bool(joints[node]))
        ]
        centres.sort(key=lambda each: _crosses(members, each[1], half + 1))
        for spot, centre in centres if joints[node] else centres[:1]:
            if not any((np.abs(centre - other) < half + size + [SPACE, 0]).all() for other, size in taken):
                taken.append((centre, half))
                (x0, y0), (x, y) = points[node], points[node] + spot.shift / scale
                layers += [Line([x0, x], [y0, y], stroke="thin")] if spot.has_leader else []
                layers.append(Label(x, y, frame.names[node], spot.side))
                break
    return layers


def _spots(with_leaders: bool) -> Iterator[Spot]:
    """The nearest first: beside the node, at its corners, then at the end of a leader."""
    level: tuple[Side, Side] = "right", "left"
    upright: tuple[Side, Side] = "above", "below"
    yield from (Spot(side, np.zeros(2)) for side in SIDES)
    yield from (Spot(side, CORNER * SIDES[way]) for way in upright for side in level)
    for length in LEADERS if with_leaders else ():
        yield from (Spot(side, length * (SIDES[side] - [0.35 * SIDES[side][1], 0]), True) for side in upright)


def _crosses(members: Floats, centre: Floats, half: Floats) -> bool:
    """Whether any of the lines (count, 2 ends, 2) passes through a box: no axis of either parts the two."""
    middle, reach = members.mean(axis=1) - centre, (members[:, 1] - members[:, 0]) / 2
    normals = reach[:, ::-1] * [1, -1]
    beside = (np.abs(middle) < half + np.abs(reach)).all(axis=1)
    return bool((beside & (np.abs((middle * normals).sum(axis=1)) < np.abs(normals) @ half)).any())
