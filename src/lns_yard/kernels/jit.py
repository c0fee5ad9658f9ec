"""The decorators that compile kernels, and the cache that keeps them.

numba's own cache misses edits to a callee in another file and ignores the bounds-check switch. So the
cache folder is named after a hash of every source file that a kernel can call, and of the switches.
"""

import functools
import hashlib
import pickle
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite
import numba
import numpy as np
from numba.core.codegen import get_host_cpu_features

from lns_yard.files.cache import cache_root
from lns_yard.kernels.inner import inner_kernel

Function = TypeVar("Function", bound=Callable[..., Any])

COMPILED: bool = not numba.config.DISABLE_JIT
BOUNDS_CHECKED: bool = bool(numba.config.BOUNDSCHECK)

# Without the runtime there is no reference counting, and a kernel cannot allocate.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
KEEP_SECONDS = 30 * 86_400
_entries: list[Any] = []


def _inner(function: Function, *, forceinline: bool) -> Function:
    options = _OPTIONS | {"nopython": True, "no_cpython_wrapper": True, "forceinline": forceinline}
    return cast(Function, inner_kernel(function, options)) if COMPILED else function


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return _inner(function, forceinline=False)


def inlined(function: Function) -> Function:
    """Compile a kernel so small that a call would cost more than its body."""
    return _inner(function, forceinline=True)


def entry(function: Function) -> Function:
    """Compile a kernel that Python calls, for the types in its annotations, and keep it in the cache."""
    if not COMPILED:
        return function
    folder = _cache_folder(".".join(function.__module__.split(".")[:3]))
    usual = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        dispatcher = numba.njit(cache=folder is not None, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = usual
    _entries.append(dispatcher)
    return cast(Function, dispatcher)


class Kernels:
    """The entries of one problem: those that the module `engine` imports, and those in its `neighbours`."""

    def __init__(self, engine: str, *neighbours: str) -> None:
        self._package, self._neighbours = engine.rpartition(".")[0], neighbours

    def _unloaded(self) -> list[Any]:
        for name in self._neighbours:
            import_module(f"{self._package}.{name}")
        ours = (d for d in _entries if d.py_func.__module__.startswith(f"{self._package}."))
        return [dispatcher for dispatcher in ours if not dispatcher.signatures]

    def are_cached(self) -> bool:
        """Whether `load` will be quick."""
        if not self._unloaded():
            return True
        folder = _cache_folder(self._package)
        return folder is not None and (folder / "complete").exists()

    def load(self) -> None:
        """Compile the entries, or load them from the cache."""
        saved = [_load(dispatcher) for dispatcher in self._unloaded()]
        if saved and all(saved) and (folder := _cache_folder(self._package)):
            with suppress(OSError):
                (folder / "complete").touch()
            _prune(folder)


def _load(dispatcher: Any) -> bool:
    """False if it could not be saved. numba lets a full disk and a damaged cache file raise."""
    kinds, saved = _argument_types(dispatcher.py_func), True
    try:
        try:
            dispatcher.compile(kinds)
        except (EOFError, pickle.UnpicklingError):
            dispatcher._cache.flush()
            dispatcher.compile(kinds)
    except OSError:
        saved = False
        dispatcher._cache.disable()
        dispatcher.compile(kinds)
    dispatcher.disable_compile()
    return saved


def _prune(folder: Path) -> None:
    """Every edit and upgrade leaves a folder behind. Those that were used lately stay."""
    for mark in folder.parent.glob(f"{folder.name.partition('-')[0]}-{'[0-9a-f]' * 16}/complete"):
        with suppress(OSError):
            if time.time() - mark.stat().st_mtime > KEEP_SECONDS:
                shutil.rmtree(mark.parent)


def _argument_types(function: Callable[..., Any]) -> tuple[Any, ...]:
    scalars = {int: numba.int64, float: numba.float64, bool: numba.boolean}
    kinds = [kind for name, kind in function.__annotations__.items() if name != "return"]
    return tuple(scalars.get(kind) or kind._numba_type_ for kind in kinds)


@functools.cache
def _cache_folder(package: str) -> Path | None:
    """A writable folder for this very code, or None: then each process compiles for itself."""
    folder = cache_root() / f"{package.rpartition('.')[2]}-{_fingerprint(package)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


def _fingerprint(package: str) -> str:
    # numba keys its files by source path, source time and processor; "complete" must not outlive those.
    digest = hashlib.sha256()
    versions = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
    processor = llvmlite.binding.get_host_cpu_name(), get_host_cpu_features()
    digest.update(repr((versions, BOUNDS_CHECKED, processor)).encode())
    for folder in (Path(__file__).parent, Path(sys.modules[package].__path__[0])):
        for path in sorted(folder.rglob("*.py")):
            source = path.read_bytes()
            if b"lns_yard.kernels" in source or folder.name == "kernels":
                digest.update(f"{path}{path.stat().st_mtime}".encode() + source)
    return digest.hexdigest()[:16]
