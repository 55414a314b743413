"""Principal stresses and their extremes. Components (σx, σy, τxy) are always combined first."""

from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats

# The centre of Mohr's circle, and its radius vector.
_MOHR = np.array([[0.5, 0.5, 0.0], [0.5, -0.5, 0.0], [0.0, 0.0, 1.0]])
_BLOCK = 20_000  # values handled at once: few enough to stay in the processor's cache
_ANGLES = np.radians(np.arange(180))  # planes a degree apart miss a principal stress by under 0.02 %


@dataclass(frozen=True, eq=False)
class Extremes:
    """The extremes that each place reaches at any time, with tension positive."""

    major: Floats  # the largest principal stress
    minor: Floats  # the smallest principal stress
    shear: Floats  # the largest shear stress on any plane
    vertical: Floats  # the largest σy, which acts across a level joint


def principal(stress: Floats) -> tuple[Floats, Floats]:
    """The major and minor principal stresses, from components along axis 1."""
    centre = (stress[:, 0] + stress[:, 1]) / 2
    radius = np.hypot((stress[:, 0] - stress[:, 1]) / 2, stress[:, 2])
    return centre + radius, centre - radius


def history_extremes(static: Floats, modal: Floats, coordinates: Floats) -> tuple[Extremes, Extremes]:
    """Extremes of static plus dynamic stress, and of static minus dynamic: the same motion reversed.

    `static` is (places, 3), `modal` (places, 3, shapes) and `coordinates` (shapes, steps). Only a few places'
    histories exist at any moment, so memory does not grow with places times steps.
    """
    offsets = (static @ _MOHR.T).T[:, :, None]
    shapes = np.einsum("ij,pjs->ips", _MOHR, modal)
    found = np.empty((2, 4, len(static)))
    count = max(2, _BLOCK // coordinates.shape[1])
    for first in range(0, len(static), count):
        places = slice(first, first + count)
        block = shapes[:, places]
        dynamic = (block.reshape(-1, len(coordinates)) @ coordinates).reshape(3, block.shape[1], -1)
        for (major, minor, greatest_shear, vertical), combine in zip(
            found, (np.add, np.subtract), strict=True
        ):
            centre, half_difference, shear = combine(offsets[:, places], dynamic)
            vertical[places] = (centre - half_difference).max(axis=1)
            # For speed, each result overwrites an array that is no longer needed.
            radius = np.square(half_difference, out=half_difference)
            radius += np.square(shear, out=shear)
            greatest_shear[places] = np.sqrt(radius, out=radius).max(axis=1)
            major[places] = np.add(centre, radius, out=shear).max(axis=1)
            minor[places] = np.subtract(centre, radius, out=shear).min(axis=1)
    return Extremes(*found[0]), Extremes(*found[1])


def spectral_extremes(static: Floats, matrices: Floats) -> Extremes:
    """Extremes of static plus response-spectrum stress, from each place's 3 × 3 response matrix.

    The normal stress on one plane is linear in the components, so its modal combination is exact and may take
    either sign. The extreme principal stress is the extreme of that over all planes.
    """
    cosine = np.cos(2 * _ANGLES)
    sine = np.sin(2 * _ANGLES)
    normal = np.column_stack([np.ones_like(sine), cosine, sine]) @ _MOHR
    tangential = np.column_stack([np.zeros_like(sine), -sine, cosine]) @ _MOHR

    def modal_peak(planes: Floats) -> Floats:
        squares = matrices.reshape(-1, 9) @ np.einsum("ai,aj->ija", planes, planes).reshape(9, -1)
        return np.sqrt(np.maximum(squares, 0.0))

    static_normal = static @ normal.T
    seismic_normal = modal_peak(normal)
    return Extremes(
        (static_normal + seismic_normal).max(axis=1),
        (static_normal - seismic_normal).min(axis=1),
        (static @ tangential.T + modal_peak(tangential)).max(axis=1),
        static[:, 1] + np.sqrt(np.maximum(matrices[:, 1, 1], 0.0)),
    )
