"""What a reviewer needs to trust the analysis: convergence, the size of the elements, and a second mesh."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.mechanics.ground.interaction import TOLERANCE
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.sliding import SlidingPlane
from quakesheet.methods.plane_mesh.figures import boundary_layer, field_panel
from quakesheet.provisions import soil_dynamics
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, amount
from quakesheet.sheet.measures import FORCE_PER_LENGTH, LENGTH, PERCENT, RATIO, WAVE_SPEED

from .inputs import HEEL
from .sections import sliding_factors
from .solution import WallSolution

COARSER = 1.5
MOST_MESH_CHANGE = 0.10


def write_accuracy(sheet: Sheet, solutions: Sequence[WallSolution]) -> None:
    """How the iteration ended under each motion, and the rule of G-5b on the softened elements."""
    sheet.heading("Softening, convergence and mesh", EM("G-8b, G-5b"))
    _tabulate_convergence(sheet, solutions)
    _check_convergence(sheet.part("iteration"), solutions)
    worst = greatest(solutions, lambda one: _crossing_times(one).max())
    if worst.soils.modulus_ratio.min() < 1:
        _draw_softening(sheet, worst)
    _check_height(sheet.part("element"), worst)


def _tabulate_convergence(sheet: Sheet, solutions: Sequence[WallSolution]) -> None:
    rows: list[list[float | str]] = []
    for solution in solutions:
        changes = solution.response.compatible.changes
        solved = f"{len(solution.response.sweep.weights)} of {len(solution.shaking.omegas):,}"
        softening = [solution.soils.modulus_ratio.min(), solution.soils.damping.max()]
        rows.append(
            [solution.motion.name, str(len(changes)), solved, solution.response.last_change, *softening]
        )
    columns = [
        Column("Motion"),
        Column("Iterations"),
        Column("Frequencies solved"),
        Column("Last change", PERCENT, figures=2),
        Column("Least modulus ratio", RATIO, figures=2),
        Column("Most damping", PERCENT, figures=3),
    ]
    note = (
        f"Iteration ends when no modulus or damping would change by over {amount(TOLERANCE, PERCENT, figures=1)}. "
        "The other frequencies are interpolated, until further solutions no longer change them."
    )
    sheet.table("convergence", "The iteration of the plane model", columns, rows, note=note)


def _check_convergence(sheet: Sheet, solutions: Sequence[WallSolution]) -> None:
    worst = greatest(solutions, lambda one: one.response.last_change)
    title = "Greatest change of a modulus or a damping in the last iteration"
    sheet.check(
        "settled",
        sheet.quiet().computed("change", worst.response.last_change, PERCENT, title, worst.motion.name),
        "The soil's modulus and damping have settled",
        at_most=TOLERANCE,
        reference=EM("G-8b"),
        tags=[Tag.ACCURACY],
        advice="Look for a sudden fall in the soil's curves, or try another mesh.",
    )


def _draw_softening(sheet: Sheet, solution: WallSolution) -> None:
    model = solution.model
    wall = [boundary_layer(model.mesh, model.in_wall, "strong")]
    speeds = solution.soils.speed[model.in_backfill]
    panel = field_panel(
        model.mesh, speeds, "Wave speed", part=model.in_backfill, measure=WAVE_SPEED, over=wall
    )
    title = f"Strain-compatible wave speed of the backfill under {solution.motion.name}"
    sheet.figure("softening", title, panel, height=0.36)


def _heights(solution: WallSolution) -> Floats:
    return np.ptp(solution.model.mesh.corners[:, :, 1], axis=1)


def _crossing_times(solution: WallSolution) -> Floats:
    """The time that a shear wave takes to rise through each element."""
    return _heights(solution) / solution.soils.speed


def _check_height(sheet: Sheet, solution: WallSolution) -> None:
    element = first_greatest(_crossing_times(solution))
    model = solution.model
    x, y = (amount(at, LENGTH) for at in model.mesh.centres[element])
    where = f"At ({x}, {y}) under {solution.motion.name}"
    title = "Wave speed in the element that is tallest for its speed"
    speed = sheet.computed("V_s", solution.soils.speed[element], WAVE_SPEED, title, where, symbol="V_s")
    sheet.check(
        "size",
        sheet.computed(
            "h", _heights(solution)[element], LENGTH, "Height of the element", "From the mesh", symbol="h"
        ),
        "Elements are short enough for the highest frequency",
        at_most=sheet.step(soil_dynamics.ELEMENT_HEIGHT, V_s=speed, f_max=model.wall.highest_frequency),
        tags=[Tag.ACCURACY],
        advice="Lower the mesh's height, or the highest_frequency if the motions hold little above it.",
    )


def write_sensitivity(sheet: Sheet, usual: WallSolution, coarse: WallSolution, base: SlidingPlane) -> None:
    """Compare one motion's results on the two meshes, which settle nothing if their forces differ much."""
    rows: list[list[float | str]] = []
    for title, solution in (("As analysed", usual), ("Coarser", coarse)):
        model = solution.model
        results = [
            _base_shear(solution),
            solution.thrusts[HEEL].force,
            sliding_factors(solution, BASE, base).min(),
        ]
        rows.append([title, f"{len(model.mesh.cells):,}", model.element_height, *results])
    columns = [
        Column("Mesh"),
        Column("Elements"),
        Column("Rows", LENGTH, "h", 3),
        Column("Base shear", FORCE_PER_LENGTH, "V"),
        Column("Seismic thrust", FORCE_PER_LENGTH, "P_E"),
        Column("Base sliding", RATIO, "FS", 3),
    ]
    sheet.table(
        "sensitivity", f"Sensitivity to the mesh, under {usual.motion.name}", columns, rows, emphasis=[0]
    )
    shear_change = abs(_base_shear(coarse) / _base_shear(usual) - 1)
    thrust_change = abs(coarse.thrusts[HEEL].force / usual.thrusts[HEEL].force - 1)
    title = "Largest change in base shear or thrust on the coarser mesh"
    change = sheet.quiet().computed(
        "mesh_change", max(shear_change, thrust_change), PERCENT, title, "Two meshes"
    )
    if change.si > MOST_MESH_CHANGE:
        text = f"A coarser mesh changes the forces by {change}."
        sheet.leave_open("mesh", text, [Tag.TIME_HISTORY], advice="Give a finer `mesh`.", uses=[change])


def _base_shear(solution: WallSolution) -> float:
    """The greatest shear on the base, either way."""
    _, shear, _ = solution.stacked_forces(BASE)
    return float(np.abs(shear).max())
