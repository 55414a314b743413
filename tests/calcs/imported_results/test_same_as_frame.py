"""A frame solved by OpenSeesPy and imported must be judged as the same frame solved here."""

import numpy as np
import pytest
from other_programs import (
    BASICS,
    COLUMNS,
    GRAVITY,
    MASSES,
    as_csv,
    csi_tables,
    imported,
    opensees,
    opensees_files,
    own_frame,
    sap,
    workbook,
)

import quakesheet

pytestmark = pytest.mark.slow

ENVELOPE = 'envelopes = ["elliptical"], angle = "30 deg"'
JUDGED = """
[calcs.ellipses]
kind = "response_envelope"
imported = "model"
earthquake = "MDE"
envelopes = ["elliptical"]
angle = "30 deg"
[calcs.checks]
kind = "member_checks"
imported = "model"
period = "5 s"
"""
PLACES = [(tag, end) for tag in COLUMNS for end in ("start", "end")]
CLOSE = 1e-4  # OpenSees writes six figures


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """Without and with vertical shaking: each place's safety factor, and its moment over its strength."""
    found = []
    for vertical in ("false", "true"):
        path = tmp_path_factory.mktemp("own") / "project.toml"
        frame = own_frame(f'vertical = {vertical}\nflexure = "combination"\nenvelope = {{ {ENVELOPE} }}')
        path.write_text(f'format = 1\n[project]\ntitle = "Own"\n{BASICS}{frame}')
        results = quakesheet.check(path)
        ids = ("own.envelope.MDE.{}.{}.elliptical.safety_factor", "own.{}.{}.MDE.flexure.SR")
        found.append(np.array([[results.value(id.format(*place)) for id in ids] for place in PLACES]))
    return found


def judged(results, name="{}_{}", places=PLACES):
    ids = (f"ellipses.{name}.elliptical.safety_factor", f"checks.{name}.MDE.flexure.SR")
    return np.array([[results.value(id.format(*place)) for id in ids] for place in places])


@pytest.mark.parametrize(
    ("database", "shown", "factors_per"),
    [("N mm", "kN m", "N mm"), ("N mm", "kip in", "kip in"), ("kip in", "kN m", "kip in")],
)
def test_mode_shapes_of_unit_mass_in_any_units(ops, own, computed, database, shown, factors_per):
    files = {"model.xlsx": workbook(csi_tables(ops, database, shown, factors_per))}
    results = computed(BASICS + sap() + JUDGED, files)
    assert judged(results) == pytest.approx(own[0], rel=CLOSE)
    assert results.value("model.W_x") == pytest.approx(GRAVITY * sum(MASSES.values()))
    assert results.value("model.equilibrium.V_phi") == pytest.approx(results.value("model.equilibrium.R_phi"))


def test_an_export_in_the_models_own_units_needs_no_base_reactions(ops, own, computed):
    tables = csi_tables(ops, "kip in", "kip in", "kip in")
    del tables["Base Reactions"]
    files = {f"{title}.csv": as_csv(rows) for title, rows in tables.items()}
    results = computed(BASICS + sap(files=list(files), vertical="true") + JUDGED, files)
    assert judged(results) == pytest.approx(own[1], rel=CLOSE)


def test_reactions_are_the_forces_at_the_feet_of_the_columns(tables, own, computed):
    model = sap(reactions="true", axes='{ x = "X", y = "Y" }')
    results = computed(BASICS + model + JUDGED, {"model.xlsx": workbook(tables)})
    assert judged(results, "{}", PLACES[::2]) == pytest.approx(own[0][::2], rel=CLOSE)


def test_a_reversed_axis_changes_the_verdict_on_a_lopsided_section(tables, own, computed):
    results = computed(BASICS + sap(axes='{ x = "-2", y = "3" }') + JUDGED, {"model.xlsx": workbook(tables)})
    assert np.abs(judged(results) / own[0] - 1)[:, 0].max() > 0.02


def test_opensees_recorders_and_report(recorders, own, computed):
    results = computed(BASICS + opensees() + JUDGED, recorders)
    assert judged(results) == pytest.approx(own[0], rel=CLOSE)
    assert results.value("model.W_y") == pytest.approx(GRAVITY * sum(MASSES.values()), rel=1e-5)


def test_opensees_xml_with_shapes_of_unit_displacement(ops, own, computed, tmp_path_factory):
    files = opensees_files(ops, tmp_path_factory.mktemp("xml"), "kN m", "xml", ["-unorm"])
    model = opensees("xml", units='{ force = "kN", length = "m" }', modal='{ x = "x", y = "y", z = "z" }')
    assert judged(computed(BASICS + model + JUDGED, files)) == pytest.approx(own[1], rel=CLOSE)


def test_any_table_through_a_column_map(tables, own, computed):
    forces = [
        [
            "Beam no.",
            "Distance",
            "Load",
            "n",
            "Axial (kN)",
            "Strong (kN*m)",
            "Weak (kN*m)",
            "Qa (kN)",
            "Qb (kN)",
        ]
    ]
    forces += [[*r[:3], r[5], r[6], -r[10], r[11], r[7], r[8]] for r in tables["Element Forces - Frames"][2:]]
    modes = [["No", "T (s)", "Gx", "Gy"]]
    modes += [[r[2], r[3], r[4] / r[7], r[5] / r[7]] for r in tables["Modal Participation Factors"][2:]]
    keys = {
        "files": '["forces.csv"]',
        "columns": '{ member = "Beam no.", station = "Distance", case = "Load", step = "n", P = "-Axial", '
        'Mx = "-Strong", My = "Weak", Vx = "Qa", Vy = "Qb" }',
        "modes_file": '"modes.csv"',
        "mode_columns": '{ mode = "No", period = "T", x = "Gx", y = "Gy" }',
        "units": '{ force = "N", length = "mm" }',
        "dead": '"DEAD"',
        "live": '"LIVE"',
        "modal": '"MODAL"',
    }
    files = {"forces.csv": as_csv(forces), "modes.csv": as_csv(modes)}
    results = computed(BASICS + imported("other", keys) + JUDGED, files)
    assert judged(results) == pytest.approx(own[0], rel=CLOSE)
    assert "model.warning.mass_rule" in results
    assert results["ledger.model.accuracy"].state == "open"


def test_a_plane_cantilever_is_compressed_on_the_side_that_it_is_pushed_toward(
    ops, computed, tmp_path_factory
):
    path = tmp_path_factory.mktemp("plane") / "dead.xml"
    ops.wipe()
    ops.model("basic", "-ndm", 2)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 4.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 9, 1, 2, 1.0, 3e7, 0.1, 1)
    ops.recorder("Element", "-xml", str(path), "-ele", 9, "localForce")
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -10.0, -50.0, 0.0)  # the local y of an upright element is along -X
    ops.analysis("Static", "-noWarnings")
    ops.analyze(1)
    ops.wipe()
    keys = {"recorders": '{ d = "d.xml" }', "units": '{ force = "kN", length = "m" }', "dead": '"d"'}
    results = computed(
        BASICS + imported("OpenSees", keys, axes='{ x = "z", y = "y" }'), {"d.xml": path.read_bytes()}
    )
    assert results["model.table.static"].rows[0][2:] == pytest.approx([50e3, 40e3, 0, 0, 10e3])
