"""Compiles a kernel that only other kernels call, without the work that only a Python caller needs.

numba optimises and emits machine code for each function together with all that it calls, so the cost grows
with the depth of the call tree: minutes for one search. Here an inner kernel stays LLVM code until an entry
links it in. This relies on numba's internals; were the hooks renamed, compiling would only be slow again.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from numba.core import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import CPUDispatcher
from numba.core.types.misc import unliteral


class _UnemittedLibrary(JITCodeLibrary):  # type: ignore[misc]
    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _InnerCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _UnemittedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _InnerKernel(CPUDispatcher):  # type: ignore[misc]
    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """Left alone, numba compiles a function again for each integer width and each constant argument."""
        plain = map(unliteral, arguments)
        widened = [types.int64 if isinstance(kind, types.Integer) else kind for kind in plain]
        return super().get_call_template(tuple(widened), keywords)

    def __call__(self, *arguments: Any) -> Any:
        raise TypeError(f"{self.py_func.__name__} is an inner kernel: Python can only call an entry")


def inner_kernel(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """What `numba.njit(**options)` would give, for other kernels only."""
    return _InnerKernel(function, targetoptions=options, pipeline_class=_InnerCompiler)
