"""Envelopes of the seismic part of a response vector, centred on the origin, in any number of responses.

Each is described by its bounding planes: how far it reaches along a direction, and the point that gets there.
Directions are the rows of an array, and need not have unit length.
"""

from dataclasses import dataclass, replace
from typing import Protocol, Self

import numpy as np

from quakesheet.mechanics.arrays import Floats

THICKNESS = 1e-10  # added to the diagonal, in proportion, so that a flat ellipsoid has well-defined points


class EnvelopeShape(Protocol):
    """A set of response vectors that contains the origin."""

    def reach(self, directions: Floats) -> Floats:
        """The support function: the largest projection of the set on each direction."""

    def extreme(self, directions: Floats) -> Floats:
        """A point of the set that has that projection."""

    def scaled(self, factors: Floats) -> Self:
        """The set with each response multiplied by its factor."""


@dataclass(frozen=True, eq=False)
class Ellipsoids:
    """The union of the ellipsoids of X(θ) = mean + cosine·cos 2θ + sine·sin 2θ, for θ from `first` to `last`.

    One angle gives the elliptical envelope, and half a turn the supreme envelope.
    """

    mean: Floats
    cosine: Floats
    sine: Floats
    first: float = 0.0
    last: float = np.pi

    @property
    def peaks(self) -> Floats:
        """The largest value of each response."""
        return self.reach(np.eye(len(self.mean)))

    @property
    def turns(self) -> bool:
        """Whether the angle matters. It does not under equal horizontal spectra."""
        size = np.sqrt(np.outer(np.diag(self.mean), np.diag(self.mean)))
        return bool(np.any(np.hypot(self.cosine, self.sine) > 1e-12 * size))

    def between(self, first: float, last: float) -> Self:
        """The union over another range of angles."""
        return replace(self, first=first, last=last)

    def matrix(self, angle: float) -> Floats:
        """The response matrix with the major axis of the ground motion at `angle`."""
        return self.mean + self.cosine * np.cos(2 * angle) + self.sine * np.sin(2 * angle)

    def critical_angle(self, directions: Floats) -> Floats:
        """The angle, within the range, at which the projection on each direction is largest."""
        return self._best_angle(
            _quadratic_form(self.cosine, directions), _quadratic_form(self.sine, directions)
        )

    def reach(self, directions: Floats) -> Floats:
        """The largest projection on each direction."""
        cosine = _quadratic_form(self.cosine, directions)
        sine = _quadratic_form(self.sine, directions)
        if self.last - self.first >= np.pi:
            swing = np.sqrt(cosine**2 + sine**2)
        else:
            twice = 2 * self._best_angle(cosine, sine)
            swing = cosine * np.cos(twice) + sine * np.sin(twice)
        return np.sqrt(np.maximum(_quadratic_form(self.mean, directions) + swing, 0.0))

    def extreme(self, directions: Floats) -> Floats:
        """Xα / √(αᵀXα) at the critical angle of each direction α. No matrix is inverted."""
        twice = 2 * self.critical_angle(directions)[:, None]
        points = directions @ self.mean + THICKNESS * directions * self.mean.diagonal()
        points += directions @ self.cosine * np.cos(twice) + directions @ self.sine * np.sin(twice)
        return points / np.sqrt(np.maximum(np.vecdot(points, directions), 1e-300))[:, None]

    def scaled(self, factors: Floats) -> Self:
        """The envelope with each response multiplied by its factor."""
        both = np.outer(factors, factors)
        return replace(self, mean=self.mean * both, cosine=self.cosine * both, sine=self.sine * both)

    def _best_angle(self, cosine: Floats, sine: Floats) -> Floats:
        """The θ within the range that maximises cosine·cos 2θ + sine·sin 2θ."""
        if self.first == self.last:
            return np.full(len(cosine), self.first)
        middle = (self.first + self.last) / 2
        half = (self.last - self.first) / 2
        away = (np.arctan2(sine, cosine) / 2 - middle + np.pi / 2) % np.pi - np.pi / 2
        return middle + np.minimum(np.maximum(away, -half), half)


@dataclass(frozen=True, eq=False)
class AbsoluteSum:
    """Every sum of the rows of `parts`, each times a factor from -1 to 1.

    The modes as parts give the polygon of the ABS rule; a diagonal of peaks gives the rectangle.
    """

    parts: Floats

    def reach(self, directions: Floats) -> Floats:
        """The largest projection on each direction."""
        batches = np.array_split(directions, 1 + len(directions) * len(self.parts) // 1_000_000)
        return np.concatenate([np.abs(batch @ self.parts.T).sum(axis=1) for batch in batches])

    def extreme(self, directions: Floats) -> Floats:
        """The corner where the bounding planes on either side of each direction intersect."""
        return np.where(directions @ self.parts.T < 0, -1.0, 1.0) @ self.parts

    def scaled(self, factors: Floats) -> Self:
        """The envelope with each response multiplied by its factor."""
        return replace(self, parts=self.parts * factors)


@dataclass(frozen=True, eq=False)
class Ray:
    """The line from the origin to one response vector, such as a corner of the rectangle."""

    end: Floats

    def reach(self, directions: Floats) -> Floats:
        """The largest projection on each direction."""
        return np.maximum(directions @ self.end, 0.0)

    def extreme(self, directions: Floats) -> Floats:
        """The end, or the origin for a direction that points away from it."""
        return np.outer(directions @ self.end > 0, self.end)

    def scaled(self, factors: Floats) -> Self:
        """The line with each response multiplied by its factor."""
        return replace(self, end=self.end * factors)


Envelope = tuple[EnvelopeShape, ...]  # the union of these shapes


def rectangle(peaks: Floats) -> AbsoluteSum:
    """The box in which every response may reach its peak at once."""
    return AbsoluteSum(np.diag(peaks))


def envelope_peaks(envelope: Envelope, responses: int) -> Floats:
    """The largest size of each response anywhere in the envelope."""
    both_ways = np.vstack([np.eye(responses), -np.eye(responses)])
    return np.max([shape.reach(both_ways).reshape(2, -1) for shape in envelope], axis=(0, 1))


def _quadratic_form(matrix: Floats, directions: Floats) -> Floats:
    """αᵀ X α for each row α of `directions`."""
    return (directions @ matrix * directions) @ np.ones(len(matrix))
