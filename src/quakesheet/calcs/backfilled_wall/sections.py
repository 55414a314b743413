"""The sheets on the wall: forces and sliding on its planes, and its stresses."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.sliding import SlidingPlane, check_planes
from quakesheet.methods.performance_curve import history_panel
from quakesheet.methods.plane_mesh.figures import field_panel
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Value, amount
from quakesheet.sheet.measures import FORCE_PER_LENGTH, MOMENT_PER_LENGTH, RATIO, STRESS, TIME

from .solution import Solution
from .statics import SIGNS

METHOD = "Finite elements, in the worst sign case"


def sliding_factors(solution: Solution, plane: str, sliding: SlidingPlane) -> Floats:
    """The instantaneous factor on a plane, (sign cases, steps)."""
    normal, shear, _ = np.stack(list(solution.forces[plane].values()), axis=1)
    return sliding.factors(normal, shear)


def write_sections(sheet: Sheet, solutions: Sequence[Solution], planes: dict[str, SlidingPlane]) -> None:
    """The extremes of the forces under each motion, and the checks of sliding under each earthquake."""
    sheet.heading("Section forces", EM("G-8d"))
    rows = [
        _record(sheet.quiet().part(f"{one.motion.name}.{name}"), one, name, plane)
        for name, plane in planes.items()
        for one in solutions
    ]
    columns = [
        Column("Plane"),
        Column("Motion"),
        Column("Least", FORCE_PER_LENGTH, "N"),
        Column("Most", FORCE_PER_LENGTH, "N"),
    ]
    columns += [Column("Most", FORCE_PER_LENGTH, "V"), Column("Least", MOMENT_PER_LENGTH, "M")]
    columns += [Column("Most", MOMENT_PER_LENGTH, "M"), Column("Least", RATIO, "FS", 3)]
    columns.append(Column("To toe", RATIO, "FS", 3))
    sheet.table(
        "forces",
        "Extremes of static plus seismic force",
        columns,
        rows,
        note=f"{SIGNS} They are not simultaneous, and the shear is the greater of either way. The last column "
        "counts only the instants with shear towards the toe. The other way, the backfill would resist the slip, "
        "though the check takes no credit for that.",
    )
    _write_rotation(sheet, solutions)
    for quake in dict.fromkeys(one.motion.earthquake or "" for one in solutions):
        part = sheet.part(
            quake or "records", f"{quake}: sliding" if quake else "Sliding", EM("G-8e, 7-3c(1)")
        )
        part.text(
            "The factor is resistance over demand at each instant. G-8e prints the inverse, which its own results "
            "contradict. Any cohesion acts on the whole plane, as if it did not crack."
        )
        suite = [one for one in solutions if (one.motion.earthquake or "") == quake]
        histories = {name: [each for one in suite for each in one.force_histories(name)] for name in planes}
        check_planes(part, planes, histories, FORCE_PER_LENGTH, quake)
    _write_stresses(sheet, solutions)


def _record(sheet: Sheet, solution: Solution, name: str, plane: SlidingPlane) -> list[Value | str | None]:
    normal, shear, moment = np.stack(list(solution.forces[name].values()), axis=1)
    factors = plane.factors(normal, shear)
    extremes = {
        "N_min": (normal.min(), FORCE_PER_LENGTH, "least normal force"),
        "N_max": (normal.max(), FORCE_PER_LENGTH, "greatest normal force"),
        "V_max": (np.abs(shear).max(), FORCE_PER_LENGTH, "greatest shear, either way"),
        "M_min": (moment.min(), MOMENT_PER_LENGTH, "least moment"),
        "M_max": (moment.max(), MOMENT_PER_LENGTH, "greatest moment"),
        "FS_min": (factors.min(), RATIO, "least sliding factor"),
    }
    records = [
        sheet.computed(
            symbol,
            value,
            measure,
            f"{plane.title}: {words} under {solution.motion.name}",
            METHOD,
            symbol=symbol,
        )
        for symbol, (value, measure, words) in extremes.items()
    ]
    title, pushed = f"{plane.title}: least factor towards the toe under {solution.motion.name}", shear > 0
    outward = (
        sheet.computed("FS_toe", factors[pushed].min(), RATIO, title, METHOD, symbol="FS")
        if pushed.any()
        else None
    )
    return [plane.title, solution.motion.name, *records, outward]


def _write_rotation(sheet: Sheet, solutions: Sequence[Solution]) -> None:
    """The moment on the base against that which the normal force restores about its edge."""
    uplift = solutions[0].model.geometry.uplift
    (lift, at), half = uplift.resultant(), uplift.length / 2
    cases = [
        (
            np.abs(moment - lift * (at - half)),
            half * (normal - lift),
            f"{one.motion.name} {label}",
            one,
            moment,
        )
        for one in solutions
        for label, (normal, _, moment) in one.forces[BASE].items()
    ]
    demand, restoring, label, worst, moment = greatest(
        cases, lambda case: (case[0] / np.maximum(case[1], 1e-9)).max()
    )
    panel = history_panel(worst.shaking.time_step, moment, "M", [], MOMENT_PER_LENGTH)
    sheet.figure("moment", f"Base: moment under {label}", panel, height=0.26)
    step = first_greatest(demand / np.maximum(restoring, 1e-9))
    tips, holds = (amount(one[step], MOMENT_PER_LENGTH) for one in (demand, restoring))
    instant = amount(step * worst.shaking.time_step, TIME, figures=3)
    note = (
        f"At {instant} the moment, with that of the uplift, is {tips}, and the restoring moment is {holds}."
    )
    ratio = sheet.computed(
        "tipping",
        (demand / restoring).max() if restoring.min() > 0 else None,
        RATIO,
        "Greatest moment on the base over its restoring moment",
        "The restoring moment is (N − U) times half the base, at the same instant",
        note=note,
        symbol="r_M",
        reference=EM("G-8e"),
        cause="at some instant the base has no normal force",
    )
    if ratio.value is None or ratio.value > 1:
        text = f"Under {label} the resultant leaves the base. The wall would rock, which this bonded model cannot show."
        sheet.warn("tipping", text, EM("7-4"), [ratio])


def _write_stresses(sheet: Sheet, solutions: Sequence[Solution]) -> None:
    model = solutions[0].model
    sheet.heading("Stress in the wall", EM("G-8c"))
    envelopes, panels = np.max([one.stress_extremes() for one in solutions], axis=0), []
    for symbol, words, stress in zip(
        ("sigma_y", "sigma_1"), ("vertical", "principal"), envelopes, strict=True
    ):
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
