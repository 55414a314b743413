"""`kind = "frame"`: a frame in a plane or in space, from its modes to the checks of its members."""

import math
from collections.abc import Mapping, Sequence

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.motions import Motion
from quakesheet.errors import hint
from quakesheet.mechanics.frame.model import Frame
from quakesheet.mechanics.governing import indices_of_greatest
from quakesheet.methods.envelopes import check_envelopes
from quakesheet.methods.frames.checks import CheckedStation
from quakesheet.methods.frames.drawing import model_panel
from quakesheet.methods.frames.model import Structure
from quakesheet.methods.frames.modes import write_modes
from quakesheet.methods.frames.next_step import write_next_step
from quakesheet.methods.member_history.members import suites, write_histories
from quakesheet.methods.member_history.simulated import write_simulated
from quakesheet.methods.member_history.superposition import FollowedStations
from quakesheet.methods.members import CheckedMember, check_members
from quakesheet.methods.members.reinforced import MOST_MEMBERS
from quakesheet.methods.shaking import design_earthquakes
from quakesheet.project.fields import Invalid
from quakesheet.provisions.sources import EM, PEER
from quakesheet.sheet import Sheet, Tag, Value

from . import results
from .build import gross_frame, solve_frame
from .cautions import write_cautions
from .inputs import Inputs
from .layout import Layout, layout_of
from .listing import write_tables
from .loads import weights_per_length
from .size import screen_nonlinear

__all__ = ["TITLE", "Inputs", "run", "screen", "screen_nonlinear"]

TITLE = "Frame"
MOST_LABELS = 60
MOST_FOLLOWED = 40


def screen(inputs: Inputs, context: Context) -> None:
    """Refuse a frame that is too large before any chapter is written."""
    layout_of(inputs, context)


def run(sheet: Sheet, inputs: Inputs, context: Context) -> Structure:
    """The model, its statics and its modes; then, if there is an earthquake, the evaluation."""
    quakes = design_earthquakes(context, inputs.earthquakes, may_be_reduced=not inputs.member_checks)
    layout = layout_of(inputs, context)
    motions = suites(context, inputs.records, quakes)
    _describe(sheet, inputs, layout)
    gross = gross_frame(sheet, inputs, layout, context)
    _draw(sheet, layout, gross.frame)
    write_tables(sheet, inputs, context)
    _assume(sheet, inputs, gross.frame, shaken=bool(quakes))
    sheet.heading("Stiffness", EM("4-4"))
    structure = solve_frame(sheet, inputs, layout, gross, context)
    results.write_statics(sheet, structure, layout)
    sheet.heading("Modes", EM("4-2c"))
    periods = write_modes(sheet, structure, checked=bool(quakes))
    results.write_shapes(sheet, structure, periods)
    if quakes:
        element_weights = weights_per_length(inputs, layout, gross.rigidities) * layout.lengths
        write_cautions(sheet, inputs, structure, element_weights)
    if _reinforced_members(layout, structure):
        sheet.tag(Tag.REINFORCED)
    places = _places_to_check(inputs, layout, structure, periods)
    for quake in quakes:
        part = sheet.part(quake.name, f"Response spectrum analysis under the {quake.name}", EM("4-2c"))
        results.write_spectrum(part, structure, layout, quake, periods)
    if not places or not (inputs.member_checks or inputs.envelope):
        sheet.warn("unchecked", "No member is checked: the frame's forces are reported, but not judged.")
        return structure
    _write_checks(sheet, inputs, places, quakes, motions, context)
    write_next_step(sheet, quakes, context.critical, _unchecked(layout, places))
    return structure


def _write_checks(
    sheet: Sheet,
    inputs: Inputs,
    places: Sequence[CheckedStation],
    quakes: Sequence[Earthquake],
    motions: Mapping[str, Sequence[Motion]],
    context: Context,
) -> None:
    """The member checks; then, under each earthquake, the envelopes and the time history if asked for."""
    checked: Sequence[CheckedMember] = []
    if inputs.member_checks:
        checked = check_members(sheet, [place.member(quakes, inputs) for place in places], inputs)
    for quake in quakes:
        if inputs.envelope:
            part = sheet.part(
                f"envelope.{quake.name}", f"Response envelopes under the {quake.name}", PEER("6.3")
            )
            members = [place.envelope_member(quake) for place in places]
            check_envelopes(part, members, inputs.envelope, earthquake=quake.name, progress=context.progress)
        if quake.name in motions:
            _write_history(sheet, inputs, places, checked, motions[quake.name], quake, context)


def _describe(sheet: Sheet, inputs: Inputs, layout: Layout) -> None:
    axes = (
        "It lies in X-Z, and every member bends about its section's x axis, which is along Y."
        if inputs.plane
        else "Unless rolled, a section's x axis is level and its y axis up; in a column they are X and Y."
    )
    inner = layout.names[len(layout.numbers) :]
    within = f" Nodes within a member are named like {inner[0]}, from its start." if inner else ""
    sheet.text(
        f"The frame has {len(layout.numbers)} nodes and {len(layout.members.items)} members, in "
        f"{len(layout.ends)} beam elements, with all mass lumped at the nodes.{within} {axes}",
        EM("4-3a(2)"),
    )


def _draw(sheet: Sheet, layout: Layout, frame: Frame) -> None:
    labelled = range(len(layout.numbers) if len(layout.numbers) <= MOST_LABELS else 0)
    sheet.figure("frame", "The frame", model_panel(frame, labelled=labelled), height=0.5)


def _assume(sheet: Sheet, inputs: Inputs, frame: Frame, shaken: bool) -> None:
    sentences = ["Displacements are small, and P-delta is left out of the linear analysis."]
    if shaken:
        sentences.append(
            "Members are checked at the faces of their rigid zones and between their elements, and not in torsion."
        )
    if frame.ties:
        sentences.append("Members within a diaphragm or a rigid link carry no force in what it joins.")
    if shaken and not inputs.vertical:
        sentences.append("Vertical shaking is left out.")
    sheet.assume("first_order", " ".join(sentences))


def _places_to_check(
    inputs: Inputs, layout: Layout, structure: Structure, periods: Sequence[Value]
) -> list[CheckedStation]:
    """Both ends of each checked member, and the nodes within it."""
    numbers = layout.members.numbered()
    places = []
    for name in _members_to_check(inputs, _reinforced_members(layout, structure), numbers):
        elements = layout.elements_of(numbers[name])
        stations = {"start": structure.station(f"{name}.start", elements[0])}
        for number, element in enumerate(elements[1:], 1):
            stations[f"point {number}"] = structure.station(f"{name}.{number}", element)
        stations["end"] = structure.station(f"{name}.end", elements[-1], end=1)
        for where, station in stations.items():
            places.append(CheckedStation(structure, station, periods, f"{name}, {where}"))
    if len(places) > MOST_MEMBERS:
        raise Invalid(
            f"at most {MOST_MEMBERS:,} sections can be checked: list the members that matter", "checked"
        )
    return places


def _reinforced_members(layout: Layout, structure: Structure) -> list[str]:
    names = []
    for index, member in layout.members:
        section = structure.sections[layout.elements_of(index)[0]]
        if section and section.reinforcement:
            names.append(member.name)
    return names


def _members_to_check(inputs: Inputs, reinforced: list[str], numbers: dict[str, int]) -> list[str]:
    """The members listed under `checked`, which must have bars; by default all that have."""
    for index, name in enumerate(inputs.checked or ()):
        if name not in numbers:
            raise Invalid(f'there is no member "{name}"{hint(name, numbers)}', "checked", index)
        if name not in reinforced:
            raise Invalid(f'"{name}" has no section with bars', "checked", index)
    if inputs.envelope and not reinforced:
        raise Invalid("no member has a section with bars", "envelope")
    if inputs.records and not reinforced:
        raise Invalid(
            "a time history is judged at members that have a section with bars, and there is none", "records"
        )
    return list(dict.fromkeys(inputs.checked or reinforced))


def _unchecked(layout: Layout, places: Sequence[CheckedStation]) -> list[str]:
    total = len(layout.members.items)
    left = total - len({layout.owners[place.station.at[0]] for place in places})
    text = (
        f"Members not checked here: {left} of {total}. They, and the foundations, need checks of their own."
    )
    return [text] if left else []


def _write_history(
    sheet: Sheet,
    inputs: Inputs,
    places: Sequence[CheckedStation],
    checked: Sequence[CheckedMember],
    suite: Sequence[Motion],
    quake: Earthquake,
    context: Context,
) -> None:
    part = sheet.part(f"{quake.name}.history", f"Linear time history under the {quake.name}", EM("6-4c"))
    found = [each.verdicts[quake.name]["flexure"].check.value for each in checked]
    ratios = [math.inf if ratio is None else ratio for ratio in found]
    if len(places) > MOST_FOLLOWED:
        part.text(
            f"Only the {MOST_FOLLOWED} places with the highest DCR by the response spectrum are followed."
        )
    followed = [places[row] for row in indices_of_greatest(ratios, MOST_FOLLOWED)]
    write_histories(part, [FollowedStations(followed)], suite, quake, checked, inputs, None, context)
    write_simulated(part, followed[0], suite, quake)
