"""The class number of an imaginary field with 2^20 <= |D| < 2^32, with no square roots but a few.

The number of forms that begin with a is multiplicative in a. All are reduced if 4a^2 < |D|, and none if 3a^2 > |D|, so
h lies in a known interval. It is also a multiple of the order of each class, which nearly always leaves one choice.
"""

from __future__ import annotations

import math

import numpy as np

from polyff._arith.primes import primes
from polyff._runtime.jit import entry, routine
from polyff._runtime.word_kernel import isqrt
from qring._arith.form_kernel import compose, power
from qring.forms._counted.kernel import prime_root

_LENGTH = math.isqrt(2**32 // 3) + 1  # past every a
_TRIES = 8  # prime forms

_PRIMES = np.array(list(primes(2, _LENGTH)), np.int32)
_LEAST = np.ones(_LENGTH, np.uint16)  # the least prime of each a
for _p in _PRIMES[::-1].tolist():
    _LEAST[_p::_p] = _p
_REST = np.arange(_LENGTH, dtype=np.uint16) // _LEAST
_COMPOSITES = np.flatnonzero(_REST > 1).astype(np.uint16)


@routine
def _count_primes(discriminant: int, counts: np.ndarray) -> int:
    """Set 1 + (D/p) at each prime, by Euler's criterion on many at once. Each float is an integer below 2^46.

    The result is the number of primes that divide D, or -1 if one divides the conductor.
    """
    size = 0
    while size < len(_PRIMES) and _PRIMES[size] < len(counts):
        size += 1
    work = np.empty((3, size))
    reciprocals, bases, powers = work[0], work[1], work[2]
    for i in range(size):
        reciprocals[i], powers[i] = 1.0 / _PRIMES[i], 1.0
        bases[i] = discriminant - np.rint(discriminant * reciprocals[i]) * _PRIMES[i]
    for bit in range(15, 0, -1):
        for i in range(size):
            product = powers[i] * powers[i] * (bases[i] if _PRIMES[i] >> bit & 1 else 1.0)
            powers[i] = product - np.rint(product * reciprocals[i]) * _PRIMES[i]
    powers[0] = 1.0 if discriminant & 7 == 1 else -1.0 if discriminant & 1 else 0.0
    ramified = 0
    for i in range(size):
        p = np.int64(_PRIMES[i])
        counts[p] = 1 + np.int64(powers[i])
        if counts[p] == 1:
            if discriminant % (p * p) == 0 and (p > 2 or discriminant & 8 == 0):
                return -1
            ramified += 1
    return ramified


@routine
def _interval(discriminant: int, counts: np.ndarray) -> tuple[int, int]:
    """Fill in the counts of the composites, and add up those of the a that are sure, and of all."""
    counts[0], counts[1] = 0, 1
    for a in _COMPOSITES:
        if a >= len(counts):
            break
        p, rest = _LEAST[a], _REST[a]
        own = np.int64(counts[p])
        counts[a] = counts[rest] * (own >> 1 if _LEAST[rest] == p else own)
    sure, least, doubtful = isqrt((-discriminant - 1) >> 2) + 1, 0, 0
    for count in counts[:sure]:
        least += count
    for count in counts[sure:]:
        doubtful += count
    return least, least + doubtful


@routine
def _divisor(a: int, b: int, c: int, low: int, high: int) -> int:
    """A divisor of every k from low to high whose power of this reduced form is principal: k itself, or the order."""
    side, zero = isqrt(high - low) + 1, np.int64(0)
    babies = np.empty(side, np.int64)  # the powers from 1 to side, as one word each
    u, v, w = a, b, c
    for step in range(side):
        if u == 1:
            return step + 1
        babies[step] = (u << 32) + v
        if step + 1 < side:
            u, v, w = compose(u, v, w, a, b, c, zero)
    x, y, z = power(a, b, c, high + 1, zero)
    found = 0
    for top in range(high + 1, low, -side):
        for step in range(side):
            if babies[step] == (x << 32) + y and top - step > low:
                if found:
                    return found - (top - step - 1)
                found = top - step - 1
        x, y, z = compose(x, y, z, u, -v, w, zero)
    return found


@entry
def class_number(discriminant: int) -> int:
    """0 if D is not fundamental, or if several choices are left."""
    counts = np.empty(isqrt(-discriminant // 3) + 1, np.uint16)
    ramified = _count_primes(discriminant, counts)
    if ramified < 0:
        return 0
    least, most = _interval(discriminant, counts)
    # The number of genera divides h, and with h = known * k, each class to the power exponent * k is principal.
    known, exponent, tries = np.int64(1) << max(ramified - 1, 0), np.int64(2), 0
    for prime in _PRIMES:
        p, low, high = np.int64(prime), (least + known - 1) // known, most // known
        if low == high:
            return known * low
        if tries == _TRIES or p >= len(counts):
            break
        if counts[p] == 2:
            b = 2 * prime_root(discriminant, p) + (discriminant & 1)
            x, y, z = power(p, b, (b * b - discriminant) // (4 * p), exponent, np.int64(0))
            divisor = _divisor(x, y, z, low, high)
            known, exponent, tries = known * divisor, exponent * divisor, tries + 1
    return 0


def warm_up() -> None:
    class_number(-(1 << 20) - 3)
