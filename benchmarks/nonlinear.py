"""Moment-curvature, pushovers and hinged time histories against OpenSeesPy, and the time of each example."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import nonlinear_peer as peer
import numpy as np
from harness import report, timed
from scipy import signal

import quakesheet
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.frame.assembly import assemble
from quakesheet.mechanics.frame.model import OUT_OF_PLANE, Frame, Loads, Members, section_axes
from quakesheet.mechanics.nonlinear.fibres import cut
from quakesheet.mechanics.nonlinear.frame import YieldingFrame
from quakesheet.mechanics.nonlinear.hinges import Hinge, HingeCurve
from quakesheet.mechanics.nonlinear.history import Oscillator, Plasticity
from quakesheet.mechanics.nonlinear.laws import Concrete, Steel
from quakesheet.mechanics.nonlinear.moment_curvature import moment_curvature
from quakesheet.mechanics.nonlinear.pushover import push
from quakesheet.mechanics.section import cross_section, rectangle

Pair = tuple[Callable[[], Floats], Callable[[], Floats]]  # ours and the peer's, giving the same numbers

BARS = [(x, y) for x in np.linspace(-0.5, 0.5, 6) for y in (-0.9, 0.9)]
PIER = cross_section(rectangle(1.2, 2.0), bars=BARS, bar_areas=np.full(12, 1.45e-3))
FIBRES = cut(PIER, 1, Concrete(28e6, 25e9, 3.3e6, 0.003, 3.0), Steel(420e6, 200e9, 520e6, 0.008, 0.05), 60)
# The pier that is pushed has next to no tension, since OpenSeesPy does not converge past a sudden crack.
CRACKED = replace(
    FIBRES,
    concrete=replace(FIBRES.concrete, rupture=1e4),
    steel=replace(FIBRES.steel, hardening_strain=0.0025),
)
HARDENING = 2.0  # a hinge gains this many times its strength in a radian
TIME_STEP = 0.005
MASS_DAMPING = 0.6


def plane_frame(bays: int, storeys: int, span: float, height: float) -> tuple[Frame, Loads]:
    """A regular frame with mass and weight at its joints. Its columns come first."""
    across = bays + 1
    points = np.array([(span * i, 0.0, height * j) for j in range(storeys + 1) for i in range(across)])
    columns = [(node, node + across) for node in range(across * storeys)]
    beams = [(node, node + 1) for node in range(across, len(points)) if node % across < bays]
    ends = np.array(columns + beams)
    each = np.ones(len(ends))
    members = Members(
        ends,
        section_axes(points[ends[:, 1]] - points[ends[:, 0]], plane=True),
        axial=1.5e10 * each,
        bending=np.outer(each, [6e8, 6e8]),
        shear=np.outer(each, [np.inf, np.inf]),
        torsion=1e8 * each,
        connections=np.full((len(ends), 2, 3), np.inf),
        rigid_zones=np.zeros((len(ends), 2)),
    )
    fixed = np.zeros((len(points), 6), dtype=bool)
    masses = np.zeros((len(points), 6))
    fixed[:across] = True
    fixed[:, OUT_OF_PLANE] = True
    masses[across:, 0] = 8e4
    frame = Frame(tuple(map(str, range(len(points)))), points, members, fixed, masses)
    return frame, Loads(-GRAVITY * np.roll(masses, 2, axis=1))


def steel_frame(bays: int, storeys: int) -> tuple[Frame, Loads, Floats]:
    """A frame with yielding connections at its beams' ends and its feet, and their strengths."""
    frame, loads = plane_frame(bays, storeys, 7.6, 4.1)
    strengths = np.zeros((len(frame.lengths), 2))
    strengths[: bays + 1, 0] = 2.3e6
    strengths[(bays + 1) * storeys :] = 1.4e6
    connections = frame.members.connections.copy()
    connections[strengths > 0, 0] = 2.5e9
    return replace(frame, members=replace(frame.members, connections=connections)), loads, strengths


def hinged(frame: Frame, loads: Loads, strengths: Floats) -> YieldingFrame:
    """Our model of a steel frame."""
    model = YieldingFrame(assemble(frame), loads, p_delta=True)
    curves = {
        value: HingeCurve.bilinear(value, (1 + HARDENING) * value, 1.0) for value in np.unique(strengths)
    }
    hinges = {value: Hinge(curve, curve) if value else None for value, curve in curves.items()}
    for member, (start, end) in enumerate(strengths):
        model.add_hinges(member, 0, (hinges[start], hinges[end]))
    return model


def base_shears(model: YieldingFrame, pattern: Floats, stations: Floats) -> Floats:
    """Our base shear at each station of the last node."""
    lateral = model.freedoms(list(range(0, 6 * len(pattern), 6))).dense(model.structure.size)
    path = push(model.structure, pattern @ lateral, lateral[-1], stations)
    assert path.stopped is None
    return np.interp(stations, path.displacement, path.base_shear)


def bending() -> Pair:
    """A pier section under axial load, up to its failure."""
    curve = moment_curvature(FIBRES, 4e6)
    states = slice(1, curve.ultimate + 1)
    return (
        lambda: moment_curvature(FIBRES, 4e6).moment[states],
        lambda: peer.moments(FIBRES, 4e6, curve.curvature[states]),
    )


def hinged_push(bays: int, storeys: int) -> Pair:
    """A steel frame pushed to 3 % of its height, with P-delta."""
    frame, loads, strengths = steel_frame(bays, storeys)
    heights = frame.coordinates[:, 2]
    pattern = heights / heights.sum()
    stations = np.linspace(0, 0.03 * heights[-1], 201)[1:]

    def theirs() -> Floats:
        peer.hinged_frame(frame, loads, strengths, HARDENING)
        return peer.sway(pattern, len(heights) - 1, stations)

    return lambda: base_shears(hinged(frame, loads, strengths), pattern, stations), theirs


def fibre_push() -> Pair:
    """A concrete pier of six fibre members, pushed well past yield with P-delta."""
    frame, loads = plane_frame(0, 6, 0.0, 3.0)
    heights = frame.coordinates[:, 2]
    pattern = heights / heights.sum()
    stations = np.linspace(0, 0.25, 201)[1:]

    def ours() -> Floats:
        model = YieldingFrame(assemble(frame), loads, p_delta=True)
        for member in range(6):
            model.add_fibres(member, 0, CRACKED, None)
        return base_shears(model, pattern, stations)

    def theirs() -> Floats:
        peer.fibre_frame(frame, loads, CRACKED)
        return peer.sway(pattern, 6, stations)

    return ours, theirs


def shaking(motions: int, steps: int) -> Pair:
    """The roof of a three-storey steel frame under filtered noise that makes it yield."""
    frame, loads, strengths = steel_frame(3, 3)
    noise = signal.lfilter(
        *signal.butter(2, [0.004, 0.06], "band"), np.random.default_rng(3).standard_normal((motions, steps))
    )
    ground = 14 * noise * np.minimum(np.arange(steps) / 200, 1)
    roof = len(frame.names) - 1
    yields = strengths[strengths > 0]

    def ours() -> Floats:
        model = hinged(frame, loads, strengths)
        modes = model.modes(12)
        damping = MASS_DAMPING / 2 / modes.frequencies
        law = Plasticity(yields, yields, HARDENING * yields)
        oscillator = Oscillator(model.structure, modes, damping, law)
        response = oscillator.shake(model.influence(0)[:, None], ground.T[:, :, None], TIME_STEP)
        assert np.abs(response.rotations).max() > 0.002
        return response.response(model.displacements(response.basis.T)[:, roof, 0]).T

    def theirs(motion: Floats) -> Floats:
        peer.hinged_frame(frame, loads, strengths, HARDENING)
        return peer.shake(motion, TIME_STEP, MASS_DAMPING, roof)

    return ours, lambda: np.array([theirs(motion) for motion in ground])


def difference(ours: Floats, theirs: Floats) -> float:
    """The largest difference anywhere, over the peak."""
    return float(np.abs(ours - theirs).max() / np.abs(theirs).max())


def main() -> None:
    """Print each figure beside its target."""
    comparisons = {
        "Moment-curvature": bending(),
        "Hinged pushover, 3 by 3 bays": hinged_push(3, 3),
        "Hinged pushover, 6 by 8 bays": hinged_push(6, 8),
        "Fibre pushover": fibre_push(),
        "Time history, 1 motion of 3,000 steps": shaking(1, 3000),
        "Time history, 7 motions of 3,000 steps": shaking(7, 3000),
    }
    for name, (ours, theirs) in comparisons.items():
        our_time, our_values = timed(ours, 3)
        their_time, their_values = timed(theirs, 3)
        report(f"{name}: largest difference", 100 * difference(our_values, their_values), "%", at_most=3)
        report(f"{name}: time", our_time, "s")
        report(f"{name}: time over OpenSeesPy's", our_time / their_time, at_most=1)
    for example in ("tower-pushover", "pile-lock", "moment-frame"):
        seconds, _ = timed(partial(quakesheet.check, Path(__file__).parents[1] / "projects" / example))
        report(f"Example {example}: time to compute", seconds, "s", at_most=30)


if __name__ == "__main__":
    main()
