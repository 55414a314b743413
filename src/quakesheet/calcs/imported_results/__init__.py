"""Member forces from another program, mapped to the sections' axes for the calculations that judge them."""

from __future__ import annotations

from quakesheet.chapters.context import Context
from quakesheet.methods.shaking import Components, record_components
from quakesheet.sheet import Sheet, Tag

from .cases import History, combined_forces, history, static_forces
from .evidence import compare_with_combined, write_modes, write_scale
from .inputs import Inputs
from .modal import modal_forces
from .model import Imported
from .provenance import write_cases, write_mapping, write_sources
from .reading import read, section_of

__all__ = ["TITLE", "History", "Imported", "Inputs", "run"]

TITLE = "Results from another program"


def run(sheet: Sheet, inputs: Inputs, context: Context) -> Imported:
    """Read the files, and show what was taken from them."""
    export, modes = read(inputs)
    loads = {
        load: static_forces(export, names, load, staged=inputs.program == "OpenSees")
        for load, names in (("dead", inputs.dead), ("live", inputs.live))
        if names
    }
    static = loads["dead"] + loads.get("live", 0.0)
    model = Imported(
        [str(place) for place in export.places],
        [section_of(place.member, inputs) for place in export.places],
        loads,
        modal_forces(inputs, export, modes, context) if inputs.modal and modes else None,
        {
            quake: combined_forces(export, cases, ("combined", quake))
            for quake, cases in (inputs.combined or {}).items()
        },
        {
            quake: {
                name: history(export, cases, static, ("histories", quake, name))
                for name, cases in motions.items()
            }
            for quake, motions in (inputs.histories or {}).items()
        },
    )
    write_sources(sheet, inputs, [*export.sources, *(modes.sources if modes else [])])
    write_mapping(sheet, inputs, export)
    write_cases(sheet, inputs, export, model)
    if modes:
        periods = write_modes(sheet, modes, model.modal.axes if model.modal else [])
        if model.modal:
            sheet.tag(Tag.RESPONSE_SPECTRUM)
            record_components(sheet, [Components.along(model.modal.axes)])
            write_scale(sheet, inputs, export, modes, model.modal, periods)
    compare_with_combined(sheet, model, context)
    return model
