"""The key under which an entry is cached: a hash of all that is compiled into it.

numba freezes every global that a kernel names, in whatever module it was set. So the hash follows the names
from the entry through its callees, and takes the bytecode and the values as this process has them. Paths,
file times, comments and code that no kernel reaches play no part.
"""

import enum
import functools
import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from lns_yard.kernels import numba_internals

_LIBRARIES = {"numba", "numpy", "llvmlite", *sys.stdlib_module_names}
"""Their versions are in the hash, which stands for all their code."""
_PLAIN = (bool, int, float, complex, str, bytes, range, slice, type(None), np.generic, np.dtype)


def kernels_in(dispatcher: Any) -> set[FunctionType]:
    """The entry's own function, and those of all the kernels that are compiled into it."""
    walk = _Walk()
    for _ in walk.describe(dispatcher, None):
        pass
    return walk.kernels


def fingerprint(dispatcher: Any) -> str:
    """Equal for two entries only if the machine code of one can stand for that of the other."""
    walk = _Walk()
    parts = [_environment(), *walk.describe(dispatcher, None)]
    for kind in dispatcher.py_func.__annotations__.values():
        parts.append(_describe_type(kind))
    return hashlib.sha256("\0".join(parts).encode(errors="backslashreplace")).hexdigest()[:32]


@functools.cache
def _environment() -> str:
    python = sys.implementation.cache_tag, sys.version_info[:3], getattr(sys, "abiflags", "")
    return repr((python, np.__version__, numba_internals.target(), _source(numba_internals.__name__)))


@functools.cache
def _describe_type(kind: Any) -> str:
    """An argument's type. That of a `Tables` class has a layout, and a module that generates its code."""
    numba_type = getattr(kind, "_numba_type_", None)
    if numba_type is None:
        return getattr(kind, "__name__", "")
    return repr((numba_type.name, numba_type.layout, _source(type(numba_type).__module__)))


@functools.cache
def _source(module: str) -> str:
    """A hash of a module's file, for code that generates code and so cannot be followed by its names."""
    with suppress(KeyError, AttributeError, OSError, TypeError):
        loaded: Any = sys.modules[module]
        read = getattr(loaded.__loader__, "get_data", lambda path: Path(path).read_bytes())
        return hashlib.sha256(read(loaded.__file__)).hexdigest()
    return ""


class _Walk:
    """A depth-first walk over all that a function refers to."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[int, int], int] = {}
        self.kernels: set[FunctionType] = set()

    def describe(self, value: Any, user: CodeType | None) -> Iterator[str]:
        """Texts that tell `value` from any other, as far as the code `user` can see."""
        if isinstance(value, enum.Enum):
            yield f"{type(value).__qualname__}.{value.name}"
            yield from self.describe(value.value, user)
        elif isinstance(value, _PLAIN):
            yield f"{type(value).__name__} {value!r}"
        elif isinstance(value, np.ndarray):
            yield f"{value.dtype!r} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
        elif isinstance(value, tuple):
            yield f"tuple {len(value)} {getattr(value, '_fields', '')}"
            for item in value:
                yield from self.describe(item, user)
        elif isinstance(value, frozenset):
            yield repr(sorted(map(repr, value)))
        elif isinstance(value, CodeType):
            yield repr((value.co_code, value.co_names, value.co_varnames, value.co_argcount))
            yield from self.describe(value.co_consts, user)
        elif isinstance(value, ModuleType | type):
            yield from self._namespace(value, user)
        elif callable(value):
            yield from self._callable(value)
        else:
            # numba compiles no such object in. It is here because an attribute has the name of a global.
            yield type(value).__name__

    def _namespace(self, space: ModuleType | type, user: CodeType | None) -> Iterator[str]:
        """Of a module or a class, the members that `user` names."""
        module = space.__name__ if isinstance(space, ModuleType) else space.__module__
        yield f"{module} {space.__name__} {getattr(space, '_fields', '') if isinstance(space, type) else ''}"
        if _is_library(module) or user is None or (id(space), id(user)) in self._numbers:
            return
        self._numbers[id(space), id(user)] = len(self._numbers)
        if isinstance(space, type):
            yield _source(module)
        for name in _names(user):
            if name in (vars(space) if isinstance(space, ModuleType) else dir(space)):
                yield name
                yield from self.describe(getattr(space, name, None), user)

    def _callable(self, value: Callable[..., Any]) -> Iterator[str]:
        if (id(value), 0) in self._numbers:
            yield f"number {self._numbers[id(value), 0]}"
            return
        self._numbers[id(value), 0] = len(self._numbers)
        is_kernel = hasattr(value, "py_func")
        function = getattr(value, "py_func" if is_kernel else "__wrapped__", value)
        module = getattr(function, "__module__", None) or ""
        yield f"{module} {getattr(function, '__name__', type(function).__name__)}"
        if not isinstance(function, FunctionType) or _is_library(module):
            return
        if is_kernel:
            self.kernels.add(function)
        # Anything but a kernel is an intrinsic or has an overload.
        yield repr(sorted(getattr(value, "targetoptions", {}).items())) if is_kernel else _source(module)
        code = function.__code__
        yield from self.describe((code, function.__defaults__), code)
        for cell in function.__closure__ or ():
            yield from self.describe(cell.cell_contents, code)
        for name in _names(code):
            if name in function.__globals__:
                yield name
                yield from self.describe(function.__globals__[name], code)


def _names(code: CodeType) -> Iterator[str]:
    """The globals and attributes that a function names, and those of the functions inside it."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _is_library(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES
