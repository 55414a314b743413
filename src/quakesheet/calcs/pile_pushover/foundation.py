"""A plane frame set on piles: each in full, or lumped into springs at its head (EM E-7e, E-7f)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakesheet.calcs.single_pile import SinglePile
from quakesheet.mechanics.frame.assembly import assemble
from quakesheet.mechanics.frame.model import Spring
from quakesheet.mechanics.nonlinear.pile import PileSites, add_head_springs
from quakesheet.methods.frames.modes import find_modes
from quakesheet.methods.yielding.push import LateralLoading, Push
from quakesheet.methods.yielding.subject import LoadedStructure
from quakesheet.methods.yielding.zones import Zone, yielding_model

SWAY, VERTICAL, TURN = 0, 2, 4  # a node's freedoms in the plane


@dataclass(frozen=True)
class FrameOnPiles:
    """A push of the frame on its piles. For each pile: the sites at which it can yield, and those of its soil."""

    name: str
    push: Push
    heads: list[int]
    piles: list[list[int]]
    full: list[PileSites]
    offset: float | None  # of the lumped model's lateral springs

    @property
    def stands_on_piles_alone(self) -> bool:
        """Whether no other support or spring holds the frame."""
        frame = self.push.model.subject.frame
        sprung = {spring.node for spring in frame.springs if spring.other is None}
        return sprung <= set(self.heads) and not frame.fixed[:, [SWAY, VERTICAL, TURN]].any()

    def opposite(self) -> "FrameOnPiles":
        """The same, pushed in the other sense."""
        return replace(self, push=self.push.opposite())

    @cached_property
    def yields(self) -> list[float]:
        """The states at which piles first yield, in order."""
        structure = self.push.model.frame.structure
        states = (self.push.path.first(structure, sites, "yield") for sites in self.piles)
        return sorted(state for state in states if state is not None)

    @property
    def soil_yield(self) -> float | None:
        """The state at which a soil spring first yields."""
        springs = [site for pile in self.full for site in pile.springs]
        return self.push.path.first(self.push.model.frame.structure, springs, "soil yield")

    def share_yields(self, share: float) -> float | None:
        """The state at which this share of the piles, and at least one, has yielded."""
        count = max(int(np.ceil(round(share * len(self.piles), 9))), 1)
        return self.yields[count - 1] if count <= len(self.yields) else None


def on_elastic_piles(subject: LoadedStructure, heads: list[int], pile: SinglePile) -> LoadedStructure:
    """The frame with a pile's elastic stiffness in place of whatever held each head."""
    frame = subject.frame
    stiffness = np.zeros((6, 6))
    stiffness[np.ix_([SWAY, TURN], [SWAY, TURN])] = pile.pile.head_stiffness
    stiffness[VERTICAL, VERTICAL] = pile.axial.si
    fixed = frame.fixed.copy()
    fixed[np.ix_(heads, [SWAY, VERTICAL, TURN])] = False
    kept = [spring for spring in frame.springs if spring.other is not None or spring.node not in heads]
    system = assemble(
        replace(frame, fixed=fixed, springs=(*kept, *(Spring(head, stiffness) for head in heads)))
    )
    modes = find_modes(system, None, subject.structure.axes)
    return replace(subject, structure=replace(subject.structure, system=system, modes=modes))


def frame_on_piles(
    subject: LoadedStructure,
    heads: list[int],
    pile: SinglePile,
    zones: list[Zone],
    loading: LateralLoading,
    p_delta: bool,
    offset: float | None,
) -> FrameOnPiles:
    """The full model or, given the springs' `offset`, the lumped one. The piles' axial springs stay elastic."""
    model = yielding_model(subject, subject.structure.system, zones, p_delta)
    structure = model.frame.structure
    sites = []
    full = []
    for head in heads:
        rows = model.frame.freedoms([6 * head + SWAY, 6 * head + TURN])
        structure.add_stiffness(rows, -pile.pile.head_stiffness)
        if offset is None:
            full.append(pile.pile.add_to(structure, rows))
            sites.append(full[-1].hinges)
        else:
            sites.append([add_head_springs(structure, rows, pile.pile, pile.sway, offset)])
    return FrameOnPiles(
        "full" if offset is None else "lumped", Push(model, loading), heads, sites, full, offset
    )
