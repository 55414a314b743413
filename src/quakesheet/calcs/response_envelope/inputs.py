"""The keys of `kind = "response_envelope"`."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from quakesheet.methods.envelopes import EnvelopeOptions
from quakesheet.project.fields import (
    Acceleration,
    AnyQuantity,
    CalcName,
    EarthquakeName,
    File,
    Invalid,
    Model,
    Percent,
    Ratio,
    SectionName,
    Time,
    entry,
)
from quakesheet.project.front import Calc
from quakesheet.readers.modal_responses import MOST_MODES

MOST_RESPONSES = 12
MOST_POINTS = 3000

Responses = Annotated[dict[str, AnyQuantity], Field(min_length=1, max_length=MOST_RESPONSES)]
ONLY_FOR_SECTIONS = ("strength_reduction", "concrete_law", "design")
NOT_FOR_IMPORTS = ("modes", "modes_file", "worksheet", "static", "section", "capacity", "responses_per")


class Mode(Model):
    """One mode, with its signed peak responses to the spectrum applied along each axis."""

    period: Time = entry("Period", "T", at_least="0.0001 s", at_most="100 s")
    damping: Percent | None = entry("Damping ratio", "xi", default=None, above=0, at_most="50 %")
    x: Responses | None = entry("Along x", default=None)
    y: Responses | None = entry("Along y", default=None)
    z: Responses | None = entry("Vertical", default=None)


class Limit(Model):
    """A bound on a sum of responses, each multiplied or divided by a constant."""

    title: str = entry("What it limits", default="", max_length=80)
    times: Responses | None = entry("Multiplier", default=None)
    over: Responses | None = entry("Divisor", default=None)
    either_sign: list[str] = entry("Responses whose terms may take either sign", default=[], max_length=6)
    at_most: AnyQuantity | None = entry("Greatest sum", "b", default=None)
    at_least: AnyQuantity | None = entry("Least sum", "b", default=None)

    @model_validator(mode="after")
    def _has_terms_and_a_bound(self) -> Self:
        if not (self.times or self.over):
            raise Invalid("a limit needs terms: give times, over or both")
        if not (self.at_most or self.at_least):
            raise Invalid("a limit needs a bound: give at_most, at_least or both")
        return self

    @model_validator(mode="after")
    def _names_each_term_once(self) -> Self:
        times = self.times or {}
        over = self.over or {}
        if both := sorted(times.keys() & over.keys()):
            raise Invalid("this response is also in times", "over", both[0])
        for name in self.either_sign:
            if name not in times and name not in over:
                raise Invalid(f"{name} is not a term of this limit", "either_sign")
        return self


class GivenCapacity(Model):
    """A capacity surface as points all round it, as linear limits, or as both."""

    points: list[Responses] = entry("Point on the surface", default=[], max_length=MOST_POINTS)
    points_file: File | None = entry(
        "Points on the surface, as a table with a column for each response", default=None
    )
    limits: list[Limit] = entry("Linear limits", default=[], max_length=200)

    @model_validator(mode="after")
    def _is_given(self) -> Self:
        if not (self.points or self.points_file or self.limits):
            raise Invalid("give points, points_file or limits")
        if self.points and self.points_file:
            raise Invalid("give points or points_file, not both", "points_file")
        return self


class Inputs(EnvelopeOptions, Calc):
    """Envelopes of modal responses, against the surface of a section or one that is given."""

    section: SectionName | None = entry(
        "Section; for a file, that of the members that name none", default=None
    )
    capacity: GivenCapacity | None = entry("Capacity", default=None)
    static: Responses | None = entry("Static state", default=None)
    modes: list[Mode] = entry("Modes", default=[], max_length=MOST_MODES)
    modes_file: File | None = entry(
        "Static and modal responses of many members, as a CSV file or workbook", default=None
    )
    worksheet: str | None = entry("Worksheet of the modes_file; by default the first", default=None)
    imported: CalcName | None = entry("Results of another program, in place of modes", default=None)
    damping: Percent | None = entry(
        "Damping ratio of the modes that state none", "xi", default=None, above=0, at_most="50 %"
    )
    modal_combination: Literal["cqc", "srss"] = entry("Modal combination", default="cqc")
    scale: Ratio = entry("Factor on every modal response", default=1, above=0, at_most=1000)
    components: list[Ratio] | None = entry(
        "Multiple of the spectrum",
        default=None,
        at_least=0,
        at_most=100,
        min_length=1,
        max_length=3,
        description="For the major, the intermediate and the vertical component; by default 1 for each.",
    )
    earthquake: EarthquakeName | Annotated[list[EarthquakeName], Field(min_length=2, max_length=3)] | None = (
        entry("Earthquake that gives the spectra, or one for each component", default=None)
    )
    responses_per: Acceleration | None = entry(
        "Spectral acceleration that gives the modal responses", default=None, above=0
    )

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.imported:
            self._refuse(NOT_FOR_IMPORTS, "imported results bring their own sections, forces and scale")
            if not self.earthquake:
                raise Invalid("name the earthquake whose spectra act on the imported modes", "earthquake")
            return self
        self._require_one_source()
        if self.section and self.capacity:
            raise Invalid("give a section or a capacity, not both", "capacity")
        if self.modes:
            self._require_typed_member()
        elif self.static:
            raise Invalid(
                'the static state of each member is a row of the modes_file, of direction "static"', "static"
            )
        if self.capacity:
            self._refuse(
                ONLY_FOR_SECTIONS, "this goes only with a section: a capacity is used as it is given"
            )
        self._require_scale_with_earthquake()
        return self

    def _require_one_source(self) -> None:
        message = "give one of modes, modes_file and imported"
        if self.modes and self.modes_file:
            raise Invalid(message, "modes_file")
        if not (self.modes or self.modes_file):
            raise Invalid(message)

    def _require_typed_member(self) -> None:
        if not (self.section or self.capacity):
            raise Invalid("give a section, or a capacity as points or limits")
        if not self.static:
            raise Invalid("this is required, and missing", "static")
        self._refuse(("worksheet", "worked"), "this goes only with a modes_file")

    def _require_scale_with_earthquake(self) -> None:
        if bool(self.earthquake) != bool(self.responses_per):
            raise Invalid(
                'earthquake and responses_per go together: with responses_per = "1 g", each mode\'s responses are '
                "multiplied by its spectral acceleration in g",
                "earthquake" if self.earthquake else "responses_per",
            )
