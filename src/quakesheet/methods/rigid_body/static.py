"""The body under static loads, with the crack that they open or that an earthquake has left."""

from __future__ import annotations

from dataclasses import dataclass

from quakesheet.mechanics.rigid_body import Force, Reaction, settled_crack
from quakesheet.mechanics.uplift import Uplift
from quakesheet.provisions import stability
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, amount
from quakesheet.sheet.measures import FORCE, LENGTH, MOMENT, PRESSURE

from .base import Response, Resultants, check_base, respond, sliding_safety
from .body import UP, Body, Load
from .criteria import StabilityLimits
from .figures import draw_free_body
from .inputs import Options


@dataclass(frozen=True)
class StaticState:
    """A body at rest: every load with uplift, the crack that holds water, and the lengths without bond."""

    loads: list[Load]
    crack: float
    cracks: tuple[float, float]
    response: Response

    @property
    def stands(self) -> bool:
        """Whether it is in equilibrium at all."""
        safety = self.response.safety.value
        return self.response.bearing is not None and (safety is None or safety > 1)


def static_state(
    sheet: Sheet,
    body: Body,
    uplift: Uplift,
    options: Options,
    limits: StabilityLimits,
    old_crack: Value | None = None,
) -> StaticState:
    """Sum the static loads and check the base. `old_crack` holds the full pressure of the higher pool."""
    base, initial = body.base, min(old_crack.si, uplift.length) if old_crack else 0.0

    def reaction(crack: float) -> Reaction:
        force, x = uplift.resultant(crack)
        forces = [*(load.force for load in body.loads), Force(0.0, -force * base.span, x, 0.0)]
        return Reaction.to(forces, uplift.length)

    grows = options.uplift_in_crack and uplift.heel != uplift.toe
    crack = settled_crack(reaction, uplift.enters_at_heel, initial) if grows else initial
    if old_crack is None:
        uncracked = sheet.part("uncracked").quiet()
        sums = _sums(uncracked, body, reaction(0.0))
        intact = sliding_safety(uncracked, base, sums, options.foundation)
        if crack > 0:
            sheet.text(
                f"With the uplift of an uncracked base the sliding factor would be {intact}, but the base is not all in "
                "compression. Water enters the part that opens, and the crack grows until the rest is."
            )
    _write_crack(sheet.quiet(crack == 0), crack, old_crack)
    lift = _uplift(sheet, body, uplift, crack)
    loads = [*body.loads, *([lift] if lift else [])]
    final = reaction(crack)
    forces = _sums(sheet.quiet(), body, final)
    draw_free_body(sheet, f"Free body, {limits.label}", body, loads, uplift.diagram(crack))
    _tabulate(sheet, body, loads, forces)

    heel_crack, toe_crack = (crack, 0.0) if uplift.enters_at_heel else (0.0, crack)
    cracks = (max(heel_crack, final.opening(at_heel=True)), max(toe_crack, final.opening(at_heel=False)))
    response = respond(sheet, base, forces, options.foundation, cracks)
    check_base(sheet, base, [response], options.foundation, limits)
    if lift:
        _check_flotation(sheet, body, forces.normal, lift.size, limits)
    state = StaticState(loads, crack, cracks, response)
    if not state.stands:
        text = (
            f"The structure is not stable ({limits.label}): it slides, overturns or floats without shaking."
        )
        sheet.warn("unstable", text, EM("4-7a"), [response.safety])
    return state


def _write_crack(sheet: Sheet, crack: float, old_crack: Value | None) -> None:
    method = "the shortest crack that leaves the rest of the base in compression"
    if old_crack:
        method += f", starting from {old_crack}"
    title, uses = "Length of the crack that holds full water pressure", [old_crack] if old_crack else []
    sheet.computed("crack", crack, LENGTH, title, method, symbol="L_cr", uses=uses)


def describe_uplift(uplift: Uplift, crack: float = 0.0) -> str:
    """The corners of its diagram, from the heel."""
    corners = zip(*(values.tolist() for values in uplift.diagram(crack)), strict=True)
    diagram = ", ".join(f"{amount(pressure, PRESSURE)} at {amount(at, LENGTH)}" for at, pressure in corners)
    return f"straight lines between {diagram}"


def _uplift(sheet: Sheet, body: Body, uplift: Uplift, crack: float) -> Load | None:
    force, x = uplift.resultant(crack)
    if force == 0:
        return None
    method = describe_uplift(uplift, crack) + (f", over {body.base.width}" if body.base.width else "")
    size = sheet.computed("U", force * body.base.span, body.base.measure(FORCE), "Uplift", method, symbol="U")
    return Load("Uplift", size, UP, x, 0.0)


def _sums(sheet: Sheet, body: Body, reaction: Reaction) -> Resultants:
    def total(name: str, value: float, title: str) -> Value:
        measure = body.base.measure(MOMENT if name == "M" else FORCE)
        return sheet.computed(name, value, measure, title, "sum of the static loads", symbol=f"{name}_s")

    return Resultants(
        total("N", reaction.normal, "Normal force"),
        total("T", reaction.shear, "Driving force"),
        total("M", reaction.moment, "Moment about the centre of the base"),
    )


def _tabulate(sheet: Sheet, body: Body, loads: list[Load], sums: Resultants) -> None:
    base = body.base
    centre = base.length.si / 2
    columns = [
        Column("Load"),
        Column("Down", base.measure(FORCE), "N"),
        Column("Arm", LENGTH, "x"),
        Column("To the toe", base.measure(FORCE), "T"),
        Column("Arm", LENGTH, "y"),
        Column("Moment", base.measure(MOMENT), "M"),
    ]
    rows: list[list[Value | float | str | None]] = []
    for load in loads:
        force, (across, down) = load.force, load.direction
        arm = Force(0.0, 1.0, load.x, 0.0).moment(centre)
        vertical = [load.size if down == 1 else force.vertical, arm] if down else [None, None]
        horizontal = [load.size if across == 1 else force.horizontal, load.y] if across else [None, None]
        name = load.name if load.label == load.name else f"{load.name}, {load.label}"
        rows.append([name, *vertical, *horizontal, force.moment(centre)])
    rows.append(["Sum", sums.normal, None, sums.shear, None, sums.moment])
    note = "Arms are from the centre of the base, towards the toe and up. A positive moment tips it towards the toe."
    sheet.table("forces", "Static forces and their arms", columns, rows, emphasis=[len(loads)], note=note)


def _check_flotation(sheet: Sheet, body: Body, normal: Value, uplift: Value, limits: StabilityLimits) -> None:
    resting = sum(load.force.vertical for load in body.loads if load.is_pool)
    if uplift.si <= resting * (1 + 1e-9):
        sheet.text("The water that rests on the structure outweighs the uplift, so it cannot float.")
        return
    measure, title = body.base.measure(FORCE), "Net weight of open water on the faces"
    method = "the pools' part of the downward static loads"
    W_g = sheet.quiet(resting == 0).computed("W_g", resting, measure, title, method, symbol="W_g")
    sheet.check(
        "flotation",
        sheet.step(stability.FLOTATION, N=normal, U=uplift, W_g=W_g),
        f"Flotation, {limits.label}",
        at_least=limits.get(sheet, "flotation"),
        advice="Add weight, anchors or drainage.",
        tags=[Tag.FLOTATION],
    )
