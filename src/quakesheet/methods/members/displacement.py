"""The factor by which yielding raises the displacement of a stiff structure (EM 6-4a)."""

from quakesheet.chapters.earthquakes import Earthquake
from quakesheet.provisions import ductility
from quakesheet.provisions.sources import EM
from quakesheet.sheet import Sheet, Value, evaluate, sym
from quakesheet.sheet.measures import RATIO


def is_amplified(ratio: float, period: float, quake: Earthquake) -> bool:
    """Whether C₁ applies: the section yields, and the period is below the end of the spectrum's plateau."""
    return ratio > 1 and period < quake.Ts.si


def amplification(ratio: float, period: float, quake: Earthquake) -> float:
    """C₁ as a bare number, for a strength ratio and a period."""
    if not is_amplified(ratio, period, quake):
        return 1.0
    return evaluate(ductility.DISPLACEMENT_FACTOR, SR=ratio, T_0=quake.Ts.si, T=period)


def displacement_factor(sheet: Sheet, ratio: Value, period: Value, quake: Earthquake) -> Value:
    """Write C₁ for a strength ratio and a period, or the reason why it is 1."""
    if is_amplified(ratio.si, period.si, quake):
        note = ductility.CHARACTERISTIC_PERIOD_NOTE
        return sheet.step(ductility.DISPLACEMENT_FACTOR, SR=ratio, T_0=quake.Ts, T=period, note=note)
    if ratio.si > 1:
        why = f"Equal displacement, since {sym('T')} = {period} is past the end of the plateau, {quake.Ts}"
    else:
        why = "The response is elastic"
    title = ductility.DISPLACEMENT_FACTOR.title
    uses = [ratio, period, quake.Ts]
    return sheet.lookup("C_1", 1.0, RATIO, title, EM("6-4a"), symbol="C_1", rows=why, uses=uses)
