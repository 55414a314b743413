from dataclasses import replace

import numpy as np
import pytest

from quakesheet.mechanics.nonlinear.pile import Pile, add_head_springs, move_head
from quakesheet.mechanics.nonlinear.soil import Clay, Profile, Sand, Tabulated
from quakesheet.mechanics.nonlinear.structure import NonlinearStructure

MODULUS, RIGIDITY, RESISTANCE = 2e7, 1e8, 2e5
UNIFORM = Profile((Tabulated(np.array([[RESISTANCE / MODULUS, RESISTANCE]])),), (20.0,), (1e4,))
PILE = Pile(15.0, 0.37, RIGIDITY, 8e5, False, UNIFORM, 30)
SAND = Sand(np.radians(35), 2e7, cyclic=True)


def test_head_stiffness_is_that_of_a_beam_on_elastic_springs():
    beta = (MODULUS / (4 * RIGIDITY)) ** 0.25
    exact = RIGIDITY * np.array([[4 * beta**3, -2 * beta**2], [-2 * beta**2, 2 * beta]])
    np.testing.assert_allclose(PILE.head_stiffness, exact, rtol=0.01)
    assert replace(PILE, pinned=True).head_stiffness[0, 0] == pytest.approx(2 * RIGIDITY * beta**3, rel=0.01)


def test_modulus_growing_with_depth_gives_the_published_flexibilities():
    # Matlock and Reese's coefficients for a long pile: 2.435, 1.623 and 1.750.
    stiffness = replace(PILE, profile=Profile((SAND,), (20.0,), (1e4,))).head_stiffness
    length = (RIGIDITY / SAND.subgrade_modulus) ** 0.2
    exact = np.array([[2.435 * length**3, 1.623 * length**2], [1.623 * length**2, 1.750 * length]]) / RIGIDITY
    np.testing.assert_allclose(np.linalg.inv(stiffness), exact, rtol=0.015)


@pytest.mark.parametrize(("pinned", "hinges"), [(False, 2), (True, 1)])
def test_a_long_pile_collapses_at_its_plastic_load(pinned, hinges):
    test = move_head(replace(PILE, pinned=pinned), 0, 0.5)
    assert test.path.base_shear[-1] == pytest.approx(np.sqrt(2 * hinges * 8e5 * RESISTANCE), rel=0.01)


def test_the_two_analyses_give_a_symmetric_matrix_while_elastic():
    sway, turn = move_head(PILE, 0, 0.1), move_head(PILE, 1, 0.05)
    columns = [
        np.array([sway.path.base_shear[1], sway.holding[1]]) / sway.path.displacement[1],
        np.array([turn.holding[1], turn.path.base_shear[1]]) / turn.path.displacement[1],
    ]
    np.testing.assert_allclose(np.column_stack(columns), PILE.head_stiffness, rtol=1e-4)
    assert -sway.holding[int(sway.first_yield) + 1] == pytest.approx(8e5, rel=1e-4)


def test_offset_springs_have_the_coupled_stiffness():
    structure = NonlinearStructure()
    offset = -PILE.head_stiffness[0, 1] / PILE.head_stiffness[0, 0]
    add_head_springs(structure, structure.add_unknowns(2), PILE, move_head(PILE, 0, 0.1), offset)
    np.testing.assert_allclose(structure.initial_stiffness.toarray(), PILE.head_stiffness, rtol=1e-4)


def test_sand_coefficients_match_the_published_chart():
    np.testing.assert_allclose(SAND.coefficients, [3.0, 3.4, 54.0], rtol=0.02)


def test_clay_rises_from_three_to_nine_times_its_strength():
    clay = Clay(4e4, 0.01, 0.5, cyclic=False)
    assert clay.curve(0.0, 0.0, 0.5)[-1] == pytest.approx([0.1, 3 * 4e4 * 0.5])
    assert clay.curve(20.0, 2e5, 0.5)[-1, 1] == pytest.approx(9 * 4e4 * 0.5)
    assert replace(clay, cyclic=True).curve(0.0, 0.0, 0.5)[-1, 1] == 0


def test_a_pile_in_layers_is_pushed_through_softening_clay():
    profile = Profile((Clay(3e4, 0.01, 0.5, cyclic=True), SAND), (4.0, 20.0), (7e3, 1e4))
    assert profile.stress(6.0) == pytest.approx(4 * 7e3 + 2e4)
    shear = move_head(replace(PILE, profile=profile), 0, 0.4).path.base_shear
    fine = move_head(replace(PILE, profile=profile, elements=60), 0, 0.4).path.base_shear
    assert shear.max() == pytest.approx(fine.max(), rel=0.02)
