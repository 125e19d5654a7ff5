"""Prime elements: their list, and the factors of an element whose norm is a word."""

from __future__ import annotations

import operator

import gmpy2

from polyff._arith.words import WORD, factor_word
from qring.quadratic._integers import elements, generators, prime_ideals, units
from qring.quadratic._integers.elements import Pair
from qring.quadratic._integers.units import UnitOf
from qring.quadratic._integers.words import KERNELS

WORD_CORNACCHIA = 1 << 60  # bounds the prime and -D
_REMEMBERED_BELOW = 1 << 10  # a ring keeps its prime elements above these rational primes
_SECONDS_PER_PRIME = 6e-6  # without the kernel


def up_to(D: int, max_norm: int, unit_of: UnitOf, force: bool) -> list[Pair]:
    """The canonical prime elements whose norm is at most ``max_norm`` in size, by that size and then by value."""
    found: list[tuple[int, Pair]] = []
    value = elements.by_value(D)
    for p in prime_ideals.rational_primes(max_norm, force):
        symbol = gmpy2.kronecker(D, p)
        if symbol < 0:
            if p * p <= max_norm:
                found.append((p * p, (p, 0)))
        elif (z := _above(D, p, symbol, unit_of)) is not None:
            z = units.canonical(D, z, unit_of)
            if symbol:
                y = units.canonical(D, elements.conjugate(D, z), unit_of)
                found += ((p, z), (p, y)) if value(z) < value(y) else ((p, y), (p, z))
            else:
                found.append((p, z))
    found.sort(key=operator.itemgetter(0))
    return [z for _, z in found]


def _above(D: int, p: int, symbol: int, unit_of: UnitOf) -> Pair | None:
    """An element of norm p or -p, for a prime that splits or ramifies; None if there is none."""
    if symbol and 2 < p < WORD_CORNACCHIA and 0 < -D < WORD_CORNACCHIA and KERNELS.repays(_SECONDS_PER_PRIME):
        z = KERNELS.compiled.cornacchia(D, p)
        return z if z[1] else None
    _, index, offset = prime_ideals.above(D, p)[0]
    return generators.some_generator(D, (1, int(index), int(offset)), unit_of)


def factor_small(
    D: int, z: Pair, unit_of: UnitOf, remembered: dict[int, list[Pair | None]]
) -> tuple[Pair, list[tuple[Pair, int]]] | None:
    """A unit, and canonical primes with their exponents by rising norm, if the norm is a word and they exist; or None.

    The norm is prime to the conductor. ``remembered`` is the ring's own store of the primes above small integers.
    """
    a, b, t, m = int(z[0]), int(z[1]), D & 1, D >> 2
    size = abs(a * (a + t * b) - m * b * b)
    if not 0 < size < WORD:
        return None
    found: list[tuple[int, int, Pair, int]] = []
    for p, left in factor_word(size).items():
        for prime in remembered.get(p) or _primes_that_may_divide(D, p, (a, b), unit_of, remembered):
            if prime is None:
                return None
            (c, e), count = prime, 0
            conjugate, scaled = c + t * e, m * e
            n = c * conjugate - scaled * e
            while count < left:
                x, y = a * conjugate - b * scaled, b * c - a * e
                if x % n or y % n:
                    break
                a, b, count = x // n, y // n, count + 1
            if count:
                found.append((abs(n), len(found), prime, count))
    return (a, b), [(prime, count) for _, _, prime, count in sorted(found)]


def _primes_that_may_divide(
    D: int, p: int, z: Pair, unit_of: UnitOf, remembered: dict[int, list[Pair | None]]
) -> list[Pair | None]:
    """Generators of the prime ideals above p that may hold z, whose norm p divides."""
    a, b = z
    is_known = p >= _REMEMBERED_BELOW and b % p
    ideals = [(1, p, a * pow(b, -1, p) % p)] if is_known else prime_ideals.above(D, p)
    found = (generators.generator(D, ideal, unit_of) for ideal in ideals)
    primes = [prime and (int(prime[0]), int(prime[1])) for prime in found]
    if p < _REMEMBERED_BELOW:
        remembered[p] = primes
    return primes
