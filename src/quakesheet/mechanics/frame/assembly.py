"""The assembled and factored frame. A mechanism is refused here, by node and direction."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.eigen import factorize
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.frame.constraints import following, tie_matrix
from quakesheet.mechanics.frame.elements import Elements, elements_of
from quakesheet.mechanics.frame.model import Frame, Spring, rigid_arm

SINGULAR = 1e-14  # the least eigenvalue of a stable stiffness matrix, scaled to a unit diagonal


@dataclass(frozen=True)
class System:
    """A frame ready to solve. Matrices are on the unknowns unless their names say otherwise."""

    frame: Frame
    elements: Elements
    ties: sparse.csr_array  # every freedom from those that follow no other
    unknowns: Ints  # the freedoms that are neither fixed nor followers
    expand: sparse.csr_array  # every freedom from the unknowns
    nodal_stiffness: sparse.csr_array  # members and springs, on every freedom
    idle: Floats  # (nodes, 3, 3) projection on the rotations of pinned joints, which nothing resists
    stiffness: sparse.csr_array
    mass: sparse.csr_array
    factor: SuperLU

    @property
    def influence(self) -> Floats:
        """Influence vectors (unknowns, 3): the motion of the unknowns for a unit ground motion in X, Y or Z."""
        return (self.unknowns[:, None] % 6 == np.arange(3)).astype(float)


def assemble(frame: Frame) -> System:
    """Assemble and factor the frame."""
    for start, end in frame.members.ends[frame.clear_lengths <= 1e-9]:
        raise ModelError(f"the member from {frame.names[start]} to {frame.names[end]} has no flexible length")
    elements = elements_of(frame)
    ties = tie_matrix(frame)
    unknowns = np.flatnonzero(~(frame.fixed | following(frame)))
    if not unknowns.size:
        raise ModelError("every node is fixed, so nothing can move")
    expand = ties[:, unknowns]
    blocks = elements.transformation.transpose(0, 2, 1) @ elements.stiffness @ elements.transformation
    nodal = scatter(blocks, frame.member_freedoms, frame.fixed.size) + spring_stiffness(frame)
    idle, holding = _idle_rotations(frame, ties.T @ nodal @ ties, unknowns)
    stiffness = sparse.csr_array(expand.T @ nodal @ expand + holding[unknowns][:, unknowns])
    mass = sparse.csr_array(expand.T @ sparse.diags_array(frame.masses.ravel()) @ expand)
    refuse_idle(frame, idle, (ties.T.power(2) @ frame.masses.ravel()).reshape(-1, 6))
    factor = _stable_factor(frame, stiffness, expand)
    return System(frame, elements, ties, unknowns, expand, nodal, idle, stiffness, mass, factor)


def scatter(blocks: Floats, freedoms: Ints, size: int) -> sparse.csr_array:
    """Sum square `blocks` (count, n, n) into a sparse matrix at `freedoms` (count, n)."""
    rows = np.broadcast_to(freedoms[:, :, None], blocks.shape).ravel()
    columns = np.broadcast_to(freedoms[:, None, :], blocks.shape).ravel()
    return sparse.csr_array((blocks.ravel(), (rows, columns)), shape=(size, size))


def spring_stretch(frame: Frame, spring: Spring) -> tuple[Ints, Floats]:
    """The twelve freedoms of a spring's ends, and the 6 × 12 matrix that gives its deformation from them."""
    other = spring.node if spring.other is None else spring.other
    freedoms = (6 * np.array([[spring.node], [other]]) + np.arange(6)).ravel()
    if spring.other is None:  # the ground does not move
        return freedoms, np.hstack([np.eye(6), np.zeros((6, 6))])
    arm = rigid_arm(frame.coordinates[spring.node] - frame.coordinates[other])
    return freedoms, np.hstack([np.eye(6), -arm])


def spring_stiffness(frame: Frame) -> sparse.csr_array:
    """The springs' stiffness on every freedom."""
    blocks = np.zeros((len(frame.springs), 12, 12))
    freedoms = np.zeros((len(frame.springs), 12), dtype=int)
    for row, spring in enumerate(frame.springs):
        freedoms[row], stretch = spring_stretch(frame, spring)
        blocks[row] = stretch.T @ spring.stiffness @ stretch
    return scatter(blocks, freedoms, frame.fixed.size)


def refuse_idle(frame: Frame, idle: Floats, actions: Floats) -> None:
    """Refuse a moment or rotary mass, among `actions` (nodes, 6), on a rotation that nothing resists."""
    unresisted = np.abs(np.einsum("nij,nj->ni", idle, actions[:, 3:]))
    for node, axis in np.argwhere(unresisted > 1e-9 * np.abs(actions).max()):
        raise _mechanism(frame, node, 3 + axis)


def _idle_rotations(frame: Frame, tied: sparse.sparray, unknowns: Ints) -> tuple[Floats, sparse.csr_array]:
    """Find the joint rotations that nothing resists, as where every member is pinned.

    Returns the projection (nodes, 3, 3) on those rotations, and the stiffness of dummy springs that hold
    them.
    """
    rotations = 6 * np.arange(len(frame.names))[:, None] + np.arange(3, 6)
    rows = np.repeat(rotations, 3, axis=1).ravel()
    columns = np.tile(rotations, 3).ravel()
    blocks = sparse.csr_array(tied)[rows, columns].reshape(-1, 3, 3)
    scale = np.abs(blocks).max(axis=(1, 2))
    scale[scale == 0] = 1.0
    free = np.isin(rotations, unknowns)
    blocks = np.where(free[:, :, None] & free[:, None, :], blocks / scale[:, None, None], np.eye(3))
    values, axes = np.linalg.eigh(blocks)
    idle = (axes * (np.abs(values) < 1e-13)[:, None, :]) @ axes.transpose(0, 2, 1)
    return idle, scatter(idle * scale[:, None, None], rotations, frame.fixed.size)


def _stable_factor(frame: Frame, stiffness: sparse.csr_array, expand: sparse.csr_array) -> SuperLU:
    """Factor the stiffness, or raise ModelError if inverse iteration finds a motion that nothing resists."""
    diagonal = stiffness.diagonal()
    motion = (diagonal <= 0).astype(float)
    if not motion.any():
        try:
            factor = factorize(stiffness)
            singular = False
        except RuntimeError:
            factor = factorize(stiffness + sparse.diags_array(1e-12 * diagonal))
            singular = True
        motion = np.random.default_rng(0).standard_normal(diagonal.size) / np.sqrt(diagonal)
        for _ in range(3):
            motion = factor.solve(diagonal * motion)
            motion /= np.sqrt(diagonal @ motion**2)
        if not singular and motion @ (stiffness @ motion) > SINGULAR:
            return factor
    size = np.abs(expand @ motion).reshape(-1, 6)
    size[:, 3:] *= 1e-3  # name a translation if there is one
    node, freedom = divmod(int(np.argmax(size >= 0.999 * size.max())), 6)
    raise _mechanism(frame, node, freedom)


def _mechanism(frame: Frame, node: int, freedom: int) -> ModelError:
    verb = "move along" if freedom < 3 else "turn about"
    motion = f"{verb} {'xyz'[freedom % 3]}"
    return ModelError(
        f"the frame is a mechanism: node {frame.names[node]} can {motion} without resistance; "
        "add a support, a spring or a member, or remove a release"
    )
