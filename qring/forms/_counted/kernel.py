"""The reduced forms of one fundamental discriminant below 2^60, sorted by the largest prime of a.

With D = 4m + parity, a form that begins with a is a root x of x^2 + parity x - m modulo a, and b = 2x + parity. So the
forms are a tree, in which a grows by one prime at a time, and the primes fall.
"""

from __future__ import annotations

import math

import numpy as np

from polyff._arith.primes import primes
from polyff._runtime.jit import entry, routine
from polyff._runtime.word_kernel import extended_gcd, isqrt, kronecker, sqrt_mod
from qring.forms._counted import period
from qring.forms._counted.period import LARGE, RELATIVE_ERROR

_PRIMES = np.array(list(primes(2, (1 << 15) + 100)))  # past the square root of any a
_TABLED = 512  # square roots and inverses modulo a smaller prime are looked up
_DEPTH = 10  # an a below 2^30 has fewer primes


def _tables() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Where each prime's part begins; a square root of each residue, or -1; and its inverse."""
    places = np.zeros(_TABLED, np.int64)
    roots: list[int] = []
    inverses: list[int] = []
    for p in primes(2, _TABLED):
        squares = {x * x % p: x for x in range(p // 2 + 1)}
        places[p] = len(roots)
        roots += [squares.get(x, -1) for x in range(p)]
        inverses += [0, *(pow(x, -1, p) for x in range(1, p))]
    return places, np.array(roots, np.int32), np.array(inverses, np.int32)


_PLACES, _ROOTS, _INVERSES = _tables()

stride = entry(period.stride)


@routine
def prime_root(discriminant: int, p: int) -> int:
    """An x for the prime p, or -1 if p is inert."""
    if p == 2:
        return -1 if discriminant & 7 == 5 else discriminant >> 2 & 1
    residue = discriminant % p
    if p < _TABLED:
        root = int(_ROOTS[_PLACES[p] + residue])
    elif kronecker(residue, p) < 0:  # this is quicker than to find that there is no root
        return -1
    else:
        root = sqrt_mod(residue, p)
    if root < 0:
        return -1
    return (p - root if (root ^ discriminant) & 1 else root) >> 1


@routine
def _quotient(numerator: int, denominator: int, p: int) -> int:
    residue = denominator % p
    inverse = _INVERSES[_PLACES[p] + residue] if p < _TABLED else extended_gcd(residue, p)[1]
    return numerator * inverse % p


@routine
def _count(discriminant: int, a: int, b: int) -> float:
    """1 if a < c when this b of ``range(2 * a)`` is made least. If a = c, then b and -b share one class."""
    b = min(b, 2 * a - b)
    excess = b * b - discriminant - 4 * a * a
    return 0.5 if excess == 0 else 1.0 * (excess > 0)


@routine
def _factor(discriminant: int, root: int, real_root: float, a: int, b: int) -> float:
    """What the reduced (a, b, -c) and (c, b, -a) give to exp(hR), if a <= c."""
    b = root - (root - b + 2 * a) % (2 * a)
    gap = discriminant - b * b
    if gap == 4 * a * a:
        return (real_root + b) / (2 * a)
    return (real_root + b) ** 2 / gap if gap > 4 * a * a else 1.0


@routine
def _tree(discriminant: int, bound: int, root: int, p: int, x: int, ideals: np.ndarray, stack: np.ndarray) -> float:
    """The share of the forms whose a has the largest prime p. Of a split p, the root x stands for both."""
    parity, real_root = discriminant & 1, math.sqrt(abs(discriminant))
    is_split = discriminant % p != 0
    total, product = 0.0, 1.0
    a, depth, place = p, 0, 0
    while True:
        if place == 0 and discriminant < 0:
            total += (1 + is_split) * _count(discriminant, a, 2 * x + parity)
        elif place == 0:
            product *= _factor(discriminant, root, real_root, a, 2 * x + parity)
            if is_split:
                product *= _factor(discriminant, root, real_root, a, -2 * x - parity)
            if product > LARGE:
                total, product = total + math.log(product), 1.0
        q = ideals[place, 0]
        if q < p and a * q <= bound:
            stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3] = a, x, p, place + 1
            x += a * _quotient(ideals[place, 1] - x, a, q)
            a, p, depth, place = a * q, q, depth + 1, 0
        elif a * p <= bound and discriminant % p:  # Hensel's step
            x += a * _quotient(((discriminant >> 2) - x * (x + parity)) // a % p, 2 * x + parity, p)
            a, place = a * p, 0
        elif depth:
            depth -= 1
            a, x, p, place = stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3]
        else:
            return total if discriminant < 0 else total + math.log(product)


@routine
def _list_ideals(discriminant: int, most: int, ideals: np.ndarray) -> None:
    """Fill in (p, x) for the primes up to ``most``, and then a p that is too large."""
    count = 0
    for p in _PRIMES:
        if p > most:
            break
        x = prime_root(discriminant, p)
        if x >= 0:
            ideals[count, 0], ideals[count, 1] = p, x
            ideals[count + 1, 0], ideals[count + 1, 1] = p, (-x - (discriminant & 1)) % p
            count += 2 if discriminant % p else 1
    ideals[count, 0] = 1 << 31


@routine
def _mark_composites(composite: np.ndarray, low: int) -> None:
    for p in _PRIMES:
        if p * p >= low + len(composite):
            break
        for place in range(max(p * p - low, -low % p), len(composite), p):
            composite[place] = True


@entry
def share(discriminant: int, bound: int, low: int, high: int) -> float:
    """The part of h, or of hR, from the a <= bound whose largest prime is in ``range(low, high)``.

    It is -1 if one of those primes divides the conductor.
    """
    root, most = isqrt(abs(discriminant)), isqrt(bound)
    work, composite = np.empty((_DEPTH + 2 * most + 1, 4), np.int64), np.zeros(high - low, np.bool_)
    stack, ideals = work[:_DEPTH], work[_DEPTH:]
    _list_ideals(discriminant, most, ideals)
    _mark_composites(composite, low)
    total = 0.0
    if low == 2:  # a = 1 goes with the first primes
        real_root = math.sqrt(abs(discriminant))
        total = 1.0 if discriminant < 0 else math.log(_factor(discriminant, root, real_root, low - 1, discriminant))
    for p in range(low, high):
        if composite[p - low]:
            continue
        if discriminant % (p * p) == 0 and (p > 2 or discriminant & 8 == 0):
            return -1.0
        if discriminant < 0 and bound < 2 * p <= root and p >= _TABLED:  # no multiple counts, and any b will do
            total += 1 + kronecker(discriminant, p)
            continue
        x = prime_root(discriminant, p)
        if x >= 0:
            total += _tree(discriminant, bound, root, p, x, ideals, stack)
    return total


@entry
def short_period(discriminant: int) -> tuple[float, int]:
    """The regulator and the norm of the unit, in one call."""
    root = isqrt(discriminant)
    a, b = np.int64(1), root - ((root ^ discriminant) & 1)
    c, regulator, norm = (discriminant - b * b) >> 2, 0.0, 0
    while not norm:
        length, norm, a, b, c = stride(root, math.sqrt(discriminant), a, b, c)
        regulator += length
    return regulator, norm


@entry
def small_field(discriminant: int) -> tuple[int, float, int]:
    """The class number, regulator and norm of the unit, for |D| < 2^32. The first is 0 if D is not fundamental.

    It would be 0 too if hR / R were further from an integer than rounding allows.
    """
    bound = isqrt(-discriminant // 3 if discriminant < 0 else discriminant >> 2)
    total = share(discriminant, bound, np.int64(2), bound + 1)  # a bare 2 would be compiled for
    regulator, norm = (1.0, 1) if discriminant < 0 else short_period(discriminant)
    ratio = total / regulator
    number = int(ratio + 0.5)
    return number if abs(ratio - number) < ratio * RELATIVE_ERROR else 0, regulator, norm


def warm_up() -> None:
    small_field(5)
    short_period(5)
    share(5, 1, 2, 2)
    stride(2, math.sqrt(5), 1, 1, 1)
