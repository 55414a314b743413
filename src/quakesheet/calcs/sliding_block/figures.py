"""The sketch of a sliding block, and its histories."""

from __future__ import annotations

from dataclasses import replace

from quakesheet.chapters.motions.histories import history_line
from quakesheet.sheet import Sheet
from quakesheet.sheet.figures import Arrow, Axis, Layer, Line, Panel, Region, drawing
from quakesheet.sheet.measures import ACCELERATION, DISPLACEMENT, TIME, VELOCITY

from .cases import Resistance, SlidingCase


def draw_block(sheet: Sheet, two_way: bool) -> None:
    """Sketch the sign convention: positive slip is against positive ground acceleration."""
    layers: list[Layer] = [
        Region([-5, 7, 7, -5], [0, 0, -0.3, -0.3], "rock"),
        Region([0, 3, 3, 0], [0, 0, 1.6, 1.6]),
        Line([-0.7, -0.7, 0], [0, 1.6, 1.6], stroke="dashed"),
        Arrow(-1.5, 0.8, 0, 0.8, "Inertia"),
        Arrow(3.9, 2.0, 5.4, 2.0, "Slip, either way" if two_way else "Slip, this way only"),
        Arrow(1, -0.8, -1, -0.8, "Positive ground acceleration"),
    ]
    sheet.figure("block", "Signs of the sliding block (not to scale)", drawing(layers), height=0.2)


def draw_histories(sheet: Sheet, case: SlidingCase, resistance: Resistance) -> None:
    """The ground's acceleration against the yield, over the block's velocity and displacement on the ground."""
    slip = case.slip(resistance)
    forward, backward = case.yields(resistance)
    shaking = [
        history_line(case.time, case.ground, "Ground"),
        history_line(case.time, forward, "Yield", "limit"),
    ]
    if backward is not None:
        shaking.append(history_line(case.time, -backward, stroke="limit"))
    time = Axis("", TIME, low=0, high=float(case.time[-1]))
    panels = [
        Panel(time, Axis("Acceleration", ACCELERATION), [*shaking]),
        Panel(time, Axis("Slip rate", VELOCITY), [history_line(case.time, slip.velocity)]),
        Panel(
            replace(time, title="Time"),
            Axis("Slip", DISPLACEMENT),
            [history_line(case.time, slip.displacement, stroke="strong")],
        ),
    ]
    title = f"Sliding under {case.horizontal.name} ({case.title})"
    sheet.figure("histories", title, *panels, columns=1, height=0.62)
