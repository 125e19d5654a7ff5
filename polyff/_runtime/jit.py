"""The one way that this project compiles a function, keeps its machine code, and stops compiling it.

Keeping the code, and a few options, rest on parts of numba that it does not document. Where a later numba has changed
one, the kernel is compiled without it, and one warning says so.
"""

from __future__ import annotations

import contextlib
import pickle
import pkgutil
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numba
import numpy as np
from numba.core import event

from polyff._runtime import cache, sources
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.interrupts import deliver_interrupt, uninterrupted

# Those of numba's settings that change the code, beside the processor's name and features.
_SETTINGS = ("OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT", "USING_SVML")
_UNDOCUMENTED_OPTIONS = ("_nrt", "no_cpython_wrapper", "no_cfunc_wrapper")  # they only save time

_has_warned = False


def kernel(function: Callable[..., Any] | None = None, **options: Any) -> Any:
    """``numba.njit`` that releases the GIL and keeps the machine code in our cache. The options are numba's."""
    if function is None:
        return lambda function: kernel(function, **options)
    options = {name: value for name, value in options.items() if name not in _UNDOCUMENTED_OPTIONS or _is_option(name)}
    dispatcher = numba.njit(function, nogil=True, **options)
    if not numba.config.DISABLE_JIT:
        with _if_unchanged():
            dispatcher._cache = _Cache(function, dispatcher._cache)
        dispatcher.compile = compiling()(dispatcher.compile)  # it also loads from the cache
    return dispatcher


def routine(function: Callable[..., Any]) -> Any:
    """Compile a function that only other kernels call. Without wrappers for Python it compiles sooner."""
    return kernel(function, no_cpython_wrapper=True, no_cfunc_wrapper=True, error_model="numpy")


def entry(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. As in a ``routine``, a division by zero is not checked."""
    return kernel(function, no_cfunc_wrapper=True, error_model="numpy")


@contextlib.contextmanager
def _if_unchanged() -> Iterator[None]:
    """For a use of numba's internals. If it fails, the block is given up."""
    global _has_warned
    try:
        yield
    except Exception as error:
        cache.is_usable = False
        if not _has_warned:
            _has_warned = True
            warnings.warn(
                f"numba {numba.__version__} has changed an interface that qring uses ({error!r}), so kernels are "
                "compiled again in each process; the answers are the same, and a later qring may help",
                RuntimeWarning,
                stacklevel=3,
            )


def processor_features() -> list[str]:
    """What numba compiles for, in LLVM's words, such as "+avx2". If it will not say, no feature is assumed."""
    with _if_unchanged():
        context = pkgutil.resolve_name("numba.core.registry:cpu_target").target_context
        return list(context.codegen().magic_tuple()[2].split(","))
    return []


def _is_option(name: str) -> bool:
    with _if_unchanged():
        return getattr(pkgutil.resolve_name("numba.core.cpu:CPUTargetOptions"), name) is not None
    return False


class _Cache:
    """In place of numba's, whose key leaves out a function's callees and intrinsics, and whose faults are fatal."""

    def __init__(self, function: Any, idle: Any) -> None:
        self._function, self._module = function, function.__module__
        self._idle = idle  # numba's cache that holds nothing, which answers for all but loading and saving
        sources.digest(self._module)  # now, while the files are those that were imported

    def __getattr__(self, name: str) -> Any:
        return getattr(self._idle, name)

    def _key(self, signature: Any, codegen: Any) -> tuple[object, ...]:
        function = self._function
        cells = _dumps([cell.cell_contents for cell in function.__closure__ or ()])
        tools = sys.version, np.__version__, numba.__version__, sys.modules["llvmlite"].__version__
        settings = [getattr(numba.config, name, None) for name in _SETTINGS]
        place = function.__qualname__, function.__code__.co_firstlineno
        return place, cells, signature, codegen.magic_tuple(), tools, settings

    def load_overload(self, sig: Any, target_context: Any, *_: Any, **__: Any) -> Any:
        with _if_unchanged():
            target_context.refresh()
            rebuild = pkgutil.resolve_name("numba.core.compiler:CompileResult._rebuild")
            if (stored := cache.read(self._module, self._key(sig, target_context.codegen()))) is not None:
                return rebuild(target_context, *pickle.loads(stored))  # written just below
        return None

    def save_overload(self, sig: Any, cres: Any, *_: Any, **__: Any) -> None:
        with _if_unchanged():
            if not cres.library.has_dynamic_globals:  # those are addresses in this process
                cache.write(self._module, self._key(sig, cres.codegen), _dumps(cres._reduce()))


def _dumps(value: Any) -> bytes:
    return bytes(pkgutil.resolve_name("numba.core.serialize:dumps")(value))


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
