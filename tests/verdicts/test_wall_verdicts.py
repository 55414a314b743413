"""A backfilled wall passes only if it is sound. Forces are in N for a slice of 1 m.

Most walls are pushed by one slow pulse, so that statics gives their forces. Their backfill is low, so that the rough
part of the hand calculation, its seismic thrust, is small.
"""

from math import hypot, radians, tan
from pathlib import Path

import pytest
from hand_calculations import in_metres, pulse, record
from pytest import approx

from quakesheet.mechanics.ground import soils

CASES = Path(__file__).parents[1] / "data" / "verdicts"
FOOT = 0.3048
BLOCK = [(0, 0), (8, 0), (8, 10), (0, 10)]
WEIGHT = 24e3 * 8 * 10
AT_REST = 0.5 * 18e3 * 2**2 / 2  # the thrust of 2 m of sand
LINEAR = 'damping = "5 %"'
TABLE = """curves = [
  { strain = "0.0001 %", modulus_ratio = 1, damping = "1 %" },
  { strain = "0.001 %", modulus_ratio = 0.8, damping = "5 %" },
]"""
WALL = """
[materials.concrete]
kind = "concrete"
strength = "{strength}"
modulus = "30 GPa"
unit_weight = "24 kN/m^3"
{tension}
[materials.sand]
kind = "soil"
unit_weight = "18 kN/m^3"
saturated_unit_weight = "20 kN/m^3"
shear_wave_velocity = "{speed} m/s"
poisson = 0.3
friction_angle = "30 deg"
{sand}
[calcs.wall]
kind = "backfilled_wall"
outline = {outline}
material = "concrete"
backfill = [{{ material = "sand", level = "{fill} m" }}]
foundation = {{ friction_angle = "35 deg", {base} }}
water_unit_weight = "10 kN/m^3"
records = ["push"]
highest_frequency = "{frequency} Hz"
mesh = {{ {mesh} }}
mesh_sensitivity = {twice}
{keys}
"""
USUAL = {
    "strength": "30 MPa",
    "tension": 'tensile_strength = "2 MPa"',
    "speed": 200,
    "sand": LINEAR,
    "fill": 2,
    "base": 'allowable_bearing = "2 MPa"',
    "frequency": 3,
    "mesh": 'height = "1 m"',
    "twice": "false",
}


def wall(keys="", corners=BLOCK, **changes):
    return WALL.format(**{**USUAL, **changes}, keys=keys, outline=in_metres(corners))


@pytest.fixture
def pushed(computed):
    """A wall under a pulse of 8 s. The peaks of its components are in g."""

    def run(keys="", peaks=None, **changes):
        peaks = peaks or {"h1": 0.1, "vertical": 0.001}
        table, files = record("push", 0.05, **{name: peak * pulse(160) for name, peak in peaks.items()})
        return computed(table + wall(keys, **changes), files)

    return run


@pytest.fixture
def shaken(computed):
    """A wall under an artificial motion of its MDE."""

    def run(count=3, scale=1, frequency=30):
        tables = f"""
[site]
class = "B"
source_distance = "25 km"
[earthquakes.MDE]
ss = "0.2 g"
s1 = "0.08 g"
[records.push]
kind = "artificial"
earthquake = "MDE"
components = ["h1", "vertical"]
duration = "5 s"
count = {count}
scale = {scale}
"""
        water = 'headwater = "2 m"\ntailwater = "4 m"'
        return computed(tables + wall(water, fill=8, speed=250, frequency=frequency, twice="true"))

    return run


def state(results, cell):
    return results[f"ledger.wall.{cell}"].state


def gaps(results):
    """The names of the warnings that leave something open."""
    warnings = [one for one in results.records if one.id.startswith("wall.") and ".warning." in one.id]
    return {one.id.partition(".warning.")[2] for one in warnings if "open" in one.tags}


def eccentricity(k_h):
    """Of the block, with Wood's thrust at 0.63 of the backfill's height."""
    return (AT_REST * 2 / 3 + k_h * (WEIGHT * 5 + 18e3 * 2**2 * 0.63 * 2)) / WEIGHT


@pytest.mark.slow
def test_a_sound_wall_passes_with_no_exclusion(shaken):
    results = shaken()
    assert results.status == "pass"
    for cell in ("static.flotation", "MDE.bearing", "MDE.shear", "post_earthquake.sliding"):
        assert state(results, cell) == "met"


@pytest.mark.slow
@pytest.mark.parametrize("weakened", [{"scale": 0.3}, {"frequency": 3}], ids=["scaled", "filtered"])
def test_weak_motions_settle_nothing(shaken, weakened):
    results = shaken(**weakened)
    assert "weak" in gaps(results)
    assert (results.status, state(results, "MDE.sliding")) == ("not_evaluated", "open")


@pytest.mark.slow
def test_a_wall_that_overturns_under_its_backfill_alone_fails(computed):
    results = computed((CASES / "wall-overturns-at-rest.toml").read_text(encoding="utf-8"))
    assert results["wall.at_rest.base.resultant"].value == approx(264.4 / 40.5 * FOOT, rel=0.001)
    assert (results.status, state(results, "static.rotation")) == ("fail", "failed")


@pytest.mark.slow
def test_an_ordinary_wall_settles_and_the_default_extent_is_converged(computed, reference_data):
    toml = (CASES / "wall-does-not-settle.toml").read_text(encoding="utf-8")
    files = {"taft_s69e.csv": (reference_data / "records" / "taft_s69e.csv").read_bytes()}
    extents = ('extent="30 ft",', "", 'extent="240 ft",')
    short, usual, long = (computed(toml.replace(extents[0], extent), files) for extent in extents)
    assert short["wall.iteration.settled"].status == "pass"
    assert "extent" in gaps(short) - gaps(usual) - gaps(long)
    for id in ("wall.records.base.FS", "wall.P_E"):
        assert usual[id].si == approx(long[id].si, rel=0.01)


def test_an_iteration_that_does_not_settle_fails_its_check_of_accuracy(pushed, monkeypatch):
    monkeypatch.setattr(soils, "MOST_ITERATIONS", 1)
    results = pushed(sand=TABLE)
    assert results["wall.iteration.settled"].status == "fail"
    assert state(results, "accuracy") != "met"


@pytest.mark.slow
@pytest.mark.parametrize(("k_h", "status"), [(0.1, "pass"), (0.5, "pass"), (0.85, "fail")])
def test_the_resultant_and_the_bearing_are_those_of_statics(pushed, k_h, status):
    results = pushed(peaks={"h1": k_h})
    e = eccentricity(k_h)
    resultant = results["wall.records.base.overturning.resultant"]
    bearing = results["wall.records.base.pressure.bearing"]
    assert resultant.value == approx(e, rel=0.02)
    assert (resultant.status, bearing.status) == (status, status)
    if e < 8 / 6:
        assert bearing.value == approx(WEIGHT / 8 * (1 + 6 * e / 8), rel=0.01)
    elif e < 4:
        assert bearing.value == approx(2 * WEIGHT / (3 * (4 - e)), rel=0.03)


@pytest.mark.slow
def test_weak_ground_fails_in_bearing_and_unknown_ground_is_open(pushed):
    assert state(pushed(base='allowable_bearing = "200 kPa"'), "static.bearing") == "failed"
    assert state(pushed(base='cohesion = "0 kPa"'), "static.bearing") == "open"


def test_cohesion_acts_only_on_base_that_neither_half_cycle_opens(pushed):
    results = pushed(peaks={"h1": 0.4}, base='cohesion = "100 kPa"')
    at_heel = 8 - 3 * (4 - eccentricity(0.4))
    at_toe = 8 - 3 * (4 + eccentricity(-0.4))
    assert results["wall.records.base.A"].si == approx(8 - at_heel - at_toe, rel=0.03)
    resistance = results["wall.records.base.N"].si * tan(radians(35)) + 100e3 * (8 - at_heel - at_toe)
    assert results["wall.records.base.R"].si == approx(resistance, rel=0.01)


def test_water_fills_the_crack_that_the_earthquake_leaves(pushed):
    results = pushed('tailwater = "6 m"', peaks={"h1": 0.25})
    assert results["wall.at_rest.base.U"].si == approx(60e3 * 8 / 2)
    crack = results["wall.post_earthquake.base.L_cr"].si
    least_moment = results["wall.push.base.M_min"].si - 240e3 * 8 / 6
    assert crack == approx(8 - 3 * (4 + least_moment / (WEIGHT - 240e3)), rel=0.03)
    uplift = 60e3 * (crack + (8 - crack) / 2)
    by_hand = (WEIGHT - uplift) * tan(radians(35)) / (10e3 * 6**2 / 2 - AT_REST)
    assert results["wall.post_earthquake.base.sliding"].value == approx(by_hand)


@pytest.mark.slow
def test_a_hollow_wall_that_floats_fails(pushed):
    void = in_metres([(0.5, 0.5), (7.5, 0.5), (7.5, 9.5), (0.5, 9.5)])
    results = pushed(f'headwater = "9 m"\ntailwater = "9 m"\nopenings = [{{ outline = {void} }}]', fill=9)
    assert results["wall.at_rest.base.flotation"].value == approx(24e3 * (80 - 63) / (90e3 * 8))
    assert state(results, "static.flotation") == "failed"


def test_a_thin_stem_fails_at_its_foot_though_no_plane_is_typed(pushed):
    results = pushed(corners=[(0, 0), (12, 0), (12, 3), (7, 3), (7, 10), (6, 10), (6, 3), (0, 3)], fill=10)
    assert results["wall.at_rest.base.resultant"].status == "pass"
    moment = 0.5 * 18e3 * 7**3 / 6
    assert results["wall.at_rest.lift1.resultant"].value == approx(moment / (24e3 * 7))
    assert state(results, "static.rotation") == state(results, "static.tension") == "failed"


def test_weak_lift_joints_slide_though_the_base_holds(pushed):
    results = pushed('lift_joints = { friction_angle = "15 deg" }', fill=10)
    assert results["wall.at_rest.base.sliding"].status == "pass"
    assert results["wall.at_rest.lift0.sliding"].value == approx(WEIGHT * tan(radians(15)) / 450e3)
    assert state(results, "static.sliding") == "failed"


@pytest.mark.slow
def test_the_concrete_of_a_slender_wall_has_the_stresses_of_a_beam(pushed):
    changes = {"corners": [(0, 0), (2, 0), (2, 10), (0, 10)], "fill": 0.5, "mesh": 'height = "0.25 m"'}
    results = pushed(peaks={"h1": 0.3}, tension='tensile_strength = "0.4 MPa"', strength="1 MPa", **changes)
    axial = 24e3 * 10
    bending = 0.3 * axial * 2 * 5 / (2**2 / 6)
    assert results["wall.records.tension.peak"].value == approx((bending - axial) / (0.7 * 0.4e6), rel=0.15)
    assert results["wall.records.compression.check"].value == approx((bending + axial) / 1.15e6, rel=0.15)
    diagonal = hypot(axial / 2, 1.5 * 0.3 * axial) - axial / 2
    assert results["wall.records.diagonal_tension.check"].value == approx(diagonal / 0.4e6, rel=0.03)
    assert state(results, "records.tension") == state(results, "records.compression") == "failed"


def test_concrete_of_unknown_tensile_strength_is_open(pushed):
    results = pushed(tension="")
    assert state(results, "static.tension") == state(results, "records.shear") == "open"


@pytest.mark.slow
def test_both_horizontals_are_run_unless_one_is_named(pushed):
    peaks = {"h1": 0.1, "h2": 0.75, "vertical": 0.001}
    both = pushed(peaks=peaks)
    assert both["wall.push_h2.a_b"].si == approx(7.5 * both["wall.push.a_b"].si)
    assert state(both, "records.sliding") == "failed"
    assert state(pushed('component = "h1"', peaks), "records.sliding") == "open"
    reasoned = pushed('component = "h1"\njustification.one_horizontal = "The site is known."', peaks)
    assert state(reasoned, "records.sliding") == "met"
    assert "The site is known." in reasoned["wall.warning.one_horizontal"].text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("gap", "changes"),
    [
        ("no_vertical", {"peaks": {"h1": 0.1}}),
        ("pulling", {"fill": 10, "peaks": {"h1": 0.3, "vertical": 0.001}}),
        ("large_strain", {"fill": 10, "speed": 30, "frequency": 2}),
        ("beyond_table1", {"sand": TABLE}),
        ("extent", {"sand": TABLE, "mesh": 'height = "1 m", extent = "5 m"'}),
        ("few_rows", {"mesh": 'height = "3 m"'}),
        ("below_active1", {"sand": LINEAR + "\nat_rest_coefficient = 0.1"}),
    ],
)
def test_a_wall_outside_the_methods_range_is_left_open(pushed, gap, changes):
    results = pushed(**changes)
    assert gap in gaps(results)
    assert "open" in (state(results, "records.rotation"), state(results, "records.tension"))


def test_a_wall_within_the_range_has_no_gap_and_warns_of_what_it_does_not_use(pushed):
    results = pushed('justification.pulling = "None."\ncriteria.post_earthquake.sliding = 1.2')
    assert not gaps(results)
    assert "not used" in results["wall.warning.unused.pulling"].text
    assert "no water" in results["wall.warning.unused.criteria.post_earthquake"].text


# The base and the ground under it


@pytest.mark.slow
@pytest.mark.parametrize(("reason", "state"), [("", "open"), (', justification = "Piezometers."', "met")])
def test_drains_that_remove_all_uplift_need_a_justification(pushed, reason, state):
    results = pushed(f'headwater = "2 m"\ndrains = {{ distance = "1 m", effectiveness = "100 %"{reason} }}')
    assert results["ledger.wall.static.sliding"].state == state


@pytest.mark.slow
@pytest.mark.parametrize(("underside", "state"), [("", "open"), ("on_rock", "open"), ("free", "met")])
def test_a_stepped_base_is_open_unless_the_step_is_an_overhang(pushed, underside, state):
    stepped = [(0, 0), (8, 0), (8, 1), (9, 1), (9, 10), (0, 10)]
    results = pushed(f'underside = "{underside}"' if underside else "", corners=stepped)
    assert results["ledger.wall.static.sliding"].state == state


@pytest.mark.slow
def test_ground_with_less_friction_than_the_base_leaves_sliding_open(pushed):
    results = pushed('rock = [{ material = "sand", thickness = "1 m" }]')  # 30° under a base of 35°
    assert results["ledger.wall.static.sliding"].state == "open"


@pytest.mark.slow
def test_a_wall_is_asked_if_it_is_critical_only_where_that_matters(pushed):
    assert "ledger.wall.criticality" not in pushed()
    results = pushed('lift_joints = { friction_angle = "1 deg" }')
    assert results.value("wall.at_rest.lift0.FS") == approx(
        WEIGHT * tan(radians(1)) / AT_REST, rel=1e-3
    )  # 1.86
    assert results["ledger.wall.criticality"].state == "open"


@pytest.mark.slow
def test_one_set_of_motions_settles_nothing(shaken):
    results = shaken(count=1)
    assert state(results, "MDE.sliding") == "open"
    assert "three or more sets" in results["ledger.wall.MDE.sliding"].text
