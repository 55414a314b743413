"""The sheets that describe the model and its static state."""

from __future__ import annotations

import numpy as np

from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.sliding import SlidingPlane
from quakesheet.methods.plane_mesh.meshing import ZonedMesh, describe_mesh
from quakesheet.methods.rigid_body.static import describe_uplift
from quakesheet.provisions import dams, earth_pressure, soil_dynamics
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, amount, sym
from quakesheet.sheet.measures import (
    FORCE_PER_LENGTH,
    LENGTH,
    MOMENT_PER_LENGTH,
    PRESSURE,
    RATIO,
    UNIT_WEIGHT,
    WAVE_SPEED,
)

from .figures import model_panel
from .model import WallModel

SIGNS = (
    f"{sym('N')} is positive in compression, {sym('V')} towards the toe, and {sym('M')}, about the plane's middle, "
    "when it presses on the toe's end. Uplift is not in them."
)


def write_model(sheet: Sheet, model: WallModel) -> None:
    """The drawing, the method and the layers."""
    wall = model.wall
    sheet.heading("Model", EM("4-3b(3), G-5"))
    sheet.figure("mesh", "The wall, its backfill and its rock", model_panel(model), height=0.62)
    zoned = ZonedMesh(model.mesh, [], f"rows about {amount(model.height, LENGTH)} high above the base")
    sheet.text(
        f"A slice of unit length in plane strain has {describe_mesh(sheet, zoned, len(model.site.free))}. The motions "
        "act at its rigid bottom. At a transmitting boundary the layers go on without end: it carries their "
        "free-field motion, and reflects no wave that the wall sends out.",
        EM("G-5b"),
    )
    modulus = (
        f"has its dynamic modulus, {model.concrete.dynamic_modulus}"
        if wall.dynamic_properties
        else f"keeps its static modulus, {model.concrete.modulus}, and takes none of its dynamic properties"
    )
    sheet.text(
        f"The response is found in the frequency domain up to {wall.highest_frequency}, with damping that does not "
        f"depend on frequency: {wall.damping} in the concrete, which {modulus}. "
        "Under each motion, every element of soil takes the modulus "
        f"and damping of its curves at {wall.strain_ratio} times its own peak shear strain, by iteration. The horizontal "
        "and vertical responses are then added to the static state, in time, with every permutation of their signs.",
        EM("G-4b"),
    )
    _tabulate_ground(sheet, model)
    if added := sum(model.added_weights):
        sheet.tag(Tag.HYDRODYNAMIC)
        chamber, held = (amount(weight, FORCE_PER_LENGTH) for weight in model.added_weights)
        title = "Added weight of water, horizontal"
        method = f"Westergaard's on the toe's face, {chamber}, and {held} in the openings"
        sheet.computed("W_a", added, FORCE_PER_LENGTH, title, method, symbol="W_a", reference=EM("G-5c"))
    sheet.assume(
        "bond",
        "Wall, backfill and rock stay bonded in the earthquake: nothing slips or parts. The backfill does not liquefy, "
        "its pore water moves with it, and uplift does not change.",
        EM("4-6d"),
    )
    sheet.assume(
        "softening",
        "The horizontal motion alone sets the soil's modulus and damping, and they serve for the vertical motion too. "
        "Poisson's ratio does not change with strain or under water.",
    )
    if any(not band.soil.damping for band in model.ground.bands):
        sheet.assume(
            "extent",
            "Beyond the model's sides the soil softens as in the free field, and the wall adds nothing to its strain. "
            "A longer model (mesh.extent) may change the thrust and the sliding factors by several per cent.",
        )


def _tabulate_ground(sheet: Sheet, model: WallModel) -> None:
    rows: list[list[Value | float | str | None]] = []
    for number, band in enumerate(model.ground.bands, 1):
        soil, part = band.soil, sheet.part(f"layer{number}").quiet(number > 1)
        modulus = part.step(
            soil_dynamics.SMALL_STRAIN_MODULUS, gamma=band.unit_weight, V_s=soil.shear_wave_velocity
        )
        at_rest: Value | None = None
        if number <= len(model.ground.backfill):
            at_rest = soil.at_rest_coefficient or part.step(earth_pressure.AT_REST, phi=band.friction_angle)
        law = "Darendeli" if soil.darendeli else "Table" if soil.curves else f"Linear, {soil.damping}"
        name = band.name + (", saturated" if band.buoyancy else "")
        rows.append(
            [name, band.top, band.bottom, band.unit_weight, soil.shear_wave_velocity, modulus, at_rest, law]
        )
    columns = [
        Column("Material"),
        Column("Top", LENGTH),
        Column("Bottom", LENGTH),
        Column("Weight", UNIT_WEIGHT, "gamma"),
    ]
    columns += [
        Column("Speed", WAVE_SPEED, "V_s"),
        Column("Modulus", PRESSURE, "G_max"),
        Column("At rest", RATIO, "K", 3),
    ]
    sheet.table("ground", "The ground at small strain", [*columns, Column("Curves")], rows, emphasis=[0])


def write_statics(sheet: Sheet, model: WallModel) -> dict[str, SlidingPlane]:
    """The loads at rest, and the forces on each plane."""
    part = sheet.part("static", "Static state", EM("G-7a"))
    part.text(
        "The backfill is at rest. It bears on the wall with its effective weight, and with "
        f"{sym('K')} times that sideways; no friction drags the wall down. The headwater is its water table."
    )
    base = model.cuts[BASE]
    loads = [
        [title, *(base.resolver @ model.mesh.gather(load)).round(2)] for title, load in model.loads.items()
    ]
    forces = [Column("Normal", FORCE_PER_LENGTH, "N"), Column("Shear", FORCE_PER_LENGTH, "V")]
    forces.append(Column("Moment", MOMENT_PER_LENGTH, "M"))
    loads.append(["Sum", *model.static_forces[BASE].round(2)])
    part.table(
        "loads",
        "Static loads on the base",
        [Column("Load"), *forces],
        loads,
        emphasis=[len(loads) - 1],
        note=SIGNS,
    )
    planes = {}
    rows: list[list[Value | float | str | None]] = []
    for name, chord in model.geometry.planes.items():
        row = part.quiet().part(name)
        found = zip(
            "NVMUA", np.append(model.static_forces[name].round(2), [chord.uplift, chord.length]), strict=True
        )
        N, V, M, U, A = (
            row.computed(
                symbol, value, measure, f"{chord.title}: {words}", "Statics of the part above", symbol=symbol
            )
            for (symbol, value), (words, measure) in zip(found, _ON_A_PLANE, strict=True)
        )
        plane = planes[name] = SlidingPlane(
            chord.title, chord.strength.friction_angle, chord.strength.cohesion, A, U
        )
        factor = row.step(dams.SLIDING_FACTOR, R=plane.work_resistance(row, N), V=V) if V.si else None
        rows.append([chord.title, A, N, V, M, U, factor])
    columns = [
        Column("Plane"),
        Column("Length", LENGTH, "A"),
        *forces,
        Column("Uplift", FORCE_PER_LENGTH, "U"),
    ]
    columns.append(Column("Sliding", RATIO, "FS", 3))
    note = "No plane is taken to crack."
    if model.geometry.planes[BASE].uplift:
        note += f" From the heel, the uplift under the base runs in {describe_uplift(model.geometry.uplift)}."
    if any(chord.uplift for name, chord in model.geometry.planes.items() if name != BASE):
        note += " In a joint it falls straight from pool to pool, times the joints' share."
    part.table("planes", "Static forces on the planes", columns, rows, note=note)
    return planes


_ON_A_PLANE = (
    ("normal force", FORCE_PER_LENGTH),
    ("shear", FORCE_PER_LENGTH),
    ("moment", MOMENT_PER_LENGTH),
    ("uplift", FORCE_PER_LENGTH),
    ("area of the slice", LENGTH),
)
