"""The programs' entry points, and what they do to the process that a library must not."""

import errno
import io
import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from lns_yard.cli import challenge, main
from lns_yard.cli.console import BAD_INPUT
from lns_yard.run.process import tune_process

MOST_AGE_SECONDS = 2.0


def lns_yard() -> NoReturn:
    """The `lns-yard` command."""
    _run(main.main)


def challenge_sncf() -> NoReturn:
    """The `challengeSNCF` command."""
    _run(challenge.main)


def _run(program: Callable[[Sequence[str], float], int]) -> NoReturn:
    started = time.monotonic() - _age()
    tune_process()
    _reserve_stdout()
    _soften_stderr()
    try:
        status = program(sys.argv[1:], started)
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    except BrokenPipeError:
        status = 128 + 13
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        print(f"error: the output cannot be written: {error.strerror}. Free some space", file=sys.stderr)
        status = BAD_INPUT
    sys.stderr.flush()
    # An orderly exit would free every object, and wait for threads that were abandoned.
    os._exit(status)


def _age() -> float:
    """So far the process has only computed or waited for a core, and Linux counts those waits."""
    waited = 0.0
    with suppress(OSError, IndexError, ValueError):
        waited = int(Path("/proc/self/schedstat").read_text().split()[1]) / 1e9
    # The cap is for a shell that has worked long before replacing itself with us.
    return min(time.process_time() + waited, MOST_AGE_SECONDS)


class _Log(io.FileIO):
    def write(self, data: Any) -> int:
        with suppress(OSError):
            return super().write(data)
        return len(data)


def _soften_stderr() -> None:
    """A log that is full, or has gone away, is no reason to lose the run."""
    with suppress(OSError, AttributeError):
        log = _Log(2, "w", closefd=False)
        sys.stderr = io.TextIOWrapper(log, sys.stderr.encoding, "backslashreplace", write_through=True)


def _reserve_stdout() -> None:
    """Send what native code prints to stderr, and let no name be too foreign to print."""
    with suppress(OSError, AttributeError):
        sys.stdout = os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding, errors="backslashreplace")
        os.dup2(2, 1)
