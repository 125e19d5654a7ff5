"""The check of a step by a Kummer extension. docs/theorems.md has the theorem and its proof."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

import gmpy2
from gmpy2 import comb, gcd, mpz

from polyff._runtime.arguments import brief
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from polyff._runtime.slices import interruptibly
from polyff._runtime.threads import in_order
from qring.proofs._certificates.conditions import require
from qring.proofs._certificates.steps import KummerStep
from qring.proofs._certificates.work import square_seconds

_THREADED_SECONDS = 1e-3  # a shorter square is not worth a thread
_GIL_FREE = gmpy2.context(allow_release_gil=True)


def check_kummer(step: KummerStep, workers: int = 1) -> None:
    """After Bernstein: these conditions make n a power of a prime. R is (Z/n)[y]/f, and N = n^d is its size.

    The x - s and their images under x -> x^N generate a group, in a field whose characteristic p divides n. The
    product of binomials is a lower bound on its size. Were n no power of p, Minkowski's theorem would give a
    smaller upper bound.
    """
    n, e, c, c_minus, d = mpz(step.n), step.e, step.c, step.c_minus, len(step.f)
    require(not gmpy2.is_power(n), "n must be no perfect power")
    require(d > 0, "f must have a degree d of at least 1")
    require(step.bases, "there must be a base")
    require(e > c >= c_minus >= 0, "e > c >= c_minus >= 0 must hold")
    size, generators = n**d, e * len(step.bases)
    require((size - 1) % e == 0, "e must divide n^d - 1")
    count = comb(generators, c_minus) * comb(c, c_minus) * comb(generators - c_minus + e - 1 - c, e - 1 - c)
    require(count >= size ** (math.isqrt((e - 1) // 3) + 1), "the binomials must reach (n^d)^ceil(sqrt(e/3))")
    ring = Quotient(n, step.f, 1)
    require(ring.power(0, size - 1) == [1], "y^(n^d - 1) must be 1 modulo f")
    for q in _prime_factors(e):
        difference = ring.plus(ring.power(0, (size - 1) // q), [-1])
        require(ring.is_unit(difference), f"y^((n^d - 1)/{q}) - 1 must be a unit modulo f")
    _require_distinct_bases(n, ring, e, step.bases)
    image: list[mpz] = []
    for degree, coefficient in enumerate([*step.f, 1]):
        if coefficient:
            image = ring.plus(image, [coefficient * value for value in ring.power(0, n * degree)])
    require(not image, "f(y^n) must be 0 modulo f")
    extension, frobenius = Quotient(n, step.f, e, workers), [mpz(0)] * (d * e)
    for degree, value in enumerate(ring.power(0, n // e)):  # x^n = x^(n mod e) y^floor(n/e), where y = x^e
        frobenius[degree * e + n % e] = value
    for s in step.bases:
        holds = extension.power(s, n) == extension.plus(frobenius, [-s])
        require(holds, f"(x - s)^n must be x^n - s modulo f(x^e), for s = {brief(s)}")


def _require_distinct_bases(n: mpz, ring: Quotient, e: int, bases: Sequence[int]) -> None:
    powers: list[mpz] = []
    for s in bases:
        checkpoint()
        power, named = gmpy2.powmod(s, e, n), f"for s = {brief(s)}"
        require(gcd(s, n) == 1, f"s must be coprime to n, {named}")
        require(ring.is_unit(ring.plus([0, -1], [power])), f"s^e - y must be a unit modulo f, {named}")
        require(
            all(gcd(power - other, n) == 1 for other in powers),
            f"s^e - t^e must be coprime to n, {named} and each t before it",
        )
        powers.append(power)


def _prime_factors(e: int) -> Iterator[int]:
    for q in range(2, e + 1):
        if e % q == 0:
            yield q
            e = gmpy2.remove(e, q)[0]
            if e == 1:
                return


class Quotient:
    """(Z/n)[x]/f(x^e). An element is a list of coefficients from 0 to n - 1, the constant first, and ends in no 0."""

    def __init__(self, n: mpz, f: Sequence[int], e: int, workers: int = 1) -> None:
        self._n, self._e, self._workers = n, e, workers
        self._f = [gmpy2.t_mod(coefficient, n) for coefficient in f]  # a small negative one stays small
        self._terms = [(degree * e, coefficient) for degree, coefficient in enumerate(self._f) if coefficient]

    def plus(self, left: Sequence[int], right: Sequence[int]) -> list[mpz]:
        return self._reduced([a + b for a, b in itertools.zip_longest(left, right, fillvalue=0)])

    def power(self, s: int, exponent: mpz) -> list[mpz]:
        """(x - s)^exponent."""
        s, result = gmpy2.t_mod(s, self._n), [mpz(1)]
        with Progress("congruence", exponent.bit_length(), "bit") as progress:
            for bit in exponent.digits(2):
                result = self._square(result)
                if bit == "1":
                    result = [lower - s * own for lower, own in itertools.pairwise([0, *result, 0])]
                result = self._reduced(result)
                progress.update()
        return result

    def is_unit(self, element: list[mpz]) -> bool:
        """For e = 1, by Euclid's algorithm. It also gives False if a leading coefficient shows n to be composite."""
        n, modulus = self._n, [*self._f, mpz(1)]
        while element and gcd(element[-1], n) == 1:
            if len(element) == 1:
                return True
            checkpoint()
            inverse = gmpy2.invert(element[-1], n)
            monic = [value * inverse % n for value in element]
            modulus, element = monic, Quotient(n, monic[:-1], 1)._reduced(modulus)
        return False

    def _square(self, element: list[mpz]) -> list[mpz]:
        """Over the integers, from the values at 2^shift and -2^shift. Their sum and difference part the terms."""
        if not element:
            return []
        shift = self._n.bit_length() + (len(element).bit_length() + 1) // 2
        even = gmpy2.pack(element[::2], 2 * shift)
        odd = gmpy2.pack(element[1::2] or [mpz(0)], 2 * shift) << shift  # gmpy2 divides by the length of the list
        seconds = square_seconds(shift * len(element))
        plus, minus = in_order(
            lambda value: interruptibly(seconds, _GIL_FREE.mul, value, value),
            (even + odd, even - odd),
            min(self._workers, 2) if seconds > _THREADED_SECONDS else 1,
        )
        result = [mpz(0)] * (2 * len(element))
        for parity, packed in enumerate((plus + minus >> 1, plus - minus >> shift + 1)):
            values = gmpy2.unpack(packed, 2 * shift)
            result[parity : 2 * len(values) : 2] = values
        return result

    def _reduced(self, values: list[mpz]) -> list[mpz]:
        """It changes the list. The top e coefficients are folded down, until de are left."""
        n, e, length = self._n, self._e, len(self._f) * self._e
        for start in reversed(range(length, len(values), e)):
            top = values[start:] if len(self._f) == 1 else [value % n for value in values[start:]]
            del values[start:]
            for degree, coefficient in self._terms:
                place = slice(start - length + degree, start - length + degree + len(top))
                values[place] = [low - coefficient * high for low, high in zip(values[place], top, strict=True)]
        values = [value % n for value in values]
        while values and not values[-1]:
            values.pop()
        return values
