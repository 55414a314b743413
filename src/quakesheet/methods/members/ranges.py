"""Where members leave the range of the manual's rules. What bears on safety is left open, and the rest is warned of."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from quakesheet.chapters.sections import DrawnSection
from quakesheet.project.members import Detailing, MemberCriteria, ReinforcedCriteria
from quakesheet.provisions.acceptance import LIGHT_REINFORCEMENT, MOST_AXIAL_RATIO
from quakesheet.provisions.reinforced import LAST_DUCTILITY, LEAST_CRACKING_RATIO, WEB_CRUSHING
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, evaluate

from .cracking import MomentStrength
from .flexure import Flexure
from .summary import CheckedMember
from .verdicts import LINEAR, listed, warn_of


@dataclass(frozen=True)
class OutOfRange:
    """A way in which a yielding section leaves the range of the linear criteria."""

    name: str
    clause: str
    limit_state: Tag
    text: str
    advice: str
    justified_by: str = ""  # the key that closes it

    def write(
        self, sheet: Sheet, labels: Sequence[str], quake: str, criteria: ReinforcedCriteria, name: str = ""
    ) -> None:
        """Leave it open at these places under one earthquake, or print the engineer's justification."""
        if not labels:
            return
        text = f"{listed(labels)}: under the {quake}, {self.text}"
        reason = (getattr(criteria, self.justified_by, None) or "").strip()
        if reason:
            sheet.warn(name or self.name, f"{text} Justification: {reason}", EM(self.clause))
            return
        tags = [self.limit_state, *LINEAR]
        sheet.leave_open(
            name or self.name, text, tags, advice=self.advice, earthquake=quake, reference=EM(self.clause)
        )


HIGH_AXIAL_LOAD = OutOfRange(
    "axial_ratio",
    "Table 6-1a",
    Tag.FLEXURE,
    f"the section yields, and its axial load ratio reaches {MOST_AXIAL_RATIO}, beyond the range of the allowable "
    "values. The manual refers to Tables 6-10 and 6-11 of FEMA 273 for others.",
    "Strengthen the section until its DCR is 1 or less, go on to a nonlinear analysis, or state the "
    "`allowable` value that applies, with its `justification`.",
    "justification",
)
FRACTURE = OutOfRange(
    "fracture",
    "5-2h",
    Tag.FLEXURE,
    f"the section yields, and its nominal moment is less than {LEAST_CRACKING_RATIO} times its cracking moment, so "
    "the bars may fracture at a single crack.",
    "Add flexural steel; show by a displacement-based analysis that the steel's strain stays below 5 % (5-3); or "
    "give a `fracture_justification`.",
    "fracture_justification",
)
GREAT_DUCTILITY = OutOfRange(
    "ductility",
    "5-2d(2)",
    Tag.SHEAR,
    f"the ductility demand exceeds {LAST_DUCTILITY:g}, where the manual's rule for the concrete's shear strength "
    "ends. Its last value is used, which may be too high.",
    "Lower the ductility demand, or give a `justification` that covers the shear strength.",
    "justification",
)


def write_ranges(sheet: Sheet, results: Sequence[CheckedMember], criteria: MemberCriteria) -> None:
    """Write the gaps and the warnings."""
    _leave_yielding_open(sheet, results, criteria, HIGH_AXIAL_LOAD, _yields_under_high_axial_load)
    if not any(_yields_under_high_axial_load(r, flexure) for r in results for flexure in r.damaging):
        text = (
            f"the axial load ratio reaches {MOST_AXIAL_RATIO}, beyond the range of the allowable values. "
            "They are met without yielding."
        )
        warn_of(
            sheet, "axial_ratio", _labels(results, _is_elastic_under_high_axial_load), text, EM("Table 6-1a")
        )
    if not criteria.new_structure:  # a new member is held to the minimum steel instead
        _leave_yielding_open(sheet, results, criteria, FRACTURE, _yields_with_light_steel)
    _leave_yielding_open(sheet, results, criteria, GREAT_DUCTILITY, _passes_last_ductility)
    _write_missing_bond(sheet, results)
    _write_missing_shear(sheet, results)
    _leave_web_crushing_open(sheet, results)
    _warn(sheet, results)


def is_high_axial_load(section: DrawnSection, axial: float) -> bool:
    """Whether a compression is beyond the range of Table 6-1a."""
    return axial >= MOST_AXIAL_RATIO * section.A_g.si * section.concrete.strength.si


def is_lightly_reinforced(strength: MomentStrength) -> bool:
    """Whether the bars may fracture at the first crack (EM 5-2h)."""
    return strength.ratio.value is not None and strength.ratio.si < LEAST_CRACKING_RATIO


def _labels(results: Sequence[CheckedMember], applies: Callable[[CheckedMember], bool]) -> list[str]:
    return [result.member.label for result in results if applies(result)]


def _leave_yielding_open(
    sheet: Sheet,
    results: Sequence[CheckedMember],
    criteria: MemberCriteria,
    limit: OutOfRange,
    applies: Callable[[CheckedMember, Flexure], bool],
) -> None:
    """One gap for each earthquake under which it applies. The first bears the plain name."""
    by_quake: dict[str, list[str]] = {}
    for result in results:
        for flexure in result.damaging:
            if applies(result, flexure):
                by_quake.setdefault(flexure.loading.quake.name, []).append(result.member.label)
    for number, (quake, labels) in enumerate(by_quake.items()):
        limit.write(sheet, labels, quake, criteria, f"{limit.name}.{quake}" if number else "")


def _write_missing_bond(sheet: Sheet, results: Sequence[CheckedMember]) -> None:
    """An allowable value above 1 holds only if the anchorages and the splices develop the bars."""
    rule = "The allowable value holds only if anchorages and splices develop the bars."
    text = f"the section yields, but no anchorage is given. {rule}"
    _write_missing_detail(sheet, results, Tag.ANCHORAGE, lambda given: bool(given.anchorage), text)
    text = f"the section yields, but nothing is stated of its splices. {rule}"
    _write_missing_detail(sheet, results, Tag.SPLICE, lambda given: given.settles_splices, text)


def _write_missing_detail(
    sheet: Sheet,
    results: Sequence[CheckedMember],
    tag: Tag,
    is_stated: Callable[[Detailing], bool],
    text: str,
) -> None:
    """A detail that is stated for some members is open for the rest. If it is stated for none, it is not checked."""

    def has_it(result: CheckedMember) -> bool:
        return result.member.detailing is not None and is_stated(result.member.detailing)

    lacking = _labels(results, lambda result: bool(result.yielding_axes) and not has_it(result))
    if lacking and any(map(has_it, results)):
        sheet.leave_open(f"no_{tag}", f"{listed(lacking)}: {text}", [tag], reference=EM("6-3c"))
    else:
        warn_of(sheet, f"no_{tag}", lacking, text, EM("6-3c"))


def _write_missing_shear(sheet: Sheet, results: Sequence[CheckedMember]) -> None:
    """Shear that is given for some members and not for others is judged only in part."""
    lacking = _labels(results, _lacks_shear)
    text = "no shear is given, so shear and sliding shear are not checked."
    is_given = any(under.shear.axes for result in results for under in result.earthquakes)
    bent = _labels(results, _bends_without_given_shear)
    if is_given and bent:
        tags = [Tag.SHEAR, Tag.SLIDING_SHEAR, *LINEAR]
        advice = "Give the shear of every member that bends, under every earthquake."
        sheet.leave_open("no_shear", f"{listed(bent)}: {text}", tags, advice=advice, reference=EM("6-3c"))
    else:
        warn_of(sheet, "no_shear", lacking, text, EM("6-3c"))


def _leave_web_crushing_open(sheet: Sheet, results: Sequence[CheckedMember]) -> None:
    """Eq. 5-1 grows without limit with the ties, but the concrete's diagonal struts do not."""
    if crushed := _labels(results, _may_crush_web):
        sheet.leave_open(
            "web_crushing",
            f"{listed(crushed)}: the shear passes 10 √f′c in psi on the effective area, so the web may crush before "
            "the ties yield. The limit is a program default, not verified. Confirm against ACI 318.",
            [Tag.SHEAR],
            advice="Enlarge the section.",
        )


def _may_crush_web(result: CheckedMember) -> bool:
    """Without ties, Eq. 5-1 governs long before."""
    section = result.member.section
    if not section.bars.ties:
        return False
    strength = section.concrete.actual_strength or section.concrete.strength
    limit = evaluate(WEB_CRUSHING, f_ca_prime=strength.si, A_g=section.A_g.si)
    shears = [math.hypot(*(result.effects.static[f"V_{axis}_st"].si for axis in "xy"))]
    for under in result.earthquakes:
        for case in under.flexure.combinations:
            if math.hypot(case.totals["V_x"], case.totals["V_y"]) > limit:  # yield may cap it
                demands = under.shear.demands(case)
                shears.append(math.hypot(demands["V_Dx"], demands["V_Dy"]))
    return max(shears) > limit


def _warn(sheet: Sheet, results: Sequence[CheckedMember]) -> None:
    def warn(name: str, clause: str, applies: Callable[[CheckedMember], bool], text: str) -> None:
        warn_of(sheet, name, _labels(results, applies), text, EM(clause))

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


def _yields_under_high_axial_load(result: CheckedMember, flexure: Flexure) -> bool:
    axial = max(case.totals["P"] for case in flexure.combinations)
    return flexure.ductility > 1 and is_high_axial_load(result.member.section, axial)


def _is_elastic_under_high_axial_load(result: CheckedMember) -> bool:
    is_high = result.axial_ratio is not None and result.axial_ratio.si >= MOST_AXIAL_RATIO
    return (
        is_high
        and bool(result.earthquakes)
        and all(each.flexure.ductility <= 1 for each in result.earthquakes)
    )


def _yields_with_light_steel(result: CheckedMember, flexure: Flexure) -> bool:
    return any(is_lightly_reinforced(result.strengths[axis]) for axis in flexure.yielding_axes)


def _passes_last_ductility(_: CheckedMember, flexure: Flexure) -> bool:
    return flexure.ductility > LAST_DUCTILITY


def _yields_with_heavy_steel(result: CheckedMember) -> bool:
    return bool(result.yielding_axes) and result.member.section.bars.rho.si > LIGHT_REINFORCEMENT * (1 + 1e-9)


def _yields_at_short_period(result: CheckedMember) -> bool:
    return any(flexure.yields_at_short_period() for flexure in result.damaging)


def _lacks_shear(result: CheckedMember) -> bool:
    return not result.member.is_analyzed_here and any(not under.shear.axes for under in result.earthquakes)


def _bends_without_given_shear(result: CheckedMember) -> bool:
    if result.member.is_analyzed_here:
        return False
    return any(not under.shear.axes and under.flexure.ductility > 0 for under in result.earthquakes)


def _yields_at_splice(result: CheckedMember) -> bool:
    detailing = result.member.detailing
    return bool(result.yielding_axes and detailing and detailing.splice)


def _is_in_static_tension(result: CheckedMember) -> bool:
    return result.effects.static["P_st"].si < 0
