"""The versions that built a package, as a requirements file for pip."""

from __future__ import annotations

import re

from .manifest import LIBRARIES, Manifest

REQUIREMENTS = "requirements.txt"

# Anyone can write a manifest, and pip obeys the options and addresses in a requirements file.
# So only the libraries that we know are written, and only with a plain version.
_PLAIN_VERSION = re.compile(r"[0-9][0-9A-Za-z.!+_-]{0,60}")


def requirements(manifest: Manifest) -> str:
    """quakesheet itself is named only in a comment, since it is installed from its repository."""
    version = _plain(manifest.version) or "of an unknown version"
    python = _plain(manifest.libraries.get("python", "")) or "of an unknown version"
    lines = [
        f"# This package was built by quakesheet {version}, on Python {python}.",
        "# In a new environment of that Python, with a checkout of that release:",
        "#     pip install -r THIS_FILE PATH_OF_THE_CHECKOUT",
    ]
    for name in LIBRARIES:
        if pinned := _plain(manifest.libraries.get(name, "")):
            lines.append(f"{name}=={pinned}")
    return "\n".join(lines) + "\n"


def _plain(version: str) -> str | None:
    return version if _PLAIN_VERSION.fullmatch(version) else None
