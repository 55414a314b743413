"""The frame built and solved: gross first, then with each section's effective stiffness."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.sections import DrawnSection, drawn_section
from quakesheet.errors import hint
from quakesheet.mechanics.frame.assembly import assemble
from quakesheet.mechanics.frame.model import Frame, Loads, Members
from quakesheet.mechanics.frame.statics import solve
from quakesheet.methods.frames.model import Structure
from quakesheet.methods.frames.modes import find_modes
from quakesheet.methods.frames.rigidity import (
    Rigidities,
    Rigidity,
    effective_factors,
    members_of,
    tabulate_rigidities,
)
from quakesheet.project.fields import Invalid
from quakesheet.project.materials import Concrete, Elastic
from quakesheet.sheet import Sheet

from .inputs import Inputs
from .layout import Layout, si, springs_of, ties_of
from .loads import masses_and_loads


def gross_frame(
    sheet: Sheet, inputs: Inputs, layout: Layout, context: Context
) -> tuple[Frame, list[Rigidity], Loads, Loads]:
    """The frame before any reduction for cracking, each member's constants, and the dead and live loads."""
    known = Rigidities(sheet)
    rigidities = [_rigidity(inputs, layout, index, known, context) for index, _ in layout.members]
    masses, dead, live = masses_and_loads(inputs, layout, rigidities, context)
    springs, ties = springs_of(inputs, layout, context), ties_of(inputs, layout)
    frame = Frame(
        tuple(layout.names),
        layout.coordinates,
        _members(layout, rigidities),
        layout.fixed,
        masses,
        springs,
        ties,
    )
    return frame, rigidities, dead, live


def solved(
    sheet: Sheet,
    inputs: Inputs,
    layout: Layout,
    gross: tuple[Frame, list[Rigidity], Loads, Loads],
    context: Context,
) -> Structure:
    """Write the stiffness of the members, and find the modes."""
    frame, rigidities, dead, live = gross
    members = layout.members.items
    sections = [drawn_section(context, member.section) if member.section else None for member in members]
    cracking: dict[DrawnSection, list[int]] = {}
    for index, (member, section) in enumerate(zip(members, sections, strict=True)):
        if inputs.stiffness == "effective" and section and section.reinforcement:
            cracking.setdefault(section, []).extend(
                [] if member.properties or member.stiffness_factor else [index]
            )
    if cracking := {section: own for section, own in cracking.items() if own}:
        axial = solve(assemble(frame), dead).forces[:, :, 0]
        loaded = [
            (
                section.name,
                f"section {section.name}",
                section,
                float(axial[np.isin(layout.owners, own)].mean().round(3)),
            )
            for section, own in cracking.items()
        ]
        factors = effective_factors(
            sheet.part("effective"),
            loaded,
            "Mean of its members under dead load",
            "x" if inputs.plane else "xy",
        )
        for own, pair in zip(cracking.values(), factors, strict=True):
            for index in own:
                rigidities[index] = rigidities[index].factored(*pair)
    labels = [member.properties or member.section or "" for member in members]
    kinds = {(label, each.factors): (label, each) for label, each in zip(labels, rigidities, strict=True)}
    tabulate_rigidities(sheet, list(kinds.values()), inputs.plane, torsion=not inputs.plane)
    system = assemble(replace(frame, members=_members(layout, rigidities)))
    axes = (0, *(() if inputs.plane else (1,)), *((2,) if inputs.vertical else ()))
    return Structure(
        system,
        dead,
        live,
        find_modes(system, inputs.modes, axes),
        axes,
        tuple(members[owner].name for owner in layout.owners),
        tuple(sections[owner] for owner in layout.owners),
    )


def _members(layout: Layout, rigidities: Sequence[Rigidity]) -> Members:
    members = members_of(layout.ends, layout.x_axes, [rigidities[owner] for owner in layout.owners])
    return replace(members, connections=layout.connections, rigid_zones=layout.rigid_zones)


def _rigidity(inputs: Inputs, layout: Layout, index: int, known: Rigidities, context: Context) -> Rigidity:
    member = layout.members.items[index]
    if member.properties is None:
        section = drawn_section(context, member.section or "")
        about_x, about_y, product = section.geometry.inertia
        if product**2 > 0.01 * about_x * about_y:
            text = (
                "the section's x and y are far from its principal axes: draw it on them and roll the member"
            )
            raise layout.members.error(index, "section", text)
        rigidity = known.gross(section)
    elif member.properties not in inputs.properties:
        text = f'there are no properties "{member.properties}"{hint(member.properties, inputs.properties)}'
        raise layout.members.error(index, "properties", text)
    else:
        rigidity = _typed(inputs, member.properties, known, context)
    return rigidity.factored(factor.si, factor.si) if (factor := member.stiffness_factor) else rigidity


def _typed(inputs: Inputs, name: str, known: Rigidities, context: Context) -> Rigidity:
    given = inputs.properties[name]
    for key in ("inertia_y", "torsion"):
        if not inputs.plane and getattr(given, key) is None:
            raise Invalid("a frame in space needs this", key, at=given)
    with context.locating((*given.key, "material")):
        material = cast(Concrete | Elastic, context.material(given.material, (Concrete, Elastic)))
    return Rigidity(
        known.modulus(given.material, material),
        material.poisson.si,
        material.unit_weight.si,
        given.area.si,
        (given.inertia_x.si, si(given.inertia_y)),
        (si(given.shear_area_x) or np.inf, si(given.shear_area_y) or np.inf),
        si(given.torsion),
    )
