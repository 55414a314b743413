"""Runs commands as a user would, and measures them with all their processes. Not a benchmark itself."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from quakesheet import blas

PROJECTS = Path(__file__).parents[1] / "projects"
QUAKESHEET = (sys.executable, "-m", "quakesheet")

# pip compiles what it installs, and some other installers do not. With a cache of our own, only a first run compiles.
_BYTECODE = Path(tempfile.gettempdir()) / f"quakesheet-bytecode-{os.getuid()}"
ENVIRONMENT = {"PYTHONPYCACHEPREFIX": str(_BYTECODE), **os.environ, "PYTHONDONTWRITEBYTECODE": ""}
ENVIRONMENT |= dict.fromkeys(blas.VARIABLES, "1")  # for the commands that are timed beside ours


@dataclass(frozen=True, order=True)
class Cost:
    wall: float  # s
    cpu: float  # s
    memory: float  # GB


def run(*command: str | Path, repeat: int = 1) -> Cost:
    """The cost of the quickest of `repeat` runs."""
    return min(_once(command) for _ in range(repeat))


def _once(command: tuple[str | Path, ...]) -> Cost:
    start = time.perf_counter()
    cpu = children_cpu()
    memory = 0
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=ENVIRONMENT) as process:
        while not _has_ended(process):
            with suppress(psutil.Error):
                root = psutil.Process(process.pid)
                memory = max(memory, sum(one.memory_info().rss for one in (root, *root.children())))
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, children_cpu() - cpu, memory / 1e9)


def _has_ended(process: subprocess.Popen[bytes]) -> bool:
    with suppress(subprocess.TimeoutExpired):
        process.communicate(timeout=0.2)
    return process.returncode is not None


def children_cpu() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def stepped_project(folder: Path, count: int) -> Path:
    """A project of `count` custom steps, each of which uses the one before."""
    steps = ",\n".join(
        f'{{ formula = "F_{n} = sqrt(F_{n - 1}^2 + W^2) * L / (L + d)", title = "Force at step {n}" }}'
        for n in range(1, count + 1)
    )
    file = folder / f"steps-{count}.toml"
    file.write_text(
        'format = 1\n[project]\ntitle = "Steps"\nunits = "US"\n[calcs.chain]\nkind = "custom"\n'
        f'given = {{ F_0 = "10 kip", W = "18 kip", L = "30 ft", d = "2 ft" }}\nsteps = [\n{steps}\n]\n'
    )
    return file
