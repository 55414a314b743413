"""What the model does not follow: shear at the ductility reached."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.mechanics.arrays import Floats
from quakesheet.methods.members import shear_capacity
from quakesheet.provisions import nonlinear
from quakesheet.provisions.acceptance import REINFORCED
from quakesheet.provisions.reinforced import SHEAR_DCR
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, Sheet, Tag, Value, amount, sym
from quakesheet.sheet.measures import FORCE, LENGTH, RATIO

from .strengths import METHOD
from .subject import Subject

MOST_ROWS = 5
ADVICE = "Shear failure is brittle and must be suppressed (6-5). Add shear steel, or thicken the member."


@dataclass(frozen=True)
class Overstrength:
    """The forces of 5-2d(2). `elastic` and `nominal` are sizes, without the static part."""

    static: Floats
    elastic: Floats
    nominal: Floats | None  # when the structure reaches its nominal flexural strength, if a push gets there


@dataclass(frozen=True)
class Reached:
    """What the members have been through. Forces are (elements, 2 ends, 6)."""

    greatest: Floats  # the size of each force
    least_axial: Floats  # (elements, 2)
    yielded: set[str]  # members
    ductility: Value
    overstrength: Overstrength | None = None
    method: str = METHOD


def check_shear(sheet: Sheet, subject: Subject, reached: Reached, quake: Earthquake, worked: bool) -> None:
    """List the worst members and check the first, whose working is shown if the earthquake is `worked`."""
    sections, names = subject.reinforced, subject.structure.elements
    moving = reached.greatest[:, :, 3:5] > 1e-6 * reached.greatest[:, :, 3:5].max()
    places = [(int(e), int(end), int(axis)) for e, end, axis in np.argwhere(moving) if e in sections]
    if not places:
        return
    worst: dict[str, tuple[float, tuple[int, int, int]]] = {}
    for place in places:
        ratio = _work(Sheet.blank(), subject, reached, place)[-1].value
        entry = (np.inf if ratio is None else round(ratio, 7), place)
        if entry[0] > worst.get(names[place[0]], (-1.0,))[0]:
            worst[names[place[0]]] = entry
    ranked = sorted(worst.items(), key=lambda item: -item[1][0])[:MOST_ROWS]
    sheet.heading(f"Shear at the ductility reached{f': {ranked[0][0]}' * worked}", EM("5-2d, 6-5"), level=3)
    rows = {
        name: _work(sheet.part(name).quiet(row > 0 or not worked), subject, reached, place)
        for row, (name, (_, place)) in enumerate(ranked)
    }
    if len(rows) > 1 or not worked:
        columns = [
            Column("Member"),
            Column("", RATIO, "mu_D", 3),
            *(Column("", FORCE, symbol) for symbol in ("P", "V_D", "V_U")),
        ]
        title = f"The members worst in shear under the {quake.name}"
        sheet.table(
            "shear",
            title,
            [*columns, Column("", RATIO, "DCR", 3)],
            [(name, *cells) for name, cells in rows.items()],
            emphasis=[0],
            note=f"At each member's worst place: its ductility {sym('mu_D')}, its least axial load {sym('P')}, and the "
            f"demand {sym('V_D')} and capacity {sym('V_U')}.",
        )
    _judge(sheet, f"Shear in {ranked[0][0]}, at the ductility reached", rows[ranked[0][0]][-1], quake)


def _judge(sheet: Sheet, title: str, ratio: Value, quake: Earthquake) -> None:
    about: dict[str, Any] = {
        "reference": REINFORCED["shear"].reference,
        "earthquake": quake.name,
        "advice": ADVICE,
        "tags": [Tag.SHEAR],
    }
    if ratio.value is None:
        sheet.require("shear", False, title, "Axial tension leaves no shear capacity.", **about)
    else:
        sheet.check("shear", ratio, title, at_most=REINFORCED["shear"].at(quake.level), **about)


def _where(subject: Subject, element: int, end: int) -> str:
    """An element's end, by its place in the member."""
    elements = subject.members[subject.structure.elements[element]]
    before = elements[: elements.index(element) + end]
    first, last = subject.ends
    if len(before) in (0, len(elements)):
        return f"At the member's {last if before else first}"
    return f"At {amount(float(subject.frame.lengths[before].sum()), LENGTH)} from the member's {first}"


def _work(sheet: Sheet, subject: Subject, reached: Reached, place: tuple[int, int, int]) -> list[Value]:
    element, end, axis = place
    section, member = subject.reinforced[element], subject.structure.elements[element]
    force = (element, end, 3 + axis)
    ductility = reached.ductility
    if member not in reached.yielded:
        ductility = sheet.quiet().lookup(
            "mu_D", 1.0, RATIO, "Ductility of a member that does not yield", EM("5-2d(2)"), symbol="mu_D"
        )
    axial = sheet.computed(
        "P",
        reached.least_axial[element, end],
        FORCE,
        "Least axial load",
        f"{_where(subject, element, end)}, where shear governs",
        symbol="P",
    )
    symbol = "V_D" if reached.overstrength is None else "V_r"
    demand: Value = sheet.computed(
        symbol,
        reached.greatest[force],
        FORCE,
        f"Greatest shear along the section's {'xy'[axis]}",
        reached.method,
        symbol=symbol,
    )
    if reached.overstrength:
        demand = _with_overstrength(sheet, demand, reached.overstrength, force)
    capacity = shear_capacity(sheet, section, axial, ductility, "xy"[axis])
    return [ductility, axial, demand, capacity, sheet.step(SHEAR_DCR, V_D=demand, V_U=capacity)]


def _with_overstrength(sheet: Sheet, reached: Value, forces: Overstrength, at: tuple[int, int, int]) -> Value:
    def shear(symbol: str, values: Floats, title: str, method: str) -> Value:
        size = abs(values[at].round(3))
        return sheet.quiet(not size).computed(symbol, size, FORCE, title, method, symbol=symbol)

    V_st = shear("V_st", forces.static, "Static shear", "Static analysis")
    V_E = shear(
        "V_E", forces.elastic, "Elastic shear of the earthquake", "Response spectrum, in all the modes"
    )
    if forces.nominal is None:
        return sheet.step(nonlinear.ELASTIC_SHEAR, V_r=reached, V_st=V_st, V_E=V_E)
    V_N = shear("V_N", forces.nominal, "Shear at the structure's nominal flexural strength", "Pushover")
    return sheet.step(nonlinear.SHEAR_WITH_OVERSTRENGTH, V_r=reached, V_st=V_st, V_E=V_E, V_N=V_N)
