"""The ring of integers of a quadratic field, as a SymPy domain."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, SupportsIndex, overload

import gmpy2
from gmpy2 import mpz
from sympy import Expr, MatrixBase, sqrt
from sympy.polys.fields import FracElement
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyclasses import ANP
from sympy.polys.polyerrors import ExactQuotientFailed, NotInvertible, NotReversible
from sympy.printing.printer import Printer

from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import Divisors, Rng, as_divisors, as_integer, brief, decimal
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring import forms
from qring.errors import (
    LimitError,
    NoSolutionError,
    NotEuclideanError,
    NotInRingError,
    NotInvertibleError,
    NotPrincipalError,
)
from qring.modular import Residues
from qring.parsing import parse_coordinates
from qring.primality import Verdict, is_prime
from qring.quadratic import _pickling
from qring.quadratic._class_group import IdealClassGroup
from qring.quadratic._domain import QuadraticDomain
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._field import QuadraticField
from qring.quadratic._gcd import EuclidStep
from qring.quadratic._ideals import Ideal, as_ideal, factoring_with
from qring.quadratic._integers import (
    division,
    divisors,
    elements,
    generators,
    lattices,
    prime_elements,
    prime_ideals,
    radicand,
    units,
)
from qring.quadratic._integers.elements import Pair
from qring.quadratic._quotients import residues as quotients
from qring.quadratic._quotients.field import ResidueField
from qring.quadratic._quotients.primality import random_prime
from qring.quadratic._registry import Registry
from qring.quadratic._surd import Surd
from qring.quadratic._sympy_bases import AlgebraicField, CharacteristicZero, Domain, Ring, SimpleDomain
from qring.quadratic._text import conversion
from qring.quadratic._text.ideals import is_in_angle_brackets
from qring.quadratic.sympy_bridge import _matrices

_LARGEST_HEEGNER_NUMBER = 163  # no imaginary ring beyond it has class number 1 (Baker, Heegner, Stark)

_rings: Registry[QuadraticRing] = Registry()  # by discriminant
_ZERO = mpz(0)
_new = object.__new__


class QuadraticRing(QuadraticDomain[QuadraticInteger], Ring, CharacteristicZero, SimpleDomain):
    """The integers of Q(sqrt(d)) for a squarefree d, or the order of a ``conductor`` among them.

    It is Z + Z*w. For its discriminant D, w is (1 + sqrt(D))/2 if D is odd, and sqrt(D)/2 if D is even. Call the ring
    with two coordinates, with an exact number, or with text. There is one ring object for each d and conductor.

    Args:
        d: A squarefree integer other than 0 and 1.
        conductor: The index of the order in the ring of all the integers.
        factors: Known divisors of d, for the factoring that shows it to be squarefree.
        force: Lifts the limit on that factoring.

    >>> from sympy import sqrt
    >>> K = QuadraticRing(-7)
    >>> K(3, 2) == K(4 + sqrt(-7)) == K("3 + 2w")
    True
    >>> QuadraticRing(-7, conductor=2).discriminant
    -28
    """

    dtype = QuadraticInteger
    alias = "QuadraticRing"  # other domains convert from this one by their method from_QuadraticRing
    is_Numerical = True
    has_assoc_Ring = True
    has_assoc_Field = True

    # SymPy's own methods, with their types here.
    numer: Callable[[Any], QuadraticInteger]
    denom: Callable[[Any], QuadraticInteger]
    get_ring: Callable[[], QuadraticRing]

    _d: int
    _conductor: int
    _discriminant: int
    _scale: int  # sqrt(D) = scale * sqrt(d)
    _t: int  # w^2 = t*w + m
    _m: mpz
    _is_euclidean: bool

    # What is found once and kept. Each ring starts from these, since a loop may make a million rings.
    _unit: Pair | None = None
    _unit_refusal: LimitError | None = None
    _class_number: int | None = None

    def __new__(
        cls,
        d: SupportsIndex,
        *,
        conductor: SupportsIndex = 1,
        factors: Divisors = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> QuadraticRing:
        d, conductor = as_integer(d, "d"), as_integer(conductor, "conductor", minimum=1)
        known, maximal = as_divisors(factors), _rings.get(d if d % 4 == 1 else 4 * d)
        with within(timeout, "the search for square factors"):
            if maximal is None or maximal._d != d:
                radicand.check_radicand(d, known, force)
                maximal = cls._of_squarefree(d)
        return maximal if conductor == 1 else cls._of_squarefree(d, conductor)

    def __init__(
        self,
        d: SupportsIndex,
        *,
        conductor: SupportsIndex = 1,
        factors: Divisors = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> None:
        pass

    @classmethod
    def _of_squarefree(cls, d: int, conductor: int = 1) -> QuadraticRing:
        scale = conductor if d % 4 == 1 else 2 * conductor
        D = scale * scale * d
        if (ring := _rings.get(D)) is not None:
            return ring
        ring = _new(cls)
        ring._d, ring._conductor, ring._scale, ring._discriminant = d, conductor, scale, D
        ring._t, ring._m, ring._is_euclidean = D & 1, mpz(D >> 2), D in division.NORM_EUCLIDEAN
        return _rings.setdefault(D, ring)

    @classmethod
    def from_discriminant(
        cls, discriminant: SupportsIndex, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> QuadraticRing:
        """The order of a discriminant. Z[sqrt(n)] has the discriminant 4n.

        Args:
            discriminant: An integer that is 0 or 1 modulo 4, and no square.
            factors: Known divisors of it, for the search for its square factors.

        >>> QuadraticRing.from_discriminant(20), QuadraticRing.from_discriminant(-4)
        (QuadraticRing(5, conductor=2), QuadraticRing(-1))
        """
        D = as_integer(discriminant, "discriminant")
        if factors is None and timeout is None:
            d, conductor = radicand.split_discriminant(D, (), force)
        else:
            with within(timeout, "the search for square factors"):
                d, conductor = radicand.split_discriminant(D, as_divisors(factors), force)
        return cls._of_squarefree(d, conductor)

    @classmethod
    def from_field(
        cls, field: Any, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> QuadraticRing:
        """The ring of integers of a SymPy number field of degree 2.

        Args:
            field: The field.
            factors: Known divisors of the discriminant of its polynomial.

        >>> from sympy import QQ, sqrt
        >>> QuadraticRing.from_field(QQ.algebraic_field(1 + sqrt(20)))
        QuadraticRing(5)
        """
        if getattr(field, "is_QQ_I", False):
            return cls(-1)
        if not getattr(field, "is_AlgebraicField", False) or field.mod.degree() != 2:
            raise ValueError(f"field must be a SymPy number field of degree 2, not {brief(field)}")
        a, b, c = field.mod.to_list()
        discriminant, primes_of = b * b - 4 * a * c, factoring_with(factors, force)
        with within(timeout, "the search for square factors"):
            primes = primes_of(int(discriminant.numerator * discriminant.denominator))
        return cls._of_squarefree(math.prod(prime for prime, exponent in primes.items() if exponent % 2))

    def __call__(self, a: Any, b: SupportsIndex | None = None) -> QuadraticInteger:
        """The element a + b*w, or the one that equals an exact number or a text.

        Raises:
            NotInRingError: The number is outside the ring, or is a float.

        >>> K = QuadraticRing(5)
        >>> K(1, 2), K(2 + sqrt(5)), K("1 + 2w")
        (2 + sqrt(5), 2 + sqrt(5), 2 + sqrt(5))
        """
        if type(a) is int and (type(b) is int or b is None):
            z = _new(QuadraticInteger)
            z._ring = self
            z._a = _ZERO + a  # quicker than mpz(a)
            z._b = _ZERO + b if b else _ZERO
            return z
        if b is not None:
            return QuadraticInteger(self, a, b)
        if type(a) is QuadraticInteger and a._ring is self:
            return a
        if isinstance(a, str):
            return QuadraticInteger(self, *parse_coordinates(a, self._d, conductor=self._conductor))
        if (element := self.one._operand(a)) is None:
            raise conversion.no_number(self, a)
        return element

    new = normal = __call__

    def _element(self, pair: Pair) -> QuadraticInteger:
        """The element with these coordinates, which must be mpz."""
        z = _new(QuadraticInteger)
        z._ring = self
        z._a, z._b = pair
        return z

    @cached_property
    def zero(self) -> QuadraticInteger:
        """The element 0.

        >>> QuadraticRing(2).zero
        0
        """
        return self._element(elements.ZERO)

    @cached_property
    def one(self) -> QuadraticInteger:
        """The element 1.

        >>> QuadraticRing(2).one
        1
        """
        return self._element(elements.ONE)

    @cached_property
    def rep(self) -> str:
        """The text by which SymPy prints the ring.

        >>> QuadraticRing(2).rep
        'QuadraticRing(2)'
        """
        conductor = f", conductor={decimal(self._conductor)}" if self._conductor > 1 else ""
        return f"QuadraticRing({decimal(self._d)}{conductor})"

    @cached_property
    def _omega(self) -> QuadraticInteger:
        return self._element(elements.OMEGA)

    @cached_property
    def _maximal(self) -> QuadraticRing:
        return self._of_squarefree(self._d)

    @cached_property
    def _root(self) -> Expr:
        return sqrt(self._d)

    @cached_property
    def _field(self) -> QuadraticField:
        return QuadraticField._of(self)

    @cached_property
    def _class_groups(self) -> dict[tuple[bool, str], IdealClassGroup]:
        return {}

    @cached_property
    def _primes(self) -> dict[int, list[Pair | None]]:
        """The prime elements above small integers, for ``prime_elements.factor_small``."""
        return {}

    @cached_property
    def _verdicts(self) -> dict[Any, Verdict]:
        """The verdicts on composites with a small witness, which cost more to make than the test."""
        return {}

    def _latex(self, printer: Printer | None = None) -> str:
        return rf"\mathbb{{Z}}\left[{self.omega._latex()}\right]"

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return hash((self.alias, self._discriminant))

    def __reduce__(self) -> tuple[Any, ...]:
        if self._conductor > 1:
            return _pickling.restore_order, (_pickling.VERSION, self._d, self._conductor)
        return _pickling.restore_ring, (_pickling.VERSION, self._d)

    @property
    def d(self) -> int:
        """The squarefree radicand of the field."""
        return self._d

    @property
    def discriminant(self) -> int:
        """The square of the conductor, times d if d = 1 mod 4, and times 4d otherwise."""
        return self._discriminant

    @property
    def conductor(self) -> int:
        """The index of this order in the maximal one."""
        return self._conductor

    @property
    def is_maximal(self) -> bool:
        """Whether this is the ring of all the integers of its field."""
        return self._conductor == 1

    def maximal_order(self) -> QuadraticRing:
        """The ring of all the integers of this order's field.

        >>> QuadraticRing(5, conductor=2).maximal_order()
        QuadraticRing(5)
        """
        return self._maximal

    @property
    def omega(self) -> QuadraticInteger:
        """The generator w."""
        return self._omega

    @property
    def is_norm_euclidean(self) -> bool:
        """Whether ``divmod`` exists, with a remainder of smaller absolute norm. It does in 21 rings."""
        return self._is_euclidean

    # Classes and units

    @property
    def is_PID(self) -> bool:
        """Whether factorisation is unique: the order is maximal, and its class number is 1."""
        try:
            return self._has_unique_factors(force=False)
        except LimitError as error:
            advice = ", as in ", Call("K.class_number(force=True)"), ", whose result the ring keeps"
            raise type(error)(Message(error, *advice)) from None

    def _has_unique_factors(self, force: bool) -> bool:
        if self._conductor > 1 or self._d < -_LARGEST_HEEGNER_NUMBER:
            return False
        return self._is_euclidean or self.class_number(force=force) == 1

    def _known_divisors(self, factors: Divisors) -> tuple[int, ...]:
        return self._conductor, abs(self._d), *as_divisors(factors)

    def class_number(
        self, *, narrow: bool = False, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> int:
        """The number of classes of invertible ideals, with no hypothesis.

        The limit is that of ``forms.class_number``. Past it, ``class_group`` answers under GRH.

        Args:
            narrow: Count as principal only the ideals with a generator of positive norm.
            factors: Known divisors of the discriminant.

        >>> QuadraticRing(-23).class_number(), QuadraticRing(-3, conductor=6).class_number()
        (3, 3)
        >>> QuadraticRing(3).class_number(), QuadraticRing(3).class_number(narrow=True)
        (1, 2)
        """
        D, known = self._discriminant, self._known_divisors(factors)
        if narrow and D > 0:
            return forms.class_number(D, narrow=True, factors=known, timeout=timeout, force=force)
        if self._class_number is None:
            self._class_number = forms.class_number(D, factors=known, timeout=timeout, force=force)
        return self._class_number

    def class_group(
        self,
        *,
        narrow: bool = False,
        method: str = "auto",
        factors: Divisors = None,
        timeout: float | None = None,
        workers: SupportsIndex | None = None,
        force: bool = False,
        rng: Rng = None,
    ) -> IdealClassGroup:
        """The group of ideal classes, which the ring keeps.

        The options are ``forms.class_group``'s. For a large discriminant the group's ``assumes`` is "GRH".

        >>> G = QuadraticRing(-14).class_group()
        >>> G.invariants, G.generators
        ((4,), (<3, 2 + sqrt(-14)>,))
        >>> QuadraticRing(3).class_group(narrow=True).order
        2
        """
        key, known = (bool(narrow), str(method)), self._known_divisors(factors)
        if key not in self._class_groups:
            group = forms.class_group(
                self._discriminant,
                narrow=narrow,
                method=method,
                factors=known,
                timeout=timeout,
                workers=workers,
                force=force,
                rng=rng,
            )
            self._class_groups.setdefault(key, IdealClassGroup(self, group))
        return self._class_groups[key]

    def minkowski_bound(self) -> float:
        """Every class has an ideal of at most this norm: sqrt(D)/2, or 2 sqrt(-D)/pi in an imaginary ring.

        >>> round(QuadraticRing(-5).minkowski_bound(), 3)
        2.847
        """
        root = math.isqrt(abs(self._discriminant) << 128) / (1 << 64)
        return root / 2 if self._d > 0 else 2 * root / math.pi

    def fundamental_unit(self, *, timeout: float | None = None, force: bool = False) -> QuadraticInteger:
        """The least unit above 1 of a real ring. Every unit is a power of it, up to sign.

        The ring keeps it, for all its methods that need it.

        Args:
            force: Lifts the limit on the length of the cycle of forms.

        Raises:
            NoSolutionError: The ring is imaginary.

        >>> QuadraticRing(5).fundamental_unit(), QuadraticRing(5, conductor=2).fundamental_unit()
        ((1 + sqrt(5))/2, 2 + sqrt(5))
        """
        if self._d < 0:
            cause = f"{self} is imaginary and has no fundamental unit: its units are "
            raise NoSolutionError(Message(cause, Call("K.roots_of_unity()")))
        if timeout is not None:
            with within(timeout, "the search for the fundamental unit"):
                return self.fundamental_unit(force=force)
        return self._element(self._unit_of(self._discriminant, force))

    def _unit_of(self, discriminant: int, force: bool = False) -> Pair:
        """The fundamental unit of an order of this field. A refusal takes work too, so it is kept like a unit."""
        if discriminant != self._discriminant:
            conductor = math.isqrt(discriminant // self._maximal._discriminant)
            order = self._maximal if conductor == 1 else self._of_squarefree(self._d, conductor)
            return order._unit_of(discriminant, force)
        if self._unit is None:
            if self._unit_refusal is not None and not force:
                raise self._unit_refusal.with_traceback(None)
            try:
                self._unit = units.fundamental_unit(discriminant, force)
            except LimitError as refusal:
                self._unit_refusal = refusal
                raise
        return self._unit

    def _units(self, force: bool) -> units.UnitOf:
        return functools.partial(self._unit_of, force=force) if force else self._unit_of

    def regulator(self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False) -> float:
        """The logarithm of the fundamental unit, with no hypothesis. In an imaginary ring it is 1.0, as in PARI.

        The options are ``forms.regulator``'s.

        >>> round(QuadraticRing(2).regulator(), 9)
        0.881373587
        """
        known = self._known_divisors(factors)
        return forms.regulator(self._discriminant, factors=known, timeout=timeout, force=force)

    def roots_of_unity(self) -> list[QuadraticInteger]:
        """The roots of unity, from 1, anticlockwise.

        >>> QuadraticRing(-1).roots_of_unity()
        [1, I, -1, -I]
        """
        return list(map(self._element, units.roots_of_unity(self._discriminant)))

    def canonical_unit(self, z: Any, *, timeout: float | None = None, force: bool = False) -> QuadraticInteger:
        """The unit u that makes u*z canonical.

        Imaginary rings: 0 <= arg z < 2*pi / (number of units). Real rings: z > 0 and 1/eps < z / |conj z| <= eps,
        where eps is the fundamental unit.

        >>> QuadraticRing(-1).canonical_unit("2 - i")
        I
        """
        with within(timeout, "the search for the fundamental unit"):
            return self._element(units.canonical_unit(self._discriminant, self(z)._pair, self._units(force)))

    @overload
    def normalize(self, z: Any, *, timeout: float | None = None, force: bool = False) -> QuadraticInteger: ...
    @overload
    def normalize(
        self, z: Any, other: Any, /, *others: Any, timeout: float | None = None, force: bool = False
    ) -> tuple[QuadraticInteger, ...]: ...
    def normalize(self, z: Any, *others: Any, timeout: float | None = None, force: bool = False) -> Any:
        """The canonical associate of z. Any others are multiplied by the same unit, and a tuple comes back.

        >>> QuadraticRing(-1).normalize("2 - i", 3)
        (1 + 2*I, 3*I)
        """
        unit = self.canonical_unit(z, timeout=timeout, force=force)
        return tuple(unit * self(value) for value in (z, *others)) if others else unit * self(z)

    # Elements by their norm

    def _search(self, factors: Divisors, force: bool) -> divisors.Search:
        primes_of = factoring_with(factors, force)
        return divisors.Search(self._discriminant, self._conductor, self._units(force), primes_of, force)

    def elements_of_norm(
        self, m: SupportsIndex, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> list[QuadraticInteger]:
        """One element from each class of associates that has a member of norm exactly m, sign included.

        It is the canonical associate, or that times the fundamental unit where the sign needs it.

        Args:
            m: The norm.
            factors: Known divisors of m.

        >>> QuadraticRing(-1).elements_of_norm(25)
        [5, 4 + 3*I, 3 + 4*I]
        """
        with within(timeout, "the search for elements"):
            return list(map(self._element, divisors.of_norm(self._search(factors, force), as_integer(m, "m"))))

    def primes(
        self, max_norm: SupportsIndex, *, timeout: float | None = None, force: bool = False
    ) -> list[QuadraticInteger]:
        """The canonical prime elements whose norm is at most ``max_norm`` in size, by that size.

        >>> QuadraticRing(-1).primes(10)
        [1 + I, 2 + I, 1 + 2*I, 3]
        """
        max_norm = as_integer(max_norm, "max_norm", minimum=0)
        with within(timeout, "the listing of primes"):
            found = prime_elements.up_to(self._discriminant, max_norm, self._units(force), force)
        return [self._element((mpz(a), mpz(b))) for a, b in found]

    def random_prime(
        self, bits: SupportsIndex, *, rng: Rng = None, timeout: float | None = None, force: bool = False
    ) -> QuadraticInteger:
        """A random element that passes ``is_prime``, whose norm has exactly ``bits`` bits.

        >>> QuadraticRing(-7).random_prime(64).norm().bit_length()
        64
        """
        with within(timeout, "the search for a prime"):
            return random_prime(self, bits, rng, force)

    # Gcds

    def gcd(self, z: Any, y: Any, *more: Any, timeout: float | None = None, force: bool = False) -> QuadraticInteger:
        """The canonical generator of the ideal of the arguments, by reducing its norm form.

        The ring need not be Euclidean.

        Raises:
            NotPrincipalError: That ideal is not principal in this very order.

        >>> QuadraticRing(-163).gcd(41, "3w")
        (1 + sqrt(-163))/2
        """
        values = [self(value) for value in (z, y, *more)]
        with within(timeout, "the gcd"):
            common = generators.gcd(self._discriminant, [(x._a, x._b) for x in values], self._units(force))
        if common is None:
            cause = f"no element of {self} generates the ideal of {', '.join(map(brief, values))}, so there is no gcd"
            note = "" if self.is_maximal else " (an order that is not maximal never has all its gcds)"
            instead = Call("K.ideal(...)"), " gives the ideal itself"
            raise NotPrincipalError(Message(cause, f" to return{note}; ", *instead))
        return self._element(common)

    def _content(self, values: Sequence[QuadraticInteger]) -> QuadraticInteger:
        """The gcd of them all, which can exist where that of two does not."""
        if any(z._b for z in values) and gmpy2.gcd(*(elements.norm(self._discriminant, z._pair) for z in values)) == 1:
            return self.one
        return self.gcd(self.zero, self.zero, *values)

    def gcdex(
        self, z: Any, y: Any, *, timeout: float | None = None, force: bool = False
    ) -> tuple[QuadraticInteger, QuadraticInteger, QuadraticInteger]:
        """The (s, t, g) with s*z + t*y = g = gcd(z, y).

        >>> QuadraticRing(-1).gcdex(5, "3 + i")
        (-1, 2, 1 + 2*I)
        """
        first, second = self(z), self(y)
        with within(timeout, "the gcd"):
            common = self.gcd(first, second, force=force)
            if not second:
                return self.canonical_unit(first), self.zero, common
            s, t = generators.bezout(self._discriminant, (first / common)._pair, (second / common)._pair)
        return self._element(s), self._element(t), common

    def lcm(self, z: Any, y: Any, *, timeout: float | None = None, force: bool = False) -> QuadraticInteger:
        """The canonical associate of z*y / gcd(z, y).

        >>> QuadraticRing(-1).lcm(5, "3 + i")
        5 + 5*I
        """
        first, second = self(z), self(y)
        with within(timeout, "the lcm"):
            if not first or not second:
                return self.zero
            return (first / self.gcd(first, second, force=force) * second).canonical(force=force)

    def euclid_steps(self, z: Any, y: Any, *, timeout: float | None = None) -> list[EuclidStep]:
        """The divisions of Euclid's algorithm.

        Raises:
            NotEuclideanError: The ring is not norm-Euclidean.

        >>> print(QuadraticRing(-1).euclid_steps(5, "3 + i")[0])
        5 = (2) * (3 + I) + (-1 - 2*I)
        """
        dividend, divisor, steps = self(z), self(y), []
        if not self._is_euclidean:
            raise self._not_euclidean()
        with within(timeout, "Euclid's algorithm"), Progress("divisions", unit="step") as progress:
            while divisor:
                quotient, remainder = dividend._div(divisor)
                steps.append(EuclidStep(dividend, divisor, quotient, remainder))
                dividend, divisor = divisor, remainder
                progress.update()
        return steps

    def gcd_euclid(self, z: Any, y: Any, *, timeout: float | None = None) -> QuadraticInteger:
        """The same as ``gcd``, by Euclid's algorithm.

        >>> QuadraticRing(-1).gcd_euclid(5, "3 + i")
        1 + 2*I
        """
        steps = self.euclid_steps(z, y, timeout=timeout)
        return (steps[-1].divisor if steps else self(z)).canonical()

    def _not_euclidean(self) -> NotEuclideanError:
        cause = (
            f"{self} is not norm-Euclidean, so it has no division with a remainder of smaller norm. What does work: "
        )
        calls = "y.divides(z)", "pow(z, e, n)", "K.residues(n)", "K.gcd(z, y)", "K.ideal(z, y)"
        listed = [part for code in calls for part in (", ", Call(code))]
        return NotEuclideanError(Message(cause, "z / y or ", Call("K.exquo(z, y)"), " for exact division", *listed))

    # Ideals and quotients

    def ideal(self, *generators: object) -> Ideal:
        """The ideal that these numbers generate. If one lies in the field but not in the ring, it is fractional.

        Args:
            generators: Numbers, lists of them, ideals of any order of the field, or the text of an ideal as it is
                printed. A ``QuadraticForm`` (a, b, c) of this discriminant stands for the ideal (a, (-b + sqrt(D))/2),
                times sqrt(D) if a < 0.

        >>> K = QuadraticRing(-5)
        >>> K.ideal(2, "1 + w"), K.ideal("(1 + w)/2"), K.ideal(forms.QuadraticForm(3, 2, 2))
        (<2, 1 + sqrt(-5)>, <1 + sqrt(-5)>/2, <3, 2 + sqrt(-5)>)
        >>> K.ideal("<2, 1 + sqrt(-5)>^2 * <3, 1 + sqrt(-5)>")
        <6, 2 + 2*sqrt(-5)>
        """
        return Ideal(self, *generators)

    def _element_or_ideal(self, value: object) -> QuadraticInteger | Ideal:
        """What a modulus stands for. Text in angle brackets is an ideal."""
        if isinstance(value, str) and is_in_angle_brackets(value):
            return self.ideal(value)
        return value if isinstance(value, Ideal) else self(value)

    def _modulus(self, value: object) -> Ideal:
        """A non-zero integral ideal of the ring as it is, or the ideal of an element."""
        given = self._element_or_ideal(value)
        if isinstance(given, Ideal):
            ideal = as_ideal(self, given)
        else:
            ideal = Ideal._of(self, lattices.span(self._discriminant, [given._pair]))
        if not ideal:
            raise ValueError("the modulus must not be zero")
        if not ideal.is_integral():
            raise NotInRingError(f"a modulus must be an integral ideal, and {brief(ideal)} is not inside {self}")
        return ideal

    def primes_above(self, p: SupportsIndex) -> list[Ideal]:
        """The prime ideals that contain the rational prime p: two if it splits, and otherwise one.

        Raises:
            ValueError: p is not prime.

        >>> QuadraticRing(-5).primes_above(3)
        [<3, 1 + sqrt(-5)>, <3, 2 + sqrt(-5)>]
        """
        p = as_integer(p, "p")
        if not is_prime(p):
            raise ValueError(f"p must be a prime number, not {brief(p)}")
        return [Ideal._of(self, prime) for prime in prime_ideals.above(self._discriminant, p)]

    def prime_ideals(
        self, max_norm: SupportsIndex, *, timeout: float | None = None, force: bool = False
    ) -> list[Ideal]:
        """The prime ideals whose norm is at most ``max_norm``, by ascending norm. Those above the conductor count.

        >>> QuadraticRing(-5).prime_ideals(5)
        [<2, 1 + sqrt(-5)>, <3, 1 + sqrt(-5)>, <3, 2 + sqrt(-5)>, <sqrt(-5)>]
        """
        max_norm = as_integer(max_norm, "max_norm", minimum=0)
        with within(timeout, "the listing of primes"):
            return [Ideal._of(self, prime) for prime in prime_ideals.up_to(self._discriminant, max_norm, force)]

    def ideals_of_norm(
        self, n: SupportsIndex, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> list[Ideal]:
        """All the integral ideals of norm n. If n shares a prime with the conductor, some may not be invertible.

        Args:
            n: The norm, from 0 up.
            factors: Known divisors of n.

        >>> QuadraticRing(-5).ideals_of_norm(9)
        [<2 + sqrt(-5)>, <-2 + sqrt(-5)>, <3>]
        """
        n, primes_of = as_integer(n, "n", minimum=0), factoring_with(factors, force)
        with within(timeout, "the search for ideals"):
            if n == 0:
                return [self.ideal(0)]
            found = sorted(prime_ideals.all_of_norm(self._discriminant, primes_of(n), force), key=lattices.by_size)
        return [Ideal._of(self, lattice) for lattice in found]

    def residues(self, n: Any) -> Residues[QuadraticInteger]:
        """The quotient by a non-zero element or ideal, with the methods of ``modular.ResidueRing``.

        >>> R = QuadraticRing(-1).residues(3)
        >>> R.size, R("1 + i").order()
        (9, 8)
        """
        return quotients.QuadraticResidues(self, self._element_or_ideal(n))

    quotient_ring = residues

    def residue_field(self, prime: object, *, timeout: float | None = None, force: bool = False) -> ResidueField:
        """The quotient by a prime, as a SymPy domain for polynomials and matrices.

        Args:
            prime: A prime ideal or element, or its text. A rational prime below it that is past 2^64 is tested by BPSW.

        Raises:
            ValueError: It is not prime.

        >>> from sympy import factor
        >>> from sympy.abc import x
        >>> factor(x**2 + 1, domain=QuadraticRing(-1).residue_field(3))
        (x - I)*(x + I)
        """
        with within(timeout, "the test of the prime"):
            return ResidueField(self, prime, force=force)

    def crt(self, residues: Iterable[Any], moduli: Iterable[Any]) -> QuadraticInteger:
        """An element with the given remainders. The moduli, elements or ideals, may share factors.

        Raises:
            NoSolutionError: The congruences contradict each other.

        >>> QuadraticRing(-1).crt([1, "i"], [3, "2 + i"])
        -2
        """
        return quotients.crt(self, residues, moduli)

    # As a domain of SymPy

    def _join(self, other: QuadraticRing) -> QuadraticRing | None:
        """The least order that holds both. None if their fields differ."""
        return self._of_squarefree(self._d, math.gcd(self.conductor, other.conductor)) if self._d == other._d else None

    def get_field(self) -> QuadraticField:
        """The field of fractions. It equals ``QQ.algebraic_field(sqrt(d))``, and its ``get_ring()`` is this ring.

        >>> K = QuadraticRing(2)
        >>> F = K.get_field()
        >>> a = F(K(1, 1)) / 2
        >>> a, F.numer(a), F.denom(a)
        ((1 + sqrt(2))/2, 1 + sqrt(2), 2)
        """
        return self._field

    def algebraic_field(self, *extension: Expr, alias: str | None = None) -> AlgebraicField:
        """An extension of the field of fractions.

        >>> QuadraticRing(2).algebraic_field(sqrt(3))
        QQ<sqrt(2) + sqrt(3)>
        """
        return self._field.algebraic_field(*extension, alias=alias)

    def hermite_form(
        self, matrix: DomainMatrix | MatrixBase, *, timeout: float | None = None, force: bool = False
    ) -> DomainMatrix:
        """The canonical basis of the module that the columns span, in a principal ring.

        It is laid out as SymPy's ``hermite_normal_form`` is over ``ZZ``: upper triangular, with zero columns dropped.
        Each pivot is canonical, and the entries to its right are remainders of ``rem`` by it.

        >>> K = QuadraticRing(2)
        >>> K.hermite_form(DomainMatrix([[K(2), K(0, 1)], [K(0, 1), K(4)]], (2, 2), K)).to_list()
        [[3*sqrt(2), 2], [0, sqrt(2)]]
        """
        with within(timeout, "the Hermite form"):
            if self._d > 0 and self._has_unique_factors(force):
                self._unit_of(self._discriminant, force)  # the ring keeps both, so ``force`` need go no further
            return _matrices.hermite_form(self, matrix)

    def of_type(self, element: object) -> bool:
        """Whether this is an element of this very ring.

        >>> K = QuadraticRing(2)
        >>> K.of_type(K(3)), K.of_type(3)
        (True, False)
        """
        return type(element) is QuadraticInteger and element._ring is self

    def to_sympy(self, z: QuadraticInteger) -> Expr:
        """The expression.

        >>> K = QuadraticRing(-5)
        >>> K.to_sympy(K(1, 1))
        1 + sqrt(5)*I
        """
        return self(z).as_expr()

    def from_sympy(self, expression: Expr) -> QuadraticInteger:
        """The element that equals an expression.

        >>> QuadraticRing(2).from_sympy(1 / (1 + sqrt(2)))
        -1 + sqrt(2)
        """
        if not isinstance(expression, Expr) or not expression.is_number:
            raise conversion.outside(self, expression)
        return self(expression)

    def convert(self, element: Any, base: Domain | None = None) -> QuadraticInteger:
        """The element that equals one of the domain ``base``, or a number.

        >>> from sympy import ZZ_I
        >>> QuadraticRing(-1).convert(ZZ_I(3, 2), ZZ_I)
        3 + 2*I
        """
        if base is None and not isinstance(element, Surd) and (z := self.one._operand(element)) is not None:
            return z
        return super().convert(element, base)

    def _from_number(self, value: Any, domain: Domain) -> QuadraticInteger:
        """What ``convert`` calls for SymPy's integers and rationals, Gaussian or not.

        >>> from sympy import ZZ
        >>> QuadraticRing(2).from_ZZ(ZZ(3), ZZ)
        3
        """
        return self(value)

    from_ZZ = from_ZZ_python = from_ZZ_gmpy = from_QQ = from_QQ_python = from_QQ_gmpy = _from_number
    from_GaussianIntegerRing = from_GaussianRationalField = _from_number

    def from_AlgebraicField(self, value: ANP, field: AlgebraicField) -> QuadraticInteger:
        """What ``convert`` calls for a number field.

        >>> L = QuadraticRing(3).algebraic_field(sqrt(2))
        >>> QuadraticRing(2).from_AlgebraicField(L.from_sympy(sqrt(8)), L)
        2*sqrt(2)
        """
        return self(self._field.from_AlgebraicField(value, field))

    def from_FractionField(self, value: FracElement, field: Domain) -> QuadraticInteger:
        """What ``convert`` calls for rational functions.

        >>> K = QuadraticRing(2)
        >>> K.from_FractionField(K.frac_field("y").one * 3, K.frac_field("y"))
        3
        """
        return self.from_sympy(field.to_sympy(value))

    def from_QuadraticRing(self, z: QuadraticInteger, ring: QuadraticRing) -> QuadraticInteger:
        """What ``convert`` calls for another order, or for a ring of another field.

        >>> O = QuadraticRing(5, conductor=2)
        >>> QuadraticRing(5).from_QuadraticRing(O(0, 1), O)
        sqrt(5)
        """
        if ring._d == self._d:
            return self(z)
        if z._b:
            raise conversion.outside(self, z)
        return self(z._a)

    def exquo(self, z: Any, y: Any) -> QuadraticInteger:
        """The exact quotient, in every ring.

        Raises:
            NoSolutionError: y does not divide z. It is SymPy's ``ExactQuotientFailed`` too.

        >>> K = QuadraticRing(-5)
        >>> K.exquo(6, K(1, 1))
        1 - sqrt(-5)
        """
        quotient = self(z)._over(self(y))
        if quotient is None:
            raise _InexactQuotientError(z, y, self)
        return quotient

    def div(self, z: Any, y: Any) -> tuple[QuadraticInteger, QuadraticInteger]:
        """``divmod`` where it exists. In other rings the remainder is zero when y divides z, but may not be smaller.

        >>> K = QuadraticRing(-5)
        >>> K.div(7, K(1, 1))
        (1 - sqrt(-5), 1)
        """
        return self(z)._div(self(y))

    def quo(self, z: Any, y: Any) -> QuadraticInteger:
        """The quotient of ``div``.

        >>> K = QuadraticRing(-5)
        >>> K.quo(7, K(1, 1))
        1 - sqrt(-5)
        """
        return self.div(z, y)[0]

    def rem(self, z: Any, y: Any) -> QuadraticInteger:
        """The remainder of ``div``. It depends only on the class of z modulo y.

        >>> K = QuadraticRing(-5)
        >>> K.rem(7, K(1, 1))
        1
        """
        return self.div(z, y)[1]

    def invert(self, z: Any, n: Any) -> QuadraticInteger:
        """The inverse of z modulo n.

        Raises:
            NotInvertibleError: They share a factor.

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

        >>> K = QuadraticRing(2)
        >>> K.is_unit(K(1, 1)), K.is_unit(K(0, 1))
        (True, False)
        """
        return self(z).is_unit()

    def exsqrt(self, z: Any) -> QuadraticInteger | None:
        """A square root, or None.

        >>> K = QuadraticRing(2)
        >>> K.exsqrt(K(3, 2)), K.exsqrt(3)
        (1 + sqrt(2), None)
        """
        root = elements.square_root(self._discriminant, self(z)._pair)
        return None if root is None else self._element(root)


class _InexactQuotientError(ExactQuotientFailed, NoSolutionError):
    def __str__(self) -> str:
        return (
            f"{brief(self.g)} does not divide {brief(self.f)} in {self.dom}. "
            "For the fraction z/y, write F(z) / y with F = K.get_field()"
        )


class _NoInverseError(NotInvertibleError, NotInvertible, NotReversible):
    pass
