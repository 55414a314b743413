"""Typed factors on the stiffness of reinforced members, against the range that cracking can give (EM 4-4b)."""

from collections.abc import Mapping

from quakesheet.methods.members.verdicts import listed
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, Value

LEAST_FACTOR = 0.25  # the manual's least, for Grade 60 bars


def question_stiffness_factors(
    sheet: Sheet, factors: Mapping[str, Value | None], justification: str | None
) -> None:
    """A member that is too soft sheds its forces, and one that is too stiff hides its P-delta."""
    outside = [name for name, factor in factors.items() if factor and not LEAST_FACTOR <= factor.si <= 1]
    if not outside:
        return
    text = (
        f"The stiffness factor of {listed(outside)} is not between the manual's least, {LEAST_FACTOR}, and that of "
        "the gross section, so the forces or the P-delta may be understated."
    )
    if justification and justification.strip():
        sheet.warn("stiffness_factor", f"{text} Justification: {justification}", EM("4-4b"))
        return
    advice = "Leave out `stiffness_factor`, or give a `justification`."
    sheet.leave_open("stiffness_factor", text, [Tag.FLEXURE], advice=advice, reference=EM("4-4b"))
