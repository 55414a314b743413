"""Shear and sliding shear in a time history, which must stay elastic whatever flexure does (EM 6-2c)."""

import math
from collections.abc import Sequence

from quakesheet.mechanics.governing import greatest
from quakesheet.methods.members.instants import Instant, shear_usage, sliding_usage
from quakesheet.methods.members.shear import shear_capacity, shear_ratio, sliding_ratio
from quakesheet.provisions import reinforced
from quakesheet.sheet import Column, Sheet, Value, sym
from quakesheet.sheet.measures import FORCE, RATIO
from quakesheet.sheet.working import Working

from .superposition import FollowedSection, MotionResponse


def shear_ratios(sheet: Sheet, outcomes: Sequence[MotionResponse], friction: Value) -> dict[str, Value]:
    """The largest ratio in each action, over every place and instant."""
    ductility = {place: max(outcome.peaks[place] for outcome in outcomes) for place in outcomes[0].peaks}
    kept = [(place, instant) for outcome in outcomes for (place, _), instant in outcome.instants.items()]
    place, instant = greatest(
        kept, lambda at: float(shear_usage(at[0].section, at[1].forces, ductility[at[0]]))
    )
    shear = _work(sheet.part("shear").quiet(), place, instant, ductility[place], friction)
    shear_row = ("Shear", place.title, *_cells(shear, without=("V_SF",)), shear["shear"])

    place, instant = greatest(kept, lambda at: float(sliding_usage(at[0].section, at[1].forces)))
    sliding = _work(sheet.part("sliding_shear").quiet(), place, instant, ductility[place], friction)
    sliding_row = (
        "Sliding",
        place.title,
        *_cells(sliding, without=("mu_D", "V_Ux", "V_Uy")),
        sliding["sliding_shear"],
    )

    columns = [Column("Action"), Column("Place"), Column("", RATIO, "mu_D", 3)]
    columns += [Column("", FORCE, symbol) for symbol in ("P", "V_x", "V_y", "V_Ux", "V_Uy", "V_SF")]
    note = (
        "Elastic forces at the instant of the greatest ratio. Capacities are at its axial load, and at the ductility "
        f"{sym('mu_D')}, which is the largest flexural DCR there times {sym('C_1')}. In shear the DCR is the root of the "
        f"sum of the squares of the two axes' ratios, and in sliding the resultant shear over {sym('V_SF')}."
    )
    columns.append(Column("DCR", RATIO, figures=3))
    sheet.table("shear", "Shear in the time histories", columns, [shear_row, sliding_row], note=note)
    return {"shear": shear["shear"], "sliding_shear": sliding["sliding_shear"]}


def _cells(records: dict[str, Value], without: tuple[str, ...]) -> list[Value | None]:
    symbols = ("mu_D", "P", "V_Dx", "V_Dy", "V_Ux", "V_Uy", "V_SF")
    return [None if symbol in without else records[symbol] for symbol in symbols]


def _work(
    sheet: Sheet, place: FollowedSection, instant: Instant, peak: float, friction: Value
) -> dict[str, Value]:
    """The records of one instant by symbol, with its two ratios under "shear" and "sliding_shear"."""
    ductility = sheet.computed(
        "mu_D", peak, RATIO, "Ductility demand", "Largest flexural DCR there, times C₁", symbol="mu_D"
    )
    axial = sheet.computed("P", instant.forces[0], FORCE, "Axial load", instant.case, symbol="P")
    work = Working({"mu_D": ductility, "P": axial}, sheet)
    for axis, force in zip("xy", instant.forces[3:5], strict=True):
        demand = sheet.computed(f"V_{axis}", abs(force), FORCE, f"Shear along {axis}", instant.case)
        capacity = shear_capacity(sheet.part(axis), place.section, axial, ductility, axis)
        work.know(**{f"V_D{axis}": demand, f"V_U{axis}": capacity})

    def recorded(ratio: float, name: str, title: str) -> Value:
        if math.isinf(ratio):
            return sheet.computed(name, None, RATIO, title, "Ratio", cause="axial tension leaves no capacity")
        return work.records["DCR"]

    shear = recorded(shear_ratio(work, "xy"), "DCR", reinforced.BIAXIAL_SHEAR_DCR.title)
    name = "sliding_DCR"
    sliding = recorded(sliding_ratio(work, place.section, friction, name), name, reinforced.SLIDING_DCR.title)
    return {**work.records, "shear": shear, "sliding_shear": sliding}
