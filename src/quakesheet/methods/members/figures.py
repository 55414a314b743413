"""The demands of one earthquake against the section's nominal strength."""

from __future__ import annotations

import numpy as np

from quakesheet.sheet import Sheet, amount, sym
from quakesheet.sheet.figures import Axis, Layer, Line, Panel, Points
from quakesheet.sheet.measures import FORCE, MOMENT

from .flexure import Flexure, request


def interaction_figure(sheet: Sheet, flexure: Flexure, allowable: float) -> None:
    """The P-M diagram in the governing direction, and the Mx-My diagram at the governing axial load."""
    governing = flexure.governing
    work = flexure.screened[governing]
    scale = allowable / work["C_1"] if work and work["SR"] > 1 else min(allowable, 1.0)
    panels = [_axial_panel(flexure, scale)]
    note = "Left: in the direction of the governing moment."
    if work and all(any(case.totals[symbol] for case in flexure.cases) for symbol in ("M_x", "M_y")):
        panels.append(_biaxial_panel(flexure, scale))
        note += f" Right: at {sym('P')} = {amount(work['P'], FORCE)}."
        if len(flexure.cases) > 1:
            note += " Rings mark the other combinations, whatever their axial loads."
    title = f"{flexure.loading.quake.name} demands against the nominal strength: {flexure.member.label}"
    sheet.figure("interaction", title, *panels, height=0.4, note=note if len(panels) > 1 else "")


def _axial_panel(flexure: Flexure, scale: float) -> Panel:
    strength = flexure.member.section.bars.strength
    totals = flexure.governing.totals
    tension, compression = strength.axial_limits()
    greatest = max(case.totals["P"] for case in flexure.cases)
    axial = np.linspace(tension, min(compression, max(3 * greatest, -tension)), 31)
    axial[[0, -1]] += np.array([-0.02 * tension, -1e-3 * compression])  # at the limits every state is alike
    states = strength.in_direction(request(flexure.governing)[0], axial)
    nominal = np.hypot(states.Mx, states.My)
    layers: list[Layer] = [Line(nominal, axial, "Nominal", "strong")]
    if scale != 1:
        layers.append(Line(nominal * scale, axial, "Allowable", "limit"))
    layers.append(Points([np.hypot(totals["M_x"], totals["M_y"])], [totals["P"]], "Governing", "star"))
    return Panel(Axis("Moment", MOMENT, low=0), Axis("Axial load", FORCE), layers)


def _biaxial_panel(flexure: Flexure, scale: float) -> Panel:
    section = flexure.member.section
    totals = flexure.governing.totals
    turn = np.linspace(0, 2 * np.pi, 145)  # spread so that a long section gets a smooth curve
    angles = np.arctan2(np.sin(turn) * section.width.si, np.cos(turn) * section.depth.si)
    states = section.bars.strength.at_axial_load(angles, totals["P"])
    about_x = [case.totals["M_x"] for case in flexure.cases]
    about_y = [case.totals["M_y"] for case in flexure.cases]
    layers: list[Layer] = [Line(states.Mx, states.My, stroke="strong")]
    if scale != 1:
        layers.append(Line(states.Mx * scale, states.My * scale, stroke="limit"))
    layers.append(Points(about_x, about_y, marker="ring"))
    layers.append(Points([totals["M_x"]], [totals["M_y"]], marker="star"))
    squat = 0.5 < section.width.si / section.depth.si < 2
    return Panel(Axis("Moment about x", MOMENT), Axis("Moment about y", MOMENT), layers, to_scale=squat)
