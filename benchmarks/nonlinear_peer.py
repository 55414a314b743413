"""The models of benchmarks/nonlinear.py, solved in OpenSeesPy with its own materials and elements."""

import numpy as np
import openseespy.opensees as ops

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.model import Frame, Loads
from quakesheet.mechanics.nonlinear.fibres import Fibres

SECTION = 1
REFERENCE = 1e7  # a load pattern must be far larger than the unbalanced force that the last step left


def start() -> None:
    """An empty plane model."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.timeSeries("Linear", 1)
    ops.geomTransf("PDelta", 1)


def solver(*integrator: object, analysis: str = "Static") -> None:
    """Newton's method on a banded system."""
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator(*integrator)
    ops.analysis(analysis)


def hold(loads: dict[int, tuple[float, float, float]]) -> None:
    """Apply a static load and keep it on."""
    ops.pattern("Plain", 1, 1)
    for node, load in loads.items():
        ops.load(node, *load)
    solver("LoadControl", 1.0)
    advance()
    ops.loadConst("-time", 0.0)


def advance(*step: float) -> None:
    """One step, with a line search if Newton's method alone fails."""
    if ops.analyze(1, *step):
        ops.algorithm("NewtonLineSearch")
        if ops.analyze(1, *step):
            raise RuntimeError("OpenSees did not converge")
        ops.algorithm("Newton")


def push(loads: dict[int, tuple[float, float, float]], node: int, freedom: int, stations: Floats) -> Floats:
    """The load factor at each station."""
    ops.pattern("Plain", 2, 1)
    for loaded, load in loads.items():
        ops.load(loaded, *(REFERENCE * force for force in load))
    factors = []
    last = 0.0
    for increment in np.diff(stations, prepend=0.0):
        if abs(increment - last) > 1e-9 * increment:
            ops.integrator("DisplacementControl", node, freedom, increment)
            last = increment
        advance()
        factors.append(ops.getLoadFactor(2))
    return REFERENCE * np.array(factors)


def fibre_section(fibres: Fibres) -> None:
    """The same fibres, of Concrete01 with a tension branch, and multilinear steel."""
    concrete = fibres.concrete
    steel = fibres.steel
    peak = -2 * concrete.strength / concrete.modulus
    cracking = concrete.cracking_strain
    ops.uniaxialMaterial("Concrete01", 3, -concrete.strength, peak, -concrete.strength, -0.01)
    tension = (-1.0, 0.0, cracking, concrete.tension_softening * cracking, 1.0)
    ops.uniaxialMaterial(
        "ElasticMultiLinear", 4, 0.0, "-strain", *tension, "-stress", 0.0, 0.0, concrete.rupture, 0.0, 0.0
    )
    ops.uniaxialMaterial("Parallel", 1, 3, 4)
    ops.uniaxialMaterial(
        "MultiLinear",
        2,
        *(steel.yield_strain, steel.yield_strength),
        *(steel.hardening_strain, 1.000001 * steel.yield_strength),
        *(steel.fracture_strain, steel.ultimate_strength),
    )
    ops.section("Fiber", SECTION, "-noCentroid")
    for y, area, is_bar in zip(fibres.y, fibres.area, fibres.is_bar, strict=True):
        ops.fiber(y, 0.0, area, 1 + int(is_bar))


def moments(fibres: Fibres, axial_load: float, curvatures: Floats) -> Floats:
    """The moment at each curvature."""
    start()
    fibre_section(fibres)
    ops.node(1, 0.0, 0.0)
    ops.node(2, 0.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.fix(2, 0, 1, 0)
    ops.element("zeroLengthSection", 1, 1, 2, SECTION)
    hold({2: (-axial_load, 0.0, 0.0)})
    return push({2: (0.0, 0.0, 1.0)}, 2, 3, curvatures)


def _nodes(frame: Frame) -> None:
    start()
    for node, (x, _, z) in enumerate(frame.coordinates):
        ops.node(node, x, z)
        ops.mass(node, frame.masses[node, 0], 0.0, 0.0)
        if frame.fixed[node, 0]:
            ops.fix(node, 1, 1, 1)


def _hold_weight(loads: Loads) -> None:
    hold({node: (0.0, weight, 0.0) for node, weight in enumerate(loads.nodal[:, 2])})


def fibre_frame(frame: Frame, loads: Loads, fibres: Fibres) -> None:
    """Force-based members with three sections each, under their static load."""
    _nodes(frame)
    fibre_section(fibres)
    ops.beamIntegration("Lobatto", 1, SECTION, 3)
    for member, ends in enumerate(frame.members.ends.tolist()):
        ops.element("forceBeamColumn", member, *ends, 1, 1)
    _hold_weight(loads)


def hinged_frame(frame: Frame, loads: Loads, strengths: Floats, hardening: float) -> None:
    """Elastic members between yielding connections, under their static load."""
    _nodes(frame)
    members = frame.members
    tag = 1000
    for member, ends in enumerate(members.ends.tolist()):
        for end in np.flatnonzero(strengths[member]):
            tag += 1
            stiffness = members.connections[member, end, 0]
            strength = strengths[member, end]
            slope = hardening * strength
            ops.node(tag, *ops.nodeCoord(ends[end]))
            ops.equalDOF(ends[end], tag, 1, 2)
            ops.uniaxialMaterial("Steel01", tag, strength, stiffness, slope / (slope + stiffness))
            ops.element("zeroLength", tag, ends[end], tag, "-mat", tag, "-dir", 3)
            ends[end] = tag
        ops.element(
            "elasticBeamColumn", member, *ends, members.axial[member], 1.0, members.bending[member, 0], 1
        )
    _hold_weight(loads)


def sway(pattern: Floats, node: int, stations: Floats) -> Floats:
    """The base shear at each station of a node, under lateral forces that sum to one."""
    return push({each: (force, 0.0, 0.0) for each, force in enumerate(pattern)}, node, 1, stations)


def shake(ground: Floats, time_step: float, mass_damping: float, node: int) -> Floats:
    """A node's lateral displacement in time."""
    ops.timeSeries("Path", 2, "-dt", time_step, "-values", *ground)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    ops.rayleigh(mass_damping, 0.0, 0.0, 0.0)
    solver("Newmark", 0.5, 0.25, analysis="Transient")
    history = [ops.nodeDisp(node, 1)]
    for _ in ground[1:]:
        advance(time_step)
        history.append(ops.nodeDisp(node, 1))
    return np.array(history)
