"""What a first-order modal analysis leaves out. Each effect is left open only where it can matter."""

from collections.abc import Sequence

import numpy as np
import shapely

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.buckling import stability_coefficients
from quakesheet.mechanics.frame.model import Loads
from quakesheet.mechanics.frame.statics import FORCES, solve
from quakesheet.mechanics.governing import greatest
from quakesheet.methods.members import CheckedMember
from quakesheet.methods.members.verdicts import LINEAR, listed
from quakesheet.provisions.acceptance import NEGLIGIBLE_TORSION, SMALL_STABILITY_COEFFICIENT
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value, evaluate
from quakesheet.sheet.measures import LENGTH, MOMENT, RATIO

from .checks import CheckedStation
from .margins import Margins, seismic_peaks
from .model import Structure
from .vertical import judge_vertical_shaking

Checked = Sequence[tuple[CheckedStation, CheckedMember]]

OF_STRENGTH = (Tag.FLEXURE, Tag.SHEAR, Tag.SLIDING_SHEAR, *LINEAR)
IN_EVERY_DIRECTION = (
    "Leave out its `directions`. If it slides freely, give it as a live load and an `added_mass`."
)
TORSION = FORCES.index("T")


def judge_what_is_left_out(
    sheet: Sheet, checked: Checked, quakes: Sequence[Earthquake], margins: Margins
) -> None:
    """After the member checks: vertical shaking, the modes left out, P-delta and torsion."""
    structures = list(dict.fromkeys(place.structure for place, _ in checked))
    if quakes and 2 not in structures[0].axes:
        judge_vertical_shaking(sheet, checked, quakes, margins)
    sheet.heading("P-delta and torsion")
    judge_stability(sheet, structures, max(result.at_rest.usage for _, result in checked))
    for quake in quakes:
        _judge_buckling_in_earthquake(sheet, structures, quake)
    judge_torsion(sheet, [place for place, _ in checked], quakes)
    _judge_missing_mass(sheet, checked, quakes, margins)
    _judge_directions_left_out(sheet, checked, quakes, margins)


# P-delta


def judge_stability(sheet: Sheet, structures: Sequence[Structure], static_usage: float = 1.0) -> None:
    """Fail a model that buckles under its static loads, and leave P-delta open where it is not small.

    `static_usage` is the members' greatest DCR at rest over its allowable value. Unless known, none is to spare.
    """
    found = []
    for structure in structures:
        compression = structure.static.forces[:, :, 0].mean(axis=1)
        found.append(stability_coefficients(structure.system, compression, plane=1 not in structure.axes))
    worst = greatest(found, lambda each: each.total)
    theta = sheet.computed(
        "theta",
        worst.total,
        RATIO,
        "Stability coefficient: static load over elastic buckling load",
        "Sway of the model at its own stiffness, plus bowing of the most slender element",
        symbol="theta",
        note=f"P-delta is neglected up to {SMALL_STABILITY_COEFFICIENT}, which is the program's own criterion.",
    )
    if worst.sway >= 1:
        finding = "At the stiffness of the model, the static loads exceed the elastic buckling load."
        advice = "Stiffen or brace the structure."
        tags = [Tag.P_DELTA, Tag.AT_REST]
        sheet.require("buckling", False, "Buckling at rest", finding, uses=[theta], advice=advice, tags=tags)
    elif theta.si > SMALL_STABILITY_COEFFICIENT:
        _leave_p_delta_open(sheet, theta, static_usage)


def _leave_p_delta_open(sheet: Sheet, theta: Value, static_usage: float) -> None:
    """A nonlinear analysis can settle it under an earthquake, but not where the amplified static load may fail."""
    text = f"The stability coefficient is {theta}, and the linear analysis leaves out P-delta."
    advice = "Stiffen the structure, give a slender member more `divisions`, or "
    if static_usage >= 1 - theta.si:
        tags = [Tag.P_DELTA]
        advice += "check it separately and name that calculation in an exclusion."
    else:
        tags = [Tag.FLEXURE, *LINEAR]
        advice += "go on to a nonlinear analysis with P-delta."
    sheet.leave_open("p_delta", text, tags, advice=advice, uses=[theta])


def _judge_buckling_in_earthquake(sheet: Sheet, structures: Sequence[Structure], quake: Earthquake) -> None:
    """A brace may carry nothing at rest. Every element is given its peak compression at once."""
    for structure in structures:
        modal = structure.excited(structure.modes.shapes.forces[:, :, 0, 0])
        compression = structure.static.forces[:, :, 0].mean(axis=1)
        plane = 1 not in structure.axes
        peaks = np.linalg.norm(structure.peaks(modal, quake), axis=0)
        if stability_coefficients(structure.system, compression + peaks, plane).total < 1:
            continue
        if (
            stability_coefficients(structure.system, compression, plane).total < 1
        ):  # else it is judged at rest
            sheet.leave_open(
                f"buckling.{quake.name}",
                f"With the {quake.name}'s peak axial forces, the elastic buckling load may be exceeded.",
                [Tag.P_DELTA],
                advice="Stiffen the slender members; or check them separately and name that calculation in an "
                "exclusion.",
            )
            return


# Torsion


def judge_torsion(sheet: Sheet, places: Sequence[CheckedStation], quakes: Sequence[Earthquake]) -> None:
    torques = {}
    ratios = {}
    for place in places:
        seismic = max((seismic_peaks(place, quake)[TORSION] for quake in quakes), default=0.0)
        torques[place] = abs(place.station.static[TORSION]) + seismic
        section = place.section
        known = {"f_c_prime": section.concrete.strength.si, "A_g": section.A_g.si, "p_c": _perimeter(place)}
        ratios[place] = torques[place] / evaluate(NEGLIGIBLE_TORSION, **known)
    worst = greatest(places, ratios.__getitem__)
    if ratios[worst] < 1e-6:
        sheet.text("No checked section is twisted.")
        return
    part = sheet.part("torsion")
    method = "Static plus the peak of any earthquake"
    torque = part.computed("T", torques[worst], MOMENT, f"Torsion: {worst.title}", method, symbol="T")
    threshold = part.step(
        NEGLIGIBLE_TORSION,
        f_c_prime=worst.section.concrete.strength,
        A_g=worst.section.A_g,
        p_c=part.quiet().computed(
            "p_c", _perimeter(worst), LENGTH, "Outer perimeter", "Geometry", symbol="p_c"
        ),
    )
    sheet.assume(
        "torsion",
        "Torsion is neglected below about a quarter of the cracking torque. Program default, not verified. "
        "Confirm against ACI 318.",
    )
    if twisted := [place.title for place in places if ratios[place] > 1]:
        text = f"Torsion is too great to neglect at {listed(twisted)}: {torque} against {threshold}."
        sheet.leave_open("torsion", text, [Tag.TORSION], uses=[torque, threshold])


def _perimeter(place: CheckedStation) -> float:
    return float(shapely.convex_hull(place.section.geometry.polygon).length)


# The modes left out


def _judge_missing_mass(
    sheet: Sheet, checked: Checked, quakes: Sequence[Earthquake], margins: Margins
) -> None:
    """A stiff part may have its own mode beyond those found, though they hold 90 % of the whole mass."""
    structures = dict.fromkeys(place.structure for place, _ in checked)
    residuals = {structure: _residual_forces(structure) for structure in structures}
    for quake in quakes:
        accelerations = {structure: _highest_beyond_the_modes(structure, quake) for structure in structures}
        missed = []
        for place, result in checked:
            station = place.station
            faces = residuals[place.structure][:, station.at[0]]
            per_unit = (1 - station.share) * faces[:, 0] + station.share * faces[:, 1]
            residual = np.linalg.norm(accelerations[place.structure][:, None] * per_unit, axis=0)
            if margins.rise(place, result, quake, np.hypot(seismic_peaks(place, quake), residual)).matters:
                missed.append(place.title)
        if missed:
            sheet.leave_open(
                f"missing_mass.{quake.name}",
                f"Under the {quake.name}, the mass that the modes leave out may take {listed(missed)} past a limit.",
                OF_STRENGTH,
                advice="Ask for more `modes`.",
                earthquake=quake.name,
                reference=EM("4-2c"),
            )


def _residual_forces(structure: Structure) -> Floats:
    """(3, elements, 2, 6) under a unit acceleration along each axis, less the part that the modes hold."""
    modes = structure.modes
    masses = structure.system.frame.masses
    residuals = np.zeros((3, *modes.shapes.forces.shape[1:]))
    for axis in structure.axes:
        inertia = np.zeros_like(masses)
        inertia[:, axis] = masses[:, axis]
        in_modes = np.tensordot(modes.participation[:, axis] / modes.frequencies**2, modes.shapes.forces, 1)
        residuals[axis] = solve(structure.system, Loads(inertia)).forces - in_modes
    return residuals


def _highest_beyond_the_modes(structure: Structure, quake: Earthquake) -> Floats:
    """Along each axis, the greatest spectral acceleration at any period shorter than the last mode's."""
    last = structure.modes.periods.min()
    periods = [last, *(corner for corner in quake.spectrum.corners if corner < last)]
    horizontal = quake.horizontal(periods).max()
    return np.array([horizontal, horizontal, quake.vertical(periods).max() if 2 in structure.axes else 0.0])


# The directions left out of a mass


def _judge_directions_left_out(
    sheet: Sheet, checked: Checked, quakes: Sequence[Earthquake], margins: Margins
) -> None:
    """A weight that is given no mass along some axis is put there at the peak of the spectrum."""
    structure = checked[0][0].structure
    if structure.masses_left_out is None:
        return
    forces = []
    for axis in structure.axes:
        inertia = np.zeros_like(structure.system.frame.masses)
        inertia[:, axis] = structure.masses_left_out[:, axis]
        forces.append(solve(structure.system, Loads(inertia)).forces)
    at_faces = np.linalg.norm(forces, axis=0)
    for quake in quakes:
        missed = []
        for place, result in checked:
            added = quake.Sa_max.si * at_faces[place.station.at]
            if margins.rise(place, result, quake, seismic_peaks(place, quake) + added).matters:
                missed.append(place.title)
        if missed:
            sheet.leave_open(
                f"directions.{quake.name}",
                f"A weight has no mass in a direction that is shaken. Under the {quake.name}, its inertia may take "
                f"{listed(missed)} past a limit.",
                OF_STRENGTH,
                advice=IN_EVERY_DIRECTION,
                earthquake=quake.name,
            )
