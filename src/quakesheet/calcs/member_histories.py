"""`kind = "member_histories"`: force histories from another program, held to the criteria for members."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from quakesheet.calcs.imported_results import History, Imported
from quakesheet.chapters.context import Context
from quakesheet.chapters.sections import DrawnSection, drawn_section
from quakesheet.errors import hint
from quakesheet.mechanics.arrays import Floats
from quakesheet.methods.member_history.members import judge_histories
from quakesheet.methods.member_history.superposition import LinearHistory, MotionResponse
from quakesheet.methods.members import Allowables
from quakesheet.methods.members.periods import Period, Periods, sway_periods
from quakesheet.methods.members.shear import shear_friction
from quakesheet.methods.performance_curve import limits
from quakesheet.methods.shaking import Components, design_earthquake, record_components
from quakesheet.project.fields import CalcName, Invalid, Length, Model, Percent, Time, entry
from quakesheet.project.front import Calc
from quakesheet.project.members import ReinforcedCriteria
from quakesheet.provisions.accelerograms import LEAST_SETS
from quakesheet.provisions.acceptance import REINFORCED
from quakesheet.provisions.sources import EM
from quakesheet.provisions.time_history import TOWER
from quakesheet.sheet import Sheet, Tag, Value, amount
from quakesheet.sheet.measures import TIME

TITLE = "Member histories from another program"

MOST_FOLLOWED = 200
STEPS_IN_A_PERIOD = 10  # fewer may miss a peak by more than 5 %


class Tower(Model):
    """A tower, which is judged by its cumulative duration and its yielded height."""

    height: Length = entry("Height of the tower", "H", above=0)
    levels: dict[str, Length] = entry("Height of the cross-section above the base", min_length=2)
    acceptable_duration: Time | None = entry(
        "Acceptable cumulative duration at a DCR of 1 (Figure 6-2)", "t_1", default=None, above=0
    )


class Inputs(ReinforcedCriteria, Calc):
    """The results of a linear time history of reinforced members, made with another program."""

    imported: CalcName = entry("Results of another program")
    period: Period | Periods = entry("Period of the structure", "T", above=0)
    damping: Percent = entry("Damping used in the program", "zeta", above=0, at_most="10 %")
    tower: Tower | None = entry("Tower", default=None)


@dataclass(frozen=True, eq=False)
class _ImportedSection:
    title: str
    section: DrawnSection
    row: int


@dataclass(frozen=True, eq=False)
class _ImportedGroup:
    places: Sequence[_ImportedSection]
    heights: Floats | None = None


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """Flexure, its cycles or duration, and shear, under each earthquake that has histories."""
    model = context.result(inputs.imported, Imported)
    groups = _groups(inputs, model, context)
    periods = sway_periods(inputs.period, context)
    _describe(sheet, model, periods)
    allowables = Allowables(sheet, REINFORCED, inputs.allowable, inputs.justification)
    friction = shear_friction(sheet, inputs)
    tower = inputs.tower
    curve = None
    if tower:
        curve = limits(sheet, TOWER, tower.acceptable_duration, (*tower.key, "acceptable_duration"))
    for name, motions in model.histories.items():
        quake = design_earthquake(context, name)
        part = sheet.part(f"{name}.history", f"Under the {name}", EM("6-4c"))
        if quake.level != "OBE" and len(motions) < LEAST_SETS:
            part.warn("few_sets", "The manual asks for three or more sets of ground motion.", EM("3-2e"))
        if inputs.damping.si > quake.damping.si + 1e-9:
            text = f"The damping of {inputs.damping} is above the {name}'s {quake.damping}: the DCR must justify it."
            part.warn("damping", text, EM("4-5a, 6-4c(2)"))
        analysis = LinearHistory((), quake, allowables.limit("flexure", quake).si)
        outcomes = [MotionResponse(history) for history in motions.values()]
        for (outcome, history), group in product(zip(outcomes, motions.values(), strict=True), groups):
            for case, forces in _sign_cases(history, model.static, [place.row for place in group.places]):
                analysis.follow(
                    outcome, group, case, history.time_step, forces, [periods] * len(group.places)
                )
        judge_histories(part, outcomes, quake, inputs.damping.si, allowables, friction, curve)


def _groups(inputs: Inputs, model: Imported, context: Context) -> list[_ImportedGroup]:
    """The cross-sections up a tower, and all the others."""
    if not model.histories:
        raise Invalid(f"[calcs.{inputs.imported}] has no histories", "imported")
    if len(model.places) > MOST_FOLLOWED:
        raise Invalid(
            f"at most {MOST_FOLLOWED} cross-sections are followed: import fewer members", "imported"
        )
    places = {
        name: _ImportedSection(name, drawn_section(context, section), row)
        for row, (name, section) in enumerate(zip(model.places, model.sections, strict=True))
    }
    groups = []
    if inputs.tower:
        rising, heights = _tower_levels(inputs.tower, places)
        groups.append(_ImportedGroup([places.pop(name) for name in rising], heights))
    if places:
        groups.append(_ImportedGroup(list(places.values())))
    return groups


def _tower_levels(tower: Tower, imported: Collection[str]) -> tuple[list[str], Floats]:
    """The tower's cross-sections from the base up, and their heights as shares of its own."""
    for name, level in tower.levels.items():
        if name not in imported:
            raise Invalid(f"no such cross-section was imported{hint(name, imported)}", at=level)
        if not 0 <= level.si <= tower.height.si * (1 + 1e-9):
            raise Invalid("this lies outside the tower's height", at=level)
    rising = sorted(tower.levels, key=lambda name: tower.levels[name].si)
    heights = np.array([tower.levels[name].si for name in rising]) / tower.height.si
    if heights[0] > 1e-6 or heights[-1] < 1 - 1e-6:
        raise Invalid("the yielded height needs levels from the base to the top", "tower", "levels")
    return rising, heights


def _describe(sheet: Sheet, model: Imported, periods: tuple[Value, Value]) -> None:
    sheet.tag(Tag.TIME_HISTORY)
    sheet.text(
        "The earthquake's part of each history is added to the static forces with both signs, and with every "
        "permutation of signs where its directions were run apart. At each instant the DCR is the resultant "
        "moment over the nominal moment in its direction, at the axial load of that instant. It is followed at "
        f"{len(model.places)} places.",
        EM("3-2e, 6-4c"),
    )
    histories = [history for motions in model.histories.values() for history in motions.values()]
    record_components(sheet, [Components.along(history.components) for history in histories])
    if any("" in history.components for history in histories):
        sheet.assume(
            "permutations",
            "A motion given as one case is only reversed as a whole. If it has several components, the other "
            "permutations of their signs are among the motions, or do not govern.",
            EM("3-2e"),
        )
    step = max(history.time_step for history in histories)
    if step > min(period.si for period in periods) / STEPS_IN_A_PERIOD * (1 + 1e-9):
        text = f"The output step of {amount(step, TIME)} is more than a tenth of the period, so peaks may be missed."
        sheet.warn("coarse", text)


def _sign_cases(history: History, static: Floats, rows: list[int]) -> Iterator[tuple[str, Floats]]:
    """Each case's label, and its total forces (5, places, steps)."""
    for signs in product((1, -1), repeat=len(history.components)):
        terms = list(zip(signs, history.components.items(), strict=True))
        forces = static[rows, None] + sum(sign * part[rows] for sign, (_, part) in terms)
        label = " ".join(f"{'+' if sign > 0 else '−'}{axis or 'E'}" for sign, (axis, _) in terms)
        yield label, forces.transpose(2, 0, 1)
