"""The evidence that a nonlinear history can be trusted: a finer step, other joint stiffnesses, and energy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions.histories import history_line
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.joints.energy import Energy
from quakesheet.provisions import joints
from quakesheet.sheet import Column, Measure, Sheet, Tag, Value, amount, evaluate
from quakesheet.sheet.figures import Axis, Layer, Panel
from quakesheet.sheet.measures import PERCENT, TIME

from .stepping import FINEST, METHOD, MOST_SUITE_STEPS, Advance, JointTrial, run_trials

RETRIES = 2
ANY_RUN = "Largest in any run, those of the sensitivity table included"
SHORTER_STEP = "The results cannot be relied on yet. Give a shorter time_step."


class HasEnergy(Protocol):
    """Any result of a run that has a balance of energy."""

    @property
    def energy(self) -> Energy: ...


Result = TypeVar("Result", bound=HasEnergy)


class JointRun(NamedTuple, Generic[Result]):
    """One nonlinear history: its settings and its result."""

    trial: JointTrial
    result: Result


@dataclass(frozen=True)
class TrackedResult(Generic[Result]):
    """A result to follow as the numerical settings change. One that has a limit must converge."""

    title: str
    measure: Measure
    of: Callable[[Result], float]
    limit: float | None = None

    def usage(self, result: Result) -> float:
        """The share of its limit that a run takes; none, without a limit."""
        return self.of(result) / self.limit if self.limit else 0.0

    def change(self, coarse: Result, fine: Result) -> float:
        """The change between two runs, as a share of the finer run's value."""
        return evaluate(
            joints.CHANGE, x_1=self.of(coarse), x_2=self.of(fine), x_0=joints.NEGLIGIBLE * (self.limit or 0)
        )


@dataclass(frozen=True)
class ConvergenceStudy(Generic[Result]):
    """The governing trial again: with shorter and shorter steps, then with softer and stiffer joints."""

    watched: Sequence[TrackedResult[Result]]
    refined: list[JointRun[Result]]  # the first is the run of the suite
    stiffened: list[JointRun[Result]]

    @property
    def as_analysed(self) -> JointRun[Result]:
        """The run of the suite that was repeated."""
        return self.refined[0]

    @property
    def limited(self) -> list[TrackedResult[Result]]:
        """The tracked results that have a limit."""
        return [each for each in self.watched if each.limit]


def run_suite(
    context: Context,
    respond: Callable[[JointTrial, Advance], Result],
    trials: Sequence[JointTrial],
    doing: str,
) -> list[JointRun[Result]]:
    """Each trial with its result. One whose energy does not balance is run again with half the step."""
    runs = _run(context, respond, trials, doing)
    for _ in range(RETRIES):
        again = {}
        for index, (trial, result) in enumerate(runs):
            if result.energy.imbalance > joints.MOST_IMBALANCE and 2 * trial.steps <= MOST_SUITE_STEPS:
                again[index] = replace(trial, parts=2 * trial.parts)
        repeated = _run(context, respond, list(again.values()), f"{doing}, with shorter steps")
        for index, run in zip(again, repeated, strict=True):
            runs[index] = run
    return runs


def _run(
    context: Context,
    respond: Callable[[JointTrial, Advance], Result],
    trials: Sequence[JointTrial],
    doing: str,
) -> list[JointRun[Result]]:
    results = run_trials(context, respond, trials, doing)
    return [JointRun(trial, result) for trial, result in zip(trials, results, strict=True)]


def study(
    context: Context,
    respond: Callable[[JointTrial, Advance], Result],
    runs: Sequence[JointRun[Result]],
    watched: Sequence[TrackedResult[Result]],
    factors: Sequence[float] = (1 / joints.STIFFNESS_TRIAL, joints.STIFFNESS_TRIAL),
) -> ConvergenceStudy[Result]:
    """Repeat the run that takes most of any limit with half the step, and halve that if it has not yet settled.

    `factors` multiply the stiffness of the joints.
    """
    governing = greatest(runs, lambda run: max(each.usage(run.result) for each in watched))
    trial, result = governing
    trials = [
        replace(trial, parts=2 * trial.parts),
        *(replace(trial, joint_stiffness=factor * trial.joint_stiffness) for factor in factors),
    ]
    halved, *stiffened = _run(context, respond, trials, "Sensitivity of the joints")
    refined = [governing, halved]
    if any(each.change(result, halved.result) > joints.MOST_CHANGE for each in watched if each.limit):
        finest = replace(trial, parts=FINEST * trial.parts)
        refined += _run(context, respond, [finest], "A finer time step")
    return ConvergenceStudy(watched, refined, stiffened)


def write_convergence(
    sheet: Sheet, found: ConvergenceStudy[Result], suite: Sequence[JointRun[Result]], subject: str
) -> None:
    """The table of sensitivity and the energy balance, each with its check. `subject` leads their titles."""
    trial = found.as_analysed.trial
    labels = [
        *("As analysed", "Step halved", "Step halved again")[: len(found.refined)],
        *("Softer joints", "Stiffer joints")[: len(found.stiffened)],
    ]
    columns = [
        Column("Run"),
        Column("Time step", TIME),
        Column("Joint stiffness", joints.JOINT_MODULUS, "k_j", figures=3),
        *(Column(each.title, each.measure) for each in found.watched),
        Column("Energy error", PERCENT, figures=2),
    ]
    rows: list[list[Value | float | str | None]] = []
    for label, run in zip(labels, (*found.refined, *found.stiffened), strict=True):
        tracked = [each.of(run.result) for each in found.watched]
        rows.append(
            [label, run.trial.time_step, run.trial.joint_stiffness, *tracked, run.result.energy.imbalance]
        )
    varied = "time step and joint stiffness" if found.stiffened else "time step"
    nearest = greatest(found.limited, lambda each: each.usage(found.as_analysed.result))
    note = f"This run is the one repeated, because its {nearest.title.lower()} takes the largest share of any limit."
    sheet.table("sensitivity", f"Sensitivity to {varied}: {trial.label}", columns, rows, note=note)
    _check_change(sheet, found, subject)
    if found.stiffened:
        _draw_energy(sheet, trial, found.as_analysed.result.energy)
    _check_energy(sheet, suite, subject)


def _check_change(sheet: Sheet, found: ConvergenceStudy[Result], subject: str) -> None:
    coarse = found.refined[-2].result
    fine = found.refined[-1].result
    slowest = greatest(found.limited, lambda each: each.change(coarse, fine))

    def record(symbol: str, value: float, which: str) -> Value:
        return sheet.quiet().computed(
            symbol, value, slowest.measure, f"{slowest.title}, {which}", METHOD, symbol=symbol
        )

    before = record("x_1", slowest.of(coarse), "before the last halving")
    after = record("x_2", slowest.of(fine), "after the last halving")
    negligible = record("x_0", joints.NEGLIGIBLE * (slowest.limit or 0), "a tenth of its limit")
    title = f"Change in {slowest.title.lower()} when the time step is halved"
    change = sheet.step_from(
        joints.CHANGE, {"x_1": before, "x_2": after, "x_0": negligible}, name="change", title=title
    )
    sheet.check(
        "converged",
        change,
        f"{subject}: convergence in the time step",
        at_most=joints.MOST_CHANGE,
        note="The manual sets no limits on numerical error: this one and that on energy are the program's.",
        tags=[Tag.ACCURACY],
        advice=SHORTER_STEP,
    )


def _draw_energy(sheet: Sheet, trial: JointTrial, energy: Energy) -> None:
    supplied = energy.earthquake + energy.static_loads
    time = trial.time_step * np.arange(len(supplied), dtype=np.float64)
    scale = max(float(supplied.max()), 1e-30)
    curves = {
        "Viscous damping": energy.viscous,
        "Friction": energy.friction,
        "Motion and strain": energy.kinetic + energy.strain,
    }
    layers: list[Layer] = [history_line(time, supplied / scale, "Supplied", "strong")]
    layers += [
        history_line(time, curve / scale, label, "series") for label, curve in curves.items() if curve.any()
    ]
    note = f"Cracking and closing take {amount(round(energy.impact[-1] / scale, 4), PERCENT)} of the supply."
    static = round(energy.static_loads[-1] / scale, 3)
    if static > 0:
        note += f" The static loads give {amount(static, PERCENT)} of it, as the joints shift, and the earthquake the rest."
    sheet.figure(
        "energy",
        f"Where the energy goes: {trial.label}",
        Panel(Axis("Time", TIME, low=0), Axis("Share of supply", PERCENT), layers),
        height=0.3,
        note=note,
    )


def _check_energy(sheet: Sheet, suite: Sequence[JointRun[Result]], subject: str) -> None:
    steps = (amount(step, TIME) for step in sorted({trial.time_step for trial, _ in suite}))
    imbalance = sheet.computed(
        "imbalance",
        max(result.energy.imbalance for _, result in suite),
        PERCENT,
        "Largest error in the balance of energy, in any run of the suite",
        "Work supplied less energy accounted for, over the earthquake's work",
        symbol="e",
        note=f"The runs take steps of {' or '.join(steps)}. One that misses the limit is repeated with half its step.",
    )
    sheet.check(
        "energy",
        imbalance,
        f"{subject}: balance of energy",
        at_most=joints.MOST_IMBALANCE,
        tags=[Tag.ACCURACY],
        advice=SHORTER_STEP,
    )
