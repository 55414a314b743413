"""The shear rows of Table 6-1b, on the mean stresses through an arch dam's thickness: diagonal tension and sliding."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from quakesheet.mechanics.arch.response import CANTILEVER, PRINCIPAL, Envelope
from quakesheet.mechanics.arch.sections import Cut
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest
from quakesheet.methods.dams.tension import joint_water_pressure, lift_joint_ratio
from quakesheet.methods.uplift import question_dry_joints
from quakesheet.provisions.acceptance import PLAIN
from quakesheet.provisions.arch_dams import PEAK_OVER_MEAN_SHEAR, SHEAR_FRICTION
from quakesheet.provisions.plain_concrete import DIAGONAL_DCR, DIAGONAL_TENSION, SLIDING_DCR
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value, amount
from quakesheet.sheet.measures import LENGTH, RATIO, STRESS

from .inputs import SlidingPlane
from .model import ArchModel
from .stages import AFTER_EARTHQUAKE, Stage

SURFACES = {Cut.LIFT: ("lift_joints", "the lift joints"), Cut.CONTACT: ("contact", "the rock")}
JUSTIFY_SLIP = "Show separately that the blocks stay in place, and say how in that arrangement's `sliding_justification`."
SLIP_ELSEWHERE = (
    "Confirm greater strengths by tests. Or analyze the dam separately with joints that can slip, and name that "
    "calculation in an exclusion."
)


def describe_shear(sheet: Sheet, model: ArchModel) -> None:
    """Say how shear is judged, and leave open the surfaces whose strength is not given, or that are too dry."""
    sheet.assume(
        "shear",
        "The shear rows of Table 6-1b are applied to the arch dam's mean stresses through its thickness, one row of "
        "bricks at a time, with no redistribution. Diagonal tension comes from radial shear, which is parabolic; shear "
        "in the plane of a face counts in the principal tension. Sliding is resisted by friction, and by cohesion on "
        "the part of the thickness where tension never exceeds the lift joints' static strength. A crack that is open "
        "at rest, or after the earthquake, holds the reservoir's full pressure.",
        EM("Table 6-1b"),
    )
    for cut, (key, surface) in SURFACES.items():
        plane = model.sliding_planes[cut]
        tags = [Tag.SLIDING_SHEAR, Tag.TENSION] if cut == Cut.LIFT else [Tag.SLIDING_SHEAR]
        question_dry_joints(sheet, key, plane.uplift, plane.justification, f"{key}.justification", tags)
        if not plane.friction_angle:
            sheet.leave_open(
                f"no_friction.{key}",
                f"Sliding on {surface} is not checked, because no shear strength is given.",
                [Tag.SLIDING_SHEAR],
                advice=f"Give `{key}.friction_angle` and `{key}.cohesion`.",
                reference=EM("Table 6-1b"),
            )


def check_shear(
    sheet: Sheet, model: ArchModel, envelope: Envelope, stage: Stage, slip_accepted: bool = False
) -> None:
    """Diagonal tension, and sliding on the lift joints and on the rock, each where it is worst."""
    _check_diagonal_tension(sheet.part("diagonal"), model, envelope, stage)
    for sliding in slidings(model, envelope):
        _check_sliding(sheet, model, sliding, stage, slip_accepted)


def check_after_earthquake(sheet: Sheet, model: ArchModel, shaken: Envelope) -> None:
    """Sliding under the static loads, on the cracks that the envelope of the earthquakes leaves."""
    found = slidings(model, replace(shaken, shear=model.at_rest.shear), wetted_by=shaken)
    if not found:
        return
    part = sheet.part("post_earthquake", "After the earthquake", EM("6-6b(2)"))
    part.text(
        "The static loads act on the cracked dam. Wherever an earthquake's last complete analysis, or a later one, takes the "
        "tension past the lift joints' static strength, the cohesion is lost, and the crack holds the reservoir's full "
        "pressure. The manual asks this of gravity dams; it is applied here to the lift joints and the contact."
    )
    for sliding in found:
        _check_sliding(part, model, sliding, AFTER_EARTHQUAKE)


# Diagonal tension


def diagonal_tensions(model: ArchModel, envelope: Envelope) -> Floats:
    """On the planes across arches and cantilevers, which come first."""
    return envelope.shear.severity[model.dam.planes.cut <= Cut.ARCH]


def _check_diagonal_tension(sheet: Sheet, model: ArchModel, envelope: Envelope, stage: Stage) -> None:
    plane = first_greatest(diagonal_tensions(model, envelope))
    member = "an arch" if model.dam.planes.cut[plane] == Cut.ARCH else "a cantilever"
    normal, shear = _record_stresses(sheet, envelope.shear.normal[plane], envelope.shear.shear[plane], stage)
    note = f"Across {member}, at {_place(model, plane)}."
    tension = sheet.step(DIAGONAL_TENSION, sigma_n=normal, k_v=PEAK_OVER_MEAN_SHEAR, tau=shear, note=note)
    row = PLAIN["diagonal_tension"]
    sheet.check(
        "shear",
        sheet.step(DIAGONAL_DCR, sigma_dt=tension, f_t=model.concrete.tensile_strengths().parent),
        f"Diagonal tension, {stage.label}",
        at_most=stage.allowable("diagonal_tension"),
        reference=row.reference,
        earthquake=stage.earthquake,
        advice=stage.advice(row.advice),
        tags=stage.table_tags(Tag.SHEAR),
    )


# Sliding


@dataclass(frozen=True)
class Sliding:
    """The plane of one surface that is nearest to sliding. `ratio` is infinite if it has no strength left."""

    cut: Cut
    plane: int
    normal: float
    shear: float
    pressure: float
    bonded: float  # the share of the thickness that has not cracked
    ratio: float


def slidings(model: ArchModel, envelope: Envelope, wetted_by: Envelope | None = None) -> list[Sliding]:
    """The worst plane of each surface that has a strength. Water fills the cracks of `wetted_by`, or those at rest."""
    found = []
    for cut, surface in model.sliding_planes.items():
        if not surface.friction_angle:
            continue
        planes = np.flatnonzero(model.dam.planes.cut == cut)
        normal = envelope.shear.normal[planes]
        shear = envelope.shear.shear[planes]
        bonded = _bonded_shares(model, envelope, cut)
        pressure = _pressures(model, cut, _bonded_shares(model, wetted_by or model.at_rest, cut))
        strength = bonded * surface.cohesion.si - (normal + pressure) * np.tan(surface.friction_angle.si)
        ratios = np.divide(shear, strength, out=np.full_like(shear, np.inf), where=strength > 0)
        worst = first_greatest(ratios if strength.min() > 0 else -strength)
        numbers = [float(each[worst]) for each in (normal, shear, pressure, bonded, ratios)]
        found.append(Sliding(cut, int(planes[worst]), *numbers))
    return found


def _bonded_shares(model: ArchModel, envelope: Envelope, cut: Cut) -> Floats:
    """The share of each plane's thickness that never cracks, with the peak DCR straight between the two faces.

    The contact may lie at any slope, so it takes the principal tension.
    """
    column = CANTILEVER if cut == Cut.LIFT else PRINCIPAL
    strength = model.concrete.tensile_strengths().joint.si
    on_faces = lift_joint_ratio(envelope.highest[:, column], model.pore_pressure, strength)
    planes = model.dam.planes
    low, high = np.sort(on_faces[planes.facets[planes.cut == cut]], axis=1).T
    return np.clip((1 - low) / np.maximum(high - low, 1e-12), 0, 1)


def _pressures(model: ArchModel, cut: Cut, intact: Floats) -> Floats:
    """The mean water pressure on each plane, of which the share `intact` has no crack."""
    planes = model.dam.planes
    levels = planes.places[planes.cut == cut, 2]
    unit_weight = model.inputs.water_unit_weight.si
    in_crack = joint_water_pressure(levels, np.zeros_like(levels), *model.pool_levels, unit_weight)
    seeping = joint_water_pressure(levels, np.full_like(levels, 0.5), *model.pool_levels, unit_weight)
    return intact * model.sliding_planes[cut].uplift.si * seeping + (1 - intact) * in_crack


def _check_sliding(
    sheet: Sheet, model: ArchModel, sliding: Sliding, stage: Stage, slip_accepted: bool = False
) -> None:
    """Where a plane slips after the earthquake or with joints, the model cannot follow it, and sliding is left open."""
    key, surface = SURFACES[sliding.cut]
    sheet = sheet.part(key)
    place = _place(model, sliding.plane)
    title = f"Sliding on {surface}, {stage.label}"
    ratio = _work_sliding(sheet, model.sliding_planes[sliding.cut], sliding, stage, place)
    allowable = stage.allowable("sliding_shear")
    finding = f"At {place}, tension and water pressure leave the plane no shear strength."
    if ratio:
        finding = f"At {place}, the DCR is {ratio}, and {allowable:g} is allowed."
    tags = stage.table_tags(Tag.SLIDING_SHEAR)
    row = PLAIN["sliding_shear"]
    advice = stage.advice("Confirm greater strengths by tests, or go on to an analysis with joints (6-6c).")
    if sliding.ratio > allowable and slip_accepted:
        sheet.warn("slips", f"{title}: the engineer accepts that a plane slips. {finding}", EM("6-6c(1)"))
    elif sliding.ratio > allowable and stage.tag in (Tag.NONLINEAR_DYNAMIC, Tag.POST_EARTHQUAKE):
        sheet.leave_open(
            "slips",
            f"{title}: the model cannot follow a joint that slips. {finding}",
            [Tag.SLIDING_SHEAR] if stage.quake else tags,
            advice=JUSTIFY_SLIP if stage.quake else SLIP_ELSEWHERE,
            earthquake=stage.earthquake,
            reference=EM("6-6c(1)"),
        )
    elif ratio:
        sheet.check(
            "sliding",
            ratio,
            title,
            at_most=allowable,
            reference=row.reference,
            earthquake=stage.earthquake,
            advice=advice,
            tags=tags,
        )
    else:
        sheet.require(
            "sliding",
            False,
            title,
            "No strength is left.",
            reference=row.reference,
            earthquake=stage.earthquake,
            advice=advice,
            tags=tags,
        )


def _work_sliding(
    sheet: Sheet, surface: SlidingPlane, sliding: Sliding, stage: Stage, place: str
) -> Value | None:
    """Work the plane's DCR; None if it has no strength."""
    assert surface.friction_angle is not None
    normal, shear = _record_stresses(sheet, sliding.normal, sliding.shear, stage)
    quiet = sheet.quiet()
    strength = sheet.step(
        SHEAR_FRICTION,
        r_b=quiet.computed(
            "r_b", sliding.bonded, RATIO, "Uncracked share of the thickness", stage.method, symbol="r_b"
        ),
        c=surface.cohesion,
        sigma_n=normal,
        u=quiet.computed("u", sliding.pressure, STRESS, "Mean water pressure", "Hydrostatic", symbol="u"),
        phi=surface.friction_angle,
        title=f"Shear-friction strength of {SURFACES[sliding.cut][1]}",
        note=f"At {place}.",
    )
    return sheet.step(SLIDING_DCR, tau=shear, tau_SF=strength) if strength.si > 0 else None


def _record_stresses(sheet: Sheet, normal: float, shear: float, stage: Stage) -> tuple[Value, Value]:
    quiet = sheet.quiet()
    return (
        quiet.computed("sigma_n", normal, STRESS, "Mean normal stress", stage.method, symbol="sigma_n"),
        quiet.computed("tau", shear, STRESS, "Mean shear stress", stage.method, symbol="tau"),
    )


def _place(model: ArchModel, plane: int) -> str:
    x, _, z = model.dam.planes.places[plane]
    return f"x = {amount(round(x, 3), LENGTH)}, z = {amount(round(z, 3), LENGTH)}"
