"""Mapped accelerations at any return period, by log-log interpolation between neighbouring points."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

from quakesheet.project.site import Site
from quakesheet.provisions.ground_motion import hazard_curve
from quakesheet.provisions.sources import EM
from quakesheet.readers.hazard import Curve, read_curve_table, read_hazard_tool
from quakesheet.sheet import Input, Sheet, Value, amount
from quakesheet.sheet.figures import Axis, Line, Panel
from quakesheet.sheet.measures import ACCELERATION, YEARS
from quakesheet.sheet.sheet import ROUNDING


@dataclass(frozen=True)
class MappedMotion:
    """How a mapped acceleration is named. The subscript is that of its curve's m and b."""

    record_name: str
    symbol: str
    subscript: str
    label: str


MOTIONS = {
    "ss": MappedMotion("Ss", "S_s", "s", "0.2 s"),
    "s1": MappedMotion("S1", "S_1", "1", "1 s"),
    "pga": MappedMotion("PGA_rock", "PGA_rock", "0", "peak"),
}


@dataclass(frozen=True)
class Hazard:
    """One motion's curve. Its points are inputs, or else they are rows of the `file`."""

    motion: str
    curve: Curve
    typed: tuple[tuple[Input, Input], ...] = ()
    file: Input | None = None

    def covers(self, return_period: float) -> bool:
        periods = self.curve.return_periods
        return periods[0] * (1 - ROUNDING) <= return_period <= periods[-1] * (1 + ROUNDING)

    def at(self, sheet: Sheet, return_period: Value) -> Value:
        """Work out the acceleration on firm rock."""
        motion = MOTIONS[self.motion]
        name = motion.record_name
        periods = self.curve.return_periods
        above = bisect_left(periods, return_period.si * (1 - ROUNDING))
        above = min(max(above, 1), len(periods) - 1)  # past either end, the last two points are extended
        T_a, S_a = self._point(sheet, above - 1, f"{name}.a")
        T_b, S_b = self._point(sheet, above, f"{name}.b")
        slope, intercept, ordinate = hazard_curve(motion.symbol, motion.subscript, motion.label)
        m = sheet.step(slope, S_a=S_a, S_b=S_b, T_a=T_a, T_b=T_b)
        b = sheet.step_from(intercept, {"S_a": S_a, "T_a": T_a, m.symbol: m})
        return sheet.step_from(ordinate, {b.symbol: b, "T_R": return_period, m.symbol: m}, name=name)

    def _point(self, sheet: Sheet, index: int, name: str) -> tuple[Value, Value]:
        if self.file is None:
            return self.typed[index]
        point = sheet.part(name)
        letter = name[-1]
        where = f"Point {index + 1} of the curve in {self.file.text}"
        period = point.quiet().lookup(
            "T",
            self.curve.return_periods[index],
            YEARS,
            "Return period",
            None,
            symbol=f"T_{letter}",
            rows=where,
            uses=[self.file],
        )
        title = f"Hazard curve, {MOTIONS[self.motion].label}, at {period}"
        level = self.curve.accelerations[index]
        return period, point.lookup(
            "S", level, ACCELERATION, title, None, symbol=f"S_{letter}", rows=where, uses=[self.file]
        )


def hazards_of(site: Site) -> dict[str, Hazard]:
    """The site's curves by motion, typed or read; none if it gives no hazard."""
    hazards = {}
    if site.hazard_file:
        for motion, curve in read_hazard_tool(site.hazard_file).items():
            hazards[motion] = Hazard(motion, curve, file=site.record("hazard_file"))
    elif files := site.hazard_curves:
        for motion in MOTIONS:
            if file := getattr(files, motion):
                curve = read_curve_table(file, files.location, files.values == "probability")
                hazards[motion] = Hazard(motion, curve, file=files.record(motion))
    else:
        for motion in MOTIONS:
            if typed := _typed_hazard(site, motion):
                hazards[motion] = typed
    return hazards


def _typed_hazard(site: Site, motion: str) -> Hazard | None:
    """The curve through the typed points that give this motion, if there are two or more."""
    points = []
    for point in sorted(site.hazard, key=lambda point: point.return_period.si):
        if acceleration := getattr(point, motion):
            points.append((point.return_period, acceleration))
    if len(points) < 2:
        return None
    return_periods = tuple(period.si for period, _ in points)
    accelerations = tuple(acceleration.si for _, acceleration in points)
    return Hazard(motion, Curve(return_periods, accelerations, ""), tuple(points))


def warn_if_extrapolated(sheet: Sheet, hazards: list[Hazard], return_periods: list[Value]) -> None:
    """One warning for all the return periods that lie outside any of these curves."""
    outside = [period for period in return_periods if not all(hazard.covers(period.si) for hazard in hazards)]
    if outside:
        low = max(hazard.curve.return_periods[0] for hazard in hazards)
        high = min(hazard.curve.return_periods[-1] for hazard in hazards)
        sheet.warn(
            "extrapolated",
            f"The hazard is given from {amount(low, YEARS)} to {amount(high, YEARS)}, and is extrapolated to "
            f"{', '.join(f'{period}' for period in outside)}. Real hazard curves bend, so a further point is better.",
            EM("B-3e"),
            uses=outside,
        )


def draw_hazard(sheet: Sheet, hazards: dict[str, Hazard]) -> None:
    lines = [
        Line(hazard.curve.return_periods, hazard.curve.accelerations, MOTIONS[motion].label.capitalize())
        for motion, hazard in hazards.items()
    ]
    axes = Axis("Return period", YEARS, log=True), Axis("Acceleration on firm rock", ACCELERATION, log=True)
    origins = "; ".join(
        dict.fromkeys(hazard.curve.origin for hazard in hazards.values() if hazard.curve.origin)
    )
    sheet.figure("hazard", "Hazard curves", Panel(*axes, [*lines]), height=0.38, note=origins)
