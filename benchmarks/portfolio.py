"""A portfolio of projects in turn, on a pool of processes, and on a local Dask cluster. Needs `quakesheet[dask]`."""

import tempfile
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path

import dask
from distributed import Client
from harness import report

import quakesheet

NAMES = (
    "gravity-dam",
    "intake-tower",
    "column-schedule",
    "pile-lock",
    "outlet-pier",
    "earth-dam",
    "lock-wall",
    "rigid-blocks",
)
PROJECTS = [Path(__file__).parents[1] / "projects" / name for name in NAMES]


def built(folder: Path, executor: Executor | None) -> tuple[float, dict[Path, bytes]]:
    """The wall time, and each file that was written."""
    start = time.perf_counter()
    quakesheet.build_all(PROJECTS, folder, executor=executor)
    wall = time.perf_counter() - start
    return wall, {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


if __name__ == "__main__":
    # By default Dask has its workers hand freed memory back at once, which slows all that allocates.
    dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None})
    with tempfile.TemporaryDirectory() as scratch:
        with ProcessPoolExecutor(2) as pool:
            pooled = built(Path(scratch) / "pool", pool)
        with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
            clustered = built(Path(scratch) / "cluster", client.get_executor())
        serial, ours = built(Path(scratch) / "serial", None)
    report(f"{len(NAMES)} projects, one after another", serial, "s")
    for where, (wall, theirs) in (
        ("a pool of two processes", pooled),
        ("a Dask cluster of two workers", clustered),
    ):
        report(f"  on {where}", wall, "s")
        differing = sum(ours.get(name) != theirs.get(name) for name in ours | theirs)
        report(f"    files that differ, of {len(ours)}", differing, at_most=0)
