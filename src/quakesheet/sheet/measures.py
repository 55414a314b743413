"""Kinds of quantity, each with the unit in which it is shown in US and in SI packages."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Literal

from .units import Dimension, unit

System = Literal["US", "SI"]


@dataclass(frozen=True)
class Measure:
    """A kind of quantity. Two may share a dimension: a wall is in feet, its cover in inches."""

    name: str
    us: str
    si: str

    @property
    def dimension(self) -> Dimension:
        return unit(self.si).dimension

    @property
    def is_angle(self) -> bool:
        return self.si in ("deg", "rad")

    @property
    def counts(self) -> Literal["cycles", "radians"] | None:
        """What a frequency counts. Its values are held in Hz or in rad/s accordingly."""
        return unit(self.si).counts

    @property
    def coherent(self) -> str:
        """The SI unit, without prefixes, in which values are held and stored."""
        if self.counts == "radians":
            return "rad/s"
        if self.is_angle or self.si.startswith("rad/"):
            return self.si.replace("deg", "rad")
        return _coherent(self.si)

    def shown_in(self, system: System) -> str:
        return self.us if system == "US" else self.si

    def factor(self, system: System) -> float:
        """The size in coherent SI of the unit shown: divide a value by it to print it."""
        return unit(self.shown_in(system)).factor

    def per_length(self) -> Measure:
        """The same kind of quantity on a slice of unit length: kip·ft/ft."""
        return Measure(f"{self.name} per unit length", f"{self.us}/ft", f"{self.si}/m")


RATIO = Measure("pure number", "1", "1")
PERCENT = Measure("percentage", "%", "%")
ANGLE = Measure("angle", "deg", "deg")
ROTATION = Measure("rotation", "rad", "rad")

LENGTH = Measure("length", "ft", "m")
DETAIL = Measure("length", "in", "mm")
DISPLACEMENT = Measure("displacement", "in", "mm")
DISTANCE = Measure("distance", "mi", "km")
AREA = Measure("area", "ft^2", "m^2")
DETAIL_AREA = Measure("area", "in^2", "mm^2")
VOLUME = Measure("volume", "ft^3", "m^3")
SECOND_MOMENT = Measure("second moment of area", "ft^4", "m^4")
CURVATURE = Measure("curvature", "1/ft", "1/m")

TIME = Measure("time", "s", "s")
YEARS = Measure("time", "yr", "yr")
FREQUENCY = Measure("frequency", "Hz", "Hz")
CIRCULAR_FREQUENCY = Measure("circular frequency", "rad/s", "rad/s")
VELOCITY = Measure("velocity", "in/s", "cm/s")
WAVE_SPEED = Measure("velocity", "ft/s", "m/s")
ACCELERATION = Measure("acceleration", "g", "g")

MASS = Measure("mass", "kip*s^2/ft", "t")
ROTARY_MASS = Measure("mass moment of inertia", "kip*ft*s^2", "t*m^2")
DENSITY = Measure("density", "slug/ft^3", "kg/m^3")
UNIT_WEIGHT = Measure("unit weight", "pcf", "kN/m^3")

FORCE = Measure("force", "kip", "kN")
MOMENT = Measure("moment", "kip*ft", "kN*m")
FORCE_PER_LENGTH = FORCE.per_length()
MOMENT_PER_LENGTH = MOMENT.per_length()
STRESS = Measure("stress", "psi", "MPa")
PRESSURE = Measure("pressure", "ksf", "kPa")
MODULUS = Measure("modulus", "ksi", "MPa")
STIFFNESS = Measure("stiffness", "kip/ft", "kN/m")
ROTATIONAL_STIFFNESS = Measure("rotational stiffness", "kip*ft/rad", "kN*m/rad")
BENDING_STIFFNESS = Measure("bending stiffness", "kip*ft^2", "kN*m^2")
TEMPERATURE_CHANGE = Measure("temperature change", "degF", "degC")

_USUAL = (
    RATIO, LENGTH, AREA, VOLUME, SECOND_MOMENT, CURVATURE, TIME, VELOCITY, ACCELERATION, MASS, ROTARY_MASS,
    DENSITY, UNIT_WEIGHT, FORCE, MOMENT, FORCE_PER_LENGTH, STRESS, BENDING_STIFFNESS, TEMPERATURE_CHANGE,
)  # fmt: skip
_SPECIAL = (
    PERCENT, ANGLE, ROTATION, DETAIL, DISTANCE, DETAIL_AREA, YEARS, WAVE_SPEED,
    MOMENT_PER_LENGTH, PRESSURE, STRESS, MODULUS, ROTATIONAL_STIFFNESS,
)  # fmt: skip


@cache
def usual(dimension: Dimension) -> Measure:
    """The measure in which a result of this dimension is shown when nothing else is said."""
    known = (measure for measure in _USUAL if measure.dimension == dimension)
    made = Measure(
        f"quantity in {dimension.spelled()}", dimension.spelled("kip", "ft"), dimension.spelled("kN")
    )
    return next(known, made)


@cache
def matching(typed_unit: str) -> Measure:
    """The measure that shows a value in the unit in which it was typed, if there is one."""
    typed = unit(typed_unit)
    if typed.counts:
        return FREQUENCY if typed.counts == "cycles" else CIRCULAR_FREQUENCY
    for measure in _SPECIAL:
        if typed.terms in (unit(measure.us).terms, unit(measure.si).terms):
            return measure
    return usual(typed.dimension)


@cache
def _coherent(shown: str) -> str:
    dimension = unit(shown).dimension
    named = (
        name
        for name in ("Pa", "kg", "kg/m", "kg/m^2", "kg/m^3", "kg*m^2")
        if unit(name).dimension == dimension
    )
    return next(named, dimension.spelled())
