from types import SimpleNamespace

import pytest

from quakesheet.methods.members.displacement import amplification

PLATEAU_TO_HALF_A_SECOND = SimpleNamespace(Ts=SimpleNamespace(si=0.5))


def test_c1_of_a_stiff_yielding_structure_is_that_worked_by_hand():
    # [1 + (2 - 1) x 0.5 / 0.25] / 2
    assert amplification(2.0, 0.25, PLATEAU_TO_HALF_A_SECOND) == pytest.approx(1.5)


@pytest.mark.parametrize(("ratio", "period"), [(0.5, 0.25), (2.0, 1.0)])
def test_c1_is_one_if_elastic_or_past_the_plateau(ratio, period):
    assert amplification(ratio, period, PLATEAU_TO_HALF_A_SECOND) == 1.0
