"""Stress and force histories from another program, held to the criteria for gravity or arch dams."""

from __future__ import annotations

from quakesheet.chapters.concrete import ConcreteProperties, concrete_properties
from quakesheet.chapters.context import Context
from quakesheet.mechanics.governing import greatest
from quakesheet.methods.shaking import design_earthquake, require_three_sets
from quakesheet.project.fields import Invalid
from quakesheet.provisions.accelerograms import LEAST_SETS
from quakesheet.provisions.plain_concrete import COMPRESSION, COMPRESSION_BASIS, COMPRESSION_DCR
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Tag
from quakesheet.sheet.measures import STRESS

from .inputs import Inputs
from .sliding import write_sliding
from .tension import write_tension

TITLE = "Dam histories from another program"


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """Tension against the performance curve, then compression and sliding."""
    level = design_earthquake(context, inputs.earthquake).level if inputs.earthquake else inputs.level
    quake_name = inputs.earthquake or inputs.level or ""
    sheet.tag(Tag.TIME_HISTORY, Tag.COMBINED_ELSEWHERE)
    sheet.assume(
        "imported",
        "The histories come from a linear elastic analysis whose model, and whose ground motions with their strength "
        "and their signs, are checked elsewhere.",
        EM("3-2e"),
    )
    if level != "OBE":
        _leave_open_with_few_sets(sheet, inputs, quake_name)
    if level == "OBE" and inputs.acceptable_duration:
        raise Invalid(
            "an OBE is held to a DCR of 1, not to a duration: leave this out", "acceptable_duration"
        )
    files = inputs.stress_files
    if files:
        concrete = concrete_properties(context, inputs.material or "")
        least = write_tension(sheet, inputs, files, concrete.tensile_strengths(), level == "OBE", quake_name)
        _check_compression(sheet, least, concrete, quake_name)
    elif inputs.material:
        sheet.warn("unused", "The material is not used, as no motion gives stresses.")
    if inputs.planes:
        write_sliding(sheet, inputs, quake_name)


def _check_compression(
    sheet: Sheet, least: dict[str, float], concrete: ConcreteProperties, earthquake: str
) -> None:
    """`least` is each motion's least principal stress."""
    sheet.heading("Compression", EM("2-5a(1)"))
    sheet.assume("compression", COMPRESSION_BASIS, EM("2-5a(1)"))
    motion = greatest(least, lambda name: -least[name])
    part = sheet.part("compression")
    stress = part.computed("sigma", least[motion], STRESS, "Least principal stress", motion, symbol="sigma")
    sheet.check(
        "compression",
        part.step(COMPRESSION_DCR, sigma=stress, f_cd=concrete.dynamic_compression),
        "Compression, time history",
        at_most=COMPRESSION.MDE,
        earthquake=earthquake,
        advice=COMPRESSION.advice,
        tags=(Tag.COMPRESSION, Tag.TIME_HISTORY),
    )


def _leave_open_with_few_sets(sheet: Sheet, inputs: Inputs, earthquake: str) -> None:
    tables = {Tag.TENSION: inputs.stress_files, Tag.SLIDING: inputs.force_files}
    if short := [limit_state for limit_state, files in tables.items() if 0 < len(files) < LEAST_SETS]:
        fewest = min(len(tables[limit_state]) for limit_state in short)
        require_three_sets(sheet, fewest, earthquake, [*short, Tag.TIME_HISTORY])
