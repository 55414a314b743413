"""Linear oscillators under ground motion, by the exact recurrence for piecewise-linear excitation.

Each obeys u'' + 2 ζ ω u' + ω² u = −a(t) from rest. Time runs along the last axis of every array.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm
from scipy.linalg.lapack import dtbtrs

from .arrays import Floats
from .errors import ModelError

ResponseKind = Literal["displacement", "velocity", "total_acceleration"]

POINTS_PER_PERIOD = 20  # the samples then miss a harmonic peak by at most 1.2 %
MOST_SUBDIVISIONS = 10  # a stiffer oscillator follows the ground, whose peaks fall on the samples


@dataclass(frozen=True)
class SpectralPeaks:
    """The largest response of each oscillator in each direction, both as magnitudes."""

    positive: Floats
    negative: Floats

    @property
    def two_sided(self) -> Floats:
        """The usual response spectrum: the peak in either direction."""
        return np.maximum(self.positive, self.negative)


def histories(
    ground: Floats, time_step: float, omegas: ArrayLike, damping: ArrayLike, of: ResponseKind = "displacement"
) -> Floats:
    """The response of every oscillator at every sample, shaped (oscillators, *ground.shape).

    `omegas` are in rad/s. `damping` is one ratio or one for each oscillator, and may exceed 1.
    """
    filters = _filters(np.atleast_1d(np.asarray(omegas, float)), damping, time_step, of)
    result = np.empty((len(filters), *ground.shape))
    for row, coefficients in zip(result, filters, strict=True):
        row[...] = _respond(coefficients, ground)
    return result


def peaks(
    ground: Floats, time_step: float, periods: ArrayLike, damping: float, of: ResponseKind = "displacement"
) -> SpectralPeaks:
    """Peak responses, shaped (*ground.shape[:-1], periods).

    Coarse records are subdivided, and each oscillator vibrates freely for one period after the record ends.
    """
    periods = np.atleast_1d(np.asarray(periods, float))
    if not np.all(periods > 0):
        raise ModelError("the periods of a response spectrum must be greater than zero")
    samples = ground.shape[-1]
    rest = np.zeros((*ground.shape[:-1], math.ceil(periods.max() / time_step)))
    padded = np.concatenate([ground, rest], axis=-1)
    parts = subdivisions(time_step, periods)
    filters = _filters(2 * np.pi / periods, damping, time_step / parts, of)
    positive, negative = np.empty((2, *ground.shape[:-1], len(periods)))
    for count in np.unique(parts):
        fine = subdivide(padded, int(count))
        for index in np.flatnonzero(parts == count):
            end = (samples - 1 + math.ceil(periods[index] / time_step)) * count + 1
            response = _respond(filters[index], fine[..., :end])
            positive[..., index] = response.max(axis=-1)
            negative[..., index] = -response.min(axis=-1)
    return SpectralPeaks(positive, negative)


def pseudo_accelerations(
    ground: Floats, time_step: float, periods: ArrayLike, damping: float
) -> SpectralPeaks:
    """Spectra of pseudo-acceleration, ω² times the peak displacement."""
    displacement = peaks(ground, time_step, periods, damping)
    stiffness = (2 * np.pi / np.asarray(periods, float)) ** 2
    return SpectralPeaks(stiffness * displacement.positive, stiffness * displacement.negative)


def subdivisions(time_step: float, periods: ArrayLike) -> np.ndarray:
    """The number of substeps that catches the peaks of an oscillator of each period."""
    needed = np.ceil(POINTS_PER_PERIOD * time_step / np.asarray(periods, float) - 1e-9)
    return np.clip(needed, 1, MOST_SUBDIVISIONS).astype(int)


def subdivide(history: Floats, parts: int) -> Floats:
    """The same piecewise-linear history with each step cut into equal parts."""
    if parts == 1:
        return history
    fine = np.empty((*history.shape[:-1], (history.shape[-1] - 1) * parts + 1))
    change = np.diff(history) / parts
    fine[..., ::parts] = history
    for part in range(1, parts):
        fine[..., part::parts] = history[..., :-1] + part * change
    return fine


def _respond(coefficients: Floats, ground: Floats) -> Floats:
    """One oscillator's response. The recurrence is solved as a banded system, as scipy.signal is slow to import."""
    numerator, denominator, start = coefficients
    rows = ground.reshape(-1, ground.shape[-1])
    loads = np.array([np.convolve(row, numerator)[: row.size] for row in rows])
    loads[:, :2] += rows[:, :1] * start[: min(2, rows.shape[1])]
    band = np.repeat(denominator[None], rows.shape[1], axis=0)
    return dtbtrs(band.T, loads.T, uplo="L", diag="U", overwrite_b=True)[0].T.reshape(ground.shape)


def _filters(omegas: Floats, damping: ArrayLike, time_step: ArrayLike, of: ResponseKind) -> Floats:
    """Each oscillator as a second-order recursive filter, (oscillators, 3, 3).

    The rows are the numerator, the denominator, and the correction that starts it from rest.
    """
    zeta = np.broadcast_to(np.asarray(damping, float), omegas.shape)
    if not (np.all(omegas > 0) and np.all(zeta >= 0)):
        raise ModelError("an oscillator needs a positive frequency and damping that is not negative")
    free, before, after = _step(omegas * np.asarray(time_step, float), zeta)
    zero = np.zeros_like(omegas)
    one = np.ones_like(omegas)
    from_state = {  # each response from the state (ω² u, ω u')
        "displacement": (1 / omegas**2, zero),
        "velocity": (zero, 1 / omegas),
        "total_acceleration": (-one, -2 * zeta),
    }
    output = np.column_stack(from_state[of])
    trace = np.trace(free, axis1=1, axis2=2)
    delayed = trace[:, None] * output - np.einsum("ni,nij->nj", output, free)
    now = np.vecdot(output, after)
    echo = np.vecdot(delayed, after)
    numerator = now, np.vecdot(output, before) - echo, -np.vecdot(delayed, before)
    denominator = one, -trace, np.linalg.det(free)
    start = -now, echo, zero
    return np.array([numerator, denominator, start]).transpose(2, 0, 1)


def _step(angle: Floats, zeta: Floats) -> tuple[Floats, Floats, Floats]:
    """A, P and Q of x₁ = A x₀ + P a₀ + Q a₁, for the state x = (ω² u, ω u') over a step of ω Δt."""
    system = np.zeros((len(angle), 4, 4))
    system[:, 0, 1] = angle
    system[:, 1, 0] = system[:, 1, 2] = -angle
    system[:, 1, 1] = -2 * zeta * angle
    system[:, 2, 3] = 1.0
    transition = expm(system)
    ramp = transition[:, :2, 3]
    return transition[:, :2, :2], transition[:, :2, 2] - ramp, ramp
