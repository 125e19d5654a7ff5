"""Arithmetic on one word, for other kernels to call. Python's own integers and gmpy2 are its twin.

Every argument and result is an int64. A modulus n has 0 < n < 2^63, and a residue lies in ``range(n)``.
"""

from __future__ import annotations

import math

from polyff._runtime.jit import routine
from polyff._runtime.llvm import bit_length, high_product, product_difference, trailing_zeros

_SHORT = 1 << 49
_MAX_ROOT = math.isqrt(2**63 - 1)


@routine
def plus_mod(a: int, b: int, n: int) -> int:
    total = a - (n - b)
    return total + n if total < 0 else total


@routine
def minus_mod(a: int, b: int, n: int) -> int:
    return a - b + n if a < b else a - b


@routine
def _times_short(a: int, b: int, n: int) -> int:
    """For 0 <= b < 2^49. The quotient is below b, so five roundings move it by less than 1/2, and |rest| < n."""
    rest = product_difference(a, b, int(a / n * b + 0.5), n)
    return rest + n if rest < 0 else rest


@routine
def times_mod(a: int, b: int, n: int) -> int:
    """For any modulus. In a long chain modulo an odd one, ``montgomery_product`` is faster."""
    if b < _SHORT:
        return _times_short(a, b, n)
    high = _times_short(_times_short(a, b >> 32, n), 1 << 32, n)
    return plus_mod(high, _times_short(a, b & 0xFFFFFFFF, n), n)


@routine
def montgomery_constants(n: int) -> tuple[int, int]:
    """1/n modulo 2^64, and 2^64 modulo n, for odd n. The second stands for 1: x stands as ``times_mod(x, one, n)``."""
    inverse = n  # right to 3 bits, and each of Newton's steps doubles that
    for _ in range(5):
        inverse = product_difference(inverse, 2, inverse * inverse, n)
    return inverse, _times_short((1 << 62) % n, 4, n)


@routine
def montgomery_product(a: int, b: int, n: int, inverse: int) -> int:
    """ab / 2^64 modulo an odd n. With b = 1 it gives the residue that a stands for."""
    return minus_mod(high_product(a, b), high_product(a * b * inverse, n), n)


@routine
def montgomery_power(a: int, exponent: int, n: int, inverse: int, one: int) -> int:
    power = one
    while exponent:
        if exponent & 1:
            power = montgomery_product(power, a, n, inverse)
        a = montgomery_product(a, a, n, inverse)
        exponent >>= 1
    return power


@routine
def power_mod(a: int, exponent: int, n: int) -> int:
    """For any modulus, and an exponent of 0 or more."""
    if n & 1:
        inverse, one = montgomery_constants(n)
        return montgomery_product(montgomery_power(times_mod(a, one, n), exponent, n, inverse, one), 1 % n, n, inverse)
    power = 1 % n
    for place in range(bit_length(exponent) - 1, -1, -1):
        power = times_mod(power, power, n)
        if exponent >> place & 1:
            power = times_mod(power, a, n)
    return power


@routine
def extended_gcd(a: int, b: int) -> tuple[int, int, int]:
    """(g, u, v) with g = gcd(a, b) = ua + vb, for a and b of 0 or more. numba has ``math.gcd`` itself."""
    u, v, next_u, next_v = 1, 0, 0, 1
    while b:
        quotient = a // b
        a, b = b, a - quotient * b
        u, next_u = next_u, u - quotient * next_u
        v, next_v = next_v, v - quotient * next_v
    return a, u, v


@routine
def isqrt(a: int) -> int:
    """The floor of the square root of a >= 0. The float is off by one at most."""
    root = min(int(math.sqrt(a)), _MAX_ROOT)
    if root * root > a:
        return root - 1
    return root + 1 if a - root * root > 2 * root else root


@routine
def kronecker(a: int, n: int) -> int:
    """The symbol (a/n), for a of either sign and n > 0."""
    twos = trailing_zeros(n)
    if twos and not a & 1:
        return 0
    flips = twos & (a >> 1 ^ a >> 2)  # only the lowest bit counts; (a/2) is -1 for a = 3 or 5 modulo 8
    n >>= twos
    a %= n
    while a:
        twos = trailing_zeros(a)
        a >>= twos
        flips ^= twos & (n >> 1 ^ n >> 2) ^ (a & n) >> 1
        a, n = n % a, a
    return 1 - 2 * (flips & 1) if n == 1 else 0


@routine
def sqrt_mod(a: int, p: int) -> int:
    """A square root modulo the prime p, by Tonelli and Shanks, or -1 if there is none."""
    if a == 0 or p == 2:
        return a
    inverse, one = montgomery_constants(p)
    twos = trailing_zeros(p - 1)
    odd, a = p >> twos, times_mod(a, one, p)
    half = montgomery_power(a, odd >> 1, p, inverse, one)
    root = montgomery_product(half, a, p, inverse)
    error = montgomery_product(half, root, p, inverse)  # root^2 = a * error, and the order of error is a power of 2
    generator = 0  # of the group of order 2^twos
    while error != one:
        order, power = 0, error
        while power != one and order < twos:
            order, power = order + 1, montgomery_product(power, power, p, inverse)
        if order == twos:
            return -1
        if generator == 0:
            generator = 2
            while kronecker(generator, p) == 1:
                generator += 1
            generator = montgomery_power(times_mod(generator, one, p), odd, p, inverse, one)
        step = montgomery_power(generator, 1 << twos - order - 1, p, inverse, one)
        twos, generator = order, montgomery_product(step, step, p, inverse)
        root, error = montgomery_product(root, step, p, inverse), montgomery_product(error, generator, p, inverse)
    return montgomery_product(root, 1, p, inverse)
