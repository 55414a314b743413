"""The same 600 steps to an HTML file with quakesheet and with efficalc, taking turns in one process.

efficalc's page leaves its formulas to MathJax, in the browser; ours has them set, and its package is written too.
"""

import tempfile
from pathlib import Path

from commands import stepped_project
from efficalc import Calculation, Input, sqrt
from efficalc.report_builder import ReportBuilder
from harness import report, timed

import quakesheet

STEPS = 600


def chain() -> float:
    force = Input("F_0", 10, "kip")
    weight = Input("W", 18, "kip")
    length = Input("L", 30, "ft")
    gap = Input("d", 2, "ft")
    for n in range(1, STEPS + 1):
        formula = sqrt(force**2 + weight**2) * length / (length + gap)
        force = Calculation(f"F_{{{n}}}", formula, "kip", f"Force at step {n}")
    return force.result()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        project = stepped_project(folder, STEPS)
        ours, package = timed(
            lambda: quakesheet.build(project, folder / "package", formats=["html"]), repeat=3
        )
        theirs, _ = timed(
            lambda: (folder / "theirs.html").write_text(ReportBuilder(chain).get_html_as_str()), repeat=3
        )
    report("Last force, ours over efficalc's", package.results.value(f"chain.F_{STEPS}", "kip") / chain())
    report(f"{STEPS} steps to HTML: quakesheet", ours, "s")
    report(f"{STEPS} steps to HTML: efficalc", theirs, "s")
    report("Speed over efficalc's", theirs / ours, "times", at_least=2)
