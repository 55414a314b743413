from dataclasses import replace

import numpy as np
import pytest

from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.nonlinear.fibres import cut
from quakesheet.mechanics.nonlinear.hinges import HingeCurve
from quakesheet.mechanics.nonlinear.laws import Concrete, Hysteresis, Steel
from quakesheet.mechanics.nonlinear.moment_curvature import moment_curvature
from quakesheet.mechanics.section import cross_section, rectangle

CONCRETE = Concrete(28e6, 25e9, 3.3e6, 0.003, 2.0)
STEEL = Steel(420e6, 200e9, 520e6, 0.008, 0.05)


def slab(bar_area, concrete=CONCRETE, steel=STEEL, rows=(-0.45,)):
    """1 m by 1 m, with five bars in each row."""
    bars = [(x, y) for y in rows for x in np.linspace(-0.4, 0.4, 5)]
    section = cross_section(rectangle(1.0, 1.0), bars=bars, bar_areas=np.full(len(bars), bar_area / 5))
    return cut(section, 1, concrete, steel, 100)


def test_cracking_moment_is_that_of_the_transformed_section():
    area, load, extra = 2e-3, 1e6, 200 / 25 - 1
    curve = moment_curvature(slab(area, rows=(-0.45, 0.45)), load)
    inertia = 1 / 12 + 2 * extra * area * 0.45**2
    assert curve.at("cracking")[1] == pytest.approx(
        (3.3e6 + load / (1 + 2 * extra * area)) * inertia / 0.5, rel=2e-3
    )


def test_first_yield_is_that_of_the_cracked_elastic_section():
    area, depth = 2e-3, 0.95
    curvature, moment = moment_curvature(slab(area, replace(CONCRETE, rupture=1.0)), 0.0).at("yield")
    ratio = 8 * area / depth
    axis = depth * (np.sqrt(2 * ratio + ratio**2) - ratio)
    assert curvature == pytest.approx(STEEL.yield_strain / (depth - axis), rel=5e-3)
    assert moment == pytest.approx(area * 420e6 * (depth - axis / 3), rel=5e-3)


def test_moment_at_crushing_is_near_the_rectangular_block():
    area = 0.012
    curve = moment_curvature(slab(area, steel=replace(STEEL, ultimate_strength=420e6)), 0.0)
    force = area * 420e6
    assert curve.failure == "crushing"
    assert curve.at("crushing")[1] == pytest.approx(force * (0.95 - force / (0.85 * 28e6) / 2), rel=0.02)


def test_light_steel_drops_after_cracking_and_fractures():
    light, heavy = moment_curvature(slab(8e-4), 0.0), moment_curvature(slab(0.02), 0.0)
    assert light.moment[light.trough] < 0.7 * light.at("cracking")[1]
    assert light.failure == "fracture"
    assert light.strain[-1] + 0.45 * light.curvature[-1] == pytest.approx(0.05)
    assert heavy.trough is None


@pytest.mark.slow
def test_every_point_carries_the_axial_load_on_random_sections():
    random = np.random.default_rng(1)
    for _ in range(60):
        fibres = slab(10 ** random.uniform(-3.5, -1.7), rows=(-0.45, random.uniform(-0.3, 0.45)))
        load = random.choice([random.uniform(-2e5, 2e6), random.uniform(0, 2.4e7)])
        curve = moment_curvature(fibres, load)
        strains = curve.strain[:, None] - fibres.y * curve.curvature[:, None]
        stresses = np.where(fibres.is_bar, STEEL.law()(strains), CONCRETE.law()(strains))
        np.testing.assert_allclose(-stresses @ fibres.area, load, atol=1.0)
        np.testing.assert_allclose(-stresses @ (fibres.area * fibres.y), curve.moment, atol=1.0)
        assert strains[:, fibres.is_bar == 1].max() <= 0.05 * (1 + 1e-9)
        assert (np.diff(curve.curvature) > 0).all()
        hinge = HingeCurve.of_section(curve, 0.3, 1e9)
        corners, _ = hinge.corners(1e-9)
        assert (np.diff(corners[:, 0], prepend=0) > 0).all()


@pytest.mark.parametrize(("load", "word"), [(3e7, "crushes"), (-4e6, "yields")])
def test_a_load_beyond_the_axial_strength_is_refused(load, word):
    with pytest.raises(ModelError, match=word):
        moment_curvature(slab(1e-3), load)


def test_steel_keeps_a_set_and_concrete_keeps_its_crack():
    points = Hysteresis([CONCRETE.law(), STEEL.law()], np.array([0, 1]))
    stretched = np.full(2, 0.005)
    points.commit(stretched, points.trial(stretched)[0])
    np.testing.assert_allclose(points.trial(np.array([1e-4, 0.004]))[0], [0.0, 220e6])
    np.testing.assert_allclose(points.trial(np.full(2, -1e-4))[0], [-2.5e6, -420e6])


def test_a_straightened_hinge_takes_the_same_energy():
    hinge = HingeCurve.of_section(moment_curvature(slab(3e-3), 0.0), 0.3, 1e9)
    strength, slope = hinge.straightened()
    up_to = slice(hinge.ultimate + 1)
    energy = np.trapezoid(hinge.moments[up_to], hinge.rotations[up_to])
    assert slope > 0
    assert (strength + slope * hinge.capacity / 2) * hinge.capacity == pytest.approx(energy)


@pytest.mark.parametrize("load", [0.0, 2e7, 5e7, 9e7])
def test_a_hollow_section_gains_moment_from_hardening_to_failure(load):
    bars = [(x, y) for x in np.linspace(-7, 7, 30) for y in (-5.3, -4.1, 4.1, 5.3)]
    section = cross_section(rectangle(14.6, 11.3), [rectangle(11.0, 7.6)], bars, np.full(120, 2.7e-3))
    curve = moment_curvature(cut(section, 1, CONCRETE, STEEL, 100), load)
    assert (np.diff(curve.moment[curve.events["hardening"] : curve.ultimate + 1]) > 0).all()
