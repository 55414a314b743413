"""The soil's seismic pressure, beside that of the simplified methods."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.governing import greatest
from quakesheet.methods.performance_curve import history_panel
from quakesheet.provisions import earth_pressure, soil_dynamics
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Value, sym
from quakesheet.sheet.figures import Axis, Layer, Line, Panel, Stroke
from quakesheet.sheet.measures import (
    ANGLE,
    FORCE_PER_LENGTH,
    LENGTH,
    PERCENT,
    PRESSURE,
    RATIO,
    TIME,
    UNIT_WEIGHT,
)
from quakesheet.sheet.working import Working

from .figures import MOST_DRAWN
from .inputs import HEEL
from .model import WallModel
from .solution import WallSolution

METHODS: dict[str, tuple[str, Stroke]] = {
    "mononobe_okabe": ("Mononobe-Okabe", "dashed"),
    "wood": ("Wood", "limit"),
    "veletsos_younan": ("Veletsos-Younan", "thin"),
}


_THRUST_COLUMNS = (Column("Thrust", FORCE_PER_LENGTH, "P_E"), Column("Its height over H", RATIO, "r_E", 3))


def write_pressures(
    sheet: Sheet, solutions: Sequence[WallSolution], peaks: dict[str, Value], height: Value
) -> tuple[WallSolution, Value]:
    """Write the greatest thrust on each vertical plane, and compare the heel's with the simplified methods.

    Returns the solution with the greatest thrust at the heel, and Wood's thrust for that motion.
    """
    sheet.heading("Pressure of the backfill", EM("G-8f, 4-6"))
    model = solutions[0].model
    governing = greatest(solutions, lambda one: one.thrusts[HEEL].force)
    _tabulate_thrusts(sheet, solutions, governing)
    title = "Greatest seismic thrust on the plane through the heel"
    thrust = sheet.computed(
        "P_E", governing.thrusts[HEEL].force, FORCE_PER_LENGTH, title, "Finite elements", symbol="P_E"
    )

    sheet.heading("Simplified methods", level=3)
    sheet.text(
        f"For comparison only, these take the whole peak acceleration at the base under {governing.motion.name} and the "
        "backfill's mean properties, with no amplification, vertical motion or wall friction."
    )
    simplified = _simplified(sheet, model, peaks[governing.motion.name], height)
    _compare_methods(sheet, thrust, governing.thrusts[HEEL].height / height.si, simplified)
    panels = [_profile_panel(solutions, name, simplified) for name in model.profiles]
    note = "Each motion at its greatest thrust. A simplified thrust is drawn as the straight line with its size and height."
    sheet.figure("pressures", "Seismic pressure on vertical planes", *panels, height=0.55, note=note)
    found = governing.thrusts[HEEL]
    panel = history_panel(governing.shaking.time_step, found.history, "Thrust", [], FORCE_PER_LENGTH)
    sheet.figure(
        "thrust", f"Seismic thrust at the heel under {governing.motion.name} {found.case}", panel, height=0.26
    )
    return governing, simplified["wood"]


def _tabulate_thrusts(sheet: Sheet, solutions: Sequence[WallSolution], governing: WallSolution) -> None:
    rows = []
    for name in governing.model.profiles:
        for solution in solutions:
            rows.append(_record_thrust(sheet.quiet().part(f"{solution.motion.name}.{name}"), solution, name))
    columns = [Column("Plane"), Column("Motion"), Column("At", TIME, "t", 3), *_THRUST_COLUMNS]
    note = "Horizontal normal stress, summed over a vertical plane through the backfill. The pressure at rest is not in it."
    sheet.table(
        "thrusts", "Greatest seismic thrusts", columns, rows, emphasis=[solutions.index(governing)], note=note
    )


def _record_thrust(sheet: Sheet, solution: WallSolution, name: str) -> list[Value | str]:
    """Record the greatest thrust on one plane under one motion, and return it as a row of the table."""
    thrust = solution.thrusts[name]
    label = f"{solution.motion.name} {thrust.case}"
    t = sheet.computed("t", thrust.time, TIME, "Instant of the greatest thrust", label, symbol="t")
    title = f"Seismic thrust on “{name}”"
    P_E = sheet.computed("P_E", thrust.force, FORCE_PER_LENGTH, title, label, symbol="P_E")
    title = "Height of the thrust, over that of the backfill"
    r_E = sheet.computed(
        "r_E", thrust.height / solution.model.ground.height, RATIO, title, label, symbol="r_E"
    )
    return [name, label, t, P_E, r_E]


def _compare_methods(sheet: Sheet, thrust: Value, height_ratio: float, simplified: dict[str, Value]) -> None:
    rows: list[list[Value | float | str]] = [["Finite elements", thrust, height_ratio, 1.0]]
    for method, force in simplified.items():
        title, _ = METHODS[method]
        rows.append([title, force, earth_pressure.INCREMENT_HEIGHTS[method], force.si / thrust.si])
    note = "The simplified heights, and Wood's factor of 1 for a long backfill, are program defaults, not verified."
    columns = [Column("Method"), *_THRUST_COLUMNS, Column("Share of the model's", PERCENT, figures=3)]
    sheet.table("simplified", "Seismic thrust by each method", columns, rows, note=note)


def _simplified(sheet: Sheet, model: WallModel, peak: Value, height: Value) -> dict[str, Value]:
    """The seismic increment of thrust by each method that has a solution."""
    ground = model.ground
    part = sheet.part("simplified")
    bands = ground.backfill
    stress = ground.mean([ground.vertical_stress(np.array([band.top, band.bottom])).mean() for band in bands])
    means = {
        "gamma_t": (ground.mean([band.unit_weight.si for band in bands]), UNIT_WEIGHT, "Total unit weight"),
        "gamma_e": (2 * stress / ground.height, UNIT_WEIGHT, "Effective unit weight"),
        "phi": (ground.mean([band.friction_angle.si for band in bands]), ANGLE, "Angle of friction"),
        "nu": (ground.mean([band.soil.poisson.si for band in bands]), RATIO, "Poisson's ratio"),
    }
    working = Working({"H": height, "a_b": peak, "s": 1.0, "delta": 0.0, "beta": 0.0}, part)
    for symbol, (value, measure, title) in means.items():
        mean = part.quiet().computed(symbol, value, measure, title, "Mean over the backfill", symbol=symbol)
        working.know(**{symbol: mean})
    stated = ", ".join(f"{sym(symbol)} = {working.records[symbol]}" for symbol in means)
    sheet.text(
        f"Over the backfill's height {sym('H')} = {height} the means are {stated}. The effective unit "
        f"weight is the uniform one that gives the same static thrust. Inertia acts towards the wall, so {sym('s')} = 1. "
        f"The wall friction {sym('delta')} and the surface's slope {sym('beta')} are zero."
    )
    working.step(soil_dynamics.PEAK_COEFFICIENT)
    thrusts = {}
    limit = working.step(earth_pressure.MONONOBE_OKABE_LIMIT, shown=False)
    if working["k_h"] < limit:
        for formula in (
            earth_pressure.COULOMB,
            earth_pressure.INERTIA_ANGLE,
            earth_pressure.WEDGE_TERM,
            earth_pressure.MONONOBE_OKABE,
        ):
            working.step(formula)
        working.step(soil_dynamics.YIELDING_THRUST)
        thrusts["mononobe_okabe"] = working.records["P_MO"]
    else:
        sheet.text("At this acceleration the backfill itself slides, and Mononobe-Okabe has no solution.")
    working.step(earth_pressure.VELETSOS_YOUNAN)
    working.step(soil_dynamics.ELASTIC_THRUST, title="Seismic thrust (Veletsos and Younan)", P_E="P_VY")
    working.know(F_W=earth_pressure.WOOD_THRUST_FACTOR)
    working.step(soil_dynamics.ELASTIC_THRUST, title="Seismic thrust (Wood)", P_E="P_W", F_p="F_W")
    return thrusts | {"wood": working.records["P_W"], "veletsos_younan": working.records["P_VY"]}


def _profile_panel(solutions: Sequence[WallSolution], name: str, simplified: dict[str, Value]) -> Panel:
    ground = solutions[0].model.ground
    labelled = name == HEEL
    ends = [ground.backfill[-1].bottom, ground.backfill[0].top]
    layers: list[Layer] = [
        Line(one.thrusts[name].pressures, one.thrusts[name].levels, one.motion.name if labelled else "")
        for one in solutions[:MOST_DRAWN]
    ]
    for key, force in simplified.items():
        title, stroke = METHODS[key]
        share = earth_pressure.INCREMENT_HEIGHTS[key]
        # The pressures at the bottom and the top of a trapezoid with this area and this height of centroid.
        line = force.si / ground.height * np.array([4 - 6 * share, 6 * share - 2])
        layers.append(Line(line, ends, title if labelled else "", stroke))
    title = "At the heel"
    if name != HEEL:
        title = f"Plane “{name}”, {solutions[0].model.wall.profiles[name]} from the heel"
    return Panel(Axis("Pressure", PRESSURE), Axis("Level", LENGTH, low=ends[0], high=ends[1]), layers, title)
