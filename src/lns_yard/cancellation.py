"""Ends a thread whose result nobody waits for any more. Python cannot kill one, so long loops have to ask."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

_cancelled: ContextVar[threading.Event | None] = ContextVar("cancelled", default=None)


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
