"""Imported stresses against the tensile strength and the performance curve."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.concrete import Tension
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.overstress import overstress
from quakesheet.mechanics.plane.stresses import principal
from quakesheet.methods.dams.tension import Cases, check_tension, lift_joint_ratio, tension_ratio
from quakesheet.methods.performance_curve import LEVELS, limits
from quakesheet.project.fields import Invalid
from quakesheet.provisions.sources import EM
from quakesheet.provisions.time_history import ARCH_DAM, GRAVITY_DAM
from quakesheet.readers.dam_histories import Histories, Points, read_points, read_stresses
from quakesheet.readers.text import DataFile
from quakesheet.sheet import Sheet, Tag, amount
from quakesheet.sheet.measures import AREA, STRESS

from .inputs import Inputs
from .sampling import question_sampling

OF_TENSION = (Tag.TENSION, Tag.TIME_HISTORY)


@dataclass(frozen=True)
class _Stresses:
    """One motion's histories, with the areas and static stresses of the same points."""

    histories: Histories
    areas: Floats
    static: Floats | None


def write_tension(
    sheet: Sheet,
    inputs: Inputs,
    files: dict[str, DataFile],
    strengths: Tension,
    is_obe: bool,
    earthquake: str,
) -> dict[str, float]:
    """Peak DCR, cumulative duration and overstressed area. Returns each motion's least principal stress."""
    curve = GRAVITY_DAM if inputs.dam_type == "gravity" else ARCH_DAM
    sheet.heading("Tension", curve.clause)
    points = read_points(inputs.points_file, inputs.stress_units) if inputs.points_file else None
    names: list[str] = []
    found: dict[str, Cases] = {}
    least: dict[str, float] = {}
    for motion, file in files.items():
        histories = read_stresses(file, inputs.stress_units)
        names = names or histories.names
        if set(names) != set(histories.names):
            raise file.error(None, f"its points are not those of {next(iter(files.values())).name}")
        stresses = _with_points(histories, names, points, file)
        _question_static_loads(sheet, motion, stresses, earthquake)
        question_sampling(sheet, motion, histories, Tag.TENSION, earthquake)
        least[motion] = _least_stress(inputs, stresses)
        pressures = _pore_pressures(inputs, points, names)
        found[motion] = _cases(inputs, stresses, pressures, strengths)
    _describe(sheet, inputs, stresses, strengths)
    _write_water(sheet, inputs, points, earthquake)
    bounds = None
    if not is_obe:
        bounds = limits(sheet, curve, inputs.acceptable_duration, (*inputs.key, "acceptable_duration"))
    check_tension(
        sheet, found, bounds, earthquake, lambda place: f"point {names[place]}", with_areas=bool(points)
    )
    if bounds and not points and _is_overstressed(found):
        finding = (
            "stress passes the strength, so its extent must be known: give the table of the points' areas"
        )
        sheet.require(
            "extent",
            None,
            curve.extent_title,
            finding,
            reference=curve.clause,
            earthquake=earthquake,
            tags=OF_TENSION,
        )
    return least


def _pore_pressures(inputs: Inputs, points: Points | None, names: list[str]) -> Floats:
    """The water pressure at each of these points. If none is given it is zero, and `_write_water` says so."""
    if points is None or points.pore_pressure is None:
        return np.full(len(names), inputs.pore_pressure.si if inputs.pore_pressure else 0.0)
    table = points.table
    if inputs.pore_pressure:
        raise Invalid(
            f"{table.file.name} gives each point's pore pressure: give one or the other", "pore_pressure"
        )
    if not inputs.lift_joint:
        raise table.file.error(
            table.header.line, "only a lift joint takes a pore pressure, and lift_joint is false"
        )
    by_name = dict(zip(points.names, points.pore_pressure, strict=True))
    return np.array([by_name[name] for name in names])


def _write_water(sheet: Sheet, inputs: Inputs, points: Points | None, earthquake: str) -> None:
    """Say what water pressure is added across the lift joints. If none is stated, the result cannot be a pass."""
    if not inputs.lift_joint:
        return
    if points is not None and points.pore_pressure is not None:
        most = amount(points.pore_pressure.max(), STRESS)
        text = f"Each point's pore pressure, at most {most}, is added to the stress across a lift joint."
    elif inputs.pore_pressure is None:
        finding = (
            "the DCRs across lift joints lack the water's pressure: give pore_pressure, or a column of it in the table "
            'of points; "0 psi" if the joints are dry or the stresses are effective'
        )
        title = "Tension across lift joints, with their water pressure"
        sheet.require("joint_water", None, title, finding, earthquake=earthquake, tags=OF_TENSION)
        return
    elif inputs.pore_pressure.si:
        text = f"A pore pressure of {inputs.pore_pressure} is added to the stress across a lift joint at every point."
    else:
        text = "As the project states, the lift joints are dry or the stresses are effective: no water pressure is added."
    sheet.text(text)


def _is_overstressed(found: dict[str, Cases]) -> bool:
    return any(case.peak > 1 for cases in found.values() for case in cases.values())


def _with_points(histories: Histories, names: list[str], points: Points | None, file: DataFile) -> _Stresses:
    """A motion's histories with the points' areas and static stresses, all in the order of `names`."""
    rows = {name: row for row, name in enumerate(histories.names)}
    ordered = Histories(names, histories.time_step, histories.values[[rows[name] for name in names]])
    if points is None:
        return _Stresses(ordered, np.ones(len(names)), None)
    _refuse_unmatched(points, ordered, file)
    listed = {name: row for row, name in enumerate(points.names)}
    order = [listed[name] for name in names]
    static = None if points.static is None else points.static[order]
    return _Stresses(ordered, points.areas[order], static)


def _refuse_unmatched(points: Points, histories: Histories, file: DataFile) -> None:
    """The table of points must have the histories' points and components of stress, and some area."""
    table = points.table
    listed = set(points.names)
    for name in histories.names:
        if name not in listed:
            raise table.file.error(None, f'point "{name}" of {file.name} is not listed')
    with_history = set(histories.names)
    for row, name in enumerate(points.names):
        if name not in with_history:
            raise table.error(row, f'point "{name}" has no history in {file.name}')
    if points.static is not None and points.static.shape[1] != histories.values.shape[1]:
        raise table.file.error(table.header.line, f"give the same columns of stress as {file.name}")
    if points.areas.sum() == 0:
        raise table.file.error(None, "every area is zero")


def _question_static_loads(sheet: Sheet, motion: str, stresses: _Stresses, earthquake: str) -> None:
    """A history starts from the static state. It settles nothing if that seems left out, or counted twice."""
    values = stresses.histories.values
    static = stresses.static
    start = np.abs(values[..., 0]).max()
    if static is None and start < 0.005 * np.abs(values).max():
        text = "start from zero, so they seem to lack the static loads."
        advice = "Give the static stresses in the table of points."
    elif static is not None and start > 0.5 * np.abs(static).max() > 0:
        text = (
            "do not start from zero, so they may hold the static loads, which the table of points adds again."
        )
        advice = "Give the static stresses in only one of the two tables."
    else:
        return
    sheet.leave_open(
        f"start.{motion}",
        f"The stresses of {motion} {text}",
        OF_TENSION,
        advice=advice,
        earthquake=earthquake,
    )


def _totals(inputs: Inputs, stresses: _Stresses) -> dict[str, Floats]:
    """The history as given and, if the static stresses are apart from it, reversed too. Tension is positive."""
    sign = 1 if inputs.positive_stress == "tension" else -1
    dynamic = stresses.histories.values
    if stresses.static is None:
        return {"": sign * dynamic}
    static = stresses.static[:, :, None]
    return {"as given": sign * (static + dynamic), "reversed": sign * (static - dynamic)}


def _least_stress(inputs: Inputs, stresses: _Stresses) -> float:
    """The least principal stress at any point and time."""
    least = np.inf
    for stress in _totals(inputs, stresses).values():
        minor = stress if stress.shape[1] == 1 else principal(stress)[1]
        least = min(least, float(minor.min()))
    return least


def _cases(inputs: Inputs, stresses: _Stresses, pressures: Floats, strengths: Tension) -> Cases:
    """The overstress in each of the history's sign cases."""
    rest = inputs.total_area.si - stresses.areas.sum() if inputs.total_area else 0.0
    if rest < -0.01 * stresses.areas.sum():
        raise Invalid("is less than the sum of the points' areas", "total_area")
    cases = {}
    for label, stress in _totals(inputs, stresses).items():
        joint = (strengths.joint if inputs.lift_joint else strengths.parent).si
        if stress.shape[1] == 1:
            ratios = lift_joint_ratio(stress[:, 0], pressures, joint)
        else:
            ratios = tension_ratio(stress, pressures, strengths.parent.si, joint)
        # One more place, never overstressed, stands for the area that no point covers.
        peaks = np.append(ratios.max(axis=1), -np.inf)
        areas = np.append(stresses.areas, max(rest, 0.0))
        cases[label] = overstress(peaks, areas, ratios.__getitem__, stresses.histories.time_step, LEVELS)
    return cases


def _describe(sheet: Sheet, inputs: Inputs, stresses: _Stresses, strengths: Tension) -> None:
    """Say how the DCR is taken, and what area the points stand for."""
    parent = f"the parent concrete's static strength, {strengths.parent}"
    joint = f"the static strength of a lift joint, {strengths.joint}"
    ratio = f"the stress over {joint if inputs.lift_joint else parent}"
    if stresses.histories.values.shape[1] > 1:
        vertical = (
            f", or, if greater, the vertical (cantilever) stress over {joint}" if inputs.lift_joint else ""
        )
        ratio = f"the principal stress over {parent}{vertical}"
    static = "They hold the static loads, and are taken with the signs that they have."
    if stresses.static is not None:
        static = "Each is added to the point's static stress, as given and reversed."
    sheet.text(
        f"Histories are given at {len(stresses.areas):,} points. {static} The DCR at each step is {ratio}.",
        EM("6-2a"),
    )
    if inputs.points_file:
        covered = sheet.computed(
            "A_points", stresses.areas.sum(), AREA, "Area that the points stand for", "Sum", symbol="A"
        )
        if inputs.total_area and covered.si < 0.99 * inputs.total_area.si:
            sheet.assume(
                "rest",
                f"The points stand for {covered} of {inputs.total_area}. The rest is not overstressed.",
            )
