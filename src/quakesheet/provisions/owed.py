"""What each kind of calculation owes: the limit states that must be judged before its structure can pass."""

from __future__ import annotations

from dataclasses import dataclass, replace

from quakesheet.sheet import Tag

from . import limit_states as states
from .limit_states import LimitState, Under
from .sources import EM


@dataclass(frozen=True)
class Owed:
    """The duties of one kind. With no limit states it is a component, which owes only what it is given to check."""

    limit_states: tuple[LimitState, ...] = ()
    carries_on: str = ""  # the key that names an earlier calculation of the same structure
    asks_if_critical: bool = False


COMPONENT = Owed()


def also_after_the_earthquake(state: LimitState) -> LimitState:
    """A body that holds water must stand on the crack that the earthquake leaves (6-6b(2))."""
    return replace(state, under=Under.AFTER_EARTHQUAKE, only_if=Tag.HOLDS_WATER)


# Rigid bodies

RIGID_BODY = (
    states.SLIDING,
    also_after_the_earthquake(states.SLIDING),
    states.ROTATION,
    also_after_the_earthquake(states.ROTATION),
    states.BEARING,
    replace(states.FLOTATION, only_if=Tag.UPLIFT),
)
SHAKE_THE_BODY = "Name every earthquake in the calculation's `earthquakes`, or leave that key out."
STABILITY = Owed(tuple(replace(state, to_close=SHAKE_THE_BODY) for state in RIGID_BODY))


# Gravity dams

SHAKE_THE_DAM = "Name this earthquake in the dam's `earthquakes`, or leave that key out."
AS_A_RIGID_BODY = f"Leave out `rigid_body = false`. {SHAKE_THE_DAM}"
GRAVITY_DAM = Owed(
    (
        replace(states.TENSION, to_close=SHAKE_THE_DAM),
        replace(states.COMPRESSION, to_close=SHAKE_THE_DAM),
        replace(states.SHEAR, title="Diagonal tension", reference=EM("Table 6-1b"), to_close=SHAKE_THE_DAM),
        replace(states.SLIDING, also=(Tag.SLIDING_SHEAR,), to_close=SHAKE_THE_DAM),
        also_after_the_earthquake(states.SLIDING),
        replace(states.ROTATION, to_close=AS_A_RIGID_BODY),
        also_after_the_earthquake(states.ROTATION),
        replace(
            states.BEARING,
            to_close=f"{states.BEARING.to_close} Leave out any `rigid_body = false`.",
            later_stages=(*states.BEARING.later_stages, Tag.NONLINEAR_DYNAMIC),
        ),
        replace(states.FLOTATION, only_if=Tag.UPLIFT),
    ),
    asks_if_critical=True,
)
CRACKED_GRAVITY_DAM = Owed((states.AFTERSHOCK,), carries_on="dam")


# Arch dams

ARCH_SLIDING = replace(
    states.SLIDING_SHEAR,
    title="Sliding on the lift joints and the rock",
    reference=EM("2-5a(3), Table 6-1b"),
    to_close="Give the `friction_angle` of `lift_joints` and of `contact`, and name the earthquake in `earthquakes`.",
)
ARCH_DAM = Owed(
    (
        states.TENSION,
        states.COMPRESSION,
        replace(states.SHEAR, title="Diagonal tension", reference=EM("Table 6-1b")),
        ARCH_SLIDING,
        also_after_the_earthquake(ARCH_SLIDING),
        states.ABUTMENTS,
    ),
    asks_if_critical=True,
)


# Walls and embankments

SHAKE_THE_WALL = "Add motions to the wall's `records` that name this earthquake, with their key `earthquake`."
OF_A_WALL = (states.TENSION, states.COMPRESSION, states.SHEAR, states.SLIDING, states.ROTATION)
BACKFILLED_WALL = Owed(
    (
        *(replace(state, to_close=SHAKE_THE_WALL) for state in OF_A_WALL),
        also_after_the_earthquake(states.SLIDING),
        also_after_the_earthquake(states.ROTATION),
        replace(
            states.BEARING,
            to_close="Give `foundation.allowable_bearing`, and `records` of each earthquake.",
            later_stages=(Tag.NONLINEAR_DYNAMIC,),
        ),
        replace(states.FLOTATION, only_if=Tag.UPLIFT),
    )
)
EMBANKMENT_DAM = Owed((states.SLOPE_STABILITY, states.DEFORMATION, states.LIQUEFACTION))


# Frames and towers

OF_A_MEMBER = (states.FLEXURE, states.SHEAR, states.SLIDING_SHEAR, states.ANCHORAGE, states.SPLICES)
NO_KEY_IN_A_FRAME = (
    "A frame has no key for it. Check it separately, and name that calculation in an exclusion."
)
FRAME = Owed(
    (
        replace(states.FLEXURE, only_if=Tag.REINFORCED),
        replace(states.SHEAR, only_if=Tag.REINFORCED),
        replace(states.SLIDING_SHEAR, only_if=Tag.REINFORCED),
        replace(states.ANCHORAGE, only_if=Tag.REINFORCED, to_close=NO_KEY_IN_A_FRAME),
        replace(states.SPLICES, only_if=Tag.REINFORCED, to_close=NO_KEY_IN_A_FRAME),
        states.SUPPORTS,
        states.OUT_OF_PLANE,
    )
)
GIVE_A_FOUNDATION = "Give the tower's `foundation`, and let it take this earthquake."
INTAKE_TOWER = Owed(
    (
        *OF_A_MEMBER,
        replace(states.FOOTING, only_if=Tag.HAS_FOOTING),
        replace(states.SLIDING, to_close=GIVE_A_FOUNDATION),
        replace(states.ROTATION, to_close=GIVE_A_FOUNDATION),
        states.BEARING,
        replace(states.FLOTATION, only_if=Tag.UPLIFT),
    ),
    asks_if_critical=True,
)
OF_A_FRAME_OR_TOWER = Owed(carries_on="structure")
PILE_PUSHOVER = Owed(
    (
        replace(
            states.PILES,
            to_close="Leave `gravity` on, and name each earthquake in the pushover's `performance`.",
        ),
        replace(
            states.BEARING,
            title="Bearing and pull-out of the piles",
            reference=None,
            to_close="Give the pushover's `bearing_capacity`, and `pullout_capacity` if a pile is pulled.",
        ),
    ),
    carries_on="structure",
)
OF_IMPORTED_RESULTS = Owed(carries_on="imported")


OWED = {
    "arch_dam": ARCH_DAM,
    "backfilled_wall": BACKFILLED_WALL,
    "cracked_gravity_dam": CRACKED_GRAVITY_DAM,
    "custom": COMPONENT,
    "dam_histories": COMPONENT,
    "displacement_ductility": OF_A_FRAME_OR_TOWER,
    "embankment_dam": EMBANKMENT_DAM,
    "frame": FRAME,
    "gravity_dam": GRAVITY_DAM,
    "imported_results": COMPONENT,
    "intake_tower": INTAKE_TOWER,
    "member_checks": OF_IMPORTED_RESULTS,
    "member_histories": OF_IMPORTED_RESULTS,
    "moment_curvature": COMPONENT,
    "nonlinear_history": OF_A_FRAME_OR_TOWER,
    "pile_pushover": PILE_PUSHOVER,
    "piles": COMPONENT,
    "plain_concrete": COMPONENT,
    "pushover": OF_A_FRAME_OR_TOWER,
    "response_envelope": OF_IMPORTED_RESULTS,
    "rocking_block": COMPONENT,
    "single_pile": COMPONENT,
    "sliding_block": COMPONENT,
    "stability": STABILITY,
    "verification_case": COMPONENT,
    "verification_tally": COMPONENT,
}
