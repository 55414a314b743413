"""From a capacity curve to the displacement that an earthquake demands (EM 6-5b)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.methods.members import displacement_factor
from quakesheet.provisions import nonlinear
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Column, NotEvaluated, Sheet, Value, amount
from quakesheet.sheet.figures import Label, Layer, Line
from quakesheet.sheet.measures import DISPLACEMENT, FORCE, MASS, PERCENT, RATIO, STIFFNESS, TIME

from .push import Push

PUSHOVER = "Pushover under displacement control"
MODAL = "Modes of the model before it yields"
FIT = "Two lines with the area of the capacity curve"


@dataclass(frozen=True)
class Idealised:
    """The single oscillator that stands for the structure."""

    period: Value
    participation: Value
    mass: Value
    strength: Value


def write_convergence(sheet: Sheet, pushes: Mapping[str, Push]) -> None:
    """Report each push's steps and end point, under its name. One that did not converge stops the calculation."""
    accounts = [_account(subject, push) for subject, push in pushes.items()]
    sheet.text(" ".join([*accounts, "Every step balances to a millionth of the largest load."]))


def _account(subject: str, push: Push) -> str:
    path = push.path
    reached = f"{amount(path.displacement[-1], DISPLACEMENT)} and a base shear of {amount(path.base_shear[-1], FORCE)}"
    if path.stopped:
        raise NotEvaluated(f"{subject.lower()} stopped at {reached}: {path.stopped}")
    push.refuse_static_yield()
    steps = f"{len(path.displacement) - 1} steps, {path.subdivided or 'none'} of them subdivided"
    ended = "ended, past failure," if push.failure else "ended"
    return f"{subject} took {steps}, and {ended} at {reached}."


def write_idealised(sheet: Sheet, push: Push) -> Idealised:
    """The first mode and the bilinear fit."""
    mode = push.mode
    fit = push.fit
    rows = [
        ("T_1", mode.period, TIME, "Period of the first mode along the push", MODAL),
        ("C_0", mode.participation, RATIO, "Participation of the first mode at the control node", MODAL),
        ("m_T", mode.total_mass, MASS, "Total mass, with added mass", "Sum of the masses free to move"),
        (
            "K_i",
            push.initial_stiffness,
            STIFFNESS,
            "Initial stiffness",
            "The same model, under the load pattern",
        ),
        ("V_y", fit.yield_force, FORCE, "Yield strength of the bilinear fit", FIT),
        ("delta_e", fit.yield_displacement, DISPLACEMENT, "Displacement at the corner of the fit", FIT),
    ]
    found = [sheet.quiet().computed(*row, symbol=row[0]) for row in rows]
    heads = ("Period", "Participation", "Mass", "Initial stiffness", "Yield strength", "Corner")
    note = (
        f"The mode holds {amount(mode.mass_share, PERCENT, figures=2)} of the mass, and a pushover leaves out the rest. "
        "The fit has the curve's area up to failure, or to the end of the push, and meets it at 60 % of the yield strength."
    )
    columns = [Column(head, each.measure, each.symbol) for head, each in zip(heads, found, strict=True)]
    sheet.table(
        "idealised",
        "The first mode and the bilinear fit",
        columns,
        [found],
        reference=EM("Figure 6-6"),
        note=note,
    )
    T_1, C_0, m_T, K_i, V_y, delta_e = found
    K_e = sheet.step(nonlinear.EFFECTIVE_STIFFNESS, V_y=V_y, delta_e=delta_e)
    return Idealised(sheet.step(nonlinear.EFFECTIVE_PERIOD, T_1=T_1, K_i=K_i, K_e=K_e), C_0, m_T, V_y)


class TargetWorking(NamedTuple):
    """The lines of Eq. 6-9 to 6-11, in order."""

    acceleration: Value
    elastic_displacement: Value
    strength_ratio: Value
    displacement_factor: Value
    target: Value


def write_target(sheet: Sheet, system: Idealised, quake: Earthquake) -> TargetWorking:
    """Work the target displacement by Eq. 6-9 to 6-11."""
    S_A = quake.acceleration(sheet, system.period)
    elastic = sheet.step(
        nonlinear.FIRST_MODE_DISPLACEMENT, C_0=system.participation, S_A=S_A, T=system.period
    )
    ratio = sheet.step(
        nonlinear.PUSHOVER_STRENGTH_RATIO,
        C_0=system.participation,
        S_A=S_A,
        m_T=system.mass,
        V_y=system.strength,
    )
    factor = displacement_factor(sheet, ratio, system.period, quake)
    target = sheet.step(nonlinear.TARGET_DISPLACEMENT, C_1=factor, delta_D1=elastic)
    return TargetWorking(S_A, elastic, ratio, factor, target)


def demand_layers(push: Push, quakes: Sequence[Earthquake]) -> list[Layer]:
    """The bilinear fit and each target, for the plot that comes before their working."""
    if not quakes or not push.is_usable:
        return []
    system = write_idealised(Sheet.blank(), push)
    fit = push.fit
    top = float(push.path.base_shear.max())
    corners = [0, fit.yield_displacement, fit.end_displacement], [0, fit.yield_force, fit.end_force]
    layers: list[Layer] = [Line(*corners, "Bilinear fit", "dashed")]
    targets = [(write_target(Sheet.blank(), system, quake).target.si, quake.name) for quake in quakes]
    for row, (target, name) in enumerate(sorted(targets, reverse=True)):
        tip = (1.05 + 0.08 * row) * top  # each name clears the lines to its right
        layers += [
            Line([target, target], [0, tip], "Target" if row == 0 else "", "thin"),
            Label(target, tip, name, "right"),
        ]
    return layers
