"""The closed P-Mx-My surface of a reinforced section, nominal or reduced, at any amount of steel."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.envelopes.contact import Contact
from quakesheet.mechanics.envelopes.surface import Capacity, Limits, Skin
from quakesheet.mechanics.section import CrossSection, unit_vectors
from quakesheet.mechanics.section_strength import ConcreteLaw, ReinforcedSection, StressBand, Ultimate

TRIALS = 32  # depths tried at each angle, to place the levels
KINKED_STAGES = (0.0, 0.3, 0.45, 1.0)  # the levels of pure tension, the kinks and squash
SAG = 2e-3  # the most, and four times the mean, by which the true surface may stand off the edges of a row
HALVINGS = 6
FIRST_ANGLES = 24
FIRST_DEPTHS = 20


def parabola_rectangle(stress: float, peak_strain: float, ultimate_strain: float) -> ConcreteLaw:
    """A parabola that rises to `stress` at `peak_strain`, then a plateau."""
    rising = StressBand(0.0, peak_strain, (0.0, 2 * stress / peak_strain, -stress / peak_strain**2))
    return ConcreteLaw((rising, StressBand(peak_strain, np.inf, (stress,))), ultimate_strain, peak_strain)


@dataclass(frozen=True)
class Reduction:
    """The strength reduction factor φ on P and both moments, by net tensile strain, and a cap on P."""

    factors: tuple[float, ...] = (1.0,)
    strains: tuple[float, ...] = ()  # none, or the two at which the factors apply; linear between
    cap: float | None = None  # on the reduced P, as a fraction of the reduced squash load

    def at(self, strain: ArrayLike) -> Floats:
        """The factor at a net tensile strain."""
        return np.asarray(np.interp(np.asarray(strain), self.strains or (0.0,), self.factors))


@dataclass(frozen=True, eq=False)
class _StateGrid:
    """Ultimate states at each angle of the neutral axis and each level of axial load."""

    angles: Floats
    forces: Floats  # (angles, levels, 3) reduced P, Mx and My
    depths: Floats  # (angles, levels) of the neutral axis


@dataclass(frozen=True, eq=False)
class SectionSurface:
    """Exact ultimate states on a grid of neutral axes, joined by triangles.

    A grid line is an angle of the neutral axis, or a level from pure tension (0) to squash (1). Levels follow
    the axial load, which keeps the cells flat, and bend to run along the two kinks of a varying factor.
    """

    section: ReinforcedSection
    reduction: Reduction = Reduction()

    @cached_property
    def capacity(self) -> Capacity:
        """The capacity surface with the section's own bars."""
        return self._join(self._states)

    def with_ratio(self, ratio: float) -> Capacity:
        """The surface with every bar scaled to give this ratio. Forces are linear in the area of the bars."""
        geometry = self.section.geometry
        return self._join(self._states + (ratio * geometry.area / geometry.steel_area - 1) * self._bars_alone)

    def state_at(self, contact: Contact) -> Ultimate:
        """The exact nominal state with the neutral-axis angle and the axial load of a contact with the skin."""
        assert contact.weights is not None
        grid = self._grid
        corners = np.unravel_index(self.facets[contact.facet], grid.depths.shape)
        angles = grid.angles[corners[0]]
        angle = float(contact.weights @ angles) % (2 * np.pi)
        strains = self.section.at_depth(angles, grid.depths[corners]).steel_strain
        factor = contact.weights @ self.reduction.at(strains)
        nominal_load = contact.weights @ grid.forces[corners][:, 0] / factor
        tension, squash = np.array(self.section.axial_limits()) * (1 - 1e-9)
        return self.section.at_axial_load(angle, np.clip(nominal_load, tension, squash))

    def normal_at(self, contact: Contact) -> Floats:
        """A normal to the facet of a contact."""
        first, second, third = self._states.reshape(-1, 3)[self.facets[contact.facet]]
        return np.cross(second - first, third - first)

    def _evaluate(self, angles: Floats, levels: Floats) -> Floats:
        """Reduced P, Mx and My, and the depth of the neutral axis: (angles, levels, 4)."""
        geometry = self.section.geometry
        crushing = self.section.concrete.ultimate_strain
        angles, images, signs = self.section.folded(angles)
        to_bar = geometry.reach(angles) - (unit_vectors(angles) @ geometry.bars.T).min(axis=-1)
        kinks = [crushing / (2 * crushing + strain) for strain in reversed(self.reduction.strains)]
        trials = np.unique([*np.linspace(0, 1, TRIALS + 1) ** 1.5, *kinks])

        def depths(shares: Floats) -> Floats:
            return to_bar[:, None] * shares / np.maximum(1 - shares, 1e-30)

        loads = np.maximum.accumulate(self.section.at_depth(angles[:, None], depths(trials)).P, axis=1)
        loads += 1e-9 * np.ptp(loads) * trials  # strictly rising, so that it can be inverted
        anchors = loads[:, np.searchsorted(trials, [0.0, *kinks, 1.0])]
        stages = KINKED_STAGES if kinks else (0.0, 1.0)
        shares = [
            np.interp(np.interp(levels, stages, ends), row, trials)
            for ends, row in zip(anchors, loads, strict=True)
        ]
        depth = depths(np.array(shares))
        return np.dstack([self._reduced(self.section, angles, depth)[images] * signs[:, None], depth[images]])

    def _reduced(self, section: ReinforcedSection, angles: Floats, depths: Floats) -> Floats:
        """Reduced P, Mx and My (angles, levels, 3) at the given depths of the neutral axis."""
        state = section.at_depth(angles[:, None], depths)
        return np.stack(state[:3], axis=-1) * self.reduction.at(state.steel_strain)[..., None]

    @cached_property
    def _grid(self) -> _StateGrid:
        """The grid, refined by halving each interval of angle (axis 0) or level (1) that strays from the surface."""
        lines = [_first_angles(self.section.geometry), np.linspace(0, 1, FIRST_DEPTHS + 1)]
        states = self._evaluate(*lines)
        doubtful = [np.arange(len(line) - 1) for line in lines]
        for axis in (1, 0) * HALVINGS:
            gaps = doubtful[axis]
            if not gaps.size:
                continue
            middles = (lines[axis][gaps] + lines[axis][gaps + 1]) / 2
            trial_lines = lines.copy()
            trial_lines[axis] = middles
            exact = self._evaluate(*trial_lines)
            sagging = _sag(states[..., :3].swapaxes(0, axis), exact[..., :3].swapaxes(0, axis), gaps) > SAG
            states = np.insert(states, gaps[sagging] + 1, exact.compress(sagging, axis), axis)
            lines[axis] = np.insert(lines[axis], gaps[sagging] + 1, middles[sagging])
            halved = np.searchsorted(lines[axis], middles[sagging])
            doubtful[axis] = np.sort(np.concatenate([halved - 1, halved]))
        # Close the surface exactly: the last angle is the first, and each pole is one point.
        states[-1] = states[0]
        states[:, 0] = states[0, 0]
        states[:, -1] = states[0, -1]
        return _StateGrid(angles=lines[0], forces=states[..., :3], depths=states[..., 3])

    @property
    def _states(self) -> Floats:
        return self._grid.forces

    @cached_property
    def _bars_alone(self) -> Floats:
        """The bars' contribution to the forces at each point of the grid."""
        geometry = self.section.geometry
        doubled = replace(self.section, geometry=geometry.with_steel_area(2 * geometry.steel_area))
        return self._reduced(doubled, self._grid.angles, self._grid.depths) - self._states

    @cached_property
    def facets(self) -> Ints:
        """Two triangles to a cell, less those that have shrunk to a point at the squash load."""
        index = np.arange(self._states.size // 3).reshape(self._states.shape[:2])
        a = index[:-1, :-1].ravel()  # the corners of each cell, in order round it
        b = index[1:, :-1].ravel()
        c = index[1:, 1:].ravel()
        d = index[:-1, 1:].ravel()
        points = self._states.reshape(-1, 3)
        outward = np.vecdot(np.cross(points[b] - points[a], points[c] - points[a]), points[d] - points[a]) > 0
        first = np.where(outward, [a, b, d], [a, b, c])
        second = np.where(outward, [b, c, d], [a, c, d])
        facets = np.hstack([first, second]).T
        corners = points[facets.T] / np.ptp(points, axis=0)
        return facets[np.abs(corners - np.roll(corners, 1, axis=0)).max(axis=2).min(axis=0) > 1e-13]

    def _join(self, states: Floats) -> Capacity:
        """The capacity surface through forces (angles, levels, 3) on the grid, with any cap on P."""
        skin = Skin(states.reshape(-1, 3), self.facets)
        cap = self.reduction.cap
        if cap is None:
            return Capacity(skin)
        return Capacity(skin, Limits(np.eye(3)[:1], cap * states[0, -1, :1]))


def _first_angles(geometry: CrossSection) -> Floats:
    """The starting angles of the grid: a full turn, closer where a slender section's moment turns quickly."""
    about_x, about_y, product = geometry.inertia
    values, axes = np.linalg.eigh([[about_y, product], [product, about_x]])
    root = axes / np.sqrt(values) @ axes.T  # the same whichever axes rounding error gives a circle
    even = unit_vectors(np.arange(FIRST_ANGLES) * 2 * np.pi / FIRST_ANGLES) @ root
    angles = np.unwrap(np.arctan2(even[:, 1], even[:, 0]))
    return np.append(angles, angles[0] + 2 * np.pi)


def _sag(states: Floats, exact: Floats, gaps: Ints) -> Floats:
    """How far the `exact` middle of each gap is off its chord, over its distance from the origin."""
    size = np.ptp(states, axis=(0, 1))
    before = states[gaps] / size
    after = states[gaps + 1] / size
    exact = exact / size
    normals = np.cross(after - before, np.gradient(exact, axis=1))
    distance = np.abs(np.vecdot(normals, exact)) + 0.01 * np.linalg.norm(normals, axis=-1) + 1e-14
    sag = np.abs(np.vecdot(normals, exact - (before + after) / 2)) / distance
    return np.maximum(sag.max(axis=1), 4 * sag.mean(axis=1))
