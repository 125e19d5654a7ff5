"""The primality and the primes of an integer below 2^63. ``primality.is_prime`` and ``factor_word`` are its twins."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from polyff._arith.primes import primes
from polyff._runtime.jit import entry, routine
from polyff._runtime.llvm import bit_length, product_difference, trailing_zeros
from polyff._runtime.word_kernel import (
    kronecker,
    minus_mod,
    montgomery_constants,
    montgomery_power,
    montgomery_product,
    plus_mod,
    times_mod,
)

MOST_PRIMES = 15  # the product of the first 16 is past 2^63

TRIAL_BOUND = 1000
_ODD_PRIMES = list(primes(3, TRIAL_BOUND))
_DIVISORS = np.array(_ODD_PRIMES, np.int64)
_INVERSES = np.array([pow(p, -1, 2**64) for p in _ODD_PRIMES], np.uint64).view(np.int64)
_MOST_QUOTIENTS = (2**63 - 1) // _DIVISORS
_STEPS_PER_GCD = 64


@routine
def _exact_quotient(n: int, place: int) -> int:
    """n > 0 over the odd prime at this place, or 0 if there is a remainder. It takes a product, and no division."""
    quotient = product_difference(n, _INVERSES[place], 0, 0)
    return quotient if 0 < quotient <= _MOST_QUOTIENTS[place] else 0


@routine
def _small_factor(n: int) -> int:
    """The least prime below the trial bound that divides n > 0, or 0."""
    if n & 1 == 0:
        return 2
    for place in range(len(_DIVISORS)):
        if _exact_quotient(n, place):
            return _DIVISORS[place]
    return 0


@routine
def _passes_base_2(n: int) -> bool:
    inverse, one = montgomery_constants(n)
    twos = trailing_zeros(n - 1)
    value = montgomery_power(plus_mod(one, one, n), n >> twos, n, inverse, one)
    if value == one:
        return True
    for _ in range(twos):
        if value == n - one:
            return True
        value = montgomery_product(value, value, n, inverse)
    return False


@routine
def _passes_lucas(n: int) -> bool:
    """As ``passes_strong_lucas``, for an n with no small factor. x^k is constant + ux, where x^2 = x - q.

    A square ends the search for D at a prime of its own, and modulo a prime of D no term of the test is 0.
    """
    discriminant, symbol = -3, 1
    while symbol == 1:
        discriminant = -discriminant - 2 if discriminant > 0 else 2 - discriminant
        symbol = kronecker(discriminant, n)
    inverse, one = montgomery_constants(n)
    minus_q = times_mod(one, (discriminant - 1) // 4 % n, n)
    twos = trailing_zeros(n + 1)
    constant, u = 0, one
    for position in range(bit_length(n + 1) - 1, 0, -1):
        trace = plus_mod(plus_mod(constant, constant, n), u, n)
        if (position == twos and u == 0) or (position <= twos and trace == 0):
            return True
        scaled = montgomery_product(minus_q, montgomery_product(u, u, n, inverse), n, inverse)
        constant = plus_mod(montgomery_product(constant, constant, n, inverse), scaled, n)
        u = montgomery_product(trace, u, n, inverse)
        if (n + 1) >> (position - 1) & 1:
            constant, u = montgomery_product(minus_q, u, n, inverse), plus_mod(constant, u, n)
    return False


@entry
def first_failure(n: int) -> int:
    """0 for a prime n > 1. For a composite: its least prime if that is small, or -1 for base 2, or -2 for Lucas."""
    factor = _small_factor(n)
    if factor:
        return factor if factor < n else 0
    if n < TRIAL_BOUND**2:
        return 0
    if not _passes_base_2(n):
        return -1
    return 0 if _passes_lucas(n) else -2


@routine
def is_prime(n: int) -> bool:
    """By trial division and the Baillie-PSW test, which is a proof at this size."""
    return n > 1 and first_failure(n) == 0


@routine
def _split(n: int) -> int:
    """A proper divisor of an odd composite, by Brent's form of Pollard's rho method."""
    inverse, _ = montgomery_constants(n)
    shift, batch = 1, _STEPS_PER_GCD
    while True:
        point, kept, product, common, step = 2, 2, 1, 1, 0
        while common == 1:
            step += 1
            point = plus_mod(montgomery_product(point, point, n, inverse), shift, n)
            product = montgomery_product(product, minus_mod(point, kept, n), n, inverse)
            if step & (batch - 1) == 0:
                common = math.gcd(product, n)
            if step & (step - 1) == 0:
                kept = point
        if common < n:
            return common
        shift, batch = shift + 1, max(batch // 8, 1)  # all the primes came at once


@routine
def prime_factors(n: int, found: NDArray[np.int64]) -> int:
    """Write the distinct primes of n > 0, rising, to an array of ``MOST_PRIMES``. Returns how many there are."""
    count = 0
    if n & 1 == 0:
        found[0], count, n = 2, 1, n >> trailing_zeros(n)
    for place in range(len(_DIVISORS)):
        if _DIVISORS[place] ** 2 > n:
            break
        if _exact_quotient(n, place):
            found[count], count = _DIVISORS[place], count + 1
        while _exact_quotient(n, place):
            n = _exact_quotient(n, place)
    while n > 1:
        prime = n
        while prime >= TRIAL_BOUND**2 and not is_prime(prime):
            prime = _split(prime)
        while n % prime == 0:
            n //= prime
        place, count = count, count + 1
        while place and found[place - 1] > prime:
            found[place], place = found[place - 1], place - 1
        found[place] = prime
    return count


def warm_up() -> None:
    first_failure(2)
