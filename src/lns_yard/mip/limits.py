"""When a solve must end, and the thread that lets its caller leave on time."""

import atexit
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from lns_yard.core.cancellation import time_limit
from lns_yard.mip.silence import filtering_native_output, pass_on_native_output

POLL_SECONDS = 0.02
GRACE_SECONDS = 0.1
"""How long a call that was told to stop may take to hand in what it has."""

_abandoned: list[threading.Thread] = []


@dataclass(frozen=True)
class Deadline:
    """A time on the clock of `time.monotonic`, and an event that ends the work sooner."""

    at: float = math.inf
    stop: threading.Event | None = None

    @classmethod
    def after(cls, seconds: float, stop: threading.Event | None = None) -> "Deadline":
        """No later than the time limit of this thread, if it has one."""
        return cls(min(time.monotonic() + seconds, time_limit()), stop)

    def left(self) -> float:
        """The seconds that remain."""
        if self.stop is not None and self.stop.is_set():
            return 0.0
        return max(0.0, self.at - time.monotonic())

    def passed(self) -> bool:
        return self.left() == 0

    def share(self, fraction: float) -> "Deadline":
        """The deadline of a step that may use `fraction` of what remains."""
        return Deadline.after(self.left() * fraction, self.stop)


NO_LIMIT = Deadline()


def run_until(deadline: Deadline, call: Callable[[], object], interrupt: Callable[[], object]) -> bool:
    """Run `call` on a thread of its own. Return False if it had to be left running."""
    errors: list[Exception] = []

    def guarded() -> None:
        try:
            with filtering_native_output():
                call()
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=guarded, name="highs", daemon=True)
    thread.start()
    try:
        while thread.is_alive() and not deadline.passed():
            thread.join(min(POLL_SECONDS, deadline.left()))
            pass_on_native_output()
    finally:
        if thread.is_alive():
            interrupt()
            thread.join(GRACE_SECONDS)
        running = thread.is_alive()
        if running:
            _abandoned.append(thread)
    if errors:
        raise errors[0]
    return not running


@atexit.register
def _wait_for_abandoned() -> None:
    """Native code that returns into an interpreter that is shutting down aborts the process."""
    for thread in _abandoned:
        thread.join()
