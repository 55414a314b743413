"""Response envelopes against a capacity surface, from modal responses that are typed, tabulated or imported."""

from __future__ import annotations

from dataclasses import dataclass

from quakesheet.calcs.imported_results import Imported
from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.sections import DrawnSection, drawn_section
from quakesheet.errors import hint
from quakesheet.methods.envelopes import EnvelopeMember, check_envelope, check_envelopes
from quakesheet.methods.envelopes.strength import SECTION_RESPONSES
from quakesheet.project import site
from quakesheet.project.fields import Invalid
from quakesheet.project.inputs import id_part
from quakesheet.provisions.dynamics import MOST_DAMPING
from quakesheet.provisions.sources import EM
from quakesheet.readers.modal_responses import MemberResponses, read_modal_responses, responses_in
from quakesheet.sheet import Measure, Sheet, Tag, amount
from quakesheet.sheet.measures import PERCENT
from quakesheet.sheet.sheet import ROUNDING

from .capacity import given_strength
from .demands import GroundComponents, describe, shaking_of
from .inputs import MOST_RESPONSES, Inputs
from .typed import measures_of, typed_member

__all__ = ["TITLE", "Inputs", "ResponseEnvelopes", "run"]

TITLE = "Response envelopes"
LEAST_WEAKER_COMPONENT = 2 / 3  # of the spectrum, where the direction is fixed; the program's own


@dataclass(frozen=True)
class ResponseEnvelopes:
    """The members' demands by name, for a member check, and the earthquakes that gave their spectra."""

    members: dict[str, EnvelopeMember]
    earthquakes: list[Earthquake]
    multiple: float  # of the spectrum, that the stronger horizontal component has
    damping: float  # the greatest of any mode

    def leave_open_if_too_damped(self, sheet: Sheet, name: str = "most_damping") -> None:
        """For a sheet that holds these responses to the manual's criteria."""
        if self.damping > MOST_DAMPING * (1 + ROUNDING):
            text = (
                f"A mode has {amount(self.damping, PERCENT)} damping, which is more than the manual allows."
            )
            sheet.leave_open(name, text, [Tag.DAMPING], reference=EM("4-5"))


def run(sheet: Sheet, inputs: Inputs, context: Context) -> ResponseEnvelopes:
    """Check one typed member in full, or every member of a file."""
    responses = _responses(inputs)
    if inputs.imported:
        given = context.result(inputs.imported, Imported).modal_responses()
    elif inputs.modes_file:
        given = read_modal_responses(inputs.modes_file, responses, inputs.worksheet)
    else:
        given = [typed_member(sheet.prefix, inputs, responses)]
    shaking = shaking_of(inputs, given, context)
    demands = shaking.demands(given)
    describe(sheet, shaking, given, _shows_correlation(inputs, context))
    surface = given_strength(sheet, inputs.capacity, responses) if inputs.capacity else None
    members = [
        EnvelopeMember(id_part(each.name), surface or _section(each, inputs, context), demand, each.name)
        for each, demand in zip(given, demands, strict=True)
    ]
    quake = shaking.earthquakes[0].name if shaking.earthquakes else ""
    if not inputs.modes:
        check_envelopes(sheet, members, inputs, earthquake=quake, progress=context.progress)
    else:
        check_envelope(sheet, members[0].capacity, demands[0], inputs, name=sheet.prefix, earthquake=quake)
    multiple = inputs.scale.si * float(shaking.multiples[:2].max())
    damping = max(float(shaking.damping(each).max()) for each in given)
    result = ResponseEnvelopes(
        {member.title: member for member in members}, shaking.earthquakes, multiple, damping
    )
    if not _all_by_eurocode(context, shaking):
        result.leave_open_if_too_damped(sheet)
        _leave_open_if_scaled_down(sheet, multiple, quake)
        _leave_open_if_shaken_one_way(sheet, inputs, given, shaking, quake)
    return result


def _all_by_eurocode(context: Context, shaking: GroundComponents) -> bool:
    return all(
        context.entry("earthquakes", each.name, site.Earthquake).eurocode for each in shaking.earthquakes
    )


def _leave_open_if_scaled_down(sheet: Sheet, multiple: float, quake: str) -> None:
    if multiple < 1 - ROUNDING:
        sheet.leave_open(
            "reduced",
            f"The stronger horizontal component is only {amount(multiple, PERCENT)} of the {quake} spectrum.",
            [Tag.RESPONSE_SPECTRUM],
            advice="Raise `scale` or `components`, so that the whole spectrum acts.",
            earthquake=quake,
        )


def _leave_open_if_shaken_one_way(
    sheet: Sheet, inputs: Inputs, members: list[MemberResponses], shaking: GroundComponents, quake: str
) -> None:
    """The manual has the whole spectrum act along each axis in turn, and a member may be weakest along either."""
    turns_all_round = inputs.deciding == "supreme" and inputs.angle_range is None
    if turns_all_round or inputs.deciding in ("30%", "40%"):
        return
    weaker = inputs.scale.si * float(shaking.multiples[:2].min())
    responds = [any(member.modal[axis].any() for member in members) for axis in range(2)]
    if weaker < LEAST_WEAKER_COMPONENT and all(responds):
        sheet.leave_open(
            "one_way",
            f"The weaker horizontal component is only {amount(weaker, PERCENT)} of the {quake} spectrum, and the "
            "stronger one is not turned through every angle.",
            [Tag.RESPONSE_SPECTRUM],
            advice="Let the supreme envelope decide, with no `angle_range`; or raise `components`.",
            earthquake=quake,
            reference=EM("3-2"),
        )


def _shows_correlation(inputs: Inputs, context: Context) -> bool:
    """Only the project's first envelope calculation by CQC works a correlation of modes in full."""
    calcs = context.run.project.entries["calcs"].values()
    by_cqc = (calc for calc in calcs if isinstance(calc, Inputs) and calc.modal_combination == "cqc")
    return next(by_cqc, None) is inputs


def _responses(inputs: Inputs) -> dict[str, Measure]:
    if not inputs.capacity:
        return SECTION_RESPONSES
    if not inputs.modes_file:
        return measures_of(inputs.static or {})
    responses = responses_in(inputs.modes_file, inputs.worksheet)
    if len(responses) > MOST_RESPONSES:
        raise Invalid(f"an envelope has at most {MOST_RESPONSES} responses", "modes_file")
    return responses


def _section(member: MemberResponses, inputs: Inputs, context: Context) -> DrawnSection:
    name = member.section or inputs.section
    known = context.run.project.names("sections")
    if not name:
        raise Invalid(
            f'member "{member.name}" has no section: give one here, or in a column of the file', "section"
        )
    if inputs.modes_file and name not in known:
        raise inputs.modes_file.error(member.line, f"there is no [sections.{name}]{hint(name, known)}")
    return drawn_section(context, name)
