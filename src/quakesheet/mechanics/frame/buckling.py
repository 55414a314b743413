"""How near the static loads bring a frame to elastic buckling."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import LinearOperator, eigsh

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.assembly import System, scatter

MOST_DENSE = 60  # unknowns


@dataclass(frozen=True)
class StabilityCoefficients:
    """The static load over the buckling load. Its true value lies between `sway` and `total`."""

    sway: float  # with every element kept straight
    bowing: float  # of the element nearest to its Euler load between pins

    @property
    def total(self) -> float:
        """By Dunkerley's sum, which errs on the high side."""
        return self.sway + self.bowing


def stability_coefficients(system: System, compression: Floats, plane: bool) -> StabilityCoefficients:
    """From each element's axial compression. A plane frame bows only about its sections' x axes."""
    frame = system.frame
    rigidity = frame.members.bending[:, 0] if plane else frame.members.bending.min(axis=1)
    bowing = compression * frame.clear_lengths**2 / (np.pi**2 * rigidity)
    return StabilityCoefficients(_sway(system, compression), max(float(bowing.max()), 0.0))


def _sway(system: System, compression: Floats) -> float:
    """The greatest eigenvalue of the geometric stiffness of straight elements against the elastic stiffness."""
    frame = system.frame
    along = frame.spans / frame.lengths[:, None]
    across = (np.eye(3) - along[:, :, None] * along[:, None, :]) * (compression / frame.lengths)[
        :, None, None
    ]
    blocks = np.block([[across, -across], [-across, across]])
    translations = frame.member_freedoms[:, [0, 1, 2, 6, 7, 8]]
    geometric = system.expand.T @ scatter(blocks, translations, frame.fixed.size) @ system.expand
    size = geometric.shape[0]
    if compression.max() <= 0 or not geometric.count_nonzero():
        return 0.0
    if size <= MOST_DENSE:
        values = linalg.eigh(geometric.toarray(), system.stiffness.toarray(), eigvals_only=True)
        return max(float(values[-1]), 0.0)
    # The stiffness is added so that the eigenvalue sought is never near zero, where the iteration would not settle.
    flexibility = LinearOperator((size, size), matvec=system.factor.solve, dtype=float)
    start = np.random.default_rng(0).standard_normal(size)
    shifted = geometric + system.stiffness
    values = eigsh(shifted, 1, system.stiffness, Minv=flexibility, which="LA", v0=start, tol=1e-8)[0]
    return max(float(values[0]) - 1, 0.0)
