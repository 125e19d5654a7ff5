"""What SymPy asks of a domain, for a quadratic ring: conversions, the field of fractions, division and signs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, SupportsIndex

import gmpy2
from sympy import Expr, MatrixBase, sqrt
from sympy.polys.domains.algebraicfield import AlgebraicField
from sympy.polys.domains.characteristiczero import CharacteristicZero
from sympy.polys.domains.domain import Domain
from sympy.polys.domains.ring import Ring
from sympy.polys.domains.simpledomain import SimpleDomain
from sympy.polys.fields import FracElement
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyclasses import ANP
from sympy.polys.polyerrors import ExactQuotientFailed, NotInvertible, NotReversible
from sympy.printing.printer import Printer

from polyff._runtime.arguments import brief
from qring.errors import NoSolutionError, NotInvertibleError
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._field import QuadraticField
from qring.quadratic._integers import division as _division
from qring.quadratic._number import Surd
from qring.quadratic._text import conversion as _conversion


class QuadraticDomain(Ring, CharacteristicZero, SimpleDomain):
    """The side of ``QuadraticRing`` that SymPy sees. That is its only subclass."""

    dtype = QuadraticInteger
    alias = "QuadraticRing"  # other domains convert from this one by their method from_QuadraticRing
    is_Numerical = True
    has_assoc_Ring = True
    has_assoc_Field = True

    zero: QuadraticInteger
    one: QuadraticInteger

    def __call__(self, a: Any, b: SupportsIndex | None = None) -> QuadraticInteger:
        """The element a + b*w, or the one that equals an exact number or a text.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(5)
        >>> K(1, 2), K(2 + sqrt(5)), K("1 + 2w")
        (2 + sqrt(5), 2 + sqrt(5), 2 + sqrt(5))
        """
        if b is not None:
            return QuadraticInteger(self, a, b)
        if type(a) is QuadraticInteger and a._ring is self:
            return a
        if isinstance(a, str):
            return self._from_text(a)
        z = self.one._operand(a)
        if z is None:
            raise _conversion.InexactError(f"{self} takes numbers, not the {type(a).__name__} {brief(a)}")
        return z

    new = normal = __call__

    def _latex(self, printer: Printer | None = None) -> str:
        return rf"\mathbb{{Z}}\left[{self._omega._latex()}\right]"

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    @cached_property
    def _root(self) -> Expr:
        return sqrt(self._d)

    @cached_property
    def _field(self) -> QuadraticField:
        return QuadraticField.of(self)

    def _join(self, other: QuadraticDomain) -> QuadraticDomain | None:
        """The least order that holds both. None if their fields differ."""
        return self._of_squarefree(self._d, math.gcd(self.conductor, other.conductor)) if self._d == other._d else None

    def _content(self, values: Sequence[QuadraticInteger]) -> QuadraticInteger:
        """The gcd of them all, which can exist where that of two does not."""
        if not any(z._b for z in values):
            return self(gmpy2.gcd(0, *(z._a for z in values)))
        if gmpy2.gcd(0, *(self._norm(z._a, z._b) for z in values)) == 1:
            return self.one
        return self.gcd(0, *values)

    def get_field(self) -> QuadraticField:
        """The field of fractions. It equals ``QQ.algebraic_field(sqrt(d))``, and its ``get_ring()`` is this ring.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> F = K.get_field()
        >>> a = F(K(1, 1)) / 2
        >>> a, F.numer(a), F.denom(a)
        ((1 + sqrt(2))/2, 1 + sqrt(2), 2)
        """
        return self._field

    def algebraic_field(self, *extension: Expr, alias: str | None = None) -> AlgebraicField:
        """An extension of the field of fractions.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).algebraic_field(sqrt(3))
        QQ<sqrt(2) + sqrt(3)>
        """
        return self._field.algebraic_field(*extension, alias=alias)

    def hermite_form(self, matrix: DomainMatrix | MatrixBase) -> DomainMatrix:
        """The canonical basis of the module that the columns span, in a principal ring.

        It is laid out as SymPy's ``hermite_normal_form`` is over ``ZZ``: upper triangular, with zero columns dropped.
        Each pivot is canonical, and the entries to its right are remainders of ``rem`` by it.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.hermite_form(DomainMatrix([[K(2), K(0, 1)], [K(0, 1), K(4)]], (2, 2), K)).to_list()
        [[3*sqrt(2), 2], [0, sqrt(2)]]
        """
        from qring.quadratic.sympy_bridge import _matrices

        return _matrices.hermite_form(self, matrix)

    # Conversions

    def of_type(self, element: object) -> bool:
        """Whether this is an element of this very ring.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.of_type(K(3)), K.of_type(3)
        (True, False)
        """
        return type(element) is QuadraticInteger and element._ring is self

    def to_sympy(self, z: QuadraticInteger) -> Expr:
        """The expression.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-5)
        >>> K.to_sympy(K(1, 1))
        1 + sqrt(5)*I
        """
        return self(z).as_expr()

    def from_sympy(self, expression: Expr) -> QuadraticInteger:
        """The element that equals an expression.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).from_sympy(1 / (1 + sqrt(2)))
        -1 + sqrt(2)
        """
        if not isinstance(expression, Expr) or not expression.is_number:
            raise _conversion.outside(self, expression)
        return self(expression)

    def convert(self, element: Any, base: Domain | None = None) -> QuadraticInteger:
        """The element that equals one of the domain ``base``, or a number.

        >>> from qring import QuadraticRing
        >>> from sympy import ZZ_I
        >>> QuadraticRing(-1).convert(ZZ_I(3, 2), ZZ_I)
        3 + 2*I
        """
        if base is None and not isinstance(element, Surd) and (z := self.one._operand(element)) is not None:
            return z
        return super().convert(element, base)

    def _from_number(self, value: Any, domain: Domain) -> QuadraticInteger:
        """What ``convert`` calls for SymPy's integers and rationals, Gaussian or not.

        >>> from qring import QuadraticRing
        >>> from sympy import ZZ
        >>> QuadraticRing(2).from_ZZ(ZZ(3), ZZ)
        3
        """
        return self(value)

    from_ZZ = from_ZZ_python = from_ZZ_gmpy = from_QQ = from_QQ_python = from_QQ_gmpy = _from_number
    from_GaussianIntegerRing = from_GaussianRationalField = _from_number

    def from_AlgebraicField(self, value: ANP, field: AlgebraicField) -> QuadraticInteger:
        """What ``convert`` calls for a number field.

        >>> from qring import QuadraticRing
        >>> L = QuadraticRing(3).algebraic_field(sqrt(2))
        >>> QuadraticRing(2).from_AlgebraicField(L.from_sympy(sqrt(8)), L)
        2*sqrt(2)
        """
        return self(self._field.from_AlgebraicField(value, field))

    def from_FractionField(self, value: FracElement, field: Domain) -> QuadraticInteger:
        """What ``convert`` calls for rational functions.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.from_FractionField(K.frac_field("y").one * 3, K.frac_field("y"))
        3
        """
        return self.from_sympy(field.to_sympy(value))

    def from_QuadraticRing(self, z: QuadraticInteger, ring: QuadraticDomain) -> QuadraticInteger:
        """What ``convert`` calls for another order, or for a ring of another field.

        >>> from qring import QuadraticRing
        >>> O = QuadraticRing(5, conductor=2)
        >>> QuadraticRing(5).from_QuadraticRing(O(0, 1), O)
        sqrt(5)
        """
        if ring._d == self._d:
            return self(z)
        if z._b:
            raise _conversion.outside(self, z)
        return self(z._a)

    # Division

    def exquo(self, z: Any, y: Any) -> QuadraticInteger:
        """The exact quotient, in every ring.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-5)
        >>> K.exquo(6, K(1, 1))
        1 - sqrt(-5)
        """
        quotient = _division.exact_quotient(self(z), self(y))
        if quotient is None:
            raise _InexactQuotientError(z, y, self)
        return quotient

    def div(self, z: Any, y: Any) -> tuple[QuadraticInteger, QuadraticInteger]:
        """``divmod`` where it exists. In other rings the remainder is zero when y divides z, but may not be smaller.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-5)
        >>> K.div(7, K(1, 1))
        (1 - sqrt(-5), 1)
        """
        return _division.divide(self(z), self(y))

    def quo(self, z: Any, y: Any) -> QuadraticInteger:
        """The quotient of ``div``.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-5)
        >>> K.quo(7, K(1, 1))
        1 - sqrt(-5)
        """
        return self.div(z, y)[0]

    def rem(self, z: Any, y: Any) -> QuadraticInteger:
        """The remainder of ``div``. It depends only on the class of z modulo y.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-5)
        >>> K.rem(7, K(1, 1))
        1
        """
        return self.div(z, y)[1]

    def invert(self, z: Any, n: Any) -> QuadraticInteger:
        """The inverse of z modulo n.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.invert(K(1, 1), 3)
        -1 + sqrt(2)
        """
        try:
            return pow(self(z), -1, n)
        except NotInvertibleError as error:
            raise _NoInverseError(str(error)) from None

    def revert(self, z: Any) -> QuadraticInteger:
        """The inverse of a unit.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.revert(K(3, 2))
        3 - 2*sqrt(2)
        """
        try:
            return self(z) ** -1
        except NotInvertibleError as error:
            raise _NoInverseError(str(error)) from None

    def is_unit(self, z: Any) -> bool:
        """Whether z divides 1, which is when its norm is 1 or -1.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.is_unit(K(1, 1)), K.is_unit(K(0, 1))
        (True, False)
        """
        return self(z).is_unit()

    def exsqrt(self, z: Any) -> QuadraticInteger | None:
        """A square root, or None. A root of norm n has trace t with t^2 = Tr(z) + 2n.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.exsqrt(K(3, 2)), K.exsqrt(3)
        (1 + sqrt(2), None)
        """
        z = self(z)
        size = gmpy2.isqrt(abs(z.norm()))
        for norm in (size, -size):
            trace = gmpy2.isqrt(abs(z.trace() + 2 * norm))
            b = gmpy2.isqrt(abs((z.trace() - 2 * norm) // self._discriminant))
            for root in (self((trace - self._t * b) // 2, b), self((trace + self._t * b) // 2, -b)):
                if root * root == z:
                    return root
        return None

    def is_square(self, z: Any) -> bool:
        """Whether z is the square of an element.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).is_square(8)
        True
        """
        return self.exsqrt(z) is not None

    def conjugate(self, z: Any) -> QuadraticInteger:
        """The image under sqrt(d) -> -sqrt(d).

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.conjugate(K(3, 2))
        3 - 2*sqrt(2)
        """
        return self(z).conjugate()

    @property
    def is_ConjugateDomain(self) -> bool:
        """SymPy after 1.14 asks whether ``conjugate`` is the complex conjugate."""
        return self._d < 0

    # Signs

    def is_negative(self, z: QuadraticInteger) -> bool:
        """Whether z is a negative real number.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.is_negative(K(1, -1))
        True
        """
        return self(z)._is_negative()

    def is_positive(self, z: QuadraticInteger) -> bool:
        """Whether z is a positive real number.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-5)
        >>> K.is_positive(K(1)), K.is_positive(K(1, 1))
        (True, False)
        """
        return self.is_negative(-z)

    def is_nonnegative(self, z: QuadraticInteger) -> bool:
        """The opposite of ``is_negative``.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-5)
        >>> K.is_nonnegative(K(-1, 1))
        True
        """
        return not self.is_negative(z)

    def is_nonpositive(self, z: QuadraticInteger) -> bool:
        """The opposite of ``is_positive``.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.is_nonpositive(K(0))
        True
        """
        return not self.is_positive(z)


class _InexactQuotientError(ExactQuotientFailed, NoSolutionError):
    def __str__(self) -> str:
        return (
            f"{brief(self.g)} does not divide {brief(self.f)} in {self.dom}. "
            "For the fraction z/y, write F(z) / y with F = K.get_field()"
        )


class _NoInverseError(NotInvertibleError, NotInvertible, NotReversible):
    pass
