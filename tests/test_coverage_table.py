"""The coverage page names nothing that does not exist, and leaves nothing out."""

import runpy
from pathlib import Path

import pytest

TOOL = runpy.run_path(str(Path(__file__).parents[1] / "tools" / "coverage_table.py"))


def page(*rows):
    return TOOL["coverage"]({"EM": {"title": "EM", "numbered": ["Eq. 5-3 to 5-4"], "rows": list(rows)}})


@pytest.mark.slow
def test_the_code_is_found_from_its_citations():
    text = page(["Eq. 5-3, 5-4", "Shear", "example_c1"])
    assert "provisions/reinforced.py) `TIE_SHEAR`, `HOOP_SHEAR`" in text
    assert "(../tests/chapters/test_earthquakes.py)" in text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["Eq. 5-3", "Shear", "example_c1"], "not in exactly one row.*5-4"),
        (["Eq. 5-3, 5-4", "Shear", "example_c9"], "0 tests are named test_example_c9"),
        (["Eq. 5-3, 5-4", "Shear", "example_c1", "nowhere.py:TIE_SHEAR"], "there is no nowhere.py"),
        (["Eq. 5-3, 5-4", "Shear", "example_c1", "provisions/reinforced.py:TIES"], "there is no .*TIES"),
        (["Eq. 5-3, 5-4", "Shear", "example data: `projects/none`"], "there is no projects/none"),
        (["Eq. 5-3, 5-4", "Shear", "not implemented"], "marked not implemented, but .* cites it"),
    ],
)
def test_a_row_that_disagrees_with_the_repository_stops_the_generator(row, message):
    with pytest.raises(TOOL["CoverageError"], match=message):
        page(row)
