"""What we set on paper is what WeasyPrint sets from the style sheet, letter for letter and in the same place."""

import io
from collections import defaultdict
from dataclasses import replace

import pikepdf
import pikepdf.pdfa
import pypdfium2
import pytest
from pages import overflows, overprints

from quakesheet.report.document import Report
from quakesheet.report.errors import TemplateFault
from quakesheet.report.pdf import render_pdf

pytestmark = pytest.mark.slow

FORMULAS = """[calcs.p]
kind = "custom"
given = { f_c_prime = "3 ksi", I_g = "2.5e9 in^4", S_s_bar = 0.4, u_ddot = "0.3 g", x_hat = "-2 ft", phi = "30 deg" }
steps = [
  { formula = "f_r = 7.5 * sqrt(f_c_prime * psi)", reference = "A clause with a name that takes three lines" },
  { formula = "y = abs(x_hat) * max(S_s_bar / (1 + tan(phi)), 0.1)^(1 / 3) * log10(2 + u_ddot / g)" },
  { formula = "a_long_name_for_a_ratio = sqrt(I_g / (y^4 + sqrt(x_hat^8 / 3)))" },
  { formula = "z = y + x_hat + y + x_hat + y + x_hat + y + x_hat + y + x_hat + y + x_hat + y + x_hat + y + x_hat" },
]
[site]
class = "D"
hazard = [{ return_period = "475 yr", ss = "0.5 g", s1 = "0.2 g" }, { return_period = "2475 yr", ss = "1.1 g", s1 = "0.4 g" }]
[earthquakes.MDE]
return_period = "950 yr"
[materials]
concrete = { kind = "concrete", strength = "4 ksi" }
rebar = { kind = "rebar", yield_strength = "60 ksi" }
[sections.pier]
shape = "rectangle"
width = "6 ft"
depth = "3 ft"
concrete = "concrete"
steel = "rebar"
bars = { size = "#8", spacing = "12 in", cover = "3 in" }
[calcs.piers]
kind = "member_checks"
section = "pier"
period = { x = "0.6 s", y = "0.6 s" }
demands = [DEMANDS]
""".replace(
    "DEMANDS",
    ", ".join(
        f'{{ member = "m{n}", load = "dead", P = "90 kip" }}, '
        f'{{ member = "m{n}", load = "MDE", direction = "x", My = "{n}e3 kip*ft" }}'
        for n in range(1, 9)
    ),
)


class OnOneSheet(Report):
    """Rows are stamped in groups, so sheets would break at other places."""

    def paper(self):
        paper = super().paper()
        rules = (
            "@page { size: 8.5in 195in } .part { break-before: page } div.symbols { columns: 1; width: 83mm }"
        )
        return replace(paper, page=paper.page.replace("</style>", rules + "</style>"))


def letters(pdf):
    """For each sheet and letter, the middle of its ink wherever it stands, in points."""
    found = defaultdict(list)
    for number, sheet in enumerate(pypdfium2.PdfDocument(pdf)):
        text = sheet.get_textpage()
        for index in range(text.count_chars()):
            left, bottom, right, top = text.get_charbox(index)
            if (letter := chr(pypdfium2.raw.FPDFText_GetUnicode(text, index))).strip():
                found[number, letter].append(((left + right) / 2, (bottom + top) / 2))
    return found


def test_stamps_agree_with_the_style_sheet(computed):
    results = computed(FORMULAS)
    page = Report(results).paper().page
    assert all(f'class="{name}"' in page for name in ("stamp alone", "stamp grid", "grid stamped"))
    assert '<span class="margin"><img' in page
    assert not any(f'class="{name}"' in page for name in ("frac", "root", "clause", "inputs", "name", "unit"))
    stamped = letters(render_pdf(OnOneSheet(results)))
    laid_out = letters(render_pdf(OnOneSheet(results, templates={"custom.css": ""})))
    assert {key: len(places) for key, places in stamped.items()} == {
        key: len(places) for key, places in laid_out.items()
    }
    astray = [
        (key, x, y)
        for key, places in stamped.items()
        for x, y in places
        if not any(abs(x - u) < 2.5 and abs(y - v) < 2.5 for u, v in laid_out[key])
    ]
    assert astray == []


def test_a_link_in_the_margin_lies_on_its_label(computed):
    data = render_pdf(report := Report(computed(FORMULAS)))
    with pikepdf.open(io.BytesIO(data)) as pdf:
        links = [
            (number, str(link.Dest), *map(float, link.Rect))
            for number, sheet in enumerate(pdf.pages)
            for link in sheet.get("/Annots", ())
            if str(link.Dest).startswith("p.") and link.Rect[0] > 490
        ]
    sheets = pypdfium2.PdfDocument(data)
    assert len(links) >= 10
    assert pikepdf.pdfa.validate_written(io.BytesIO(data), "3b").passed
    for number, anchor, left, top, right, bottom in links:
        label = sheets[number].get_textpage().get_text_bounded(left, bottom + 2, right, top - 2)
        assert label.strip(", ()") == report.outline.labels[anchor]


@pytest.mark.parametrize("reference", ["תקן 413", "Norm\\u00adwert", "W" * 30])
def test_what_needs_shaping_or_breaking_is_left_to_weasyprint(computed, reference):
    steps = f'[{{ formula = "x = 2 * 3", reference = "{reference}" }}]'
    assert (
        '<span class="clause">'
        in Report(computed(f'[calcs.p]\nkind = "custom"\nsteps = {steps}')).paper().page
    )


def test_an_id_that_runs_from_right_to_left_is_left_to_weasyprint(computed):
    results = computed('[calcs."קיר"]\nkind = "custom"\nsteps = [{ formula = "x = 2 * 3" }]')
    assert "ק" not in Report(results).paper().stamps.characters


@pytest.mark.parametrize(
    ("templates", "is_stamped"),
    [
        ({"cover.html": "<h1>Ours</h1>"}, True),
        ({"cover.html": "<STYLE></STYLE>"}, False),
        ({"custom.css": ""}, False),
    ],
)
def test_stamps_give_way_to_a_projects_own_look(computed, templates, is_stamped):
    assert bool(Report(computed(FORMULAS), templates=templates).paper().stamps.made) == is_stamped


def test_a_stamp_that_reaches_no_sheet_stops_the_pdf(computed):
    with pytest.raises(TemplateFault, match="would be missing"):
        render_pdf(Report(computed(FORMULAS), templates={"cover.html": "<div hidden>"}))


def test_long_symbols_and_exponents_keep_to_their_room(computed):
    power = f"y = x^({' + '.join(['x'] * 40)})"
    given = '{ x = 0.5, V_allowable_bolt_shear = "3.2 kip" }'
    toml = f'[calcs.p]\nkind = "custom"\ngiven = {given}\nsteps = [{{ formula = "{power}" }}]'
    pdf = render_pdf(Report(computed(toml)))
    assert overprints(pdf) == overflows(pdf) == []
