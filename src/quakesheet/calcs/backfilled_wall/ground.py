"""The backfill at rest, and the strain-dependent materials of the model."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.mechanics.arrays import GRAVITY, Floats, Ints
from quakesheet.mechanics.ground.soils import Curve, Soils
from quakesheet.methods.dams.geometry import Geometry
from quakesheet.project.fields import Invalid
from quakesheet.project.soils import Darendeli, Soil
from quakesheet.provisions import earth_pressure, soil_dynamics
from quakesheet.sheet import Value, evaluate
from quakesheet.sheet.working import Working

from .inputs import Inputs

DARENDELI_STEPS = (
    soil_dynamics.MODULUS_RATIO,
    soil_dynamics.HYPERBOLIC_DAMPING,
    soil_dynamics.MASING_DAMPING,
    soil_dynamics.DAMPING,
)


@dataclass(frozen=True)
class Band:
    """A level band of one soil, all above the water table or all below it."""

    name: str
    soil: Soil
    top: float
    bottom: float
    unit_weight: Value
    buoyancy: float

    @property
    def at_rest(self) -> float:
        """The coefficient of pressure at rest."""
        if self.soil.at_rest_coefficient:
            return self.soil.at_rest_coefficient.si
        return evaluate(earth_pressure.AT_REST, phi=self.friction_angle.si)

    def greatest_height(self, frequency: float) -> float:
        """The height of element that should still pass this frequency when the soil has softened."""
        share = 1.0 if self.soil.damping else soil_dynamics.SOFTENED_SPEED
        return evaluate(
            soil_dynamics.ELEMENT_HEIGHT, V_s=share * self.soil.shear_wave_velocity.si, f_max=frequency
        )

    @property
    def friction_angle(self) -> Value:
        if self.soil.friction_angle is None:
            raise Invalid("a backfill needs this", "friction_angle", at=self.soil)
        return self.soil.friction_angle


@dataclass(frozen=True)
class Ground:
    """The bands of the backfill and of the rock, each from the top down."""

    backfill: list[Band]
    rock: list[Band]

    @property
    def bands(self) -> list[Band]:
        return self.backfill + self.rock

    @property
    def height(self) -> float:
        """Of the backfill."""
        return self.backfill[0].top - self.backfill[-1].bottom

    def mean(self, values: Sequence[float]) -> float:
        """The mean over the backfill's height of one value for each band."""
        return float(np.average(values, weights=[band.top - band.bottom for band in self.backfill]))

    def vertical_stress(self, levels: Floats) -> Floats:
        """The effective weight of the backfill above these levels."""
        above = [
            (band.unit_weight.si - band.buoyancy) * np.clip(band.top - levels, 0, band.top - band.bottom)
            for band in self.backfill
        ]
        return np.sum(above, axis=0)

    def at_rest(self, levels: Floats) -> Floats:
        """The coefficient of pressure at rest at these levels."""
        within = [levels >= band.bottom for band in self.backfill]
        return np.select(within, [band.at_rest for band in self.backfill], self.backfill[-1].at_rest)

    def mean_stress(self, levels: Floats) -> Floats:
        """The confining stress for which Darendeli's curves are drawn."""
        pairs = zip(self.vertical_stress(levels), self.at_rest(levels), strict=True)
        return np.maximum(
            [evaluate(soil_dynamics.MEAN_STRESS, sigma_v=v, K=k) for v, k in pairs],
            soil_dynamics.LEAST_MEAN_STRESS,
        )


def ground_of(wall: Inputs, geometry: Geometry, context: Context) -> Ground:
    """The layers as typed, with the backfill's parted at the water table."""
    tops = [geometry.level(layer.level) for layer in wall.backfill]
    slack, water = 1e-6 * geometry.height, wall.water_unit_weight.si
    backfill, rock, top = [], [], geometry.bed
    for layer, upper, lower in zip(wall.backfill, tops, [*tops[1:], geometry.bed], strict=True):
        if upper - lower <= slack:
            raise Invalid("must lie above the wall's base and the layer below", at=layer.level)
        soil, table = context.material(layer.material, Soil), min(max(geometry.headwater, lower), upper)
        if upper - table > slack:
            backfill.append(Band(layer.material, soil, upper, table, soil.unit_weight, 0.0))
        if table - lower > slack:
            saturated = soil.saturated_unit_weight
            if saturated is None or saturated.si <= water:
                message = "under the water table it needs a saturated_unit_weight, above the water's"
                raise Invalid(message, at=saturated or soil)
            backfill.append(Band(layer.material, soil, table, lower, saturated, water))
    for stratum in wall.rock:
        soil = context.material(stratum.material, Soil)
        if soil.darendeli:
            message = (
                "the confining stress under a wall is not that of level ground: give a table of curves there"
            )
            raise Invalid(message, "material", at=stratum)
        weight = (wall.headwater and soil.saturated_unit_weight) or soil.unit_weight
        rock.append(Band(stratum.material, soil, top, top - stratum.thickness.si, weight, 0.0))
        top = rock[-1].bottom
    return Ground(backfill, rock)


def darendeli_symbols(law: Darendeli) -> dict[str, Value]:
    """Its inputs, by the symbols of the formulas."""
    return {
        "PI": law.plasticity_index,
        "OCR": law.overconsolidation_ratio,
        "N_c": law.cycles,
        "f_l": law.frequency,
    }


def curve_of(soil: Soil) -> Curve:
    """A soil's curve. Darendeli's is drawn against strain over the reference strain, without its least damping."""
    if soil.darendeli:
        strains, points = np.geomspace(1e-4, 1e3, 281), []
        for x in strains:
            working = Working({**darendeli_symbols(soil.darendeli), "x": x, "D_min": 0.0})
            points.append([working.step(formula) for formula in DARENDELI_STEPS])
        ratios, _, _, dampings = np.transpose(points)
        return Curve(strains, ratios, np.maximum.accumulate(dampings))
    if soil.damping:
        return Curve.linear(soil.damping.si)
    return Curve(
        *np.transpose([(row.strain.si, row.modulus_ratio.si, row.damping.si) for row in soil.curves or []])
    )


def soils_of(
    ground: Ground, numbers: Ints, levels: Floats, concrete: tuple[Curve, float, float, float]
) -> Soils:
    """The material at each place, from the number of its band. The number after the last is the concrete's.

    The concrete is its curve, density, shear-wave speed and Poisson's ratio.
    """
    rows = [
        (
            curve_of(band.soil),
            band.unit_weight.si / GRAVITY,
            band.soil.shear_wave_velocity.si,
            band.soil.poisson.si,
        )
        for band in ground.bands
    ]
    curves, *columns = zip(*rows, concrete, strict=True)
    density, speed, poisson = (np.array(column)[numbers] for column in columns)
    scale, added = np.ones(len(numbers)), np.zeros(len(numbers))
    for number, band in enumerate(ground.backfill):
        if law := band.soil.darendeli:
            places = np.flatnonzero(numbers == number)
            for place, stress in zip(places, ground.mean_stress(levels[places]), strict=True):
                working = Working({**darendeli_symbols(law), "sigma_m": stress})
                scale[place], added[place] = (
                    working.step(soil_dynamics.REFERENCE_STRAIN),
                    working.step(soil_dynamics.LEAST_DAMPING),
                )
    return replace(
        Soils.of(curves, numbers, density, speed, poisson), strain_scale=scale, added_damping=added
    )
