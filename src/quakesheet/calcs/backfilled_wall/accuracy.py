"""What a reviewer needs to trust the analysis: convergence, the size of the elements, and a second mesh."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.mechanics.ground.column import HORIZONTAL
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
from .solution import Solution

COARSER = 1.5
MOST_RINGING = 0.03
MOST_MESH_CHANGE = 0.10


def write_accuracy(sheet: Sheet, solutions: Sequence[Solution]) -> None:
    """How the iteration ended under each motion, and the rule of G-5b on the softened elements."""
    sheet.heading("Softening, convergence and mesh", EM("G-8b, G-5b"))
    rows: list[list[float | str]] = []
    for one in solutions:
        changes, found = one.response.compatible.changes, one.response.sweep
        ringing = one.shaking.ringing(one.section_transfer(BASE, HORIZONTAL)[1])
        counts = [f"{len(changes)}", f"{len(found.weights)} of {len(one.shaking.omegas):,}"]
        rows.append(
            [one.motion.name, *counts, changes[-1], one.soils.modulus_ratio.min(), one.soils.damping.max()]
        )
        if ringing > MOST_RINGING:
            text = f"Long after {one.motion.name}, the base shear is {amount(ringing, PERCENT, figures=2)} of its peak"
            sheet.warn(
                f"{one.motion.name}.ringing",
                f"{text}, and wraps round into its start. Add damping, or zeros to the record.",
            )
    columns = [
        Column("Motion"),
        Column("Iterations"),
        Column("Frequencies solved"),
        Column("Last change", PERCENT, figures=2),
    ]
    columns += [Column("Least modulus ratio", RATIO, figures=2), Column("Most damping", PERCENT, figures=3)]
    note = (
        f"Iteration ends when no modulus or damping would change by over {amount(TOLERANCE, PERCENT, figures=1)}. "
        "The other frequencies are interpolated, until further solutions no longer change them."
    )
    sheet.table("convergence", "The iteration of the plane model", columns, rows, note=note)
    worst = greatest(solutions, lambda one: _crossing_times(one).max())
    model = worst.model
    if worst.soils.modulus_ratio.min() < 1:
        wall = [boundary_layer(model.mesh, model.in_wall, "strong")]
        speeds = worst.soils.speed[model.in_backfill]
        panel = field_panel(
            model.mesh, speeds, "Wave speed", part=model.in_backfill, measure=WAVE_SPEED, over=wall
        )
        sheet.figure(
            "softening",
            f"Strain-compatible wave speed of the backfill under {worst.motion.name}",
            panel,
            height=0.36,
        )
    _check_height(sheet.part("element"), worst)


def _heights(solution: Solution) -> Floats:
    return np.ptp(solution.model.mesh.corners[:, :, 1], axis=1)


def _crossing_times(solution: Solution) -> Floats:
    return _heights(solution) / solution.soils.speed


def _check_height(sheet: Sheet, solution: Solution) -> None:
    element, model = first_greatest(_crossing_times(solution)), solution.model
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


def write_sensitivity(sheet: Sheet, usual: Solution, coarse: Solution, base: SlidingPlane) -> None:
    """One motion on two meshes."""
    found = np.array(
        [
            [
                max(np.abs(shear).max() for _, shear, _ in one.forces[BASE].values()),
                one.thrusts[HEEL].force,
                sliding_factors(one, BASE, base).min(),
            ]
            for one in (usual, coarse)
        ]
    )
    rows: list[list[float | str]] = [
        [title, f"{len(one.model.mesh.cells):,}", one.model.height, *values]
        for title, one, values in zip(("As analysed", "Coarser"), (usual, coarse), found, strict=True)
    ]
    columns = [
        Column("Mesh"),
        Column("Elements"),
        Column("Rows", LENGTH, "h", 3),
        Column("Base shear", FORCE_PER_LENGTH, "V"),
    ]
    columns += [Column("Seismic thrust", FORCE_PER_LENGTH, "P_E"), Column("Base sliding", RATIO, "FS", 3)]
    sheet.table(
        "sensitivity", f"Sensitivity to the mesh, under {usual.motion.name}", columns, rows, emphasis=[0]
    )
    title = "Largest change in base shear or thrust on the coarser mesh"
    change = sheet.quiet().computed(
        "mesh_change", np.abs(found[1, :2] / found[0, :2] - 1).max(), PERCENT, title, "Two meshes"
    )
    if change.si > MOST_MESH_CHANGE:
        sheet.warn("mesh", f"A coarser mesh changes the forces by {change}. Try a finer one.", uses=[change])
