"""Turns Ctrl-C and SIGTERM into a request to stop."""

import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from lns_yard.search.stopping import StopRequest

PATIENCE_SECONDS = 2.0
"""Wrappers such as `timeout` and `make` pass a signal on twice, so only a later one kills the process."""


@contextmanager
def stopping_on_signals() -> Iterator[StopRequest]:
    """Within this block, a signal asks the run to end with the best plan that it has."""
    request = StopRequest()

    def handle(number: int, _frame: FrameType | None) -> None:
        if time.monotonic() > request.time + PATIENCE_SECONDS:
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
        request.make("signal")

    usual = {number: signal.signal(number, handle) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield request
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
