"""An ideal as a lattice in its field: its basis, its members, and arithmetic."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Self, SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff._runtime.arguments import as_integer, brief
from qring.errors import NotInvertibleError, RingMismatchError
from qring.quadratic._fractions import Quotient, as_quotient, quotient
from qring.quadratic._integers.hermite import hermite_basis

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._rational import QuadraticRational
    from qring.quadratic._ring import QuadraticRing

_ZERO, _ONE = mpz(0), mpz(1)


class Lattice:
    """The side of ``Ideal`` that needs no primes and no reduction. That is its only subclass."""

    # The basis over Z is content/denominator * (index, offset + w), with that fraction in lowest terms and
    # 0 <= offset < index. The zero ideal has content 0.
    __slots__ = ("_content", "_denominator", "_index", "_offset", "_ring")

    _ring: QuadraticRing
    _content: mpz
    _denominator: mpz
    _index: mpz
    _offset: mpz

    def _set(self, ring: QuadraticRing, content: mpz, index: mpz, offset: mpz, denominator: mpz) -> None:
        if denominator != 1:
            common = gmpy2.gcd(content, denominator)
            content, denominator = content // common, denominator // common
        self._ring, self._content, self._denominator = ring, content, denominator
        self._index, self._offset = index, offset

    def _generate(self, ring: QuadraticRing, quotients: Sequence[Quotient]) -> None:
        common = gmpy2.lcm(*[denominator for _, denominator in quotients])
        elements = [z if denominator == common else z * (common // denominator) for z, denominator in quotients]
        self._set(ring, *hermite_basis(ring, elements), common)

    @classmethod
    def _of(cls, ring: QuadraticRing, content: mpz, index: mpz, offset: mpz, denominator: mpz = _ONE) -> Self:
        """The ideal with a basis that is known to be one."""
        ideal = object.__new__(cls)
        ideal._set(ring, content, index, offset, denominator)
        return ideal

    @classmethod
    def _spanned(cls, ring: QuadraticRing, elements: Sequence[QuadraticInteger], denominator: mpz = _ONE) -> Self:
        return cls._of(ring, *hermite_basis(ring, elements), denominator)

    @property
    def ring(self) -> QuadraticRing:
        """The order whose ideal this is."""
        return self._ring

    @property
    def denominator(self) -> int:
        """The least positive integer that takes this ideal into its ring."""
        return int(self._denominator)

    def _numerators(self) -> tuple[QuadraticInteger, QuadraticInteger]:
        g, make = self._content, self._ring.one._like
        return make(g * self._index, _ZERO), make(g * self._offset, g)

    def basis(self) -> tuple[QuadraticInteger | QuadraticRational, QuadraticInteger | QuadraticRational]:
        """The Hermite basis over Z. Its first element is the least positive rational number in the ideal.

        The basis of an ideal that is not integral lies in ``K.get_field()``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1).ideal("2 + i").basis()
        (5, 2 + I)
        """
        first, second = self._numerators()
        return quotient(first, self._denominator), quotient(second, self._denominator)

    def norm(self) -> int | Fraction:
        """The number of residue classes; 0 for the zero ideal. That of I/n is N(I)/n^2, a ``Fraction``.

        >>> from qring import QuadraticRing
        >>> P = QuadraticRing(-5).ideal(2, "1 + w")
        >>> P.norm(), (P**-1).norm()
        (2, Fraction(1, 2))
        """
        size = int(self._content**2 * self._index)
        return size if self._denominator == 1 else Fraction(size, int(self._denominator**2))

    def conjugate(self) -> Self:
        """The ideal of the conjugates.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal(3, "1 + w").conjugate()
        <3, 2 + sqrt(-5)>
        """
        offset = -(self._offset + self._ring._t) % self._index
        return self._of(self._ring, self._content, self._index, offset, self._denominator)

    def is_integral(self) -> bool:
        """Whether the ideal lies inside its ring.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-5)
        >>> (K.ideal(6) / 3).is_integral(), (K.ideal(6) / 4).is_integral()
        (True, False)
        """
        return self._denominator == 1

    def is_invertible(self) -> bool:
        """Whether some fractional ideal times this one is the ring: whether its norm form is primitive.

        In a maximal order that holds for every ideal but zero.

        >>> from qring import QuadraticRing
        >>> O = QuadraticRing(-3, conductor=2)
        >>> O.ideal(2).is_invertible(), O.ideal(2, "1 + sqrt(-3)").is_invertible()
        (True, False)
        """
        ring, index, offset = self._ring, self._index, self._offset
        if ring._conductor == 1 or not self._content:
            return bool(self._content)
        return gmpy2.gcd(ring._conductor, index, 2 * offset + ring._t, ring._norm(offset, 1) // index) == 1

    def _check_invertible(self, consequence: str) -> None:
        if not self._content:
            raise NotInvertibleError(f"the zero ideal is not invertible, so {consequence}")
        if not self.is_invertible():
            raise NotInvertibleError(
                f"the ideal {brief(self)} of {self._ring} is not invertible, so {consequence}. It is an ideal of a "
                "larger order too; K.maximal_order().ideal(I) is the invertible ideal that it generates"
            )

    def _dual(self) -> Self:
        """The x that multiply a non-zero ideal into the ring. Taken twice it gives the ideal back, in every order."""
        offset = -(self._offset + self._ring._t) % self._index
        return self._of(self._ring, self._denominator, self._index, offset, self._content * self._index)

    def _key(self) -> tuple[int | mpz, ...]:
        size = self._content**2 * self._index
        return self._ring._discriminant, size, self._content, self._offset, self._denominator

    def _reduce(self, a: mpz, b: mpz) -> tuple[mpz, mpz]:
        """The coordinates of the representative of a + b*w in the box of the numerators' Hermite basis."""
        rest = b % self._content
        return (a - (b - rest) * self._offset) % (self._content * self._index), rest

    def _operand(self, other: object) -> Self:
        """An ideal of the same ring as it is, or the ideal of a number."""
        if not isinstance(other, type(self)):
            z, denominator = as_quotient(self._ring, other)
            return self._spanned(self._ring, [z], denominator)
        if other._ring is not self._ring:
            hint = "; K.ideal(I) carries it over" if other._ring._d == self._ring._d else ""
            raise RingMismatchError(f"{brief(other)} is an ideal of {other._ring}, not of {self._ring}{hint}")
        return other

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Lattice) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __bool__(self) -> bool:
        return bool(self._content)

    def _holds(self, z: QuadraticInteger, denominator: mpz) -> bool:
        (a, left), (b, right) = (divmod(value * self._denominator, denominator) for value in (z._a, z._b))
        return not (left or right) and self._reduce(a, b) == (0, 0) if self else not z

    def __contains__(self, value: object) -> bool:
        return self._holds(*as_quotient(self._ring, value))

    def __le__(self, other: object) -> bool:
        """Inclusion, as for sets."""
        if not isinstance(other, Lattice):
            return NotImplemented
        larger = self._operand(other)
        return all(larger._holds(z, self._denominator) for z in self._numerators())

    def __add__(self, other: object) -> Self:
        """The sum, which is the greatest common divisor."""
        parts, total = (self, self._operand(other)), object.__new__(type(self))
        total._generate(self._ring, [(z, part._denominator) for part in parts for z in part._numerators()])
        return total

    __radd__ = __add__

    def __mul__(self, other: object) -> Self:
        right = self._operand(other)
        products = [x * y for y in right._numerators() for x in self._numerators()]
        return self._spanned(self._ring, products, self._denominator * right._denominator)

    __rmul__ = __mul__

    def __pow__(self, exponent: SupportsIndex) -> Self:
        exponent = as_integer(exponent, "the exponent")
        if exponent < 0:
            self._check_invertible("it has no negative powers")
            return self._dual() ** -exponent
        # (x, y)^k = (x^k, y^k) if the ideal is invertible. It is so in a larger order, and one factor absorbs that.
        spare = exponent > 0 and not self.is_invertible()
        exponent -= spare
        powers = [z**exponent for z in self._numerators()[: 1 if self._index == 1 else 2]]
        power = self._spanned(self._ring, powers, (self._ring(self._denominator) ** exponent)._a)
        return power * self if spare else power

    def __truediv__(self, other: object) -> Self:
        """The fractional ideal whose product with the other is this one."""
        divisor = self._operand(other)
        if not divisor:
            raise ZeroDivisionError("division by the zero ideal")
        divisor._check_invertible("nothing can be divided by it; I.colon(J) gives the x with x*J inside I")
        return self * divisor._dual()

    def __rtruediv__(self, other: object) -> Self:
        return self._operand(other) / self

    def __and__(self, other: object) -> Self:
        """The intersection, which is the least common multiple."""
        right = self._operand(other)
        return (self._dual() + right._dual())._dual() if self and right else self * right

    def colon(self, other: object) -> Self:
        """The fractional ideal of the x for which x * other lies in this one: I / J, if J is invertible.

        >>> from qring import QuadraticRing
        >>> P = QuadraticRing(-3, conductor=2).ideal(2, "1 + sqrt(-3)")
        >>> P.colon(P)
        <2, 1 + sqrt(-3)>/2
        """
        divisor = self._operand(other)
        if not divisor:
            raise ZeroDivisionError("division by the zero ideal")
        return (self._dual() * divisor)._dual() if self else self

    def divides(self, other: object) -> bool:
        """Whether the other ideal, or that of the number, is this one times an integral ideal.

        For an invertible ideal that is the same as to contain it, which ``J <= I`` and ``z in I`` ask.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal(2, "1 + w").divides(2)
        True
        >>> P = QuadraticRing(-3, conductor=2).ideal(2, "1 + sqrt(-3)")
        >>> 2 in P, P.divides(2)
        (True, False)
        """
        multiple = self._operand(other)
        if not multiple <= self:
            return False
        return not multiple or self.is_invertible() or self * (multiple.colon(self) & 1) == multiple
