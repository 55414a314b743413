"""The keys of the joints and planes within a dam or a wall."""

from __future__ import annotations

from typing import Self

from pydantic import model_validator

from quakesheet.methods.rigid_body.inputs import Strength
from quakesheet.project.fields import (
    Angle,
    Invalid,
    Length,
    Model,
    Percent,
    Point,
    Pressure,
    entry,
)

BASE = "base"


class LiftJoints(Model):
    """The level joints within the dam."""

    friction_angle: Angle = entry(
        "Angle of friction",
        "phi",
        default="45 deg",
        at_least=0,
        at_most="70 deg",
        unconfirmed="The manual gives none for lift joints. This is the angle that H-6c takes for a base.",
    )
    cohesion: Pressure = entry("Cohesion", "c", default="0 ksf", at_least=0)
    uplift: Percent = entry(
        "Share of the water pressure that acts in them", default="100 %", at_least=0, at_most="100 %"
    )


class Plane(Model):
    """A plane through the dam: level, or along the line through two points."""

    level: Length | None = entry("Level", default=None)
    through: tuple[Point, Point] | None = entry("Two points on it", default=None)
    strength: Strength | None = entry("Strength, if not that of the lift joints", default=None)

    @model_validator(mode="after")
    def _placed_once(self) -> Self:
        if (self.level is None) == (self.through is None):
            raise Invalid("give either its level, or two points through which it passes")
        return self
