"""One member under one earthquake: flexure, shear and sliding shear, each at its governing combination."""

from __future__ import annotations

import math
from dataclasses import dataclass

from quakesheet.provisions.reinforced import LAST_DUCTILITY
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, amount
from quakesheet.sheet.measures import FORCE, RATIO
from quakesheet.sheet.working import Working

from .allowables import Allowables
from .effects import CombinedLoads, worst
from .figures import interaction_figure
from .flexure import Flexure, strength_needed
from .shear import Shear
from .verdicts import Verdict


@dataclass
class UnderEarthquake:
    """A member under an earthquake, screened and ready to be written."""

    flexure: Flexure
    shear: Shear
    allowables: Allowables

    @property
    def usage(self) -> float:
        """The greatest ratio over its allowable value."""
        ratios = {"flexure": self.flexure.ratios}
        if self.shear.axes:
            ratios["shear"], ratios["sliding_shear"] = self.shear.ratios
        quake = self.flexure.loading.quake
        return max(
            max(each.values()) / self.allowables.limit(action, quake).si for action, each in ratios.items()
        )

    def write(self, sheet: Sheet) -> dict[str, Verdict]:
        """Work each action, and give the verdicts by action."""
        verdicts = {"flexure": self._write_flexure(sheet)}
        if not self.shear.axes:
            return verdicts
        diagonal, sliding = self.shear.ratios
        case = worst(diagonal)
        work = self.shear.demands(case, self._open(sheet, "shear", "Shear", case))
        ductility = verdicts["flexure"].records.get("mu_D") or sheet.lookup(
            "shear.mu_D", LAST_DUCTILITY, RATIO, "Ductility demand", EM("5-2d(2)"), rows="Flexure has failed"
        )
        verdicts["shear"] = self._verdict(sheet, "shear", case, work, self.shear.diagonal(work, ductility))

        slides = worst(sliding, preferred=case)
        work.sheet = self._open(sheet, "sliding_shear", "Sliding shear", slides)
        if slides is not case:
            work = self.shear.demands(slides, work.sheet)
        verdicts["sliding_shear"] = self._verdict(
            sheet, "sliding_shear", slides, work, self.shear.sliding(work)
        )
        return verdicts

    def _write_flexure(self, sheet: Sheet) -> Verdict:
        flexure = self.flexure
        quake = self.flexure.loading.quake
        case = flexure.governing
        limit = self.allowables.limit("flexure", quake)
        if sheet.shown:
            if len(flexure.cases) > 1:
                flexure.table(sheet)
            interaction_figure(sheet, flexure, limit.si)
        part = self._open(sheet, "flexure", "Flexure", case)
        if flexure.screened[case] is None:
            finding = f"The section cannot carry an axial load of {amount(case.totals['P'], FORCE)}."
            return Verdict(
                self.allowables.fail(sheet, "flexure", finding, flexure.member.label, quake), case.name
            )
        work = flexure.work(case, part)
        verdict = self._verdict(sheet, "flexure", case, work, work["DCR"])
        if work["SR"] > 1 and limit.si > 1:
            strength_needed(part, work, limit)
        return verdict

    def _open(self, sheet: Sheet, action: str, title: str, case: CombinedLoads) -> Sheet:
        return sheet.part(action, f"{title}: {case.name}" if sheet.shown else "", level=3)

    def _verdict(
        self, sheet: Sheet, action: str, case: CombinedLoads, work: Working, ratio: float
    ) -> Verdict:
        label = self.flexure.member.label
        quake = self.flexure.loading.quake
        if math.isinf(ratio):
            finding = f"An axial load of {work.records['P']} leaves no capacity."
            check = self.allowables.fail(sheet, action, finding, label, quake)
        else:
            check = self.allowables.check(sheet, action, work.records["DCR"], label, quake)
        return Verdict(check, case.name, dict(work.records))
