"""The process in which a sweep's runs are solved, and the handle on it.

Each thread of a pool, or of a Dask worker, keeps one such process. So a crash costs one run, and the
kernels are loaded once. The process ends as soon as its stdin is closed, however its parent died.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from lns_yard.run.process import tune_process
from lns_yard.sweep.task import Outcome, Task, perform

_children: dict[int, subprocess.Popen[bytes]] = {}
"""By the thread that talks to each."""


def perform_apart(task: Task) -> Outcome:
    """Solve in this thread's own process, which is started if there is none."""
    thread = threading.get_ident()
    if thread not in _children or _children[thread].poll() is not None:
        # -P keeps files in the current folder from shadowing modules; a session of its own keeps Ctrl-C away.
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        pipe = subprocess.PIPE
        _children[thread] = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
    child = _children[thread]
    assert child.stdin is not None and child.stdout is not None
    try:
        pickle.dump(task, child.stdin)
        child.stdin.flush()
        outcome: Outcome = pickle.load(child.stdout)
    except (OSError, EOFError, ValueError, pickle.UnpicklingError):
        status = _end(_children.pop(thread, child))
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return Outcome(error=f"the run's process {how}")
    return outcome


def kill_children() -> None:
    """End the processes of all threads. Their runs come back as failures."""
    for child in list(_children.values()):
        child.kill()


def reap_children() -> None:
    """Free what is left of the processes, once their threads have ended."""
    while _children:
        _end(_children.popitem()[1])


def _end(child: subprocess.Popen[bytes]) -> int:
    with suppress(OSError), child:
        child.kill()
    return child.wait()


def serve() -> NoReturn:
    """Answer each task on stdin with its outcome on stdout."""
    tune_process()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    tasks: queue.SimpleQueue[Task] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(tasks,), daemon=True).start()
    try:
        while True:
            pickle.dump(perform(tasks.get()), answers)
            answers.flush()
    finally:
        os._exit(1)


def _listen(tasks: "queue.SimpleQueue[Task]") -> NoReturn:
    try:
        while True:
            tasks.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)
