"""Gauss's characters, whose values tell the genus of a form."""

from __future__ import annotations

from collections.abc import Iterable

import gmpy2

from qring._arith.forms import Form

# For an even D, by D/4 modulo 8.
_EVEN_CHARACTERS = ((-4, 8), (), (8,), (-4,), (-4,), (), (-8,), (-4,))


def characters(discriminant: int, primes: Iterable[int]) -> tuple[int, ...]:
    """Their discriminants, from the primes of D: those of the odd primes, rising, and then those of 2.

    >>> characters(-56, [2, 7]), characters(96, [2, 3])
    ((-7, 8), (-3, -4, 8))
    """
    even = () if discriminant % 2 else _EVEN_CHARACTERS[discriminant // 4 % 8]
    return *(p if p % 4 == 1 else -p for p in sorted(primes) if p > 2), *even


def genus(form: Form, characters: Iterable[int]) -> tuple[int, ...]:
    """The value of each character on a primitive form.

    A character has one value at all the values of the form that are prime to it, and a or c is one of those.
    """
    a, _, c = form
    return tuple(gmpy2.kronecker(character, a) or gmpy2.kronecker(character, c) for character in characters)
