"""The lowest natural modes of a sparse system: complete, repeatable, and with fixed signs."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackError, LinearOperator, SuperLU, eigsh, splu

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError, NotConverged

DENSE_SIZE = 300  # up to this many unknowns with mass, every mode is found directly
SPARE_MODES = 4  # found beyond those asked for, to see a gap above the last
REPEATED = 1e-7  # eigenvalues closer than this, relatively, are one repeated eigenvalue
LARGEST_RESIDUAL = 1e-5


@dataclass(frozen=True)
class Modes:
    """Natural modes in rising order of frequency, each of unit modal mass."""

    frequencies: Floats  # rad/s
    shapes: Floats  # (unknowns, modes)
    residual: float  # the largest error in φ = ω² K⁻¹ M φ, in the norm of the mass

    @property
    def periods(self) -> Floats:
        """Natural periods in seconds."""
        return 2 * np.pi / self.frequencies


def factorize(matrix: sparse.sparray) -> SuperLU:
    """Factor a symmetric matrix without exchanging rows, so that the pivots have its eigenvalues' signs."""
    return splu(
        sparse.csc_array(matrix),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0.0,
        options={"SymmetricMode": True},
    )


def lowest_modes(
    stiffness: sparse.sparray,
    mass: sparse.sparray,
    count: int,
    *,
    influence: Floats | None = None,
    factor: SuperLU | None = None,
) -> Modes:
    """The `count` lowest modes of K φ = ω² M φ, with supports already removed. M may be singular.

    Fewer come back if the system has fewer, and more if the last is one of a repeated set. Repeated
    modes are turned so that each takes all it can of one column of `influence` (unknowns, directions).
    The largest ordinate of each shape is positive.
    """
    stiffness = sparse.csr_array(stiffness)
    mass = sparse.csr_array(mass)
    massive = np.flatnonzero(mass.diagonal() > 0)
    if not massive.size:
        raise ModelError("the model has no mass that is free to move")
    if factor is None:
        factor = factorize(stiffness)
    values, shapes = _complete_set(stiffness, mass, massive, count, factor)
    # Gram-Schmidt: the flexibility leaves a trace of the lowest modes in those far above them.
    cholesky = linalg.cholesky(shapes.T @ (mass @ shapes), lower=True)
    shapes = linalg.solve_triangular(cholesky, shapes.T, lower=True).T
    if influence is not None:
        _align_repeated(values, shapes, mass @ influence)
    size = np.abs(shapes)
    first_largest = np.argmax(size >= (1 - 1e-6) * size.max(axis=0), axis=0)
    shapes *= np.sign(shapes[first_largest, np.arange(values.size)])
    error = factor.solve(mass @ shapes) * values - shapes
    residual = float(np.sqrt(np.abs(np.sum(error * (mass @ error), axis=0)).max()))
    if not residual < LARGEST_RESIDUAL:
        raise NotConverged(f"the modes miss their equation by {residual:.1e}: the model is ill-conditioned")
    return Modes(np.sqrt(values), shapes, residual)


def _complete_set(
    stiffness: sparse.sparray, mass: sparse.sparray, massive: Ints, count: int, factor: SuperLU
) -> tuple[Floats, Floats]:
    """The lowest eigenvalues ω² and shapes, with a Sturm sequence check that none was missed."""
    for attempt in range(4):
        sought = count + SPARE_MODES * 4**attempt
        if massive.size <= max(DENSE_SIZE, 3 * sought):
            return _condensed(mass, massive, count, factor)
        values, shapes = _lanczos(stiffness, mass, sought, factor)
        kept = _whole_cluster_count(values, count)
        if kept < sought:
            pivots = factorize(stiffness - values[kept - 1 : kept + 1].mean() * mass).U.diagonal()
            if np.count_nonzero(pivots < 0) == kept:
                return values[:kept], shapes[:, :kept]
    raise NotConverged("the eigen-solver could not show that it had found every mode")


def _condensed(mass: sparse.sparray, massive: Ints, count: int, factor: SuperLU) -> tuple[Floats, Floats]:
    """Dense solution on the unknowns that have mass, through the flexibility and a square root of the mass."""
    block = mass[massive][:, massive].toarray()
    scale = np.sqrt(block.diagonal())
    weights, axes = linalg.eigh(block / np.outer(scale, scale))
    real = weights > 1e-10
    root = np.zeros((mass.shape[0], np.count_nonzero(real)))
    root[massive] = scale[:, None] * axes[:, real] * np.sqrt(weights[real])
    deflections = factor.solve(root)
    inverse_values, vectors = linalg.eigh(root[massive].T @ deflections[massive])
    if inverse_values[-1] <= 0 or inverse_values[0] < -1e-8 * inverse_values[-1]:
        raise ModelError("the model is unstable: its stiffness is not positive")
    resolved = np.flatnonzero(inverse_values > 1e-10 * inverse_values[-1])[::-1]
    values = 1 / inverse_values[resolved]
    kept = _whole_cluster_count(values, count)
    return values[:kept], deflections @ vectors[:, resolved[:kept]] * values[:kept]


def _lanczos(
    stiffness: sparse.sparray, mass: sparse.sparray, count: int, factor: SuperLU
) -> tuple[Floats, Floats]:
    """The `count` lowest eigenvalues ω² and shapes, by shift-invert Lanczos iteration."""
    start = np.random.default_rng(count).standard_normal(mass.shape[0])
    inverse = LinearOperator(mass.shape, matvec=factor.solve, dtype=float)
    try:
        values, shapes = eigsh(stiffness, count, mass, sigma=0.0, OPinv=inverse, v0=start, tol=1e-11)
    except ArpackError as error:
        raise NotConverged("the eigen-solver did not converge") from error
    if values.min() <= 0:
        raise ModelError("the model is unstable: its stiffness is not positive")
    order = np.argsort(values)
    # One more inverse iteration clears the drift that Lanczos leaves in unknowns without mass.
    return values[order], factor.solve(mass @ shapes[:, order]) * values[order]


def _cluster_ends(values: Floats) -> Ints:
    """The index just past each cluster of equal values among rising eigenvalues."""
    return np.append(np.flatnonzero(np.diff(values) > REPEATED * values[1:]) + 1, values.size)


def _whole_cluster_count(values: Floats, count: int) -> int:
    """The number of modes to keep: `count`, raised so as not to split a cluster of repeated modes."""
    ends = _cluster_ends(values)
    return int(ends[np.searchsorted(ends, min(count, values.size))])


def _align_repeated(values: Floats, shapes: Floats, inertia: Floats) -> None:
    """Rotate each cluster of repeated modes, in place, to line up with the directions of ground motion."""
    for members in np.split(np.arange(values.size), _cluster_ends(values)[:-1]):
        if members.size > 1:
            participation = shapes[:, members].T @ inertia
            strength = np.linalg.norm(participation, axis=0)
            excited = participation[:, strength > 1e-6 * strength.max()]
            if excited.size:
                shapes[:, members] = shapes[:, members] @ linalg.qr(excited)[0]
