"""Earth pressure formulas against a search of trial wedges, and against plane-strain elasticity."""

import re

import numpy as np
import pytest
import skfem
from pytest import approx
from skfem.models.elasticity import lame_parameters, linear_elasticity

from quakesheet.provisions import earth_pressure as em
from quakesheet.sheet import evaluate


def worst_wedge(phi, delta, beta, k):
    """The greatest thrust of any plane wedge, over half the unit weight times the height squared."""
    plane = np.linspace(beta + 1e-4, np.pi / 2, 100_000)
    weight = 1 / (np.tan(plane) - np.tan(beta))
    return np.max(weight * (np.sin(plane - phi) + k * np.cos(plane - phi)) / np.cos(plane - phi - delta))


def test_mononobe_okabe_and_coulomb_are_the_worst_trial_wedge():
    random = np.random.default_rng(2)
    for _ in range(25):
        phi = np.radians(random.uniform(25, 45))
        angles = {"phi": phi, "delta": random.uniform(0, phi), "beta": random.uniform(0, 0.6 * phi)}
        k = random.uniform(-0.95, 0.95) * evaluate(em.MONONOBE_OKABE_LIMIT, gamma_e=1, gamma_t=1, **angles)
        theta = evaluate(em.INERTIA_ANGLE, s=1, k_h=k, gamma_t=1, gamma_e=1)
        root = evaluate(em.WEDGE_TERM, theta=theta, **angles)
        assert evaluate(em.MONONOBE_OKABE, theta=theta, R_w=root, **angles) == approx(
            worst_wedge(k=k, **angles)
        )
        assert evaluate(em.COULOMB, **angles) == approx(worst_wedge(k=0, **angles))


def elastic_thrust(poisson):
    """Thrust and its height on a rigid, bonded wall, from a layer of unit depth under a unit body force."""
    mesh = skfem.MeshQuad.init_tensor(10 * np.linspace(0, 1, 21) ** 2, np.linspace(0, 1, 9))
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementQuad2()))
    stiffness = linear_elasticity(*lame_parameters(1, poisson)).assemble(basis)
    loads = skfem.LinearForm(lambda v, _: -v[0]).assemble(basis)
    wall = basis.get_dofs(lambda x: x[0] == 0)
    fixed = np.union1d(wall.all(), basis.get_dofs(lambda x: x[1] == 0).all())
    reactions = (stiffness @ skfem.solve(*skfem.condense(stiffness, loads, D=fixed)) - loads)[wall.all("u^1")]
    return reactions.sum(), reactions @ basis.doflocs[1, wall.all("u^1")] / reactions.sum()


@pytest.mark.parametrize("poisson", [0.2, 0.3, 0.4])
def test_veletsos_and_younan_match_plane_strain_elasticity(poisson):
    thrust, height = elastic_thrust(poisson)
    assert evaluate(em.VELETSOS_YOUNAN, nu=poisson) == approx(thrust, rel=0.04)
    assert em.INCREMENT_HEIGHTS["veletsos_younan"] == approx(height, rel=0.04)


def test_woods_factor_is_the_elastic_thrust_of_a_usual_soil():
    assert elastic_thrust(1 / 3)[0] == approx(em.WOOD_THRUST_FACTOR, rel=0.02)


@pytest.mark.slow
def test_one_oscillator_follows_the_exact_thrust_of_an_elastic_layer(reference_data):
    """The layer has 5 % hysteretic damping; its thrust is the sum over its odd modes, frequency by frequency."""
    modes, ratios = np.arange(1, 16, 2)[:, None], []
    for path in sorted((reference_data / "records").glob("*.AT2")):
        if path.stem.lower().endswith("up"):
            continue
        lines = path.read_text().splitlines()
        step = float(re.search(r"DT=\s*([\d.]+)", lines[3])[1])
        ground = np.array(" ".join(lines[4:]).split(), float)
        spectrum = np.fft.rfft(ground / abs(ground).max(), 2 * len(ground))
        for period in (0.05, 0.1, 0.2, 0.3, 0.5, 0.8, 1.2):
            tuning = np.fft.rfftfreq(2 * len(ground), step) * period
            layer = (np.sqrt((1 + 0.1j) / (1 + 0.1j - (tuning / modes) ** 2)) / modes**3).sum(axis=0)
            exact = abs(np.fft.irfft(spectrum * layer)).max() / (1 / modes**3).sum()
            S_A = abs(np.fft.irfft(spectrum / (1 - tuning**2 + 2j * em.EQUIVALENT_DAMPING * tuning))).max()
            ratios += [evaluate(em.AMPLIFICATION, S_A=S_A, a_m=1.0) / exact] * int(exact > 1)
    assert len(ratios) > 20
    assert 0.92 < min(ratios) < max(ratios) < 1.2
