"""The elements of a residue field."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, SupportsIndex

from sympy import Expr, Poly
from sympy.polys.polyerrors import CoercionFailed, NotInvertible

from polyff._runtime.arguments import as_integer, brief
from qring._arith.moduli import power_mod, windowed_power
from qring.errors import NotInvertibleError
from qring.quadratic._sympy_bases import CantSympify, DomainElement

if TYPE_CHECKING:
    from sympy.printing.printer import Printer

    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._quotients.field import ResidueField


class _DivisionByZeroError(NotInvertibleError, NotInvertible):
    """A ``ZeroDivisionError``, and what SymPy's finite fields raise."""


@functools.total_ordering
class ResidueFieldElement(DomainElement, CantSympify):
    """An immutable element of a residue field. Make one by calling ``K.residue_field(P)``.

    It mixes with the numbers that its field reduces, and with a ``Poly``. It never enters an expression unasked, since
    that would forget the modulus. Its order serves only for sorting.

    >>> from qring import QuadraticRing
    >>> a = QuadraticRing(-1).residue_field(3)("1 + i")
    >>> a**2, 1 / a, a**4 == -1
    (2*I, 2 + I, True)
    """

    __slots__ = ("_a", "_b", "_field")

    def __init__(self, field: ResidueField, a: int, b: int = 0) -> None:
        self._field, self._a, self._b = field, a % field._p, b % field._p  # b is 0 in a field of prime size

    def parent(self) -> ResidueField:
        """The field.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1).residue_field(3).one.parent()
        QuadraticRing(-1).residue_field(3)
        """
        return self._field

    def lift(self) -> QuadraticInteger:
        """The element of the ring in this class that has coordinates from 0 to p - 1. It is rational if it can be.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1).residue_field("2 + i")("i").lift()
        3
        """
        return self._field._ring(self._a, self._b)

    def as_expr(self) -> Expr:
        """The expression in this class that has the coordinates nearest to zero, as SymPy's ``GF(p)`` gives it.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1).residue_field(7)(6, 1).as_expr()
        -1 + I
        """
        p = self._field._p
        a, b = (c - p if 2 * c > p else c for c in (self._a, self._b))
        return self._field._ring(a, b).as_expr()

    def _mixed(self, operation: Callable[[Any, Any], Any], other: object, reflected: bool = False) -> Any:
        """The operation with something that is not an element of this very field."""
        mine: ResidueFieldElement | Poly = self
        if isinstance(other, Poly):
            mine = Poly.from_list([self], other.gens[0], domain=self._field)
        elif self._field._is_number(other):
            other = self._field(other)
        else:
            return NotImplemented
        return operation(other, mine) if reflected else operation(mine, other)

    def __add__(self, other: Any) -> ResidueFieldElement:
        if type(other) is not ResidueFieldElement or other._field is not self._field:
            return self._mixed(operator.add, other)
        return ResidueFieldElement(self._field, self._a + other._a, self._b + other._b)

    def __sub__(self, other: Any) -> ResidueFieldElement:
        if type(other) is not ResidueFieldElement or other._field is not self._field:
            return self._mixed(operator.sub, other)
        return ResidueFieldElement(self._field, self._a - other._a, self._b - other._b)

    def __mul__(self, other: Any) -> ResidueFieldElement:
        field = self._field
        if type(other) is not ResidueFieldElement or other._field is not field:
            return self._mixed(operator.mul, other)
        a, b, c, e = self._a, self._b, other._a, other._b
        be = b * e
        return ResidueFieldElement(field, a * c + field._m * be, a * e + b * c + field._t * be)

    def __truediv__(self, other: Any) -> ResidueFieldElement:
        if type(other) is not ResidueFieldElement or other._field is not self._field:
            return self._mixed(operator.truediv, other)
        return self * other._inverse()

    __radd__ = __add__
    __rmul__ = __mul__

    def __rsub__(self, other: Any) -> ResidueFieldElement:
        return self._mixed(operator.sub, other, reflected=True)

    def __rtruediv__(self, other: Any) -> ResidueFieldElement:
        return self._mixed(operator.truediv, other, reflected=True)

    def _inverse(self) -> ResidueFieldElement:
        """The conjugate over the norm."""
        field, a, b = self._field, self._a, self._b
        if not self:
            raise _DivisionByZeroError(f"division by zero in {field}, whose characteristic is {brief(field._p)}")
        scale = pow(a * (a + field._t * b) - field._m * b * b, -1, field._p)
        return ResidueFieldElement(field, (a + field._t * b) * scale, -b * scale)

    def __pow__(self, exponent: SupportsIndex) -> ResidueFieldElement:
        field, exponent = self._field, as_integer(exponent, "the exponent")
        base = self if exponent >= 0 else self._inverse()
        if not (base._b and exponent):
            return ResidueFieldElement(field, int(power_mod(base._a, abs(exponent), field._p)))
        return windowed_power(base, abs(exponent), lambda x: x * x, operator.mul)

    def __pos__(self) -> ResidueFieldElement:
        return self

    def __neg__(self) -> ResidueFieldElement:
        return ResidueFieldElement(self._field, -self._a, -self._b)

    def __bool__(self) -> bool:
        return bool(self._a or self._b)

    def __int__(self) -> int:
        return int(self.lift())

    def __eq__(self, other: object) -> bool:
        if type(other) is ResidueFieldElement and other._field is self._field:
            return self._a == other._a and self._b == other._b
        if type(other) is float:  # SymPy compares each coefficient that it converts with the infinities
            return False
        try:
            return self == self._field(other) if self._field._is_number(other) else NotImplemented
        except CoercionFailed:
            return False

    def __hash__(self) -> int:
        return hash(self.lift() if self._b else self._a)

    def __lt__(self, other: ResidueFieldElement) -> bool:
        if not isinstance(other, ResidueFieldElement):
            return NotImplemented
        return (self._b, self._a) < (other._b, other._a)

    def __reduce__(self) -> tuple[object, ...]:
        return self._field, (self._a, self._b)

    def __repr__(self) -> str:
        return repr(self.lift())

    def __format__(self, specification: str) -> str:
        return format(self.lift(), specification)

    def _latex(self, printer: Printer | None = None) -> str:
        return self.lift()._latex()

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    @property
    def precedence(self) -> int:
        """Tells SymPy's printers when the element needs brackets."""
        return self.lift().precedence
