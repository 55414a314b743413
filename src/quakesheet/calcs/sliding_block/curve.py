"""Displacement against yield coefficient, beside the estimate of Richards and Elms (EM 4-7b)."""

from __future__ import annotations

import numpy as np

from quakesheet.mechanics.accelerogram import integrate, peak
from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.provisions import stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Value, amount, evaluate
from quakesheet.sheet.figures import Axis, Layer, Line, Panel, Points
from quakesheet.sheet.measures import DISPLACEMENT, RATIO, VELOCITY

from .cases import Case, Resistance

SHARES = np.linspace(0.05, 0.95, 19)  # of the peak ground acceleration
LISTED = slice(1, None, 2)
DRAWN_RANGE = 1e-4  # of the largest slip, below which the logarithmic axis ends


def write_curve(
    sheet: Sheet, cases: list[Case], resistance: Resistance, k_y: Value, slip: Value, free: bool
) -> None:
    """The curves of one set's cases. A `free` block's friction follows its yield coefficient."""
    name, ground = cases[0].motion.name, cases[0].ground
    sheet.heading("Displacement against yield coefficient", EM("4-7b"))
    A = sheet.computed(
        "A",
        peak(ground) / GRAVITY,
        RATIO,
        f"Peak acceleration of {name}, over g",
        "largest sample",
        symbol="A",
    )
    velocity = peak(integrate(ground, cases[0].motion.time_step)[0])
    v_g = sheet.computed(
        "v_g", velocity, VELOCITY, f"Peak velocity of {name}", "integration from rest", symbol="v_g"
    )
    if k_y.si < A.si:
        low = k_y.si < stability.LEAST_YIELD_RATIO * A.si
        caveat = "At so low a yield this estimate grows without bound; it is shown for comparison only."
        sheet.step(
            stability.RICHARDS_ELMS, name="richards_elms", note=caveat if low else "", v_g=v_g, A=A, k_y=k_y
        )

    yields = SHARES * A.si
    curves = [
        [case.slip(_with_yield(resistance, level, free)).peak for level in yields.tolist()] for case in cases
    ]
    estimate = [evaluate(stability.RICHARDS_ELMS, v_g=v_g.si, A=A.si, k_y=level) for level in yields.tolist()]
    top = max(float(np.max(curves)), slip.si)
    layers: list[Layer] = [
        Line(yields, [value or np.nan for value in curve], case.title)
        for case, curve in zip(cases, curves, strict=True)
    ]
    layers.append(Line(yields, estimate, "Richards and Elms", "limit"))
    if slip.si > 0:
        layers.append(Points([k_y.si], [slip.si], "This block", "ring"))
    displacement = Axis("Displacement", DISPLACEMENT, log=True, low=DRAWN_RANGE * top, high=10 * top)
    panel = Panel(Axis("Yield coefficient", RATIO, low=0, high=A.si), displacement, layers)
    note = "Richards and Elms estimate one-way sliding under horizontal motion, from the record's two peaks alone."
    sheet.figure(
        "curve", f"Displacement against yield coefficient under {name}", panel, height=0.42, note=note
    )
    columns = [
        Column("Yield coefficient", RATIO, "k_y", 3),
        *(
            Column(title, DISPLACEMENT, figures=3)
            for title in (*(case.title for case in cases), "Richards and Elms")
        ),
    ]
    rows = np.array([yields, *curves, estimate]).T[LISTED]
    least = amount(stability.LEAST_YIELD_RATIO * A.si, RATIO, figures=2)
    note = (
        f"Below a yield coefficient of about {least}, the estimate of Richards and Elms grows without bound."
    )
    sheet.table("curve", f"Displacement at other yield coefficients under {name}", columns, rows, note=note)


def _with_yield(resistance: Resistance, forward: float, free: bool) -> Resistance:
    share = forward / resistance.forward
    backward = resistance.backward and share * resistance.backward
    return Resistance(forward, backward, resistance.friction * (share if free else 1))
