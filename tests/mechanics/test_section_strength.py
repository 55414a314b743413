import numpy as np
import pytest
import shapely
from pytest import approx

from quakesheet.mechanics.section import cross_section, rectangle, unit_vectors
from quakesheet.mechanics.section_strength import ConcreteLaw, ReinforcedSection, StressBand, whitney_block

FC, FY, ES = 30e6, 400e6, 200e9
BLOCK = whitney_block(0.85 * FC, 0.8)
PARABOLA = ConcreteLaw(
    (StressBand(0, 0.002, (0, FC / 0.001, -FC / 0.002**2)), StressBand(0.002, np.inf, (FC,))), 0.0035, 0.002
)


def reinforced(geometry, law=BLOCK):
    return ReinforcedSection(geometry, law, FY, ES)


def irregular(seed, turn=0.0):
    """A star-shaped outline with a hole, and unequal bars."""
    rng = np.random.default_rng(seed)
    spokes = unit_vectors(np.arange(9) * 2 * np.pi / 9 + turn)
    outline = spokes * rng.uniform(0.6, 1.0, (9, 1))
    return cross_section(outline, [0.2 * spokes], 0.75 * outline, rng.uniform(5e-4, 2e-3, 9))


def test_singly_reinforced_beam_has_the_textbook_moment():
    beam = reinforced(cross_section(rectangle(0.3, 0.6), bars=[[0, -0.25]], bar_areas=1e-3))
    block = 1e-3 * FY / (0.85 * FC * 0.3)
    state = beam.in_direction(np.pi / 2, 0)
    assert state.Mx == approx(1e-3 * FY * (0.55 - block / 2))
    assert state.steel_strain == approx(0.003 * (0.55 / (block / 0.8) - 1))


def test_axial_limits_deduct_the_displaced_concrete():
    geometry = irregular(0)
    steel = geometry.steel_area
    squash = 0.85 * FC * (geometry.area - steel) + FY * steel
    assert reinforced(geometry).axial_limits() == approx((-FY * steel, squash))


def test_parabola_rectangle_has_its_known_fullness_and_centroid():
    section = reinforced(cross_section(rectangle(1, 1), bars=[[0, -0.4]], bar_areas=1e-3), PARABOLA)
    (force, moment, _), _ = section.shares(np.pi / 2, 0.5)
    assert force == approx(17 / 21 * FC * 0.5)
    assert 0.5 - moment / force == approx(99 / 238 * 0.5)


@pytest.mark.parametrize("seed", range(5))
def test_stress_block_equals_the_clipped_polygon(seed):
    geometry, rng = irregular(seed), np.random.default_rng(seed)
    angle, depth = rng.uniform(0, 2 * np.pi), rng.uniform(0.1, 1.8)
    beyond = shapely.box(geometry.reach(angle) - 0.8 * depth, -9, 9, 9)
    block = geometry.polygon & shapely.affinity.rotate(beyond, angle, (0, 0), use_radians=True)
    expected = 0.85 * FC * block.area * np.array([1, block.centroid.y, block.centroid.x])
    assert reinforced(geometry).shares(angle, depth)[0] == approx(expected)


@pytest.mark.parametrize("law", [BLOCK, PARABOLA])
def test_strength_turns_with_the_section(law):
    direction, axial = np.array([0.3, 2.0, 4.5]), np.array([-1e6, 2e6, 15e6])
    first = reinforced(irregular(1), law).in_direction(direction, axial)
    turned = reinforced(irregular(1, turn=0.7), law).in_direction(direction + 0.7, axial)
    assert np.hypot(turned.Mx, turned.My) == approx(np.hypot(first.Mx, first.My))
    assert np.arctan2(first.Mx, first.My) % (2 * np.pi) == approx(direction)
    assert list(first.P) == approx(axial)


def test_axial_force_grows_with_depth_and_never_jumps():
    axial = reinforced(irregular(2)).at_depth(1.0, np.linspace(0.05, 3, 20_000)).P
    assert np.diff(axial).min() >= 0
    assert np.diff(axial).max() < 5e-4 * axial.max()


def test_no_moment_is_given_for_a_load_that_the_section_cannot_carry():
    one_sided = reinforced(cross_section(rectangle(0.3, 0.6), bars=[[0, -0.25]], bar_areas=1e-3))
    assert np.isnan(one_sided.in_direction(np.pi / 2, [1e9, -1e9, -0.9e-3 * FY]).Mx).all()


@pytest.mark.parametrize("corner_bar", [8e-4, 2e-3])
def test_a_quarter_turn_stands_for_the_rest_only_in_a_symmetric_section(corner_bar):
    box = np.array([[-0.4, -0.6], [0.4, -0.6], [0.4, 0.6], [-0.4, 0.6]])
    geometry = cross_section(box, bars=0.85 * box, bar_areas=[8e-4, 8e-4, 8e-4, corner_bar])
    section = ReinforcedSection(geometry, whitney_block(25e6, 0.85), 400e6, 200e9)
    turn = np.linspace(0, 2 * np.pi, 25)
    angles, images, signs = section.folded(turn)
    assert angles.size == (7 if corner_bar == 8e-4 else 25)
    folded, whole = (np.column_stack(section.at_axial_load(each, 1e6)[:3]) for each in (angles, turn))
    assert folded[images] * signs == pytest.approx(whole, abs=1e-3)
