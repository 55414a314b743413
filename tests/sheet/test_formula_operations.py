"""A formula made from another: it reads as if written so, or is refused."""

import pytest

from quakesheet.sheet import Formula, evaluate
from quakesheet.sheet.formula import renamed


def test_dropping_a_factor_is_the_same_as_setting_it_to_one():
    whole = Formula("q = 2 * N / (r * B * b) + sqrt(c * b) * b_w", "Pressure")
    on_slice = whole.without_factor("b")
    assert on_slice.text == "q = 2 * N / (r * B) + sqrt(c) * b_w"
    numbers = {"N": 3.0, "r": 0.5, "B": 4.0, "c": 9.0, "b_w": 2.0}
    assert evaluate(on_slice, **numbers) == evaluate(whole, b=1.0, **numbers) == 9.0


@pytest.mark.parametrize("right_side", ["a * c", "a + b", "a / b", "a * b^2", "a * b + b", "b * a"])
def test_a_name_that_is_not_a_plain_factor_cannot_be_dropped(right_side):
    with pytest.raises(ValueError, match="b is not a plain factor"):
        Formula(f"y = {right_side}", "").without_factor("b")


def test_renaming_takes_whole_names_and_all_at_once():
    formula = Formula("V = a * a_1 + 1e3 * e3 / b", "")
    assert renamed(formula, V="W", a="b", b="a", e3="x").text == "W = b * a_1 + 1e3 * x / a"


def test_a_symbol_that_is_not_there_cannot_be_renamed():
    with pytest.raises(ValueError, match="no F_x to rename"):
        renamed(Formula("V = F / n", ""), F_x="F")


def test_another_symbol_leaves_the_right_side_alone():
    assert Formula("P = P_0 * 2", "").with_symbol("P_up").text == "P_up = P_0 * 2"
