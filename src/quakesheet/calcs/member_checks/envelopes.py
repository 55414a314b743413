"""Members that take their flexural demand from a `response_envelope` calculation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from quakesheet.calcs.response_envelope import ResponseEnvelopes
from quakesheet.chapters.context import Context
from quakesheet.methods.envelopes import EnvelopeMember, flexural_point
from quakesheet.methods.envelopes.strength import SECTION_RESPONSES
from quakesheet.methods.members.member import Member
from quakesheet.methods.members.verdicts import LINEAR
from quakesheet.project.fields import Invalid
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value, amount
from quakesheet.sheet.measures import RATIO

SAME_STATIC = 1e-3  # of the section's own scale of force and moment, and of the static value


def with_envelopes(
    sheet: Sheet, context: Context, members: list[Member], calcs: Mapping[str, str], equal_spectra: bool
) -> list[Member]:
    """The members, each with the critical point of its envelope under each earthquake that `calcs` names."""
    for quake, calc in calcs.items():
        with context.locating((*context.key, "response_envelopes", quake)):
            found = _elastic_envelopes(sheet, context, quake, calc)
            if len(members) == len(found) == 1:
                found = {members[0].label: next(iter(found.values()))}
            matched = sum(member.label in found for member in members)
            if not matched:
                raise Invalid(f"[calcs.{calc}] has no member of the same name as any here")
            members = [
                _enveloped(member, quake, found.get(member.label), equal_spectra) for member in members
            ]
        which = "" if matched == len(members) else f" of {matched} of the {len(members)} members"
        spectra = "the greater horizontal spectrum along both axes" if equal_spectra else "its own spectra"
        sheet.text(
            f"Under the {quake}, flexure{which} is checked on the envelope of the "
            f"modal responses of [calcs.{calc}], for all directions of shaking, with {spectra} and the nominal strength.",
            EM("3-2a"),
        )
    if calcs and not equal_spectra:
        text = "The envelopes keep their own horizontal spectra, where the manual usually takes the two as equal."
        sheet.warn("unequal_spectra", text, EM("3-2a"))
    return members


def _elastic_envelopes(sheet: Sheet, context: Context, quake: str, calc: str) -> dict[str, EnvelopeMember]:
    result = context.result(calc, ResponseEnvelopes)
    for source in result.earthquakes:
        source.require_elastic()
    result.leave_open_if_too_damped(sheet, f"damping.{quake}")
    if result.multiple < 1 - 1e-9:
        sheet.leave_open(
            f"reduced.{quake}",
            f"The scale and components of {calc} take only {amount(result.multiple, RATIO)} of the {quake} "
            "spectrum. The allowable values already allow for ductility, and go with the whole elastic demand.",
            [Tag.FLEXURE, *LINEAR],
            advice="Give the envelopes the whole spectrum.",
            earthquake=quake,
            reference=EM("6-2b"),
        )
    if not result.earthquakes:
        text = f"The modal responses of {calc} are elastic ones under the {quake}, with no behaviour factor in them."
        sheet.assume(f"elastic.{quake}", text, EM("6-2a"))
    elif result.earthquakes[0].name != quake:
        raise Invalid(f"[calcs.{calc}] is for the {result.earthquakes[0].name}, not the {quake}")
    return result.members


def _enveloped(member: Member, quake: str, source: EnvelopeMember | None, equal_spectra: bool) -> Member:
    """The member with the critical point of its envelope, if it has one."""
    if source is None:
        return member
    if source.capacity is not member.section:
        raise Invalid(
            f'the envelope of member "{member.label}" is not against its section, {member.section.name}'
        )
    if quake not in (loading.quake.name for loading in member.earthquakes):
        raise Invalid(f'member "{member.label}" has no demands for the {quake}: its shear checks need them')
    _require_same_static(member, source)
    point = flexural_point(member.section, source.demand, equal_spectra=equal_spectra)
    loadings = [
        replace(each, envelope=point) if each.quake.name == quake else each for each in member.earthquakes
    ]
    return replace(member, earthquakes=loadings)


def _require_same_static(member: Member, source: EnvelopeMember) -> None:
    yield_force = -member.section.bars.strength.axial_limits()[0]
    scales = yield_force * np.array([1, member.section.depth.si, member.section.width.si])
    for (key, measure), theirs, scale in zip(
        SECTION_RESPONSES.items(), source.demand.static, scales, strict=True
    ):
        parts = [load.get(key, 0.0) for load in member.static.values()]
        own = sum(part.si if isinstance(part, Value) else part for part in parts)
        if abs(own - theirs) > SAME_STATIC * (scale + abs(own)):
            raise Invalid(
                f'the static {key} of member "{member.label}" is {amount(own, measure)} here, but '
                f"{amount(theirs, measure)} in its envelope"
            )
