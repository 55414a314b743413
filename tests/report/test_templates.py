"""A project's own templates and logo; and users' text, which must stay text."""

import csv
import io
import json

import pytest
from packages import built, write
from pages import page_texts
from PIL import Image

import quakesheet
from quakesheet.archive.csv_tables import csv_tables
from quakesheet.sheet import Column, Results, Sheet
from quakesheet.sheet.results import TitleBlock


def with_template(root, name, text):
    (write(root) / "templates").mkdir(exist_ok=True)
    (root / "project" / "templates" / name).write_text(text, encoding="utf-8")
    return built(root, formats=["html"])


@pytest.mark.slow
def test_a_template_is_overridden_and_stored_and_a_logo_is_shown(tmp_path):
    Image.new("RGB", (4, 4)).save(write(tmp_path) / "logo.png")
    with_template(
        tmp_path, "cover.html", '{% include "default/cover.html" %}<p>Ours: {{ project.title }}</p>'
    )
    package = built(tmp_path, ("[site]", 'logo = "logo.png"\n[site]'), formats=["html"])
    html = (package / "report.html").read_text(encoding="utf-8")
    assert "<p>Ours: Hoist</p>" in html
    assert '<img class="logo" src="data:image/png' in html
    assert (package / "inputs" / "templates" / "cover.html").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "{{ project.__class__.__mro__ }}",
        "{{ records.clear() }}",
        '{% include "../project.toml" %}',
        "{% if %}",
        "{{ nothing }}",
    ],
)
def test_a_faulty_or_prying_template_is_refused_at_its_line(tmp_path, text):
    with pytest.raises(quakesheet.InputError, match=r"templates/summary.html:2: "):
        with_template(tmp_path, "summary.html", f"\n{text}")


def test_verify_runs_no_template(tmp_path):
    (write(tmp_path) / "templates").mkdir()
    (tmp_path / "project" / "templates" / "report.html").write_text("{{ 1 / 0 }}")
    assert quakesheet.verify(built(tmp_path)).ok


@pytest.mark.slow
def test_markup_and_template_syntax_stay_text(tmp_path):
    text = "<b>{{ 7*7 }}</b> $x$ {% raw %} &amp; =1+1"
    project = write(tmp_path, ('"Hoist"', json.dumps(text)), ('"Rail"', json.dumps(text)))
    quakesheet.comment(project, "rail.F", text, by=text)
    package = quakesheet.build(project, tmp_path / "out").folder
    html = (package / "report.html").read_text(encoding="utf-8")
    assert "<b>{{" not in html
    assert html.count("&lt;b&gt;{{ 7*7 }}&lt;/b&gt; $x$ {% raw %} &amp;amp; =1+1") > 6
    pages = page_texts(package / "report.pdf")
    assert all(text in page for page in pages)
    assert pages[-1].count(text) >= 3


def test_spreadsheet_formulas_stay_text_and_numbers_stay_numbers():
    sheet = Sheet.blank()
    sheet.table("t", "", [Column("=head"), Column("n")], [["=1+1", -2.5], ["@x", 1], [" +y", 1], ["-z", 1]])
    (data,) = csv_tables(Results(TitleBlock(title=""), tuple(sheet.draft.finished()))).values()
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
    assert [row[0] for row in rows] == ["'=head", "'=1+1", "'@x", "' +y", "'-z"]
    assert rows[1][1] == "-2.5"
