"""Capacity surfaces beside concreteproperties, and a thousand members on the supreme envelope."""

import tempfile
from pathlib import Path

import numpy as np
from harness import peak_memory, report, timed

import quakesheet
from quakesheet.mechanics.section import cross_section, rectangle
from quakesheet.mechanics.section_strength import ReinforcedSection, whitney_block

MEMBERS = 1000
MODES = 50
SECTIONS = 10
WIDTH = 600.0  # mm
DEPTH = 800.0  # mm
BAR = 491.0  # mm²
BARS = [
    (x, y) for x in (-240, -80, 80, 240) for y in (-340, -113, 113, 340) if abs(x) == 240 or abs(y) == 340
]

PROJECT = """
format = 1
project = { title = "Many members" }
materials.concrete = { kind = "concrete", strength = "30 MPa" }
materials.rebar = { kind = "rebar", yield_strength = "400 MPa" }

[calcs.columns]
kind = "response_envelope"
modes_file = "modes.csv"
damping = "5 %"
components = [1, 0.85, 0.67]
envelopes = ["supreme"]
"""
SECTION = """
[sections.S{number}]
shape = "rectangle"
width = "{width} mm"
depth = "800 mm"
concrete = "concrete"
steel = "rebar"
bars = {{ count = 16, size = "25 mm", edge_distance = "60 mm" }}
"""


def many_members(folder: Path) -> None:
    """From the files to the records, with the governing member worked and its figures' data."""
    random = np.random.default_rng(0)
    periods = 1.2 / np.arange(1, MODES + 1) ** 0.7
    lines = ["member,section,direction,mode,period (s),P (kN),Mx (kN*m),My (kN*m)"]
    for member in range(MEMBERS):
        start = f"C{member},S{member % SECTIONS}"
        lines.append(f"{start},static,,,{random.uniform(500, 5000):.1f},{random.normal(0, 40):.1f},10")
        modal = random.normal(size=(3, MODES, 3)) * [250, 220, 160] / np.arange(1, MODES + 1)[:, None]
        for axis, responses in zip("xyz", modal, strict=True):
            for mode, (P, Mx, My) in enumerate(responses):
                lines.append(f"{start},{axis},{mode + 1},{periods[mode]:.5f},{P:.3f},{Mx:.3f},{My:.3f}")
    (folder / "modes.csv").write_text("\n".join(lines))
    sections = (SECTION.format(number=number, width=500 + 30 * number) for number in range(SECTIONS))
    (folder / "project.toml").write_text(PROJECT + "".join(sections))
    seconds, results = timed(lambda: quakesheet.check(folder))
    assert f"columns.C{MEMBERS - 1}.safety" in results
    report(
        f"{MEMBERS:,} members of {MODES} modes on {SECTIONS} sections, supreme envelope",
        seconds,
        "s",
        at_most=20,
    )
    report("  peak memory", peak_memory(), "GB", at_most=1)


def peer_section():  # noqa: ANN201 (the peer is imported late, to keep it out of the memory figure)
    from concreteproperties import stress_strain_profile as laws
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.material import Concrete, SteelBar
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.library import rectangular_section

    block = laws.RectangularStressBlock(
        compressive_strength=30, alpha=0.85, gamma=0.836, ultimate_strain=0.003
    )
    concrete = Concrete("concrete", 2.4e-6, laws.ConcreteLinear(25e3), "grey", block, 3.0)
    steel = SteelBar("steel", 7.85e-6, laws.SteelElasticPlastic(400, 200e3, 1.0), "black")
    geometry = rectangular_section(DEPTH, WIDTH, concrete).shift_section(-WIDTH / 2, -DEPTH / 2)
    for x, y in BARS:
        geometry = add_bar(geometry, BAR, steel, x, y)
    return ConcreteSection(geometry, moment_centroid=(0, 0))


def surface() -> None:
    """The peer is timed on 24 of the 576 points, one on each angle and each load, and scaled up."""
    geometry = cross_section(rectangle(WIDTH, DEPTH), bars=BARS, bar_areas=BAR)
    section = ReinforcedSection(geometry, whitney_block(0.85 * 30, 0.836), 400, 200e3)
    tension, squash = section.axial_limits()
    angles = np.arange(24) * np.pi / 12
    loads = np.linspace(0.8 * tension, 0.85 * squash, 24)
    ours, states = timed(lambda: section.at_axial_load(angles[:, None], loads), repeat=5)
    peer = peer_section()
    sample = [(index, 7 * index % 24) for index in range(24)]
    # The peer's angle is that of the neutral axis itself.
    along_axis = (angles + np.pi / 2) % (2 * np.pi) - np.pi
    theirs, found = timed(
        lambda: [peer.ultimate_bending_capacity(along_axis[i], loads[j]) for i, j in sample]
    )
    differences = [
        np.hypot(states.Mx[at] - each.m_x, states.My[at] - each.m_y) / np.hypot(each.m_x, each.m_y)
        for at, each in zip(sample, found, strict=True)
    ]
    report("Surface of 24 angles by 24 axial loads", ours * 1e3, "ms")
    report("  times faster than concreteproperties (timed on 24 points)", 24 * theirs / ours, at_least=300)
    report("  greatest difference in moment at those points", 100 * max(differences), "%", at_most=0.2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        many_members(Path(directory))
    surface()
