"""The keys of `kind = "rocking_block"`."""

from __future__ import annotations

from typing import Literal

from quakesheet.project.fields import Angle, Length, Ratio, entry
from quakesheet.project.front import Calc
from quakesheet.project.records import RecordNames


class Inputs(Calc):
    """A symmetric rigid block that stands free on a rigid base."""

    records: RecordNames = entry("Record, suite or ensemble")
    component: Literal["h1", "h2", "both"] = entry(
        "Horizontal component that acts; both act in turn", default="both"
    )
    half_width: Length = entry("Half the width of the base", "b", at_least="0.001 m", at_most="1000 m")
    centroid_height: Length = entry("Height of the centroid", "h", at_least="0.01 m", at_most="1000 m")
    radius_of_gyration: Length | None = entry(
        "Radius of gyration about the centroid; by default a solid rectangle's",
        "r_c",
        default=None,
        at_least=0,
        at_most="1000 m",
    )
    restitution: Ratio | None = entry(
        "Share of the angular velocity left by an impact; by default Housner's",
        "e",
        default=None,
        at_least=0,
        at_most=1,
    )
    allowable_rotation: Angle | None = entry("Allowable rotation", "theta_a", default=None, above=0)
    spectrum: bool = entry("Draw the rocking spectrum", default=True)
    spectrum_slenderness: list[Angle] = entry(
        "Slenderness of further blocks in the spectrum",
        default=[],
        at_least="1 deg",
        at_most="50 deg",
        max_length=4,
    )
