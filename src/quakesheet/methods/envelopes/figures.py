"""Envelopes drawn inside their capacity: in planes, in slices and in space."""

from __future__ import annotations

import math
from itertools import combinations, islice

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.envelopes.outlines import capacity_slice, envelope_slice, shadow, silhouettes
from quakesheet.mechanics.envelopes.shapes import envelope_peaks
from quakesheet.mechanics.governing import first_greatest
from quakesheet.sheet import Sheet, amount, sym
from quakesheet.sheet.figures import Axis, Layer, Line, Panel, Points, Stroke

from .assessment import Assessment, EnvelopeOutcome
from .strength import SectionStrength, symbol_of

MOST_PLANES = 6
NEARLY_FLAT = 2e-3  # the square of a thickness, over the peaks, that is hardly wider than a drawn line


def draw_planes(sheet: Sheet, assessment: Assessment) -> None:
    """The envelopes' shadows on each plane of two responses, over the capacity through the static state."""
    static = assessment.demand.static
    capacity = assessment.strength.capacity
    low, high = _window(assessment)
    moving = np.flatnonzero(envelope_peaks(assessment.deciding.envelope, len(static))).tolist()
    drawn = moving if len(moving) > 1 else range(len(static))
    panels = []
    for first, second in islice(combinations(drawn, 2), MOST_PLANES):
        pair = (second, first) if first == 0 else (first, second)
        safe = capacity_slice(capacity, static, pair, 2 * (high - low))
        layers: list[Layer] = [_line(safe, "Capacity", "strong")]
        layers += [
            _line(shadow(each.envelope, static, pair), each.title) for each in _supreme_first(assessment)
        ]
        layers += [
            Points([static[pair[0]]], [static[pair[1]]], "Static state", "cross"),
            *_critical(assessment, pair),
        ]
        x, y = (_axis(assessment, index, low[index], high[index]) for index in pair)
        panels.append(_panel(x, y, layers))
    if panels:
        title = f"Envelopes and capacity: {assessment.name}"
        note = "The envelopes are projected on each plane; the capacity is cut through the static state."
        _set_out(sheet, "planes", title, panels, note if len(static) > 2 else "")


def draw_slices(sheet: Sheet, assessment: Assessment) -> None:
    """True sections of the envelopes and the capacity, at levels of the first response."""
    static = assessment.demand.static
    contact = assessment.deciding.contact
    swing = envelope_peaks(assessment.deciding.envelope, len(static))
    if len(static) != 3 or not swing.all():
        return
    critical = contact.seismic[0] * (1 - 1e-6)
    usual = swing[0] * np.array([-0.85, -0.3, 0.3, 0.85])
    rises = np.delete(usual, first_greatest(-np.abs(usual - critical)))  # the nearest gives way
    low, high = _window(assessment)
    name, measure = next(iter(assessment.strength.responses.items()))
    x, y = (_axis(assessment, index, low[index], high[index]) for index in (1, 2))
    panels = []
    for rise in sorted([*rises, critical]):
        level = static[0] + rise
        layers: list[Layer] = [_line(_capacity_at(assessment, level), "Capacity", "strong")]
        layers += [
            _line(envelope_slice(each.envelope, static, level), each.title)
            for each in _supreme_first(assessment)
        ]
        if rise == critical:
            layers += _critical(assessment, (1, 2))
        title = f"{sym(symbol_of(name))} = {amount(level, measure)}"
        panels.append(_panel(x, y, layers, title))
    flat = np.linalg.matrix_rank(assessment.demand.over_angles().scaled(1 / swing).mean, tol=NEARLY_FLAT) < 3
    note = ""
    if flat:
        note = "One response all but follows from the other two, so an ellipsoid is flat and its slice is a line."
    _set_out(sheet, "slices", f"Slices of the envelopes and the capacity: {assessment.name}", panels, note)


def draw_space(sheet: Sheet, assessment: Assessment) -> None:
    """The deciding envelope within the capacity, both as stacks of slices."""
    static = assessment.demand.static
    deciding = assessment.deciding
    swing = envelope_peaks(deciding.envelope, len(static))
    if len(static) != 3 or not swing.all():
        return
    low, high = _window(assessment)
    outer = [
        np.insert(_capacity_at(assessment, level), 2, level, axis=1)
        for level in np.linspace(low[0], high[0], 11)
    ]
    levels = static[0] + swing[0] * np.linspace(-0.9, 0.9, 7)
    inner = [
        np.insert(envelope_slice(deciding.envelope, static, level), 2, level, axis=1) for level in levels
    ]
    inner += [loop[:, [1, 2, 0]] for loop in silhouettes(deciding.envelope, static, (1, 2))]
    layers = [_line(_joined(outer), "Capacity", "faint"), _line(_joined(inner), deciding.title)]
    z, x, y = (_axis(assessment, index, low[index], high[index]) for index in range(3))
    panel = Panel(x, y, [*layers, *_critical(assessment, (1, 2, 0))], z=z)
    sheet.figure("space", f"The deciding envelope in space: {assessment.name}", panel, height=0.52)


def _supreme_first(assessment: Assessment) -> list[EnvelopeOutcome]:
    """The supreme envelope first, so that it has the same line in every figure."""
    return sorted(
        assessment.outcomes.values(), key=lambda each: each is not assessment.outcomes.get("supreme")
    )


def _panel(x: Axis, y: Axis, layers: list[Layer], title: str = "") -> Panel:
    """Like responses of like size are drawn to one scale, so that a round section's capacity is round."""
    across, up = ((axis.high or 0.0) - (axis.low or 0.0) for axis in (x, y))
    return Panel(x, y, layers, title, to_scale=x.measure == y.measure and up / 2 < across < 2 * up)


def _set_out(sheet: Sheet, name: str, title: str, panels: list[Panel], note: str) -> None:
    columns = 3 if len(panels) % 3 == 0 else min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    sheet.figure(
        name,
        title,
        *panels,
        columns=columns,
        height=0.08 + (0.33 if columns == 3 else 0.36) * rows,
        note=note,
    )


def _window(assessment: Assessment) -> tuple[Floats, Floats]:
    """The least and greatest of each response to draw: all the envelopes, and the capacity near them."""
    static = assessment.demand.static
    skin = assessment.strength.capacity.skin
    swing = np.max(
        [envelope_peaks(each.envelope, len(static)) for each in assessment.outcomes.values()], axis=0
    )
    grown = np.clip(np.nan_to_num(assessment.deciding.contact.factor, posinf=1), 1, 5)
    half = 1.6 * grown * np.where(swing > 0, swing, np.abs(static) + 1)
    if skin is None:
        half = np.clip(1.15 * _distance_to_limits(assessment), half, 4 * half)
        return static - half, static + half
    low = skin.points.min(axis=0)
    high = skin.points.max(axis=0)
    if isinstance(assessment.strength, SectionStrength) and assessment.stands:
        half[0] = max(2.5 * swing[0], (0.15 if swing[0] else 0.05) * skin.size[0])
        near = skin.points[np.abs(skin.points[:, 0] - static[0]) <= half[0]]
        low = near.min(axis=0)
        high = near.max(axis=0)
    low = np.minimum(low, static - swing)
    high = np.maximum(high, static + swing)
    return low - 0.04 * (high - low), high + 0.04 * (high - low)


def _distance_to_limits(assessment: Assessment) -> Floats:
    """How far each response alone may move, either way, before it meets a linear limit."""
    limits = assessment.strength.capacity.limits
    static = assessment.demand.static
    assert limits is not None  # a capacity without a skin has limits
    nearness = np.abs(limits.normals) / np.maximum(limits.bounds - limits.normals @ static, 1e-100)[:, None]
    return 1 / np.maximum(nearness.max(axis=0), 1e-100)


def _capacity_at(assessment: Assessment, level: float) -> Floats:
    low, high = _window(assessment)
    through = np.array([level, *assessment.demand.static[1:]])
    return capacity_slice(assessment.strength.capacity, through, (1, 2), (high - low) * 0.55)


def _axis(assessment: Assessment, index: int, low: float, high: float) -> Axis:
    name, measure = list(assessment.strength.responses.items())[index]
    return Axis(sym(symbol_of(name)), measure, low=float(f"{low:.4g}"), high=float(f"{high:.4g}"))


def _joined(rings: list[Floats]) -> Floats:
    return np.vstack([part for ring in rings for part in (ring, np.full(3, np.nan))])


def _line(points: Floats, label: str, stroke: Stroke = "series") -> Line:
    return Line(points[:, 0], points[:, 1], label, stroke, points[:, 2] if points.shape[1] > 2 else None)


def _critical(assessment: Assessment, responses: tuple[int, ...]) -> list[Layer]:
    contact = assessment.deciding.contact
    if not 0 < contact.factor < np.inf:
        return []
    x, y, *z = (assessment.demand.static + contact.seismic)[list(responses), None]
    return [Points(x, y, "Critical point", "star", *z)]
