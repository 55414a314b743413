import math
import re

import pytest
from pytest import approx

PSI = 6894.757293168

PLAIN = """
[calcs.c]
kind = "plain_concrete"
material = "concrete"
friction_angle = "45 deg"
cohesion = "50 psi"
demands = [
  { point = "heel", load = "static", stress = "-80 psi", normal = "-120 psi", shear = "-30 psi" },
  { point = "heel", load = "MDE", direction = "x", stress = "400 psi", shear = "70 psi" },
  { point = "heel", load = "MDE", direction = "z", stress = "300 psi", normal = "20 psi" },
]
"""
PILES = """
[calcs.c]
kind = "piles"
capacity = { axial = "400 kip", tension = "100 kip", Mx = "500 kip*ft", My = "200 kip*ft" }
demands = [
  { pile = "edge", load = "dead", P = "160 kip", Mx = "-50 kip*ft" },
  { pile = "edge", load = "MDE", P = "80 kip", Mx = "125 kip*ft", My = "20 kip*ft" },
  { pile = "inner", load = "dead", P = "20 kip" },
  { pile = "inner", load = "MDE", P = "40 kip" },
]
"""


def test_dynamic_properties_of_paragraph_5_1d(records):
    found = records(PLAIN)
    values = [found[f"materials.concrete.{name}"].value for name in ("E_d", "f_cd", "f_td", "f_tj", "nu_d")]
    assert values == approx([1.15 * 57_000 * math.sqrt(4000) * PSI, 4600 * PSI, 600 * PSI, 280 * PSI, 0.14])
    assert "materials.concrete.warning.untested" in found


def test_table_6_1b_at_a_lift_joint(records):
    found = records(PLAIN)
    checks = [found[f"c.heel.MDE.{name}"] for name in ("tension", "diagonal_tension", "sliding_shear")]
    assert [check.value for check in checks] == approx([1.5, (math.hypot(50, 150) - 50) / 280, 100 / 150])
    assert [(check.limit, check.status) for check in checks] == [(1.5, "pass"), (0.9, "pass"), (1.0, "pass")]
    assert found["c.heel.MDE.compression"].value == approx(580 / 4600)


def test_parent_concrete_has_its_whole_strength(records):
    found = records(PLAIN + "points.heel.lift_joint = false")
    assert found["c.heel.MDE.tension"].value == approx(420 / 400)


def test_the_obe_allows_no_cracking(records):
    check = records(PLAIN.replace("MDE", "OBE"))["c.heel.OBE.tension"]
    assert (check.limit, check.status) == (1.0, "fail")


def test_an_open_plane_fails_in_sliding(records):
    assert records(PLAIN.replace('"20 psi"', '"200 psi"'))["c.heel.MDE.sliding_shear"].status == "fail"


def test_plain_concrete_needs_a_tensile_strength(refused, common):
    message = refused(common.replace('tensile_strength = "400 psi"', "") + PLAIN)
    assert "materials.concrete.tensile_strength" in message


def test_pile_interaction_factor_of_eq_6_6(records):
    found = records(PILES)
    assert found["c.edge.MDE.interaction"].value == approx(0.4 + 0.1 + 0.2 + 0.25 + 0.1)
    assert found["c.edge.MDE.interaction"].status == "fail"
    assert found["c.inner.MDE.interaction"].value == approx(60 / 100)


@pytest.mark.parametrize(("others", "status"), [(10, "pass"), (9, "fail")])
def test_fewer_than_a_tenth_of_the_piles_may_yield_given_a_pushover(records, others, status):
    found = records(PILES + f'pushover = "Calculation 12"\npiles.inner.count = {others}')
    assert found["c.edge.MDE.interaction"].status == "pass"
    assert found["c.MDE.yielding"].status == status


def test_no_pile_may_yield_under_the_obe(records):
    found = records(PILES.replace("MDE", "OBE") + 'pushover = "Calculation 12"\npiles.inner.count = 50')
    assert found["c.edge.OBE.interaction"].status == "fail"


def test_tension_across_the_plane_adds_to_the_principal_tension(records):
    found = records(PLAIN.replace('"20 psi"', '"160 psi"'))
    assert found["c.heel.MDE.diagonal_tension"].value == approx((20 + math.hypot(20, 150)) / 280)


def test_a_point_with_no_stress_at_its_face_is_named(records):
    assert "c.warning.no_stress" not in records(PLAIN)
    assert "c.warning.no_stress" in records(re.sub(r'stress = "-?\d+ psi", ', "", PLAIN))


def test_an_estimated_modulus_is_an_unconfirmed_default(records):
    assert records(PLAIN)["materials.concrete.E_c.unconfirmed"].confirm_with == "materials.concrete.modulus"


def test_a_pulled_pile_without_a_capacity_in_tension_is_named(records):
    assert "c.MDE.warning.tension" not in records(PILES)
    found = records(PILES.replace('tension = "100 kip", ', ""))
    assert found["c.MDE.warning.tension"].text.endswith("pulled under the MDE: inner.")
