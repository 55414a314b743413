"""The linear algebra runs on one thread, and the caller gets its own setting back."""

import multiprocessing
import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import repeat

import pytest
from packages import write
from threadpoolctl import threadpool_limits

import quakesheet
from quakesheet import blas
from quakesheet.api import building, checking, reviewing
from quakesheet.api.executors import on_one_blas_thread
from quakesheet.archive import verification

pytestmark = pytest.mark.skipif(sys.platform == "darwin", reason="threadpoolctl cannot limit Accelerate")

# Source text, since a worker cannot import this module. It loads scipy's own BLAS first.
THREADS = """{
    library["num_threads"]
    for _ in [__import__("scipy.linalg")]
    for library in __import__("threadpoolctl").threadpool_info()
    if library["user_api"] == "blas" and "scipy" in library["filepath"]
}"""
UNLIMITED = {name: value for name, value in os.environ.items() if name not in blas.VARIABLES}


def threads():
    return eval(THREADS)


def python(script, *arguments, **variables):
    command = [sys.executable, "-c", script, *arguments]
    return subprocess.check_output(command, env=UNLIMITED | variables, text=True).splitlines()


@pytest.fixture
def caller_with_three_threads(monkeypatch):
    monkeypatch.setattr(blas, "_started_on_one_thread", False)
    before = blas._exchange_threads(repeat(3))
    yield
    blas._exchange_threads(before)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("module", "call"),
    [
        (checking, lambda project: quakesheet.check(project)),
        (building, lambda project: quakesheet.build(project, project / "new", formats=[])),
        (building, lambda project: quakesheet.build_all([project], project / "all", formats=[])),
        (verification, lambda project: quakesheet.verify(project / "out")),
        (reviewing, lambda project: quakesheet.comment(project, "hoist.V", "Why?")),
        (reviewing, lambda project: quakesheet.sign(project, ["hoist"], by="Checker")),
    ],
    ids=["check", "build", "build_all", "verify", "comment", "sign"],
)
def test_each_verb_computes_on_one_thread(caller_with_three_threads, tmp_path, monkeypatch, module, call):
    project = write(tmp_path)
    quakesheet.build(project, project / "out", formats=[])
    compute = module.compute
    seen = []

    def watched(*arguments):
        seen.append(threads())
        return compute(*arguments)

    monkeypatch.setattr(module, "compute", watched)
    call(project)
    assert seen == [{1}]
    assert threads() == {3}


def test_bad_input_restores_the_callers_setting(caller_with_three_threads, tmp_path):
    with pytest.raises(quakesheet.InputError):
        quakesheet.check(write(tmp_path, ("18 kip", "18 kipp")))
    assert threads() == {3}


def test_a_limit_that_the_caller_set_with_threadpoolctl_is_restored(caller_with_three_threads):
    with threadpool_limits(2), ThreadPoolExecutor(2) as pool:
        with on_one_blas_thread(pool) as limited:
            assert list(limited.map(eval, [THREADS] * 4)) == [{1}] * 4
        assert threads() == {2}


def test_the_limit_lasts_until_the_last_of_two_threads_has_finished(caller_with_three_threads):
    second_began = threading.Event()
    first_ended = threading.Event()

    def second():
        with blas.one_thread():
            second_began.set()
            first_ended.wait()
            return threads()

    with ThreadPoolExecutor(1) as pool:
        with blas.one_thread():
            seen = pool.submit(second)
            second_began.wait()
        first_ended.set()
    assert seen.result() == {1}
    assert threads() == {3}


@pytest.mark.slow
def test_a_task_is_limited_in_a_worker_that_keeps_its_own_setting(caller_with_three_threads):
    raise_limit = "import scipy.linalg, threadpoolctl; threadpoolctl.threadpool_limits(3)"
    with ProcessPoolExecutor(1, initializer=exec, initargs=(raise_limit, {})) as pool:
        with on_one_blas_thread(pool) as limited:
            assert limited.submit(eval, THREADS).result() == {1}
            assert list(limited.map(eval, [THREADS] * 2)) == [{1}, {1}]
        assert pool.submit(eval, THREADS).result() == {3}


@pytest.mark.skipif(sys.platform != "linux", reason="only there does a pool fork its workers")
def test_a_worker_forked_during_our_work_does_not_inherit_the_limit(caller_with_three_threads):
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool, blas.one_thread():
        assert pool.submit(eval, THREADS).result() == {3}


@pytest.mark.slow
def test_a_task_is_limited_on_dask(caller_with_three_threads):
    distributed = pytest.importorskip("distributed")
    options = {"processes": False, "protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.Client(n_workers=1, **options) as client:
        with on_one_blas_thread(client.get_executor()) as limited:
            pass  # so that the limit can come only from the task
        assert list(limited.map(eval, [THREADS])) == [{1}]
    assert threads() == {3}


@pytest.mark.slow
@pytest.mark.skipif((os.cpu_count() or 1) < 2, reason="BLAS starts no more threads than there are cores")
def test_a_library_that_loads_late_is_limited_too():
    script = f"""
from quakesheet import blas
with blas.one_thread():
    print({THREADS})
print({THREADS})"""
    assert python(script, OPENBLAS_NUM_THREADS="2") == ["{1}", "{2}"]


@pytest.mark.slow
def test_the_command_line_is_limited_without_importing_anything_for_it(tmp_path):
    script = f"""
import contextlib, sys
from quakesheet.cli import main
with contextlib.suppress(SystemExit):
    main()
print("threadpoolctl" in sys.modules, {THREADS})"""
    assert python(script, "check", write(tmp_path), OPENBLAS_NUM_THREADS="2")[-1] == "False {1}"
