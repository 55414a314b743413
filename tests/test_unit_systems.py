"""A project typed in US units gives the same results as the same project typed in SI."""

import re
import shutil

import pytest

import quakesheet
from quakesheet.sheet.records import Value
from quakesheet.sheet.resources import shipped

FOOT, POUND = 0.3048, 4.4482216152605
METRIC = {
    "ft": (FOOT, "m"),
    "in": (25.4, "mm"),
    "mi": (5.28 * FOOT, "km"),
    "ft/s": (FOOT, "m/s"),
    "kip": (POUND, "kN"),
    "kip/ft": (POUND / FOOT, "kN/m"),
    "kip*ft": (POUND * FOOT, "kN*m"),
    "psi": (POUND / 25.4**2, "MPa"),
    "ksi": (1000 * POUND / 25.4**2, "MPa"),
    "psf": (POUND / FOOT**2, "Pa"),
    "ksf": (POUND / FOOT**2, "kPa"),
    "pcf": (POUND / FOOT**3, "N/m^3"),
}


def metric(match):
    factor, unit = METRIC.get(match[2], (1, match[2]))
    return f'"{float(match[1].replace(",", "")) * factor!r} {unit}"'


@pytest.mark.slow
@pytest.mark.parametrize("example", ["outlet-pier", "lock-wall"])
def test_us_and_si_inputs_agree_to_nine_digits(example, tmp_path):
    shutil.copytree(shipped("projects") / example, tmp_path / "si")
    path = tmp_path / "si" / "project.toml"
    text = re.sub(r'"(-?[\d,.]+) ([a-z*/]+)"', metric, path.read_text(encoding="utf-8"))
    assert not re.search(r'"[\d.]+ (ft|in|kip|psi|pcf)"', text)
    path.write_text(text.replace('units = "US"', 'units = "SI"'), encoding="utf-8")
    us, si = (
        {
            record.id: record.value
            for record in quakesheet.check(project).of(Value)
            if record.value is not None
        }
        for project in (shipped("projects") / example, path)
    )
    assert len(us) > 100
    assert si == pytest.approx(us, rel=1e-9, abs=1e-9)
