import math
import random
import subprocess
import sys

import pint
import pytest

from quakesheet.sheet import measures as m
from quakesheet.sheet.numbers import as_printed, number_text
from quakesheet.sheet.quantities import read_quantity
from quakesheet.sheet.units import UnitError, unit

FOOT, INCH, POUND, G = 0.3048, 0.0254, 4.4482216152605, 9.80665


@pytest.mark.parametrize(
    ("typed", "measure", "si"),
    [
        ("0.3 g", m.ACCELERATION, 0.3 * G),
        ("1,5 m", m.LENGTH, 1.5),
        ("0,125 m", m.LENGTH, 0.125),
        ("12'-6\"", m.LENGTH, 12.5 * FOOT),
        ("−12’ 6 ½”", m.LENGTH, -(12 * FOOT + 6.5 * INCH)),
        ("12 ft - 6 in", m.LENGTH, 12.5 * FOOT),
        ("1 1/2 in", m.DETAIL, 1.5 * INCH),
        ('3/4"', m.DETAIL, 0.75 * INCH),
        ("81,300 psi", m.MODULUS, 81300 * POUND / INCH**2),
        ("1,234,567.5 N", m.FORCE, 1234567.5),
        ("1 250 kN", m.FORCE, 1.25e6),
        ("2,475 years", m.YEARS, 2475 * 365.25 * 86400),
        ("5.9 x 10^6 PSI", m.MODULUS, 5.9e6 * POUND / INCH**2),
        ("2 Hz", m.CIRCULAR_FREQUENCY, 4 * math.pi),
        ("2 rad/s", m.FREQUENCY, 1 / math.pi),
        ("3 kip-ft", m.MOMENT, 3000 * POUND * FOOT),
        ("3 kN-m/m", m.MOMENT_PER_LENGTH, 3000),
        ("3 kNm", m.MOMENT, 3000),
        ("10 ft²", m.AREA, 10 * FOOT**2),
        ("150 pcf", m.UNIT_WEIGHT, 150 * POUND / FOOT**3),
        ("150 pcf", m.DENSITY, 150 * POUND / FOOT**3 / G),
        ("2400 kg/m3", m.UNIT_WEIGHT, 2400 * G),
        ("10 lb", m.MASS, 4.5359237),
        ("10 lb", None, 10 * POUND),
        ("35°", m.ANGLE, math.radians(35)),
        ("5 %", m.PERCENT, 0.05),
        (0.05, m.PERCENT, 0.05),
    ],
)
def test_reads_what_engineers_type(typed, measure, si):
    assert read_quantity(typed, measure).value == pytest.approx(si, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "measure", "cause"),
    [
        ("1,125 m", m.LENGTH, "ambiguous"),
        ("1,5 ft", m.LENGTH, "groups thousands"),
        ("2 ton", m.FORCE, "ambiguous"),
        ("30 mPa", m.STRESS, "MPa"),
        ("3 mN", m.FORCE, "not a known unit"),
        ("3 kN/m*s", None, "brackets"),
        (12, m.LENGTH, "unit is missing"),
        (35, m.ANGLE, "unit is missing"),
        ("35 %", m.ANGLE, "expected an angle"),
        (5, m.PERCENT, '"5 %"'),
        ("3 kip", m.LENGTH, "expected a length"),
        ("3 kg", m.FORCE, "expected a force"),
        ("12'-13\"", m.LENGTH, "fewer than 12"),
        ("nan m", m.LENGTH, "expected a number"),
        (math.inf, m.RATIO, "finite"),
        ("1e999 m", m.LENGTH, "finite"),
        ("9**9**9 m", m.LENGTH, "not a unit"),
        ("1/0 in", m.LENGTH, "zero"),
        ("1.2.3 m", m.LENGTH, "not a number"),
        ("3 4 m", m.LENGTH, "one number"),
    ],
)
def test_refuses_what_could_be_misread(typed, measure, cause):
    with pytest.raises(UnitError, match=cause):
        read_quantity(typed, measure)


@pytest.mark.slow
def test_units_agree_with_pints_own_registry():
    full = pint.UnitRegistry()
    theirs = {
        "lb": "lbf",
        "g": "standard_gravity",
        "psf": "lbf/ft**2",
        "ksf": "kip/ft**2",
        "pcf": "lbf/ft**3",
    }
    theirs |= {"gal": "galileo", "tsf": "short_ton_force/ft**2", "klf": "kip/ft", "degF": "delta_degF"}
    same = [
        "inch",
        "ft",
        "yd",
        "mi",
        "kip",
        "psi",
        "ksi",
        "slug",
        "MPa",
        "kgf",
        "tf",
        "tonne",
        "deg",
        "yr",
        "kJ",
    ]
    for name in (*theirs, *same):
        assert unit(name).factor == pytest.approx(
            full(f"1.0 * {theirs.get(name, name)}").to_base_units().magnitude, rel=1e-12
        )


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.5, "0.5"),
        (0.50001, "0.5000"),
        (-1234.56, "−1,235"),
        (718814.3, "718,800"),
        (243792, "243,792"),
        (9999.7, "10,000"),
        (1.23456e9, "1.235×10⁹"),
        (2e-7, "2×10⁻⁷"),
    ],
)
def test_numbers_print_to_significant_figures(number, text):
    assert number_text(number) == text


def test_a_printed_number_reads_back_as_printed():
    generator = random.Random(1)
    for _ in range(500):
        number = generator.uniform(-1, 1) * 10 ** generator.uniform(-3, 6.9)
        assert read_quantity(f"{number_text(number)} kip").value == pytest.approx(
            as_printed(number) * 1000 * POUND
        )
        assert as_printed(number) == pytest.approx(number, rel=5.01e-4)


@pytest.mark.slow
def test_a_unit_is_the_same_whichever_were_read_before_it():
    code = (
        "import random, sys; from quakesheet.sheet.units import _DEFINITIONS as d, unit; names = sorted(d); "
    )
    code += "random.Random(sys.argv[1]).shuffle(names); print(sorted((name, unit(name)) for name in names))"
    printed = {subprocess.check_output([sys.executable, "-c", code, seed]) for seed in "123"}
    assert len(printed) == 1
