"""The quotient of a quadratic ring by a prime ideal, as a SymPy domain."""

from __future__ import annotations

import numbers
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex

import gmpy2
from sympy import QQ, ZZ, Dummy, Expr, Float, Poly
from sympy.polys.domains.domain import Domain
from sympy.polys.fields import FracElement
from sympy.polys.polyerrors import CoercionFailed, UnificationFailed
from sympy.polys.rings import PolyElement

from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import Divisors, brief, decimal
from polyff._runtime.pickling import VERSION, check_version
from qring.errors import NoSolutionError, NotInRingError, RingMismatchError
from qring.modular import Residue
from qring.quadratic._ideals import Ideal
from qring.quadratic._quotients.field_element import ResidueFieldElement
from qring.quadratic._sympy_bases import DomainElement, Field, SimpleDomain

if TYPE_CHECKING:
    from sympy.printing.printer import Printer

    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._ring import QuadraticRing


class _NoResidueError(NotInRingError, CoercionFailed):
    pass


class _OtherModulusError(RingMismatchError, CoercionFailed, UnificationFailed):
    pass


def restore(version: int, ring: QuadraticRing, prime: Ideal) -> ResidueField:
    """Stored pickles name this function and its module, so neither may move or change."""
    check_version(version)
    return ResidueField(ring, prime, force=True)


class ResidueField(Field, SimpleDomain):
    """The finite field of a quadratic ring modulo a prime ideal, as a SymPy domain. Make one with ``K.residue_field``.

    It has p^2 elements if the prime p below is inert, and otherwise p. Call it with whatever the ring takes, with a
    fraction whose denominator can be inverted, or with a residue. Iterate over it to get all its elements.

    >>> from qring import QuadraticRing
    >>> k = QuadraticRing(-1).residue_field("2 + i")
    >>> k.size, k("i"), k("1/2"), list(k)
    (5, 3, 3, [0, 1, 2, 3, 4])
    """

    # It does not claim ``is_FiniteField``, which SymPy takes to mean a field of integers.
    dtype = ResidueFieldElement
    alias = "ResidueField"  # other domains convert from this one by their method from_ResidueField
    is_Numerical = True
    has_assoc_Field = True

    zero: ResidueFieldElement
    one: ResidueFieldElement

    def __init__(
        self, ring: QuadraticRing, modulus: object, *, timeout: float | None = None, force: bool = False
    ) -> None:
        prime = ring.ideal(modulus)
        if isinstance(modulus, Ideal) and modulus.ring is not ring:
            raise RingMismatchError(f"{brief(modulus)} is an ideal of {modulus.ring}, not of {ring}")
        if not prime.is_prime(timeout=timeout, force=force):
            problem = f"{brief(modulus)} is not prime in {ring}, so its residues are no field; "
            raise ValueError(Message(problem, Call("K.ideal(n).factor()"), " gives the primes that divide it"))
        first, second = prime.basis()
        self._ring, self._prime, self._p = ring, prime, int(first)
        self._t, self._m = ring.discriminant & 1, (ring.discriminant >> 2) % self._p  # w^2 = t*w + m
        self._w = None if prime.norm() > self._p else -ring(second).a  # an integer in the class of w, if there is one
        self.zero, self.one = ResidueFieldElement(self, 0), ResidueFieldElement(self, 1)

    @property
    def modulus(self) -> Ideal:
        """The prime ideal."""
        return self._prime

    @property
    def size(self) -> int:
        """The number of elements."""
        return self._p**2 if self._w is None else self._p

    def characteristic(self) -> int:
        """The rational prime below the ideal.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1).residue_field("1 + i").characteristic()
        2
        """
        return self._p

    def __iter__(self) -> Iterator[ResidueFieldElement]:
        return (ResidueFieldElement(self, index, index // self._p) for index in range(self.size))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ResidueField) and self._prime == other._prime

    def __hash__(self) -> int:
        return hash((self.alias, self._prime))

    def __reduce__(self) -> tuple[object, ...]:
        return restore, (VERSION, self._ring, self._prime)

    def __str__(self) -> str:
        modulus = decimal(self._p) if self._w is None else f'"{self._prime:basis}"'
        return f"{self._ring}.residue_field({modulus})"

    def _latex(self, printer: Printer | None = None) -> str:
        return f"{self._ring._latex()} / {self._prime._latex()}"

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    # Conversions

    def __call__(self, a: Any, b: SupportsIndex | None = None) -> ResidueFieldElement:
        """The class of a number, a text or a residue; or, given two integers, that of a + b*w.

        Raises:
            NotInRingError: The number is inexact, lies in another field, or has the prime in its denominator.
            RingMismatchError: The residue is modulo something that the prime does not divide.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k(4, 5), k("1/2")
        (1 + 2*I, 2)
        """
        if b is not None:
            return self._reduce(self._ring(a, b))
        return self.convert(self._ring.get_field()(a) if isinstance(a, str) else a)

    new = normal = __call__

    def of_type(self, element: object) -> bool:
        """Whether this is an element of this field.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.of_type(k(1)), k.of_type(1)
        (True, False)
        """
        return isinstance(element, ResidueFieldElement) and element._field == self

    def to_sympy(self, a: ResidueFieldElement) -> Expr:
        """The expression that has the coordinates nearest to zero.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.to_sympy(k(2))
        -1
        """
        return self.convert(a).as_expr()

    def convert(self, element: Any, base: Domain | None = None) -> ResidueFieldElement:
        """The class of a number, or of an element of the domain ``base``.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.convert(QQ(1, 2), QQ)
        2
        """
        if type(element) is ResidueFieldElement and element._field is self:
            return element
        if type(element) is int or type(element) is ZZ.dtype:
            return ResidueFieldElement(self, int(element))
        if self._ring.of_type(element):
            return self._reduce(element)
        if isinstance(element, ResidueFieldElement):
            if element._field == self:
                return ResidueFieldElement(self, element._a, element._b)
            return self._from_quotient(element.lift(), element._field._prime)
        if isinstance(element, Residue):
            return self._from_quotient(element.lift(), element.ring.modulus)
        if isinstance(element, PolyElement) and element.is_ground:
            return self.convert(element.LC, element.ring.domain)
        if isinstance(element, FracElement):
            return self.convert(element.numer) / self.convert(element.denom)
        if base is not None and base.is_FiniteField:
            return self._from_quotient(int(element), int(base.mod))
        return self._from_number(element, base)

    convert_from = from_sympy = convert

    def _is_number(self, value: object) -> bool:
        """Whether an operator should convert the value, and not leave the operation to it."""
        if isinstance(value, Expr):
            return bool(value.is_number)
        is_scalar = isinstance(value, (numbers.Number, ZZ.dtype, QQ.dtype, DomainElement, Residue))
        return is_scalar and not isinstance(value, (PolyElement, FracElement))

    def _reduce(self, z: QuadraticInteger) -> ResidueFieldElement:
        if self._w is None:
            return ResidueFieldElement(self, z.a, z.b)
        return ResidueFieldElement(self, z.a + z.b * self._w)

    def _from_quotient(self, lift: object, modulus: object) -> ResidueFieldElement:
        """A residue modulo a multiple of the prime."""
        home = getattr(modulus, "_ring", self._ring)  # an integer is a modulus in every ring
        if home is not self._ring or not self._ring.ideal(modulus) <= self._prime:
            raise _OtherModulusError(f"a residue modulo {brief(modulus)} in {home} has no value in {self}")
        return self.convert(lift)

    def _from_number(self, value: object, base: Domain | None) -> ResidueFieldElement:
        is_inexact = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Rational)
        if isinstance(value, bool) or is_inexact or (isinstance(value, Expr) and value.has(Float)):
            raise _NoResidueError(f"{self} takes exact numbers, not the {type(value).__name__} {brief(value)}")
        field = self._ring.get_field()
        fraction = field.convert(value, base)
        top, bottom = field.numer(fraction), field.denom(fraction)
        while not self._reduce(bottom):
            top, bottom = self._cancelled(top, bottom, value)
        return self._reduce(top) / self._reduce(bottom)

    def _cancelled(
        self, top: QuadraticInteger, bottom: QuadraticInteger, value: object
    ) -> tuple[QuadraticInteger, QuadraticInteger]:
        """The same fraction with the prime taken out of both parts once.

        Its terms were lowest over Z, so that can be done only if p splits. Then u, which lies in the conjugate prime
        alone, makes a multiple of p out of each member of this one.
        """
        ring, p = self._ring, self._p
        if self._w is None or ring.discriminant % p == 0 or self._reduce(top):
            raise _NoResidueError(f"{brief(value)} has no value in {self}: the prime divides its denominator")
        u = ring(-self._w, 1).conjugate()
        return top * u / p, bottom * u / p

    # The rest of what SymPy asks of a field

    def canonical_unit(self, a: object) -> ResidueFieldElement:
        """The inverse, or 1 for zero. With it SymPy makes a denominator monic.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.canonical_unit("i")
        2*I
        """
        return 1 / self(a) if self(a) else self.one

    def is_positive(self, a: object) -> bool:
        """Whether a is not zero, as in SymPy's ``GF(p)``.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.is_positive(-1)
        True
        """
        return bool(self(a))

    def is_nonpositive(self, a: object) -> bool:
        """Whether a is zero.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.is_nonpositive(3)
        True
        """
        return not self(a)

    def is_negative(self, a: object) -> bool:
        """False, for every element.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.is_negative(-1)
        False
        """
        return False

    def is_nonnegative(self, a: object) -> bool:
        """True, for every element.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.is_nonnegative(-1)
        True
        """
        return True

    def is_square(self, a: object) -> bool:
        """Whether a is a square. With p^2 elements, that is when its norm is a square modulo p.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.is_square("i"), k.is_square("1 + i")
        (True, False)
        """
        z = self(a).lift()
        return self._p == 2 or gmpy2.jacobi(z.norm() if self._w is None else z.a, self._p) >= 0

    def exsqrt(self, a: object) -> ResidueFieldElement | None:
        """The square root that sorts first, or None.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.exsqrt(-1), k.exsqrt("1 + i")
        (I, None)
        """
        roots = Poly([1, 0, -self(a)], Dummy(), domain=self).ground_roots()
        return min(map(self, roots), default=None)

    def sqrt(self, a: object) -> ResidueFieldElement:
        """The square root that sorts first.

        Raises:
            NoSolutionError: There is none.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.sqrt("i")
        2 + I
        """
        if (root := self.exsqrt(a)) is None:
            raise NoSolutionError(f"{brief(a)} has no square root in {self}")
        return root

    def log(
        self, a: object, b: object, *, timeout: float | None = None, force: bool = False, factors: Divisors = None
    ) -> int:
        """The least x >= 0 with b^x = a. The options and errors are those of ``modular.Residue.log``.

        >>> from qring import QuadraticRing
        >>> k = QuadraticRing(-1).residue_field(3)
        >>> k.log(-1, "1 + i")
        4
        """
        residue = self._ring.residues(self._prime)(self(a).lift())
        return residue.log(self(b).lift(), timeout=timeout, force=force, factors=factors)
