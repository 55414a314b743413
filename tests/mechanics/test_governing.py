import numpy as np
import pytest

from quakesheet.mechanics.governing import (
    descending,
    first_greatest,
    greatest,
    greatest_first,
    indices_of_greatest,
)


@pytest.mark.parametrize("size", [-3e9, -1.0, 1e-12, 1.0, 3e9])
def test_the_first_of_equals_governs_whatever_their_size_and_rounding(size):
    noise = 1 + 1e-10 * np.random.default_rng(1).normal(size=50)
    assert first_greatest([size - abs(size), *(size * noise)]) == 1
    assert first_greatest([size, size + 1e-6 * abs(size)]) == 1


def test_zero_and_infinity_tie_too():
    assert first_greatest([-1, 0, 0]) == first_greatest([1, np.inf, np.inf]) == 1
    assert greatest(["a", "bc", "de"], len) == "bc"


def test_a_second_size_decides_among_those_equal_but_for_rounding():
    items = [(1.0, 9.0), (2.0 + 1e-12, 1.0), (2.0, 3.0)]
    assert greatest(items, lambda item: item[0], lambda item: item[1]) == (2.0, 3.0)


def test_equals_keep_their_order_in_a_ranking():
    assert greatest_first([1.0, 2.0, 2.0 + 1e-12, 3.0], float) == [3.0, 2.0, 2.0 + 1e-12, 1.0]


def test_equals_keep_their_order_even_astride_a_rounding_boundary():
    values = [1.0, 2.000005 - 1e-12, 3.0, 2.000005 + 1e-12]
    assert list(descending(values)) == [2, 1, 3, 0]


def test_values_that_differ_in_the_sixth_figure_are_not_equals():
    assert indices_of_greatest([-1.000001, -0.999999, -2.0], 2) == [1, 0]


def test_infinite_values_rank_first_and_last():
    assert indices_of_greatest([-np.inf, 1.0, np.inf, 0.0, -np.inf], 9) == [2, 1, 3, 0, 4]
