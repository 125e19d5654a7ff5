"""Numbers of the field, as an element of an order over a positive integer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gmpy2 import mpz

from qring.parsing import parse_surd
from qring.quadratic._text import conversion as _conversion

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._integers.surds import Triple
    from qring.quadratic._rational import QuadraticRational
    from qring.quadratic._ring import QuadraticRing

Quotient = tuple["QuadraticInteger", mpz]

_ONE = mpz(1)


def as_quotient(ring: QuadraticRing, value: object) -> Quotient:
    """A numerator and a denominator, which may share a factor, for a number or a text."""
    surd: Triple | None
    if isinstance(value, str):
        surd = _conversion.from_rationals(*parse_surd(value, ring._d, conductor=ring._conductor))
    elif type(value) is int or ring.of_type(value) or (surd := ring.one._surd_of(value)) is None:
        return ring(value), _ONE  # the ring also words the refusal of what is no number
    a, b, denominator = _conversion.coordinates(ring, surd)
    return ring.one._like(a, b), denominator


def quotient(z: QuadraticInteger, denominator: mpz) -> QuadraticInteger | QuadraticRational:
    """z itself over the denominator 1, and otherwise an element of the field."""
    return z if denominator == 1 else z._ring.get_field()(z) / int(denominator)
