"""Spectra, sliding and rocking under real records, against published values."""

import csv
import math

import numpy as np
import pytest

from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.mechanics.newmark_block import slide
from quakesheet.mechanics.oscillator import peaks, pseudo_accelerations
from quakesheet.mechanics.rocking_block import Block, rock
from quakesheet.readers.accelerograms import read_accelerogram
from quakesheet.readers.text import DataFile


def channels(path):
    return read_accelerogram(DataFile(path.name, path.read_bytes())).channels


@pytest.mark.parametrize(("column", "component"), [(1, "360"), (2, "090")])
def test_peer_spectra_within_one_percent_from_a_tenth_of_a_second(reference_data, column, component):
    published = np.loadtxt(reference_data / "records/RSN8883_psa.csv", delimiter=",", skiprows=1)
    published = published[published[:, 0] >= 0.1]
    (record,) = channels(reference_data / f"records/RSN8883_14383980_13849{component}.AT2")
    found = pseudo_accelerations(record.values, record.time_step, published[:, 0], 0.05).two_sided
    assert found == pytest.approx(published[:, column], rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("channel", [0, 1, 2])
def test_csmip_spectra_within_one_percent_from_a_tenth_of_a_second(reference_data, channel):
    lines = (reference_data / "formats/CE89146.V3").read_text().splitlines()
    row = [row for row, line in enumerate(lines) if line.startswith("Fourier")][channel]
    periods, inches, _, in_g = (
        np.array(" ".join(lines[row + start : row + start + 13]).split(), float)[15:78]
        for start in (-13, 15, 28, 41)
    )
    record = channels(reference_data / "formats/CE89146.V2")[channel]
    assert periods[0] == 0.1
    assert peaks(record.values / 2.54, 0.005, periods, 0.05).two_sided == pytest.approx(inches, rel=0.01)
    total = peaks(record.values / 100 / GRAVITY, 0.005, periods, 0.05, "total_acceleration")
    assert total.two_sided == pytest.approx(in_g, rel=0.01)


@pytest.mark.slow
def test_slammer_within_one_percent_or_half_a_millimetre(reference_data):
    folder = reference_data / "sliding"
    cases = list(csv.DictReader((folder / "slammer_rigid.csv").read_text().splitlines()))
    records = {name: channels(folder / name)[0] for name in {case["record"] for case in cases}}
    for case in cases:
        record = records[case["record"]]
        ground = record.values / np.abs(record.values).max() * float(case["scaled_pga_g"]) * GRAVITY
        for sign, column in ((1, "normal_cm"), (-1, "inverse_cm")):
            found = 100 * slide(sign * ground, record.time_step, float(case["ky_g"]) * GRAVITY).permanent
            # At a step of 0.02 s SLAMMER, which starts and stops on samples, is up to 8 % too high.
            share = 0.08 if record.time_step == 0.02 else 0.01
            assert found == pytest.approx(float(case[column]), rel=share, abs=0.05)


@pytest.mark.parametrize(("period", "ratio"), [(1, 1), (2, 1), (3.2, 1), (4, 0.48), (5, 0.28), (8, 0.10)])
def test_rocking_spectrum_of_em_figure_7_5(reference_data, period, ratio):
    (record,) = channels(reference_data / "records/RSN77_SFERN_PUL164-hor1.AT2")
    alpha = math.radians(15)
    rocking = rock(
        GRAVITY * record.values, 0.01, Block(alpha, math.tau / period, 1 - 1.5 * math.sin(alpha) ** 2)
    )
    assert np.abs(rocking.rotation).max() / alpha == pytest.approx(ratio, abs=0.005)
    assert rocking.overturned is (period < 3.3)
