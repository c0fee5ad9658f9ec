"""The programs' entry points, and what they do to the process that a library must not."""

import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NoReturn

from lns_yard.cli import challenge, main
from lns_yard.startup import tune_process


def lns_yard() -> NoReturn:
    """The `lns-yard` command."""
    _run(main.main)


def challenge_sncf() -> NoReturn:
    """The `challengeSNCF` command."""
    _run(challenge.main)


def _run(program: Callable[[Sequence[str], float], int]) -> NoReturn:
    # So far the process has only computed, so its processor time is its age. The cap is for a shell
    # that has worked long before replacing itself with us.
    started = time.monotonic() - min(time.process_time(), 1.0)
    tune_process()
    _reserve_stdout()
    try:
        status = program(sys.argv[1:], started)
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    except BrokenPipeError:
        status = 128 + 13
    with suppress(OSError):
        sys.stderr.flush()
    # An orderly exit would free every object, and wait for threads that were abandoned.
    os._exit(status)


def _reserve_stdout() -> None:
    """Send what native code prints to stderr, and let no name be too foreign to print."""
    with suppress(OSError, AttributeError):
        sys.stdout = os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding, errors="backslashreplace")
        os.dup2(2, 1)
