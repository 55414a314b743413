"""Failures that a frame's or a tower's model, or its typed hinges, would hide from the checks."""

from math import pi, radians, sin, tan

import pytest
from pytest import approx

from quakesheet.mechanics.nonlinear.pile import Pile
from quakesheet.sheet.records import Caution

pytestmark = pytest.mark.slow

BASIS = """
[site]
class = "B"
source_distance = "25 km"
[earthquakes]
MDE = { ss = "0.5 g", s1 = "0.2 g" }
[materials]
c = { kind = "concrete", strength = "30 MPa" }
s = { kind = "rebar", yield_strength = "420 MPa" }
[sections.c]
shape = "rectangle"
width = "1 m"
depth = "1 m"
concrete = "c"
steel = "s"
bars = { count = 16, ratio = "1.5 %", edge_distance = "70 mm" }
ties = { size = "16 mm", spacing = "100 mm", legs_x = 4, legs_y = 4 }
"""
COLUMN = """
[calcs.f]
kind = "frame"
plane = true
nodes = [{ name = "A", x = "0 m", z = "0 m", support = "fixed" }, { name = "B", x = "0 m", z = "6 m" }]
members = [{ name = "c", start = "A", end = "B", section = "c" }]
masses = [{ node = "B", weight = "800 kN" }]
"""
SHAFT = """
[sections.shaft]
shape = "hollow_rectangle"
width = "10 m"
depth = "10 m"
wall = "1 m"
concrete = "c"
steel = "s"
bars = { count = 120, ratio = "1 %", edge_distance = "100 mm" }
"""
TOWER = """
[calcs.f]
kind = "intake_tower"
elements = 6
footing = { thickness = "3 m", width = "14 m", depth = "14 m" }
segments = [{ section = "shaft", top = "30 m" }]
foundation = { friction_angle = "45 deg", allowable_bearing = "4 MPa", compressive_strength = "25 MPa" }
"""
ON_PILES = """
[calcs.f]
kind = "frame"
plane = true
earthquakes = []
nodes = [
  { name = "A", x = "0 m", z = "0 m", support = "pinned" },
  { name = "B", x = "4 m", z = "0 m", support = "pinned" },
  { name = "T", x = "4 m", z = "2 m" },
]
members = [{ name = "slab", start = "A", end = "B", section = "c" }, { name = "wall", start = "B", end = "T", section = "c" }]
masses = [{ node = "T", weight = "600 kN" }]
[calcs.p]
kind = "pile_pushover"
structure = "f"
pile = "pile"
models = "lumped"
steps = 20
layers = 10
push_to = "300 mm"
[calcs.pile]
kind = "single_pile"
width = "0.38 m"
area = "0.022 m^2"
inertia = "5e-4 m^4"
plastic_modulus = "3.2e-3 m^3"
yield_strength = "345 MPa"
modulus = "200 GPa"
elements = 20
"""
CLAY = """layers = [
  { soil = "clay", thickness = "20 m", unit_weight = "6 kN/m^3", undrained_strength = "15 kPa", strain_50 = 0.02 },
]"""
ENVELOPE = """
[calcs.e]
kind = "response_envelope"
section = "c"
static = { P = "1500 kN", Mx = "0 kN*m", My = "0 kN*m" }
damping = "5 %"
"""
IMPORTED = """
[calcs.i]
kind = "imported_results"
program = "other"
files = ["forces.csv"]
columns = { member = "bar", station = "s", case = "c", step = "t", P = "P", My = "M", Vx = "V" }
sections = { c = "*" }
units = { force = "kN", length = "m" }
dead = "G"
"""


def changed(text, *changes):
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return text


def gaps(results):
    found = [warning.id for warning in results.of(Caution) if "open" in warning.tags]
    return {id.split("warning.")[1] for id in found}


# Frames


def test_an_ordinary_column_and_its_pushover_have_no_gap(computed):
    push = '[calcs.p]\nkind = "pushover"\nstructure = "f"\nsteps = 20\nhinge_length = "0.5 m"'
    assert not gaps(computed(BASIS + COLUMN + push))


@pytest.mark.parametrize(
    ("old", "new", "gap"),
    [
        ('"800 kN"', '"4000 kN", directions = "z"', "directions.MDE"),
        ('section = "c"', 'section = "c", rigid_start = "5 m"', "rigid_zone"),
        ('section = "c"', 'section = "c", stiffness_factor = 0.1', "stiffness_factor"),
        ('section = "c"', 'section = "c", stiffness_factor = 30', "stiffness_factor"),
        ('"800 kN" }]', '"1 kN" }]\nself_weight = false', "self_weight"),
    ],
)
def test_a_model_that_hides_a_force_is_open(computed, old, new, gap):
    assert gap in gaps(computed(BASIS + changed(COLUMN, (old, new))))


def test_a_bracket_within_a_rigid_link_is_not_checked(computed):
    bracket = changed(
        COLUMN,
        ('z = "6 m" }', 'z = "6 m" }, { name = "T", x = "2 m", z = "6 m" }'),
        (
            'section = "c" }',
            'section = "c" }, { name = "arm", start = "B", end = "T", section = "c", divisions = 2 }',
        ),
    )
    results = computed(BASIS + bracket + 'rigid_links = [["B", "T"]]')
    assert "arm" in results["f.warning.rigid_link"].text
    assert results["ledger.f.other_members"].state == "open"


def test_a_live_load_that_outweighs_the_mass_is_questioned(computed):
    assert "f.warning.live_load" in computed(BASIS + COLUMN + 'loads = [{ node = "B", Fz = "-2500 kN" }]')


@pytest.mark.parametrize(("share", "buckles"), [(0.7, False), (1.1, True)])
def test_a_strut_that_only_the_earthquake_loads_is_held_to_its_euler_load(computed, share, buckles):
    """A level strut holds a mass on a roller, so its force is that mass times a level spectrum's 0.5 g."""
    euler = pi**2 * 25e6 * (0.3**4 / 12) / 12**2
    strut = changed(
        BASIS + COLUMN,
        ('"1 m"', '"0.3 m"'),
        ("count = 16", "count = 4"),
        ('"30 MPa"', '"30 MPa", modulus = "25 GPa", unit_weight = "0 pcf"'),
        ('ss = "0.5 g", s1 = "0.2 g"', 'ss = "0.5 g", s1 = "0.3 g"'),
        ('x = "0 m", z = "6 m"', 'x = "12 m", z = "0 m", support = "z"'),
        ('"fixed"', '"pinned"'),
        ('"800 kN"', f'"{share * euler / 0.5} kN"'),
    )
    assert ("buckling.MDE" in gaps(computed(strut + 'stiffness = "gross"'))) == buckles


@pytest.mark.parametrize(("share", "crushes"), [(0.98, False), (1.02, True)])
def test_ties_do_not_raise_the_shear_beyond_ten_roots_of_the_strength(computed, share, crushes):
    limit = 0.8303 * 30**0.5 * 0.8 * 1000  # kN
    members = f"""
[calcs.m]
kind = "member_checks"
section = "c"
period = "0.6 s"
demands = [
  {{ member = "a", load = "dead", P = "2500 kN" }},
  {{ member = "a", load = "MDE", My = "1500 kN*m", Vx = "{share * limit} kN" }},
]"""
    results = computed(changed(BASIS, ('"16 mm"', '"25 mm"')) + members)
    assert results["m.a.MDE.shear"].status == "pass"
    assert results.status == ("not_evaluated" if crushes else "pass")


# Typed hinges


def hinge(moment, rotation):
    return f'hinges = [{{ members = "c", moment = "{moment} kN*m", rotation_capacity = "{rotation} rad" }}]'


@pytest.mark.parametrize(
    ("kind", "keys", "found"),
    [
        ("pushover", hinge(3000, 0.03), set()),
        ("pushover", hinge(500, 0.03), {"weak_hinge"}),
        ("pushover", hinge(3000, 0.4), {"rotation_capacity"}),
        ("pushover", 'hinge_length = "2.9 m"', {"hinge_length"}),
        ("pushover", 'hinge_length = "2.9 m"\njustification = "Tested."', set()),
        ("displacement_ductility", 'hinge_length = "2.9 m"', {"hinge_length"}),
    ],
)
def test_a_typed_hinge_is_held_to_its_section(computed, kind, keys, found):
    assert gaps(computed(f'{BASIS}{COLUMN}[calcs.p]\nkind = "{kind}"\nstructure = "f"\n{keys}')) == found


# Towers


@pytest.mark.parametrize(("head", "cracks"), [(9, False), (10.5, True)])
def test_walls_are_open_once_unbalanced_water_would_crack_them(computed, head, cracks):
    """In 1 m walls that span 8 m the stress is p (6 × 8² / 12 + 4), which reaches 3.41 MPa at a head of 9.7 m."""
    pool = f'pools = [{{ name = "full", outside = "3 m", inside = "{3 + head} m" }}]'
    assert ("walls" in gaps(computed(BASIS + SHAFT + TOWER + pool))) == cracks


def test_a_segment_that_stands_over_the_opening_below_is_open(computed):
    narrow = changed(SHAFT, ("shaft", "narrow"), ('"10 m"', '"6 m"'))
    stepped = changed(TOWER, ('top = "30 m" }', 'top = "15 m" }, { section = "narrow", top = "30 m" }'))
    assert "seat2" in gaps(computed(BASIS + SHAFT + narrow + stepped))


def test_cohesion_acts_only_on_the_base_that_neither_half_cycle_opens(computed):
    bonded = changed(
        BASIS + SHAFT + TOWER, ('"45 deg"', '"5 deg", cohesion = "100 kPa"'), ('"0.5 g"', '"0.9 g"')
    )
    results = computed(bonded)
    opened = 14 - 3 * (7 - results.value("f.dry.base.x.MDE.e"))
    assert 0 < opened < 7
    weight = results.value("f.W")
    resistance = weight * tan(radians(5)) + 100e3 * 14 * (14 - 2 * opened)
    assert results.value("f.base.MDE.sliding") == approx(resistance / (results.value("MDE.kh") * weight))
    assert "broken_bond" in gaps(results)


def test_the_default_velocity_is_questioned_on_soft_ground_with_no_limit_on_the_slip(computed):
    results = computed(changed(BASIS + SHAFT + TOWER, ('"45 deg"', '"15 deg"'), ('"B"', '"E"')))
    assert "f.base.MDE.warning.velocity" in results


def test_a_velocity_far_below_the_spectrums_is_open_until_it_is_justified(computed):
    text = changed(BASIS + SHAFT + TOWER, ('"45 deg"', '"15 deg"'), ('"B"', '"E"'))
    text += 'allowable_displacement = "2 mm"\npeak_ground_velocity.MDE = "0.03 m/s"\n'
    assert "velocity" in gaps(computed(text))
    assert "velocity" not in gaps(computed(text + 'velocity_justification = "From the hazard study."'))


# Piles


@pytest.mark.parametrize(("length", "gives_way"), [(2, True), (14, False)])
def test_a_short_pile_is_open_where_the_soil_gives_way(computed, length, gives_way):
    strong = changed(BASIS, ('"0.5 g"', '"0.8 g"'), ('"0.2 g"', '"0.3 g"'))
    assert ("soil" in gaps(computed(f'{strong}{ON_PILES}length = "{length} m"\n{CLAY}'))) == gives_way


def test_a_pile_that_stands_free_buckles_at_eulers_load(computed, monkeypatch):
    """It is built in 20 m below a head that sways without turning."""
    loads = []
    buckling_load = Pile.buckling_load.func

    def noted(pile):
        loads.append(buckling_load(pile))
        return loads[-1]

    monkeypatch.setattr(Pile, "buckling_load", property(noted))
    layers = """length = "26 m"
layers = [
  { soil = "table", thickness = "20 m", unit_weight = "1 pcf", curve = [["1 m", "0.01 kN/m"]] },
  { soil = "table", thickness = "6 m", unit_weight = "60 pcf", curve = [["0.01 m", "1e5 kN/m"]] },
]"""
    results = computed(BASIS + ON_PILES + layers)
    assert loads[0] == approx(pi**2 * 200e9 * 5e-4 / 20**2, rel=0.06)
    assert results["ledger.f.p_delta"].state == "open"


# Envelopes and imported forces


def test_srss_of_two_modes_with_one_period_is_open(computed):
    """They add, to 4,000 kN·m, and SRSS gives 2,830."""
    mode = '{ period = "0.5 s", x = { P = "0 kN", Mx = "0 kN*m", My = "2000 kN*m" } }'
    text = f"{BASIS}{ENVELOPE}modes = [{mode}, {mode}]\n"
    assert computed(text).status == "fail"
    assert computed(text + 'modal_combination = "srss"').status == "not_evaluated"


def test_shaking_along_the_strong_axis_alone_is_open(computed):
    text = f"""{BASIS}{ENVELOPE}earthquake = "MDE"
responses_per = "0.5 g"
components = [1]
[[calcs.e.modes]]
period = "0.4 s"
x = {{ P = "0 kN", Mx = "0 kN*m", My = "200 kN*m" }}
y = {{ P = "0 kN", Mx = "9000 kN*m", My = "0 kN*m" }}
"""
    assert computed(text).status == "fail"
    assert computed(text.replace("[1]", '[1]\nenvelopes = ["elliptical"]')).status == "not_evaluated"


def test_a_moment_at_midspan_is_open_until_every_station_is_read(computed, tmp_path):
    rows = ["bar,s,c,t,P,M,V", "B,0,G,,100,0,900", "B,3,G,,100,9000,0", "B,6,G,,100,0,-900"]
    rows += [f"B,{station},E,,0,100,30" for station in (0, 3, 6)]
    imported = IMPORTED + 'combined.MDE = "E"\n'
    (tmp_path / "forces.csv").write_text("\n".join(rows), encoding="utf-8")
    checks = '[calcs.m]\nkind = "member_checks"\nimported = "i"\nperiod = "0.6 s"\n'
    assert computed(BASIS + checks + imported).status == "not_evaluated"
    assert computed(BASIS + checks + imported + 'stations = "all"').status == "fail"


@pytest.mark.parametrize(("steps", "is_short"), [(10, True), (100, False)])
def test_a_history_of_less_than_three_periods_is_open(computed, tmp_path, steps, is_short):
    rows = ["bar,s,c,t,P,M,V", "B,0,G,,1500,0,0"]
    rows += [
        f"B,0,T,{0.02 * step:.2f},0,{500 * sin(0.2 * step)},{90 * sin(0.2 * step)}" for step in range(steps)
    ]
    (tmp_path / "forces.csv").write_text("\n".join(rows), encoding="utf-8")
    histories = 'histories.MDE = { first = "T" }\n[calcs.m]\nkind = "member_histories"\nimported = "i"\n'
    results = computed(BASIS + IMPORTED + histories + 'period = "0.6 s"\ndamping = "5 %"')
    assert ("short" in gaps(results)) == is_short
