"""Ideals: their primes, their generators and their forms."""

from __future__ import annotations

import time
from collections.abc import Callable
from math import isqrt
from typing import TYPE_CHECKING, SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff._runtime.arguments import Divisors, Rng, as_divisors, as_timeout, brief, decimal
from qring.errors import NoSolutionError, NotInRingError, NotPrincipalError, RingMismatchError
from qring.factoring import factor
from qring.forms import QuadraticForm
from qring.primality import is_prime
from qring.quadratic import _pickling
from qring.quadratic._fractions import Quotient, as_quotient, quotient
from qring.quadratic._integers import generators as _forms
from qring.quadratic._lattice import Lattice

if TYPE_CHECKING:
    from qring.quadratic._element import QuadraticInteger
    from qring.quadratic._rational import QuadraticRational
    from qring.quadratic._ring import QuadraticRing

# Printing looks for a generator only where that takes some milliseconds, and shows it only if it is not much longer.
_SHOWN_NORM_BITS = 4096
_SHOWN_REAL_DISCRIMINANT_BITS = 20
_SHOWN_EXCESS_BITS = 32

_ZERO, _ONE = mpz(0), mpz(1)


class Ideal(Lattice):
    """An immutable ideal of a quadratic ring, which may be fractional. Make one with ``K.ideal``.

    Ideals have ``+``, ``*``, ``/``, ``**``, ``&``, ``in`` and ``<=``. One prints by its generator where that is cheap
    to find, and otherwise by its basis; ``format(I, "basis")`` never looks for a generator.

    >>> from qring import QuadraticRing
    >>> K = QuadraticRing(-5)
    >>> P = K.ideal(2, K(1, 1))
    >>> P, P * P, P**-1
    (<2, 1 + sqrt(-5)>, <2>, <2, 1 + sqrt(-5)>/2)
    """

    __slots__ = ()

    def __init__(self, ring: QuadraticRing, *generators: object) -> None:
        self._generate(ring, [part for generator in generators for part in _quotients(ring, generator)])

    def __reduce__(self) -> tuple[object, ...]:
        arguments = _pickling.VERSION, self._ring, self._numerators()
        if self._denominator == 1:
            return _pickling.restore_ideal, arguments
        return _pickling.restore_fractional_ideal, (*arguments, self.denominator)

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

    def _some_generator(self) -> QuadraticInteger | None:
        """Any generator of the ideal times its denominator."""
        z = self._ring.one if self._index == 1 else _forms.primitive_generator(self._ring, self._index, self._offset)
        return z if z is None or self._content == 1 else z * self._content

    def _generator(self) -> QuadraticInteger | None:
        z = self._some_generator()
        return None if z is None else z.canonical()

    def is_principal(self) -> bool:
        """Whether one number generates the ideal: whether its form takes the value 1 or -1. No hypothesis is used.

        >>> from qring import QuadraticRing
        >>> [P.is_principal() for P in QuadraticRing(-5).ideal(3 * 29).factor()]
        [False, False, True, True]
        """
        return self._some_generator() is not None

    def generator(self) -> QuadraticInteger | QuadraticRational:
        """The canonical element that generates the ideal. That of I/n is the generator of I over n, in the field.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal(29, "13 + w").generator()
        -3 + 2*sqrt(-5)
        """
        z = self._generator()
        if z is None:
            raise NotPrincipalError(f"the ideal {brief(self)} of {self._ring} is not principal")
        return quotient(z, self._denominator)

    def to_form(self) -> QuadraticForm:
        """The form (a, b, c) with a > 0 for which this ideal is a rational multiple of (a, (-b + sqrt(D))/2).

        Products of invertible ideals go to composites of primitive forms, and narrow classes to classes of forms.
        ``K.ideal(form)`` is the way back.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal(2, "1 + w").to_form()
        QuadraticForm(2, 2, 3)
        """
        if not self:
            raise ValueError("the zero ideal has no form")
        a, discriminant = int(self._index), self._ring._discriminant
        top = max(a, isqrt(max(discriminant, 0)))
        b = top - (top + 2 * int(self._offset) + self._ring._t) % (2 * a)
        return QuadraticForm(a, b, (b * b - discriminant) // (4 * a))

    def reduced(self) -> Ideal:
        """The multiple of this ideal by a number of the field that is integral and has a reduced form.

        In an imaginary ring each class has one, and it has the least norm there. In a real ring each has a cycle.

        >>> from qring import QuadraticRing
        >>> (QuadraticRing(-23).ideal(2, "w") ** 100).reduced()
        <2, (1 + sqrt(-23))/2>
        """
        a, b, _ = self.to_form().reduced()
        return _with_coefficients(self._ring, abs(a), b)

    def is_prime(self, *, proof: bool = False, force: bool = False) -> bool:
        """Whether this is a non-zero prime ideal: its norm is prime, or it is (p) for a prime with (D/p) = -1.

        False is always certain. When that rational prime is above 2^64, True rests on the BPSW test, which no known
        composite passes but which is no proof. With ``proof=True`` it rests on ``proofs.prove``.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-1)
        >>> K.ideal(5).is_prime(), K.ideal(2**89 - 1).is_prime(proof=True)
        (False, True)
        """
        if self._denominator != 1:
            return False
        if self._content == 1:
            p = self._index
        elif self._index == 1 and gmpy2.kronecker(self._ring._discriminant, self._content) < 0:
            p = self._content
        else:
            return False
        if proof:
            from qring import proofs

            return bool(proofs.prove(p, force=force))
        return bool(is_prime(p, force=force))

    def _prime_below(self, what: str) -> mpz:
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

        >>> from qring import QuadraticRing
        >>> P = QuadraticRing(-5).ideal(2, "1 + w")
        >>> P.valuation(12), P.valuation("(1 + w)/4"), P.valuation(P**7)
        (4, -3, 7)
        """
        p, other = self._prime_below("a valuation"), self._operand(value)
        self._check_invertible("it has no valuation")
        if not other:
            raise ValueError("zero has no finite valuation")
        rational = gmpy2.remove(other._content, p)[1] - gmpy2.remove(other._denominator, p)[1]
        own = gmpy2.remove(other._index, p)[1] if other._offset % p == self._offset else 0
        return own + (rational if self._ring._discriminant % p else 2 * rational)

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
        """The prime ideals and their exponents, by ascending norm. The options are ``factoring.factor``'s.

        An ideal that is prime to the conductor is a product of prime ideals in one way; any other is refused. A prime
        above 2^64 has passed the BPSW test, and ``is_prime(proof=True)`` proves it.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).ideal("(1 + w)/2").factor()
        {<2, 1 + sqrt(-5)>: -1, <3, 1 + sqrt(-5)>: 1}
        """
        if not self:
            raise ValueError("zero has no factorisation into primes")
        if self._ring._conductor > 1:
            self._check_prime_to_conductor()
        deadline = None if timeout is None else time.monotonic() + as_timeout(timeout)
        known = None if factors is None else as_divisors(factors)

        def primes_of(n: mpz) -> dict[int, int]:
            left = None if deadline is None else max(0, deadline - time.monotonic())
            return factor(int(n), method=method, timeout=left, workers=workers, force=force, rng=rng, factors=known)

        return self._factors(primes_of)

    def _factors(self, primes_of: Callable[[mpz], dict[int, int]]) -> dict[Ideal, int]:
        ring, offset = self._ring, self._offset
        factors = {Ideal._of(ring, _ONE, mpz(p), offset % p): e for p, e in primes_of(self._index).items()}
        if self._content == 1 == self._denominator:
            return factors
        for n, sign in ((self._content, 1), (self._denominator, -1)):
            for p, exponent in primes_of(n).items():
                for prime in primes_above(ring, p):
                    factors[prime] = factors.get(prime, 0) + sign * exponent * (1 if ring._discriminant % p else 2)
        return {prime: factors[prime] for prime in sorted(factors, key=Ideal._key) if factors[prime]}

    def _check_prime_to_conductor(self) -> None:
        self._check_invertible("it has no unique factorisation into prime ideals")
        if gmpy2.gcd(self._ring._conductor, self._content * self._index * self._denominator) > 1:
            raise NoSolutionError(
                f"the ideal {brief(self)} of {self._ring} is no product of prime ideals: it is not prime to the "
                f"conductor {brief(self._ring._conductor)}, and the primes above that are not invertible. "
                "K.maximal_order().ideal(I).factor() factors it in the maximal order"
            )


def _quotients(ring: QuadraticRing, generator: object) -> list[Quotient]:
    """Numbers that generate what a number, an ideal of any order of the field, or a form stands for."""
    if isinstance(generator, QuadraticForm):
        generator = _of_form(ring, generator)
    if not isinstance(generator, Ideal):
        return [as_quotient(ring, generator)]
    if generator._ring._d != ring._d:
        raise RingMismatchError(f"{brief(generator)} is an ideal of {generator._ring}, not of {ring}")
    parts = (as_quotient(ring, z) for z in generator._numerators())
    return [(z, denominator * generator._denominator) for z, denominator in parts]


def _with_coefficients(ring: QuadraticRing, a: int, b: int) -> Ideal:
    """The ideal with the basis a, (-b + sqrt(D))/2."""
    return Ideal._of(ring, _ONE, mpz(a), mpz(-(b + ring._t) // 2 % a))


def _of_form(ring: QuadraticRing, form: QuadraticForm) -> Ideal:
    if form.discriminant != ring._discriminant:
        raise RingMismatchError(
            f"{brief(form)} has the discriminant {brief(form.discriminant)}, and {ring} has "
            f"{brief(ring._discriminant)}; QuadraticRing.from_discriminant gives the form's own order"
        )
    ideal = _with_coefficients(ring, abs(form.a), form.b)
    if form.a > 0:
        return ideal
    if ring._d < 0:
        raise ValueError(f"{brief(form)} is negative definite, and only a positive form is that of an ideal")
    return ideal * ring(-ring._t, 2)  # sqrt(D) has a negative norm, which keeps the narrow class right


def as_modulus(ring: QuadraticRing, value: object) -> Ideal:
    """A non-zero integral ideal of the ring as it is, or the ideal of an element."""
    ideal = Ideal._of(ring, _ONE, _ONE, _ZERO)._operand(value if isinstance(value, Ideal) else ring(value))
    if not ideal:
        raise ValueError("the modulus must not be zero")
    if not ideal.is_integral():
        raise NotInRingError(f"a modulus must be an integral ideal, and {brief(ideal)} is not inside {ring}")
    return ideal


def primes_above(ring: QuadraticRing, p: int) -> list[Ideal]:
    primes = [Ideal._of(ring, _ONE, mpz(p), mpz(offset)) for offset in _forms.prime_power_offsets(ring, p, 1)]
    return primes or [Ideal._of(ring, mpz(p), _ONE, _ZERO)]


def ideals_of_norm(ring: QuadraticRing, p: int, exponent: int) -> list[Ideal]:
    """The invertible ideals of norm p^exponent."""
    ideals = [
        Ideal._of(ring, mpz(p) ** ((exponent - part) // 2), mpz(p) ** part, mpz(offset))
        for part in range(exponent % 2, exponent + 1, 2)
        for offset in (_forms.prime_power_offsets(ring, p, part) if part else [0])
    ]
    return [ideal for ideal in ideals if ideal.is_invertible()]
