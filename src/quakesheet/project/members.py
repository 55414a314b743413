"""What kinds that check members share: how components are joined, allowable values, and detailing."""

from __future__ import annotations

from typing import Literal, Self

from pydantic import model_validator

from .fields import Detail, Invalid, Model, Ratio, entry


class Combining(Model):
    """How the effects of the ground motion's components are joined."""

    combination: Literal["30%", "40%", "srss"] = entry("Rule for the directions of shaking", default="srss")


class Justified(Model):
    """Where the manual's allowable values may be replaced."""

    justification: str = entry("Why an allowable value exceeds the manual's", default="", max_length=5000)


class ReinforcedLimits(Model):
    """Allowable ratios at one level of earthquake, in place of Table 6-1a's."""

    flexure: Ratio | None = entry("Flexure", default=None, above=0)
    shear: Ratio | None = entry("Shear", default=None, above=0)
    sliding_shear: Ratio | None = entry("Sliding shear", default=None, above=0)


class ReinforcedAllowables(Model):
    """Allowable ratios by level. Those of the MDE also serve for an MCE."""

    OBE: ReinforcedLimits | None = entry("OBE", default=None)
    MDE: ReinforcedLimits | None = entry("MDE", default=None)


class PlainLimits(Model):
    """Allowable ratios at one level of earthquake, in place of Table 6-1b's."""

    tension: Ratio | None = entry("Tension due to flexure", default=None, above=0)
    diagonal_tension: Ratio | None = entry("Diagonal tension", default=None, above=0)
    sliding_shear: Ratio | None = entry("Sliding shear", default=None, above=0)


class PlainAllowables(Model):
    """Allowable ratios by level. Those of the MDE also serve for an MCE."""

    OBE: PlainLimits | None = entry("OBE", default=None)
    MDE: PlainLimits | None = entry("MDE", default=None)


class ReinforcedCriteria(Justified):
    """What reinforced members are held to, however their demands were found."""

    shear_friction: Ratio | None = entry(
        "Coefficient of shear friction", "mu_SF", default=None, above=0, at_most=1.4
    )
    allowable: ReinforcedAllowables | None = entry("Allowable DCR", default=None)
    fracture_justification: str | None = entry(
        "Why the bars of a lightly reinforced section that yields will not fracture",
        default=None,
        max_length=5000,
    )


class MemberCriteria(Combining, ReinforcedCriteria):
    """The criteria for reinforced members under peak demands."""

    new_structure: bool = entry("The structure is new, so minimum steel is checked", default=False)


class Detailing(Model):
    """The bond lengths that a section's bars have. Each is checked if it is given."""

    anchorage: Detail | None = entry("Straight anchorage provided", "l_ap", default=None, above=0)
    splice: Detail | None = entry("Lap provided", "l_sp", default=None, above=0)
    spliced: bool | None = entry("Whether any bar is spliced here; state it if none is", default=None)

    @model_validator(mode="after")
    def _has_a_lap_or_none(self) -> Self:
        if self.splice and self.spliced is False:
            raise Invalid("a lap is given, so the bars are spliced", "spliced")
        return self

    @property
    def settles_splices(self) -> bool:
        """Whether it gives a lap, or says that there is none."""
        return bool(self.splice) or self.spliced is False
