"""Whether an imported history can hold the peaks of a dam's response to an earthquake."""

from __future__ import annotations

from quakesheet.provisions.dams import LONGEST_IMPORTED_STEP, SHORTEST_IMPORTED_HISTORY
from quakesheet.readers.dam_histories import Histories
from quakesheet.sheet import Sheet, Tag, amount
from quakesheet.sheet.measures import TIME
from quakesheet.sheet.sheet import ROUNDING


def question_sampling(
    sheet: Sheet, motion: str, histories: Histories, limit_state: Tag, earthquake: str
) -> None:
    """Leave a limit state open if its history is too coarse or too short."""
    time_step = histories.time_step
    duration = time_step * (histories.values.shape[-1] - 1)
    if time_step > LONGEST_IMPORTED_STEP * (1 + ROUNDING):
        text = f"has steps of {amount(time_step, TIME)}, so the peaks may fall between them."
        advice = f"Export the results every {LONGEST_IMPORTED_STEP:g} s or oftener."
    elif duration < SHORTEST_IMPORTED_HISTORY * (1 - ROUNDING):
        text = f"lasts only {amount(duration, TIME)}, which is no whole earthquake."
        advice = "Export the whole history, and check the unit of its times."
    else:
        return
    sheet.leave_open(
        f"sampling.{limit_state}.{motion}",
        f"The history of {motion} {text}",
        [limit_state, Tag.TIME_HISTORY],
        advice=advice,
        earthquake=earthquake,
    )
