"""A gravity wall with its backfill and rock, by equivalent-linear finite elements (EM 4-3b(3), 4-6d, Appendix G)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions import Motion, motions, warn_of_few_sets
from quakesheet.chapters.motions.sampling import samplings
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.ground.fourier import padding
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.performance_curve import limits
from quakesheet.methods.rigid_body.criteria import STATIC_CONDITIONS, StabilityLimits
from quakesheet.methods.shaking import (
    IN_A_PLANE,
    Components,
    record_components,
    with_allowed_damping,
)
from quakesheet.project.fields import Invalid
from quakesheet.provisions.time_history import GRAVITY_DAM
from quakesheet.sheet import Sheet, Tag
from quakesheet.sheet.measures import LENGTH

from .accuracy import COARSER, write_accuracy, write_sensitivity
from .concrete import check_concrete_at_rest, check_concrete_in_time, draw_stresses
from .free_field import write_free_field
from .hand_estimate import write_hand_estimate
from .inputs import Inputs
from .layout import lay_out
from .model import WallModel, build
from .overturning import check_overturning
from .pressure import write_pressures
from .ranges import compare_motions, write_ranges
from .sections import Planes, check_sliding, shaken_planes, sliding_factors, write_sections
from .solution import Run, WallSolution, runs_of, solve
from .standing import check_after_earthquake, check_at_rest
from .statics import write_model, write_statics
from .stresses import WallPlaces
from .suites import UNNAMED, WallSuite, suites_of

TITLE = "Wall with backfill"


def screen(wall: Inputs, context: Context) -> None:
    """Refuse too many elements, or too many time steps."""
    lay_out(wall, context)
    for motion in samplings(context, wall.records):
        with context.locating((*wall.key, "records")):
            padding(motion.samples, motion.time_step)


def run(sheet: Sheet, wall: Inputs, context: Context) -> list[WallSolution]:
    """The wall at rest, then under each earthquake, then on the cracks that they leave."""
    wall = with_allowed_damping(sheet, wall)
    model = build(wall, context)
    places = WallPlaces(model)
    sets = motions(context, wall.records)
    _question_unused_keys(sheet, model, sets)
    sheet.tag(Tag.TIME_HISTORY)
    write_model(sheet, model)
    uncracked = write_statics(sheet, model)
    may_be_critical = context.run.project.about.record("critical").default
    at_rest = check_at_rest(sheet, model, context.critical, may_be_critical)
    check_concrete_at_rest(sheet, places, uncracked)
    warn_of_few_sets(sheet, sets)
    record_components(sheet, map(Components.of_motion, sets), IN_A_PLANE)
    runs = runs_of(wall, sets)

    def solved(model: WallModel, run: Run, done: int) -> WallSolution:
        def progress(iteration: int) -> None:
            fraction = (done + 1 - 0.8**iteration) / (len(runs) + wall.mesh_sensitivity)
            context.progress(f"{run.motion.name}: iteration {iteration}", fraction)

        return solve(model, run, progress)

    solutions = [solved(model, run, done) for done, run in enumerate(runs)]
    suites = suites_of(solutions, places, at_rest, context)
    planes_of: dict[WallSolution, Planes] = {}
    for suite in suites:
        planes_of |= dict.fromkeys(suite.solutions, shaken_planes(sheet, suite, uncracked))
    height = sheet.quiet().computed(
        "H", model.ground.height, LENGTH, "Height of the backfill", "Levels", symbol="H"
    )
    peaks = write_free_field(sheet, solutions, height)
    write_sections(sheet, planes_of)
    draw_stresses(sheet, suites)
    _check_earthquakes(sheet, suites, uncracked, planes_of, context)
    if model.holds_water:
        check_after_earthquake(sheet, suites, context.critical)
    shaken, thrust = write_pressures(sheet, solutions, peaks, height)
    write_hand_estimate(sheet, shaken, planes_of[shaken][BASE], peaks[shaken.motion.name], thrust)
    write_accuracy(sheet, solutions)
    write_ranges(sheet, suites, sets)
    if wall.mesh_sensitivity:
        governing = greatest(solutions, lambda one: -sliding_factors(one, BASE, planes_of[one][BASE]).min())
        coarse = solved(build(wall, context, COARSER), runs[solutions.index(governing)], len(runs))
        write_sensitivity(sheet, governing, coarse, planes_of[governing][BASE])
    return solutions


def _check_earthquakes(
    sheet: Sheet,
    suites: Sequence[WallSuite],
    uncracked: Planes,
    planes_of: Mapping[WallSolution, Planes],
    context: Context,
) -> None:
    """A section for each earthquake: its motions, then sliding, overturning, bearing and the concrete."""
    model = suites[0].model
    wall = model.wall
    curve = None
    for suite in suites:
        part = sheet.part(
            suite.name, f"{suite.earthquake}: checks in time" if suite.quake else "Checks in time"
        )
        compare_motions(part, suite, context)
        check_sliding(part, suite, planes_of[suite.solutions[0]])
        criteria = StabilityLimits(suite.quake or suite.name, wall.criteria, wall.key, context.critical)
        check_overturning(part, suite, criteria)
        is_elastic = suite.level == "OBE"
        if model.concrete.tension and not (is_elastic or curve):
            curve = limits(sheet, GRAVITY_DAM, wall.acceptable_duration, (*wall.key, "acceptable_duration"))
        check_concrete_in_time(part, suite, uncracked, None if is_elastic else curve)
    if wall.acceptable_duration and not curve:
        text = "The `acceptable_duration` is not used: it needs a tensile strength, and motions that are no OBE's."
        sheet.warn("unused.acceptable_duration", text)


def _question_unused_keys(sheet: Sheet, model: WallModel, sets: Sequence[Motion]) -> None:
    """Refuse criteria that nothing can use, and warn of those that this wall does not need."""
    wall = model.wall
    _question_water_unit_weight(sheet, model)
    known = _load_conditions(sets)
    for name, criteria in wall.criteria.items():
        if name not in known:
            raise Invalid(f"the load conditions of this wall are {', '.join(known)}", at=criteria)
        if criteria.bearing_increase and not wall.foundation.allowable_bearing:
            raise Invalid("give the foundation's allowable_bearing too", at=criteria.bearing_increase)
        if criteria.flotation and name not in STATIC_CONDITIONS:
            raise Invalid("flotation is judged under static loads: move this there", at=criteria.flotation)
        if not model.holds_water and (criteria.flotation or name == "post_earthquake"):
            text = f"The wall holds no water, so it does not use all of `criteria.{name}`."
            sheet.warn(f"unused.criteria.{name}", text)


def _load_conditions(sets: Sequence[Motion]) -> list[str]:
    return [*STATIC_CONDITIONS, *dict.fromkeys(motion.earthquake or UNNAMED for motion in sets)]


def _question_water_unit_weight(sheet: Sheet, model: WallModel) -> None:
    wall = model.wall
    has_water = wall.headwater or wall.tailwater or any(opening.flooded for opening in wall.openings)
    if not has_water:
        sheet.unused(wall, ["water_unit_weight"], "there is no water")
