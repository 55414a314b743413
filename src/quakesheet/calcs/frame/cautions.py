"""Ways of modelling a frame that are allowed, but may understate its forces."""

import numpy as np

from quakesheet.mechanics.arrays import GRAVITY, Floats
from quakesheet.mechanics.frame.statics import total_load
from quakesheet.mechanics.governing import TIE, first_greatest
from quakesheet.methods.frames.model import Structure
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, amount
from quakesheet.sheet.measures import FORCE, PERCENT

from .inputs import Inputs

LARGEST_SHARE = 0.2  # of the mass, in one element: a cantilever in five has its period 2 % too long
WITHOUT_MASS = 0.02  # of the weight


def write_cautions(sheet: Sheet, inputs: Inputs, structure: Structure, weights: Floats) -> None:
    """Warn of coarse members and of dead load without mass. `weights` are the elements' own."""
    frame = structure.system.frame
    weight = GRAVITY * frame.masses[:, 0].sum()
    shares = weights / (weight or np.inf)
    if shares.max() > LARGEST_SHARE * (1 + TIE):
        name = structure.elements[first_greatest(shares)]
        sheet.warn(
            "coarse",
            f"One element of {name} holds {amount(shares.max(), PERCENT, figures=2)} of the mass, lumped at its "
            "ends, so its own bending under inertia is missed. Give it divisions, unless it moves as a rigid body.",
            EM("4-3a(2)"),
        )
    extra = -total_load(frame, structure.dead)[2] - weight
    if extra > WITHOUT_MASS * weight:
        sheet.warn(
            "without_mass",
            f"Of the dead load, {amount(extra, FORCE)} has no mass, and so no inertia. If it moves with the "
            "frame, give it in masses or as a member's weight, and not as a load.",
        )
    if inputs.stiffness == "gross" and any(each and each.reinforcement for each in structure.sections):
        sheet.assume(
            "gross",
            "Reinforced members keep their gross stiffness, where the manual would reduce it for cracking. "
            "Periods and displacements are the shorter and smaller for it.",
            EM("4-4b"),
        )
