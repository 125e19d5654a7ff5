"""An element of a quadratic ring or field as a number among others: mixing, comparing, converting and printing."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self, SupportsIndex

from gmpy2 import mpq, mpz
from sympy import Expr, Float, I, Poly, Rational, S
from sympy.core.evalf import PrecisionExhausted
from sympy.printing.printer import Printer

from polyff._runtime.arguments import as_integer, brief
from qring.errors import UndecidedError
from qring.quadratic._integers import surds
from qring.quadratic._integers.surds import Triple
from qring.quadratic._sympy_bases import DomainElement
from qring.quadratic._text import conversion, printing

if TYPE_CHECKING:
    from qring.quadratic._ring import QuadraticRing

# Either side of an operator may be an element, a number of any library, an expression or a polynomial.
Operation = Callable[[Any, Any], Any]

_ZERO = mpz(0)
_GUARD_BITS = 32
_COMPARED_DIGITS = 2000  # beyond the element's own, before a comparison with a number of another field is given up


def exact(numerator: mpz, denominator: mpz) -> int | Fraction:
    value = Fraction(int(numerator), int(denominator))
    return value.numerator if value.denominator == 1 else value


class Surd(DomainElement):
    """What the elements of the rings and of their fields share. Everything here goes by the value alone."""

    __slots__ = ()

    _ring: QuadraticRing

    _op_priority = 0  # SymPy's operators leave what has one unconverted, so that Integer(2) * z comes to z.__rmul__
    is_Poly = False  # Poly.__eq__ asks this of what is left unconverted

    def _surd(self) -> Triple:
        """The (p, q, n) of (p + q*sqrt(d))/n, with n > 0."""
        raise NotImplementedError

    def parent(self) -> Any:
        """The SymPy domain."""
        raise NotImplementedError

    def conjugate(self) -> Self:
        raise NotImplementedError

    def __neg__(self) -> Self:
        raise NotImplementedError

    @property
    def ring(self) -> QuadraticRing:
        """The order that holds this element, or whose field of fractions does."""
        return self._ring

    def surd_coordinates(self) -> tuple[int | Fraction, int | Fraction]:
        """The x and y of x + y*sqrt(d).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(5)(1, 1).surd_coordinates(), QuadraticRing(5)(1, 2).surd_coordinates()
        ((Fraction(3, 2), Fraction(1, 2)), (2, 1))
        """
        p, q, n = self._surd()
        return exact(p, n), exact(q, n)

    def as_expr(self) -> Expr:
        """The SymPy expression.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-7)(1, 1).as_expr()
        3/2 + sqrt(7)*I/2
        """
        p, q, n = map(int, self._surd())
        return Rational(p, n) + Rational(q, n) * self._ring._root if q else Rational(p, n)

    def evalf(self, n: SupportsIndex = 15) -> Expr:
        """The value as a SymPy number of n digits, all of them right however nearly the two terms cancel.

        >>> from qring import QuadraticRing
        >>> (QuadraticRing(2)(1, -1) ** 1000).evalf(10), QuadraticRing(-7).omega.evalf(5)
        (1.676156873e-383, 0.5 + 1.3229*I)
        """
        digits, surd, d = as_integer(n, "n", minimum=1), self._surd(), self._ring._d

        def rounded(part: Triple) -> Expr:
            return Rational(*surds.to_fraction(part, abs(d), 4 * digits + _GUARD_BITS)).evalf(digits)

        if d > 0:
            return rounded(surd)
        return rounded((surd[0], _ZERO, surd[2])) + I * rounded(surds.imaginary_part(surd, d))

    def _surd_of(self, other: object) -> Triple | None:
        if not isinstance(other, Surd):
            return conversion.surd_of(self._ring, other)
        if other._ring._d != self._ring._d:
            raise conversion.mismatch(self._ring, other, other.parent())
        return other._surd()

    def _symbolic(self, operation: Operation, other: object, reflected: bool) -> Any:
        """The operation with a polynomial, or with an expression that is no element."""
        if isinstance(other, Poly):
            mine = Poly.from_list([self], other.gens[0], domain=self.parent())
        elif isinstance(other, Expr):
            mine = self.as_expr()
        else:
            return NotImplemented
        return operation(other, mine) if reflected else operation(mine, other)

    def _symbolic_power(self, exponent: object) -> Expr | None:
        """The power to an expression that is no integer; None for any other exponent."""
        return self.as_expr() ** exponent if isinstance(exponent, Expr) and not exponent.is_Integer else None

    def __rpow__(self, base: Expr) -> Expr:
        return base ** self.as_expr() if isinstance(base, Expr) else NotImplemented

    # Comparing

    def __eq__(self, other: object) -> bool:
        if type(other) is float:  # SymPy compares each coefficient that it converts with the infinities
            return False
        if isinstance(other, Surd) and other._ring._d != self._ring._d:
            (p, q, n), (r, s, m) = self._surd(), other._surd()
            return not q and not s and p * m == r * n
        try:
            surd = self._surd_of(other)
        except ValueError:
            return False
        return NotImplemented if surd is None else not any(surds.difference(self._surd(), surd)[:2])

    def __hash__(self) -> int:
        p, q, n = self._surd()
        if n <= 2 and q:
            return hash((p, q) if n == 2 else (2 * p, 2 * q))
        return hash((mpq(2 * p, n), mpq(2 * q, n)) if q else mpq(p, n))

    def _compare(self, other: object) -> float | None:
        """The sign of self - other: a NaN if that is one, and None if it is no number."""
        d = self._ring._d
        if isinstance(other, Expr) and other.is_number:
            surd = None if other.has(Float) else conversion.as_written(self._ring, other)
            if surd is None and other.is_extended_real:
                return self._compare_real(other)
            surd = surd or self._surd_of(other)
        elif isinstance(other, float):
            return self._compare_real(Float(other)) if other == other else math.nan
        else:
            surd = self._surd_of(other)
        if surd is None:
            return None
        p, q, n = surds.difference(self._surd(), surd)
        return surds.sign((q or p, _ZERO, n) if d < 0 else (p, q, n), d)

    def _compare_real(self, other: Expr) -> float | None:
        digits = surds.smallness(self._real("ordered among the real numbers"), self._ring._d) + _COMPARED_DIGITS
        if other in (S.Infinity, S.NegativeInfinity):
            return -1 if other.is_extended_positive else 1
        if other.has(Float):
            return self._compare(other.xreplace({number: Rational(number) for number in other.atoms(Float)}))
        try:
            gap = (self.as_expr() - other).evalf(strict=True, maxn=digits)
            if gap.is_Float and not gap.is_zero:
                return 1 if gap.is_positive else -1
        except PrecisionExhausted:
            pass
        if self == other:
            return 0
        raise UndecidedError(f"{brief(self)} and {brief(other)} agree to {digits} digits, yet are not proved equal")

    def _ordered(self, relation: Operation, mirrored: Operation, other: object) -> bool:
        """With an expression that is no number, the result is SymPy's inequality, with that expression on the left."""
        if (side := self._compare(other)) is not None:
            return relation(side, 0)
        return mirrored(other, self.as_expr()) if isinstance(other, Expr) else NotImplemented

    def __lt__(self, other: object) -> bool:
        return self._ordered(operator.lt, operator.gt, other)

    def __le__(self, other: object) -> bool:
        return self._ordered(operator.le, operator.ge, other)

    def __gt__(self, other: object) -> bool:
        return self._ordered(operator.gt, operator.lt, other)

    def __ge__(self, other: object) -> bool:
        return self._ordered(operator.ge, operator.le, other)

    # As one of Python's numbers

    def _real(self, done: str) -> Triple:
        surd = self._surd()
        if surd[1] and self._ring._d < 0:
            raise TypeError(f"{brief(self)} is not real, so it cannot be {done}")
        return surd

    def _is_negative(self) -> bool:
        surd = self._surd()
        return (self._ring._d > 0 or not surd[1]) and surds.sign(surd, self._ring._d) < 0

    def __pos__(self) -> Self:
        return self

    def __abs__(self) -> Self:
        if self._ring._d < 0 and self._surd()[1]:
            raise TypeError(f"the absolute value of {brief(self)} is not in its ring; norm() is its square")
        return -self if self._is_negative() else self

    def __int__(self) -> int:
        p, q, n = self._surd()
        if q or p % n:
            raise TypeError(f"{brief(self)} is not a rational integer")
        return int(p // n)

    def __float__(self) -> float:
        return surds.to_float(self._real("a float; complex() takes it"), self._ring._d)

    def __complex__(self) -> complex:
        return surds.to_complex(self._surd(), self._ring._d)

    def __floor__(self) -> int:
        return surds.floor(self._real("rounded"), self._ring._d)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.ceil(self) if self._is_negative() else math.floor(self)

    def __round__(self, ndigits: SupportsIndex | None = None) -> int | float:
        """An ``int``, except that decimal places after the point give the float nearest to the rounded value."""
        surd, d = self._real("rounded"), self._ring._d
        places = 0 if ndigits is None else as_integer(ndigits, "ndigits")
        if places > 0 and (surd[1] or surd[0] % surd[2]):
            return surds.nearest(surds.scaled(surd, 10, places), d) / 10**places
        places = min(places, 0)
        return int(surds.nearest(surds.scaled(surd, 10, places), d) * 10**-places)

    # Printing

    def __repr__(self) -> str:
        return printing.text(self._surd(), self._ring._d)

    def __format__(self, specification: str) -> str:
        return printing.formatted(self._surd(), self._ring._d, specification)

    def _sympy_(self) -> Expr:
        return self.as_expr()

    def _latex(self, printer: Printer | None = None) -> str:
        return printing.latex(self._surd(), self._ring._d)

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def _pretty(self, printer: Printer) -> object:
        return printer._print(self.as_expr())

    @property
    def precedence(self) -> int:
        return printing.precedence(self._surd())
