"""How the safety factor, and the required ratio, change with the direction of the ground motion."""

from __future__ import annotations

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.envelopes.contact import first_contact
from quakesheet.mechanics.envelopes.design import required_ratio
from quakesheet.mechanics.envelopes.shapes import Envelope
from quakesheet.provisions.sources import PEER
from quakesheet.sheet import Sheet, Value, sym
from quakesheet.sheet.figures import Axis, Layer, Line, Panel, Rule
from quakesheet.sheet.measures import ANGLE, PERCENT, RATIO

from .assessment import Assessment, envelope_named
from .strength import SectionStrength

ANGLES = 13
ROUGHLY = 2e-3  # the tolerance on a required ratio that is only drawn


def draw_against_angle(sheet: Sheet, assessment: Assessment) -> None:
    """Nothing is drawn where the angle does not matter, as under equal horizontal spectra."""
    demand, options, strength = assessment.demand, assessment.options, assessment.strength
    angles = np.linspace(*options.angles, ANGLES)
    if not (demand.over_angles().turns and angles[-1] > angles[0] and assessment.stands):
        return
    names = ["rectangular", "elliptical"] if "rectangular" in options.envelopes else ["elliptical"]
    turned = {
        name.capitalize(): [envelope_named(name, demand, angle, options.angles) for angle in angles]
        for name in names
    }
    supreme = assessment.outcomes.get("supreme")
    across = Axis(f"Angle of the major component {sym('theta')}", ANGLE, low=angles[0], high=angles[-1])

    def panel(axis: Axis, curves: dict[str, list[float]], bound: Value | None, limit: float) -> Panel:
        layers: list[Layer] = [Line(angles, np.array(values), name) for name, values in curves.items()]
        return Panel(across, axis, [*_level(angles, bound), *layers, Rule("y", limit, "Limit")])

    factors = {
        name: [first_contact(envelope, demand.static, strength.capacity).factor for envelope in envelopes]
        for name, envelopes in turned.items()
    }
    panels = [
        panel(
            Axis(f"Safety factor {sym('lambda_star')}", RATIO),
            factors,
            supreme.factor if supreme else None,
            1.0,
        )
    ]
    note = ""
    if options.design and isinstance(strength, SectionStrength):
        ratios = {name: _ratios(envelopes, assessment, strength) for name, envelopes in turned.items()}
        axis = Axis(f"Required ratio {sym('rho_star')}", PERCENT)
        panels.append(panel(axis, ratios, supreme.ratio if supreme else None, strength.section.bars.rho.si))
        note = "The limit on the right is the ratio that the section has."
    title = f"Effect of the direction of the ground motion: {assessment.name}"
    sheet.figure("angle", title, *panels, height=0.38, reference=PEER("7.4"), note=note)


def _level(angles: Floats, value: Value | None) -> list[Layer]:
    return [Line(angles[[0, -1]], [value.si] * 2, "Supreme")] if value and value.value is not None else []


def _ratios(envelopes: list[Envelope], assessment: Assessment, strength: SectionStrength) -> list[float]:
    """Each search starts from the last one's answer."""
    ratios, guess = [], strength.section.bars.rho.si
    static, most = assessment.demand.static, assessment.options.most_steel
    for envelope in envelopes:
        ratio, _ = required_ratio(envelope, static, strength.surface, most, guess, ROUGHLY)
        ratios.append(ratio)
        guess = ratio if ratio > 0 else guess
    return ratios
