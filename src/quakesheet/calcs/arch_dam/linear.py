"""The dam without joints, under a response spectrum and under time histories."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_

import numpy as np

from quakesheet.chapters.context import Context
from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.chapters.motions import Motion, SignCase, sign_cases
from quakesheet.mechanics.arch.response import ARCH, CANTILEVER, PRINCIPAL, Envelope, modal_envelope
from quakesheet.mechanics.arrays import Floats, Ints
from quakesheet.mechanics.governing import first_greatest, greatest
from quakesheet.mechanics.oscillator import subdivide, subdivisions
from quakesheet.mechanics.overstress import Overstress, overstress
from quakesheet.methods.dams.tension import exposure_over, work_lift_joint
from quakesheet.methods.performance_curve import (
    LEVELS,
    CurveLimits,
    check_performance,
    history_panel,
)
from quakesheet.methods.shaking import IN_SPACE, Components, record_components
from quakesheet.provisions.acceptance import PLAIN
from quakesheet.provisions.combinations import load_combination
from quakesheet.provisions.plain_concrete import COMPRESSION, COMPRESSION_DCR, TENSION_DCR
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Column, Sheet, Tag, Value, amount
from quakesheet.sheet.formula import renamed
from quakesheet.sheet.measures import RATIO, STRESS

from .figures import draw_stresses, place_of, worst_facet
from .model import COMPONENTS, ArchModel
from .screening import screened, write_screening
from .tables import DISPLACEMENT_COLUMN, STRESS_COLUMNS, peaks

SPECTRUM = "Response spectrum"
HISTORY = "Linear time history"
RESOLVED_MODE = 10  # a record is subdivided until the peaks of the modes up to this one are caught


def write_spectrum(sheet: Sheet, model: ArchModel, quake: Earthquake, superseded: bool) -> None:
    """Static ± spectrum, held to Table 6-1b."""
    quake.require_elastic()
    part = sheet.part(quake.name, f"{quake.name}: response spectrum", EM("6-3e(1)")).part("spectrum")
    sheet.tag(Tag.RESPONSE_SPECTRUM)
    record_components(sheet, [IN_SPACE], IN_SPACE)
    part.text(
        f"The horizontal spectrum acts along and across the stream, with the vertical one, at {model.damping(quake)} "
        "damping. Modes are combined by CQC and directions by SRSS, and the result is added to and taken from the "
        "static stress. Principal stresses are the extremes of that combination over all planes.",
        EM("Eq. 3-3"),
    )
    envelope = model.under_spectrum(quake)
    rows = [peaks(part, model, envelope, SPECTRUM)]
    title = f"Largest results, static ± {quake.name}"
    strengths = model.concrete.tensile_strengths()
    note = (
        f"The DCRs are taken on {strengths.parent} in arch and principal tension, {strengths.joint} in cantilever "
        f"tension, and {model.concrete.dynamic_compression} in compression.{_water_note(model)}"
    )
    part.table(
        "peaks",
        title,
        [DISPLACEMENT_COLUMN, *STRESS_COLUMNS],
        rows,
        reference=load_combination(quake.level),
        note=note,
    )
    limits = [PLAIN["tension"].at(quake.level) * strength for strength in model.strengths]
    draw_stresses(
        part,
        "tension",
        f"Envelope of tension, static ± {quake.name}",
        model.mesh,
        envelope.highest,
        limits,
        pore_pressure=model.pore_pressure,
    )
    checks = _check_tension(screened(part, superseded), model, envelope, quake, SPECTRUM)
    checks.append(check_compression(screened(part, superseded), model, envelope, SPECTRUM, quake.name))
    if superseded:
        write_screening(part, checks)


def _water_note(model: ArchModel) -> str:
    if not model.pore_pressure.any():
        return ""
    return " The DCR of cantilever stress adds the water's pressure in the lift joints; the table of stresses does not."


def check_compression(
    sheet: Sheet,
    model: ArchModel,
    envelope: Envelope,
    method: str,
    earthquake: str,
    title: str = "Compression",
) -> Check:
    """The largest principal compression against the dynamic strength."""
    most, place = worst_facet(model.mesh, -envelope.lowest[:, PRINCIPAL])
    stress = sheet.computed(
        "sigma",
        -most,
        STRESS,
        "Largest principal compression",
        method,
        symbol="sigma",
        note=f"On the {place}.",
    )
    return sheet.check(
        "compression",
        sheet.step(COMPRESSION_DCR, sigma=stress, f_cd=model.concrete.dynamic_compression),
        title,
        at_most=COMPRESSION.MDE,
        earthquake=earthquake,
        advice=COMPRESSION.advice,
        tags=(Tag.COMPRESSION,),
    )


def _check_tension(
    sheet: Sheet, model: ArchModel, envelope: Envelope, quake: Earthquake, method: str
) -> list[Check]:
    """Check the peaks of arch, cantilever and principal tension against Table 6-1b."""
    strengths = model.concrete.tensile_strengths()
    allowable = PLAIN["tension"]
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
        stress = own.quiet().computed("sigma", stresses[facet], STRESS, title, method, symbol="sigma")
        note = f"On the {place_of(model.mesh, facet)}."
        if column == CANTILEVER:
            ratio = work_lift_joint(own, stress, model.pore_pressure[facet], strength, title, note)
        else:
            formula = renamed(TENSION_DCR, f_t=strength.symbol)
            ratio = own.step_from(
                formula, {"sigma": stress, strength.symbol: strength}, title=title, note=note
            )
        checks.append(
            own.check(
                "tension",
                ratio,
                title,
                at_most=allowable.at(quake.level),
                reference=allowable.reference,
                earthquake=quake.name,
                advice=allowable.advice,
                tags=(Tag.DCR, Tag.TENSION),
            )
        )
    return checks


@dataclass(frozen=True, eq=False)
class LinearRun:
    """One motion in one sign case."""

    motion: Motion
    case: SignCase
    envelope: Envelope
    overstress: dict[int, Overstress]  # of arch and of cantilever stress


def _linear_runs(model: ArchModel, motion: Motion, damping: float) -> list[LinearRun]:
    """One motion in each of its sign cases, by mode superposition."""
    basis = model.basis
    static = model.under()
    shapes = model.shapes
    parts = int(subdivisions(motion.time_step, basis.periods[:RESOLVED_MODE]).max())
    step = motion.time_step / parts
    by_component = {
        name: basis.coordinates(subdivide(motion.components[name], parts), step, damping, direction)
        for direction, name in enumerate(COMPONENTS)
        if name in motion.components
    }

    def measured(column: int, envelope: Envelope, coordinates: Floats) -> Overstress:
        def histories(facets: Ints) -> Floats:
            stress = static.stress[facets, column, None] + shapes.stress[facets, column] @ coordinates
            return model.tension_ratios(column, stress, facets)

        highest = model.tension_ratios(column, envelope.highest[:, column])
        return overstress(highest, model.dam.facet_areas, histories, step, LEVELS)

    runs = []
    for case in sign_cases(motion.components):
        coordinates = np.sum([getattr(case, name) * each for name, each in by_component.items()], axis=0)
        envelope = modal_envelope(static, shapes, coordinates)
        found = {column: measured(column, envelope, coordinates) for column in (ARCH, CANTILEVER)}
        runs.append(LinearRun(motion, case, envelope, found))
    return runs


def write_histories(
    sheet: Sheet,
    context: Context,
    model: ArchModel,
    motions: Sequence[Motion],
    quake: Earthquake,
    limits: CurveLimits,
) -> dict[Motion, SignCase]:
    """An earthquake's motions in every sign case. Returns each one's worst case for arch tension."""
    part = sheet.part(quake.name, f"{quake.name}: linear time histories", EM("6-3e(2)")).part("history")
    sheet.tag(Tag.TIME_HISTORY)
    record_components(sheet, map(Components.of_motion, motions), IN_SPACE)
    part.text(
        "Each motion is added to the static loads in every sign case, with H1 along the stream. The modes are "
        f"integrated exactly, at {model.damping(quake)} damping. The DCR of arch stress is taken on the concrete's "
        f"static tensile strength, and that of cantilever stress on the lift joints'.{_water_note(model)}",
        EM("Table 3-1"),
    )
    runs = {}
    for done, motion in enumerate(motions):
        context.progress("Arch dam without joints", done / len(motions))
        runs[motion] = _linear_runs(model, motion, model.damping(quake).si)
    envelopes = {motion: reduce(or_, (run.envelope for run in own)) for motion, own in runs.items()}
    rows: list[list[Value | str]] = [
        [motion.name, *peaks(part.part(motion.name), model, envelope, HISTORY)]
        for motion, envelope in envelopes.items()
    ]
    columns = [Column("Motion"), DISPLACEMENT_COLUMN, *STRESS_COLUMNS]
    part.table("records", "Largest results for each motion, without joints", columns, rows)
    envelope = reduce(or_, envelopes.values())
    draw_stresses(
        part,
        "tension",
        "Envelope of tension over all motions",
        model.mesh,
        envelope.highest,
        model.strengths,
        pore_pressure=model.pore_pressure,
    )
    _draw_histories(part, [run for own in runs.values() for run in own])
    if quake.level == "OBE":
        _check_tension(part, model, envelope, quake, HISTORY)
    else:
        _check_damage(part, model, envelope, runs, limits, quake)
    part.heading("Compression", level=3)
    check_compression(part, model, envelope, HISTORY, quake.name, "Compression, without joints")
    return {motion: greatest(own, lambda run: run.overstress[ARCH].peak).case for motion, own in runs.items()}


def _draw_histories(sheet: Sheet, runs: Sequence[LinearRun]) -> None:
    panels = []
    for column, name in ((ARCH, "Arch"), (CANTILEVER, "Cantilever")):
        run = runs[first_greatest([run.overstress[column].peak for run in runs])]
        found = run.overstress[column]
        panel = history_panel(found.time_step, found.history, "DCR", (1.0, 2.0), RATIO)
        panels.append(replace(panel, title=f"{name}: {run.motion.name}, {run.case.label}"))
    sheet.figure(
        "histories",
        "DCR at the points of greatest tension",
        *panels,
        height=0.3,
        note="Dashed: a DCR of 1 and 2.",
    )


def _check_damage(
    sheet: Sheet,
    model: ArchModel,
    envelope: Envelope,
    runs: dict[Motion, list[LinearRun]],
    limits: CurveLimits,
    quake: Earthquake,
) -> None:
    """Check arch stress, then cantilever stress, against the performance curve."""
    for column, name in ((ARCH, "arch"), (CANTILEVER, "cantilever")):
        exposures = []
        for motion, own in runs.items():
            cases = {run.case.label: run.overstress[column] for run in own}
            exposures.append(exposure_over(motion.name, cases))
        subject = f"{name.capitalize()} stress"
        part = sheet.part(name, subject, level=3)
        facet = first_greatest(model.tension_ratios(column, envelope.highest[:, column]))
        water = ""
        if column == CANTILEVER and model.pore_pressure[facet]:
            water = f" plus a water pressure of {amount(model.pore_pressure[facet], STRESS)},"
        part.text(
            f"The largest DCR is that of {amount(envelope.highest[facet, column], STRESS)} on the "
            f"{place_of(model.mesh, facet)},{water} over a static strength of {amount(model.strengths[column], STRESS)}."
        )
        check_performance(part, exposures, limits, quake.name, subject, [Tag.TENSION])
