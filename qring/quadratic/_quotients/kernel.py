"""Orders and square roots in a quadratic ring modulo an integer below 2^31. The general code is their twin."""

from __future__ import annotations

import math

import numpy as np
from gmpy2 import mpz

from polyff._runtime.jit import entry
from polyff._runtime.llvm import bit_length
from polyff._runtime.word_kernel import extended_gcd, kronecker, sqrt_mod
from qring._arith.prime_kernel import MOST_PRIMES, is_prime, prime_factors
from qring.quadratic._integers.elements import Pair
from qring.quadratic._integers.kernel import power

_NONE, _DECLINED = -1, -2


@entry
def _order(t: int, m: int, n: int, a: int, b: int) -> int:
    """0 for a non-unit. The number of units is below n^2, and each of its primes divides some p - 1, p or p + 1."""
    if math.gcd(a * ((a + t * b) % n) - m * (b * b % n), n) != 1:
        return 0
    primes, factors, order = np.empty(MOST_PRIMES, np.int64), np.empty(MOST_PRIMES, np.int64), n * n
    count = prime_factors(n, primes)
    for p in primes[:count]:
        order = order // (p * p) * (p - 1) * (p - kronecker(4 * m + t, p))
    for p in primes[:count]:
        for part in range(p - 1, p + 2):
            for q in factors[: prime_factors(part, factors)]:
                while order % q == 0 and power(t, m, n, 1, 0, a, b, order // q, bit_length(order)) == (1, 0):
                    order //= q
    return order


@entry
def _square_root(t: int, m: int, p: int, a: int, b: int) -> tuple[int, int]:
    """Modulo an odd inert prime. A root x of norm s has Tr(x)^2 = Tr(z) + 2s, and x = (z + s)/Tr(x)."""
    if p == 2 or kronecker(4 * m + t, p) != -1 or not is_prime(p):
        return _DECLINED, 0
    norm = sqrt_mod((a * ((a + t * b) % p) - m * (b * b % p)) % p, p)
    if norm < 0:
        return _NONE, 0
    for s in (norm, -norm):
        trace = sqrt_mod((2 * a + t * b + 2 * s) % p, p)
        if trace > 0:
            inverse = extended_gcd(trace, p)[1]
            return (a + s) * inverse % p, b * inverse % p
    scale = sqrt_mod(a * extended_gcd((4 * m + t) % p, p)[1] % p, p)  # the trace is 0, so x is a multiple of sqrt(D)
    return -t * scale % p, 2 * scale % p


class PairWord:
    """The ``Compiled`` arithmetic of the order of discriminant D modulo an integer 1 < n < 2^31."""

    __slots__ = ("_constants",)

    def __init__(self, D: int, n: int) -> None:
        self._constants = D & 1, (D >> 2) % n, n

    def order(self, z: Pair) -> int | None:
        return _order(*self._constants, int(z[0]), int(z[1])) or None

    def generator(self) -> None:
        return None

    def log(self, target: Pair, base: Pair) -> None:
        return None

    def roots(self, z: Pair, k: int) -> list[Pair] | None:
        a, b = _square_root(*self._constants, int(z[0]), int(z[1])) if k == 2 else (_DECLINED, 0)
        if a < 0:
            return None if a == _DECLINED else []
        p = self._constants[2]
        return [(mpz(x), mpz(y)) for x, y in sorted({(a, b), (-a % p, -b % p)})]


def warm_up() -> None:
    word = PairWord(-4, 3)
    word.order((1, 1)), word.roots((1, 1), 2)
