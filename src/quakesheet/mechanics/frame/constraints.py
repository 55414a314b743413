"""Supports, diaphragms and rigid links, as one matrix from the unknowns to all the nodes' freedoms."""

import numpy as np
from scipy import sparse

from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.frame.model import FREEDOMS, Flags, Frame, rigid_arm


def following(frame: Frame) -> Flags:
    """Flags (nodes, 6) for the freedoms that are tied to another node. Conflicting ties are refused."""
    follows = np.zeros_like(frame.fixed)
    for tie in frame.ties:
        for node in tie.followers:
            already_tied = follows[node, list(tie.freedoms)].any()
            if already_tied or node == tie.leader:
                raise ModelError(f"node {frame.names[node]} is tied twice by diaphragms or rigid links")
            follows[node, list(tie.freedoms)] = True
    for node, freedom in np.argwhere(follows & frame.fixed):
        raise ModelError(
            f"node {frame.names[node]} is both supported and tied to another node in {FREEDOMS[freedom]}: "
            "support the first node of the diaphragm or rigid link instead"
        )
    return follows


def tie_matrix(frame: Frame) -> sparse.csr_array:
    """The square matrix that gives every freedom from those that follow no other."""
    follows = following(frame).ravel()
    own = np.flatnonzero(~follows)
    rows = [own]
    columns = [own]
    values = [np.ones(own.size)]
    for tie in frame.ties:
        nodes = np.array(tie.followers, dtype=int)
        freedoms = np.array(tie.freedoms)
        arms = rigid_arm(frame.coordinates[nodes] - frame.coordinates[tie.leader])
        block = arms[:, freedoms][:, :, freedoms]
        node, row, column = np.nonzero(block)
        rows.append(6 * nodes[node] + freedoms[row])
        columns.append(6 * tie.leader + freedoms[column])
        values.append(block[node, row, column])
    entries = (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns)))
    matrix = sparse.csr_array(entries, shape=(follows.size, follows.size))
    # A leader may itself follow another node. Each squaring of the matrix halves the length of such chains.
    for _ in range(len(frame.ties).bit_length() + 1):
        unresolved = matrix.indices[follows[matrix.indices]]
        if not unresolved.size:
            return matrix
        matrix = matrix @ matrix
    raise ModelError(f"node {frame.names[unresolved[0] // 6]} follows itself through a loop of ties")
