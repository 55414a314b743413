from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest
from scipy.optimize import linprog

from quakesheet.mechanics.envelopes.contact import first_contact
from quakesheet.mechanics.envelopes.demand import ModalDemand
from quakesheet.mechanics.envelopes.design import greatest_moment_ratio, required_ratio
from quakesheet.mechanics.envelopes.outlines import capacity_slice
from quakesheet.mechanics.envelopes.section_surface import Reduction, SectionSurface, parabola_rectangle
from quakesheet.mechanics.envelopes.shapes import AbsoluteSum, Ellipsoids, Ray, rectangle
from quakesheet.mechanics.envelopes.surface import Capacity, Limits, skin_through
from quakesheet.mechanics.errors import ModelError
from quakesheet.mechanics.section import circle, cross_section, ring
from quakesheet.mechanics.section_strength import ReinforcedSection, whitney_block

BLOCK = whitney_block(0.85 * 30e6, 0.836)
ELL = cross_section(
    [[0, 0], [1.2, 0], [1.2, 0.3], [0.3, 0.3], [0.3, 0.8], [0, 0.8]],
    bars=[[0.05, 0.05], [1.15, 0.05], [1.15, 0.25], [0.05, 0.75], [0.25, 0.75], [0.6, 0.05]],
    bar_areas=[8e-4, 8e-4, 3e-4, 5e-4, 5e-4, 8e-4],
)
PIER = cross_section(circle(1.22), bars=ring(1.07, 36), bar_areas=0.015 * np.pi * 0.61**2 / 36)
SURFACES = {
    "nominal": SectionSurface(ReinforcedSection(ELL, BLOCK, 400e6, 200e9)),
    "dented": SectionSurface(
        ReinforcedSection(ELL, BLOCK, 400e6, 200e9), Reduction((0.65, 0.9), (0.002, 0.005))
    ),
    "parabola": SectionSurface(ReinforcedSection(ELL, parabola_rectangle(20e6, 0.002, 0.0035), 435e6, 200e9)),
}
BRIDGE = SectionSurface(ReinforcedSection(PIER, BLOCK, 400e6, 200e9), Reduction((0.75,)))
# Five corners of a square, one pushed in to (0, 0.2).
NOTCHED = Capacity(skin_through(np.array([[-2.0, -2], [2, -2], [2, 2], [0, 0.2], [-2, 2], [0, -2]])))


def exact_states(name, angle, share):
    """States straight from the section, which owe nothing to the surface's facets."""
    state = SURFACES[name].section.at_depth(angle, 0.8 * share / (1 - share))
    return np.stack(state[:3], axis=-1) * SURFACES[name].reduction.at(state.steel_strain)[..., None]


@cache
def dense_grid(name):
    angle, share = (
        grid.ravel() for grid in np.meshgrid(np.linspace(0, 2 * np.pi, 360), np.linspace(0, 0.9, 120))
    )
    return angle, share, exact_states(name, angle, share)


def brute_force(name, gauge):
    """The least gauge over a dense grid of neutral axes, then over ever finer random ones round the best."""
    angle, share, states = dense_grid(name)
    random = np.random.default_rng(0)
    for spread in 0.02 * 0.5 ** np.arange(7):
        best = np.repeat(np.argsort(gauge(states))[: 100 if spread > 0.015 else 25], 40)
        angle = angle[best] + spread * random.normal(size=best.size)
        share = np.clip(share[best] + spread / 2 * random.normal(size=best.size), 0, 0.999)
        states = exact_states(name, angle, share)
    return gauge(states).min()


def random_demand(seed, modes=6):
    random = np.random.default_rng(seed)
    static = np.array([random.uniform(0.5e6, 5e6), *random.normal(size=2) * 4e4])
    modal = random.normal(size=(3, modes, 3)) * [5e5, 8e4, 1.5e5] * random.uniform(0.4, 1, 3)
    return ModalDemand(static, modal, np.array([[1.0], [random.uniform(0, 0.9)], [0.3]]), np.eye(modes))


def ellipse(matrix):
    return Ellipsoids(np.array(matrix, dtype=float), *np.zeros((2, len(matrix), len(matrix))))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "seed"), list(product(SURFACES, range(6))))
def test_safety_factor_is_the_least_found_by_brute_force(name, seed):
    demand, capacity = random_demand(seed), SURFACES[name].capacity
    peaks = demand.at_angle(0).peaks

    def ellipsoids(*degrees):
        inverses = np.linalg.inv([demand.over_angles().matrix(angle) for angle in np.radians(degrees)])

        def gauge(states):
            away = states - demand.static
            return np.sqrt(
                ((away[:, :, None] * away[:, None]).reshape(-1, 9) @ inverses.reshape(-1, 9).T).min(1)
            )

        return gauge

    for shape, gauge in [
        (demand.over_angles(), ellipsoids(*range(0, 180, 3))),
        (demand.at_angle(0), ellipsoids(0)),
        (demand.over_angles(np.radians(20), np.radians(60)), ellipsoids(*range(20, 61, 2))),
        (rectangle(peaks), lambda states: np.abs((states - demand.static) / peaks).max(axis=1)),
    ]:
        found = first_contact((shape,), demand.static, capacity)
        assert found.factor == pytest.approx(brute_force(name, gauge), rel=0.003)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "modes"), list(product(SURFACES, (1, 2, 6))))
def test_envelope_fits_just_below_the_factor_and_leaves_just_above(name, modes):
    demand, capacity = random_demand(modes, modes), SURFACES[name].capacity
    demand = replace(demand, spectra=np.array([[1.0], [0], [0]]))
    directions = np.random.default_rng(0).normal(size=(60, 3)) / capacity.skin.size
    for shape in demand.at_angle(0.3), demand.over_angles(), demand.absolute_sum(0.3):
        contact = first_contact((shape,), demand.static, capacity)
        inside = np.vstack([shape.extreme(directions), contact.seismic]) * 0.999 * contact.factor
        assert all(capacity.encloses(demand.static + point) for point in inside)
        assert not capacity.encloses(demand.static + 1.001 * contact.factor * contact.seismic)
        assert np.all(directions @ contact.seismic <= 1.001 * shape.reach(directions))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_supreme_envelope_ignores_rotation_of_axes_and_bounds_every_ellipse(seed):
    demand, capacity = random_demand(seed), SURFACES["nominal"].capacity
    turn = np.array([[np.cos(0.7), np.sin(0.7), 0], [-np.sin(0.7), np.cos(0.7), 0], [0, 0, 1]])
    turned = replace(demand, modal=np.tensordot(turn, demand.modal, axes=1))
    supreme, again = (
        first_contact((each.over_angles(),), demand.static, capacity) for each in (demand, turned)
    )
    assert again.factor == pytest.approx(supreme.factor, rel=1e-5)
    assert np.sin(again.angle + 0.7 - supreme.angle) == pytest.approx(0, abs=1e-2)
    angles = [supreme.angle, *np.linspace(0, np.pi, 9)]
    factors = [first_contact((demand.at_angle(angle),), demand.static, capacity).factor for angle in angles]
    assert min(factors) == pytest.approx(supreme.factor, rel=1e-5) == factors[0]


def test_a_dent_between_two_ellipses_is_not_met_by_the_plane_that_bridges_them():
    modal = np.array([[[1.0, 0.0]], [[0.0, 1.0]], [[0.0, 0.0]]])
    demand = ModalDemand(np.zeros(2), modal, np.array([[1.0], [0], [0]]), np.eye(1))
    # Lines within 30° of the x axis pass under the notch, and meet the sides at x = ±2.
    contact = first_contact((demand.over_angles(-np.pi / 6, np.pi / 6),), demand.static, NOTCHED)
    assert contact.factor == pytest.approx(2, rel=2e-4)
    assert first_contact((ellipse(np.eye(2)),), demand.static, NOTCHED).factor == pytest.approx(0.2, rel=1e-5)


@pytest.mark.parametrize("responses", [2, 3, 4])
def test_points_of_a_cube_act_as_its_faces(responses):
    random, axes = np.random.default_rng(responses), np.eye(responses)
    cube = Capacity(skin_through(np.array(list(product((-1.0, 1.0), repeat=responses)))))
    faces = Capacity(limits=Limits(np.vstack([axes, -axes]), np.ones(2 * responses)))
    static, parts = random.uniform(-0.5, 0.5, responses), random.normal(size=(2, responses))
    for shape in ellipse(parts.T @ parts), AbsoluteSum(parts), Ray(parts[0]):
        expected = first_contact((shape,), static, faces).factor
        assert first_contact((shape,), static, cube).factor == pytest.approx(expected, rel=1e-4)
    window = np.full(responses, 9.0)
    for capacity in cube, faces:
        assert np.abs(capacity_slice(capacity, static, (0, 1), window)) == pytest.approx(1, abs=1e-5)


def test_abs_envelope_agrees_with_a_linear_program_for_each_side():
    parts, static = np.array([[0.3, 0.1], [-0.1, 0.05], [0.2, -0.02]]), np.array([0.5, -0.6])
    points = np.vstack([np.array(signs) @ parts for signs in product((-1, 1), repeat=3)])
    sides = NOTCHED.skin.points[NOTCHED.skin.facets] - static
    programs = [
        linprog(
            [1] * 8 + [0, 0], A_eq=np.vstack([np.vstack([points, -side]).T, [0] * 8 + [1, 1]]), b_eq=[0, 0, 1]
        )
        for side in sides
    ]
    found = first_contact((AbsoluteSum(parts),), static, NOTCHED)
    assert found.factor == pytest.approx(min(program.fun for program in programs), rel=1e-5)


def test_static_state_outside_has_no_safety_and_no_shaking_has_no_limit():
    assert first_contact((ellipse(np.eye(2)),), np.array([0.0, 1.0]), NOTCHED).factor == 0
    assert first_contact((ellipse(np.zeros((2, 2))),), np.zeros(2), NOTCHED).factor == np.inf


def test_points_in_one_line_are_refused():
    with pytest.raises(ModelError, match="enclose nothing"):
        skin_through(np.array([[0.0, 0], [1, 1], [2, 2]]))


# The static state, the corner in kN and kN·m, λ* and ρ* of load case 2.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("static", "corner", "factor", "ratio"),
    [
        ((1550, -47.2, 25.2), (830, -2530, 2747), 0.76, 0.02206),
        ((1550, -47.2, 25.2), (830, 2436, -2696), 0.78, 0.02130),
        ((2500, -11.4, 36.4), (2482, -2673, 2781), 0.85, 0.01946),
        ((2500, -11.4, 36.4), (2527, -2674, 2781), 0.85, 0.01937),
        ((1860, -55.1, -5.9), (1077, -2564, -2736), 0.77, 0.02162),
        ((1860, -55.1, -5.9), (1077, 2454, -2736), 0.79, 0.02106),
        ((3080, 0, 0), (3084, -2784, 2729), 0.88, 0.01859),
        # Load cases 1 and 3, worst corners.
        ((1550, -47.2, 25.2), (1062, -1745, 2295), 0.99, 0.01523),
        ((1550, -47.2, 25.2), (732, -2532, 2750), 0.75, 0.02231),
        ((2500, -11.4, 36.4), (2501, -1830, 2323), 1.12, 0.01242),
        ((2500, -11.4, 36.4), (2203, -2678, 2784), 0.83, 0.02007),
        ((1860, -55.1, -5.9), (1330, -1767, -2280), 1.02, 0.01459),
        ((1860, -55.1, -5.9), (932, -2564, -2736), 0.77, 0.02195),
        ((3080, 0, 0), (3084, -1898, 2272), 1.17, 0.01116),
        ((3080, 0, 0), (2590, -2784, 2729), 0.86, 0.01957),
    ],
)
def test_peer_tables_7_2_and_7_4_corners(static, corner, factor, ratio):
    static = np.array(static) * 1e3
    ray = (Ray(np.array(corner) * 1e3 - static),)
    assert first_contact(ray, static, BRIDGE.capacity).factor == pytest.approx(factor, rel=0.015)
    assert required_ratio(ray, static, BRIDGE, 0.08, ratio)[0] == pytest.approx(ratio, rel=0.02)


@pytest.mark.slow
def test_section_built_with_the_required_ratio_is_just_safe():
    demand, surface = random_demand(1), SURFACES["nominal"]
    envelope = (demand.over_angles().scaled(np.full(3, 2.0)),)
    ratio, _ = required_ratio(envelope, demand.static, surface, 0.08)
    rebuilt = SectionSurface(replace(surface.section, geometry=ELL.with_steel_area(ratio * ELL.area)))
    assert first_contact(envelope, demand.static, rebuilt.capacity).factor == pytest.approx(1, rel=0.002)
    assert np.isnan(required_ratio(envelope, demand.static, surface, ratio / 2)[0])
    assert required_ratio((Ray(np.ones(3)),), demand.static * [1, 0, 0], surface, 0.08)[0] == 0


def test_greatest_moment_ratio_is_the_most_over_points_of_the_envelope():
    demand, surface = random_demand(4), SURFACES["nominal"]
    shape = demand.over_angles().scaled(np.array([0.5, 2, 2]))
    ratio, point = greatest_moment_ratio((shape,), demand.static, surface.capacity)
    directions = np.random.default_rng(0).normal(size=(300, 3)) / shape.peaks
    axial, about_x, about_y = np.vstack([point, demand.static + shape.extreme(directions)]).T
    strength = surface.section.in_direction(np.arctan2(about_x, about_y), axial)
    ratios = np.hypot(about_x, about_y) / np.hypot(strength.Mx, strength.My)
    assert ratios[0] == pytest.approx(ratio, rel=0.002) == ratios.max()
    assert np.isnan(
        greatest_moment_ratio((shape.scaled(np.full(3, 50.0)),), demand.static, surface.capacity)[0]
    )


def test_parabola_rectangle_resultant_is_17_21_of_the_block_at_99_238_of_its_depth():
    beam = cross_section([[0, 0], [0.3, 0], [0.3, 0.6], [0, 0.6]], bars=[[0.15, 0.05]], bar_areas=1e-3)
    section = ReinforcedSection(beam, parabola_rectangle(20e6, 0.002, 0.0035), 435e6, 200e9)
    (force, moment, _), _ = section.shares(np.pi / 2, 0.2)
    assert force == pytest.approx(17 / 21 * 20e6 * 0.3 * 0.2)
    assert 0.3 - moment / force == pytest.approx(99 / 238 * 0.2)


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["ellipse", "rectangle"])
@pytest.mark.parametrize("round_section", [True, False])
def test_rounding_error_does_not_choose_between_equal_critical_points(shape, round_section):
    rng, contacts = np.random.default_rng(0), []
    box = np.array([[-0.4, -0.6], [0.4, -0.6], [0.4, 0.6], [-0.4, 0.6]])
    outline, bars = (circle(1.22), ring(1.07, 36)) if round_section else (box, 0.85 * box)
    for _ in range(5):
        noisy = [np.asarray(each) * (1 + 1e-15 * rng.normal(size=np.shape(each))) for each in (outline, bars)]
        section = ReinforcedSection(
            cross_section(noisy[0], bars=noisy[1], bar_areas=8e-4), BLOCK, 400e6, 200e9
        )
        peaks, zero = np.array([0.0, 2e6, 1.3e6]) * (1 + 1e-15 * rng.normal(size=3)), np.zeros((3, 3))
        envelope = Ellipsoids(np.diag(peaks**2), zero, zero) if shape == "ellipse" else rectangle(peaks)
        contacts.append(first_contact((envelope,), np.array([2e6, 0, 0]), SectionSurface(section).capacity))
    for contact in contacts:
        assert contact.factor == pytest.approx(contacts[0].factor, rel=1e-9)
        assert contact.seismic == pytest.approx(contacts[0].seismic, abs=1.0)
        assert (contact.seismic > -1.0).all()
