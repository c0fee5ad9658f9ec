"""The decorators that compile kernels, and the loading of a problem's entries through the cache.

numba's own cache is not used. It misses edits to a callee or a constant in another file, ignores the
bounds-check switch, does not notice damage, and loses its builds when a source file is copied.
"""

import functools
import logging
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib import import_module
from types import FunctionType
from typing import Any, TypeVar, cast

from lns_yard.files.cache import cache_trouble, read_build, save_build
from lns_yard.kernels import numba_internals
from lns_yard.kernels.fingerprint import fingerprint, kernels_in
from lns_yard.kernels.numba_internals import numba

Function = TypeVar("Function", bound=Callable[..., Any])

COMPILED: bool = not numba.config.DISABLE_JIT
BOUNDS_CHECKED: bool = bool(numba.config.BOUNDSCHECK)

logger = logging.getLogger("lns_yard")
_entries: list["_Entry"] = []
_loading = threading.Lock()


def _inner(function: Function, *, forceinline: bool) -> Function:
    if not COMPILED:
        return function
    return cast(Function, numba_internals.inner_kernel(function, forceinline=forceinline))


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
    dispatcher = numba_internals.entry_kernel(function)
    _entries.append(_Entry(dispatcher))
    return cast(Function, dispatcher)


class Kernels:
    """The entries of one problem: those that the module `engine` imports, and those in its `neighbours`.

    They are the entries in the package of `engine`, which may be any package, and below it.
    """

    def __init__(self, engine: str, *neighbours: str) -> None:
        self._package = engine.rpartition(".")[0] or engine
        self._neighbours = neighbours

    def _unloaded(self) -> list["_Entry"]:
        for name in self._neighbours:
            import_module(f"{self._package}.{name}")
        return [each for each in _entries if each.name.startswith(f"{self._package}.") and not each.is_loaded]

    def are_cached(self) -> bool:
        """Whether `load` will be quick."""
        return all(each.cached_code() is not None for each in self._unloaded())

    def load(self) -> None:
        """Compile the entries, or load them from the cache. Any number of threads may call this."""
        self._load(self._unloaded())

    def compile_part(self, part: int, parts: int, report: Callable[[float], None]) -> None:
        """Fill the cache with one of several parts of about equal size, and report the share that is done."""
        own = _deal(self._unloaded(), parts)[part]
        missing = [each for each in own if each.cached_code() is None]
        left = set().union(*(each.kernels for each in missing))
        whole = _size(left)

        def note(function: FunctionType) -> None:
            left.discard(function)
            report(1 - _size(left) / whole)

        with numba_internals.noting_compiled(note):
            self._load(missing)
        report(1.0)

    def _load(self, entries: list["_Entry"]) -> None:
        notices = set()
        for each in entries:
            with _loading:
                if not each.is_loaded:
                    notices.add(each.load())
        # Of a folder that cannot be written at all, the user has been told beforehand.
        for notice in notices:
            if notice is not None and notice != cache_trouble():
                logger.warning("%s", notice)


def _size(functions: Iterable[FunctionType]) -> int:
    return sum(len(function.__code__.co_code) for function in functions)


def _deal(entries: list["_Entry"], parts: int) -> list[list["_Entry"]]:
    """The largest entry goes first, each to the part that has least so far."""
    dealt: list[list[_Entry]] = [[] for _ in range(parts)]
    for each in sorted(entries, key=lambda each: (-_size(each.kernels), each.name)):
        min(dealt, key=lambda own: _size(set().union(*(other.kernels for other in own)))).append(each)
    return dealt


class _Entry:
    """A dispatcher and its place in the cache."""

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher
        self.name = f"{dispatcher.py_func.__module__}.{dispatcher.py_func.__name__}"
        self.is_loaded = False

    @functools.cached_property
    def _key(self) -> str:
        """Not before it is needed: a module may define a callee or a constant below the entry."""
        return fingerprint(self._dispatcher)

    @functools.cached_property
    def kernels(self) -> set[FunctionType]:
        return kernels_in(self._dispatcher)

    def cached_code(self) -> bytes | None:
        return read_build(self.name, self._key)

    def load(self) -> str | None:
        """Make the entry callable. Gives a notice for the user if the build could not be kept."""
        signature = _argument_types(self._dispatcher.py_func)
        notice = None
        if signature not in self._dispatcher.signatures and (code := self.cached_code()) is not None:
            # Whatever goes wrong in numba's internals here, compiling is the remedy.
            with suppress(Exception):
                numba_internals.load_machine_code(self._dispatcher, code)
        if signature not in self._dispatcher.signatures:
            _require_working_numba()
            self._dispatcher.compile(signature)
            notice = self._save(signature)
        elif self.cached_code() is None:
            notice = self._save(signature)
        self._dispatcher.disable_compile()
        self.is_loaded = True
        return notice

    def _save(self, signature: tuple[Any, ...]) -> str | None:
        try:
            if numba_internals.holds_addresses(self._dispatcher, signature):
                return (
                    f"{self.name} uses a pointer or a large global array, so every start compiles it again."
                )
            code = numba_internals.dump_machine_code(self._dispatcher, signature)
        except Exception:
            return (
                f"This numba's builds cannot be kept, so every start compiles again. {numba_internals.ADVICE}"
            )
        return save_build(self.name, self._key, code)


def _argument_types(function: Callable[..., Any]) -> tuple[Any, ...]:
    scalars = {int: numba.int64, float: numba.float64, bool: numba.boolean}
    kinds = [kind for name, kind in function.__annotations__.items() if name != "return"]
    return tuple(scalars.get(kind) or kind._numba_type_ for kind in kinds)


@functools.cache
def _require_working_numba() -> None:
    # Imported here because tables are built on this module.
    numba_internals.require_working(import_module("lns_yard.kernels.trial").compile_and_run)
