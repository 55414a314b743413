"""Shear and sliding shear in a time history, which must stay elastic whatever flexure does (EM 6-2c)."""

from collections.abc import Sequence

from quakesheet.mechanics.governing import first_greatest
from quakesheet.methods.members import shear_capacity
from quakesheet.provisions import reinforced
from quakesheet.sheet import Column, Sheet, Value, sym
from quakesheet.sheet.measures import FORCE, RATIO

from .instants import Instant, shear_usage, sliding_usage
from .superposition import Outcome, Spot


def shear_ratios(sheet: Sheet, outcomes: Sequence[Outcome], friction: Value) -> dict[str, Value]:
    """The largest ratio in each action, over every place and instant."""
    ductility = {place: max(outcome.peaks[place] for outcome in outcomes) for place in outcomes[0].peaks}
    kept = [(place, instant) for outcome in outcomes for (place, _), instant in outcome.instants.items()]
    sizes = {
        "shear": [shear_usage(place.section, at.forces, ductility[place]) for place, at in kept],
        "sliding_shear": [sliding_usage(place.section, at.forces) for place, at in kept],
    }
    ratios, rows = {}, []
    for column, (action, title) in enumerate((("shear", "Shear"), ("sliding_shear", "Sliding")), -2):
        place, instant = kept[first_greatest(sizes[action])]
        records = _work(sheet.part(action).quiet(), place, instant, ductility[place], friction)
        ratios[action] = records[column]
        mu_D, P, V_x, V_y, V_Ux, V_Uy, V_SF = records[:-2]
        used = (
            (mu_D, P, V_x, V_y, V_Ux, V_Uy, None)
            if action == "shear"
            else (None, P, V_x, V_y, None, None, V_SF)
        )
        rows.append((title, place.title, *used, records[column]))
    columns = [Column("Action"), Column("Place"), Column("", RATIO, "mu_D", 3)]
    columns += [Column("", FORCE, symbol) for symbol in ("P", "V_x", "V_y", "V_Ux", "V_Uy", "V_SF")]
    note = (
        "Elastic forces at the instant of the greatest ratio. Capacities are at its axial load, and at the ductility "
        f"{sym('mu_D')}, which is the largest flexural DCR there times {sym('C_1')}. In shear the DCR is the root of the "
        f"sum of the squares of the two axes' ratios, and in sliding the resultant shear over {sym('V_SF')}."
    )
    sheet.table(
        "shear", "Shear in the time histories", [*columns, Column("DCR", RATIO, figures=3)], rows, note=note
    )
    return ratios


def _work(sheet: Sheet, place: Spot, instant: Instant, peak: float, friction: Value) -> list[Value]:
    """The ductility, the forces, the capacities, and last the ratios in shear and in sliding."""
    section, forces = place.section, instant.forces
    ductility = sheet.computed(
        "mu_D", peak, RATIO, "Ductility demand", "Largest flexural DCR there, times C₁", symbol="mu_D"
    )
    axial = sheet.computed("P", forces[0], FORCE, "Axial load", instant.case, symbol="P")
    shears: dict[str, Value | float] = {}
    demands, capacities = [], []
    for axis, force in zip("xy", forces[3:5], strict=True):
        demands.append(sheet.computed(f"V_{axis}", abs(force), FORCE, f"Shear along {axis}", instant.case))
        capacities.append(shear_capacity(sheet.part(axis), section, axial, ductility, axis))
        shears[f"V_D{axis}"] = demands[-1]
    bars = section.bars
    sliding = sheet.step(
        reinforced.SLIDING_SHEAR, mu_SF=friction, P=axial, A_s=bars.A_s, f_y=bars.steel.yield_strength
    )
    diagonal = sheet.step_from(
        reinforced.BIAXIAL_SHEAR_DCR, {**shears, "V_Ux": capacities[0], "V_Uy": capacities[1]}
    )
    if sliding.si > 0:
        slip: Value = sheet.step_from(reinforced.SLIDING_DCR, {**shears, "V_SF": sliding}, name="sliding_DCR")
    else:
        cause = "axial tension leaves no capacity"
        slip = sheet.computed("sliding_DCR", None, RATIO, reinforced.SLIDING_DCR.title, "Ratio", cause=cause)
    return [ductility, axial, *demands, *capacities, sliding, diagonal, slip]
