"""Tension in a gravity or arch dam over time, against the manual's criteria, wherever the stresses came from."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.mechanics.overstress import Overstress
from quakesheet.methods.performance_curve import CurveLimits, Exposure, check_performance, history_panel
from quakesheet.provisions.acceptance import PLAIN
from quakesheet.provisions.time_history import MOST_DCR
from quakesheet.sheet import Check, Column, Sheet, Tag, Value
from quakesheet.sheet.measures import PERCENT, RATIO, TIME

Cases = Mapping[str, Overstress]  # one motion's sign cases, by their labels


def worst_case(cases: Cases) -> str:
    """The label of the sign case with the highest peak."""
    return greatest(cases, lambda label: cases[label].peak)


def check_tension(
    sheet: Sheet,
    found: Mapping[str, Cases],
    limits: CurveLimits | None,
    earthquake: str,
    place: Callable[[int], str],
    with_areas: bool = True,
) -> list[Check]:
    """Tabulate each motion's overstress and judge it: against the performance curve, or, given none, as an OBE."""
    exposures = []
    rows = []
    for name, cases in found.items():
        label = worst_case(cases)
        durations = np.max([case.durations for case in cases.values()], axis=0)
        areas = np.max([case.areas for case in cases.values()], axis=0) if with_areas else None
        exposures.append(Exposure(name, cases[label].peak, durations, areas))
        rows.append(
            [
                name,
                label or "as given",
                place(cases[label].critical),
                *_record(sheet.quiet().part(name), exposures[-1]),
            ]
        )
    worst = first_greatest([exposure.peak for exposure in exposures])
    columns = [Column("Motion"), Column("Worst signs"), Column("Where"), Column("Peak", RATIO, "DCR", 3)]
    columns += [Column("Time above 1", TIME, figures=3), Column("Area above 1", PERCENT, figures=3)]
    note = "Time is the longest total at any one place. Area counts every place that is overstressed at some time."
    sheet.table("tension", "Tension in each motion", columns, rows, emphasis=[worst], note=note)
    name = exposures[worst].label
    _draw_critical(sheet, name, found[name], place, [1.0, MOST_DCR] if limits else [1.0])
    if limits:
        return check_performance(sheet, exposures, limits, earthquake, "Tension", [Tag.TENSION])
    row = PLAIN["tension"]
    peak = sheet.computed("peak_DCR", exposures[worst].peak, RATIO, "Largest DCR", name, symbol="DCR_max")
    advice = "Under an OBE a dam should stay linear elastic (6-3d)."
    title = "Tension: largest DCR in time"
    tags = (Tag.TIME_HISTORY, Tag.DCR, Tag.TENSION)
    return [
        sheet.check(
            "peak",
            peak,
            title,
            at_most=row.OBE,
            reference=row.reference,
            earthquake=earthquake,
            advice=advice,
            tags=tags,
        )
    ]


def _record(sheet: Sheet, exposure: Exposure) -> list[Value | None]:
    method = "Worst sign case"
    of = f"under {exposure.label}"
    return [
        sheet.computed("DCR", exposure.peak, RATIO, f"Largest DCR in tension {of}", method, symbol="DCR"),
        sheet.computed(
            "duration", exposure.durations[0], TIME, f"Cumulative duration above a DCR of 1 {of}", method
        ),
        None
        if exposure.extents is None
        else sheet.computed(
            "area", exposure.extents[0], PERCENT, f"Share of the area above a DCR of 1 {of}", method
        ),
    ]


def _draw_critical(
    sheet: Sheet, name: str, cases: Cases, place: Callable[[int], str], rules: list[float]
) -> None:
    label = worst_case(cases)
    case = cases[label]
    panel = history_panel(case.time_step, case.history, "DCR in tension", rules)
    title = f"Tension at {place(case.critical)} under {name} {label}".strip()
    levels = " and ".join(f"{rule:g}" for rule in rules)
    sheet.figure("critical", title, panel, height=0.28, note=f"Dashed: a DCR of {levels}.")
