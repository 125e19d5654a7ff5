"""The invariants of a class group whose order is known. Only a prime whose square divides that order needs work."""

from __future__ import annotations

import random

from polyff._arith.words import factor_word
from qring._arith.forms import compose, power, principal_form
from qring.forms import _proved
from qring.forms._counted.single import Numbers
from qring.forms._genera import characters
from qring.forms._presentation import Structure, structure
from qring.forms._prime_forms import prime_form, primes_with_forms
from qring.forms._sylow import Sylow


def invariants(discriminant: int, narrow: bool, numbers: Numbers) -> tuple[int, ...]:
    order = order_from(discriminant, narrow, numbers)
    found: list[int] = []
    for prime, exponent in factor_word(order).items():
        exponents = [1] if exponent == 1 else _by_genera(discriminant, narrow, exponent) if prime == 2 else None
        if exponents is None and discriminant > 0:  # its classes have no single forms to compare
            return structure_of(discriminant, narrow, order_from(discriminant, True, numbers)).invariants
        if exponents is None:
            forms = (prime_form(discriminant, p) for p in primes_with_forms(discriminant))
            part = Sylow(prime, exponent, order // prime**exponent, forms, principal_form(discriminant), compose, power)
            exponents = sorted(part.exponents, reverse=True)
        found += [1] * (len(exponents) - len(found))
        for place, own in enumerate(exponents):
            found[place] *= prime**own
    return tuple(found)


def order_from(discriminant: int, narrow: bool, numbers: Numbers) -> int:
    """That of the narrow group is twice the class number, if the unit of a real order has the norm +1."""
    number, _, norm = numbers
    return 2 * number if narrow and discriminant > 0 and norm > 0 else number


def _by_genera(discriminant: int, narrow: bool, exponent: int) -> list[int] | None:
    """The exponents of the cyclic factors of order a power of 2, if their number, which Gauss gives, decides them."""
    found = characters(discriminant, factor_word(abs(discriminant)))
    rank = len(found) - 1
    if discriminant > 0 and not narrow and min(found) < 0:  # the forms with a = -1 are outside the principal genus
        rank -= 1
    return [exponent - rank + 1] + [1] * (rank - 1) if rank == 1 or exponent - rank <= 1 else None


def structure_of(discriminant: int, narrow: bool, narrow_order: int) -> Structure:
    rng = random.Random(0)
    return structure(discriminant, _proved.presentation(discriminant, narrow_order, rng), narrow, rng)
