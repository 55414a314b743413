"""Among equals the first governs, whatever their rounding error."""

from types import SimpleNamespace

import numpy as np

from quakesheet.methods.envelopes.ranking import descending, greatest_first
from quakesheet.methods.frames.checks import governing_check


def test_equals_keep_their_order_even_astride_a_rounding_boundary():
    values = [1.0, 2.000005 - 1e-12, 3.0, 2.000005 + 1e-12]
    assert list(descending(values)) == [2, 1, 3, 0]


def test_values_that_differ_in_the_sixth_figure_are_not_equals():
    assert greatest_first([-1.000001, -0.999999, -2.0], 2) == [1, 0]


def test_infinite_values_rank_first_and_last():
    assert greatest_first([-np.inf, 1.0, np.inf, 0.0, -np.inf], 9) == [2, 1, 3, 0, 4]


def test_a_check_that_is_not_met_governs_over_any_that_passes():
    near, unknown, failed = (
        SimpleNamespace(status=status, usage=usage)
        for status, usage in (("pass", 0.99), ("fail", None), ("fail", 1.2))
    )
    assert governing_check([SimpleNamespace(status="pass", usage=0.5), near]) is near
    assert governing_check([near, unknown]) is unknown
    assert governing_check([near, unknown, failed]) is failed
