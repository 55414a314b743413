import math

import openpyxl
import pytest
from pytest import approx

from quakesheet.chapters.context import Context, Run
from quakesheet.methods.members import Loading, Member, check_members
from quakesheet.project.loader import load
from quakesheet.project.members import MemberCriteria
from quakesheet.runner.compute import SERVICES
from quakesheet.runner.kinds import INPUT_MODELS
from quakesheet.sheet import Sheet
from quakesheet.sheet.sheet import Draft

INCH, KIP = 0.0254, 4448.2216152605
KIP_FT = KIP * 12 * INCH

# A wall strip whose bars lie at mid-depth, so that its strength about x has a closed form.
WALL = """
[sections.wall]
shape = "rectangle"
width = "60 in"
depth = "48 in"
concrete = "concrete"
steel = "steel"
bars = { size = "#11", count = 6, row = [["-25 in", "0 in"], ["25 in", "0 in"]] }
ties = { size = "#4", spacing = "12 in", legs_y = 3 }
[calcs.c]
kind = "member_checks"
section = "wall"
demands = "demands.csv"
"""
HEAD = "member,load,direction,P (kip),Mx (kip*ft),My (kip*ft),Vx (kip),Vy (kip)\n"
STEEL = 6 * 1.56 * 60  # kip


def nominal(axial):
    """In kip·ft, for an axial load in kips."""
    force = STEEL + axial
    return force * (24 - force / (0.85 * 4 * 60) / 2) / 12


@pytest.fixture
def wall(records):
    def run(rows, keys='period = "1 s"'):
        return records(WALL + keys, {"demands.csv": HEAD + "\n".join(f"w,{row}" for row in rows)})

    return run


def test_nominal_and_cracking_moments_and_eq_4_4(wall):
    found = wall(["dead,,200", "live,,100"])
    cracking = 60 * 48**2 / 6 * (300 / 2880 + 7.5 * math.sqrt(4000) / 1000) / 12
    assert found["c.w.about_x.M_N"].value / KIP_FT == approx(nominal(300))
    assert found["c.w.about_x.M_CR"].value / KIP_FT == approx(cracking)
    assert found["c.w.about_x.r_E"].value == approx(0.8 - 0.9 * (nominal(300) / cracking - 1))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "moment", "axial"),
    [
        ('combination = "30%"', 100 + 400 + 0.3 * 300, 300 - 40 - 0.3 * 30),
        ('combination = "40%"', 100 + 400 + 0.4 * 300, 300 - 40 - 0.4 * 30),
        ('combination = "srss"', 100 + 500, 300 - 50),
        ('combination = "30%"\nsigned = true', 100 + 400 + 0.3 * 300, 300 + 40 - 0.3 * 30),
    ],
)
def test_directional_rules_take_the_worst_signs(wall, keys, moment, axial):
    rows = ["dead,,300,-100", "OBE,x,40,-400", "OBE,y,30,300"]
    found = wall(rows, f'period = "1 s"\n{keys}')
    assert found["c.w.OBE.flexure.M_x"].value / KIP_FT == approx(-moment)
    assert found["c.w.OBE.flexure"].value == approx(moment / nominal(axial))


@pytest.mark.parametrize(
    ("period", "ratio", "ductility"),
    [(1.0, 1.4, 1.4), (0.32, 1.4, 1.5), (0.05, 1.4, 2.1), (0.05, 0.9, 0.9)],
)
def test_ductility_demand_follows_eq_6_8_within_its_limits(wall, period, ratio, ductility):
    found = wall(["dead,,0", f"MDE,,0,{ratio * nominal(0):.6f}"], f'period = "{period} s"')
    assert found["c.w.MDE.flexure.mu_D"].value == approx(ductility)
    assert found["c.w.MDE.flexure"].status == ("fail" if ductility > 2 else "pass")
    assert ("c.warning.short_period" in found) == (period < 0.3 and ratio > 1)
    assert ("6-9b" in found["c.w.MDE.flexure"].advice) == (ductility > 2)


def test_the_period_is_that_of_the_sway_that_yields(wall):
    rows = ["dead,,0", f"MDE,,0,{1.4 * nominal(0):.6f}"]
    assert wall(rows, 'period = { x = "0.05 s", y = "1 s" }')["c.w.MDE.flexure.C_1"].value == 1


@pytest.mark.parametrize(("period", "rule", "general"), [(0.45, math.sqrt(3), 1.75), (0.9, 2, 2)])
def test_strength_needed_by_eq_3_4_to_3_6(wall, period, rule, general):
    found = wall(["dead,,0", "MDE,,0,1500"], f'period = "{period} s"')
    assert found["c.w.MDE.flexure.M_Y"].value / KIP_FT == approx(1500 / rule)
    assert found["c.w.MDE.flexure.M_YG"].value / KIP_FT == approx(1500 / general)


def test_shear_degrades_with_ductility_and_its_demand_is_capped(wall):
    moment = f"{1.8 * nominal(300):.6f}"
    found = wall(["dead,,300,0,0,0,20", f"MDE,,0,{moment},0,0,270", f"OBE,,0,{moment},0,0,270"])
    concrete = 2 * (0.6 + 300e3 / (2000 * 2880)) * math.sqrt(4000) * 0.8 * 2880 / 1000
    ties = 3 * 0.2 * 60 * 0.8 * 48 / 12
    demand = 1.5 * (20 + 270 / 1.8)
    assert found["c.w.MDE.shear"].value == approx(demand / (0.85 * (concrete + ties)))
    assert found["c.w.MDE.sliding_shear"].value == approx(demand / (300 + 0.25 * STEEL))
    assert found["c.w.OBE.shear"].value == approx(290 / (0.85 * (concrete + ties)))
    assert [found[f"c.w.{level}.shear"].limit for level in ("OBE", "MDE")] == [0.8, 1.0]


def test_yield_about_one_axis_does_not_cap_shear_in_the_other_plane(wall):
    found = wall(["dead,,0", f"MDE,,0,{1.9 * nominal(0):.6f},10,100,0"])
    assert found["c.w.MDE.sliding_shear"].value == approx(100 / (0.25 * STEEL))


def test_anchorage_and_splice_by_eq_5_6_and_5_7(wall):
    found = wall(["dead,,0"], 'members.w = { anchorage = "42 in", splice = "30 in" }')
    confinement = min(5 - 1.41 / 2, (10 - 1.41) / 2)
    lap = 1.56 * 60_000 / (11.31 * math.sqrt(4000) * (confinement + 1.41))
    assert (found["c.w.anchorage"].limit / INCH, found["c.w.anchorage"].status) == (approx(42.3), "fail")
    assert (found["c.w.splice"].limit / INCH, found["c.w.splice"].status) == (approx(lap), "pass")


@pytest.mark.parametrize(("ratio", "status"), [(0.9, "pass"), (1.1, "fail")])
def test_a_new_lightly_reinforced_member_must_stay_elastic(wall, ratio, status):
    found = wall(["dead,,0", f"MDE,,0,{ratio * nominal(0):.6f}"], 'period = "1 s"\nnew_structure = true')
    assert found["c.w.about_x.r_CR"].value < 1.2
    assert found["c.w.minimum_steel_x"].status == status


def test_loads_beyond_the_section_fail_rather_than_pass(wall):
    found = wall(["dead,,0,1200", "MDE,,900,10,0,0,10"])
    assert {found[f"c.w.{name}"].status for name in ("static", "MDE.flexure", "MDE.sliding_shear")} == {
        "fail"
    }


def test_the_range_of_table_6_1a_is_watched(wall):
    assert "c.warning.axial_ratio" in wall(["dead,,1100", "MDE,,60"])
    assert "c.warning.axial_ratio" not in wall(["dead,,1100", "MDE,,40"])


@pytest.mark.parametrize(
    ("keys", "tags"),
    [
        ("allowable.MDE.flexure = 1.5", set()),
        ("allowable.MDE.flexure = 3", {"allowable_raised"}),
        (
            'allowable.MDE.flexure = 3\njustification = "Confined"',
            {"allowable_raised", "allowable_justified"},
        ),
    ],
)
def test_a_raised_allowable_value_is_marked(wall, keys, tags):
    found = wall(["dead,,0", "MDE,,0,100"], f'period = "1 s"\n{keys}')
    assert set(found["c.w.MDE.flexure"].tags) == {"dcr", "flexure", "response_spectrum", *tags}
    assert ("c.warning.allowable.MDE.flexure" in found) == bool(tags)


def test_a_circular_column_does_not_care_which_way_it_is_pushed(records):
    column = """
    [sections.column]
    shape = "circle"
    diameter = "1.5 m"
    concrete = "concrete"
    steel = "steel"
    bars = { size = "20 mm", count = 36, cover = "60 mm" }
    ties = { size = "12 mm", spacing = "200 mm" }
    [calcs.c]
    kind = "member_checks"
    section = "column"
    period = "1 s"
    demands = [
      { member = "a", load = "dead", P = "1 MN" },
      { member = "a", load = "OBE", Mx = "2500 kN*m", Vy = "500 kN" },
      { member = "b", load = "dead", P = "1 MN" },
      { member = "b", load = "OBE", Mx = "1500 kN*m", My = "2000 kN*m", Vy = "300 kN", Vx = "400 kN" },
    ]
    """
    found = records(column)
    for action in ("flexure", "shear", "sliding_shear"):
        assert found[f"c.b.OBE.{action}"].value == approx(found[f"c.a.OBE.{action}"].value, rel=1e-3)
    hoops = math.pi * (math.pi * 0.006**2) * 60 * KIP / INCH**2 * 0.8 * 1.5 / (2 * 0.2)
    assert found["c.a.OBE.shear.V_Sy"].value == approx(hoops)


def test_demands_can_come_from_a_workbook(computed, common, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Member", "Load", "P [kip]", "Mx [kip-ft]"], ["w", "Dead", 300], ["w", "mde", 50, 900]):
        book.active.append(row)
    book.save(tmp_path / "demands.xlsx")
    toml = common + WALL.replace(".csv", ".xlsx") + 'period = "1 s"'
    found = {record.id: record for record in computed(toml).records}
    assert found["c.w.MDE.flexure"].value == approx(900 / nominal(250))


def test_flexure_can_be_taken_at_a_point_of_an_envelope(project_file, common):
    path = project_file(
        common + WALL + 'period = "1 s"', {"demands.csv": HEAD + "w,dead,,300\nw,MDE,,50,900"}
    )
    context = Context(Run(load(path, INPUT_MODELS), SERVICES), (), Draft("", ""))
    (given,) = context.result("c", list)
    boxed = given.member.earthquakes[0]
    loading = Loading(boxed.quake, boxed.components, envelope={"P": 280 * KIP, "Mx": 850 * KIP_FT})
    member = Member("w", given.member.section, given.member.static, [loading], given.member.periods)
    (checked,) = check_members(Sheet.blank(), [member], MemberCriteria())
    assert checked.verdicts["MDE"]["flexure"].check.value == approx(850 / nominal(280))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("w,dead,,1\nw,MED,,1", 'demands.csv:3: unknown load "MED"; did you mean "MDE"?'),
        ("w,dead,,1\nw,dead,,1", 'demands.csv:3: member "w" has this load twice'),
        ("w,dead,x,1", "a static load has no direction"),
        ("w,dead,,1\nw,MDE,x,1\nw,MDE,,1", "demands.csv:4: give an earthquake either by direction"),
        ("w,dead,,1\nw,MDE,,1\nv,dead,,1", 'demands.csv:4: member "v" has no row for the load "MDE"'),
        ("w,MDE,,1", 'no row for the load "dead"'),
        ("w,dead,,1\nw,MDE,,1", "needs the period"),
    ],
)
def test_bad_demands_are_refused_at_their_line(refused, common, rows, message):
    assert message in refused(common + WALL, {"demands.csv": HEAD + rows})


def test_a_misspelt_column_is_not_taken_as_zero(refused, common):
    message = refused(common + WALL, {"demands.csv": "member,load,P (kip),Mxx (kip*ft)\nw,dead,1,1"})
    assert 'unknown column "Mxx (kip*ft)"' in message


def test_a_row_of_blanks_is_refused(refused, common):
    message = refused(common + WALL + 'period = "1 s"', {"demands.csv": HEAD + "w,dead,,100\nw,MDE,,,,,,"})
    assert "demands.csv:3" in message
    assert "type a zero" in message


def test_a_blank_column_and_a_moment_without_its_shear_are_named(wall):
    found = wall(["dead,,,0,0,0,0", "MDE,,,100,50,,10"])
    assert "under P is blank" in found["c.warning.blank_columns"].text
    assert {"c.warning.no_axial_load", "c.warning.no_Vx"} <= found.keys()
    whole = wall(["dead,,100,0,0,0,0", "MDE,,,100,50,5,10"])
    assert not {"c.warning.blank_columns", "c.warning.no_axial_load", "c.warning.no_Vx"} & whole.keys()


def test_a_shear_without_its_moment_is_named(wall):
    assert "c.warning.no_Mx" in wall(["dead,,100", "MDE,,,,,,10"])


def test_a_direction_that_one_member_lacks_is_named(records):
    rows = "a,dead,,100\na,MDE,x,10\na,MDE,y,10\nb,dead,,100\nb,MDE,x,10"
    found = records(WALL + 'period = "1 s"', {"demands.csv": HEAD + rows})
    assert found["c.warning.lost_direction.MDE"].text.startswith("b:")


def test_a_demand_may_be_the_id_of_a_record(records):
    rows = '[{ member = "w", load = "dead", P = "f.W" }, { member = "w", load = "MDE", Mx = "f.M" }]'
    forces = """
period = "1 s"
[calcs.f]
kind = "custom"
given = { W = "100 kip", h = "10 ft" }
steps = [{ formula = "M = W * h * MDE.Sa_max / g" }]
"""
    found = records(WALL.replace('"demands.csv"', rows) + forces)
    assert found["c.w.MDE.flexure"].value == approx(1000 / nominal(100))


def test_the_stress_block_is_unconfirmed_until_its_depth_is_stated(computed, common):
    project, files = common + WALL, {"demands.csv": HEAD + "w,dead,,100"}
    listed = computed(project, files)["sections.wall.beta_1.unconfirmed"]
    assert (listed.value, listed.confirm_with) == (approx(0.85), "materials.concrete.stress_block_depth")
    stated = computed(
        project.replace('"concrete"\nstrength', '"concrete"\nstress_block_depth = 0.7\nstrength'), files
    )
    assert "sections.wall.beta_1.unconfirmed" not in stated
    assert "materials.concrete.stress_block_depth" in stated["c.w.about_x.M_N"].uses


def test_equal_spectra_needs_envelopes(refused, common):
    assert "only with response_envelopes" in refused(
        common + WALL + "equal_spectra = false", {"demands.csv": HEAD}
    )


@pytest.mark.parametrize(("axial", "loads"), [("", ["MDE"]), ("7", ["MDE along x", "MDE along y"])])
def test_directions_share_a_row_only_if_no_effect_comes_from_both(records, axial, loads):
    rows = ("dead,,300", "MDE,x,40,,200,20", f"MDE,y,{axial},500,,,50")
    table = HEAD + "\n".join(f"{member},{row}" for member in "abc" for row in rows)
    found = records(WALL + 'period = "1 s"', {"demands.csv": table})
    listed = [row[1:] for row in found["c.table.effects"].rows if row[0] == "c"][1:]
    assert [row[0] for row in listed] == loads
    assert {found[cell.id].value for row in listed for cell in row[1:]} >= {
        found[f"c.c.loads.MDE.{id}"].value for id in ("x.P", "x.My", "x.Vx", "y.Mx", "y.Vy")
    }
