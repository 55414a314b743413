"""Sliding, tipping and rocking of the tower on its base (EM 7-3, 7-4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.mechanics.governing import greatest
from quakesheet.methods.frames.checks import strongest
from quakesheet.methods.frames.rigidity import Cell
from quakesheet.methods.rigid_body.base import (
    BaseResponse,
    Resultants,
    base_response,
    check_base,
)
from quakesheet.methods.rigid_body.body import Mass
from quakesheet.methods.rigid_body.criteria import StabilityLimits
from quakesheet.methods.rigid_body.displacement import slip
from quakesheet.methods.rigid_body.inputs import Foundation
from quakesheet.methods.rigid_body.rocking import TippingBody, free_block, write_rocking
from quakesheet.methods.rigid_body.seismic import Inertia
from quakesheet.provisions import dynamics, stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, sym
from quakesheet.sheet.measures import DISPLACEMENT, FORCE, LENGTH, MOMENT, PRESSURE, RATIO

from .at_rest import base_of, net_weight, water_volumes
from .inputs import Inputs
from .model import Condition
from .slip import Slip, judge_slip
from .spectrum import Peaks, SpectralPeaks


@dataclass(frozen=True)
class BaseCase:
    """The base in one pool, shaken along one axis by one earthquake."""

    label: str
    block: TippingBody
    response: BaseResponse
    peaks: Peaks
    slip: Slip
    tipping: Value

    @property
    def tips(self) -> bool:
        return self.tipping.si > 1 or self.block.restoring_moment.si <= 0 or self.response.bearing is None

    @property
    def relative_eccentricity(self) -> float:
        """The eccentricity of the resultant over the length of the base."""
        forces = self.response.forces
        return forces.moment.si / forces.normal.si / self.block.base.length.si


def write_foundation(
    sheet: Sheet,
    tower: Inputs,
    foundation: Foundation,
    weight: Value,
    conditions: Sequence[Condition],
    quakes: Sequence[Earthquake],
    peaks: SpectralPeaks,
    critical: bool,
) -> None:
    """Work the case that slides most easily, tabulate them all, and check the worst under each earthquake."""
    sheet.heading("Sliding, tipping and rocking at the base", EM("7-3, 7-4"))
    sheet.tag(Tag.SEISMIC_COEFFICIENT, Tag.SLIDING_DISPLACEMENT)
    assumption = "The base is not anchored, and the full outside pool acts under it. Each direction is taken by itself."
    if conditions[0].water.shaft.footing.plan.circular:
        assumption += " The circular base is taken as its inscribed square."
    sheet.assume("base", assumption, EM("7-4b"))
    directions = list(product(conditions, range(2)))
    worked = greatest(directions, lambda direction: -_net_weight_per_mass(*direction))
    worked_pool, worked_axis = worked
    shown = strongest(quakes)
    sheet.text(
        "Sliding is checked by the seismic coefficient, and tipping with the response spectrum's moment. "
        f"The {worked_pool.name} pool along {'xy'[worked_axis]} slides first, and is worked under the "
        f"{shown.name}."
    )
    cases: dict[str, list[BaseCase]] = {quake.name: [] for quake in quakes}
    for condition, axis in directions:
        part = sheet.part(f"{condition.name}.base.{'xy'[axis]}").quiet((condition, axis) != worked)
        block, normal = _rigid_block(part, tower, foundation, weight, condition, axis)
        k_y = part.step(
            dynamics.YIELD_COEFFICIENT, N=normal, phi=foundation.friction_angle, W_e=block.inertia.weight
        )
        for quake in quakes:
            under = part.part(quake.name).quiet(quake is not shown)
            own = peaks[condition, quake.name, axis]
            response, moved = _slide(
                under, block, normal, k_y, foundation, quake, own, tower.peak_ground_velocity.get(quake.name)
            )
            tipping = under.step(dynamics.TIPPING_MOMENT_RATIO, M_o=own.moment, M_r=block.restoring_moment)
            cases[quake.name].append(
                BaseCase(f"{condition.name}, along {'xy'[axis]}", block, response, own, moved, tipping)
            )
    _tabulate(sheet, cases)
    for quake in quakes:
        part = sheet.part(f"base.{quake.name}", f"The base under the {quake.name}", level=3)
        _check(
            part,
            cases[quake.name],
            foundation,
            quake,
            StabilityLimits(quake, tower.criteria, tower.key, critical),
        )
        judge_slip(part, {case.label: case.slip for case in cases[quake.name]}, tower, quake)
    _check_rocking(sheet, cases, quakes)


def _net_weight_per_mass(condition: Condition, axis: int) -> float:
    """Proportional to the yield acceleration: the case in which it is least slides first."""
    return float(net_weight(condition) / condition.structure.system.frame.masses[:, axis].sum())


def _rigid_block(
    sheet: Sheet, tower: Inputs, foundation: Foundation, weight: Value, condition: Condition, axis: int
) -> tuple[TippingBody, Value]:
    """The rigid body for one direction, and the net weight on its base."""
    frame = condition.structure.system.frame
    quiet = sheet.quiet()
    known = {"W": weight, "gamma_w": tower.water_unit_weight, **water_volumes(sheet, condition)}
    normal = sheet.step_from(dynamics.NET_WEIGHT, known)
    base = base_of(sheet, condition, axis)
    masses = frame.masses[:, axis]
    heights = frame.coordinates[:, 2]
    centre = masses @ heights / masses.sum()
    gyration = math.sqrt((masses @ (heights - centre) ** 2 + frame.masses[:, 4 - axis].sum()) / masses.sum())
    method = "Sum over the nodes"
    total = sheet.computed(
        "W_e", GRAVITY * masses.sum(), FORCE, "Weight with added water", method, symbol="W_e"
    )
    height = sheet.computed(
        "h_e", centre, LENGTH, "Height of the centre of mass, with added water", method, symbol="h_e"
    )
    inertia = Inertia([Mass("Tower", total, base.length.si / 2, centre, gyration)], total, height)
    at_rest = quiet.computed("M_s", 0.0, MOMENT, "Static moment", "Symmetry", symbol="M_s")
    return free_block(sheet, base, normal, at_rest, inertia, foundation.compressive_strength), normal


def _slide(
    sheet: Sheet,
    block: TippingBody,
    normal: Value,
    k_y: Value,
    foundation: Foundation,
    quake: Earthquake,
    peaks: Peaks,
    ground_velocity: Value | None,
) -> tuple[BaseResponse, Slip]:
    """The base's response to the seismic coefficient, and the slip of the flexible tower."""
    inertia = block.inertia
    shear = sheet.step(dynamics.INERTIA_FORCE, k_h=quake.kh, W_e=inertia.weight)
    moment = sheet.step(dynamics.INERTIA_MOMENT, T=shear, h_e=inertia.height)
    forces = Resultants(normal, shear, moment)
    opened = forces.reaction(block.base).opening(at_heel=True)  # by symmetry, at each edge in turn
    response = base_response(sheet, block.base, forces, foundation, cracks=(opened, opened))
    peak = sheet.step(dynamics.AVERAGE_ACCELERATION, V_o=peaks.shear, W_e=inertia.weight, a_m=quake.pga)
    if ground_velocity:
        velocity = sheet.step(stability.SCALED_VELOCITY, v_m=ground_velocity, A=peak, a_m=quake.pga)
    else:
        velocity = sheet.step(stability.ASSUMED_VELOCITY, A=peak)
    return response, Slip(slip(sheet, "slip", k_y, peak, velocity), k_y.si / peak.si)


def _tabulate(sheet: Sheet, cases: dict[str, list[BaseCase]]) -> None:
    columns = [
        Column("Event"),
        Column("Pool"),
        Column("", FORCE, "N"),
        Column("", RATIO, "FS", 3),
        Column("", LENGTH, "e", 3),
        Column("", PRESSURE, "q", 3),
    ]
    columns += [
        Column("", DISPLACEMENT, "Delta", 2),
        Column("", MOMENT, "M_o"),
        Column("", MOMENT, "M_r"),
        Column("Tips"),
    ]
    rows: list[list[Cell]] = []
    for quake, under_quake in cases.items():
        for case in under_quake:
            response = case.response
            sliding = [
                response.forces.normal,
                response.safety,
                response.eccentricity,
                response.bearing,
                case.slip.displacement,
            ]
            tipping = [case.peaks.moment, case.block.restoring_moment]
            rows.append([quake, case.label, *sliding, *tipping, "Yes" if case.tips else "No"])
    note = (
        f"{sym('FS')} against sliding, the resultant's distance {sym('e')} and the bearing pressure {sym('q')} are by the "
        f"seismic coefficient; {sym('Delta')} is the slip. The tower tips if the spectrum's moment {sym('M_o')} passes the "
        f"restoring moment {sym('M_r')}, or if the resultant leaves the base."
    )
    sheet.table("base", "Sliding and tipping in every case", columns, rows, note=note)


def _check(
    sheet: Sheet,
    cases: Sequence[BaseCase],
    foundation: Foundation,
    quake: Earthquake,
    limits: StabilityLimits,
) -> None:
    """The seismic coefficient's checks, whether or not the tower tips. Its rocking may supersede the resultant's."""
    farthest = greatest(cases, lambda case: case.relative_eccentricity)
    # Only the case farthest out for its own length is held to the limit on the resultant.
    alike = [replace(case.response, eccentricity=farthest.response.eccentricity) for case in cases]
    check_base(sheet, farthest.block.base, alike, foundation, limits)
    if foundation.cohesion.si and any(case.response.bearing is None for case in cases):
        sheet.text("The resultant leaves the base, so no cohesion is counted against sliding.")
    if quake.level == "OBE":
        sheet.check(
            "tipping",
            greatest(cases, lambda case: case.tipping.si).tipping,
            "Tipping, response spectrum",
            at_most=1.0,
            reference=EM("2-3b, 7-4a"),
            earthquake=quake.name,
            advice="Under the OBE the response is to be elastic, so the base must not lift. Widen or anchor it.",
            tags=[Tag.ROTATION, Tag.RESPONSE_SPECTRUM],
        )
    if not any(case.tips for case in cases):
        sheet.text(f"The tower does not tip under the {quake.name}, so it does not rock.", EM("7-4a"))
    _leave_missing_strengths_open(sheet, cases, foundation, quake)
    if foundation.cohesion.si:
        _leave_broken_bond_open(sheet, cases, foundation, quake)


def _leave_broken_bond_open(
    sheet: Sheet, cases: Sequence[BaseCase], foundation: Foundation, quake: Earthquake
) -> None:
    """A base that tips has lost all its bond, though the seismic coefficient leaves some of it closed."""
    friction = math.tan(foundation.friction_angle.si)
    for case in cases:
        forces = case.response.forces
        if case.tips and friction * forces.normal.si < forces.shear.si:
            sheet.leave_open(
                "broken_bond",
                f"The tower tips under the {quake.name}, which breaks the bond of its base, and friction alone does "
                "not hold it.",
                [Tag.SLIDING, Tag.SEISMIC_COEFFICIENT],
                advice="Widen the base, or judge its slip against an `allowable_displacement`.",
                earthquake=quake.name,
                reference=EM("7-3, 7-4a"),
            )
            return


def _leave_missing_strengths_open(
    sheet: Sheet, cases: Sequence[BaseCase], foundation: Foundation, quake: Earthquake
) -> None:
    """A crushed toe shortens the lever of the weight. The rock is at least as strong as its allowable bearing."""
    if not foundation.allowable_bearing:
        text = "No allowable bearing is given."
        sheet.leave_open("no_allowable_bearing", text, [Tag.BEARING], earthquake=quake.name)
        return
    if foundation.compressive_strength:
        return
    for case in cases:
        base = case.block.base
        crushed = case.response.forces.normal.si / (
            foundation.allowable_bearing.si * base.span * base.length.si
        )
        if case.tipping.si > 1 - crushed:
            text = (
                f"The tower tips under the {quake.name}, or may if its toe crushes, and no strength is given."
            )
            advice = "Give the foundation's `compressive_strength`."
            sheet.leave_open("no_toe_strength", text, [Tag.ROTATION], advice=advice, earthquake=quake.name)
            return


def _check_rocking(sheet: Sheet, cases: dict[str, list[BaseCase]], quakes: Sequence[Earthquake]) -> None:
    """Check rocking under each earthquake, in the tipping case that is nearest to overturning."""
    worst = []
    for quake in quakes:
        tipping = [case for case in cases[quake.name] if case.tips]
        if tipping:
            worst.append(
                (quake, greatest(tipping, lambda case: -case.block.tipping.si * case.block.lever.si))
            )
    if worst:
        sheet.heading("Rocking", EM("7-4c"), level=3)
        taken = "; ".join(f"{case.label}, under the {quake.name}" for quake, case in worst)
        sheet.text(f"Of the cases that tip, that nearest to overturning is taken: {taken}.")
        write_rocking(sheet, [(sheet.part(f"base.{quake.name}"), quake, case.block) for quake, case in worst])
