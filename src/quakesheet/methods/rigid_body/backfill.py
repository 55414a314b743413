"""Backfill: the soil that rides on the wall, and its thrust on the vertical plane through the heel."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.rigid_body import Force
from quakesheet.project.defaults import input_or_default
from quakesheet.project.fields import Invalid
from quakesheet.project.source import key_text
from quakesheet.provisions import earth_pressure
from quakesheet.sheet import Formula, Sheet, Value, evaluate
from quakesheet.sheet.measures import ACCELERATION, LENGTH, PERCENT, RATIO

from .base import Base
from .body import ROUNDING, Body, Load
from .inputs import Backfill

_DEFAULTS = {
    "thrust_factor": (
        "F_p",
        "Wood's thrust factor",
        "Recalled for a long backfill; EM 4-6c prints no value.",
    ),
    "amplification": (
        "F_d",
        "Dynamic amplification of the backfill's thrust",
        "It holds where the shaking is slow beside the soil layer's own period. Near resonance it may be 1.5: "
        "give shear_wave_velocity to have it worked.",
    ),
    "increment_height": (
        "r_E",
        "Height of the backfill's seismic thrust over the soil's",
        "Recalled for this method; EM 4-6 prints no value.",
    ),
}


@dataclass(frozen=True)
class Thrust:
    """The formulas that lead from a seismic coefficient to the increment of thrust, and the values they need."""

    base: Base
    chain: tuple[Formula, ...]
    known: dict[str, Value]
    limit: Value | None

    def height(self, sign: float) -> Value:
        """An increment acts high on the wall. A decrement thins the static pressure, so it acts with that."""
        return self.known["y_E" if sign > 0 else "y_s"]

    def work(self, sheet: Sheet, k_h: Value, sign: float) -> dict[str, Value]:
        """The increment `P_E`, worked on the sheet, with its height `y_E` and its inclination `delta`."""
        known = self.known | {"k_h": k_h}
        for formula in self.chain:
            known[formula.symbol] = self.base.step_from(sheet, formula, {**known, "s": sign})
        return {"P_E": known["P_E"], "y_E": self.height(sign), "delta": known["delta"]}

    def increment(self, k: float) -> Force:
        """The same increment, for a coefficient that is positive towards the toe."""
        numbers = {name: value.si for name, value in self.known.items()}
        numbers |= {"k_h": k, "s": 1.0, "b_w": self.base.span}
        for formula in self.chain:
            numbers[formula.symbol] = evaluate(formula, **numbers)
        size, delta = numbers["P_E"], numbers["delta"]
        return Force(size * math.cos(delta), size * math.sin(delta), 0.0, self.height(k).si)


def add_backfill(
    sheet: Sheet,
    body: Body,
    fill: Backfill,
    water_table: Value | None,
    gamma_w: Value,
    quakes: Sequence[Earthquake],
) -> Thrust:
    """Put the static loads of the backfill on the body, and prepare its seismic increment."""
    known = _soil(sheet, body, fill, water_table, gamma_w)

    def work(formula: Formula) -> None:
        known[formula.symbol] = body.base.step_from(sheet, formula, known)

    yielding = fill.method == "mononobe_okabe"
    if water_table:
        work(earth_pressure.EFFECTIVE_UNIT_WEIGHT)
        work(earth_pressure.WEDGE_UNIT_WEIGHT if yielding else earth_pressure.LAYER_UNIT_WEIGHT)
    if fill.at_rest_coefficient:
        known["K"] = fill.at_rest_coefficient
    else:
        work(earth_pressure.COULOMB if yielding else earth_pressure.AT_REST)
    work(earth_pressure.STATIC_THRUST)
    work(earth_pressure.THRUST_HEIGHT if water_table else earth_pressure.DRY_THRUST_HEIGHT)
    direction = (math.cos(fill.wall_friction.si), math.sin(fill.wall_friction.si))
    body.loads.append(Load("Backfill thrust", known["P_s"], direction, 0.0, known["y_s"].si))

    known["r_E"] = _stated_or(sheet, fill, "increment_height", earth_pressure.INCREMENT_HEIGHTS[fill.method])
    work(earth_pressure.INCREMENT_HEIGHT)
    _assume(sheet, yielding)
    if yielding:
        work(earth_pressure.MONONOBE_OKABE_LIMIT)
        chain = (
            earth_pressure.INERTIA_ANGLE,
            earth_pressure.WEDGE_TERM,
            earth_pressure.MONONOBE_OKABE,
            earth_pressure.YIELDING_INCREMENT,
        )
        return Thrust(body.base, chain, known, known["k_lim"])
    if fill.method == "veletsos_younan" and fill.poisson:
        known["F_p"] = sheet.step(earth_pressure.VELETSOS_YOUNAN, nu=fill.poisson)
    else:
        known["F_p"] = _stated_or(sheet, fill, "thrust_factor", earth_pressure.WOOD_THRUST_FACTOR)
    if fill.shear_wave_velocity and quakes:
        period = sheet.step(earth_pressure.LAYER_PERIOD, H=known["H"], v_s=fill.shear_wave_velocity)
        known["F_d"] = _amplification(sheet, fill, period, quakes)
    else:
        known["F_d"] = _stated_or(sheet, fill, "amplification", 1.0)
    return Thrust(body.base, (earth_pressure.ELASTIC_INCREMENT,), known, None)


def _amplification(sheet: Sheet, fill: Backfill, period: Value, quakes: Sequence[Earthquake]) -> Value:
    """The response of the layer as one oscillator, under the earthquake that amplifies it most."""
    reason = "EM 4-6c prints no constants. This one is fitted to the exact response of an elastic layer to six records."
    damping = input_or_default(
        sheet, fill, "equivalent_damping", earth_pressure.EQUIVALENT_DAMPING, reason, PERCENT
    )
    ordinates = [(float(quake.horizontal(period.si, damping.si)), quake) for quake in quakes]
    ordinate, quake = greatest(ordinates, lambda pair: pair[0] / pair[1].pga.si)
    S_A = sheet.computed(
        "S_Af",
        ordinate,
        ACCELERATION,
        "Spectral acceleration of the backfill",
        f"the {quake.name} spectrum at {period}, for {damping} damping",
        symbol="S_A",
        uses=[period, damping, quake.Sa_max],
        note="No other earthquake amplifies it more, so this one serves for all." if quakes[1:] else "",
    )
    return sheet.step(earth_pressure.AMPLIFICATION, S_A=S_A, a_m=quake.pga)


def _soil(
    sheet: Sheet, body: Body, fill: Backfill, water_table: Value | None, gamma_w: Value
) -> dict[str, Value]:
    """Weigh the soil over the heel, and gather what the formulas of pressure need."""
    section, top, moist = body.section, body.on_face(fill.level), fill.unit_weight
    if top == 0:
        raise Invalid("must lie above the base", at=fill.level)
    if section.overhanging("heel", top).area > ROUNDING:
        raise Invalid("the wall overhangs its heel below this level, which is not analysed", at=fill.level)
    depth = body.depth(sheet, fill.level, "h_f", "Height of the backfill at the wall")
    known: dict[str, Value] = {"phi": fill.friction_angle, "delta": fill.wall_friction, "beta": fill.slope}
    known |= {"h_f": depth, "H": depth, "gamma_m": moist, "gamma_e": moist, "gamma_t": moist}
    wet = min(water_table.si, top) if water_table else 0.0
    above = section.resting_on("heel", wet, top) if wet < top else shapely.Polygon()
    if fill.slope.si and (face := section.face_at(top)) > ROUNDING:
        title = "Distance from the heel to the wall, at the surface"
        x_f = sheet.computed("x_f", face, LENGTH, title, "from the outline", symbol="x_f")
        known["H"] = sheet.step(earth_pressure.PLANE_HEIGHT, h_f=depth, x_f=x_f, beta=fill.slope)
        above = above.union(shapely.Polygon([(0, top), (face, top), (0, known["H"].si)]))
    body.weigh(sheet, above, moist, "m", "Moist soil over the heel")
    if water_table:
        saturated = fill.saturated_unit_weight
        if saturated is None or saturated.si <= gamma_w.si or saturated.si < moist.si:
            message = (
                "under water it needs a saturated_unit_weight, above the water's and at least the moist one"
            )
            raise Invalid(message, at=saturated or fill)
        if fill.slope.si and water_table.si > top + ROUNDING:
            raise Invalid("a sloping backfill must not lie under open water", at=fill.slope)
        body.weigh(
            sheet, section.resting_on("heel", 0, wet), saturated, "sat", "Saturated soil over the heel"
        )
        known |= {"h_1": water_table, "gamma_sat": saturated, "gamma_w": gamma_w}
    return known


def _stated_or(sheet: Sheet, fill: Backfill, key: str, default: float) -> Value:
    symbol, title, reason = _DEFAULTS[key]
    stated: Value | None = getattr(fill, key)
    where = key_text((*fill.key, key))
    return stated or sheet.unconfirmed(symbol, default, RATIO, title, key=where, reason=reason, symbol=symbol)


def _assume(sheet: Sheet, yielding: bool) -> None:
    state = (
        "moves enough to bring the backfill to the active state" if yielding else "holds the backfill elastic"
    )
    sheet.assume(
        "backfill",
        f"The wall {state}. The soil is cohesionless and does not liquefy, and its pore water moves with it. "
        "Soil over the heel moves with the wall. Shaken towards the backfill, the wall gets a reduced thrust "
        "and no passive resistance.",
        earth_pressure.YIELDING if yielding else earth_pressure.NON_YIELDING,
    )
