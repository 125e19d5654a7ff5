"""A sieve for Fermat pseudoprimes to up to 62 bases at once, below 2^50.

If b^(n-1) = 1 modulo n, then b^gcd(n-1, p-1) = 1 modulo each prime p of n. That exponent is nearly always tiny. Each n
has a mask with a bit for each base, and each of its primes clears some bits.
"""

from __future__ import annotations

import math

import numpy as np

from polyff._runtime.jit import kernel
from polyff._runtime.llvm import trailing_zeros

_SEGMENT = 1 << 15
_TABLE_BELOW = 1024  # the masks of these primes are tabulated by (n - 1) mod (p - 1)


@kernel(error_model="numpy")
def _multiply(a: int, b: int, p: int, reciprocal: float) -> int:
    """The quotient from floats is off by one at most, and the two products may wrap: their difference is exact."""
    rest = np.int64(np.uint64(a) * np.uint64(b) - np.uint64(np.int64(reciprocal * a * b)) * np.uint64(p))
    return int(rest + p if rest < 0 else rest - p if rest >= p else rest)


@kernel(error_model="numpy", _nrt=False)
def _surviving(mask: int, bases: np.ndarray, exponent: int, p: int) -> int:
    """The bits of the mask whose base has base^exponent = 1 modulo the prime p."""
    exponent, reciprocal = math.gcd(exponent, p - 1), 1.0 / p
    left = mask
    while left:
        bit = trailing_zeros(left)
        left &= left - 1
        square = bases[bit] if bases[bit] < p else bases[bit] % p
        power, rest = square if exponent & 1 else 1, exponent >> 1
        while rest:
            square = _multiply(square, square, p, reciprocal)
            if rest & 1:
                power = _multiply(power, square, p, reciprocal)
            rest >>= 1
        if power != 1:
            mask ^= 1 << bit
    return mask


@kernel(error_model="numpy")
def candidates(start: int, stop: int, bases: np.ndarray, primes: np.ndarray) -> list[tuple[int, int]]:
    """(n, mask) for the composites of the range that pass modulo each of their primes. Prime powers are not checked.

    ``primes`` holds those up to the square root of ``stop``.
    """
    everything = (1 << len(bases)) - 1
    tables = np.zeros((np.searchsorted(primes, _TABLE_BELOW), _TABLE_BELOW), np.int64)
    for index in range(len(tables)):
        for residue in range(primes[index] - 1):
            tables[index, residue] = _surviving(everything, bases, residue, primes[index])
    length = max(_SEGMENT, 2 * len(primes))
    masks, smooth = np.empty(length, np.int64), np.empty(length, np.int64)
    found = []
    for low in range(start, stop, length):
        size = min(length, stop - low)
        masks[:], smooth[:] = everything, 1
        for index, p in enumerate(primes):
            first = max(2, (low + p - 1) // p) * p - low
            residue = (low + first - 1) % (p - 1) if index < len(tables) else 0
            for i in range(first, size, p):
                smooth[i] *= p
                if index < len(tables):
                    masks[i] &= tables[index, residue]
                    residue = residue + 1 if residue < p - 2 else 0
                elif masks[i]:
                    masks[i] = _surviving(masks[i], bases, low + i - 1, p)
            power = p
            while first < size and power <= stop // p:
                power *= p
                for i in range(-low % power, size, power):
                    smooth[i] *= p
        for i in range(size):
            if masks[i] and smooth[i] > 1:
                cofactor = (low + i) // smooth[i]  # 1 or a prime, and n = smooth modulo cofactor - 1
                mask = masks[i] if cofactor == 1 else _surviving(masks[i], bases, smooth[i] - 1, cofactor)
                if mask:
                    found.append((low + i, mask))
    return found


def warm_up() -> None:
    candidates(2, 4, np.array([2], np.int64), np.array([2], np.int64))
