"""`kind = "rocking_block"`: the rocking of a rigid block in time, and whether it overturns (EM 7-4d)."""

from __future__ import annotations

from dataclasses import dataclass

from quakesheet.chapters.context import Context
from quakesheet.chapters.motions import Motion, horizontal_of, motions, warn_of_few_sets
from quakesheet.mechanics.accelerogram import peak
from quakesheet.mechanics.arrays import Floats
from quakesheet.mechanics.oscillator import subdivide
from quakesheet.mechanics.rocking_block import Block, Rocking, rock
from quakesheet.provisions.rocking import (
    EQUATION_OF_MOTION,
    FREQUENCY,
    HEEL_LIFT,
    OVERTURNING,
    PERIOD,
    RADIUS,
    RECTANGULAR_FREQUENCY,
    RESTITUTION,
    ROTATION_RATIO,
    SLENDERNESS,
    UPLIFT_ACCELERATION,
)
from quakesheet.sheet import Column, Sheet, Tag, Value, amount, sym
from quakesheet.sheet.measures import ACCELERATION, ANGLE, DISPLACEMENT, RATIO, TIME

from .figures import ANGULAR_VELOCITY, draw_block, draw_histories
from .inputs import Inputs
from .spectrum import write_spectrum

__all__ = ["TITLE", "Inputs", "run"]

TITLE = "Rocking of a rigid block"
METHOD = "Eq. 7-7 by fourth-order Runge-Kutta steps, with each impact located"


@dataclass(frozen=True)
class BlockProperties:
    """The block as it is integrated, and the records that later steps use."""

    block: Block
    slenderness: Value
    period: Value
    uplift_acceleration: Value


@dataclass(frozen=True, eq=False)
class RockingResponse:
    """The block's rocking under one set."""

    motion: Motion
    ground: Floats  # the horizontal acceleration that acts
    rocking: Rocking


def run(sheet: Sheet, inputs: Inputs, context: Context) -> None:
    """Rock the block under every set, and work the one that tilts it most."""
    sets = motions(context, inputs.records)
    sheet.tag(Tag.TIME_HISTORY, Tag.NONLINEAR_DYNAMIC)
    _state_method(sheet)
    draw_block(sheet, inputs.half_width.si, inputs.centroid_height.si)
    properties = _work_properties(sheet, inputs)
    block = properties.block

    sheet.heading("Response in time", OVERTURNING)
    warn_of_few_sets(sheet, sets)
    responses = []
    for motion in sets:
        ground = horizontal_of(motion, inputs.component)
        responses.append(RockingResponse(motion, ground, rock(ground, motion.time_step, block)))
    # Of equal rotations, as when no set lifts the block, the strongest shaking is the one worked.
    worst = max(responses, key=lambda one: (peak(one.rocking.rotation), peak(one.ground)))
    rotation = _list_responses(sheet, responses, worst, inputs, properties.slenderness)
    draw_histories(sheet, worst.motion, worst.ground, worst.rocking, block, properties.uplift_acceleration)
    _check_rotation(sheet, responses, worst.motion, rotation, inputs)
    if rotation.si > 0:
        _write_sensitivity(sheet, worst, block)
    if inputs.spectrum:
        ratio = rotation.si / properties.slenderness.si
        write_spectrum(sheet, worst.motion, block, properties.period, ratio, inputs, context)


def _state_method(sheet: Sheet) -> None:
    theta, alpha, p, a_g = map(sym, ("theta", "alpha", "p", "a_g"))
    sheet.text(
        f"While the block stands on one corner, its angular acceleration is −{p}² [sin(±{alpha} − {theta}) + "
        f"({a_g}/g) cos(±{alpha} − {theta})], with the sign of its rotation {theta}; {a_g} is the ground's "
        "acceleration. The block is symmetric, so a reversed record gives the mirror image and need not be run.",
        EQUATION_OF_MOTION,
    )
    sheet.assume(
        "rigid",
        "The block and its base are rigid. It neither slides nor bounces, no water or soil acts on it, and "
        "the ground moves in one horizontal direction only.",
        EQUATION_OF_MOTION,
    )


def _work_properties(sheet: Sheet, inputs: Inputs) -> BlockProperties:
    b = inputs.half_width
    h = inputs.centroid_height
    sheet.heading("The block")
    alpha = sheet.step(SLENDERNESS, b=b, h=h)
    R = sheet.step(RADIUS, b=b, h=h)
    if inputs.radius_of_gyration:
        p = sheet.step(FREQUENCY, R=R, r_c=inputs.radius_of_gyration)
    else:
        p = sheet.step(RECTANGULAR_FREQUENCY, R=R)
    period = sheet.step(PERIOD, name="period", p=p)
    uplift = sheet.step(UPLIFT_ACCELERATION, name="uplift_acceleration", b=b, h=h)
    e: Value = inputs.restitution or sheet.step(RESTITUTION, p=p, R=R, alpha=alpha)
    sheet.text(
        "It rocks before it slides only if the base's coefficient of friction exceeds "
        f"{amount(b.si / h.si, RATIO)}."
    )
    return BlockProperties(Block(alpha.si, p.si, e.si), alpha, period, uplift)


def _list_responses(
    sheet: Sheet, responses: list[RockingResponse], worst: RockingResponse, inputs: Inputs, alpha: Value
) -> Value:
    """A row for each set. Returns the worst one's peak rotation."""
    rows: list[list[Value | float | str]] = []
    rotations = []
    for response in responses:
        name = response.motion.name
        rocking = response.rocking
        part = sheet.part(name).quiet(response is not worst)
        rotation = part.computed(
            "rotation", peak(rocking.rotation), ANGLE, f"Peak rotation under {name}", METHOD, symbol="theta"
        )
        ratio = part.step(ROTATION_RATIO, name="rotation_ratio", theta=rotation, alpha=alpha)
        lift = part.step(HEEL_LIFT, name="lift", b=inputs.half_width, theta=rotation)
        rate = part.quiet().computed(
            "angular_velocity",
            peak(rocking.angular_velocity),
            ANGULAR_VELOCITY,
            "Peak angular velocity",
            METHOD,
        )
        impacts = part.quiet().computed("impacts", len(rocking.impacts), RATIO, "Number of impacts", METHOD)
        rows.append([name, peak(response.ground), rotation, ratio, lift, rate, impacts, _outcome(rocking)])
        rotations.append(rotation)
    columns = [
        Column("Set"),
        Column("Ground peak", ACCELERATION),
        Column("Rotation", ANGLE, "theta"),
        Column("Ratio", RATIO, "r_theta", 3),
        Column("Lift", DISPLACEMENT, "u"),
        Column("Angular velocity", ANGULAR_VELOCITY, figures=3),
        Column("Impacts", RATIO),
        Column("Outcome"),
    ]
    index = responses.index(worst)
    sheet.table("responses", "Peak rocking under each set", columns, rows, emphasis=[index])
    return rotations[index]


def _outcome(rocking: Rocking) -> str:
    if rocking.overturned:
        return f"Overturns at {amount(rocking.time[-1], TIME)}"
    return "Rocks" if rocking.rotation.any() else "Does not lift"


def _check_rotation(
    sheet: Sheet, responses: list[RockingResponse], worst: Motion, rotation: Value, inputs: Inputs
) -> None:
    fallen = [response.motion.name for response in responses if response.rocking.overturned]
    earthquake = worst.earthquake or ""
    if fallen:
        finding = f"The rotation reaches the slenderness under {', '.join(fallen)}."
    else:
        finding = (
            f"The rotation reaches at most {rotation}, under {worst.name}, and stays below the slenderness."
        )
    sheet.require(
        "overturning",
        not fallen,
        "The block does not overturn",
        finding,
        reference=OVERTURNING,
        uses=[rotation],
        earthquake=earthquake,
        advice="Widen the base, lower the centroid or anchor the block.",
        tags=[Tag.ROTATION],
    )
    if inputs.allowable_rotation:
        sheet.check(
            "rotation",
            rotation,
            "Peak rotation of the block",
            at_most=inputs.allowable_rotation,
            earthquake=earthquake,
            advice="Widen the base or anchor the block, or show that it and its toe can take the rotation.",
            tags=[Tag.ROTATION],
        )


def _write_sensitivity(sheet: Sheet, worst: RockingResponse, block: Block) -> None:
    """Repeat the worst set with a finer step and with the motion scaled, and warn if the block then overturns."""
    ground = worst.ground
    step = worst.motion.time_step
    parts = 2 * round(step / worst.rocking.time_step)
    trials = {
        "As analysed": worst.rocking,
        "Half the time step": rock(subdivide(ground, parts), step / parts, block),
        "Ground 5 % weaker": rock(0.95 * ground, step, block),
        "Ground 5 % stronger": rock(1.05 * ground, step, block),
    }
    columns = [Column("Trial"), Column("Rotation", ANGLE, "theta"), Column("Outcome")]
    rows: list[list[str | float]] = [
        [name, peak(one.rotation), _outcome(one)] for name, one in trials.items()
    ]
    note = "The motion is varied both ways, since a weaker one can tilt a rocking block further."
    sheet.table(
        "sensitivity", f"Sensitivity of the rocking under {worst.motion.name}", columns, rows, note=note
    )
    falls = [name.lower() for name, one in trials.items() if one.overturned]
    if falls and not worst.rocking.overturned:
        sheet.warn("marginal", f"The block survives narrowly: it overturns with {' or '.join(falls)}.")
