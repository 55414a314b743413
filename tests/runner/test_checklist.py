"""The checklist, from records and tags alone."""

import pytest

from quakesheet.runner.checklist import checklist
from quakesheet.sheet import Input, Results, Sheet
from quakesheet.sheet.records import Requirement
from quakesheet.sheet.results import TitleBlock


def states(*, dcr=0.5, check=(), analysis=(), nonlinear_rests_on=None, **project):
    inputs, quake, dam, later = map(Sheet.blank, ("inputs", "MCE", "dam", "cracked"))
    for key, text in project.items():
        inputs.add(Input(id=f"project.{key}", text=text))
    quake.tag("earthquake", "MCE")
    dam.tag(*analysis)
    dam.draft.basis["MCE"] = None
    dam.check("heel", Input(id="", value=dcr), at_most=1, earthquake="MCE", tags=["dcr", "tension", *check])
    if nonlinear_rests_on:
        later.tag("nonlinear_dynamic")
        later.draft.basis[nonlinear_rests_on] = None
    records = tuple(record for sheet in (inputs, quake, dam, later) for record in sheet.draft.finished())
    items = checklist(Results(TitleBlock(title=""), records))
    return {item.id.removeprefix("checklist."): item.state for item in items if isinstance(item, Requirement)}


ESTIMATED = ["tensile_strength_estimated"]


@pytest.mark.parametrize(
    ("case", "requirement", "state"),
    [
        ({"analysis": ESTIMATED, "stage": "final"}, "tested_strength", "not_met"),
        ({"analysis": ESTIMATED, "stage": "preliminary"}, "tested_strength", "not_applicable"),
        ({"analysis": ESTIMATED}, "tested_strength", "to_confirm"),
        ({"analysis": ["tensile_strength_tested"], "stage": "final"}, "tested_strength", "met"),
        ({}, "nonlinear_past_limits", "not_applicable"),
        ({"dcr": 1.2}, "nonlinear_past_limits", "not_met"),
        ({"dcr": 1.2, "nonlinear_rests_on": "dam"}, "nonlinear_past_limits", "met"),
        ({"dcr": 1.2, "nonlinear_rests_on": "MCE"}, "nonlinear_past_limits", "to_confirm"),
        ({"critical": "no", "dcr": 1.2}, "nonlinear_for_collapse", "not_applicable"),
        ({"critical": "yes"}, "nonlinear_for_collapse", "to_confirm"),
        ({"critical": "yes", "dcr": 1.2}, "nonlinear_for_collapse", "not_met"),
        ({"critical": "yes", "performance": "collapse_prevention"}, "nonlinear_for_collapse", "not_met"),
        (
            {"critical": "yes", "performance": "collapse_prevention", "nonlinear_rests_on": "dam"},
            "nonlinear_for_collapse",
            "met",
        ),
        ({}, "allowable_values", "met"),
        ({"check": ["allowable_raised"]}, "allowable_values", "not_met"),
        ({"check": ["allowable_raised", "allowable_justified"]}, "allowable_values", "to_confirm"),
        ({}, "combinations", "to_confirm"),
    ],
)
def test_each_requirement_follows_from_the_records(case, requirement, state):
    assert states(**case)[requirement] == state


def test_a_custom_calculation_is_named_as_not_judged(computed):
    results = computed(
        '[calcs.own]\nkind = "custom"\nsteps = [{ formula = "r = 0.5", title = "Ratio" }]\n'
        'checks = [{ name = "small", value = "r", at_most = 1 }]'
    )
    progression = results["checklist.progression"]
    assert (progression.state, progression.uses) == ("to_confirm", ("own",))
    assert "not judged" in progression.text
