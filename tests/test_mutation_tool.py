"""The rules by which `tools/mutation.py` chooses its code and tells a changed result."""

import pytest
from mutants.results import Computation, Row, change
from mutants.scope import Scope

SOURCE = """
LIMIT = 101

def draw(sheet) -> None:
    sheet.figure("name", "Title", height=102)

def panel() -> Panel:
    return build(103)

def run(sheet, ratio) -> None:
    if ratio > 104:
        sheet.warn("high", "It is high.")
    if ratio < 105:
        raise Invalid("too low")
    words = "one thing" if ratio > 106 else "another thing"
    if ratio > 107:
        sheet.check("ratio", ratio, words, at_most=108, note=describe(109))
"""


def test_the_scope_holds_what_leads_to_a_check_and_not_what_draws_warns_or_refuses():
    scope = Scope(SOURCE)
    held = [
        number
        for number in range(101, 110)
        for line, text in enumerate(SOURCE.split("\n"), 1)
        if str(number) in text and scope.holder((line, text.index(str(number))))
    ]
    assert held == [101, 107, 108]


def check(value=0.5, limit=1.0, status="pass"):
    return Row(value, limit, status, noise=1e-9)


@pytest.mark.parametrize(
    ("new", "is_changed"),
    [
        ({"a": check(value=0.5 + 1e-12)}, False),
        ({"renamed": check()}, False),
        ({"a": check(value=0.501)}, True),
        ({"a": check(limit=2.0)}, True),
        ({"a": check(status="fail")}, True),
        ({}, True),
    ],
)
def test_a_result_changes_with_a_value_a_limit_or_a_status_and_not_with_an_id(new, is_changed):
    assert bool(change({"a": check()}, new)) == is_changed


def test_an_error_or_a_stopped_chapter_is_a_crash_only_where_the_true_code_ran_on():
    sound = Computation()
    refused = Computation(error="InputError")
    stopped = Computation(checks={"wall.stopped": check(None, None, "not_evaluated")})
    assert [each.crashed(sound) for each in (sound, refused, stopped)] == [False, True, True]
    assert [each.crashed(each) for each in (refused, stopped)] == [False, False]
