"""The whole stability calculation, in the order of its sheets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.errors import hint
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.uplift import Uplift
from quakesheet.project.dam_loads import Water
from quakesheet.project.fields import Invalid
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value

from . import figures, loads
from .areas import tabulate_areas
from .backfill import Thrust, add_backfill
from .body import Body, measured
from .criteria import STATIC_CONDITIONS, StabilityLimits
from .displacement import check_displacement, yield_coefficients
from .inputs import Options, Shape
from .rocking import TippingBody, free_block, tipping_with_backfill, tips, write_rocking
from .seismic import Shaken, check_shaking, effective_weight
from .static import StaticState, static_state


@dataclass(frozen=True)
class Loaded:
    """A body with its static loads, the uplift under it, and the thrust of any backfill."""

    body: Body
    uplift: Uplift
    thrust: Thrust | None


@dataclass(frozen=True)
class Stability:
    """What other calculations take from this one."""

    loaded: Loaded
    static: StaticState
    k_y: Value


def assess(
    sheet: Sheet, shape: Shape, water: Water, options: Options, quakes: Sequence[Earthquake], critical: bool
) -> Stability:
    """Write the loads, the static checks, and the checks under each earthquake."""
    _refuse_stray_criteria(options, quakes)
    sheet.tag(Tag.SEISMIC_COEFFICIENT, Tag.SLIDING_DISPLACEMENT)

    def limits(condition: str | Earthquake) -> StabilityLimits:
        return StabilityLimits(condition, options.criteria, options.key, critical)

    loaded = load(sheet, shape, water, options.added_water == "westergaard", quakes)
    body, foundation = loaded.body, options.foundation
    if not foundation.allowable_bearing:
        text = "No allowable bearing pressure is given, so the pressures under the base are found but not checked."
        sheet.warn("no_bearing", text, EM("7-4a"))
    static = static_state(
        sheet.part("static", "Static stability"), body, loaded.uplift, options, limits("static")
    )

    sheet.heading("Onset of sliding and tipping", EM("7-3b, 7-4b"))
    shaken = Shaken(body.base, static, effective_weight(sheet, body.base, body.masses), loaded.thrust)
    yields = yield_coefficients(sheet, shaken, foundation)
    block = _block(sheet, shaken, foundation.compressive_strength) if static.response.bearing else None

    strongest, worked = _strongest(quakes), _strongest([one for one in quakes if shaken.has_solution(one)])
    rocking = []
    for index, quake in enumerate(quakes):
        part = sheet.part(quake.name, f"Under the {quake.name}", EM("7-3a"))
        if worked and quake is not worked and shaken.has_solution(quake):
            where = "below" if any(later is worked for later in quakes[index:]) else "above"
            part.text(f"The tables here follow the steps that are worked {where}, under the {worked.name}.")
        sign = check_shaking(part, shaken, quake, foundation, limits(quake), quake is worked)
        if quake is worked and sign:
            diagram, increments = loaded.uplift.diagram(static.crack), shaken.increments(sign * quake.kh.si)
            figures.draw_free_body(
                part, f"Free body under the {quake.name}", body, static.loads, diagram, increments
            )
        part.heading(f"Displacement and tipping under the {quake.name}", level=3)
        spectral = quake.acceleration(part, options.period) if options.period else None
        check_displacement(part, quake, yields, options, spectral, quake is strongest)
        if block and tips(part, quake, block, spectral):
            rocking.append((part, quake, block))
    if rocking:
        sheet.heading("Rocking", EM("7-4c"))
        write_rocking(sheet, rocking)

    if crack := options.post_earthquake_crack:
        if crack.si > body.base.length.si * (1 + 1e-9):
            raise Invalid("is longer than the base", at=crack)
        part = sheet.part("post_earthquake", "After the earthquake", EM("H-7b"))
        static_state(part, body, loaded.uplift, options, limits("post_earthquake"), crack)
    return Stability(loaded, static, yields["best"])


def load(
    sheet: Sheet, shape: Shape, water: Water, westergaard: bool = True, quakes: Sequence[Earthquake] = ()
) -> Loaded:
    """Draw the section, and work every static load and added mass."""
    body = measured(sheet, shape, [water.headwater, water.tailwater])
    uplift, fill = loads.base_uplift(body, water), shape.backfill
    figures.draw_section(sheet, body, water)
    sheet.assume(
        "rigid_body",
        "The structure is a rigid body on a level base that carries no tension. The ground shakes horizontally, "
        "in the plane of the section, and uplift does not change while it does.",
        EM("7-1, H-5b"),
    )
    sheet.heading("Loads")
    loads.add_weights(sheet, body, water)
    head = loads.add_pool(sheet, body, water, "heel", body.on_face(fill.level) if fill else 0.0)
    tail = loads.add_pool(sheet, body, water, "toe")
    if water.silt:
        loads.add_silt(sheet, body, water.silt)
    thrust = add_backfill(sheet, body, fill, head, water.water_unit_weight, quakes) if fill else None
    weights = len(body.masses)
    if westergaard and head:
        loads.add_westergaard(sheet, body, water, "heel", head, thrust.known["h_f"] if thrust else None)
    if westergaard and tail:
        loads.add_westergaard(sheet, body, water, "toe", tail)
    if len(body.masses) > weights:
        sheet.tag(Tag.HYDRODYNAMIC)
        text = "Added water is that of a long, rigid wall with vertical faces, and acts at 0.4 of the water's depth."
        sheet.assume("westergaard", text, EM("7-3b(1)"))
    if body.regions:
        tabulate_areas(sheet, body.regions)
    return Loaded(body, uplift, thrust)


def _strongest(quakes: Sequence[Earthquake]) -> Earthquake | None:
    return greatest(quakes, lambda quake: quake.kh.si) if quakes else None


def _block(sheet: Sheet, shaken: Shaken, strength: Value | None) -> TippingBody:
    rest, part = shaken.static.response.forces, sheet.part("tipping")
    restrained = tipping_with_backfill(shaken, strength) if shaken.thrust else None
    if restrained:
        text = "The criteria of Housner and Scholl are for a free block. They see the backfill only in the onset of tipping."
        part.assume("rocking", text, EM("7-4c"))
    return free_block(part, shaken.base, rest.normal, rest.moment, shaken.inertia, strength, restrained)


def _refuse_stray_criteria(options: Options, quakes: Sequence[Earthquake]) -> None:
    known = [*STATIC_CONDITIONS, *(quake.name for quake in quakes)]
    for name, velocity in options.peak_ground_velocity.items():
        if name not in known:
            raise Invalid("this earthquake is not among those of the calculation", at=velocity)
    for name, criteria in options.criteria.items():
        if criteria.bearing_increase and not options.foundation.allowable_bearing:
            raise Invalid(
                "this goes only with the foundation's allowable_bearing", at=criteria.bearing_increase
            )
        if name not in known:
            raise Invalid(f"this calculation has no such load condition{hint(name, known)}", at=criteria)
        if criteria.flotation and name not in STATIC_CONDITIONS:
            raise Invalid(
                "shaking does not change uplift: set flotation under criteria.static", at=criteria.flotation
            )
