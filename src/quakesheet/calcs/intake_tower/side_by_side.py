"""The linear methods beside each other (EM 4-1)."""

from collections.abc import Mapping, Sequence

import numpy as np

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arrays import Floats
from quakesheet.methods.frames.checks import strongest
from quakesheet.methods.frames.rigidity import Cell
from quakesheet.methods.member_history.superposition import FollowedStations, MotionResponse
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet
from quakesheet.sheet.figures import Axis
from quakesheet.sheet.measures import FORCE, MOMENT, RATIO

from .figures import profile
from .lateral_force import LateralForces
from .model import Condition

SHEAR = (3, 4)
BENDING = (2, 1)


def write_side_by_side(
    sheet: Sheet,
    condition: Condition,
    subject: FollowedStations,
    quakes: Sequence[Earthquake],
    lateral: LateralForces,
    histories: Mapping[str, Sequence[MotionResponse]],
) -> None:
    """Diagrams and a table of shear and moment, in the pool that governs."""
    sheet.heading("The methods side by side", EM("4-1"))
    strength = _nominal_moments(subject)
    rows: list[list[Cell]] = []
    for quake in quakes:
        methods = _forces_by_method(condition, subject, quake, lateral, histories.get(quake.name))
        for method, forces in methods.items():
            row: list[Cell] = [quake.name, method]
            for shear, moment in zip(SHEAR, BENDING, strict=True):
                row += [
                    forces[0, shear],
                    forces[0, moment],
                    (forces[:, moment] / strength[:, moment - 1]).max(),
                ]
            rows.append(row)
        if quake is strongest(quakes):
            _draw_diagrams(sheet, condition, subject, quake, methods, strength)
    columns = [Column("Event"), Column("Method")]
    for along, about in (("V_x", "M_y"), ("V_y", "M_x")):
        columns += [
            Column("", FORCE, along),
            Column("", MOMENT, about),
            Column("Moment / nominal", RATIO, figures=3),
        ]
    note = (
        "Forces are at the foot of the shaft, for each direction by itself and at the earthquake's own "
        "damping. The ratio of the moment to the nominal one is the largest in the height."
    )
    if histories:
        note += " A history's peak is that of the stronger of its components, so it tends to lie above the spectrum's."
    sheet.table("side_by_side", f"The methods compared, {condition.name} pool", columns, rows, note=note)


def _draw_diagrams(
    sheet: Sheet,
    condition: Condition,
    subject: FollowedStations,
    quake: Earthquake,
    methods: dict[str, Floats],
    strength: Floats,
) -> None:
    """Shear and moment against height by each method, for shaking along x and along y."""
    shaft = condition.water.shaft
    assert subject.heights is not None
    heights = subject.heights * shaft.height
    panels = []
    for name, shear, moment in zip("xy", SHEAR, BENDING, strict=True):
        shears = [(method, forces[:, shear], heights) for method, forces in methods.items()]
        moments = [(method, forces[:, moment], heights) for method, forces in methods.items()]
        moments.append(("Nominal moment", strength[:, moment - 1], heights))
        panels.append(profile(shaft, Axis("Shear", FORCE, low=0), shears, f"Shaking along {name}"))
        panels.append(profile(shaft, Axis("Moment", MOMENT, low=0), moments, f"Shaking along {name}"))
    title = f"Shear and moment under the {quake.name}, {condition.name} pool"
    sheet.figure("diagrams", title, *panels, columns=2, height=0.78)


def _nominal_moments(subject: FollowedStations) -> Floats:
    """(places, 2) nominal moments about x and y at the static axial load, in the weaker sense."""
    stations = [place.station for place in subject.places]
    found = np.empty((len(stations), 2))
    for section in dict.fromkeys(station.section for station in stations):
        rows = [row for row, station in enumerate(stations) if station.section is section]
        axial = np.array([stations[row].static[:1] for row in rows])
        states = section.bars.strength.at_axial_load(np.pi / 2 * np.array([1, -1, 0, 2]), axial)
        found[rows] = np.column_stack(
            [np.abs(states.Mx[:, :2]).min(axis=1), np.abs(states.My[:, 2:]).min(axis=1)]
        )
    return found


def _forces_by_method(
    condition: Condition,
    subject: FollowedStations,
    quake: Earthquake,
    lateral: LateralForces,
    histories: Sequence[MotionResponse] | None,
) -> dict[str, Floats]:
    """Each method's largest seismic forces (places, 5)."""
    structure = condition.structure
    ends = tuple(np.transpose([place.station.at for place in subject.places]))
    along_x = lateral[condition, quake.name, 0].response.forces[ends]
    along_y = lateral[condition, quake.name, 1].response.forces[ends]
    spectral = structure.peaks(structure.excited(structure.modes.shapes.forces), quake)
    # By symmetry each force comes from one direction alone, so a sum only gathers the two directions.
    methods = {"Lateral force": np.abs(along_x) + np.abs(along_y), "Spectrum": spectral[:2].sum(axis=0)[ends]}
    if histories:
        peaks = np.array([outcome.forces[subject] for outcome in histories])
        methods |= {"History, mean": peaks.mean(axis=0), "History, largest": peaks.max(axis=0)}
    return methods
