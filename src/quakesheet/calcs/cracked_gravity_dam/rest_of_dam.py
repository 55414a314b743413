"""The dam away from its joint. A nonlinear history supersedes the linear ones only by judging all that they did."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesheet.calcs import gravity_dam
from quakesheet.calcs.gravity_dam import GravityDam, Solution
from quakesheet.mechanics.arrays import Floats
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.sliding import ForceHistory
from quakesheet.methods.joints.stepping import METHOD
from quakesheet.methods.performance_curve import LEVELS, CurveLimits, Exposure, check_performance
from quakesheet.provisions import dams, joints
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value, amount
from quakesheet.sheet.measures import ROTATION, STRESS

from .joint import Joint
from .main_shock import CrackedRun

STAGE = Tag.NONLINEAR_DYNAMIC


def peak_ratios(solution: Solution, runs: Sequence[CrackedRun]) -> Floats:
    """The greatest DCR in tension at each place, in any of the runs."""
    return np.maximum(*solution.places.ratios(gravity_dam.envelope([run.extremes for _, run in runs])))


def check_stresses(
    sheet: Sheet, solution: Solution, runs: Sequence[CrackedRun], curve: CurveLimits, earthquake: str
) -> None:
    """Compression, and the tension that remains in the concrete, which is still taken as elastic."""
    minor = np.min([run.extremes.minor for _, run in runs], axis=0)
    crushing = gravity_dam.compression_ratio(sheet, solution, minor, METHOD)
    crushing.check(sheet, "MDE", earthquake, "with the joint", STAGE)
    sheet.heading("Tension that remains", EM("6-4d(1)"), level=3)
    places = solution.places
    exposures = []
    for motion in dict.fromkeys(trial.motion for trial, _ in runs):
        own = [run for run in runs if run.trial.motion is motion]
        peaks = np.array([peak_ratios(solution, [run]) for run in own])
        areas = (peaks[:, None] > LEVELS[:, None]) @ places.areas / places.areas.sum()
        durations = np.max([run.durations for _, run in own], axis=0)
        exposures.append(Exposure(motion.name, peaks[:, places.counted].max(), durations, areas.max(axis=0)))
    ratios = peak_ratios(solution, runs)
    sheet.text(
        "Away from the joint the concrete is taken as elastic, so its tension is held to the criteria of a linear "
        f"time history. It is highest at {places.where(places.worst(ratios))}."
    )
    checks = check_performance(
        sheet.part("tension"),
        exposures,
        curve,
        earthquake,
        "Tension with the joint",
        [Tag.TENSION],
        stage=STAGE,
        advice=dams.SECOND_JOINT_ADVICE,
    )
    gravity_dam.leave_corners_open(sheet, solution, ratios, checks, STAGE)


def check_planes(
    sheet: Sheet, dam: GravityDam, joint_name: str, runs: Sequence[CrackedRun], earthquake: str
) -> None:
    """Diagonal tension on every plane, and sliding on those that are not the joint."""
    solution = dam.solution
    histories: dict[str, list[ForceHistory]] = {}
    for index, (name, plane) in enumerate(solution.planes.items()):
        histories[name] = []
        for trial, run in runs:
            normal, shear = plane.static[:2, None] + run.plane_forces[index]
            histories[name].append(
                ForceHistory(trial.motion.name, trial.case.label, trial.time_step, normal, shear)
            )
    sheet = sheet.part("planes")
    gravity_dam.check_diagonal_tension(sheet, solution, dam.planes, histories, "MDE", earthquake, STAGE)
    if others := {name: plane for name, plane in dam.planes.items() if name != joint_name}:
        ratios = peak_ratios(solution, runs)
        gravity_dam.check_sliding(sheet, solution, others, histories, ratios, earthquake, STAGE)


def check_rocking(
    sheet: Sheet, joint: Joint, joint_name: str, runs: Sequence[CrackedRun], earthquake: str
) -> None:
    """Whether the block stays far from overturning. Past a small rotation the analysis cannot say."""
    turn = max(run.widest.max() for _, run in runs) / joint.length
    is_small = turn <= joints.SMALL_ROTATION
    finding = f"The block turns through at most {amount(turn, ROTATION)}, and settles back on its joint."
    if not is_small:
        finding = (
            f"the block turns through {amount(turn, ROTATION)}, and the analysis takes rotations as small"
        )
    sheet.require(
        "rotation",
        is_small or None,
        "Rocking on the joint",
        finding,
        reference=EM("6-6b(2)"),
        earthquake=earthquake,
        tags=[Tag.ROTATION, STAGE],
    )
    if joint_name != BASE:
        sheet.leave_open(
            "bonded_base",
            "This analysis holds the base bonded, so it does not judge overturning there.",
            [Tag.ROTATION, STAGE],
            advice="Check the dam as a rigid body, or add a `cracked_gravity_dam` with its joint at the base.",
            earthquake=earthquake,
            place="the base",
        )


def check_toe(sheet: Sheet, runs: Sequence[CrackedRun], strength: Value, earthquake: str) -> None:
    """The greatest pressure under a base that opens and rocks, against the strength of the concrete or the rock."""
    pressure = max(run.most_pressure for _, run in runs)
    sheet.check(
        "crushing",
        sheet.computed("q", pressure, STRESS, "Greatest pressure on the base", METHOD, symbol="q"),
        "Crushing under the cracked base",
        at_most=strength,
        reference=EM("7-4a"),
        earthquake=earthquake,
        advice="Evaluate a bearing failure of the foundation, or widen the base.",
        tags=[Tag.BEARING, STAGE],
    )
