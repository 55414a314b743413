"""The response of `embankment_dam`, against a level layer under a slow push.

Far from its ends, a fill forty times as wide as it is high is in simple shear under the horizontal motion, and in
confined compression under the vertical. The kind has no ratio: its results are displacements and stresses.
"""

import pytest
from hand_calculations import in_metres, mohr, pulse, record

GAMMA, HEIGHT, DEPTH = 20e3, 10, 6
SHEAR_MODULUS = 500e6 / (2 * (1 + 0.25))
CONFINED_MODULUS = 500e6 * (1 - 0.25) / ((1 + 0.25) * (1 - 2 * 0.25))
AT_REST = 0.25 / (1 - 0.25)  # horizontal stress over vertical


def pushed(computed, keys):
    """Pulses of 5 s. The recorded vertical is downward, so as given it only unloads the fill."""
    table, files = record(
        "push", 0.05, h1=0.20 * pulse(100), h2=0.08 * pulse(100), vertical=-0.15 * pulse(100)
    )
    toml = f"""{table}
[materials.fill]
kind = "elastic"
modulus = "500 MPa"
poisson = 0.25
unit_weight = "20 kN/m^3"

[calcs.dam]
kind = "embankment_dam"
outline = {in_metres([(-200, 0), (200, 0), (200, HEIGHT), (-200, HEIGHT)])}
material = "fill"
mesh = {{ size = "20 m", height = "2 m" }}
second_mesh = {{ size = "40 m", height = "5 m" }}
points = {{ top = ["0 m", "{HEIGHT} m"], inside = ["0 m", "{HEIGHT - DEPTH} m"] }}
modes = 4
damping = "10 %"
records = ["push"]
{keys}
"""
    return computed(toml, files)


@pytest.mark.slow
@pytest.mark.parametrize(("component", "k_h"), [("h1", 0.20), ("h2", 0.08)])
def test_the_top_moves_as_that_of_a_layer_in_shear_and_in_confined_compression(computed, component, k_h):
    results = pushed(computed, f'component = "{component}"')
    load = GAMMA * HEIGHT**2 / 2
    by_hand = {
        "top.u_x": k_h * load / SHEAR_MODULUS,
        "inside.tau_max": k_h * GAMMA * DEPTH,
        "half_vertical.top.u_y": k_h / 2 * load / CONFINED_MODULUS,
        "recorded_vertical.top.u_x": k_h * load / SHEAR_MODULUS,
        "recorded_vertical.top.u_y": 0.15 * load / CONFINED_MODULUS,
    }
    found = {name: results.value(f"dam.push.{name}") for name in by_hand}
    assert found == pytest.approx(by_hand, rel=0.005)


@pytest.mark.slow
@pytest.mark.parametrize(("permutations", "k_v"), [("none", -0.15), ("all", 0.15)])
def test_the_greatest_compression_is_mohrs_with_the_vertical_reversed_if_signs_are_tried(
    computed, permutations, k_v
):
    results = pushed(computed, f'permutations = "{permutations}"')
    vertical = k_v * GAMMA * DEPTH  # compression is positive
    greatest = mohr(AT_REST * vertical, vertical, 0.20 * GAMMA * DEPTH)[0]
    assert results.value("dam.push.recorded_vertical.inside.sigma_max") == pytest.approx(greatest, rel=0.005)
