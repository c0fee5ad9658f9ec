"""Keeps HiGHS's debug lines, which no option turns off, out of stdout. The caller's own output passes.

While HiGHS runs, C's `stdout` stream leads to a temporary file, from which all else is passed on. The file
descriptor, and so Python's output, is never touched. Where C has no such variable, nothing is filtered.
"""

import ctypes
import os
import platform
import re
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

_DEBUG_LINE = re.compile(rb"Highs\w+::\w+ .*\n")

_lock = threading.Lock()


class _Diversion:
    """C's variable `stdout`, and the stream that stands in for it."""

    def __init__(self, symbol: str) -> None:
        self._libc = ctypes.CDLL(None)
        self._libc.fdopen.restype = ctypes.c_void_p
        self._variable = ctypes.c_void_p.in_dll(self._libc, symbol)
        with tempfile.TemporaryFile() as file:
            self._descriptor = os.dup(file.fileno())
        self._stream = ctypes.c_void_p(self._libc.fdopen(self._descriptor, b"a"))
        if not self._stream:
            raise OSError("no stream")
        self._usual = ctypes.c_void_p()
        self._users = self._passed = 0

    def enter(self) -> None:
        if not self._users:
            self._usual.value, self._variable.value = self._variable.value, self._stream.value
        self._users += 1

    def leave(self) -> None:
        if self._users == 1:
            self.undo()
        self._users -= 1
        self.pass_on()

    def undo(self) -> None:
        if self._users:
            self._variable.value = self._usual.value

    def pass_on(self) -> None:
        self._libc.fflush(self._stream)
        waiting = os.fstat(self._descriptor).st_size - self._passed
        if waiting:
            text = _DEBUG_LINE.sub(b"", os.pread(self._descriptor, waiting, self._passed))
            self._passed += waiting
            self._libc.fwrite(text, ctypes.c_size_t(1), ctypes.c_size_t(len(text)), self._usual)
            self._libc.fflush(self._usual)


@contextmanager
def filtering_native_output() -> Iterator[None]:
    """Filter C's standard output while any thread is inside this block."""
    with _lock:
        diversion = _diversion()
        if diversion is not None:
            diversion.enter()
    try:
        yield
    finally:
        if diversion is not None:
            with _lock:
                diversion.leave()


def pass_on_native_output() -> None:
    """Print what C code of the caller has written so far. Otherwise it waits for the end of the block."""
    with _lock:
        if (diversion := _diversion()) is not None:
            diversion.pass_on()


@cache
def _diversion() -> _Diversion | None:
    try:
        if sys.platform == "darwin":
            return _Diversion("__stdoutp")
        return _Diversion("stdout") if platform.libc_ver()[0] == "glibc" else None
    except OSError:
        return None


def _start_afresh() -> None:
    """A forked child has none of the threads that would pass its output on, and must not share the file."""
    global _lock
    _lock = threading.Lock()
    if _diversion.cache_info().currsize and (diversion := _diversion()):
        diversion.undo()
    _diversion.cache_clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_start_afresh)
