"""The one way that this project compiles a function, keeps its machine code, and stops compiling it."""

from __future__ import annotations

import contextlib
import pickle
import sys
import threading
from collections.abc import Callable, Iterator
from typing import Any

import numba
import numpy as np
from numba.core import caching, compiler, event, serialize

from polyff._runtime import cache, sources
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.interrupts import deliver_interrupt, uninterrupted

# Those of numba's settings that change the code, beside the processor's name and features.
_SETTINGS = ("OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT", "USING_SVML")


def kernel(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """``numba.njit`` that releases the GIL and keeps the machine code in our cache. The options are numba's."""
    if function is None:
        return lambda function: kernel(function, **options)
    dispatcher = numba.njit(function, nogil=True, **options)
    if not numba.config.DISABLE_JIT:
        dispatcher._cache = _Cache(function)
        dispatcher.compile = compiling()(dispatcher.compile)  # it also loads from the cache
    return dispatcher


def routine(function: Callable[..., Any]) -> Any:
    """Compile a function that only other kernels call. Without wrappers for Python it compiles sooner."""
    return kernel(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, error_model="numpy")


def entry(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. As in a ``routine``, a division by zero is not checked."""
    return kernel(function, no_cfunc_wrapper=True, error_model="numpy")


class _Cache(caching.NullCache):
    """In place of numba's, whose key leaves out a function's callees and intrinsics, and whose faults are fatal."""

    def __init__(self, function: Any) -> None:
        self._function, self._module = function, function.__module__
        sources.digest(self._module)  # now, while the files are those that were imported

    def _key(self, signature: Any, codegen: Any) -> tuple[object, ...]:
        function = self._function
        cells = serialize.dumps([cell.cell_contents for cell in function.__closure__ or ()])
        tools = sys.version, np.__version__, numba.__version__, sys.modules["llvmlite"].__version__
        settings = [getattr(numba.config, name, None) for name in _SETTINGS]
        place = function.__qualname__, function.__code__.co_firstlineno
        return place, cells, signature, codegen.magic_tuple(), tools, settings

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        if (stored := cache.read(self._module, self._key(sig, target_context.codegen()))) is not None:
            with contextlib.suppress(Exception):
                return compiler.CompileResult._rebuild(target_context, *pickle.loads(stored))  # written just below
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if not cres.library.has_dynamic_globals:  # those are addresses in this process
            cache.write(self._module, self._key(sig, cres.codegen), serialize.dumps(cres._reduce()))


@contextlib.contextmanager
def compiling() -> Iterator[None]:
    """Within this block, Ctrl-C, a deadline or cancelling stops numba between two passes, where that does no harm."""
    with uninterrupted(), event.install_listener("numba:run_pass", _PassListener()):
        yield


class _PassListener(event.Listener):
    """What it raises must be no ``Exception``: numba catches those."""

    def __init__(self) -> None:
        self._thread = threading.current_thread()

    def on_start(self, _: Any) -> None:
        if threading.current_thread() is self._thread:
            deliver_interrupt()
            checkpoint()

    def on_end(self, _: Any) -> None:
        pass
