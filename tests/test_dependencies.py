"""pyproject.toml and constraints.txt agree."""

import re
from pathlib import Path

from lower_bounds import lower_bounds
from packaging.utils import canonicalize_name
from packaging.version import Version

from quakesheet.archive.manifest import LIBRARIES

CONSTRAINTS = Path(__file__).parents[1] / "constraints.txt"


def pinned_versions():
    versions = {}
    for line in CONSTRAINTS.read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            pin = re.fullmatch(r"([\w.-]+)==([\w.]+)( ; [\w\s'.=!<>()*]+)?", line)
            assert pin, f"expected a name and a version, but found {line}"
            versions[pin[1]] = Version(pin[2])
    return versions


def test_each_dependency_is_pinned_at_or_above_its_lower_bound():
    tested = pinned_versions()
    for name, bound in lower_bounds().items():
        assert canonicalize_name(name) in tested, "renew constraints.txt, as CONTRIBUTING.md says"
        assert tested[canonicalize_name(name)] >= Version(bound)


def test_the_manifest_records_only_libraries_that_are_sure_to_be_installed():
    assert set(LIBRARIES) <= lower_bounds().keys()
