"""The sheets on the free field, and on the soil's strain-compatible properties."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize_scalar

from quakesheet.chapters.motions import horizontal_of
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.mechanics.ground import column as free
from quakesheet.mechanics.ground.column import VERTICAL
from quakesheet.provisions import soil_dynamics
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Value, amount
from quakesheet.sheet.figures import Line
from quakesheet.sheet.measures import ACCELERATION, LENGTH, PERCENT, PRESSURE, RATIO, TIME, WAVE_SPEED
from quakesheet.sheet.working import Working

from .figures import curve_panels, profile_panel
from .ground import DARENDELI_STEPS, darendeli_symbols
from .solution import Solution

METHOD = "Free-field column"
ROCK_AMPLIFICATION = 1.25  # beyond it the rock is not the nearly rigid body of G-8a
LEAST_PEAK_KEPT = 0.9


def write_free_field(sheet: Sheet, solutions: Sequence[Solution], height: Value) -> dict[str, Value]:
    """The column behind the wall under each motion. Returns the peak acceleration of each at the base."""
    sheet.heading("Free field", EM("G-8a, G-8b"))
    rows = [_record(sheet.quiet().part(one.motion.name), one) for one in solutions]
    columns = [
        Column("Base", ACCELERATION, "a_b", 3),
        Column("Surface", ACCELERATION, "a_s", 3),
        Column("Ratio", RATIO, figures=3),
    ]
    columns += [Column("Surface, vertical", ACCELERATION, figures=3), Column("Period", TIME, "T_1", 3)]
    columns += [Column("Peak strain", PERCENT, figures=3), Column("Most loss of speed", PERCENT, figures=3)]
    columns.append(Column("Most damping", PERCENT, figures=3))
    note = "Accelerations are peaks, of the frequencies that the analysis holds."
    named = [[one.motion.name, *row] for one, row in zip(solutions, rows, strict=True)]
    sheet.table(
        "free_field", "The free field behind the wall", [Column("Motion"), *columns], named, note=note
    )
    _draw(sheet, solutions)
    softest = greatest(solutions, lambda one: -one.column.soils.modulus_ratio.min())
    _estimate_period(sheet, softest, height)
    if any(not band.soil.damping for band in softest.model.ground.bands):
        sheet.heading("Strain-dependent properties", EM("G-6b"), 3)
        sheet.figure(
            "curves",
            "Modulus and damping against strain",
            *curve_panels(softest.model, softest.column),
            height=0.34,
        )
        _work_darendeli(sheet.part("darendeli"), softest)
    return {one.motion.name: row[0] for one, row in zip(solutions, rows, strict=True) if row[0]}


def _backfill(solution: Solution) -> Floats:
    """The thickness of each of the column's layers that is backfill, and zero for the others."""
    return solution.column.thickness * (solution.column.middles > solution.model.geometry.bed)


def _period(column: free.Column) -> float:
    """Of the first peak of the amplification at the surface."""
    omegas = np.geomspace(0.1, 10, 400) * np.pi / 2 / (column.thickness / column.soils.speed).sum()
    peak = max(int(np.argmax(np.diff(np.abs(column.accelerations(omegas)[-1])) < 0)), 1)
    found = minimize_scalar(
        lambda omega: -abs(column.accelerations(np.array([omega]))[-1, 0]),
        bounds=omegas[[peak - 1, peak + 1]],
        options={"xatol": 1e-8},
    )
    return float(2 * np.pi / found.x)


def _record(sheet: Sheet, solution: Solution) -> list[Value | None]:
    column, name, vertical = solution.column, solution.motion.name, solution.shakings.get(VERTICAL)
    peaks, strain = column.peak_accelerations(solution.shaking), column.peak_strains(solution.shaking).max()
    found = {
        "a_b": (peaks[0], ACCELERATION, "Peak acceleration of the base"),
        "a_s": (peaks[-1], ACCELERATION, "Peak acceleration of the backfill's surface"),
        "amplification": (peaks[-1] / peaks[0], RATIO, "Amplification of the peak acceleration"),
        "a_sv": (
            vertical and column.peak_accelerations(vertical, VERTICAL)[-1],
            ACCELERATION,
            "Peak vertical acceleration of the surface",
        ),
        "T_1": (_period(column), TIME, "Period of the softened column"),
        "strain": (strain, PERCENT, "Peak shear strain in the free field"),
        "speed_loss": (
            1 - np.sqrt(column.soils.modulus_ratio.min()),
            PERCENT,
            "Greatest loss of shear-wave speed",
        ),
        "damping": (column.soils.damping.max(), PERCENT, "Greatest damping in the free field"),
    }
    _warn(sheet, solution, peaks, strain)
    return [
        None if value is None else sheet.computed(key, value, measure, f"{title} under {name}", METHOD)
        for key, (value, measure, title) in found.items()
    ]


def _warn(sheet: Sheet, solution: Solution, peaks: Floats, strain: float) -> None:
    model, name = solution.model, solution.motion.name
    kept = peaks[0] / np.abs(horizontal_of(solution.motion, model.wall.component)).max()
    if kept < LEAST_PEAK_KEPT:
        text = f"The analysis holds only {amount(kept, PERCENT, figures=2)} of the peak of {name}."
        sheet.warn("filtered", f"{text} Raise highest_frequency.")
    gain = np.interp(model.geometry.bed, solution.column.levels, peaks) / peaks[0]
    if gain > ROCK_AMPLIFICATION:
        sheet.warn(
            "rigid_base",
            f"The ground under the wall amplifies {name} {gain:.2f} times. The rigid base lets no energy leave "
            "downwards, so the motion should be one for that depth, not for an outcrop.",
            EM("G-8a"),
        )
    if strain > soil_dynamics.LARGE_STRAIN:
        text = f"Under {name} the free field strains by {amount(strain, PERCENT, figures=2)}."
        sheet.warn(
            "large_strain", f"{text} The soil is failing, which an equivalent-linear analysis cannot follow."
        )
    for number, band in enumerate(model.ground.bands):
        reached = solution.soils.strain[model.mesh.zones == number].max()
        if band.soil.curves and reached > band.soil.curves[-1].strain.si:
            text = f"Under {name}, “{band.name}” reaches an effective strain of {amount(reached, PERCENT, figures=2)}"
            sheet.warn(
                f"beyond_table{number + 1}", f"{text}, past the end of its table. The last row is used."
            )


def _draw(sheet: Sheet, solutions: Sequence[Solution]) -> None:
    column, filled = solutions[0].column, _backfill(solutions[0]) > 0
    levels, initial = column.middles[filled], column.soils.speed / np.sqrt(column.soils.modulus_ratio)
    unstrained = Line(initial[filled], levels, "Small strain", "dashed")
    panels = [
        profile_panel(
            solutions,
            lambda one: (one.column.peak_accelerations(one.shaking), column.levels),
            "Peak acceleration",
            ACCELERATION,
            labelled=True,
        ),
        profile_panel(
            solutions,
            lambda one: (one.column.soils.speed[filled], levels),
            "Wave speed",
            WAVE_SPEED,
            unstrained,
        ),
        profile_panel(solutions, lambda one: (one.column.soils.damping, column.middles), "Damping", PERCENT),
    ]
    sheet.figure(
        "free_field",
        "The free field: horizontal acceleration, and strain-compatible properties",
        *panels,
        height=0.45,
    )


def _estimate_period(sheet: Sheet, solution: Solution, height: Value) -> None:
    speed = np.average(solution.column.soils.speed, weights=_backfill(solution))
    title = f"Mean wave speed of the backfill under {solution.motion.name}"
    V_m = sheet.computed("V_m", speed, WAVE_SPEED, title, METHOD, symbol="V_m")
    note = f"The column itself, whose speed varies with depth, has {amount(_period(solution.column), TIME, figures=3)}."
    sheet.step(soil_dynamics.LAYER_PERIOD, H=height, V_m=V_m, note=note)


def _work_darendeli(sheet: Sheet, solution: Solution) -> None:
    """Work the curves in full for the layer of the free field that has softened most."""
    column, ground = solution.column, solution.model.ground
    laws = [ground.bands[number].soil.darendeli for number in column.soils.numbers]
    layer = first_greatest(-np.where([law is None for law in laws], 2.0, column.soils.modulus_ratio))
    if not (law := laws[layer]):
        return
    level = column.middles[[layer]]
    sheet.text(
        "Darendeli's curves are drawn for each element's mean effective stress at rest, (1 + 2K)/3 times the vertical and "
        f"not less than {amount(soil_dynamics.LEAST_MEAN_STRESS, PRESSURE, figures=2)}. "
        "Past its peak the damping is held level. "
        f"They are worked here for the softest layer, at level {amount(level[0], LENGTH)} under {solution.motion.name}."
    )
    working = Working(darendeli_symbols(law), sheet)
    method = f"From an effective vertical stress of {amount(ground.vertical_stress(level)[0], PRESSURE)}"
    working.found("sigma_m", ground.mean_stress(level)[0], PRESSURE, "Mean effective stress", method)
    working.found(
        "gamma_eff",
        column.soils.strain[layer],
        PERCENT,
        "Effective shear strain",
        f"{METHOD}: {solution.model.wall.strain_ratio} times the layer's peak",
    )
    for formula in (
        soil_dynamics.REFERENCE_STRAIN,
        soil_dynamics.LEAST_DAMPING,
        soil_dynamics.STRAIN_RATIO,
        *DARENDELI_STEPS,
    ):
        working.step(formula)
