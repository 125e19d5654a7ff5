"""Numbers of other kinds as (p + q*sqrt(d))/n, and from there into a quadratic ring."""

from __future__ import annotations

import numbers
import operator
from typing import TYPE_CHECKING

from gmpy2 import mpz
from sympy import QQ, Expr, Float, S
from sympy.polys.domains.algebraicfield import AlgebraicField
from sympy.polys.domains.gaussiandomains import GaussianElement
from sympy.polys.polyclasses import ANP
from sympy.polys.polyerrors import BasePolynomialError, CoercionFailed

from polyff._runtime.arguments import brief
from qring.errors import NotInRingError, RingMismatchError
from qring.parsing import parse_surd
from qring.quadratic._integers.elements import Pair
from qring.quadratic._integers.surds import Triple

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

_ZERO, _ONE = mpz(0), mpz(1)


class NotConvertibleError(NotInRingError, CoercionFailed):
    """A ``NotInRingError`` that SymPy knows how to handle."""


class InexactError(NotConvertibleError, TypeError):
    """A float or a bool."""


def outside(ring: QuadraticRing, value: object) -> NotConvertibleError:
    part = "the integers" if ring.is_maximal else f"the order of conductor {brief(ring.conductor)}"
    return NotConvertibleError(f"{brief(value)} is not in {ring}, {part} of Q(sqrt({brief(ring.d)}))")


def mismatch(ring: QuadraticRing, value: object, parent: object) -> RingMismatchError:
    return RingMismatchError(f"{brief(value)} is an element of {parent}, not of {ring}: the rings differ")


def no_number(ring: QuadraticRing, value: object) -> InexactError:
    return InexactError(f"{ring} takes numbers, not the {type(value).__name__} {brief(value)}")


def _inexact(ring: QuadraticRing, value: object) -> InexactError:
    kind = "a bool" if isinstance(value, bool) else "a floating-point number"
    return InexactError(f"{ring} takes exact numbers, and {brief(value)} is {kind}")


def from_rationals(x: numbers.Rational, y: numbers.Rational | int = 0) -> Triple:
    """The number x + y*sqrt(d)."""
    p, n, q, m = (mpz(int(part)) for part in (x.numerator, x.denominator, y.numerator, y.denominator))
    return p * m, q * n, n * m


def surd_of(ring: QuadraticRing, value: object) -> Triple | None:
    """An exact number from Python, NumPy, GMP, FLINT or SymPy. None if the value is not a number.

    Raises if the number is inexact, or lies outside the ring's field.
    """
    if type(value) is int or type(value) is mpz:
        return mpz(value), _ZERO, _ONE
    if isinstance(value, Expr):
        return of_expression(ring, value) if value.is_number else None
    if isinstance(value, GaussianElement):
        return of_expression(ring, value.parent().to_sympy(value))
    if isinstance(value, ANP):
        return _of_algebraic(value) if value.mod_to_list() == [1, 0, -ring.d] else None
    if isinstance(value, bool):
        raise _inexact(ring, value)
    if hasattr(value, "__index__") and not hasattr(value, "__len__"):
        return mpz(int(operator.index(value))), _ZERO, _ONE
    if isinstance(value, numbers.Rational | QQ.dtype):
        return from_rationals(value)
    if isinstance(value, numbers.Number):
        raise _inexact(ring, value)
    return None


def of_text(ring: QuadraticRing, text: str) -> Triple:
    return from_rationals(*parse_surd(text, ring._d, conductor=ring._conductor))


def _of_algebraic(value: ANP) -> Triple:
    x = y = QQ.zero
    for coefficient in value.to_list():
        x, y = coefficient - y * value.mod_to_list()[-1], x
    return from_rationals(x, y)


def as_written(ring: QuadraticRing, expression: Expr) -> Triple | None:
    """The number, if expanding it is enough to show it as x + y*sqrt(d)."""
    if expression.is_Rational:
        return from_rationals(expression)
    terms = expression.expand().as_coefficients_dict()
    x, y = terms.pop(S.One, S.Zero), terms.pop(ring._root, S.Zero)
    return from_rationals(x, y) if not terms and x.is_Rational and y.is_Rational else None


def of_expression(ring: QuadraticRing, expression: Expr) -> Triple:
    if expression.has(Float):
        raise _inexact(ring, expression)
    try:  # the field finds such forms as 1/(1 + sqrt(2)) and GoldenRatio
        return as_written(ring, expression) or AlgebraicField.from_sympy(ring.get_field(), expression)._surd()
    except (BasePolynomialError, NotImplementedError):
        raise outside(ring, expression) from None


def coordinates(ring: QuadraticRing, surd: Triple) -> Triple:
    """The (a, b, n) of the same number as (a + b*w)/n. They may share a factor."""
    p, q, n = surd
    return p * ring._scale - ring._t * q, 2 * q, n * ring._scale


def to_ring(ring: QuadraticRing, surd: Triple, original: object) -> QuadraticInteger:
    a, b, n = coordinates(ring, surd)
    if a % n or b % n:
        raise outside(ring, original)
    return ring._element((a // n, b // n))


def as_quotient(ring: QuadraticRing, value: object) -> tuple[Pair, int]:
    """A number of the field, or its text, as an element over a positive integer. The two may share a factor."""
    if type(value) is int or ring.of_type(value):
        return ring(value)._pair, _ONE
    surd = of_text(ring, value) if isinstance(value, str) else ring.one._surd_of(value)
    if surd is None:
        raise no_number(ring, value)
    a, b, denominator = coordinates(ring, surd)
    return (a, b), denominator
