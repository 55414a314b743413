import numpy as np
import pytest

from quakesheet import InputError
from quakesheet.readers.exports import csi, opensees
from quakesheet.readers.exports.forces import Request, Units
from quakesheet.readers.text import DataFile

KN_M = Units("kN", "m")


def asking(*cases, **more):
    return Request(cases, lambda _: True, **more)


def frame_forces(text, *cases, name="export.csv", **more):
    tables = csi.read_tables([DataFile(name, text.encode())])
    return csi.read_forces(tables, False, ("2", "3"), asking(*cases, **more))


def recorded(text, elements=("7",)):
    files = {"a": DataFile("a.out", text.encode())}
    return opensees.read_recorders(files, elements, ("z", "y"), asking("a", units=KN_M))


@pytest.mark.slow
def test_real_etabs_reactions_add_up_to_the_programs_own_combination(reference_data):
    file = DataFile("r.xlsx", (reference_data / "exports/etabs_joint_reactions.xlsx").read_bytes())
    enveloped = "G+psiQ + EQX + 0.3EQY"
    request = asking("Dead", "Live", "G+Q", "Modal", "EQX", enveloped)
    export = csi.read_forces(csi.read_tables([file]), True, ("X", "Y"), request)
    dead, live, both, modal, lateral, envelope = export.cases.values()
    assert (len(export.places), str(export.places[0])) == (49, "Base 1")
    assert dead.forces[0, 0] == pytest.approx([574270.654, 0, 0, -5406.995, -4006.880])
    assert dead.forces + live.forces == pytest.approx(both.forces, abs=1e-3)
    assert dead.forces[:, 0, 3:].sum(axis=0) == pytest.approx(0, abs=1e-3)
    assert (modal.nature, modal.steps.tolist()) == ("modes", list(range(1, 13)))
    assert modal.forces[0, 1, 0] == pytest.approx(-115.76543)
    assert (lateral.nature, envelope.nature, envelope.is_combination) == ("stages", "peaks", True)


def test_real_opensees_report_of_a_plane_frame(reference_data):
    file = DataFile("r.txt", (reference_data / "exports/opensees_modal_report.txt").read_bytes())
    modes = opensees.read_report(file, KN_M)
    assert modes.periods.tolist() == [0.765095, 0.162384]
    assert modes.participation[:, 0].tolist() == [1.20487, 0.556152]
    assert modes.mass_ratios.sum(axis=0) == pytest.approx([1, 0, 0])
    assert modes.free_mass == pytest.approx([398154, 0, 398154])


def test_recent_etabs_names_a_column_by_its_story_and_may_use_metric_tons():
    export = frame_forces(
        "TABLE:  Element Forces - Columns\n"
        "Story;Column;Unique Name;Output Case;Case Type;Step Type;Station;P;V2;V3;T;M2;M3;Element;Elem Station;Location\n"
        ";;;;;;m;tonf;tonf;tonf;tonf-m;tonf-m;tonf-m;;m;\n"
        "L2;C1;31;Dead;LinStatic;;2,6;-10,5;1;2;0;3;4;31;2,6;\n"
        "L2;C1;31;Dead;LinStatic;;1,3;-11;1;2;0;0;0;31;1,3;\n"
        "L2;C1;31;Dead;LinStatic;;0;-11,5;1;2;0;-3;-4;31;0;\n",
        "Dead",
        all_stations=True,
    )
    assert list(map(str, export.places)) == ["L2 C1 start", "L2 C1 point 1", "L2 C1 end"]
    assert export.cases["Dead"].forces[2, 0] == pytest.approx(9806.65 * np.array([10.5, 3, 4, 1, 2]))


def test_older_etabs_puts_the_step_in_the_name_of_the_case():
    rows = (("Modal 2", 2), ("Modal 1", 1), ("RS X Max", 3), ("Dead", 4), ("Dead 2", 5))
    export = frame_forces(
        "Story,Pier,Load Case/Combo,Location,P,V2,V3,T,M2,M3\n,,,,kip,kip,kip,kip-ft,kip-ft,kip-ft\n"
        + "".join(f"L1,P1,{case},Bottom,{-load},0,0,0,0,0\n" for case, load in rows),
        *("Modal", "RS X", "Dead"),
        name="tower pier forces.csv",
    )
    assert list(map(str, export.places)) == ["L1 P1 Bottom"]
    loads = {
        name: (case.forces[0, :, 0] / 4448.2216).round(3).tolist() for name, case in export.cases.items()
    }
    assert loads == {"Modal": [1, 2], "RS X": [3], "Dead": [4]}
    assert export.cases["RS X"].nature == "peaks"


def test_a_unit_row_that_is_not_understood_is_not_passed_over():
    text = "TABLE:  Beam Forces\nBeam,Load,P,V2,V3,M2,M3\n,,kip,kip,kip,kip-yrd,kip-yrd\n1,D,-2,0,0,0,3\n"
    with pytest.raises(InputError, match="known unit"):
        frame_forces(text, "D", units=KN_M)


def test_a_table_without_units_needs_the_models():
    text = "TABLE:  Element Forces - Frames\nFrame,Station,OutputCase,P,V2,V3,M2,M3\n1,0,D,-2,0,0,0,3\n"
    assert frame_forces(text, "D", units=KN_M).cases["D"].forces[0, 0, :3].tolist() == [2000, 0, 3000]
    with pytest.raises(InputError, match="the unit is missing"):
        frame_forces(text, "D")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("1 2 3 4 5 6\n1 2 3\n", "a.out:2.*cut short"),
        ("1 2 nan 4 5 6\n", "not finite"),
        ("1 2 3 x 5 6\n", "only numbers"),
        ("0 -10 0 40 0 0 0 10 0 0 0 0\n", "record localForce, not force"),
        ("<OpenSees><Data>\n1 2 3 4 5 6\n", "not closed"),
        ("<OpenSees><ResponseType>Px_1</ResponseType><Data>1</Data>", "expected an Element recorder"),
    ],
)
def test_a_damaged_or_foreign_recorder_is_refused(text, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        recorded(text)
