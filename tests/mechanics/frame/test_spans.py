import numpy as np
from pytest import approx

from quakesheet.mechanics.frame.assembly import assemble
from quakesheet.mechanics.frame.buckling import stability_coefficients
from quakesheet.mechanics.frame.model import Frame, Loads, Members, section_axes
from quakesheet.mechanics.frame.spans import forces_within, loads_at_faces
from quakesheet.mechanics.frame.statics import solve

EI = 2e7


def beam(tip, count, held):
    """Equal elements from the origin to `tip`, built in at the nodes `held`."""
    coordinates = np.outer(np.linspace(0, 1, count + 1), tip)
    members = Members(
        np.add.outer(np.arange(count), [0, 1]),
        section_axes(np.diff(coordinates, axis=0), 0.4),
        np.full(count, 1e9),
        np.tile([EI, 3 * EI], (count, 1)),
        np.full((count, 2), np.inf),
        np.full(count, 1e7),
        np.full((count, 2, 3), np.inf),
        np.zeros((count, 2)),
    )
    fixed = np.zeros((count + 1, 6), dtype=bool)
    fixed[held] = True
    return Frame(tuple(map(str, range(count + 1))), coordinates, members, fixed, np.zeros((count + 1, 6)))


def test_forces_within_an_element_are_those_at_the_nodes_of_a_divided_one():
    start, end = np.array([1e3, -2e3, 3e3]), np.array([-4e3, 5e2, -1e3])

    def solved(count):
        frame = beam([3.0, 4.0, 5.0], count, [0])
        at_nodes = np.linspace(start, end, count + 1)
        spread = np.stack([at_nodes[:-1], at_nodes[1:]], axis=1)
        return frame, spread, solve(assemble(frame), Loads(np.zeros((count + 1, 6)), spread)).forces

    frame, spread, whole = solved(1)
    within = forces_within(whole[0], loads_at_faces(frame, spread)[0], frame.lengths[0], np.arange(5) / 5)
    assert within == approx(solved(5)[2][:, 0], abs=1e-4)


def test_the_stability_coefficients_bracket_eulers_load_of_a_cantilever():
    euler = np.pi**2 * EI / (4 * 10.0**2)
    for count, within in ((1, 0.18), (4, 0.02), (30, 1e-3)):
        system = assemble(beam([0.0, 0.0, 10.0], count, [0]))
        found = stability_coefficients(system, np.full(count, euler), plane=False)
        assert 1 - within < found.sway < 1 < found.total < 1 + within
