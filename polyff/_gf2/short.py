"""The bridge from Python integers to the kernels for GF(2) polynomials of a word or two.

The caller keeps to ``SHORT_DEGREE`` and ``SHORT_BITS`` of ``polyff._gf2.paths``.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable

import numpy as np

from polyff._arith.bounded import Factored
from polyff._gf2 import short_kernel
from polyff._gf2.paths import KernelPath, default_path
from polyff._gf2.wide import BYTES


def _packed(values: Iterable[int]) -> bytes:
    return b"".join([value.to_bytes(BYTES, "little") for value in values])


def _unpacked(results: bytearray, count: int) -> list[int]:
    return [int.from_bytes(results[start : start + BYTES], "little") for start in range(0, count * BYTES, BYTES)]


@functools.cache
def _cofactors(r: int, group: Factored) -> tuple[bytes, list[int]]:
    """(2^r - 1)/q for each prime power q that divides it, and the prime of each. ``group`` has all those primes.

    x has the order 2^r - 1 over the product of the primes of those cofactors e for which x^e = 1.
    """
    n = (1 << r) - 1
    powers = [(prime, k) for prime, most in group.exponents(n).items() for k in range(1, most + 1)]
    return _packed(n // prime**k for prime, k in powers), [prime for prime, _ in powers]


class ShortKernels:
    """The kernels of one path. All widths of vector share those for two words."""

    def __init__(self, path: KernelPath) -> None:
        self._tag = path.tag[:2]

    def is_irreducible(self, f: int) -> bool:
        return short_kernel.is_irreducible(self._tag, f.to_bytes(BYTES, "little"))

    def order(self, f: int, group: Factored) -> int:
        """The order of x modulo an irreducible polynomial other than x."""
        r, given = f.bit_length() - 1, f.to_bytes(BYTES, "little")
        exponents, primes = _cofactors(r, group)
        order = (1 << r) - 1
        while (index := short_kernel.first_that_gives_one(self._tag, given, exponents)) >= 0:
            order //= primes[index]
            exponents, primes = exponents[(index + 1) * BYTES :], primes[index + 1 :]
        return order

    def sift(self, candidates: range, group: Factored | None) -> list[int]:
        """Of the odd polynomials that share some high terms: the irreducible ones, or with a group, the primitive."""
        flags = bytearray(len(candidates))
        exponents = _cofactors(candidates[0].bit_length() - 1, group)[0] if group else b""
        short_kernel.sift(self._tag, _packed(candidates[:1]), exponents, flags)
        return [candidates[index] for index in np.flatnonzero(np.frombuffer(flags, bool)).tolist()]

    def factors(self, f: int) -> list[tuple[int, int]]:
        """The irreducible factors of a polynomial of positive degree, rising, each with its multiplicity."""
        results = bytearray(BYTES * f.bit_length())
        found = _unpacked(results, short_kernel.factor(self._tag, f.to_bytes(BYTES, "little"), results))
        return [(factor, found.count(factor)) for factor in sorted(set(found))]

    def divide(self, a: int, b: int) -> tuple[int, int]:
        results = bytearray(2 * BYTES)
        short_kernel.divide(a.to_bytes(BYTES, "little") + b.to_bytes(BYTES, "little"), results)
        return int.from_bytes(results[:BYTES], "little"), int.from_bytes(results[BYTES:], "little")

    def gcd(self, a: int, b: int) -> int:
        results = bytearray(BYTES)
        short_kernel.gcd(a.to_bytes(BYTES, "little") + b.to_bytes(BYTES, "little"), results)
        return int.from_bytes(results, "little")

    def power_modulo(self, base: int, exponent: int, f: int) -> int:
        """For a base of lower degree than f."""
        results = bytearray(BYTES)
        short_kernel.power_modulo(self._tag, _packed((base, exponent, f)), results)
        return int.from_bytes(results, "little")


def warm_up() -> None:
    path = default_path()
    assert path is not None
    kernels = ShortKernels(path)
    kernels.is_irreducible(7)
    kernels.order(7, Factored((3,), 1))
    kernels.sift(range(5, 8, 2), None)
    kernels.factors(7)
    kernels.divide(7, 3)
    kernels.gcd(7, 3)
    kernels.power_modulo(2, 3, 7)
