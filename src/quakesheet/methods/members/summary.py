"""The results for all the members: tables by action, and warnings where the manual's range is left."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from quakesheet.project.members import MemberCriteria
from quakesheet.provisions.acceptance import LIGHT_REINFORCEMENT, MOST_AXIAL_RATIO, REINFORCED
from quakesheet.provisions.reinforced import LAST_DUCTILITY, LEAST_CRACKING_RATIO
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Column, Measure, Sheet, Value, amount, sym
from quakesheet.sheet.measures import FORCE, MOMENT, RATIO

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
    earthquakes: list[UnderEarthquake] = field(default_factory=list)
    strengths: dict[str, MomentStrength] = field(default_factory=dict)
    verdicts: dict[str, dict[str, Verdict]] = field(default_factory=dict)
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
            for by_action in result.verdicts.values()
            if action in by_action
        ]
        ratio_table(sheet, action, REINFORCED[action].title, "Member", symbols, verdicts)
    (_range_table if strengths_listed else _strength_table)(sheet, results)
    _detailing_table(sheet, results)
    for name, clause, applies, text in _cautions(criteria.new_structure):
        warn_of(sheet, name, [result.member.label for result in results if applies(result)], text, EM(clause))


def _strength_table(sheet: Sheet, results: Sequence[CheckedMember]) -> None:
    measures = {"P_st": FORCE, "n_P": RATIO, "M_N": MOMENT, "M_CR": MOMENT, "r_CR": RATIO, "r_E": RATIO}
    columns = [
        Column("Member"),
        Column("About"),
        *(Column("", each, symbol) for symbol, each in measures.items()),
    ]
    rows: list[list[Value | str | None]] = [
        [
            *(r.member.label, axis, r.effects.static["P_st"], r.axial_ratio),
            *(s.nominal, s.cracking, s.ratio, s.stiffness),
        ]
        for r in results
        for axis, s in ({"x or y": r.strengths["x"]} if r.bends_alike else r.strengths).items()
    ]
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

    rows: list[list[Value | str | None]] = [
        [check.title, cell(check.value, check.measure), cell(check.limit, check.measure), check]
        for result in results
        for check in result.details
    ]
    if rows:
        columns = [Column("Check"), Column("Provided"), Column("At least"), Column("Verdict")]
        elastic = any(check.status == "pass" and check.value is None for r in results for check in r.details)
        note = (
            "A check of minimum steel with no figures passes because the section stays elastic."
            if elastic
            else ""
        )
        sheet.table("detailing", "Detailing", columns, rows, note=note)


def _cautions(is_new: bool) -> Iterable[tuple[str, str, Callable[[CheckedMember], object], str]]:
    """Each warning's name, clause, condition and text."""
    yield (
        "axial_ratio",
        "Table 6-1a",
        lambda r: r.earthquakes and r.axial_ratio and r.axial_ratio.si >= MOST_AXIAL_RATIO,
        f"the axial load ratio reaches {MOST_AXIAL_RATIO}, beyond the range of the allowable values. "
        "The manual refers to Tables 6-10 and 6-11 of FEMA 273 for others.",
    )
    yield (
        "steel_ratio",
        "Table 6-1a",
        lambda r: r.yielding_axes and r.member.section.bars.rho.si > LIGHT_REINFORCEMENT * (1 + 1e-9),
        "the section yields, and has more than the 0.5 % of steel of the lightly reinforced members "
        "for which the allowable values were set (5-2a).",
    )
    yield (
        "short_period",
        "3-3b(1)",
        lambda r: any(flexure.yields_at_short_period() for flexure in r.damaging),
        "the section yields at a period below 0.75 of the characteristic one. Yielding does not lessen the "
        "forces there, and the manual asks that such a structure be designed to stay elastic.",
    )
    yield (
        "fracture",
        "5-2h",
        lambda r: not is_new and any(_is_lightly_reinforced(r.strengths[axis]) for axis in r.yielding_axes),
        f"the section yields, and its nominal moment is less than {LEAST_CRACKING_RATIO} times its cracking "
        "moment, so the bars may fracture at a single crack. Show that no brittle mode occurs, or that the "
        "steel's strain stays below 5 % (5-3).",
    )
    yield (
        "ductility",
        "5-2d(2)",
        lambda r: any(flexure.ductility > LAST_DUCTILITY for flexure in r.damaging),
        f"the ductility demand exceeds {LAST_DUCTILITY:g}, where the manual's rule for the concrete's shear "
        "strength ends. Its last value is used, which may be too high.",
    )
    yield (
        "no_shear",
        "6-3c",
        lambda r: any(not under.shear.axes for under in r.earthquakes),
        "no shear is given, so shear and sliding shear are not checked.",
    )
    yield (
        "no_anchorage",
        "6-3c",
        lambda r: r.yielding_axes and not (r.member.detailing and r.member.detailing.anchorage),
        "the section yields, but no anchorage is given. The allowable value holds only if anchorages and "
        "splices develop the bars.",
    )
    yield (
        "splice_in_hinge",
        "5-2g(2)",
        lambda r: r.yielding_axes and r.member.detailing and r.member.detailing.splice,
        "bars are spliced at a section that yields. Confine and stagger the splices, or move them.",
    )
    yield (
        "static_tension",
        "2-4c",
        lambda r: r.effects.static["P_st"].si < 0,
        "the static axial load is a tension. Compression is positive here, unlike in many analysis programs.",
    )


def _is_lightly_reinforced(strength: MomentStrength) -> bool:
    return strength.ratio.value is not None and strength.ratio.si < LEAST_CRACKING_RATIO
