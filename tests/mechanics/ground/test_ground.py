from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.linalg import expm

from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.ground.column import HORIZONTAL, VERTICAL, Column
from quakesheet.mechanics.ground.fourier import Shaking
from quakesheet.mechanics.ground.interaction import INTERPOLATION, Side, Site, harmonic_solver, respond
from quakesheet.mechanics.ground.resultants import pressures, section_forces
from quakesheet.mechanics.ground.soils import Curve, Soils, iterate
from quakesheet.mechanics.ground.sweep import sweep
from quakesheet.mechanics.ground.transmitting import TransmittingBoundary
from quakesheet.mechanics.ground.widening import growing_widths, widened
from quakesheet.mechanics.oscillator import histories
from quakesheet.mechanics.plane.cuts import Cut
from quakesheet.mechanics.plane.mesher import mesh_regions

H, SPEED, DENSITY, DAMPING = 10.0, 200.0, 2000.0, 0.05
STRAINS = np.geomspace(1e-6, 1e-1, 60)
SAND = Curve(STRAINS, 1 / (1 + STRAINS / 5e-4), 0.01 + 0.2 * STRAINS / (STRAINS + 5e-4))
LINEAR = Curve.linear(DAMPING)


def noise(seed=1, peak=2.0, steps=300):
    record = np.random.default_rng(seed).standard_normal(steps) * np.hanning(steps)
    return peak * record / np.abs(record).max()


def layer(count=20, curve=LINEAR):
    ones = np.ones(count)
    soils = Soils.of((curve,), np.zeros(count, dtype=int), DENSITY * ones, SPEED * ones, 0.3 * ones)
    return Column(np.linspace(0, H, count + 1), soils)


def box(*bounds):
    return shapely.get_coordinates(shapely.box(*bounds))


def site(regions, speeds, size, curves=(LINEAR,) * 3, poisson=0.3, sides=(-1,)):
    mesh = mesh_regions(regions, size)
    ones = np.ones(len(mesh.cells))
    soils = Soils.of(curves, mesh.zones, DENSITY * ones, np.array(speeds)[mesh.zones], poisson * ones)
    return Site(mesh, soils, np.zeros((len(ones), 4, 2, 2)), [Side.of(mesh, side) for side in sides])


def walled(extent, size=1.0, wall_speed=2000.0, **options):
    return site([box(-extent, 0, 0, H), box(0, 0, 4, H)], [SPEED, wall_speed], size, **options)


def solver(model, omegas):
    boundaries = [TransmittingBoundary(model.column(side), side.outward, omegas) for side in model.sides]
    return harmonic_solver(model, model.soils, boundaries, omegas)


def thrust(response):
    mesh = response.site.mesh
    edges = mesh.edges_along(np.array([[0, 0], [0, H]]), mesh.zones == 0)
    levels = mesh.nodes[edges.nodes, 1]
    forces = np.ptp(levels, axis=1)[:, None] * pressures(response, edges, HORIZONTAL)
    return forces.sum(axis=0), levels.mean(axis=1) @ forces


@pytest.mark.parametrize(
    ("direction", "speed"), [(HORIZONTAL, SPEED), (VERTICAL, SPEED * np.sqrt(1.4 / 0.4))]
)
def test_the_column_is_the_closed_form_layer(direction, speed):
    omegas = 2 * np.pi * np.linspace(0, 30, 301)
    exact = 1 / np.cos(omegas * H / (speed * np.sqrt(np.sqrt(1 - 4 * DAMPING**2) + 2j * DAMPING)))
    assert layer(40).accelerations(omegas, direction)[-1] == pytest.approx(exact, rel=1e-3)


def test_two_layers_follow_their_impedance_ratio():
    column, omegas = layer(100), np.linspace(0, 150, 50)
    stiffer = np.where(column.middles < H / 2, 9.0, 1.0) * column.soils.small_strain_modulus
    column = replace(column, soils=replace(column.soils, small_strain_modulus=stiffer))
    upper = omegas * H / 2 / (SPEED * np.sqrt(np.sqrt(1 - 4 * DAMPING**2) + 2j * DAMPING))
    exact = 1 / (np.cos(upper) * np.cos(upper / 3) - np.sin(upper) * np.sin(upper / 3) / 3)
    assert column.accelerations(omegas)[-1] == pytest.approx(exact, rel=1e-3)


def test_harmonics_give_the_history_of_an_oscillator():
    record = np.interp(np.arange(3000) / 20, np.arange(150), noise(steps=150))
    shaking, omega = Shaking.of(record, 0.001, 500.0), 12.0
    found = shaking.histories(-1 / (omega**2 - shaking.omegas**2 + 0.1j * omega * shaking.omegas))
    exact = histories(record, 0.001, np.array([omega]), 0.05)[0]
    assert found[:3000] == pytest.approx(exact, abs=0.005 * np.abs(exact).max())


def test_a_coarse_record_is_resampled_through_its_own_values():
    record = np.sin(np.arange(200)) * np.hanning(200)
    shaking = Shaking.of(record, 0.02, 30.0)
    assert shaking.time_step == 0.01
    assert shaking.histories(1.0)[:400:2] == pytest.approx(record, abs=1e-6)


def test_too_long_a_record_is_refused():
    with pytest.raises(ModelError, match="40,000"):
        Shaking.of(np.zeros(50_000), 0.01, 30.0)


def test_a_compatible_column_lies_on_its_curves():
    shaking = Shaking.of(noise(), 0.01, 25.0)
    column = layer(curve=SAND).compatible(shaking, 0.65)
    strain = 0.65 * column.peak_strains(shaking)
    assert column.soils.modulus_ratio == pytest.approx(1 / (1 + strain / 5e-4), rel=0.003)
    assert column.soils.modulus_ratio.min() < 0.8


def test_strains_that_never_settle_end_with_their_last_change():
    found = iterate(layer(1, SAND).soils, lambda soils: np.where(soils.strain > 1e-4, 1e-6, 1e-2), 0.02)
    assert found.changes[-1] > 0.1


@pytest.mark.parametrize("slope", [-3.0, -1.0, 0.8])
def test_the_iteration_finds_the_fixed_point_whether_the_strain_overshoots_or_creeps(slope):
    start = replace(layer(1, SAND).soils, strain=np.array([2e-4]))
    found = iterate(start, lambda soils: 5e-4 * (soils.strain / 5e-4) ** slope, 1e-4)
    assert found.soils.strain == pytest.approx([5e-4], rel=0.002)


@pytest.mark.parametrize("outward", [-1, 1])
def test_columns_added_to_a_side_carry_its_layers_out_by_their_length(outward):
    layers = [np.array([[0, y], [4, y], [4, y + 2], [0, y + 2]], dtype=float) for y in (0, 2)]
    mesh = widened(mesh_regions(layers, 1.0), outward, growing_widths(10.0, 1.0, 2.0))
    assert np.ptp(mesh.nodes[:, 0]) == pytest.approx(14)
    assert [mesh.areas[mesh.zones == zone].sum() for zone in (0, 1)] == pytest.approx([28, 28])
    assert len(mesh.boundary()) == 2 * 4 + 2 * len(mesh.cells) // 4


@pytest.mark.parametrize("direction", [HORIZONTAL, VERTICAL])
def test_level_ground_moves_as_its_free_field(direction):
    model = site([box(0, 0, 6, 4), box(0, 4, 6, H)], [3 * SPEED, SPEED], 1.0, sides=(-1, 1))
    omegas = np.array([0.0, 35.0, 140.0])
    column, solve = model.column(model.sides[0]), solver(model, omegas)
    row = np.searchsorted(column.levels, model.mesh.nodes[:, 1] - 1e-6)
    for frequency, free in enumerate(column.displacements(omegas, direction).T):
        moved = solve(frequency)[:, direction].reshape(-1, 2)
        assert moved == pytest.approx(
            np.outer(free[row], np.eye(2)[direction]), abs=1e-9 * np.abs(free).max()
        )


def test_the_side_reflects_nothing_however_near_it_is():
    omegas, crests = 2 * np.pi * np.array([0.0, 3.0, 5.0, 9.0, 14.0]), []
    for extent in (0.3 * H, 3 * H):
        model = walled(extent, 0.5)
        solve, crest = solver(model, omegas), model.mesh.nearest_node(np.array([0, H]))
        crests.append(np.array([solve(frequency)[2 * crest] for frequency in range(len(omegas))]))
    assert crests[0] == pytest.approx(crests[1], rel=0.02)


def test_a_mirrored_wall_has_the_mirrored_response():
    omegas, left = np.array([50.0]), walled(5.0)
    right = site([box(0, 0, 5, H), box(-4, 0, 0, H)], [SPEED, 2000.0], 1.0, sides=(1,))
    one, other = (
        solver(model, omegas)(0).reshape(-1, 2, 2)[model.mesh.nearest_node(np.array([0, H]))]
        for model in (left, right)
    )
    assert one == pytest.approx(other * [[1, -1], [-1, 1]], rel=1e-8)


@pytest.mark.slow
def test_interpolation_matches_a_solution_at_every_frequency():
    model, omegas = walled(H, 2.0), 2 * np.pi * np.linspace(0, 20, 200)
    solve = solver(model, omegas)
    found = sweep(solve, len(omegas), np.ones((model.mesh.dof_count, 2)), INTERPOLATION)
    exact = np.stack([solve(frequency) for frequency in range(len(omegas))], axis=-1)
    gaps = np.linalg.norm(found.solutions @ found.weights - exact, axis=(0, 1))
    assert (gaps / np.linalg.norm(exact, axis=(0, 1))).max() < 1e-3
    assert len(found.weights) < 60


def woods_thrust_factor(poisson, length=10.0):
    """Wood's problem by Fourier series: a layer of unit height, weight and G between two smooth rigid walls."""
    lame = 2 * poisson / (1 - 2 * poisson)
    total = 0.0
    for n in range(1, 40, 2):
        # u = U sin kx and v = V cos kx; the state is U, V, the shear, the vertical stress, and 1.
        k, c = n * np.pi / length, lame + 2
        rates = np.zeros((6, 6))
        rates[0, [1, 2]] = k, 1
        rates[1, [0, 3]] = -lame * k / c, 1 / c
        rates[2, [0, 3, 4]] = k**2 * (c - lame**2 / c), k * lame / c, -4 / (n * np.pi)
        rates[3, 2] = -k
        rates[5, [0, 3]] = k * (c - lame**2 / c), lame / c  # the thrust, gathered on the way up
        top = expm(rates)
        base = np.linalg.solve(top[2:4, 2:4], -top[2:4, 4])
        total += top[5, 2:4] @ base + top[5, 4]
    return total + 8 / np.pi**2 * length / 2 * sum(1 / n**2 for n in range(41, 200_001, 2))


@pytest.mark.parametrize("poisson", [0.3, 0.4])
def test_a_rigid_wall_takes_woods_thrust(poisson):
    response = respond(walled(H, 0.5, 1e5, poisson=poisson), Shaking.of(noise(), 0.01, 0.5), 0.65)
    force, moment = (-value[0].real for value in thrust(response))
    assert force / (DENSITY * H**2) == pytest.approx(woods_thrust_factor(poisson), rel=0.1)
    assert force / (DENSITY * H**2) == pytest.approx(1.0, rel=0.1)
    assert moment / force / H == pytest.approx(0.6, rel=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("level", [0.0, 5.0])
def test_shear_on_a_plane_is_the_inertia_above_it_and_the_soils_thrust(level):
    shaking = Shaking.of(noise(), 0.01, 8.0)
    response = respond(walled(H, 0.5), shaking, 0.65)
    mesh, omegas = response.site.mesh, shaking.omegas
    body = (mesh.zones == 1) & (mesh.centres[:, 1] > level)
    nodes = np.intersect1d(mesh.cells[body], np.flatnonzero(np.isclose(mesh.nodes[:, 1], level)))
    cut = Cut(mesh, np.array([0.0, level]), np.array([4.0, level]), body, nodes)
    _, shear, _ = section_forces(response, cut, mesh.zones == 0, omegas, HORIZONTAL)
    moved = (response.sweep.solutions[::2, HORIZONTAL] @ response.sweep.weights)[mesh.cells[body]].mean(
        axis=1
    )
    inertia = -DENSITY * mesh.areas[body] @ (1 - omegas**2 * moved)
    face = mesh.edges_along(np.array([[0, level], [0, H]]), mesh.zones == 0)
    assert shear == pytest.approx(inertia + 0.5 * pressures(response, face, HORIZONTAL).sum(axis=0), rel=0.03)


def test_soil_softens_as_its_free_field_where_there_is_no_wall():
    model = site([box(0, 0, 4, H)], [SPEED], 1.0, curves=(SAND,), sides=(-1, 1))
    response = respond(model, Shaking.of(noise(), 0.01, 20.0), 0.65)
    free = np.repeat(response.columns[0].soils.modulus_ratio, 4)
    assert response.compatible.soils.modulus_ratio == pytest.approx(free, rel=1e-6)
    assert len(response.compatible.changes) == 1
