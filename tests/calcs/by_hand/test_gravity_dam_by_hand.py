"""The ratios of `gravity_dam`, worked by hand for each method.

Most tests take a slender wall, whose stresses are those of beam theory. The last take a real section, whose modes
lie close together, and combine its raw modes themselves. Forces are in N for a slice of 1 m, and stresses in Pa.
"""

import numpy as np
import pytest
from hand_calculations import (
    HORIZONTAL,
    PERIODS,
    VERTICAL,
    G,
    cqc,
    earthquake,
    in_metres,
    lowest_modes,
    mohr,
    normal_stress,
    oscillator,
    pulse,
    record,
)

from quakesheet.mechanics.plane import recovery
from quakesheet.mechanics.plane.elements import Elasticity, corner_masses
from quakesheet.mechanics.plane.mesher import mesh_regions
from quakesheet.mechanics.plane.model import PlaneModel

CONCRETE = """
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
modulus = "30 GPa"
poisson = 0
unit_weight = "24 kN/m^3"
tensile_strength = "4 MPa"
lift_joint_ratio = 0.6
"""
GAMMA, GAMMA_W, MODULUS = 24e3, 10e3, 30e9
PARENT, JOINT, CRUSHING = 4e6, 0.6 * 4e6, 1.15 * 30e6

WIDTH, HEIGHT, POOL = 4, 40, 15
WEIGHT = GAMMA * WIDTH * HEIGHT
THRUST = GAMMA_W * POOL**2 / 2
UPLIFT = GAMMA_W * POOL * WIDTH / 2
FRICTION, COHESION = np.tan(np.radians(40)), 100e3

# Peak stress is judged on the faces, in the middle of the first element that is clear of the corners.
# The elements are flat, since square ones, four across, would be 3 % too stiff in bending.
LEVEL = 1.125
ABOVE = HEIGHT - LEVEL
SECTION_MODULUS = WIDTH**2 / 6
FROM_WEIGHT = GAMMA * ABOVE
FROM_POOL = GAMMA_W * (POOL - LEVEL) ** 3 / 6 / SECTION_MODULUS
WATER_IN_JOINT = GAMMA_W * (POOL - LEVEL)

# The base keeps its cohesion under those of its four elements in which beam theory leaves the tension below JOINT.
BONDED_UNDER_SPECTRUM = 1  # the second from the toe
BONDED_UNDER_PUSH = 3  # all but the heel's


def wall(keys):
    return f"""{CONCRETE}
[calcs.dam]
kind = "gravity_dam"
outline = {in_metres([(0, 0), (WIDTH, 0), (WIDTH, HEIGHT), (0, HEIGHT)])}
material = "concrete"
headwater = "{POOL} m"
water_unit_weight = "10 kN/m^3"
added_water = "none"
foundation = {{ friction_angle = "40 deg", cohesion = "100 kPa" }}
lift_joints = {{ friction_angle = "35 deg", cohesion = "50 kPa" }}
planes = {{ lift = {{ level = "10 m" }} }}
mesh = {{ size = "1 m", height = "0.25 m" }}
corner_radius = "1 m"
rigid_body = false
mesh_sensitivity = false
{keys}
"""


def assert_check(check, value, limit, status, rel=0.01):
    assert check.value == pytest.approx(value, rel=rel)
    assert (check.limit, check.status) == (pytest.approx(limit), status)


def first_mode_of_the_wall():
    """Shear at the base and bending stress at LEVEL, from the first mode at 0.5 g and the rest at 0.2 g, by SRSS."""
    y = np.linspace(0, HEIGHT, 4001)
    k = 1.8751 * y / HEIGHT
    shape = np.cosh(k) - np.cos(k) - 0.7341 * (np.sinh(k) - np.sin(k))  # of a uniform cantilever
    share = shape * np.trapezoid(shape, y) / np.trapezoid(shape**2, y)
    loads = GAMMA * WIDTH * np.array([0.5 * share, 0.2 * (1 - share)])
    shear = np.hypot(*np.trapezoid(loads, y))
    moment = np.hypot(*np.trapezoid(loads * np.maximum(y - LEVEL, 0), y))
    return shear, moment / SECTION_MODULUS


def diagonal_tension(normal, shear, width):
    """Mohr's circle in the middle of a rectangle, where the shear stress is 1.5 times its mean."""
    return mohr(0, -normal / width, 1.5 * shear / width)[0]


@pytest.mark.slow
def test_the_lateral_force_gives_the_ratios_of_a_uniform_cantilever(computed):
    results = computed(earthquake() + wall("modes = 6"))
    shear, bending = first_mode_of_the_wall()
    assert shear == pytest.approx(WEIGHT * np.hypot(0.613 * 0.5, 0.387 * 0.2), rel=1e-3)

    heel = -FROM_WEIGHT + FROM_POOL + bending
    toe = FROM_WEIGHT + FROM_POOL + bending
    resistance = (WEIGHT - UPLIFT) * FRICTION + COHESION * BONDED_UNDER_SPECTRUM
    by_hand = {
        "V_E": shear,
        "tension.DCR": heel / PARENT,
        "joint_tension.DCR": (heel + WATER_IN_JOINT) / JOINT,
        "joint_tension.u": WATER_IN_JOINT,
        "compression.DCR": toe / CRUSHING,
        "base.diagonal_tension.DCR": diagonal_tension(WEIGHT - UPLIFT, THRUST + shear, WIDTH) / PARENT,
        "base.sliding_shear.DCR": (THRUST + shear) / resistance,
    }
    found = {name: results.value(f"dam.MDE.elf.{name}") for name in by_hand}
    assert found == pytest.approx(by_hand, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(("level", "tension", "diagonal"), [("MDE", 1.5, 0.9), ("OBE", 1.0, 0.8)])
def test_the_spectrum_adds_the_vertical_motion_to_a_cantilevers_first_mode(
    computed, level, tension, diagonal
):
    """With one mode, all of the vertical response is rigid: 0.12 g on the weight."""
    results = computed(earthquake(level) + wall("modes = 1"))
    shear, bending = first_mode_of_the_wall()
    swing = np.hypot(bending, 0.12 * FROM_WEIGHT)
    heel = -FROM_WEIGHT + FROM_POOL + swing
    toe = FROM_WEIGHT + FROM_POOL + swing

    # The two motions are independent, so the pairs of N and V that occur together lie on an ellipse.
    angle = np.radians(np.arange(360))
    N = WEIGHT - UPLIFT + 0.12 * WEIGHT * np.sin(angle)
    V = THRUST + shear * np.cos(angle)

    at = f"dam.{level}.spectrum"
    assert_check(results[f"{at}.tension"], heel / PARENT, tension, "fail")
    assert_check(results[f"{at}.joint_tension"], (heel + WATER_IN_JOINT) / JOINT, tension, "fail")
    assert_check(results[f"{at}.compression"], toe / CRUSHING, 1, "pass")
    principal = diagonal_tension(N, V, WIDTH).max()
    assert_check(results[f"{at}.base.diagonal_tension"], principal / PARENT, diagonal, "pass")
    sliding = (V / (N * FRICTION + COHESION * BONDED_UNDER_SPECTRUM)).max()
    assert results[f"{at}.base.sliding_shear"].value == pytest.approx(sliding, rel=0.01)

    # The water is too small a part of the joint's ratio to show within 1 %, so it is held on its own.
    excess = results[f"{at}.joint_tension"].value * JOINT - results.value(f"{at}.joint_tension.sigma")
    assert excess == pytest.approx(WATER_IN_JOINT)


def pushed(computed, keys="", sense=1):
    """The wall under pulses of 20 s, which it follows statically. As given, they push it upstream and press it down."""
    shape = sense * pulse(200)
    table, files = record("push", 0.1, h1=0.10 * shape, h2=0.04 * shape, vertical=0.25 * shape)
    return computed(table + wall(f'records = ["push"]\nmodes = 4\n{keys}'), files)


def bending_under(k_h):
    return k_h * GAMMA * WIDTH * ABOVE**2 / 2 / SECTION_MODULUS


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "sense", "k_h"),
    [("", 1, 0.10), ("", -1, 0.10), ('component = "h2"', 1, 0.04)],
)
def test_a_slow_history_gives_beam_theory_in_the_worst_sign_case(computed, keys, sense, k_h):
    results = pushed(computed, keys, sense)
    heel = -(1 - 0.25) * FROM_WEIGHT + FROM_POOL + bending_under(k_h)
    toe = (1 + 0.25) * FROM_WEIGHT + FROM_POOL + bending_under(k_h)

    at = "dam.records.history"
    assert results.value(f"{at}.push.parent_DCR") == pytest.approx(heel / PARENT, rel=0.01)
    assert_check(results[f"{at}.peak"], (heel + WATER_IN_JOINT) / JOINT, 2, "pass")
    assert_check(results[f"{at}.compression"], toe / CRUSHING, 1, "pass")

    base = ((0.75 * WEIGHT - UPLIFT) * FRICTION + COHESION * BONDED_UNDER_PUSH) / (THRUST + k_h * WEIGHT)
    assert_check(results[f"{at}.base.sliding"], base, 1, "pass", rel=0.002)

    weight, head = GAMMA * WIDTH * (HEIGHT - 10), POOL - 10
    resistance = (0.75 * weight - GAMMA_W * head * WIDTH / 2) * np.tan(np.radians(35)) + 50e3 * WIDTH
    lift = resistance / (GAMMA_W * head**2 / 2 + k_h * weight)
    assert_check(results[f"{at}.lift.sliding"], lift, 1, "pass", rel=0.002)


@pytest.mark.slow
def test_a_lift_joint_is_overstressed_while_the_pulse_is_above_what_its_strength_leaves(computed):
    results = pushed(computed)
    at_rest = -FROM_WEIGHT + FROM_POOL + WATER_IN_JOINT
    needed = (JOINT - at_rest) / (bending_under(0.10) + 0.25 * FROM_WEIGHT)  # of the pulse's peak
    duration = 20 * (1 - 2 / np.pi * np.arcsin(np.sqrt(needed)))
    assert results.value("dam.records.history.push.duration") == pytest.approx(duration, rel=0.01)
    assert results["dam.records.history.duration"].status == "fail"


SECTION = np.array([(0.0, 0.0), (48.0, 0.0), (6.0, 60.0), (0.0, 60.0)])
MODES = 8


def real_section(keys=""):
    return f"""{CONCRETE}
[calcs.dam]
kind = "gravity_dam"
outline = {in_metres(SECTION)}
material = "concrete"
foundation = {{ friction_angle = "40 deg" }}
mesh = {{ size = "8 m" }}
modes = {MODES}
dynamic_properties = false
rigid_body = false
mesh_sensitivity = false
{keys}
"""


class RawModes:
    """The same dry section from its stiffness and mass alone: stresses (places, 3, ...) and masses."""

    def __init__(self):
        mesh = mesh_regions([SECTION], 8.0)
        each = np.ones(len(mesh.cells))
        elasticity = Elasticity.of(MODULUS * each, 0 * each, each == 0)
        fixed = np.flatnonzero(np.repeat(mesh.nodes[:, 1] < 1e-6, 2))
        model = PlaneModel(mesh, elasticity, corner_masses(mesh, GAMMA / G * each), fixed)
        free = model.free
        K = model.stiffness[free][:, free].toarray()
        M = model.mass[free][:, free].toarray()

        edges = mesh.boundary(each == 1)
        faces = edges[mesh.nodes[edges.nodes, 1].max(axis=1) > 1e-6]
        maps = [recovery.centre_stress(mesh, elasticity), recovery.edge_stress(mesh, elasticity, faces)]
        stress = np.vstack([one.toarray() for one in maps])[:, free].reshape(-1, 3, len(free))

        self.omegas, shapes = lowest_modes(K, M, MODES)
        inertia = M @ model.rigid_motions[free]
        self.gammas = shapes.T @ inertia  # (modes, directions)
        self.static = stress @ np.linalg.solve(K, -G * inertia[:, 1])
        self.modal = stress @ shapes
        # What the modes leave out follows the ground: its stress for 1 m/s² in each direction.
        self.rest = stress @ np.linalg.solve(K, inertia - M @ shapes @ self.gammas)
        self.mass = GAMMA / G * (48 + 6) / 2 * 60

    def peak(self, modal, rest):
        """CQC over the modes, then SRSS with the rest and over the two directions."""
        squares = 0
        for direction, spectrum in enumerate((HORIZONTAL, VERTICAL)):
            S_a = G * np.interp(2 * np.pi / self.omegas, PERIODS, spectrum)
            squares += cqc(modal * self.gammas[:, direction] * S_a / self.omegas**2, self.omegas, 0.05) ** 2
            squares += (rest[..., direction] * G * spectrum[0]) ** 2
        return np.sqrt(squares)


def test_the_spectrum_of_a_real_section_is_the_cqc_of_its_raw_modes(computed):
    results, raw = computed(earthquake() + real_section()), RawModes()
    angles = np.radians(np.arange(0, 180, 0.5))
    static = normal_stress(raw.static, angles)
    swing = raw.peak(normal_stress(raw.modal, angles), normal_stress(raw.rest, angles))
    vertical = raw.static[:, 1] + raw.peak(raw.modal[:, 1], raw.rest[:, 1])

    # A mode's base shear is ω² Γx for a unit coordinate. The rest of the mass gives the remainder.
    left_out = np.array([raw.mass, 0]) - raw.gammas[:, 0] @ raw.gammas
    by_hand = {
        "V_E": raw.peak(raw.omegas**2 * raw.gammas[:, 0], left_out),
        "tension": (static + swing).max() / PARENT,
        "joint_tension": vertical.max() / JOINT,
        "compression": (swing - static).max() / CRUSHING,
    }
    found = {name: results[f"dam.MDE.spectrum.{name}"].value for name in by_hand}
    assert found == pytest.approx(by_hand, rel=2e-4)


def test_a_quick_history_of_a_real_section_is_the_sum_of_its_oscillators(computed):
    time = 0.002 * np.arange(301)
    h1 = 0.5 * np.pad(pulse(75), (0, 225))
    vertical = -0.3 * np.pad(pulse(40), (30, 230))
    table, files = record("jolt", 0.002, h1=h1, h2=0.4 * h1, vertical=vertical)
    results, raw = computed(table + real_section('records = ["jolt"]\ndamping = "7 %"'), files), RawModes()

    stresses = []
    for direction, ground in enumerate((G * h1, G * vertical)):
        modal = np.array([oscillator(ground, time, omega, 0.07) for omega in raw.omegas])
        stresses.append(raw.modal * raw.gammas[:, direction] @ modal - raw.rest[..., [direction]] * ground)
    cases = [raw.static[..., None] + h * stresses[0] + v * stresses[1] for h in (1, -1) for v in (1, -1)]
    sigma_x, sigma_y, tau = np.moveaxis(np.array(cases), 2, 0)
    major, minor = mohr(sigma_x, sigma_y, tau)

    by_hand = {
        "jolt.parent_DCR": major.max() / PARENT,
        "peak": max(major.max() / PARENT, sigma_y.max() / JOINT),
        "compression": -minor.min() / CRUSHING,
    }
    found = {name: results[f"dam.records.history.{name}"].value for name in by_hand}
    assert found == pytest.approx(by_hand, rel=0.002)
