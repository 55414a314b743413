"""How a structure may be shaken: the damping that the manual allows, and the components and sets of motion needed."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake, earthquake, earthquakes
from quakesheet.chapters.earthquakes.spectra import RedampedSpectrum
from quakesheet.project.fields import Model
from quakesheet.provisions import dynamics
from quakesheet.provisions.accelerograms import LEAST_SETS
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value
from quakesheet.sheet.measures import ACCELERATION, PERCENT, TIME
from quakesheet.sheet.sheet import ROUNDING

if TYPE_CHECKING:  # the motions need scipy, which is slow to import
    from quakesheet.chapters.motions import Motion

InputModel = TypeVar("InputModel", bound=Model)


# Damping


def is_too_damped(damping: Value) -> bool:
    """Whether a damping ratio is more than EM 4-5 allows for a concrete structure."""
    return damping.si > dynamics.MOST_DAMPING * (1 + ROUNDING)


def allowed_damping(sheet: Sheet, given: Value) -> Value:
    """The damping that was given; or the manual's limit, with a warning, if it is above that."""
    if not is_too_damped(given):
        return given
    title = "Greatest damping ratio that the manual allows"
    limit = sheet.lookup("most_damping", dynamics.MOST_DAMPING, PERCENT, title, EM("4-5a"), symbol="zeta")
    text = f"Damping of {given} is more than the manual allows. Structures are analyzed with {limit} instead."
    sheet.leave_open("damping", text, [Tag.DAMPING], reference=EM("4-5"), uses=[given])
    return limit


def with_allowed_damping(sheet: Sheet, inputs: InputModel) -> InputModel:
    """A calculation's inputs, with their `damping` key held to the manual's limit."""
    given: Value | None = inputs.damping  # type: ignore[attr-defined]
    if given is None or not is_too_damped(given):
        return inputs
    return inputs.model_copy(update={"damping": allowed_damping(sheet, given)})


def design_earthquake(context: Context, name: str) -> Earthquake:
    """An earthquake as a concrete structure takes it: with no more damping than the manual allows."""
    return _within_damping_limit(context, earthquake(context, name))


def design_earthquakes(
    context: Context, names: Sequence[str] | None = None, *, may_be_reduced: bool = False
) -> list[Earthquake]:
    """The same for each earthquake named; given None, for all that the project has."""
    typed = earthquakes(context, names, may_be_reduced=may_be_reduced)
    return [_within_damping_limit(context, quake) for quake in typed]


def _within_damping_limit(context: Context, quake: Earthquake) -> Earthquake:
    if not is_too_damped(quake.damping):
        return quake
    key = ("earthquakes", quake.name, "limited")
    title = f"Ground motion: {quake.name} at the damping that the manual allows"
    return context.chapter(key, title, partial(_write_limited, quake.name))


def _write_limited(name: str, sheet: Sheet, context: Context) -> Earthquake:
    quake = earthquake(context, name, may_be_reduced=True)
    typed = quake.spectrum
    damping = allowed_damping(sheet, quake.damping)
    method = f"The {name} spectrum at {damping} damping"
    plateau_end = sheet.computed(
        "Ts", typed.plateau_end(damping.si), TIME, "Characteristic period", method, symbol="T_s"
    )
    periods = [*typed.corners, min(plateau_end.si, typed.longest_period)]
    highest = max(quake.horizontal(periods, damping.si))
    peak = sheet.computed("Sa_max", highest, ACCELERATION, "Peak of the spectrum", method, symbol="S_A")
    spectrum = RedampedSpectrum(
        damping=damping, Ts=plateau_end, vertical_factor=typed.vertical_factor, typed=typed
    )
    return replace(quake, spectrum=spectrum, Sa_max=peak)


# Components of motion


@dataclass(frozen=True)
class Components:
    """The components of ground motion that act together in one analysis."""

    horizontals: int
    vertical: bool

    @classmethod
    def of_motion(cls, motion: Motion) -> Components:
        return cls(len(motion.horizontals), motion.vertical is not None)

    @classmethod
    def along(cls, axes: Collection[int | str]) -> Components:
        """From the axes that are shaken: 0, 1 and 2, or "x", "y" and "z"."""
        vertical = not {2, "z"}.isdisjoint(axes)
        return cls(len(axes) - vertical, vertical)

    @property
    def count(self) -> int:
        return self.horizontals + self.vertical

    def include(self, needed: Components) -> bool:
        return self.horizontals >= needed.horizontals and self.vertical >= needed.vertical


# What a model needs, by EM 3-2a.
IN_A_PLANE = Components(horizontals=1, vertical=True)
IN_SPACE = Components(horizontals=2, vertical=True)


def record_components(sheet: Sheet, run: Iterable[Components], needed: Components | None = None) -> None:
    """Tag the chapter as combining the components of motion, if every analysis that was `run` has those `needed`.

    One analysis that lacks a component withdraws the tag for good. Where the forces come from a model that is not
    ours, nothing is known to be `needed`, and any two components count.
    """
    analyses = list(run)
    if not analyses:
        return
    complete = all(each.include(needed) if needed else each.count > 1 for each in analyses)
    if not complete:
        sheet.untag(Tag.MULTI_DIRECTIONAL)
        sheet.tag(Tag.COMPONENT_LEFT_OUT)
    elif Tag.COMPONENT_LEFT_OUT not in sheet.draft.tags:
        sheet.tag(Tag.MULTI_DIRECTIONAL)


# Number of sets


def require_three_sets(sheet: Sheet, count: int, earthquake: str, tags: Iterable[Tag]) -> None:
    """Where damage is accepted, fewer sets of motion can fail a structure but cannot show it safe (EM 3-2e).

    The `tags` name the stages, and any limit states, that the sets were run for.
    """
    if count < LEAST_SETS:
        sheet.leave_open(
            "few_sets",
            f"The manual asks for three or more sets of ground motion where damage is accepted. This analysis has {count}.",
            tags,
            advice="Run three or more sets.",
            earthquake=earthquake,
            reference=EM("3-2e"),
        )
