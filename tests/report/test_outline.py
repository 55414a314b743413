"""What is said once, what is left out, and in what order."""

import re
from dataclasses import replace

import pytest

from quakesheet.report.document import Report
from quakesheet.report.inputs import arranged
from quakesheet.sheet.records import Assumption, Heading, Input
from quakesheet.sheet.verdicts import difference_text, tally

CALC = '[calcs.{}]\nkind = "custom"\ngiven = {{ a = "3 ft", b = "1 ft" }}\nsteps = [{{ formula = "x = b + a" }}]\n'


def test_an_assumption_of_two_chapters_is_printed_once_and_both_ids_lead_to_it(computed):
    records = []
    for record in (results := computed(CALC.format("p") + CALC.format("q"))).records:
        records.append(record)
        if isinstance(record, Heading) and record.id in "pq":
            records.append(Assumption(id=f"{record.id}.assumption.dry", text="The ground is dry."))
            records.append(Assumption(id=f"{record.id}.assumption.own", text=f"Only in {record.id}."))
    report = Report(replace(results, records=tuple(records)))
    html, labels = report.html(), report.outline.labels
    assert html.count("The ground is dry.") == 1
    assert re.search(rf"is dry\.\s*<span[^>]*> Also in <a href=\"#q\">Ch.&nbsp;{labels['q']}<", html)
    assert labels["p.assumption.dry"] == labels["q.assumption.dry"]
    assert labels["p.assumption.own"] != labels["q.assumption.own"]


def test_the_margin_lists_its_sources_in_reading_order(computed):
    html = Report(computed(CALC.format("p"))).html()
    assert re.findall(r'href="#(p\.\w)"', html[html.index('id="p.x"') :])[:2] == ["p.a", "p.b"]


def test_a_grid_keeps_the_order_of_keys_that_some_items_lack():
    rows = [("P", "side"), ("M", "side"), ("P", "V", "M")]
    records = [
        Input(
            id=f"{n}{name}", key=("calcs", "c", "loads", n, name), title={"P": "Axial load"}.get(name, name)
        )
        for n, row in enumerate(rows)
        for name in row
    ]
    (block,) = arranged(records)
    assert list(block.columns) == [("P",), ("V",), ("M",), ("side",)]
    assert block.legend == [("P", "Axial load")]


def test_a_package_without_symbols_has_no_list_of_them(computed):
    assert "Symbols" in Report(computed(CALC.format("p"))).html()
    assert "Symbols" not in Report(computed("")).html()


def test_a_comparison_that_is_only_explained_is_counted_apart(computed):
    compared = '[[comparisons]]\nid = "p.x"\nexpected = "9 ft"\nsource = "A guess"\nexplanation = "It is only a guess."\n'
    assert tally(computed(CALC.format("p") + compared)).endswith("1 comparison is explained, not judged.")


@pytest.mark.parametrize(
    ("difference", "text"), [(-1e-9, "0.00"), (-0.01234, "−1.23"), (0.682, "+68.2"), (21.6436, "+2,164")]
)
def test_a_difference_has_no_false_sign_or_precision(difference, text):
    assert difference_text(difference) == f"{text}\u00a0%"
