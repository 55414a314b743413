import math

import numpy as np
import pytest

from quakesheet.sheet.records import Value

G = 9.80665


def csv(values):
    return "time (s),acc (g)" + "".join(f"\n{n / 1000:.3f},{value:.12g}" for n, value in enumerate(values))


def pulse(level):
    """Half a second at this level."""
    return csv([*[level] * 500, level / 2, 0])


def newmark(level, k_y):
    return (level * G * 0.5) ** 2 / (2 * k_y * G) * (1 - k_y / level)


FILES = {"pulse.csv": pulse(0.5), "up.csv": csv([0.2] * 4000)}
RECORD = '[records.p]\nh1 = "pulse.csv"\n'
SLIDE = '[calcs.s]\nkind = "sliding_block"\nrecords = ["p"]\n'
ROCK = '[calcs.r]\nkind = "rocking_block"\nrecords = ["p"]\n'


def test_one_way_slip_under_a_pulse_is_newmarks_and_is_checked(computed):
    results = computed(RECORD + SLIDE + 'yield_coefficient = 0.2\nallowable_displacement = "0.9 m"', FILES)
    assert results.value("s.p.as_recorded") == pytest.approx(newmark(0.5, 0.2), rel=1e-4)
    assert results.value("s.p.reversed") == 0
    assert results.value("s.richards_elms") == pytest.approx(0.087 * (0.25 * G) ** 2 / (0.5 * G) * 2.5**4)
    assert results["s.displacement"].status == "fail"
    assert "s.warning.few_sets" in results


def test_two_way_slip_uses_each_directions_own_yield(computed):
    keys = 'yield_coefficient = 0.2\ndirections = "two"\nreverse_yield_coefficient = 0.1'
    results = computed(RECORD + SLIDE + keys, FILES)
    assert results.value("s.p.as_recorded") == pytest.approx(newmark(0.5, 0.2), rel=1e-4)
    assert results.value("s.slip") == pytest.approx(newmark(0.5, 0.1), rel=1e-4)


@pytest.mark.parametrize(("keys", "friction"), [("", 0.2), ("friction_coefficient = 0.5", 0.5)])
def test_upward_acceleration_raises_the_yield_and_downward_lowers_it(computed, keys, friction):
    toml = RECORD + 'vertical = "up.csv"\n' + SLIDE + f"yield_coefficient = 0.2\nvertical = true\n{keys}"
    results = computed(toml, FILES)
    assert results.value("s.p.as_recorded") == pytest.approx(newmark(0.5, 0.2 + 0.2 * friction), rel=1e-4)
    assert results.value("s.p.vertical_reversed") == pytest.approx(
        newmark(0.5, 0.2 - 0.2 * friction), rel=1e-4
    )


@pytest.mark.parametrize(("k_y", "status"), [(0.25, "no_checks"), (-0.05, "fail")])
def test_the_yield_coefficient_can_be_another_calculations(computed, k_y, status):
    base = f'[calcs.base]\nkind = "custom"\ngiven = {{ k = {k_y} }}\nsteps = [{{ formula = "k_y = k" }}]\n'
    results = computed(RECORD + SLIDE + 'yield_coefficient = "base.k_y"\n' + base, FILES)
    assert results.status == status
    if k_y > 0:
        assert results.value("s.slip") == pytest.approx(newmark(0.5, k_y), rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("vertical = true", "has no vertical component"),
        ('component = "h2"', "has no h2"),
        ("reverse_yield_coefficient = 0.1", 'needs directions = "two"'),
    ],
)
def test_sliding_refuses_what_the_record_or_the_block_lacks(refused, keys, message):
    assert message in refused(RECORD + SLIDE + f"yield_coefficient = 0.2\n{keys}", FILES)


@pytest.mark.slow
@pytest.mark.parametrize(("size", "status"), [(0.3, "fail"), (10, "pass")])
def test_of_two_similar_blocks_the_small_one_overturns(computed, size, status):
    results = computed(RECORD + ROCK + f'half_width = "{size / 4} m"\ncentroid_height = "{size} m"', FILES)
    assert results["r.overturning"].status == status
    assert (results.value("r.period") > results.value("r.overturning_period")) is (status == "pass")
    assert results.value("r.e") == pytest.approx(1 - 1.5 / 17)


def test_a_rectangles_radius_of_gyration_gives_the_default_block(computed):
    block = RECORD + ROCK + 'half_width = "1 m"\ncentroid_height = "4 m"\nspectrum = false\n'
    default, given = (
        computed(block + keys, FILES) for keys in ("", f'radius_of_gyration = "{math.sqrt(17 / 3)} m"')
    )
    assert given.value("r.p.rotation") == pytest.approx(default.value("r.p.rotation"))


def test_a_squat_block_does_not_lift(computed):
    results = computed(RECORD + ROCK + 'half_width = "2 m"\ncentroid_height = "1 m"', FILES)
    assert (results.value("r.p.rotation"), results.value("r.e"), results.status) == (0, 0, "pass")


def test_us_and_si_inputs_give_the_same_rocking(computed):
    time = np.arange(4000) / 1000
    files = {"pulse.csv": csv(0.5 * np.sin(9 * time) * np.sin(np.pi * time / 4))}
    us, si = (
        computed(RECORD + ROCK + f'half_width = "{b}"\ncentroid_height = "{h}"\nspectrum = false', files)
        for b, h in (("3 ft", "12 ft"), ("0.9144 m", "3.6576 m"))
    )
    assert us.value("r.p.impacts") > 3
    assert [one.value or 0 for one in us.of(Value)] == pytest.approx(
        [one.value or 0 for one in si.of(Value)], rel=1e-9
    )


@pytest.mark.slow
def test_the_overturning_boundary_of_em_figure_7_5(reference_data, computed):
    record = (reference_data / "records/RSN77_SFERN_PUL164-hor1.AT2").read_bytes()
    toml = RECORD + ROCK + 'half_width = "0.7715 m"\ncentroid_height = "2.879 m"'
    assert computed(toml, {"pulse.csv": record}).value("r.overturning_period") == pytest.approx(3.3, abs=0.1)


def test_a_stability_calculation_gives_a_free_block_the_yield_of_its_friction(computed):
    toml = """
[site]
class = "B"
[earthquakes.MDE]
ss = "1.0 g"
s1 = "0.4 g"
[calcs.base]
kind = "stability"
earthquakes = ["MDE"]
outline = [["0 m", "0 m"], ["9 m", "0 m"], ["9 m", "2 m"], ["0 m", "2 m"]]
unit_weight = "24 kN/m^3"
foundation = { friction_angle = "20 deg" }
"""
    results = computed(toml + RECORD + SLIDE + 'yield_coefficient = "base.k_y"', FILES)
    assert results.value("s.slip") == pytest.approx(newmark(0.5, math.tan(math.radians(20))), rel=1e-4)
