"""Work on a thread, which its caller may give up. Python cannot kill a thread, so long loops must ask."""

import math
import threading
import time
from collections.abc import Callable
from contextvars import ContextVar, copy_context
from typing import Generic, TypeVar

T = TypeVar("T")

POLL_SECONDS = 0.02

_cancelled: ContextVar[threading.Event | None] = ContextVar("cancelled", default=None)
_time_limit: ContextVar[float] = ContextVar("time_limit", default=math.inf)


class _Cancelled(BaseException):
    """Not an `Exception`, so that no handler on the way takes it for a fault."""


class GaveUpError(Exception):
    """A wait was given up."""


class Background(Generic[T]):
    """A task that runs from now on, with the context variables of its caller.

    By default its thread is no daemon, because Python must not shut down under a call to HiGHS.
    """

    def __init__(self, task: Callable[[], T], name: str, *, daemon: bool = False) -> None:
        self._task = task
        self._cancelled = threading.Event()
        self._value: T
        self._error: BaseException | None = None
        self.thread = threading.Thread(
            target=copy_context().run, args=(self._work,), name=f"lns-yard-{name}", daemon=daemon
        )
        try:
            self.thread.start()
        except KeyboardInterrupt:  # `start` waits for the thread, and the caller has nothing to cancel yet
            self.cancel()
            raise

    def _work(self) -> None:
        _cancelled.set(self._cancelled)
        try:
            self._value = self._task()
        except BaseException as error:
            self._error = error

    def wait(self, until: float = math.inf, give_up: Callable[[], bool] = lambda: False) -> bool:
        """Whether the task has ended, by the `time.monotonic()` given and before `give_up` said so."""
        while self.thread.is_alive():
            left = until - time.monotonic()
            if left <= 0 or give_up():
                return False
            self.thread.join(min(left, POLL_SECONDS))
        return True

    def result(self) -> T:
        """What a task that has ended, and was not cancelled, returned or raised."""
        if self._error is not None:
            raise self._error
        return self._value

    def cancel(self) -> None:
        """Have the task end at its next `leave_if_cancelled`. It is not waited for."""
        self._cancelled.set()


def await_task(task: Callable[[], T], give_up: Callable[[], bool]) -> T:
    """Run `task` on a thread, which is left to finish alone if the wait is given up."""
    if give_up():
        raise GaveUpError
    background = Background(task, "startup")
    if not background.wait(give_up=give_up):
        raise GaveUpError
    return background.result()


def leave_if_cancelled() -> None:
    """Does nothing outside a `Background` task."""
    event = _cancelled.get()
    if event is not None and event.is_set():
        raise _Cancelled


def time_limit() -> float:
    """The `time.monotonic()` at which this thread should leave off optional work, such as a proof."""
    return _time_limit.get()


def finish_by(deadline: float, task: Callable[[], T], give_up: Callable[[], bool]) -> T | None:
    """The result of `task`, or None if the deadline comes first or the wait is given up.

    The task's `time_limit` is half of the time, so that it can do the rest after that.
    """
    now = time.monotonic()
    if now >= deadline:
        return None

    def work() -> T:
        _time_limit.set(now + (deadline - now) / 2)
        return task()

    background = Background(work, "task")
    try:
        return background.result() if background.wait(deadline, give_up) else None
    finally:
        background.cancel()
