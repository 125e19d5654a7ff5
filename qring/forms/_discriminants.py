"""Discriminants: their check, their conductors, and the forms that have a given first coefficient."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import SupportsIndex

import gmpy2

from polyff._arith.bounded import factor_bounded
from polyff._arith.words import WORD, factor_word
from polyff._runtime.advice import FACTORS, Message
from polyff._runtime.arguments import Divisors, as_divisors, as_integer, brief, decimal
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from qring._arith.forms import Form
from qring.errors import UndecidedError
from qring.factoring import factor
from qring.modular._roots import check_root_count, prime_power_roots
from qring.primality import is_prime

_UNFACTORED = Limit("a composite that is left to factor for a class number or group", 80, "{} digits")


def is_discriminant(number: int) -> bool:
    return number % 4 < 2 and (number < 0 or not gmpy2.is_square(number))


def as_discriminant(value: SupportsIndex) -> int:
    discriminant = as_integer(value, "the discriminant")
    if discriminant >= 0 and gmpy2.is_square(discriminant):
        raise ValueError(f"the discriminant must not be a square, and {brief(discriminant)} is one")
    if discriminant % 4 > 1:
        raise ValueError(
            f"a discriminant is 0 or 1 modulo 4, unlike {brief(discriminant)}; "
            f"that of Z[sqrt({brief(discriminant)})] is {brief(4 * discriminant)}"
        )
    return discriminant


def proved_factors(number: int, *, factors: Divisors = None, force: bool = False, workers: int = 1) -> dict[int, int]:
    """Those of |number|, each proved prime. A composite that passed for one could hide a part of a conductor."""
    if abs(number) < WORD:
        return factor_word(abs(number))
    known = as_divisors(factors)
    if abs(number) >= 10**_UNFACTORED.most and not force:
        rest = factor_bounded(abs(number), known).rest
        while rest > 1 and gmpy2.is_square(rest):
            rest = gmpy2.isqrt(rest)
        if not is_prime(rest):
            _UNFACTORED.check(len(decimal(rest)), force, Message("known divisors can be given in ", FACTORS))
    found = factor(abs(number), factors=known, workers=workers, force=force)
    if not all(load("qring.proofs").aprcl(p, force=force) for p in found if p >= WORD):
        raise UndecidedError(f"a probable prime that divides {brief(number)} is composite")
    return found


def conductor_of(discriminant: int, factors: Mapping[int, int]) -> dict[int, int]:
    """The primes and exponents of the largest f for which D / f^2 is a discriminant, from those of D."""
    conductor = {prime: exponent // 2 for prime, exponent in factors.items()}
    if 2 in conductor and (discriminant >> 2 * conductor[2]) % 4 > 1:
        conductor[2] -= 1
    return {prime: exponent for prime, exponent in conductor.items() if exponent}


def completed(discriminant: int, a: int, b: int) -> Form:
    return a, b, (b * b - discriminant) // (4 * a)


def forms_beginning(discriminant: int, sign: int, factors: Mapping[int, int], force: bool) -> Iterator[Form]:
    """The (a, b, c), primitive or not, with 0 <= b < 2|a|, for the a that has this sign and these factors."""
    exponents = {**factors, 2: factors.get(2, 0) + 2}  # of 4a
    roots = {p**e: prime_power_roots(discriminant, 2, p, e) for p, e in exponents.items() if e}
    count = 1
    for local in roots.values():
        count *= local.total
    check_root_count(count, force)
    if count:
        middles, modulus = [0], 1
        for part, local in roots.items():
            inverse = pow(modulus, -1, part)
            middles = [b + modulus * ((int(root) - b) * inverse % part) for root in local.values for b in middles]
            modulus *= part
        yield from (completed(discriminant, sign * modulus // 4, b) for b in sorted(middles) if 2 * b < modulus)
