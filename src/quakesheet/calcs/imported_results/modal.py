"""Modal forces, brought to one scale: those of a spectral acceleration of 1 g along each ground axis."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake, earthquake
from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.modal_combination import combine_modes
from quakesheet.project.fields import Invalid
from quakesheet.readers.exports.forces import FORCES, Export
from quakesheet.readers.exports.modes import Modes
from quakesheet.readers.modal_responses import AXES

from .inputs import ByDirection, Inputs, by_direction
from .reading import require_modes

PROPORTIONAL = 0.02


@dataclass(frozen=True, eq=False)
class ModalForces:
    """Signed forces (places, ground axes x y z, modes, 5) per g. They are zero along an axis not shaken."""

    periods: Floats
    per_g: Floats
    axes: list[int]

    def peaks(self, quake: Earthquake) -> dict[str, Floats]:
        """(places, 5) by direction, combined by CQC."""
        peaks = {}
        for axis in self.axes:
            in_g = _ordinates(quake, axis, self.periods) / GRAVITY
            by_mode = np.einsum("pnf,n->npf", self.per_g[:, axis], in_g)  # places, modes, forces
            peaks[AXES[axis]] = combine_modes(by_mode, self.periods, quake.damping.si)
        return peaks


def _ordinates(quake: Earthquake, axis: int, periods: Floats) -> Floats:
    return quake.vertical(periods) if axis == 2 else quake.horizontal(periods)


def modal_forces(inputs: Inputs, export: Export, modes: Modes, context: Context) -> ModalForces:
    """The modal forces per g, from the forces of the mode shapes or from each mode's peaks."""
    assert inputs.modal is not None
    if isinstance(inputs.modal, str):
        return _from_shapes(inputs, inputs.modal, export, modes)
    return _from_peaks(inputs, inputs.modal, export, modes, context)


def _zero_forces(export: Export, modes: Modes) -> Floats:
    return np.zeros((len(export.places), len(AXES), len(modes.periods), len(FORCES)))


def _from_shapes(inputs: Inputs, case: str, export: Export, modes: Modes) -> ModalForces:
    """Each shape's forces, times its participation factor and the spectral displacement of 1 g."""
    assert modes.participation is not None
    shapes = _by_mode(inputs, export, case, modes)
    displacements = GRAVITY * (modes.periods / (2 * np.pi)) ** 2
    axes = [axis for axis in range(3 if inputs.vertical else 2) if modes.participation[:, axis].any()]
    if not axes:
        raise Invalid("every participation factor is zero", "modal")
    per_g = _zero_forces(export, modes)
    for axis in axes:
        per_g[:, axis] = shapes * (modes.participation[:, axis] * displacements)[:, None]
    return ModalForces(modes.periods, per_g, axes)


def _from_peaks(
    inputs: Inputs, peaks: ByDirection, export: Export, modes: Modes, context: Context
) -> ModalForces:
    """Each mode's peak forces, over the spectral acceleration in g that gave them."""
    per_g = _zero_forces(export, modes)
    cases = {AXES.index(direction): name for direction, name in by_direction(peaks).items()}
    for axis, name in cases.items():
        applied = _applied(inputs, axis, modes.periods, context)
        per_g[:, axis] = _by_mode(inputs, export, name, modes) * (GRAVITY / applied)[:, None]
    if modes.participation is not None and {0, 1} <= cases.keys():
        _require_proportion(per_g, modes.participation)
    return ModalForces(modes.periods, per_g, list(cases))


def _applied(inputs: Inputs, axis: int, periods: Floats, context: Context) -> Floats:
    """The spectral accelerations that the program used."""
    if inputs.responses_per:
        return np.full(len(periods), inputs.responses_per.si)
    applied = _ordinates(earthquake(context, inputs.spectrum or "", may_be_reduced=True), axis, periods)
    if not (applied > 0).all():
        raise Invalid("this spectrum is zero at the period of a mode", "spectrum")
    return applied


def _by_mode(inputs: Inputs, export: Export, name: str, modes: Modes) -> Floats:
    """A case's forces, which must have exactly one step for each mode."""
    require_modes(export, name)
    case = export.cases[name]
    count = len(modes.numbers)
    numbered = inputs.program == "OpenSees" or np.array_equal(case.steps, modes.numbers)
    if case.nature == "times" or len(case.steps) != count or not numbered:
        raise Invalid(
            f'case "{name}" must have a row for each of modes 1 to {count} and no other, and it has '
            f"{len(case.steps)}. Results that are already combined cannot make an ellipse",
            "modal",
        )
    return case.forces


def _require_proportion(per_g: Floats, participation: Floats) -> None:
    """Shaking along x and along y excites one shape, in the ratio of its participation factors."""
    factors = participation[:, :2] / np.maximum(np.hypot(*participation[:, :2].T), 1e-300)[:, None]
    across = per_g[:, 0] * factors[:, 1, None] - per_g[:, 1] * factors[:, 0, None]
    sizes = np.abs(per_g[:, :2]).max(axis=(0, 1, 2))
    wrong = (np.abs(across) > PROPORTIONAL * sizes + 1e-6 * sizes.max()).any(axis=(0, 2))
    if wrong.any():
        raise Invalid(
            f"the forces of mode {wrong.argmax() + 1} along x and y are not in the ratio of its participation "
            "factors: take both from one run, under one spectrum, with no static load on the model",
            "modal",
        )
