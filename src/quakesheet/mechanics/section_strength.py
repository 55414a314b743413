"""Ultimate strength of a reinforced section under axial load and biaxial bending.

Compression is positive, in strain, stress and P. Mx = ∫σ y dA and My = ∫σ x dA about the gross centroid, so
a positive Mx compresses the +y side and a positive My the +x side. A strain state is the `angle` from the x
axis to the direction in which compression grows (π/2 for a positive Mx), and the `depth` of the neutral axis
below the extreme compressed fibre. Every function broadcasts over its array arguments.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import NotConverged
from quakesheet.mechanics.section import CrossSection, unit_vectors

NEARLY_ZERO = 1e-9  # of the section's height: stands for a depth of zero, and its inverse for infinity
VALUES_AT_ONCE = 16_000  # states times edges or bars: keeps the working arrays in the processor's cache
NEWTON_STEPS = 14
NUDGE = 1e-7
BALANCED = 1e-13


class StressBand(NamedTuple):
    """A range of strain over which the concrete's stress is one polynomial in strain."""

    start: float
    end: float  # may be infinite
    coefficients: tuple[float, ...]  # constant term first


@dataclass(frozen=True)
class ConcreteLaw:
    """Stress in the concrete at the ultimate state; zero outside the bands."""

    bands: tuple[StressBand, ...]
    ultimate_strain: float  # at the extreme fibre, while the neutral axis cuts the section
    uniform_strain: float  # the limit under pure compression; a wholly compressed section pivots about it


def whitney_block(stress: float, depth_factor: float, ultimate_strain: float = 0.003) -> ConcreteLaw:
    """A uniform `stress` over `depth_factor` times the depth of the neutral axis."""
    block = StressBand((1 - depth_factor) * ultimate_strain, np.inf, (stress,))
    return ConcreteLaw((block,), ultimate_strain, ultimate_strain)


class Ultimate(NamedTuple):
    """Ultimate states of a section; every array has the broadcast shape of the request."""

    P: Floats
    Mx: Floats
    My: Floats
    angle: Floats
    depth: Floats
    steel_strain: Floats  # of the most stretched bar, tension positive


@dataclass(frozen=True, eq=False)
class ReinforcedSection:
    """A section with at least one bar, its concrete, and elastic-perfectly plastic steel."""

    geometry: CrossSection
    concrete: ConcreteLaw
    yield_strength: float
    steel_modulus: float

    def at_depth(self, angle: ArrayLike, depth: ArrayLike) -> Ultimate:
        """Forces at the given strain states. A depth of 0 is pure tension and infinity pure compression."""
        angle, depth = np.broadcast_arrays(np.asarray(angle, dtype=float), np.asarray(depth, dtype=float))
        size = max(1, VALUES_AT_ONCE // max(len(self.geometry.edges[0]), len(self.geometry.bars)))
        angles = angle.ravel()
        depths = depth.ravel()
        result = np.empty((4, angle.size))
        for first in range(0, angle.size, size):
            batch = slice(first, first + size)
            concrete, bars, steel_strain = self._parts(angles[batch], depths[batch])
            result[:3, batch] = concrete + bars
            result[3, batch] = steel_strain
        axial, about_x, about_y, strain = result.reshape(4, *angle.shape)
        return Ultimate(axial, about_x, about_y, angle, depth, strain)

    def shares(self, angle: float, depth: float) -> tuple[Floats, Floats]:
        """The (P, Mx, My) of the gross concrete, and that of the bars less the concrete that they displace."""
        concrete, bars, _ = self._parts(np.array([angle]), np.array([depth]))
        return concrete[:, 0], bars[:, 0]

    def axial_limits(self) -> tuple[float, float]:
        """Strength in pure tension (negative) and in pure compression."""
        return self._limits

    def at_axial_load(self, angle: ArrayLike, axial: ArrayLike) -> Ultimate:
        """The states with this neutral-axis angle that carry `axial`; NaN beyond the axial limits."""
        tension, compression = self._limits
        angle, axial = np.broadcast_arrays(np.asarray(angle, dtype=float), np.asarray(axial, dtype=float))

        def excess(fraction: Floats, angle: Floats, axial: Floats) -> Floats:
            return (self.at_depth(angle, self._depth(fraction)).P - axial) / (compression - tension)

        return self.at_depth(angle, self._depth(_root(excess, 0.0, 1.0, (angle, axial), BALANCED)))

    def in_direction(self, direction: ArrayLike, axial: ArrayLike) -> Ultimate:
        """The states that carry `axial` with their moment along `direction` = atan2(Mx, My).

        The neutral axis is turned until the moments are in the ratio asked for. The result is NaN where the
        section cannot carry `axial` alone at its centroid, since a smaller moment is then no safer.
        """
        direction, axial = np.broadcast_arrays(np.asarray(direction, float), np.asarray(axial, float))
        ways = direction[None]
        if not self._is_symmetric:  # the opposite moment tells whether the contour encloses the origin
            ways = np.stack([direction, direction + np.pi])
        loads = np.broadcast_to(axial, ways.shape)
        angle, depth = self._by_newton(ways, loads)

        def sideways(angle: Floats, direction: Floats, axial: Floats) -> Floats:
            return self._imbalance(self.at_axial_load(angle, axial), direction, axial)[1]

        missed = np.isnan(depth)
        if missed.any():
            way = ways[missed]
            load = loads[missed]
            angle[missed] = _root(sideways, way - np.pi / 2, way + np.pi / 2, (way, load), 1e-12)
            depth[missed] = self.at_axial_load(angle[missed], load).depth
        state = self.at_depth(angle, depth)
        encloses_origin = (state.My * np.cos(ways) + state.Mx * np.sin(ways) > 0).all(axis=0)
        return Ultimate(*(np.where(encloses_origin, values[0], np.nan) for values in state))

    def folded(self, angles: Floats) -> tuple[Floats, Ints, Floats]:
        """Reduce angles to a quarter turn, if the section is symmetric about x and y.

        Returns the distinct angles to compute; for each given angle, the index of its mirror image among
        those; and the signs (angles, 3) that turn the image's (P, Mx, My) into its own.
        """
        if not self._is_symmetric:
            return angles, np.arange(angles.size), np.ones((angles.size, 3))
        sin, cos = np.sin(angles), np.cos(angles)
        quarter = np.arctan2(np.abs(sin), np.abs(cos))
        _, first, images = np.unique(quarter.round(11), return_index=True, return_inverse=True)
        return quarter[first], images, np.copysign(1.0, np.column_stack([np.ones_like(sin), sin, cos]))

    @cached_property
    def _limits(self) -> tuple[float, float]:
        tension, compression = self.at_depth(0.0, [0.0, np.inf]).P
        return float(tension), float(compression)

    @cached_property
    def _is_symmetric(self) -> bool:
        """Whether the strength is symmetric about both axes, as tested at a few arbitrary angles and depths."""
        angles = np.array([0.31, 0.83, 1.37])[:, None, None]
        angles = np.concatenate([angles, -angles, np.pi - angles], axis=1)
        state = self.at_depth(angles, self._depth(np.array([0.0, 0.03, 0.1, 0.25, 0.4, 0.6])))
        signs = np.array([[1, 1, 1], [1, -1, 1], [1, 1, -1]])[:, None, :, None]
        forces = np.array(state[:3]) * signs
        return bool(np.all(np.ptp(forces, axis=2).max(axis=(1, 2)) <= 1e-11 * np.ptp(forces, axis=(1, 2, 3))))

    def _depth(self, fraction: Floats) -> Floats:
        """Map a number from 0 to 1 onto a neutral-axis depth from zero to infinity."""
        return np.sqrt(self.geometry.area) * fraction / np.maximum(1 - fraction, NEARLY_ZERO**2)

    def _imbalance(self, state: Ultimate, direction: Floats, axial: Floats) -> Floats:
        """The excess of axial load, and the moment across `direction`, as shares of the section's range."""
        across = (state.Mx * np.cos(direction) - state.My * np.sin(direction)) / np.sqrt(self.geometry.area)
        return np.array([state.P - axial, across]) / np.ptp(self._limits)

    def _by_newton(self, direction: Floats, axial: Floats) -> tuple[Floats, Floats]:
        """Solve for angle and depth together by Newton's method. The depth is NaN where it does not converge."""
        ways = direction.ravel()
        loads = axial.ravel()
        angle = ways.copy()
        depth = self.at_axial_load(ways, loads).depth
        settled = np.zeros(ways.size, dtype=bool)
        rows = np.flatnonzero(np.isfinite(depth))
        for _ in range(NEWTON_STEPS):
            trials = self.at_depth(angle[rows] + [[0], [NUDGE], [0]], depth[rows] * [[1], [1], [1 + NUDGE]])
            axial_errors, moment_errors = self._imbalance(trials, ways[rows], loads[rows])
            p = axial_errors[0]
            m = moment_errors[0]
            # The Jacobian [[a, b], [c, d]] of (p, m) by angle and depth, from finite differences.
            a, b = axial_errors[1:] - p
            c, d = moment_errors[1:] - m
            settled[rows] = np.hypot(p, m) < 10 * BALANCED
            going = ~settled[rows] & (a * d != b * c)
            rows = rows[going]
            if not rows.size:
                break
            steps = NUDGE * np.array([b * m - d * p, c * p - a * m])[:, going] / (a * d - b * c)[going]
            turn, stretch = steps / np.maximum(np.abs(steps).max(axis=0) / 0.4, 1.0)
            angle[rows] += turn
            depth[rows] *= 1 + stretch
        found = settled & (np.abs(angle - ways) < np.pi / 2)
        return angle.reshape(direction.shape), np.where(found, depth, np.nan).reshape(direction.shape)

    def _parts(self, angle: Floats, depth: Floats) -> tuple[Floats, Floats, Floats]:
        """Forces (3, states) of the concrete and of the bars, and the net tensile strain (states,)."""
        normal = unit_vectors(angle)
        centre_strain, curvature = self._strain_plane(normal, depth)
        strains = centre_strain + curvature * (normal @ self.geometry.bars.T)
        return (
            self._concrete_forces(normal, centre_strain, curvature),
            self._bar_forces(strains, curvature),
            -strains.min(axis=1),
        )

    def _strain_plane(self, normal: Floats, depth: Floats) -> tuple[Floats, Floats]:
        """The strain at the centroid and the curvature, each (states, 1)."""
        law = self.concrete
        levels = normal @ self.geometry.outline.T
        top = levels.max(axis=1)
        height = top - levels.min(axis=1)
        depth = np.clip(depth, NEARLY_ZERO * height, height / NEARLY_ZERO)
        pivot = (1 - law.uniform_strain / law.ultimate_strain) * height
        curvature = np.where(
            depth > height,
            law.uniform_strain / (np.maximum(depth, height) - pivot),
            law.ultimate_strain / depth,
        )
        return (curvature * (depth - top))[:, None], curvature[:, None]

    def _concrete_forces(self, normal: Floats, centre_strain: Floats, curvature: Floats) -> Floats:
        """The concrete's (P, Mx, My), as (3, states), by Green's theorem on each edge within each band.

        v runs along the normal to the neutral axis and u across it. ∫σ dA = ∮σ u dv, so the cuts between
        bands (dv = 0) add nothing, and Gauss's rule is exact.
        """
        cos, sin = normal.T
        across = np.stack([sin, -cos], axis=1)
        starts, ends = self.geometry.edges
        v0 = normal @ starts.T
        v1 = normal @ ends.T
        u0 = across @ starts.T
        u1 = across @ ends.T
        rise = np.where(v1 == v0, 1.0, v1 - v0)
        force, moment_v, moment_u = np.zeros((3, len(normal)))
        for band in self.concrete.bands:
            low = (band.start - centre_strain) / curvature
            high = (band.end - centre_strain) / curvature
            first = np.minimum(np.maximum(v0, low), high)
            length = np.minimum(np.maximum(v1, low), high) - first
            for point, weight in _gauss_rule(len(band.coefficients) + 1):
                v = first + point * length
                u = u0 + (u1 - u0) * ((v - v0) / rise)
                strip = _stress(band, centre_strain + curvature * v) * weight * length * u
                force += strip.sum(axis=1)
                moment_v += np.vecdot(strip, v)
                moment_u += np.vecdot(strip, u) / 2
        return np.stack([force, moment_v * sin - moment_u * cos, moment_v * cos + moment_u * sin])

    def _bar_forces(self, strains: Floats, curvature: Floats) -> Floats:
        """The bars' (P, Mx, My), as (3, states), less the concrete that they displace.

        Only the part of a bar's circle that lies in a band displaces its stress, so P is continuous in the
        depth.
        """
        geometry = self.geometry
        stress = np.clip(self.steel_modulus * strains, -self.yield_strength, self.yield_strength)
        spread = curvature * geometry.bar_radii
        for band in self.concrete.bands:
            inside = _disc_beyond((band.start - strains) / spread)
            if np.isfinite(band.end):
                inside -= _disc_beyond((band.end - strains) / spread)
            stress -= inside * _stress(band, np.clip(strains, band.start, band.end))
        x, y = geometry.bars.T
        return (np.stack([np.ones_like(x), y, x]) * geometry.bar_areas) @ stress.T


def _stress(band: StressBand, strain: Floats) -> Floats | float:
    if len(band.coefficients) == 1:
        return band.coefficients[0]
    return np.asarray(polynomial.polyval(strain, band.coefficients), dtype=float)


@cache
def _gauss_rule(degree: int) -> list[tuple[float, float]]:
    """Points and weights on (0, 1) that integrate a polynomial of this degree exactly."""
    points, weights = legendre.leggauss(degree // 2 + 1)
    return list(zip((points + 1) / 2, weights / 2, strict=True))


def _disc_beyond(offset: Floats) -> Floats:
    """Fraction of a unit disc that lies beyond a chord at `offset` from its centre."""
    fraction = (offset <= -1).astype(float)
    cut = np.abs(offset) < 1
    chord = offset[cut]
    fraction[cut] = (np.arccos(chord) - chord * np.sqrt(1 - chord**2)) / np.pi
    return fraction


def _root(
    function: Callable[..., Floats], low: ArrayLike, high: ArrayLike, args: tuple, tolerance: float
) -> Floats:
    """The root of `function` in each bracket; NaN where a bracket holds none."""
    with np.errstate(invalid="ignore"):
        found = find_root(function, (low, high), args=args, tolerances={"fatol": tolerance}, maxiter=200)
    if np.any(found.status == -2):
        raise NotConverged("the search for the neutral axis did not converge")
    return np.where(found.success, found.x, np.nan)
