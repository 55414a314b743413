"""What a hinge does not follow in a reinforced member: its axial strength, and the moments within its span."""

from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.governing import first_greatest
from quakesheet.provisions import nonlinear
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag, amount
from quakesheet.sheet.measures import FORCE, RATIO

from .strengths import METHOD, Strengths
from .zones import YieldingModel

ALONG = np.linspace(0, 1, 9)  # the points of an element at which its moments are found
# A cubic from its value and slope at the start, then at the end. It is exact under a load that varies linearly.
CUBIC = np.array(
    [
        (1 + 2 * ALONG) * (1 - ALONG) ** 2,
        ALONG * (1 - ALONG) ** 2,
        ALONG**2 * (3 - 2 * ALONG),
        ALONG**2 * (ALONG - 1),
    ]
)
PEAKED = 1.001  # a moment within a span that is this much above those at both ends


@dataclass(frozen=True)
class Extremes:
    """The worst of some states, for each element that is reinforced and not of fibres."""

    tension: Floats  # the greatest, as a positive force
    compression: Floats
    span: Floats  # moment over strength, where it peaks within the member
    hinge: Floats  # a hinge's moment over the most that its section can have at that axial load

    @classmethod
    def worst_of(cls, several: list["Extremes"]) -> "Extremes":
        return cls(
            *np.max([[each.tension, each.compression, each.span, each.hinge] for each in several], axis=0)
        )


class BeyondHinges:
    """The reinforced members of a model, but for those of fibres, which follow these things themselves."""

    def __init__(self, model: YieldingModel) -> None:
        self.subject = model.subject
        zones = list(model.zones.values())
        of_fibres = {zone.member for zone in zones if not zone.is_hinge}
        self.strengths = Strengths(self.subject, self.subject.members.keys() - of_fibres)
        self.elements = list(self.strengths.sections)
        self.hinges = [zone for zone in zones if zone.elements[0] in self.elements]

    def extremes(self, forces: Floats) -> Extremes:
        """From forces (states, all elements, 2, 6)."""
        axial = forces[..., 0][:, self.elements]
        return Extremes(
            tension=(-axial).max(axis=(0, 2), initial=0.0),
            compression=axial.max(axis=(0, 2), initial=0.0),
            span=np.array(self._span_ratios(forces)),
            hinge=self._hinge_ratios(forces),
        )

    def check(self, sheet: Sheet, found: Extremes, quake: Earthquake, is_elastic: bool, stage: Tag) -> None:
        """Check axial load and the spans. `is_elastic` says that no yielding is accepted."""
        if not self.elements:
            return
        self._check_axial(sheet, found, quake, stage)
        if found.span.any():
            name = self.strengths.worst(found.span)
            title = f"Moment over strength within the span of {name}"
            ratio = sheet.computed("span.ratio", found.span.max(), RATIO, title, METHOD, symbol="r_M")
            sheet.check(
                "span",
                ratio,
                f"{name} is within its strength between its ends",
                at_most=1.0,
                reference=EM("6-5b"),
                earthquake=quake.name,
                advice="The model has no hinge there: split the member at that place, or strengthen it.",
                tags=[Tag.FLEXURE, stage],
            )
        if found.hinge.max() > (PEAKED if is_elastic else nonlinear.MOST_HINGE_EXCESS):
            sheet.leave_open(
                "hinge_strength",
                f"Under the {quake.name}, a hinge of {self.strengths.worst(found.hinge)} carries "
                f"{amount(found.hinge.max(), RATIO, figures=3)} times what its section can at the axial load reached.",
                [Tag.FLEXURE, stage],
                advice="Make that member of `fibres` in a pushover, or give its hinge a lower `moment`.",
                earthquake=quake.name,
            )

    def _check_axial(self, sheet: Sheet, found: Extremes, quake: Earthquake, stage: Tag) -> None:
        sections = list(self.strengths.sections.values())
        loads = np.column_stack([found.tension, found.compression])
        limits = np.abs([section.bars.strength.axial_limits() for section in sections])
        row, side = divmod(first_greatest((loads / limits).ravel()), 2)
        name = self.subject.structure.elements[self.elements[row]]
        action = ("tension", "compression")[side]
        part = sheet.part("axial")
        load = part.computed(
            "P_D", loads[row, side], FORCE, f"Greatest {action} in {name}", METHOD, symbol="P_D"
        )
        strength = part.computed(
            "P_N",
            limits[row, side],
            FORCE,
            f"Its nominal strength in pure {action}",
            ("Every bar at yield", "Strain compatibility")[side],
            symbol="P_N",
            uses=[sections[row].bars.A_s],
        )
        sheet.check(
            "axial",
            load,
            f"Axial {action} in {name}",
            at_most=strength,
            reference=EM("5-2i, 6-5b"),
            earthquake=quake.name,
            advice="Strengthen the member. Its hinges do not follow yielding along its axis.",
            tags=[Tag.FLEXURE, stage],
        )

    def _span_ratios(self, forces: Floats) -> list[float]:
        """For each element, its member's greatest ratio where a moment passes those at both of the member's ends."""
        of_members = {}
        for name, elements in self.subject.members.items():
            if elements[0] in self.strengths.sections:
                peaks = _span_peaks(forces[:, elements], self.subject.frame.clear_lengths[elements])
                table = self.subject.strength_tables[self.subject.reinforced[elements[0]]]
                of_members[name] = float(table.ratio(peaks.T).max()) if len(peaks) else 0.0
        return [of_members[self.subject.structure.elements[element]] for element in self.elements]

    def _hinge_ratios(self, forces: Floats) -> Floats:
        """A hinge from a section may pass the nominal moment by hardening, which is not counted against it."""
        ratios = np.zeros(len(self.elements))
        for zone in self.hinges:
            element = zone.elements[0]
            table = self.subject.strength_tables[self.subject.reinforced[element]]
            bending = forces[:, element, zone.end or 0, :3].T * [[1], [zone.axis == 0], [zone.axis == 1]]
            found = table.ratio(bending)
            if zone.axial:
                bending[0] = zone.axial.si
                found = found / np.maximum(table.ratio(bending), 1.0)
            row = self.elements.index(element)
            ratios[row] = max(ratios[row], found.max())
        return ratios


def _span_peaks(forces: Floats, lengths: Floats) -> Floats:
    """(peaks, 3) P, Mx and My wherever a moment peaks within a member, from forces (states, its elements, 2, 6)."""
    values = forces[..., :3]
    slopes = np.empty_like(values)  # over the element's length: dMx/ds = -Vy, and dMy/ds = -Vx
    slopes[..., 0] = np.diff(forces[..., 0], axis=2)
    slopes[..., 1:] = -forces[..., [4, 3]] * lengths[:, None, None]
    ends = np.stack([values[:, :, 0], slopes[:, :, 0], values[:, :, 1], slopes[:, :, 1]], axis=-1)
    along = np.swapaxes(ends @ CUBIC, 2, 3).reshape(len(forces), -1, 3)
    noise = 1e-6 * np.abs(along[..., 1:]).max()
    peaks = []
    for moments in (along[..., 1], -along[..., 1], along[..., 2], -along[..., 2]):
        at_ends = np.maximum(moments[:, [0, -1]].max(axis=1), 0.0)
        states = np.flatnonzero(moments.max(axis=1) > PEAKED * at_ends + noise)
        peaks.append(along[states, moments[states].argmax(axis=1)])
    return np.concatenate(peaks)
