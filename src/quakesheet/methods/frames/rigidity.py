"""The stiffness of a cross-section, gross or effective, and the members made of such sections."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from quakesheet.chapters.concrete import static_modulus
from quakesheet.chapters.sections import DrawnSection
from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.beam_constants import beam_constants
from quakesheet.mechanics.frame.model import Members
from quakesheet.methods.members import moment_strength
from quakesheet.methods.members.member import NominalMoments, uniaxial
from quakesheet.project.materials import Concrete, Elastic
from quakesheet.provisions import reinforced
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, sym
from quakesheet.sheet.cells import without_empty_columns
from quakesheet.sheet.measures import AREA, FORCE, MODULUS, MOMENT, RATIO, SECOND_MOMENT

Cell = Value | float | str | None


@dataclass(frozen=True)
class Rigidity:
    """A cross-section's constants. Pairs are for x and y, and `factors` reduce only the bending stiffness."""

    modulus: Value
    poisson: float
    unit_weight: float
    area: float
    inertias: tuple[float, float]
    shear_areas: tuple[float, float]
    torsion: float
    factors: tuple[float, float] = (1.0, 1.0)

    def factored(self, about_x: float, about_y: float) -> Self:
        """The same section, with these shares of its gross bending stiffness."""
        return replace(self, factors=(about_x, about_y))


@dataclass(frozen=True)
class LoadedSection:
    """A section, and the axial load at which its effective stiffness is found."""

    name: str  # in record ids
    label: str  # on the page
    section: DrawnSection
    axial_load: float


class Rigidities:
    """Works each concrete's modulus and each section's constants once."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self._moduli: dict[str, Value] = {}
        self._gross: dict[DrawnSection, Rigidity] = {}

    def modulus(self, name: str, material: Concrete | Elastic) -> Value:
        """As given, or worked from the concrete's strength."""
        if name not in self._moduli:
            part = self._sheet.part("materials").part(name)
            self._moduli[name] = (
                material.modulus if isinstance(material, Elastic) else static_modulus(part, material)
            )
        return self._moduli[name]

    def gross(self, section: DrawnSection) -> Rigidity:
        """The uncracked concrete, without its bars."""
        if section not in self._gross:
            concrete = section.concrete
            constants = beam_constants(section.geometry.polygon)
            self._gross[section] = Rigidity(
                self.modulus(section.inputs.concrete, concrete),
                concrete.poisson.si,
                concrete.unit_weight.si,
                section.A_g.si,
                (section.I_x.si, section.I_y.si),
                constants.shear_areas,
                constants.torsion,
            )
        return self._gross[section]


def members_of(ends: Ints, x_axes: Floats, rigidities: Sequence[Rigidity]) -> Members:
    """Members with rigid connections and no rigid zones."""
    modulus = np.array([each.modulus.si for each in rigidities])
    shear_modulus = modulus / [2 * (1 + each.poisson) for each in rigidities]
    return Members(
        ends,
        x_axes,
        axial=modulus * [each.area for each in rigidities],
        bending=modulus[:, None] * [np.multiply(each.inertias, each.factors) for each in rigidities],
        shear=shear_modulus[:, None] * [each.shear_areas for each in rigidities],
        torsion=shear_modulus * [each.torsion for each in rigidities],
        connections=np.full((len(ends), 2, 3), np.inf),
        rigid_zones=np.zeros((len(ends), 2)),
    )


def effective_factors(
    sheet: Sheet,
    loaded: Sequence[LoadedSection],
    method: str,
    axes: str = "xy",
    worked: bool = True,
) -> list[tuple[float, float]]:
    """Tabulate and return each section's stiffness factors (Eq. 4-4). If `worked`, show the first in full."""
    sheet.tag(Tag.EFFECTIVE_STIFFNESS)
    factors = []
    rows: list[list[Cell]] = []
    for index, case in enumerate(loaded):
        section = case.section
        label = case.label
        part = sheet.part(case.name).quiet(index > 0 or not worked)
        axial = part.computed("P", case.axial_load, FORCE, f"Axial load on {label}", method, symbol="P")
        moments = NominalMoments(section, uniaxial(case.axial_load))
        found = [
            moment_strength(part.part(f"about_{axis}").quiet(axis == "y"), section, axial, axis, moments)
            for axis in axes
        ]
        factors.append((found[0].stiffness.si, found[-1].stiffness.si))
        row: list[Cell] = [label[0].upper() + label[1:], axial]
        for strength in found:
            row += [strength.nominal, strength.cracking, strength.stiffness]
        rows.append(row)
    columns = [Column("Where"), Column("", FORCE, "P")]
    for axis in axes:
        columns += [
            Column("", MOMENT, f"M_N{axis}"),
            Column("", MOMENT, f"M_CR{axis}"),
            Column("", RATIO, f"r_E{axis}", 3),
        ]
    note = (
        f"{sym('P')}: {method.lower()}. {sym('r_E')} falls from 0.8 as the nominal moment {sym('M_N')} "
        f"rises above the cracking moment {sym('M_CR')}."
    )
    if not worked:
        note += " The member checks show the working."
    title = reinforced.EFFECTIVE_STIFFNESS.title
    sheet.table("effective_stiffness", title, columns, rows, reference=EM("Eq. 4-4"), note=note)
    return factors


def tabulate_rigidities(
    sheet: Sheet, rigidities: Sequence[tuple[str, Rigidity]], plane: bool = False, torsion: bool = False
) -> None:
    """The constants that the model uses. In a `plane` a member bends about x, and shears along y."""
    columns = [Column("Section"), Column("", MODULUS, "E"), Column("", AREA, "A")]
    columns += [Column("", SECOND_MOMENT, f"I_E{axis}") for axis in "xy"]
    columns += [*(Column("", AREA, f"A_s{axis}") for axis in "xy"), Column("", SECOND_MOMENT, "J")]
    rows: list[list[Cell]] = []
    for label, each in rigidities:
        about_x, about_y = np.multiply(each.inertias, each.factors)
        along_x, along_y = (area if np.isfinite(area) else None for area in each.shear_areas)
        across = (None, None) if plane else (about_y, along_x)
        rows.append(
            [label, each.modulus, each.area, about_x, *across, along_y, each.torsion if torsion else None]
        )
    note = _constants_note([rigidity for _, rigidity in rigidities], plane, torsion)
    sheet.table(
        "rigidity", "Section constants in the model", *without_empty_columns(columns, rows), note=note
    )


def _constants_note(rigidities: Sequence[Rigidity], plane: bool, torsion: bool) -> str:
    has_shear_area = np.isfinite([rigidity.shear_areas for rigidity in rigidities])
    if plane:
        has_shear_area = has_shear_area[:, 1]
    note = f"{sym('I_E')} is the second moment, with any reduction for cracking."
    if has_shear_area.any():
        note += (
            f" {sym('A_s')} is the shear area, which for a drawn section solves Saint-Venant's problem on its gross "
            "outline."
        )
        if not has_shear_area.all():
            note += " Where there is no shear area, shear deformation is left out."
    else:
        note += " Shear deformation is left out."
    if torsion:
        note += f" {sym('J')} is the torsion constant."
    return note
