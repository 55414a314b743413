"""Plain concrete, piles and response envelopes are judged at rest, and within their range."""

import pytest

PLAIN = """[calcs.c]
kind = "plain_concrete"
material = "concrete"
friction_angle = "45 deg"
demands = [{ point = "a", load = "static", %s }, %s]
"""
PILES = """[calcs.c]
kind = "piles"
capacity = { axial = "400 kip", Mx = "500 kip*ft", My = "200 kip*ft" %s }
demands = [{ pile = "a", load = "dead", %s }, %s]
"""
ENVELOPE = """[calcs.c]
kind = "response_envelope"
static = { V = "%s kN" }
capacity = { limits = [{ times = { V = 1 }, at_most = "100 kN", at_least = "-100 kN" }] }
modes = [{ period = "0.3 s", x = { V = "10 kN" } }]
damping = "%s %%"
"""
UNDER_THE_MDE = 'earthquake = "MDE"\nresponses_per = "1 g"\n'


@pytest.mark.parametrize(
    ("stresses", "action", "ratio", "status"),
    [
        ('stress = "270 psi"', "tension", 270 / (0.7 * 400), "pass"),
        ('stress = "300 psi"', "tension", 300 / (0.7 * 400), "fail"),
        ('stress = "-4200 psi"', "compression", 4200 / 4000, "fail"),
        ('normal = "300 psi"', "diagonal_tension", 300 / (0.7 * 400), "fail"),
        ('normal = "-100 psi", shear = "90 psi"', "sliding_shear", 0.9, "fail"),
    ],
)
@pytest.mark.parametrize("shaking", ["", '{ point = "a", load = "MDE", stress = "1 psi" }'])
def test_plain_concrete_at_rest_has_its_static_strength(records, stresses, action, ratio, status, shaking):
    check = records(PLAIN % (stresses, shaking))[f"c.a.static.{action}"]
    assert (check.value, check.status) == (pytest.approx(ratio), status)


def test_a_pile_that_may_yield_in_the_earthquake_may_not_at_rest(records):
    piles = PILES % ("", 'P = "300 kip", Mx = "150 kip*ft"', '{ pile = "a", load = "MDE", P = "4 kip" }')
    found = records(piles + 'pushover = "Calculation 12"')
    assert found["c.a.static.interaction"].value == pytest.approx(300 / 400 + 150 / 500)
    assert (found["c.a.static.interaction"].status, found["c.a.MDE.interaction"].status) == ("fail", "pass")


@pytest.mark.parametrize(
    ("tension", "status"),
    [("", "not_evaluated"), (', tension = "90 kip"', "fail"), (', tension = "150 kip"', "pass")],
)
def test_a_pulled_pile_needs_its_capacity_in_tension(computed, tension, status):
    assert computed(PILES % (tension, 'P = "-100 kip"', "")).status == status


def test_a_static_state_outside_the_surface_fails_at_rest(records):
    assert records(ENVELOPE % (101, 5) + UNDER_THE_MDE)["ledger.c.static.envelope"].state == "failed"


@pytest.mark.parametrize(
    ("damping", "keys", "status"),
    [
        (10, UNDER_THE_MDE, "pass"),
        (15, UNDER_THE_MDE, "not_evaluated"),
        (15, "", "pass"),
        (5, UNDER_THE_MDE + "scale = 0.5", "not_evaluated"),
    ],
)
def test_an_envelope_under_the_manuals_earthquake_takes_all_of_it(computed, common, damping, keys, status):
    assert computed(common + ENVELOPE % (0, damping) + keys).status == status
