"""The usual points and the second mesh of `embankment_dam`, in a fill so wide that its middle is a level layer."""

import numpy as np
from hand_calculations import G, mohr, pulse, record
from pytest import approx

GAMMA, HEIGHT = 20e3, 10
SHEAR_MODULUS = 500e6 / (2 * (1 + 0.25))
CONFINED_MODULUS = 500e6 * (1 - 0.25) / ((1 + 0.25) * (1 - 2 * 0.25))
AT_REST = 0.25 / (1 - 0.25)

LAYER = """
[materials.fill]
kind = "elastic"
modulus = "500 MPa"
poisson = 0.25
unit_weight = "20 kN/m^3"

[calcs.dam]
kind = "embankment_dam"
height = "10 m"
crest_width = "300 m"
upstream_slope = 3
downstream_slope = 2
material = "fill"
mesh = { size = "20 m", height = "2 m" }
modes = 3
damping = "10 %"
records = ["push"]
vertical_motions = ["half"]
"""


def test_on_both_meshes_the_axis_has_the_stresses_and_the_displacements_of_a_layer(computed):
    table, files = record("push", 0.05, h1=0.2 * pulse(60))
    results = computed(table + LAYER, files)
    assert results.value("dam.static.W") == approx(GAMMA * HEIGHT * (300 + 350) / 2)
    assert results.value("dam.static.R") == approx(GAMMA * HEIGHT * (300 + 350) / 2)
    places = {name: (x, y) for name, _, x, y in results["dam.table.points"].rows}
    assert places["crest"] == approx((180, 10))
    for percent in (20, 40, 60, 80):
        level = HEIGHT * percent / 100
        found = [places[f"{name}_{percent}"] for name in ("upstream", "axis", "downstream")]
        assert np.array(found) == approx(
            np.array([(3 * level, level), (180, level), (350 - 2 * level, level)])
        )
        weight = GAMMA * (HEIGHT - level)
        settles = GAMMA * level * (HEIGHT - level / 2)
        greatest, least = mohr(AT_REST * 0.1 * weight, 0.1 * weight, 0.2 * weight)
        by_hand = {
            "static.{}.sigma_max": weight,
            "static.{}.sigma_min": AT_REST * weight,
            "static.{}.tau_max": (1 - AT_REST) * weight / 2,
            "push.half_vertical.{}.u_x": 0.2 * settles / SHEAR_MODULUS,
            "push.half_vertical.{}.u_y": 0.1 * settles / CONFINED_MODULUS,
            "push.half_vertical.{}.sigma_max": greatest,
            "push.half_vertical.{}.sigma_min": least,
            "push.half_vertical.{}.tau_max": (greatest - least) / 2,
        }
        for mesh in ("dam", "dam.second"):
            found = {name: results.value(f"{mesh}.{name.format(f'axis_{percent}')}") for name in by_hand}
            assert found == approx(by_hand, rel=0.02)
    period = 4 * HEIGHT / np.sqrt(SHEAR_MODULUS * G / GAMMA)
    for mesh in ("dam", "dam.second"):
        crest = f"{mesh}.push.half_vertical.crest"
        assert results.value(f"{crest}_displacement") == approx(0.2 * GAMMA * 50 / SHEAR_MODULUS, rel=0.01)
        assert results.value(f"{crest}_vertical_displacement") == approx(
            0.1 * GAMMA * 50 / CONFINED_MODULUS, rel=0.01
        )
        assert results.value(f"{mesh}.mode1.period") == approx(period, rel=0.02)
    assert results.value("dam.second.elements") == approx(4 * results.value("dam.elements"), rel=0.2)
