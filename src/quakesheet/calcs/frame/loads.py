"""A frame's masses, and its dead and live loads."""

from collections.abc import Sequence

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.frame.model import OUT_OF_PLANE, Loads
from quakesheet.methods.frames.rigidity import Rigidity

from . import parts
from .inputs import Inputs
from .layout import Layout, si
from .rows import rows_of

NODE_LOADS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")
CASES = ("dead", "live")
DEAD = CASES.index("dead")
LIVE = CASES.index("live")
ACROSS = "a plane frame lies in X-Z, and cannot carry this"


def masses_and_loads(
    inputs: Inputs, layout: Layout, rigidities: Sequence[Rigidity], context: Context
) -> tuple[Floats, Loads, Loads]:
    """The lumped masses, and the two load cases. Whatever has weight gives both mass and dead load."""
    nodal = _node_loads(inputs, layout, context)
    spread = _member_loads(inputs, layout, context)
    per_length = weights_per_length(inputs, layout, rigidities)
    spread[DEAD, :, :, 2] -= per_length[:, None]
    masses = np.zeros(layout.fixed.shape)
    np.add.at(masses[:, :3], layout.ends, (per_length * layout.lengths / (2 * GRAVITY))[:, None, None])
    np.add.at(masses[:, :2], layout.ends, _added_masses(layout)[:, :, None])
    lumps = rows_of(inputs, "masses", parts.Lump, context)
    for index, lump in lumps:
        node = lumps.find(index, "node", layout.numbers)
        mass = si(lump.mass) + si(lump.weight) / GRAVITY
        for direction in (lump.directions or "x y z").split():
            masses[node, "xyz".index(direction)] += mass
        masses[node, 3:] += [si(lump.rotary_x), si(lump.rotary_y), si(lump.rotary_z)]
        if not lump.added_mass:
            nodal[DEAD, node, 2] -= mass * GRAVITY
    return masses, Loads(nodal[DEAD], spread[DEAD]), Loads(nodal[LIVE], spread[LIVE])


def masses_left_out(inputs: Inputs, layout: Layout, axes: Sequence[int], context: Context) -> Floats | None:
    """(nodes, 3) the masses that load the frame, along those of the axes that their `directions` leave out."""
    left_out = np.zeros((len(layout.fixed), 3))
    lumps = rows_of(inputs, "masses", parts.Lump, context)
    for index, lump in lumps:
        if lump.directions and not lump.added_mass:
            missing = [axis for axis in axes if "xyz"[axis] not in lump.directions.split()]
            node = lumps.find(index, "node", layout.numbers)
            left_out[node, missing] += si(lump.mass) + si(lump.weight) / GRAVITY
    return left_out if left_out.any() else None


def weights_per_length(inputs: Inputs, layout: Layout, rigidities: Sequence[Rigidity]) -> Floats:
    """The weight per length of each element: its own, and what it carries."""
    weights = np.array([si(member.weight) for member in layout.members.items])
    if inputs.self_weight:
        weights += [rigidity.unit_weight * rigidity.area for rigidity in rigidities]
    return weights[layout.owners]


def _added_masses(layout: Layout) -> Floats:
    """(elements, 2) a linearly varying added mass, lumped at the ends with the same total and centroid."""
    members = layout.members.items
    start = np.array([si(member.added_weight) for member in members])[layout.owners, None]
    end = np.array([si(member.added_weight_end or member.added_weight) for member in members])[
        layout.owners, None
    ]
    per_length = start + layout.shares * (end - start)
    return (2 * per_length + per_length[:, ::-1]) * layout.lengths[:, None] / (6 * GRAVITY)


def _node_loads(inputs: Inputs, layout: Layout, context: Context) -> Floats:
    rows = rows_of(inputs, "loads", parts.NodeLoad, context)
    loads = np.zeros((2, *layout.fixed.shape))
    for index, row in rows:
        values = [si(getattr(row, key)) for key in NODE_LOADS]
        for freedom in OUT_OF_PLANE:
            if inputs.plane and values[freedom]:
                raise rows.error(index, NODE_LOADS[freedom], ACROSS)
        loads[CASES.index(row.case), rows.find(index, "node", layout.numbers)] += values
    return loads


def _member_loads(inputs: Inputs, layout: Layout, context: Context) -> Floats:
    rows = rows_of(inputs, "member_loads", parts.MemberLoad, context)
    numbers = layout.members.numbered()
    loads = np.zeros((2, len(layout.ends), 2, 3))
    for index, row in rows:
        start = np.array([si(getattr(row, f"w{axis}")) for axis in "xyz"])
        end = np.array([si(getattr(row, f"w{axis}_end") or getattr(row, f"w{axis}")) for axis in "xyz"])
        if inputs.plane and (start[1] or end[1]):
            raise rows.error(index, "wy" if start[1] else "wy_end", ACROSS)
        elements = layout.elements_of(rows.find(index, "member", numbers, "member"))
        loads[CASES.index(row.case), elements] += start + layout.shares[elements, :, None] * (end - start)
    return loads
