"""The capacity spectrum method (EM D-8c(5)), as a second opinion on the target displacement."""

from dataclasses import dataclass
from math import ceil

import numpy as np

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.nonlinear.capacity import hysteretic_damping, performance_point, up_to
from quakesheet.project.source import key_text
from quakesheet.provisions.ground_motion import DAMPING_RATIOS
from quakesheet.provisions.sources import EM
from quakesheet.sheet import NotEvaluated, Sheet, Value, amount
from quakesheet.sheet.figures import Axis, Layer, Line, Panel, Points
from quakesheet.sheet.measures import ACCELERATION, DISPLACEMENT, PERCENT, RATIO

from .inputs import Pushed
from .push import Push, PushMode

POOR_LOOPS = 1 / 3
METHOD = "At the secant period, with damping by Table B-5 up to 20 %"


def damping_share(sheet: Sheet, inputs: Pushed) -> Value:
    """The share of a full bilinear loop's damping that is counted."""
    return inputs.damping_share or sheet.unconfirmed(
        "kappa",
        POOR_LOOPS,
        RATIO,
        "Share of a full hysteresis loop that damps the capacity spectrum",
        key=key_text((*inputs.key, "damping_share")),
        reason="Program default for pinched, degrading loops, not verified. Confirm against ATC-40. No verdict rests on it.",
        symbol="kappa",
    )


@dataclass(frozen=True)
class PerformancePoint:
    """Where the capacity spectrum meets the demand at the damping reached."""

    displacement: float  # of the control node
    acceleration: float
    damping: float


def write_performance_point(sheet: Sheet, push: Push, quake: Earthquake, share: Value) -> tuple[Value, Panel]:
    """Write the control node's displacement at the performance point, and return it with the plot that finds it."""
    mode = push.mode
    displacement, shear = up_to(push.path.displacement, push.path.base_shear, push.last_sound)
    S_d = displacement / mode.participation
    S_a = shear / (mode.mass_share * mode.total_mass)
    damping = np.minimum(quake.damping.si + share.si * hysteretic_damping(S_d, S_a), DAMPING_RATIOS[-1])
    cause = "the demand lies beyond " + ("failure" if push.failure else "the end of the push")
    try:
        state = performance_point(S_d, S_a, damping, quake.spectrum.horizontal)
    except NotEvaluated as error:
        state = None
        cause = str(error)

    point = None
    reached = float(damping[-1])
    note = ""
    if state is not None:
        states = np.arange(len(S_d))
        point = PerformancePoint(
            *(float(np.interp(state, states, each)) for each in (displacement, S_a, damping))
        )
        reached = point.damping or reached
        note = f"The damping there is {amount(reached, PERCENT, figures=2)}."
    found = sheet.computed(
        "delta_P",
        point.displacement if point else None,
        DISPLACEMENT,
        "Displacement by the capacity spectrum, for comparison",
        METHOD,
        symbol="delta_P",
        reference=EM("D-8c(5)"),
        uses=[share, quake.Sa_max],
        note=note,
        cause=cause,
    )
    return found, _spectrum_panel(mode, S_d, S_a, quake, reached, point)


def _spectrum_panel(
    mode: PushMode,
    S_d: Floats,
    S_a: Floats,
    quake: Earthquake,
    damping: float,
    point: PerformancePoint | None,
) -> Panel:
    periods = np.minimum(np.geomspace(0.1, 10, 120) * mode.period, quake.spectrum.longest_period)
    layers: list[Layer] = [Line(S_d, S_a, "Capacity", "strong")]
    ratios = dict.fromkeys(round(each, 3) for each in (quake.damping.si, damping))
    for ratio, label in zip(ratios, ("Demand", "Demand at the damping reached"), strict=False):
        demand = quake.horizontal(periods, ratio)
        layers.append(Line(demand * (periods / (2 * np.pi)) ** 2, demand, label))
    end = 1.1 * S_d[-1]
    if point:
        layers.append(
            Points(
                [point.displacement / mode.participation], [point.acceleration], "Performance point", "star"
            )
        )
    if point and point.displacement:
        end = min(end, max(4 * point.displacement / mode.participation, S_d[-1] / 5))
    return Panel(
        Axis("Spectral displacement", DISPLACEMENT, low=0, high=end),
        Axis("Spectral acceleration", ACCELERATION, low=0),
        layers,
        f"{quake.name}, {amount(damping, PERCENT, figures=2)} damping",
    )


def draw_spectra(sheet: Sheet, panels: list[Panel]) -> None:
    """The plots of all the earthquakes, up to three abreast."""
    sheet.figure(
        "spectra",
        "Capacity spectrum and demand",
        *panels,
        columns=min(len(panels), 3),
        height=0.06 + 0.33 * ceil(len(panels) / 3),
        reference=EM("Figure D-7"),
        note="The capacity curve is that of the first mode's oscillator. No verdict rests on the performance point.",
    )
