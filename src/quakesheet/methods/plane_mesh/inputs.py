"""The keys that describe a section's zones and its mesh."""

from __future__ import annotations

from typing import Literal, Self

from pydantic import model_validator

from quakesheet.project.fields import File, Invalid, Length, MaterialName, Model, entry
from quakesheet.project.outlines import Outline
from quakesheet.sheet.measures import LENGTH
from quakesheet.sheet.quantities import factor_for

MOST_MODES = 200


class Zone(Model):
    """A part of the section in another material. It may reach beyond the section; a later zone covers an earlier."""

    material: MaterialName = entry("Material of the zone")
    outline: Outline = entry("Corners of the zone")


class MeshOptions(Model):
    """How the outline is meshed, or the file that holds a mesh made elsewhere."""

    size: Length | None = entry("Width of an element", default=None, above=0)
    height: Length | None = entry("Height of an element, if not its width", default=None, above=0)
    elements: Literal["mixed", "triangles"] = entry(
        "Elements",
        default="mixed",
        description="Mixed: quadrilaterals, with triangles where they do not fit.",
    )
    file: File | None = entry("Mesh file", default=None, description="Gmsh, Abaqus, VTK or Nastran.")
    units: str = entry("Unit of the file's coordinates", default="")
    axes: tuple[Literal["x", "y", "z", "-x", "-y", "-z"], Literal["x", "y", "z", "-x", "-y", "-z"]] | None = (
        entry(
            "The file's axes that point downstream and up", default=None, description='By default ["x", "y"].'
        )
    )
    materials: dict[str, MaterialName] = entry(
        "Material of each of the file's groups of elements", default={}
    )

    @model_validator(mode="after")
    def _generated_or_read(self) -> Self:
        own = ("size", "height", "elements") if self.file else ("units", "axes", "materials")
        if stray := next((key for key in own if key in self.model_fields_set), None):
            raise Invalid(f"this key has no use {'with' if self.file else 'without'} a mesh file", stray)
        if self.file and not self.units:
            raise Invalid('a mesh file does not state its unit: give it, as in units = "m"')
        if self.file:
            try:
                factor_for(self.units, LENGTH)
            except ValueError as error:
                raise Invalid(str(error), "units") from None
        if self.axes and self.axes[0][-1] == self.axes[1][-1]:
            raise Invalid("name two different axes", "axes")
        if self.size and self.height and not 0.1 <= self.height.si / self.size.si <= 10:
            raise Invalid(
                "an element's height must be between a tenth of its width and ten times it", "height"
            )
        return self
