"""An imported model, as the calculations that judge it take it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arrays import Floats
from quakesheet.methods.members import Loading
from quakesheet.methods.members.demands import PlaceDemands
from quakesheet.methods.shaking import design_earthquakes
from quakesheet.project.fields import Invalid
from quakesheet.readers.exports.forces import FORCES
from quakesheet.readers.modal_responses import MemberResponses
from quakesheet.sheet import Sheet, Value

from .cases import History
from .modal import ModalForces


@dataclass(frozen=True, eq=False)
class Imported:
    """Cross-sections by name, with their sections and their forces (P, Mx, My, Vx, Vy)."""

    places: list[str]
    sections: list[str]
    loads: dict[str, Floats]  # dead and live
    modal: ModalForces | None
    combined: dict[str, dict[str, Floats]]  # by earthquake and direction
    histories: dict[str, dict[str, History]]  # by earthquake and motion

    @property
    def static(self) -> Floats:
        """Dead plus live."""
        total: Floats = np.sum(list(self.loads.values()), axis=0)
        return total

    def modal_responses(self) -> list[MemberResponses]:
        """P, Mx and My at a spectral acceleration of 1 g, for response envelopes."""
        if self.modal is None:
            raise Invalid(
                "no modal case was imported. Results that are already combined have lost their signs, so they "
                "cannot make an ellipse: name the case of the modes as `modal`, or use member_checks",
                "imported",
            )
        periods = self.modal.periods
        unstated = np.full(len(self.modal.periods), np.nan)
        return [
            MemberResponses(name, static[:3], modal[..., :3], periods, unstated, section)
            for name, static, modal, section in zip(
                self.places, self.static, self.modal.per_g, self.sections, strict=True
            )
        ]

    def demands(self, sheet: Sheet, context: Context) -> list[PlaceDemands]:
        """Peaks for member checks: the program's own under an earthquake that has them, else the modes' CQC."""
        quakes = design_earthquakes(context, None if self.modal else list(self.combined))
        if not quakes:
            raise Invalid("neither a modal nor a combined case of any earthquake was imported", "imported")
        places = []
        for row, (name, section) in enumerate(zip(self.places, self.sections, strict=True)):
            places.append(PlaceDemands(name, _invalid, _actions_at(row, self.loads), [], section))
        for quake in quakes:
            peaks = self._peaks(sheet, quake)
            for row, place in enumerate(places):
                place.earthquakes.append(Loading(quake, _actions_at(row, peaks)))
        return places

    def _peaks(self, sheet: Sheet, quake: Earthquake) -> dict[str, Floats]:
        """The peak forces by direction. The sheet says where they come from."""
        lead = f"The peaks under the {quake.name} are"
        if quake.name in self.combined:
            sheet.text(f"{lead} imported as the program combined them.")
            return self.combined[quake.name]
        sheet.text(f"{lead} the imported modal forces, scaled to its spectrum and combined by CQC.")
        return self.modal.peaks(quake) if self.modal else {}


def _invalid(message: str) -> Invalid:
    return Invalid(message, "imported")


def _actions_at(row: int, cases: dict[str, Floats]) -> dict[str, Mapping[str, Value | float]]:
    """The forces by name at one cross-section, for each load or direction."""
    return {name: dict(zip(FORCES, forces[row].tolist(), strict=True)) for name, forces in cases.items()}
