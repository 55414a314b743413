import importlib
from pathlib import Path

import pytest


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "size"), [("bending", ()), ("hinged_push", (3, 3)), ("fibre_push", ()), ("shaking", (2, 1000))]
)
def test_within_three_percent_of_opensees(case, size, monkeypatch):
    pytest.importorskip("openseespy.opensees")
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "benchmarks")
    benchmark = importlib.import_module("nonlinear")
    ours, theirs = getattr(benchmark, case)(*size)
    assert benchmark.difference(ours(), theirs()) < 0.03
