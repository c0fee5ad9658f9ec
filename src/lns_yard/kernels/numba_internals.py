"""The one module that imports numba, and all that we use of it beyond its public API.

What only saves time has a fallback: inner kernels are compiled in numba's ordinary way, or entries are not
cached. If something else is missing, `unsupported` ends the run with one line.
"""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any

from lns_yard.errors import Fault, InputError

OLDEST, NEWEST = (0, 61), (0, 68)
"""The releases of numba that the kernels are known to work with."""
ADVICE = "lns-yard works with numba {}.{} to {}.{}: pip install 'numba>={}.{},<{}.{}'".format(
    *OLDEST, *NEWEST, *OLDEST, NEWEST[0], NEWEST[1] + 1
)


def unsupported(error: Exception) -> InputError:
    """The error for a numba that cannot be imported, or cannot compile kernels."""
    from importlib import metadata

    try:
        name = f"numba {metadata.version('numba')}"
    except metadata.PackageNotFoundError:
        name = "numba"
    cause = str(error).strip().partition("\n")[0].rstrip(".") or type(error).__name__
    return InputError(Fault(f"the installed {name} cannot run the search ({cause})", fix=ADVICE))


try:
    import llvmlite
    import numba
    from llvmlite import binding, ir
    from numba import types
    from numba.core import event
    from numba.core.cgutils import raw_memmove, unpack_tuple
    from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
    from numba.extending import (
        NativeValue,
        infer_getattr,
        intrinsic,
        lower_builtin,
        lower_getattr_generic,
        models,
        register_model,
        unbox,
    )

    unliteral = types.unliteral
except (ImportError, AttributeError) as error:
    raise unsupported(error) from error

__all__ = [
    "AbstractTemplate",
    "AttributeTemplate",
    "NativeValue",
    "infer_getattr",
    "infer_global",
    "intrinsic",
    "ir",
    "lower_builtin",
    "lower_getattr_generic",
    "models",
    "numba",
    "raw_memmove",
    "register_model",
    "types",
    "unbox",
    "unliteral",
    "unpack_tuple",
]

# Without the runtime there is no reference counting, and a kernel cannot allocate.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "nogil": True, "no_cfunc_wrapper": True}
_SWITCHES = (
    "BOUNDSCHECK",
    "CPU_FEATURES",
    "CPU_NAME",
    "DEBUGINFO_DEFAULT",
    "DISABLE_INTEL_SVML",
    "ENABLE_AVX",
    "LOOP_VECTORIZE",
    "OPT",
    "SLP_VECTORIZE",
)
"""The settings of numba that change the machine code."""

_defers_machine_code = True


def target() -> tuple[object, ...]:
    """All that decides the machine code, apart from the kernels themselves."""
    switches = {name: getattr(numba.config, name, None) for name in _SWITCHES}
    processor = binding.get_host_cpu_name() if switches["CPU_NAME"] is None else None
    try:
        features = binding.get_host_cpu_features().flatten() if switches["CPU_FEATURES"] is None else None
    except RuntimeError:  # LLVM cannot tell on some platforms.
        features = None
    versions = numba.__version__, llvmlite.__version__
    return versions, binding.get_process_triple(), processor, features, switches


def entry_kernel(function: Callable[..., Any]) -> Any:
    """A dispatcher that Python can call."""
    return numba.njit(**_OPTIONS)(function)


def inner_kernel(function: Callable[..., Any], *, forceinline: bool) -> Any:
    """A dispatcher for other kernels only."""
    options = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": forceinline}
    try:
        dispatcher, compiler = _inner_classes
        return dispatcher(function, targetoptions=options | {"nopython": True}, pipeline_class=compiler)
    except (TypeError, ValueError):
        return numba.njit(**_OPTIONS, forceinline=forceinline)(function)


def _make_inner_classes() -> tuple[Any, ...]:
    """A dispatcher and a compiler that leave out the work that only a Python caller needs.

    numba optimises and emits machine code for each function together with all that it calls, so the cost
    grows with the depth of the call tree: minutes for one search. Here an inner kernel stays LLVM code until
    an entry links it in.
    """
    try:
        from numba.core.codegen import JITCodeLibrary
        from numba.core.compiler import Compiler
        from numba.core.registry import CPUDispatcher
    except ImportError:
        return ()

    class UnemittedLibrary(JITCodeLibrary):  # type: ignore[misc]
        _shared_module: Any
        codegen = SimpleNamespace(set_env=lambda name, environment: None)

        def _optimize_functions(self, module: Any) -> None:
            module.data_layout = self._codegen._data_layout

        def finalize(self) -> None:
            self._finalized = True

        def _get_module_for_linking(self) -> Any:
            """With all that it calls. Only an entry asks, so no callee is copied from kernel to kernel."""
            if self._shared_module is None:
                module = self._final_module.clone()
                for library in reversed(self._callees({})):
                    is_inner = isinstance(library, UnemittedLibrary)
                    part = library._final_module if is_inner else library._get_module_for_linking()
                    module.link_in(part, preserve=True)
                for function in module.functions:
                    if not function.is_declaration and function.linkage == binding.Linkage.external:
                        function.linkage = "linkonce_odr"
                self._shared_module = module
            return self._shared_module

        def _callees(self, found: dict[Any, None]) -> dict[Any, None]:
            """The libraries below this one, each after those that it calls."""
            for library in self._linking_libraries:
                if library not in found:
                    if isinstance(library, UnemittedLibrary):
                        library._callees(found)
                    found[library] = None
            return found

        def get_pointer_to_function(self, name: str) -> int:
            self._ensure_finalized()
            return 0

    class InnerCompiler(Compiler):  # type: ignore[misc]
        def compile_extra(self, function: Callable[..., Any]) -> Any:
            if _defers_machine_code:
                self.state.library = UnemittedLibrary(self.state.targetctx.codegen(), function.__qualname__)
            return super().compile_extra(function)

    class InnerKernel(CPUDispatcher):  # type: ignore[misc]
        def get_call_template(self, arguments: Any, keywords: Any) -> Any:
            """Left alone, numba compiles a function again for each integer width and constant argument."""
            plain = map(unliteral, arguments)
            whole = (types.Integer, types.IntEnumMember)
            widened = [types.int64 if isinstance(kind, whole) else kind for kind in plain]
            return super().get_call_template(tuple(widened), keywords)

        def __call__(self, *arguments: Any) -> Any:
            raise TypeError(f"{self.py_func.__name__} is an inner kernel: Python can only call an entry")

    return InnerKernel, InnerCompiler


_inner_classes = _make_inner_classes()


@contextmanager
def noting_compiled(note: Callable[[Any], None]) -> Iterator[None]:
    """Give `note` each Python function once it has been compiled."""

    class Listener(event.Listener):  # type: ignore[misc]
        def on_start(self, happening: Any) -> None:
            pass

        def on_end(self, happening: Any) -> None:
            note(happening.data["dispatcher"].py_func)

    with event.install_listener("numba:compile", Listener()):
        yield


def require_working(trial: Callable[[], None]) -> None:
    """Run a trial that compiles a small kernel. If it fails, so would the search, and less clearly."""
    global _defers_machine_code
    try:
        trial()
    except Exception:
        _defers_machine_code = False
        try:
            trial()
        except Exception as error:
            raise unsupported(error) from error


def dump_machine_code(dispatcher: Any, signature: tuple[Any, ...]) -> bytes:
    """What `load_machine_code` takes. numba's own cache is tied to the path and the time of a source file."""
    from numba.core.serialize import dumps

    return bytes(dumps(dispatcher.overloads[signature]._reduce()))


def load_machine_code(dispatcher: Any, code: bytes) -> None:
    """Give a dispatcher the overload that was dumped, as numba does with one from its own cache."""
    from numba.core.compiler import CompileResult
    from numba.core.compiler_lock import global_compiler_lock

    with global_compiler_lock:
        context = dispatcher.targetctx
        compiled = CompileResult._rebuild(context, *pickle.loads(code))
        context.insert_user_function(compiled.entry_point, compiled.fndesc, [compiled.library])
        dispatcher.add_overload(compiled)


def holds_addresses(dispatcher: Any, signature: tuple[Any, ...]) -> bool:
    """Whether the machine code points into this process, as it does at a large global array."""
    return bool(dispatcher.overloads[signature].library.has_dynamic_globals)
