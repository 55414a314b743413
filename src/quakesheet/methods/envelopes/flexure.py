"""The point of an envelope at which a member check works its flexural DCR."""

from __future__ import annotations

from quakesheet.chapters.sections import DrawnSection
from quakesheet.mechanics.envelopes.demand import ModalDemand
from quakesheet.mechanics.envelopes.design import greatest_moment_ratio
from quakesheet.mechanics.envelopes.section_surface import Reduction

from .strength import SECTION_RESPONSES, surface_of


def flexural_point(
    section: DrawnSection, demand: ModalDemand, *, equal_spectra: bool = True
) -> dict[str, float]:
    """P, Mx and My, static part included, where the supreme envelope has its greatest M over nominal strength.

    The demand must be elastic. Unless told otherwise, both horizontal components get the greater spectrum,
    as EM 3-2a has it.
    """
    if equal_spectra:
        demand = demand.with_equal_spectra()
    capacity = surface_of(section.bars.strength, Reduction()).capacity
    _, point = greatest_moment_ratio((demand.over_angles(),), demand.static, capacity)
    return dict(zip(SECTION_RESPONSES, point.tolist(), strict=True))
