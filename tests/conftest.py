import os
from pathlib import Path

import pytest

import quakesheet
from quakesheet import blas

# One thread to each test process, as on the command line. Importing quakesheet has not yet loaded numpy.
blas.start_on_one_thread()


@pytest.fixture(scope="session")
def reference_data():
    """The folder of real records and exports, which is not part of the repository."""
    folder = os.environ.get("QUAKESHEET_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("set QUAKESHEET_REFERENCE_DATA to the folder of real records and exports")
    return Path(folder)


@pytest.fixture
def project_file(tmp_path):
    """Writes a project, and the files beside it, and gives its path."""

    def write(toml, files=None):
        head = "" if "format =" in toml else "format = 1\n"
        tail = "" if "[project]" in toml else '\n[project]\ntitle = "Test"\n'
        for name, content in {"project.toml": head + toml + tail, **(files or {})}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "project.toml"

    return write


@pytest.fixture
def computed(project_file):
    """The results of a project given as text."""
    return lambda toml, files=None: quakesheet.check(project_file(toml, files))


@pytest.fixture
def refused(computed):
    """The message with which a project is refused."""

    def message(toml, files=None):
        with pytest.raises(quakesheet.InputError) as caught:
            computed(toml, files)
        return str(caught.value)

    return message
