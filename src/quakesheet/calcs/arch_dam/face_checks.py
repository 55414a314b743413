"""The peaks of tension and compression on an arch dam's faces, against their limits."""

from __future__ import annotations

from dataclasses import replace

from quakesheet.mechanics.arch.response import ARCH, CANTILEVER, PRINCIPAL, Envelope
from quakesheet.mechanics.governing import first_greatest
from quakesheet.methods.dams.tension import work_lift_joint
from quakesheet.provisions.acceptance import PLAIN
from quakesheet.provisions.arch_dams import CRUSHING_AT_REST
from quakesheet.provisions.plain_concrete import COMPRESSION, COMPRESSION_DCR, TENSION_DCR
from quakesheet.sheet import Check, Sheet, Tag
from quakesheet.sheet.formula import renamed
from quakesheet.sheet.measures import STRESS

from .figures import place_of, worst_facet
from .model import ArchModel
from .stages import Stage


def check_compression(sheet: Sheet, model: ArchModel, envelope: Envelope, stage: Stage) -> Check:
    """The largest principal compression against the dynamic strength, or at rest against the static one."""
    most, place = worst_facet(model.mesh, -envelope.lowest[:, PRINCIPAL])
    title = "Largest principal compression"
    stress = sheet.computed(
        "sigma", -most, STRESS, title, stage.method, symbol="sigma", note=f"On the {place}."
    )
    if stage.quake:
        ratio = sheet.step(COMPRESSION_DCR, sigma=stress, f_cd=model.concrete.dynamic_compression)
    else:
        ratio = sheet.step(CRUSHING_AT_REST, sigma=stress, f_c_prime=model.concrete.inputs.strength)
    return sheet.check(
        "compression",
        ratio,
        f"Compression, {stage.label}",
        at_most=COMPRESSION.MDE,
        earthquake=stage.earthquake,
        advice=COMPRESSION.advice,
        tags=(Tag.COMPRESSION, stage.tag),
    )


def check_tension(sheet: Sheet, model: ArchModel, envelope: Envelope, stage: Stage) -> list[Check]:
    """Check the peaks of arch, cantilever and principal tension against Table 6-1b."""
    strengths = model.concrete.tensile_strengths()
    row = PLAIN["tension"]
    held = {
        "arch": (ARCH, "Arch tension", strengths.parent),
        "cantilever": (CANTILEVER, "Cantilever tension across the lift joints", strengths.joint),
        "principal": (PRINCIPAL, "Principal tension on the faces", strengths.parent),
    }
    checks = []
    for name, (column, title, strength) in held.items():
        own = sheet.part(name)
        stresses = envelope.highest[:, column]
        facet = first_greatest(model.tension_ratios(column, stresses))
        stress = own.quiet().computed("sigma", stresses[facet], STRESS, title, stage.method, symbol="sigma")
        note = f"On the {place_of(model.mesh, facet)}."
        if column == CANTILEVER:
            ratio = work_lift_joint(own, stress, model.pore_pressure[facet], strength, title, note)
        else:
            formula = renamed(TENSION_DCR, f_t=strength.symbol)
            if not stage.quake:
                formula = replace(formula, note="")  # its note is on the gain with strain rate
            ratio = own.step_from(
                formula, {"sigma": stress, strength.symbol: strength}, title=title, note=note
            )
        check = own.check(
            "tension",
            ratio,
            f"{title}, {stage.label}",
            at_most=stage.allowable("tension"),
            reference=row.reference if stage.quake else None,
            earthquake=stage.earthquake,
            advice=stage.advice(row.advice),
            tags=stage.table_tags(Tag.TENSION),
        )
        checks.append(check)
    return checks


def tension_ratio(model: ArchModel, envelope: Envelope) -> tuple[float, str]:
    """The largest DCR in tension, in the parent concrete or across a lift joint, and its place."""
    in_parent = model.tension_ratios(PRINCIPAL, envelope.highest[:, PRINCIPAL])
    across_lifts = model.tension_ratios(CANTILEVER, envelope.highest[:, CANTILEVER])
    if across_lifts.max() > in_parent.max():
        ratio, place = worst_facet(model.mesh, across_lifts)
        return ratio, f"cantilever stress on the {place}"
    ratio, place = worst_facet(model.mesh, in_parent)
    return ratio, f"principal stress on the {place}"
