"""A section's moment strength tabulated by axial load and direction, for time histories."""

import numpy as np
from scipy.ndimage import map_coordinates

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.section_strength import ReinforcedSection

ANGLES = 120
DIRECTIONS = 360
LOADS = 100
LARGEST_RATIO = 1e3  # stands for a state whose axial load alone the section cannot carry


class StrengthTable:
    """Nominal moments from pure tension to pure compression, at each degree of atan2(Mx, My).

    A row of the table is worked out when an axial load first comes near it.
    """

    def __init__(self, section: ReinforcedSection) -> None:
        self.section = section
        self.axial = np.linspace(*section.axial_limits(), LOADS + 1)
        self.moments = np.full((LOADS + 1, DIRECTIONS + 1), np.nan)
        self.moments[[0, -1]] = 0.0

    def ratio(self, forces: Floats) -> Floats:
        """The moment over the strength in its direction at the same axial load, for (P, Mx, My) on axis 0."""
        axial, about_x, about_y = forces[:3]
        row = np.clip((axial - self.axial[0]) / (self.axial[1] - self.axial[0]), 0, LOADS)
        self._fill(np.arange(int(row.min()), min(int(row.max()) + 1, LOADS) + 1))
        column = (np.arctan2(about_x, about_y) + np.pi) * (DIRECTIONS / (2 * np.pi))
        strength = map_coordinates(np.nan_to_num(self.moments), [row, column], order=1, mode="nearest")
        moment = np.sqrt(about_x**2 + about_y**2)
        return np.divide(moment, strength, out=np.full_like(moment, LARGEST_RATIO), where=strength > 0)

    def _fill(self, rows: Ints) -> None:
        """Compute those of the rows that have not been computed yet."""
        rows = rows[np.isnan(self.moments[rows, 0])]
        if rows.size:
            angles, images, signs = self.section.folded(np.linspace(0, 2 * np.pi, ANGLES, endpoint=False))
            states = self.section.at_axial_load(angles, self.axial[rows, None])
            about_x = states.Mx[:, images] * signs[:, 1]
            about_y = states.My[:, images] * signs[:, 2]
            self.moments[rows] = [_radii(x, y) for x, y in zip(about_y, about_x, strict=True)]


def _radii(x: Floats, y: Floats) -> Floats:
    """The distance from the origin to a convex contour in each direction; zero unless it encloses the origin."""
    normals = np.stack([np.roll(y, -1) - y, x - np.roll(x, -1)])
    offsets = normals[0] * x + normals[1] * y
    sides = np.hypot(*normals) > 1e-9 * np.hypot(x, y)
    if not sides.any() or not (offsets[sides] > 0).all():
        return np.zeros(DIRECTIONS + 1)
    turn = np.linspace(-np.pi, np.pi, DIRECTIONS + 1)
    directions = np.column_stack([np.cos(turn), np.sin(turn)])
    return 1 / (directions @ (normals[:, sides] / offsets[sides])).max(axis=1)
