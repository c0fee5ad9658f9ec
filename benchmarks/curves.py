"""The cost of the plan on disk over the time of a run, and its primal integral (Berthold, 2013)."""

import math
import shutil
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from lns_yard.sweep import convergence

POLL_SECONDS = 0.05

Curve = Sequence[Sequence[float | None]]
"""The seconds since the launch at each change of the file, and its new cost; None if it is invalid."""


@contextmanager
def copies_of(plan: Path, folder: Path) -> Iterator[list[tuple[float, Path]]]:
    """Copy the file each time that it changes. The copies are checked later, so as not to slow the run."""
    copies: list[tuple[float, Path]] = []
    began = time.monotonic()
    ended = threading.Event()

    def watch() -> None:
        seen = None
        is_last = False
        while not is_last:
            is_last = ended.wait(POLL_SECONDS)
            with suppress(FileNotFoundError):
                status = plan.stat()
                if (version := (status.st_ino, status.st_mtime_ns, status.st_size)) != seen:
                    seen = version
                    seconds = time.monotonic() - began
                    copies.append((seconds, Path(shutil.copy(plan, folder / f"{len(copies)}.plan"))))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield copies
    finally:
        ended.set()
        watcher.join()


def cost_at(curve: Curve, seconds: float) -> float | None:
    costs = [cost for since, cost in curve if since <= seconds]
    return costs[-1] if costs else None


def primal_integral(curve: Curve, limit: float, best: float) -> float:
    """The mean of the primal gap over the time limit: 0 with the best plan all along, and 1 with no plan."""
    steps = [(since, math.inf if cost is None else cost) for since, cost in curve]
    return convergence.primal_integral(steps, limit, best)
