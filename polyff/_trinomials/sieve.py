"""The first stage of a trinomial search: the factors of low degree, for all s at once."""

from __future__ import annotations

import functools
import itertools
import threading

import numpy as np

from polyff._arith.words import factor_word
from polyff._gf2.plain import PlainModulus, X
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.policy import Kernels

# The values of s are sieved in aligned blocks of this length, and the last few blocks are kept.
BLOCK = 1 << 20
# The two tables of a field take 2^(n + 3) bytes.
_DEEPEST = 22

TABLES = Kernels("sieve for trinomials", "polyff._trinomials.sieve_kernel", 1.4)

_lock = threading.Lock()


def table_depth(r: int) -> int:
    """The degree at which the tables of a field start to cost more than finding its factors one s at a time.

    The offset is checked by ``python -m benchmarks.tuning gf2``.
    """
    return min(r // 2, _DEEPEST, r.bit_length() + 4)


@functools.cache
def _primitive_polynomial(n: int) -> int:
    order = (1 << n) - 1
    cofactors = [order // prime for prime in factor_word(order)]
    moduli = map(PlainModulus, itertools.count((1 << n) + 1, 2))
    return next(f.polynomial for f in moduli if f.square(X, n) == X and all(f.power(X, k) != 1 for k in cofactors))


@functools.lru_cache(maxsize=4)
def _sieved_block(r: int, start: int, depth: int) -> np.ndarray:
    sieve_degree = TABLES.compiled.sieve_degree
    factors = np.zeros(min(BLOCK, r - start), np.int32)
    powers, logs, rows = np.empty(1 << depth, np.int32), np.empty(1 << depth, np.int32), np.empty(depth + 1, np.int64)
    for n in range(2, depth + 1):
        checkpoint()
        sieve_degree(r, start, factors, n, _primitive_polynomial(n), powers, logs, rows)
    return factors


def small_factors(r: int, start: int, stop: int, depth: int) -> list[int]:
    """For each s in the range, the least factor of x^r + x^s + 1 of degree at most ``depth``, or 0."""
    found: list[int] = []
    for block in range(start - start % BLOCK, stop, BLOCK):
        with _lock:  # threads that want the same block wait for one to sieve it
            factors = _sieved_block(r, block, depth)
        found += factors[max(start - block, 0) : stop - block].tolist()
    return found
