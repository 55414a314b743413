"""The chapters of `[records.*]`, and the motions that calculations take from them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import cast

from quakesheet.chapters.context import Context
from quakesheet.project.fields import Invalid, Model
from quakesheet.project.records import MOST_SETS, Artificial, Recorded, Suite
from quakesheet.sheet import Sheet

from .ensemble import write_ensemble
from .motion import Motion, SignCase, horizontal_of, sign_cases, warn_of_few_sets
from .recorded import write_recorded
from .suite import write_suite

__all__ = ["Motion", "SignCase", "horizontal_of", "motions", "sign_cases", "warn_of_few_sets"]

TITLES = {
    "recorded": "Recorded motion",
    "suite": "Suite of recorded motions",
    "artificial": "Artificial motions",
}


def motions(context: Context, names: Sequence[str]) -> list[Motion]:
    """The sets of components that these records, suites and ensembles hold."""
    found: dict[str, Motion] = {}
    for name in names:
        title = f"{TITLES[_entry(context, name).kind]}: {name}"
        for motion in context.chapter(("records", name), title, partial(_write, name)):
            if found.setdefault(motion.name, motion) is not motion:
                raise Invalid(f'the set "{motion.name}" comes twice: list it, or its suite, once', "records")
    if len(found) > MOST_SETS:
        raise Invalid(
            f"a calculation takes at most {MOST_SETS} sets of motion, and these are {len(found)}", "records"
        )
    return list(found.values())


def _entry(context: Context, name: str) -> Recorded | Suite | Artificial:
    return cast(Recorded | Suite | Artificial, context.entry("records", name, Model))


def _write(name: str, sheet: Sheet, context: Context) -> list[Motion]:
    inputs = _entry(context, name)
    if isinstance(inputs, Recorded):
        return [write_recorded(sheet, name, inputs, context)]
    if isinstance(inputs, Artificial):
        return write_ensemble(sheet, name, inputs, context)
    _check_suite(context, inputs)
    return write_suite(sheet, motions(context, inputs.sets), inputs, context)


def _check_suite(context: Context, inputs: Suite) -> None:
    """Refuse a set that is not recorded, is scaled twice, or stands for another earthquake."""
    for index, member in enumerate(inputs.sets):
        recorded = _entry(context, member)
        if not isinstance(recorded, Recorded):
            raise Invalid(f'a suite holds recorded sets, and "{member}" is not one', "sets", index)
        if inputs.scaling and recorded.scaling:
            raise Invalid(
                f"[records.{member}] has {recorded.scaling[0]}: scale it there or here", inputs.scaling[0]
            )
        if recorded.least_spectral_ratio and not inputs.least_spectral_ratio:
            raise Invalid(
                f"[records.{member}] has a least_spectral_ratio, but a suite is compared as a whole: state it here",
                "sets",
                index,
            )
        if inputs.earthquake and recorded.earthquake not in (None, inputs.earthquake):
            raise Invalid(f"[records.{member}] stands for the {recorded.earthquake}", "earthquake")
