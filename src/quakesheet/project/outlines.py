"""Closed outlines, typed as lists of corners."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Annotated

import numpy as np
import shapely
from numpy.typing import NDArray
from pydantic import AfterValidator, Field

from .fields import Point

MOST_CORNERS = 500


def coordinates(points: Sequence[Point]) -> NDArray[np.float64]:
    """Typed points as an array in metres, (points, 2)."""
    return np.array([[x.si, y.si] for x, y in points])


def _simple(points: list[Point]) -> list[Point]:
    polygon = shapely.Polygon(coordinates(points))
    if not polygon.is_valid or polygon.area == 0:
        raise ValueError("the outline crosses or touches itself: list its corners in order round the edge")
    return points


Outline = Annotated[list[Point], Field(min_length=3, max_length=MOST_CORNERS), AfterValidator(_simple)]
