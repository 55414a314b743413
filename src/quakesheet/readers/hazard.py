"""Hazard curves saved from USGS tools."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from quakesheet.errors import hint
from quakesheet.sheet.units import unit

from .rows import Row, read_rows
from .tables import folded
from .text import DataFile

_MOTIONS = {"PGA": "pga", "SA0P2": "ss", "SA1P0": "s1"}
FIRM_ROCK = 760.0  # m/s: the ground for which EM B-3 takes its mapped values


@dataclass(frozen=True)
class Curve:
    """Accelerations (m/s²) against rising return periods (s), and what the file says of their origin."""

    return_periods: tuple[float, ...]
    accelerations: tuple[float, ...]
    origin: str


def read_hazard_tool(file: DataFile) -> dict[str, Curve]:
    """The curves `ss`, `s1` and, if it is there, `pga`, from the Unified Hazard Tool's JSON."""
    try:
        curves = {}
        for response in json.loads(file.text)["response"]:
            motion = response["metadata"]["imt"]["value"]
            if motion in _MOTIONS:
                curves[_MOTIONS[motion]] = _tool_curve(file, response)
    except json.JSONDecodeError as error:
        raise file.error(
            error.lineno, f"not valid JSON ({error.msg}); CSV curves go under hazard_curves"
        ) from None
    except (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError, RecursionError):
        raise file.error(None, "this is not laid out as the Unified Hazard Tool saves its curves") from None
    if missing := [motion for motion in ("SA0P2", "SA1P0") if _MOTIONS[motion] not in curves]:
        raise file.error(None, f"it has no curve for {' or '.join(missing)}: save the curves of all periods")
    return curves


def _tool_curve(file: DataFile, response: dict[str, Any]) -> Curve:
    about = response["metadata"]
    data = response["data"]
    if float(about["vs30"]["value"]) != FIRM_ROCK:
        raise file.error(
            None,
            f"its curves are for a Vs30 of {about['vs30']['value']} m/s. The site coefficients apply to firm rock, "
            f"and would count the soil twice: save the curves for {FIRM_ROCK:g} m/s",
        )
    totals = [curve for curve in data if curve.get("component", "Total") == "Total"]
    if len(totals) != 1:
        raise file.error(None, f"it holds {len(totals)} curves for one period: save those of a single site")
    levels = about.get("xvals") or about["xvalues"]
    rates = totals[0].get("yvals") or totals[0]["yvalues"]
    origin = f"{about['edition']['display']}, latitude {about['latitude']}, longitude {about['longitude']}"
    return _curve(file, None, zip(map(float, levels), map(float, rates), strict=True), origin)


def read_curve_table(file: DataFile, location: str, probabilities: bool) -> Curve:
    """One site's curve from an nshmp-haz CSV file: levels in g along the header, and a site to a row."""
    header, sites = _header_and_sites(file)
    site = _find_site(file, header, sites, location)
    if len(site.cells) != len(header.cells):
        raise file.error(
            site.line, f"the row has {len(site.cells)} cells, and the header {len(header.cells)}"
        )
    labels = [index for index, cell in enumerate(header.cells) if folded(cell) in ("name", "lon", "lat")]
    first = labels[-1] + 1  # the column of the first level
    rates = _numbers(file, site, first)
    if probabilities:
        if max(rates, default=0) >= 1:
            raise file.error(site.line, "a probability must be below 1: are these rates?")
        rates = [-math.log1p(-probability) for probability in rates]
    levels = _numbers(file, header, first)
    return _curve(file, site.line, zip(levels, rates, strict=True), ", ".join(site.cells[:first]))


def _header_and_sites(file: DataFile) -> tuple[Row, list[Row]]:
    rows = read_rows(file)
    for index, row in enumerate(rows):
        if {"lon", "lat"} <= {folded(cell) for cell in row.cells}:
            return row, rows[index + 1 :]
    raise file.error(1, "expected a header of name, lon, lat and the levels in g, as nshmp-haz writes it")


def _find_site(file: DataFile, header: Row, sites: list[Row], location: str) -> Row:
    """The row of this location. Without a location, the file must hold a single site."""
    if location:
        found = [row for row in sites if row.cells[0].lower() == location.lower()]
        cause = f'{len(found)} rows are named "{location}"'
    else:
        found = sites
        cause = f"it holds {len(found)} sites: give a location"
    if len(found) != 1:
        names = [row.cells[0] for row in sites]
        raise file.error(header.line, cause + hint(location, names))
    return found[0]


def _numbers(file: DataFile, row: Row, first: int) -> list[float]:
    try:
        return [float(cell.replace(",", ".").replace("−", "-")) for cell in row.cells[first:]]
    except ValueError as error:
        raise file.error(row.line, f"expected a number, but found {str(error).partition(': ')[2]}") from None


def _curve(file: DataFile, line: int | None, points: Iterable[tuple[float, float]], origin: str) -> Curve:
    """From levels in g and annual rates. A zero rate has no return period, so the curve ends before it."""
    given = list(points)
    _check_points(file, line, given)
    levels = {rate: level for level, rate in given if rate > 1e-30}  # where it is flat, the highest level
    if len(levels) < 2:
        raise file.error(line, "a curve needs two points or more with different rates above zero")
    return_periods = tuple(unit("yr").factor / rate for rate in levels)
    accelerations = tuple(level * unit("g").factor for level in levels.values())
    return Curve(return_periods, accelerations, origin)


def _check_points(file: DataFile, line: int | None, points: list[tuple[float, float]]) -> None:
    for level, rate in points:
        if not (0 < level < 1e3 and 0 <= rate < 1e6):
            raise file.error(
                line, "levels must be positive accelerations in g, and rates must not be negative"
            )
    for (level, rate), (next_level, next_rate) in pairwise(points):
        if next_level <= level or next_rate > rate:
            raise file.error(line, "the levels must rise, and their rates of exceedance must not")
