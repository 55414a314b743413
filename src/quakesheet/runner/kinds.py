"""The kinds of calculation. Each is a module of `calcs`, named for its kind and imported on first use.

It has `Inputs`, a model derived from `Calc`; `TITLE`, for a chapter that is given none; and
`run(sheet, inputs, context)`, whose return value other calculations get from `Context.result`.
It may have `screen(inputs, context)`, which is called before any chapter is written, to refuse a model that is too
large. That reads inputs and files, and asks for no chapter.
"""

from __future__ import annotations

from functools import partial
from importlib import import_module
from types import ModuleType

from quakesheet.project.front import Calc

KINDS = (
    # One to a line, in alphabetical order.
    "arch_dam",
    "backfilled_wall",
    "cracked_gravity_dam",
    "custom",
    "dam_histories",
    "displacement_ductility",
    "embankment_dam",
    "frame",
    "gravity_dam",
    "imported_results",
    "intake_tower",
    "member_checks",
    "member_histories",
    "moment_curvature",
    "nonlinear_history",
    "pile_pushover",
    "piles",
    "plain_concrete",
    "pushover",
    "response_envelope",
    "rocking_block",
    "single_pile",
    "sliding_block",
    "stability",
    "verification_case",
    "verification_tally",
)


def module(kind: str) -> ModuleType:
    return import_module(f"quakesheet.calcs.{kind}")


def _inputs(kind: str) -> type[Calc]:
    model: type[Calc] = module(kind).Inputs
    return model


INPUT_MODELS = {kind: partial(_inputs, kind) for kind in KINDS}
