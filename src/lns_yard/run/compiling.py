"""Compiles a problem's kernels in child processes, which can be killed and free the compiler's memory."""

import logging
import math
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, NoReturn

from lns_yard.config.cores import usable_cores
from lns_yard.core.background import POLL_SECONDS, GaveUpError, await_task
from lns_yard.files.cache import cache_trouble
from lns_yard.problems.base import AnyProblem
from lns_yard.problems.registry import problem_named
from lns_yard.run.process import tune_process
from lns_yard.search.driver import COMPILING, Progress
from lns_yard.search.stopping import StopRequest

MOST_COMPILERS = 2
"""One entry holds over half of each search's code, so a third process would save nothing."""

Report = Callable[[float], None]
"""Gets the share of the compiling that is done."""

logger = logging.getLogger("lns_yard")
_compiling: dict[str, threading.Lock] = {}
"""By problem, so that threads which make their first solve together start one compiler."""


def as_phase(watch: Callable[[Progress], None] | None) -> Report | None:
    """Gives the compiler's progress to a watcher of the search."""
    if watch is None:
        return None
    return lambda share: watch(Progress(COMPILING, share, 0, math.inf))


def fill_cache(problem: AnyProblem, request: StopRequest) -> None:
    """Compile once for several processes that are about to search, if there is a cache to share."""
    if problem.kernels().are_cached():
        return
    if trouble := cache_trouble():
        logger.warning("%s", trouble)
        return
    logger.warning("Compiling the %s search. This is done once.", problem.name)
    with suppress(GaveUpError):
        _compile_in_children(problem, request.is_made, None)


def compile_kernels(problem: AnyProblem, give_up: Callable[[], bool], report: Report | None = None) -> None:
    """Raises GaveUpError once `give_up` says so."""
    with _holding(_compiling.setdefault(problem.name, threading.Lock()), give_up):
        if not problem.kernels().are_cached() and not cache_trouble():
            _compile_in_children(problem, give_up, report)
        # With no cache to write to, or after a failure that the user should see, the work is done here.
        if not problem.kernels().are_cached():
            await_task(problem.kernels().load, give_up)


@contextmanager
def _holding(lock: threading.Lock, give_up: Callable[[], bool]) -> Iterator[None]:
    while not lock.acquire(timeout=POLL_SECONDS):
        if give_up():
            raise GaveUpError
    try:
        yield
    finally:
        lock.release()


def _compile_in_children(problem: AnyProblem, give_up: Callable[[], bool], report: Report | None) -> None:
    parts = min(usable_cores(), MOST_COMPILERS)
    shares = [0.0] * parts

    def follow(part: int, lines: IO[bytes]) -> None:
        with suppress(OSError, ValueError):
            for line in lines:
                shares[part] = float(line)

    with suppress(OSError), ExitStack() as stack:
        children = []
        for part in range(parts):
            child = stack.enter_context(_start_child(problem, part, parts))
            stack.callback(child.kill)
            threading.Thread(target=follow, args=(part, child.stdout), daemon=True).start()
            children.append(child)
        while any(child.poll() is None for child in children):
            if give_up():
                raise GaveUpError
            if report is not None:
                report(min(shares))
            time.sleep(POLL_SECONDS)


def _start_child(problem: AnyProblem, part: int, parts: int) -> subprocess.Popen[bytes]:
    # -P keeps files in the current folder from shadowing modules; a session of its own keeps Ctrl-C away.
    script = f"from {__name__} import compile_for_parent as run; run({problem.name!r}, {part}, {parts})"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", script],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def compile_for_parent(name: str, part: int, parts: int) -> NoReturn:
    """The child process. It ends as soon as its stdin is closed, however its parent died."""

    def end_with_parent() -> NoReturn:
        try:
            os.read(sys.stdin.fileno(), 1)
        finally:
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    tune_process()
    problem_named(name).kernels().compile_part(part, parts, lambda share: print(share, flush=True))
    os._exit(0)
