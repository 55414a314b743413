import pytest

EVALUATION = '[calcs.d]\nkind = "displacement_ductility"\nstructure = "column"\n'
BENT = '[calcs.bent]\nkind = "moment_curvature"\nsection = "pier"\n'


def test_ductility_demand_follows_equation_6_8(computed, column):
    results = computed(column(0.2, bar="16 mm", height=8) + EVALUATION)
    ratio, period = 0.5 * 9.80665e5 * 8 / results.value("d.M_N"), results.value("d.T")
    assert period < 0.5
    assert results.value("d.MDE.mu_D") == pytest.approx((ratio - 1) * 0.5 / period + 1)
    assert results["d.MDE.ductility"].limit == 2.5
    assert results.value("d.MDE.shaft.V_D") == pytest.approx(1.5 * results.value("d.M_N") / 8)


def test_crushing_limits_a_well_reinforced_hinge(computed, column):
    results = computed(
        column(bar="40 mm") + BENT + 'axial_load = "d.P"\n' + EVALUATION + 'hinge_length = "0.7 m"'
    )
    assert results.value("d.theta_u") == pytest.approx(0.7 * results.value("bent.crushing.phi"))


@pytest.mark.slow
def test_a_tower_that_yields_higher_up_first_is_not_evaluated(computed, tower):
    slender = """
[sections.slender]
shape = "hollow_circle"
diameter = "3 m"
wall = "0.4 m"
concrete = "concrete"
steel = "rebar"
bars = { size = "16 mm", count = 24, edge_distance = "100 mm" }
"""
    stepped = tower(0.4).replace('top = "40 m" }', 'top = "10 m" }, { section = "slender", top = "30 m" }')
    results = computed(stepped + slender + EVALUATION)
    assert results["d.MDE.ductility"].status == "pass"
    assert "segment2 yields first" in results["d.MDE.foot"].cause
    assert "d.MDE.foot" not in computed(tower(0.4) + EVALUATION)


def test_serviceability_allows_no_yield(computed, column):
    assert computed(column(0.2, "OBE", "16 mm", 8) + EVALUATION)["d.OBE.ductility"].status == "fail"


def test_collapse_prevention_needs_a_pushover(refused, column):
    asked = 'performance = { MCE = "collapse_prevention" }'
    assert "needs a pushover" in refused(column(name="MCE", bar="16 mm") + EVALUATION + asked)


def test_every_event_of_a_light_section_is_marked(computed, materials):
    panel = computed(materials("16 mm") + BENT)["bent.figure.curve"].panels[0]
    marked = [layer.label for layer in panel.layers if layer.kind == "points"]
    assert marked == ["Concrete cracks", "Foot of the drop", "Bars yield", "Bars harden", "Bars break"]


def test_a_heavy_axial_load_is_warned_of_and_a_crushing_one_refused(computed, refused, materials):
    assert "bent.warning.brittle" in computed(materials() + BENT + 'axial_load = "45 MN"')
    assert "crushes the section" in refused(materials() + BENT + 'axial_load = "90 MN"')


def test_strains_out_of_order_are_refused(refused, materials):
    steel = materials().replace('"420 MPa"', '"420 MPa"\nhardening_strain = "0.1 %"')
    assert "must rise in that order" in refused(steel + BENT)
