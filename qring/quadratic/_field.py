"""The field of fractions of a quadratic ring, as a SymPy domain."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import gmpy2
from sympy import QQ, Expr, Float
from sympy.polys.fields import FracElement
from sympy.polys.polyclasses import ANP, DMP

from polyff._runtime.arguments import brief
from qring.errors import LimitError, NotPrincipalError
from qring.quadratic import _pickling
from qring.quadratic._domain import QuadraticDomain
from qring.quadratic._rational import QuadraticRational, rational
from qring.quadratic._surd import Surd
from qring.quadratic._sympy_bases import AlgebraicField, Domain
from qring.quadratic._text import conversion

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing

NO_GCD = (NotPrincipalError, LimitError)  # there is none, or the ring is too large to find it


class QuadraticField(QuadraticDomain[QuadraticRational], AlgebraicField):
    """The field that is to a ring what ``QQ_I`` is to ``ZZ_I``. ``K.get_field()`` makes it.

    It equals ``QQ.algebraic_field(sqrt(d))``, and its methods also take the elements of that field. Call it with an
    element of the ring, an exact number, text, the two rational coordinates of a + b*w, or SymPy's list [y, x] for
    x + y*sqrt(d).

    >>> from qring import QuadraticRing
    >>> K = QuadraticRing(5)
    >>> F = K.get_field()
    >>> a = F(K(1, 1)) / 3
    >>> a, F.numer(a), F.denom(a), F.norm(a), F.trace(a), F.conjugate(a)
    ((3 + sqrt(5))/6, (3 + sqrt(5))/2, 3, Fraction(1, 9), 1, (3 - sqrt(5))/6)
    """

    alias = "AlgebraicField"  # other domains look up their conversions by this name
    has_assoc_Ring = True

    zero: QuadraticRational
    one: QuadraticRational
    _ring: QuadraticRing

    def __new__(cls, ground: Domain, *extension: Expr, alias: str | None = None) -> Any:
        return AlgebraicField(ground, *extension, alias=alias)  # SymPy calls the class of a field to extend it

    @classmethod
    def _of(cls, ring: QuadraticRing) -> QuadraticField:
        field = object.__new__(cls)
        field._ring = ring
        AlgebraicField.__init__(field, QQ, ring._root)
        field.zero, field.one = field(0), field(1)
        return field

    def __hash__(self) -> int:
        return hash((AlgebraicField.__name__, self.dtype, self.dom, self.ext))

    def __reduce__(self) -> tuple[object, ...]:
        return _pickling.restore_field, (_pickling.VERSION, self._ring)

    def _latex(self, printer: object = None) -> str:
        return rf"\mathbb{{Q}}\left({self([1, 0])._latex()}\right)"

    def get_ring(self) -> QuadraticRing:
        """The order whose field of fractions this is.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(5, conductor=2).get_field().get_ring()
        QuadraticRing(5, conductor=2)
        """
        return self._ring

    # Conversions

    def __call__(self, element: Any, b: Any = None) -> QuadraticRational:
        """The element that the arguments stand for: see the class.

        >>> from qring import QuadraticRing
        >>> F = QuadraticRing(2).get_field()
        >>> F("(1 + sqrt(2))/2"), F(Fraction(1, 2), 3)
        ((1 + sqrt(2))/2, (1 + 6*sqrt(2))/2)
        """
        if b is not None:
            return self(element) + self(b) * self._ring.omega
        if type(element) is QuadraticRational and element._ring is self._ring:
            return element
        if isinstance(element, str):
            return rational(self._ring, *conversion.of_text(self._ring, element))
        if isinstance(element, DMP | dict | list) and not hasattr(element, "ring"):
            element = ANP(element, [QQ.one, QQ.zero, QQ(-self._ring.d)], QQ)
        return self.convert(element)

    new = __call__

    def convert(self, element: Any, base: Domain | None = None) -> QuadraticRational:
        """The element that equals one of the domain ``base``, or a number.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field().convert(QQ(1, 2), QQ)
        1/2
        """
        if base is not None:
            return super().convert(element, base)
        if isinstance(element, Surd):
            if type(element) is QuadraticRational and element._ring is self._ring:
                return element
            return self._from_surd(element)
        if isinstance(element, ANP | int | QQ.dtype) and not isinstance(element, bool):
            surd = conversion.surd_of(self._ring, element)
            if surd is None:
                raise self._outside(element)
            return rational(self._ring, *surd)
        return super().convert(element)

    def _outside(self, value: object) -> conversion.NotConvertibleError:
        return conversion.NotConvertibleError(f"{brief(value)} is not in {self}")

    def _from_surd(self, value: Surd, domain: Domain | None = None) -> QuadraticRational:
        """What ``convert`` calls for a quadratic ring.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(2)
        >>> K.get_field().from_QuadraticRing(K(1, 1), K)
        1 + sqrt(2)
        """
        surd = value._surd()
        if surd[1] and value._ring._d != self._ring._d:
            raise self._outside(value)
        return rational(self._ring, *surd)

    from_QuadraticRing = _from_surd

    def from_AlgebraicField(self, a: ANP, K0: AlgebraicField) -> QuadraticRational:
        """What ``convert`` calls for a number field.

        >>> from qring import QuadraticRing
        >>> L = QQ.algebraic_field(QuadraticRing(2)(1, 1).as_expr())
        >>> QuadraticRing(2).get_field().from_AlgebraicField(L.unit, L)
        1 + sqrt(2)
        """
        return self.convert(a) if self == K0 else self._from_expression(a, K0)

    def _from_expression(self, a: FracElement, K0: Any) -> QuadraticRational:
        """What ``convert`` calls for rational functions.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field().from_FractionField(QQ.frac_field("y").one / 3, QQ.frac_field("y"))
        1/3
        """
        return self.from_sympy(K0.to_sympy(a))

    from_FractionField = _from_expression

    def from_sympy(self, a: Expr) -> QuadraticRational:
        """The element that equals an expression. As in ``QQ``, a float stands for a simple fraction.

        >>> from qring import QuadraticRing
        >>> from sympy import sqrt
        >>> QuadraticRing(2).get_field().from_sympy(1 / (2 + sqrt(2)))
        (2 - sqrt(2))/2
        """
        if not isinstance(a, Expr) or not a.is_number:
            raise self._outside(a)
        if a.has(Float):
            a = a.xreplace({number: QQ.to_sympy(QQ.from_sympy(number)) for number in a.atoms(Float)})
        try:
            return rational(self._ring, *conversion.of_expression(self._ring, a))
        except conversion.NotConvertibleError:
            raise self._outside(a) from None

    def to_sympy(self, a: ANP) -> Expr:
        """The expression.

        >>> from qring import QuadraticRing
        >>> F = QuadraticRing(2).get_field()
        >>> F.to_sympy(F("(1 + w)/2"))
        1/2 + sqrt(2)/2
        """
        return self.convert(a).as_expr()

    # Fractions

    def _fraction(self, a: ANP) -> tuple[QuadraticInteger, QuadraticInteger]:
        ring = self._ring
        x, y, n = conversion.coordinates(ring, self(a)._surd())
        common = gmpy2.gcd(n, x, y)
        return ring._element((x // common, y // common)), ring(n // common)

    def numer(self, a: ANP) -> QuadraticInteger:
        """The element ``a * denom(a)`` of the ring.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(5).get_field().numer("(1 + sqrt(5))/4")
        (1 + sqrt(5))/2
        """
        return self._fraction(a)[0]

    def denom(self, a: ANP) -> QuadraticInteger:
        """The least positive integer that takes a into the ring, as an element of the ring.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(5).get_field().denom("(1 + sqrt(5))/4")
        2
        """
        return self._fraction(a)[1]

    def _cleared(self, values: Sequence[ANP]) -> tuple[list[QuadraticInteger], int]:
        """The values as elements of the ring over their least common denominator."""
        fractions = [self._fraction(a) for a in values]
        common = math.lcm(*(bottom.a for _, bottom in fractions))
        return [top if bottom == common else top * (common // bottom.a) for top, bottom in fractions], common

    def norm(self, a: ANP) -> int | Fraction:
        """a * conj(a).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field().norm("w/3")
        Fraction(-2, 9)
        """
        return self(a).norm()

    def trace(self, a: ANP) -> int | Fraction:
        """a + conj(a).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).get_field().trace("(1 + w)/2")
        1
        """
        return self(a).trace()

    def exsqrt(self, z: Any) -> QuadraticRational | None:
        """A square root, or None.

        >>> from qring import QuadraticRing
        >>> F = QuadraticRing(2).get_field()
        >>> F.exsqrt("1/2"), F.exsqrt(3)
        (sqrt(2)/2, None)
        """
        top, bottom = self._fraction(z)
        root = self._ring.maximal_order().exsqrt(top * bottom)
        return None if root is None else self(root) / bottom

    # Gcds

    def _content(self, values: Sequence[ANP]) -> QuadraticRational:
        fractions = [self._fraction(a) for a in values]
        tops = [top for top, _ in fractions]
        try:
            common = self(self._ring._content(tops))
        except NO_GCD:
            common = self(math.gcd(*(coordinate for top in tops for coordinate in (top.a, top.b))))
        return common / math.lcm(*(bottom.a for _, bottom in fractions))

    def gcd(self, a: ANP, b: ANP) -> QuadraticRational:
        """The gcd of the numerators over the lcm of the denominators, as in ``QQ_I``.

        In a field every non-zero element is a gcd, so where the ring has none a rational integer stands in.

        >>> from qring import QuadraticRing
        >>> F = QuadraticRing(-1).get_field()
        >>> F.gcd(F("5/2"), F("3 + i"))
        (1 + 2*I)/2
        """
        return self._content([a, b])

    def lcm(self, a: ANP, b: ANP) -> QuadraticRational:
        """The lcm of the numerators over the gcd of the denominators; a*b / gcd(a, b) where the ring has none.

        >>> from qring import QuadraticRing
        >>> F = QuadraticRing(-1).get_field()
        >>> F.lcm(F("5/2"), F("3 + i"))
        5 + 5*I
        """
        try:
            return super().lcm(a, b)
        except NO_GCD:
            return self.convert(a) * b / self.gcd(a, b)

    def canonical_unit(self, a: ANP) -> QuadraticRational:
        """A root of unity that makes a canonical: the ring's in an imaginary field, and the sign in a real one.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1).get_field().canonical_unit("(2 - i)/3")
        I
        """
        return self(self._ring.canonical_unit(self.numer(a))) if self._ring.d < 0 else super().canonical_unit(a)
