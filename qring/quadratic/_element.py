"""The elements of a quadratic ring."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex

from gmpy2 import mpz

from polyff._runtime.arguments import Divisors, Rng, as_integer, brief
from qring import primality
from qring._arith.limits import within
from qring._arith.moduli import windowed_power
from qring.errors import LimitError, NotInvertibleError
from qring.primality import Verdict
from qring.quadratic import _factorization, _pickling
from qring.quadratic._ideals import Ideal
from qring.quadratic._integers import division as _division
from qring.quadratic._integers import divisors as _divisors
from qring.quadratic._integers import jacobi as _symbol
from qring.quadratic._integers import power_symbols as _power_symbols
from qring.quadratic._integers import units as _units
from qring.quadratic._number import QuadraticNumber
from qring.quadratic._quotients import primality as _primality

if TYPE_CHECKING:
    from qring.quadratic._ring import QuadraticRing

MAX_POWER_BITS = 1 << 32  # GMP ends the process when a number outgrows the memory

_new = object.__new__
Bases = Iterable[Any] | None


class QuadraticInteger(QuadraticNumber):
    """The immutable number a + b*w of a ``QuadraticRing``. Make one by calling the ring.

    Arithmetic with an exact number stays in the ring, or raises. With a symbolic expression it gives an expression.
    Real elements are ordered by value. Imaginary ones sort by imaginary part, then real part, as those of ``ZZ_I``.

    >>> from qring import QuadraticRing
    >>> z = QuadraticRing(-7)(3, 2)
    >>> z, z.norm(), z * z.conjugate() + 1
    (4 + sqrt(-7), 23, 24)
    """

    __slots__ = ("_a", "_b", "_ring")

    _a: Any
    _b: Any
    _ring: QuadraticRing

    def __new__(cls, ring: QuadraticRing, a: SupportsIndex, b: SupportsIndex = 0) -> QuadraticInteger:
        z = _new(cls)
        z._ring, z._a, z._b = ring, mpz(as_integer(a, "the coordinate a")), mpz(as_integer(b, "the coordinate b"))
        return z

    def _like(self, a: Any, b: Any) -> QuadraticInteger:
        """The element of the same ring with these coordinates, which must be mpz."""
        z = _new(QuadraticInteger)
        z._ring, z._a, z._b = self._ring, a, b
        return z

    @property
    def a(self) -> int:
        """The coordinate a of a + b*w."""
        return int(self._a)

    @property
    def b(self) -> int:
        """The coordinate b of a + b*w."""
        return int(self._b)

    def parent(self) -> QuadraticRing:
        """The ring.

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
        return int(self._ring._norm(self._a, self._b))

    def trace(self) -> int:
        """z + conj(z).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(5).omega.trace()
        1
        """
        return int(2 * self._a + self._ring._t * self._b)

    def conjugate(self) -> QuadraticInteger:
        """The element with the other sign of sqrt(d).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(5).omega.conjugate()
        (1 - sqrt(5))/2
        """
        return self._like(self._a + self._ring._t * self._b, -self._b)

    def canonical(self) -> QuadraticInteger:
        """The canonical associate: see ``QuadraticRing.canonical_unit``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2, -1).canonical()
        1 + 2*I
        """
        return _units.canonical(self)

    def primary(self) -> QuadraticInteger:
        """The associate for which reciprocity holds: it is 1 modulo 3 if d = -3, and 1 modulo 2 + 2i if d = -1.

        The norm must be prime to 3, or odd. For d = -3, books that ask for 2 modulo 3 mean the negative of this.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2, 1).primary(), QuadraticRing(-3)(2).primary()
        (-1 + 2*I, -2)
        """
        return _power_symbols.primary(self)

    def is_unit(self) -> bool:
        """Whether the norm is 1 or -1.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2)(1, 1).is_unit()
        True
        """
        return abs(self._ring._norm(self._a, self._b)) == 1

    def divides(self, other: Any) -> bool:
        """Whether the other is this element times one of this element's ring.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2, 1).divides(5)
        True
        """
        other = self._ring(other)
        return _division.exact_quotient(other, self) is not None if self else not other

    def jacobi(self, n: Any) -> int:
        """The Jacobi symbol [self / n], for n of odd norm: -1, 0 or 1. Nothing is factored.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(1, 1).jacobi("3 + 2i")
        -1
        """
        return _symbol.jacobi(self, self._ring(n))

    def cubic_symbol(self, n: object) -> QuadraticInteger:
        """The cubic residue symbol [self / n] for d = -3, by Eisenstein's law of reciprocity. Nothing is factored.

        For a prime n of norm N other than 3, it is the cube root of 1 that is congruent to self^((N - 1)/3), or 0.
        So it is 1 just for the cubes. For other n it is the product over their primes.

        >>> from qring import QuadraticRing
        >>> K = QuadraticRing(-3)
        >>> K(2).cubic_symbol("2 + 3 sqrt(-3)"), K(2).cubic_symbol("2 + sqrt(-3)")
        (1, (-1 - sqrt(-3))/2)
        """
        return _power_symbols.cubic_symbol(self, self._ring(n))

    def quartic_symbol(self, n: object) -> QuadraticInteger:
        """The quartic residue symbol [self / n] for d = -1, by the law of reciprocity. Nothing is factored.

        For a prime n of odd norm N, it is the power of i that is congruent to self^((N - 1)/4), or 0. So it is 1 just
        for the fourth powers. For other n it is the product over their primes.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2).quartic_symbol("3 + 2i")
        -I
        """
        return _power_symbols.quartic_symbol(self, self._ring(n))

    def fermat(
        self, rounds: SupportsIndex = 40, *, bases: Bases = None, rng: Rng = None, force: bool = False
    ) -> Verdict:
        """Check a^(|N| - 1) = 1 modulo this element, whose norm is N, as it is in a field of |N| elements.

        Every split rational prime passes, for all the bases that are prime to it.

        >>> from qring import QuadraticRing
        >>> bool(QuadraticRing(-1)(5).fermat(bases=[2, "1 + i"]))
        True
        """
        return _primality.named_test("fermat", self, rounds, bases, rng, force)

    def solovay_strassen(
        self, rounds: SupportsIndex = 40, *, bases: Bases = None, rng: Rng = None, force: bool = False
    ) -> Verdict:
        """Check Euler's criterion a^((|N| - 1)/2) = [a / self], which at most half the bases of a composite meet.

        This is Algorithm 2 of Vaskouski, Kondratyionok and Prochorov (2017).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(10, 1).solovay_strassen(10).error_bound
        Fraction(1, 1024)
        """
        return _primality.named_test("solovay-strassen", self, rounds, bases, rng, force)

    def miller_rabin(
        self, rounds: SupportsIndex = 40, *, bases: Bases = None, rng: Rng = None, force: bool = False
    ) -> Verdict:
        """The strong test with |N| - 1: modulo a prime, the only square roots of 1 are 1 and -1.

        The error bound is 1/2 a round, not the 1/4 of the integers.

        >>> from qring import QuadraticRing
        >>> bool(QuadraticRing(-1)(5).miller_rabin(bases=["1 + i"]))
        False
        """
        return _primality.named_test("miller-rabin", self, rounds, bases, rng, force)

    def is_prime(self, *, test: Callable[[int], Verdict] | None = None, force: bool = False) -> Verdict:
        """Whether this element generates a prime ideal: |N| is prime, or it is an associate of a p with (D/p) = -1.

        The ``test`` of that integer is any function that gives a ``Verdict``. The default is ``primality.is_prime``.

        >>> from qring import QuadraticRing, proofs
        >>> QuadraticRing(-1)(10, 1).is_prime(test=proofs.aks).method
        'aks-bernstein'
        """
        return _primality.through_norm(self, test or functools.partial(primality.is_prime, force=force), force)

    def prove_prime(self, *, force: bool = False) -> Verdict:
        """As ``is_prime``, with a certificate: for |N|, or for p if this is an associate of an inert prime p.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(2**89 - 1).prove_prime().certificate.n == 2**89 - 1
        True
        """
        from qring import proofs

        return _primality.through_norm(self, functools.partial(proofs.prove, force=force), force)

    def is_irreducible(self, *, proof: bool = False, timeout: float | None = None, force: bool = False) -> bool:
        """Whether this is no unit and no product of two non-units. Only if ``K.is_PID`` is that the same as prime.

        False is always certain. When the norm has a prime factor above 2^64, True rests on the BPSW test, which no
        known composite passes but which is no proof. With ``proof=True`` it rests on ``proofs.prove``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-7)(2).is_irreducible(), QuadraticRing(-7, conductor=2)(2).is_irreducible()
        (False, True)
        """
        with within(timeout, "the search for a divisor"):
            return _divisors.is_irreducible(self, proof, force)

    def factor(
        self,
        *,
        method: str = "auto",
        timeout: float | None = None,
        workers: SupportsIndex | None = None,
        force: bool = False,
        rng: Rng = None,
        factors: Divisors = None,
    ) -> _factorization.Factorization:
        """A unit and canonical primes whose product this is. The options are ``factoring.factor``'s.

        If there are no such primes, it raises ``NotPrincipalError``. A prime above 2^64 has passed the BPSW test.

        >>> from qring import QuadraticRing
        >>> print(QuadraticRing(-1)(7, 4).factor())
        (-I) * (1 + 2*I) * (2 + 3*I)
        """
        _factorization.check_prime_to_conductor(self)
        is_plain = method == "auto" and timeout is workers is rng is factors is None
        if is_plain and (found := _factorization.by_division(self)):
            return found
        ideal = Ideal._spanned(self._ring, [self])
        ideals = ideal.factor(method=method, timeout=timeout, workers=workers, force=force, rng=rng, factors=factors)
        return _factorization.from_prime_ideals(self, ideals)

    def divisors(self, *, timeout: float | None = None, force: bool = False) -> list[QuadraticInteger]:
        """The canonical associate of each divisor, by ascending size of norm.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-1)(5).divisors()
        [1, 2 + I, 1 + 2*I, 5]
        """
        with within(timeout, "the search for divisors"):
            return _divisors.divisors(self, force)

    def factorizations(
        self, *, timeout: float | None = None, force: bool = False
    ) -> list[_factorization.Factorization]:
        """Every way to write this as a product of irreducibles, up to units and order.

        >>> from qring import QuadraticRing
        >>> print(*QuadraticRing(-5)(6).factorizations(), sep=" = ")
        2 * 3 = -1 * (-1 + sqrt(-5)) * (1 + sqrt(-5))
        """
        with within(timeout, "the search for factorisations"):
            return _divisors.factorizations(self, force)

    def __add__(self, other: Any) -> QuadraticInteger:
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.add, other)
        return self._like(self._a + other._a, self._b + other._b)

    def __sub__(self, other: Any) -> QuadraticInteger:
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.sub, other)
        return self._like(self._a - other._a, self._b - other._b)

    def __mul__(self, other: Any) -> QuadraticInteger:
        ring = self._ring
        if type(other) is not QuadraticInteger or other._ring is not ring:
            return self._mixed(operator.mul, other)
        a, b, c, e = self._a, self._b, other._a, other._b
        be = b * e
        z = _new(QuadraticInteger)
        z._ring, z._a, z._b = ring, a * c + ring._m * be, a * e + b * c + be if ring._t else a * e + b * c
        return z

    def __truediv__(self, other: Any) -> QuadraticInteger:
        """Exact division, in every ring."""
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.truediv, other)
        return self._ring.exquo(self, other)

    def __divmod__(self, other: Any) -> tuple[QuadraticInteger, QuadraticInteger]:
        """Euclidean division: |N(r)| < |N(other)|, and r depends only on the residue class."""
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(divmod, other)
        if not self._ring._is_euclidean:
            raise _division.not_euclidean(self._ring)
        return _division.divide(self, other)

    def __floordiv__(self, other: Any) -> QuadraticInteger:
        """The quotient of ``divmod``. Where there is no ``divmod``, an exact quotient still comes out."""
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.floordiv, other)
        quotient, remainder = _division.divide(self, other)
        if remainder and not self._ring._is_euclidean:
            raise _division.not_euclidean(self._ring)
        return quotient

    def __mod__(self, other: Any) -> QuadraticInteger:
        if type(other) is not QuadraticInteger or other._ring is not self._ring:
            return self._mixed(operator.mod, other)
        return divmod(self, other)[1]

    __radd__ = __add__
    __rmul__ = __mul__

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
        exponent = as_integer(exponent, "the exponent")
        if modulus is not None:
            return (self._ring.residues(modulus)(self) ** exponent).lift()
        if exponent < 0:
            if not self.is_unit():
                raise NotInvertibleError(f"{brief(self)} has no inverse in {self._ring}: it is not a unit")
            return (self.conjugate() * self.norm()) ** -exponent
        if exponent > 12 and self:
            if self.is_unit() and (self._ring.d < 0 or not self._b):
                exponent %= 12
            elif exponent > MAX_POWER_BITS / _units.log_size(self):
                raise LimitError(f"{brief(self)} to the power {brief(exponent)} is past the limit of 2^32 bits")
        return windowed_power(self, exponent, lambda z: z * z, operator.mul) if exponent else self._ring.one

    def __pos__(self) -> QuadraticInteger:
        return self

    def __neg__(self) -> QuadraticInteger:
        return self._like(-self._a, -self._b)

    def __bool__(self) -> bool:
        return bool(self._a or self._b)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.restore_element, (_pickling.VERSION, self._ring, self.a, self.b)
