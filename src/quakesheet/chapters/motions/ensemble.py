"""The chapter of an artificial ensemble: how it is made, one sample, and how well the whole fits."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import earthquake
from quakesheet.mechanics.accelerogram import correlation
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.artificial import MOST_REFINED, Ensemble, Modulation, generate
from quakesheet.project.fields import Invalid
from quakesheet.project.records import Artificial
from quakesheet.provisions import accelerograms
from quakesheet.provisions.sources import PEER
from quakesheet.sheet import Column, Sheet, Value, amount, sym
from quakesheet.sheet.measures import ACCELERATION, RATIO, TIME

from . import histories
from .motion import LABELS, Motion, warn_if_coarse, warn_of_few_sets
from .scaling import scale_sets
from .spectra import SpectralFit, Target, periods_asked, targets_of, write_signs, write_statistics

USUAL_RANGE = (0.05, 3.0)  # s
STEPS_IN_SHORTEST_PERIOD = 4
ALLOWED_MISFIT = 0.10
BRACKET = 0.05 * GRAVITY


def write_ensemble(sheet: Sheet, name: str, inputs: Artificial, context: Context) -> list[Motion]:
    """Generate and present the ensemble. Its sets are named `NAME_1`, `NAME_2` and so on."""
    quake = earthquake(context, inputs.earthquake)
    step = inputs.time_step.si
    span = _period_range(inputs, quake.spectrum.longest_period)
    targets = targets_of(quake, inputs.h2_ratio.si if inputs.h2_ratio else 1.0)
    _describe(sheet, inputs, span)
    modulation = _modulation(sheet, inputs)

    made: dict[str, Ensemble] = {}
    for stream, component in enumerate(LABELS):
        if component in inputs.components:
            context.progress(f"Generating {name}", len(made) / len(inputs.components))
            random = np.random.default_rng([inputs.seed, stream])
            target = _extended(targets[component], quake.spectrum.longest_period)
            made[component] = generate(target, (span[0], span[1]), modulation, step, inputs.count, random)
    motions = []
    for index in range(inputs.count):
        components = {component: ensemble.accelerations[index] for component, ensemble in made.items()}
        set_name = f"{name}_{index + 1}"
        motions.append(
            Motion(set_name, step, components, sheet.draft.id, quake.name, artificial=True, in_suite=True)
        )
    warn_of_few_sets(sheet, motions)
    warn_if_coarse(sheet, motions, periods_asked(inputs))

    histories.draw_histories(sheet, motions[0], f"Histories of the artificial set {motions[0].name}")
    _list_measures(sheet, motions)
    fits = write_statistics(sheet, motions, inputs, targets, span)
    _report_fit(sheet, fits, made)
    if len(made) > 1:
        _report_correlation(sheet, motions)
    if inputs.scaling:
        sheet.text(
            f"All the above is before scaling. Once scaled, the sets need not follow the {quake.name}'s spectrum."
        )
        motions = scale_sets(sheet, motions, inputs, context)
    write_signs(sheet, motions)
    return motions


def _period_range(inputs: Artificial, spectrum_end: float) -> Floats:
    shortest = STEPS_IN_SHORTEST_PERIOD * inputs.time_step.si
    if inputs.period_range is None:
        span = np.array([max(USUAL_RANGE[0], shortest), min(USUAL_RANGE[1], spectrum_end)])
    else:
        span = np.array([period.si for period in inputs.period_range])
    if span[0] < shortest * (1 - 1e-9):
        raise Invalid(
            f"at this time step the shortest period to match is {amount(shortest, TIME)}", "period_range"
        )
    if not span[0] < span[1] <= spectrum_end:
        raise Invalid(
            f"the spectrum of the {inputs.earthquake} ends at {amount(spectrum_end, TIME)}", "period_range"
        )
    return span


def _extended(target: Target, end: float) -> Target:
    """The target, falling as 1/T past its end, since the fit needs a margin beyond the periods matched."""
    return lambda periods: target(np.minimum(periods, end)) * np.minimum(end / periods, 1)


def _describe(sheet: Sheet, inputs: Artificial, span: Floats) -> None:
    weaker = f" That of H2 is {inputs.h2_ratio} times that of H1." if inputs.h2_ratio else ""
    refined = ", and then by least squares" if inputs.count <= MOST_REFINED else ""
    sheet.text(
        "These motions are artificial: no instrument recorded them. Each component is a sum of cosines "
        "with its own random phases, modulated in time, less a modulated cubic that leaves the ground at "
        "rest where it began. The sets share the amplitudes, which are corrected until the mean spectrum "
        f"follows the {inputs.earthquake}'s at 5 % damping from {amount(span[0], TIME)} to "
        f"{amount(span[1], TIME)}, by the ratio of the two (Eq. 4.10){refined}.{weaker}",
        PEER("4.3.1"),
    )
    sheet.assume(
        "artificial",
        "Artificial motions vary less from one to the next than recorded ones, and hold no near-fault pulse. "
        "Nonlinear response to them may differ from that to records of the same spectrum.",
        PEER("4.3.1, 4.3.2"),
    )


def _modulation(sheet: Sheet, inputs: Artificial) -> Modulation:
    t_1 = sym("t_1")
    t_2 = sym("t_2")
    c = sym("c")
    sheet.text(
        f"The intensity rises as √(t/{t_1}) until {t_1} = {inputs.rise_time}, holds until {t_2}, and then "
        f"decays as exp[−{c}(t\u00a0−\u00a0{t_2})]. {accelerograms.MODULATION_NOTE}",
        accelerograms.MODULATION,
    )
    start: Value = inputs.decay_start or sheet.step(accelerograms.DECAY_START, t_r=inputs.duration)
    rate: Value = inputs.decay_rate or sheet.step(accelerograms.DECAY_RATE, t_r=inputs.duration, t_2=start)
    return Modulation(inputs.rise_time.si, start.si, rate.si, inputs.duration.si)


def _list_measures(sheet: Sheet, motions: list[Motion]) -> None:
    rows: list[list[Value | float | str]] = []
    for name in motions[0].components:
        each = [
            histories.measures_of(
                sheet.part(f"set{n}.{name}"), motion.components[name], motion.time_step, BRACKET
            )
            for n, motion in enumerate(motions, 1)
        ]
        if len(each) == 1:
            rows.append([LABELS[name], *each[0]])
            continue
        by_measure = [sorted(values, key=lambda value: value.si) for values in zip(*each, strict=True)]
        rows.append([f"{LABELS[name]}, least", *(values[0] for values in by_measure)])
        rows.append(
            [f"{LABELS[name]}, mean", *(float(np.mean([one.si for one in values])) for values in by_measure)]
        )
        rows.append([f"{LABELS[name]}, greatest", *(values[-1] for values in by_measure)])
    note = histories.measures_note(amount(BRACKET, ACCELERATION))
    sheet.table(
        "measures",
        "Measures of the artificial sets",
        histories.COLUMNS,
        rows,
        reference=accelerograms.ARIAS_INTENSITY,
        note=note,
    )


def _report_fit(sheet: Sheet, fits: dict[str, SpectralFit], made: dict[str, Ensemble]) -> None:
    columns = [
        Column("Component"),
        Column("Corrections", RATIO),
        Column("Least", RATIO, figures=3),
        Column("Greatest", RATIO, figures=3),
    ]
    rows: list[list[Value | float | str]] = [
        [LABELS[name], made[name].iterations, fit.least, fit.greatest] for name, fit in fits.items()
    ]
    sheet.table("fit", "Mean spectrum over its target, across the periods matched", columns, rows)
    for name, fit in fits.items():
        if max(1 - fit.least.si, fit.greatest.si - 1) > ALLOWED_MISFIT:
            sheet.warn(
                f"{name}.misfit",
                f"The mean spectrum of {LABELS[name]} is {fit.least} to {fit.greatest} times its target, more than "
                "10 % off. Ask for more sets, a longer duration or a narrower period range.",
                uses=[fit.least, fit.greatest],
            )


def _report_correlation(sheet: Sheet, motions: list[Motion]) -> None:
    pairs = (pair for motion in motions for pair in combinations(motion.components.values(), 2))
    sheet.computed(
        "correlation",
        max(abs(correlation(*pair)) for pair in pairs),
        RATIO,
        "Largest correlation between two components of a set",
        "over the whole duration; it arises by chance, since their phases are independent",
        symbol="rho",
    )
