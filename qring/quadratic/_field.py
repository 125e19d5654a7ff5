"""The field of fractions of a quadratic ring, as a SymPy domain."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import gmpy2
from sympy import QQ, Expr, Float
from sympy.polys.domains.algebraicfield import AlgebraicField
from sympy.polys.domains.domain import Domain
from sympy.polys.fields import FracElement
from sympy.polys.polyclasses import ANP, DMP

from polyff._runtime.arguments import brief
from qring.errors import LimitError, NotPrincipalError
from qring.quadratic import _pickling
from qring.quadratic._number import Surd
from qring.quadratic._rational import QuadraticRational, rational
from qring.quadratic._text import conversion as _conversion

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

NO_GCD = (NotPrincipalError, LimitError)  # there is none, or the ring is too large to find it


class QuadraticField(AlgebraicField):
    """The field that is to a ring what ``QQ_I`` is to ``ZZ_I``. It equals ``QQ.algebraic_field(sqrt(d))``.

    Call it with an element of the ring, an exact number, the two rational coordinates of a + b*w, or SymPy's list
    [y, x] for x + y*sqrt(d). Its methods also take the elements of SymPy's own field.

    >>> from qring import QuadraticRing
    >>> K = QuadraticRing(5)
    >>> F = K.get_field()
    >>> a = F(K(1, 1)) / 3
    >>> a, F.numer(a), F.denom(a), F.norm(a), F.trace(a), F.conjugate(a)
    ((3 + sqrt(5))/6, (3 + sqrt(5))/2, 3, Fraction(1, 9), 1, (3 - sqrt(5))/6)
    """

    alias = "AlgebraicField"  # other domains look up their conversions by this name
    has_assoc_Ring = True

    _ring: QuadraticRing

    def __new__(cls, ground: Domain, *extension: Expr, alias: str | None = None) -> Any:
        return AlgebraicField(ground, *extension, alias=alias)  # SymPy calls the class of a field to extend it

    @classmethod
    def of(cls, ring: QuadraticRing) -> QuadraticField:
        field = object.__new__(cls)
        field._ring = ring
        AlgebraicField.__init__(field, QQ, ring._root)
        field.zero, field.one = field(0), field(1)
        return field

    def __hash__(self) -> int:
        return hash((AlgebraicField.__name__, self.dtype, self.dom, self.ext))

    def __reduce__(self) -> tuple[object, ...]:
        return _pickling.restore_field, (_pickling.VERSION, self._ring)

    def get_ring(self) -> QuadraticRing:
        return self._ring

    def new(self, element: Any, b: Any = None) -> QuadraticRational:
        if b is not None:
            return self.new(element) + self.new(b) * self._ring.omega
        if isinstance(element, str):
            element = self._ring(element)
        elif isinstance(element, DMP | dict | list) and not hasattr(element, "ring"):
            element = ANP(element, [QQ.one, QQ.zero, QQ(-self._ring.d)], QQ)
        return self.convert(element)

    def convert(self, element: Any, base: Domain | None = None) -> QuadraticRational:
        if base is not None:
            return super().convert(element, base)
        if isinstance(element, Surd):
            if type(element) is QuadraticRational and element._ring is self._ring:
                return element
            return self._from_surd(element)
        if isinstance(element, ANP | int | QQ.dtype) and not isinstance(element, bool):
            surd = _conversion.surd_of(self._ring, element)
            if surd is None:
                raise self._outside(element)
            return rational(self._ring, *surd)
        return super().convert(element)

    def _outside(self, value: object) -> _conversion.NotConvertibleError:
        return _conversion.NotConvertibleError(f"{brief(value)} is not in {self}")

    def _from_surd(self, value: Surd, domain: Domain | None = None) -> QuadraticRational:
        surd = value._surd()
        if surd[1] and value._ring._d != self._ring._d:
            raise self._outside(value)
        return rational(self._ring, *surd)

    from_QuadraticRing = _from_surd

    def from_AlgebraicField(self, a: ANP, K0: AlgebraicField) -> QuadraticRational:
        return self.convert(a) if self == K0 else self.from_sympy(K0.to_sympy(a))

    def from_FractionField(self, a: FracElement, K0: Domain) -> QuadraticRational:
        return self.from_sympy(K0.to_sympy(a))

    def from_sympy(self, a: Expr) -> QuadraticRational:
        if not isinstance(a, Expr) or not a.is_number:
            raise self._outside(a)
        if a.has(Float):  # as in QQ, a float stands for a simple fraction
            a = a.xreplace({number: QQ.to_sympy(QQ.from_sympy(number)) for number in a.atoms(Float)})
        try:
            return rational(self._ring, *_conversion.of_expression(self._ring, a))
        except _conversion.NotConvertibleError:
            raise self._outside(a) from None

    def to_sympy(self, a: ANP) -> Expr:
        return self.convert(a).as_expr()

    def _fraction(self, a: ANP) -> tuple[QuadraticInteger, QuadraticInteger]:
        x, y, n = _conversion.coordinates(self._ring, self.convert(a)._surd())
        common, like = gmpy2.gcd(n, x, y), self._ring.one._like
        return like(x // common, y // common), like(n // common, gmpy2.mpz(0))

    def numer(self, a: ANP) -> QuadraticInteger:
        """The element ``a * denom(a)`` of the ring."""
        return self._fraction(a)[0]

    def denom(self, a: ANP) -> QuadraticInteger:
        """The least positive integer that takes a into the ring, as an element of the ring."""
        return self._fraction(a)[1]

    def _cleared(self, values: Sequence[ANP]) -> tuple[list[QuadraticInteger], int]:
        """The values as elements of the ring over their least common denominator."""
        fractions = [self._fraction(a) for a in values]
        common = math.lcm(*(bottom.a for _, bottom in fractions))
        return [top if bottom == common else top * (common // bottom.a) for top, bottom in fractions], common

    def norm(self, a: ANP) -> int | Fraction:
        return self.convert(a).norm()

    def trace(self, a: ANP) -> int | Fraction:
        return self.convert(a).trace()

    def conjugate(self, a: ANP) -> QuadraticRational:
        """The image under sqrt(d) -> -sqrt(d)."""
        return self.convert(a).conjugate()

    @property
    def is_ConjugateDomain(self) -> bool:
        """SymPy after 1.14 asks whether ``conjugate`` is the complex conjugate."""
        return self._ring.d < 0

    def _content(self, values: Sequence[ANP]) -> QuadraticRational:
        """The gcd of the numerators over the lcm of the denominators, as in ``QQ_I``.

        In a field every non-zero element is a gcd, so where the ring has none a rational integer stands in.
        """
        fractions = [self._fraction(a) for a in values]
        tops = [top for top, _ in fractions]
        try:
            common = self(self._ring._content(tops))
        except NO_GCD:
            common = self(math.gcd(*(coordinate for top in tops for coordinate in (top.a, top.b))))
        return common / math.lcm(*(bottom.a for _, bottom in fractions))

    def gcd(self, a: ANP, b: ANP) -> QuadraticRational:
        return self._content([a, b])

    def lcm(self, a: ANP, b: ANP) -> QuadraticRational:
        try:
            return super().lcm(a, b)
        except NO_GCD:
            return self.convert(a) * b / self.gcd(a, b)

    def canonical_unit(self, a: ANP) -> QuadraticRational:
        """A root of unity: the ring's in an imaginary field, and the sign in a real one."""
        return self(self._ring.canonical_unit(self.numer(a))) if self._ring.d < 0 else super().canonical_unit(a)

    def is_negative(self, a: ANP) -> bool:
        """Whether a is a negative real number."""
        return self.convert(a)._is_negative()

    def is_positive(self, a: ANP) -> bool:
        return self.is_negative(-a)

    def is_nonnegative(self, a: ANP) -> bool:
        return not self.is_negative(a)

    def is_nonpositive(self, a: ANP) -> bool:
        return not self.is_positive(a)
