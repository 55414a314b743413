"""A column's ratios from given load effects, about each axis and in each sense. Effects are in kN and metres."""

from math import hypot, pi, sqrt

import hand_members as hand
import pytest
from hand_members import POST, PSI, level_spectrum
from pytest import approx

PERIODS = {"x": 0.3, "y": 0.2}
OTHER_WAY = [("x", "y"), ("y", "x")]


@pytest.fixture
def checked(computed):
    def run(rows, keys="", section=POST):
        table = "member,load,direction,P (kN),Mx (kN*m),My (kN*m),Vx (kN),Vy (kN)\n"
        for load, direction, effects in rows:
            cells = [f"{effects.get(name, 0):.9g}" for name in ("P", "Mx", "My", "Vx", "Vy")]
            table += ",".join(["m", load, direction, *cells]) + "\n"
        calc = f"""
[calcs.c]
kind = "member_checks"
section = "post"
demands = "demands.csv"
period = {{ x = "0.3 s", y = "0.2 s" }}
{keys}"""
        return computed(
            section + level_spectrum(0.3) + level_spectrum(0.1, "OBE") + calc, {"demands.csv": table}
        )

    return run


def strength(about, axial):
    return hand.nominal_moment(about, 1e3 * axial) / 1e3


@pytest.mark.slow
@pytest.mark.parametrize(("along", "about"), OTHER_WAY)
@pytest.mark.parametrize("sense", [1, -1])
def test_flexure_is_worst_at_the_least_axial_load_and_shear_is_capped_at_the_greatest(
    checked, along, about, sense
):
    moment = 2.4 * strength(about, 400)
    results = checked(
        [
            ("dead", "", {"P": 500, f"M{about}": sense * 30, f"V{along}": sense * 10}),
            ("live", "", {"P": 100, f"M{about}": sense * 20, f"V{along}": sense * 5}),
            ("MDE", along, {"P": -200, f"M{about}": moment - 50, f"V{along}": -500}),
        ],
        "shear_friction = 0.7",
    )
    ductility = 2.4 * hand.displacement_factor(2.4, PERIODS[along], 0.4)
    check = results["c.m.MDE.flexure"]
    assert (check.value, check.limit, check.status) == (approx(ductility, rel=1e-3), 2, "fail")
    # Peaks have no sign, so the earthquake's moment may first undo the static one while its shear adds.
    demand = 1e3 * 1.5 * (15 + 500 * (strength(about, 800) + 50) / (moment - 50))
    assert demand < 515e3
    assert results.value("c.m.MDE.shear") == approx(demand / hand.shear_capacity(along, 400e3, 2), rel=1e-3)
    assert results.value("c.m.MDE.sliding_shear") == approx(
        demand / hand.sliding_capacity(400e3, 0.7), rel=1e-3
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("about_x", "about_y", "period"), [(1.2, 0.3, 0.2), (0.3, 1.2, 0.3), (1.05, 1.2, 0.2)]
)
def test_c1_takes_the_period_of_the_axis_that_yields_or_the_shorter_if_both_do(
    checked, about_x, about_y, period
):
    seismic = {"Mx": about_x * strength("x", 300), "My": about_y * strength("y", 300)}
    results = checked([("dead", "", {"P": 300}), ("MDE", "", seismic)])
    ratio = results.value("c.m.MDE.flexure.SR")
    assert max(about_x, about_y) * 0.98 < ratio < about_x + about_y  # the capacity surface is convex
    assert results.value("c.m.MDE.flexure") == approx(ratio * hand.displacement_factor(ratio, period, 0.4))


def test_shears_along_both_axes_are_joined_on_an_ellipse_by_the_worse_order_of_the_30_percent_rule(checked):
    results = checked(
        [
            ("dead", "", {"P": 300, "Vx": -20, "Vy": 10}),
            ("OBE", "x", {"P": 50, "Vx": 100, "Vy": 30}),
            ("OBE", "y", {"P": 150, "Vx": 20, "Vy": 110}),
        ],
        'combination = "30%"',
    )
    cases = [(300e3 - 95e3, 126e3, 73e3), (300e3 - 165e3, 70e3, 129e3)]
    shear = max(hypot(x / hand.shear_capacity("x", P), y / hand.shear_capacity("y", P)) for P, x, y in cases)
    sliding = max(hypot(x, y) / hand.sliding_capacity(P) for P, x, y in cases)
    assert results.value("c.m.OBE.shear") == approx(shear)
    assert results.value("c.m.OBE.sliding_shear") == approx(sliding)


def test_the_lap_is_that_of_the_least_confined_bar_and_a_bundle_is_one_bar_of_its_area(checked):
    bars = """bars = [
  { size = "20 mm", bundle = 3, at = [["-0.22 m", "-0.39 m"], ["0.2 m", "-0.3 m"]] },
  { size = "32 mm", at = [["-0.05 m", "0.3 m"], ["0.05 m", "0.3 m"]] },
]"""
    section = POST.replace('bars = { size = "40 mm", count = 4, edge_distance = "80 mm" }', bars)
    results = checked(
        [("dead", "", {"P": 300})], 'members.m = { anchorage = "1 m", splice = "1.2 m" }', section
    )
    bundle = 0.020 * sqrt(3)
    laps = [
        pi * diameter**2 / 4 * hand.F_Y / (11.31 * sqrt(hand.F_C * PSI) * (confinement + diameter))
        for diameter, confinement in ((bundle, 0.06 - bundle / 2), (0.032, (0.1 - 0.032) / 2))
    ]
    assert (results["c.m.splice"].limit, results["c.m.splice"].status) == (approx(max(laps)), "pass")
    anchorage = hand.F_Y * bundle / (2000 * PSI)
    assert (results["c.m.anchorage"].limit, results["c.m.anchorage"].status) == (approx(anchorage), "fail")


def test_a_new_member_with_enough_steel_is_held_to_its_cracking_moment_about_each_axis(checked):
    results = checked([("dead", "", {"P": 300}), ("MDE", "", {"Mx": 100})], "new_structure = true")
    for about in "xy":
        check = results[f"c.m.minimum_steel_{about}"]
        ratio = hand.nominal_moment(about, 300e3) / hand.cracking_moment(about, 300e3)
        assert (check.value, check.limit, check.status) == (approx(ratio, rel=1e-3), 1.2, "pass")


@pytest.mark.slow
@pytest.mark.parametrize(("along", "about"), OTHER_WAY)
@pytest.mark.parametrize(("ratio", "fails"), [(0.95, False), (1.05, True)])
def test_a_static_moment_past_the_strength_fails_by_itself(checked, along, about, ratio, fails):
    static = {"P": 300, f"M{about}": -ratio * strength(about, 300), f"V{along}": 10}
    results = checked([("dead", "", static), ("MDE", "", {f"M{about}": 1})])
    assert ("c.m.static" in results and results["c.m.static"].status == "fail") == fails
