"""Whether an earthquake's motions are enough to judge an arch dam: in components, in number and in strength."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.motions import Motion, warn_of_few_sets
from quakesheet.methods.shaking import require_three_sets
from quakesheet.methods.suite_strength import Demand, compare_with_spectrum
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag

from .model import COMPONENTS, ArchModel

IN_TIME = (Tag.TIME_HISTORY, Tag.NONLINEAR_DYNAMIC)
NOTABLE_MASS = 0.25  # of that in the heaviest mode of the same direction


def require_full_suite(sheet: Sheet, suite: Sequence[Motion], quake: Earthquake) -> None:
    """Time histories settle nothing without three components, nor under an MDE without three sets."""
    if quake.level == "OBE":
        warn_of_few_sets(sheet, suite)
    else:
        require_three_sets(sheet, len(suite), quake.name, IN_TIME)
    if short := [motion.name for motion in suite if len(motion.components) < len(COMPONENTS)]:
        sheet.leave_open(
            "components",
            f"An arch dam needs three components of ground motion, and these have fewer: {', '.join(short)}.",
            IN_TIME,
            advice="Give each set `h1`, `h2` and `vertical`.",
            earthquake=quake.name,
            reference=EM("4-3a(4)"),
        )


def compare_suite(
    sheet: Sheet, context: Context, model: ArchModel, suite: Sequence[Motion], quake: Earthquake, stage: Tag
) -> None:
    """Compare each component with the spectrum at two modes of its direction: the first of note, and the heaviest."""
    demands = []
    for component, masses in zip(COMPONENTS, model.basis.mass_ratios.T, strict=True):
        first = np.argmax(masses >= NOTABLE_MASS * masses.max())
        periods = model.basis.periods[[first, masses.argmax()]]
        demands.append(Demand((component,), periods.tolist()))
    compare_with_spectrum(sheet, context, suite, quake, demands, stage)
