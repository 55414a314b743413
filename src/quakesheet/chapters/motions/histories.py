"""A set's histories of acceleration, velocity and displacement, and the measures taken from them."""

from __future__ import annotations

import math

import numpy as np

from quakesheet.mechanics import accelerogram
from quakesheet.mechanics.arrays import Floats
from quakesheet.provisions import accelerograms
from quakesheet.sheet import Column, Sheet, Value
from quakesheet.sheet.figures import Axis, Line, Panel, Stroke
from quakesheet.sheet.measures import ACCELERATION, DISPLACEMENT, TIME, VELOCITY, WAVE_SPEED

from .motion import LABELS, Motion

MOST_DRAWN = 1200  # points of a history; a page cannot show more

# The id, title, column and method of each measure.
MEASURES = {
    "pga": ("Peak acceleration", Column("Peak", ACCELERATION, "a_g"), "largest sample"),
    "pgv": ("Peak velocity", Column("Peak", VELOCITY, "v_g"), "integration from rest"),
    "pgd": ("Peak displacement", Column("Peak", DISPLACEMENT, "d_g"), "integration from rest"),
    "arias": (
        "Arias intensity",
        Column("Arias intensity", WAVE_SPEED, "I_A"),
        "π/2g times the integral of a²",
    ),
    "significant_duration": (
        "Significant duration",
        Column("Significant duration", TIME),
        "5 to 95 % of the intensity",
    ),
    "bracketed_duration": (
        "Bracketed duration",
        Column("Bracketed duration", TIME),
        "first to last exceedance",
    ),
}
COLUMNS = [Column("Component"), *(column for _, column, _ in MEASURES.values())]


def history_line(time: Floats, values: Floats, label: str = "", stroke: Stroke = "thin") -> Line:
    """A history for a figure. A long one keeps the least and the greatest sample of each short stretch."""
    stretch = math.ceil(2 * len(values) / MOST_DRAWN)
    padding = -len(values) % stretch
    blocks = np.pad(values, (0, padding), mode="edge").reshape(-1, stretch)
    starts = stretch * np.arange(len(blocks))
    least = starts + blocks.argmin(axis=1)
    greatest = starts + blocks.argmax(axis=1)
    kept = np.unique([0, len(values) - 1, *least, *greatest])
    return Line(time[kept], values[kept], label, stroke)


def draw_histories(sheet: Sheet, motion: Motion, title: str) -> None:
    """Acceleration over velocity over displacement, with a column for each component."""
    accelerations = np.array(list(motion.components.values()))
    kinds = zip(
        ("Acceleration", "Velocity", "Displacement"),
        (ACCELERATION, VELOCITY, DISPLACEMENT),
        (accelerations, *accelerogram.integrate(accelerations, motion.time_step)),
        strict=True,
    )
    panels = []
    for row, (kind, measure, histories) in enumerate(kinds):
        time = Axis("Time" if kind == "Displacement" else "", TIME, low=0, high=float(motion.time[-1]))
        reach = 1.1 * accelerogram.peak(histories)
        for name, history in zip(motion.components, histories, strict=True):
            axis = Axis(kind if name == "h1" else "", measure, low=-reach, high=reach)
            heading = LABELS[name] if row == 0 else ""
            panels.append(Panel(time, axis, [history_line(motion.time, history)], heading))
    sheet.figure("histories", title, *panels, columns=len(motion.components), height=0.62)


def measures_of(sheet: Sheet, acceleration: Floats, time_step: float, threshold: float) -> list[Value]:
    """The records of one component's measures, stored for a table."""
    start, end = accelerogram.strong_phase(acceleration, time_step)
    velocity, displacement = accelerogram.integrate(acceleration, time_step)
    numbers = {
        "pga": accelerogram.peak(acceleration),
        "pgv": accelerogram.peak(velocity),
        "pgd": accelerogram.peak(displacement),
        "arias": accelerogram.arias_history(acceleration, time_step)[-1],
        "significant_duration": end - start,
        "bracketed_duration": accelerogram.bracketed_duration(acceleration, time_step, threshold),
    }
    records: list[Value] = []
    for name, (title, column, method) in MEASURES.items():
        measure = column.measure or TIME
        records.append(
            sheet.quiet().computed(name, numbers[name], measure, title, method, symbol=column.symbol)
        )
    return records


def measures_note(threshold: str) -> str:
    """What the columns of a table of measures mean."""
    return (
        "The significant duration runs from 5 to 95 % of the Arias intensity, and the bracketed one from the "
        f"first to the last acceleration of {threshold}. {accelerograms.ARIAS_NOTE}"
    )
