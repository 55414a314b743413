"""What we set on paper is what WeasyPrint sets from the style sheet, letter for letter and in the same place."""

import io

import pikepdf
import pikepdf.pdfa
import pypdfium2
import pytest

from quakesheet.report.document import Report
from quakesheet.report.pdf import render_pdf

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
"""


def letters(pdf):
    """Each letter in the order written, with the middle of its ink: its sheet, and points from the left and the foot."""
    found = []
    for number, sheet in enumerate(pypdfium2.PdfDocument(pdf)):
        text = sheet.get_textpage()
        for index in range(text.count_chars()):
            left, bottom, right, top = text.get_charbox(index)
            if (letter := text.get_text_range(index, 1)).strip() and 50 < bottom < 710:
                found.append((letter, number, (left + right) / 2, (bottom + top) / 2))
    return found


def test_stamps_agree_with_the_style_sheet(computed):
    results = computed(FORMULAS)
    ours = Report(results)
    stamped, laid_out = render_pdf(ours), render_pdf(Report(results, templates={"custom.css": ""}))
    page = ours.paper().page
    assert all(f'class="{name}"' in page for name in ("stamp ", "stamp margin", "stamped"))
    assert not any(f'class="{name}"' in page for name in ("frac", "root", "margin"))
    one, other = letters(stamped), letters(laid_out)
    assert sorted(letter for letter, *_ in one) == sorted(letter for letter, *_ in other)
    astray = [
        (letter, sheet, x, y)
        for letter, sheet, x, y in one
        if not any(
            same == letter and on == sheet and abs(x - u) < 2.5 and abs(y - v) < 2.5
            for same, on, u, v in other
        )
    ]
    assert astray == []
    assert pikepdf.pdfa.validate_written(io.BytesIO(stamped), "3b").passed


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
    for number, anchor, left, top, right, bottom in links:
        label = sheets[number].get_textpage().get_text_bounded(left, bottom + 2, right, top - 2)
        assert label.strip(", ") == report.outline.labels[anchor]


@pytest.mark.parametrize("reference", ["תקן 413", "Norm\\u00adwert", "W" * 30])
def test_what_needs_shaping_or_breaking_is_left_to_weasyprint(computed, reference):
    steps = f'[{{ formula = "x = 2 * 3", reference = "{reference}" }}]'
    assert (
        '<span class="clause">'
        in Report(computed(f'[calcs.p]\nkind = "custom"\nsteps = {steps}')).paper().page
    )
