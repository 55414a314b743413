"""The static state and the signed modal responses of one member, and the envelopes that follow from them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.envelopes.shapes import AbsoluteSum, Ellipsoids, Envelope, rectangle
from quakesheet.mechanics.modal_combination import response_matrix


@dataclass(frozen=True, eq=False)
class ModalDemand:
    """Mode n gives `modal[l, n] * spectra[k, n]` when ground component k acts along the structure's axis l.

    The axes are x, y and the vertical; the components are the major, the intermediate and the vertical, and
    are uncorrelated. An angle runs anticlockwise from x to the major component.
    """

    static: Floats  # (responses,)
    modal: Floats  # (3, modes, responses)
    spectra: Floats  # (3, modes) ordinates, or (3, 1) multiples of the spectrum that `modal` already holds
    correlation: Floats  # (modes, modes)

    def under(self, component: int, axis: int) -> Floats:
        """The modal responses (modes, responses) to one ground component acting along one axis."""
        return self.modal[axis] * self.spectra[component][:, None]

    def with_equal_spectra(self) -> "ModalDemand":
        """The demand with the greater horizontal spectrum for both horizontal components."""
        greater = self.spectra[:2].max(axis=0)
        return replace(self, spectra=np.stack([greater, greater, self.spectra[2]]))

    @cached_property
    def _every_angle(self) -> Ellipsoids:
        """The response matrix as a function of the angle, X(θ) = mean + cosine·cos 2θ + sine·sin 2θ."""
        along = np.stack([self.under(0, 0), self.under(1, 1)])
        across = np.stack([self.under(0, 1), -self.under(1, 0)])
        at_zero = response_matrix(along, self.correlation).sum(axis=0)
        at_right_angle = response_matrix(across, self.correlation).sum(axis=0)
        coupling = response_matrix(along, self.correlation, across).sum(axis=0)
        return Ellipsoids(
            mean=(at_zero + at_right_angle) / 2 + response_matrix(self.under(2, 2), self.correlation),
            cosine=(at_zero - at_right_angle) / 2,
            sine=(coupling + coupling.T) / 2,
        )

    def over_angles(self, first: float = 0.0, last: float = np.pi) -> Ellipsoids:
        """The supreme envelope: the union of the ellipsoids over a range of angles."""
        return self._every_angle.between(first, last)

    def at_angle(self, angle: float) -> Ellipsoids:
        """The elliptical envelope for one angle of the ground motion."""
        return self.over_angles(angle, angle)

    def absolute_sum(self, angle: float) -> AbsoluteSum:
        """The envelope in which every mode, under every component, may peak at once."""
        cos, sin = np.cos(angle), np.sin(angle)
        major = cos * self.under(0, 0) + sin * self.under(0, 1)
        intermediate = cos * self.under(1, 1) - sin * self.under(1, 0)
        return AbsoluteSum(np.vstack([major, intermediate, self.under(2, 2)]))

    def axis_peaks(self) -> Floats:
        """Peak responses (3, responses) to motion along x, y and z, with the greater spectrum along x and y."""
        modal = self.modal * self.with_equal_spectra().spectra[:, :, None]
        return np.sqrt(np.maximum(np.diagonal(response_matrix(modal, self.correlation), 0, 1, 2), 0.0))

    def percentage_rule(self, share: float) -> Envelope:
        """One rectangle for each axis: its peaks in full, with `share` of those along the other axes."""
        peaks = self.axis_peaks()
        leading = peaks if peaks[2].any() else peaks[:2]
        return tuple(rectangle((1 - share) * full + share * peaks.sum(axis=0)) for full in leading)
