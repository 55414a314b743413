"""Units: the ones we know, and the small grammar that reads them.

User text never reaches pint. It is split into names and powers here; pint holds the definitions.
"""

from __future__ import annotations

import re
import threading
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import pint


class UnitError(ValueError):
    """Text that is not a unit, or not a quantity of the kind that was wanted."""


@dataclass(frozen=True)
class Dimension:
    """The powers of mass, length, time and temperature. Angles have none."""

    powers: tuple[Fraction, ...] = (Fraction(0),) * 4

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(tuple(a + b for a, b in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __pow__(self, exponent: Fraction | int) -> Dimension:
        return Dimension(tuple(power * exponent for power in self.powers))

    @property
    def is_whole(self) -> bool:
        """Whether no power is a fraction, as that of the root of a stress is."""
        return all(power.denominator == 1 for power in self.powers)

    def spelled(self, force: str = "N", length: str = "m") -> str:
        """As a unit made of a force, a length, seconds and kelvins: `kip*ft/s`."""
        mass, metres, time, heat = self.powers
        powers = {force: mass, length: metres - mass, "s": time + 2 * mass, "K": heat}
        above = [_raised(name, power) for name, power in powers.items() if power > 0]
        below = [_raised(name, -power) for name, power in powers.items() if power < 0]
        return "/".join(["*".join(above) or "1", *below])


def _raised(name: str, power: Fraction) -> str:
    return name if power == 1 else f"{name}^{float(power):.6g}"


DIMENSIONLESS = Dimension()


@dataclass(frozen=True)
class Unit:
    """A unit's size in coherent SI, its dimension, and the names and powers that make it."""

    factor: float
    dimension: Dimension
    terms: tuple[tuple[str, Fraction], ...]

    @property
    def names(self) -> set[str]:
        return {name for name, _ in self.terms}

    @property
    def counts(self) -> Literal["cycles", "radians"] | None:
        """What a frequency in this unit counts. A plain 1/s does not say, and other units count neither."""
        if self.dimension != unit("Hz").dimension:
            return None
        if self.names & {"rad", "deg"}:
            return "radians"
        return "cycles" if self.names & {"Hz", "kHz", "rpm"} else None

    @property
    def is_us(self) -> bool:
        return not self.names.isdisjoint(_US)


_BASES = {"kg": "[mass]", "m": "[length]", "s": "[time]", "K": "[temperature]"}

# `g` is gravity and `lb` a force. Temperatures are differences, so they have no offset.
_SI = {
    "rad": "[]", "deg": "0.017453292519943295 rad", "percent": "0.01",
    "mm": "1e-3 m", "cm": "1e-2 m", "km": "1e3 m",
    "ms": "1e-3 s", "minute": "60 s", "hour": "3600 s", "day": "86400 s", "yr": "365.25 day",
    "Hz": "1 / s", "kHz": "1e3 Hz", "rpm": "1 / minute",
    "tonne": "1e3 kg", "gram": "1e-3 kg", "g": "9.80665 m / s ** 2", "gal": "cm / s ** 2",
    "N": "kg * m / s ** 2", "kN": "1e3 N", "MN": "1e6 N", "GN": "1e9 N", "kgf": "kg * g", "tf": "tonne * g",
    "Pa": "N / m ** 2", "kPa": "1e3 Pa", "MPa": "1e6 Pa", "GPa": "1e9 Pa",
    "J": "N * m", "kJ": "1e3 J", "MJ": "1e6 J", "degC": "K",
}  # fmt: skip
_US = {
    "inch": "0.0254 m", "ft": "12 inch", "yd": "3 ft", "mi": "5280 ft",
    "lbm": "0.45359237 kg", "lb": "lbm * g", "kip": "1e3 lb", "slug": "lb * s ** 2 / ft",
    "psi": "lb / inch ** 2", "ksi": "1e3 psi", "psf": "lb / ft ** 2", "ksf": "1e3 psf", "tsf": "2e3 psf",
    "pcf": "lb / ft ** 3", "kcf": "1e3 pcf", "pci": "lb / inch ** 3", "plf": "lb / ft", "klf": "1e3 plf",
    "fps": "ft / s", "degF": "5 / 9 * K",
}  # fmt: skip
_DEFINITIONS = _BASES | _SI | _US
_ONE_AT_A_TIME = threading.Lock()  # or two threads could define one unit

_SPELLINGS = {
    "inch": "in inches", "ft": "foot feet", "yd": "yard yards", "mi": "mile miles",
    "m": "meter meters metre metres", "s": "sec secs second seconds", "minute": "min minutes",
    "hour": "h hr hours", "day": "days", "yr": "yrs year years", "percent": "%",
    "deg": "° º degree degrees", "rad": "radian radians", "degC": "°C", "degF": "°F", "Hz": "hertz cps",
    "lb": "lbf lbs pound pounds", "kip": "kips k kipf", "tonne": "t tonnes Mg", "tf": "tonnef",
}  # fmt: skip
_NAMES = {name: name for name in _DEFINITIONS}
_NAMES |= {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}

# Any letter case is read, except where case tells units apart: mN from MN, Mm from mm, mg from Mg.
_CASE_MATTERS = {"mn", "mg", "k", "t", "ms"}
_FOLDED = {key.lower(): name for key, name in _NAMES.items() if key.lower() not in _CASE_MATTERS}
_REFUSED = {
    "Mm": "write mm for millimetres",
    "mPa": "write MPa for megapascals",
    **dict.fromkeys(("ton", "tons", "Ton", "TON", "tonf", "Tonf"), "it may be short, long or metric; use kip, kN or tonne"),
}  # fmt: skip
_RUN_TOGETHER = {"knm": "kN*m", "nm": "N*m", "nmm": "N*mm", "mnm": "MN*m", "kipft": "kip*ft", "kft": "kip*ft"}

FROM_SUPERSCRIPT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TERM = re.compile(
    r"(?P<name>°[CF]|[A-Za-z]+|[%°º]|1(?=\s*/))"
    r"(?:\s*(?:\^|\*\*)\s*\(?(?P<power>-?\d(?:\.\d{1,8})?)\)?|(?P<bare>-?\d))?\.?"
)
_JOINER = re.compile(r"\s*(/|per\b)\s*|\s*[*·⋅×\-–]\s*|\s*")
_SQUARE = re.compile(r"\b(?:sq|square)[. ]+([a-z]+)", re.I)
_CUBIC = re.compile(r"\b(?:cu|cubic)[. ]+([a-z]+)", re.I)
LONGEST_UNIT = 60
MOST_TERMS = 8


@cache
def _registry() -> pint.UnitRegistry[Any]:
    """A pint registry that starts empty, since loading the full one takes longer than most checks."""
    import pint

    return pint.UnitRegistry(None)


@cache
def _define(name: str) -> None:
    """Tell pint of a unit, after those that it is made of."""
    definition = _DEFINITIONS[name]
    for word in definition.split():
        if word in _DEFINITIONS:
            _define(word)
    _registry().define(f"{name} = {definition}")


@cache
def _named(name: str) -> tuple[float, Dimension]:
    with _ONE_AT_A_TIME:
        _define(name)
        quantity = _registry().Quantity(1.0, name).to_root_units()
    powers = tuple(Fraction(str(quantity.dimensionality.get(base, 0))) for base in _BASES.values())
    return float(quantity.magnitude), Dimension(powers)


@lru_cache(maxsize=2048)
def unit(text: str) -> Unit:
    """Read a unit such as `kip-ft/ft`, `kN/m³` or `kN/(m*s)`. `1` and the empty text are pure numbers."""
    if len(text) > LONGEST_UNIT:
        raise UnitError(f"a unit has at most {LONGEST_UNIT} characters")
    plain = _SQUARE.sub(r"\1^2", _CUBIC.sub(r"\1^3", text.strip().translate(FROM_SUPERSCRIPT)))
    terms = () if plain in ("", "1") else tuple(_terms(plain))
    if len(terms) > MOST_TERMS:
        raise UnitError(f"a unit has at most {MOST_TERMS} parts")
    factor = 1.0
    dimension = DIMENSIONLESS
    for name, power in terms:
        size, own = _named(name)
        factor *= size ** float(power)
        dimension *= own**power
    if not 1e-60 < factor < 1e60:
        raise UnitError(f'"{text}" is too large or too small a unit')
    return Unit(factor, dimension, terms)


def _terms(text: str) -> list[tuple[str, Fraction]]:
    """The names in a unit with their powers, which are negative after a slash."""
    terms: list[tuple[str, Fraction]] = []
    position = 0
    sign = 1
    while True:
        inner, position = _term_at(text, position)
        terms += [(name, power * sign) for name, power in inner]
        if position == len(text):
            return terms
        joiner = _JOINER.match(text, position)
        assert joiner is not None  # it matches the empty text
        is_slash = bool(joiner[1])
        if sign < 0 and not is_slash:
            raise UnitError(f'"{text}" is ambiguous: put what follows the slash in brackets')
        position = joiner.end()
        sign = -1 if is_slash else 1


def _term_at(text: str, position: int) -> tuple[list[tuple[str, Fraction]], int]:
    """Read one bracket, or one name with its power. Returns its names and powers, and where it ends."""
    closing = text.find(")", position)
    if text.startswith("(", position) and closing > 0:
        return _terms(text[position + 1 : closing].strip()), closing + 1
    match = _TERM.match(text, position)
    if not match:
        raise UnitError(f'"{text}" is not a unit')
    power = Fraction(match["power"] or match["bare"] or 1).limit_denominator(100)
    return [(name, own * power) for name, own in _word(match["name"])], match.end()


def _word(word: str) -> list[tuple[str, Fraction]]:
    if word == "1":
        return []
    if word in _REFUSED:
        raise UnitError(f'"{word}" is ambiguous: {_REFUSED[word]}')
    if name := _NAMES.get(word) or _FOLDED.get(word.lower()):
        return [(name, Fraction(1))]
    if word.lower() in _RUN_TOGETHER and word[0] not in "mn":
        return _terms(_RUN_TOGETHER[word.lower()])
    close = get_close_matches(word, _NAMES, n=1, cutoff=0.65)
    raise UnitError(f'"{word}" is not a known unit' + (f' (did you mean "{close[0]}"?)' if close else ""))


TO_SUPERSCRIPT = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@cache
def pretty(text: str) -> str:
    """A unit as it is printed: `kip*ft^2` gives kip·ft², and a pure number gives nothing."""
    raised = re.sub(r"\^(-?\d)(?![\d.])", lambda match: match[1].translate(TO_SUPERSCRIPT), text)
    printed = raised.replace("*", "·").replace("degC", "°C").replace("degF", "°F").replace("deg", "°")
    return "" if printed == "1" else printed
