"""A reinforced section as fibres.

Strain is e − y·φ with tension positive, so positive curvature and moment compress the side of
positive y. Axial load is positive in compression. Moments are about the gross centroid.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.nonlinear.laws import Concrete, Law, Steel
from quakesheet.mechanics.section import CrossSection

FAILURES = ("crushing", "fracture", "rotation capacity")


@dataclass(frozen=True)
class StrainLimit:
    """An event that happens when the strain at height `y` first reaches `strain`."""

    event: str
    y: float
    strain: float


@dataclass(frozen=True, eq=False)
class Fibres:
    """Layers of concrete and rows of bars. A bar displaces its own area of concrete."""

    y: Floats
    area: Floats
    is_bar: Ints
    bottom: float
    top: float
    concrete: Concrete
    steel: Steel

    @cached_property
    def laws(self) -> tuple[Law, Law]:
        """The laws that `is_bar` chooses between."""
        return self.concrete.law(), self.steel.law()

    def flipped(self) -> "Fibres":
        """The same section, for bending the other way."""
        return replace(self, y=-self.y, bottom=-self.top, top=-self.bottom)

    def limits(self) -> list[StrainLimit]:
        """The strains at cracking, yield, hardening, crushing and bar fracture, for positive bending."""
        bar = float(self.y[self.is_bar == 1].min())
        return [
            StrainLimit("cracking", self.bottom, self.concrete.cracking_strain),
            StrainLimit("yield", bar, self.steel.yield_strain),
            StrainLimit("hardening", bar, self.steel.hardening_strain),
            StrainLimit("crushing", self.top, -self.concrete.crushing_strain),
            StrainLimit("fracture", bar, self.steel.fracture_strain),
        ]


def cut(section: CrossSection, axis: int, concrete: Concrete, steel: Steel, layers: int) -> Fibres:
    """Divide a section into layers along its x (`axis` 0) or y (1), thinnest at the faces, and rows of bars."""
    if not len(section.bars):
        raise ModelError("a section without bars has no moment-curvature relation beyond cracking")
    order = [1 - axis, axis]  # the chosen axis becomes the height
    polygon = shapely.transform(section.polygon, lambda points: points[:, order])
    left, bottom, right, top = polygon.bounds
    cuts = bottom + (top - bottom) * (1 - np.cos(np.linspace(0, np.pi, layers + 1))) / 2
    strips = shapely.intersection(polygon, shapely.box(left, cuts[:-1], right, cuts[1:]))
    strips = strips[shapely.area(strips) > 0]
    heights = shapely.get_y(shapely.centroid(strips))
    areas = shapely.area(strips)
    rows, row = np.unique(section.bars[:, axis].round(6), return_inverse=True)
    steel_areas = np.bincount(row, section.bar_areas)
    # Each row's area is taken from the layers around it, as a hole of its own would act as a negative spring.
    spread = areas * np.exp(-(((heights - rows[:, None]) / (top - bottom) * layers / 3) ** 2))
    areas = np.maximum(areas - (steel_areas / spread.sum(axis=1)) @ spread, 0.0)
    is_bar = np.repeat([0, 1], [len(areas), len(rows)])
    return Fibres(np.r_[heights, rows], np.r_[areas, steel_areas], is_bar, bottom, top, concrete, steel)
