import math

import pytest
from pytest import approx

from quakesheet.provisions import reinforced
from quakesheet.sheet import evaluate

INCH, FOOT, POUND = 0.0254, 0.3048, 4.4482216152605
SECTION = '[sections.s]\nconcrete = "concrete"\nsteel = "steel"\n'
SQUARE = SECTION + 'shape = "rectangle"\nwidth = "1 m"\ndepth = "1 m"\n'


@pytest.mark.parametrize(
    ("bars", "area"),
    [
        ('{ size = "No. 8", count = 8, cover = "2 in" }', 8 * 0.79 * INCH**2),
        ('{ size = "Ø20", spacing = "200 mm", edge_distance = "100 mm" }', 16 * math.pi * 1e-4),
        ('{ size = "25M", count = 4, bundle = 3, face = "top", cover = "50 mm" }', 12 * 500e-6),
        ('{ ratio = "1 %", count = 7, ring = "0.8 m" }', 0.01),
        ('[{ area = "300 mm^2", at = [["0 m", "0 m"], ["0.1 m", "0 m"]] }]', 600e-6),
    ],
)
def test_each_way_of_giving_bars(records, bars, area):
    assert records(f"{SQUARE}bars = {bars}")["sections.s.A_s"].value == approx(area)


def test_a_polygon_matches_the_closed_form_of_a_hollow_rectangle(records):
    bars = 'bars = [{ size = "#8", spacing = "1 ft", cover = "3 in" }, '
    bars += '{ size = "#8", count = 12, face = "inner", edge_distance = "4 in" }]\n'
    calc = '[calcs.c]\nkind = "member_checks"\nsection = "s"\n'
    calc += 'demands = [{ member = "m", load = "dead", P = "1 MN" }]'
    regular = 'shape = "hollow_rectangle"\nwidth = "4 m"\ndepth = "3 m"\nwall = ["1 m", "0.5 m"]\n'
    polygon = """shape = "polygon"
    outline = [["0 m", "0 m"], ["0 m", "3 m"], ["4 m", "3 m"], ["4 m", "0 m"]]
    holes = [[["1 m", "0.5 m"], ["3 m", "0.5 m"], ["3 m", "2.5 m"], ["1 m", "2.5 m"]]]
    """
    first, second = (records(SECTION + shape + bars + calc) for shape in (regular, polygon))
    for name in ("sections.s.A_g", "sections.s.I_x", "sections.s.I_y", "c.m.about_x.M_N", "c.m.about_y.M_CR"):
        assert second[name].value == approx(first[name].value, rel=1e-9)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ('bars = { size = "#12", count = 4, cover = "2 in" }', "unknown bar size"),
        ('bars = { size = "#8", count = 5, cover = "2 in" }', "give an even count"),
        ('bars = { size = "#8", count = 4 }', "give one of: edge_distance, cover"),
        ('bars = { size = "#8", count = 4, cover = "0.6 m" }', "too thin"),
        ('bars = { size = "#8", count = 4, face = "inner", cover = "2 in" }', "no inner face"),
        ('bars = { size = "#8", spacing = "0.01 mm", cover = "2 in" }', "more than 5,000 bars"),
        ('bars = { size = "#18", count = 80, cover = "2 in" }', "overlaps bar 2"),
        ('bars = { size = "#8", at = [["0 m", "0 m"], ["0.6 m", "0 m"]] }', "bar 2 at (1.969"),
        ('wall = "0.5 m"', "leave no opening"),
    ],
)
def test_impossible_reinforcement_is_refused(refused, common, keys, message):
    assert message in refused(common + SQUARE + keys)


@pytest.mark.parametrize(("area", "pounds"), [(84, 530_020), (42, 265_010), (35, 220_842), (98, 618_357)])
def test_table_e3a_shear_capacities(area, pounds):
    strength = 3000 * POUND / INCH**2
    shear = evaluate(reinforced.CONCRETE_SHEAR, k=0.5, P=0, A_g=area * FOOT**2, f_ca_prime=strength)
    assert shear / POUND == approx(pounds, abs=1)


def test_a_section_is_tabulated_only_after_one_that_shows_the_working_of_its_bars(records):
    plain = '[sections.plain]\nconcrete = "concrete"\nshape = "rectangle"\nwidth = "2 m"\ndepth = "1 m"\n'
    bars = 'bars = { size = "25 mm", count = 8, cover = "50 mm" }\n'
    found = records(plain + SQUARE + bars + SQUARE.replace("sections.s", "sections.t") + bars)
    assert "sections.s.table.properties" not in found
    assert found["sections.t.table.properties"].title.endswith("“s”")
    assert len(found["sections.s.table.bars"].rows) == 1
