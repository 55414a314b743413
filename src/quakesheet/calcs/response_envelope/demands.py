"""From modal responses and the ground components to each member's demand."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake, earthquake
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.envelopes.demand import ModalDemand
from quakesheet.mechanics.governing import first_greatest
from quakesheet.mechanics.modal_combination import modal_correlation
from quakesheet.methods.shaking import Components, record_components
from quakesheet.project.fields import Invalid
from quakesheet.provisions import envelopes
from quakesheet.provisions.sources import PEER
from quakesheet.readers.modal_responses import MemberResponses
from quakesheet.sheet import Column, Measure, Sheet, Tag, Value, amount
from quakesheet.sheet.measures import ACCELERATION, PERCENT, RATIO, TIME

from .inputs import Inputs

COMPONENTS = ("major", "intermediate", "vertical")
CLOSE = 0.1  # a correlation between modes that SRSS should not ignore in silence


@dataclass(frozen=True)
class GroundComponents:
    """The three ground components: a multiple for each, and its earthquake if the spectra are still to apply."""

    inputs: Inputs
    multiples: Floats
    earthquakes: list[Earthquake]

    @property
    def unit_acceleration(self) -> float | None:
        """The spectral acceleration that gave the modal responses, unless they hold the whole spectrum."""
        if self.inputs.imported:
            return GRAVITY
        given = self.inputs.responses_per
        return given.si if given else None

    def damping(self, member: MemberResponses) -> Floats:
        """Each mode's own damping; else the calculation's; else the earthquake's."""
        common = self.inputs.damping or (self.earthquakes[0].damping if self.earthquakes else None)
        if common is None and np.isnan(member.damping).any():
            place = np.isnan(member.damping).argmax() + 1
            raise Invalid(
                f"mode {place} of {member.name} has no damping: give it there, or here for all", "damping"
            )
        return np.where(np.isnan(member.damping), common.si if common else np.nan, member.damping)

    def accelerations(self, periods: Floats, damping: Floats) -> Floats:
        """(3, modes) spectral accelerations, multiples included."""
        spectra = [quake.horizontal for quake in self.earthquakes[:2]] + [self.earthquakes[2].vertical]
        return self.multiples[:, None] * [spectrum(periods, damping) for spectrum in spectra]

    def demands(self, members: list[MemberResponses]) -> list[ModalDemand]:
        """Each member's demand. Members of one structure share their modes, which are worked once."""
        shared: dict[bytes, tuple[Floats, Floats]] = {}
        demands = []
        for member in members:
            damping = self.damping(member)
            modes = member.periods.tobytes() + damping.tobytes()
            if modes not in shared:
                correlation = modal_correlation(member.periods, damping, self.inputs.modal_combination)
                shared[modes] = (self._modal_factors(member.periods, damping), correlation)
            factors, correlation = shared[modes]
            demands.append(
                ModalDemand(member.static, member.modal * self.inputs.scale.si, factors, correlation)
            )
        return demands

    def _modal_factors(self, periods: Floats, damping: Floats) -> Floats:
        """What multiplies each mode's given responses, under each component."""
        if self.unit_acceleration:
            return self.accelerations(periods, damping) / self.unit_acceleration
        return self.multiples[:, None]


def shaking_of(inputs: Inputs, members: list[MemberResponses], context: Context) -> GroundComponents:
    """The components. A list that stops short leaves the rest out, unless that would drop vertical responses."""
    vertical = any(member.modal[2].any() for member in members)
    names = [inputs.earthquake] * 3 if isinstance(inputs.earthquake, str) else inputs.earthquake or []
    for key, given in ("components", inputs.components), ("earthquake", names):
        if vertical and given and len(given) < 3:
            raise Invalid("there are responses along z: give three here, the last for the vertical", key)
    multiples = _multiples(inputs, vertical)
    earthquakes = [earthquake(context, name, may_be_reduced=True) for name in (names + names[:1])[:3]]
    return GroundComponents(inputs, multiples, earthquakes)


def _multiples(inputs: Inputs, vertical: bool) -> Floats:
    """The multiple of the spectrum for each component; zero for one that is left out."""
    given = [each.si for each in inputs.components] if inputs.components else [1.0, 1.0, 1.0]
    if not any(given):
        raise Invalid("at least one component must be above zero", "components")
    multiples = np.zeros(3)
    multiples[: len(given)] = given
    if not vertical:
        multiples[2] = 0.0
    return multiples


def describe(sheet: Sheet, shaking: GroundComponents, members: list[MemberResponses], in_full: bool) -> None:
    """Say how modes and components are combined, and warn where the rule is out of its range."""
    inputs = shaking.inputs
    first = members[0]
    sheet.text(_combination_in_words(shaking), PEER("2.4"))
    record_components(sheet, [Components.along(np.flatnonzero(shaking.multiples).tolist())])
    for index, axis in enumerate("xy"):
        if not any(member.modal[index].any() for member in members):
            sheet.assume(f"no_{axis}", f"Shaking along {axis} causes no response, since none is given.")
    damping = shaking.damping(first)
    whose = "" if _share_modes(shaking, members) else f" of member {first.name}"
    if shaking.earthquakes:
        _tabulate_spectra(sheet, shaking, first, damping, whose)
    _closest_modes(sheet, inputs, first, damping, whose, in_full)
    if inputs.modal_combination == "cqc":
        _warn_of_low_damping(sheet, shaking, members)


def _combination_in_words(shaking: GroundComponents) -> str:
    inputs = shaking.inputs
    text = "The signed responses of the modes to "
    if shaking.unit_acceleration:
        text += f"a spectral acceleration of {amount(shaking.unit_acceleration, ACCELERATION)}"
    else:
        text += "the spectrum"
    if inputs.scale.si != 1:
        text += f", times {inputs.scale},"
    text += " are scaled to the spectra, and" if shaking.unit_acceleration else " are"
    text += (
        f" combined by {inputs.modal_combination.upper()}. The ground components are uncorrelated: "
        f"{_components_in_words(shaking)}. Angles run anticlockwise from x to the major one."
    )
    if not shaking.multiples[2]:
        text += " There is no vertical shaking."
    return text


def _components_in_words(shaking: GroundComponents) -> str:
    sources = [f"{quake.name} spectrum" for quake in shaking.earthquakes] or ["spectrum"] * 3
    acting = []
    for name, multiple, source in zip(COMPONENTS, shaking.multiples, sources, strict=True):
        if multiple:
            share = "all of" if multiple == 1 else f"{amount(multiple, RATIO)} times"
            acting.append(f"the {name} has {share} the {source}")
    return ", and ".join(acting)


def _share_modes(shaking: GroundComponents, members: list[MemberResponses]) -> bool:
    """Whether all the members have the same periods and damping."""
    periods = members[0].periods
    damping = shaking.damping(members[0])
    return all(
        np.array_equal(each.periods, periods) and np.array_equal(shaking.damping(each), damping)
        for each in members
    )


def _warn_of_low_damping(sheet: Sheet, shaking: GroundComponents, members: list[MemberResponses]) -> None:
    least = min(shaking.damping(member).min() for member in members)
    if least < envelopes.LEAST_DAMPING * (1 - 1e-9):
        text = f"The CQC rule was derived for 2 % damping or more, and a mode has {amount(least, PERCENT)}."
        sheet.warn("damping", text, PEER("2.4"))


def _tabulate_spectra(
    sheet: Sheet, shaking: GroundComponents, member: MemberResponses, damping: Floats, whose: str
) -> None:
    acting = np.flatnonzero(shaking.multiples)
    columns = [Column("Mode", RATIO), Column("Period", TIME, "T"), Column("Damping", PERCENT, "xi")]
    columns += [Column(COMPONENTS[index].capitalize(), ACCELERATION) for index in acting]
    ordinates = shaking.accelerations(member.periods, damping)[acting]
    rows = zip(range(1, len(damping) + 1), member.periods, damping, *ordinates, strict=True)
    sheet.table(
        "spectra",
        f"Spectral acceleration of each component in each mode{whose}",
        columns,
        rows,
    )


def _closest_modes(
    sheet: Sheet, inputs: Inputs, member: MemberResponses, damping: Floats, whose: str, in_full: bool
) -> None:
    """The correlation of the two closest modes, as a sample of the rest."""
    pairs = np.triu(modal_correlation(member.periods, damping), 1)
    if len(pairs) < 2:
        return
    i, j = np.unravel_index(first_greatest(pairs.ravel()), pairs.shape)
    if inputs.modal_combination == "srss":
        if pairs[i, j] > CLOSE:
            text = f"Modes {i + 1} and {j + 1} have a correlation of {amount(pairs[i, j], RATIO)}, which SRSS ignores."
            advice = "Leave out `modal_combination`, so that the modes are combined by CQC."
            sheet.leave_open("close_modes", text, [Tag.ACCURACY], advice=advice, reference=PEER("Eq. 2.19"))
        return
    closest = f"The closest modes{whose} are {i + 1} and {j + 1}"
    if in_full:
        others = " Other pairs are worked likewise." if len(pairs) > 2 else ""
        sheet.text(f"{closest}.{others}")
    correlation = _work_correlation(
        sheet.part("correlation").quiet(not in_full), member, damping, int(i), int(j)
    )
    if not in_full:
        sheet.text(f"{closest}, with a correlation of {correlation}.", envelopes.MODAL_CORRELATION.reference)


def _work_correlation(part: Sheet, member: MemberResponses, damping: Floats, i: int, j: int) -> Value:
    def given(name: str, values: Floats, mode: int, measure: Measure, what: str) -> Value:
        return part.quiet().computed(name, values[mode], measure, f"{what} of mode {mode + 1}", "As given")

    T_i = given("T_i", member.periods, i, TIME, "Period")
    xi_i = given("xi_i", damping, i, RATIO, "Damping")
    T_j = given("T_j", member.periods, j, TIME, "Period")
    xi_j = given("xi_j", damping, j, RATIO, "Damping")
    r = part.step(envelopes.FREQUENCY_RATIO, T_i=T_i, T_j=T_j)
    d_ij = part.step(envelopes.DAMPING_TERM, r=r, xi_i=xi_i, xi_j=xi_j)
    return part.step(envelopes.MODAL_CORRELATION, r=r, xi_i=xi_i, xi_j=xi_j, d_ij=d_ij)
