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


COMMON_TABLES = """
[site]
class = "B"
source_distance = "25 km"
hazard = [
  { return_period = "100 yr", pga = "0.1 g", ss = "0.25 g", s1 = "0.1 g" },
  { return_period = "2500 yr", pga = "0.4 g", ss = "1.0 g", s1 = "0.4 g" },
]
[earthquakes.OBE]
return_period = "100 yr"
[earthquakes.MDE]
return_period = "2500 yr"

[materials.concrete]
kind = "concrete"
strength = "4000 psi"
tensile_strength = "400 psi"
[materials.steel]
kind = "rebar"
yield_strength = "60 ksi"
"""


@pytest.fixture
def common():
    """Two earthquakes whose characteristic period is 0.4 s, a concrete and a steel."""
    return COMMON_TABLES


@pytest.fixture
def records(computed, common):
    """The records by id, of a project that has the common tables."""
    return lambda toml, files=None: {record.id: record for record in computed(common + toml, files).records}
