"""The sheets on the wall: forces and sliding on its planes, and its stresses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.sliding import ForceHistory, SlidingPlane, check_planes
from quakesheet.methods.performance_curve import history_panel
from quakesheet.methods.plane_mesh.figures import field_panel
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Measure, Sheet, Value, amount
from quakesheet.sheet.measures import FORCE_PER_LENGTH, MOMENT_PER_LENGTH, RATIO, STRESS, TIME

from .solution import WallSolution
from .statics import SIGNS

METHOD = "Finite elements, in the worst sign case"


def sliding_factors(solution: WallSolution, plane: str, sliding: SlidingPlane) -> Floats:
    """The instantaneous factor on a plane, (sign cases, steps)."""
    normal, shear, _ = solution.stacked_forces(plane)
    return sliding.factors(normal, shear)


def write_sections(sheet: Sheet, solutions: Sequence[WallSolution], planes: dict[str, SlidingPlane]) -> None:
    """The extremes of the forces under each motion, and the checks of sliding under each earthquake."""
    sheet.heading("Section forces", EM("G-8d"))
    _tabulate_extremes(sheet, solutions, planes)
    _write_rotation(sheet, solutions)
    suites: dict[str, list[WallSolution]] = {}  # by earthquake; "" for the motions that belong to none
    for solution in solutions:
        suites.setdefault(solution.motion.earthquake or "", []).append(solution)
    for quake, suite in suites.items():
        _check_sliding(sheet, quake, suite, planes)
    _write_stresses(sheet, solutions)


def _tabulate_extremes(
    sheet: Sheet, solutions: Sequence[WallSolution], planes: dict[str, SlidingPlane]
) -> None:
    rows = []
    for name, plane in planes.items():
        for solution in solutions:
            part = sheet.quiet().part(f"{solution.motion.name}.{name}")
            rows.append(_record_extremes(part, solution, name, plane))
    columns = [
        Column("Plane"),
        Column("Motion"),
        Column("Least", FORCE_PER_LENGTH, "N"),
        Column("Most", FORCE_PER_LENGTH, "N"),
        Column("Most", FORCE_PER_LENGTH, "V"),
        Column("Least", MOMENT_PER_LENGTH, "M"),
        Column("Most", MOMENT_PER_LENGTH, "M"),
        Column("Least", RATIO, "FS", 3),
        Column("To toe", RATIO, "FS", 3),
    ]
    sheet.table(
        "forces",
        "Extremes of static plus seismic force",
        columns,
        rows,
        note=f"{SIGNS} They are not simultaneous, and the shear is the greater of either way. The last column "
        "counts only the instants with shear towards the toe. The other way, the backfill would resist the slip, "
        "though the check takes no credit for that.",
    )


def _check_sliding(
    sheet: Sheet, quake: str, suite: Sequence[WallSolution], planes: dict[str, SlidingPlane]
) -> None:
    """Check every plane under the motions of one earthquake."""
    title = f"{quake}: sliding" if quake else "Sliding"
    part = sheet.part(quake or "records", title, EM("G-8e, 7-3c(1)"))
    part.text(
        "The factor is resistance over demand at each instant. G-8e prints the inverse, which its own results "
        "contradict. Any cohesion acts on the whole plane, as if it did not crack."
    )
    histories: dict[str, list[ForceHistory]] = {}
    for name in planes:
        histories[name] = []
        for solution in suite:
            histories[name] += solution.force_histories(name)
    check_planes(part, planes, histories, FORCE_PER_LENGTH, quake)


def _record_extremes(
    sheet: Sheet, solution: WallSolution, name: str, plane: SlidingPlane
) -> list[Value | str | None]:
    """Record the extremes on one plane under one motion, and return them as a row of the table."""
    normal, shear, moment = solution.stacked_forces(name)
    factors = plane.factors(normal, shear)

    def record(id: str, value: float, measure: Measure, words: str, symbol: str = "") -> Value:
        title = f"{plane.title}: {words} under {solution.motion.name}"
        return sheet.computed(id, value, measure, title, METHOD, symbol=symbol or id)

    extremes = [
        record("N_min", normal.min(), FORCE_PER_LENGTH, "least normal force"),
        record("N_max", normal.max(), FORCE_PER_LENGTH, "greatest normal force"),
        record("V_max", np.abs(shear).max(), FORCE_PER_LENGTH, "greatest shear, either way"),
        record("M_min", moment.min(), MOMENT_PER_LENGTH, "least moment"),
        record("M_max", moment.max(), MOMENT_PER_LENGTH, "greatest moment"),
        record("FS_min", factors.min(), RATIO, "least sliding factor"),
    ]
    to_toe = shear > 0
    outward = None
    if to_toe.any():
        outward = record("FS_toe", factors[to_toe].min(), RATIO, "least factor towards the toe", symbol="FS")
    return [plane.title, solution.motion.name, *extremes, outward]


@dataclass(frozen=True, eq=False)
class BaseMoments:
    """The histories of the moments on the base under one motion, in one sign case."""

    label: str
    time_step: float
    applied: Floats  # about the middle of the base, without uplift
    overturning: Floats  # the size of that moment with the uplift's
    restoring: Floats  # the net normal force times half the base

    @property
    def ratios(self) -> Floats:
        """Overturning over restoring; very large where no normal force is left."""
        return self.overturning / np.maximum(self.restoring, 1e-9)


def _base_moments(solution: WallSolution) -> Iterator[BaseMoments]:
    uplift = solution.model.geometry.uplift
    lift, from_heel = uplift.resultant()
    half = uplift.length / 2
    for label, (normal, _, moment) in solution.forces[BASE].items():
        yield BaseMoments(
            label=f"{solution.motion.name} {label}",
            time_step=solution.shaking.time_step,
            applied=moment,
            overturning=np.abs(moment - lift * (from_heel - half)),
            restoring=half * (normal - lift),
        )


def _write_rotation(sheet: Sheet, solutions: Sequence[WallSolution]) -> None:
    """Compare the overturning moment on the base with the restoring moment, and warn if the wall would rock."""
    cases: list[BaseMoments] = []
    for solution in solutions:
        cases += _base_moments(solution)
    worst = greatest(cases, lambda case: case.ratios.max())
    panel = history_panel(worst.time_step, worst.applied, "M", [], MOMENT_PER_LENGTH)
    sheet.figure("moment", f"Base: moment under {worst.label}", panel, height=0.26)
    step = first_greatest(worst.ratios)
    tips = amount(worst.overturning[step], MOMENT_PER_LENGTH)
    holds = amount(worst.restoring[step], MOMENT_PER_LENGTH)
    instant = amount(step * worst.time_step, TIME, figures=3)
    note = (
        f"At {instant} the moment, with that of the uplift, is {tips}, and the restoring moment is {holds}."
    )
    ratio = sheet.computed(
        "tipping",
        worst.ratios.max() if worst.restoring.min() > 0 else None,
        RATIO,
        "Greatest moment on the base over its restoring moment",
        "The restoring moment is (N − U) times half the base, at the same instant",
        note=note,
        symbol="r_M",
        reference=EM("G-8e"),
        cause="at some instant the base has no normal force",
    )
    if ratio.value is None or ratio.value > 1:
        text = f"Under {worst.label} the resultant leaves the base. The wall would rock, which this bonded model cannot show."
        sheet.warn("tipping", text, EM("7-4"), [ratio])


def _write_stresses(sheet: Sheet, solutions: Sequence[WallSolution]) -> None:
    model = solutions[0].model
    sheet.heading("Stress in the wall", EM("G-8c"))
    vertical, principal = np.max([one.stress_extremes() for one in solutions], axis=0)
    panels = []
    for symbol, words, stress in (("sigma_y", "vertical", vertical), ("sigma_1", "principal", principal)):
        title = f"Greatest {words} stress"
        sheet.computed(symbol, stress.max(), STRESS, title, METHOD, symbol=symbol)
        panels.append(field_panel(model.mesh, stress, "Stress", part=model.in_wall, title=title))
    note = (
        "At the centres of the elements, with tension positive and without uplift. Stress at a re-entrant corner, "
        "the heel included, grows as the mesh is refined. It is reported here, not checked."
    )
    sheet.figure(
        "stresses", "Envelopes of static plus seismic stress in all motions", *panels, height=0.42, note=note
    )
