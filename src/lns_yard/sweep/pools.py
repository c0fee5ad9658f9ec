"""Where runs go: processes on this machine, or the workers of a Dask cluster."""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from threading import Thread
from typing import NamedTuple

from lns_yard.errors import Fault, InputError
from lns_yard.sweep.worker import kill_children, reap_children

CONNECT_SECONDS = 10
CLUSTER_WINDOW = 500

logger = logging.getLogger("lns_yard")


class Pool(NamedTuple):
    """An executor, and how many runs it is handed at a time."""

    executor: Executor
    window: int


@contextmanager
def local_pool(jobs: int) -> Iterator[Pool]:
    """Threads that each drive a process. Leaving the block ends the runs that are under way."""
    executor = ThreadPoolExecutor(jobs, thread_name_prefix="lns-yard-sweep")
    try:
        yield Pool(executor, jobs)
    finally:
        closing = Thread(target=executor.shutdown, kwargs={"cancel_futures": True})
        closing.start()
        # More than once, since a thread may be just starting its process.
        while closing.is_alive():
            kill_children()
            time.sleep(0.01)
        reap_children()


@contextmanager
def cluster_pool(address: str, jobs: int | None) -> Iterator[Pool]:
    """The workers of the Dask scheduler at this address. It runs a lost worker's task again elsewhere."""
    try:
        from distributed import Client
    except ImportError:
        fix = "Install it with: pip install 'lns-yard[dask]'"
        raise InputError(Fault("needs Dask", "--scheduler", fix=fix)) from None
    fix = "Give the address that 'dask scheduler' prints, such as tcp://HOST:8786"
    if not address.strip():
        raise InputError(Fault("the address is empty", "--scheduler", fix=fix))
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(Fault(f"cannot connect to {address!r}: {error}", "--scheduler", fix=fix)) from None
    try:
        if not client.nthreads():
            logger.warning("The cluster has no workers yet. The sweep waits for them.")
        yield Pool(client.get_executor(pure=False), jobs or CLUSTER_WINDOW)
    finally:
        client.close()
