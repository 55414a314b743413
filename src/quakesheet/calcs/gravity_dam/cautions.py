"""Warnings where a check passes only by what it leaves out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from quakesheet.mechanics.arrays import Floats
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Check, Sheet, Tag, amount
from quakesheet.sheet.measures import RATIO

from .solution import Solution


def warn_of_omissions(sheet: Sheet, solution: Solution, ratios: Floats, checks: Sequence[Check]) -> None:
    """`ratios` is the peak DCR in tension at every place, by the method that gave these checks."""
    passed = {check.id.removeprefix(f"{sheet.prefix}."): check for check in checks if check.status == "pass"}
    _warn_of_corners(sheet, solution, ratios, passed)
    _warn_of_cohesion(sheet, solution, ratios, passed)


def _warn_of_corners(sheet: Sheet, solution: Solution, ratios: Floats, passed: Mapping[str, Check]) -> None:
    """Warn where tension passes only because `corner_radius` leaves the heel and the toe out."""
    hidden = np.delete(ratios, solution.places.counted).max(initial=0.0)
    peaks = (passed[name] for name in ("tension", "joint_tension", "peak") if name in passed)
    spared = [check for check in peaks if hidden > (check.limit or 0.0)]
    if spared:
        sheet.warn(
            "corners",
            f"{_under(spared[0])} the DCR in tension reaches {amount(hidden, RATIO, figures=3)} within "
            f"{solution.model.inputs.corner_radius} of the heel or the toe, where the project leaves it unjudged.",
            EM("H-5b(4)"),
            spared,
        )


def _warn_of_cohesion(sheet: Sheet, solution: Solution, ratios: Floats, passed: Mapping[str, Check]) -> None:
    """Warn where sliding passes with cohesion on a plane that tension may crack."""
    cracked = {}
    for name, chord in solution.model.geometry.planes.items():
        check = passed.get(f"{name}.sliding_shear") or passed.get(f"{name}.sliding")
        overstressed = ratios[solution.planes[name].beside].max(initial=0.0) > 1
        if check and chord.strength.cohesion.si and overstressed:
            cracked[chord.title] = check
    checks = list(cracked.values())
    if checks:
        sheet.warn(
            "cohesion",
            f"{_under(checks[0])} sliding passes with cohesion on the whole of a plane on which tension exceeds the "
            f"static strength ({', '.join(cracked)}). A crack has no cohesion: allow for that in the value given.",
            EM("6-4d(1)"),
            checks,
        )


def _under(check: Check) -> str:
    quake = f"Under the {check.earthquake}" if check.earthquake else "Under the records"
    return f"{quake}, {'in time' if Tag.TIME_HISTORY in check.tags else 'by response spectrum'},"
