"""Drawings of a cracked gravity dam, and the histories of its joint."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from quakesheet.calcs.gravity_dam import HATCHED, DamModel, Solution, tension_panels
from quakesheet.chapters.motions.histories import history_line
from quakesheet.mechanics.joints.plane import PartedSection
from quakesheet.mechanics.plane.stresses import Extremes
from quakesheet.mechanics.uplift import Uplift
from quakesheet.methods.plane_mesh.figures import boundary_layer, mesh_layer
from quakesheet.provisions.joints import QUIET_TIME
from quakesheet.sheet import Sheet, amount
from quakesheet.sheet.figures import Axis, Label, Layer, Line, Panel, Points, Region, Rule, drawing
from quakesheet.sheet.measures import DISPLACEMENT, LENGTH, PRESSURE, TIME

from .model import CrackedModel, CrackedResponse

LEAN_DRAWN = 0.06  # the largest displacement, as a part of the height
UPLIFT_DRAWN = 0.16


def draw_joint(sheet: Sheet, linear: DamModel, parted: PartedSection, uplift: Uplift) -> None:
    """The block on its joint, with the water pressure in it."""
    mesh = parted.model.mesh
    level = float(parted.model.mesh.nodes[parted.upper[0], 1])
    layers: list[Layer] = [mesh_layer(mesh, parted.block, "concrete"), boundary_layer(mesh, linear.in_dam)]
    x, pressures = uplift.diagram()
    if peak := pressures.max():
        depths = UPLIFT_DRAWN * linear.geometry.height * pressures / peak
        layers.append(
            Region(parted.x[0] + np.pad(x, 1, mode="edge"), level - np.pad(depths, 1), "pressure", "Uplift")
        )
        layers.append(
            Label(parted.x[0] + x[pressures.argmax()], level - depths.max(), amount(peak, PRESSURE), "below")
        )
    layers.append(Points(parted.x, np.full(len(parted.x), level), "Points of the joint"))
    sheet.figure("joint", "The dam on its joint", drawing(layers), height=0.42)


def draw_histories(sheet: Sheet, label: str, run: CrackedResponse, limit: float) -> None:
    """Crack, opening, slip and the crest's displacement."""
    time = Axis("Time", TIME, low=0, high=run.time[-1])

    def at_ends(histories: np.ndarray) -> list[Layer]:
        return [
            history_line(run.time, row, end, "series")
            for row, end in zip(histories, ("Heel", "Toe"), strict=True)
        ]

    near_limit = [Rule("y", np.copysign(limit, run.slips.sum()))] if run.permanent > limit / 3 else []
    ruled = " The heavy dashes are the allowable slip." if near_limit else ""
    sheet.figure(
        "histories",
        f"Histories under {label}",
        Panel(
            time,
            Axis("Length", LENGTH, low=0),
            [history_line(run.time, run.crack_lengths, stroke="strong")],
            "Cracked so far",
        ),
        Panel(time, Axis("Opening", DISPLACEMENT), at_ends(run.end_openings), "Opening of the joint"),
        Panel(
            time, Axis("Slip", DISPLACEMENT), [*at_ends(run.end_slips), *near_limit], "Sliding, downstream"
        ),
        Panel(
            time,
            Axis("Displacement", DISPLACEMENT),
            [history_line(run.time, run.crest)],
            "Crest, with static loads",
        ),
        columns=2,
        height=0.6,
        note=f"The ground is still for the last {amount(QUIET_TIME, TIME)}, so that the sliding can stop.{ruled}",
    )


def draw_joint_state(
    sheet: Sheet, label: str, linear: DamModel, model: CrackedModel, run: CrackedResponse
) -> None:
    """The deflected shape at the widest opening, and what each point of the joint did."""
    plane = model.static.model
    moved = np.bincount(plane.free, run.shape_at_widest, plane.mesh.dof_count).reshape(-1, 2)
    scale = float(f"{LEAN_DRAWN * linear.geometry.height / np.abs(moved).max():.1g}")
    shape = replace(plane.mesh, nodes=plane.mesh.nodes + scale * moved)
    outline: list[Layer] = [
        boundary_layer(plane.mesh, linear.in_dam, "faint"),
        mesh_layer(shape, linear.in_dam, "concrete"),
    ]
    x = model.static.x - model.static.x[0]

    def along_joint(axis: str, values: np.ndarray, title: str) -> Panel:
        layers: list[Layer] = [Rule("y", 0.0, stroke="faint"), Line(x, values, stroke="strong")]
        return Panel(Axis("From the heel", LENGTH), Axis(axis, DISPLACEMENT), layers, title)

    sheet.figure(
        "shape",
        f"The joint under {label}",
        drawing(outline, f"Shape, × {scale:,.0f}"),
        along_joint("Opening", run.widest, "Widest opening"),
        along_joint("Slip", run.slips, "Permanent slip"),
        height=0.33,
        note="The shape is that at the widest opening, without the slip that the whole block has by then.",
    )


def draw_envelopes(sheet: Sheet, solution: Solution, linear: Extremes, cracked: Extremes) -> None:
    """The ratios of tension without the joint and with it."""
    panels = []
    for analysis, extremes in (("linear", linear), ("with the joint", cracked)):
        for panel in tension_panels(solution, extremes):
            panels.append(replace(panel, title=f"{panel.title}, {analysis}"))
    sheet.figure(
        "envelopes",
        "Envelopes of tension over all motions and signs",
        *panels,
        columns=2,
        height=0.72,
        note=HATCHED,
    )
