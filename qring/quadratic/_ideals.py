"""The ideals of a quadratic ring, integral or fractional."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import Divisors, Rng, as_divisors, as_integer, as_timeout, brief, decimal
from polyff._runtime.timeouts import within
from qring import factoring, primality
from qring._arith.forms import reduce
from qring.errors import NoSolutionError, NotInvertibleError, NotPrincipalError, ParseError, RingMismatchError
from qring.forms import QuadraticForm
from qring.primality import Verdict
from qring.quadratic import _pickling
from qring.quadratic._integers import elements, generators, lattices, prime_ideals
from qring.quadratic._integers.elements import Pair
from qring.quadratic._integers.lattices import WHOLE, Lattice
from qring.quadratic._integers.prime_ideals import Factoring
from qring.quadratic._quotients.primality import named_test
from qring.quadratic._text import conversion
from qring.quadratic._text import ideals as reading

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._rational import QuadraticRational
    from qring.quadratic._ring import QuadraticRing

Quotient = tuple[Pair, int]  # a number of the field, as an element over a positive integer

# Printing looks for a generator only where that takes some milliseconds, and shows it only if it is not much longer.
_SHOWN_NORM_BITS = 4096
_SHOWN_REAL_DISCRIMINANT_BITS = 20
_SHOWN_EXCESS_BITS = 32

_ONE = mpz(1)
_new = object.__new__


class Ideal:
    """An immutable ideal of a quadratic ring, which may be fractional. Make one with ``K.ideal``.

    Ideals have ``+``, ``*``, ``/``, ``**``, ``&``, ``in`` and ``<=``. One prints by its generator where that is cheap
    to find, and otherwise by its basis; ``format(I, "basis")`` never looks for a generator.

    >>> from qring import QuadraticRing
    >>> K = QuadraticRing(-5)
    >>> P = K.ideal(2, K(1, 1))
    >>> P, P * P, P**-1
    (<2, 1 + sqrt(-5)>, <2>, <2, 1 + sqrt(-5)>/2)
    """

    __slots__ = ("_denominator", "_lattice", "_ring")

    _ring: QuadraticRing
    _lattice: Lattice  # of the ideal times its denominator, which is prime to that lattice's content
    _denominator: int

    def __init__(self, ring: QuadraticRing, *generators: object) -> None:
        made = _generated(ring, [part for generator in generators for part in _quotients(ring, generator)])
        self._ring, self._lattice, self._denominator = ring, made._lattice, made._denominator

    @staticmethod
    def _of(ring: QuadraticRing, lattice: Lattice, denominator: int = _ONE) -> Ideal:
        """For a lattice of mpz that is known to be an ideal."""
        if denominator != 1:
            common = gmpy2.gcd(lattice[0], denominator)
            lattice, denominator = (lattice[0] // common, lattice[1], lattice[2]), denominator // common
        ideal = _new(Ideal)
        ideal._ring, ideal._lattice, ideal._denominator = ring, lattice, denominator
        return ideal

    def _divisor(self, other: object) -> Ideal:
        divisor = as_ideal(self._ring, other)
        if not divisor:
            raise ZeroDivisionError("division by the zero ideal")
        return divisor

    @property
    def ring(self) -> QuadraticRing:
        """The order whose ideal this is."""
        return self._ring

    @property
    def denominator(self) -> int:
        """The least positive integer that takes this ideal into its ring."""
        return int(self._denominator)

    @property
    def _content(self) -> int:
        return self._lattice[0]

    @property
    def _index(self) -> int:
        return self._lattice[1]

    def _numerators(self) -> tuple[QuadraticInteger, QuadraticInteger]:
        first, second = map(self._ring._element, lattices.basis(self._lattice))
        return first, second

    def _divided(self, z: QuadraticInteger) -> QuadraticInteger | QuadraticRational:
        return z if self._denominator == 1 else self._ring.get_field()(z) / self.denominator

    def basis(self) -> tuple[QuadraticInteger | QuadraticRational, QuadraticInteger | QuadraticRational]:
        """The Hermite basis over Z.

        Its first element is the least positive rational number in the ideal. The basis of an ideal that is not
        integral lies in ``K.get_field()``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1).ideal("2 + i").basis()
        (5, 2 + I)
        """
        first, second = map(self._divided, self._numerators())
        return first, second

    def norm(self) -> int | Fraction:
        """The number of residue classes; 0 for the zero ideal. That of I/n is N(I)/n^2, a ``Fraction``.

        >>> from qring import QuadraticRing
        >>> P = QuadraticRing(-5).ideal(2, "1 + w")
        >>> P.norm(), (P**-1).norm()
        (2, Fraction(1, 2))
        """
        size = int(lattices.size(self._lattice))
        return size if self._denominator == 1 else Fraction(size, int(self._denominator**2))

    def conjugate(self) -> Ideal:
        """The ideal of the conjugates.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal(3, "1 + w").conjugate()
        <3, 2 + sqrt(-5)>
        """
        return Ideal._of(self._ring, lattices.conjugate(self._ring._discriminant, self._lattice), self._denominator)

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
        ring = self._ring
        return bool(self) if ring._conductor == 1 else lattices.is_invertible(ring._discriminant, self._lattice)

    def _check_invertible(self, *consequence: str | Call) -> None:
        if not self:
            raise NotInvertibleError(Message("the zero ideal is not invertible, so ", *consequence))
        if not self.is_invertible():
            cause = f"the ideal {brief(self)} of {self._ring} is not invertible, so "
            larger = ". It is an ideal of a larger order too; ", Call("K.maximal_order().ideal(I)")
            raise NotInvertibleError(
                Message(cause, *consequence, *larger, " is the invertible ideal that it generates")
            )

    # Arithmetic

    def _key(self) -> tuple[int, ...]:
        return self._ring._discriminant, *lattices.by_size(self._lattice), self._denominator

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Ideal) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __bool__(self) -> bool:
        return bool(self._lattice[0])

    def _with(self, other: object) -> tuple[Lattice, Lattice, int]:
        """Both ideals over one denominator, and that denominator."""
        right = as_ideal(self._ring, other)
        mine, theirs = self._denominator, right._denominator
        return lattices.times(theirs, self._lattice), lattices.times(mine, right._lattice), mine * theirs

    def __contains__(self, value: object) -> bool:
        z, denominator = conversion.as_quotient(self._ring, value)
        return lattices.holds(lattices.times(denominator, self._lattice), elements.times(self._denominator, z))

    def __le__(self, other: object) -> bool:
        """Inclusion, as for sets."""
        if not isinstance(other, Ideal):
            return NotImplemented
        smaller, larger, _ = self._with(other)
        return lattices.includes(larger, smaller)

    def __add__(self, other: object) -> Ideal:
        """The sum, which is the greatest common divisor."""
        first, second, denominator = self._with(other)
        return Ideal._of(self._ring, lattices.total(self._ring._discriminant, first, second), denominator)

    __radd__ = __add__

    def __and__(self, other: object) -> Ideal:
        """The intersection, which is the least common multiple."""
        first, second, denominator = self._with(other)
        combine = lattices.intersection if first[0] and second[0] else lattices.product
        return Ideal._of(self._ring, combine(self._ring._discriminant, first, second), denominator)

    def __mul__(self, other: object) -> Ideal:
        ring = self._ring
        if type(other) is not Ideal or other._ring is not ring:
            other = as_ideal(ring, other)
        product = lattices.product(ring._discriminant, self._lattice, other._lattice)
        return Ideal._of(ring, product, self._denominator * other._denominator)

    __rmul__ = __mul__

    def __pow__(self, exponent: SupportsIndex) -> Ideal:
        exponent, D = as_integer(exponent, "the exponent"), self._ring._discriminant
        if exponent < 0:
            self._check_invertible("it has no negative powers")
            return self._dual() ** -exponent
        denominator, _ = elements.power(D, elements.times(self._denominator, elements.ONE), exponent)
        return Ideal._of(self._ring, lattices.power(D, self._lattice, exponent), denominator)

    def _dual(self) -> Ideal:
        """The x that multiply a non-zero ideal into the ring. Taken twice it gives the ideal back, in every order."""
        content, index, offset = lattices.conjugate(self._ring._discriminant, self._lattice)
        return Ideal._of(self._ring, (self._denominator, index, offset), content * index)

    def __truediv__(self, other: object) -> Ideal:
        """The fractional ideal whose product with the other is this one."""
        divisor = self._divisor(other)
        divisor._check_invertible(
            "nothing can be divided by it; ", Call("I.colon(J)"), " gives the x with x*J inside I"
        )
        return self * divisor._dual()

    def __rtruediv__(self, other: object) -> Ideal:
        return as_ideal(self._ring, other) / self

    def colon(self, other: object) -> Ideal:
        """The fractional ideal of the x for which x * other lies in this one: I / J, if J is invertible.

        Args:
            other: An ideal or a number, not zero.

        >>> from qring import QuadraticRing
        >>> P = QuadraticRing(-3, conductor=2).ideal(2, "1 + sqrt(-3)")
        >>> P.colon(P)
        <2, 1 + sqrt(-3)>/2
        """
        divisor = self._divisor(other)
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
        divisor, multiple, _ = self._with(other)
        return lattices.divides(self._ring._discriminant, divisor, multiple)

    # Classes

    def _generator(self, force: bool = False) -> QuadraticInteger | None:
        """The canonical generator of the ideal times its denominator."""
        ring = self._ring
        z = generators.generator(ring._discriminant, self._lattice, ring._units(force))
        return None if z is None else ring._element(z)

    def is_principal(self, *, timeout: float | None = None, force: bool = False) -> bool:
        """Whether one number generates the ideal: whether its form takes the value 1 or -1. No hypothesis is used.

        Args:
            force: Lifts the limit on the cycle of forms, in a real ring.

        >>> from qring import QuadraticRing
        >>> [P.is_principal() for P in QuadraticRing(-5).ideal(3 * 29).factor()]
        [False, False, True, True]
        """
        ring = self._ring
        if timeout is not None:
            with within(timeout, "the search for a generator"):
                return self.is_principal(force=force)
        return generators.is_principal(ring._discriminant, self._lattice, ring._units(force))

    def generator(self, *, timeout: float | None = None, force: bool = False) -> QuadraticInteger | QuadraticRational:
        """The canonical element that generates the ideal. That of I/n is the generator of I over n, in the field.

        Raises:
            NotPrincipalError: There is none.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal(29, "13 + w").generator()
        -3 + 2*sqrt(-5)
        """
        with within(timeout, "the search for a generator"):
            z = self._generator(force)
        if z is None:
            raise NotPrincipalError(f"the ideal {brief(self)} of {self._ring} is not principal")
        return self._divided(z)

    def is_equivalent(self, other: object, *, timeout: float | None = None, force: bool = False) -> bool:
        """Whether the other ideal is this one times a non-zero number of the field, of any norm.

        Neither need be invertible. No class group is computed, and no hypothesis is used.

        >>> from qring import QuadraticRing
        >>> P, Q = QuadraticRing(-23).primes_above(2)
        >>> P.is_equivalent(Q), P.is_equivalent(Q**2)
        (False, True)
        """
        ring = self._ring
        first, second = self._lattice, as_ideal(ring, other)._lattice
        with within(timeout, "the search for a generator"):
            if not first[0] or not second[0]:
                return first == second
            return generators.are_equivalent(ring._discriminant, first, second, ring._units(force))

    def to_form(self) -> QuadraticForm:
        """The form (a, b, c) with a > 0 for which this ideal is a rational multiple of (a, (-b + sqrt(D))/2).

        Products of invertible ideals go to composites of primitive forms, and narrow classes to classes of forms.
        ``K.ideal(form)`` is the way back.

        Raises:
            ValueError: The ideal is zero.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal(2, "1 + w").to_form()
        QuadraticForm(2, 2, 3)
        """
        if not self:
            raise ValueError("the zero ideal has no form")
        return QuadraticForm(*lattices.to_form(self._ring._discriminant, self._lattice))

    def reduced(self) -> Ideal:
        """The multiple of this ideal by a number of the field that is integral and has a reduced form.

        In an imaginary ring each class has one, and it has the least norm there. In a real ring each has a cycle.

        >>> from qring import QuadraticRing
        >>> (QuadraticRing(-23).ideal(2, "w") ** 100).reduced()
        <2, (1 + sqrt(-23))/2>
        """
        form = self.to_form()
        a, b, _ = reduce((form.a, form.b, form.c))
        return Ideal._of(self._ring, lattices.of_form(self._ring._discriminant, a, b))

    # Primes

    def is_prime(self, *, proof: bool = False, timeout: float | None = None, force: bool = False) -> bool:
        """Whether this is a non-zero prime ideal: its norm is prime, or it is (p) for a prime with (D/p) = -1.

        Args:
            proof: Decide that integer by ``proofs.prove``, so that the answer is always certain.

        Returns:
            A bool. False is always certain. Without ``proof``, and if that integer is above 2^64, True rests on the
            BPSW test, which no known composite passes but which is no proof.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-1)
        >>> K.ideal(5).is_prime(), K.ideal(2**89 - 1).is_prime(proof=True)
        (False, True)
        """
        p = prime_ideals.prime_below(self._ring._discriminant, self._lattice)
        with within(timeout, "the test"):
            if p is None or self._denominator != 1:
                return False
            return bool(primality.is_prime(p, proof=proof, force=force))

    def fermat(
        self,
        rounds: SupportsIndex = 40,
        *,
        bases: Iterable[Any] | None = None,
        rng: Rng = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> Verdict:
        """``QuadraticInteger.fermat``, modulo this integral ideal.

        >>> from qring import QuadraticRing
        >>> bool(QuadraticRing(-5).ideal(3, "1 + w").fermat(5))
        True
        """
        with within(timeout, "the test"):
            return named_test("fermat", self, rounds, bases, rng, force)

    def solovay_strassen(
        self,
        rounds: SupportsIndex = 40,
        *,
        bases: Iterable[Any] | None = None,
        rng: Rng = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> Verdict:
        """``QuadraticInteger.solovay_strassen``, modulo this integral ideal.

        >>> from qring import QuadraticRing
        >>> bool(QuadraticRing(-5).ideal(21, "4 + w").solovay_strassen(bases=[2]))
        False
        """
        with within(timeout, "the test"):
            return named_test("solovay-strassen", self, rounds, bases, rng, force)

    def miller_rabin(
        self,
        rounds: SupportsIndex = 40,
        *,
        bases: Iterable[Any] | None = None,
        rng: Rng = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> Verdict:
        """``QuadraticInteger.miller_rabin``, modulo this integral ideal.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal(7, "3 + w").miller_rabin(5).error_bound
        Fraction(1, 32)
        """
        with within(timeout, "the test"):
            return named_test("miller-rabin", self, rounds, bases, rng, force)

    def is_carmichael(self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False) -> bool:
        """Whether this ideal of norm N is composite, and yet a^N = a modulo it for every element a.

        By Korselt's criterion, it is the intersection of two or more prime ideals P, and each N(P) - 1 divides N - 1.
        A prime factor of N above 2^64 has passed the BPSW test.

        Args:
            factors: Known divisors of the norm.

        >>> from qring import QuadraticRing
        >>> G = QuadraticRing(-1)
        >>> G.ideal(5).is_carmichael(), G.ideal(561).is_carmichael()
        (True, False)
        """
        primes_of = factoring_with(factors, force)
        with within(timeout, "the factoring of the norm"):
            if not self or self._denominator != 1:
                return False
            return prime_ideals.is_carmichael(self._ring._discriminant, self._lattice, primes_of)

    def _prime_below(self, what: str) -> int:
        if not self.is_prime():
            raise ValueError(f"only a prime ideal has {what}, and {brief(self)} is not prime")
        return self._content * self._index

    @property
    def residue_degree(self) -> int:
        """The f for which the norm of this prime ideal is p^f: 2 if p is inert, and otherwise 1."""
        return 1 if self._prime_below("a residue degree") == self._index else 2

    @property
    def ramification_index(self) -> int:
        """The exponent of this prime ideal in the rational prime p below it: 2 if p divides D, and otherwise 1."""
        p = self._prime_below("a ramification index")
        self._check_invertible(f"it is no factor of {brief(p)}, and has no ramification index")
        return 1 if self._ring._discriminant % p else 2

    def valuation(self, value: object) -> int:
        """The exponent of this prime ideal in a non-zero number or ideal. Nothing is factored.

        Raises:
            ValueError: This ideal is not an invertible prime, or the value is zero.

        >>> from qring import QuadraticRing
        >>> P = QuadraticRing(-5).ideal(2, "1 + w")
        >>> P.valuation(12), P.valuation("(1 + w)/4"), P.valuation(P**7)
        (4, -3, 7)
        """
        self._prime_below("a valuation")
        other, D = as_ideal(self._ring, value), self._ring._discriminant
        self._check_invertible("it has no valuation")
        if not other:
            raise ValueError("zero has no finite valuation")
        below = prime_ideals.valuation(D, self._lattice, lattices.times(other._denominator, WHOLE))
        return prime_ideals.valuation(D, self._lattice, other._lattice) - below

    def factor(
        self,
        *,
        method: str = "auto",
        timeout: float | None = None,
        workers: SupportsIndex | None = None,
        force: bool = False,
        rng: Rng = None,
        factors: Divisors = None,
    ) -> dict[Ideal, int]:
        """The prime ideals and their exponents, by ascending norm.

        The options are ``factoring.factor``'s, for the norm. A prime above 2^64 has passed the BPSW test, and
        ``is_prime(proof=True)`` proves it.

        Raises:
            NoSolutionError: The ideal is not prime to the conductor, so it is no product of prime ideals in one way.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal("(1 + w)/2").factor()
        {<2, 1 + sqrt(-5)>: -1, <3, 1 + sqrt(-5)>: 1}
        """
        if not self:
            raise ValueError("zero has no factorisation into primes")
        if self._ring._conductor > 1:
            self._check_prime_to_conductor()
        deadline, known = time.monotonic() + as_timeout(timeout), as_divisors(factors)

        def primes_of(n: int) -> dict[int, int]:
            left = None if timeout is None else max(0, deadline - time.monotonic())
            return factoring.factor(
                n, method=method, timeout=left, workers=workers, force=force, rng=rng, factors=known
            )

        return self._factors(primes_of)

    def _factors(self, primes_of: Factoring) -> dict[Ideal, int]:
        found = prime_ideals.factor(self._ring._discriminant, self._lattice, primes_of, self._denominator)
        return {Ideal._of(self._ring, prime): exponent for prime, exponent in found.items()}

    def _check_prime_to_conductor(self) -> None:
        self._check_invertible("it has no unique factorisation into prime ideals")
        conductor = self._ring._conductor
        if gmpy2.gcd(conductor, self._content * self._index * self._denominator) > 1:
            cause = (
                f"the ideal {brief(self)} of {self._ring} is no product of prime ideals: it is not prime to the "
                f"conductor {brief(conductor)}, and the primes above that are not invertible. "
            )
            instead = Call("K.maximal_order().ideal(I).factor()")
            raise NoSolutionError(Message(cause, instead, " factors it in the maximal order"))

    def divisors(self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False) -> list[Ideal]:
        """The integral ideals that divide this one, as ``divides`` means it, by ascending norm.

        Args:
            factors: Known divisors of the norm.

        Raises:
            ValueError: The ideal is zero, or is not integral.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal("1 + w").divisors()
        [<1>, <2, 1 + sqrt(-5)>, <3, 1 + sqrt(-5)>, <1 + sqrt(-5)>]
        """
        if not self or self._denominator != 1:
            raise ValueError(f"only a non-zero integral ideal has a list of divisors, and {brief(self)} is none")
        ring, primes_of = self._ring, factoring_with(factors, force)
        with within(timeout, "the search for divisors"):
            found = prime_ideals.divisors(ring._discriminant, ring._conductor, self._lattice, primes_of, force)
        return [Ideal._of(ring, lattice) for lattice in found]

    # Printing and storing

    def _shown(self, search: bool = True) -> tuple[QuadraticInteger, ...]:
        """Generators of the ideal times its denominator. They depend on nothing that was computed before."""
        basis, size, discriminant = self._numerators(), self._index.bit_length(), self._ring._discriminant
        if self._index == 1:
            return basis[:1]
        if search and size <= _SHOWN_NORM_BITS and discriminant < 1 << _SHOWN_REAL_DISCRIMINANT_BITS:
            z = self._generator()
            if z is not None and (z._b // self._content).bit_length() <= size + _SHOWN_EXCESS_BITS:
                return (z,)
        return basis

    def _text(self, search: bool) -> str:
        text = f"<{', '.join(map(str, self._shown(search)))}>"
        return text if self._denominator == 1 else f"{text}/{decimal(self._denominator)}"

    def __repr__(self) -> str:
        return self._text(search=True)

    def __format__(self, specification: str) -> str:
        return self._text(search=False) if specification == "basis" else format(str(self), specification)

    def _latex(self, printer: object = None) -> str:
        scale = "" if self._denominator == 1 else rf"\frac{{1}}{{{decimal(self._denominator)}}} "
        return rf"{scale}\left\langle {', '.join(z._latex() for z in self._shown())} \right\rangle"

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def __reduce__(self) -> tuple[object, ...]:
        arguments = _pickling.VERSION, self._ring, self._numerators()
        if self._denominator == 1:
            return _pickling.restore_ideal, arguments
        return _pickling.restore_fractional_ideal, (*arguments, self.denominator)


def factoring_with(factors: Divisors, force: bool) -> Factoring:
    """The factoring that a method's ``factors`` and ``force`` ask for."""
    known = as_divisors(factors)
    return lambda n: factoring.factor(n, factors=known, force=force)


def as_ideal(ring: QuadraticRing, value: object) -> Ideal:
    """An ideal of this very ring as it is, or the ideal of a number or a text."""
    if isinstance(value, str):
        return Ideal(ring, value)
    if not isinstance(value, Ideal):
        return _generated(ring, [conversion.as_quotient(ring, value)])
    if value._ring is not ring:
        hint = ("; ", Call("K.ideal(I)"), " carries it over") if value._ring._d == ring._d else ()
        raise RingMismatchError(Message(f"{brief(value)} is an ideal of {value._ring}, not of {ring}", *hint))
    return value


def _generated(ring: QuadraticRing, quotients: Sequence[Quotient]) -> Ideal:
    common = gmpy2.lcm(*[denominator for _, denominator in quotients])
    pairs = [z if denominator == common else elements.times(common // denominator, z) for z, denominator in quotients]
    return Ideal._of(ring, lattices.span(ring._discriminant, pairs), common)


def _quotients(ring: QuadraticRing, generator: object) -> list[Quotient]:
    """Numbers that generate what an argument of ``K.ideal`` stands for."""
    if isinstance(generator, (list, tuple, set, frozenset)):
        return [part for item in generator for part in _quotients(ring, item)]
    if isinstance(generator, str):
        if not reading.is_in_angle_brackets(generator):
            return _of_numbers(ring, generator)
        generator = _of_product(ring, generator)
    elif isinstance(generator, QuadraticForm):
        generator = _of_form(ring, generator)
    if not isinstance(generator, Ideal):
        return [conversion.as_quotient(ring, generator)]
    if generator._ring._d != ring._d:
        raise RingMismatchError(f"{brief(generator)} is an ideal of {generator._ring}, not of {ring}")
    parts = (conversion.as_quotient(ring, z) for z in generator._numerators())
    return [(z, denominator * generator._denominator) for z, denominator in parts]


def _of_numbers(ring: QuadraticRing, text: str) -> list[Quotient]:
    """Text that is one number, as 1,000 is, is read as that."""
    try:
        return [conversion.as_quotient(ring, text)]
    except ParseError:
        items = reading.listed(text)
        if len(items) == 1:
            raise
    return [conversion.as_quotient(ring, item) for item in items]


def _of_product(ring: QuadraticRing, text: str) -> Ideal:
    powers = []
    for items, exponent, denominator in reading.powers(text):
        base = _generated(ring, [conversion.as_quotient(ring, item) for item in items])
        powers.append(base**exponent / denominator)
    return math.prod(powers[1:], start=powers[0])


def _of_form(ring: QuadraticRing, form: QuadraticForm) -> Ideal:
    if form.discriminant != ring._discriminant:
        cause = (
            f"{brief(form)} has the discriminant {brief(form.discriminant)}, and {ring} has {brief(ring.discriminant)}"
        )
        instead = Call("QuadraticRing.from_discriminant")
        raise RingMismatchError(Message(cause, "; ", instead, " gives the form's own order"))
    ideal = Ideal._of(ring, lattices.of_form(ring._discriminant, form.a, form.b))
    if form.a > 0:
        return ideal
    if ring._d < 0:
        raise ValueError(f"{brief(form)} is negative definite, and only a positive form is that of an ideal")
    return ideal * ring(-ring._t, 2)  # sqrt(D) has a negative norm, which keeps the narrow class right
