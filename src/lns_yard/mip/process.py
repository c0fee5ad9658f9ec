"""HiGHS in a child process, for runs that would not stop when told. A process can be killed.

A child serves one job after another, and ends as soon as its stdin is closed, however its parent died.
"""

import atexit
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, Any, NoReturn

from lns_yard.mip.job import Answer, Job, Solver
from lns_yard.mip.model import Floats

MakeSolver = Callable[[Job], Solver]
MARGIN_SHARE, MARGIN_SECONDS = 0.05, 0.5
"""The child ends its run earlier by the smaller of these, since its bound is lost if it has to be killed."""
_READY = b"ready\n"

_idle: list[subprocess.Popen[bytes]] = []


class ProcessSolver:
    """See `Solver`. Where no child can be started, the job runs in this process."""

    def __init__(self, job: Job, make_solver: MakeSolver) -> None:
        self._job, self._make_solver = job, make_solver
        self._lock = threading.Lock()
        self._stop: Callable[[], object] | None = None
        self._is_interrupted = False

    def run(self, seconds: float, on_point: Callable[[Floats], object]) -> Answer:
        end = time.monotonic() + seconds - min(MARGIN_SHARE * seconds, MARGIN_SECONDS)
        child = _take_child()
        if child is None:
            solver = self._make_solver(self._job)
            self._stop_with(solver.interrupt)
            return solver.run(max(end - time.monotonic(), 0.0), on_point)
        assert child.stdin is not None and child.stdout is not None
        self._stop_with(child.kill)
        try:
            # The monotonic clock is the same in all processes of a machine.
            _post((self._make_solver, self._job, end), child.stdin)
            while not isinstance(message := pickle.load(child.stdout), Answer | Exception):
                on_point(message)
        except (OSError, EOFError, pickle.UnpicklingError):
            _end(child)
            return Answer()
        self._stop_with(None)
        if self._is_interrupted:
            _end(child)
        else:
            _idle.append(child)
        if isinstance(message, Exception):
            raise message
        return message

    def interrupt(self) -> None:
        with self._lock:
            self._is_interrupted = True
            if self._stop is not None:
                self._stop()

    def _stop_with(self, stop: Callable[[], object] | None) -> None:
        with self._lock:
            self._stop = stop
            if self._is_interrupted and stop is not None:
                stop()


def _take_child() -> subprocess.Popen[bytes] | None:
    with suppress(IndexError):
        while (child := _idle.pop()).poll() is not None:
            _end(child)
        return child
    # -P keeps files in the current folder from shadowing modules; a session of its own keeps Ctrl-C away.
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    try:
        child = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=nowhere, start_new_session=True)
    except (OSError, TypeError):
        return None
    assert child.stdout is not None
    if child.stdout.readline() == _READY:
        return child
    _end(child)
    return None


def _end(child: subprocess.Popen[bytes]) -> None:
    with suppress(OSError), child:
        child.kill()
    child.wait()


def _post(message: object, stream: IO[bytes]) -> None:
    pickle.dump(message, stream)
    stream.flush()


@atexit.register
def _end_idle() -> None:
    while _idle:
        _end(_idle.pop())


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


def serve() -> NoReturn:
    """Answer each job on stdin with its points and then its answer on stdout."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    orders: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(orders,), daemon=True).start()
    try:
        answers.write(_READY)
        answers.flush()
        while True:
            make_solver, job, end = orders.get()
            _post(_answer(make_solver, job, end, lambda point: _post(point, answers)), answers)
    finally:
        os._exit(1)


def _answer(
    make_solver: MakeSolver, job: Job, end: float, on_point: Callable[[Floats], object]
) -> Answer | Exception:
    try:
        solver = make_solver(job)
        return solver.run(max(end - time.monotonic(), 0.0), on_point)
    except Exception as error:
        return error


def _listen(orders: "queue.SimpleQueue[Any]") -> NoReturn:
    try:
        while True:
            orders.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
