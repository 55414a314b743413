"""The one factor by which a set's components are scaled."""

from __future__ import annotations

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import earthquake
from quakesheet.mechanics.accelerogram import peak
from quakesheet.mechanics.artificial import DAMPING
from quakesheet.mechanics.oscillator import pseudo_accelerations
from quakesheet.project.fields import Invalid
from quakesheet.project.records import Scalable
from quakesheet.provisions import accelerograms
from quakesheet.sheet import Column, Sheet, Value, amount
from quakesheet.sheet.measures import ACCELERATION, RATIO, TIME

from .motion import LABELS, Motion, components_in
from .reading import IMPOSSIBLE_PEAK

ORDINATES = 41


def scale_sets(sheet: Sheet, sets: list[Motion], inputs: Scalable, context: Context) -> list[Motion]:
    """Scale each set by its own factor, the first in full and the rest as rows."""
    motions: list[Motion] = []
    rows: list[list[Value | float | str | None]] = []
    held = components_in(sets)
    for one in sets:
        factor = scale_factor(sheet.part(one.name).quiet(bool(motions)), one, inputs, context)
        motion = one.scaled(factor.si if factor else 1.0)
        motions.append(motion)
        peaks = (peak(motion.components[name]) if name in motion.components else None for name in held)
        rows.append([one.name, factor or 1.0, *peaks])
    columns = [
        Column("Set"),
        Column("Factor", RATIO, "SF"),
        *(Column(f"Peak of {LABELS[name]}", ACCELERATION) for name in held),
    ]
    sheet.table("sets", "The sets as the calculations use them", columns, rows)
    return motions


def scale_factor(sheet: Sheet, motion: Motion, inputs: Scalable, context: Context) -> Value | None:
    """The factor that the inputs ask for, if any."""
    factor: Value | None = inputs.scale
    if inputs.scale_to_pga:
        highest = sheet.computed(
            "unscaled_pga",
            peak(motion.horizontals),
            ACCELERATION,
            "Peak horizontal acceleration before scaling",
            "largest sample",
            symbol="a_max",
        )
        target = context.value(inputs.scale_to_pga)
        factor = sheet.step(accelerograms.SCALE_TO_PEAK, name="factor", a_target=target, a_max=highest)
    elif inputs.scale_to_spectrum:
        factor = _to_spectrum(sheet, motion, inputs, context)
    if factor is None:
        return None
    scaled = factor.si * peak(motion.horizontals)
    if not 0 < scaled <= IMPOSSIBLE_PEAK * (1 + 1e-9):
        message = f"this scales {motion.name} to an implausible peak of {amount(scaled, ACCELERATION)}"
        raise Invalid(message, inputs.scaling[0])
    return factor


def _to_spectrum(sheet: Sheet, motion: Motion, inputs: Scalable, context: Context) -> Value:
    assert inputs.scale_to_spectrum and inputs.earthquake  # the model requires both
    shortest, longest = inputs.scale_to_spectrum
    quake = earthquake(context, inputs.earthquake)
    if longest.si > quake.spectrum.longest_period:
        end = amount(quake.spectrum.longest_period, TIME)
        raise Invalid(f"the spectrum of the {quake.name} ends at {end}", "scale_to_spectrum")
    periods = np.linspace(shortest.si, longest.si, ORDINATES)
    method = f"{ORDINATES} evenly spaced periods from {shortest} to {longest}, at 5 % damping"
    wanted = quake.horizontal(periods, DAMPING).sum()
    spectra = pseudo_accelerations(motion.horizontals, motion.time_step, periods, DAMPING).two_sided
    found = spectra.mean(axis=0).sum()
    own = "the record's ordinates" if motion.h2 is None else "the mean ordinates of the two horizontals"
    S_target = sheet.computed(
        "target_sum", wanted, ACCELERATION, f"Sum of the {quake.name}'s ordinates", method, symbol="S_target"
    )
    S_record = sheet.computed("record_sum", found, ACCELERATION, f"Sum of {own}", method, symbol="S_record")
    return sheet.step(accelerograms.SCALE_TO_SPECTRUM, name="factor", S_target=S_target, S_record=S_record)
