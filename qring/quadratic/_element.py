"""The elements of a quadratic ring."""

from __future__ import annotations

import functools
import operator
import time
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, cast, overload

from gmpy2 import gcd, mpz
from sympy import Expr
from sympy.polys.polyclasses import ANP

from polyff._runtime.advice import Argument, Call, Message
from polyff._runtime.arguments import Divisors, Rng, as_choice, as_integer, brief
from polyff._runtime.lazy import load
from polyff._runtime.timeouts import within
from qring import primality
from qring.errors import NoSolutionError, NotInvertibleError, NotPrincipalError, UndecidedError
from qring.primality import Verdict
from qring.quadratic import _pickling
from qring.quadratic._factorization import Factorization
from qring.quadratic._ideals import Ideal
from qring.quadratic._integers import (
    division,
    divisors,
    elements,
    jacobi,
    lattices,
    power_symbols,
    powers,
    prime_elements,
    units,
)
from qring.quadratic._integers.elements import Pair
from qring.quadratic._integers.surds import Triple
from qring.quadratic._quotients import primality as prime_tests
from qring.quadratic._surd import Operation, Surd
from qring.quadratic._text import conversion

if TYPE_CHECKING:
    from qring.quadratic._rational import QuadraticRational
    from qring.quadratic._ring import QuadraticRing

Bases = Iterable[Any] | None

_ZERO, _ONE, _TWO = mpz(0), mpz(1), mpz(2)
_FIELD_OPERATIONS = (operator.add, operator.sub, operator.mul, operator.truediv)
_new = object.__new__


class _Operator(Protocol):
    """What a type checker is told of the four operations."""

    @overload
    def __call__(self, other: QuadraticRational, /) -> QuadraticRational: ...
    @overload
    def __call__(self, other: QuadraticInteger | SupportsIndex, /) -> QuadraticInteger: ...
    @overload
    def __call__(self, other: Ideal, /) -> Ideal: ...
    @overload
    def __call__(self, other: object, /) -> QuadraticInteger | Expr: ...


def _operator(method: Callable[..., Any]) -> _Operator:
    return cast(_Operator, method)


class QuadraticInteger(Surd):
    """The immutable number a + b*w of a ``QuadraticRing``. Make one by calling the ring.

    Arithmetic with an exact number of the ring stays there. With any other SymPy expression it gives an expression.
    Real elements are ordered by value. Imaginary ones sort by imaginary part, then real part, as those of ``ZZ_I``.

    >>> from qring import QuadraticRing
    >>> z = QuadraticRing(-7)(3, 2)
    >>> z, z.norm(), z * z.conjugate() + 1
    (4 + sqrt(-7), 23, 24)
    """

    __slots__ = ("_a", "_b", "_ring")

    _a: mpz
    _b: mpz

    def __new__(cls, ring: QuadraticRing, a: SupportsIndex, b: SupportsIndex = 0) -> QuadraticInteger:
        z = _new(cls)
        z._ring, z._a, z._b = ring, mpz(as_integer(a, "the coordinate a")), mpz(as_integer(b, "the coordinate b"))
        return z

    def _like(self, a: mpz, b: mpz) -> QuadraticInteger:
        """The element of the same ring with these coordinates, which must be mpz."""
        z = _new(QuadraticInteger)
        z._ring, z._a, z._b = self._ring, a, b
        return z

    @property
    def _pair(self) -> Pair:
        return self._a, self._b

    def _surd(self) -> Triple:
        ring, a, b = self._ring, self._a, self._b
        return (2 * a + b, b * ring._scale, _TWO) if ring._t else (a, b * (ring._scale // 2), _ONE)

    @property
    def a(self) -> int:
        """The coordinate a of a + b*w."""
        return int(self._a)

    @property
    def b(self) -> int:
        """The coordinate b of a + b*w."""
        return int(self._b)

    def parent(self) -> QuadraticRing:
        """The ring, as SymPy asks for it.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2)(1, 1).parent()
        QuadraticRing(2)
        """
        return self._ring

    def norm(self) -> int:
        """z * conj(z), which can be negative in a real ring.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2)(1, 2).norm()
        -7
        """
        return int(elements.norm(self._ring._discriminant, (self._a, self._b)))

    def trace(self) -> int:
        """z + conj(z).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(5).omega.trace()
        1
        """
        return int(elements.trace(self._ring._discriminant, (self._a, self._b)))

    def conjugate(self) -> QuadraticInteger:
        """The element with the other sign of sqrt(d).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(5).omega.conjugate()
        (1 - sqrt(5))/2
        """
        return self._ring._element(elements.conjugate(self._ring._discriminant, (self._a, self._b)))

    def canonical(self, *, timeout: float | None = None, force: bool = False) -> QuadraticInteger:
        """The canonical associate: see ``QuadraticRing.canonical_unit``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2, -1).canonical()
        1 + 2*I
        """
        ring = self._ring
        with within(timeout, "the search for the fundamental unit"):
            return ring._element(units.canonical(ring._discriminant, (self._a, self._b), ring._units(force)))

    def is_unit(self) -> bool:
        """Whether the norm is 1 or -1.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2)(1, 1).is_unit()
        True
        """
        return abs(elements.norm(self._ring._discriminant, (self._a, self._b))) == 1

    def divides(self, other: Any) -> bool:
        """Whether the other is this element times one of this element's ring.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2, 1).divides(5)
        True
        """
        other = self._ring(other)
        return other._over(self) is not None if self else not other

    # Symbols

    def jacobi(self, n: Any) -> int:
        """The Jacobi symbol [self / n]: -1, 0 or 1. Nothing is factored.

        Args:
            n: An element or an integral ideal, of odd norm.

        Raises:
            ValueError: The norm of n is even.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(1, 1).jacobi("3 + 2i")
        -1
        >>> K = QuadraticRing(-5)
        >>> K.omega.jacobi(K.ideal(3, "1 + w"))
        -1
        """
        ring, z = self._ring, (self._a, self._b)
        n = ring._element_or_ideal(n)
        if isinstance(n, Ideal):
            lattice = ring._modulus(n)._lattice
            symbol = jacobi.symbol(ring._discriminant, z, lattice) if lattices.size(lattice) % 2 else None
        else:
            symbol = jacobi.of_elements(ring._discriminant, z, (n._a, n._b))
        if symbol is None:
            raise _even_norm(n)
        return symbol

    def jacobi_reduction(self, n: Any) -> tuple[tuple[int, int], tuple[int, int]]:
        """The two integer symbols whose product is the Jacobi symbol [self / n].

        This is Algorithm 1 of Vaskouski, Kondratyionok and Prochorov (2017). For self = a + b*w and n = g*(c + e*w)
        with c and e coprime, A is the norm of self, C = e^2*a - b*c*e, and B = |N(c + e*w)|.

        Args:
            n: An element of odd norm.

        Returns:
            (A, g) and (C, B), with ``self.jacobi(n) == jacobi(A, g) * jacobi(C, B)``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(1, 1).jacobi_reduction("9 + 6i")
        ((2, 3), (-2, 13))
        """
        n = self._ring(n)
        if (reduced := jacobi.reduction(self._ring._discriminant, self._pair, n._pair)) is None:
            raise _even_norm(n)
        g, top, bottom = map(int, reduced)
        return (self.norm(), g), (top, bottom)

    def primary(self) -> QuadraticInteger:
        """The associate for which reciprocity holds: it is 1 modulo 3 if d = -3, and 1 modulo 2 + 2i if d = -1.

        For d = -3, books that ask for 2 modulo 3 mean the negative of this.

        Raises:
            NoSolutionError: The norm is a multiple of 3, or of 2.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2, 1).primary(), QuadraticRing(-3)(2).primary()
        (-1 + 2*I, -2)
        """
        ring = self._ring
        if ring._discriminant not in (-3, -4):
            raise ValueError(f"primary associates belong to QuadraticRing(-1) and QuadraticRing(-3), not to {ring}")
        if (associate := power_symbols.primary(ring._discriminant, self._pair)) is None:
            raise NoSolutionError(f"{brief(self)} has no primary associate: its norm is a multiple of {2 + ring._t}")
        return ring._element(associate)

    def cubic_symbol(self, n: object, *, timeout: float | None = None) -> QuadraticInteger:
        """The cubic residue symbol [self / n] for d = -3, by Eisenstein's law of reciprocity. Nothing is factored.

        For a prime n of norm N, it is the cube root of 1 that is congruent to self^((N - 1)/3), or 0. So it is 1 just
        for the cubes. For other n it is the product over their primes.

        Args:
            n: An element or an integral ideal, whose norm is prime to 3.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-3)
        >>> K(2).cubic_symbol("2 + 3 sqrt(-3)"), K(2).cubic_symbol("2 + sqrt(-3)")
        (1, (-1 - sqrt(-3))/2)
        """
        with within(timeout, "the cubic symbol"):
            return self._power_symbol(n, "cubic", -3, 3)

    def quartic_symbol(self, n: object, *, timeout: float | None = None) -> QuadraticInteger:
        """The quartic residue symbol [self / n] for d = -1, by the law of reciprocity. Nothing is factored.

        For a prime n of norm N, it is the power of i that is congruent to self^((N - 1)/4), or 0. So it is 1 just for
        the fourth powers. For other n it is the product over their primes.

        Args:
            n: An element or an integral ideal, of odd norm.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2).quartic_symbol("3 + 2i")
        -I
        """
        with within(timeout, "the quartic symbol"):
            return self._power_symbol(n, "quartic", -1, 2)

    def _power_symbol(self, n: object, name: str, d: int, prime: int) -> QuadraticInteger:
        ring = self._ring
        if ring._d != d or ring._conductor > 1:
            raise ValueError(f"the {name} symbol belongs to QuadraticRing({d}), which holds its values, not to {ring}")
        n = ring._element_or_ideal(n)
        modulus = ring(ring._modulus(n).generator() if isinstance(n, Ideal) else n)
        if (beta := power_symbols.primary(ring._discriminant, modulus._pair)) is None:
            raise ValueError(
                f"the {name} symbol needs a modulus whose norm is prime to {prime}, and {brief(n)} is none"
            )
        return ring._element(power_symbols.symbol(ring._discriminant, self._pair, beta))

    # Primality

    def fermat(
        self,
        rounds: SupportsIndex = 40,
        *,
        bases: Bases = None,
        rng: Rng = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> Verdict:
        """Check a^(|N| - 1) = 1 modulo this element, whose norm is N, as it is in a field of |N| elements.

        Every split rational prime passes, for all the bases that are prime to it.

        Args:
            rounds: How many random bases to try.
            bases: The elements to try instead.

        >>> from qring import QuadraticRing
        >>> bool(QuadraticRing(-1)(5).fermat(bases=[2, "1 + i"]))
        True
        """
        with within(timeout, "the test"):
            return prime_tests.named_test("fermat", self, rounds, bases, rng, force)

    def solovay_strassen(
        self,
        rounds: SupportsIndex = 40,
        *,
        bases: Bases = None,
        rng: Rng = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> Verdict:
        """Check Euler's criterion a^((|N| - 1)/2) = [a / self], which at most half the bases of a composite meet.

        This is Algorithm 2 of Vaskouski, Kondratyionok and Prochorov (2017). The arguments are those of ``fermat``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(10, 1).solovay_strassen(10).error_bound
        Fraction(1, 1024)
        """
        with within(timeout, "the test"):
            return prime_tests.named_test("solovay-strassen", self, rounds, bases, rng, force)

    def miller_rabin(
        self,
        rounds: SupportsIndex = 40,
        *,
        bases: Bases = None,
        rng: Rng = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> Verdict:
        """The strong test with |N| - 1: modulo a prime, the only square roots of 1 are 1 and -1.

        The error bound is 1/2 a round, not the 1/4 of the integers. The arguments are those of ``fermat``.

        >>> from qring import QuadraticRing
        >>> bool(QuadraticRing(-1)(5).miller_rabin(bases=["1 + i"]))
        False
        """
        with within(timeout, "the test"):
            return prime_tests.named_test("miller-rabin", self, rounds, bases, rng, force)

    def aks_congruence(self, r: SupportsIndex, a: object, *, timeout: float | None = None, force: bool = False) -> bool:
        """Whether (x - a)^|N| = x^|N| - a modulo this element and x^r - 1, where N is its norm.

        Every prime passes, so False shows a composite. True shows nothing, however many r and a are tried: a rational
        prime that splits passes for all of them, as it passes Fermat's test. For a proof, use ``prove_prime``.

        Args:
            r: The degree of x^r - 1, from 1 up.
            a: Any element of the ring.

        Raises:
            ValueError: This element is zero or a unit.

        >>> from qring import QuadraticRing
        >>> [QuadraticRing(-1)(n).aks_congruence(7, "1 + i") for n in ("3 + 2i", 11, 13, 21)]
        [True, True, True, False]
        """
        with within(timeout, "the congruence"):
            return prime_tests.aks_congruence(self, r, a, force)

    def is_prime(
        self,
        *,
        proof: bool = False,
        test: Callable[[int], Verdict] | None = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> Verdict:
        """Whether this element generates a prime ideal: |N| is prime, or it is an associate of a p with (D/p) = -1.

        Args:
            proof: Decide that integer by ``proofs.prove``. Otherwise one above 2^64 is only a probable prime.
            test: Any function from an integer to a ``Verdict``, to decide it by. The default is ``primality.is_prime``.

        >>> from qring import QuadraticRing, proofs
        >>> z = QuadraticRing(-1)(2**89 - 1)
        >>> z.is_prime().status, z.is_prime(proof=True).status
        (Status.PROBABLE_PRIME, Status.PRIME)
        >>> QuadraticRing(-1)(10, 1).is_prime(test=proofs.aks).method
        'aks-bernstein'
        """
        if test is None and timeout is None and not (proof or force):
            return prime_tests.is_prime(self)
        if proof and test is not None:
            raise ValueError(Message("give ", Argument("proof", True), " or ", Argument("test"), ", not both"))
        if test is None:
            test = functools.partial(load("qring.proofs").prove if proof else primality.is_prime, force=force)
        with within(timeout, "the test"):
            return prime_tests.through_norm(self, test, force)

    def prove_prime(
        self, *, method: str = "auto", factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> Verdict:
        """Decide primality by a proof: of |N|, or of p if this is an associate of an inert prime p.

        Args:
            method: As for ``proofs.prove``. The default gives a certificate.
            factors: Known divisors of that integer's neighbours, for the methods that use them.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2**89 - 1).prove_prime().certificate.n == 2**89 - 1
        True
        >>> QuadraticRing(-1)(10, 1).prove_prime(method="aks", timeout=10).method
        'aks-bernstein'
        """
        proofs = load("qring.proofs")
        method = as_choice(method, "method", ("auto", *proofs.METHODS))
        decide = functools.partial(proofs.prove, method=method, factors=factors, force=force)
        with within(timeout, "the proof"):
            return prime_tests.through_norm(self, decide, force)

    # Factors

    def is_irreducible(
        self, *, proof: bool = False, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> bool:
        """Whether this is no unit and no product of two non-units. Only if ``K.is_PID`` is that the same as prime.

        False is always certain. When the norm has a prime factor above 2^64, True rests on the BPSW test, which no
        known composite passes but which is no proof.

        Args:
            proof: Let True rest on ``proofs.prove`` instead.
            factors: Known divisors of the norm.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-7)(2).is_irreducible(), QuadraticRing(-7, conductor=2)(2).is_irreducible()
        (False, True)
        """
        ring, search = self._ring, self._ring._search(factors, force)
        with within(timeout, "the search for a divisor"):
            verdict = self.is_prime(proof=proof, force=force)
            if verdict or abs(self.norm()) < 2:
                return bool(verdict)
            if verdict.factor is not None or ring._has_unique_factors(force):
                return False
            ideals = search.prime_ideals(self._pair)
            if divisors.has_proper_divisor(search, self._pair, ideals):
                return False
            for prime in (Ideal._of(ring.maximal_order(), lattice) for lattice in ideals if proof):
                if not prime.is_prime(proof=True, force=force):
                    raise UndecidedError(f"the factor {brief(prime)} passed the BPSW test, and yet it is not prime")
            return True

    def factor(
        self,
        *,
        method: str = "auto",
        timeout: float | None = None,
        workers: SupportsIndex | None = None,
        force: bool = False,
        rng: Rng = None,
        factors: Divisors = None,
    ) -> Factorization:
        """A unit and canonical primes whose product this is.

        The options are ``factoring.factor``'s, for the norm. A prime above 2^64 has passed the BPSW test.

        Raises:
            NotPrincipalError: There are no such primes.

        >>> from qring import QuadraticRing
        >>> print(QuadraticRing(-1)(7, 4).factor())
        (-I) * (1 + 2*I) * (2 + 3*I)
        """
        ring, z = self._ring, (self._a, self._b)
        if ring._conductor > 1 and self and gcd(self.norm(), ring._conductor) > 1:
            cause = f"it is not prime to the conductor {brief(ring._conductor)}, and no prime element lies above that"
            raise self._no_product_of_primes(cause)
        is_plain = method == "auto" and timeout is workers is rng is factors is None
        if is_plain and (small := prime_elements.factor_small(ring._discriminant, z, ring._units(force), ring._primes)):
            return Factorization(ring(*small[0]), {ring(a, b): exponent for (a, b), exponent in small[1]})
        start, primes = time.monotonic(), []
        ideals = ring.ideal(self).factor(
            method=method, timeout=timeout, workers=workers, force=force, rng=rng, factors=factors
        )
        with within(timeout, "the factorisation", time.monotonic() - start):
            for ideal, exponent in ideals.items():
                if (prime := ideal._generator(force)) is None:
                    cause = f"its prime ideal {brief(ideal)} is not principal. "
                    raise self._no_product_of_primes(cause, Call("K.ideal(z).factor()"), " gives the prime ideals")
                primes.append((prime._pair, exponent))
        return self._as_product(primes)

    def _as_product(self, factors: list[tuple[Pair, int]]) -> Factorization:
        make = self._ring._element
        unit = divisors.unit_left(self._ring._discriminant, self._pair, factors)
        return Factorization(make(unit), {make(z): exponent for z, exponent in factors})

    def _no_product_of_primes(self, *cause: str | Call) -> NotPrincipalError:
        opening = f"{brief(self)} is not a product of prime elements of {self._ring}: "
        instead = Call("z.factorizations()"), " gives the products of irreducibles"
        return NotPrincipalError(Message(opening, *cause, ". ", *instead))

    def divisors(
        self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> list[QuadraticInteger]:
        """The canonical associate of each divisor, by ascending size of norm.

        Args:
            factors: Known divisors of the norm.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(5).divisors()
        [1, 2 + I, 1 + 2*I, 5]
        """
        if not self:
            raise ValueError("every element divides zero, so its divisors cannot be listed")
        search, z = self._ring._search(factors, force), self._pair
        with within(timeout, "the search for divisors"):
            return list(map(self._ring._element, divisors.divisors(search, z, search.prime_ideals(z))))

    def factorizations(
        self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False
    ) -> list[Factorization]:
        """Every way to write this as a product of irreducibles, up to units and order.

        Args:
            factors: Known divisors of the norm.

        >>> from qring import QuadraticRing
        >>> print(*QuadraticRing(-5)(6).factorizations(), sep=" = ")
        2 * 3 = -1 * (-1 + sqrt(-5)) * (1 + sqrt(-5))
        """
        if not self:
            raise ValueError("zero has no factorisation into irreducibles")
        search = self._ring._search(factors, force)
        with within(timeout, "the search for factorisations"):
            return list(map(self._as_product, divisors.factorizations(search, self._pair)))

    # Arithmetic

    def _operand(self, other: object) -> QuadraticInteger | None:
        """The element of this ring that equals a number. None if it is not a number."""
        if type(other) is int or type(other) is mpz:
            return self._like(mpz(other), _ZERO)
        surd = self._surd_of(other)
        return None if surd is None else conversion.to_ring(self._ring, surd, other)

    def _mixed(self, operation: Operation, other: object, reflected: bool = False) -> Any:
        """The operation with something that is not an element of the same ring."""
        ring = self._ring
        left: Surd = self
        if isinstance(other, QuadraticInteger):
            ring = ring._join(other._ring) or ring
            left, right = ring(self), ring(other)
        elif isinstance(other, ANP) and operation in _FIELD_OPERATIONS:
            left, right = ring.get_field()(self), other
        else:
            try:
                operand = self._operand(other)
            except conversion.NotConvertibleError as error:
                is_exact = not isinstance(error, conversion.InexactError)
                if not (is_exact and isinstance(other, Expr) and operation in _FIELD_OPERATIONS):
                    raise
                operand = None
            if operand is None:
                return self._symbolic(operation, other, reflected)
            right = operand
        return operation(right, left) if reflected else operation(left, right)

    @_operator
    def __add__(self, other: Any) -> Any:
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.add, other)
        return self._like(self._a + other._a, self._b + other._b)

    @_operator
    def __sub__(self, other: Any) -> Any:
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.sub, other)
        return self._like(self._a - other._a, self._b - other._b)

    @_operator
    def __mul__(self, other: Any) -> Any:
        """This is ``elements.multiply`` written out, since a call would cost a third more."""
        ring = self._ring
        if type(other) is not QuadraticInteger or other._ring is not ring:
            return self._mixed(operator.mul, other)
        a, b, c, e = self._a, self._b, other._a, other._b
        be, cross = b * e, a * e + b * c
        z = _new(QuadraticInteger)
        z._ring, z._a, z._b = ring, a * c + ring._m * be, cross + be if ring._t else cross
        return z

    @_operator
    def __truediv__(self, other: Any) -> Any:
        """Exact division, in every ring."""
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.truediv, other)
        return self._ring.exquo(self, other)

    def _over(self, other: QuadraticInteger) -> QuadraticInteger | None:
        """The quotient by an element of the same ring, or None if it is not in the ring."""
        try:
            quotient = division.exquo(self._ring._discriminant, (self._a, self._b), (other._a, other._b))
        except ZeroDivisionError:
            raise ZeroDivisionError(f"division by zero in {self._ring}") from None
        return None if quotient is None else self._ring._element(quotient)

    def _div(self, other: QuadraticInteger) -> tuple[QuadraticInteger, QuadraticInteger]:
        """``K.div``, for an element of the same ring."""
        quotient, remainder = _new(QuadraticInteger), _new(QuadraticInteger)
        quotient._ring = remainder._ring = ring = self._ring
        try:
            pairs = division.div(ring._discriminant, (self._a, self._b), (other._a, other._b))
        except ZeroDivisionError:
            raise ZeroDivisionError(f"division by zero in {ring}") from None
        (quotient._a, quotient._b), (remainder._a, remainder._b) = pairs
        return quotient, remainder

    def __divmod__(self, other: Any) -> tuple[QuadraticInteger, QuadraticInteger]:
        """Euclidean division: |N(r)| < |N(other)|, and r depends only on the residue class."""
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(divmod, other)
        if not self._ring._is_euclidean:
            raise self._ring._not_euclidean()
        return self._div(other)

    def __floordiv__(self, other: Any) -> QuadraticInteger:
        """The quotient of ``divmod``. Where there is no ``divmod``, an exact quotient still comes out."""
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.floordiv, other)
        quotient, remainder = self._div(other)
        if remainder and not self._ring._is_euclidean:
            raise self._ring._not_euclidean()
        return quotient

    def __mod__(self, other: Any) -> QuadraticInteger:
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.mod, other)
        return divmod(self, other)[1]

    def __radd__(self, other: Any) -> QuadraticInteger:
        return self._mixed(operator.add, other)

    def __rmul__(self, other: Any) -> QuadraticInteger:
        return self._mixed(operator.mul, other)

    def __rsub__(self, other: Any) -> QuadraticInteger:
        return self._mixed(operator.sub, other, reflected=True)

    def __rtruediv__(self, other: Any) -> QuadraticInteger:
        return self._mixed(operator.truediv, other, reflected=True)

    def __rdivmod__(self, other: Any) -> tuple[QuadraticInteger, QuadraticInteger]:
        return self._mixed(divmod, other, reflected=True)

    def __rfloordiv__(self, other: Any) -> QuadraticInteger:
        return self._mixed(operator.floordiv, other, reflected=True)

    def __rmod__(self, other: Any) -> QuadraticInteger:
        return self._mixed(operator.mod, other, reflected=True)

    def __pow__(self, exponent: SupportsIndex, modulus: Any = None) -> QuadraticInteger:
        """A power; with a modulus, its remainder, in every ring. A negative exponent needs an inverse."""
        if type(exponent) is not int:
            if modulus is None and (expression := self._symbolic_power(exponent)) is not None:
                return expression
            exponent = as_integer(exponent, "the exponent")
        if modulus is not None:
            return self._power_modulo(exponent, modulus)
        D, z = self._ring._discriminant, (self._a, self._b)
        if exponent < 0:
            if not self.is_unit():
                raise NotInvertibleError(f"{brief(self)} has no inverse in {self._ring}: it is not a unit")
            z = units.inverse(D, z)
        return self._ring._element(elements.power(D, z, abs(exponent)))

    def _power_modulo(self, exponent: int, modulus: object) -> QuadraticInteger:
        ring, base, divisor = self._ring, (self._a, self._b), None
        D = ring._discriminant
        if type(modulus) is int and modulus:
            divisor = mpz(modulus), _ZERO
            lattice = abs(divisor[0]), _ONE, _ZERO
        else:
            modulus = given = ring._element_or_ideal(modulus)
            lattice = ring._modulus(given)._lattice
            divisor = None if isinstance(given, Ideal) else given._pair
        if exponent < 0:
            if (inverse := lattices.inverse(D, base, lattice)) is None:
                raise NotInvertibleError(f"{brief(self)} has no inverse modulo {brief(modulus)}: they share a factor")
            base = inverse
        power = powers.power_modulo(D, base, abs(exponent), lattice)
        return ring._element(power if divisor is None else division.div(D, power, divisor)[1])

    def __neg__(self) -> QuadraticInteger:
        return self._like(-self._a, -self._b)

    def __bool__(self) -> bool:
        return bool(self._a or self._b)

    def __eq__(self, other: object) -> bool:
        if type(other) is int:
            return self._a == other and not self._b
        if isinstance(other, QuadraticInteger) and other._ring is self._ring:
            return self._a == other._a and self._b == other._b
        return Surd.__eq__(self, other)

    def __hash__(self) -> int:
        return Surd.__hash__(self) if self._b else hash(self._a)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.restore_element, (_pickling.VERSION, self._ring, self.a, self.b)


def _even_norm(n: object) -> ValueError:
    return ValueError(f"the Jacobi symbol needs a modulus of odd norm, but {brief(n)} has even norm")
