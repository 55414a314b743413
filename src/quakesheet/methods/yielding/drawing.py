"""The yielding model on the sheet: its drawing, its zones and its assumptions."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from quakesheet.mechanics.nonlinear.hinges import Hinge
from quakesheet.methods.frames.drawing import model_panel, view_of
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Value
from quakesheet.sheet.cells import without_empty_columns
from quakesheet.sheet.figures import Layer, Line, Marker, Panel, Points
from quakesheet.sheet.measures import FORCE, LENGTH, MOMENT, RATIO, ROTATION

from .inputs import Pushed
from .subject import LoadedStructure
from .zones import YieldingModel, Zone

MOST_ROWS = 16
PATTERNS = {
    "first_mode": "mass times the first mode's shape",
    "uniform": "mass",
    "triangular": "mass times height",
}


def marks(model: YieldingModel, sites: Iterable[int], label: str, marker: Marker) -> list[Layer]:
    """Points at some sites, on the undeformed frame. A hinge is set a little way into its member."""
    frame = model.subject.frame
    chosen = set(sites)
    places = [place for place in model.frame.places if place.site in chosen]
    if not places:
        return []
    members = np.array([place.member for place in places])
    along = np.clip([place.along for place in places], 0.08, 0.92) * frame.clear_lengths[members]
    share = (frame.members.rigid_zones[members, 0] + along) / frame.lengths[members]
    points = frame.coordinates[frame.members.ends[members, 0]] + share[:, None] * frame.spans[members]
    x, y = view_of(frame) @ points.T
    return [Points(x, y, label, marker)]


def marked_panel(model: YieldingModel, layers: list[Layer], title: str = "") -> Panel:
    """The frame without its axes and legend, and more layers over it."""
    panel = model_panel(model.subject.frame, title=title)
    kept = [
        replace(layer, label="") if isinstance(layer, Line | Points) else layer
        for layer in panel.layers
        if layer.kind not in ("arrow", "label")
    ]
    x, _, z = model.subject.frame.coordinates.T
    if np.ptp(model.subject.frame.coordinates[:, :2], axis=0).max() < 1e-9:
        # A stick needs ground to give it a width.
        kept.append(Line(x[0] + np.array([-0.15, 0.15]) * np.ptp(z), [z.min(), z.min()], stroke="thin"))
    return replace(panel, layers=[*kept, *layers])


def controlled_panel(model: YieldingModel, layers: list[Layer], node: int) -> Panel:
    """The same, with the control node marked. A tower's nodes have no names to show."""
    x, y = view_of(model.subject.frame) @ model.subject.frame.coordinates[node]
    name = "" if model.subject.is_tower else f", {model.subject.frame.names[node]}"
    star = Points([x], [y], f"Control node{name}", "star")
    return marked_panel(model, [*layers, star])


def describe_push(sheet: Sheet, inputs: Pushed, subject: LoadedStructure, node: int) -> None:
    """What pushes the model, and where it is watched."""
    pattern = "in the shares given" if inputs.forces else f"in proportion to {PATTERNS[inputs.pattern]}"
    control = "its top" if subject.is_tower and inputs.node is None else f"node {subject.frame.names[node]}"
    sheet.text(
        f"{'With its static load in place, the' if inputs.gravity else 'The'} structure is pushed along "
        f"{inputs.direction.replace('-', '−')} by forces {pattern}. "
        f"The displacement is measured at {control}, the control node."
    )


def zones_panel(model: YieldingModel, node: int) -> Panel:
    """The frame with its hinges and fibre sections, and the control node."""
    hinges = [site for site, zone in model.zones.items() if zone.is_hinge]
    layers = marks(model, hinges, "Hinge", "ring") + marks(
        model, model.zones.keys() - hinges, "Fibre section", "dot"
    )
    return controlled_panel(model, layers, node)


def write_zones(sheet: Sheet, subject: LoadedStructure, zones: list[Zone], p_delta: bool) -> None:
    """The assumptions of the zones, and a row for each kind of them."""
    _assume(sheet, subject, zones, p_delta)
    _tabulate(sheet, zones)


def _assume(sheet: Sheet, subject: LoadedStructure, zones: list[Zone], p_delta: bool) -> None:
    hinges = [zone for zone in zones if zone.is_hinge]
    if hinges:
        text = "A hinge is rigid until it turns, and acts about one axis whatever the moment about the other."
        if not all(zone.is_given for zone in hinges):
            text += " One from a section follows its moment-curvature curve at the static axial load, over the hinge length."
        sheet.assume("hinges", text, EM("D-8c(2)"))
    if len(hinges) < len(zones):
        sheet.assume(
            "fibres",
            "Fibre members are force-based. They follow axial load and bending in the plane of the push, and stay "
            "elastic in shear. A section at an element's end acts over the hinge length, or a sixth of the element "
            "if that is less.",
            EM("D-8d(4)"),
        )
    if subject.reinforced:
        text = "In the model, anchorages and splices develop the bars' full strength, and no joint slides."
        sheet.assume("bond", text, EM("5-2c"))
    if len(subject.reinforced) < len(subject.structure.elements):
        sheet.assume(
            "unchecked",
            "Members without a reinforced section stay elastic between their hinges. Their strength in shear, "
            "bending and compression is not checked.",
        )
    sheet.assume(
        "p_delta",
        "P-delta is that of the static axial loads, acting on the sway of each element."
        if p_delta
        else "P-delta is left out.",
    )


def _tabulate(sheet: Sheet, zones: list[Zone]) -> None:
    alike = _alike_zones(zones)
    if not alike:
        return
    rows = [[_names(group), *_cells(group[0])] for group in alike[:MOST_ROWS]]
    columns = [
        Column("Where"),
        Column("Axial load", FORCE, "P"),
        Column("Nominal / cracking moment", RATIO, figures=3),
        Column("Length", LENGTH, "l_p", 3),
        Column("Yield", MOMENT, "M_y"),
        Column("At failure", MOMENT, "M_u"),
        Column("Plastic rotation", ROTATION, "theta_u", 3),
    ]
    notes = []
    if len(alike) > MOST_ROWS:
        notes.append(f"The first {MOST_ROWS} of {len(alike)} kinds.")
    if any(zone.is_hinge for zone in zones):
        notes.append("Moments and rotations are those of positive bending.")
    if not all(zone.is_hinge for zone in zones):
        notes.append("A fibre section acts over this length, or a sixth of its element if that is less.")
    sheet.table(
        "zones", "Where the structure may yield", *without_empty_columns(columns, rows), note=" ".join(notes)
    )


def _alike_zones(zones: list[Zone]) -> list[list[Zone]]:
    """The hinges, and the fibre members that have a hinge length, in groups that would print the same row."""
    groups: dict[tuple[str, ...], list[Zone]] = {}
    for zone in sorted(zones, key=lambda zone: zone.elements[0]):
        if zone.is_hinge or zone.length:
            numbers = (cell.value if isinstance(cell, Value) else cell for cell in _cells(zone))
            groups.setdefault(tuple(f"{number or 0:.6g}" for number in numbers), []).append(zone)
    return list(groups.values())


def _cells(zone: Zone) -> list[Value | float | None]:
    cells: list[Value | float | None] = [zone.axial, zone.ratio, zone.length, None, None, None]
    if isinstance(zone.law, Hinge):
        curve = zone.law.positive
        cells[3:] = (
            curve.moments[curve.events.get("yield", curve.ultimate)],
            curve.moments[curve.ultimate],
            curve.capacity,
        )
    return cells


def _names(group: list[Zone]) -> str:
    return group[0].label + (f" and {len(group) - 1} more" if len(group) > 1 else "")
