"""An element of a quadratic ring or field as a number among others: mixing, comparing, converting and printing."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex

from gmpy2 import mpq, mpz
from sympy import Expr, Float, Poly, Rational, S
from sympy.core.evalf import PrecisionExhausted
from sympy.polys.domains.domainelement import DomainElement
from sympy.polys.polyclasses import ANP
from sympy.printing.printer import Printer

from polyff._runtime.arguments import as_integer, brief
from qring.errors import UndecidedError
from qring.quadratic._integers import surds as _surds
from qring.quadratic._integers.surds import Triple
from qring.quadratic._text import conversion as _conversion
from qring.quadratic._text import printing as _printing

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

# Either side of an operator may be an element, a number of any library, an expression or a polynomial.
Operation = Callable[[Any, Any], Any]

_ZERO, _ONE, _TWO = mpz(0), mpz(1), mpz(2)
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

    def _surd_of(self, other: object) -> Triple | None:
        if not isinstance(other, Surd):
            return _conversion.surd_of(self._ring, other)
        if other._ring._d != self._ring._d:
            raise _conversion.mismatch(self._ring, other, other.parent())
        return other._surd()

    def _symbolic(self, operation: Operation, other: object, reflected: bool) -> Any:
        """The operation with something that is not a number."""
        if isinstance(other, Poly):
            mine = Poly.from_list([self], other.gens[0], domain=self.parent())
        elif isinstance(other, Expr):
            mine = self.as_expr()
        else:
            return NotImplemented
        return operation(other, mine) if reflected else operation(mine, other)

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
        return NotImplemented if surd is None else not any(_surds.difference(self._surd(), surd)[:2])

    def __hash__(self) -> int:
        p, q, n = self._surd()
        if n <= 2 and q:
            return hash((p, q) if n == 2 else (2 * p, 2 * q))
        return hash((mpq(2 * p, n), mpq(2 * q, n)) if q else mpq(p, n))

    def _compare(self, other: object) -> float | None:
        """The sign of self - other: a NaN if that is one, and None if it is no number."""
        d = self._ring._d
        if isinstance(other, Expr) and other.is_number:
            surd = None if other.has(Float) else _conversion.as_written(self._ring, other)
            if surd is None and other.is_extended_real:
                return self._compare_real(other)
            surd = surd or self._surd_of(other)
        elif isinstance(other, float):
            return self._compare_real(Float(other)) if other == other else math.nan
        else:
            surd = self._surd_of(other)
        if surd is None:
            return None
        p, q, n = _surds.difference(self._surd(), surd)
        return _surds.sign((q or p, _ZERO, n) if d < 0 else (p, q, n), d)

    def _compare_real(self, other: Expr) -> float | None:
        digits = _surds.smallness(self._real("ordered among the real numbers"), self._ring._d) + _COMPARED_DIGITS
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

    def __lt__(self, other: object) -> bool:
        return NotImplemented if (side := self._compare(other)) is None else side < 0

    def __le__(self, other: object) -> bool:
        return NotImplemented if (side := self._compare(other)) is None else side <= 0

    def __gt__(self, other: object) -> bool:
        return NotImplemented if (side := self._compare(other)) is None else side > 0

    def __ge__(self, other: object) -> bool:
        return NotImplemented if (side := self._compare(other)) is None else side >= 0

    # As one of Python's numbers

    def _real(self, done: str) -> Triple:
        surd = self._surd()
        if surd[1] and self._ring._d < 0:
            raise TypeError(f"{brief(self)} is not real, so it cannot be {done}")
        return surd

    def _is_negative(self) -> bool:
        surd = self._surd()
        return (self._ring._d > 0 or not surd[1]) and _surds.sign(surd, self._ring._d) < 0

    def __abs__(self) -> Surd:
        if self._ring._d < 0 and self._surd()[1]:
            raise TypeError(f"the absolute value of {brief(self)} is not in its ring; norm() is its square")
        return -self if self._is_negative() else self

    def __int__(self) -> int:
        p, q, n = self._surd()
        if q or p % n:
            raise TypeError(f"{brief(self)} is not a rational integer")
        return int(p // n)

    def __float__(self) -> float:
        return _surds.to_float(self._real("a float; complex() takes it"), self._ring._d)

    def __complex__(self) -> complex:
        (p, q, n), d = self._surd(), self._ring._d
        if d > 0:
            return complex(float(self))
        imaginary = (q, _ZERO, n) if d == -1 else (_ZERO, q, n)
        return complex(int(p) / int(n), _surds.to_float(imaginary, -d))

    def __floor__(self) -> int:
        return _surds.floor(self._real("rounded"), self._ring._d)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __trunc__(self) -> int:
        return math.ceil(self) if self._is_negative() else math.floor(self)

    def __round__(self, ndigits: SupportsIndex | None = None) -> int | float:
        """An ``int``, except that decimal places after the point give the float nearest to the rounded value."""
        surd, d = self._real("rounded"), self._ring._d
        places = 0 if ndigits is None else as_integer(ndigits, "ndigits")
        if places > 0 and (surd[1] or surd[0] % surd[2]):
            return _surds.nearest(_surds.scaled(surd, 10, places), d) / 10**places
        places = min(places, 0)
        return int(_surds.nearest(_surds.scaled(surd, 10, places), d) * 10**-places)

    # Printing

    def __repr__(self) -> str:
        return _printing.text(self)

    def __format__(self, specification: str) -> str:
        return _printing.formatted(self, specification)

    def _sympy_(self) -> Expr:
        return self.as_expr()

    def _latex(self, printer: Printer | None = None) -> str:
        return _printing.latex(self)

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def _pretty(self, printer: Printer) -> object:
        return printer._print(self.as_expr())

    @property
    def precedence(self) -> int:
        return _printing.precedence(self)


class QuadraticNumber(Surd):
    """How a ``QuadraticInteger`` mixes with other kinds of number. That is its only subclass."""

    __slots__ = ()

    _a: mpz
    _b: mpz

    def _surd(self) -> Triple:
        ring, a, b = self._ring, self._a, self._b
        return (2 * a + b, b * ring._scale, _TWO) if ring._t else (a, b * (ring._scale // 2), _ONE)

    def _operand(self, other: object) -> QuadraticInteger | None:
        """The element of this ring that equals a number. None if it is not a number."""
        if type(other) is int or type(other) is mpz:
            return self._like(mpz(other), _ZERO)
        surd = self._surd_of(other)
        return None if surd is None else _conversion.to_ring(self._ring, surd, other)

    def _mixed(self, operation: Operation, other: object, reflected: bool = False) -> Any:
        """The operation with something that is not an element of the same ring."""
        ring, left = self._ring, self
        right: Surd | None
        if isinstance(other, QuadraticNumber):
            ring = ring._join(other._ring) or ring
            left, right = ring(self), ring(other)
        elif isinstance(other, ANP) and operation.__name__ in ("add", "sub", "mul", "truediv"):
            left, right = ring.get_field()(self), other
        elif (right := self._operand(other)) is None:
            return self._symbolic(operation, other, reflected)
        return operation(right, left) if reflected else operation(left, right)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, QuadraticNumber) and other._ring is self._ring:
            return self._a == other._a and self._b == other._b
        if type(other) is int:
            return self._a == other and not self._b
        return Surd.__eq__(self, other)

    def __hash__(self) -> int:
        return Surd.__hash__(self) if self._b else hash(self._a)
