"""Sliding of the wall as a rigid block, to show whether the model's factor is of the right size."""

from __future__ import annotations

import numpy as np

from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.sliding import SlidingPlane
from quakesheet.provisions import dams, soil_dynamics
from quakesheet.sheet import Measure, Sheet, Value, amount, sym
from quakesheet.sheet.measures import ACCELERATION, FORCE_PER_LENGTH, RATIO

from .sections import sliding_factors
from .solution import WallSolution


def write_hand_estimate(
    sheet: Sheet, solution: WallSolution, base: SlidingPlane, peak: Value, wood: Value
) -> None:
    """The base's factor under one motion, from its `peak` acceleration and Wood's thrust at that peak."""
    model = solution.model
    motion = solution.motion
    part = sheet.part("estimate", "Hand estimate of sliding")
    part.text(
        f"Let the wall, the soil and water that it carries, and the added water take the peaks of {motion.name} as one "
        "rigid block, together with Wood's thrust. This leaves out amplification, and lets all the peaks coincide. "
        f"The water in any opening is part of the static normal force {sym('N_s')}, so {sym('W_a')} is here the "
        "chamber's alone."
    )
    normal, shear, _ = model.static_forces[BASE].round(2)
    vertical = 0.0 if motion.vertical is None else np.abs(motion.vertical).max()

    def restate(symbol: str, value: float, measure: Measure, title: str) -> Value:
        return part.quiet().computed(symbol, value, measure, title, "As above", symbol=symbol)

    N_s = restate("N_s", normal, FORCE_PER_LENGTH, "Static normal force on the base")
    V_s = restate("V_s", shear, FORCE_PER_LENGTH, "Static shear on the base")
    W_a = restate("W_a", model.added_weights.chamber, FORCE_PER_LENGTH, "Added weight of the chamber's water")
    a_v = restate("a_v", vertical, ACCELERATION, "Peak vertical acceleration of the base")
    V = part.step(soil_dynamics.RIGID_SHEAR, V_s=V_s, N_s=N_s, W_a=W_a, a_b=peak, P_W=wood)
    N = part.step(soil_dynamics.RIGID_NORMAL, N_s=N_s, a_v=a_v)
    R = base.work_resistance(part, N)
    modelled = amount(sliding_factors(solution, BASE, base).min(), RATIO, figures=3)
    part.step(
        dams.SLIDING_FACTOR,
        R=R,
        V=V,
        note=f"The finite elements give {modelled} under this motion, the lesser of the two ways.",
    )
