"""A site-specific spectrum, from a table (EM 3-1d)."""

from __future__ import annotations

from itertools import pairwise

from quakesheet.project.fields import Invalid
from quakesheet.project.site import Earthquake, SpectrumPoint
from quakesheet.provisions import ground_motion
from quakesheet.provisions.sources import EM
from quakesheet.readers.spectra import read_spectrum
from quakesheet.sheet import Coefficients, Formula, Sheet, Tag, Value
from quakesheet.sheet.measures import ACCELERATION

from .consistency import question_characteristic_period, question_pga
from .site import Ground
from .spectra import DesignMotion, TabulatedSpectrum


def write_tabulated(sheet: Sheet, inputs: Earthquake, ground: Ground) -> DesignMotion:
    """Present the spectrum as given, starting from the PGA at zero period."""
    assert inputs.pga and inputs.characteristic_period  # the input model requires them
    periods, horizontal, vertical = _ordinates(inputs)
    sheet.tag(Tag.SITE_SPECIFIC)
    sheet.text(
        f"The spectrum is site-specific, at {inputs.damping} damping. It is read on straight lines between the "
        f"ordinates given, from the PGA at zero period, and is not extended past the last. The PGA is given as "
        f"{inputs.pga}, and the characteristic period as {inputs.characteristic_period}.",
        EM("3-1d"),
    )
    given = sheet.quiet()
    PGA = given.step(Formula("PGA = pga", "Peak ground acceleration, as given"), name="PGA", pga=inputs.pga)
    Ts = given.step(
        Formula("T_s = T_c", "Characteristic period, as given"), name="Ts", T_c=inputs.characteristic_period
    )
    tabulated = list(periods)
    if periods[0] > 0:
        vertical = [vertical[0], *vertical] if vertical else []
        periods = [0.0, *periods]
        horizontal = [PGA.si, *horizontal]
    kh = sheet.step(ground_motion.COEFFICIENT_FROM_PGA, name="kh", PGA=PGA)
    Sa_max = sheet.computed(
        "Sa_max", max(horizontal), ACCELERATION, "Peak of the spectrum", "the highest ordinate", symbol="S_A"
    )
    if not vertical:
        sheet.step(ground_motion.VERTICAL_PLATEAU_END, name="Tsv", F_V=ground.vertical_factor, T_s=Ts)
        sheet.assume(
            "vertical",
            "The vertical spectrum bears the same ratio to the horizontal as in a standard spectrum.",
            EM("B-4a"),
        )
    sheet.assume(
        "damping",
        "At any other damping, the tabulated spectrum changes as a standard one of the same characteristic period does.",
        EM("Table B-5"),
    )

    def table(symbol: str, title: str, ordinates: list[float]) -> Coefficients:
        return Coefficients(
            symbol, title, EM("3-1d"), tuple(periods), tuple(ordinates), "Site-specific", ACCELERATION
        )

    spectrum = TabulatedSpectrum(
        damping=inputs.damping,
        Ts=Ts,
        vertical_factor=ground.vertical_factor,
        table=table("S_A", "Spectral acceleration", horizontal),
        vertical_table=table("S_AV", "Vertical spectral acceleration", vertical) if vertical else None,
        evidence=(*_evidence(inputs), PGA),
    )
    question_pga(sheet, spectrum, tabulated, PGA)
    question_characteristic_period(sheet, spectrum, tabulated)
    return DesignMotion(spectrum, PGA, kh, Sa_max)


def _ordinates(inputs: Earthquake) -> tuple[list[float], list[float], list[float]]:
    """The rising periods, with the horizontal and any vertical accelerations, from the file or as typed."""
    if inputs.spectrum_file:
        key = "spectrum_file"
        periods, horizontal, vertical = read_spectrum(inputs.spectrum_file)
    else:
        key = "spectrum"
        points = _typed_points(inputs)
        periods = [point.period.si for point in points]
        horizontal = [point.sa.si for point in points]
        vertical = [point.sav.si for point in points if point.sav]
    if len(periods) < 2:
        raise Invalid("a spectrum needs two ordinates or more", key)
    return periods, horizontal, vertical


def _typed_points(inputs: Earthquake) -> list[SpectrumPoint]:
    points = sorted(inputs.spectrum, key=lambda point: point.period.si)
    for earlier, later in pairwise(points):
        if earlier.period.si == later.period.si:
            raise Invalid("this period is given twice", at=later.period)
        if (earlier.sav is None) != (later.sav is None):
            raise Invalid("give sav at every period, or at none", at=later)
    return points


def _evidence(inputs: Earthquake) -> list[Value]:
    """The inputs that give the ordinates."""
    if inputs.spectrum_file:
        return [inputs.record("spectrum_file")]
    evidence: list[Value] = []
    for point in _typed_points(inputs):
        evidence += [point.period, point.sa]
        if point.sav:
            evidence.append(point.sav)
    return evidence
