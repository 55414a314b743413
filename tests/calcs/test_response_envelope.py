import io

import numpy as np
import openpyxl
import pytest

SECTION = """
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
[materials.rebar]
kind = "rebar"
yield_strength = "400 MPa"
modulus = "200 GPa"
[sections.pier]
shape = "rectangle"
width = "500 mm"
depth = "700 mm"
concrete = "concrete"
steel = "rebar"
bars = { count = 12, size = "20 mm", edge_distance = "60 mm" }
"""
MODES = """
[[calcs.C.modes]]
period = "0.8 s"
damping = "5 %"
x = { P = "100 kN", Mx = "60 kN*m", My = "250 kN*m" }
y = { P = "40 kN", Mx = "-30 kN*m", My = "80 kN*m" }
[[calcs.C.modes]]
period = "0.7 s"
damping = "5 %"
x = { P = "-50 kN", Mx = "90 kN*m", My = "-20 kN*m" }
y = { P = "200 kN", Mx = "500 kN*m", My = "-40 kN*m" }
"""
STATIC = 'static = { P = "1000 kN", Mx = "20 kN*m", My = "0 kN*m" }'
ONE_MODE = """
[[calcs.C.modes]]
period = "1 s"
damping = "5 %"
x = { P = "0 kN", Mx = "400 kN*m" }
"""
CENTRED = 'static = { P = "1000 kN", Mx = "0 kN*m" }'
TABLE = """member,direction,mode,period (s),damping (%),P (kN),Mx (kN*m),My (kN*m)
A,static,,,,1000,20,0
A,x,1,0.8,5,100,60,250
A,y,1,0.8,5,40,-30,80
A,x,2,0.7,5,-50,90,-20
A,y,2,0.7,5,200,500,-40
B,static,,,,1000,0,0
B,x,1,0.8,5,0,900,0
B,y,1,0.8,5,0,0,0
"""
QUAKE = """
[earthquakes.MDE]
eurocode = {{ type = 1, ground = "B", reference_acceleration = "0.4 g", behaviour_factor = {q} }}
"""


def project(options="", modes=MODES, static=STATIC, envelopes='["supreme"]'):
    head = f'[calcs.C]\nkind = "response_envelope"\nsection = "pier"\nenvelopes = {envelopes}'
    return f"{SECTION}\n{head}\n{static}\n{options}\n{modes}"


def from_file(name="modes.csv", options=""):
    return project(f'modes_file = "{name}"\n{options}', "", "")


def member_check(options=""):
    return f"""
[calcs.M]
kind = "member_checks"
section = "pier"
period = "1 s"
response_envelopes = {{ MDE = "C" }}
{options}
demands = [
  {{ member = "pier", load = "dead", P = "1000 kN" }},
  {{ member = "pier", load = "MDE", Mx = "400 kN*m", My = "300 kN*m", Vy = "50 kN" }},
]
"""


@pytest.mark.slow
def test_envelopes_nest_and_only_the_named_one_decides(computed):
    names = '["rectangular", "elliptical", "supreme", "ABS", "30 %", "40%"]'
    results = computed(project('components = [1, 0.6]\ndecided_by = "rectangular"', envelopes=names))
    abs_, box, ellipse, supreme, thirty, forty, nearest = (
        results.value(f"C.{name}.safety_factor")
        for name in (
            "abs",
            "rectangular",
            "elliptical",
            "supreme",
            "percent_30",
            "percent_40",
            "rectangular.nearest",
        )
    )
    assert box <= nearest < ellipse
    assert max(abs_, supreme) < ellipse
    assert forty < thirty
    assert results["C.safety"].value == box
    assert results.value("C.response.My.largest") > results.value("C.response.My.peak")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reduction", "axial", "factor"), [("0.7", 1000, 0.7), ('"ACI 318"', 0, 0.9), ('"aci318"', 4000, 0.65)]
)
def test_reduced_strength_is_the_nominal_one_scaled_about_the_origin(computed, reduction, axial, factor):
    def safety(options, axial):
        static = f'static = {{ P = "{axial} kN", Mx = "0 kN*m" }}'
        return computed(project(options, ONE_MODE, static)).value("C.supreme.safety_factor")

    reduced = safety(f"strength_reduction = {reduction}", axial)
    assert reduced == pytest.approx(factor * safety("", axial / factor), rel=0.002)


def test_aci_caps_the_axial_load(computed):
    mode = ONE_MODE.replace('"0 kN"', '"1000 kN"').replace("400", "0")
    results = computed(project('strength_reduction = { transverse = "spiral" }', mode, CENTRED))
    steel = 12 * np.pi * 0.01**2
    squash = 0.85 * 30e6 * (0.35 - steel) + 400e6 * steel
    tension = 0.9 * 400e6 * steel
    assert results.value("C.supreme.safety_factor") == pytest.approx((1e6 + tension) / 1e6, rel=1e-4)
    results = computed(
        project('strength_reduction = { transverse = "spiral" }', mode, CENTRED.replace("1000", "5000"))
    )
    assert results.value("C.supreme.safety_factor") == pytest.approx((0.85 * 0.75 * squash - 5e6) / 1e6)
    assert results["C.strength.axial_cap"].confirm_with == "calcs.C.strength_reduction.axial_cap"


def test_parabola_rectangle_squash_load_has_the_steel_at_the_peak_strain(computed):
    mode = ONE_MODE.replace('"0 kN"', '"1000 kN"').replace("400", "0")
    results = computed(project('concrete_law = "parabola_rectangle"', mode, CENTRED.replace("1000", "6000")))
    steel = 12 * np.pi * 0.01**2
    squash = 20e6 * (0.35 - steel) + 400e6 / 1.15 * steel
    assert results.value("C.supreme.safety_factor") == pytest.approx((squash - 6e6) / 1e6, rel=1e-3)
    assert not results["C.concrete_law.law"].default


@pytest.mark.slow
def test_only_the_first_calculation_works_the_correlation_of_its_modes(computed):
    second = project().removeprefix(SECTION).replace("calcs.C", "calcs.D")
    results = computed(project() + second)
    worked, stated = (results[f"{name}.correlation.rho_ij"] for name in "CD")
    assert (worked.shown, stated.shown) == (True, False)
    assert stated.value == worked.value


@pytest.mark.slow
def test_chosen_bars_pass_when_the_section_is_given_them(computed):
    text = project('scale = 1.6\ndesign = "reinforcement_ratio"', envelopes='["rectangular", "supreme"]')
    results = computed(text)
    assert results.status == "fail"
    needed, box = (results.value(f"C.{name}.required_ratio") for name in ("supreme", "rectangular"))
    assert results.value("C.design.saving") == pytest.approx(1 - needed / box)
    assert needed <= results.value("C.design.provided_ratio") < 1.15 * needed
    count, size = results["C.design.provided_ratio"].method.split(" bars of ")
    again = computed(project("scale = 1.6").replace('12, size = "20 mm"', f'{count}, size = "{size}"'))
    assert again.status == "pass"
    assert again.value("C.supreme.safety_factor") == pytest.approx(results.value("C.design.safety_factor"))


def test_static_state_outside_the_surface_fails_plainly(computed):
    results = computed(project('design = "reinforcement_ratio"', static=STATIC.replace("1000", "90000")))
    assert results.status == "fail"
    assert "static state lies outside" in results["C.safety"].text
    assert "not enough" in results["C.supreme.required_ratio"].cause


def test_no_seismic_response_passes_without_a_factor(computed):
    results = computed(project("", ONE_MODE.replace("400", "0"), CENTRED))
    assert results.status == "pass"
    assert results["C.supreme.safety_factor"].value is None


def test_responses_per_unit_acceleration_take_each_components_own_spectrum(computed):
    mode = ONE_MODE + 'z = { P = "500 kN", Mx = "0 kN*m" }'
    results = computed(
        QUAKE.format(q=2) + project('earthquake = "MDE"\nresponses_per = "1 g"', mode, CENTRED)
    )
    assert results.value("C.response.Mx.peak") == pytest.approx(400e3 * 0.4 * 1.2 * 2.5 / 2 * 0.5)
    assert results.value("C.response.P.peak") == pytest.approx(500e3 * 0.36 * 2.5 / 1.5 * 0.15)


@pytest.mark.slow
def test_file_and_workbook_give_the_typed_result_and_work_the_governing_member(computed):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in TABLE.splitlines():
        book.active.append(line.split(","))
    book.save(content)
    typed = computed(project()).value("C.supreme.safety_factor")
    for name, data in ("modes.csv", TABLE), ("modes.xlsx", content.getvalue()):
        results = computed(from_file(name), {name: data})
        assert results.value("C.A.supreme.safety_factor") == pytest.approx(typed)
        assert (results["C.A.safety"].status, results["C.B.safety"].status) == ("pass", "fail")
        assert "C.B.figure.planes" in results
        assert "C.A.figure.planes" not in results
        assert len(results["C.table.members"].rows) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("200,500,-40", "200,500,", 'modes.csv:6: mode 2 along y of member "A" has no My'),
        ("A,y,2,0.7,5,200,500,-40\n", "", 'mode 2 of member "A" has no row along y'),
        ("B,static,,,,1000,0,0\n", "", 'member "B" has no row whose direction is "static"'),
        ("A,y,2,0.7", "A,y,2,0.6", "differs in period"),
        ("A,y,2", "A,x,2", "is given twice"),
        ("A,y,2", "A,w,2", "expected x, y, z or static"),
        ("My (kN*m)", "Mz (kN*m)", "the header lacks My"),
        ("damping (%)", "dampng (%)", 'unknown column "dampng'),
        ("damping (%)", "damping", "damping"),
    ],
)
def test_faulty_table_is_refused_by_name(refused, old, new, message):
    assert message in refused(from_file(), {"modes.csv": TABLE.replace(old, new)})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (', My = "-40 kN*m"', "", "mode 2 along y has no My"),
        ('y = { P = "40 kN", Mx = "-30 kN*m", My = "80 kN*m" }', "", "mode 1 has no responses along y"),
        ('Mx = "90 kN*m"', 'Mx = "90 kN"', "expected a moment"),
        ('Mx = "90 kN*m"', 'mx = "90 kN*m"', 'did you mean "Mx"'),
        ('period = "0.7 s"\ndamping = "5 %"', 'period = "0.7 s"', "mode 2 of C has no damping"),
        ("count = 12", "count = 120", "overlaps bar"),
        ('"60 mm"', '"5 mm"', "lies outside the concrete"),
        ('["supreme"]', '["supreme"]\ndecided_by = "abs"', "not among the envelopes"),
        ('["supreme"]', '["supreme"]\nstrength_reduction = 75', "at most 1"),
        ('["supreme"]', '["supreme"]\nresponses_per = "1 g"', "go together"),
        (
            'shape = "rectangle"\nwidth = "500 mm"\ndepth = "700 mm"',
            'shape = "polygon"\noutline = [["0 m", "0 m"], ["1 m", "1 m"], ["1 m", "0 m"], ["0 m", "1 m"]]',
            "crosses itself",
        ),
    ],
)
def test_faulty_project_is_refused_by_name(refused, old, new, message):
    assert message in refused(project().replace(old, new))


def given(capacity, static, x, y):
    head = '[calcs.F]\nkind = "response_envelope"\nenvelopes = ["rectangular", "elliptical"]'
    mode = f'modes = [{{ period = "1 s", damping = "5 %", x = {x}, y = {y} }}]'
    return f"{head}\nstatic = {static}\n{mode}\n{capacity}"


FOOTING = (
    '{ P = "1200 kN", Mx = "0 kN*m", My = "0 kN*m" }',
    '{ P = "0 kN", Mx = "0 kN*m", My = "180 kN*m" }',
    '{ P = "0 kN", Mx = "320 kN*m", My = "0 kN*m" }',
)
PRESSURE = """
[[calcs.F.capacity.limits]]
over = { P = "12 m^2", Mx = "8 m^3", My = "6 m^3" }
either_sign = ["Mx", "My"]
at_least = "0 kPa"
at_most = "175 kPa"
"""


def test_footing_bearing_and_kern_in_closed_form(computed, refused):
    results = computed(given(PRESSURE, *FOOTING))
    assert (
        results.value("F.elliptical.safety_factor")
        == pytest.approx(75 / 50)
        == results.value("F.limit.lambda")
    )
    assert results.value("F.rectangular.safety_factor") == pytest.approx(75 / 70)
    kern = computed(given(PRESSURE.replace("175", "900"), *FOOTING))
    assert kern.value("F.elliptical.safety_factor") == pytest.approx(100 / 50) == kern.value("F.limit.lambda")
    assert "must come to" in refused(given(PRESSURE.replace("8 m^3", "8 m^2"), *FOOTING))


def test_surface_given_as_points_typed_or_in_a_file(computed):
    responses = '{ V = "0 kN", T = "0 kN*m" }', '{ V = "3 kN", T = "0 kN*m" }', '{ V = "0 kN", T = "4 kN*m" }'
    corners = [(10, 0), (0, 10), (0, -10), (-10, 0)]
    typed = ", ".join(f'{{ V = "{v} kN", T = "{t} kN*m" }}' for v, t in corners)
    files = {"p.csv": "V (kN),T (kN*m)\n" + "".join(f"{v},{t}\n" for v, t in corners)}
    for capacity in f"capacity.points = [{typed}]", 'capacity.points_file = "p.csv"':
        results = computed(given(capacity, *responses), files)
        assert results.value("F.elliptical.safety_factor") == pytest.approx(2, rel=1e-5)


def test_file_of_any_responses_against_limits(computed):
    names = "abcdef"
    table = f"member,direction,mode,period (s),{','.join(f'{n} (mm)' for n in names)}\n"
    table += "K,static,,,1,0,0,0,0,0\nK,x,1,1,1,1,1,1,1,1\nK,y,1,1,2,2,2,2,0,0\n"
    terms = ", ".join(f"{n} = 1" for n in names)
    text = f"""
[calcs.F]
kind = "response_envelope"
modes_file = "m.csv"
damping = "5 %"
capacity.limits = [{{ times = {{ {terms} }}, at_most = "31 mm" }}]
"""
    assert computed(text, {"m.csv": table}).value("F.K.supreme.safety_factor") == pytest.approx(3)


def test_flexural_dcr_is_the_inverse_of_the_nominal_safety_factor_under_moment_alone(computed):
    results = computed(
        QUAKE.format(q=1) + project("strength_reduction = 0.5", ONE_MODE, CENTRED) + member_check()
    )
    nominal = computed(project("", ONE_MODE, CENTRED)).value("C.supreme.safety_factor")
    assert results["M.pier.MDE.flexure"].value == pytest.approx(1 / nominal, rel=0.002)


@pytest.mark.slow
def test_member_check_takes_equal_horizontal_spectra_unless_told_not_to(computed):
    def ratio(components, options=""):
        envelope = project(f"components = {components}", static=STATIC.replace('"20 kN', '"0 kN'))
        return computed(QUAKE.format(q=1) + envelope + member_check(options))["M.pier.MDE.flexure"].value

    assert ratio([1, 0.3]) == pytest.approx(ratio([1, 1]))
    assert ratio([1, 0.3], "equal_spectra = false") < ratio([1, 1])


@pytest.mark.slow
def test_member_check_refuses_a_behaviour_factor_and_another_static_state(refused):
    reduced = project('earthquake = "MDE"\nresponses_per = "1 g"', ONE_MODE, CENTRED)
    assert "ductility twice" in refused(QUAKE.format(q=2.5) + reduced + member_check())
    other = QUAKE.format(q=1) + QUAKE.format(q=2.5).replace("MDE", "MCE")
    assert "ductility twice" in refused(other + reduced.replace("MDE", "MCE") + member_check())
    assert 'static Mx of member "pier"' in refused(QUAKE.format(q=1) + project() + member_check())


def test_member_check_warns_of_an_envelope_scaled_below_its_spectrum(computed):
    def warned(options):
        results = computed(QUAKE.format(q=1) + project(options, ONE_MODE, CENTRED) + member_check())
        return "M.warning.reduced.MDE" in results

    assert warned("scale = 0.4")
    assert not warned("components = [1, 0.85]")


@pytest.mark.parametrize(("damping", "is_open"), [("10 %", False), ("15 %", True)])
def test_member_check_is_open_on_an_envelope_with_more_damping_than_em_4_5(computed, damping, is_open):
    envelope = project("", ONE_MODE.replace("5 %", damping), CENTRED)
    results = computed(QUAKE.format(q=1) + envelope + member_check())
    assert ("ledger.M.damping" in results) is is_open


def test_the_governing_member_of_a_file_shows_its_modal_responses(computed):
    table = computed(from_file(options="scale = 2"), {"modes.csv": TABLE})["C.B.table.modes"]
    assert [list(row) for row in table.rows] == [["1", "x", 0, 1800e3, 0]]
