"""Carries the limit of one BLAS thread to the workers of a caller's executor."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from quakesheet import blas

T = TypeVar("T")


@contextmanager
def on_one_blas_thread(executor: Executor | None) -> Iterator[Executor | None]:
    """Limit this process during the block, and give an executor that limits each worker during its task."""
    with blas.one_thread():
        yield None if executor is None else _LimitedExecutor(executor)


class _LimitedExecutor(Executor):
    def __init__(self, executor: Executor) -> None:
        self._executor = executor

    def submit(self, work: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return self._executor.submit(partial(_run_limited, work), *args, **kwargs)

    def map(self, fn: Callable[..., T], *iterables: Iterable[Any], **options: Any) -> Iterator[T]:
        return self._executor.map(partial(_run_limited, fn), *iterables, **options)


def _run_limited(work: Callable[..., T], /, *args: Any, **kwargs: Any) -> T:
    with blas.one_thread():
        return work(*args, **kwargs)
