"""A package that is laid out in runs reads as one document."""

import re
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pikepdf
import pikepdf.pdfa
import pypdfium2
import pytest
from packages import contents, write
from pages import page_texts

import quakesheet
from quakesheet.report.pictures import Pictures
from quakesheet.report.runs import divided
from quakesheet.sheet.records import Figure

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("runs")]

STEPS = ", ".join(f'{{ formula = "F_{n} = sqrt(F_{n - 1}^2 + W^2) / 2" }}' for n in range(1, 61))
CHAIN = f"""[calcs.chain]
kind = "custom"
title = "Chain"
given = {{ F_0 = "1 kip", W = "2 kip" }}
steps = [{STEPS}]
checks = [{{ name = "last", demand = "F_60", capacity = "W" }}]

[calcs.rail]"""


@pytest.fixture(scope="module")
def short_runs():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("quakesheet.report.runs.LONGEST_RUN", 350)
        yield


@pytest.fixture(scope="module")
def package(tmp_path_factory, short_runs):
    root = tmp_path_factory.mktemp("runs")
    return quakesheet.build(write(root, ("[calcs.rail]", CHAIN)), root / "out").folder


def page(chapters):
    body = "".join(
        f'<section class="part x"><h2 data-title="{n}"></h2>'
        + '<div class="line"></div>' * lines
        + "</section>"
        for n, lines in enumerate(chapters)
    )
    return f'<head></head><body><main><p class="entry"></p>{body}</main></body>'


@pytest.mark.parametrize(
    ("chapters", "lines"), [([100, 100], []), ([280, 320], [280, 320]), ([1998], [333] * 6)]
)
def test_runs_are_even_and_bounded_and_start_at_a_chapter_if_one_is_near(chapters, lines, short_runs):
    front, runs = divided(page(chapters))
    assert [run.count('"line"') for run in runs] == pytest.approx(lines, abs=2)
    assert "".join((front, *runs)).count('"line"') == sum(chapters)


def test_nothing_is_cut_off_that_cites_a_sheet_number(short_runs):
    whole = page([2000, 2000]).replace("</main>", '<a class="sheet-of"></a></main>')
    assert divided(whole) == (whole, [])


@pytest.mark.parametrize("executor", [ProcessPoolExecutor, ThreadPoolExecutor])
def test_any_executor_gives_the_same_bytes(package, tmp_path, executor):
    with executor(2) as pool:
        quakesheet.build(package.parent / "project", tmp_path, executor=pool)
    assert contents(tmp_path) == contents(package)
    assert pikepdf.pdfa.validate_written(package / "report.pdf", "3b").passed


def test_contents_links_and_bookmarks_lead_across_the_runs(package):
    texts = page_texts(package / "report.pdf")
    with pikepdf.open(package / "report.pdf") as pdf:
        assert (
            len(
                {
                    sheet.Resources.XObject[f"/Sheet{n}"].Resources.objgen
                    for n, sheet in enumerate(pdf.pages[3:])
                }
            )
            == 2
        )
        sheets = {
            id: pdf.pages.index(pikepdf.Page(to[0]))
            for id, to in pikepdf.NameTree(pdf.Root.Names.Dests).items()
        }
        links = [{str(link.Dest) for link in sheet.get("/Annots", ())} for sheet in pdf.pages]
        bookmarks = {
            item.title: pdf.pages.index(pikepdf.Page(item.destination[0])) for item in pdf.open_outline().root
        }
    assert set().union(*links) <= set(sheets)
    assert [
        n for n in range(1, 61) if not re.search(rf"chain\.F_{n}(?!\d)", texts[sheets[f"chain.F_{n}"]])
    ] == []
    assert "chain.W" in links[sheets["chain.F_60"]]
    assert all("Chain" in text for text in texts[sheets["chain"] : sheets["rail"]])  # in the footer
    assert re.search(rf"Rail[ .]+{sheets['rail'] + 1}\b", texts[2])
    assert [sheet for title, sheet in bookmarks.items() if title.endswith("Rail")] == [sheets["rail"]]
    assert all(f"{number} of {len(texts)}" in text for number, text in enumerate(texts, 1))


def test_each_figure_is_a_drawing_and_no_stand_in_is_left(package):
    kinds = [
        item.type
        for sheet in pypdfium2.PdfDocument(package / "report.pdf")
        if "Figure" in sheet.get_textpage().get_text_range()
        for item in sheet.get_objects(max_depth=4)
        if item.level == 2
    ]
    assert kinds.count(pypdfium2.raw.FPDF_PAGEOBJ_PATH) > 50
    with pikepdf.open(package / "report.pdf") as pdf:
        assert not any(
            isinstance(item, pikepdf.Stream) and item.get("/Subtype") == "/Image" for item in pdf.objects
        )


def test_a_picture_ordered_for_paper_can_still_be_had_for_the_screen(package):
    pictures = Pictures(results := quakesheet.read(package), {}, map)
    pictures.order("pdf")
    pictures.order("svg")
    assert pictures.on_screen(results.of(Figure)[0].id).startswith("data:image/svg")


def test_a_projects_own_page_rules_reach_every_sheet(tmp_path):
    (write(tmp_path, ("[calcs.rail]", CHAIN)) / "templates").mkdir()
    rule = '@page { @bottom-left { content: "Folio " counter(page) "."; } }'
    (tmp_path / "project" / "templates" / "custom.css").write_text(rule)
    package = quakesheet.build(tmp_path / "project", tmp_path / "out", formats=["pdf"]).folder
    assert all(
        f"Folio {number}." in text for number, text in enumerate(page_texts(package / "report.pdf"), 1)
    )
