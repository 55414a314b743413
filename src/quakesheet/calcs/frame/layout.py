"""From the rows of a frame to its nodes and elements, with its supports, ties and springs."""

from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.errors import hint
from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.frame.model import (
    DIAPHRAGM,
    FREEDOMS,
    OUT_OF_PLANE,
    RIGID_BODY,
    Flags,
    Spring,
    Tie,
    section_axes,
)
from quakesheet.project.fields import Invalid
from quakesheet.sheet import Value

from . import parts
from .inputs import Inputs
from .rows import Rows, rows_of

MOST_NODES, MOST_ELEMENTS = 5_000, 15_000


@dataclass(frozen=True, eq=False)
class Layout:
    """The nodes as given, then those inside divided members; and the elements, member by member."""

    members: Rows[parts.Member]
    numbers: dict[str, int]  # of the given nodes
    names: list[str]
    coordinates: Floats
    fixed: Flags
    owners: Ints  # each element's member
    ends: Ints
    shares: Floats  # (elements, 2) how far along its member each end lies
    x_axes: Floats
    connections: Floats
    rigid_zones: Floats

    @property
    def lengths(self) -> Floats:
        """Of the elements, from node to node."""
        return np.linalg.norm(np.diff(self.coordinates[self.ends], axis=1)[:, 0], axis=1)

    def elements_of(self, member: int) -> range:
        """A member's elements, from its start to its end."""
        return range(*np.searchsorted(self.owners, [member, member + 1]))


def si(value: Value | None) -> float:
    """A quantity that is zero when left out."""
    return value.si if value else 0.0


def lay_out(inputs: Inputs, context: Context) -> Layout:
    """Check the nodes and members, and divide the members."""
    nodes = rows_of(inputs.nodes, parts.Node, "nodes", context)
    members = rows_of(inputs.members, parts.Member, "members", context)
    if not members.items:
        raise Invalid("a frame needs at least one member", "members")
    counts = np.array([member.divisions or inputs.divisions for member in members.items])
    if counts.sum() > MOST_ELEMENTS or len(nodes.items) + (counts - 1).sum() > MOST_NODES:
        raise Invalid(
            f"once divided, a frame has at most {MOST_NODES:,} nodes and {MOST_ELEMENTS:,} elements",
            "members",
        )
    numbers = nodes.numbered()
    members.numbered()
    names, points = list(numbers), [np.array([node.x.si, si(node.y), node.z.si]) for node in nodes.items]
    for index, node in nodes:
        if inputs.plane and si(node.y):
            raise nodes.error(index, "y", "a plane frame lies in X-Z, with Z up: leave y out")
    chains, shares = [], []
    for index, member in members:
        start, end = (members.find(index, field, numbers) for field in ("start", "end"))
        along = _division(members, index, float(np.linalg.norm(points[end] - points[start])), counts[index])
        chain = [start, *range(len(names), len(names) + counts[index] - 1), end]
        names += [f"{member.name}/{number}" for number in range(1, counts[index])]
        points += [points[start] + share * (points[end] - points[start]) for share in along[1:-1]]
        chains.append(np.column_stack([chain[:-1], chain[1:]]))
        shares.append(np.column_stack([along[:-1], along[1:]]))
    coordinates, ends, owners = np.array(points), np.vstack(chains), np.repeat(np.arange(counts.size), counts)
    rolls = np.array([_roll(members, index, inputs.plane) for index, _ in members])[owners]
    x_axes = section_axes(coordinates[ends[:, 1]] - coordinates[ends[:, 0]], rolls, plane=inputs.plane)
    fixed = np.zeros((len(names), 6), dtype=bool)
    fixed[: len(numbers)] = [_chosen(node.support, parts.SUPPORTS, FREEDOMS) for node in nodes.items]
    fixed[:, OUT_OF_PLANE] |= inputs.plane
    return Layout(
        members,
        numbers,
        names,
        coordinates,
        fixed,
        owners,
        ends,
        np.vstack(shares),
        x_axes,
        *_ends(members, counts),
    )


def _chosen(words: str, sets: dict[str, tuple[str, ...]], choices: tuple[str, ...]) -> list[bool]:
    return [choice in sets.get(words, words.split()) for choice in choices]


def _roll(members: Rows[parts.Member], index: int, plane: bool) -> float:
    roll = si(members.items[index].roll)
    if plane and abs(np.sin(roll)) > 1e-9:
        raise members.error(
            index, "roll", "a plane frame bends about each section's x axis: the roll is 0 or 180 deg"
        )
    return roll


def _division(members: Rows[parts.Member], index: int, length: float, count: int) -> Floats:
    """Where a member's nodes lie, as shares of its length: evenly between the rigid zones."""
    member = members.items[index]
    if length < 1e-6:
        raise members.error(index, "end", "the member has no length: its two nodes are at one point")
    first, last = si(member.rigid_start) / length, 1 - si(member.rigid_end) / length
    if last - first < 1e-3:
        field = "rigid_end" if member.rigid_end else "rigid_start"
        raise members.error(index, field, "the rigid zones leave no flexible length")
    return np.concatenate([[0.0], np.linspace(first, last, count + 1)[1:-1], [1.0]])


def _ends(members: Rows[parts.Member], counts: Ints) -> tuple[Floats, Floats]:
    """The connections and rigid zones of every element."""
    connections, zones = np.full((counts.sum(), 2, 3), np.inf), np.zeros((counts.sum(), 2))
    outer = np.column_stack([np.cumsum(counts) - counts, np.cumsum(counts) - 1])
    for index, member in members:
        for side, name in enumerate(("start", "end")):
            element, spring = outer[index, side], getattr(member, f"connection_{name}")
            released = _chosen(getattr(member, f"release_{name}"), parts.HINGES, parts.RELEASES)
            if spring and released[0]:
                raise members.error(index, f"connection_{name}", "this end is already released in Mx")
            connections[element, side, 0] = spring.si if spring else np.inf
            connections[element, side, released] = 0.0
            zones[element, side] = si(getattr(member, f"rigid_{name}"))
    return connections, zones


def ties_of(inputs: Inputs, layout: Layout) -> tuple[Tie, ...]:
    """The diaphragms and rigid links. The first node of each leads."""
    ties = []
    for key, freedoms in (("diaphragms", DIAPHRAGM), ("rigid_links", RIGID_BODY)):
        for index, group in enumerate(map(str.split, getattr(inputs, key))):
            if unknown := next((name for name in group if name not in layout.numbers), None):
                raise Invalid(f'there is no node "{unknown}"{hint(unknown, layout.numbers)}', key, index)
            nodes = [layout.numbers[name] for name in group]
            if key == "diaphragms" and np.ptp(layout.coordinates[nodes, 2]) > 1e-6:
                raise Invalid("the nodes of a diaphragm must be at one level", key, index)
            kept = tuple(freedom for freedom in freedoms if not (inputs.plane and freedom in OUT_OF_PLANE))
            ties.append(Tie(nodes[0], tuple(nodes[1:]), kept))
    return tuple(ties)


def springs_of(inputs: Inputs, layout: Layout, context: Context) -> tuple[Spring, ...]:
    """Each spring as a matrix in global axes."""
    rows, springs = rows_of(inputs.springs, parts.Spring, "springs", context), []
    for index, row in rows:
        terms = {
            key: context.value(given).si if (given := getattr(row, key)) else 0.0
            for key in (*FREEDOMS, "x_ry", "y_rx")
        }
        matrix = np.diag([terms[key] for key in FREEDOMS])
        for key, along, about in (("x_ry", 0, 4), ("y_rx", 1, 3)):
            matrix[along, about] = matrix[about, along] = terms[key]
            if terms[key] ** 2 > matrix[along, along] * matrix[about, about] * (1 + 1e-9):
                raise rows.error(
                    index,
                    key,
                    "its square exceeds the product of the two direct terms, which no pile can give",
                )
        if not matrix.any() or (matrix.diagonal() < 0).any():
            raise rows.error(index, "", "a spring needs some stiffness, and none that is negative")
        cos, sin = np.cos(si(row.angle)), np.sin(si(row.angle))
        turn = np.kron(np.eye(2), [[cos, -sin, 0.0], [sin, cos, 0.0], [0.0, 0.0, 1.0]])
        other = rows.find(index, "to", layout.numbers) if row.to else None
        node, matrix = rows.find(index, "node", layout.numbers), (row.count or 1) * turn @ matrix @ turn.T
        stiff = matrix.diagonal() > 1e-12 * matrix.max()
        if other is None and layout.fixed[node][stiff].all():
            raise rows.error(
                index, "node", "the node is held wherever this spring acts, so it would do nothing"
            )
        springs.append(Spring(node, matrix, other))
    return tuple(springs)
