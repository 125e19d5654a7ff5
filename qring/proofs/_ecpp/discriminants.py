"""Imaginary quadratic discriminants, cheapest first, and their class polynomials modulo a prime."""

from __future__ import annotations

import functools
import itertools
import math
import operator
from collections.abc import Mapping
from typing import Any, NamedTuple

import gmpy2

from polyff._arith.primes import primes
from polyff._runtime.cancelling import checkpoint
from qring._arith.forms import reduced_forms
from qring.proofs._ecpp.field import PrimeField

# A new prime costs a square root, and a high degree a slow root of the class polynomial. One unit of the degree
# squared counts as this much in the largest prime. Checked by ``python -m benchmarks.tuning ecpp``.
_DEGREE_WEIGHT = 12
_GUARD_BITS = 64


class Discriminant(NamedTuple):
    """A fundamental discriminant.

    Attributes:
        value: D itself, which is negative.
        primes: The prime discriminants whose product is D.
        degree: The number of classes in one genus.
    """

    value: int
    primes: tuple[int, ...]
    degree: int


@functools.cache
def discriminants(bound: int) -> tuple[Discriminant, ...]:
    """Those with -D below the bound, in the order in which a prover should try them."""
    class_numbers = [0] * bound
    for a in range(1, math.isqrt(bound // 3) + 1):
        checkpoint()
        for b in range(a + 1):
            first = 4 * a * a - b * b  # the reduced forms (a, b, c) and (a, -b, c), from c = a up
            weight = 2 if 0 < b < a else 1
            if first < bound:
                class_numbers[first :: 4 * a] = [count + weight for count in class_numbers[first :: 4 * a]]
                class_numbers[first] -= weight - 1
    table = [
        Discriminant(-size, parts, class_numbers[size] >> (len(parts) - 1))
        for size, parts in _fundamental(bound).items()
    ]
    return tuple(sorted(table, key=lambda d: (max(map(abs, d.primes)) + _DEGREE_WEIGHT * d.degree**2, -d.value)))


def _fundamental(bound: int) -> dict[int, tuple[int, ...]]:
    """The prime discriminants of each fundamental D, by -D."""
    odd_primes = [p if p % 4 == 1 else -p for p in primes(3, bound)]
    products: list[tuple[int, tuple[int, ...], int]] = [(1, (), 0), *((two, (two,), 0) for two in (-4, 8, -8))]
    for value, parts, start in products:  # the list grows as it is read
        for index in range(start, len(odd_primes)):
            prime = odd_primes[index]
            if abs(value * prime) >= bound:
                break
            products.append((value * prime, (*parts, prime), index + 1))
    return {-value: parts for value, parts, _ in products if value < 0}


def j_invariant(discriminant: Discriminant, roots: Mapping[int, Any], field: PrimeField) -> Any:
    """A root of the Hilbert class polynomial. ``roots`` has a square root of each prime discriminant."""
    n = field.n
    total = [0] * (discriminant.degree + 1)
    for parts, coefficients in genus_factor(discriminant):
        radical = math.prod(roots[prime] for prime in parts) % n
        total = [so_far + coefficient * radical for so_far, coefficient in zip(total, coefficients, strict=True)]
    scale = field.inverse(total[-1])
    return field.root([coefficient * scale for coefficient in total])


@functools.lru_cache(maxsize=2048)
def genus_factor(discriminant: Discriminant) -> list[tuple[tuple[int, ...], list[int]]]:
    """A multiple of one factor of the class polynomial over the genus field.

    It is a sum of terms (primes, coefficients): an integer polynomial, times the square roots of those primes.
    The factors of all genera are conjugate, so a sum of them with signs is such a term. Floats find it, and the
    checker sees the curve that results. They are gmpy2's, whose precision belongs to the thread: FLINT's is global.
    """
    genera: dict[tuple[int, ...], list[tuple[int, int]]] = {}
    for a, b, c in reduced_forms(discriminant.value):
        characters = tuple(gmpy2.kronecker(p, a) or gmpy2.kronecker(p, c) for p in discriminant.primes)
        genera.setdefault(characters, []).append((a, b))
    # At a reduced form, |j| + 1 is below 16 exp(pi sqrt(-D) / a).
    unit = math.pi * math.sqrt(-discriminant.value) / math.log(2)
    height = max(sum(unit / a + 4 for a, _ in forms) for forms in genera.values())
    terms = []
    with gmpy2.context(precision=int(height) + _GUARD_BITS):
        factors = {signs: _polynomial(discriminant.value, forms) for signs, forms in genera.items()}
        for chosen in itertools.product((False, True), repeat=len(discriminant.primes)):
            parts = tuple(itertools.compress(discriminant.primes, chosen))
            if math.prod(parts) < 0:
                continue
            radical = math.prod(gmpy2.sqrt(gmpy2.mpc(prime)) for prime in parts).real
            weights = [math.prod(itertools.compress(signs, chosen)) for signs in factors]
            sums = (sum(map(operator.mul, weights, column)) for column in zip(*factors.values(), strict=True))
            terms.append((parts, [int(gmpy2.rint(2 * total / radical)) for total in sums]))
            checkpoint()
    return terms


def _polynomial(discriminant: int, forms: list[tuple[int, int]]) -> list[Any]:
    """The product of x - j over these forms (a, b), from the constant up. A genus holds each inverse, so it is real."""
    product = [gmpy2.mpc(1)]
    for a, b in forms:
        checkpoint()
        j = _modular_j(gmpy2.exp(-gmpy2.const_pi() * gmpy2.mpc(gmpy2.sqrt(-discriminant), b) / a))
        product = [lower - j * own for lower, own in itertools.pairwise([0, *product, 0])]
    return [coefficient.real for coefficient in product]


def _modular_j(q: Any) -> Any:
    """j = (256f + 1)^3 / f at q = exp(2 pi i tau), where f = Delta(2 tau) / Delta(tau)."""
    ratio = _euler_product(q * q) / _euler_product(q)
    eighth = gmpy2.square(gmpy2.square(gmpy2.square(ratio)))
    f = q * eighth * eighth * eighth
    base = 256 * f + 1
    return base * base * base / f


def _euler_product(q: Any) -> Any:
    """The product of all 1 - q^k, by the series of pentagonal numbers."""
    total, term, power = 1, 1, 1
    step, cube = -q, q * q * q
    for _ in range(1, math.isqrt(gmpy2.get_context().precision // max(1, -gmpy2.get_exp(abs(q)))) + 2):
        term, power = term * step, power * q  # (-1)^k q^(k(3k - 1)/2), and q^k
        total += term * (1 + power)
        step *= cube
    return total
