import numpy as np
import pytest

QUAKE = """
[earthquakes.MDE]
damping = "{damping}"
eurocode = {{ type = {type}, ground = "{ground}", reference_acceleration = "1.5 m/s^2"{more} }}
"""


def quake(type=1, ground="B", damping="5 %", more=""):
    return QUAKE.format(type=type, ground=ground, damping=damping, more=more)


def ordinates(results, *periods):
    rows = np.array(results["MDE.table.spectra"].rows)
    return np.array([rows[np.isclose(rows[:, 0], period)][0, 1:] for period in periods]).T


def test_type_1_elastic_spectrum_by_hand(computed):
    horizontal, vertical = ordinates(computed(quake()), 0, 0.05, 0.5, 1, 3)
    assert horizontal == pytest.approx([1.8, 2.7, 4.5, 2.25, 0.5])
    assert vertical == pytest.approx([1.35, 4.05, 1.215, 0.6075, 0.0675])


def test_type_2_with_importance_and_damping(computed):
    results = computed(quake(2, "C", "15 %", ", importance = 1.2"))
    plateau = 1.8 * 1.5 * 2.5 * 0.5**0.5
    assert ordinates(results, 0.1, 1, 2)[0] == pytest.approx([plateau, plateau / 4, plateau * 0.3 / 4])
    assert results["MDE.Sav_max"].value == pytest.approx(0.45 * 1.8 * 3 * 0.5**0.5)
    assert results["MDE.kh"].value == pytest.approx(2 / 3 * 2.7 / 9.80665)


def test_design_spectrum_of_tomaz_table_1_with_national_parameters(computed):
    more = ', behaviour_factor = 2.5, soil_factor = 1.29, tb = "0.1 s", tc = "0.6 s"'
    results = computed(quake(damping="2 %", more=more))
    horizontal, vertical = ordinates(results, 0, 0.15, 1, 3)
    assert horizontal == pytest.approx([1.29, 1.935, 1.161, 0.3])
    assert vertical == pytest.approx([0.9, 2.25, 0.3375, 0.27])
    unconfirmed = {getattr(record, "confirm_with", "") for record in results.records}
    assert "earthquakes.MDE.eurocode.td" in unconfirmed
    assert "earthquakes.MDE.eurocode.tc" not in unconfirmed


@pytest.mark.parametrize(
    ("more", "message"),
    [(', tb = "0.7 s"', "must rise"), (", lower_bound = 0.1", "only with a behaviour_factor")],
)
def test_parameters_that_make_no_spectrum_are_refused(refused, more, message):
    assert message in refused(quake(more=more))
