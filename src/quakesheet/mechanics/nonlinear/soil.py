"""p-y curves: soil resistance per length of pile against deflection. Depth is from the pile head."""

from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats

AT_REST = 0.4  # the earth pressure coefficient on which the sand curves were built


@dataclass(frozen=True)
class Sand:
    """The hyperbolic-tangent curve of O'Neill and Murchison, as in API RP 2A."""

    friction_angle: float
    subgrade_modulus: float
    cyclic: bool

    @property
    def coefficients(self) -> tuple[float, float, float]:
        """C1 and C2 of the wedge near the surface, and C3 of the flow around the pile at depth."""
        phi = self.friction_angle
        spread = phi / 2
        slip = np.pi / 4 + phi / 2
        active = np.tan(np.pi / 4 - phi / 2) ** 2
        tan_slip = np.tan(slip)
        tan_rest = np.tan(slip - phi)
        friction = np.tan(phi) * np.sin(slip)
        sides = friction / (np.cos(spread) * tan_rest) + tan_slip * (friction - np.tan(spread))
        return (
            float(tan_slip**2 * np.tan(spread) / tan_rest + AT_REST * sides),
            float(tan_slip / tan_rest - active),
            float(active * (tan_slip**8 - 1) + AT_REST * np.tan(phi) * tan_slip**4),
        )

    def curve(self, depth: float, stress: float, width: float) -> Floats:
        """(deflection, resistance) corners at a depth with this effective vertical stress."""
        c1, c2, c3 = self.coefficients
        factor = 0.9 if self.cyclic else max(3 - 0.8 * depth / width, 0.9)
        ultimate = factor * stress * min(c1 * depth + c2 * width, c3 * width)
        argument = np.array([0.15, 0.4, 0.65, 0.9, 1.2, 1.6, 2.2, 4.0])
        return ultimate * np.column_stack([argument / (self.subgrade_modulus * depth), np.tanh(argument)])


@dataclass(frozen=True)
class Clay:
    """Matlock's curve for soft clay, through the points that API RP 2A tabulates."""

    strength: float
    half_strength_strain: float
    wedge_factor: float  # J
    cyclic: bool

    def curve(self, depth: float, stress: float, width: float) -> Floats:
        """(deflection, resistance) corners at a depth with this effective vertical stress."""
        gain = stress / self.strength + self.wedge_factor * depth / width
        ultimate = min(3 + gain, 9) * self.strength * width
        # The gain reaches 6 at the transition depth, so a sixth of it is the depth over that depth.
        last = (15.0, 0.72 * min(gain / 6, 1.0)) if self.cyclic else (8.0, 1.0)
        shape = np.array([(0.1, 0.23), (0.3, 0.33), (1.0, 0.5), (3.0, 0.72), last])
        return shape * [2.5 * self.half_strength_strain * width, ultimate]


@dataclass(frozen=True, eq=False)
class Tabulated:
    """One given curve for a whole layer."""

    corners: Floats

    def curve(self, depth: float, stress: float, width: float) -> Floats:
        """(deflection, resistance) corners."""
        return self.corners


@dataclass(frozen=True)
class Profile:
    """Layers from the pile head down, each with its lower boundary and effective unit weight."""

    soils: tuple[Sand | Clay | Tabulated, ...]
    bottoms: tuple[float, ...]
    unit_weights: tuple[float, ...]

    def stress(self, depth: float) -> float:
        """The effective vertical stress."""
        thicknesses = np.diff(np.minimum(self.bottoms, depth), prepend=0.0)
        return float(thicknesses @ self.unit_weights)

    def curve(self, depth: float, width: float) -> Floats:
        """(deflection, resistance) corners at a depth."""
        layer = int(np.searchsorted(self.bottoms, depth))
        return self.soils[layer].curve(depth, self.stress(depth), width)
