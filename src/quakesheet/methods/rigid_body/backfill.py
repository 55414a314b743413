"""Backfill: the soil that rides on the wall, and its thrust on the vertical plane through the heel."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.rigid_body import Force
from quakesheet.mechanics.trial_wedge import TrialWedges
from quakesheet.project.defaults import input_or_default
from quakesheet.project.fields import Invalid
from quakesheet.project.source import key_text
from quakesheet.provisions import earth_pressure
from quakesheet.sheet import Formula, Sheet, Value, evaluate
from quakesheet.sheet.measures import ACCELERATION, ANGLE, LENGTH, PERCENT, RATIO

from .base import Base
from .body import ROUNDING, Body, Load
from .inputs import Backfill

_DEFAULTS = {
    "thrust_factor": (
        "F_p",
        "Wood's thrust factor",
        "Program default for a long backfill, not verified. EM 4-6c prints no value.",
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
        "Program default for this method, not verified. EM 4-6 prints no value.",
    ),
}

_WEDGE_WEIGHTS = (
    earth_pressure.SUBMERGED_SHARE,
    earth_pressure.TRIAL_EFFECTIVE_WEIGHT,
    earth_pressure.TRIAL_TOTAL_WEIGHT,
)
_SEISMIC_WEDGE = (
    *_WEDGE_WEIGHTS,
    earth_pressure.INERTIA_ANGLE,
    earth_pressure.TRIAL_SEISMIC_COEFFICIENT,
    earth_pressure.TRIAL_INCREMENT,
)


@dataclass(frozen=True)
class BackfillThrust:
    """The formulas that lead from a seismic coefficient to the increment of thrust, and the values they need."""

    base: Base
    chain: tuple[Formula, ...]
    known: dict[str, Value]
    limit: Value | None  # the seismic coefficient at which a yielding backfill itself slides
    wedges: TrialWedges | None = None  # where the slip plane must be searched for

    def height(self, sign: float) -> Value:
        """An increment acts high on the wall. A decrement thins the static pressure, so it acts with that."""
        return self.known["y_E" if sign > 0 else "y_s"]

    def work(self, sheet: Sheet, k_h: Value, sign: float) -> dict[str, Value]:
        """The increment `P_E`, worked on the sheet, with its height `y_E` and its inclination `delta`."""
        known = self.known | {"k_h": k_h}
        if self.wedges:
            known["alpha"] = _slip_plane(sheet, self.wedges, sign * k_h.si, "alpha_AE")
        for formula in self.chain:
            known[formula.symbol] = self.base.step_from(sheet, formula, {**known, "s": sign})
        return {"P_E": known["P_E"], "y_E": self.height(sign), "delta": known["delta"]}

    def increment(self, k: float) -> Force:
        """The same increment, for a coefficient that is positive towards the toe."""
        numbers = {name: value.si for name, value in self.known.items()}
        numbers |= {"k_h": k, "s": 1.0, "b_w": self.base.span}
        if self.wedges:
            numbers["alpha"] = self.wedges.critical_angle(k)
        for formula in self.chain:
            numbers[formula.symbol] = evaluate(formula, **numbers)
        size = numbers["P_E"]
        delta = numbers["delta"]
        return Force(size * math.cos(delta), size * math.sin(delta), 0.0, self.height(k).si)


def add_backfill(
    sheet: Sheet,
    body: Body,
    fill: Backfill,
    water_table: Value | None,
    gamma_w: Value,
    quakes: Sequence[Earthquake],
) -> BackfillThrust:
    """Put the static loads of the backfill on the body, and prepare its seismic increment."""
    known = _weigh_soil(sheet, body, fill, water_table, gamma_w)

    def work(formula: Formula) -> None:
        known[formula.symbol] = body.base.step_from(sheet, formula, known)

    yielding = fill.method == "mononobe_okabe"
    wedges = None
    if water_table and fill.slope.si:
        wedges = _search_static_wedge(sheet, body.base, known)
    else:
        _work_static_thrust(sheet, body.base, fill, known)
    direction = (math.cos(fill.wall_friction.si), math.sin(fill.wall_friction.si))
    body.loads.append(Load("Backfill thrust", known["P_s"], direction, 0.0, known["y_s"].si))

    known["r_E"] = _stated_or(sheet, fill, "increment_height", earth_pressure.INCREMENT_HEIGHTS[fill.method])
    work(earth_pressure.INCREMENT_HEIGHT)
    _state_assumptions(sheet, yielding)
    if wedges:
        work(earth_pressure.SLOPE_LIMIT)
        return BackfillThrust(body.base, _SEISMIC_WEDGE, known, known["k_lim"], wedges)
    if yielding:
        work(earth_pressure.MONONOBE_OKABE_LIMIT)
        chain = (
            earth_pressure.INERTIA_ANGLE,
            earth_pressure.WEDGE_TERM,
            earth_pressure.MONONOBE_OKABE,
            earth_pressure.YIELDING_INCREMENT,
        )
        return BackfillThrust(body.base, chain, known, known["k_lim"])
    known["F_p"] = _thrust_factor(sheet, fill)
    known["F_d"] = _amplification(sheet, fill, known["H"], quakes)
    return BackfillThrust(body.base, (earth_pressure.ELASTIC_INCREMENT,), known, limit=None)


def _work_static_thrust(sheet: Sheet, base: Base, fill: Backfill, known: dict[str, Value]) -> None:
    """Add to `known` the static thrust of level or dry backfill, and its height."""
    yielding = fill.method == "mononobe_okabe"
    is_wet = "h_1" in known
    formulas = []
    if is_wet:
        formulas.append(earth_pressure.EFFECTIVE_UNIT_WEIGHT)
        formulas.append(earth_pressure.WEDGE_UNIT_WEIGHT if yielding else earth_pressure.LAYER_UNIT_WEIGHT)
    if fill.at_rest_coefficient:
        known["K"] = fill.at_rest_coefficient
    else:
        formulas.append(earth_pressure.COULOMB if yielding else earth_pressure.AT_REST)
    formulas.append(earth_pressure.STATIC_THRUST)
    formulas.append(earth_pressure.THRUST_HEIGHT if is_wet else earth_pressure.DRY_THRUST_HEIGHT)
    for formula in formulas:
        known[formula.symbol] = base.step_from(sheet, formula, known)


def _search_static_wedge(sheet: Sheet, base: Base, known: dict[str, Value]) -> TrialWedges:
    """Add to `known` the static thrust of a slope over a water table, and its height."""
    wedges = TrialWedges(
        height=known["H"].si,
        water_table=known["h_1"].si,
        slope=known["beta"].si,
        friction=known["phi"].si,
        wall_friction=known["delta"].si,
        moist=known["gamma_m"].si,
        saturated=known["gamma_sat"].si,
        water=known["gamma_w"].si,
    )
    known["alpha"] = _slip_plane(sheet, wedges, 0.0, "alpha_A")
    for formula in (*_WEDGE_WEIGHTS, earth_pressure.TRIAL_COEFFICIENT, earth_pressure.STATIC_THRUST):
        known[formula.symbol] = base.step_from(sheet, formula, known)
    method = "the same search, repeated at each depth of the plane"
    title = earth_pressure.THRUST_HEIGHT.title
    known["y_s"] = sheet.computed("y_s", wedges.static_height(), LENGTH, title, method, symbol="y_s")
    return wedges


def _slip_plane(sheet: Sheet, wedges: TrialWedges, k: float, name: str) -> Value:
    method = "the trial wedge from the heel that gives the greatest thrust"
    title = "Angle of the slip plane above the level"
    return sheet.computed(name, wedges.critical_angle(k), ANGLE, title, method, symbol="alpha")


def _thrust_factor(sheet: Sheet, fill: Backfill) -> Value:
    """The factor on the thrust of an elastic backfill: Veletsos and Younan's, or Wood's."""
    if fill.method == "veletsos_younan" and fill.poisson:
        return sheet.step(earth_pressure.VELETSOS_YOUNAN, nu=fill.poisson)
    return _stated_or(sheet, fill, "thrust_factor", earth_pressure.WOOD_THRUST_FACTOR)


def _amplification(sheet: Sheet, fill: Backfill, height: Value, quakes: Sequence[Earthquake]) -> Value:
    """The dynamic amplification of an elastic backfill's thrust.

    Given a wave speed, the layer is one oscillator, under the earthquake that amplifies it most.
    """
    if fill.shear_wave_velocity is None or not quakes:
        return _stated_or(sheet, fill, "amplification", 1.0)
    period = sheet.step(earth_pressure.LAYER_PERIOD, H=height, v_s=fill.shear_wave_velocity)
    reason = "EM 4-6c prints no constants. This one is fitted to the exact response of an elastic layer to six records."
    damping = input_or_default(
        sheet, fill, "equivalent_damping", earth_pressure.EQUIVALENT_DAMPING, reason, PERCENT
    )

    def ordinate(quake: Earthquake) -> float:
        return float(quake.horizontal(period.si, damping.si))

    quake = greatest(quakes, lambda one: ordinate(one) / one.pga.si)
    note = "No other earthquake amplifies it more, so this one serves for all." if len(quakes) > 1 else ""
    S_A = sheet.computed(
        "S_Af",
        ordinate(quake),
        ACCELERATION,
        "Spectral acceleration of the backfill",
        f"the {quake.name} spectrum at {period}, for {damping} damping",
        symbol="S_A",
        uses=[period, damping, quake.Sa_max],
        note=note,
    )
    return sheet.step(earth_pressure.AMPLIFICATION, S_A=S_A, a_m=quake.pga)


def _weigh_soil(
    sheet: Sheet, body: Body, fill: Backfill, water_table: Value | None, gamma_w: Value
) -> dict[str, Value]:
    """Weigh the soil over the heel, and gather what the formulas of pressure need."""
    section = body.section
    top = body.on_face(fill.level)
    moist = fill.unit_weight
    if top == 0:
        raise Invalid("must lie above the base", at=fill.level)
    if section.overhanging("heel", top).area > ROUNDING:
        raise Invalid("the wall overhangs its heel below this level, which is not analysed", at=fill.level)
    depth = body.depth(sheet, fill.level, "h_f", "Height of the backfill at the wall")
    known: dict[str, Value] = {"phi": fill.friction_angle, "delta": fill.wall_friction, "beta": fill.slope}
    known |= {"h_f": depth, "H": depth, "gamma_m": moist, "gamma_e": moist, "gamma_t": moist}
    wet = min(water_table.si, top) if water_table else 0.0
    above = section.resting_on("heel", wet, top) if wet < top else shapely.Polygon()
    face = section.face_at(top)
    if fill.slope.si and face > ROUNDING:
        title = "Distance from the heel to the wall, at the surface"
        x_f = sheet.computed("x_f", face, LENGTH, title, "from the outline", symbol="x_f")
        known["H"] = sheet.step(earth_pressure.PLANE_HEIGHT, h_f=depth, x_f=x_f, beta=fill.slope)
        above = above.union(shapely.Polygon([(0, top), (face, top), (0, known["H"].si)]))
    body.weigh(sheet, above, moist, "m", "Moist soil over the heel")
    if water_table:
        saturated = _saturated_unit_weight(fill, gamma_w)
        if fill.slope.si and water_table.si > top + ROUNDING:
            raise Invalid("a sloping backfill must not lie under open water", at=fill.slope)
        body.weigh(
            sheet, section.resting_on("heel", 0, wet), saturated, "sat", "Saturated soil over the heel"
        )
        known |= {"h_1": water_table, "gamma_sat": saturated, "gamma_w": gamma_w}
    return known


def _saturated_unit_weight(fill: Backfill, gamma_w: Value) -> Value:
    saturated = fill.saturated_unit_weight
    if saturated is None or saturated.si <= gamma_w.si or saturated.si < fill.unit_weight.si:
        message = "under water it needs a saturated_unit_weight, above the water's and at least the moist one"
        raise Invalid(message, at=saturated or fill)
    return saturated


def _stated_or(sheet: Sheet, fill: Backfill, key: str, default: float) -> Value:
    """A key of the backfill as stated, or else its default, listed as unconfirmed."""
    symbol, title, reason = _DEFAULTS[key]
    stated: Value | None = getattr(fill, key)
    where = key_text((*fill.key, key))
    return stated or sheet.unconfirmed(symbol, default, RATIO, title, key=where, reason=reason, symbol=symbol)


def _state_assumptions(sheet: Sheet, yielding: bool) -> None:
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
