"""The checklist follows from the ledger, the records and their tags."""

import pytest
from stand_in_kind import EARTHQUAKES, project

from quakesheet.provisions import limit_states
from quakesheet.provisions.owed import Owed

AT_REST_AND_OBE = ["static tension 0.2", "OBE tension dcr response_spectrum 0.4"]
ESTIMATED = ["is tensile_strength_estimated"]
PUSHOVER = ["MDE tension nonlinear_static 0.5"]
COLLAPSE = 'critical = true\nperformance = "collapse_prevention"'


@pytest.fixture
def evaluated(monkeypatch, computed):
    def results(dcr=0.5, check="", more=(), later=None, about="", kind=None):
        first = [*AT_REST_AND_OBE, f"MDE tension dcr response_spectrum {check} {dcr}", *more]
        text = project(
            monkeypatch, Owed((limit_states.TENSION,)), first, *([later] if later else []), kinds=kind
        )
        return computed(f'{EARTHQUAKES}{text}[project]\ntitle = "Dam"\n{about}')

    return results


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "requirement", "state"),
    [
        ({"more": ESTIMATED, "about": 'stage = "final"'}, "tested_strength", "not_met"),
        ({"more": ESTIMATED, "about": 'stage = "preliminary"'}, "tested_strength", "not_applicable"),
        ({"more": ESTIMATED}, "tested_strength", "to_confirm"),
        ({"more": ["is tensile_strength_tested"], "about": 'stage = "final"'}, "tested_strength", "met"),
        ({}, "nonlinear_past_limits", "not_applicable"),
        ({"dcr": 1.2}, "nonlinear_past_limits", "not_met"),
        ({"dcr": 1.2, "later": PUSHOVER}, "nonlinear_past_limits", "met"),
        ({"dcr": 1.2, "later": ["is nonlinear_static"]}, "nonlinear_past_limits", "not_met"),
        ({"dcr": 1.2, "later": ["MDE tension time_history 0.5"]}, "nonlinear_past_limits", "not_applicable"),
        ({"about": "critical = false", "dcr": 1.2}, "nonlinear_for_collapse", "not_applicable"),
        ({}, "nonlinear_for_collapse", "to_confirm"),
        ({"about": "critical = true"}, "nonlinear_for_collapse", "to_confirm"),
        ({"about": "critical = true", "dcr": 1.2}, "nonlinear_for_collapse", "not_met"),
        ({"about": COLLAPSE}, "nonlinear_for_collapse", "not_met"),
        ({"about": COLLAPSE, "later": PUSHOVER}, "nonlinear_for_collapse", "met"),
        (
            {"about": COLLAPSE, "later": [*PUSHOVER, "MDE nonlinear_static gap"]},
            "nonlinear_for_collapse",
            "not_met",
        ),
        ({"about": COLLAPSE, "later": ["is nonlinear_static"]}, "nonlinear_for_collapse", "not_met"),
        (
            {"about": COLLAPSE, "later": PUSHOVER, "kind": "displacement_ductility"},
            "nonlinear_for_collapse",
            "not_met",
        ),
        ({}, "allowable_values", "met"),
        ({"check": "allowable_raised"}, "allowable_values", "not_met"),
        ({"check": "allowable_raised allowable_justified"}, "allowable_values", "to_confirm"),
        ({}, "combinations", "met"),
        ({"more": ["is combined_elsewhere"]}, "combinations", "to_confirm"),
        ({}, "performance", "met"),
        ({"more": ["MDE tension gap"]}, "performance", "to_confirm"),
        ({}, "stability_criteria", "to_confirm"),
        ({}, "standard_spectra", "met"),
        ({"about": 'stage = "final"'}, "standard_spectra", "to_confirm"),
    ],
)
def test_each_requirement_follows_from_the_records(evaluated, case, requirement, state):
    results = evaluated(**case)
    assert results[f"checklist.{requirement}"].state == state
    assert results.status == "fail" or state != "not_met"


def test_a_standard_spectrum_is_said_to_be_for_preliminary_work(evaluated):
    assert "preliminary" in evaluated()["checklist.standard_spectra"].text


def test_a_custom_calculation_is_named_as_not_judged(computed):
    results = computed(
        '[calcs.own]\nkind = "custom"\nsteps = [{ formula = "r = 0.5", title = "Ratio" }]\n'
        'checks = [{ name = "small", value = "r", at_most = 1 }]'
    )
    progression = results["checklist.progression"]
    assert (progression.state, progression.uses) == ("to_confirm", ("own",))
    assert "not judged" in progression.text
