"""An embankment's modal time history under each record, with each kind of vertical motion."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions import Motion, motions, sign_cases
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import greatest
from quakesheet.mechanics.plane import recovery
from quakesheet.mechanics.plane.stresses import Extremes, history_extremes, principal
from quakesheet.methods.performance_curve import history_panel
from quakesheet.methods.plane_mesh.figures import field_panel
from quakesheet.methods.plane_mesh.modes import PlaneMotion, shaking
from quakesheet.project.fields import Invalid
from quakesheet.provisions.dams import VERTICAL_SHARE
from quakesheet.provisions.sources import SAINI
from quakesheet.sheet import Column, Sheet, Tag, Value, amount, sym
from quakesheet.sheet.figures import Panel
from quakesheet.sheet.measures import DISPLACEMENT, PERCENT, STRESS, TIME

from .inputs import Inputs, Vertical
from .model import Embankment
from .side_by_side import MESHES, Grid, SideBySide

METHOD = "Mode superposition in time"
CASES: dict[Vertical, tuple[str, str]] = {  # the part of the id, and the words
    "none": ("", "horizontal alone"),
    "half": (".half_vertical", "with half of it as the vertical"),
    "recorded": (".recorded_vertical", "with its own vertical"),
}
STRESS_COLUMNS = [Column("", STRESS, symbol, 3) for symbol in ("sigma_min", "sigma_max", "tau_max")]
STRESSES = (
    f"{sym('sigma_min')} and {sym('sigma_max')} are the least and greatest principal stress, with compression positive, "
    f"and {sym('tau_max')} is the greatest shear."
)
_COLUMNS = [Column("", DISPLACEMENT, "u_x", 3), Column("", DISPLACEMENT, "u_y", 3), *STRESS_COLUMNS]


@dataclass(frozen=True, eq=False)
class Peaks:
    """What one motion does to one mesh."""

    crest: tuple[Value, Value]  # horizontal and vertical displacement
    shear: Value  # the largest at any of the points
    grid: Grid


def mesh_part(sheet: Sheet, mesh: int) -> Sheet:
    """Mesh A's records take the plain ids, and mesh B's stand under `second`."""
    return sheet.quiet().part("second") if mesh else sheet.quiet()


def stress_records(sheet: Sheet, point: str, values: Sequence[float], state: str, method: str) -> list[Value]:
    """The least and greatest principal stress at a point, with compression positive, and the greatest shear."""
    titles = (
        f"Least {state} principal stress",
        f"Greatest {state} principal stress",
        f"Greatest {state} shear stress",
    )
    return [
        sheet.computed(
            column.symbol, round(value, 3), STRESS, f"{title} at {point}", method, symbol=column.symbol
        )
        for column, title, value in zip(STRESS_COLUMNS, titles, values, strict=True)
    ]


def write_histories(
    sheet: Sheet, dam: Inputs, models: list[Embankment], tables: SideBySide, context: Context
) -> None:
    """A row for every motion, and the governing record in full."""
    sheet.heading("Response in time", SAINI("Eq. 26 to 34"))
    sheet.tag(Tag.TIME_HISTORY)
    suite = motions(context, dam.records or [])
    found: dict[tuple[int, Vertical], list[Peaks]] = {}
    for number, motion in enumerate(suite):
        context.progress(f"Time history: {motion.name}", number / len(suite))
        for case, _ in _verticals(dam, motion, models[0]):
            found[number, case] = [
                _peaks(mesh_part(sheet, i), dam, model, motion, case) for i, model in enumerate(models)
            ]
    governing = greatest(found, lambda key: found[key][0].shear.si)
    _describe(sheet, dam)
    _summarise(sheet, suite, found, governing)
    _draw(sheet, dam, models[0], suite[governing[0]], governing[1])
    sheet.text(
        "The peaks at each point are over the whole record, and need not occur together. Their stresses are changes "
        "from the static state."
    )
    for (number, case), peaks in found.items():
        grids = [one.grid for one in peaks]
        if number == governing[0] or tables.awaits(grids):
            name, (suffix, words) = suite[number].name, CASES[case]
            title = f"Displacements and dynamic stresses under {name}, {words}"
            tables.table(sheet, name + suffix, title, "Point", _COLUMNS, grids, SAINI("Tables 4 to 7"))


def _verticals(dam: Inputs, motion: Motion, model: Embankment) -> Iterator[tuple[Vertical, PlaneMotion]]:
    """The motion with each of the verticals that were asked for and that it can give."""
    ground = shaking(motion, model.basis.periods[0], len(model.mesh.cells), dam.component)
    if ground.vertical is None and set(dam.vertical_motions) == {"recorded"}:
        raise Invalid(f'"{motion.name}" has no vertical component', "vertical_motions")
    verticals = {"none": None, "half": VERTICAL_SHARE * ground.horizontal, "recorded": ground.vertical}
    for case in CASES:
        if case in dam.vertical_motions and (case == "none" or verticals[case] is not None):
            yield case, PlaneMotion(ground.time_step, ground.horizontal, verticals[case])


def _coordinates(
    dam: Inputs, model: Embankment, motion: Motion, case: Vertical
) -> tuple[float, list[Floats]]:
    """The step, and the shapes' coordinates in each sign case: first with the signs as given."""
    assert dam.damping is not None
    ground, basis = dict(_verticals(dam, motion, model))[case], model.basis
    across = basis.coordinates(ground.horizontal, ground.time_step, dam.damping.si, 0)
    up = (
        0.0
        if ground.vertical is None
        else basis.coordinates(ground.vertical, ground.time_step, dam.damping.si, 1)
    )
    signs = sign_cases(["h1"] if ground.vertical is None else ["h1", "vertical"])
    cases = [
        one.h1 * across + one.vertical * up for one in (signs if dam.permutations == "all" else signs[:1])
    ]
    if not dam.static_correction:
        for coordinates in cases:
            coordinates[len(basis.frequencies) :] = 0.0
    return ground.time_step, cases


def _dynamic(modal: Floats, coordinates: Floats) -> Extremes:
    return history_extremes(np.zeros(modal.shape[:2]), modal, coordinates)[0]


def _peaks(sheet: Sheet, dam: Inputs, model: Embankment, motion: Motion, case: Vertical) -> Peaks:
    part = sheet.part(motion.name + CASES[case][0])
    coordinates = np.hstack(_coordinates(dam, model, motion, case)[1])
    *moved, crest = np.abs(model.point_shapes @ coordinates).max(axis=-1).round(9)
    stress = _dynamic(recovery.apply(model.point_stress, model.basis.shapes), coordinates)

    def displacement(on: Sheet, name: str, value: float, axis: int, place: str) -> Value:
        title = f"Peak {('horizontal', 'vertical')[axis]} displacement at {place}"
        return on.computed(name, value, DISPLACEMENT, title, METHOD, symbol=f"u_{'xy'[axis]}")

    grid: Grid = {}
    for index, point in enumerate(model.points):
        here, values = part.part(point), (-stress.major[index], -stress.minor[index], stress.shear[index])
        grid[point] = [
            *(displacement(here, f"u_{'xy'[axis]}", moved[index][axis], axis, point) for axis in (0, 1)),
            *stress_records(here, point, values, "dynamic", METHOD),
        ]
    across = displacement(part, "crest_displacement", crest[0], 0, "the crest")
    up = displacement(part, "crest_vertical_displacement", crest[1], 1, "the crest")
    title = "Greatest dynamic shear stress at any point"
    return Peaks((across, up), part.computed("tau_max", stress.shear.max(), STRESS, title, METHOD), grid)


def _describe(sheet: Sheet, dam: Inputs) -> None:
    rest = "enter as a static correction" if dam.static_correction else "are left out"
    signs = (
        "Peaks are over every permutation of the motions' signs."
        if dam.permutations == "all"
        else "As in the paper, the motions keep their signs: reversed, they may give higher peaks at a point."
    )
    sheet.text(
        f"Each mode, with {dam.damping} damping, is integrated exactly for a ground acceleration that is straight "
        f"between its samples. The higher modes {rest}. At every step the stress components are summed over the "
        "modes before principal values are taken. Displacements are relative to the base, and ground motion is "
        f"positive downstream and up. {signs}"
    )


def _summarise(
    sheet: Sheet,
    suite: Sequence[Motion],
    found: dict[tuple[int, Vertical], list[Peaks]],
    governing: tuple[int, Vertical],
) -> None:
    meshes = MESHES[: len(found[governing])]
    quantities = (
        ("Crest", DISPLACEMENT, "u_x"),
        ("Crest", DISPLACEMENT, "u_y"),
        ("Shear", STRESS, "tau_max"),
    )
    columns = [
        Column(f"{title}, {mesh}", measure, symbol, 3)
        for title, measure, symbol in quantities
        for mesh in meshes
    ]
    rows: list[list[Value | str]] = [
        [
            f"{suite[number].name}, {CASES[case][1]}",
            *((*one.crest, one.shear)[i] for i in range(3) for one in peaks),
        ]
        for (number, case), peaks in found.items()
    ]
    note = (
        f"{sym('u_x')} is horizontal and {sym('u_y')} vertical. {sym('tau_max')} is the greatest dynamic shear at any of "
        "the points, and the motion that makes it greatest is in bold."
    )
    emphasis = [list(found).index(governing)]
    sheet.table(
        "peaks",
        "Peak response to each motion",
        [Column("Motion"), *columns],
        rows,
        emphasis=emphasis,
        note=note,
    )


def _draw(sheet: Sheet, dam: Inputs, model: Embankment, motion: Motion, case: Vertical) -> None:
    time_step, cases = _coordinates(dam, model, motion, case)
    coordinates, words = np.hstack(cases), f"{motion.name}, {CASES[case][1]}"
    histories: list[Panel] = [
        history_panel(time_step, history, title, [], DISPLACEMENT)
        for history, title in zip(model.point_shapes[-1] @ cases[0], ("Horizontal", "Vertical"), strict=True)
    ]
    note = f"Mesh A, in steps of {amount(time_step, TIME)}, with the signs as given."
    sheet.figure(
        "crest", f"Displacement of the crest under {words}", *histories, columns=1, height=0.5, note=note
    )
    modal = recovery.apply(model.element_stress, model.basis.shapes)
    total = history_extremes(recovery.apply(model.element_stress, model.settled), modal, coordinates)[0]
    panels = [
        field_panel(
            model.mesh, _dynamic(modal, coordinates).shear, "Shear stress", title="Greatest dynamic shear"
        ),
        field_panel(
            model.mesh,
            total.major,
            "Tension",
            limit=0.0,
            title="Greatest tension, static and dynamic together",
        ),
    ]
    note = "At the centres of the elements of mesh A. The zone in tension is hatched."
    sheet.figure("envelopes", f"Stress envelopes under {words}", *panels, columns=1, height=0.62, note=note)
    _warn_of_tension(sheet, model, total, words)


def _warn_of_tension(sheet: Sheet, model: Embankment, total: Extremes, words: str) -> None:
    majors = np.array([principal(recovery.apply(model.element_stress, model.settled))[0], total.major])
    at_rest, shaken = (majors > 0) @ model.mesh.areas / model.mesh.areas.sum()
    share = sheet.quiet().computed(
        "tension_share",
        shaken,
        PERCENT,
        "Share of the section that is in tension at some time",
        METHOD,
    )
    if shaken > at_rest:
        text = (
            f"Under {words}, {amount(shaken, PERCENT, figures=2)} of mesh A is in tension at some time, against "
            f"{amount(at_rest, PERCENT, figures=2)} under its weight alone. Fill cannot carry tension, so the linear "
            "stresses do not hold there."
        )
        sheet.warn("tension", text, uses=[share])
