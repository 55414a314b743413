import math
from unittest.mock import patch

import pytest
from materials import MATERIALS

import quakesheet
from quakesheet.api.building import Builder
from quakesheet.calcs.frame.layout import _lay_out
from quakesheet.readers.tables import read_table

G = 9.80665
BASE = (
    MATERIALS
    + """
[earthquakes.MDE]
spectrum = [{ period = "0 s", sa = "0.3 g" }, { period = "20 s", sa = "0.3 g" }]
pga = "0.3 g"
characteristic_period = "0.1 s"
[sections.column]
shape = "rectangle"
width = "0.4 m"
depth = "0.6 m"
concrete = "concrete"
steel = "rebar"
bars = { size = "25 mm", count = 8, edge_distance = "60 mm" }
[calcs.f]
kind = "frame"
self_weight = false
properties.bar = { material = "concrete", area = "100 m^2", inertia_x = "0.004 m^4" }
properties.rigid = { material = "concrete", area = "100 m^2", inertia_x = "400 m^4" }
"""
)
NODES = """nodes = [
  { name = "A", x = "0 m", z = "0 m", support = "fixed" },
  { name = "B", x = "0 m", z = "4 m" },
  { name = "C", x = "6 m", z = "4 m" },
  { name = "D", x = "6 m", z = "0 m", support = "fixed" },
]
"""
MEMBERS = """members = [
  { name = "left", start = "A", end = "B", properties = "bar" },
  { name = "beam", start = "B", end = "C", properties = "rigid" },
  { name = "right", start = "D", end = "C", properties = "bar" },
]
"""
MASSES = 'plane = true\nmasses = [{ node = "B", mass = "20 t" }, { node = "C", mass = "20 t" }]\n'
PORTAL = BASE + NODES + MEMBERS + MASSES
POST = (
    BASE
    + """nodes = [
  { name = "A", x = "0 m", z = "0 m", support = "fixed" },
  { name = "B", x = "0 m", z = "4 m" },
]
members = [{ name = "post", start = "A", end = "B", section = "column" }]
masses = [{ node = "B", weight = "200 kN" }]
"""
)
SWAY = 2 * math.pi * math.sqrt(40e3 * 4**3 / (24 * 25e9 * 0.004))


def row(table, label):
    return next(cells[1:] for cells in table.rows if cells[0] == label)


def test_shear_portal_has_its_textbook_period_and_base_shear(computed):
    found = computed(PORTAL)
    assert found.value("f.mode1.period") == pytest.approx(SWAY, rel=1e-4)
    assert found.value("f.rayleigh_x.T_R") == pytest.approx(SWAY, rel=1e-4)
    assert found.value("f.MDE.V_x") == pytest.approx(0.3 * G * 40e3, rel=1e-4)
    assert "f.warning.unchecked" in found


@pytest.mark.parametrize(
    ("change", "stiffer"),
    [
        ('release_end = "pinned"', 1 / 4),
        ('rigid_end = "2 m"', 8),
        ("stiffness_factor = 0.5", 0.5),
        ("divisions = 3", 1),
    ],
)
def test_column_options_change_the_sway_stiffness_as_theory_says(computed, change, stiffer):
    found = computed(PORTAL.replace('properties = "bar" }', f'properties = "bar", {change} }}'))
    assert found.value("f.mode1.period") == pytest.approx(SWAY / stiffer**0.5, rel=1e-3)


def test_hydrostatic_load_on_a_divided_wall_and_its_equilibrium(computed):
    wall = (
        POST
        + "plane = true\nearthquakes = []\ndivisions = 3\n"
        + 'member_loads = [{ member = "post", wx = "39 kN/m", wx_end = "0 kN/m" }]'
    )
    found = computed(wall)
    assert row(found["f.table.reactions"], "A") == pytest.approx((-78e3, 200e3, -104e3))
    assert not any(row(found["f.table.equilibrium"], "Out of balance"))


def test_column_checks_take_the_demands_about_the_right_axes(computed):
    found = computed(POST + 'stiffness = "gross"')
    flexibility = 4**3 / (3 * 25e9 * 0.6 * 0.4**3 / 12) + 4 / (25e9 / 2.4 * 0.2)
    assert found.value("f.mode1.period") == pytest.approx(
        2 * math.pi * math.sqrt(200e3 / G * flexibility), rel=1e-4
    )
    assert found.value("f.mode1.mass_x") == 1
    assert found.value("f.post.start.loads.MDE.x.My") == pytest.approx(0.3 * 200e3 * 4)
    assert found.value("f.post.start.loads.MDE.x.Mx") == 0
    assert found.value("f.post.start.loads.dead.P") == pytest.approx(200e3)
    rolled = computed(POST.replace('section = "column" }', 'section = "column", roll = "90 deg" }'))
    assert rolled.value("f.mode1.mass_y") == 1
    softer = (found.value("f.mode1.period") / rolled.value("f.mode1.period")) ** 2
    assert softer == pytest.approx(rolled.value("f.effective.column.about_y.r_E"), rel=0.01)


@pytest.mark.slow
def test_designed_steel_brings_the_safety_factor_to_one(computed):
    keys = 'stiffness = "gross"\nmember_checks = false\n'
    keys += 'envelope = { envelopes = ["elliptical"], design = "reinforcement_ratio" }'
    ratio = computed(POST + keys).value("f.envelope.MDE.post.start.elliptical.required_ratio")
    again = computed(POST.replace('size = "25 mm"', f'ratio = "{100 * ratio} %"') + keys)
    assert again.value("f.envelope.MDE.post.start.elliptical.safety_factor") == pytest.approx(1, rel=0.005)


def test_pile_heads_turned_and_counted(computed):
    pile = 'springs = [{{ node = "A", {}, z = "1e6 kN/m", '
    pile += 'rx = "4e4 kN*m/rad", ry = "4e4 kN*m/rad", rz = "1e4 kN*m/rad" }}]'
    free = POST.replace(', support = "fixed"', "") + "earthquakes = []\n"
    plain = 'x = "9000 kN/m", y = "3000 kN/m", x_ry = "-8000 kN", count = 2'
    turned = 'x = "3000 kN/m", y = "9000 kN/m", y_rx = "8000 kN", count = 2, angle = "90 deg"'
    one, other = (computed(free + pile.format(keys)) for keys in (plain, turned))
    for mode in ("mode1", "mode2"):
        assert one.value(f"f.{mode}.period") == pytest.approx(other.value(f"f.{mode}.period"))


NODE_TABLE = "Joints\nName;X (mm);Z (m);Support\nA;0;0;Fixed\nB;0;4,0;\nC;6000;4,0;\nD;6000;0;x z ry\n"
MEMBER_TABLE = (
    "name,start,end,properties,divisions,Remarks\nleft,A,B,bar,2,west\nbeam,B,C,rigid,\nright,D,C,bar,\n"
)
TABLES = BASE + MASSES + 'nodes = "n.csv"\nmembers = "m.csv"'


def test_tables_read_as_typed_rows_do(computed):
    found = computed(TABLES, {"n.csv": NODE_TABLE, "m.csv": MEMBER_TABLE})
    assert found.value("f.mode1.period") == pytest.approx(computed(PORTAL).value("f.mode1.period"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("right,D", "right,E", 'm.csv:4: start: there is no node "E"'),
        ("divisions", "divisons", 'did you mean "divisions"'),
        ("bar,2", "bar,0", "m.csv:2: divisions: must be at least 1"),
        ("beam,B", "left,B", 'm.csv:3: name: "left" is used twice'),
    ],
)
def test_a_fault_in_a_table_names_its_line(refused, old, new, message):
    assert message in refused(TABLES, {"n.csv": NODE_TABLE, "m.csv": MEMBER_TABLE.replace(old, new)})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"bar" }', '"bar", release_start = "Mx", release_end = "Mx" }', "node B can move along x"),
        ('end = "C", properties = "rigid"', 'end = "B", properties = "rigid"', "has no length"),
        ('"rigid" }', '"rigd" }', 'did you mean "rigid"'),
        ('"rigid" }', '"rigid", rigid_start = "7 m" }', "no flexible length"),
        ('"fixed"', '"fixd"', 'did you mean "fixed"'),
        ('"C", x = "6 m"', '"C", y = "1 m", x = "6 m"', "lies in X-Z"),
        ("plane = true", "plane = false", "a frame in space needs this"),
        ("plane = true", 'plane = true\nloads = [{ node = "B", Fy = "1 kN" }]', "cannot carry this"),
        ("plane = true", 'plane = true\ndiaphragms = [["A", "B"]]', "at one level"),
        ("plane = true", 'plane = true\nchecked = ["beam"]', "no section with bars"),
        (
            "plane = true",
            'plane = true\nsprings = [{ node = "B", x = "1 kN/m", x_ry = "5 kN" }]',
            "no pile can give",
        ),
    ],
)
def test_a_faulty_frame_is_refused_by_name(refused, old, new, message):
    error = refused(PORTAL.replace(old, new))
    assert message in error
    assert "project.toml:" in error


def test_a_heavy_member_in_one_element_is_warned_of_until_it_is_divided(computed):
    wall = POST.replace('section = "column"', 'section = "column", weight = "200 kN/m"')
    wall += "plane = true\nmember_checks = false\n"
    assert "f.warning.coarse" in computed(wall)
    assert "f.warning.coarse" not in computed(wall + "divisions = 5")


def test_dead_load_without_mass_is_warned_of(computed):
    load = 'loads = [{{ node = "B", Fz = "-100 kN", case = "{}" }}]'
    assert "f.warning.without_mass" in computed(PORTAL + load.format("dead"))
    assert "f.warning.without_mass" not in computed(PORTAL + load.format("live"))


def test_a_spring_on_a_fixed_node_is_refused(refused):
    assert "would do nothing" in refused(PORTAL + 'springs = [{ node = "A", x = "100 kN/m" }]')


def test_a_diaphragm_is_one_input(computed, refused):
    assert computed(PORTAL + 'diaphragms = [["B", "C"]]')["f.diaphragms.1"].text == "B C"
    assert "a group is a list of 2" in refused(PORTAL + 'diaphragms = ["B", "C"]')


def test_added_weight_on_a_wall_has_inertia_at_its_centre_and_no_load(computed):
    wall = POST.replace(
        'section = "column"', 'properties = "bar", added_weight = "90 kN/m", added_weight_end = "0 kN/m"'
    )
    wall = wall.replace('support = "fixed"', 'support = "x z"').partition("masses =")[0]
    found = computed(
        wall + 'plane = true\ndivisions = 40\nmodes = 1\nsprings = [{ node = "A", ry = "100 kN*m/rad" }]'
    )
    turning = 90e3 / G * 4**3 / 12
    assert found.value("f.mode1.period") == pytest.approx(2 * math.pi * math.sqrt(turning / 1e5), rel=0.002)
    assert "f.table.reactions" not in found


SPANS = 20
BEAM = BASE + 'plane = true\nnodes = "n.csv"\nmembers = "m.csv"\nmasses = "w.csv"\n'
BEAM_FILES = {
    "n.csv": "name,x (m),z (m),support\n"
    + "\n".join(f"N{i},{i},0,{'fixed' * (i % 2 == 0)}" for i in range(SPANS + 1)),
    "m.csv": "name,start,end,properties,divisions\n"
    + "\n".join(f"M{i},N{i},N{i + 1},bar,{1 + (i < 4)}" for i in range(SPANS)),
    "w.csv": "node,mass (t)\n" + "\n".join(f"N{i},{5 if i == 7 else 2}" for i in range(1, SPANS, 2)),
}


def test_the_short_listing_gives_back_every_row_of_the_files(computed):
    found = computed(BEAM, BEAM_FILES)

    def listed(name):
        rows = found[f"f.table.{name}"].rows
        assert len(rows) < SPANS / 2
        return [line[at : at + 4] for at in range(0, len(rows[0]), 4) for line in rows if line[at]]

    def typed(file):
        return [tuple(line.split(",")) for line in BEAM_FILES[file].splitlines()[1:]]

    types = {number: rest for number, _, *rest in found["f.table.types_of_members"].rows}
    assert listed("typed_nodes") == typed("n.csv")
    assert [(*cells[:3], *types[cells[3]]) for cells in listed("typed_members")] == typed("m.csv")
    masses = {(node, mass) for nodes, mass in listed("typed_masses") for node in nodes.split(", ")}
    assert masses == set(typed("w.csv"))


def test_mirrored_member_forces_are_printed_once_and_all_are_stored(computed):
    found = computed(BEAM, BEAM_FILES)
    moments = [abs(cells[1]) for cells in found["f.table.static_forces"].rows]
    assert sorted(moments) == pytest.approx([2e3 * G * 2 / 8, 5e3 * G * 2 / 8])
    assert len(found["f.table.all_static_forces"].rows) == 2 * SPANS


def test_too_many_elements_are_refused_before_any_chapter(project_file):
    members = "name,start,end,properties,divisions\n" + "\n".join(f"M{i},N0,N1,bar,50" for i in range(301))
    begun = []
    with pytest.raises(quakesheet.InputError, match="15,000 elements"):
        quakesheet.check(
            project_file(BEAM, BEAM_FILES | {"m.csv": members}), progress=lambda doing, _: begun.append(doing)
        )
    assert not begun


@pytest.mark.parametrize("kind", ["pushover", "displacement_ductility"])
def test_too_many_nonlinear_unknowns_are_refused_before_any_chapter(project_file, kind):
    members = "name,start,end,properties,divisions\n" + "\n".join(
        f"M{i},N{i},N{i + 1},bar,50" for i in range(SPANS)
    )
    nodes = BEAM_FILES["n.csv"] + "\nN21,21,0,"
    files = BEAM_FILES | {"n.csv": nodes, "m.csv": members + "\nM20,N20,N21,bar,50"}
    text, begun = BEAM + f'rigid_links = [["N1", "N3"]]\n[calcs.p]\nkind = "{kind}"\nstructure = "f"', []
    unknowns = 3 * (21 * 50 + 1 - 11 - 1)  # all the nodes, less those that are fixed and the one that follows
    with pytest.raises(quakesheet.InputError, match=f"3,000 unknowns; this has {unknowns:,}") as caught:
        quakesheet.check(project_file(text, files), progress=lambda doing, _: begun.append(doing))
    assert not begun
    assert [problem.key for problem in caught.value.problems] == ["calcs.p.structure"]


def test_a_joint_among_close_members_has_its_name_on_a_leader(computed):
    levels = {"A": 0.0, "B": 0.3, "C": 0.6}
    nodes = "name,x (m),z (m),support\n" + "\n".join(
        f"{name}{at},{5 * at},{z},{'fixed' * (at != 1)}" for name, z in levels.items() for at in range(3)
    )
    pairs = [(f"{name}{at}", f"{name}{at + 1}") for name in levels for at in range(2)]
    members = "name,start,end,properties\n" + "\n".join(
        f"{a}{b},{a},{b},bar" for a, b in [*pairs, ("A1", "B1"), ("B1", "C1")]
    )
    found = computed(BEAM, {"n.csv": nodes, "m.csv": members, "w.csv": "node,mass (t)\nB1,1"})
    layers = found["f.figure.frame"].panels[0].layers
    (label,) = (layer for layer in layers if layer.kind == "label" and layer.text == "B1")
    assert not levels["A"] <= label.y <= levels["C"]
    assert any(layer.kind == "line" and list(layer.y) == [levels["B"], label.y] for layer in layers)


def test_a_frame_is_read_and_laid_out_once_for_its_screens_and_its_run(computed):
    push = """
[calcs.push]
kind = "pushover"
structure = "f"
hinges = [{ members = "left", at = "start", moment = "200 kN*m", rotation_capacity = "0.01 rad" }]
push_to = "20 mm"
"""
    with (
        patch("quakesheet.calcs.frame.layout._lay_out", wraps=_lay_out) as laid_out,
        patch("quakesheet.calcs.frame.rows.read_table", wraps=read_table) as read,
    ):
        found = computed(TABLES + push, {"n.csv": NODE_TABLE, "m.csv": MEMBER_TABLE})
    assert "push.T" in found
    assert laid_out.call_count == 1
    assert [call.args[0].name for call in read.call_args_list] == ["n.csv", "m.csv"]


def test_a_rebuild_sees_an_edit_of_a_table_that_only_the_screen_has_read(project_file, tmp_path):
    project = project_file(TABLES, {"n.csv": NODE_TABLE, "m.csv": MEMBER_TABLE})
    builder = Builder(project, tmp_path / "out", ["json"], None, None, None)
    assert builder.build().results.value("f.mode1.period") == pytest.approx(SWAY, rel=1e-4)
    (tmp_path / "n.csv").write_text(NODE_TABLE.replace("4,0", "8,0"), encoding="utf-8")
    assert builder.build().results.value("f.mode1.period") == pytest.approx(SWAY * 2**1.5, rel=1e-4)
