"""Stresses and pile forces that the project gives, and that must not pass on a relief that may be absent."""

import pytest

SITE = '[site]\nclass = "B"\n[earthquakes.MDE]\nss = "0.5 g"\ns1 = "0.2 g"\n'
PILES = """[calcs.f]
kind = "piles"
capacity = { axial = "400 kN", tension = "10 kN", Mx = "500 kN*m", My = "200 kN*m" }
demands = [
  { pile = "a", load = "dead", P = "20 kN" },
  { pile = "a", load = "%s", P = "180 kN" },
  { pile = "a", load = "MDE", P = "190 kN" },
]
"""
CONCRETE = """[materials.m]
kind = "concrete"
strength = "20 MPa"
tensile_strength = "2 MPa"
[calcs.p]
kind = "plain_concrete"
material = "m"
demands = [%s]
"""


@pytest.mark.parametrize(("load", "status"), [("static", "pass"), ("live", "not_evaluated")])
def test_a_pile_that_only_its_live_load_holds_down_is_open(computed, load, status):
    assert computed(SITE + PILES % load).status == status


@pytest.mark.parametrize(("load", "status"), [("static", "pass"), ("live", "not_evaluated")])
def test_tension_that_only_the_live_load_relieves_is_open(computed, load, status):
    rows = f'{{ point = "a", load = "dead", stress = "3 MPa" }}, {{ point = "a", load = "{load}", stress = "-4 MPa" }}'
    assert computed(CONCRETE % rows).status == status


@pytest.mark.parametrize(("normal", "status"), [(19, "pass"), (21, "not_evaluated")])
def test_a_plane_whose_mean_stress_crushes_it_is_open(computed, normal, status):
    rows = f'{{ point = "a", load = "dead", stress = "-1 MPa", normal = "-{normal} MPa" }}'
    assert computed(CONCRETE % rows).status == status


@pytest.mark.parametrize(("direction", "status"), [("x", "pass"), ("z", "not_evaluated")])
def test_an_earthquake_that_is_only_vertical_settles_nothing(computed, direction, status):
    piles = (PILES % "static").replace('"MDE",', f'"MDE", direction = "{direction}",')
    assert computed(SITE + piles).status == status
