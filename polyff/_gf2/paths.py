"""Which code does the GF(2) arithmetic: Python's integers, or the kernels for one kind of processor."""

from __future__ import annotations

import functools
import os
from typing import TYPE_CHECKING, NamedTuple

from polyff._runtime.lazy import load, loading
from polyff._runtime.policy import Kernels

if TYPE_CHECKING:
    from polyff._gf2.short import ShortKernels

SETTING = "POLYFF_KERNELS"

# A miss in ``os.environ`` takes twice as long as a short kernel, so the dictionary behind it is asked first, if any.
_ENVIRONMENT = getattr(os.environ, "_data", None)
_ENCODED_SETTING = os.environ.encodekey(SETTING)

# The short kernels take a modulus of at most this degree, and other numbers of at most so many bits.
SHORT_DEGREE = 128
SHORT_BITS = 256

# Packing the arguments of a kernel costs about this much.
_CALL_SECONDS = 3e-5
_SHORT_CALL_SECONDS = 2e-6

_KERNELS = Kernels("GF(2) polynomials", "polyff._gf2.packed", 8.0)
_SHORT_KERNELS = Kernels("short GF(2) polynomials", "polyff._gf2.short", 2.0, in_loops=True)


class KernelPath(NamedTuple):
    """A family of kernels. The costs are rough (see ``benchmarks.tuning gf2``): they steer speed, never results."""

    name: str
    features: frozenset[str]
    tag: tuple[int, ...]  # see polyff._gf2.vectors
    pass_seconds: float  # for each word, to shift and add
    product_seconds: float  # times words^log2(3), to multiply

    def multiplying_seconds(self, words: int) -> float:
        return 5e-8 + self.product_seconds * words**1.585


_PATHS = (
    KernelPath("vpclmulqdq-512", frozenset({"+vpclmulqdq", "+avx512f"}), (0,) * 8, 1.3e-10, 1.1e-9),
    KernelPath("vpclmulqdq-256", frozenset({"+vpclmulqdq", "+avx2"}), (0,) * 4, 2e-10, 2e-9),
    KernelPath("pclmulqdq", frozenset({"+pclmul"}), (0,) * 2, 3.5e-10, 4.7e-9),
    KernelPath("pmull", frozenset({"+pmull"}), (0,) * 2, 3.5e-10, 4.7e-9),  # the costs are a guess: those of pclmulqdq
    KernelPath("portable", frozenset(), (), 2e-10, 1.2e-8),
)


def _has_pmull(triple: str, processor: str, features: set[str]) -> bool:
    """LLVM counts it as a part of another feature. Each of Apple's processors has it, and LLVM may list none there."""
    is_listed = processor.startswith("apple-") or bool(features & {"+aes", "+crypto"})
    return is_listed and "-aes" not in features and load("polyff._gf2.vectors").is_arm(triple)


@functools.cache
@loading()
def _available() -> dict[str, KernelPath | None]:
    import numba
    from llvmlite import binding

    from polyff._runtime.jit import processor_features

    if numba.config.DISABLE_JIT:
        return {"python": None}
    features = set(processor_features())  # ask numba, not the processor: its settings can take features away
    if _has_pmull(binding.get_process_triple(), numba.config.CPU_NAME or binding.get_host_cpu_name(), features):
        features.add("+pmull")
    return {**{path.name: path for path in _PATHS if path.features <= features}, "python": None}


def kernel_paths() -> list[str]:
    """The values that the environment variable ``POLYFF_KERNELS`` may take on this machine, the default first.

    >>> kernel_paths()[-2:]
    ['portable', 'python']
    """
    return list(_available())


def default_path() -> KernelPath | None:
    return next(iter(_available().values()))


def _setting() -> str:
    if _ENVIRONMENT is not None and _ENCODED_SETTING not in _ENVIRONMENT:
        return ""
    return os.environ.get(SETTING, "").strip()


def _named(setting: str) -> KernelPath | None:
    name = setting.lower()
    if name not in _available():
        raise ValueError(f"{SETTING} must be one of {', '.join(_available())} on this machine, not {name!r}")
    return _available()[name]


@functools.cache
def _forced(setting: str) -> KernelPath | None:
    load(_KERNELS.module)
    return _named(setting)


def choose_path(plain_seconds: float) -> KernelPath | None:
    """The kernels for a job that would take Python's integers this long, or None if those should do it."""
    if setting := _setting():
        return _forced(setting)
    return default_path() if plain_seconds >= _CALL_SECONDS and _KERNELS.repays(plain_seconds) else None


@functools.cache
def _short_kernels(setting: str) -> ShortKernels | None:
    path = _named(setting) if setting else default_path()
    return path and _SHORT_KERNELS.compiled.ShortKernels(path)


def choose_short(plain_seconds: float) -> ShortKernels | None:
    """The same choice, for a job that is within the bounds of the short kernels."""
    setting = _setting()
    if setting or (plain_seconds >= _SHORT_CALL_SECONDS and _SHORT_KERNELS.repays(plain_seconds)):
        return _short_kernels(setting)
    return None
