"""Orders, generators, roots and logarithms modulo an n below 2^63. The general code of ``Residues`` is their twin."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

from polyff._runtime.jit import entry, routine
from polyff._runtime.llvm import bit_length, high_product, product_difference
from polyff._runtime.word_kernel import extended_gcd, isqrt, power_mod, sqrt_mod, times_mod
from qring._arith.prime_kernel import MOST_PRIMES, is_prime, prime_factors

Words = NDArray[np.int64]

NONE, DECLINED = -1, -2  # there is no answer; the general code must find it

_MOST_ROOTS = 1 << 12
_LARGEST_PRIME = 1 << 36  # of the order of a base: its table of baby steps has 16 MB at most
_SCRAMBLER = 0x5851F42D4C957F2D


@routine
def _totient(n: int, facts: Words) -> int:
    """It is kept in the last of the facts, after its primes and a 0, so that a modulus is factored only once."""
    if facts[-1] == 0:
        totient = n
        for place in range(prime_factors(n, facts)):
            totient -= totient // facts[place]
        facts[prime_factors(totient, facts)] = 0
        facts[-1] = totient
    return facts[-1]


@entry
def _order(a: int, n: int, facts: Words) -> int:
    order, place = _totient(n, facts), 0
    if math.gcd(a, n) != 1:
        return NONE
    while facts[place]:
        while order % facts[place] == 0 and power_mod(a, order // facts[place], n) == 1:
            order //= facts[place]
        place += 1
    return order


@routine
def _first_generator(p: int, order: int, primes: Words) -> int:
    """Of the group of this order modulo a prime. It is the ((p - 1)/order)-th power of the least number that serves."""
    candidate = 0
    while True:
        candidate, place = candidate + 1, 0
        while primes[place] and power_mod(candidate, (p - 1) // primes[place], p) != 1:
            place += 1
        if primes[place] == 0:
            return power_mod(candidate, (p - 1) // order, p)


@entry
def _generator(n: int, facts: Words) -> int:
    return _first_generator(n, n - 1, facts) if _totient(n, facts) == n - 1 else DECLINED


@routine
def _inverse(a: int, n: int) -> int:
    return extended_gcd(a % n, n)[1] % n


@routine
def _slot(table: Words, value: int) -> int:
    """The even place that holds the value, or else the free one for it. Its exponent is in the next."""
    place = 2 * high_product(product_difference(value, _SCRAMBLER, 0, 0), len(table) // 2)
    while table[place] != 0 and table[place] != value:
        place = (place + 2) & (len(table) - 1)
    return place


@routine
def _prime_log(target: int, base: int, prime: int, n: int) -> int:
    """By baby steps and giant steps, for a base of prime order."""
    length = isqrt(prime)
    table, value = np.zeros(4 << bit_length(length), np.int64), 1
    for baby in range(length):
        place = _slot(table, value)
        table[place], table[place + 1] = value, baby
        value = times_mod(value, base, n)
    step = power_mod(base, prime - length, n)
    for giant in range(0, prime, length):
        place = _slot(table, target)
        if table[place]:
            return giant + table[place + 1]
        target = times_mod(target, step, n)
    return NONE


@routine
def _log_of_order(target: int, base: int, order: int, primes: Words, n: int) -> int:
    """Pohlig and Hellman's reduction, a digit at a time. ``primes`` has those of the base's order, and ends with 0."""
    x, solved, place = 0, 1, 0
    while solved < order:
        prime, rest = primes[place], order // solved
        if rest % prime:
            place += 1
            continue
        left = times_mod(target, power_mod(base, order - x, n), n)
        digit = _prime_log(power_mod(left, rest // prime, n), power_mod(base, order // prime, n), prime, n)
        if digit == NONE:
            return NONE
        x, solved = x + solved * digit, solved * prime
    return x if power_mod(base, x, n) == target else NONE


@entry
def _log(target: int, base: int, n: int, facts: Words) -> int:
    order, place = _order(base, n, facts), 0
    if order == NONE:
        return DECLINED
    while facts[place]:
        if facts[place] > _LARGEST_PRIME and order % facts[place] == 0:
            return DECLINED
        place += 1
    return _log_of_order(target, base, order, facts, n)


@entry
def _roots(a: int, k: int, p: int) -> tuple[int, int]:
    """One k-th root of a unit modulo a prime, and the root of unity that gives the others; as ``cyclic_roots``."""
    count = math.gcd(k, p - 1)
    if a == 0 or count > _MOST_ROOTS or not is_prime(p):
        return DECLINED, 0
    if k == 2:
        return sqrt_mod(a, p), p - 1
    if power_mod(a, (p - 1) // count, p) != 1:
        return NONE, 0
    primes, rough = np.zeros(MOST_PRIMES + 1, np.int64), p - 1
    for place in range(prime_factors(count, primes)):
        while rough % primes[place] == 0:
            rough //= primes[place]
    smooth = (p - 1) // rough
    generator, cycle = _first_generator(p, smooth, primes), smooth // count
    log = _log_of_order(power_mod(a, rough * _inverse(rough, smooth), p), generator, smooth, primes, p)
    smooth_root = power_mod(generator, times_mod(log // count, _inverse(k // count, cycle), cycle), p)
    rough_root = power_mod(a, smooth * times_mod(_inverse(k, rough), _inverse(smooth, rough), rough), p)
    return times_mod(smooth_root, rough_root, p), power_mod(generator, cycle, p)


class Word:
    """The ``Compiled`` arithmetic of Z/n, for 1 < n < 2^63."""

    __slots__ = ("_facts", "_n")

    def __init__(self, n: int) -> None:
        self._n = n
        self._facts: Words | None = None

    def _run(self, kernel: Callable[..., int], *residues: int) -> int:
        """The first call fills the facts. Only then are they kept, so that no other thread sees them half written."""
        facts = np.zeros(MOST_PRIMES + 2, np.int64) if self._facts is None else self._facts
        answer = kernel(*residues, self._n, facts)
        self._facts = facts
        return answer

    def order(self, a: Any) -> int | None:
        order = self._run(_order, int(a))
        return None if order == NONE else order

    def generator(self) -> Any:
        generator = self._run(_generator)
        return None if generator == DECLINED else mpz(generator)

    def log(self, target: Any, base: Any) -> int | None:
        log = self._run(_log, int(target), int(base))
        return None if log == DECLINED else log

    def roots(self, a: Any, k: int) -> list[Any] | None:
        n = self._n
        first, unity = _roots(int(a), k if k < n else k % (n - 1), n)
        if first < 0:
            return None if first == DECLINED else []
        roots, root = [mpz(first)], first * unity % n
        while root != first:
            roots.append(mpz(root))
            root = root * unity % n
        roots.sort()
        return roots


def warm_up() -> None:
    word = Word(7)
    word.order(2), word.generator(), word.log(2, 3), word.roots(1, 3)
