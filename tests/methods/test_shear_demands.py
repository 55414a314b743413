"""The demand in shear of EM 5-2d(2)."""

import numpy as np
from pytest import approx

from quakesheet.methods.yielding.shear_demands import Overstrength


def test_the_static_shear_adds_to_the_lesser_of_the_elastic_and_one_and_a_half_times_the_nominal():
    static = np.array([-10.0, 10.0])
    elastic = np.array([100.0, 100.0])
    assert Overstrength(static, elastic, np.array([40.0, 80.0])).demands == approx([10 + 60, 10 + 100])
    assert Overstrength(static, elastic, None).demands == approx([110, 110])
