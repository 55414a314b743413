"""A gravity dam on gap-friction joints, beside OpenSeesPy on the same mesh, and the two examples.

The peer is stopped once it has taken 35 times as long, which settles the target; with --whole it runs to the end.
Its time includes the steps that it has to halve. The two slips are compared on a mesh with fewer rows.
"""

import math
import os
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np
import openseespy.opensees as ops
from harness import peak_memory, report, timed

import quakesheet
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.joints.body import Rayleigh
from quakesheet.mechanics.joints.history import ALPHA, shake
from quakesheet.mechanics.joints.plane import PartedSection, part
from quakesheet.mechanics.joints.statics import INCREMENTS, settle
from quakesheet.mechanics.plane.elements import Elasticity, corner_masses
from quakesheet.mechanics.plane.loads import fluid_load, self_weight
from quakesheet.mechanics.plane.mesh import Mesh, dofs_of
from quakesheet.mechanics.plane.model import PlaneModel

MODULUS = 40e9
POISSON = 0.19
DENSITY = 2530.0
FRICTION = 1.0
HEIGHT = 74.0
COLUMNS = 22
ROWS = 68
FEW_ROWS = 8
JOINT_STIFFNESS = 10 * MODULUS * ROWS / HEIGHT
DAMPING = Rayleigh(0.0, 0.0025)  # the peer cannot keep a mass term from resisting the slip
STEP = 0.005
STEPS = 1200
TIME = STEP * np.arange(STEPS + 1)
GROUND = np.sin(np.pi * TIME / TIME[-1]) * (3.0 * np.sin(11 * TIME) + 1.5 * np.sin(29 * TIME))


def dam(rows: int) -> tuple[PartedSection, list[Floats]]:
    """The section, split from the rock at its base, and its loads: weight, then weight and water."""
    y = np.linspace(0, HEIGHT, rows + 1)
    x = np.outer(np.maximum(9.75, 53.8 - 0.78 * y), np.linspace(0, 1, COLUMNS + 1))
    nodes = np.column_stack([x.ravel(), np.repeat(y, COLUMNS + 1)])
    first = np.arange(len(nodes)).reshape(x.shape)[:-1, :-1].reshape(-1, 1)
    mesh = Mesh(nodes, first + np.array([0, 1, COLUMNS + 2, COLUMNS + 1]), np.zeros(len(first), int))
    each = np.ones(len(first))
    elasticity = Elasticity.of(MODULUS * each, POISSON, False)
    fixed = dofs_of(np.arange(COLUMNS + 1)).ravel()
    parted = part(PlaneModel(mesh, elasticity, corner_masses(mesh, DENSITY * each), fixed), 0.0)
    weight = self_weight(mesh, DENSITY * GRAVITY * each)
    water = fluid_load(mesh, mesh.edges_along(np.array([[0, 0], [0, HEIGHT]])), 73.0, 9810.0)
    return parted, [parted.load(weight), parted.load(weight + water)]


def ours(rows: int) -> tuple[float, float]:
    """The slip of the toe and the energy's imbalance, from meshing on."""
    parted, stages = dam(rows)
    joints = parted.joints(JOINT_STIFFNESS, 0.0, FRICTION, 0.0)
    rest = settle(parted.stiffness, joints, stages)
    history = shake(
        parted.body(DAMPING), joints, rest.state, np.array([GROUND, 0 * GROUND]), STEP, lambda _: None
    )
    return history.slips[-1, -1], history.energy.imbalance


def build_peer(parted: PartedSection) -> None:
    """The same nodes, masses and elements, with a contact element at each point of the joint."""
    model = parted.model
    mesh = parted.model.mesh
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    for tag, (place, mass) in enumerate(zip(mesh.nodes, model.mass.diagonal()[::2], strict=True), 1):
        ops.node(tag, *place.tolist(), "-mass", mass, mass)
    ops.nDMaterial("ElasticIsotropic", 1, MODULUS, POISSON)
    for tag, corners in enumerate((mesh.cells + 1).tolist(), 1):
        ops.element("quad", tag, *corners, 1.0, "PlaneStress", 1)
    ops.region(1, "-eleOnlyRange", 1, len(mesh.cells), "-rayleigh", 0.0, 0.0, DAMPING.on_stiffness, 0.0)
    pairs = zip((parted.upper + 1).tolist(), (parted.lower + 1).tolist(), parted.lengths, strict=True)
    for tag, (upper, lower, length) in enumerate(pairs, len(mesh.cells) + 1):
        ops.fix(lower, 1, 1)
        spring = JOINT_STIFFNESS * length
        ops.element("zeroLengthContact2D", tag, upper, lower, spring, spring, FRICTION, "-normal", 0, 1)


def choose_analysis(kind: str, integrator: str, parameter: float) -> None:
    """Set up the peer's solver."""
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 15)
    ops.algorithm("Newton")
    ops.integrator(integrator, parameter)
    ops.analysis(kind)


def step_peer(step: float) -> None:
    """One step, in halves where the peer's iteration fails."""
    if ops.analyze(1, step):
        assert step > STEP / 100, "OpenSeesPy did not converge"
        step_peer(step / 2)
        step_peer(step / 2)


def peer(rows: int, seconds: float) -> tuple[int, float]:
    """The steps done within a time, and the slip of the toe by then."""
    deadline = time.process_time() + seconds
    parted, stages = dam(rows)
    build_peer(parted)
    choose_analysis("Static", "LoadControl", 1 / INCREMENTS)
    for tag, load in enumerate((stages[0], stages[1] - stages[0]), 1):
        ops.timeSeries("Linear", tag)
        ops.pattern("Plain", tag, tag)
        for dof, force in zip(parted.model.free[::2].tolist(), load.reshape(-1, 2).tolist(), strict=True):
            ops.load(dof // 2 + 1, *force)
        assert ops.analyze(INCREMENTS) == 0
        ops.loadConst("-time", 0.0)
    ops.timeSeries("Path", 3, "-dt", STEP, "-values", *GROUND.tolist())
    ops.pattern("UniformExcitation", 3, 1, "-accel", 3)
    choose_analysis("Transient", "HHT", 1 - ALPHA)
    done = 0
    while done < STEPS and time.process_time() < deadline:
        step_peer(STEP)
        done += 1
    return done, ops.nodeDisp(int(parted.upper[-1]) + 1, 1)


if __name__ == "__main__":
    for example in ("gravity-dam-cracked", "arch-dam"):
        seconds, _ = timed(partial(quakesheet.check, Path(__file__).parents[1] / "projects" / example))
        report(f"projects/{example}", seconds, "s", at_most=90)
    report("  memory", peak_memory(), "GB", at_most=2)

    own_time, (_, imbalance) = timed(partial(ours, ROWS), 3)
    peer_time, (done, _) = timed(partial(peer, ROWS, math.inf if "--whole" in sys.argv else 35 * own_time))
    report(
        f"Cracked dam of {ROWS * COLUMNS:,} elements, {COLUMNS + 1} joints, {STEPS:,} steps", own_time, "s"
    )
    report("  imbalance of energy", 100 * imbalance, "%", at_most=2)
    report(f"  OpenSeesPy, {done:,} of those steps", peer_time, "s")
    title = "  times faster" if done == STEPS else "  times faster, at the least"
    report(title, peer_time / own_time, at_least=30)
    slip = ours(FEW_ROWS)[0]
    peer_slip = peer(FEW_ROWS, math.inf)[1]
    report(f"Slip of the toe with {FEW_ROWS * COLUMNS} elements", 1000 * slip, "mm")
    report("  difference from OpenSeesPy's", 100 * abs(slip / peer_slip - 1), "%", at_most=3)
