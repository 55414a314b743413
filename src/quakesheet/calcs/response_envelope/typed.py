"""Responses typed in the project file, as arrays."""

from __future__ import annotations

import numpy as np

from quakesheet.errors import hint
from quakesheet.mechanics.arrays import Floats
from quakesheet.project.fields import Invalid, Model
from quakesheet.readers.modal_responses import AXES, MemberResponses
from quakesheet.sheet import Input, Measure
from quakesheet.sheet.quantities import described

from .inputs import Inputs


def measures_of(state: dict[str, Input]) -> dict[str, Measure]:
    """The responses that a typed state names."""
    for name, given in state.items():
        if not (name.isidentifier() and len(name) <= 20):
            raise Invalid("name a response with at most 20 letters, digits and underscores", at=given)
    return {name: given.measure for name, given in state.items()}


def vector(
    state: dict[str, Input],
    responses: dict[str, Measure],
    needed: list[str],
    what: str,
    owner: Model,
    *key: str | int,
) -> Floats:
    """A typed state in the order of `responses`. It must have those `needed`; the rest are zero if absent."""
    for name, given in state.items():
        if name not in responses:
            raise Invalid(f"unknown response{hint(name, responses)}", at=given)
        if given.measure.dimension != responses[name].dimension:
            raise Invalid(f"expected {described(responses[name])}", at=given)
    if missing := [name for name in needed if name not in state]:
        raise Invalid(f"{what} has no {', '.join(missing)}: give it, even if it is zero", *key, at=owner)
    return np.array([state[name].si if name in state else 0.0 for name in responses])


def _axes_given(inputs: Inputs) -> list[str]:
    """The axes along which any mode has responses."""
    axes = [axis for axis in AXES if any(getattr(mode, axis) for mode in inputs.modes)]
    if not axes:
        raise Invalid("a mode needs its responses along x, y or z", at=inputs.modes[0])
    return axes


def _responses_given(inputs: Inputs, responses: dict[str, Measure]) -> list[str]:
    """The responses that the static state or any mode names."""
    named = set(inputs.static or {})
    for mode in inputs.modes:
        for axis in AXES:
            named.update(getattr(mode, axis) or {})
    return [name for name in responses if name in named]


def typed_member(name: str, inputs: Inputs, responses: dict[str, Measure]) -> MemberResponses:
    """The typed modes. A response or an axis that appears anywhere must appear in every mode."""
    static = inputs.static or {}
    axes = _axes_given(inputs)
    needed = list(responses) if inputs.capacity else _responses_given(inputs, responses)
    modal = np.zeros((len(AXES), len(inputs.modes), len(responses)))
    for index, mode in enumerate(inputs.modes):
        for axis in axes:
            state = getattr(mode, axis)
            if state is None:
                raise Invalid(f"mode {index + 1} has no responses along {axis}, as other modes have", at=mode)
            modal[AXES.index(axis), index] = vector(
                state, responses, needed, f"mode {index + 1} along {axis}", mode, axis
            )
    return MemberResponses(
        name,
        vector(static, responses, needed, "the static state", inputs, "static"),
        modal,
        np.array([mode.period.si for mode in inputs.modes]),
        np.array([mode.damping.si if mode.damping else np.nan for mode in inputs.modes]),
    )
