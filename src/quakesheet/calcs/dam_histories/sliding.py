"""Imported section forces against the resistance to sliding."""

from __future__ import annotations

import numpy as np

from quakesheet.errors import hint
from quakesheet.methods.dams.sliding import ForceHistory, SlidingPlane, check_planes
from quakesheet.project.fields import Invalid
from quakesheet.provisions.sources import EM
from quakesheet.readers.dam_histories import Histories, read_forces
from quakesheet.readers.text import DataFile
from quakesheet.sheet import Input, Measure, Sheet, Tag, Value
from quakesheet.sheet.measures import AREA, FORCE, LENGTH
from quakesheet.sheet.quantities import described

from .inputs import ImportedPlane, Inputs
from .sampling import question_sampling


def write_sliding(sheet: Sheet, inputs: Inputs, earthquake: str) -> None:
    """Check the least instantaneous sliding factor on each plane."""
    sheet.heading("Sliding", EM("7-3c(1)"))
    histories, measure = _read_histories(sheet, inputs, earthquake)
    dry = [f"“{name}”" for name, plane in inputs.planes.items() if plane.uplift is None]
    if dry:
        sheet.assume(
            "uplift", f"No uplift is given for {', '.join(dry)}, so it is already taken off the normal force."
        )
    planes = {
        name: _plane(sheet.quiet().part(name), name, plane, measure) for name, plane in inputs.planes.items()
    }
    check_planes(sheet, planes, histories, measure, earthquake, inputs.required_sliding_factor)


def _read_histories(
    sheet: Sheet, inputs: Inputs, earthquake: str
) -> tuple[dict[str, list[ForceHistory]], Measure]:
    """Every motion's forces by plane, and whether they are whole forces or those of a slice."""
    sign = 1 if inputs.positive_force == "compression" else -1
    histories: dict[str, list[ForceHistory]] = {name: [] for name in inputs.planes}
    first_measure = None
    for motion, file in inputs.force_files.items():
        forces, measure = read_forces(file, next(iter(inputs.planes)))
        first_measure = first_measure or measure
        if measure != first_measure:
            raise file.error(None, f"expected {described(first_measure)}, as in the first table of forces")
        for name, (normal, shear) in zip(forces.names, forces.values, strict=True):
            if name not in histories:
                raise file.error(None, f'the plane "{name}" has no table under planes{hint(name, histories)}')
            if sign * np.median(normal) <= 0:
                raise file.error(
                    None, f'"{name}" is mostly in tension: add the static loads, or set positive_force'
                )
            histories[name].append(ForceHistory(motion, "", forces.time_step, sign * normal, shear))
        _refuse_missing_planes(inputs, forces, file)
        question_sampling(sheet, motion, forces, Tag.SLIDING, earthquake)
    assert first_measure is not None
    return histories, first_measure


def _refuse_missing_planes(inputs: Inputs, forces: Histories, file: DataFile) -> None:
    for name in inputs.planes:
        if name not in forces.names:
            raise file.error(
                None, f'the plane "{name}" has no forces here: every motion must give every plane'
            )


def _plane(sheet: Sheet, name: str, plane: ImportedPlane, force: Measure) -> SlidingPlane:
    """A plane's resistance. An area or an uplift that is not given is recorded as zero."""
    title = f"Plane “{name}”"

    def given_or_zero(given: Input | None, symbol: str, quantity: str, measure: Measure) -> Value:
        if given is None:
            return sheet.computed(
                symbol, 0.0, measure, f"{title}: {quantity}", "None is given", symbol=symbol
            )
        if given.measure.dimension != measure.dimension:
            raise Invalid(f"expected {described(measure)}, to go with the tables of forces", at=given)
        return given

    area = given_or_zero(plane.area, "A", "area on which cohesion acts", AREA if force == FORCE else LENGTH)
    uplift = given_or_zero(plane.uplift, "U", "uplift", force)
    return SlidingPlane(title, plane.friction_angle, plane.cohesion, area, uplift)
