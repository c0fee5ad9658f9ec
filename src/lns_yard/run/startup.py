"""Gets an engine ready, in ways that a deadline or a signal can cut short."""

import gc
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NoReturn, TypeVar

from lns_yard.config.settings import Config
from lns_yard.core.background import POLL_SECONDS, Background
from lns_yard.files.cache import cache_trouble
from lns_yard.problems.base import AnyProblem
from lns_yard.problems.registry import problem_named
from lns_yard.run.instance import Instance
from lns_yard.search.engine import Engine
from lns_yard.search.incumbent import EXIT_SECONDS
from lns_yard.search.start import Start
from lns_yard.search.stopping import Clock, StopRequest

T = TypeVar("T")

GIVE_UP_SECONDS = 2 * EXIT_SECONDS
"""Before the deadline. Loading kernels holds the interpreter for stretches, so a poll may come late."""
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")

logger = logging.getLogger("lns_yard")
_compiling: dict[str, threading.Lock] = {}
"""By problem, so that threads which make their first solve together start one compiler."""


class _GaveUpError(Exception):
    pass


def tune_process() -> None:
    """Set up a process of our own for searching. A library must not do this to its caller."""
    # Workers are the only parallelism. This must come before numpy is imported.
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
    # Reading, loading kernels and checking make millions of objects and hardly any cycles.
    gc.set_threshold(1_000_000, 10, 100)
    # A worker that comes out of a kernel should not wait 5 ms for one that runs Python.
    sys.setswitchinterval(0.0005)


def start_engine(
    instance: Instance,
    config: Config,
    clock: Clock,
    request: StopRequest,
    start: Start[Any] | None = None,
    reserve: float = 0.0,
) -> Engine[Any] | None:
    """Compile if need be, and set up the search.

    None if a stop was asked for, or if no more time is left than the seconds in `reserve`.
    """
    problem, hard = instance.kind, config.stop.hard_deadline

    def is_asked() -> bool:
        return request.reason is not None

    def is_over() -> bool:
        margin = reserve + min(GIVE_UP_SECONDS, 0.1 * clock.limit)
        return is_asked() or time.monotonic() >= clock.deadline - margin

    advice = "Allow more time."
    try:
        if not _await(lambda: problem.kernels().are_cached(), is_over):
            trouble = cache_trouble()
            advice = "Allow more time." if trouble else "Run 'lns-yard compile' once beforehand."
            counted = "counts against the hard deadline" if hard else "does not count against the time limit"
            if trouble:
                logger.warning("Compiling the %s search, which %s. %s", problem.name, counted, trouble)
            else:
                logger.warning("Compiling the %s search. This is done once, and %s.", problem.name, counted)
            began = time.monotonic()
            try:
                _compile(problem, is_over if hard else is_asked)
            finally:
                if not hard:
                    clock.excuse(time.monotonic() - began)
        build = partial(problem.engine, instance.data) if start is None else start.engine
        return _await(lambda: build(config.search, config.seed, config.worker_count), is_over)
    except _GaveUpError:
        if not is_asked():
            logger.warning("The time ran out before the search could start. %s", advice)
        return None


def fill_cache(problem: AnyProblem, request: StopRequest) -> None:
    """Compile once for several processes that are about to search, if there is a cache to share."""
    if problem.kernels().are_cached():
        return
    if trouble := cache_trouble():
        logger.warning("%s", trouble)
        return
    logger.warning("Compiling the %s search. This is done once.", problem.name)
    with suppress(_GaveUpError):
        _compile_in_child(problem, lambda: request.reason is not None)


def _compile(problem: AnyProblem, give_up: Callable[[], bool]) -> None:
    with _holding(_compiling.setdefault(problem.name, threading.Lock()), give_up):
        if not problem.kernels().are_cached() and not cache_trouble():
            _compile_in_child(problem, give_up)
        # With no cache to write to, or after a failure that the user should see, the work is done here.
        if not problem.kernels().are_cached():
            _await(problem.kernels().load, give_up)


@contextmanager
def _holding(lock: threading.Lock, give_up: Callable[[], bool]) -> Iterator[None]:
    while not lock.acquire(timeout=POLL_SECONDS):
        if give_up():
            raise _GaveUpError
    try:
        yield
    finally:
        lock.release()


def _compile_in_child(problem: AnyProblem, give_up: Callable[[], bool]) -> None:
    """A child process can be killed, and takes the compiler's memory with it."""
    # -P keeps files in the current folder from shadowing modules; a session of its own keeps Ctrl-C away.
    script = f"from {__name__} import compile_for_parent; compile_for_parent({problem.name!r})"
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    with (
        suppress(OSError),
        subprocess.Popen(
            [sys.executable, "-P", "-c", script],
            stdin=pipe,
            stdout=nowhere,
            stderr=nowhere,
            start_new_session=True,
        ) as child,
    ):
        try:
            while child.poll() is None:
                if give_up():
                    raise _GaveUpError
                time.sleep(POLL_SECONDS)
        finally:
            child.kill()


def compile_for_parent(name: str) -> NoReturn:
    """The child process. It ends as soon as its stdin is closed, however its parent died."""

    def end_with_parent() -> NoReturn:
        try:
            os.read(sys.stdin.fileno(), 1)
        finally:
            os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    tune_process()
    problem_named(name).kernels().load()
    os._exit(0)


def _await(task: Callable[[], T], give_up: Callable[[], bool]) -> T:
    """Run `task` on a thread, which is left to finish alone if the wait is given up."""
    if give_up():
        raise _GaveUpError
    background = Background(task, "startup")
    if not background.wait(give_up=give_up):
        raise _GaveUpError
    return background.result()
