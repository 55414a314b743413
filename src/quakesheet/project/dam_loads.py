"""Pools, drains and silt: the keys that gravity structures share. Levels are in the outline's coordinates."""

from __future__ import annotations

from typing import Self

from pydantic import model_validator

from .fields import Invalid, Length, Model, Percent, Ratio, UnitWeight, entry


class Drains(Model):
    """A line of foundation drains."""

    distance: Length = entry("Distance from the heel", "x_d", above=0)
    effectiveness: Percent = entry("Effectiveness", "E_d", at_least=0, at_most="100 %")
    gallery_level: Length | None = entry(
        "Level at which they discharge", "z_g", default=None, description="By default the lower pool."
    )
    justification: str | None = entry(
        "Evidence for unusually effective drains",
        default=None,
        min_length=1,
        description="Needed above 67 %, or very near the heel. It is printed.",
    )


class Silt(Model):
    """Submerged silt against the upstream face."""

    level: Length = entry("Level of its surface", "z_si")
    submerged_unit_weight: UnitWeight = entry("Submerged unit weight", "gamma_si", above=0)
    lateral_coefficient: Ratio = entry("Coefficient of lateral pressure", "K_si", above=0, at_most=1)


class Water(Model):
    """The water on both sides of a structure and under it."""

    headwater: Length | None = entry("Level of the water on the heel side", "z_1", default=None)
    tailwater: Length | None = entry("Level of the water on the toe side", "z_2", default=None)
    water_unit_weight: UnitWeight = entry("Unit weight of water", "gamma_w", default="62.4 pcf", above=0)
    drains: Drains | None = entry("Drains", default=None)
    silt: Silt | None = entry("Silt", default=None)

    @model_validator(mode="after")
    def _silt_is_submerged(self) -> Self:
        if self.silt and (self.headwater is None or self.silt.level.si > self.headwater.si + 1e-9):
            raise Invalid("silt lies under water: give a headwater at or above its level", "silt", "level")
        return self
