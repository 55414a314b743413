"""The linear algebra (BLAS) runs on one thread.

On matrices of our size more threads cost more time than they save, and the last digits would vary with the number of
cores. Work is spread over processes instead. `--help` imports this module, so it imports its libraries late.
"""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from itertools import repeat
from typing import Any

# Each library reads its variable once, as it loads.
VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")

_started_on_one_thread = False


def start_on_one_thread() -> None:
    """Limit a process of our own, and its children, for good. It costs nothing if numpy has not yet loaded."""
    global _started_on_one_thread
    for name in VARIABLES:
        os.environ[name] = "1"
    if "numpy" not in sys.modules:
        _started_on_one_thread = True


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit a caller's process while the block runs, and then restore its setting."""
    if _started_on_one_thread:
        yield
    else:
        with _shared_limit.held():
            yield


@cache
def _libraries() -> Any:
    """Only a library that has loaded can be limited. scipy has a BLAS of its own, so it is loaded first."""
    from threadpoolctl import ThreadpoolController

    import_module("scipy.linalg")
    return ThreadpoolController().select(user_api="blas")


def _exchange_threads(counts: Iterable[int]) -> list[int]:
    """Set each library's number of threads, and return the numbers that they had."""
    libraries = _libraries().lib_controllers
    before = [library.num_threads for library in libraries]
    # threadpoolctl ignores all threads but the first to set OpenBLAS, until that one leaves the block of a limit.
    # This limit is on no library: leaving it only lets another thread make the next change.
    with _libraries().select(user_api=[]).limit():
        for library, count in zip(libraries, counts, strict=False):
            library.set_num_threads(count)
    return before


class _SharedLimit:
    """Most libraries have one setting for the whole process, so it is restored only when the last thread has finished."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._holders = 0
        self._callers_counts: list[int] = []

    @contextmanager
    def held(self) -> Iterator[None]:
        with self._lock:
            own_counts = _exchange_threads(repeat(1))
            is_first = self._holders == 0
            if is_first:
                self._callers_counts = own_counts
            self._holders += 1
        try:
            yield
        finally:
            with self._lock:
                self._holders -= 1
                if self._holders == 0:
                    _exchange_threads(self._callers_counts)
                elif not is_first:
                    _exchange_threads(own_counts)  # for a library that has a setting for each thread

    def abandon(self) -> None:
        if self._holders:
            _exchange_threads(self._callers_counts)


_shared_limit = _SharedLimit()


def _restore_in_child() -> None:
    """A caller's pool may fork its workers during our work. They must not inherit the limit, or a lock that is held."""
    global _shared_limit
    _shared_limit.abandon()
    _shared_limit = _SharedLimit()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_restore_in_child)
