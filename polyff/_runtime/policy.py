"""When to compile: only once that has been, or is about to be, repaid. Deciding does not import numba."""

from __future__ import annotations

import contextlib
import functools
import importlib.util
import os
import platform
import re
import sys
from collections.abc import Callable, Hashable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from polyff._runtime import cache
from polyff._runtime.lazy import load

# Checked by ``python -m benchmarks.tuning compiling``, as is the time of each ``Kernels``.
START_SECONDS = 0.45  # to import and start numba
READ_SECONDS = 0.03  # to load one family from the cache
LOOP_PATIENCE = 3  # a loop may end just after the kernels load, so it first passes up this many times their cost

EVERY_FAMILY: list[Kernels] = []  # of the modules imported so far

_rule: ContextVar[Callable[[Kernels, float], bool] | None] = ContextVar("rule", default=None)


class Kernels:
    """A family of kernels: those that ``warm_up(*variant)`` of ``module`` runs, which take ``seconds`` to compile.

    It is ``in_loops`` if its jobs are the steps of a user's loop, whose length we cannot know.
    """

    def __init__(self, name: str, module: str, seconds: float, *variant: Hashable, in_loops: bool = False) -> None:
        self.name, self.module, self.seconds, self._variant = name, module, seconds, variant
        self._patience = LOOP_PATIENCE if in_loops else 1
        self._loaded = False
        self._cached: bool | None = None
        self._forgone = 0.0
        self._next_look = READ_SECONDS  # so that a loop of tiny jobs spends next to nothing on the choice
        EVERY_FAMILY.append(self)

    def repays(self, saving: float) -> bool:
        """Whether to use them on a job that they would shorten by so many seconds. If so, they are now loaded.

        The savings passed up are added together, so many small jobs end on the kernels too.
        """
        if (rule := _rule.get()) is not None:
            return rule(self, saving) and self.load()
        if self._loaded:
            return True
        self._forgone += saving
        if self._forgone < self._next_look:
            return False
        self._next_look = self._forgone + READ_SECONDS
        started = any(family._loaded for family in EVERY_FAMILY)
        spare = max(saving, self._forgone / self._patience) - (0 if started else START_SECONDS) - READ_SECONDS
        return spare >= 0 and (spare >= self.seconds or self.is_cached()) and self.load()

    @functools.cached_property
    def compiled(self) -> Any:
        """Their module, for a caller to whom ``repays`` has said yes."""
        return load(self.module)

    def is_cached(self) -> bool:
        """Whether an earlier run stored them all. This steers only the choice: each entry has its own exact key."""
        if self._cached is None:
            self._cached = cache.read(self.module, self._key()) is not None
        return self._cached

    def load(self) -> bool:
        """Load or compile them, in this thread. False if numba is switched off."""
        if not self._loaded and not is_jit_disabled() and not load("numba").config.DISABLE_JIT:
            failures = cache.failed_writes
            load(self.module).warm_up(*self._variant)
            self._loaded = True
            if not self.is_cached() and cache.failed_writes == failures:
                self._cached = cache.write(self.module, self._key(), b"")
        return self._loaded

    def _key(self) -> tuple[object, ...]:
        return "family", self._variant, _machine()


def is_jit_disabled() -> bool:
    return bool(re.fullmatch(r"\s*[-+]?0*[1-9]\d*\s*", os.environ.get("NUMBA_DISABLE_JIT", "")))


def reproducibly() -> contextlib.AbstractContextManager[None]:
    """Within this block the choice goes by the job alone, never by what is loaded or cached."""
    return _ruled_by(lambda family, saving: saving >= START_SECONDS + family.seconds)


def eagerly() -> contextlib.AbstractContextManager[None]:
    """Within this block every kernel that fits a job is used. This is for a warm-up before something is timed."""
    return _ruled_by(lambda family, saving: True)


@contextlib.contextmanager
def _ruled_by(rule: Callable[[Kernels, float], bool]) -> Iterator[None]:
    token = _rule.set(rule)
    try:
        yield
    finally:
        _rule.reset(token)


@functools.cache
def _machine() -> list[object]:
    """What tells one processor and one compiler from another."""
    facts: list[object] = [
        sys.version,
        platform.machine(),
        *map(os.environ.get, ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")),
    ]
    with contextlib.suppress(OSError), open("/proc/cpuinfo", encoding="ascii", errors="replace") as lines:
        facts.append(next((line for line in lines if line.startswith(("flags", "Features"))), None))
    for library, file in (("numba", "_version.py"), ("numpy", "version.py")):
        with contextlib.suppress(OSError):
            if (spec := importlib.util.find_spec(library)) and spec.origin:
                facts.append(Path(spec.origin).with_name(file).read_bytes())
    return facts
