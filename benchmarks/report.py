"""The cost of the PDF on two processes: the intake tower, and a package of ten times the sheets of another."""

import tempfile
from pathlib import Path

import pikepdf
from commands import PROJECTS, QUAKESHEET, Cost, run, stepped_project
from harness import report

REPEAT = 4
STEPS = 150  # about 15 sheets, each full of fractions and roots


def build_cost(project: Path, folder: Path, formats: str = "html,pdf") -> Cost:
    return run(*QUAKESHEET, "build", project, "-o", folder / "package", "--format", formats, "--jobs", "2")


def sheets(folder: Path) -> int:
    with pikepdf.open(folder / "package" / "report.pdf") as pdf:
        return len(pdf.pages)


def tower(folder: Path) -> None:
    project = PROJECTS / "intake-tower"
    build_cost(project, folder)  # fills the caches of bytecode and fonts
    # They take turns, so that a busy machine slows each alike.
    turns = []
    for _ in range(REPEAT):
        turns.append([build_cost(project, folder, formats) for formats in ("json", "html", "html,pdf")])
    no_report, no_pdf, whole = map(min, zip(*turns, strict=True))
    count = sheets(folder)
    report(f"Intake tower, {count} sheets: whole build", whole.wall, "s", at_most=15)
    report("  its CPU time", whole.cpu, "s")
    report("  its analysis alone", no_report.wall, "s")
    report(
        "  what the PDF adds to a build of the HTML, a sheet",
        (whole.wall - no_pdf.wall) / count,
        "s",
        at_most=0.12,
    )
    report("  the same in CPU time", (whole.cpu - no_pdf.cpu) / count, "s")
    report("  PDF, HTML and figures together, a sheet", (whole.wall - no_report.wall) / count, "s")


def growth(folder: Path) -> None:
    small = build_cost(stepped_project(folder, STEPS), folder, "pdf")
    few = sheets(folder)
    large = build_cost(stepped_project(folder, 12 * STEPS), folder, "pdf")
    many = sheets(folder)
    report(f"Custom steps, {few} sheets: whole build of the PDF", small.wall, "s")
    report(f"Custom steps, {many} sheets: whole build of the PDF", large.wall, "s")
    report("  a sheet", large.wall / many, "s", at_most=0.12)
    report("  a sheet, in CPU time", large.cpu / many, "s")
    report("  time for ten times the sheets", large.wall / small.wall * 10 * few / many, "times", at_most=12)
    report("  memory of all its processes", large.memory, "GB", at_most=2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        tower(Path(scratch))
        growth(Path(scratch))
