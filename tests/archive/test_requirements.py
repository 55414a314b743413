"""`verify --extract` writes the versions that built a package, for pip."""

import json
from importlib import metadata
from pathlib import Path

import pytest
from packages import SPECTRUM, built
from packaging.requirements import Requirement

import quakesheet
from quakesheet.archive.stored import open_package

EARLIER_RELEASE = Path(__file__).parents[1] / "data" / "format-1" / "package.pdf"


def pins(file):
    """Each library's version, read with the parser that pip uses."""
    lines = [line for line in file.read_text(encoding="utf-8").splitlines() if not line.startswith("#")]
    return {one.name: str(one.specifier) for one in map(Requirement, lines)}


def test_the_pins_are_the_installed_versions(tmp_path):
    quakesheet.verify(built(tmp_path), extract=tmp_path / "again")
    found = pins(tmp_path / "again/requirements.txt")
    assert {"numpy", "scipy", "pint", "weasyprint"} <= found.keys()
    assert found == {name: f"=={metadata.version(name)}" for name in found}


@pytest.mark.slow
def test_a_package_of_an_earlier_release_gives_every_version_that_it_recorded(tmp_path):
    quakesheet.verify(EARLIER_RELEASE, extract=tmp_path)
    manifest = open_package(EARLIER_RELEASE).manifest
    recorded = dict(manifest.libraries)
    python = recorded.pop("python")
    recorded.pop("processor", None)
    assert pins(tmp_path / "requirements.txt") == {name: f"=={version}" for name, version in recorded.items()}
    text = (tmp_path / "requirements.txt").read_text(encoding="utf-8")
    assert f"quakesheet {manifest.version}, on Python {python}." in text


@pytest.mark.slow
@pytest.mark.parametrize(
    "entry",
    [{"numpy": "2.0\n--pre stray"}, {"numpy": "2.0 @ stray"}, {"python": "3\nstray"}, {"stray": "1.0"}],
)
def test_an_edited_manifest_cannot_have_pip_install_anything_else(tmp_path, entry):
    file = built(tmp_path) / "manifest.json"
    manifest = json.loads(file.read_bytes())
    manifest["libraries"] |= entry
    file.write_text(json.dumps(manifest), encoding="utf-8")
    quakesheet.verify(file.parent, extract=tmp_path / "again")
    assert "stray" not in (tmp_path / "again/requirements.txt").read_text(encoding="utf-8")


def test_the_projects_own_file_of_that_name_is_kept(tmp_path):
    (tmp_path / "project").mkdir()
    (tmp_path / "project/Requirements.txt").write_text(SPECTRUM, encoding="utf-8")
    quakesheet.verify(built(tmp_path, ("../spectrum.csv", "Requirements.txt")), extract=tmp_path / "again")
    assert (tmp_path / "again/Requirements.txt").read_text(encoding="utf-8") == SPECTRUM
    assert "numpy" in pins(tmp_path / "again/quakesheet-requirements.txt")
