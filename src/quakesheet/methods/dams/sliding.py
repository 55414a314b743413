"""The instantaneous sliding factor on a plane (EM 7-3c(1)), wherever its forces came from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.exceedance import time_above
from quakesheet.mechanics.governing import TIE, first_greatest, greatest
from quakesheet.methods.performance_curve import history_panel
from quakesheet.provisions import dams
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Column, Measure, Sheet, Tag, Value
from quakesheet.sheet.measures import RATIO, TIME

HIGHEST_FACTOR_DRAWN = 4.0


@dataclass(frozen=True)
class SlidingPlane:
    """What resists sliding on a plane. Its area is a length if the forces are for a slice."""

    title: str
    friction_angle: Value
    cohesion: Value
    area: Value
    uplift: Value

    def resistance(self, normal: Floats) -> Floats:
        """The resistance under each normal force, from which the uplift is still to be taken."""
        friction = (normal - self.uplift.si) * np.tan(self.friction_angle.si)
        return np.maximum(friction + self.cohesion.si * self.area.si, 0.0)

    def factors(self, normal: Floats, shear: Floats) -> Floats:
        """The sliding factor under each pair of forces."""
        return self.resistance(normal) / np.maximum(np.abs(shear), 1e-9)

    def work_resistance(self, sheet: Sheet, normal: Value) -> Value:
        """Write the resistance under one normal force as a step on the sheet."""
        strength = {"phi": self.friction_angle, "c": self.cohesion, "A": self.area}
        return sheet.step_from(dams.SLIDING_RESISTANCE, {"N": normal, "U": self.uplift, **strength})


@dataclass(frozen=True, eq=False)
class ForceHistory:
    """Total forces on a plane in one sign case of one motion. The normal force is positive in compression."""

    motion: str
    case: str
    time_step: float
    normal: Floats
    shear: Floats

    @property
    def label(self) -> str:
        return f"{self.motion} {self.case}".strip()


def check_planes(
    sheet: Sheet,
    planes: Mapping[str, SlidingPlane],
    histories: Mapping[str, Sequence[ForceHistory]],
    measure: Measure,
    earthquake: str,
    required: Value | None = None,
    stage: Tag = Tag.TIME_HISTORY,
    *,
    named: Sequence[str] = (),
) -> list[Check]:
    """Check sliding on every plane, in a table.

    The plane with the least factor is worked in full, and so is the weakest of those that the project has `named`.
    """

    def least(name: str) -> float:
        return min(planes[name].factors(one.normal, one.shear).min() for one in histories[name])

    worked = {greatest(among, lambda name: -least(name)) for among in (list(planes), named) if among}
    checks = []
    rows = []
    for name, plane in planes.items():
        part = sheet.quiet(name not in worked).part(name)
        check, row = _check_plane(part, plane, histories[name], measure, earthquake, required, stage)
        checks.append(check)
        rows.append(row)
    _tabulate_sliding(sheet, rows, measure)
    return checks


def _critical_instant(
    histories: Sequence[ForceHistory], factors: Sequence[Floats]
) -> tuple[ForceHistory, int]:
    """The history and the step with the least factor; of equals (no resistance left, say), that with most shear."""
    lowest = min(factor.min() for factor in factors) * (1 + TIE)
    shears = []
    for factor, history in zip(factors, histories, strict=True):
        shears.append(np.where(factor <= lowest, np.abs(history.shear), -1.0))
    worst = first_greatest([shear.max() for shear in shears])
    return histories[worst], first_greatest(shears[worst])


def _check_plane(
    sheet: Sheet,
    plane: SlidingPlane,
    histories: Sequence[ForceHistory],
    measure: Measure,
    earthquake: str,
    required: Value | None,
    stage: Tag,
) -> tuple[Check, list[Value | str]]:
    """Work the least instantaneous sliding factor and check it; also give its row of the table."""
    factors = [plane.factors(one.normal, one.shear) for one in histories]
    history, step = _critical_instant(histories, factors)
    time = sheet.computed(
        "t",
        step * history.time_step,
        TIME,
        f"{plane.title}: instant of the least factor",
        history.label,
        symbol="t",
    )
    normal = sheet.computed(
        "N", history.normal[step], measure, "Normal force then", history.label, symbol="N"
    )
    shear = sheet.computed("V", history.shear[step], measure, "Shear force then", history.label, symbol="V")
    least = sheet.step(dams.SLIDING_FACTOR, R=plane.work_resistance(sheet, normal), V=shear)
    limit = required.si if required else dams.LEAST_SLIDING_FACTOR
    spans = (
        time_above(-f, h.time_step, np.array([-limit]))[0] for f, h in zip(factors, histories, strict=True)
    )
    below = sheet.quiet().computed(
        "time_sliding", max(spans), TIME, "Total time below the limit", "Worst motion"
    )
    check = sheet.check(
        "sliding",
        least,
        f"{plane.title}: instantaneous sliding factor",
        at_least=required or limit,
        reference=EM("7-3c(1)"),
        earthquake=earthquake,
        advice=dams.SLIDING_ADVICE if stage == Tag.TIME_HISTORY else dams.SECOND_JOINT_ADVICE,
        tags=(Tag.SLIDING, stage),
    )
    if sheet.shown:
        _draw_forces(sheet, plane, history, measure, limit)
    return check, [plane.title, history.label, time, normal, plane.uplift, shear, least, below, check]


def _draw_forces(
    sheet: Sheet, plane: SlidingPlane, history: ForceHistory, measure: Measure, limit: float
) -> None:
    step = history.time_step
    factors = plane.factors(history.normal, history.shear)
    of_factor = history_panel(step, np.minimum(factors, HIGHEST_FACTOR_DRAWN), "Sliding factor", [limit])
    cut = f" The factor is drawn no higher than {HIGHEST_FACTOR_DRAWN:g}."
    sheet.figure(
        "forces",
        f"{plane.title}: forces under {history.label}",
        history_panel(step, history.normal - plane.uplift.si, "N − U", [], measure),
        history_panel(step, history.shear, "V", [], measure),
        replace(of_factor, y=replace(of_factor.y, low=0.0)),
        columns=1,
        height=0.66,
        note=f"Dashed: the required factor.{cut if factors.max() > HIGHEST_FACTOR_DRAWN else ''}",
    )


def _tabulate_sliding(sheet: Sheet, rows: Sequence[Sequence[Value | str]], measure: Measure) -> None:
    """The least factor on every plane."""
    columns = [Column("Plane"), Column("Motion"), Column("At", TIME, "t", 3), Column("Normal", measure, "N")]
    columns += [
        Column("Uplift", measure, "U"),
        Column("Shear", measure, "V"),
        Column("Least", RATIO, "FS", 3),
        Column("Below", TIME, figures=3),
    ]
    sheet.table(
        "sliding",
        "Least instantaneous sliding factors",
        [*columns, Column("Verdict")],
        rows,
        reference=EM("7-3c(1)"),
        note="Of instants with the same factor, the one with most shear is shown. “Below” is the total time under the "
        "required factor, in the motion where that is longest.",
    )
