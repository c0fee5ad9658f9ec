"""When a piece of work must end."""

import math
import threading
import time
from dataclasses import dataclass

from lns_yard.core.background import time_limit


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
