"""The names that the engineer's steps and checks may use."""

from __future__ import annotations

from dataclasses import dataclass, field

from quakesheet.chapters.context import Context
from quakesheet.errors import hint
from quakesheet.project.fields import Invalid
from quakesheet.sheet import Sheet, Value

from .frequencies import Count, count_in


class AlreadyReported(Exception):
    """A step or a check uses a step whose own error has been reported."""


@dataclass
class Scope:
    """The given values and the results of the steps so far. `attempted` includes the steps that had an error."""

    sheet: Sheet
    context: Context
    known: dict[str, Value]
    attempted: set[str] = field(default_factory=set)
    counts: dict[str, Count | None] = field(default_factory=dict)  # of the steps, by id

    def count(self, record: Value) -> Count | None:
        """Whether a record counts cycles or radians: as its formula showed, or else as its unit says."""
        return self.counts.get(record.id) or count_in(record.measure)

    def defines(self, name: str) -> bool:
        return name in self.known or name in self.attempted

    def named(self, typed: str) -> Value:
        """A given value, a step's result, or any record of the project by its dotted id."""
        name = typed.removeprefix(f"{self.sheet.prefix}.")
        if name in self.known:
            return self.known[name]
        if name in self.attempted:
            raise AlreadyReported
        if "." in name:
            return self.context.record(typed)
        raise Invalid(f'"{name}" is not defined{hint(name, [*self.known, *self._of_earthquakes(name)])}')

    def _of_earthquakes(self, name: str) -> list[str]:
        """The ids of the earthquakes' records of this name, such as `MDE.kh` for `kh`."""
        run = self.context.run
        ids = [f"{quake}.{name}" for quake in run.project.names("earthquakes")]
        return [id for id in ids if id in run.index]
