"""Added mass of incompressible water around and inside a rigid tower (Goyal and Chopra's series).

For a cylinder of radius r in water of depth H, the added mass per height at level z is the value for an
endless cylinder times

    (16/π²) (H/r) Σ (−1)^(m−1) / (2m−1)² · B(α_m r/H) · cos(α_m z/H),    α_m = (2m−1) π/2,

with B = K₁/(K₀ + K₂) outside and I₁/(I₀ + I₂) inside. Inside a rectangle the same series is exact
with B = tanh/2 and r half the side along the motion. Outside one, r is the radius that makes both limits
exact: plane flow when it is slender, and the pressure on a long wall when it is squat.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from quakesheet.mechanics.arrays import Floats

TERMS = 600


@dataclass(frozen=True)
class Cylinder:
    """The equivalent cylinder of one wetted outline, for motion in one direction."""

    area: float  # the added mass per height of the endless prism, over the water's density
    radius: float
    shape: Callable[[Floats], Floats]  # B


def circle(diameter: float, *, inside: bool) -> Cylinder:
    """The cylinder of a circular outline, with the water inside or outside it."""
    bessel = special.ive if inside else special.kve
    return Cylinder(
        np.pi * diameter**2 / 4, diameter / 2, lambda x: bessel(1, x) / (bessel(0, x) + bessel(2, x))
    )


def rectangle(along: float, across: float, *, inside: bool) -> Cylinder:
    """The equivalent cylinder of a rectangle, whose sides are measured along and across the motion."""
    if inside:
        return Cylinder(along * across, along / 2, lambda x: np.tanh(x) / 2)
    area = _plane_flow_area(along, across)
    return Cylinder(area, area / (2 * across), circle(1.0, inside=False).shape)


def added_volume(cylinder: Cylinder, depth: float, levels: Floats) -> Floats:
    """Added mass over density between successive `levels`, measured up from the bottom of the water."""
    if depth <= 0:
        return np.zeros(len(levels) - 1)
    odd = 2 * np.arange(TERMS) + 1
    wave = odd * np.pi / (2 * depth)
    x = np.minimum(wave * cylinder.radius, 1e8)  # the ratio has long since reached one half
    terms = (-1.0) ** np.arange(TERMS) / odd**2 * cylinder.shape(x)
    below = np.sin(np.outer(np.clip(levels, 0, depth), wave)) @ (terms / wave)
    return cylinder.area * 16 / np.pi**2 * depth / cylinder.radius * np.diff(below)


def _plane_flow_area(along: float, across: float) -> float:
    """Added mass per height over density of an endless rectangular prism, by the Schwarz-Christoffel map."""

    def side(parameter: float) -> float:
        return 4 * (special.ellipe(parameter) - (1 - parameter) * special.ellipk(parameter))

    parameter = optimize.brentq(lambda m: side(m) * along - side(1 - m) * across, 1e-12, 1 - 1e-12)
    return 4 * np.pi * parameter * (across / side(parameter)) ** 2 - along * across
