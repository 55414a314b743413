"""Peaks of responses, and their correlation, from the signed peaks of the modes."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from quakesheet.mechanics.arrays import Floats

Rule = Literal["cqc", "srss", "abs"]


def modal_correlation(periods: ArrayLike, damping: ArrayLike, rule: Rule = "cqc") -> Floats:
    """Correlation of each pair of modes under white noise, with one damping ratio or one for each mode.

    Only CQC correlates them: the other rules get the identity. Two undamped modes of one period move as one.
    """
    period, ratio = np.broadcast_arrays(np.asarray(periods, dtype=float), np.asarray(damping, dtype=float))
    if rule != "cqc":
        return np.eye(len(period))
    r = period[:, None] / period
    zeta_i = ratio[:, None]
    zeta_j = ratio
    numerator = 8 * np.sqrt(zeta_i * zeta_j) * (zeta_i + r * zeta_j) * r**1.5
    denominator = (1 - r**2) ** 2 + 4 * zeta_i * zeta_j * r * (1 + r**2) + 4 * (zeta_i**2 + zeta_j**2) * r**2
    return np.divide(numerator, denominator, out=np.ones_like(denominator), where=denominator > 0)


def combine_modes(modal: ArrayLike, periods: ArrayLike, damping: ArrayLike, rule: Rule = "cqc") -> Floats:
    """The peak of each response under one ground component. `modal` is (modes, ...) and signed."""
    values = np.asarray(modal, dtype=float)
    if rule == "abs":
        return np.abs(values).sum(axis=0)
    correlated = np.tensordot(modal_correlation(periods, damping, rule), values, axes=1)
    return np.sqrt(np.maximum((values * correlated).sum(axis=0), 0.0))


def response_matrix(modal: Floats, correlation: Floats, other: Floats | None = None) -> Floats:
    """X_rs = Σ_ij ρ_ij x_ir x_js for `modal` of shape (..., modes, responses).

    Its diagonal is the peaks squared. With `other`, the responses s are taken from that array.
    """
    if other is None:
        other = modal
    return np.swapaxes(modal, -1, -2) @ correlation @ other
