"""Searches for λ* = 1: the required steel ratio, and the greatest ratio of moment to strength."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.envelopes.contact import Contact, first_contact
from quakesheet.mechanics.envelopes.section_surface import SectionSurface
from quakesheet.mechanics.envelopes.shapes import Envelope, envelope_peaks
from quakesheet.mechanics.envelopes.surface import Capacity

TOLERANCE = 2e-5
LEAST = 1e-6  # stands for no steel, and for no moment
MOST_MOMENT_RATIO = 1e4


def required_ratio(
    envelope: Envelope,
    static: Floats,
    surface: SectionSurface,
    most: float,
    guess: float = 0.01,
    tolerance: float = TOLERANCE,
) -> tuple[float, Contact]:
    """The steel ratio ρ* at which the surface just holds the envelope, with the bars where they are.

    It is 0 if the concrete alone suffices, and NaN if `most` does not.
    """
    return _solve_for_unit_factor(
        lambda ratio: first_contact(envelope, static, surface.with_ratio(ratio)), guess, most, tolerance
    )


def greatest_moment_ratio(envelope: Envelope, static: Floats, capacity: Capacity) -> tuple[float, Floats]:
    """The greatest M/M_n in the envelope, with M_n at the same P and direction, and its point (P, Mx, My).

    That is the least number by which all moments, static ones too, must be divided to fit the surface. It is
    NaN if the envelope holds an axial load that the section cannot carry; the point then has that load.
    """

    def divided(ratio: float) -> Contact:
        factors = np.array([1.0, 1 / ratio, 1 / ratio])
        return first_contact(tuple(shape.scaled(factors) for shape in envelope), static * factors, capacity)

    axial_peak = envelope_peaks(envelope, 3) * [1, 0, 0]
    for load in static - axial_peak, static + axial_peak:
        if not capacity.encloses(load * [1, 0, 0]):
            return np.nan, load
    guess = 1.0
    if not (axial_peak.any() or static[1:].any()):  # then the ratio is 1/λ*
        guess /= max(divided(1.0).factor, LEAST)
    ratio, contact = _solve_for_unit_factor(divided, guess, MOST_MOMENT_RATIO, TOLERANCE)
    return ratio, static + contact.seismic * np.nan_to_num([1.0, ratio, ratio])


def _solve_for_unit_factor(
    trial: Callable[[float], Contact], guess: float, most: float, tolerance: float
) -> tuple[float, Contact]:
    """The parameter at which λ* = 1, and the contact there. λ* must rise with the parameter.

    The root is bracketed by growing strides from `guess`. The result is 0 if even `LEAST` is safe, and NaN if
    `most` is not.
    """
    contact = cache(trial)

    def margin(parameter: float) -> float:
        return min(contact(parameter).factor, 10.0) - 1

    near = far = min(max(guess, LEAST), most)
    if abs(margin(near)) < tolerance / 10:
        return near, contact(near)
    safe = margin(near) >= 0
    stride = 1.2
    while (margin(far) >= 0) == safe:
        if safe and far == LEAST:
            return 0.0, contact(far)
        if not safe and far == most:
            return np.nan, contact(far)
        near = far
        far = max(far / stride, LEAST) if safe else min(far * stride, most)
        stride *= stride
    root = brentq(margin, near, far, xtol=LEAST * TOLERANCE, rtol=tolerance)
    return root, contact(root)
