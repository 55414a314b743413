"""Input past each main limit of docs/limits.md: `check` must refuse it within 2 s, in 2 GB of address space."""

import io
import resource
import subprocess
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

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


class Case(NamedTuple):
    title: str
    project: str
    refusal: str  # words that the error must contain
    data: str | bytes = ""  # the project's file named "data"


def example(name: str, old: str, new: str) -> str:
    text = (PROJECTS / name / "project.toml").read_text(encoding="utf-8")
    assert old in text, f"{name} no longer has {old}"
    return text.replace(old, new)


def workbook(rows: int) -> bytes:
    """A worksheet of periods and accelerations. Its rows are written as XML, which takes a tenth of the time."""
    book = openpyxl.Workbook()
    small = io.BytesIO()
    large = io.BytesIO()
    book.worksheets[0].append(["period (s)", "Sa (g)"])
    book.save(small)
    body = "".join(f'<row r="{n}"><c><v>{n}</v></c><c><v>0.5</v></c></row>' for n in range(2, rows + 2))
    with zipfile.ZipFile(small) as source, zipfile.ZipFile(large, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b"</sheetData>", f"{body}</sheetData>".encode()))
    return large.getvalue()


def cases() -> Iterator[Case]:
    yield Case("A project file of 3 MB", HEAD + "# remark\n" * 340_000, refusal="2 MB")
    yield Case("A data file of 60 MB", RECORD, refusal="50 MB", data="0.01\n" * 12_000_000)
    yield Case("A record of 20 million lines", RECORD, refusal="at most", data="1\n" * 20_000_000)
    yield Case("A column of 600,000 samples", RECORD, refusal="500,000", data="0.01\n-0.01\n" * 300_000)
    yield Case(
        "A PEER file of 3 million samples",
        RECORD,
        refusal="500,000",
        data=PEER.format(3_000_000) + SAMPLES * 600_000,
    )
    yield Case(
        "The same, announcing 4,000", RECORD, refusal="4,000", data=PEER.format(4000) + SAMPLES * 600_000
    )
    yield Case(
        "A table of 600,000 rows", SPECTRUM, refusal="rows", data="T (s),Sa (g)\n" + "1,0.5\n" * 600_000
    )
    yield Case("A table of 20 million cells", RECORD, refusal="cells", data=("1," * 199 + "1\n") * 100_000)
    yield Case("One row of 20 million cells", SPECTRUM, refusal="at most", data="1," * 20_000_000)
    yield Case(
        "A spectrum of 490,000 rows", SPECTRUM, refusal="5,000", data="T (s),Sa (g)\n" + "1,0.5\n" * 490_000
    )
    yield Case("A worksheet of 600,000 rows, as a spectrum", SPECTRUM, refusal="rows", data=workbook(600_000))
    yield Case("The same, as a record", RECORD, refusal="500,000", data=workbook(600_000))
    yield Case(
        "A frame's table of 490,000 rows",
        FRAME,
        refusal="20,000",
        data="name,x (m),y (m),z (m)\n" + "a,1,2,3\n" * 490_000,
    )
    yield Case(
        "A formula 100 deep",
        CUSTOM + f'steps = [{{ formula = "x = {"(" * 100}1{")" * 100}" }}]',
        refusal="40 deep",
    )
    yield Case(
        "A formula of 1 MB", CUSTOM + f'steps = [{{ formula = "x = {"1+" * 500_000}1" }}]', refusal="2000"
    )
    yield Case(
        "20,000 steps", CUSTOM + "steps = [" + '{ formula = "x = 1" },\n' * 20_000 + "]", refusal="10,000"
    )
    yield Case(
        "An ensemble of 6 million samples",
        f'{HEAD}[site]\nclass = "B"\n[earthquakes.MDE]\nss = "1 g"\ns1 = "0.4 g"\n[records.many]\nkind = "artificial"\n'
        'earthquake = "MDE"\ncount = 100\nduration = "120 s"\ntime_step = "0.002 s"',
        refusal="2,000,000",
    )
    yield Case(
        "A plane mesh of millions of elements",
        example("earth-dam", '"15 ft" }', '"0.1 ft" }'),
        refusal="60,000",
    )
    yield Case(
        "An arch of millions of bricks",
        example("arch-dam", 'size = "52 ft"', 'size = "0.5 ft"'),
        refusal="6,000",
    )
    yield Case(
        "Backfill of millions of elements",
        example("lock-wall-soil", 'height = "2.5 ft", size = "5 ft"', 'height = "0.05 ft", size = "0.1 ft"'),
        refusal="8,000",
    )
    yield Case(
        "10,000 modes", example("arch-dam", "key_depth", "modes = 10000\nkey_depth"), refusal="at most"
    )
    yield Case(
        "Millions of time steps", example("gravity-dam-cracked", '"0.004 s"', '"0.00001 s"'), refusal="time"
    )
    yield Case(
        "The same, in an arch",
        example("arch-dam", "key_depth", 'stepping = { time_step = "0.00001 s" }\nkey_depth'),
        refusal="50,000",
    )
    yield Case(
        "A joint of 209 points",
        example("gravity-dam-cracked", 'size = "8 ft"', 'size = "0.85 ft", height = "8 ft"'),
        refusal="the limit is 200",
    )
    yield Case(
        "A gravity dam of millions of elements",
        example("gravity-dam", '"6 ft"', '"0.1 ft"'),
        refusal="60,000",
    )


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
        for title, project, words, data in cases():
            Path(scratch, "project.toml").write_text(project, encoding="utf-8")
            Path(scratch, "data").write_bytes(data if isinstance(data, bytes) else data.encode())
            seconds, message = refusal(Path(scratch))
            assert words in message, message
            report(title, seconds, "CPU s", at_most=2)


if __name__ == "__main__":
    main()
