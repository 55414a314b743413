import numpy as np
import pytest

from quakesheet.mechanics.accelerogram import correlation, integrate
from quakesheet.mechanics.artificial import Modulation, generate
from quakesheet.mechanics.oscillator import pseudo_accelerations


def target(periods):
    return 9.8 * np.minimum(0.4 + 7.5 * periods, np.minimum(1, 0.4 / periods))


def ensemble(count, seed=1):
    modulation = Modulation(rise_time=1, decay_start=6, decay_rate=0.5, duration=12)
    return generate(target, (0.05, 3), modulation, 0.01, count, np.random.default_rng(seed)).accelerations


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 3, 25])
def test_the_mean_spectrum_lies_within_ten_percent_of_the_target(count):
    periods = np.geomspace(0.05, 3, 211)
    mean = pseudo_accelerations(ensemble(count), 0.01, periods, 0.05).two_sided.mean(axis=0)
    assert mean == pytest.approx(target(periods), rel=0.10)


@pytest.mark.slow
def test_motions_start_and_end_at_rest_and_are_uncorrelated():
    motions = ensemble(3)
    velocity, displacement = integrate(motions, 0.01)
    assert np.abs([motions[:, 0], velocity[:, -1], displacement[:, -1]]).max() < 1e-10
    assert np.abs(displacement).max() < 2 * target(3.0) * (3 / (2 * np.pi)) ** 2
    assert abs(correlation(motions[0], motions[1])) < 0.2


@pytest.mark.slow
def test_the_seed_alone_decides_the_motions():
    assert np.array_equal(ensemble(3), ensemble(3))
    assert not np.allclose(ensemble(3), ensemble(3, seed=2))
