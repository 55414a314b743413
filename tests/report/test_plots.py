"""What a figure must never do: print one thing over another, or past its own edge."""

from itertools import combinations, pairwise

import numpy as np
import pytest

from quakesheet.report.plots import canvas
from quakesheet.report.plots.size import inches
from quakesheet.report.plots.ticks import tick_text
from quakesheet.sheet import Sheet
from quakesheet.sheet.figures import Axis, Line, Panel, Points, Region, Rule, Span, drawing

BOX = Region([0, 1, 1, 0], [0, 0, 2, 2])
PILES = [f"P{number}" for number in range(1, 44)]


def figure(*panels):
    return Sheet.blank().figure("trial", "Trial", *panels)


def plot(*layers, high=None):
    return Panel(Axis("Across", high=high), Axis("Up"), layers)


def overlaps(texts):
    boxes = [text.get_window_extent() for text in texts if text.get_text()]
    return [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])]


@pytest.fixture
def drawn(monkeypatch):
    """Matplotlib's figure, as it stands when it is saved."""

    def painted(picture, format):
        picture.canvas.draw()
        return picture

    monkeypatch.setattr(canvas, "_saved", painted)
    return lambda record: canvas.drawings(record, "SI", ["png"])["png"]


@pytest.mark.slow
@pytest.mark.parametrize("high", [1.1e6, 9.5e7, 2.2e-4])
@pytest.mark.parametrize("abreast", [2, 3])
def test_long_numbers_on_an_axis_stand_apart(drawn, high, abreast):
    axes = drawn(figure(*[plot(Line([0, high], [0, 3e4]), high=high)] * abreast)).axes[0]
    shown = [label for label in axes.get_xticklabels() if 0 <= label.get_position()[0] <= high]
    assert len(shown) >= 2
    assert overlaps(shown) == []


def test_a_narrow_axis_about_zero_keeps_a_number_on_each_side(drawn):
    panel = Panel(Axis("Across", low=-4400, high=4400), Axis("Up"), [Line([-4e3, 4e3], [-3e3, 6e3])])
    labels = drawn(figure(panel, panel, panel)).axes[0].get_xticklabels()
    assert [label.get_text() for label in labels if abs(label.get_position()[0]) < 4400] == [
        "−4,000",
        "0",
        "4,000",
    ]


def test_small_numbers_on_an_axis_are_written_alike():
    assert [tick_text(tick) for tick in (-5e-5, 0.0, 3 * 5e-5)] == ["−0.00005", "0", "0.00015"]


@pytest.mark.slow
def test_panels_share_a_legend_unless_one_look_means_two_things(drawn):
    curve = plot(Line([0, 1], [0, 1], "Curve"))
    shared = drawn(figure(curve, plot(Rule("y", 1.0, "Limit"))))
    assert [text.get_text() for text in shared.legends[0].get_texts()] == ["Curve", "Limit"]
    apart = drawn(figure(curve, plot(Line([0, 1], [1, 0], "Another"))))
    assert not apart.legends
    assert all(axes.get_legend() for axes in apart.axes)


@pytest.mark.slow
@pytest.mark.parametrize("count", [4, 6, 7, 11])
@pytest.mark.parametrize("label", ["Set", "Envelope", "Mean and deviation of"])
def test_a_legend_keeps_within_the_figure(drawn, count, label):
    picture = drawn(figure(plot(*(Points([0], [0], f"{label} {number}") for number in range(count)))))
    assert picture.legends[0].get_window_extent().width < picture.bbox.width


def test_a_dimension_is_written_clear_of_what_it_measures(drawn):
    axes = drawn(figure(drawing([BOX, Span(0, -0.05, 1, -0.05), Span(1.05, 0, 1.05, 2)]))).axes[0]
    outline = axes.patches[0].get_window_extent()
    texts = [text for text in axes.texts if text.get_text()]
    assert [text.get_window_extent().overlaps(outline) for text in texts] == [False, False]


def test_a_low_drawing_takes_less_height_than_a_tall_one():
    low = drawing([Line([0, 10, np.nan, 10], [0, 0, np.nan, 1])])
    assert inches(figure(low))[1] < 0.6 * inches(figure(drawing([BOX])))[1]


def test_a_crowded_frame_names_its_joints_and_overprints_nothing(drawn, computed):
    nodes = "".join(f"{name},{2 * number},0,pinned\n" for number, name in enumerate(PILES)) + "top,42,15,\n"
    ends = [*pairwise(PILES), ("P22", "top")]
    results = computed(
        """
        [materials.steel]
        kind = "elastic"
        modulus = "200 GPa"
        poisson = 0.3
        unit_weight = "77 kN/m^3"

        [calcs.slab]
        kind = "frame"
        plane = true
        earthquakes = []
        nodes = "nodes.csv"
        members = "members.csv"
        properties.bar = { material = "steel", area = "1 m^2", inertia_x = "1 m^4" }
        """,
        {
            "nodes.csv": "name,x (m),z (m),support\n" + nodes,
            "members.csv": "name,start,end,properties\n" + "".join(f"to{b},{a},{b},bar\n" for a, b in ends),
        },
    )
    texts = drawn(results["slab.figure.frame"]).axes[0].texts
    assert {"P1", "P22", "P43", "top"} <= {text.get_text() for text in texts}
    assert overlaps(texts) == []


def test_a_series_that_is_too_restless_for_dashes_has_one_look_in_every_panel(drawn):
    time = np.linspace(0, 100, 1000)
    calm, restless = (
        plot(Line(time, time, "Heel"), Line(time, toe, "Toe")) for toe in (-time, np.sin(5 * time))
    )
    assert [axes.lines[1].get_linestyle() for axes in drawn(figure(calm, restless)).axes] == ["-", "-"]
    assert drawn(figure(calm)).axes[0].lines[1].get_linestyle() == "--"
