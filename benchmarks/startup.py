"""How soon `--help` and `check` answer, beside the bare import of the libraries that `check` needs."""

import sys
import tempfile
from pathlib import Path

from commands import QUAKESHEET, run
from harness import report

REPEAT = 15
SPECTRUM_ONLY = """format = 1
[project]
title = "Design spectra"
units = "US"
[site]
class = "B"
source_distance = "25 km"
hazard = [
  { return_period = "475 yr",  pga = "0.1020 g", ss = "0.2371 g", s1 = "0.0987 g" },
  { return_period = "2475 yr", pga = "0.2216 g", ss = "0.5262 g", s1 = "0.2231 g" },
]
[earthquakes.OBE]
return_period = "144 yr"
[earthquakes.MDE]
return_period = "1000 yr"
"""

MAIN = "from quakesheet.cli import main; main()"
BARE_IMPORT = "import numpy, pint, pydantic"

# pint imports Dask wherever it is installed, which flatters the ratio.
WITHOUT_DASK = "import sys; sys.modules['dask'] = None; "


def compare(folder: str, where: str, preamble: str) -> None:
    checks = []
    imports = []
    # They take turns, so that a busy machine slows both alike.
    for _ in range(REPEAT):
        checks.append(run(sys.executable, "-c", preamble + MAIN, "check", folder))
        imports.append(run(sys.executable, "-c", preamble + BARE_IMPORT))
    check = min(checks)
    bare = min(imports)
    report(f"check on a project of spectra alone, {where}", check.wall, "s")
    report("  import numpy, pint, pydantic", bare.wall, "s")
    report("  the one over the other", check.wall / bare.wall, at_most=1.5)
    report("  the same in CPU time", check.cpu / bare.cpu)


if __name__ == "__main__":
    report("--help", run(*QUAKESHEET, "--help", repeat=REPEAT).wall, "s", at_most=0.3)
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "project.toml").write_text(SPECTRUM_ONLY)
        compare(scratch, "as installed", "")
        compare(scratch, "without Dask", WITHOUT_DASK)
