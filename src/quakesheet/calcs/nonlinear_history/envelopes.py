"""Envelopes of the nonlinear response beside the linear ellipse, and the sway mechanism (PEER Chapter 8)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest
from quakesheet.mechanics.simulated_envelope import even_directions, outline, reaches
from quakesheet.methods.member_history.simulated import PLANES, envelope_panel, has_area, simulate_any
from quakesheet.provisions import nonlinear
from quakesheet.provisions.sources import PEER
from quakesheet.sheet import Column, Sheet, Value, amount
from quakesheet.sheet.figures import Axis, Layer, Line, Panel, Rule
from quakesheet.sheet.measures import DISPLACEMENT, FORCE, LENGTH, MOMENT, PERCENT, ROTATION

from .column import WatchedColumn, beam_shears
from .shaking import HistoryRun, NonlinearHistory

# The watched responses: the roof's sway, the column's forces, and the plastic rotations at its foot.
SWAY = 0
AXIAL = 2
FOOT = 3
TOP = 5
ROTATIONS = 7
AXES = (
    *(Axis(f"Roof displacement along {axis}", DISPLACEMENT) for axis in "xy"),
    Axis("Axial load", FORCE),
    *(Axis(f"Moment about {axis} at the {end}", MOMENT) for end in ("foot", "top") for axis in "xy"),
)
NEAR_UNIFORM = (0.8, 1.2)
HISTORY = "Nonlinear time history"


def _responses(displacements: Floats, forces: Floats, node: int, column: WatchedColumn | None) -> Floats:
    """(states, 7) from displacements (states, nodes, 6) and forces (states, elements, 2, 6)."""
    if column is None:
        return np.pad(displacements[:, node, :2], ((0, 0), (0, 5)))
    return np.hstack([displacements[:, node, :2], forces[:, *column.foot, :3], forces[:, *column.top, 1:3]])


def watched(analysis: NonlinearHistory, node: int, column: WatchedColumn | None) -> Floats:
    """The watched responses for each column of the basis. Sway is measured from the static state."""
    rotations = np.zeros((len(analysis.forces), 2))
    for axis, hinge in (column.hinges if column else {}).items():
        rotations[hinge - len(analysis.hinges), axis] = 1.0
    responses = np.hstack([_responses(analysis.displacements, analysis.forces, node, column), rotations])
    responses[0, :AXIAL] = 0.0
    return responses


def write_envelopes(
    sheet: Sheet,
    analysis: NonlinearHistory,
    runs: Sequence[HistoryRun],
    node: int,
    column: WatchedColumn | None,
    damping: float,
) -> None:
    """One run of each set: the envelopes, the bounds on the column, and the mechanism."""
    structure = analysis.model.subject.structure
    static = watched(analysis, node, column)[0]
    shapes = structure.modes.shapes
    modal = structure.excited(_responses(shapes.displacements, shapes.forces, node, column))
    linear, mean, upper = simulate_any(structure, modal, [run.case.motion for run in runs], damping)
    paths = [run.watched - static for run in runs]
    sheet.heading("Envelopes", PEER("8.2, 8.3"), level=3)
    sheet.text(
        f"Each of the {len(runs)} sets traces a path, as given and with H1 along x. The mean of the paths' farthest "
        "reach in each direction bounds the simulated envelope. The ellipse is predicted for the linear structure "
        "from the suite's own spectra."
    )
    _write_mean_sway(sheet, paths, linear)
    bounds = _write_bounds(sheet, analysis, column, static[AXIAL], runs) if column else []
    panels = []
    for pair in _planes(mean, static):
        panel = envelope_panel(
            pair, static, paths, mean, upper, AXES, predicted="Linear", simulated="Nonlinear"
        )
        if AXIAL in pair:
            panel = replace(panel, layers=[*panel.layers, *bounds])
        panels.append(panel)
    if panels:
        _draw_envelopes(sheet, panels, column)
    if column:
        _write_mechanism(sheet, analysis, column, paths, node)


def _write_mean_sway(sheet: Sheet, paths: Sequence[Floats], linear: Sequence[Floats]) -> None:
    peak = np.mean([np.hypot(*path[:, :AXIAL].T).max() for path in paths])
    elastic = np.mean([np.hypot(*path[:, :AXIAL].T).max() for path in linear])
    sheet.computed(
        "delta_mean",
        peak,
        DISPLACEMENT,
        "Mean peak resultant displacement of the roof",
        HISTORY,
        symbol="delta_mean",
        note="Each set peaks in a direction of its own, so the mean envelope reaches less far.",
    )
    sheet.computed(
        "delta_ratio",
        peak / elastic if elastic else None,
        PERCENT,
        "Mean peak displacement over that of the linear structure",
        "Modal superposition of the same sets",
        symbol="r_delta",
        reference=PEER("8.2"),
    )


def _planes(mean: Floats, static: Floats) -> list[list[int]]:
    """The pairs of responses to draw: those that both vary, and whose ellipse is more than a line."""
    size = np.sqrt(mean.diagonal())
    axis = int(size[FOOT + 1] > (1 + 1e-6) * size[FOOT])
    pairs = [[SWAY, SWAY + 1], [FOOT, FOOT + 1], [FOOT + axis, AXIAL], [TOP + axis, AXIAL]]
    scale = np.repeat([size[:AXIAL].max(), abs(static[AXIAL]), size[FOOT:].max()], [2, 1, 4])
    varies = size > 1e-3 * scale
    return [pair for pair in pairs if varies[pair].all() and has_area(mean[np.ix_(pair, pair)])]


def _draw_envelopes(sheet: Sheet, panels: Sequence[Panel], column: WatchedColumn | None) -> None:
    title = "Envelopes at the roof"
    if column:
        title += f" and in {column.name}"
    height = 0.5 if len(panels) < 3 else 0.9
    sheet.figure(
        "envelopes", title, *panels, columns=min(len(panels), 2), height=height, reference=PEER("Figure 8.7")
    )


def _write_bounds(
    sheet: Sheet, analysis: NonlinearHistory, column: WatchedColumn, static: float, runs: Sequence[HistoryRun]
) -> list[Layer]:
    beams = beam_shears(analysis, column)
    if beams is None:
        return []
    rows: list[list[Value | float | str | None]] = [
        [beam.name, beam.end_moments, beam.span, beam.shear] for beam in beams
    ]
    P_0 = sheet.computed(
        "P_0", static, FORCE, f"Static axial load in {column.name}", "Static analysis", symbol="P_0"
    )
    V_p = sheet.quiet().computed(
        "V_p",
        sum(beam.shear for beam in beams),
        FORCE,
        "Shear of all the yielding beams",
        "Sum of the table",
        symbol="V_p",
    )
    heads = [
        Column("Beam"),
        Column("Sum of the end moments", MOMENT),
        Column("Span", LENGTH, "L"),
        Column("Shear", FORCE, "V_p"),
    ]
    sheet.table(
        "beams",
        f"Beams that bear on {column.name}",
        heads,
        [*rows, ["All", None, None, V_p]],
        emphasis=[len(rows)],
    )
    limits = [
        sheet.step(formula, P_0=P_0, V_p=V_p)
        for formula in (nonlinear.GREATEST_AXIAL_LOAD, nonlinear.LEAST_AXIAL_LOAD)
    ]
    loads = np.concatenate([run.watched[:, AXIAL] for run in runs])
    note = "Hardening, vertical inertia and unequal static moments at a beam's ends can carry the load past the bounds."
    sheet.computed(
        "P_high",
        loads.max(),
        FORCE,
        "Greatest axial load in the histories",
        HISTORY,
        symbol="P_high",
        note=note if loads.max() > limits[0].si or loads.min() < limits[1].si else "",
    )
    sheet.computed("P_low", loads.min(), FORCE, "Least axial load in the histories", HISTORY, symbol="P_low")
    return [
        Rule("y", limit.si, label)
        for limit, label in zip(limits, ("Bounds on the axial load", ""), strict=True)
    ]


def _write_mechanism(
    sheet: Sheet, analysis: NonlinearHistory, column: WatchedColumn, paths: Sequence[Floats], node: int
) -> None:
    """Roof displacement against the rotation of the hinge at the column's foot, about the axis that turns more."""
    turns = np.mean([np.abs(path[:, ROTATIONS:]).max(axis=0) for path in paths], axis=0)
    if not turns.any():
        sheet.text(f"No hinge turns at the foot of {column.name}, so no sway mechanism is read.", PEER("8.4"))
        return
    axis = first_greatest(turns)
    frame = analysis.model.subject.frame
    pairs = [path[:, [column.directions[axis], ROTATIONS + axis]] for path in paths]
    pairs = [pair * [1, np.sign(sum(each[:, 0] @ each[:, 1] for each in pairs))] for pair in pairs]
    at_peak = np.abs([pair[np.abs(pair[:, 1]).argmax()] for pair in pairs if pair[:, 1].any()]).mean(axis=0)
    sheet.heading("Sway mechanism", PEER("8.4"), level=3)
    rise = frame.coordinates[node, 2] - frame.coordinates[frame.members.ends[column.foot], 2]
    H = sheet.computed("H", rise, LENGTH, "Height of the roof above the hinge", "From the model", symbol="H")
    theta = sheet.computed(
        "theta_p",
        at_peak[1],
        ROTATION,
        f"Mean peak plastic rotation at the foot of {column.name}",
        HISTORY,
        symbol="theta_p",
        note="Each set's peak is taken with either sign, whereas the envelope takes each sign by itself.",
    )
    sway = sheet.computed(
        "Delta",
        at_peak[0],
        DISPLACEMENT,
        "Mean roof displacement when that rotation peaks",
        HISTORY,
        symbol="Delta",
    )
    ratio = sheet.step(nonlinear.SWAY_RATIO, theta_p=theta, H=H, Delta=sway)
    sheet.text(
        f"{_mechanism_in_words(ratio.si)} A ratio within {amount(0.2, PERCENT, figures=2)} of 1 is read as uniform.",
        PEER("Figure 8.13"),
    )
    panel = Panel(
        AXES[column.directions[axis]],
        Axis("Plastic rotation", ROTATION),
        _mechanism_lines(pairs, at_peak, rise),
    )
    sheet.figure(
        "mechanism",
        f"Roof displacement against the rotation at the foot of {column.name}",
        panel,
        height=0.42,
        reference=PEER("Figure 8.12"),
    )


def _mechanism_in_words(sway_ratio: float) -> str:
    low, high = NEAR_UNIFORM
    if sway_ratio <= low:
        return "The roof moves farther than the hinge explains: the rest is elastic, or yielding in the upper levels."
    if sway_ratio <= high:
        return "The hinge turns about as a uniform sway needs: the frame sways as one, with yielding spread over its height."
    return "The hinge turns more than a uniform sway needs: yielding gathers in the lower levels."


def _mechanism_lines(paths: Sequence[Floats], at_peak: Floats, height: float) -> list[Layer]:
    """The envelopes of the paths (steps, 2) of sway and rotation, and the line of a uniform sway."""
    directions = even_directions(np.eye(2), PLANES) @ np.diag(1 / at_peak)
    reach = np.maximum(reaches(paths, directions), 1e-3)
    mean = outline(directions, reach.mean(axis=0))
    upper = outline(directions, reach.mean(axis=0) + reach.std(axis=0, ddof=1))
    ends = np.array([-1.0, 1.0]) * max(np.abs(path[:, 0]).max() for path in paths)
    return [
        Line(mean[:, 0], mean[:, 1], "Mean"),
        Line(upper[:, 0], upper[:, 1], "Mean + deviation"),
        Line(ends, ends / height, "Uniform sway", "dashed"),
    ]
