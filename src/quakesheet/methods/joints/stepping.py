"""The settings of a step-by-step analysis with joints, and the runs that it is made of."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions import Motion, SignCase
from quakesheet.chapters.motions.sampling import Sampling
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.joints.body import Rayleigh
from quakesheet.mechanics.joints.history import MOST_STEPS
from quakesheet.mechanics.oscillator import subdivide
from quakesheet.project.fields import Invalid, Model, Ratio, Time, entry
from quakesheet.provisions import joints
from quakesheet.sheet import Sheet, Tag, Value, amount, sym
from quakesheet.sheet.measures import CIRCULAR_FREQUENCY, PERCENT

Result = TypeVar("Result")
Advance = Callable[[int], None]

METHOD = "Nonlinear time history"
FINEST = 4  # the check of convergence may divide the step by this
MOST_SUITE_STEPS = MOST_STEPS // FINEST


class Stepping(Model):
    """The numerical settings of an analysis with joints. The package shows how much they matter."""

    time_step: Time | None = entry(
        "Longest time step",
        default=None,
        above=0,
        description="By default an eightieth of the first period. Each step of a record is divided evenly.",
    )
    stiffness_factor: Ratio = entry(
        "Stiffness of a closed joint over that of the element beside it",
        "n",
        default=joints.STIFFNESS_FACTOR,
        at_least=3,
        at_most=1000,
    )
    until: Time | None = entry(
        "Time at which a record is cut off",
        default=None,
        at_least="1 s",
        description="To skip a long, weak tail.",
    )

    def trial(self, motion: Motion, case: SignCase, period: float, joint_stiffness: float) -> JointTrial:
        """The run of one motion, in steps that suit a dam of this fundamental period."""
        sampling = Sampling.of(motion)
        return JointTrial(
            motion, case, self._samples(sampling), self._parts(sampling, period), joint_stiffness
        )

    def screen(self, motions: Iterable[Sampling]) -> None:
        """Refuse the motions that take too many steps, however long the dam's period proves to be."""
        for motion in motions:
            self._parts(motion, math.inf)

    def _parts(self, motion: Sampling, period: float) -> int:
        """Into how many steps of the integration each step of the record is divided."""
        longest = self.time_step.si if self.time_step else period / joints.STEPS_IN_A_PERIOD
        parts = max(1, math.ceil(round(motion.time_step / longest, 6)))
        steps = parts * self._samples(motion)
        if steps > MOST_SUITE_STEPS:
            raise Invalid(
                f'"{motion.name}" would take {steps:,} time steps{"" if self.time_step else " or more"}, and the '
                f"limit is {MOST_SUITE_STEPS:,}: give a longer time_step, or cut the record short with until",
                at=self.time_step or self,
            )
        return parts

    def as_run(self, motion: Motion) -> Motion:
        """A motion as it is followed: cut off at `until`."""
        kept = self._samples(Sampling.of(motion))
        return replace(motion, components={name: each[:kept] for name, each in motion.components.items()})

    def write_cut(self, sheet: Sheet, motions: Sequence[Motion]) -> None:
        """Say how much of the motions `until` leaves out. If that is more than a weak tail, the runs settle nothing."""
        lost = 0.0
        for motion in motions:
            kept = self._samples(Sampling.of(motion))
            for acceleration in motion.components.values():
                squares = acceleration**2
                lost = max(lost, squares[kept:].sum() / max(squares.sum(), 1e-30))
        if not lost:
            return
        share = amount(round(lost, 3), PERCENT)
        text = f"The records are cut off at {self.until}, and lose up to {share} of their Arias intensity."
        if lost > joints.MOST_LEFT_OUT:
            sheet.leave_open(
                "cut",
                f"{text} That is a part of the strong shaking.",
                [Tag.NONLINEAR_DYNAMIC],
                advice="Give a later `stepping.until`, or leave it out.",
            )
        else:
            sheet.text(text)

    def _samples(self, motion: Sampling) -> int:
        """How many of a motion's samples are followed."""
        if not self.until:
            return motion.samples
        return min(motion.samples, 1 + round(self.until.si / motion.time_step))


@dataclass(frozen=True, eq=False)
class JointTrial:
    """The settings of one run: a motion with its signs, the division of its step, and the joints'
    stiffness.
    """

    motion: Motion
    case: SignCase
    samples: int  # of the motion that are followed
    parts: int
    joint_stiffness: float

    @property
    def label(self) -> str:
        """The motion and its signs, for a table."""
        return f"{self.motion.name}, {self.case.label}"

    @property
    def time_step(self) -> float:
        """The time step of the integration."""
        return self.motion.time_step / self.parts

    @property
    def steps(self) -> int:
        """The number of steps of the integration within the record."""
        return self.parts * self.samples

    def ground(self, components: Sequence[str], quiet: float = 0.0) -> Floats:
        """The signed components at the integration's step, and after them `quiet` seconds of rest."""
        still = np.zeros_like(self.motion.h1)
        rows = [
            getattr(self.case, name) * self.motion.components.get(name, still)[: self.samples]
            for name in components
        ]
        return subdivide(np.pad(rows, ((0, 0), (0, round(quiet / self.motion.time_step)))), self.parts)


def run_trials(
    context: Context,
    respond: Callable[[JointTrial, Advance], Result],
    trials: Sequence[JointTrial],
    doing: str,
) -> list[Result]:
    """Each trial's result: side by side if there are workers, or else with progress shown within each."""
    if context.run.executor and len(trials) > 1:
        return context.map(partial(_unwatched, respond), trials, doing)
    total = sum(trial.steps for trial in trials)
    done = 0

    def advance(steps: int) -> None:
        nonlocal done
        done += steps
        context.progress(doing, min(done / total, 1.0))

    return [respond(trial, advance) for trial in trials]


def _unwatched(respond: Callable[[JointTrial, Advance], Result], trial: JointTrial) -> Result:
    return respond(trial, lambda _: None)


def write_damping(sheet: Sheet, ratio: Value, frequencies: Floats, last_mode: int) -> Rayleigh:
    """Rayleigh damping with the given ratio in the first mode and in a higher one."""
    last_mode = min(last_mode, len(frequencies))

    def frequency(symbol: str, mode: int) -> Value:
        title = f"Circular frequency of mode {mode}"
        method = "Modes of the dam without joints"
        return sheet.quiet().computed(
            symbol, frequencies[mode - 1], CIRCULAR_FREQUENCY, title, method, symbol=symbol
        )

    low = frequency("omega_a", 1)
    high = frequency("omega_b", last_mode)
    sheet.text(
        "The steps in time are those of the Hilber–Hughes–Taylor method, which damps only motion too fast for them. "
        f"Rayleigh damping is {ratio} in modes 1 and {last_mode} of the dam without joints, at {sym('omega_a')} = {low} "
        f"and {sym('omega_b')} = {high}."
    )
    on_mass = sheet.step(joints.MASS_DAMPING, zeta=ratio, omega_a=low, omega_b=high)
    on_stiffness = sheet.step(joints.STIFFNESS_DAMPING, zeta=ratio, omega_a=low, omega_b=high)
    return Rayleigh(on_mass.si, on_stiffness.si)
