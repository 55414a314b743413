"""The checks of reinforced members: the governing ones in full, and all of them as rows."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence

from quakesheet.chapters.sections import DrawnSection
from quakesheet.mechanics.governing import greatest
from quakesheet.project.fields import Invalid
from quakesheet.project.members import MemberCriteria
from quakesheet.provisions import reinforced
from quakesheet.provisions.acceptance import MOST_AXIAL_RATIO, REINFORCED
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value, sym

from .allowables import Allowables
from .at_rest import AtRest, check_at_rest, static_request
from .cracking import bends_alike, moment_strength
from .detailing import check_details
from .earthquake import UnderEarthquake
from .effects import CombinedLoads, Effects, describe_combinations, effects_table
from .flexure import Flexure, requests
from .member import ACTIONS, SIGNS, BendingState, Member, NominalMoments, uniaxial
from .ranges import write_ranges
from .shear import Shear, shear_friction
from .summary import CheckedMember, summarise

MOST_MEMBERS = 1000
STRENGTH = (
    "Nominal moments take plane sections, a concrete strain of 0.003 with the rectangular stress block, no "
    "concrete in tension, and steel that does not harden. The concrete that bars displace is deducted. "
    "Under biaxial bending the neutral axis is turned until the moments are in the ratio of the demand."
)


def check_members(
    sheet: Sheet,
    members: Sequence[Member],
    criteria: MemberCriteria,
    worked: Collection[str] = (),
    strengths_listed: bool = False,
) -> list[CheckedMember]:
    """Check members against Table 6-1a. Those named in `worked`, and those that govern, are worked in full.

    Records go under the sheet's prefix and each member's name, so call it once on any one prefix. A caller that
    has tabulated these members' nominal and cracking moments says so by `strengths_listed`.
    """
    _refuse_bad_members(members)
    sheet.heading("Criteria and load effects", EM("6-4a"))
    describe_combinations(sheet, criteria.combination, [each for m in members for each in m.earthquakes])
    if sheet.shown:
        sheet.assume("strength", STRENGTH, EM("5-2i"))
    results, moments = _screened(sheet, members, criteria)
    in_full = {*worked, *_governing(results)}
    _list_effects(sheet, results, in_full)
    for result in results:
        part = sheet.part(result.member.name).quiet(result.member.name not in in_full)
        _write(part, result, moments[result.member.section])
    at_rest = check_at_rest(sheet, [result.at_rest for result in results])
    for result, verdicts in zip(results, at_rest, strict=True):
        result.static_verdicts = verdicts
    check_details(sheet, results, criteria.new_structure)
    summarise(sheet, results, strengths_listed)
    write_ranges(sheet, results, criteria)
    return results


def _refuse_bad_members(members: Sequence[Member]) -> None:
    if len(members) > MOST_MEMBERS and not members[0].is_analyzed_here:  # a frame counts its own
        raise Invalid(f"at most {MOST_MEMBERS:,} members can be checked in one calculation")
    for member in members:
        if member.earthquakes and not member.periods:
            raise Invalid(
                f'member "{member.name}" needs the period of the structure, for the factor C₁', "period"
            )


def _list_effects(sheet: Sheet, results: Sequence[CheckedMember], in_full: Collection[str]) -> None:
    worked_first = sorted(results, key=lambda result: result.member.name not in in_full)
    effects_table(sheet, "Member", {result.member.label: result.effects for result in worked_first}, SIGNS)
    if len(in_full) < len(results) and any(result.earthquakes for result in results):
        sheet.text(
            "The member nearest its limits under each earthquake is worked in full. The others are found in "
            "the same way, and tabulated after it."
        )


def _screened(
    sheet: Sheet, members: Sequence[Member], criteria: MemberCriteria
) -> tuple[list[CheckedMember], dict[DrawnSection, NominalMoments]]:
    """Form every combination, and solve each section once for all the members that have it."""
    effects = {m: Effects(sheet.part(m.name), ACTIONS, m.static, m.earthquakes) for m in members}
    wanted: dict[DrawnSection, list[BendingState]] = defaultdict(list)
    cases: dict[Member, list[list[CombinedLoads]]] = defaultdict(list)
    for member in members:
        static = static_request(effects[member])
        wanted[member.section] += [static, *uniaxial(static[1])]
        for loading in member.earthquakes:
            cases[member].append(effects[member].cases(loading, criteria.combination))
            wanted[member.section] += requests(loading, cases[member][-1])
    moments = {section: NominalMoments(section, each) for section, each in wanted.items()}
    allowables = Allowables(sheet, REINFORCED, criteria.allowable, criteria.justification, _stage(members))
    friction = shear_friction(sheet, criteria)
    results = []
    for member in members:
        strengths = moments[member.section]
        at_rest = AtRest(member, effects[member], strengths, friction, allowables)
        result = CheckedMember(member, effects[member], at_rest)
        for loading, combinations in zip(member.earthquakes, cases[member], strict=True):
            flexure = Flexure(member, effects[member], loading, combinations, strengths)
            result.earthquakes.append(UnderEarthquake(flexure, Shear(flexure, friction), allowables))
        results.append(result)
    return results, moments


def _stage(members: Sequence[Member]) -> Tag:
    """Effects that keep their signs come from a lateral force, and peaks from a response spectrum."""
    is_signed = any(loading.signed for member in members for loading in member.earthquakes)
    return Tag.EQUIVALENT_LATERAL_FORCE if is_signed else Tag.RESPONSE_SPECTRUM


def _governing(results: Sequence[CheckedMember]) -> set[str]:
    """The member nearest to its limits under each earthquake; with no earthquake, at rest."""
    usages: dict[str, dict[str, float]] = defaultdict(dict)
    for result in results:
        for under in result.earthquakes:
            usages[under.flexure.loading.quake.name][result.member.name] = under.usage
    governing = {greatest(by_member, by_member.__getitem__) for by_member in usages.values()}
    return governing or {greatest(results, lambda result: result.at_rest.usage).member.name}


def _write(sheet: Sheet, result: CheckedMember, moments: NominalMoments) -> None:
    member = result.member
    effects = result.effects

    def heading(title: str, level: int = 2) -> None:
        if sheet.shown:
            sheet.heading(title, level=level)

    heading(f"Strength of section “{member.section.name}” at {member.label}")
    axial = effects.static["P_st"]
    result.bends_alike = alike = bends_alike(member.section, axial.si, moments)
    for axis in "xy":
        part = sheet.part(f"about_{axis}").quiet(alike and axis == "y")
        if part.shown:
            heading(f"Bending about {'x or y' if alike else axis}, under the static axial load", level=3)
        result.strengths[axis] = moment_strength(part, member.section, axial, axis, moments)
    heading("Range of the allowable values", level=3)
    result.axial_ratio = _axial_ratio(sheet, result)
    for under in result.earthquakes:
        quake = under.flexure.loading.quake
        greatest_usage = max(each.usage for each in result.earthquakes)
        lesser = under.usage <= 1 and under.usage < (1 - 1e-6) * greatest_usage
        if not lesser:
            heading(f"Under the {quake.name}: {member.label}")
        elif sheet.shown:
            sheet.text(f"The {quake.name} does not govern here, so its ratios are only tabulated.")
        result.verdicts[quake.name] = under.write(sheet.part(quake.name).quiet(lesser))


def _axial_ratio(sheet: Sheet, result: CheckedMember) -> Value:
    section = result.member.section
    axial = result.effects.static["P_st"]
    loads = [case.totals["P"] for under in result.earthquakes for case in under.flexure.combinations]
    if loads:
        method = "Greatest over the combinations"
        axial = sheet.quiet().computed(
            "P_max", max(loads), axial.measure, "Axial load", method, symbol="P_max"
        )
    title = "Greatest axial load ratio"
    note = f"{sym('P')} is the greatest of any combination. " if loads else ""
    note += f"The allowable values hold for ratios below {MOST_AXIAL_RATIO}."
    return sheet.step(
        reinforced.AXIAL_RATIO,
        title=title,
        note=note,
        P=axial,
        A_g=section.A_g,
        f_c_prime=section.concrete.strength,
    )
