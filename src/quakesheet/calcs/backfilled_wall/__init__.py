"""A gravity wall with its backfill and rock, by equivalent-linear finite elements (EM 4-3b(3), 4-6d, Appendix G)."""

from __future__ import annotations

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions import Motion, motions, warn_of_few_sets
from quakesheet.chapters.motions.sampling import samplings
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.ground.fourier import padding
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.shaking import (
    IN_A_PLANE,
    Components,
    record_components,
    warn_of_no_vertical,
    with_allowed_damping,
)
from quakesheet.sheet import Sheet, Tag
from quakesheet.sheet.measures import LENGTH

from .accuracy import COARSER, write_accuracy, write_sensitivity
from .free_field import write_free_field
from .hand_estimate import write_hand_estimate
from .inputs import Inputs
from .layout import lay_out
from .model import WallModel, build
from .pressure import write_pressures
from .sections import sliding_factors, write_sections
from .solution import WallSolution, solve
from .statics import write_model, write_statics

TITLE = "Wall with backfill"


def screen(wall: Inputs, context: Context) -> None:
    """Refuse too many elements, or too many time steps."""
    lay_out(wall, context)
    for motion in samplings(context, wall.records):
        with context.locating((*wall.key, "records")):
            padding(motion.samples, motion.time_step)


def run(sheet: Sheet, wall: Inputs, context: Context) -> list[WallSolution]:
    """The model and its statics, then the free field, the wall's forces and the soil's pressure."""
    wall = with_allowed_damping(sheet, wall)
    model = build(wall, context)
    suite = motions(context, wall.records)
    sheet.tag(Tag.TIME_HISTORY)
    write_model(sheet, model)
    planes = write_statics(sheet, model)
    warn_of_few_sets(sheet, suite)
    warn_of_no_vertical(sheet, suite)
    record_components(sheet, map(Components.of_motion, suite), IN_A_PLANE)

    def solved(model: WallModel, motion: Motion, done: int) -> WallSolution:
        def progress(iteration: int) -> None:
            fraction = (done + 1 - 0.8**iteration) / (len(suite) + wall.mesh_sensitivity)
            context.progress(f"{motion.name}: iteration {iteration}", fraction)

        return solve(model, motion, progress)

    solutions = [solved(model, motion, done) for done, motion in enumerate(suite)]
    height = sheet.quiet().computed(
        "H", model.ground.height, LENGTH, "Height of the backfill", "Levels", symbol="H"
    )
    peaks = write_free_field(sheet, solutions, height)
    write_sections(sheet, solutions, planes)
    shaken, thrust = write_pressures(sheet, solutions, peaks, height)
    write_hand_estimate(sheet, shaken, planes[BASE], peaks[shaken.motion.name], thrust)
    write_accuracy(sheet, solutions)
    if wall.mesh_sensitivity:
        governing = greatest(solutions, lambda one: -sliding_factors(one, BASE, planes[BASE]).min())
        coarse = solved(build(wall, context, COARSER), governing.motion, len(suite))
        write_sensitivity(sheet, governing, coarse, planes[BASE])
    return solutions
