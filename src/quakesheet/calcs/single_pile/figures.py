"""The pile in its soil, the curves of its head, and its deflection and moment."""

from __future__ import annotations

import numpy as np

from quakesheet.mechanics.nonlinear.pile import HeadTest, Pile
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, amount
from quakesheet.sheet import measures as m
from quakesheet.sheet.figures import Axis, Label, Layer, Line, Panel, Points, Region, Rule, Span, drawing

from .inputs import Inputs

SWAY = Axis("Displacement", m.DISPLACEMENT, low=0)
TURN = Axis("Rotation", m.ROTATION, low=0)
SHEAR = Axis("Shear", m.FORCE, low=0)
MOMENT = Axis("Moment", m.MOMENT, low=0)
LEVEL = Axis("Level below the head", m.LENGTH, high=0)


def draw_pile(sheet: Sheet, inputs: Inputs, pile: Pile) -> None:
    """The pile with its springs, beside some of its p-y curves."""
    layers: list[Layer] = []
    bottoms = np.minimum(pile.profile.bottoms, pile.length)
    for layer, top, bottom in zip(inputs.layers, [0.0, *bottoms[:-1]], bottoms, strict=True):
        if bottom > top:
            outline = np.array([-1, 2, 2, -1]) * pile.length / 5, [-top, -top, -bottom, -bottom]
            layers.append(Region(*outline, "silt" if layer.soil == "clay" else "soil"))
            layers.append(Label(pile.length / 5, -(top + bottom) / 2, layer.soil))
            layers.append(Span(-0.28 * pile.length, -top, -0.28 * pile.length, -bottom))
    layers += [Line([0, 0], [0, -pile.length], stroke="strong"), Points(0 * pile.depths, -pile.depths)]
    depths = [depth for depth in pile.width * np.array([1, 3, 6, 10]) if depth < pile.length]
    if not depths:
        depths = [pile.length / 2]
    curves = [np.vstack([[0, 0], pile.profile.curve(depth, pile.width)]) for depth in depths]
    end = 1.1 * max(curve[-1, 0] for curve in curves)
    lines: list[Layer] = [
        Line([*curve[:, 0], end], [*curve[:, 1], curve[-1, 1]], f"At {amount(depth, m.LENGTH, figures=3)}")
        for depth, curve in zip(depths, curves, strict=True)
    ]
    sheet.figure(
        "pile",
        "The pile, with a spring at each node, and its p-y curves",
        drawing(layers),
        Panel(
            Axis("Deflection y", m.DISPLACEMENT, low=0),
            Axis("Resistance p", m.FORCE_PER_LENGTH, low=0),
            lines,
        ),
        height=0.4,
    )


def draw_head(sheet: Sheet, sway: HeadTest, turn: HeadTest | None) -> None:
    """The four terms of the head's stiffness, and the offset that they imply."""
    u = sway.path.displacement
    shear = sway.path.base_shear
    panels = [Panel(SWAY, SHEAR, [Line(u, shear, stroke="strong")], "Pushed: lateral")]
    if turn:
        theta = turn.path.displacement
        offset = Line(u[1:], -sway.holding[1:] / shear[1:], stroke="strong")
        panels += [
            Panel(TURN, SHEAR, [Line(theta, -turn.holding, stroke="strong")], "Turned: coupling"),
            Panel(SWAY, Axis("Offset", m.LENGTH, low=0), [offset], "Pushed: moment over shear"),
            Panel(SWAY, MOMENT, [Line(u, -sway.holding, stroke="strong")], "Pushed: coupling"),
            Panel(TURN, MOMENT, [Line(theta, turn.path.base_shear, stroke="strong")], "Turned: rotational"),
        ]
    title = "Forces on the head when it is pushed without turning, and turned without moving"
    sheet.figure(
        "head",
        title if turn else "Shear on the pinned head",
        *panels,
        columns=min(len(panels), 3),
        height=0.58 if turn else 0.32,
        reference=EM("Figure E-5"),
    )


def draw_profiles(sheet: Sheet, pile: Pile, sway: HeadTest) -> None:
    """Deflection and moment down the pile, at first yield and at the end of the push."""
    path = sway.path
    states = {"End of the push": -1}
    if sway.first_yield:
        states["First yield"] = int(sway.first_yield) + 1
    deflections: list[Layer] = [
        Line(sway.sites.deflections(path.unknowns[state]), -pile.depths, label)
        for label, state in states.items()
    ]
    moments: list[Layer] = [
        Line([*path.forces[state, sway.sites.hinges, 0], 0.0], -pile.depths) for state in states.values()
    ]
    moments += [Rule("x", pile.plastic_moment, "Plastic moment"), Rule("x", -pile.plastic_moment)]
    sheet.figure(
        "profiles",
        "Deflection and moment down the pile",
        Panel(Axis("Deflection", m.DISPLACEMENT), LEVEL, deflections),
        Panel(Axis("Moment", m.MOMENT), LEVEL, moments),
        height=0.36,
    )
