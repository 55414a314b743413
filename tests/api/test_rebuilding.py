"""A build that remembers, or that spreads over workers, gives what a plain one gives."""

import os
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from unittest.mock import Mock

import pytest
from packages import SPECTRUM, built, contents, write
from platforms import needs_signals

import quakesheet
from quakesheet.api.building import Builder
from quakesheet.cli.building import Request, keep_building

EVERYTHING = {"site", "MDE", "MCE", "hoist", "rail"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edit", "rewritten"),
    [
        (('title = "Hoist"', 'title = "Gate hoist"'), set()),
        (('title = "Rail"', 'title = "Rail"\nnotes = "It is *short*."'), set()),
        (("V = F / n", "V = F / (n - 1)"), {"hoist"}),
        (('"6 %"', '"7 %"'), {"MDE", "hoist"}),
        (("0.2,1.0", "0.2,1.2"), {"MCE", "rail"}),
        (('"C"', '"D"'), EVERYTHING),
        (("calcs.rail", "calcs.track"), EVERYTHING - {"rail"} | {"track"}),
    ],
)
def test_an_edit_recomputes_what_rests_on_it_and_nothing_else(tmp_path, edit, rewritten):
    builder = Builder(write(tmp_path), tmp_path / "out", (), None, None, None)
    builder.build()
    before = dict(builder.memory.chapters)
    write(tmp_path, edit)
    assert contents(builder.build().folder) == contents(built(tmp_path / "fresh", edit))
    assert {
        key[-1] for key, kept in builder.memory.chapters.items() if kept is not before.get(key)
    } == rewritten


def test_a_chapter_that_cites_a_fellows_working_follows_that_fellow(tmp_path):
    second = ("[calcs.hoist]", '[earthquakes.rare]\nlevel = "MCE"\nss = "1 g"\ns1 = "0.4 g"\n[calcs.hoist]')
    edit = ('damping = "6 %"', 'level = "OBE"')
    builder = Builder(write(tmp_path, second), tmp_path / "out", (), None, None, None)
    builder.build()
    write(tmp_path, second, edit)
    assert contents(builder.build().folder) == contents(built(tmp_path / "fresh", second, edit))


def test_an_edit_of_a_calculations_notes_file_is_seen(tmp_path):
    project = write(tmp_path, ('title = "Rail"', 'notes = "rail.md"'))
    builder = Builder(project, tmp_path / "out", (), None, None, None)
    for text in ("First", "Second", "Second"):
        (project / "rail.md").write_text(text)
        package = builder.build()
        assert (package.results["rail.notes"].text, "inputs/rail.md" in package.files) == (text, True)


@needs_signals
@pytest.mark.slow
def test_watch_rebuilds_after_an_edit_and_outlives_a_mistake(tmp_path):
    command = [
        sys.executable,
        "-m",
        "quakesheet",
        "build",
        write(tmp_path),
        "-o",
        tmp_path / "out",
        "--watch",
    ]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(
        command, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **pipes
    ) as watch:
        try:
            assert next(line for line in watch.stdout if line.startswith(("Wrote", "error"))).startswith(
                "Wrote"
            )
            write(tmp_path, ("18 kip", "18 kipp"))
            assert any("kipp" in line for line in watch.stdout)
            write(tmp_path, ("18 kip", "17.5 kip"))
            assert any(line.startswith("Wrote") for line in watch.stdout)
        finally:
            watch.send_signal(signal.SIGINT)
    assert watch.returncode == 0
    assert "17.5\u00a0kip" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_watch_sees_a_data_file_that_is_edited_during_its_first_build(tmp_path, monkeypatch):
    project, build, peaks = write(tmp_path), Builder.build, []

    def build_and_edit(builder, progress):
        package = build(builder, progress)
        peaks.append(package.results.value("MCE.Sa_max", "g"))
        if len(peaks) == 2:
            raise KeyboardInterrupt
        (tmp_path / "spectrum.csv").write_text(SPECTRUM.replace("1.0", "1.2"))
        return package

    monkeypatch.setattr(Builder, "build", build_and_edit)
    monkeypatch.setattr("time.sleep", Mock(side_effect=[None, KeyboardInterrupt]))
    keep_building(Request([project], tmp_path / "out", "json", None, None, None))
    assert peaks == pytest.approx([1.0, 1.2])


@needs_signals
def test_ctrl_c_does_not_wait_for_the_workers():
    script = """
from quakesheet.cli.workers import workers
with workers(2) as pool:
    list(pool.map(exec, ["import time; print(flush=True); time.sleep(60)"] * 6))"""
    with subprocess.Popen(
        [sys.executable, "-c", script],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        command.stdout.readline(), command.stdout.readline()
        os.killpg(command.pid, signal.SIGINT)
        try:
            assert command.wait(20) == -signal.SIGINT
        finally:
            command.kill()


def test_ctrl_c_while_the_pool_starts_leaves_no_worker_to_wait_for():
    script = """
from concurrent.futures.process import _ExecutorManagerThread
from unittest.mock import Mock
from quakesheet.cli.workers import workers
_ExecutorManagerThread.__init__ = Mock(side_effect=KeyboardInterrupt)
with workers(2) as pool:
    pool.submit(print)"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=20)
    assert ended.stderr.endswith("KeyboardInterrupt\n")


@pytest.fixture(params=["processes", "dask"])
def executor(request):
    if request.param == "processes":
        with ProcessPoolExecutor(2) as pool:
            yield pool
    else:
        distributed = pytest.importorskip("distributed")
        with distributed.Client(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as client:
            yield client.get_executor()


@pytest.mark.slow
def test_a_portfolio_on_any_executor_is_the_same_and_has_an_index(tmp_path, executor):
    edits = {"sound": ("", ""), "weak": ('"4 kip"', '"1 kip"'), "faulty": ('"C"', '"G"')}
    projects = [write(tmp_path / name, edit).rename(tmp_path / name / name) for name, edit in edits.items()]
    outcomes = quakesheet.build_all(projects, tmp_path / "spread", formats=(), executor=executor)
    quakesheet.build_all(projects, tmp_path / "serial", formats=())
    assert contents(tmp_path / "spread") == contents(tmp_path / "serial")
    assert (outcomes["sound"].status, outcomes["weak"].status) == ("pass", "fail")
    assert "site.class" in str(outcomes["faulty"])
    index = (tmp_path / "spread" / "index.html").read_text(encoding="utf-8")
    assert all(
        word in index
        for word in (">PASS<", ">FAIL<", ">NOT BUILT<", "site.class", 'href="weak/results.json"')
    )
