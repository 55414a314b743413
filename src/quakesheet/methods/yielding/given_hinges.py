"""Hinges whose length, strength or rotation is typed, against what their reinforced sections can give."""

from collections.abc import Sequence

from quakesheet.chapters.context import Context
from quakesheet.chapters.sections import DrawnSection
from quakesheet.mechanics.nonlinear.hinges import Hinge
from quakesheet.methods.members import moment_strength
from quakesheet.methods.members.verdicts import listed
from quakesheet.provisions import nonlinear
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Value, evaluate
from quakesheet.sheet.measures import FORCE

from .gaps import leave_open_unless_justified
from .inputs import Evaluation
from .materials import materials_of
from .zones import YieldingModel, Zone, hinge_length, is_light


def depth_in_bending(section: DrawnSection, axis: int) -> Value:
    """For bending about the section's x (0) or y (1)."""
    return section.width if axis else section.depth


def leave_long_hinges_open(sheet: Sheet, inputs: Evaluation, places: Sequence[str]) -> None:
    """For hinges that are longer than their sections are deep."""
    if places:
        leave_open_unless_justified(
            sheet,
            inputs,
            "hinge_length",
            f"The hinge at {listed(places)} is longer than its section is deep, which is the most that the program "
            "takes on trust. Its capacity grows with its length.",
            advice="Give a shorter hinge.",
            reference=EM("2-5b(2)(a)"),
        )


def question_given_hinges(sheet: Sheet, inputs: Evaluation, context: Context, model: YieldingModel) -> None:
    """A long hinge or a great rotation overstates the ductility, and a weak hinge understates the shear."""
    long = []
    weak = []
    overturned = []
    for zone in dict.fromkeys(model.zones.values()):
        section = model.subject.reinforced.get(zone.elements[0])
        if section is None:
            continue
        if zone.length and zone.length.si > 1.001 * depth_in_bending(section, zone.axis).si:
            if not (zone.ratio and is_light(zone.ratio)):  # a light section is held to D-7's length
                long.append(zone.label)
        elif zone.is_given and isinstance(zone.law, Hinge):
            nominal, rotation = _section_can_give(context, model, zone, section)
            if zone.law.positive.moments.max() * nonlinear.MOST_HINGE_EXCESS < nominal:
                weak.append(zone.label)
            if zone.law.positive.capacity > rotation:
                overturned.append(zone.label)
    leave_long_hinges_open(sheet, inputs, long)
    _leave_weak_hinges_open(sheet, inputs, weak)
    _leave_great_rotations_open(sheet, inputs, overturned)


def _section_can_give(
    context: Context, model: YieldingModel, zone: Zone, section: DrawnSection
) -> tuple[float, float]:
    """The nominal moment; and the rotation at which the bars break, over the longest hinge that is trusted."""
    trial = Sheet.blank()
    load = model.subject.structure.static.forces[zone.elements[0], zone.end or 0, 0]
    axial = trial.computed("P", load, FORCE, "Axial load", "Static analysis", symbol="P")
    strength = moment_strength(trial, section, axial, "xy"[zone.axis])
    depth = depth_in_bending(section, zone.axis)
    length = depth
    if is_light(strength.ratio):
        length = hinge_length(trial, section, strength.ratio, None, zone.label)
    fracture = materials_of(context, section).fracture_strain
    curvature = evaluate(nonlinear.ULTIMATE_CURVATURE, epsilon_u=fracture.si, h=depth.si)
    return strength.nominal.value or 0.0, curvature * length.si


def _leave_weak_hinges_open(sheet: Sheet, inputs: Evaluation, places: Sequence[str]) -> None:
    if places:
        leave_open_unless_justified(
            sheet,
            inputs,
            "weak_hinge",
            f"The section at {listed(places)} is over {nonlinear.MOST_HINGE_EXCESS} times as strong as the moment "
            "given to its hinge, so it can draw more shear than the model does.",
            advice="Leave out the hinge's `moment`, so that it takes the section's.",
            reference=EM("5-2d(1)"),
        )


def _leave_great_rotations_open(sheet: Sheet, inputs: Evaluation, places: Sequence[str]) -> None:
    if places:
        leave_open_unless_justified(
            sheet,
            inputs,
            "rotation_capacity",
            f"The bars at {listed(places)} would break before the rotation capacity that is given.",
            advice="Lower `rotation_capacity`, or take the hinge from its section.",
            reference=EM("5-2c, D-7"),
        )
