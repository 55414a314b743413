"""K-NET and KiK-net ASCII: 17 labelled lines, then counts, which a scale factor turns into gal."""

import re

from .channel import NUMBER, Channel, Malformed, direction_of, number, read_samples, stated, tidy

NAME = "K-NET"
HEADER_LINES = 17
SCALE_ROW = 13  # counted from 0
KIK_NET_SENSORS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}  # 1: borehole


def recognises(lines: list[str]) -> bool:
    """Whether the file opens with the origin time and has a scale factor."""
    return lines[0].startswith("Origin Time") and any(line.startswith("Scale Factor") for line in lines[:20])


def channels(lines: list[str]) -> list[Channel]:
    """The file's one channel, less its mean, which is the recorder's offset."""
    header = lines[:HEADER_LINES]
    rate = stated(r"^Sampling Freq\(Hz\)", header)
    duration = stated(r"^Duration Time\(s\)", header)
    scale = re.fullmatch(rf"({NUMBER})\s*\((.+)\)\s*/\s*({NUMBER})", _entry(header, "Scale Factor"))
    if not (rate and duration and scale and number(scale[3], SCALE_ROW)):
        raise Malformed(
            "expected the sampling frequency, the duration and a scale factor such as 2000(gal)/8388608"
        )
    counts = read_samples(lines, HEADER_LINES, round(rate * duration, 0), None)
    label = _entry(header, "Dir.")
    label = KIK_NET_SENSORS.get(label, label)
    channel = Channel(
        (counts - counts.mean()) * number(scale[1], SCALE_ROW) / number(scale[3], SCALE_ROW),
        unit=scale[2],
        time_step=1 / rate,
        description=tidy(_entry(header, "Origin Time"), _entry(header, "Station Code"), "mean removed"),
        label=label,
        direction=direction_of(label),
        stated_peak=stated(r"^Max\. Acc\. \(gal\)", header),
    )
    return [channel]


def _entry(header: list[str], key: str) -> str:
    return next((line.removeprefix(key).strip() for line in header if line.startswith(key)), "")
