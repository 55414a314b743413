"""A capacity surface given as points or as linear limits."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from quakesheet.errors import hint
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.envelopes.surface import Capacity, Limits, Skin, skin_through
from quakesheet.mechanics.errors import ModelError
from quakesheet.methods.envelopes.strength import LimitMeaning, Strength, symbol_of
from quakesheet.project.fields import Invalid
from quakesheet.readers.tables import read_table
from quakesheet.sheet import Column, Input, Measure, Sheet, sym
from quakesheet.sheet.quantities import described

from .inputs import MOST_POINTS, GivenCapacity, Limit
from .typed import vector

SKIN_RESPONSES = range(2, 5)


def given_strength(sheet: Sheet, given: GivenCapacity, responses: dict[str, Measure]) -> Strength:
    """The surface, with a word on how it was joined and a table of its limits."""
    skin = _skin(given, responses)
    if skin:
        sheet.text(
            f"The capacity surface is the {len(skin.points):,} points given, joined by flat facets. "
            "A dent among them is kept."
        )
    if not given.limits:
        return Strength(Capacity(skin), responses)
    inequalities: list[tuple[Floats, float, LimitMeaning]] = []
    described_limits = []
    for number, limit in enumerate(given.limits, 1):
        inequalities += _inequalities(limit, number, responses)
        described_limits.append([_title(limit, number), _sum_as_text(limit), limit.at_least, limit.at_most])
    normals, bounds, meanings = zip(*inequalities, strict=True)
    columns = [Column("Limit"), Column("Sum"), Column("At least"), Column("At most")]
    sheet.table("limits", "Linear limits on the responses", columns, described_limits)
    return Strength(Capacity(skin, Limits(np.array(normals), np.array(bounds))), responses, meanings)


def _skin(given: GivenCapacity, responses: dict[str, Measure]) -> Skin | None:
    key = "points_file" if given.points_file else "points"
    if given.points_file:
        table = read_table(given.points_file, dict.fromkeys(responses, ()))
        if len(table) > MOST_POINTS:
            raise table.error(MOST_POINTS, f"a surface has at most {MOST_POINTS:,} points")
        points = np.column_stack([table.numbers(name, measure) for name, measure in responses.items()])
    elif given.points:
        numbered = enumerate(given.points)
        points = np.array(
            [vector(p, responses, [*responses], f"point {i + 1}", given, key, i) for i, p in numbered]
        )
    else:
        return None
    if len(responses) not in SKIN_RESPONSES:
        raise Invalid("points serve for two to four responses: give limits instead", key, at=given)
    try:
        return skin_through(points)
    except ModelError as error:
        raise Invalid(str(error), key, at=given) from None


def _title(limit: Limit, number: int) -> str:
    return limit.title or f"Limit {number}"


def _sum_as_text(limit: Limit, signs: dict[str, int] | None = None) -> str:
    """The limit's terms, with ± where either sign holds, or with the signs chosen."""
    terms = []
    for operator, constants in (("×", limit.times), ("/", limit.over)):
        for name, constant in (constants or {}).items():
            sign = "+"
            if name in limit.either_sign and signs is None:
                sign = "±"
            elif signs and signs.get(name) == -1:
                sign = "−"
            terms.append(f"{sign} {sym(symbol_of(name))} {operator} ({constant})")
    return " ".join(terms).removeprefix("+ ")


def _inequalities(
    limit: Limit, number: int, responses: dict[str, Measure]
) -> Iterator[tuple[Floats, float, LimitMeaning]]:
    """One inequality for each bound and each choice of signs."""
    bounds = [(bound, sense) for bound, sense in ((limit.at_most, 1), (limit.at_least, -1)) if bound]
    factors = _coefficients(limit, responses, [bound for bound, _ in bounds])
    for (bound, sense), chosen in product(bounds, product((1, -1), repeat=len(limit.either_sign))):
        signs = dict(zip(limit.either_sign, chosen, strict=True))
        normal = np.array([factor * signs.get(name, 1) for name, factor in factors.items()])
        relation = "≤" if sense > 0 else "≥"
        title = f"“{_title(limit, number)}”, as {_sum_as_text(limit, signs)} {relation} {bound}"
        yield sense * normal, sense * bound.si, LimitMeaning(title, bound, sense)


def _coefficients(limit: Limit, responses: dict[str, Measure], bounds: list[Input]) -> dict[str, float]:
    """The factor on each response in the limited sum. Every term must have the dimension of the bounds."""
    factors = dict.fromkeys(responses, 0.0)
    for power, constants in (1, limit.times), (-1, limit.over):
        for name, constant in (constants or {}).items():
            if name not in responses:
                raise Invalid(f"unknown response{hint(name, responses)}", at=constant)
            if constant.si == 0:
                raise Invalid("must not be zero: leave the term out", at=constant)
            for bound in bounds:
                if responses[name].dimension * constant.measure.dimension**power != bound.measure.dimension:
                    raise Invalid(
                        f"this term must come to {described(bound.measure)}, as the bound is", at=constant
                    )
            factors[name] = constant.si**power
    return factors
