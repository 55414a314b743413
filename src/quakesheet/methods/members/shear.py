"""The demand-capacity ratios in shear and sliding shear, and a member's shear under its load combinations.

Every analysis, linear or not, finds its own demands and then takes its ratios from here.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

from quakesheet.chapters.sections import DrawnSection
from quakesheet.project.members import ReinforcedCriteria
from quakesheet.provisions import reinforced
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Value, amount, sym
from quakesheet.sheet.measures import FORCE, MOMENT, RATIO
from quakesheet.sheet.working import Working

from .cracking import STRAIN_COMPATIBILITY, equilibrium
from .effects import CombinedLoads
from .flexure import Flexure
from .member import ACROSS


def shear_capacity(sheet: Sheet, section: DrawnSection, axial: Value, ductility: Value, axis: str) -> Value:
    """Work the capacity along "x" or "y", at an axial load and a displacement ductility demand."""
    work = Working({"P": axial, "mu_D": ductility}, sheet)
    shear_capacities(work, section, axis)
    return work.records[f"V_U{axis}"]


def shear_capacities(work: Working, section: DrawnSection, axes: str) -> None:
    """Work `V_Ux`, `V_Uy` or both (Eq. 5-1), in a working that knows `P` and `mu_D`."""
    concrete = section.concrete
    bars = section.bars
    work.know(f_ca_prime=concrete.actual_strength or concrete.strength, f_y=bars.steel.yield_strength)
    work.know(A_g=section.A_g, d_x=section.width, d_y=section.depth)
    work.step(reinforced.SHEAR_DEGRADATION)
    work.step(reinforced.CONCRETE_SHEAR)
    for axis in axes:
        title = f"Shear capacity along {axis}"
        total = f"V_U{axis}"
        if bars.ties:
            work.know(s=bars.ties.spacing, **{f"A_h{axis}": bars.ties.areas[axis]})
            steel = reinforced.HOOP_SHEAR if section.is_circular else reinforced.TIE_SHEAR
            work.step(
                steel, title=f"{steel.title} along {axis}", V_S=f"V_S{axis}", A_h=f"A_h{axis}", d=f"d_{axis}"
            )
            work.step(reinforced.SHEAR_CAPACITY, title=title, V_U=total, V_S=f"V_S{axis}")
        else:
            work.step(reinforced.SHEAR_CAPACITY_WITHOUT_TIES, title=title, V_U=total)


def shear_ratio(work: Working, axes: str) -> float:
    """The ratio in shear; infinite if axial tension leaves no capacity.

    `axes` are those whose shears act together: "x", "y" or both. The working knows the demand and the capacity
    along each, as `V_Dx` and `V_Ux`.
    """
    if not all(work[f"V_U{axis}"] > 0 for axis in axes):
        return math.inf
    if len(axes) == 2:
        return work.step(reinforced.BIAXIAL_SHEAR_DCR)
    return work.step(reinforced.SHEAR_DCR, V_D=f"V_D{axes}", V_U=f"V_U{axes}")


def sliding_ratio(work: Working, section: DrawnSection, friction: Value, name: str = "") -> float:
    """The ratio in sliding shear (Eq. 5-5); infinite if axial tension leaves no capacity.

    The working knows `P`, and the shears that act together as `V_Dx` and `V_Dy`. `name` names the ratio's record.
    """
    work.know(mu_SF=friction, A_s=section.bars.A_s, f_y=section.bars.steel.yield_strength)
    if work.step(reinforced.SLIDING_SHEAR) > 0:
        return work.step(reinforced.SLIDING_DCR, name=name)
    return math.inf


def shear_friction(sheet: Sheet, criteria: ReinforcedCriteria, calc: str = "") -> Value:
    """The coefficient as stated, or else its unconfirmed default. `calc` has the key, if not the sheet's own."""
    return criteria.shear_friction or sheet.unconfirmed(
        "mu_SF",
        reinforced.USUAL_SHEAR_FRICTION,
        RATIO,
        "Coefficient of shear friction",
        key=f"calcs.{calc or sheet.draft.id}.shear_friction",
        reason="The manual refers to ACI 318. This is its value, as recalled, for a roughened construction joint.",
        symbol="mu_SF",
    )


@dataclass
class Shear:
    """Shear under one earthquake, whose `flexure` sets the ductility and caps the demand."""

    flexure: Flexure
    friction: Value

    @cached_property
    def axes(self) -> str:
        """The axes along which there is any shear."""
        return "".join(
            axis for axis in "xy" if any(case.totals[f"V_{axis}"] for case in self.flexure.combinations)
        )

    @cached_property
    def ratios(self) -> tuple[dict[CombinedLoads, float], dict[CombinedLoads, float]]:
        """For each case, the ratio in shear, and that in sliding."""
        diagonal = {}
        sliding = {}
        for case in self.flexure.combinations:
            work = self.demands(case)
            diagonal[case] = self.diagonal(work, min(self.flexure.ductility, reinforced.LAST_DUCTILITY))
            sliding[case] = self.sliding(work)
        return diagonal, sliding

    def demands(self, case: CombinedLoads, sheet: Sheet | None = None) -> Working:
        """A working with the shear demands: elastic, or what the member's flexural strength can deliver."""
        effects = self.flexure.effects
        loading = self.flexure.loading
        work = effects.working(loading, sheet)
        capped = [axis for axis in self.axes if self._is_capped(work, case, axis)]
        effects.combine(work, loading, case, shown=("P", "V_x", "V_y", *(f"M_{ACROSS[a]}" for a in capped)))
        for axis in "xy":
            if axis in capped:
                self._cap(work, axis)
            else:
                work.alias(f"V_D{axis}", f"V_{axis}")
        if sheet and sheet.shown:
            self._note_elastic_shears(sheet, capped)
        return work

    def _note_elastic_shears(self, sheet: Sheet, capped: list[str]) -> None:
        elastic = [axis for axis in self.axes if axis not in capped]
        if elastic:
            equal = " and ".join(f"{sym(f'V_D{axis}')} = {sym(f'V_{axis}')}" for axis in elastic)
            sheet.text(
                f"Yield in flexure does not cap the shear along {' or '.join(elastic)}: {equal}.",
                EM("5-2d(2)"),
            )

    def _is_capped(self, work: Working, case: CombinedLoads, axis: str) -> bool:
        """Peaks along the two axes need not coincide, so only yield in a shear's own plane can limit it."""
        moment = case.totals[f"M_{ACROSS[axis]}"]
        strength = self.flexure.greatest_strength(ACROSS[axis], moment)
        yields = work[f"M_{ACROSS[axis]}_st"] / strength < 1 < moment / strength
        return yields and self.flexure.loading.quake.level != "OBE"

    def _cap(self, work: Working, axis: str) -> None:
        other = ACROSS[axis]
        work.found(
            f"M_N{other}",
            self.flexure.greatest_strength(other, work[f"M_{other}"]),
            MOMENT,
            f"Greatest nominal moment about {other}, over this earthquake's axial loads",
            STRAIN_COMPATIBILITY,
            reference=EM("5-2d(1)"),
            note=self._strongest_state(other, work[f"M_{other}"]) if work.sheet else "",
        )
        shear = {"V": f"V_{axis}", "V_N": f"V_N{axis}"}
        moment = {"M": f"M_{other}", "M_st": f"M_{other}_st", "M_N": f"M_N{other}"}
        work.step(reinforced.SHEAR_AT_STRENGTH, shown=True, V_st=f"V_{axis}_st", **shear, **moment)
        work.step(
            reinforced.CAPPED_SHEAR, shown=True, title=f"Shear demand along {axis}", V_D=f"V_D{axis}", **shear
        )

    def _strongest_state(self, axis: str, moment: float) -> str:
        direction, axial = self.flexure.strongest(axis, moment)
        state = equilibrium(self.flexure.member.section, self.flexure.moments.state(direction, axial))
        return f"It is greatest at {sym('P')} = {amount(axial, FORCE)}. {state}"

    def diagonal(self, work: Working, ductility: Value | float) -> float:
        """The ratio in shear; infinite if axial tension leaves no capacity."""
        work.know(mu_D=ductility)
        shear_capacities(work, self.flexure.member.section, self.axes)
        return shear_ratio(work, self.axes)

    def sliding(self, work: Working) -> float:
        """The ratio in sliding; infinite if axial tension leaves no capacity."""
        return sliding_ratio(work, self.flexure.member.section, self.friction)
