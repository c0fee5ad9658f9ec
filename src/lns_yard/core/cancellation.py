"""Ends work that nobody waits for any more. Python cannot kill a thread, so long loops have to ask."""

import math
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

POLL_SECONDS = 0.02

_cancelled: ContextVar[threading.Event | None] = ContextVar("cancelled", default=None)
_time_limit: ContextVar[float] = ContextVar("time_limit", default=math.inf)


class _Cancelled(BaseException):
    """Not an `Exception`, so that no handler on the way takes it for a fault."""


@contextmanager
def cancelled_by(event: threading.Event) -> Iterator[None]:
    """Once `event` is set, this thread leaves the block at its next `leave_if_cancelled`."""
    token = _cancelled.set(event)
    try:
        with suppress(_Cancelled):
            yield
    finally:
        _cancelled.reset(token)


def leave_if_cancelled() -> None:
    """Does nothing outside a block of `cancelled_by`."""
    event = _cancelled.get()
    if event is not None and event.is_set():
        raise _Cancelled


def time_limit() -> float:
    """The `time.monotonic()` at which this thread should leave off optional work, such as a proof."""
    return _time_limit.get()


def finish_by(deadline: float, task: Callable[[], T], give_up: Callable[[], bool]) -> T | None:
    """The result of `task`, or None if the deadline comes first or the wait is given up.

    The task runs on a thread, whose `time_limit` is half of the time, so that it can do the rest after that.
    """
    cancelled, now = threading.Event(), time.monotonic()
    if now >= deadline:
        return None

    def work() -> T | None:
        _time_limit.set(now + (deadline - now) / 2)
        with cancelled_by(cancelled):
            return task()
        return None

    pool = ThreadPoolExecutor(1, thread_name_prefix="lns-yard-task")
    future = pool.submit(work)
    pool.shutdown(wait=False)
    try:
        while not wait([future], POLL_SECONDS).done:
            if time.monotonic() >= deadline or give_up():
                return None
    finally:
        cancelled.set()
    return future.result()
