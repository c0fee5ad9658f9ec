"""The thread on which HiGHS runs, so that its caller can leave on time."""

import atexit
import threading
from collections.abc import Callable

from lns_yard.core.background import Background
from lns_yard.core.deadline import Deadline
from lns_yard.mip.silence import filtering_native_output, pass_on_native_output

GRACE_SECONDS = 0.1
"""How long a call that was told to stop may take to hand in what it has."""

_abandoned: list[threading.Thread] = []


def run_until(deadline: Deadline, call: Callable[[], object], interrupt: Callable[[], object]) -> bool:
    """Run `call` on a thread of its own. Return False if it had to be left running."""

    def quietly() -> None:
        with filtering_native_output():
            call()

    def is_over() -> bool:
        pass_on_native_output()
        return deadline.passed()

    highs = Background(quietly, "highs", daemon=True)
    try:
        highs.wait(deadline.at, is_over)
    finally:
        if highs.thread.is_alive():
            interrupt()
            highs.thread.join(GRACE_SECONDS)
        pass_on_native_output()
        is_running = highs.thread.is_alive()
        if is_running:
            _abandoned.append(highs.thread)
    if not is_running:
        highs.result()
    return not is_running


@atexit.register
def _wait_for_abandoned() -> None:
    """Native code that returns into an interpreter that is shutting down aborts the process."""
    for thread in _abandoned:
        thread.join()
