from dataclasses import replace

import numpy as np
import pytest

from quakesheet.mechanics import oscillator
from quakesheet.mechanics.errors import ModelError, NotConverged
from quakesheet.mechanics.frame.assembly import assemble
from quakesheet.mechanics.frame.model import Loads
from quakesheet.mechanics.frame.modes import natural_modes
from quakesheet.mechanics.frame.statics import solve
from quakesheet.mechanics.nonlinear import equilibrium, history
from quakesheet.mechanics.nonlinear.fibres import cut
from quakesheet.mechanics.nonlinear.frame import YieldingFrame
from quakesheet.mechanics.nonlinear.hinges import Hinge, HingeCurve
from quakesheet.mechanics.nonlinear.history import Oscillator, Plasticity
from quakesheet.mechanics.nonlinear.laws import Concrete, Steel
from quakesheet.mechanics.nonlinear.moment_curvature import moment_curvature
from quakesheet.mechanics.nonlinear.pushover import push
from quakesheet.mechanics.section import cross_section, rectangle

PLASTIC = 1e6
PORTAL = [(0, 0, 0), (0, 0, 4), (3, 0, 4), (6, 0, 4), (6, 0, 0)], [(0, 1), (1, 2), (2, 3), (4, 3)], (0, 4)
COLUMN = [(0, 0, 0), (0, 0, 5)], [(0, 1)]
BARS = [(x, y) for x in (-0.4, 0.4) for y in (-0.4, 0.4)]


def fibres(axis, bar_area=1e-3, rupture=3.3e6):
    section = cross_section(rectangle(1.0, 1.0), bars=BARS, bar_areas=np.full(4, bar_area))
    return cut(
        section, axis, Concrete(28e6, 25e9, rupture, 0.003, 2.0), Steel(420e6, 2e11, 520e6, 0.008, 0.05), 40
    )


def weighted(frame, node=0, weight=0.0):
    nodal = np.zeros(frame.fixed.shape)
    nodal[node, 2] = -weight
    return Loads(nodal)


def hinged(frame, loads, strength=PLASTIC, capacity=1.0, p_delta=False):
    model, curve = (
        YieldingFrame(assemble(frame), loads, p_delta),
        HingeCurve.bilinear(strength, strength, capacity),
    )
    for member, axis in np.ndindex(len(frame.lengths), 2):
        model.add_hinges(member, axis, (Hinge(curve, curve),) * 2)
    return model


def pushed(model, node, most, direction=0, steps=60):
    control = model.freedoms([6 * node + direction]).dense(model.structure.size)[0]
    return push(model.structure, control, control, np.linspace(0, most, steps + 1)[1:])


def irregular(build, random):
    """A skew frame with rigid zones, shear, springs and a release, under loads of every kind."""
    connections = np.full((4, 2, 3), np.inf)
    connections[1, 0, :2], connections[2, 1, 0] = 3e8, 0.0
    points = np.array(PORTAL[0]) + random.uniform(-0.5, 0.5, (5, 3))
    frame = build(
        points, *PORTAL[1:], roll=0.3, shear=[2e9, 3e9], rigid_zones=[0.2, 0.3], connections=connections,
        masses=[2e4, 2e4, 0, 0, 0, 0], axial=25e9 + 175e9 * 4e-3, bending=25e9 / 12 + 175e9 * 4e-3 * 0.16,
    )  # fmt: skip
    return frame, Loads(random.normal(0, 1e4, (5, 6)), random.normal(0, 1e4, (4, 2, 3)))


@pytest.mark.parametrize("direction", [0, 1])
def test_collapse_load_of_a_cantilever(build, direction):
    frame = build(*COLUMN)
    path = pushed(hinged(frame, weighted(frame)), 1, 0.2, direction)
    assert path.base_shear[-1] == pytest.approx(PLASTIC / 5, rel=1e-5)


@pytest.mark.parametrize(("weight", "collapse"), [(0.0, 4 * PLASTIC / 4), (1e6, (6 * PLASTIC - 3e6) / 4)])
def test_collapse_load_of_a_portal_by_sway_and_by_the_combined_mechanism(build, weight, collapse):
    frame = build(*PORTAL)
    path = pushed(hinged(frame, weighted(frame, 2, weight)), 1, 0.3)
    assert path.stopped is None
    assert path.base_shear[-1] == pytest.approx(collapse, rel=1e-5)


def test_p_delta_takes_the_weight_times_the_sway_from_a_mechanism(build):
    frame = build(*COLUMN)
    path = pushed(hinged(frame, weighted(frame, 1, 2e6), p_delta=True), 1, 0.3)
    assert path.base_shear[-1] == pytest.approx((PLASTIC - 2e6 * 0.3) / 5, rel=1e-5)
    with pytest.raises(ModelError, match="buckles"):
        hinged(frame, weighted(frame, 1, 3e7), p_delta=True)


def test_the_push_follows_a_hinge_that_loses_all_its_strength(build):
    frame = build(*COLUMN)
    model = hinged(frame, weighted(frame), capacity=0.01)
    path = pushed(model, 1, 0.2)
    failure = path.first(model.structure, list(range(4)), "rotation capacity")
    assert path.value(path.displacement, failure) == pytest.approx(PLASTIC * 25 / 3 / 5e8 + 0.05, rel=0.01)
    assert path.stopped is None
    assert path.base_shear[-1] < path.base_shear.max() / 2


@pytest.mark.parametrize("kind", ["hinges", 0, 1])
def test_without_yielding_the_forces_are_those_of_the_linear_frame(build, kind):
    frame, loads = irregular(build, np.random.default_rng(4))
    model = hinged(frame, loads, 1e9) if kind == "hinges" else YieldingFrame(assemble(frame), loads)
    for member in range(4 * (kind != "hinges")):
        model.add_fibres(member, kind, fibres(kind), 0.1 * member or None)
    path = pushed(model, 1, 1e-4, steps=2)
    loads.nodal[1, 0] += path.base_shear[-1]
    linear, tolerance = solve(model.system, loads), 1e-7 if kind == "hinges" else 3e-3
    forces = model.section_forces(path.unknowns)[-1]
    np.testing.assert_allclose(forces, linear.forces, atol=tolerance * np.abs(linear.forces).max())
    for place in model.places:
        if place.along in (0, 1):
            moment = path.forces[-1, place.site, int(kind != "hinges")]
            assert moment == pytest.approx(forces[place.member, int(place.along), 1 + place.axis], abs=1.0)


def test_a_fibre_cantilever_passes_the_drop_after_cracking_and_follows_its_section(build):
    frame, section = build(*COLUMN, bending=2e9), fibres(1, 4e-4)
    model = YieldingFrame(assemble(frame), weighted(frame, 1, 1e5))
    model.add_fibres(0, 1, section, 0.4)
    path, curve = pushed(model, 1, 0.15, steps=300), moment_curvature(section, 1e5)
    events = path.events(model.structure, 0)
    assert path.stopped is None
    assert path.base_shear[: int(events["yield"]) + 2].max() == pytest.approx(
        curve.moment[: curve.trough].max() / 5, rel=0.03
    )
    assert path.value(path.base_shear, events["fracture"]) == pytest.approx(
        curve.at("fracture")[1] / 5, rel=0.03
    )


def test_a_step_that_fails_is_subdivided_and_then_the_push_says_where_it_stopped(build, monkeypatch):
    frame, settle = build(*COLUMN), equilibrium.Balance.settle

    def fussy(self, state, advance):
        if advance > 0.006 or state.displacements.max() > 0.05:
            raise NotConverged("no equilibrium")
        return settle(self, state, advance)

    monkeypatch.setattr(equilibrium.Balance, "settle", fussy)
    path = pushed(hinged(frame, weighted(frame)), 1, 0.2, steps=10)
    assert path.subdivided > 0
    assert "1/256" in path.stopped
    assert 0.05 < path.displacement[-1] < 0.057


def shaken(model, strength, ground, time_step=0.002, count=20):
    modes, each = model.modes(count), np.ones(len(model.places))
    law = Plasticity(strength * each, strength * each, 0 * each)
    moving = Oscillator(model.structure, modes, np.full(len(modes.frequencies), 0.05), law)
    return moving.shake(np.column_stack([model.influence(0), model.influence(1)]), ground, time_step)


def waves(steps, peak, step=0.002):
    time = np.arange(steps)[:, None, None] * step
    return peak * np.sin(time * np.array([[9.0, 13.0], [17.0, 6.0]])) * np.minimum(time, 1)


def test_without_yielding_the_history_is_the_exact_modal_one(build):
    frame, loads = irregular(build, np.random.default_rng(5))
    model, ground = hinged(frame, loads, 1e9), waves(1000, 3.0)
    response, modes = shaken(model, 1e9, ground), natural_modes(model.system, 20)
    modal = oscillator.histories(ground[:, 0].T, 0.002, modes.frequencies, 0.05)
    exact = np.einsum("nk,nkt,n->t", modes.participation[:, :2], modal, modes.shapes.displacements[:, 2, 1])
    ours = response.response(model.displacements(response.basis.T)[:, 2, 1])[:, 0]
    np.testing.assert_allclose(
        ours - model.static.displacements[2, 1], exact, atol=2e-3 * np.abs(exact).max()
    )


@pytest.mark.slow
@pytest.mark.parametrize("count", [2, 20])
def test_energy_balances_and_no_moment_passes_yield(build, count):
    frame = build(*PORTAL, masses=[1e5, 1e5, 0, 0, 0, 0])
    model = hinged(frame, weighted(frame, 2, 5e5), p_delta=True)
    response = shaken(model, PLASTIC, waves(1500, 4.0), count=count)
    static = model.section_forces(response.basis[:, :1].T)
    moments = response.response(
        np.vstack([static, model.section_forces(response.basis.T[1:] + response.basis[:, 0]) - static])
    )
    assert response.energy.yielded[-1].min() > 0.3 * response.energy.supplied[-1].min()
    assert response.energy.error.max() < 0.01
    assert np.abs(moments[..., 1:3]).max() == pytest.approx(PLASTIC, rel=1e-5)


def test_a_history_that_cannot_converge_says_when(build, monkeypatch):
    monkeypatch.setattr(history, "MOST_ITERATIONS", 0)
    frame = replace(build(*COLUMN), masses=np.tile([1e5, 1e5, 0, 0, 0, 0], (2, 1)))
    with pytest.raises(NotConverged, match=r"at 0\.\d+ s, with the step cut to 1/64"):
        shaken(hinged(frame, weighted(frame)), PLASTIC, waves(1000, 6.0))
