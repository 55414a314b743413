"""`kind = "arch_dam"`: an arch dam in three dimensions, linear and with joints (EM 6-3e, 6-4d(2), 6-6c, F)."""

from __future__ import annotations

from quakesheet.chapters.concrete import concrete_properties
from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.motions import Motion, SignCase, motions, warn_of_few_sets
from quakesheet.chapters.motions.sampling import samplings
from quakesheet.mechanics.arch.rock import refuse_large_contact
from quakesheet.mechanics.arch.water import refuse_large_coupling, reservoir
from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.methods.performance_curve import limits
from quakesheet.methods.shaking import design_earthquakes, with_allowed_damping
from quakesheet.project.fields import Invalid
from quakesheet.project.materials import Elastic
from quakesheet.provisions.sources import EM
from quakesheet.provisions.time_history import ARCH_DAM
from quakesheet.sheet import Sheet

from .inputs import Inputs
from .joints import write_joints
from .linear import write_histories, write_spectrum
from .meshing import meshed
from .model import ArchModel
from .model_checks import write_finer_mesh, write_model, write_statics, write_vibration

__all__ = ["TITLE", "Inputs", "run", "screen"]

TITLE = "Arch dam"


def screen(dam: Inputs, context: Context) -> None:
    """Refuse too many bricks, nodes on the rock or in coupled water, or time steps."""
    mesh = meshed(dam, context).mesh
    if dam.rock:
        refuse_large_contact(mesh)
    if dam.added_water == "coupled" and dam.headwater:
        water = reservoir(mesh, dam.headwater.si, dam.water_unit_weight.si / GRAVITY)
        refuse_large_coupling(len(water.points) if water else 0)
    if dam.joints:
        dam.stepping.screen(samplings(context, dam.records))


def run(sheet: Sheet, dam: Inputs, context: Context) -> ArchModel:
    """The manual's progression: static loads, response spectrum, linear history, and joints that open."""
    dam = with_allowed_damping(sheet, dam)
    quakes = design_earthquakes(context, dam.earthquakes)
    suites = _suites(motions(context, dam.records or []), quakes)
    model = ArchModel(
        dam,
        meshed(dam, context),
        concrete_properties(context, dam.material),
        context.material(dam.rock.material, Elastic) if dam.rock else None,
    )
    write_model(sheet, model)
    write_statics(sheet, model)
    write_vibration(sheet, model)
    for quake in quakes:
        write_spectrum(sheet, model, quake, superseded=quake.name in suites)
    if quakes:
        sheet.assume(
            "shear",
            "The arch dam is held to the tension row of Table 6-1b. Shear in the plane of a face counts in the "
            "principal tension; shear through the thickness, and sliding on a lift or on the rock, are not checked.",
            EM("Table 6-1b"),
        )
    write_finer_mesh(sheet, model, max(quakes, key=lambda quake: quake.Sa_max.si, default=None))

    if suites:
        with_records = [quake for quake in quakes if quake.name in suites]
        _write_time_histories(sheet, context, model, with_records, suites)
    return model


def _write_time_histories(
    sheet: Sheet,
    context: Context,
    model: ArchModel,
    quakes: list[Earthquake],
    suites: dict[str, list[Motion]],
) -> None:
    """Each earthquake's linear histories, then all the motions again with joints, if there are any."""
    dam = model.inputs
    curve = limits(sheet.quiet(), ARCH_DAM, dam.acceptable_duration, (*context.key, "acceptable_duration"))
    worst_cases: dict[Motion, SignCase] = {}
    for quake in quakes:
        _warn_of_motions(sheet.part(quake.name), suites[quake.name])
        worst_cases |= write_histories(sheet, context, model, suites[quake.name], quake, curve)
    if dam.joints:
        least_damping = min(map(model.damping, quakes), key=lambda ratio: ratio.si)
        write_joints(sheet, context, model, worst_cases, least_damping)


def _suites(given: list[Motion], quakes: list[Earthquake]) -> dict[str, list[Motion]]:
    """The motions by the earthquake that they stand for, which sets their limits."""
    names = [quake.name for quake in quakes]
    suites: dict[str, list[Motion]] = {}
    for motion in given:
        name = motion.earthquake
        if not name and len(names) == 1:
            name = names[0]
        if name is None or name not in names:
            raise Invalid(
                f'"{motion.name}" must name one of this calculation\'s earthquakes as its own', "records"
            )
        suites.setdefault(name, []).append(motion)
    return suites


def _warn_of_motions(sheet: Sheet, suite: list[Motion]) -> None:
    warn_of_few_sets(sheet, suite)
    if short := [motion.name for motion in suite if len(motion.components) < 3]:
        text = (
            f"An arch dam needs three components of ground motion, and these have fewer: {', '.join(short)}."
        )
        sheet.warn("components", text, EM("4-3a(4)"))
