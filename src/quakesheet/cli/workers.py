"""The processes over which a command spreads its work."""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any, TypeVar

from quakesheet import blas

from .collector import collect_seldom

MOST_BY_DEFAULT = 8
MOST_ON_WINDOWS = 61  # Python refuses a larger pool there
T = TypeVar("T")


@contextmanager
def workers(jobs: int | None) -> Iterator[Executor | None]:
    """A pool of processes, or None for a single job."""
    count = jobs or min(_usable_cores(), MOST_BY_DEFAULT)
    if sys.platform == "win32":
        count = min(count, MOST_ON_WINDOWS)
    if count == 1:
        yield None
        return
    pool = _LazyPool(count)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _LazyPool(Executor):
    """A pool of processes that imports and starts nothing until it is given work."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._pool: Executor | None = None

    def submit(self, work: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        if self._pool is None:
            from concurrent.futures import ProcessPoolExecutor

            self._pool = ProcessPoolExecutor(self._count, initializer=_start_worker)
        return self._pool.submit(_Worker.run, work, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self._pool:
            from multiprocessing import active_children

            self._pool.shutdown(wait, cancel_futures=cancel_futures)
            for worker in active_children():  # left running if Ctrl-C came while the pool was starting
                worker.terminate()


class _Worker:
    """The state of a worker. After Ctrl-C it abandons its task and any later one, but stays alive for the pool to close."""

    is_busy = False
    is_interrupted = False

    @classmethod
    def run(cls, work: Callable[..., T], /, *args: Any, **kwargs: Any) -> T:
        try:
            cls.is_busy = True
            if cls.is_interrupted:
                raise KeyboardInterrupt
            return work(*args, **kwargs)
        finally:
            cls.is_busy = False

    @classmethod
    def interrupt(cls, *_: object) -> None:
        cls.is_interrupted = True
        if cls.is_busy:
            raise KeyboardInterrupt


def _start_worker() -> None:
    """A worker responds to Ctrl-C unless its parent ignores it, and exits with its parent, even one that is killed."""
    import multiprocessing
    import threading

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    blas.start_on_one_thread()
    collect_seldom()
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, _Worker.interrupt)
    threading.Thread(target=exit_with_parent, daemon=True).start()
