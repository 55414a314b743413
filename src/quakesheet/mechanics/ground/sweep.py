"""The response at every frequency from solutions at a few, by minimal rational interpolation in ω².

The next frequency to be solved is where the interpolant is least certain: alternately where its denominator is
least, and where it last changed most. Each new solution first tests the interpolant and is then added to it.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.errors import NotConverged

MOST_SOLUTIONS = 250
_PASSES = 3  # tests in a row that the interpolant must pass


@dataclass(frozen=True, eq=False)
class FrequencySweep:
    """The response is `solutions @ weights`. `error` is the largest relative one in the last tests."""

    solutions: np.ndarray  # (..., frequencies solved)
    weights: np.ndarray  # (frequencies solved, all frequencies)
    error: float


def sweep(solve: Callable[[int], np.ndarray], count: int, scale: Floats, tolerance: float) -> FrequencySweep:
    """Interpolate `solve(index)` over `count` evenly spaced frequencies from zero.

    The error is measured on the solution times `scale`, and must fall within `tolerance`.
    """
    solved: list[int] = []
    solutions: list[np.ndarray] = []
    errors: list[float] = []
    most = min(count, MOST_SOLUTIONS)
    frequency = 0
    basis = np.zeros((most, scale.size), dtype=complex)
    factor = np.zeros((most, most), dtype=complex)  # the scaled solutions, as columns, in that basis
    predicted = np.zeros((0, count), dtype=complex)  # the interpolant, likewise
    for size in range(1, most + 1):
        solved.append(frequency)
        solutions.append(solve(frequency))
        factor[:size, size - 1] = _gram_schmidt(basis[:size], (scale * solutions[-1]).ravel())
        weights, uncertainty = _barycentric(factor[:size, :size], solved, count)
        before = np.pad(predicted, ((0, 1), (0, 0)))
        predicted = factor[:size, :size] @ weights
        change = np.linalg.norm(predicted - before, axis=0) / np.linalg.norm(predicted, axis=0)
        errors.append(float(change.max()))
        error = 0.0 if size == count else max(errors[-_PASSES:])
        if error <= tolerance:
            return FrequencySweep(np.stack(solutions, axis=-1), weights, error)
        if size % 2 and size > 1:
            uncertainty = change
        uncertainty[solved] = -1.0
        frequency = int(np.argmax(uncertainty))
    raise NotConverged(
        f"{MOST_SOLUTIONS} frequencies did not resolve the response: the materials have too little damping"
    )


def _gram_schmidt(basis: np.ndarray, vector: np.ndarray) -> np.ndarray:
    """Fill the last row of an orthonormal basis so that it spans a vector, and give the vector's coordinates."""
    coordinates = np.zeros(len(basis), dtype=complex)
    for _ in range(2):
        along = (basis @ vector.conj()).conj()
        vector = vector - along @ basis
        coordinates = coordinates + along
    coordinates[-1] = np.linalg.norm(vector)
    basis[-1] = vector / (coordinates[-1] or 1.0)
    return coordinates


def _barycentric(factor: np.ndarray, solved: list[int], count: int) -> tuple[np.ndarray, Floats]:
    """The weight of each solution at each frequency, and the inverse of the denominator there."""
    sizes = np.linalg.norm(factor, axis=0)
    least = np.linalg.svd(factor / sizes)[2][-1].conj() / sizes
    gaps = np.arange(count) ** 2 - np.array(solved)[:, None] ** 2
    terms = least[:, None] / np.where(gaps == 0, 1, gaps)
    terms[:, solved] = np.eye(len(solved))
    denominator = terms.sum(axis=0)
    return terms / denominator, 1 / np.abs(denominator)
