"""`[sections.NAME]`: a shape, its materials and its reinforcement. x is to the right and y is up."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .fields import Detail, DetailArea, Invalid, Length, MaterialName, Model, Percent, Point, entry

MOST_CORNERS = 500
MOST_HOLES = 20
MOST_GROUPS = 200
MOST_IN_GROUP = 5000

Face = Literal["outer", "inner", "top", "bottom", "left", "right"]
Corners = Annotated[list[Point], Field(min_length=3, max_length=MOST_CORNERS)]


def _one_of(model: Model, *keys: str) -> str:
    """The one key of these that the table has."""
    given = [key for key in keys if getattr(model, key) is not None]
    if not given:
        raise Invalid(f"give one of: {', '.join(keys)}")
    if len(given) > 1:
        raise Invalid(f"give only one of: {', '.join(keys)}", given[1])
    return given[0]


class Bars(Model):
    """A group of like bars: round or along a face, in a row, on a ring, or at given points."""

    size: str | None = entry(
        "Size", default=None, max_length=20, description='Such as "#11", "25 mm" or "25M".'
    )
    area: DetailArea | None = entry("Area of one bar", "A_b", default=None, above=0)
    ratio: Percent | None = entry(
        "Area of the group over the gross area", default=None, above=0, at_most="10 %"
    )
    bundle: int | None = entry("Bars in each bundle", default=None, at_least=1, at_most=4)
    count: int | None = entry(
        "Number of bars, or of bundles", default=None, at_least=1, at_most=MOST_IN_GROUP
    )
    spacing: Detail | None = entry("Greatest spacing, centre to centre", default=None, above=0)
    edge_distance: Detail | None = entry("Distance from the face to the bar centres", default=None, above=0)
    cover: Detail | None = entry("Clear cover to these bars", default=None, above=0)
    face: Face | None = entry("Face that the bars follow; by default the outer", default=None)
    row: tuple[Point, Point] | None = entry("First and last bar of a row", default=None)
    ring: Length | None = entry("Diameter of a ring about the origin", default=None, above=0)
    at: list[Point] | None = entry(
        "Centres of single bars", default=None, min_length=1, max_length=MOST_IN_GROUP
    )

    @model_validator(mode="after")
    def _sized_and_placed(self) -> Self:
        _one_of(self, "size", "area", "ratio")
        placing = _one_of(self, "edge_distance", "cover", "row", "ring", "at")
        if placing != "at":
            _one_of(self, "count", "spacing")
        elif self.count or self.spacing:
            raise Invalid("single bars take no count or spacing", "count" if self.count else "spacing")
        if self.face and placing not in ("edge_distance", "cover"):
            raise Invalid("a face goes with edge_distance or cover", "face")
        if self.ratio and self.cover:
            raise Invalid("a ratio leaves the bar's size open: give edge_distance instead", "cover")
        return self


class Ties(Model):
    """Shear reinforcement. A closed tie or a hoop has two legs each way."""

    size: str = entry("Size", max_length=20)
    spacing: Detail = entry("Spacing along the member", "s", above=0)
    legs_x: int = entry("Legs that resist shear along x", default=2, at_least=0, at_most=1000)
    legs_y: int = entry("Legs that resist shear along y", default=2, at_least=0, at_most=1000)


class Shape(Model):
    """What every section has."""

    shape: str = entry("Shape")
    concrete: MaterialName = entry("Concrete")
    steel: MaterialName | None = entry("Reinforcing steel", default=None)
    bars: Bars | Annotated[list[Bars], Field(max_length=MOST_GROUPS)] | None = entry("Bars", default=None)
    bundle_crossings: bool | None = entry("Bundle the bars of groups that meet at a point", default=None)
    ties: Ties | None = entry("Ties", default=None)

    @property
    def groups(self) -> list[Bars]:
        return [self.bars] if isinstance(self.bars, Bars) else self.bars or []

    @model_validator(mode="after")
    def _steel_is_named(self) -> Self:
        if self.groups and not self.steel:
            raise Invalid("a section with bars needs this: the name of a rebar material", "steel")
        if self.ties and not self.groups:
            raise Invalid("a section with ties needs bars", "ties")
        return self


class Rectangle(Shape):
    """A rectangle centred on the origin; hollow if it has a wall."""

    shape: Literal["rectangle", "hollow_rectangle"] = entry("Shape")
    width: Length = entry("Width, along x", "b", above=0)
    depth: Length = entry("Depth, along y", "h", above=0)
    wall: Length | tuple[Length, Length] | None = entry(
        "Thickness of the walls, or the two measured along x and along y", "t", default=None, above=0
    )

    @property
    def walls(self) -> tuple[Length, Length] | None:
        """Thickness measured along x, and along y."""
        return self.wall if self.wall is None or isinstance(self.wall, tuple) else (self.wall, self.wall)

    @model_validator(mode="after")
    def _opening_remains(self) -> Self:
        _check_wall(self.shape, list(zip(self.walls or (), (self.width, self.depth), strict=False)))
        return self


class Circle(Shape):
    """A circle centred on the origin; hollow if it has a wall."""

    shape: Literal["circle", "hollow_circle"] = entry("Shape")
    diameter: Length = entry("Outside diameter", "D", above=0)
    wall: Length | None = entry("Thickness of the wall", "t", default=None, above=0)

    @model_validator(mode="after")
    def _opening_remains(self) -> Self:
        _check_wall(self.shape, [(self.wall, self.diameter)] if self.wall else [])
        return self


class Polygon(Shape):
    """Any outline, with any holes."""

    shape: Literal["polygon"] = entry("Shape")
    outline: Corners = entry("Corners of the outline, in order")
    holes: list[Corners] | None = entry("Corners of each hole", default=None, max_length=MOST_HOLES)

    @model_validator(mode="after")
    def _not_too_many_corners(self) -> Self:
        if len(self.outline) + sum(map(len, self.holes or ())) > MOST_CORNERS:
            raise Invalid(f"a section has at most {MOST_CORNERS} corners in all", "holes")
        return self


def _check_wall(shape: str, walls: list[tuple[Length, Length]]) -> None:
    if shape.startswith("hollow") and not walls:
        raise Invalid("a hollow section needs this", "wall")
    if any(2 * wall.si >= size.si * (1 - 1e-9) for wall, size in walls):
        raise Invalid("walls this thick leave no opening", "wall")


Section = Annotated[Rectangle | Circle | Polygon, Field(discriminator="shape")]
