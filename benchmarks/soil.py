"""The free-field column and Darendeli's curves beside pyStrata, and the cost of the lock wall example."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pystrata
from harness import peak_memory, report, timed

import quakesheet
from quakesheet.calcs.backfilled_wall.ground import Band, Ground, soils_of
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.artificial import Modulation, generate
from quakesheet.mechanics.ground.column import Column
from quakesheet.mechanics.ground.fourier import Shaking
from quakesheet.mechanics.ground.soils import Curve
from quakesheet.mechanics.oscillator import pseudo_accelerations
from quakesheet.project.soils import Soil

STEP = 0.01
HEIGHT = 18.0
LAYERS = 24
SPEED = 335.0
UNIT_WEIGHT = 20.0
PERIODS = np.geomspace(0.05, 2, 30)


def our_column(plasticity: float) -> tuple[Column, Floats]:
    """A uniform layer with Darendeli's curves, and the mean stress in each of its sublayers."""
    given = {"unit_weight": f"{UNIT_WEIGHT} kN/m^3", "shear_wave_velocity": f"{SPEED} m/s", "poisson": 0.3}
    law = {"friction_angle": "32 deg", "darendeli": {"plasticity_index": plasticity}}
    soil = Soil.model_validate({"kind": "soil", **given, **law})
    ground = Ground([Band("soil", soil, HEIGHT, 0.0, soil.unit_weight, 0.0)], [])
    levels = np.linspace(0, HEIGHT, LAYERS + 1)
    middles = (levels[1:] + levels[:-1]) / 2
    soils = soils_of(ground, np.zeros(LAYERS, dtype=int), middles, (Curve.linear(0.05), 1.0, 1.0, 0.2))
    return Column(levels, soils), ground.mean_stress(middles)


def peer(record: Floats, stresses: Floats, plasticity: float) -> tuple[Floats, list[pystrata.site.Layer]]:
    """The surface's acceleration and the converged layers, from the base up, with the record given within the base."""
    site = pystrata.site
    strains = np.geomspace(1e-8, 0.05, 200)
    kinds = [
        site.DarendeliSoilType(UNIT_WEIGHT, plasticity, 1, stress / 1e3, strains=strains)
        for stress in stresses
    ]
    layers = [site.Layer(kind, HEIGHT / LAYERS, SPEED) for kind in kinds]
    profile = site.Profile([*layers[::-1], site.Layer(site.SoilType("rock", 26.0, None, 0.01), 0, 2500.0)])
    motion = pystrata.motion.TimeSeriesMotion("", "", STEP, record / GRAVITY, fa_length=4096)
    base = profile.location("within", index=-1)
    surface = profile.location("within", index=0)
    calculator = pystrata.propagation.EquivalentLinearCalculator(tolerance=0.01, max_iterations=80)
    calculator(motion, profile, base)
    return GRAVITY * motion.calc_time_series(calculator.calc_accel_tf(base, surface)), layers


def gap(ours: Floats | float, theirs: Floats | list[float] | float) -> float:
    return 100 * float(np.abs(np.divide(ours, theirs) - 1).max())


def compare(record: Floats, plasticity: float) -> None:
    column, stresses = our_column(plasticity)
    shaking = Shaking.of(record, STEP, 50.0)
    column = column.compatible(shaking, 0.65)
    surface = shaking.histories(column.accelerations(shaking.omegas)[-1])
    theirs, layers = peer(record, stresses, plasticity)
    spectra = [
        pseudo_accelerations(one[: len(surface)], STEP, PERIODS, 0.05).two_sided for one in (surface, theirs)
    ]
    at_their_strain = replace(column.soils, strain=np.array([layer.strain for layer in layers]))
    gaps = {
        "surface peak": gap(np.abs(surface).max(), np.abs(theirs).max()),
        "surface spectrum": gap(*spectra),
        "peak strains": gap(column.peak_strains(shaking), [layer.strain_max for layer in layers]),
        "moduli": gap(column.soils.modulus_ratio, [layer.shear_mod_reduc for layer in layers]),
        "damping": gap(column.soils.damping, [layer.damping for layer in layers]),
        "curves": gap(at_their_strain.damping, [layer.damping for layer in layers]),
    }
    for what, value in gaps.items():
        case = f"{np.abs(record).max() / GRAVITY:.2f} g, PI {plasticity:g}"
        report(f"Column against pyStrata at {case}: {what}", value, "%", at_most=3)


def main() -> None:
    seconds, _ = timed(lambda: quakesheet.check(Path(__file__).parents[1] / "projects" / "lock-wall-soil"))
    report("The lock-wall-soil example: CPU time", seconds, "s", at_most=90)
    report("The lock-wall-soil example: memory, with pyStrata loaded", peak_memory(), "GB", at_most=2)

    def target(periods: Floats) -> Floats:
        return GRAVITY * np.minimum(0.4 + 7.5 * periods, np.minimum(1, 0.4 / periods))

    record = generate(
        target, (0.05, 3), Modulation(1, 6, 0.5, 12), STEP, 1, np.random.default_rng(1)
    ).accelerations[0]
    for peak, plasticity in ((0.1, 0), (0.25, 0), (0.4, 20)):
        compare(peak * GRAVITY * record / np.abs(record).max(), plasticity)


if __name__ == "__main__":
    main()
