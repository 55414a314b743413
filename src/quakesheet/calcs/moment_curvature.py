"""`kind = "moment_curvature"`: a reinforced section by fibres, from cracking to failure (EM D-9b, E-6)."""

from typing import Annotated, Literal

from quakesheet.chapters.context import Context
from quakesheet.chapters.sections import drawn_section
from quakesheet.mechanics.nonlinear.fibres import Fibres
from quakesheet.mechanics.nonlinear.moment_curvature import MomentCurvature, moment_curvature
from quakesheet.methods.members import moment_strength
from quakesheet.methods.yielding.materials import materials_of
from quakesheet.project.fields import Link, SectionName, Typed, entry
from quakesheet.project.front import Calc
from quakesheet.provisions import nonlinear
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Input, Sheet, Value, amount
from quakesheet.sheet.figures import Axis, Layer, Line, Marker, Panel, Points, Rule
from quakesheet.sheet.measures import CURVATURE, FORCE, MOMENT, PERCENT

TITLE = "Moment-curvature"
METHOD = "Fibres on plane sections, in balance with the axial load"
EVENTS: dict[str, tuple[str, Marker]] = {
    "cracking": ("Concrete cracks", "ring"),
    "drop": ("Foot of the drop", "dot"),
    "yield": ("Bars yield", "square"),
    "hardening": ("Bars harden", "triangle"),
    "crushing": ("Concrete crushes", "star"),
    "fracture": ("Bars break", "cross"),
}


class Inputs(Calc):
    """One section, bent about one axis under a constant axial load."""

    section: SectionName = entry("Section")
    axis: Literal["x", "y", "-x", "-y"] = entry(
        "Axis of bending", default="x", description="x compresses the +y side, and y the +x side."
    )
    axial_load: Annotated[Input | Link, Typed(FORCE, linked=True)] = entry(
        "Axial load, compression positive", "P", default="0 kN"
    )
    layers: int = entry("Layers of concrete", default=100, at_least=10, at_most=1000)


def run(sheet: Sheet, inputs: Inputs, context: Context) -> MomentCurvature:
    """The hand values, then the curve and its events."""
    section = drawn_section(context, inputs.section)
    axial = context.value(inputs.axial_load)
    materials = materials_of(context, section)
    axis = inputs.axis[-1]

    def fibres(layers: int) -> Fibres:
        cut = materials.fibres(section, "xy".index(axis), layers)
        return cut.flipped() if inputs.axis.startswith("-") else cut

    with context.locating((*inputs.key, "axial_load")):
        curve = moment_curvature(fibres(inputs.layers), axial.si)
        finer = moment_curvature(fibres(2 * inputs.layers), axial.si)
    if section.geometry.inertia[2]:
        sheet.warn("skew", f"The section is unsymmetrical. Its neutral axis is held parallel to {axis}.")
    sheet.heading("By hand", EM("4-4b"))
    strength = moment_strength(sheet.part("hand"), section, axial, axis)

    sheet.heading("By fibres", EM("D-9b"))
    events = _events_in_order(curve)
    _plot(sheet, curve, events, strength.nominal)
    curvatures = _tabulate(sheet, curve, events, fibres(inputs.layers))
    change = amount(abs(finer.at(finer.failure)[0] / curve.at(curve.failure)[0] - 1), PERCENT, figures=2)
    note = f"With twice as many layers it changes by {change}."
    title = f"Ultimate curvature: the {EVENTS[curve.failure][0].lower()}"
    ultimate = sheet.computed(
        "phi_u", curve.at(curve.failure)[0], CURVATURE, title, METHOD, symbol="phi_u", note=note
    )
    if events.get("yield", curve.ultimate) < curve.ultimate:
        sheet.step(nonlinear.CURVATURE_DUCTILITY, phi_u=ultimate, phi_y=curvatures["yield"])
    else:
        sheet.warn(
            "brittle", "The concrete crushes before the bars yield: the section is brittle.", EM("2-3d")
        )
    return curve


def _events_in_order(curve: MomentCurvature) -> dict[str, int]:
    """The index on the curve of each event, the foot of the drop after cracking included."""
    events = dict(curve.events)
    if curve.trough is not None:
        events["drop"] = curve.trough
    return dict(sorted(events.items(), key=lambda item: item[1]))


def _plot(sheet: Sheet, curve: MomentCurvature, events: dict[str, int], nominal: Value) -> None:
    early = curve.curvature[events.get("hardening", -1)] * 1.15
    layers: list[Layer] = [Line(curve.curvature, curve.moment, stroke="strong")]
    layers += [Points([curve.curvature[i]], [curve.moment[i]], *EVENTS[event]) for event, i in events.items()]
    if nominal.value is not None:
        layers.append(Rule("y", nominal.si, "Nominal moment", "dashed"))
    moment = Axis("Moment", MOMENT, low=min(0.0, float(curve.moment.min())))
    panels = [Panel(Axis("Curvature", CURVATURE, low=0), moment, layers, "To failure")]
    if early < curve.curvature[-1] / 2:
        panels.append(
            Panel(Axis("Curvature", CURVATURE, low=0, high=early), moment, layers, "The start, enlarged")
        )
    sheet.figure("curve", "Moment against curvature", *panels, height=0.42, reference=EM("Figure D-11"))


def _tabulate(
    sheet: Sheet, curve: MomentCurvature, events: dict[str, int], fibres: Fibres
) -> dict[str, Value]:
    rows = []
    curvatures = dict[str, Value]()
    bar = fibres.limits()[-1].y
    for event, index in events.items():
        part = sheet.part(event).quiet()
        title = EVENTS[event][0]
        phi = curve.curvature[index]
        centre = curve.strain[index]
        symbol = "phi_y" if event == "yield" else ""
        curvatures[event] = part.computed("phi", phi, CURVATURE, f"{title}: curvature", METHOD, symbol=symbol)
        moment = part.computed("M", curve.moment[index], MOMENT, f"{title}: moment", METHOD)
        rows.append((title, curvatures[event], moment, fibres.top * phi - centre, centre - bar * phi))
    columns = [Column("Event"), Column("Curvature", CURVATURE, "phi"), Column("Moment", MOMENT, "M")]
    columns += [Column("Concrete strain", PERCENT, figures=3), Column("Bar strain", PERCENT, figures=3)]
    note = "Strains are those of the most compressed concrete and of the most stretched bar."
    sheet.table(
        "events", "Events, in order", columns, rows, emphasis=[list(events).index(curve.failure)], note=note
    )
    return curvatures
