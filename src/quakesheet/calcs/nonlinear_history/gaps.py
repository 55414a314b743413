"""The suites and the runs that are too few or too weak to settle anything (EM 3-1e, 3-2)."""

from collections.abc import Sequence

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.motions import Motion, warn_of_few_sets
from quakesheet.methods.shaking import require_three_sets
from quakesheet.methods.suite_strength import Demand, compare_with_spectrum
from quakesheet.methods.yielding.gaps import leave_open_unless_justified
from quakesheet.methods.yielding.inputs import Evaluation
from quakesheet.provisions.nonlinear import Performance
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag

from .shaking import HistoryRun, NonlinearHistory

VERTICAL = 2
LEADING_MASS = (
    0.1  # the motions are compared at each mode with this share of the mass, and at the one with most
)


def leave_few_sets_open(sheet: Sheet, suite: Sequence[Motion], quake: Earthquake, level: Performance) -> None:
    """The manual asks for three sets wherever damage is accepted."""
    if level == "serviceability":
        warn_of_few_sets(sheet, suite)
    else:
        require_three_sets(sheet, len(suite), quake.name, [Tag.NONLINEAR_DYNAMIC])


def leave_components_open(
    sheet: Sheet,
    inputs: Evaluation,
    analysis: NonlinearHistory,
    runs: Sequence[HistoryRun],
    quake: Earthquake,
) -> None:
    """Every run must shake the structure along each axis on which it has mass."""
    subject = analysis.model.subject
    shaken = [run.case.shaken for run in runs]
    if any(each.horizontals < len(subject.sway_axes) for each in shaken):
        sheet.leave_open(
            "one_horizontal",
            f"The structure sways along x and y, but some motions of the {quake.name} have one horizontal component.",
            [Tag.NONLINEAR_DYNAMIC],
            advice="Use sets with both `h1` and `h2`.",
            earthquake=quake.name,
            reference=EM("3-2a"),
        )
    if VERTICAL in analysis.moving_axes and not all(each.vertical for each in shaken):
        leave_open_unless_justified(
            sheet,
            inputs,
            "no_vertical",
            f"The structure asks for vertical shaking, but some motions of the {quake.name} have none.",
            advice="Use sets with a vertical component.",
            earthquake=quake.name,
            reference=EM("3-2a"),
        )


def compare_motions(
    sheet: Sheet, context: Context, analysis: NonlinearHistory, runs: Sequence[HistoryRun], quake: Earthquake
) -> None:
    """Set the components that were run along each axis beside the spectrum, near that axis's leading periods."""
    demands = []
    for axis in analysis.moving_axes:
        names = set()
        for run in runs:
            names |= {name for name, (along, _) in run.case.components.items() if along == axis}
        shares = analysis.mass_ratios[:, axis]
        periods = analysis.modes.periods[shares >= min(LEADING_MASS, shares.max())]
        if names:
            demands.append(Demand(tuple(sorted(names)), periods.tolist()))
    suite = list({run.case.motion.name: run.case.motion for run in runs}.values())
    compare_with_spectrum(sheet, context, suite, quake, demands, Tag.NONLINEAR_DYNAMIC)
