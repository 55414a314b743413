"""The factor by which yielding raises the displacement of a stiff structure (EM 6-4a)."""

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.provisions import ductility
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Value, sym
from quakesheet.sheet.measures import RATIO


def displacement_factor(sheet: Sheet, ratio: Value, period: Value, quake: Earthquake) -> Value:
    """C₁ for a strength ratio."""
    if ratio.si > 1 and period.si < quake.Ts.si:
        note = ductility.CHARACTERISTIC_PERIOD_NOTE
        return sheet.step(ductility.DISPLACEMENT_FACTOR, SR=ratio, T_0=quake.Ts, T=period, note=note)
    why = (
        f"Equal displacement, since {sym('T')} = {period} is past the end of the plateau, {quake.Ts}"
        if ratio.si > 1
        else "The response is elastic"
    )
    title, uses = ductility.DISPLACEMENT_FACTOR.title, [ratio, period, quake.Ts]
    return sheet.lookup("C_1", 1.0, RATIO, title, EM("6-4a"), symbol="C_1", rows=why, uses=uses)
