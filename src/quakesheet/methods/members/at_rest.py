"""One member under its static loads alone. An allowable ratio above 1 is for an earthquake, and not for these."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from quakesheet.mechanics.governing import greatest
from quakesheet.provisions.ductility import STRENGTH_RATIO
from quakesheet.provisions.reinforced import RESULTANT_MOMENT
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Value
from quakesheet.sheet.measures import MOMENT, RATIO
from quakesheet.sheet.working import Working

from .allowables import Allowables
from .cracking import STRAIN_COMPATIBILITY
from .effects import AT_REST, Effects
from .member import BendingState, Member, NominalMoments, along
from .shear import shear_capacities, shear_ratio, sliding_ratio
from .verdicts import Verdict


def static_request(effects: Effects) -> BendingState:
    """The direction of the static moment, and the static axial load."""
    return along(effects.static["M_x_st"].si, effects.static["M_y_st"].si), effects.static["P_st"].si


@dataclass
class AtRest:
    """Flexure, shear and sliding shear of a member with no earthquake."""

    member: Member
    effects: Effects
    moments: NominalMoments
    friction: Value
    allowables: Allowables

    @property
    def shear_axes(self) -> str:
        """The axes along which there is any static shear."""
        return "".join(axis for axis in "xy" if self.effects.static[f"V_{axis}_st"].si)

    @cached_property
    def usage(self) -> float:
        """The greatest ratio over its allowable value."""
        work = self.effects.at_rest()
        ratios = {"flexure": self._flexure(work)}
        if self.shear_axes:
            ratios["shear"] = self._shear(work)
            ratios["sliding_shear"] = self._sliding(work)
        return max(ratio / self.allowables.limit(action, None).si for action, ratio in ratios.items())

    def write(self, sheet: Sheet, even_without_shear: bool = False) -> dict[str, Verdict]:
        """Work each action on the member's sheet, and give the verdicts by action."""
        actions = {"flexure": self._flexure}
        if self.shear_axes or even_without_shear:
            actions |= {"shear": self._shear, "sliding_shear": self._sliding}
        verdicts = {}
        for action, find_ratio in actions.items():
            work = self.effects.at_rest(sheet.part(f"static.{action}"))
            name = "static" if action == "flexure" else f"static.{action}"
            if math.isinf(find_ratio(work)):
                finding = f"With no earthquake, an axial load of {work.records['P']} leaves no capacity."
                check = self.allowables.fail(sheet, action, finding, self.member.label, None, name)
            else:
                ratio = work.records["DCR"]
                check = self.allowables.check(sheet, action, ratio, self.member.label, None, name=name)
            verdicts[action] = Verdict(check, AT_REST, dict(work.records))
        return verdicts

    def _flexure(self, work: Working) -> float:
        nominal = self.moments.moment(*static_request(self.effects))
        if not nominal > 0:
            return math.inf
        work.step(RESULTANT_MOMENT)
        title = "Nominal moment at this axial load, in the direction of the demand"
        work.found("M_N", nominal, MOMENT, title, STRAIN_COMPATIBILITY, reference=EM("5-2i"))
        return work.step(STRENGTH_RATIO, title="Demand-capacity ratio in flexure", SR="DCR")

    def _shear(self, work: Working) -> float:
        work.alias("V_Dx", "V_x")
        work.alias("V_Dy", "V_y")
        work.found("mu_D", 1.0, RATIO, "Ductility demand", "The section does not yield at rest")
        axes = self.shear_axes or "x"
        shear_capacities(work, self.member.section, axes)
        return shear_ratio(work, axes)

    def _sliding(self, work: Working) -> float:
        work.alias("V_Dx", "V_x")
        work.alias("V_Dy", "V_y")
        return sliding_ratio(work, self.member.section, self.friction)


def check_at_rest(sheet: Sheet, members: Sequence[AtRest]) -> list[dict[str, Verdict]]:
    """Each member's verdicts by action. The one nearest its limits is worked, if it bends or shears at all."""
    governing = greatest(members, lambda each: each.usage)
    is_worked = governing.usage > 0
    if sheet.shown and is_worked:
        sheet.heading(f"At rest: {governing.member.label}", EM("2-4c"))
    elif sheet.shown:
        sheet.text(
            "At rest there is no moment or shear, and every section carries its axial load.", EM("2-4c")
        )
    verdicts = []
    for each in members:
        part = sheet.part(each.member.name).quiet(not (is_worked and each is governing))
        stands_for_all = each is governing and each.member.is_analyzed_here
        verdicts.append(each.write(part, even_without_shear=stands_for_all))
    return verdicts
