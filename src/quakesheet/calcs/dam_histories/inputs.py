"""The keys of `kind = "dam_histories"`."""

from __future__ import annotations

from typing import Literal, Self

from pydantic import model_validator

from quakesheet.methods.rigid_body.inputs import Strength
from quakesheet.project.fields import (
    AnyQuantity,
    Area,
    EarthquakeName,
    File,
    Invalid,
    MaterialName,
    Model,
    Name,
    Ratio,
    Stress,
    Time,
    entry,
)
from quakesheet.project.front import Calc
from quakesheet.readers.text import DataFile

MOST_MOTIONS = 60
_KEYS_OF = {
    "stresses": (
        "points_file",
        "stress_units",
        "positive_stress",
        "lift_joint",
        "pore_pressure",
        "acceptable_duration",
    ),
    "forces": ("required_sliding_factor", "positive_force"),
}


class MotionTables(Model):
    """The results of one ground motion."""

    stresses: File | None = entry("Table of stress histories", default=None)
    forces: File | None = entry("Table of section force histories, static loads included", default=None)

    @model_validator(mode="after")
    def _has_a_table(self) -> Self:
        if not (self.stresses or self.forces):
            raise Invalid("give its stresses, its forces, or both")
        return self


class ImportedPlane(Strength):
    """A plane on which forces are given. For the forces of a slice, its area is a length and its uplift per length."""

    area: AnyQuantity | None = entry("Area on which cohesion acts", "A", default=None, above=0)
    uplift: AnyQuantity | None = entry(
        "Uplift, if the normal force does not hold it", "U", default=None, at_least=0
    )

    @model_validator(mode="after")
    def _cohesion_has_an_area(self) -> Self:
        if self.cohesion.si and not self.area:
            raise Invalid("give the area on which it acts", "cohesion")
        return self


class Inputs(Calc):
    """The results of a linear time history of a dam, made with another program."""

    dam_type: Literal["gravity", "arch"] = entry("Type of dam")
    material: MaterialName | None = entry("Concrete, for the stresses", default=None)
    earthquake: EarthquakeName | None = entry("Earthquake that the motions stand for", default=None)
    level: Literal["OBE", "MDE"] | None = entry("Their level, if no earthquake is named", default=None)
    motions: dict[Name, MotionTables] = entry("Motions", min_length=1, max_length=MOST_MOTIONS)
    points_file: File | None = entry(
        "Table of the points' areas",
        default=None,
        description="With static stresses, if the histories lack them, and pore pressures.",
    )
    total_area: Area | None = entry(
        "Area of the section, or of an arch dam's faces",
        default=None,
        above=0,
        description="By default the points' sum.",
    )
    stress_units: str = entry("Unit of stress, for tables that do not state it", default="")
    positive_stress: Literal["tension", "compression"] = entry("Sign of the stresses", default="tension")
    positive_force: Literal["compression", "tension"] = entry(
        "Sign of the normal forces", default="compression"
    )
    lift_joint: bool = entry(
        "Vertical stress, or a table's only stress, acts across lift joints", default=True
    )
    pore_pressure: Stress | None = entry(
        "Water pressure in the lift joints, at every point",
        "u",
        default=None,
        at_least=0,
        description='Or a column of points_file. "0 psi" if the joints are dry or the stresses are effective.',
    )
    planes: dict[Name, ImportedPlane] = entry("Planes", default={}, max_length=40)
    required_sliding_factor: Ratio | None = entry(
        "Least sliding factor, if not 1", "FS_req", default=None, at_least=1
    )
    acceptable_duration: Time | None = entry(
        "Acceptable cumulative duration at a DCR of 1 (Figure 6-3 or 6-4)", "t_1", default=None, above=0
    )

    @property
    def stress_files(self) -> dict[str, DataFile]:
        """The tables of stresses, by motion."""
        return {name: motion.stresses for name, motion in self.motions.items() if motion.stresses}

    @property
    def force_files(self) -> dict[str, DataFile]:
        """The tables of forces, by motion."""
        return {name: motion.forces for name, motion in self.motions.items() if motion.forces}

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.earthquake is None) == (self.level is None):
            raise Invalid('give either the earthquake, or level = "OBE" or "MDE"')
        if self.stress_files and not self.material:
            raise Invalid("stresses are judged against a concrete: give the material")
        if self.total_area and not self.points_file:
            raise Invalid("this goes with the table of the points' areas: give points_file", "total_area")
        if bool(self.force_files) != bool(self.planes):
            raise Invalid(
                "force histories and [planes] with their strengths go together: give both or neither"
            )
        return self

    @model_validator(mode="after")
    def _every_key_is_used(self) -> Self:
        if self.pore_pressure and not self.lift_joint:
            raise Invalid("only a lift joint takes this, and lift_joint is false", "pore_pressure")
        for table, keys in _KEYS_OF.items():
            if not any(getattr(motion, table) for motion in self.motions.values()):
                for key in sorted(self.model_fields_set.intersection(keys)):
                    raise Invalid(f"no motion gives {table}, which alone would use this", key)
        return self
