"""One push of a model: its mode, its load pattern, its path, and the states that matter on it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse.linalg import spsolve

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest
from quakesheet.mechanics.nonlinear.capacity import Bilinear, bilinear_fit, up_to
from quakesheet.mechanics.nonlinear.fibres import FAILURES
from quakesheet.mechanics.nonlinear.pushover import Path, first_crossing, push
from quakesheet.mechanics.nonlinear.structure import Rows
from quakesheet.project.fields import Invalid

from .inputs import Pushed
from .strengths import Strengths
from .subject import Subject
from .zones import Model

MODES = 12
CLOSE = 0.1  # modes this near in period move as one
USUAL_DRIFT = 0.02
LEVEL = 0.995  # a base shear this near the greatest has not begun to fall


@dataclass(frozen=True)
class Loading:
    """How to push. `pattern` is a name, or a share for each node."""

    axis: int
    sign: float
    node: int
    distance: float
    steps: int = 200
    pattern: str | dict[int, float] = "first_mode"

    @property
    def normal(self) -> Floats:
        """The direction across the plane of the push."""
        return np.eye(3)[1 - self.axis]


def loading_of(inputs: Pushed, subject: Subject) -> Loading:
    """The push that the inputs ask for."""
    axis, node = "xy".index(inputs.direction[-1]), subject.node(inputs.node, "node")
    if axis not in subject.structure.axes:
        raise Invalid("a plane frame can be pushed along x only", "direction")
    if subject.frame.fixed[node, axis]:
        raise Invalid(f"node {subject.frame.names[node]} is held, so it cannot control the push", "node")
    distance = inputs.push_to.si if inputs.push_to else USUAL_DRIFT * subject.height(node)
    if not 0 < distance <= 0.2 * np.ptp(subject.frame.coordinates, axis=0).max():
        raise Invalid("give a distance of at most a fifth of the structure's size", "push_to")
    shares = {subject.node(name, "forces", name): share.si for name, share in (inputs.forces or {}).items()}
    for name, share in (inputs.forces or {}).items():
        if share.si and subject.frame.fixed[subject.node(name), axis]:
            raise Invalid(f"node {name} is held, so a load on it pushes nothing", "forces", name)
    return Loading(
        axis,
        -1.0 if inputs.direction[0] == "-" else 1.0,
        node,
        distance,
        inputs.steps,
        shares or inputs.pattern,
    )


def between(history: Floats, state: float) -> Floats:
    """A history of arrays, at a state with a fraction."""
    before = min(int(state), len(history) - 2)
    return history[before] + (state - before) * (history[before + 1] - history[before])


@dataclass(frozen=True)
class Mode:
    """The mode with the most mass along the push, joined with any of nearly the same period."""

    period: float
    participation: float  # at the control node
    mass_share: float
    total_mass: float
    shape: Floats  # along the push at each node, times the participation factor


@dataclass(frozen=True)
class Push:
    """A model under a loading. States on its path may have a fraction."""

    model: Model
    loading: Loading

    @cached_property
    def mode(self) -> Mode:
        frame, axis = self.model.frame, self.loading.axis
        modes, influence = frame.modes(MODES), frame.influence(axis)
        inertia = frame.structure.mass @ influence
        factors, total = modes.shapes.T @ inertia, float(influence @ inertia)
        first = first_greatest(factors**2)
        factors = factors * (np.abs(modes.periods / modes.periods[first] - 1) < CLOSE)
        share = float(factors @ factors) / total if total else 0.0
        if share < 0.05:
            raise Invalid(f"none of the first {MODES} modes moves any mass to speak of along {'xy'[axis]}")
        shape = frame.displacements((modes.shapes @ factors)[None])[0, :, axis]
        if shape[self.loading.node] <= 0:
            raise Invalid("the control node does not move with the first mode: name another", "node")
        return Mode(modes.periods[first], shape[self.loading.node], share, total, shape)

    @cached_property
    def shares(self) -> Floats:
        """The share of the base shear on each node."""
        frame, pattern = self.model.frame.system.frame, self.loading.pattern
        masses, levels = frame.masses[:, self.loading.axis], frame.coordinates[:, 2]
        if isinstance(pattern, dict):
            shares = np.array([pattern.get(node, 0.0) for node in range(len(masses))])
        else:
            shares = (
                masses
                * {"first_mode": self.mode.shape, "uniform": 1.0, "triangular": levels - levels.min()}[
                    pattern
                ]
            )
        shares = shares * self._lateral.matrix.any(axis=1)
        if not shares.sum() > 0:
            raise Invalid(
                "the pattern loads no node that can move",
                "forces" if isinstance(pattern, dict) else "pattern",
            )
        return shares / shares.sum()

    @cached_property
    def _lateral(self) -> Rows:
        return self.model.frame.freedoms(
            list(range(self.loading.axis, self.model.subject.frame.fixed.size, 6))
        )

    @cached_property
    def _pattern_and_control(self) -> tuple[Floats, Floats]:
        sign, size = self.loading.sign, self.model.frame.structure.size
        pattern, control = self._lateral.combined(self.shares), self._lateral[self.loading.node]
        return sign * pattern.dense(size)[0], sign * control.dense(size)[0]

    @cached_property
    def initial_stiffness(self) -> float:
        """That of the model whose modes are found, before even the static load has cracked it."""
        pattern, control = self._pattern_and_control
        return 1 / float(control @ spsolve(self.model.frame.structure.initial_stiffness, pattern))

    @cached_property
    def path(self) -> Path:
        """The steps grow with the displacement, since the early ones decide the yield point."""
        stations = self.loading.distance * np.linspace(0, 1, self.loading.steps + 1)[1:] ** 2
        return push(self.model.frame.structure, *self._pattern_and_control, stations)

    @cached_property
    def fit(self) -> Bilinear:
        """Two lines for the curve, up to failure."""
        return bilinear_fit(*up_to(self.path.displacement, self.path.base_shear, self.last_sound))

    def forces(self, state: float) -> Floats:
        """(states, elements, 2, 6) the members' forces, up to a state."""
        unknowns = self.path.unknowns
        return self.model.frame.section_forces(
            np.vstack([unknowns[: int(state) + 1], between(unknowns, state)])
        )

    @cached_property
    def nominal_forces(self) -> Floats | None:
        """The most that the push adds to each force, up to the structure's nominal flexural strength.

        That is reached once the base shear is the fit's yield strength, and some hinge or fibre section is at its
        nominal moment; or else at failure. Bars first yield well before, since they lie at many depths.
        """
        zones = self.model.zones
        drawn = Strengths(self.model.subject, {zone.member for zone in zones.values() if not zone.is_given})
        ratios = drawn.histories(self.forces(self.last_sound)).max(axis=0, initial=0.0)
        states = [self.events[site].get("yield") for site, zone in zones.items() if zone.is_given]
        met = [state for state in (*states, first_crossing(ratios, 1.0)) if state is not None]
        if not met and not self.failure:
            return None
        yields = first_crossing(self.path.base_shear, self.fit.yield_force) or self.end
        forces = self.forces(min(max(min(met, default=self.end), yields), self.last_sound))
        return np.abs(forces - forces[0]).max(axis=0)

    @cached_property
    def events(self) -> dict[int, dict[str, float]]:
        """The state at which each of the frame's own sites meets each event."""
        return {site: self.path.events(self.model.frame.structure, site) for site in self.model.zones}

    def first(self, *events: str) -> tuple[float, int, str] | None:
        """The state, site and event at which any of these events first happens."""
        met = (
            (round(state, 6), site, event)
            for site, own in self.events.items()
            for event, state in own.items()
        )
        return min((each for each in met if each[2] in events), default=None)

    @property
    def is_usable(self) -> bool:
        """Whether it converged, from a static state in which nothing had yielded."""
        first = self.first("yield", *FAILURES)
        return not self.path.stopped and (first is None or first[0] > 0)

    @property
    def end(self) -> float:
        """The last state."""
        return len(self.path.displacement) - 1.0

    @cached_property
    def failure(self) -> tuple[float, str] | None:
        """The state at which a zone fails or the structure loses all resistance, and what happens there."""
        found = []
        if first := self.first(*FAILURES):
            found.append((first[0], f"{first[2]} at {self.model.zones[first[1]].label}"))
        if (spent := first_crossing(-self.path.base_shear[1:], 0.0)) is not None:
            found.append((spent + 1, "the loss of all lateral resistance"))
        return min(found, default=None)

    @property
    def last_sound(self) -> float:
        """The state of failure, or the last."""
        return self.failure[0] if self.failure else self.end

    @property
    def peak(self) -> float:
        """The last state before failure at which the resistance has not begun to fall."""
        shear = self.path.base_shear[: int(self.last_sound) + 1]
        last = int(np.flatnonzero(shear >= LEVEL * shear.max())[-1])
        return self.last_sound if last == len(shear) - 1 else float(last)

    def displacement(self, state: float) -> float:
        """The control node's displacement."""
        return self.path.value(self.path.displacement, state)

    def shear(self, state: float) -> float:
        """The base shear."""
        return self.path.value(self.path.base_shear, state)

    def state_at(self, displacement: float) -> float | None:
        """The state at a displacement, if the push gets there."""
        return first_crossing(self.path.displacement, displacement)
