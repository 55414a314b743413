"""The natural modes of a dam, and the ground motions that drive those of a plane model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.motions import Motion, horizontal_of
from quakesheet.chapters.motions.sampling import Sampling
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.oscillator import subdivide, subdivisions
from quakesheet.mechanics.superposition import ModalBasis
from quakesheet.project.fields import Invalid
from quakesheet.provisions.accelerograms import RIGID_PERIOD
from quakesheet.provisions.dynamics import LEAST_MODAL_MASS
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, amount
from quakesheet.sheet.measures import CIRCULAR_FREQUENCY, FREQUENCY, PERCENT, TIME

MOST_STEPS = 100_000
MOST_STRESSES = 2_000_000_000  # elements times steps, in one record
MOST_LISTED = 12
_EIGEN = "Eigenvalue of the stiffness and lumped mass"
_WAYS = ("horizontal", "vertical")


@dataclass(frozen=True)
class Mode:
    """The records of one mode."""

    period: Value
    omega: Value
    masses: tuple[Value, ...]  # horizontal and vertical effective mass, over the mass that is free to move


@dataclass(frozen=True, eq=False)
class PlaneMotion:
    """A motion's components in the plane of the section, at the step of the analysis."""

    time_step: float
    horizontal: Floats
    vertical: Floats | None


def record_modes(
    sheet: Sheet, basis: ModalBasis, ways: tuple[str, ...] = _WAYS
) -> tuple[list[Mode], list[Value]]:
    """Store the modes as `mode1.period` and so on, and the share of the mass in them all, each way."""
    quiet = sheet.quiet()
    modes = []
    mass_ratios = basis.mass_ratios.round(4)  # so that a mode with no mass in one direction shows zero
    for index, omega in enumerate(basis.frequencies):
        modes.append(_record_mode(quiet, index + 1, omega, mass_ratios[index], ways))
    totals: list[Value] = []
    for axis, way, total in zip("xyz", ways, basis.mass_ratios.sum(axis=0), strict=False):
        title = f"Mass in the modes, {way}"
        totals.append(quiet.computed(f"mass_{axis}", total, PERCENT, title, "Sum of effective masses"))
    return modes, totals


def _record_mode(sheet: Sheet, number: int, omega: float, mass_ratios: Floats, ways: tuple[str, ...]) -> Mode:
    part = sheet.part(f"mode{number}")
    title = f"Period of mode {number}"
    period = part.computed("period", 2 * np.pi / omega, TIME, title, _EIGEN, symbol=f"T_{number}")
    title = f"Frequency of mode {number}"
    frequency = part.computed("omega", omega, CIRCULAR_FREQUENCY, title, _EIGEN, symbol=f"omega_{number}")
    masses = []
    for axis, way, share in zip("xyz", ways, mass_ratios, strict=False):
        title = f"Effective mass of mode {number}, {way}"
        masses.append(part.computed(f"mass_{axis}", share, PERCENT, title, "Mode shape"))
    return Mode(period, frequency, tuple(masses))


def write_modes(sheet: Sheet, basis: ModalBasis, ways: tuple[str, ...] = _WAYS, along: int = 0) -> list[Mode]:
    """Record the modes, tabulate the first, and warn if they carry too little of the mass along the stream.

    `ways` names the directions of the basis, and `along` is the index of the one along the stream.
    """
    modes, totals = record_modes(sheet, basis, ways)
    rows: list[list[Value | float | str | None]] = [
        [str(number), mode.period, 1 / mode.period.si, *mode.masses]
        for number, mode in enumerate(modes[:MOST_LISTED], 1)
    ]
    columns = [Column("Mode"), Column("Period", TIME, "T"), Column("Frequency", FREQUENCY, "f")]
    columns += [Column(f"Mass, {way}", PERCENT, figures=3) for way in ways]
    note = (
        "The masses are effective ones, as shares of what is not on a support. The rest moves with the ground, as a "
        "static correction."
    )
    if len(modes) > MOST_LISTED:
        note += f" The period of mode {len(modes)} is {modes[-1].period}."
    rows.append([f"All {len(modes)}", None, None, *totals])
    sheet.table("modes", "Natural modes", columns, rows, emphasis=[len(rows) - 1], note=note)
    carried = totals[along]
    if carried.si < LEAST_MODAL_MASS:
        text = (
            f"The modes carry {carried} of the dam's mass along the stream, which is under 90 %. The static "
            "correction does not amplify the rest: add modes."
        )
        sheet.warn("mass", text, EM("4-2c"), [carried])
    return modes


def leave_open_with_few_modes(sheet: Sheet, basis: ModalBasis, along: int = 0) -> None:
    """The static correction stands only for modes that are too stiff to amplify the ground's motion."""
    carried = basis.mass_ratios[:, along].sum()
    if carried < LEAST_MODAL_MASS and basis.periods[-1] > RIGID_PERIOD:
        sheet.leave_open(
            "modes",
            f"The modes carry too little of the mass, and stop at {amount(basis.periods[-1], TIME, figures=2)}, "
            "where the dam still amplifies the ground's motion.",
            [Tag.RESPONSE_SPECTRUM, Tag.TIME_HISTORY],
            advice="Give more `modes`.",
            reference=EM("4-2c"),
        )


def refuse_too_long(motion: Sampling, elements: int, parts: int = 1) -> None:
    """Refuse a motion that takes too many steps, when each of its own is divided into `parts`."""
    steps = motion.samples * parts
    if steps > MOST_STEPS or steps * elements > MOST_STRESSES:
        raise Invalid(
            f'"{motion.name}" takes at least {steps:,} steps of {elements:,} elements; the limits are {MOST_STEPS:,} '
            f"steps and {MOST_STRESSES:,} for the product. Use a shorter record or larger elements",
            "records",
        )


def shaking(motion: Motion, fundamental_period: float, elements: int, component: str = "h1") -> PlaneMotion:
    """The motion in steps short enough to catch the peaks at half the fundamental period."""
    parts = int(subdivisions(motion.time_step, fundamental_period / 2))
    refuse_too_long(Sampling.of(motion), elements, parts)
    vertical = None if motion.vertical is None else subdivide(motion.vertical, parts)
    return PlaneMotion(motion.time_step / parts, subdivide(horizontal_of(motion, component), parts), vertical)
