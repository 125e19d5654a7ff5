"""Solutions of f(x, y) = n for a word n. The twins are in ``_representations``."""

from __future__ import annotations

import math

import numpy as np

from polyff._runtime.jit import entry, routine
from polyff._runtime.llvm import product_difference
from polyff._runtime.word_kernel import extended_gcd, isqrt, montgomery_constants, sqrt_mod, times_mod
from qring._arith.form_kernel import reduction
from qring._arith.prime_kernel import prime_factors

_Scaled = tuple[int, int, int, int]  # a form, and the gcd of the solutions that it stands for
_Candidate = tuple[int, int, int, int, int]

_ROWS = 400  # trying so many values of y is quicker than factoring n
_ROW_DISCRIMINANTS = 1 << 40  # below this size, nothing overflows in those rows


@routine
def _roots(a: int, b: int, c: int, p: int, surd: int) -> tuple[int, int, int]:
    """The roots of a k^2 + bk + c modulo p, as the first, a step and a count. ``surd`` is a square root of D, or -1."""
    a, b, c = a % p, b % p, c % p
    if a == 0 and b == 0:
        return 0, 1, 0 if c else p
    if p == 2:
        return c, 1, 1 if a != b else 2 - 2 * c
    if a == 0:
        return times_mod(extended_gcd(b, p)[1] % p, -c % p, p), 0, 1
    if surd < 0:
        return 0, 0, 0
    inverse = extended_gcd(2 * a, p)[1] % p
    return times_mod(inverse, (-surd - b) % p, p), times_mod(inverse, 2 * surd % p, p), 2 if surd else 1


@routine
def _lifted(forms: list[_Scaled], p: int, surd: int) -> list[_Scaled]:
    """For each (a, b, c), the forms (ap, b + 2ka, .) with 0 <= k < p."""
    lifted = []
    inverse = montgomery_constants(p | 1)[0]
    for a, b, c, scale in forms:
        k, step, count = _roots(a, b, c, p, surd)
        for _ in range(count):
            middle = a * k + b
            value = product_difference(middle, k, c, -1)  # modulo 2^64; divided by p, it is a word
            last = value >> 1 if p == 2 else product_difference(value, inverse, 0, 0)
            lifted.append((a * p, middle + a * k, last, scale))
            k = (k + step) % p
    return lifted


@entry
def candidates(discriminant: int, root: int, n: int, primitive: bool) -> list[_Candidate]:
    """(a, b, c, x, y) for each orbit of solutions of any form of the discriminant. |n| and |D| are below 2^60."""
    sign, rest, parity = 1 if n > 0 else -1, abs(n), discriminant & 1
    forms = [(sign, parity, sign * (parity - discriminant >> 2), 1)]
    primes = np.empty(15, np.int64)
    for index in range(prime_factors(rest, primes)):
        p, exponent = primes[index], 0
        while rest % p == 0:
            rest, exponent = rest // p, exponent + 1
        surd = sqrt_mod(discriminant % p, p)
        level, forms = forms, forms[:0]
        for left in range(exponent, -1, -1):  # so many factors p are not yet in the forms of this level
            if left == 0 or (left % 2 == 0 and not primitive):
                for a, b, c, scale in level:
                    forms.append((a, b, c, scale * p ** (left // 2)))
            if left:
                level = _lifted(level, p, surd)
    found = []
    for a, b, c, scale in forms:
        a, b, c, _, q, _, s = reduction(a, b, c, root)
        found.append((a, b, c, scale * s, -scale * q))
    return found


@routine
def _by_rows(a: int, b: int, c: int, discriminant: int, n: int, primitive: bool) -> list[_Candidate]:
    """The ``candidates`` of one reduced definite form, by trying each y in 4an = (2ax + by)^2 - Dy^2."""
    found = []
    for y in range(isqrt(4 * a * n // -discriminant) + 1):
        square = 4 * a * n + discriminant * y * y
        root = isqrt(square)
        if root * root == square:
            for signed in range(-root, root + 1, max(2 * root, 1)):
                x, rest = divmod(signed - b * y, 2 * a)
                in_sector = x > 0 or (y > 0 and discriminant < -4)  # which has one point of each orbit
                if rest == 0 and in_sector and (not primitive or math.gcd(x, y) == 1):
                    found.append((a, b, c, x, y))
    return found


@entry
def definite_keys(a: int, b: int, c: int, discriminant: int, n: int, primitive: bool) -> list[tuple[int, int, int]]:
    """The least key (|y|, x, -y) of each orbit of solutions of a positive form. All the arguments are below 2^60."""
    root = np.int64(0)  # for a bare 0, numba would compile each callee once more
    a, b, c, p, q, r, s = reduction(a, b, c, root)
    turns = 6 + discriminant if discriminant >= -4 else 1  # the number of units, up to sign
    if -discriminant < _ROW_DISCRIMINANTS and n <= -discriminant * _ROWS**2 // (4 * a):
        found = _by_rows(a, b, c, discriminant, n, primitive)
    else:
        found = candidates(discriminant, root, n, primitive)
    keys = []
    for first, middle, _, u, v in found:
        if first == a and middle == b:
            best = (1 << 62, 0, 0)
            for _ in range(turns):
                x, y = u * p + v * r, u * q + v * s
                key = (abs(y), x, -y) if (x or y) > 0 else (abs(y), -x, y)
                if key < best:
                    best = key
                u, v = -v, u + b * v
            keys.append(best)
    return keys


def warm_up() -> None:
    definite_keys(1, 0, 1, -4, 5, False)
