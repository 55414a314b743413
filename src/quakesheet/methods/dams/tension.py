"""Tension in a gravity or arch dam, wherever the stresses came from: on a lift joint, and over time."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.mechanics.overstress import Overstress
from quakesheet.mechanics.plane.stresses import principal
from quakesheet.methods.performance_curve import CurveLimits, Exposure, check_performance, history_panel
from quakesheet.provisions.acceptance import PLAIN
from quakesheet.provisions.dams import JOINT_DCR
from quakesheet.provisions.time_history import MOST_DCR
from quakesheet.sheet import Check, Column, Sheet, Tag, Value
from quakesheet.sheet.measures import PERCENT, RATIO, STRESS, TIME
from quakesheet.sheet.working import renamed

Cases = Mapping[str, Overstress]  # one motion's sign cases, by their labels


def joint_water_pressure(
    levels: Floats, across: Floats, headwater: float, tailwater: float, unit_weight: Floats | float
) -> Floats:
    """Water pressure in a lift joint, which falls in a straight line from the headwater's to the tailwater's.

    `across` is 0 on the upstream face and 1 on the downstream face. `unit_weight` is that of water, times the
    share of its pressure that acts in the joint.
    """
    upstream = np.maximum(headwater - levels, 0.0)
    downstream = np.maximum(tailwater - levels, 0.0)
    return unit_weight * (upstream + across * (downstream - upstream))


def lift_joint_ratio(stress: Floats, pressure: Floats, strength: Floats | float) -> Floats:
    """The DCR across a lift joint: the stress, tension positive, plus the water's pressure, over the strength.

    The stress is (places,) or (places, steps). The pressure is (places,), and does not change in the earthquake.
    """
    return ((stress.T + pressure) / strength).T


def tension_ratio(stress: Floats, pressure: Floats, parent: Floats | float, joint: Floats | float) -> Floats:
    """The greater DCR at each step: principal stress in the parent concrete, or vertical stress across a lift joint.

    The stress is (places, 3, steps), with the vertical or cantilever stress second.
    """
    major, _ = principal(stress)
    in_parent = (major.T / parent).T
    return np.maximum(in_parent, lift_joint_ratio(stress[:, 1], pressure, joint))


def work_lift_joint(
    sheet: Sheet, stress: Value, pressure: float, strength: Value, title: str, note: str = ""
) -> Value:
    """Write the DCR across a lift joint at one place, with the water's pressure there."""
    method = "Straight from headwater to tailwater"
    water = sheet.computed("u", pressure, STRESS, "Water pressure in a joint there", method, symbol="u")
    formula = renamed(JOINT_DCR, sigma_y=stress.symbol)
    return sheet.step_from(
        formula, {stress.symbol: stress, "u": water, "f_tj": strength}, title=title, note=note
    )


def worst_case(cases: Cases) -> str:
    """The label of the sign case with the highest peak."""
    return greatest(cases, lambda label: cases[label].peak)


def exposure_over(motion: str, cases: Cases, with_areas: bool = True) -> Exposure:
    """A motion's overstress. The peak, and the duration and area at each DCR, each take their own worst sign case."""
    durations = np.max([case.durations for case in cases.values()], axis=0)
    areas = None
    if with_areas:
        areas = np.max([case.areas for case in cases.values()], axis=0)
    return Exposure(motion, cases[worst_case(cases)].peak, durations, areas)


def check_tension(
    sheet: Sheet,
    found: Mapping[str, Cases],
    limits: CurveLimits | None,
    earthquake: str,
    place: Callable[[int], str],
    with_areas: bool = True,
) -> list[Check]:
    """Tabulate each motion's overstress, and check it against the performance curve or, given none, as an OBE."""
    exposures = []
    rows = []
    for motion, cases in found.items():
        signs = worst_case(cases)
        exposure = exposure_over(motion, cases, with_areas)
        exposures.append(exposure)
        records = _record(sheet.quiet().part(motion), exposure)
        rows.append([motion, signs or "as given", place(cases[signs].critical), *records])
    worst = first_greatest([exposure.peak for exposure in exposures])
    columns = [
        Column("Motion"),
        Column("Worst signs"),
        Column("Where"),
        Column("Peak", RATIO, "DCR", 3),
        Column("Time above 1", TIME, figures=3),
        Column("Area above 1", PERCENT, figures=3),
    ]
    note = "Time is the longest total at any one place. Area counts every place that is overstressed at some time."
    sheet.table("tension", "Tension in each motion", columns, rows, emphasis=[worst], note=note)

    governing = exposures[worst]
    _draw_critical(
        sheet, governing.label, found[governing.label], place, [1.0, MOST_DCR] if limits else [1.0]
    )
    if limits:
        return check_performance(sheet, exposures, limits, earthquake, "Tension", [Tag.TENSION])
    return [_check_elastic(sheet, governing, earthquake)]


def _check_elastic(sheet: Sheet, governing: Exposure, earthquake: str) -> Check:
    """Check the largest DCR against the limit for an OBE."""
    row = PLAIN["tension"]
    peak = sheet.computed("peak_DCR", governing.peak, RATIO, "Largest DCR", governing.label, symbol="DCR_max")
    return sheet.check(
        "peak",
        peak,
        "Tension: largest DCR in time",
        at_most=row.OBE,
        reference=row.reference,
        earthquake=earthquake,
        advice="Under an OBE a dam should stay linear elastic (6-3d).",
        tags=(Tag.TIME_HISTORY, Tag.DCR, Tag.TENSION),
    )


def _record(sheet: Sheet, exposure: Exposure) -> list[Value | None]:
    """Record a motion's peak DCR, and its duration and area above a DCR of 1."""
    method = "Worst sign case"
    under = f"under {exposure.label}"
    peak = sheet.computed(
        "DCR", exposure.peak, RATIO, f"Largest DCR in tension {under}", method, symbol="DCR"
    )
    title = f"Cumulative duration above a DCR of 1 {under}"
    duration = sheet.computed("duration", exposure.durations[0], TIME, title, method)
    area = None
    if exposure.extents is not None:
        title = f"Share of the area above a DCR of 1 {under}"
        area = sheet.computed("area", exposure.extents[0], PERCENT, title, method)
    return [peak, duration, area]


def _draw_critical(
    sheet: Sheet, name: str, cases: Cases, place: Callable[[int], str], rules: list[float]
) -> None:
    label = worst_case(cases)
    case = cases[label]
    panel = history_panel(case.time_step, case.history, "DCR in tension", rules)
    title = f"Tension at {place(case.critical)} under {name} {label}".strip()
    levels = " and ".join(f"{rule:g}" for rule in rules)
    sheet.figure("critical", title, panel, height=0.28, note=f"Dashed: a DCR of {levels}.")
