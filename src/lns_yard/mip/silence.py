"""Keep what native code prints off stdout. HiGHS has debug lines that no option turns off."""

import ctypes
import os
import platform
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

_lock = threading.Lock()
_users = 0
_restore: list[Callable[[], None]] = []


@contextmanager
def native_silence() -> Iterator[None]:
    """Drop C's standard output while any thread is inside this block."""
    global _users
    with _lock:
        if not _users:
            _restore.append(_divert())
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _restore.pop()()


def _divert() -> Callable[[], None]:
    """Swap C's `stdout` stream where that is allowed, since it leaves Python's own output alone."""
    streams = _c_streams()
    if streams is None:
        return _divert_descriptor()
    stdout, null = streams
    saved, stdout.value = stdout.value, null
    return lambda: setattr(stdout, "value", saved)


@cache
def _c_streams() -> tuple[ctypes.c_void_p, int] | None:
    """C's variable `stdout` and a stream that leads nowhere."""
    if sys.platform == "darwin":
        symbol = "__stdoutp"
    elif platform.libc_ver()[0] == "glibc":
        symbol = "stdout"
    else:
        return None
    libc = ctypes.CDLL(None)
    libc.fopen.restype = ctypes.c_void_p
    null = libc.fopen(os.devnull.encode(), b"w")
    return (ctypes.c_void_p.in_dll(libc, symbol), null) if null else None


def _divert_descriptor() -> Callable[[], None]:
    sys.stdout.flush()
    saved, null = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(null, 1)
    os.close(null)

    def restore() -> None:
        (ctypes.CDLL("ucrtbase") if os.name == "nt" else ctypes.CDLL(None)).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)

    return restore
