"""Mode superposition for a continuum, with a static correction for the modes left out."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.linalg import SuperLU

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.eigen import lowest_modes
from quakesheet.mechanics.oscillator import histories


class SupportedBody(Protocol):
    """A supported elastic body. Its matrices span every degree of freedom; its factors, the free ones."""

    @property
    def stiffness(self) -> sparse.csr_array: ...
    @property
    def mass(self) -> sparse.csr_array: ...
    @property
    def free(self) -> Ints: ...
    @property
    def factors(self) -> SuperLU: ...
    @property
    def rigid_motions(self) -> Floats: ...


@dataclass(frozen=True, eq=False)
class ModalBasis:
    """The lowest modes, of unit modal mass, and after them one residual shape for each direction.

    A residual shape is the static deflection under the inertia that the modes do not carry. Any response is
    its value in each shape times that shape's coordinate.
    """

    frequencies: Floats  # (modes,) rad/s
    participation: Floats  # (modes, directions)
    free_mass: Floats  # (directions,) the mass that is not on a support
    shapes: Floats  # (degrees of freedom, modes + directions)
    accelerations: Floats  # the same shape: times the mass, the load that holds each shape

    @property
    def periods(self) -> Floats:
        """Natural periods in seconds."""
        return 2 * np.pi / self.frequencies

    @property
    def mass_ratios(self) -> Floats:
        """Effective mass over free mass, (modes, directions)."""
        return self.participation**2 / self.free_mass

    def coordinates(self, ground: Floats, time_step: float, damping: ArrayLike, direction: int) -> Floats:
        """Each shape's coordinate under ground acceleration in one direction, (shapes, steps)."""
        oscillators = histories(ground, time_step, self.frequencies, damping)
        modal = self.participation[:, direction, None] * oscillators
        residual = np.zeros((len(self.free_mass), len(ground)))
        residual[direction] = -ground
        return np.concatenate([modal, residual])

    def spectral_coordinates(self, spectral: Floats, peak_ground: float, direction: int) -> Floats:
        """The peak of each shape's coordinate, from the modes' spectral accelerations in one direction."""
        residual = peak_ground * np.eye(len(self.free_mass))[direction]
        return np.concatenate([self.participation[:, direction] * spectral / self.frequencies**2, residual])


def modal_basis(body: SupportedBody, count: int) -> ModalBasis:
    """The `count` lowest modes of a body, or all that it has, with the residual shapes."""
    free = body.free
    rigid = body.rigid_motions
    stiffness = body.stiffness[free][:, free]
    mass = body.mass[free][:, free]
    modes = lowest_modes(stiffness, mass, count, influence=rigid[free], factor=body.factors)
    inertia = (body.mass @ rigid)[free]
    participation = modes.shapes.T @ inertia
    shapes = np.zeros((len(rigid), len(modes.frequencies)))
    shapes[free] = modes.shapes
    left_out = rigid - shapes @ participation
    residual = np.zeros(rigid.shape)
    residual[free] = body.factors.solve((body.mass @ left_out)[free])
    return ModalBasis(
        modes.frequencies,
        participation,
        (rigid[free] * inertia).sum(axis=0),
        np.hstack([shapes, residual]),
        np.hstack([shapes * modes.frequencies**2, left_out]),
    )
