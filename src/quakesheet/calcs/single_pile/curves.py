"""The p-y curves in words and numbers, so that a reviewer can rebuild one."""

from __future__ import annotations

import numpy as np

from quakesheet.mechanics.nonlinear.pile import Pile
from quakesheet.mechanics.nonlinear.soil import Clay, Sand
from quakesheet.sheet import Column, Sheet, sym
from quakesheet.sheet import measures as m
from quakesheet.sheet.cells import without_empty_columns

from .inputs import Inputs

p, p_u, y, z, D, STRESS = map(sym, ("p", "p_u", "y", "z", "D", "sigma_prime"))
COLUMNS = (
    Column("Layer"),
    Column("Depth", m.LENGTH, "z"),
    Column("Effective stress", m.PRESSURE, "sigma_prime"),
    *(Column("", m.RATIO, f"C_{number}") for number in (1, 2, 3)),
    Column("Greatest resistance", m.FORCE_PER_LENGTH, "p"),
)


def write_curves(sheet: Sheet, inputs: Inputs, pile: Pile) -> None:
    """The law of each soil that the pile meets, and the resistance at the middle of each layer."""
    profile = pile.profile
    cyclic = inputs.loading == "cyclic"
    bottoms = np.minimum(profile.bottoms, pile.length)
    laws: dict[str, None] = {}
    rows: list[list[str | float | None]] = []
    for number, (soil, top, bottom) in enumerate(zip(profile.soils, [0.0, *bottoms], bottoms, strict=False)):
        if bottom > top:
            depth = (top + bottom) / 2
            factors = soil.coefficients if isinstance(soil, Sand) else [None] * 3
            greatest = profile.curve(depth, pile.width)[:, 1].max()
            rows.append(
                [
                    f"{number + 1}, {inputs.layers[number].soil}",
                    depth,
                    profile.stress(depth),
                    *factors,
                    greatest,
                ]
            )
            if isinstance(soil, Sand):
                laws[_sand(cyclic)] = None
            elif isinstance(soil, Clay):
                laws[_clay(cyclic)] = None
    for law in laws:
        sheet.text(law)
    note = f"The pile's width {D} is {inputs.width}." if laws else ""
    sheet.table(
        "soil", "The soil at the middle of each layer", *without_empty_columns(COLUMNS, rows), note=note
    )


def _sand(cyclic: bool) -> str:
    A, k, C_1, C_2, C_3 = map(sym, ("A", "k", "C_1", "C_2", "C_3"))
    factor = "0.9" if cyclic else f"3 − 0.8 {z}/{D}, and at least 0.9"
    return (
        f"In sand, the resistance at a depth {z} and a deflection {y} is {p} = {A} {p_u} tanh[{k} {z} {y} / ({A} {p_u})], "
        f"followed in straight lines. Here {k} is the subgrade modulus, {A} is {factor}, and {p_u} is the lesser of "
        f"({C_1} {z} + {C_2} {D}) {STRESS} and {C_3} {D} {STRESS}, whose coefficients follow from the angle of friction."
    )


def _clay(cyclic: bool) -> str:
    s_u, J, strain = map(sym, ("s_u", "J", "epsilon_50"))
    text = (
        f"In clay, the ultimate resistance {p_u} is the lesser of (3 {s_u} + {STRESS}) {D} + {J} {s_u} {z} and "
        f"9 {s_u} {D}, and half of it is reached at a deflection of 2.5 {strain} {D}."
    )
    if cyclic:
        text += f" Cyclic loading holds it to 0.72 {p_u}, from which it falls near the surface."
    return text
