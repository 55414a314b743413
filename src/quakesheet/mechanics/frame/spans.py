"""Section forces between the two faces of an element, by statics from its start."""

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.elements import local_axes
from quakesheet.mechanics.frame.model import Frame


def loads_at_faces(frame: Frame, distributed: Floats | None) -> Floats:
    """(members, 2, 3) the load per length along local x, y and z, at the faces of the rigid zones."""
    if distributed is None:
        return np.zeros((len(frame.lengths), 2, 3))
    slope = (distributed[:, 1] - distributed[:, 0]) / frame.lengths[:, None]
    at_faces = distributed + (frame.members.rigid_zones * [1, -1])[:, :, None] * slope[:, None]
    return np.einsum("mij,mej->mei", local_axes(frame), at_faces)


def forces_within(ends: Floats, load: Floats, length: float, shares: Floats) -> Floats:
    """(points, 6) the forces at `shares` of the clear length, from those at the faces (2, 6) and the load (2, 3).

    They are the straight line between the faces, plus what the load adds in a simple span.
    """
    s = shares[:, None]
    forces = (1 - s) * ends[0] + s * ends[1]
    moment = length**2 * s * (1 - s) * (load[0] * (2 - s) + load[1] * (1 + s)) / 6
    force = length * s * (1 - s) * (load[1] - load[0]) / 2
    # A load along +y bends the +y side into tension, which is a negative Mx; and so for x and My.
    forces[:, 1] -= moment[:, 1]
    forces[:, 2] -= moment[:, 0]
    forces[:, 0] -= force[:, 2]
    forces[:, 3:5] += force[:, :2]
    return forces
