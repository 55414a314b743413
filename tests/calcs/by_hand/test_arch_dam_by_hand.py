"""The ratios of `arch_dam`, worked from the raw stiffness and mass of a small, lopsided dam.

The tests find the modes, combine them and try the sign cases themselves. The reservoir is empty unless
a test fills it. x runs across the stream, y along it and z up; the three stresses on a face are arch, cantilever
and shear, in Pa.
"""

from unittest.mock import Mock

import numpy as np
import pytest
from hand_calculations import (
    HORIZONTAL,
    PERIODS,
    VERTICAL,
    G,
    cqc,
    earthquake,
    every_sign,
    lowest_modes,
    mohr,
    normal_stress,
    oscillator,
    pulse,
    record,
)

from quakesheet.calcs.arch_dam import meshing
from quakesheet.mechanics.arch import statics, water
from quakesheet.mechanics.arch.layout import Arches, lay_out
from quakesheet.mechanics.arch.model import ArchDam, Assembly
from quakesheet.mechanics.arch.splitting import split

STATIC_MODULUS, DYNAMIC_MODULUS = 25e9, 1.15 * 25e9
PARENT, JOINT, CRUSHING = 0.6e6, 0.6 * 0.6e6, 1.15 * 30e6
MODES = 12

LAYOUT = lay_out(
    Arches(*np.array([[0, 50], [0, 0], [40, 70], [9, 3], [9, 3], [0.4, 0.9], [0.4, 0.7]], float)), 16.0, 1
)
DAM = ArchDam(LAYOUT.mesh, 0.2, 24e3 / G, np.zeros((len(LAYOUT.mesh.cells), 8, 3, 3)), None)


def project(keys=""):
    return f"""
[materials.concrete]
kind = "concrete"
strength = "30 MPa"
modulus = "25 GPa"
poisson = 0.2
unit_weight = "24 kN/m^3"
tensile_strength = "0.6 MPa"
lift_joint_ratio = 0.6

[calcs.dam]
kind = "arch_dam"
material = "concrete"
arches = [
  {{ level = "0 m", radius = "40 m", thickness = "9 m", angle = "0.4 rad" }},
  {{ level = "50 m", radius = "70 m", thickness = "3 m", angle = "0.9 rad", right_angle = "0.7 rad" }},
]
mesh = {{ size = "16 m", layers = 1 }}
weight_on = "monolith"
modes = {MODES}
{keys}
"""


class RawModes:
    """The dam without joints. Stresses are (facets, 3, ...)."""

    def __init__(self, dam=DAM, water_forces=None):
        whole = Assembly(dam, split(LAYOUT.mesh))
        K, M = whole.stiffness(DYNAMIC_MODULUS).toarray(), whole.mass.toarray()
        stress = whole.stress(DYNAMIC_MODULUS).toarray().reshape(-1, 3, len(K))
        inertia = M @ np.tile(np.eye(3), (len(K) // 3, 1))

        self.omegas, shapes = lowest_modes(K, M, MODES)
        self.gammas = shapes.T @ inertia  # (modes, directions)
        dry = Assembly(DAM, split(LAYOUT.mesh))
        loads = -G * dry.mass @ dry.rigid_motions[:, 2]
        if water_forces is not None:
            loads += statics.applied(dam, water_forces).vector(whole)
        self.static = stress @ np.linalg.solve(K, loads)  # on rigid rock, whatever the modulus
        self.modal = stress @ shapes
        # What the modes leave out follows the ground: its stress for 1 m/s² in each direction.
        self.rest = stress @ np.linalg.solve(K, inertia - M @ shapes @ self.gammas)

    def peak(self, modal, rest):
        """CQC over the modes, then SRSS with the rest and over the three directions."""
        squares = 0
        for direction, spectrum in enumerate((HORIZONTAL, HORIZONTAL, VERTICAL)):
            S_a = G * np.interp(2 * np.pi / self.omegas, PERIODS, spectrum)
            squares += cqc(modal * self.gammas[:, direction] * S_a / self.omegas**2, self.omegas, 0.05) ** 2
            squares += (rest[..., direction] * G * spectrum[0]) ** 2
        return np.sqrt(squares)

    def histories(self, grounds, time):
        """Arch, cantilever and shear stress under motions in x, y and z: each (sign cases, facets, steps)."""
        stresses = []
        for direction, ground in enumerate(grounds):
            modal = np.array([oscillator(ground, time, omega, 0.05) for omega in self.omegas])
            in_modes = self.modal * self.gammas[:, direction] @ modal
            stresses.append(in_modes - self.rest[..., [direction]] * ground)
        return np.moveaxis(self.static[..., None] + np.tensordot(every_sign(3), stresses, 1), 2, 0)


def assert_check(check, value, limit, rel):
    assert check.value == pytest.approx(value, rel=rel)
    assert (check.limit, check.status) == (pytest.approx(limit), "pass" if value <= limit else "fail")


@pytest.mark.slow
@pytest.mark.parametrize(("level", "allowable"), [("MDE", 1.5), ("OBE", 1.0)])
def test_the_spectrum_is_the_cqc_of_the_raw_modes_in_three_directions(computed, level, allowable):
    results, raw = computed(earthquake(level) + project()), RawModes()
    highest = raw.static + raw.peak(raw.modal, raw.rest)
    angles = np.radians(np.arange(0, 180, 0.5))
    static = normal_stress(raw.static, angles)
    swing = raw.peak(normal_stress(raw.modal, angles), normal_stress(raw.rest, angles))

    at = f"dam.{level}.spectrum"
    assert_check(results[f"{at}.arch.tension"], highest[:, 0].max() / PARENT, allowable, 2e-4)
    assert_check(results[f"{at}.cantilever.tension"], highest[:, 1].max() / JOINT, allowable, 2e-4)
    assert_check(results[f"{at}.principal.tension"], (static + swing).max() / PARENT, allowable, 2e-4)
    assert_check(results[f"{at}.compression"], (swing - static).max() / CRUSHING, 1, 2e-4)


TIME = 0.002 * np.arange(251)
ALONG = 0.60 * np.pad(pulse(70), (0, 180))
ACROSS = -0.25 * np.pad(pulse(50), (20, 180))
UP = 0.35 * np.pad(pulse(40), (35, 175))


def jolted(computed, level):
    """The results under three unlike one-sided pulses, H1 along the stream; and the stresses by hand."""
    table, files = record("jolt", 0.002, h1=ALONG, h2=ACROSS, vertical=UP)
    results = computed(earthquake(level) + table + project('records = ["jolt"]'), files)
    return results, RawModes().histories(G * np.array([ACROSS, ALONG, UP]), TIME)


@pytest.mark.slow
def test_an_mde_history_takes_peak_duration_and_extent_from_the_worst_of_eight_sign_cases(computed):
    results, (arch, cantilever, shear) = jolted(computed, "MDE")
    for name, ratios in (("arch", arch / PARENT), ("cantilever", cantilever / JOINT)):
        at = f"dam.MDE.history.{name}"
        assert_check(results[f"{at}.peak"], ratios.max(), 2, 0.002)

        # Each is reported at the DCR where it comes nearest to the acceptance curve.
        steps_above = (ratios > results.value(f"{at}.duration.DCR")).sum(axis=2)
        assert results[f"{at}.duration"].value == pytest.approx(0.002 * steps_above.max(), abs=0.003)
        overstressed = ratios.max(axis=2) > results.value(f"{at}.extent.DCR")
        share = (overstressed @ DAM.facet_areas).max() / DAM.facet_areas.sum()
        assert share > 0
        assert results[f"{at}.extent"].value == pytest.approx(share)

    least = mohr(arch, cantilever, shear)[1].min()
    assert_check(results["dam.MDE.history.compression"], -least / CRUSHING, 1, 0.002)


@pytest.mark.slow
def test_an_obe_history_holds_the_worst_of_eight_sign_cases_to_the_static_strengths(computed):
    results, (arch, cantilever, shear) = jolted(computed, "OBE")
    greatest = mohr(arch, cantilever, shear)[0].max()
    assert_check(results["dam.OBE.history.arch.tension"], arch.max() / PARENT, 1, 0.002)
    assert_check(results["dam.OBE.history.cantilever.tension"], cantilever.max() / JOINT, 1, 0.002)
    assert_check(results["dam.OBE.history.principal.tension"], greatest / PARENT, 1, 0.002)


POOLS = """
headwater = "48 m"
tailwater = "20 m"
water_unit_weight = "10 kN/m^3"
added_water = "westergaard"
"""


def between_pools():
    """The raw modes with the water's load and mass, and the pressure of the pool against each facet."""
    mesh = LAYOUT.mesh
    pools = ((mesh.upstream, 48), (mesh.downstream, 20))
    forces = sum(water.hydrostatic(mesh, face, level, 10e3) for face, level in pools)
    wet = ArchDam(mesh, 0.2, 24e3 / G, water.westergaard_masses(mesh, 48, 10e3 / G), None)
    depths = [level - mesh.corners[face.corners][..., 2].mean(axis=1) for face, level in pools]
    return RawModes(wet, forces), 10e3 * np.maximum(np.concatenate(depths), 0)


@pytest.mark.parametrize(("keys", "share"), [("", 1.0), ('lift_joints.uplift = "80 %"', 0.8)])
def test_the_pools_pressure_adds_to_cantilever_stress_alone_in_the_spectrum(computed, keys, share):
    results = computed(earthquake() + project(POOLS + keys))
    raw, pressure = between_pools()
    highest = raw.static + raw.peak(raw.modal, raw.rest)
    wet = (highest[:, 1] + share * pressure).max()
    assert wet > 1.01 * highest[:, 1].max()
    assert_check(results["dam.MDE.spectrum.cantilever.tension"], wet / JOINT, 1.5, 2e-4)
    assert_check(results["dam.MDE.spectrum.arch.tension"], highest[:, 0].max() / PARENT, 1.5, 2e-4)


@pytest.mark.slow
@pytest.mark.parametrize("level", ["OBE", "MDE"])
def test_the_pools_pressure_adds_to_cantilever_stress_at_every_step_of_a_history(computed, level):
    table, files = record("jolt", 0.002, h1=ALONG, h2=ACROSS, vertical=UP)
    results = computed(earthquake(level) + table + project(POOLS + 'records = ["jolt"]'), files)
    raw, pressure = between_pools()
    _, cantilever, _ = raw.histories(G * np.array([ACROSS, ALONG, UP]), TIME)
    ratios = (cantilever + pressure[:, None]) / JOINT
    assert ratios.max() > 1.01 * cantilever.max() / JOINT

    at = f"dam.{level}.history.cantilever"
    if level == "OBE":
        assert_check(results[f"{at}.tension"], ratios.max(), 1, 0.002)
        return
    assert_check(results[f"{at}.peak"], ratios.max(), 2, 0.002)
    steps_above = (ratios > results.value(f"{at}.duration.DCR")).sum(axis=2)
    assert results[f"{at}.duration"].value == pytest.approx(0.002 * steps_above.max(), abs=0.003)
    overstressed = ratios.max(axis=2) > results.value(f"{at}.extent.DCR")
    share = (overstressed @ DAM.facet_areas).max() / DAM.facet_areas.sum()
    assert results[f"{at}.extent"].value == pytest.approx(share)


WINTER = """
records = ["push"]
key_depth = "10 mm"
stepping = { time_step = "0.05 s", stiffness_factor = 100 }
joints.crown = { contraction = ["0 m"] }
temperature.expansion = "1e-5 1/degC"
temperature.changes = [{ level = "0 m", upstream = "-20 degC", downstream = "-20 degC" }]
"""


def at_rest_and_pushed(assembly, spring=0.0):
    """Displacements (unknowns, cases) and stresses (facets, 3, cases) by statics, cold and in every sign case."""

    def moved(modulus, loads):
        keys = assembly.keys(spring).toarray() if spring else 0.0
        return np.linalg.solve(assembly.stiffness(modulus).toarray() + keys, loads)

    shrinkage = np.full(len(LAYOUT.mesh.nodes), -20 * 1e-5)
    cold = statics.temperature(DAM, STATIC_MODULUS, shrinkage, shrinkage)
    inertia = assembly.mass @ assembly.rigid_motions
    at_rest = moved(STATIC_MODULUS, cold.vector(assembly) - G * inertia[:, 2])
    pushes = moved(DYNAMIC_MODULUS, -G * inertia @ (every_sign(3) * [0.05, 0.15, 0.10]).T)

    static = cold.stress + (assembly.stress(STATIC_MODULUS) @ at_rest).reshape(-1, 3)
    dynamic = (assembly.stress(DYNAMIC_MODULUS) @ pushes).reshape(-1, 3, 8)
    return at_rest[:, None] + pushes, static[..., None] + dynamic


def pushed(computed, keys=""):
    """The results; and by hand the joint's gaps (points, cases) and the stresses.

    The crown joint never shuts, so the two keyed halves are linear, and they follow a pulse of 4 s statically.
    """
    table, files = record("push", 0.05, h1=0.15 * pulse(80), h2=-0.05 * pulse(80), vertical=0.10 * pulse(80))
    results = computed(earthquake() + table + project(WINTER + keys), files)

    halves = Assembly(DAM, split(LAYOUT.mesh, [LAYOUT.uprights[0.0]]))
    spring = results.value("dam.joints.k_j")
    displacements, stress = at_rest_and_pushed(halves, spring)
    gaps = halves.joints(spring, np.zeros(1)).opening @ displacements
    assert gaps.min() > -1e-9
    return results, gaps, stress


@pytest.mark.slow
def test_a_joint_that_the_cold_holds_open_gapes_as_statics_says_in_the_worst_sign_case(computed):
    results, gaps, stress = pushed(computed)
    least = mohr(*stress.swapaxes(0, 1))[1].min()
    assert_check(results["dam.joints.crown.keys"], gaps.max(), 0.010, 0.005)
    assert_check(results["dam.joints.crown.compression"], -least / CRUSHING, 1, 0.01)


@pytest.mark.slow
def test_the_one_sign_case_run_with_joints_is_that_of_most_arch_tension_without_them(computed):
    results, gaps, _ = pushed(computed, 'permutations = "worst_linear"')
    _, linear = at_rest_and_pushed(Assembly(DAM, split(LAYOUT.mesh)))
    case = linear[:, 0].max(axis=0).argmax()
    # The pulse starts from rest, halfway between that case and its opposite.
    at_rest = gaps.mean(axis=1).max()
    assert results["dam.joints.crown.keys"].value == pytest.approx(
        max(gaps[:, case].max(), at_rest), rel=0.005
    )


def test_the_dam_is_laid_out_once_and_once_more_for_the_finer_mesh(computed, monkeypatch):
    laying_out = Mock(wraps=lay_out)
    monkeypatch.setattr(meshing, "lay_out", laying_out)
    computed(earthquake() + project())
    assert laying_out.call_count == 2
