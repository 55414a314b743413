"""The sheets that describe the model and its static state."""

from __future__ import annotations

from quakesheet.methods.dams.inputs import BASE
from quakesheet.methods.dams.sliding import SlidingPlane
from quakesheet.methods.plane_mesh.meshing import ZonedMesh, describe_mesh
from quakesheet.methods.rigid_body.static import describe_uplift
from quakesheet.project.soils import Soil
from quakesheet.provisions import dams, earth_pressure, soil_dynamics
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Measure, Sheet, Tag, Value, amount, sym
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
_FORCE_COLUMNS = (
    Column("Normal", FORCE_PER_LENGTH, "N"),
    Column("Shear", FORCE_PER_LENGTH, "V"),
    Column("Moment", MOMENT_PER_LENGTH, "M"),
)


def write_model(sheet: Sheet, model: WallModel) -> None:
    """The drawing, the method and the layers."""
    wall = model.wall
    sheet.heading("Model", EM("4-3b(3), G-5"))
    sheet.figure("mesh", "The wall, its backfill and its rock", model_panel(model), height=0.62)
    zoned = ZonedMesh(
        model.mesh, [], f"rows about {amount(model.element_height, LENGTH)} high above the base"
    )
    sheet.text(
        f"A slice of unit length in plane strain has {describe_mesh(sheet, zoned, len(model.site.free))}. The motions "
        "act at its rigid bottom. At a transmitting boundary the layers go on without end: it carries their "
        "free-field motion, and reflects no wave that the wall sends out.",
        EM("G-5b"),
    )
    if wall.dynamic_properties:
        modulus = f"has its dynamic modulus, {model.concrete.dynamic_modulus}"
    else:
        modulus = (
            f"keeps its static modulus, {model.concrete.modulus}, and takes none of its dynamic properties"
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
    _write_added_water(sheet, model)
    _state_assumptions(sheet, model)


def _write_added_water(sheet: Sheet, model: WallModel) -> None:
    weights = model.added_weights
    total = weights.chamber + weights.openings
    if not total:
        return
    sheet.tag(Tag.HYDRODYNAMIC)
    chamber = amount(weights.chamber, FORCE_PER_LENGTH)
    openings = amount(weights.openings, FORCE_PER_LENGTH)
    title = "Added weight of water, horizontal"
    method = f"Westergaard's on the toe's face, {chamber}, and {openings} in the openings"
    sheet.computed("W_a", total, FORCE_PER_LENGTH, title, method, symbol="W_a", reference=EM("G-5c"))


def _state_assumptions(sheet: Sheet, model: WallModel) -> None:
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
            "Beyond the model's sides the soil softens as in the free field, and the wall adds nothing to its strain.",
        )


def _tabulate_ground(sheet: Sheet, model: WallModel) -> None:
    rows: list[list[Value | float | str | None]] = []
    for number, band in enumerate(model.ground.bands, 1):
        soil = band.soil
        part = sheet.part(f"layer{number}").quiet(number > 1)
        modulus = part.step(
            soil_dynamics.SMALL_STRAIN_MODULUS, gamma=band.unit_weight, V_s=soil.shear_wave_velocity
        )
        at_rest: Value | None = None
        if number <= len(model.ground.backfill):
            at_rest = soil.at_rest_coefficient or part.step(earth_pressure.AT_REST, phi=band.friction_angle)
        name = f"{band.name}, saturated" if band.buoyancy else band.name
        properties = [band.unit_weight, soil.shear_wave_velocity, modulus, at_rest]
        rows.append([name, band.top, band.bottom, *properties, _name_of_curves(soil)])
    columns = [
        Column("Material"),
        Column("Top", LENGTH),
        Column("Bottom", LENGTH),
        Column("Weight", UNIT_WEIGHT, "gamma"),
        Column("Speed", WAVE_SPEED, "V_s"),
        Column("Modulus", PRESSURE, "G_max"),
        Column("At rest", RATIO, "K", 3),
        Column("Curves"),
    ]
    sheet.table("ground", "The ground at small strain", columns, rows, emphasis=[0])


def _name_of_curves(soil: Soil) -> str:
    if soil.darendeli:
        return "Darendeli"
    if soil.curves:
        return "Table"
    return f"Linear, {soil.damping}"


def write_statics(sheet: Sheet, model: WallModel) -> dict[str, SlidingPlane]:
    """The loads at rest, and the forces on each plane."""
    part = sheet.part("static", "Static state", EM("G-7a"))
    part.text(
        "The backfill is at rest. It bears on the wall with its effective weight, and with "
        f"{sym('K')} times that sideways; no friction drags the wall down. The headwater is its water table."
    )
    _tabulate_loads(part, model)
    planes = {}
    rows = []
    for name in model.geometry.planes:
        planes[name], row = _record_plane(part.quiet().part(name), model, name)
        rows.append(row)
    columns = [
        Column("Plane"),
        Column("Length", LENGTH, "A"),
        *_FORCE_COLUMNS,
        Column("Uplift", FORCE_PER_LENGTH, "U"),
        Column("Sliding", RATIO, "FS", 3),
    ]
    note = "These are for uncracked planes; the checks that follow let them crack."
    if model.geometry.planes[BASE].uplift:
        note += f" From the heel, the uplift under the base runs in {describe_uplift(model.geometry.uplift)}."
    if any(chord.uplift for name, chord in model.geometry.planes.items() if name != BASE):
        note += " In a joint it falls straight from pool to pool, times the joints' share."
    part.table("planes", "Static forces on the planes", columns, rows, note=note)
    return planes


def _tabulate_loads(sheet: Sheet, model: WallModel) -> None:
    """The forces on the base from each load. Rounding to 0.01 N/m shows a force that should be nil as zero."""
    rows = []
    for title, load in model.loads.items():
        forces = model.cuts[BASE].resolver @ model.mesh.gather(load)
        rows.append([title, *forces.round(2)])
    rows.append(["Sum", *model.static_forces[BASE].round(2)])
    columns = [Column("Load"), *_FORCE_COLUMNS]
    sheet.table("loads", "Static loads on the base", columns, rows, emphasis=[len(rows) - 1], note=SIGNS)


def _record_plane(sheet: Sheet, model: WallModel, name: str) -> tuple[SlidingPlane, list[Value | str | None]]:
    """Record the static forces on a plane. Returns it as the check of sliding takes it, and its row of the table."""
    chord = model.geometry.planes[name]
    normal, shear, moment = model.static_forces[name].round(2)

    def record(symbol: str, value: float, measure: Measure, words: str) -> Value:
        title = f"{chord.title}: {words}"
        return sheet.computed(symbol, value, measure, title, "Statics of the part above", symbol=symbol)

    N = record("N", normal, FORCE_PER_LENGTH, "normal force")
    V = record("V", shear, FORCE_PER_LENGTH, "shear")
    M = record("M", moment, MOMENT_PER_LENGTH, "moment")
    U = record("U", chord.uplift, FORCE_PER_LENGTH, "uplift")
    A = record("A", chord.length, LENGTH, "area of the slice")
    plane = SlidingPlane(chord.title, chord.strength.friction_angle, chord.strength.cohesion, A, U)
    factor = None
    if V.si:
        factor = sheet.step(dams.SLIDING_FACTOR, R=plane.work_resistance(sheet, N), V=V)
    return plane, [chord.title, A, N, V, M, U, factor]
