"""`kind = "intake_tower"`: the manual's progressive evaluation of a free-standing tower (EM 4-1, 6-3f)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from quakesheet.calcs.context import Context
from quakesheet.calcs.ground_motion import Earthquake
from quakesheet.calcs.intake_tower import model
from quakesheet.calcs.intake_tower.critical_sections import critical_places, whole_height, write_checks
from quakesheet.calcs.intake_tower.foundation import write_foundation
from quakesheet.calcs.intake_tower.inputs import Inputs
from quakesheet.calcs.intake_tower.lateral_force import write_lateral_forces
from quakesheet.calcs.intake_tower.model import Condition
from quakesheet.calcs.intake_tower.shaft import shaft_of
from quakesheet.calcs.intake_tower.side_by_side import write_side_by_side
from quakesheet.calcs.intake_tower.spectrum import base_peaks, write_spectrum
from quakesheet.calcs.intake_tower.stick import stick
from quakesheet.calcs.intake_tower.water import waters
from quakesheet.calcs.structure.checks import strongest
from quakesheet.calcs.structure.model import Structure
from quakesheet.calcs.structure.modes import write_modes
from quakesheet.calcs.structure.next_step import write_next_step
from quakesheet.calcs.structure.rigidity import tabulate_rigidities
from quakesheet.calcs.time_history.criteria import limits
from quakesheet.calcs.time_history.members import suites, write_histories
from quakesheet.calcs.time_history.simulated import write_simulated
from quakesheet.mechanics.ties import greatest
from quakesheet.provisions.sources import EM
from quakesheet.provisions.time_history import TOWER
from quakesheet.sheet import Sheet, Value

__all__ = ["TITLE", "Inputs", "Tower", "run"]

TITLE = "Intake tower"


@dataclass(frozen=True)
class Tower:
    """What other calculations take from a tower. Node 0 is the base, and element 0 the foot of the shaft."""

    pools: dict[str, Structure]
    top: int  # the node
    height: float


def run(sheet: Sheet, tower: Inputs, context: Context) -> Tower:
    """The model and its modes; then, if there is an earthquake, the evaluation."""
    quakes, shaft = context.earthquakes(tower.earthquakes), shaft_of(tower, context)
    pools = waters(tower, shaft)
    _describe(sheet, tower, len(shaft.elements))
    weight = model.write_weights(sheet, shaft, pools)
    model.write_water(sheet, pools)
    rigidities = model.write_stiffness(sheet, pools, worked=not quakes)  # the member checks work it otherwise
    structures = {water: stick(tower, water, rigidities[water]) for water in pools}
    governing = greatest(pools, lambda water: _severity(structures[water], quakes))
    rows = [
        (f"Segment {lift.number}, {governing.name}", each) for lift, each in rigidities[governing].items()
    ]
    tabulate_rigidities(sheet, rows)

    sheet.heading("Modes", EM("4-2c"))
    conditions = []
    for water, structure in structures.items():
        part = sheet.part(water.name).quiet(water is not governing)
        conditions.append(
            Condition(water, structure, write_modes(part, structure, f"{water.name} pool", bool(quakes)))
        )
    worked = conditions[pools.index(governing)]
    model.write_shapes(sheet, worked)
    model.write_periods(sheet, tower, conditions, rigidities)
    if quakes or tower.records:
        _evaluate(sheet, tower, context, weight, conditions, worked, quakes)
    top = len(worked.structure.system.frame.names) - 1
    return Tower({water.name: structure for water, structure in structures.items()}, top, shaft.height)


def _evaluate(
    sheet: Sheet, tower: Inputs, context: Context, weight: Value,
    conditions: Sequence[Condition], worked: Condition, quakes: Sequence[Earthquake],
) -> None:  # fmt: skip
    motions = suites(context, tower.records, quakes)
    lateral = write_lateral_forces(sheet, conditions, quakes, worked)
    peaks = write_spectrum(sheet, conditions, quakes, worked)
    checked = write_checks(sheet, tower, conditions, worked, quakes)
    if tower.foundation:
        write_foundation(sheet, tower, tower.foundation, weight, conditions, quakes, peaks, context.critical)

    subjects, histories = {each: whole_height(each) for each in conditions}, {}
    shaken = [quake for quake in quakes if quake.name in motions]
    curve = None
    for quake in shaken:
        part = sheet.part(f"{quake.name}.history", f"Linear time history under the {quake.name}", EM("6-4c"))
        if curve is None and quake.level != "OBE":
            curve = limits(
                sheet.part("history"), TOWER, tower.acceptable_duration, (*tower.key, "acceptable_duration")
            )
        histories[quake.name] = write_histories(
            part, list(subjects.values()), motions[quake.name], quake, checked, tower, curve, context
        )
        write_simulated(part, critical_places(worked)[0], motions[quake.name], quake)
    write_side_by_side(sheet, worked, subjects[worked], quakes, lateral, histories)
    write_next_step(sheet, quakes, context.critical, _open_points(sheet, tower))


def _severity(structure: Structure, quakes: Sequence[Earthquake]) -> float:
    """What chooses the pool that is shown in full: the base moments, or with no earthquake the period."""
    if not quakes:
        return float(structure.modes.periods[0])
    return float(sum(base_peaks(structure, axis, strongest(quakes))[1] for axis in range(2)))


def _describe(sheet: Sheet, tower: Inputs, elements: int) -> None:
    base = "on springs" if tower.springs else "built in at its base"
    sheet.text(
        f"The tower is a vertical beam of {elements} Timoshenko elements, {base}, that bends and shears "
        "along x and along y. Masses and their rotary inertia are lumped at the nodes."
        + (" The footing is rigid." if tower.footing else ""),
        EM("4-3a(2)"),
    )
    if not tower.vertical:
        sheet.assume(
            "vertical", "Vertical shaking is left out, as it may be for a free-standing tower.", EM("3-2a")
        )


def _open_points(sheet: Sheet, tower: Inputs) -> Iterator[str]:
    if not tower.foundation:
        sheet.warn(
            "no_foundation", "No foundation is given, so sliding and tipping are not checked.", EM("7-5")
        )
        yield "Check the base against sliding and overturning: give the foundation's strength."
    warnings = {record.id.rpartition(".")[2] for record in sheet.draft.records if record.kind == "warning"}
    if "tips" in warnings:
        yield (
            "The tower tips on its base, and the criteria of 7-4c only screen its rocking. Find the "
            "rotation by a rocking time history (7-4d), or anchor the base. The shaft's demands are those "
            "of a base that holds."
        )
    if "fracture" in warnings:
        yield (
            "A lightly reinforced section yields. Show by a displacement-based analysis that its bars do "
            "not fracture (5-3)."
        )
