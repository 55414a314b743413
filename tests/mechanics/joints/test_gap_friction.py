"""The joint solver against rigid-body statics, Newmark's block and the linear solution."""

import numpy as np
import pytest
from dam_models import damping_ratios, rayleigh_with, unbreakable
from scipy import sparse

from quakesheet.mechanics.arrays import GRAVITY
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.joints.body import Rayleigh
from quakesheet.mechanics.joints.contact import ContactSolver, Joints
from quakesheet.mechanics.joints.history import shake
from quakesheet.mechanics.joints.plane import part
from quakesheet.mechanics.joints.statics import NoEquilibrium, settle
from quakesheet.mechanics.newmark_block import slide
from quakesheet.mechanics.oscillator import subdivide
from quakesheet.mechanics.plane.elements import Elasticity, corner_masses
from quakesheet.mechanics.plane.loads import fluid_load, self_weight
from quakesheet.mechanics.plane.mesh import dofs_of
from quakesheet.mechanics.plane.mesher import mesh_regions
from quakesheet.mechanics.plane.model import PlaneModel
from quakesheet.mechanics.superposition import modal_basis

DENSITY, MODULUS, WATER, STEP = 2400.0, 30e9, 9810.0, 0.01
TIME = STEP * np.arange(301)
PULSES = np.sin(np.pi * np.minimum(TIME / 2.4, 1)) * (3 * np.sin(9 * TIME) + 2 * np.sin(23 * TIME))
SQUAT = [[0, 0], [20, 0], [18, 6], [0, 6]]
TALL = [[0, 0], [45, 0], [7, 50], [7, 60], [0, 60]]


def section(outline, size, level=0.0):
    mesh = mesh_regions([np.array(outline, float)], size)
    each = np.ones(len(mesh.cells))
    fixed = dofs_of(np.flatnonzero(mesh.nodes[:, 1] < 1e-9)).ravel()
    model = PlaneModel(
        mesh, Elasticity.of(MODULUS * each, 0.2, False), corner_masses(mesh, DENSITY * each), fixed
    )
    return model, part(model, level)


def stages(model, parted, pool):
    mesh = model.mesh
    weight = self_weight(mesh, DENSITY * GRAVITY)
    water = fluid_load(mesh, mesh.edges_along(np.array([[0, 0], [0, 99.0]])), pool, WATER)
    return [parted.load(weight), parted.load(weight + water)]


def shaken(parted, joints, loads, rayleigh, parts, ground=(PULSES, 0 * PULSES)):
    rest, rows = settle(parted.stiffness, joints, loads), []
    ground = subdivide(np.array(ground), parts)
    history = shake(
        parted.body(rayleigh), joints, rest.state, ground, STEP / parts, lambda u: rows.append(u.copy())
    )
    return history, np.vstack(rows)


def slips_beside_newmarks(pool, subdivisions):
    model, parted = section(SQUAT, 3.0)
    friction, mass, thrust = 0.25, DENSITY * model.mesh.areas.sum(), WATER * pool**2 / 2
    joints = parted.joints(20 * MODULUS / 3, 0.0, friction, 0.0)
    rayleigh = rayleigh_with(0.05, *modal_basis(model, 3).frequencies[[0, 2]])
    runs = {
        parts: shaken(parted, joints, stages(model, parted, pool), rayleigh, parts)[0]
        for parts in subdivisions
    }
    block = slide(-PULSES, STEP, friction * GRAVITY - thrust / mass, friction * GRAVITY + thrust / mass)
    return block, [(run.slips - run.slips[0]).mean(axis=1)[::parts] for parts, run in runs.items()]


def test_a_stiff_squat_dam_slides_as_newmarks_block_and_halving_the_step_changes_little():
    block, (coarse, fine) = slips_beside_newmarks(6.0, (1, 2))
    assert block.permanent > 0.03
    assert np.abs(coarse - block.displacement).max() < 0.03 * block.permanent
    assert fine[-1] == pytest.approx(coarse[-1], rel=0.05)


@pytest.mark.slow
def test_sliding_to_and_fro_converges_on_newmarks_block():
    """A reversal is placed only to within a step, so the error falls with the step, not with its square."""
    block, slips = slips_beside_newmarks(0.0, (1, 4, 16))
    errors = [np.abs(slip - block.displacement).max() / block.peak for slip in slips]
    assert errors[0] > 3 * errors[1] and errors[2] < 0.03


@pytest.mark.slow
@pytest.mark.parametrize("level", [0.0, 50.0])
def test_a_locked_joint_gives_the_linear_answer(level):
    model, parted = section(TALL, 6.0, level)
    basis = modal_basis(model, 20)
    rayleigh = rayleigh_with(0.05, *basis.frequencies[[0, 2]])
    joints = unbreakable(parted.joints(100 * MODULUS / 6, 0.0, 1.0, 0.0))
    ground = (PULSES, 0.5 * PULSES[::-1])
    history, moved = shaken(parted, joints, stages(model, parted, 55.0), rayleigh, 4, ground)

    crest = 2 * model.mesh.nearest_node(np.array([0, 60]))
    damping = damping_ratios(rayleigh, basis.frequencies)
    linear = basis.shapes[crest] @ sum(
        basis.coordinates(a, STEP, damping, way) for way, a in enumerate(ground)
    )
    ours = moved[3::4, np.searchsorted(parted.model.free, crest)]
    assert np.abs(ours - linear[1:]).max() < 0.01 * np.abs(linear).max()
    assert not history.openings.any()


@pytest.mark.slow
def test_energy_balances_as_a_dam_cracks_rocks_and_slides_and_the_error_falls_with_the_step():
    model, parted = section(TALL, 6.0)
    joints = parted.joints(20 * MODULUS / 6, 0.5e6, 0.9, 0.45e6)
    rayleigh = rayleigh_with(0.05, *modal_basis(model, 3).frequencies[[0, 2]])
    coarse, fine = (
        shaken(parted, joints, stages(model, parted, 58.0), rayleigh, parts, (2 * PULSES, PULSES))[0]
        for parts in (1, 4)
    )

    assert fine.bonded[0, 1:].all() and not fine.bonded[-1].any()
    assert fine.openings.max() > 1e-3 and fine.slips[-1].min() > 1e-2
    assert fine.energy.imbalance < min(0.02, coarse.energy.imbalance / 2)
    assert np.diff(fine.energy.friction).min() > -1e-4 * fine.energy.friction[-1]


def test_a_stiff_block_on_soft_springs_bears_on_three_times_the_resultants_distance_from_the_toe():
    model, parted = section([[0, 0], [10, 0], [10, 22], [0, 22]], 0.5)
    rest = settle(parted.stiffness, parted.joints(1e-4 * MODULUS, 0.0, 1.0, 0.0), stages(model, parted, 20.0))
    weight = DENSITY * GRAVITY * 220
    bearing = 3 * (5 - WATER * 20**3 / 6 / weight)
    pressure = 2 * weight / bearing * np.maximum(1 - (10 - parted.x) / bearing, 0)

    assert bearing < 8
    assert -rest.state.forces[:21] / parted.lengths == pytest.approx(pressure, abs=0.01 * pressure.max())
    assert rest.state.forces[21:].sum() == pytest.approx(WATER * 20**2 / 2)


@pytest.mark.parametrize("margin", [0.99, 1.01])
def test_static_equilibrium_ends_where_the_sliding_factor_with_uplift_is_one(margin):
    model, parted = section(TALL, 6.0)
    weight, loaded = stages(model, parted, 55.0)
    loaded = loaded + parted.water_load(np.array([0, 45.0]), np.array([55 * WATER, 0]))
    normal = DENSITY * GRAVITY * model.mesh.areas.sum() - 55 * WATER * 45 / 2
    joints = parted.joints(20 * MODULUS / 6, 0.0, margin * WATER * 55**2 / 2 / normal, 0.0)
    if margin < 1:
        with pytest.raises(NoEquilibrium):
            settle(parted.stiffness, joints, [weight, loaded])
    else:
        forces = settle(parted.stiffness, joints, [weight, loaded]).state.forces
        assert -forces[: joints.count].sum() == pytest.approx(normal)


def test_a_bond_holds_up_to_its_strength_and_never_heals():
    one = np.ones(1)
    joints = Joints(sparse.csr_array([[1.0]]), None, 2 * one, 1e3 * one, 5 * one)
    spring = sparse.csr_array([[1.0]])
    assert settle(spring, joints, [9.9 * one]).state.bonded.all()
    again = settle(spring, joints, [10.1 * one, -one, 3 * one])
    assert not again.state.bonded.any()
    assert again.displacements == pytest.approx([3.0])


@pytest.mark.parametrize("seed", range(20))
def test_any_state_found_obeys_the_law_of_contact(seed):
    random, count = np.random.default_rng(seed), 12
    root = random.normal(size=(2 * count, 3 * count))
    rows, one = sparse.eye_array(count, format="csr"), np.ones(count)
    joints = Joints(rows, rows, one, one, 0 * one, friction=random.uniform(0.2, 1.0))
    contact, before = ContactSolver(joints, root @ root.T), joints.unloaded()
    for _ in range(5):
        held = random.normal(size=2 * count) - np.repeat([0.5, 0], count)
        state = contact.advance(before, held)
        (normal, shear), gap = state.forces.reshape(2, -1), state.shifts[:count]
        slip = (state.shifts - before.shifts)[count:]
        assert state.forces == pytest.approx(held - contact.relief @ (state.shifts - before.shifts), abs=1e-9)
        assert gap.min() > -1e-9 and normal.max() < 1e-9 and np.abs(gap * normal).max() < 1e-9
        assert (np.abs(shear) + joints.friction * normal).max() < 1e-9
        assert shear * slip == pytest.approx(-joints.friction * normal * np.abs(slip), abs=1e-9)
        before = state


def test_a_joint_off_the_rows_of_nodes_and_too_many_steps_are_refused():
    model, parted = section(SQUAT, 3.0)
    with pytest.raises(ModelError, match="level row of nodes"):
        part(model, 2.0)
    joints = parted.joints(MODULUS, 0.0, 1.0, 0.0)
    with pytest.raises(ModelError, match="limit is 200,000"):
        shake(parted.body(Rayleigh(0, 0)), joints, joints.unloaded(), np.zeros((2, 300_000)), 1e-4, print)
