"""Sections that a time history yields, outside the range of the linear criteria."""

from collections.abc import Mapping, Sequence

import numpy as np

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.sections import DrawnSection
from quakesheet.mechanics.arrays import Floats
from quakesheet.methods.members import moment_strength
from quakesheet.methods.members.ranges import (
    FRACTURE,
    HIGH_AXIAL_LOAD,
    is_high_axial_load,
    is_lightly_reinforced,
)
from quakesheet.project.members import ReinforcedCriteria
from quakesheet.sheet import Sheet
from quakesheet.sheet.measures import FORCE

from .superposition import FollowedSection, MotionResponse


def leave_yielding_open(
    sheet: Sheet,
    outcomes: Sequence[MotionResponse],
    static_loads: Mapping[FollowedSection, float],
    quake: Earthquake,
    criteria: ReinforcedCriteria,
) -> None:
    """Leave flexure open where a section yields under a high axial load, or with too little steel."""
    heavily_loaded = []
    lightly_reinforced = []
    for group in outcomes[0].forces:
        peaks = np.max([outcome.forces[group] for outcome in outcomes], axis=0)
        for place, forces in zip(group.places, peaks, strict=True):
            if max(outcome.peaks[place] for outcome in outcomes) <= 1:
                continue
            if is_high_axial_load(place.section, forces[0]):
                heavily_loaded.append(place.title)
            if _may_fracture(place.section, static_loads[place], forces[1:3]):
                lightly_reinforced.append(place.title)
    HIGH_AXIAL_LOAD.write(sheet, heavily_loaded, quake.name, criteria)
    FRACTURE.write(sheet, lightly_reinforced, quake.name, criteria)


def _may_fracture(section: DrawnSection, static_load: float, moments: Floats) -> bool:
    """Whether it is lightly reinforced about the axis that leads, or about one that yields by itself."""
    trial = Sheet.blank()
    axial = trial.computed("P", static_load, FORCE, "Axial load", "Static")
    strengths = [moment_strength(trial.part(axis), section, axial, axis) for axis in "xy"]
    ratios = moments / [strength.nominal.value or np.inf for strength in strengths]
    return any(
        is_lightly_reinforced(strength) and ratio >= min(ratios.max(), 1.0)
        for strength, ratio in zip(strengths, ratios, strict=True)
    )
