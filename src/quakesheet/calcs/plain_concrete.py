"""`kind = "plain_concrete"`: stresses in mass concrete against Table 6-1b."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import Field

from quakesheet.chapters.concrete import concrete_properties
from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.governing import first_greatest
from quakesheet.methods.members import Allowables, Loading
from quakesheet.methods.members.demands import (
    MOST_ROWS,
    Demand,
    PlaceDemands,
    Tabulated,
    leave_open_for_live_load,
    read_demands,
)
from quakesheet.methods.members.effects import (
    AT_REST,
    Action,
    CombinedLoads,
    Effects,
    describe_combinations,
    effects_table,
    worst,
)
from quakesheet.methods.members.verdicts import Verdict, listed, ratio_table, warn_of
from quakesheet.project.fields import Angle, File, Invalid, MaterialName, Model, Ratio, Stress, entry
from quakesheet.project.front import Calc
from quakesheet.project.members import Justified, PlainAllowables
from quakesheet.provisions import plain_concrete
from quakesheet.provisions.acceptance import PLAIN
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Formula, Sheet, Tag, Value
from quakesheet.sheet.measures import STRESS
from quakesheet.sheet.working import Working

TITLE = "Stresses in plain concrete"

ACTIONS = (
    Action("stress", "sigma", "Stress at the face", STRESS),
    Action("normal", "sigma_n", "Mean normal stress on the plane", STRESS),
    Action("shear", "tau", "Mean shear stress on the plane", STRESS, sign_matters=False),
)


class Stresses(Demand):
    """The stresses at one point from one load. Tension is positive; one left out is zero."""

    point: str = entry("Point")
    stress: Stress | None = entry("Stress at the face", "sigma", default=None)
    normal: Stress | None = entry("Mean normal stress on the plane", "sigma_n", default=None)
    shear: Stress | None = entry("Mean shear stress on the plane", "tau", default=None)


class PointDetails(Model):
    """What one point has of its own."""

    lift_joint: bool = entry("It lies on a lift joint", default=True)


class Inputs(Justified, Tabulated, Calc):
    """Tension, compression, diagonal tension and sliding in plain concrete, from a linear analysis."""

    material: MaterialName = entry("Concrete")
    demands: Annotated[list[Stresses], Field(min_length=1, max_length=MOST_ROWS)] | File = entry(
        "Stresses: a list, or a CSV file or workbook"
    )
    points: dict[str, PointDetails] | None = entry("Point", default=None)
    friction_angle: Angle | None = entry(
        "Angle of friction on the planes", "phi", default=None, above=0, below="90 deg"
    )
    cohesion: Stress = entry("Cohesion on the planes", "c", default="0 psi", at_least=0)
    shear_peak: Ratio = entry("Peak over mean shear stress", "k_v", default=1.5, at_least=1)
    allowable: PlainAllowables | None = entry("Allowable DCR", default=None)


def _in_tension(work: Working, ratio: Formula) -> float:
    """A point knows one tensile strength: the lift joint's, or the parent concrete's."""
    return work.step(ratio, f_t="f_tj" if "f_tj" in work.numbers else "f_t")


def _diagonal_tension(work: Working) -> float:
    work.step(plain_concrete.DIAGONAL_TENSION)
    return _in_tension(work, plain_concrete.DIAGONAL_DCR)


def _sliding(work: Working) -> float:
    strength = work.step(plain_concrete.SLIDING_STRENGTH)
    if strength > 0:
        return work.step(plain_concrete.SLIDING_DCR)
    return math.inf


def _flexural_tension(work: Working) -> float:
    return _in_tension(work, plain_concrete.TENSION_DCR)


def _compression(work: Working) -> float:
    """At rest the concrete has its static strength alone."""
    return work.step(plain_concrete.COMPRESSION_DCR, f_cd="f_cd" if "f_cd" in work.numbers else "f_c_prime")


@dataclass(frozen=True)
class _FailureMode:
    """A way to fail: the stresses that it takes (the last being its cause), its working and its columns."""

    title: str
    stresses: tuple[str, ...]
    ratio: Callable[[Working], float]
    columns: tuple[str, ...]


MODES = {
    "tension": _FailureMode(
        "Tension due to flexure",
        ("sigma",),
        _flexural_tension,
        ("sigma", "f_t", "f_tj"),
    ),
    "compression": _FailureMode("Compression", ("sigma",), _compression, ("sigma", "f_c_prime", "f_cd")),
    "diagonal_tension": _FailureMode(
        "Diagonal tension", ("sigma_n", "tau"), _diagonal_tension, ("tau", "sigma_dt", "f_t", "f_tj")
    ),
    "sliding_shear": _FailureMode(
        "Shear due to sliding", ("sigma_n", "tau"), _sliding, ("sigma_n", "tau", "tau_SF")
    ),
}


LIMIT_STATES = {
    "tension": Tag.TENSION,
    "compression": Tag.COMPRESSION,
    "diagonal_tension": Tag.SHEAR,
    "sliding_shear": Tag.SLIDING_SHEAR,
}


@dataclass(frozen=True)
class _Point:
    """A point under one earthquake; or at rest, if it has no `loading`."""

    place: PlaceDemands
    effects: Effects
    loading: Loading | None
    cases: list[CombinedLoads]
    strengths: dict[str, Value]

    @property
    def quake(self) -> Earthquake | None:
        return self.loading.quake if self.loading else None

    def work(
        self, mode: _FailureMode, case: CombinedLoads, sheet: Sheet | None = None
    ) -> tuple[Working, float]:
        if self.loading:
            work = self.effects.working(self.loading, sheet)
            self.effects.combine(work, self.loading, case, mode.stresses)
        else:
            work = self.effects.at_rest(sheet)
        work.know(**self.strengths)
        return work, mode.ratio(work)

    def is_loaded_in(self, mode: _FailureMode) -> bool:
        """Whether the stress that causes this failure is other than zero in any combination."""
        if mode.ratio is _diagonal_tension and any(case.totals["sigma_n"] > 0 for case in self.cases):
            return True  # with no shear, the mean normal stress is itself the principal tension
        return any(case.totals[mode.stresses[-1]] for case in self.cases)

    def governing(self, mode: _FailureMode) -> tuple[CombinedLoads, float]:
        ratios = {case: self.work(mode, case)[1] for case in self.cases}
        return worst(ratios), max(ratios.values())


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """Check every point that the demands name; the governing one of each action is worked in full."""
    details = inputs.points or {}
    places = read_demands(sheet, context, inputs, inputs.demands, "point", ACTIONS, details)
    describe_combinations(sheet, inputs.combination, places[0].earthquakes)
    sheet.assume(
        "strengths",
        "Unless stated otherwise, a point lies on a lift joint and has its strength. "
        f"Sliding is resisted by the static cohesion and friction. {plain_concrete.COMPRESSION_BASIS} "
        "At rest, no strength has any gain with strain rate.",
        EM("5-4a(1)"),
    )
    allowables = Allowables(sheet, PLAIN, inputs.allowable, inputs.justification)
    points = _points(sheet, inputs, places, context)
    effects_table(
        sheet, "Point", {point.place.label: point.effects for point in points}, "Tension is positive."
    )
    _warn_of_missing_stresses(sheet, places)
    for action, mode in MODES.items():
        loaded = [point for point in points if point.is_loaded_in(mode)]
        if not loaded:
            continue
        if action == "sliding_shear" and not inputs.friction_angle:
            raise Invalid("the check of sliding under the shear stresses needs this", "friction_angle")
        _check_action(sheet, action, loaded, allowables)
    _question_mean_compression(sheet, points)
    _question_live_load(sheet, inputs, places, allowables, context)


def _question_mean_compression(sheet: Sheet, points: Sequence[_Point]) -> None:
    """The stress at a point's face says nothing of the other face, which carries at least the plane's mean."""
    crushed = []
    for point in points:
        strength = point.strengths.get("f_cd") or point.strengths["f_c_prime"]
        if any(-case.totals["sigma_n"] > strength.si for case in point.cases):
            crushed.append(point.place.label)
    if crushed:
        sheet.leave_open(
            "mean_compression",
            f"{listed(list(dict.fromkeys(crushed)))}: the mean normal stress exceeds the compressive strength.",
            [Tag.COMPRESSION],
            advice="Correct `normal`, or add a point at the plane's other face.",
        )


def _question_live_load(
    sheet: Sheet, inputs: Inputs, places: Sequence[PlaceDemands], allowables: Allowables, context: Context
) -> None:
    """Leave open each point that would fail if its live load were absent."""
    lasting = []
    for place in places:
        if place.without_live_load is not None:
            lasting.append(replace(place, static=place.without_live_load))
    points = _points(Sheet.blank(), inputs, lasting, context)
    for action, mode in MODES.items():
        if action == "sliding_shear" and not inputs.friction_angle:
            continue
        failing: dict[str, list[str]] = {}
        for point in points:
            if point.is_loaded_in(mode) and point.governing(mode)[1] > _allowable(
                action, point.quake, allowables
            ):
                failing.setdefault(point.quake.name if point.quake else "", []).append(point.place.label)
        for quake, labels in failing.items():
            leave_open_for_live_load(sheet, labels, LIMIT_STATES[action], quake)


def _points(sheet: Sheet, inputs: Inputs, places: Sequence[PlaceDemands], context: Context) -> list[_Point]:
    """Each point at rest and under each earthquake."""
    details = inputs.points or {}
    points = []
    for place in places:
        effects = Effects(sheet.part(place.name), ACTIONS, place.static, place.earthquakes)
        own = details.get(place.label, PointDetails())
        static = effects.at_rest()
        at_rest = CombinedLoads(AT_REST, None, {action.symbol: static[action.symbol] for action in ACTIONS})
        points.append(_Point(place, effects, None, [at_rest], _strengths(inputs, own, context, shaken=False)))
        strengths = _strengths(inputs, own, context, shaken=True)
        for loading in place.earthquakes:
            points.append(
                _Point(place, effects, loading, effects.cases(loading, inputs.combination), strengths)
            )
    return points


def _warn_of_missing_stresses(sheet: Sheet, places: Sequence[PlaceDemands]) -> None:
    for key, unchecked in (("stress", "tension and compression"), ("shear", "diagonal tension and sliding")):
        lacking = [place.label for place in places if not place.carries(key)]
        text = f"no {key} is given, so {unchecked} are not checked."
        warn_of(sheet, f"no_{key}", lacking, text, EM("Table 6-1b"))


def _strengths(inputs: Inputs, details: PointDetails, context: Context, shaken: bool) -> dict[str, Value]:
    """The strengths and constants at one point, by their symbols in the formulas."""
    with context.locating((*inputs.key, "material")):
        concrete = concrete_properties(context, inputs.material)
    tension = concrete.tensile_strengths()
    strengths: dict[str, Value] = {"f_tj": tension.joint} if details.lift_joint else {"f_t": tension.parent}
    strengths.update(c=inputs.cohesion, k_v=inputs.shear_peak)
    if shaken:
        strengths["f_cd"] = concrete.dynamic_compression
    else:
        strengths["f_c_prime"] = concrete.inputs.strength
    if inputs.friction_angle:
        strengths["phi"] = inputs.friction_angle
    return strengths


def _allowable(action: str, quake: Earthquake | None, allowables: Allowables) -> float:
    """The allowable DCR. That of compression is not in Table 6-1b."""
    if action in PLAIN:
        return allowables.limit(action, quake).si
    return plain_concrete.COMPRESSION.at(quake.level if quake else "OBE")


def _check_action(sheet: Sheet, action: str, points: list[_Point], allowables: Allowables) -> None:
    mode = MODES[action]
    screened = [point.governing(mode) for point in points]
    limits = [_allowable(action, point.quake, allowables) for point in points]
    usages = [ratio / limit for (_, ratio), limit in zip(screened, limits, strict=True)]
    governing = first_greatest(usages)
    sheet.heading(mode.title)
    verdicts = []
    for index, (point, (case, _)) in enumerate(zip(points, screened, strict=True)):
        label = point.place.label
        quake = point.quake
        part = sheet.part(point.place.name).part(quake.name if quake else "static").quiet(index != governing)
        if part.shown:
            when = f"under the {quake.name} in the combination {case.name}" if quake else "at rest"
            part.text(f"Point “{label}” governs, {when}.")
        work, ratio = point.work(mode, case, part.part(action))
        check = _check(part, action, work, ratio, point, allowables)
        verdicts.append((label, Verdict(check, case.name, work.records)))
    if len(verdicts) > 1:
        ratio_table(sheet, action, mode.title, "Point", dict.fromkeys(mode.columns, STRESS), verdicts)


def _check(
    sheet: Sheet, action: str, work: Working, ratio: float, point: _Point, allowables: Allowables
) -> Check:
    label = point.place.label
    quake = point.quake
    if math.isinf(ratio):
        finding = f"A mean normal stress of {work.records['sigma_n']} leaves the plane no strength."
        return allowables.fail(sheet, action, finding, label, quake)
    if action in PLAIN:
        return allowables.check(sheet, action, work.records["DCR"], label, quake)
    return sheet.check(
        action,
        work.records["DCR"],
        f"Compression: {label}" if quake else f"Compression at rest: {label}",
        at_most=_allowable(action, quake, allowables),
        earthquake=quake.name if quake else "",
        advice=plain_concrete.COMPRESSION.advice,
        tags=[Tag.COMPRESSION, allowables.stage if quake else Tag.AT_REST],
    )
