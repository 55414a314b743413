import dataclasses
import json
import os
import shutil
import subprocess
import sys

import pikepdf
import pytest
from packages import built, contents, write
from platforms import needs_symlinks

import quakesheet
from quakesheet.archive import manifest, verification
from quakesheet.sheet.figures import Line
from quakesheet.sheet.records import Table

pytestmark = pytest.mark.xdist_group("verify")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """A package whose project is gone."""
    root = tmp_path_factory.mktemp("original")
    folder = built(root, formats=("html", "pdf"))
    shutil.rmtree(root / "project")
    (root / "spectrum.csv").unlink()
    return folder


@pytest.fixture
def package(original, tmp_path):
    return shutil.copytree(original, tmp_path / "package")


def replace(path, old, new):
    assert old in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old, new, 1))


def rehash(folder):
    """What a careful forger would do."""
    (folder / "report.pdf").unlink()
    files = {name: data for name, data in contents(folder).items() if name != "manifest.json"}
    (folder / "manifest.json").write_bytes(manifest.manifest_of(files).json_bytes())


def report(path):
    return "\n".join(f"{mismatch.kind} {mismatch}" for mismatch in quakesheet.verify(path).mismatches)


@pytest.mark.slow
def test_the_folder_and_the_pdf_alone_both_verify(original):
    folder, pdf = quakesheet.verify(original), quakesheet.verify(original / "report.pdf")
    assert (folder.ok, pdf.ok, folder.fingerprint) == (True, True, pdf.fingerprint)
    assert pdf.formulas > 10


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "place"),
    [
        ("inputs/project.toml", b"18 kip", b"19 kip", "inputs/project.toml:22:"),
        ("inputs/outside/*/spectrum.csv", b"0.25", b"0.26", "spectrum.csv:4:"),
        (
            "results.json",
            b'"symbol":"V","value":1',
            b'"symbol":"V","value":2',
            "record hoist.V: it does not match",
        ),
        ("report.html", b"<b>3.668", b"<b>3.669", "report.html, under #hoist"),
        ("tables/MDE.spectra.csv", b"0.05", b"0.06", "tables/MDE.spectra.csv"),
        ("manifest.json", b'"version": "0', b'"version": "1', "manifest.json:4"),
        ("results.json", b'"records"', b'"records', "results.json"),
    ],
)
def test_one_changed_digit_fails_and_names_its_place(package, file, old, new, place):
    replace(next(package.glob(file)), old, new)
    assert quakesheet.verify(package).altered
    assert place in report(package)


def test_a_pdf_that_was_edited_or_added_to_fails_by_itself(package):
    pdf = package / "report.pdf"
    data = pdf.read_bytes()
    pdf.write_bytes(data + b"% a later addition\n")
    assert "appended" in report(pdf)
    pdf.write_bytes(data)
    with pikepdf.open(pdf, allow_overwriting_input=True) as document:
        del document.pages[1]
        document.save()
    assert "not those that were built" in report(pdf)


def test_forged_hashes_do_not_hide_a_forged_result(package):
    replace(package / "results.json", b'"symbol":"V","value":1', b'"symbol":"V","value":2')
    rehash(package)
    assert "altered results.json, record hoist.V: it holds" in report(package)


def test_a_result_that_differs_between_versions_is_told_from_an_alteration(package, monkeypatch):
    from quakesheet.provisions import ground_motion
    from quakesheet.sheet import Formula

    monkeypatch.setattr(verification, "__version__", "99.0")
    assert quakesheet.verify(package).ok
    monkeypatch.setattr(ground_motion, "EFFECTIVE_PEAK", Formula("EPGA = S_s_bar / 2.4", ""))
    found = quakesheet.verify(package)
    assert (found.ok, found.altered) == (False, False)
    assert "differs record MDE.EPGA" in report(package)


def test_the_extracted_project_gives_the_same_results(original, tmp_path):
    quakesheet.verify(original / "report.pdf", extract=tmp_path / "again")
    assert not quakesheet.diff(
        original, quakesheet.build(tmp_path / "again", tmp_path / "out", formats=()).folder
    )
    with pytest.raises(quakesheet.InputError, match="not empty"):
        quakesheet.verify(original, extract=tmp_path / "again")


@needs_symlinks
def test_a_link_out_of_the_package_is_not_followed(package, tmp_path):
    spectrum = next(package.glob("inputs/outside/*/spectrum.csv"))
    spectrum.symlink_to(spectrum.rename(tmp_path / "spectrum.csv"))
    assert "spectrum.csv: it is missing" in report(package)
    assert "no longer runs" in report(package)


def test_a_path_out_of_the_package_is_neither_read_nor_written(package, tmp_path):
    with pikepdf.open(package / "report.pdf") as document:
        document.attachments["inputs/../escaped.txt"] = pikepdf.AttachedFileSpec(
            document, b"x", filename="inputs/../escaped.txt"
        )
        document.save(tmp_path / "bad.pdf")
    with pytest.raises(quakesheet.InputError, match="outside the package"):
        quakesheet.verify(tmp_path / "bad.pdf", extract=tmp_path / "project")
    assert not (tmp_path / "escaped.txt").exists()
    replace(package / "manifest.json", b'"report.html"', b'"../spectrum.csv"')
    with pytest.raises(quakesheet.InputError, match="outside the package"):
        quakesheet.verify(package)


def test_the_manifest_names_versions_and_no_path(tmp_path):
    text = (
        built(tmp_path, ("../spectrum.csv", (tmp_path / "spectrum.csv").as_posix())) / "manifest.json"
    ).read_text()
    assert tmp_path.name not in text
    assert {"python", "numpy", "weasyprint"} <= set(json.loads(text)["libraries"])


@pytest.mark.slow
def test_the_same_inputs_give_the_same_bytes_from_any_folder_locale_and_zone(original, tmp_path):
    elsewhere = {"TZ": "Asia/Tokyo", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONHASHSEED": "7"}
    command = [sys.executable, "-m", "quakesheet", "build", ".", "-o", "../out"]
    subprocess.run(
        command, cwd=write(tmp_path / "other é"), env=os.environ | elsewhere, check=True, capture_output=True
    )
    assert contents(tmp_path / "other é" / "out") == contents(original)


def test_a_curve_that_another_machine_draws_through_other_points_is_no_mismatch(original, monkeypatch):
    monkeypatch.setattr(
        sys.modules["quakesheet.chapters.earthquakes.earthquake"],
        "Line",
        lambda x, y, label: Line(x[::2], y[::2], label),
    )
    assert quakesheet.verify(original).ok


@pytest.mark.parametrize(
    ("version", "edit", "kinds", "rearranged"),
    [
        ("99", lambda table: dataclasses.replace(table, rows=table.rows[1:]), set(), True),
        ("99", lambda table: dataclasses.replace(table, rows=doubled(table.rows)), {"differs"}, False),
        (
            quakesheet.__version__,
            lambda table: dataclasses.replace(table, rows=table.rows[1:]),
            {"altered"},
            False,
        ),
    ],
)
def test_only_a_later_release_may_rearrange_a_table_and_none_may_change_its_numbers(
    package, monkeypatch, version, edit, kinds, rearranged
):
    stored = quakesheet.read(package)
    table = next(table for table in stored.of(Table) if doubled(table.rows) != table.rows)
    fresh = dataclasses.replace(
        stored, records=tuple(edit(one) if one is table else one for one in stored.records)
    )
    monkeypatch.setattr(verification, "compute", lambda *_: fresh)
    monkeypatch.setattr(verification, "__version__", version)
    found = quakesheet.verify(package)
    assert {mismatch.kind for mismatch in found.mismatches} == kinds
    assert found.rearranged == ((table.id,) if rearranged else ())


def doubled(rows):
    return tuple(tuple(2 * cell if isinstance(cell, float) else cell for cell in row) for row in rows)
