"""Marks for the tests that cannot run on every system."""

import sys

import pytest

_WINDOWS = sys.platform == "win32"

needs_signals = pytest.mark.skipif(_WINDOWS, reason="Windows cannot send Ctrl-C to one process")
needs_symlinks = pytest.mark.skipif(_WINDOWS, reason="on Windows, a symbolic link needs special rights")
needs_file_modes = pytest.mark.skipif(_WINDOWS, reason="Windows has no permission bits")
