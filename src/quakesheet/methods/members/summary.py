"""The results for all the members: tables by action, and warnings where the manual's range is left."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from quakesheet.project.members import MemberCriteria
from quakesheet.provisions.acceptance import LIGHT_REINFORCEMENT, MOST_AXIAL_RATIO, REINFORCED
from quakesheet.provisions.reinforced import LAST_DUCTILITY, LEAST_CRACKING_RATIO
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Column, Measure, Sheet, Value, amount, sym
from quakesheet.sheet.measures import FORCE, MOMENT, RATIO

from .at_rest import AtRest
from .cracking import MomentStrength
from .earthquake import UnderEarthquake
from .effects import Effects
from .flexure import Flexure
from .member import Member
from .verdicts import Verdict, ratio_table, warn_of

SHOWN: dict[str, dict[str, Measure]] = {
    "flexure": {"P": FORCE, "M_D": MOMENT, "M_N": MOMENT, "C_1": RATIO},
    "shear": {"V_Dx": FORCE, "V_Ux": FORCE, "V_Dy": FORCE, "V_Uy": FORCE},
    "sliding_shear": {"P": FORCE, "V_Dx": FORCE, "V_Dy": FORCE, "V_SF": FORCE},
}


@dataclass
class CheckedMember:
    """A member and its results: strengths by axis, and verdicts by earthquake and action."""

    member: Member
    effects: Effects
    at_rest: AtRest
    earthquakes: list[UnderEarthquake] = field(default_factory=list)
    strengths: dict[str, MomentStrength] = field(default_factory=dict)
    verdicts: dict[str, dict[str, Verdict]] = field(default_factory=dict)
    static_verdicts: dict[str, Verdict] = field(default_factory=dict)
    details: list[Check] = field(default_factory=list)
    axial_ratio: Value | None = None
    bends_alike: bool = False  # about x and y

    @property
    def damaging(self) -> list[Flexure]:
        """Flexure under each earthquake above the OBE."""
        return [under.flexure for under in self.earthquakes if under.flexure.loading.quake.level != "OBE"]

    @property
    def yielding_axes(self) -> set[str]:
        return {axis for flexure in self.damaging for axis in flexure.yielding_axes}


def summarise(
    sheet: Sheet, results: Sequence[CheckedMember], criteria: MemberCriteria, strengths_listed: bool
) -> None:
    """Write the tables and the warnings."""
    sheet.heading("Results for all members" if len(results) > 1 else "Results", EM("6-4a"))
    for action, symbols in SHOWN.items():
        verdicts = [
            (result.member.label, by_action[action])
            for result in results
            for by_action in (result.static_verdicts, *result.verdicts.values())
            if action in by_action and (by_action[action].usage or by_action is not result.static_verdicts)
        ]
        ratio_table(sheet, action, REINFORCED[action].title, "Member", symbols, verdicts)
    if strengths_listed:
        _range_table(sheet, results)
    else:
        _strength_table(sheet, results)
    _detailing_table(sheet, results)
    _warn_of_ranges(sheet, results, criteria.new_structure)


def _strength_table(sheet: Sheet, results: Sequence[CheckedMember]) -> None:
    measures = {"P_st": FORCE, "n_P": RATIO, "M_N": MOMENT, "M_CR": MOMENT, "r_CR": RATIO, "r_E": RATIO}
    columns = [
        Column("Member"),
        Column("About"),
        *(Column("", each, symbol) for symbol, each in measures.items()),
    ]
    rows: list[list[Value | str | None]] = []
    for result in results:
        strengths = {"x or y": result.strengths["x"]} if result.bends_alike else result.strengths
        for axis, strength in strengths.items():
            loads = [result.effects.static["P_st"], result.axial_ratio]
            moments = [strength.nominal, strength.cracking, strength.ratio, strength.stiffness]
            rows.append([result.member.label, axis, *loads, *moments])
    note = (
        f"{sym('n_P')} is the greatest axial load ratio, {sym('r_CR')} the nominal "
        f"over the cracking moment, and {sym('r_E')} the effective over the gross stiffness, which the analysis "
        "for the demands should use."
    )
    sheet.table("strengths", "Strength and stiffness under the static axial load", columns, rows, note=note)


def _range_table(sheet: Sheet, results: Sequence[CheckedMember]) -> None:
    columns = [Column("Member"), *(Column("", RATIO, symbol) for symbol in ("n_P", "r_CRx", "r_CRy"))]
    rows: list[list[Value | str | None]] = [
        [r.member.label, r.axial_ratio, *(strength.ratio for strength in r.strengths.values())]
        for r in results
    ]
    note = (
        f"{sym('n_P')} is the greatest axial load ratio, and {sym('r_CR')} the nominal over the cracking moment "
        "about each axis, under the static axial load."
    )
    sheet.table("strengths", "Ratios of axial load and of cracking", columns, rows, note=note)


def _detailing_table(sheet: Sheet, results: Sequence[CheckedMember]) -> None:
    def cell(number: float | None, measure: Measure) -> str | None:
        return None if number is None else amount(number, measure)

    rows: list[list[Value | str | None]] = []
    note = ""
    for result in results:
        for check in result.details:
            rows.append(
                [check.title, cell(check.value, check.measure), cell(check.limit, check.measure), check]
            )
            if check.status == "pass" and check.value is None:
                note = "A check of minimum steel with no figures passes because the section stays elastic."
    if rows:
        columns = [Column("Check"), Column("Provided"), Column("At least"), Column("Verdict")]
        sheet.table("detailing", "Detailing", columns, rows, note=note)


def _warn_of_ranges(sheet: Sheet, results: Sequence[CheckedMember], is_new: bool) -> None:
    """Warn of the members that leave the range of the manual's rules."""

    def warn(name: str, clause: str, applies: Callable[[CheckedMember], bool], text: str) -> None:
        warn_of(sheet, name, [result.member.label for result in results if applies(result)], text, EM(clause))

    warn(
        "axial_ratio",
        "Table 6-1a",
        _has_high_axial_load,
        f"the axial load ratio reaches {MOST_AXIAL_RATIO}, beyond the range of the allowable values. "
        "The manual refers to Tables 6-10 and 6-11 of FEMA 273 for others.",
    )
    warn(
        "steel_ratio",
        "Table 6-1a",
        _yields_with_heavy_steel,
        "the section yields, and has more than the 0.5 % of steel of the lightly reinforced members "
        "for which the allowable values were set (5-2a).",
    )
    warn(
        "short_period",
        "3-3b(1)",
        _yields_at_short_period,
        "the section yields at a period below 0.75 of the characteristic one. Yielding does not lessen the "
        "forces there, and the manual asks that such a structure be designed to stay elastic.",
    )
    if not is_new:  # a new member is held to the minimum steel instead
        warn(
            "fracture",
            "5-2h",
            _yields_with_light_steel,
            f"the section yields, and its nominal moment is less than {LEAST_CRACKING_RATIO} times its cracking "
            "moment, so the bars may fracture at a single crack. Show that no brittle mode occurs, or that the "
            "steel's strain stays below 5 % (5-3).",
        )
    warn(
        "ductility",
        "5-2d(2)",
        _passes_last_ductility,
        f"the ductility demand exceeds {LAST_DUCTILITY:g}, where the manual's rule for the concrete's shear "
        "strength ends. Its last value is used, which may be too high.",
    )
    warn(
        "no_shear",
        "6-3c",
        _lacks_shear,
        "no shear is given, so shear and sliding shear are not checked.",
    )
    warn(
        "no_anchorage",
        "6-3c",
        _yields_without_anchorage,
        "the section yields, but no anchorage is given. The allowable value holds only if anchorages and "
        "splices develop the bars.",
    )
    warn(
        "splice_in_hinge",
        "5-2g(2)",
        _yields_at_splice,
        "bars are spliced at a section that yields. Confine and stagger the splices, or move them.",
    )
    warn(
        "static_tension",
        "2-4c",
        _is_in_static_tension,
        "the static axial load is a tension. Compression is positive here, unlike in many analysis programs.",
    )


def _has_high_axial_load(result: CheckedMember) -> bool:
    return bool(result.earthquakes and result.axial_ratio and result.axial_ratio.si >= MOST_AXIAL_RATIO)


def _yields_with_heavy_steel(result: CheckedMember) -> bool:
    return bool(result.yielding_axes) and result.member.section.bars.rho.si > LIGHT_REINFORCEMENT * (1 + 1e-9)


def _yields_at_short_period(result: CheckedMember) -> bool:
    return any(flexure.yields_at_short_period() for flexure in result.damaging)


def _yields_with_light_steel(result: CheckedMember) -> bool:
    return any(_is_lightly_reinforced(result.strengths[axis]) for axis in result.yielding_axes)


def _passes_last_ductility(result: CheckedMember) -> bool:
    return any(flexure.ductility > LAST_DUCTILITY for flexure in result.damaging)


def _lacks_shear(result: CheckedMember) -> bool:
    return any(not under.shear.axes for under in result.earthquakes)


def _yields_without_anchorage(result: CheckedMember) -> bool:
    detailing = result.member.detailing
    return bool(result.yielding_axes) and not (detailing and detailing.anchorage)


def _yields_at_splice(result: CheckedMember) -> bool:
    detailing = result.member.detailing
    return bool(result.yielding_axes and detailing and detailing.splice)


def _is_in_static_tension(result: CheckedMember) -> bool:
    return result.effects.static["P_st"].si < 0


def _is_lightly_reinforced(strength: MomentStrength) -> bool:
    return strength.ratio.value is not None and strength.ratio.si < LEAST_CRACKING_RATIO
