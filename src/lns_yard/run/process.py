"""What a process of our own may change about itself to search faster."""

import gc
import os
import sys

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def tune_process() -> None:
    """Set up a process of our own for searching. A library must not do this to its caller."""
    # Workers are the only parallelism. This must come before numpy is imported.
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
    # Reading, loading kernels and checking make millions of objects and hardly any cycles.
    gc.set_threshold(1_000_000, 10, 100)
    # A worker that comes out of a kernel should not wait 5 ms for one that runs Python.
    sys.setswitchinterval(0.0005)
