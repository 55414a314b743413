"""Ways in which piles fail without a hinge, which the criteria of Appendix E do not see."""

import numpy as np

from quakesheet.calcs.single_pile import SinglePile
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.methods.yielding.push import interpolated
from quakesheet.provisions.acceptance import SMALL_STABILITY_COEFFICIENT
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, amount
from quakesheet.sheet.measures import DISPLACEMENT, FORCE, PERCENT, RATIO

from .foundation import SWAY, FrameOnPiles

MOST_OF_THE_SOIL = 2 / 3  # of the greatest shear of a pile that does not yield; the program's own


def leave_soil_failure_open(
    sheet: Sheet, model: FrameOnPiles, pile: SinglePile, state: float, quake: Earthquake
) -> None:
    """A short pile ploughs through the soil and never yields, so no limit on its yielding can bind."""
    if pile.sway.first_yield is not None:
        return
    alone = pile.sway.path
    gives_way = alone.displacement[np.argmax(alone.base_shear >= MOST_OF_THE_SOIL * alone.base_shear.max())]
    unknowns = interpolated(model.push.path.unknowns, state)
    moved = np.abs(model.push.model.frame.displacements(unknowns[None])[0, model.heads, SWAY]).max()
    if moved > gives_way:
        sheet.leave_open(
            "soil",
            f"Under the {quake.name} a pile's head moves {amount(moved, DISPLACEMENT)}. The single pile does not "
            f"yield, and has {amount(MOST_OF_THE_SOIL, PERCENT, figures=2)} of its greatest shear at "
            f"{amount(gives_way, DISPLACEMENT)}: the soil gives way first, and the manual's limits are for piles that yield.",
            [Tag.PILE, Tag.NONLINEAR_STATIC],
            advice="Use longer piles, or more. If the single pile's curve is still rising, raise its `push_to`.",
            earthquake=quake.name,
            reference=EM("E-10d"),
        )


def leave_pile_buckling_open(sheet: Sheet, pile: SinglePile, mean_load: float) -> None:
    """The piles sway together under the mean of their static loads, and the push has no P-delta in them."""
    buckling = pile.pile.buckling_load
    if mean_load > SMALL_STABILITY_COEFFICIENT * buckling:
        sheet.leave_open(
            "pile_p_delta",
            f"A pile's mean load of {amount(mean_load, FORCE)} is {amount(mean_load / buckling, RATIO, figures=2)} of "
            f"its elastic buckling load in the soil. The model has no P-delta in the piles, which the program "
            f"neglects only up to {SMALL_STABILITY_COEFFICIENT}.",
            [Tag.P_DELTA],
            advice="Use stiffer piles, or more; or check them separately and name that calculation in an exclusion.",
        )
