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
    """Plot the safety factor, and any required ratio, against the angle, if that makes a difference."""
    if not _depends_on_angle(assessment):
        return
    options = assessment.options
    strength = assessment.strength
    angles = np.linspace(*options.angles, ANGLES)
    turned = _envelopes_at(angles, assessment)
    supreme = assessment.outcomes.get("supreme")
    factors = {name: _factors(envelopes, assessment) for name, envelopes in turned.items()}
    axis = Axis(f"Safety factor {sym('lambda_star')}", RATIO)
    panels = [_panel(angles, axis, factors, supreme.factor if supreme else None, limit=1.0)]
    note = ""
    if options.design and isinstance(strength, SectionStrength):
        ratios = {name: _ratios(envelopes, assessment, strength) for name, envelopes in turned.items()}
        axis = Axis(f"Required ratio {sym('rho_star')}", PERCENT)
        panels.append(
            _panel(
                angles, axis, ratios, supreme.ratio if supreme else None, limit=strength.section.bars.rho.si
            )
        )
        note = "The limit on the right is the ratio that the section has."
    title = f"Effect of the direction of the ground motion: {assessment.name}"
    sheet.figure("angle", title, *panels, height=0.38, reference=PEER("7.4"), note=note)


def _depends_on_angle(assessment: Assessment) -> bool:
    first, last = assessment.options.angles
    return assessment.demand.over_angles().turns and last > first and assessment.stands


def _envelopes_at(angles: Floats, assessment: Assessment) -> dict[str, list[Envelope]]:
    """The ellipsoid at each angle, and the rectangle too if it was asked for."""
    options = assessment.options
    names = ["rectangular", "elliptical"] if "rectangular" in options.envelopes else ["elliptical"]
    turned = {}
    for name in names:
        turned[name.capitalize()] = [
            envelope_named(name, assessment.demand, angle, options.angles) for angle in angles
        ]
    return turned


def _panel(
    angles: Floats, axis: Axis, curves: dict[str, list[float]], supreme: Value | None, limit: float
) -> Panel:
    """Curves against the angle, with the supreme envelope's value and the limit as level lines."""
    layers: list[Layer] = []
    if supreme and supreme.value is not None:
        layers.append(Line(angles[[0, -1]], [supreme.si, supreme.si], "Supreme"))
    for name, values in curves.items():
        layers.append(Line(angles, np.array(values), name))
    layers.append(Rule("y", limit, "Limit"))
    across = Axis(f"Angle of the major component {sym('theta')}", ANGLE, low=angles[0], high=angles[-1])
    return Panel(across, axis, layers)


def _factors(envelopes: list[Envelope], assessment: Assessment) -> list[float]:
    static = assessment.demand.static
    return [first_contact(envelope, static, assessment.strength.capacity).factor for envelope in envelopes]


def _ratios(envelopes: list[Envelope], assessment: Assessment, strength: SectionStrength) -> list[float]:
    """The required reinforcement ratio for each envelope. Each search starts from the last answer."""
    ratios = []
    guess = strength.section.bars.rho.si
    static = assessment.demand.static
    most = assessment.options.most_steel
    for envelope in envelopes:
        ratio, _ = required_ratio(envelope, static, strength.surface, most, guess, ROUGHLY)
        ratios.append(ratio)
        guess = ratio if ratio > 0 else guess
    return ratios
