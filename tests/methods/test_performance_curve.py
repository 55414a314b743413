import numpy as np
import pytest

from quakesheet.chapters.motions.histories import MOST_DRAWN
from quakesheet.methods.performance_curve import history_panel


def test_a_long_history_is_thinned_but_keeps_its_peak_and_its_ends():
    history = np.sin(0.37 * np.arange(1790))
    history[1001] = 3.0
    line = history_panel(0.01, history, "DCR", []).layers[0]
    assert len(line.x) <= MOST_DRAWN + 2
    assert (line.x[np.argmax(line.y)], max(line.y)) == pytest.approx((10.01, 3.0))
    assert (line.x[0], line.x[-1]) == pytest.approx((0.0, 17.89))
