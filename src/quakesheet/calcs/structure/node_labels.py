"""The names of a frame's nodes on its drawing, clear of the members and of one another."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.model import Frame
from quakesheet.sheet.figures import Label

Side = Literal["right", "below", "above", "left"]
SIDES: dict[Side, Floats] = {
    "right": np.array([1.0, 0.0]),
    "below": np.array([0.0, -1.0]),
    "above": np.array([0.0, 1.0]),
    "left": np.array([-1.0, 0.0]),
}
LETTER, SPACE, LINE, OFFSET = 4.8, 6.0, 8.0, 4.0  # points
CLEAR = 0.5  # the cosine of the angle from a member at which a side is free


def node_labels(frame: Frame, points: Floats, scale: float, nodes: Sequence[int]) -> list[Label]:
    """Where names would crowd, joints keep theirs before the nodes along a member. `scale` gives points."""
    ends = frame.members.ends
    members = np.bincount(ends.ravel(), minlength=len(points))
    labels, taken = [], list[tuple[Floats, Floats]]()
    for node in sorted(nodes, key=lambda node: bool(members[node] == 2)):
        sides = _free_sides(points[ends[:, ::-1][ends == node]] - points[node])
        half = np.array([LETTER * len(frame.names[node]) + SPACE, LINE]) / 2
        for side in sides[:1] if members[node] == 2 else sides:
            centre = scale * points[node] + SIDES[side] * (half + OFFSET)
            if not any((np.abs(centre - other) < half + size).all() for other, size in taken):
                taken.append((centre, half))
                labels.append(Label(points[node, 0], points[node, 1], frame.names[node], side))
                break
    return labels


def _free_sides(members: Floats) -> list[Side]:
    """First the sides that no member leaves by, and then those farthest from any."""
    ways = members / np.maximum(np.hypot(*members.T), 1e-9)[:, None]
    return sorted(SIDES, key=lambda side: round(float((ways @ SIDES[side]).max(initial=CLEAR)), 6))
