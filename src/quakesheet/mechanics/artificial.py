"""Artificial ground motions: modulated sums of cosines whose mean spectrum follows a target."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.linalg import null_space

from .accelerogram import integrate
from .arrays import Floats
from .oscillator import histories, pseudo_accelerations

DAMPING = 0.05
CLOSE_ENOUGH = 0.05  # the largest misfit of the mean spectrum at which iteration stops
MARGIN = 1.25  # the cosines and the fit reach this far beyond the periods asked for
DRIFT_TERMS = 4
RATIO_ITERATIONS = 5
MOST_ITERATIONS = 25
MOST_REFINED = 10  # motions; the mean of more is smooth, and the ratio fits it
RESTRAINT = 0.1  # on a least-squares correction, which is linear only while each peak keeps its place


@dataclass(frozen=True)
class Modulation:
    """The intensity envelope in time: a square-root rise, a steady phase, an exponential decay."""

    rise_time: float
    decay_start: float
    decay_rate: float
    duration: float

    def at(self, time: Floats) -> Floats:
        """The intensity, from 0 to 1."""
        rise = np.sqrt(np.minimum(time / self.rise_time, 1))
        return rise * np.exp(-self.decay_rate * np.maximum(time - self.decay_start, 0))


@dataclass(frozen=True)
class Ensemble:
    """Accelerations, one motion to a row, and the number of corrections that they took."""

    accelerations: Floats
    iterations: int


def sample_count(duration: float, time_step: float) -> int:
    """The samples in an artificial motion, with one at each end."""
    return round(duration / time_step) + 1


def generate(
    target: Callable[[Floats], Floats],
    period_range: tuple[float, float],
    modulation: Modulation,
    time_step: float,
    count: int,
    random: np.random.Generator,
) -> Ensemble:
    """Motions with independent phases and shared amplitudes, fitted to a 5 % pseudo-acceleration target.

    The phases are drawn once. The first iterations multiply the amplitudes by the target over the mean
    spectrum. That stalls for a few motions, which go on by least squares. The best fit is kept.
    """
    samples = sample_count(modulation.duration, time_step)
    envelope = modulation.at(time_step * np.arange(samples, dtype=np.float64))
    periods = _control_periods(period_range, count)
    wanted = target(periods)
    judged = (periods >= period_range[0] / 1.03) & (periods <= period_range[1] * 1.03)
    size = 2 * next_fast_len(max(len(envelope), math.ceil(6 * periods[-1] / time_step)), real=True)
    wave_periods = size * time_step / np.maximum(np.arange(size // 2 + 1), 0.5)
    in_band = (wave_periods >= periods[0]) & (wave_periods <= periods[-1])
    amplitudes = in_band * np.interp(wave_periods, periods, wanted * np.sqrt(periods))
    phases = np.exp(2j * np.pi * random.random((count, len(amplitudes))))
    without_drift = _baseline_correction(envelope, time_step)

    least_misfit = math.inf
    best = Ensemble(np.zeros((count, len(envelope))), 0)
    iterations = MOST_ITERATIONS if count <= MOST_REFINED else 2 * RATIO_ITERATIONS
    for iteration in range(iterations):
        waves = amplitudes * phases
        motions = without_drift(envelope * irfft(waves, size)[:, : len(envelope)])
        mean = pseudo_accelerations(motions, time_step, periods, DAMPING).two_sided.mean(axis=0)
        misfit = np.abs(mean / wanted - 1)[judged].max()
        if misfit < least_misfit:
            least_misfit = misfit
            best = Ensemble(motions, iteration)
        if misfit < CLOSE_ENOUGH:
            break
        if iteration < RATIO_ITERATIONS or count > MOST_REFINED:
            amplitudes = amplitudes * np.interp(wave_periods, periods, wanted / mean)
        else:
            slopes = _peak_sensitivities(motions, waves, envelope, time_step, periods)[:, in_band]
            amplitudes[in_band] *= _least_change(slopes / wanted[:, None], 1 - mean / wanted)
    return best


def _peak_sensitivities(
    motions: Floats, waves: np.ndarray, envelope: Floats, time_step: float, periods: Floats
) -> Floats:
    """Each cosine's contribution to the mean spectrum (periods, cosines), at the instants of the peaks."""
    omegas = 2 * np.pi / periods
    samples = np.arange(len(envelope))
    size = 2 * (waves.shape[1] - 1)
    impulse = omegas[:, None] ** 2 * histories(1.0 * (samples == 1), time_step, omegas, DAMPING)
    slopes = np.zeros((len(periods), waves.shape[1]))
    for motion, wave in zip(motions, waves, strict=True):
        response = histories(motion, time_step, omegas, DAMPING)
        instant = np.abs(response).argmax(axis=1, keepdims=True)
        lag = np.clip(instant - samples + 1, 0, samples[-1])
        influence = np.sign(np.take_along_axis(response, instant, 1)) * np.take_along_axis(impulse, lag, 1)
        slopes += (rfft(influence * envelope, size).conj() * wave).real
    return slopes * 2 / (size * len(motions))


def _least_change(slopes: Floats, shortfall: Floats) -> Floats:
    """Damped least-squares factors on the amplitudes, near 1, that make up the shortfall at every period."""
    normal = slopes @ slopes.T
    normal += RESTRAINT * np.diag(np.diag(normal))
    return np.exp(np.clip(slopes.T @ np.linalg.solve(normal, shortfall), -0.5, 0.5))


def _control_periods(period_range: tuple[float, float], count: int) -> Floats:
    """The periods at which the spectrum is fitted: more for a few motions, whose mean spectrum is ragged."""
    shortest = period_range[0] / MARGIN
    longest = period_range[1] * MARGIN
    if count < 3:
        per_decade = 130
    elif count <= MOST_REFINED:
        per_decade = 70
    else:
        per_decade = 35
    return np.geomspace(shortest, longest, math.ceil(per_decade * math.log10(longest / shortest)))


def _baseline_correction(envelope: Floats, time_step: float) -> Callable[[Floats], Floats]:
    """A function that removes the drift from motions (count, samples).

    It subtracts the modulated cubic that brings the final velocity and displacement to zero, with the least
    mean-square displacement on the way.
    """
    powers = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(envelope)), DRIFT_TERMS - 1)
    shapes = envelope * powers.T
    shape_velocity, shape_displacement = integrate(shapes, time_step)
    ends = np.array([shape_velocity[:, -1], shape_displacement[:, -1]])
    to_rest = np.linalg.pinv(ends).T
    keeps_rest = null_space(ends).T
    closest = np.linalg.pinv(keeps_rest @ shape_displacement) @ keeps_rest

    def remove(motions: Floats) -> Floats:
        velocity, displacement = integrate(motions, time_step)
        weights = np.column_stack([velocity[:, -1], displacement[:, -1]]) @ to_rest
        weights += (displacement - weights @ shape_displacement) @ closest
        return motions - weights @ shapes

    return remove
