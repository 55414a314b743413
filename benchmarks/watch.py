"""How long `build --watch` takes from the saving of an edit to the new HTML."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path

from commands import ENVIRONMENT, PROJECTS, QUAKESHEET
from harness import report

EDITS = {
    "outlet-pier": {
        "the revision": ('revision = "A"', 'revision = "B"'),
        "a weight in a custom step": ('W_g = "40 kip"', 'W_g = "42 kip"'),
        "the site class, on which all rests": ('class = "B"', 'class = "C"'),
    },
    "intake-tower": {
        "the narrative": ("lightly reinforced", "thinly reinforced"),
        "the notes of its calculation": ('kind = "intake_tower"', 'kind = "intake_tower"\nnotes = "A note."'),
        "a weight, so that the tower is analysed again": ('"120 kip"', '"125 kip"'),
    },
}


def wait_for_package(lines: Iterable[str]) -> None:
    last = next(line for line in lines if line.startswith(("Wrote", "error")))
    assert last.startswith("Wrote"), last


def watch(name: str, folder: Path) -> None:
    file = shutil.copytree(PROJECTS / name, folder / name) / "project.toml"
    command = [*QUAKESHEET, "build", file, "-o", folder / f"{name}-package", "--watch"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(command, env=ENVIRONMENT, **pipes) as process:
        try:
            wait_for_package(process.stdout)
            for what, (old, new) in EDITS[name].items():
                text = file.read_text(encoding="utf-8")
                assert old in text, old
                start = time.perf_counter()
                file.write_text(text.replace(old, new, 1), encoding="utf-8")
                wait_for_package(process.stdout)
                report(f"{name}: {what}", time.perf_counter() - start, "s", at_most=2)
        finally:
            process.terminate()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for example in EDITS:
            watch(example, Path(scratch))
