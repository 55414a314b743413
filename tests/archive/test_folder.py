import itertools
import os
import signal
import sys

import pytest
from packages import contents

from quakesheet.archive.folder import write_folder
from quakesheet.archive.manifest import manifest_of


def package(text):
    files = {"results.json": text, "inputs/project.toml": text, f"tables/{text.decode()}.csv": text}
    return files | {"manifest.json": manifest_of(files).json_bytes()}


def write_until_killed(folder, files, calls):
    """Write in a child process that is killed at its nth call into the operating system."""
    if (child := os.fork()) == 0:
        count = itertools.count()

        def watch(_frame, event, function):
            if event == "c_call" and function.__module__ in ("posix", "_io", "io") and next(count) == calls:
                os.kill(os.getpid(), signal.SIGKILL)

        try:
            sys.setprofile(watch)
            write_folder(folder, files)
        finally:
            os._exit(0)
    return os.WIFSIGNALED(os.waitpid(child, 0)[1])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it forks, and relies on an exchange of folders")
def test_a_build_killed_at_any_moment_leaves_one_whole_package(tmp_path):
    old, new, left = package(b"old"), package(b"new"), []
    for calls in itertools.count():
        write_folder(folder := tmp_path / str(calls) / "out", old)
        killed = write_until_killed(folder, new, calls)
        assert contents(folder) in (old, new)
        left.append(contents(folder) == new)
        if not killed:
            break
    assert left[-2:] == [True, True]
    assert left.count(False) > 10
