"""Prime forms, and the way to write a class as a product of them.

A form (a, b, c) whose a is prime to the conductor is the product, over the p^e of a, of (p, b, .)^e. That is the prime
form of p or its inverse, as b modulo 2p shows. If a < 0, the form (-1, b, .) is a factor too: its "prime" is ``SIGN``.
"""

from __future__ import annotations

import math
import random
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

import flint
import gmpy2

from polyff._arith.primes import primes, product_of
from polyff._arith.words import WORD, factor_word
from polyff._runtime.progress import Progress
from qring._arith.forms import Form, compose, power, principal_form, reduce, steps
from qring.forms._discriminants import completed
from qring.modular._roots import prime_power_roots

SIGN = -1


def has_prime_form(discriminant: int, p: int) -> bool:
    if p == 2:
        return discriminant % 16 in (1, 8, 9, 12)
    return gmpy2.jacobi(discriminant, p) >= 0 and discriminant % (p * p) != 0


def primes_with_forms(discriminant: int, stop: int | None = None) -> Iterator[int]:
    return (p for p in primes(2, stop) if has_prime_form(discriminant, p))


def prime_form(discriminant: int, p: int) -> Form:
    if p == SIGN:
        return principal_form(discriminant, -1)
    if p == 2:
        return completed(discriminant, 2, math.isqrt(discriminant % 8))
    if p < WORD:
        root = int(flint.fmpz(discriminant % p).sqrtmod(p))
    else:  # FLINT's could not be interrupted
        root = int(next(iter(prime_power_roots(discriminant, 2, p, 1).values)))
    return completed(discriminant, p, p - root if (root - discriminant) % 2 else root)


def product(discriminant: int, factors: Iterable[tuple[Form, int]]) -> Form:
    """The reduced product of these powers."""
    result = principal_form(discriminant)
    for form, exponent in factors:
        if exponent:
            result = compose(result, power(form, exponent))
    return result


def exponents_of(a: int, b: int, factors: Mapping[int, int]) -> dict[int, int]:
    """Those of the prime forms in (a, b, .), from the factors of |a|."""
    exponents = {p: exponent if b % (2 * p) <= p else -exponent for p, exponent in factors.items()}
    return exponents | {SIGN: 1} if a < 0 else exponents


class Base:
    """Some primes that have forms, and random walks through the classes that they generate."""

    def __init__(self, discriminant: int, members: Collection[int], rng: random.Random) -> None:
        self._discriminant, self._rng = discriminant, rng
        self._primes = sorted(p for p in members if p != SIGN)
        self._product = product_of(self._primes)
        self._forms: dict[int, Form] = {}

    def walk(self, form: Form) -> Iterator[tuple[int, int, Counter[int]]]:
        """(a, b, used) without end, where (a, b, .) is equivalent to the form times the prime forms used so far."""
        form, used = reduce(form), Counter[int]()
        while True:
            a, b, c = form
            yield c, -b, used
            yield a, b, used
            yield a + b + c, b + 2 * c, used
            yield a - b + c, b - 2 * c, used
            p = self._rng.choice(self._primes)
            if p not in self._forms:
                self._forms[p] = prime_form(self._discriminant, p)
            form = compose(form, self._forms[p])
            used[p] += 1
            while self._discriminant > 0 and self._rng.random() < 0.5:  # so that every reduced form can be reached
                form = next(steps(*form))[1:]

    def expressions(self, form: Form) -> Iterator[dict[int, int]]:
        """Exponents for which the form is a product of ours, without end. It must be such a product."""
        with Progress("smooth forms", unit="form") as progress:
            for count, (a, b, used) in enumerate(self.walk(form)):
                if not count % 256:
                    progress.update(256)
                size = abs(a)
                if not gmpy2.powmod(self._product, 1 << size.bit_length().bit_length(), size):
                    exponents = exponents_of(a, b, self._factor(size))
                    yield exponents | {p: exponents.get(p, 0) - times for p, times in used.items()}

    def _factor(self, smooth: int) -> dict[int, int]:
        if smooth < WORD:
            return factor_word(smooth)
        return {p: gmpy2.remove(smooth, p)[1] for p in self._primes if not smooth % p}


def combine(exponents: Mapping[int, int], vectors: Mapping[int, Sequence[int]], size: int) -> list[int]:
    """The sum of the vectors of these primes, each so many times."""
    return [sum(exponent * vectors[p][i] for p, exponent in exponents.items()) for i in range(size)]
