"""The arch dam's bricks, rock, water and joints against closed forms and OpenSeesPy."""

import numpy as np
import pytest
from dam_models import damping_ratios, rayleigh_with, unbreakable
from scipy.optimize import brentq

from quakesheet.mechanics.arch import statics, water
from quakesheet.mechanics.arch.bricks import CORNERS, GAUSS, Bricks, gradients, strain_matrices
from quakesheet.mechanics.arch.layout import Arches, lay_out
from quakesheet.mechanics.arch.model import ArchDam, Assembly
from quakesheet.mechanics.arch.rock import mesh_rock
from quakesheet.mechanics.arch.splitting import dofs_of, split
from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.mechanics.eigen import factorize, lowest_modes
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.joints.body import Rayleigh
from quakesheet.mechanics.joints.history import shake
from quakesheet.mechanics.joints.statics import settle
from quakesheet.mechanics.oscillator import subdivide
from quakesheet.mechanics.superposition import modal_basis

MODULUS, POISSON, DENSITY = 30e9, 0.2, 2400.0
VALLEY = Arches(
    *np.array(
        [[0, 40, 80], [0, -6, 0], [45, 70, 90], [12, 9, 4], [13, 10, 4], [0.4, 0.8, 0.9], [0.3, 0.7, 0.9]]
    )
)
TIME = 0.01 * np.arange(151)
GROUND = np.sin(np.pi * TIME / 1.5) * np.array(
    [3 * np.sin(17 * TIME), 6 * np.sin(21 * TIME), 2 * np.sin(31 * TIME)]
)


def cylinder(radius, thickness, height, angle, size, layers):
    values = (0, radius, thickness, thickness, angle, angle)
    return lay_out(Arches(np.array([0, height]), *(np.full(2, float(v)) for v in values)), size, layers).mesh


def whole(mesh, rock=None, masses=None):
    masses = np.zeros((*mesh.cells.shape, 3, 3)) if masses is None else masses
    return Assembly(ArchDam(mesh, POISSON, DENSITY, masses, rock), split(mesh))


def places_of(assembly):
    places = np.zeros((assembly.split.node_count, 3))
    places[assembly.split.cells] = assembly.dam.mesh.corners
    return places


@pytest.fixture(scope="module")
def valley():
    layout = lay_out(VALLEY, 14.0, 2, [56.0])
    rock = mesh_rock(layout.mesh, 160.0).contact_stiffness(20e9, 0.25)
    return layout, whole(layout.mesh, rock, water.reservoir_masses(layout.mesh, 76.0, 1000.0))


@pytest.mark.parametrize("wedge", [False, True])
def test_a_distorted_brick_passes_the_patch_test(wedge):
    random = np.random.default_rng(1)
    corners = (CORNERS + random.uniform(-0.3, 0.3, (8, 3)))[
        [1, 1, 2, 2, 4, 5, 6, 7] if wedge else slice(None)
    ]
    bricks, slope = Bricks(corners[None], 0.3), random.normal(size=(3, 3))
    moved = (corners @ slope.T).ravel()
    shear = slope + slope.T
    stress = bricks.elasticity @ [*slope.diagonal(), shear[0, 1], shear[1, 2], shear[2, 0]]
    slopes, volumes = gradients(corners[None], GAUSS)

    assert bricks.side_stress(np.array([0]), np.array([2]))[0, :, :24] @ moved == pytest.approx(stress)
    assert bricks.stiffness[0] @ moved == pytest.approx(volumes[0] @ (stress @ strain_matrices(slopes)[0]))


def test_one_slender_brick_bends_as_a_beam():
    stiffness = Bricks((CORNERS * [10, 0.5, 1])[None], 0.0).stiffness[0]
    tip = dofs_of(np.flatnonzero(CORNERS[:, 0] > 0))
    couple = np.outer(CORNERS[CORNERS[:, 0] > 0, 1], [0.5, 0, 0]).ravel()
    assert np.linalg.solve(stiffness[np.ix_(tip, tip)], couple)[1] == pytest.approx(-(20**2) / (2 * 2 / 12))


def test_a_ring_under_water_has_lames_stresses_and_displacement():
    outer, inner, head = 50.0, 44.0, 1e4
    mesh = cylinder(outer, outer - inner, 2.0, 0.7, 2.0, 3)
    assembly = whole(mesh, np.zeros((3 * len(mesh.contact_nodes),) * 2))
    places = places_of(assembly)
    outward = (places - [0, outer, 0]) * [1, 1, 0]
    outward /= np.linalg.norm(outward, axis=1, keepdims=True)
    one = np.eye(len(places))
    basis = np.hstack(
        [
            np.einsum("ni,nm->nim", outward, one).reshape(-1, len(one)),
            np.kron(one[:, places[:, 2] > 0], [[0], [0], [1]]),
        ]
    )
    load = assembly.load(water.hydrostatic(mesh, mesh.upstream, head + 1, 100.0))
    moved = basis @ np.linalg.solve(basis.T @ assembly.stiffness(MODULUS) @ basis, basis.T @ load)

    arch = (assembly.stress(MODULUS) @ moved)[::3]
    scale = -100 * head / (outer**2 - inner**2)
    assert arch[: len(mesh.upstream)] == pytest.approx(scale * (outer**2 + inner**2), rel=0.005)
    assert arch[len(mesh.upstream) :] == pytest.approx(scale * 2 * outer**2, rel=0.005)
    shrinkage = scale * 2 * outer**2 * inner / MODULUS
    assert -moved[1::3].max() == pytest.approx(shrinkage, rel=0.005)


def test_a_thin_clamped_arch_has_the_frequency_of_an_inextensible_ring():
    radius, thickness, angle = 50.0, 0.5, np.pi / 3
    mesh = cylinder(radius + thickness / 2, thickness, 1.0, angle, 1.5, 1)
    assembly = whole(mesh, np.zeros((3 * len(mesh.contact_nodes),) * 2))
    places = places_of(assembly)
    inner = np.abs(np.arctan2(places[:, 0], radius + thickness / 2 - places[:, 1])) < angle - 1e-6
    free = np.column_stack([inner, inner, inner & (places[:, 2] > 0)]).ravel()
    ours = lowest_modes(
        assembly.stiffness(MODULUS)[free][:, free], assembly.mass[free][:, free], 1
    ).frequencies[0]

    def clamped(value):
        """The tangential motion cos(kθ) obeys k²(k² − 1)² = λ²(k² + 1); it and two slopes end at zero."""
        k = np.sqrt(np.sort_complex(np.roots([1, -2, 1 - value**2, -(value**2)])))
        return np.linalg.det([np.cos(k * angle), k * np.sin(k * angle), k**2 * np.cos(k * angle)]).real

    exact = brentq(clamped, 9, 14) / radius**2 * np.sqrt(MODULUS * thickness**2 / 12 / DENSITY)
    assert ours == pytest.approx(exact, rel=0.01)


def test_a_restrained_wall_is_stressed_by_temperature_and_a_free_one_is_not():
    mesh = cylinder(50, 4, 8, 0.3, 4, 2)
    dam, each = whole(mesh).dam, np.ones(len(mesh.nodes))
    loading = statics.temperature(dam, MODULUS, 1e-4 * each, 1e-4 * each)
    assert loading.stress[:, :2] == pytest.approx(-1e-4 * MODULUS / (1 - 2 * POISSON))

    loose = whole(mesh, 1e-3 * np.eye(3 * len(mesh.contact_nodes)) * MODULUS * 1e-6)
    for downstream in (1e-4, 3e-4):
        strain = 1e-4 + (downstream - 1e-4) * mesh.nodes[:, 2] / 8  # straight in z, so free of stress
        loading = statics.temperature(loose.dam, MODULUS, strain, strain)
        moved = factorize(loose.stiffness(MODULUS)).solve(loading.vector(loose))
        assert np.abs(loading.stress.ravel() + loose.stress(MODULUS) @ moved).max() < 0.01 * 1e-4 * MODULUS


def test_a_gradient_of_temperature_bends_a_long_cylinder_as_a_restrained_plate():
    mesh = cylinder(50, 1, 40, 0.6, 2.5, 2)
    assembly, each = whole(mesh), np.ones(len(mesh.nodes))
    loading = statics.temperature(assembly.dam, MODULUS, -1e-4 * each, 1e-4 * each)
    moved = factorize(assembly.stiffness(MODULUS)).solve(loading.vector(assembly))
    stress = loading.stress + (assembly.stress(MODULUS) @ moved).reshape(-1, 3)
    centres = mesh.corners[mesh.upstream.corners].mean(axis=1)
    middle = np.argmin(np.hypot(centres[:, 0], centres[:, 2] - 17))
    assert stress[middle, :2] == pytest.approx(1e-4 * MODULUS / (1 - POISSON), rel=0.05)


def test_the_reservoir_gives_westergaards_exact_mass_on_a_plane_wall():
    mesh = cylinder(1e5, 5, 100, 1e-4, 4, 1)
    water_column = 1000 * 90**2 * np.ptp(mesh.nodes[:, 0])
    assert water.reservoir_masses(mesh, 90, 1000)[..., 1, 1].sum() == pytest.approx(
        0.543 * water_column, rel=0.01
    )
    assert water.westergaard_masses(mesh, 90, 1000)[..., 1, 1].sum() == pytest.approx(
        7 / 12 * water_column, rel=0.005
    )


def test_a_coupled_reservoir_gives_the_lumped_push_in_rigid_motion_and_the_series_in_bending():
    mesh, depth = cylinder(1e5, 5, 100, 1e-3, 16, 1), 100.0
    lumped = water.reservoir_masses(mesh, depth, 1000)
    pool = water.reservoir(mesh, depth, 1000)
    coupled = Assembly(ArchDam(mesh, POISSON, DENSITY, 0 * lumped, None, pool), split(mesh))
    plain = whole(mesh, None, lumped)
    push, lumped_push = (each.mass @ each.rigid_motions[:, 1] for each in (coupled, plain))
    assert push == pytest.approx(lumped_push, abs=1e-3 * lumped_push.max())

    # A wall that moves as cos(kx) cos(πz/2H) feels that shape times ρ / √(k² + (π/2H)²).
    x, _, z = pool.points.T
    wave, fall = 2 * np.pi / np.ptp(x), np.pi / 2 / depth
    shape = np.cos(wave * (x - x.min())) * np.cos(fall * z)
    areas = np.bincount(pool.quads.ravel(), -pool.areas[:, :, 1].ravel())
    assert pool.coupling @ (areas * shape) == pytest.approx(
        1000 * shape / np.hypot(wave, fall), abs=0.05 * 1000 / wave
    )


@pytest.mark.slow
def test_free_cantilevers_carry_their_weight_without_arch_action_and_press_the_lift_shut(valley):
    layout, monolith = valley
    dam, mesh = monolith.dam, layout.mesh
    loading = statics.weight_on_cantilevers(dam, MODULUS, list(layout.uprights.values()))
    weight = DENSITY * GRAVITY * dam.bricks.corner_volumes
    assert np.abs(loading.vector(monolith)).max() < 1e-6 * weight.max()
    assert np.abs(loading.stress[:, 0]).mean() < 0.15 * np.abs(loading.stress[:, 1]).mean()

    parted = Assembly(dam, split(mesh, [layout.levels[56.0]], peripheral=True))
    joints = unbreakable(parted.joints(1e12, np.zeros(2)))
    stiffness, load = parted.body(MODULUS, 1e12, Rayleigh(0, 0)).stiffness, loading.vector(parted)
    rest, points = settle(stiffness, joints, [load]), parted.split.points
    on_lift = rest.state.forces[points.joint == 0].sum()
    above = mesh.corners[:, :, 2].mean(axis=1) > 56
    over_lift = above & (
        np.abs(mesh.corners[:, :, 0].mean(axis=1)) < np.abs(points.places[points.joint == 0, 0]).max()
    )
    assert 0.8 * weight[over_lift].sum() < -on_lift < weight[above].sum()


def jointed_history(valley, locked, parts):
    layout, monolith = valley
    dam, mesh = monolith.dam, layout.mesh
    parted = Assembly(
        dam, split(mesh, [*list(layout.uprights.values())[1::3], layout.levels[56.0]], peripheral=True)
    )
    basis = modal_basis(monolith.monolith(MODULUS), 40)
    rayleigh, stiffness = rayleigh_with(0.05, *basis.frequencies[[0, 9]]), 100 * MODULUS / 14
    joints, body = parted.joints(stiffness, np.zeros(9)), parted.body(MODULUS, stiffness, rayleigh)
    joints = unbreakable(joints) if locked else joints
    load = parted.load(statics.weight(dam) + water.hydrostatic(mesh, mesh.upstream, 76.0, 9810.0))
    start, stress, rows = settle(body.stiffness, joints, [load]).state, parted.stress(MODULUS), []
    history = shake(
        body, joints, start, subdivide(GROUND, parts), 0.01 / parts, lambda u: rows.append(stress @ u.T)
    )
    return history, np.hstack(rows)[:, parts - 1 :: parts], basis, rayleigh


@pytest.mark.slow
def test_locked_joints_give_the_stresses_of_the_monolith(valley):
    _, stresses, basis, rayleigh = jointed_history(valley, locked=True, parts=4)
    damping = damping_ratios(rayleigh, basis.frequencies)
    coordinates = sum(basis.coordinates(a, 0.01, damping, way) for way, a in enumerate(GROUND))
    linear = valley[1].stress(MODULUS) @ basis.shapes @ coordinates[:, 1:]
    assert np.abs(stresses - linear).max() < 0.02 * np.abs(linear).max()


@pytest.mark.slow
def test_opening_joints_carry_no_tension_and_energy_balances(valley):
    history = jointed_history(valley, locked=False, parts=3)[0]
    assert history.openings.max() > 0.005 and history.openings.min() > -1e-9
    assert history.normal_forces.max() < 1e-6 * -history.normal_forces.min()
    assert history.energy.imbalance < 0.02


def peer_frequencies(nodes, groups, fixed, masses):
    ops = pytest.importorskip("openseespy.opensees")
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    for tag, (place, mass) in enumerate(zip(nodes.tolist(), masses.tolist(), strict=True), 1):
        ops.node(tag, *place, "-mass", mass, mass, mass)
    for node in fixed.tolist():
        ops.fix(node + 1, 1, 1, 1)
    for material, (cells, modulus, poisson) in enumerate(groups, 1):
        ops.nDMaterial("ElasticIsotropic", material, modulus, poisson)
        for index, corners in enumerate((cells + 1).tolist()):
            ops.element("SSPbrick", 100_000 * material + index, *corners, material)
    return np.sqrt(ops.eigen(6))


@pytest.mark.slow
@pytest.mark.parametrize("on_rock", [False, True])
def test_frequencies_match_opensees_on_the_same_mesh(on_rock):
    """SSPbrick is OpenSees's brick that does not lock. It is another element, so the two differ a little."""
    mesh = lay_out(VALLEY, 9.0, 2).mesh
    nodes, groups, fixed, stiffness = mesh.nodes, [(mesh.cells, MODULUS, POISSON)], mesh.contact_nodes, None
    if on_rock:
        rock = mesh_rock(mesh, 160.0)
        numbers = np.append(mesh.contact_nodes, len(nodes) + np.arange(len(rock.nodes) - rock.contact_count))
        nodes, fixed = np.vstack([nodes, rock.nodes[rock.contact_count :]]), numbers[rock.fixed]
        groups.append((numbers[rock.cells], 20e9, 0.25))
        stiffness = rock.contact_stiffness(20e9, 0.25)
    assembly = whole(mesh, stiffness)
    masses = np.bincount(mesh.cells.ravel(), DENSITY * assembly.dam.bricks.corner_volumes.ravel(), len(nodes))
    ours = modal_basis(assembly.monolith(MODULUS), 6).frequencies
    assert ours == pytest.approx(peer_frequencies(nodes, groups, fixed, masses), rel=0.005)


def test_a_mesh_too_fine_and_a_valley_that_closes_are_refused():
    with pytest.raises(ModelError, match="limit is 6,000"):
        lay_out(VALLEY, 0.01, 3)
    closing = Arches(**vars(VALLEY) | {"left_angles": np.array([0.9, 0.3, 0.1])})
    with pytest.raises(ModelError, match="narrows upward"):
        lay_out(closing, 10.0, 2)
