"""What was read, from which files, and how its axes and signs became those of the sections."""

from __future__ import annotations

import numpy as np

from quakesheet.methods.members.member import ACTIONS, SIGNS
from quakesheet.readers.exports.forces import FORCES, Export, Source
from quakesheet.sheet import Column, Sheet
from quakesheet.sheet.measures import RATIO
from quakesheet.sheet.units import pretty

from .inputs import ByDirection, Inputs, by_direction
from .model import Imported

MOST_LISTED = 24


def write_sources(sheet: Sheet, inputs: Inputs, sources: list[Source]) -> None:
    """Each file's tables, and its hash."""
    program = "another program" if inputs.program == "other" else inputs.program
    sheet.text(f"The member forces are those of a linear analysis made with {program}.")
    sheet.assume(
        "imported",
        f"The model in {program} is linear, and is checked elsewhere: its stiffness, mass and loads, and that "
        "its members have the sections named here. Its torsion is not read.",
    )
    rows = []
    for file in dict.fromkeys(source.file for source in sources):
        tables = "; ".join(
            f"{each.title}, {each.rows:,} row" + "s" * (each.rows > 1)
            for each in sources
            if each.file is file
        )
        rows.append([file.name, tables, f"{file.sha256[:32]} {file.sha256[32:]}"])
    sheet.table("files", "Files read", [Column("File"), Column("Holds"), Column("SHA-256")], rows)


def write_mapping(sheet: Sheet, inputs: Inputs, export: Export) -> None:
    """The column, sign and unit of each force."""
    sheet.heading("Axes and signs")
    axes = ""
    if inputs.axes:
        axes = f" Its axis {inputs.axes.x} lies along the section's x, and {inputs.axes.y} along y."
    sheet.text(export.convention + axes)
    rows = []
    for action in ACTIONS:
        origin = export.origins.get(action.key)
        read = ["None: taken as zero", "", ""]
        if origin:
            read = [origin.column, "Kept" if origin.sign > 0 else "Reversed", pretty(origin.unit)]
        rows.append([f"{action.title}, {action.key}", *read])
    columns = [Column("Force here"), Column("Column of the file"), Column("Sign"), Column("Unit of the file")]
    sheet.table("mapping", "From the program's forces to the section's", columns, rows, note=SIGNS)
    if lacking := [
        shear
        for moment, shear in (("Mx", "Vy"), ("My", "Vx"))
        if moment in export.origins and shear not in export.origins
    ]:
        sheet.warn(
            "no_shear", f"No column gives {' or '.join(lacking)}, so shear is understated in any check."
        )


def write_cases(sheet: Sheet, inputs: Inputs, export: Export, model: Imported) -> None:
    """What each case stands for, and the static forces, by which a reviewer can find the same rows."""
    sheet.heading("Load cases")
    rows: list[list[str | float]] = []

    def add(use: str, cases: str | ByDirection) -> None:
        for direction, name in by_direction(cases).items():
            rows.append(
                [f"{use}, along {direction}" if direction else use, name, len(export.cases[name].steps)]
            )

    for load in model.loads:
        for name in getattr(inputs, load):
            add(f"{load.capitalize()} load", name)
    if inputs.modal:
        add("Mode shapes" if isinstance(inputs.modal, str) else "Modal peaks", inputs.modal)
    for quake, cases in (inputs.combined or {}).items():
        add(f"{quake} peaks, without sign", cases)
    for quake, motions in (inputs.histories or {}).items():
        for motion, cases in motions.items():
            add(
                f"{quake} history {motion}"
                + " (static load removed)" * model.histories[quake][motion].held_static,
                cases,
            )
    sheet.table("cases", "Cases read", [Column("Taken as"), Column("Case"), Column("Steps", RATIO)], rows)
    if inputs.recorders and len(inputs.dead) + len(inputs.live or ()) > 1:
        sheet.assume("static", "The last row of each static recorder holds its own load and no earlier one.")
    _write_static(sheet, export, model)


def _write_static(sheet: Sheet, export: Export, model: Imported) -> None:
    static, members = model.static, {place.member for place in export.places}
    listed = np.sort(np.argsort(-np.abs(static[:, 0]), kind="stable")[:MOST_LISTED])
    note = f"Members read from the files: {len(members):,} of {len(export.all_members):,}."
    if len(listed) < len(static):
        note += f" Of their {len(static):,} cross-sections, those with most axial load are listed."
    columns = [Column("Cross-section"), Column("Section")]
    columns += [Column("", FORCES[action.key], action.symbol) for action in ACTIONS]
    shown = np.where(np.abs(static) > 1e-9 * np.abs(static).max(), static, 0.0)
    rows = [[model.places[row], model.sections[row], *shown[row]] for row in listed]
    sheet.table("static", "Static forces, in the section's signs", columns, rows, note=note)

    if static[:, 0].sum() < -1e-6 * np.abs(static).max():
        sheet.warn("tension", "The members are mostly in tension under static load: is the sign of P right?")
