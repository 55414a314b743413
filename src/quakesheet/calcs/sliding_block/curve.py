"""Displacement against yield coefficient, beside the estimate of Richards and Elms (EM 4-7b)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.accelerogram import integrate, peak
from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.provisions import stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Value, amount, evaluate
from quakesheet.sheet.figures import Axis, Layer, Line, Panel, Points
from quakesheet.sheet.measures import DISPLACEMENT, RATIO, VELOCITY

from .cases import Resistance, SlidingCase

SHARES = np.linspace(0.05, 0.95, 19)  # of the peak ground acceleration
LISTED = slice(1, None, 2)
DRAWN_RANGE = 1e-4  # of the largest slip, below which the logarithmic axis ends


@dataclass(frozen=True)
class SlipCurves:
    """Displacement against yield coefficient under one set of motion."""

    motion: str
    peak: float  # of the ground's acceleration, over g
    yields: list[float]
    slips: dict[str, list[float]]  # by the title of the signs
    estimate: list[float]  # Richards and Elms'


def write_curve(
    sheet: Sheet,
    cases: list[SlidingCase],
    resistance: Resistance,
    k_y: Value,
    slip: Value,
    friction_alone: bool,
) -> None:
    """Slide the block at other yield coefficients under one set, and draw and tabulate the results.

    If it is held by `friction_alone`, its friction is scaled with its yield coefficient.
    """
    horizontal = cases[0].horizontal
    ground = cases[0].ground
    name = horizontal.name
    sheet.heading("Displacement against yield coefficient", EM("4-7b"))
    title = f"Peak acceleration of {name}, over g"
    A = sheet.computed("A", peak(ground) / GRAVITY, RATIO, title, "largest sample", symbol="A")
    velocity = peak(integrate(ground, horizontal.time_step)[0])
    v_g = sheet.computed(
        "v_g", velocity, VELOCITY, f"Peak velocity of {name}", "integration from rest", symbol="v_g"
    )
    if k_y.si < A.si:
        note = ""
        if k_y.si < stability.LEAST_YIELD_RATIO * A.si:
            note = "At so low a yield this estimate grows without bound; it is shown for comparison only."
        sheet.step(stability.RICHARDS_ELMS, name="richards_elms", note=note, v_g=v_g, A=A, k_y=k_y)

    yields = (SHARES * A.si).tolist()
    resistances = [_with_yield(resistance, k, friction_alone) for k in yields]
    slips = {}
    for case in cases:
        slips[case.title] = [case.slip(scaled).peak for scaled in resistances]
    estimate = [evaluate(stability.RICHARDS_ELMS, v_g=v_g.si, A=A.si, k_y=k) for k in yields]
    curves = SlipCurves(name, A.si, yields, slips, estimate)
    _draw(sheet, curves, k_y, slip)
    _tabulate(sheet, curves)


def _draw(sheet: Sheet, curves: SlipCurves, k_y: Value, slip: Value) -> None:
    layers: list[Layer] = []
    top = slip.si
    for title, slips in curves.slips.items():
        drawn = [value or np.nan for value in slips]  # a logarithmic axis cannot show zero
        layers.append(Line(curves.yields, drawn, title))
        top = max(top, *slips)
    layers.append(Line(curves.yields, curves.estimate, "Richards and Elms", "limit"))
    if slip.si > 0:
        layers.append(Points([k_y.si], [slip.si], "This block", "ring"))
    displacement = Axis("Displacement", DISPLACEMENT, log=True, low=DRAWN_RANGE * top, high=10 * top)
    panel = Panel(Axis("Yield coefficient", RATIO, low=0, high=curves.peak), displacement, layers)
    note = "Richards and Elms estimate one-way sliding under horizontal motion, from the record's two peaks alone."
    title = f"Displacement against yield coefficient under {curves.motion}"
    sheet.figure("curve", title, panel, height=0.42, note=note)


def _tabulate(sheet: Sheet, curves: SlipCurves) -> None:
    columns = [Column("Yield coefficient", RATIO, "k_y", 3)]
    columns += [Column(title, DISPLACEMENT, figures=3) for title in (*curves.slips, "Richards and Elms")]
    rows = np.array([curves.yields, *curves.slips.values(), curves.estimate]).T[LISTED]
    least = amount(stability.LEAST_YIELD_RATIO * curves.peak, RATIO, figures=2)
    note = (
        f"Below a yield coefficient of about {least}, the estimate of Richards and Elms grows without bound."
    )
    title = f"Displacement at other yield coefficients under {curves.motion}"
    sheet.table("curve", title, columns, rows, note=note)


def _with_yield(resistance: Resistance, forward: float, friction_alone: bool) -> Resistance:
    """The resistance scaled to another forward yield coefficient."""
    share = forward / resistance.forward
    backward = None if resistance.backward is None else share * resistance.backward
    friction = resistance.friction * share if friction_alone else resistance.friction
    return Resistance(forward, backward, friction)
