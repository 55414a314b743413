"""A reviewer can see what was reworded."""

import pytest

from quakesheet.archive.change_report import change_report
from quakesheet.archive.changes import compare

LONG = "The gate is closed. " * 20
CALC = '[calcs.p]\nkind = "custom"\nnotes = "{}"\nsteps = [{{ formula = "x = 2", title = "Width", note = "{}" }}]\n'


@pytest.mark.parametrize(
    ("notes", "note", "row"),
    [
        (f"{LONG}It is wet.", "Assumed", ("p.notes", "… is closed. It is dry.", "… is closed. It is wet.")),
        (f"{LONG}It is dry.", "Measured", ("p.x", "Note: Assumed", "Note: Measured")),
    ],
)
def test_the_words_that_differ_are_those_shown(computed, notes, note, row):
    old, new = computed(CALC.format(f"{LONG}It is dry.", "Assumed")), computed(CALC.format(notes, note))
    assert change_report(compare(old, new))["changes.table.others"].rows == (row,)
