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
from quakesheet.provisions.dynamics import LEAST_MODAL_MASS
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Value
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
class Shaking:
    """A motion's components in the plane of the section, at the step of the analysis."""

    time_step: float
    horizontal: Floats
    vertical: Floats | None


def record_modes(
    sheet: Sheet, basis: ModalBasis, ways: tuple[str, ...] = _WAYS
) -> tuple[list[Mode], list[Value]]:
    """Store the modes as `mode1.period` and so on, and the share of the mass in them all, each way."""
    modes, quiet = [], sheet.quiet()
    for number, (omega, shares) in enumerate(
        zip(basis.frequencies, basis.mass_ratios.round(4), strict=True), 1
    ):
        mode, of = quiet.part(f"mode{number}"), f"of mode {number}"
        modes.append(
            Mode(
                mode.computed(
                    "period", 2 * np.pi / omega, TIME, f"Period {of}", _EIGEN, symbol=f"T_{number}"
                ),
                mode.computed(
                    "omega", omega, CIRCULAR_FREQUENCY, f"Frequency {of}", _EIGEN, symbol=f"omega_{number}"
                ),
                tuple(
                    mode.computed(f"mass_{axis}", share, PERCENT, f"Effective mass {of}, {way}", "Mode shape")
                    for axis, way, share in zip("xyz", ways, shares, strict=False)
                ),
            )
        )
    totals: list[Value] = [
        quiet.computed(f"mass_{axis}", total, PERCENT, f"Mass in the modes, {way}", "Sum of effective masses")
        for axis, way, total in zip("xyz", ways, basis.mass_ratios.sum(axis=0), strict=False)
    ]
    return modes, totals


def write_modes(sheet: Sheet, basis: ModalBasis, ways: tuple[str, ...] = _WAYS, along: int = 0) -> list[Mode]:
    """Record the modes and tabulate the first. Warn if they carry too little of the mass in the way `along` the stream."""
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
    if (carried := totals[along]).si < LEAST_MODAL_MASS:
        text = (
            f"The modes carry {carried} of the dam's mass along the stream, which is under 90 %. The static "
            "correction does not amplify the rest: add modes."
        )
        sheet.warn("mass", text, EM("4-2c"), [carried])
    return modes


def refuse_too_long(motion: Sampling, elements: int, parts: int = 1) -> None:
    """Refuse a motion that takes too many steps, when each of its own is divided into `parts`."""
    steps = motion.samples * parts
    if steps > MOST_STEPS or steps * elements > MOST_STRESSES:
        raise Invalid(
            f'"{motion.name}" takes at least {steps:,} steps of {elements:,} elements; the limits are {MOST_STEPS:,} '
            f"steps and {MOST_STRESSES:,} for the product. Use a shorter record or larger elements",
            "records",
        )


def shaking(motion: Motion, fundamental_period: float, elements: int, component: str = "h1") -> Shaking:
    """The motion in steps short enough to catch the peaks at half the fundamental period."""
    parts = int(subdivisions(motion.time_step, fundamental_period / 2))
    refuse_too_long(Sampling.of(motion), elements, parts)
    vertical = None if motion.vertical is None else subdivide(motion.vertical, parts)
    return Shaking(motion.time_step / parts, subdivide(horizontal_of(motion, component), parts), vertical)
