"""The checklist of mandatory requirements, worked out from the records and their tags.

A requirement reads "met" only where the records prove it. What rests on judgement, or on a manual that
quakesheet does not implement, is left for the engineer to confirm.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from quakesheet.provisions.mandatory import REQUIREMENTS
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Input, Results
from quakesheet.sheet.records import AnyRecord, Heading, Requirement
from quakesheet.sheet.results import CHECKLIST
from quakesheet.sheet.verdicts import severity

State = Literal["met", "not_met", "not_applicable", "to_confirm"]
Finding = tuple[State, str, Sequence[AnyRecord]]

MOST_EVIDENCE = 6
NONLINEAR = ("nonlinear_static", "nonlinear_dynamic")
STABILITY = ("sliding", "rotation", "bearing", "flotation")
METHODS = ("seismic_coefficient", "equivalent_lateral_force", "response_spectrum", "time_history", *NONLINEAR)


def checklist(results: Results) -> list[AnyRecord]:
    """The checklist's chapter; nothing for a project to which no requirement applies."""
    audit = _Audit(results)
    items = []
    for name, (clause, title) in REQUIREMENTS.items():
        state, text, evidence = getattr(audit, name)()
        uses = tuple(dict.fromkeys(record.id for record in evidence))[:MOST_EVIDENCE]
        # The summary cites the follow-up beside its advice.
        tags = ("follow_up",) if name == "nonlinear_past_limits" else ()
        items.append(
            Requirement(
                id=f"{CHECKLIST}.{name}",
                title=title,
                reference=EM(clause),
                uses=uses,
                state=state,
                text=text,
                tags=tags,
            )
        )
    if all(item.state == "not_applicable" for item in items):
        return []
    return [Heading(id=CHECKLIST, title="Mandatory requirements"), *items]


def _if_any(evidence: Sequence[AnyRecord], state: State, text: str, otherwise: str) -> Finding:
    return (state, text, evidence) if evidence else ("not_applicable", otherwise, ())


class _Audit:
    """One method for each requirement, under its name."""

    def __init__(self, results: Results) -> None:
        self.results = results
        chapters = list(results.chapters())
        self.chapters = [chapter.heading for chapter in chapters]
        self.homes = {record.id: chapter.heading for chapter in chapters for record in chapter.records}
        of_structure = (check for check in results.of(Check) if "verification" not in check.tags)
        self.all_checks = sorted(of_structure, key=severity)

    def _checks(self, *tags: str) -> list[Check]:
        return [check for check in self.all_checks if not set(tags).isdisjoint(check.tags)]

    def _tagged(self, *tags: str) -> list[Heading]:
        return [chapter for chapter in self.chapters if not set(tags).isdisjoint(chapter.tags)]

    def _homes(self, checks: Sequence[Check]) -> list[Heading]:
        held = {self.homes[check.id].id for check in checks}
        return [chapter for chapter in self.chapters if chapter.id in held]

    def _stated(self, key: str, table: str = "project") -> str:
        record = self.results.by_id.get(f"{table}.{key}")
        return record.text if isinstance(record, Input) else ""

    def _of_kind(self, kind: str) -> list[Heading]:
        return [chapter for chapter in self.chapters if self._stated("kind", chapter.id) == kind]

    def _spectra(self, mark: str) -> list[Heading]:
        return [quake for quake in self._tagged("earthquake") if f"{quake.id}.{mark}" in self.results]

    def combinations(self) -> Finding:
        ratios = self._checks("dcr")
        if not ratios:
            text = "There is no DCR of a linear analysis. Confirm the loads that these checks combine."
            return _if_any(self._homes(self.all_checks), "to_confirm", text, "Nothing is checked.")
        checked = {check.earthquake for check in ratios}
        # Imported results may name only a level, and no earthquake of this project.
        bare = checked - {quake.id for quake in self._tagged("earthquake")}
        for levels in (("MDE", "MCE"), ("OBE",)):
            if bare.isdisjoint(levels) and checked.isdisjoint(quake.id for quake in self._tagged(*levels)):
                return "to_confirm", f"No DCR is found under an {' or '.join(levels)}.", self._homes(ratios)
        if imported := self._tagged("combined_elsewhere"):
            return (
                "to_confirm",
                "These histories come with their static loads and signs from elsewhere.",
                imported,
            )
        return (
            "met",
            "Static and seismic demands are added, with either sign, at both levels.",
            self._homes(ratios),
        )

    def performance(self) -> Finding:
        text = "Confirm that the checks cover each way in which this structure can fail."
        return _if_any(self._homes(self.all_checks), "to_confirm", text, "Nothing is checked.")

    def standard_spectra(self) -> Finding:
        if foreign := self._tagged("other_code"):
            return "to_confirm", "This spectrum is another code's, not that of Appendix B.", foreign
        return _if_any(self._spectra("Ss_bar"), "met", "They are worked here by Appendix B.", "None is used.")

    def site_specific_spectra(self) -> Finding:
        text = "The study behind the table is outside this package."
        return _if_any(self._tagged("site_specific"), "to_confirm", text, "None is used.")

    def time_histories(self) -> Finding:
        motions = [chapter for chapter in self.chapters if chapter.id.startswith("records")]
        text = "Their selection is the engineer's."
        return _if_any(motions or self._tagged("time_history"), "to_confirm", text, "None is used.")

    def directions(self) -> Finding:
        checked = self._homes(self.all_checks)
        if single := [chapter for chapter in checked if "multi_directional" not in chapter.tags]:
            return (
                "to_confirm",
                "These do not combine components of motion: confirm that one suffices.",
                single,
            )
        return _if_any(
            checked, "met", "Each calculation combines the components of motion.", "Nothing is checked."
        )

    def progression(self) -> Finding:
        used = ", ".join(method.replace("_", " ") for method in METHODS if self._tagged(method))
        custom = self._of_kind("custom") if self.all_checks else []
        text = f"Methods used: {used}. " * bool(
            used
        ) + "The method of a custom calculation is not judged here." * bool(custom)
        chapters = [chapter for chapter in self.chapters if chapter in (*self._tagged(*METHODS), *custom)]
        return _if_any(chapters, "to_confirm", text.strip(), "No analysis is run here.")

    def joint_strength(self) -> Finding:
        text = "Confirm that the strength taken represents the lift joints."
        return _if_any(
            self._homes(self._checks("tension")),
            "to_confirm",
            text,
            "No plain concrete is checked in tension.",
        )

    def tested_strength(self) -> Finding:
        checked = self._homes(self._checks("tension"))
        behind = self.results.behind(chapter.id for chapter in checked)
        if not (estimated := [record for record in behind if "tensile_strength_estimated" in record.tags]):
            tested = [record for record in behind if "tensile_strength_tested" in record.tags]
            if checked and not tested:
                return "to_confirm", "The source of the tensile strength is not stated.", checked
            return _if_any(
                tested, "met", "It is stated to come from tests.", "No plain concrete is checked in tension."
            )
        if self._stated("stage") == "final":
            return "not_met", "This is a final stage, and the tensile strength is not from tests.", estimated
        if self._stated("stage") == "preliminary":
            return "not_applicable", "This is a preliminary stage. The final one will need tests.", estimated
        return (
            "to_confirm",
            "The tensile strength is not from tests, and project.stage is not stated.",
            estimated,
        )

    def flexure(self) -> Finding:
        text = "It is found by strain compatibility. Confirm its assumptions against that manual."
        return _if_any(self._homes(self._checks("flexure")), "to_confirm", text, "No flexural DCR is found.")

    def shear(self) -> Finding:
        worked = [record for record in self.results.records if record.reference == EM("Eq. 5-1")]
        checks = [check for check in self._checks("shear") if "tension" not in check.tags] if worked else []
        return _if_any(
            checks, "met", "It is worked by those equations.", "No reinforced section is checked in shear."
        )

    def allowable_values(self) -> Finding:
        raised = self._checks("allowable_raised")
        if unjustified := [check for check in raised if "allowable_justified" not in check.tags]:
            return "not_met", "An allowable value is raised without a justification.", unjustified
        if raised:
            return "to_confirm", "A raised value is justified. Confirm that CECW-ET was consulted.", raised
        return _if_any(
            self._homes(self._checks("dcr")),
            "met",
            "No allowable value is raised.",
            "No linear analysis gives a DCR.",
        )

    def nonlinear_past_limits(self) -> Finding:
        ratios, nonlinear = self._checks("dcr", "duration"), self._tagged(*NONLINEAR)
        exceeded = [check for check in ratios if check.status == "fail"]
        if not exceeded:
            unknown = [check for check in ratios if check.status == "not_evaluated"]
            return _if_any(
                unknown, "to_confirm", "A DCR is not evaluated.", "No DCR is past its allowable value."
            )
        if not nonlinear:
            return (
                "not_met",
                "A DCR is past its allowable value, and the package has no nonlinear analysis.",
                exceeded,
            )
        covered = {record.id for record in self.results.behind(chapter.id for chapter in nonlinear)}
        if others := [check for check in exceeded if self.homes[check.id].id not in covered]:
            return "to_confirm", "Confirm that the nonlinear analysis covers these checks too.", others
        return "met", "The structure whose DCR is exceeded has a nonlinear analysis.", nonlinear

    def nonlinear_for_collapse(self) -> Finding:
        quakes = self._tagged("MCE") or self._tagged("MDE")  # a critical structure's MDE is the MCE, EM 2-1c
        if self._stated("critical") != "yes":
            return "not_applicable", "The structure is not marked as critical.", ()
        if not quakes:
            return "to_confirm", "The structure is critical, and the package has no MCE.", ()
        names = {quake.id for quake in quakes}
        for chapter in self._tagged(*NONLINEAR):
            if any(record.id in names for record in self.results.behind([chapter.id])):
                return "met", "There is a nonlinear analysis under that earthquake.", [chapter]
        checks = [check for check in self.all_checks if check.earthquake in names]
        if self._stated("performance") == "collapse_prevention" or not checks or checks[0].status != "pass":
            return (
                "not_met",
                "The structure is critical, and has no nonlinear analysis under that earthquake.",
                quakes,
            )
        if self._stated("performance") == "damage_control":
            return "not_applicable", "Damage control is sought, and the linear checks show it.", checks[:1]
        return (
            "to_confirm",
            "The linear checks pass. Confirm that collapse need not be evaluated.",
            checks[:1],
        )

    def minimum_steel(self) -> Finding:
        checks = self._checks("minimum_steel")
        if short := [check for check in checks if check.status != "pass"]:
            return "not_met", "A section does not show the minimum steel.", short
        if checks:
            return "met", "The nominal moment is at least 1.2 times the cracking moment.", checks
        text = "It is not checked. Confirm that the structure is an existing one."
        return _if_any(self._homes(self._checks("flexure")), "to_confirm", text, "No flexural DCR is found.")

    def stability_criteria(self) -> Finding:
        checks = self._checks(*STABILITY)
        text = "Confirm the required factors and limits against that manual."
        if failed := [check for check in checks if check.status == "fail"]:
            return "to_confirm", f"A stability check fails. {text}", failed
        return _if_any(self._homes(checks), "to_confirm", text, "Stability is not checked.")

    def stability_methods(self) -> Finding:
        dynamic = {
            chapter.id
            for chapter in self._tagged("sliding_displacement", "time_history", "response_spectrum")
        }
        chapters = [chapter for chapter in self._homes(self._checks(*STABILITY)) if chapter.id in dynamic]
        return _if_any(
            chapters,
            "met",
            "The methods used are those of the manual's Chapter 7.",
            "No other method is used.",
        )
