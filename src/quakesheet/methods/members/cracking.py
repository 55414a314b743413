"""Nominal and cracking moments under the static load, and the effective stiffness that follows from them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from quakesheet.chapters.sections import DrawnSection
from quakesheet.mechanics.section_strength import Ultimate
from quakesheet.provisions import reinforced
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Value, amount
from quakesheet.sheet.measures import ANGLE, FORCE, LENGTH, MOMENT, RATIO

from .member import NominalMoments, about, uniaxial

ALIKE = 1e-5  # too little to show in the figures printed
STRAIN_COMPATIBILITY = "Strain compatibility, with the stress block integrated over the outline"


@dataclass(frozen=True)
class MomentStrength:
    """Bending about one axis: the two moments, their ratio, and the effective over the gross stiffness."""

    nominal: Value
    cracking: Value
    ratio: Value
    stiffness: Value


def equilibrium(section: DrawnSection, state: Ultimate) -> str:
    """The neutral axis and the forces of an ultimate state, in words, for a check by hand."""
    if np.isnan(state.P):
        return ""
    concrete, bars = section.bars.strength.shares(float(state.angle), float(state.depth))
    direction = math.atan2(state.Mx, state.My)
    moments = [force[1] * math.sin(direction) + force[2] * math.cos(direction) for force in (concrete, bars)]
    tilt = (float(state.angle) - 1e-7) % math.pi - math.pi / 2
    return (
        f"The neutral axis lies {amount(float(state.depth), LENGTH)} below the extreme fibre, at "
        f"{amount(round(math.degrees(tilt), 2) * math.pi / 180, ANGLE)} to x. The concrete gives "
        f"{amount(concrete[0], FORCE)} and {amount(moments[0], MOMENT)}; the bars, less the concrete that they "
        f"displace, {amount(bars[0], FORCE)} and {amount(moments[1], MOMENT)}."
    )


def bends_alike(section: DrawnSection, axial: float, moments: NominalMoments) -> bool:
    """Whether the nominal and cracking moments are the same about both axes, as in a circle or a square."""
    found = []
    for direction, _ in uniaxial(axial):
        found.append((moments.moment(direction, axial), float(section.geometry.section_modulus(direction))))
    return bool(np.allclose(found, found[0], rtol=ALIKE, atol=0))


def moment_strength(
    sheet: Sheet,
    section: DrawnSection,
    axial: Value,
    axis: str,
    moments: NominalMoments | None = None,
    name: str = "M_N",
) -> MomentStrength:
    """Work bending about "x" or "y" at an axial load, in the sense with the lesser ratio of the moments."""
    moments = moments or NominalMoments(section, uniaxial(axial.si))
    direction = about(axis, 1)
    title = f"Nominal moment about {axis}"
    opposite = about(axis, -1)
    positive = moments.moment(direction, axial.si) / section.geometry.section_modulus(direction)
    negative = moments.moment(opposite, axial.si) / section.geometry.section_modulus(opposite)
    if negative < positive * (1 - 1e-6):
        direction = opposite
        title += ", in the negative sense"
    nominal = sheet.computed(
        name,
        moments.moment(direction, axial.si),
        MOMENT,
        title,
        STRAIN_COMPATIBILITY,
        symbol="M_N",
        reference=EM("5-2i"),
        uses=[axial, section.bars.A_s, section.bars.beta_1],
        note=equilibrium(section, moments.state(direction, axial.si)),
        cause="the section cannot carry the axial load",
    )
    cracking = _cracking_moment(sheet, section, axial, axis, direction)
    if cracking.si > 0:
        ratio: Value = sheet.step(reinforced.CRACKING_RATIO, M_N=nominal, M_CR=cracking)
    else:
        cause = "the axial tension alone cracks the section"
        ratio = sheet.computed(
            "r_CR", None, RATIO, reinforced.CRACKING_RATIO.title, "Ratio", symbol="r_CR", cause=cause
        )
    least = sheet.quiet(axis == "y").step(reinforced.LEAST_STIFFNESS, f_y=section.bars.steel.yield_strength)
    return MomentStrength(
        nominal, cracking, ratio, sheet.step(reinforced.EFFECTIVE_STIFFNESS, r_CR=ratio, r_min=least)
    )


def _cracking_moment(sheet: Sheet, section: DrawnSection, axial: Value, axis: str, direction: float) -> Value:
    inertia = section.I_x if axis == "x" else section.I_y
    if section.is_circular:
        distance = section.width.si / 2
    else:
        distance = inertia.si / float(section.geometry.section_modulus(direction))
    skew = bool(section.geometry.inertia[2])
    fibre = sheet.quiet(not skew).computed(
        "C",
        distance,
        LENGTH,
        "Distance to the extreme stretched fibre",
        "Equivalent distance for unsymmetrical bending" if skew else "From the centroid to the outline",
        symbol="C",
        uses=[inertia],
    )
    rupture = sheet.quiet(axis == "y").step(
        reinforced.MODULUS_OF_RUPTURE, f_c_prime=section.concrete.strength
    )
    return sheet.step(reinforced.CRACKING_MOMENT, I_G=inertia, C=fibre, P=axial, A_g=section.A_g, f_r=rupture)
