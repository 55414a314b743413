"""Input past each main limit of docs/limits.md: `check` must refuse it within 2 s, in 2 GB of address space."""

import io
import resource
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import openpyxl
from commands import ENVIRONMENT, PROJECTS, QUAKESHEET, children_cpu
from harness import report

CAP = 2_000_000_000  # bytes
HEAD = 'format = 1\n[project]\ntitle = "Limits"\n'
CUSTOM = f'{HEAD}[calcs.own]\nkind = "custom"\n'
RECORD = f'{HEAD}[records.one]\nh1 = "data"\nunits = "g"\ntime_step = "0.005 s"\n'
SPECTRUM = (
    f'{HEAD}[earthquakes.MDE]\nspectrum_file = "data"\npga = "0.3 g"\ncharacteristic_period = "0.4 s"\n'
)
PEER = "PEER NGA\nTest, 90\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {}, DT= .005 SEC\n"
SAMPLES = " .1234567E-01" * 5 + "\n"
FRAME = f'{HEAD}[calcs.frame]\nkind = "frame"\nnodes = "data"\nmembers = "data"\n'

Case = tuple[str, str, str | bytes, str]  # what; the project; its file named "data"; words of the refusal


def example(name: str, old: str, new: str) -> str:
    text = (PROJECTS / name / "project.toml").read_text(encoding="utf-8")
    assert old in text, f"{name} no longer has {old}"
    return text.replace(old, new)


def workbook(rows: int) -> bytes:
    """A worksheet of periods and accelerations. Its rows are written as XML, which takes a tenth of the time."""
    book, small, large = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.worksheets[0].append(["period (s)", "Sa (g)"])
    book.save(small)
    body = "".join(f'<row r="{n}"><c><v>{n}</v></c><c><v>0.5</v></c></row>' for n in range(2, rows + 2))
    with zipfile.ZipFile(small) as source, zipfile.ZipFile(large, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</sheetData>", f"{body}</sheetData>".encode()))
    return large.getvalue()


def cases() -> Iterator[Case]:
    yield "A project file of 3 MB", HEAD + "# remark\n" * 340_000, "", "2 MB"
    yield "A data file of 60 MB", RECORD, "0.01\n" * 12_000_000, "50 MB"
    yield "A record of 20 million lines", RECORD, "1\n" * 20_000_000, "at most"
    yield "A column of 600,000 samples", RECORD, "0.01\n-0.01\n" * 300_000, "500,000"
    yield "A PEER file of 3 million samples", RECORD, PEER.format(3_000_000) + SAMPLES * 600_000, "500,000"
    yield "The same, announcing 4,000", RECORD, PEER.format(4000) + SAMPLES * 600_000, "4,000"
    yield "A table of 600,000 rows", SPECTRUM, "T (s),Sa (g)\n" + "1,0.5\n" * 600_000, "rows"
    yield "A table of 20 million cells", RECORD, ("1," * 199 + "1\n") * 100_000, "cells"
    yield "One row of 20 million cells", SPECTRUM, "1," * 20_000_000, "at most"
    yield "A spectrum of 490,000 rows", SPECTRUM, "T (s),Sa (g)\n" + "1,0.5\n" * 490_000, "5,000"
    yield "A worksheet of 600,000 rows, as a spectrum", SPECTRUM, workbook(600_000), "rows"
    yield "The same, as a record", RECORD, workbook(600_000), "500,000"
    yield (
        "A frame's table of 490,000 rows",
        FRAME,
        "name,x (m),y (m),z (m)\n" + "a,1,2,3\n" * 490_000,
        "20,000",
    )
    yield (
        "A formula 100 deep",
        CUSTOM + f'steps = [{{ formula = "x = {"(" * 100}1{")" * 100}" }}]',
        "",
        "40 deep",
    )
    yield "A formula of 1 MB", CUSTOM + f'steps = [{{ formula = "x = {"1+" * 500_000}1" }}]', "", "2000"
    yield "20,000 steps", CUSTOM + "steps = [" + '{ formula = "x = 1" },\n' * 20_000 + "]", "", "10,000"
    yield "An ensemble of 6 million samples", (
        f'{HEAD}[site]\nclass = "B"\n[earthquakes.MDE]\nss = "1 g"\ns1 = "0.4 g"\n[records.many]\nkind = "artificial"\n'
        'earthquake = "MDE"\ncount = 100\nduration = "120 s"\ntime_step = "0.002 s"'
    ), "", "2,000,000"  # fmt: skip
    yield (
        "A plane mesh of millions of elements",
        example("earth-dam", '"15 ft" }', '"0.1 ft" }'),
        "",
        "60,000",
    )
    yield (
        "An arch of millions of bricks",
        example("arch-dam", 'size = "52 ft"', 'size = "0.5 ft"'),
        "",
        "6,000",
    )
    yield "Backfill of millions of elements", example(
        "lock-wall-soil", 'height = "2.5 ft", size = "5 ft"', 'height = "0.05 ft", size = "0.1 ft"'
    ), "", "8,000"  # fmt: skip
    yield "10,000 modes", example("arch-dam", "key_depth", "modes = 10000\nkey_depth"), "", "at most"
    yield "Millions of time steps", example("gravity-dam-cracked", '"0.004 s"', '"0.00001 s"'), "", "time"
    yield "The same, in an arch", example(
        "arch-dam", "key_depth", 'stepping = { time_step = "0.00001 s" }\nkey_depth'
    ), "", "50,000"  # fmt: skip
    yield "A joint of 209 points", example(
        "gravity-dam-cracked", 'size = "8 ft"', 'size = "0.85 ft", height = "8 ft"'
    ), "", "the limit is 200"  # fmt: skip
    yield "A gravity dam of millions of elements", example("gravity-dam", '"6 ft"', '"0.1 ft"'), "", "60,000"


def refusal(folder: Path) -> tuple[float, str]:
    """The CPU time of `check` under the cap, and what it said if it exited as for bad input."""
    start = children_cpu()
    done = subprocess.run(
        (*QUAKESHEET, "check", folder, "--jobs", "1"),
        capture_output=True,
        text=True,
        env=ENVIRONMENT,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP)),
        check=False,
    )
    assert done.returncode == 2, done.stderr[-500:]
    return children_cpu() - start, " ".join(done.stderr.split())


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for what, project, data, words in cases():
            Path(scratch, "project.toml").write_text(project, encoding="utf-8")
            Path(scratch, "data").write_bytes(data if isinstance(data, bytes) else data.encode())
            seconds, message = refusal(Path(scratch))
            assert words in message, message
            report(what, seconds, "CPU s", at_most=2)


if __name__ == "__main__":
    main()
