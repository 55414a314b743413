"""The linear frame or tower that a nonlinear calculation evaluates, and the performance asked of it."""

from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import cached_property
from typing import cast

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.sections import DrawnSection
from quakesheet.errors import hint
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.frame.model import Frame, Loads
from quakesheet.methods.frames.model import Structure, Tower
from quakesheet.methods.members.shear import shear_friction
from quakesheet.methods.shaking import design_earthquakes
from quakesheet.project.fields import Invalid
from quakesheet.project.members import ReinforcedCriteria
from quakesheet.provisions.nonlinear import LIGHT_STEEL_RATIO, Performance
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value

from .inputs import Evaluation, Yielding


@dataclass(frozen=True)
class LoadedStructure:
    """A linear structure, with the static load that it is to carry."""

    structure: Structure
    loads: Loads
    is_tower: bool
    friction: Value | None = None  # in sliding shear; None if there is nothing to check

    @property
    def frame(self) -> Frame:
        return self.structure.system.frame

    @property
    def is_plane(self) -> bool:
        return 1 not in self.structure.axes

    @property
    def ends(self) -> tuple[str, str]:
        """What a member's two ends are called."""
        return ("foot", "top") if self.is_tower else ("start", "end")

    @cached_property
    def members(self) -> dict[str, list[int]]:
        """Each member's elements, from its start to its end."""
        members: dict[str, list[int]] = {}
        for element, name in enumerate(self.structure.elements):
            members.setdefault(name, []).append(element)
        return members

    @cached_property
    def reinforced(self) -> dict[int, DrawnSection]:
        """The elements whose strength is known."""
        sections = enumerate(self.structure.sections)
        return {element: section for element, section in sections if section and section.reinforcement}

    def is_light_tower(self, element: int) -> bool:
        """Whether this is part of a tower, with as little steel as the manual's lightly reinforced ones."""
        section = self.reinforced.get(element)
        return self.is_tower and section is not None and section.bars.rho.si < LIGHT_STEEL_RATIO

    def elastic_forces(self, quake: Earthquake) -> Floats:
        """(3 ground axes, elements, 2, 6) the earthquake's peak forces in all the modes, if nothing yields."""
        structure = self.structure
        return structure.peaks(structure.excited(structure.modes.shapes.forces), quake)

    def node(self, name: str | None, *key: str | int) -> int:
        """The node of this name, or the last of the highest."""
        if name is None:
            levels = self.frame.coordinates[:, 2]
            return int(np.flatnonzero(levels >= levels.max() - 1e-9)[-1])
        if name not in self.frame.names:
            raise Invalid(f'there is no node "{name}"{hint(name, self.frame.names)}', *key)
        return self.frame.names.index(name)

    def height(self, node: int) -> float:
        """A node's height above the lowest."""
        return float(self.frame.coordinates[node, 2] - self.frame.coordinates[:, 2].min())


def matching(patterns: list[str], names: list[str], what: str, *key: str | int) -> list[str]:
    """The names that any of the patterns fits, in their own order. Each pattern must fit one."""
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in names):
            raise Invalid(f'there is no {what} "{pattern}"{hint(pattern, names)}', *key)
    return [name for name in names if any(fnmatchcase(name, pattern) for pattern in patterns)]


def subject_of(sheet: Sheet, inputs: Evaluation, context: Context) -> LoadedStructure:
    """The structure that the inputs name."""
    with context.locating((*inputs.key, "structure")):
        found = cast(Tower | Structure, context.result(inputs.structure, (Tower, Structure)))
    structure = _at_pool(found, inputs.pool)
    if not inputs.gravity:
        sheet.assume(
            "no_gravity", "The static load, and with it the members' axial load, is left out.", EM("D-4a")
        )
    loads = structure.loads if inputs.gravity else Loads(np.zeros_like(structure.loads.nodal))
    subject = LoadedStructure(structure, loads, isinstance(found, Tower))
    has_earthquakes = inputs.performance != {} and context.run.project.names("earthquakes")
    if not subject.reinforced or not has_earthquakes:
        return subject
    # The joints are those of the linear structure, so its coefficient of friction holds here too.
    criteria = context.entry("calcs", inputs.structure, ReinforcedCriteria)
    return replace(subject, friction=shear_friction(sheet.quiet(), criteria, inputs.structure))


def _at_pool(found: Tower | Structure, pool: str | None) -> Structure:
    """A tower's model at the pool named, or at its only one; a frame as it is."""
    if not isinstance(found, Tower):
        if pool:
            raise Invalid("only a tower has pools", "pool")
        return found
    name = pool or next(iter(found.pools))
    if name not in found.pools or (pool is None and len(found.pools) > 1):
        raise Invalid(f"name one of the tower's pools: {', '.join(found.pools)}", "pool")
    return found.pools[name]


def goals(sheet: Sheet, inputs: Evaluation, context: Context) -> list[tuple[Earthquake, Performance]]:
    """Each earthquake, and the performance level asked for under it."""
    asked = inputs.performance
    quakes = design_earthquakes(context, None if asked is None else list(asked))
    return [(quake, level_under(sheet, quake, inputs)) for quake in quakes]


def level_under(sheet: Sheet, quake: Earthquake, inputs: Evaluation) -> Performance:
    """The level asked for, if EM 2-2 allows it under this earthquake; or else the usual one."""
    asked = (inputs.performance or {}).get(quake.name)
    if asked == "collapse_prevention":
        if quake.level != "MCE":
            message = (
                f"collapse prevention is allowed only under an MCE (EM 2-2d), and this is an {quake.level}"
            )
            raise Invalid(message, "performance", quake.name)
        sheet.tag(Tag.COLLAPSE_PREVENTION)
        if isinstance(inputs, Yielding) and not inputs.p_delta:
            text = f"Collapse under the {quake.name} is judged without P-delta, so instability cannot show."
            sheet.warn(f"{quake.name}.p_delta", text, EM("6-5b(1)"))
    if asked == "damage_control" and quake.level == "OBE":
        text = f"Damage is accepted under the {quake.name}, in which the manual expects elastic behaviour."
        sheet.warn(f"{quake.name}.damage", text, EM("2-3b"))
    return asked or ("serviceability" if quake.level == "OBE" else "damage_control")


def in_words(level: Performance) -> str:
    """A performance level, for a sentence."""
    return level.replace("_", " ")
