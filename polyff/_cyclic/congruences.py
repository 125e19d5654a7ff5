"""The fastest way to each AKS congruence: which arithmetic, at what cost, and on how many cores."""

from __future__ import annotations

import contextlib
import itertools
import math
from collections.abc import Callable, Iterable

from polyff._cyclic.products import Packing, slot_bits
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.lazy import loading
from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from polyff._runtime.threads import in_order

# The times of one step of a power, checked by ``python -m benchmarks.tuning aks``.
_KERNEL_SECONDS_PER_PRODUCT = 0.6e-9
_KERNEL_SECONDS_PER_COEFFICIENT = 18e-9
_PACKED_SECONDS = 1.8e-6
_PACKED_SECONDS_PER_WORD = 12e-9
_TOOM_SECONDS = 1.9e-9  # times words^1.5
_FFT_SECONDS = 15e-9  # times words * log2(words)

# A shorter squaring is not worth the handing over of the interpreter's lock.
_THREADED_SECONDS = 25e-6
# From here up, FLINT squares word-sized coefficients faster than one packed integer does.
_FLINT_SECONDS = 10e-6
_LONGEST_FLINT_SECONDS = 0.5  # its call cannot be interrupted
_BATCH_SECONDS = 0.02

_KERNEL = Kernels("AKS congruences", "polyff._cyclic.kernel", 1.0)


def _kernel_seconds(bits: int, r: int) -> float:
    if bits > 64 or r % 2 == 0 or r == 1:
        return math.inf
    return r * (r / 2 * _KERNEL_SECONDS_PER_PRODUCT + _KERNEL_SECONDS_PER_COEFFICIENT)


def _packed_seconds(bits: int, r: int) -> float:
    words = r * slot_bits(bits, r) / 64
    square = min(_TOOM_SECONDS * words**1.5, _FFT_SECONDS * words * math.log2(words + 2))
    reduction = _PACKED_SECONDS_PER_WORD * words * (1 + bits / 64) ** 0.6
    return _PACKED_SECONDS + square + reduction


def congruence_seconds(bits: int, r: int) -> float:
    """About how long one core takes for one congruence. The first steps are short, as the degree is still below r."""
    full_steps = max(1, bits - r.bit_length() + 1)
    return min(bits * _kernel_seconds(bits, r), full_steps * _packed_seconds(bits, r))


def _takes_kernel(n: int, r: int, count: int) -> bool:
    bits = n.bit_length()
    saving = count * bits * (_packed_seconds(bits, r) - _kernel_seconds(bits, r))
    return n % 2 == 1 and saving > 0 and _KERNEL.repays(saving)


def congruence_holds(n: int, r: int, a: int) -> bool:
    if _takes_kernel(n, r, 1):
        from polyff._cyclic.kernel import first_failure

        return first_failure(n, r, [a]) is None
    with Progress("power", n.bit_length(), "bit") as progress:
        return _uncompiled(n, r, a, progress.update, threaded=False)


def _suits_flint(bits: int, r: int) -> bool:
    return 2 * r.bit_length() <= bits <= 64 and _FLINT_SECONDS < _packed_seconds(bits, r) < _LONGEST_FLINT_SECONDS


def _uncompiled(n: int, r: int, a: int, tick: Callable[[], object], threaded: bool) -> bool:
    if not threaded and _suits_flint(n.bit_length(), r):
        return flint_congruence(n, r, a, tick)
    return Packing.of(n, r).aks_congruence(a, tick, threaded)


def flint_congruence(n: int, r: int, a: int, tick: Callable[[], object]) -> bool:
    """For n < 2^64. It only adds and multiplies, which FLINT does safely modulo a composite."""
    with loading():
        from flint import nmod_poly

    constant, one = -a % n, nmod_poly([1], n)
    power = one
    for bit in f"{n:b}":
        power *= power
        if bit == "1":
            power = power.left_shift(1) + power * constant
        power = power.truncate(r) + power.right_shift(r)
        tick()
    return bool(power == one.left_shift(n % r) + constant)


def first_failing(n: int, r: int, bases: Iterable[int], count: int, workers: int) -> int | None:
    """The first of ``count`` bases whose congruence fails. The answer does not depend on ``workers``."""
    remaining = iter(bases)
    for a in itertools.islice(remaining, 1):  # a composite nearly always fails here
        if not congruence_holds(n, r, a):
            return a
    bits = n.bit_length()
    size = max(1, int(_BATCH_SECONDS / congruence_seconds(bits, r)))
    compiled = _takes_kernel(n, r, count - 1)
    threaded = workers > 1 and count > 2 * size and (compiled or _packed_seconds(bits, r) > _THREADED_SECONDS)

    if compiled:
        from polyff._cyclic.kernel import first_failure

    def run(batch: list[int]) -> tuple[int, int | None]:
        if compiled:
            return len(batch), first_failure(n, r, batch)
        return len(batch), next((a for a in batch if not _uncompiled(n, r, a, checkpoint, threaded)), None)

    results = in_order(run, iter(lambda: list(itertools.islice(remaining, size)), []), workers if threaded else 1)
    with contextlib.closing(results), Progress("AKS congruences", count - 1, "base") as progress:
        for done, failing in results:
            if failing is not None:
                return failing
            progress.update(done)
    return None
