"""The instants of a history at which shear comes nearest to its capacity, which moves with the axial load."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from quakesheet.chapters.sections import DrawnSection
from quakesheet.mechanics.arrays import Floats
from quakesheet.provisions import reinforced
from quakesheet.sheet import Sheet, evaluate
from quakesheet.sheet.measures import FORCE, RATIO

from .shear import shear_capacity

NO_CAPACITY = 1e-6  # N: ranks an instant without any above the others


@dataclass(frozen=True)
class Instant:
    """The forces (P, Mx, My, Vx, Vy) at one place and time, and the ratio for which they were kept."""

    case: str
    forces: Floats
    usage: float


@dataclass(frozen=True)
class CapacityLine:
    """The shear capacity along one axis, as a function of the axial load."""

    ties_alone: float
    unloaded: float  # at no axial load
    slope: float

    def at(self, axial: Floats) -> Floats:
        return np.maximum(self.unloaded + self.slope * axial, max(self.ties_alone, NO_CAPACITY))


def usages(section: DrawnSection, forces: Floats) -> Floats:
    """(3, ...) ratios in shear, with the concrete intact and degraded, and in sliding, for forces (5, ...)."""
    shears = [shear_usage(section, forces, ductility) for ductility in (1.0, reinforced.LAST_DUCTILITY)]
    return np.array([*shears, sliding_usage(section, forces)])


def shear_usage(section: DrawnSection, forces: Floats, ductility: float) -> Floats:
    """The ratio in shear, along x and y together."""
    lines = _capacity_lines(section, min(max(ductility, 1.0), reinforced.LAST_DUCTILITY))
    along_x = forces[3] / lines["x"].at(forces[0])
    along_y = forces[4] / lines["y"].at(forces[0])
    return np.sqrt(along_x**2 + along_y**2)


def sliding_usage(section: DrawnSection, forces: Floats) -> Floats:
    """The ratio in sliding, times the coefficient of friction."""
    bars = section.bars
    clamping = evaluate(
        reinforced.SLIDING_SHEAR, mu_SF=1.0, P=0.0, A_s=bars.A_s.si, f_y=bars.steel.yield_strength.si
    )
    return np.sqrt(forces[3] ** 2 + forces[4] ** 2) / np.maximum(clamping + forces[0], NO_CAPACITY)


@lru_cache(maxsize=256)
def _capacity_lines(section: DrawnSection, ductility: float) -> dict[str, CapacityLine]:
    """Eq. 5-1 along x and y, in a form that is quick to evaluate at every instant."""

    def capacity(load: float, axis: str) -> float:
        sheet = Sheet.blank()
        axial = sheet.computed("P", load, FORCE, "Axial load", "Trial")
        demand = sheet.computed("mu_D", ductility, RATIO, "Ductility demand", "Trial")
        return shear_capacity(sheet, section, axial, demand, axis).si

    far = 1e9 * section.A_g.si  # in tension, the concrete then carries no shear
    lines = {}
    for axis in "xy":
        unloaded = capacity(0.0, axis)
        lines[axis] = CapacityLine(capacity(-far, axis), unloaded, (capacity(far, axis) - unloaded) / far)
    return lines
