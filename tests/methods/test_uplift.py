"""The uplift from pools and drains, against hand values."""

import pytest

from quakesheet.methods.uplift import uplift_under
from quakesheet.project.dam_loads import Water
from quakesheet.project.fields import Invalid

WATER = Water.model_validate(
    {"water_unit_weight": "10 kN/m^3", "drains": {"distance": "10 m", "effectiveness": "50 %"}}
)


def test_drains_under_a_base_remove_half_the_head_above_their_outlet():
    x, pressure = uplift_under(50, WATER, heel_head=60, toe_head=10, outlet_head=20).diagram()
    assert x == pytest.approx([0, 10, 50])
    assert pressure == pytest.approx([600e3, (500e3 + 200e3) / 2, 100e3])


def test_a_lift_joint_above_the_tailwater_has_an_undrained_triangle():
    uplift = uplift_under(9, WATER, heel_head=12, toe_head=-38, outlet_head=None)
    assert uplift.resultant() == pytest.approx((120e3 * 9 / 2, 3))


def test_drains_at_the_toe_are_refused():
    with pytest.raises(Invalid, match="within the base"):
        uplift_under(10, WATER, heel_head=12, toe_head=0, outlet_head=0)
