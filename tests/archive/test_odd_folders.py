"""Packages in folders as people really keep them."""

import json
import shutil
import stat
from pathlib import Path

import pytest
from packages import built, write
from platforms import needs_file_modes, needs_symlinks

import quakesheet

SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10"/>'


def test_what_a_file_browser_leaves_is_passed_over(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/.DS_Store").touch()
    (built(tmp_path) / "inputs/Thumbs.db").touch()
    assert quakesheet.verify(tmp_path / "out").ok


@pytest.mark.slow
@pytest.mark.parametrize("name", ["inputs/note.txt", "report.pdf"])
def test_a_stray_file_fails_verify_and_the_next_build_sets_it_aside(tmp_path, name):
    (built(tmp_path) / name).write_text("mine")
    assert [mismatch.place for mismatch in quakesheet.verify(tmp_path / "out").mismatches] == [name]
    assert quakesheet.verify(built(tmp_path)).ok
    assert (tmp_path / "out/added" / name).read_text() == "mine"


def test_the_working_folder_can_be_built_into_again(tmp_path, monkeypatch):
    project = write(tmp_path)
    (tmp_path / "out").mkdir()
    monkeypatch.chdir(tmp_path / "out")
    for _ in range(2):
        quakesheet.build(project, ".", formats=[])
    assert Path("results.json").exists()


@needs_file_modes
def test_a_folder_keeps_its_mode(tmp_path):
    built(tmp_path).chmod(0o770)
    assert stat.S_IMODE(built(tmp_path).stat().st_mode) == 0o770


@needs_symlinks
def test_a_link_to_itself_is_bad_input(tmp_path):
    (tmp_path / "out").symlink_to("out")
    with pytest.raises(quakesheet.InputError, match="cannot be written"):
        built(tmp_path)


@pytest.mark.slow
def test_an_altered_hash_of_a_chapter_is_found(tmp_path):
    path = built(tmp_path, formats=["html"]) / "manifest.json"
    path.write_text(path.read_text().replace(json.loads(path.read_text())["html_parts"]["hoist"], "0" * 12))
    assert [mismatch.place for mismatch in quakesheet.verify(path.parent).mismatches] == ["manifest.json"]


def test_an_extracted_project_finds_its_narrative_and_images(tmp_path):
    about = 'revision = "A"\nnarrative = "../story.md"\npurpose = "![x](../a%20b.svg)"'
    project = write(
        tmp_path / "first", ('revision = "A"', about), ("[calcs.rail]", '[calcs.rail]\nnotes = "doc/n.md"')
    )
    (project / "doc").mkdir()
    files = {
        "../story.md": "![y](c.svg)",
        "../a b.svg": SVG,
        "../c.svg": SVG,
        "doc/n.md": "![z](../d.svg)",
        "d.svg": SVG,
    }
    for name, text in files.items():
        (project / name).write_text(text)
    package = quakesheet.build(project, tmp_path / "out", formats=[])
    shutil.rmtree(tmp_path / "first")
    assert quakesheet.verify(package.folder, extract=tmp_path / "again").ok
    results = quakesheet.check(tmp_path / "again")
    assert sum(len(record.images) for record in results.records if record.kind == "text") == 3
