"""The elements of a quadratic field."""

from __future__ import annotations

import operator
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex

from gmpy2 import gcd, mpz
from sympy import QQ, Expr
from sympy.polys import polyclasses
from sympy.polys.polyclasses import DMP
from sympy.polys.polyerrors import NotInvertible

from polyff._runtime.arguments import as_integer
from polyff._runtime.pickling import VERSION, check_version
from qring.errors import NotInvertibleError
from qring.quadratic._integers.surds import Triple
from qring.quadratic._surd import Operation, Surd, exact
from qring.quadratic._sympy_bases import ANP
from qring.quadratic._text import conversion

if TYPE_CHECKING:
    from qring.quadratic._field import QuadraticField
    from qring.quadratic._ring import QuadraticRing

_new = object.__new__


class _DivisionByZeroError(NotInvertibleError, NotInvertible):
    """A ``ZeroDivisionError``, and what SymPy's algebraic numbers raise."""


def rational(ring: QuadraticRing, p: mpz, q: mpz, n: mpz) -> QuadraticRational:
    """The element (p + q*sqrt(d))/n of the ring's field, for n > 0."""
    if n != 1 and (common := gcd(n, p, q)) != 1:
        p, q, n = p // common, q // common, n // common
    a = _new(QuadraticRational)
    a._ring, a._p, a._q, a._n = ring, p, q, n
    return a


def restore(version: int, ring: QuadraticRing, p: int, q: int, n: int) -> QuadraticRational:
    """Stored pickles name this function and its module, so neither may move or change."""
    check_version(version)
    return rational(ring, mpz(p), mpz(q), mpz(n))


class QuadraticRational(Surd, ANP):
    """The immutable number (p + q*sqrt(d))/n. Make one by calling ``K.get_field()``.

    It is an ``ANP``, SymPy's algebraic number, and has those methods too. Arithmetic with an element of the ring or
    with an exact number stays in the field.

    >>> from qring import QuadraticRing
    >>> K = QuadraticRing(2)
    >>> a = K.get_field()(K(1, 1)) / 2
    >>> a, 1 / a, a * K(0, 1), 2 * a == K(1, 1)
    ((1 + sqrt(2))/2, -2 + 2*sqrt(2), (2 + sqrt(2))/2, True)
    """

    __slots__ = ("_n", "_p", "_q", "_ring")

    _p: mpz
    _q: mpz
    _n: mpz

    def _surd(self) -> Triple:
        return self._p, self._q, self._n

    def parent(self) -> QuadraticField:
        """The field.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("1/2").parent()
        QQ<sqrt(2)>
        """
        return self._ring._field

    def norm(self) -> int | Fraction:
        """a * conj(a).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("(1 + w)/2").norm()
        Fraction(-1, 4)
        """
        return exact(self._p**2 - self._ring._d * self._q**2, self._n**2)

    def trace(self) -> int | Fraction:
        """a + conj(a).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("(1 + w)/3").trace()
        Fraction(2, 3)
        """
        return exact(2 * self._p, self._n)

    def conjugate(self) -> QuadraticRational:
        """The image under sqrt(d) -> -sqrt(d).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("(1 + w)/3").conjugate()
        (1 - sqrt(2))/3
        """
        return rational(self._ring, self._p, -self._q, self._n)

    def _mixed(self, operation: Operation, other: object, reflected: bool = False) -> Any:
        """The operation with something that is not an element of the same field."""
        try:
            surd = self._surd_of(other)
        except conversion.InexactError:  # SymPy's fields take a float for a fraction
            surd = self.parent().convert(other)._surd()
        except conversion.NotConvertibleError:
            if not isinstance(other, Expr):
                raise
            surd = None
        if surd is None:
            return self._symbolic(operation, other, reflected)
        other = rational(self._ring, *surd)
        return operation(other, self) if reflected else operation(self, other)

    def __add__(self, other: Any) -> QuadraticRational:
        """The sum.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("1/2").add(1)
        3/2
        """
        if type(other) is not QuadraticRational or other._ring is not self._ring:
            return self._mixed(operator.add, other)
        n, m = self._n, other._n
        if n == m:
            return rational(self._ring, self._p + other._p, self._q + other._q, n)
        return rational(self._ring, self._p * m + other._p * n, self._q * m + other._q * n, n * m)

    def __sub__(self, other: Any) -> QuadraticRational:
        """The difference.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("1/2").sub(1)
        -1/2
        """
        if type(other) is not QuadraticRational or other._ring is not self._ring:
            return self._mixed(operator.sub, other)
        n, m = self._n, other._n
        return rational(self._ring, self._p * m - other._p * n, self._q * m - other._q * n, n * m)

    def __mul__(self, other: Any) -> QuadraticRational:
        """The product.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("1/2").mul(3)
        3/2
        """
        ring = self._ring
        if type(other) is not QuadraticRational or other._ring is not ring:
            return self._mixed(operator.mul, other)
        p, q, r, s = self._p, self._q, other._p, other._q
        return rational(ring, p * r + ring._d * q * s, p * s + q * r, self._n * other._n)

    def __truediv__(self, other: Any) -> QuadraticRational:
        """The quotient.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("1/2").quo(3)
        1/6
        """
        ring = self._ring
        if type(other) is not QuadraticRational or other._ring is not ring:
            return self._mixed(operator.truediv, other)
        p, q, r, s = self._p, self._q, other._p, other._q
        norm = r * r - ring._d * s * s
        if not norm:
            raise _DivisionByZeroError(f"division by zero in {self.parent()}")
        m = other._n if norm > 0 else -other._n
        return rational(ring, (p * r - ring._d * q * s) * m, (q * r - p * s) * m, self._n * abs(norm))

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: Any) -> QuadraticRational:
        return self._mixed(operator.sub, other, reflected=True)

    def __rtruediv__(self, other: Any) -> QuadraticRational:
        return self._mixed(operator.truediv, other, reflected=True)

    def __divmod__(self, other: Any) -> tuple[QuadraticRational, QuadraticRational]:
        """The quotient, and the remainder 0.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("1/2").div(3)
        (1/6, 0)
        """
        return self / other, self.parent().zero

    def __mod__(self, other: Any) -> QuadraticRational:
        """The remainder, which in a field is 0.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("1/2").rem(3)
        0
        """
        return divmod(self, other)[1]

    def __floordiv__(self, other: Any) -> QuadraticRational:
        """As ``/``, except that an element of the ring does its own division with remainder."""
        return NotImplemented if isinstance(other, Surd) and not isinstance(other, ANP) else self / other

    def __pow__(self, exponent: SupportsIndex) -> QuadraticRational:
        """The power.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field()("1/2").pow(-3)
        8
        """
        if (expression := self._symbolic_power(exponent)) is not None:
            return expression
        exponent = as_integer(exponent, "the exponent")
        field = self._ring.maximal_order().get_field()
        base = self if exponent >= 0 else 1 / self
        top, bottom = (part(base) ** abs(exponent) for part in (field.numer, field.denom))
        p, q, n = top._surd()
        return rational(self._ring, p, q, n * bottom._a)

    def __neg__(self) -> QuadraticRational:
        return rational(self._ring, -self._p, -self._q, self._n)

    def __bool__(self) -> bool:
        return bool(self._p or self._q)

    def __eq__(self, other: object) -> bool:
        if type(other) is QuadraticRational and other._ring is self._ring:
            return self._p == other._p and self._q == other._q and self._n == other._n
        return Surd.__eq__(self, other)

    __ne__ = object.__ne__
    __hash__ = Surd.__hash__

    def __reduce__(self) -> tuple[object, ...]:
        return restore, (VERSION, self._ring, int(self._p), int(self._q), int(self._n))

    # ANP's methods read its polynomial and modulus, which are made on demand, and build results by these two.

    dom = QQ

    @property
    def _rep(self) -> DMP:
        return DMP(self.to_list(), QQ, 0)

    @property
    def _mod(self) -> DMP:
        return self.parent().mod

    def to_list(self) -> list[Fraction]:
        """The coefficients of sqrt(d) and 1, without leading zeros.

        >>> from qring import QuadraticRing
        >>> print(*QuadraticRing(2).get_field()("1 + w/3").to_list())
        1/3 1
        """
        coefficients = (self._q, self._p) if self._q else (self._p,) if self._p else ()
        return [QQ(int(c), int(self._n)) for c in coefficients]

    def per(self, rep: DMP) -> QuadraticRational:
        """The element of this field that is a polynomial in sqrt(d).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field().one.per(DMP([QQ(1), QQ(3)], QQ))
        3 + sqrt(2)
        """
        return self.parent()(rep)

    @classmethod
    def new(cls, rep: DMP, mod: DMP, dom: object) -> ANP:
        """SymPy's own algebraic number, since a polynomial and a modulus name no ring.

        >>> type(QuadraticRational.new(DMP([QQ(1)], QQ), DMP([QQ(1), QQ(0), QQ(-2)], QQ), QQ)).__name__
        'ANP'
        """
        return polyclasses.ANP.new(rep, mod, dom)

    add, sub, mul, quo, exquo, pow = __add__, __sub__, __mul__, __truediv__, __truediv__, __pow__
    div, rem = __divmod__, __mod__
