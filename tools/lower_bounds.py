"""Prints each dependency of pyproject.toml, and of its extra `dask`, pinned to its lower bound."""

import re
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).resolve().parents[1] / "pyproject.toml"


def lower_bounds() -> dict[str, str]:
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    bounds = {}
    for dependency in project["dependencies"] + project["optional-dependencies"]["dask"]:
        match = re.match(r"(?P<name>[\w.-]+)(\[.*\])?>=(?P<version>[\w.]+)", dependency)
        if match is None:
            raise ValueError(f'"{dependency}" in pyproject.toml needs a lower bound, as in "numpy>=2.0.1"')
        bounds[match["name"]] = match["version"]
    return bounds


if __name__ == "__main__":
    for name, version in lower_bounds().items():
        print(f"{name}=={version}")
