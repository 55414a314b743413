"""The step and length of ground motions, found without generating or presenting them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from quakesheet.chapters.context import Context
from quakesheet.mechanics.artificial import sample_count
from quakesheet.project.fields import Model
from quakesheet.project.records import Artificial, Recorded, Suite

from . import Motion
from .reading import read_components


@dataclass(frozen=True)
class Sampling:
    """The time step and the number of samples of one set of components."""

    name: str
    time_step: float
    samples: int

    @classmethod
    def of(cls, motion: Motion) -> Sampling:
        return cls(motion.name, motion.time_step, len(motion.h1))


def samplings(context: Context, names: Sequence[str] | None) -> Iterator[Sampling]:
    """The sampling of each recorded set under these names. An ensemble's sets are alike, so its first serves."""
    for name in names or ():
        inputs = context.entry("records", name, Model)
        if isinstance(inputs, Artificial):
            step = inputs.time_step.si
            yield Sampling(f"{name}_1", step, sample_count(inputs.duration.si, step))
        for member in inputs.sets if isinstance(inputs, Suite) else [name]:
            if isinstance(recorded := context.entry("records", member, Model), Recorded):
                with context.locating(("records", member)):
                    readings = read_components(context, recorded)
                longest = max(len(reading.acceleration) for reading in readings.values())
                yield Sampling(member, readings["h1"].time_step, longest)
