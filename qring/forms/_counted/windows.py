"""The class numbers of a window of discriminants of one sign, all at once. Their twin is the loop over single ones."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from polyff._arith.primes import primes
from polyff._arith.words import factor_word
from polyff._runtime.cancelling import checkpoint
from qring.errors import UndecidedError
from qring.forms._counted import window_kernel
from qring.forms._counted.period import RELATIVE_ERROR

Array: TypeAlias = np.ndarray[Any, Any]

_STEPS_AT_ONCE = 1 << 24


def columns(window: range, fundamental: bool) -> tuple[Array, Array, Array, Array]:
    """The discriminants, rising, with their class numbers, regulators and norms of the unit."""
    sign = 1 if window.start > 0 else -1
    low, high = sorted((abs(window[0]), abs(window[-1])))
    sizes = _fundamental_sizes(sign, low, high) if fundamental else _sizes(sign, low, high)
    totals = _totals(sign, sizes)
    if not fundamental:
        _keep_primitive(sign, sizes, totals)
    if sign < 0:
        return -sizes[::-1], totals[::-1], np.ones(len(sizes)), np.ones(len(sizes), np.int8)
    no_square = np.rint(np.sqrt(sizes)).astype(np.int64) ** 2 != sizes
    sizes, totals = sizes[no_square], totals[no_square]
    regulators, norms = np.empty(len(sizes)), np.empty(len(sizes), np.int8)
    for first, last in _slices(0, len(sizes), math.isqrt(high)):
        window_kernel.fill_periods(sizes[first:last], regulators[first:last], norms[first:last])
    ratios = totals / regulators
    if not np.all(np.abs(ratios - np.rint(ratios)) <= ratios * RELATIVE_ERROR):
        raise UndecidedError(f"floats cannot tell the class numbers from {low} to {high}")
    return sizes, np.rint(ratios), regulators, norms


def _sizes(sign: int, low: int, high: int) -> Array:
    """The |D| from low to high, squares too."""
    sizes = np.arange(low, high + 1, dtype=np.int64)
    return sizes[sign * sizes & 2 == 0]


def _fundamental_sizes(sign: int, low: int, high: int) -> Array:
    sizes = np.arange(low, high + 1, dtype=np.int64)
    residues = sign * sizes & 15
    kept = (residues & 3 == 1) | (residues & 11 == 8)
    for p in primes(3, math.isqrt(high // 3) + 1):  # a square itself is left out later
        checkpoint()
        kept[-low % (p * p) :: p * p] = False
    return sizes[kept]


def _totals(sign: int, sizes: Array) -> Array:
    """The number of all reduced forms if D < 0. If D > 0, the sum of their log((b + sqrt(D)) / 2a)."""
    if not len(sizes):
        return np.zeros(0)
    low, high = int(sizes[0]) & -4, int(sizes[-1])
    places = (sizes - low + (sign > 0)) >> 1
    length = int(places[-1]) + 1
    if sign < 0:
        counts, pattern, bound = np.zeros(length, np.int32), np.empty(length, np.int32), math.isqrt(high // 3)
        for first, last in _slices(1, bound + 1, bound + length):
            window_kernel.add_definite(counts, pattern, low, first, last)
        return counts[places]
    cells, logs, bound = np.ones((length, 2)), np.zeros(length), math.isqrt((high - 1) // 4)
    cells[places, 0] = np.sqrt(sizes)
    for first, last in _slices(1, bound + 1, 2 * bound + length):
        window_kernel.add_indefinite(cells, logs, low, first, last)
    return logs[places] + np.log(cells[places, 1])


def _keep_primitive(sign: int, sizes: Array, totals: Array) -> None:
    """The forms whose content f divides are all the forms of D / f^2, so Moebius's inversion leaves the primitive."""
    if not len(sizes):
        return
    low, high = int(sizes[0]), int(sizes[-1])
    for f in range(2, math.isqrt(high // 3) + 1):
        checkpoint()
        if -low % (f * f) <= high - low and set((factors := factor_word(f)).values()) == {1}:
            smaller = _sizes(sign, -(-low // (f * f)), high // (f * f))
            if len(smaller):
                totals[np.searchsorted(sizes, smaller * f * f)] += (-1) ** len(factors) * _totals(sign, smaller)


def _slices(start: int, stop: int, steps_each: int) -> Iterator[tuple[int, int]]:
    count = max(1, _STEPS_AT_ONCE // steps_each)
    for first in range(start, stop, count):
        checkpoint()
        yield first, min(first + count, stop)
