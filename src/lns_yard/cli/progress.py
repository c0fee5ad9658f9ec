"""Shows a search's progress on stderr: a bar on a terminal, and now and then a line in a log."""

import math
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from lns_yard.search.driver import COMPILING, Progress

BAR_SECONDS = 0.2
LINE_SECONDS = 10.0


@contextmanager
def showing_progress(sense: str, *, quiet: bool) -> Iterator[Callable[[Progress], None] | None]:
    """Give the driver's watcher, and clear the bar at the end."""
    display = _Display(1 if sense == "min" else -1)
    try:
        yield None if quiet else display.show
    finally:
        display.close()


class _Display:
    def __init__(self, sign: int) -> None:
        self._sign = sign
        self._on_terminal = sys.stderr.isatty()
        self._next = 0.0 if self._on_terminal else time.monotonic() + LINE_SECONDS
        self._bar: Any = None

    def show(self, progress: Progress) -> None:
        if time.monotonic() < self._next:
            return
        self._next = time.monotonic() + (BAR_SECONDS if self._on_terminal else LINE_SECONDS)
        best = f"best {self._sign * progress.cost:,.0f}" if progress.cost < math.inf else "no plan yet"
        text = (
            f"{'pilot, ' if progress.is_pilot else ''}{progress.phase}, {progress.iterations:,} moves, {best}"
        )
        if progress.phase == COMPILING:
            text = COMPILING
        if not self._on_terminal:
            print(f"{progress.spent:4.0%} {text}", file=sys.stderr)
            return
        if self._bar is not None and progress.spent < self._bar.n:
            self._bar.reset()  # the search has begun, after the compiler
        if self._bar is None:
            self._bar = open_bar(1.0, "{percentage:3.0f}%|{bar}| {remaining} left, {desc}")
        self._bar.n = progress.spent
        self._bar.set_description_str(text)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


def open_bar(total: float, layout: str, initial: float = 0) -> Any:
    """A tqdm bar on stderr that leaves nothing behind."""
    from tqdm import tqdm

    # tqdm would otherwise start a thread, and make a lock between processes that outlives a quick exit.
    tqdm.monitor_interval = 0
    tqdm.set_lock(threading.RLock())
    return tqdm(
        total=total, initial=initial, bar_format=layout, file=sys.stderr, leave=False, dynamic_ncols=True
    )
