"""The ring of integers of a quadratic field, as a SymPy domain."""

from __future__ import annotations

import math
import threading
import weakref
from collections.abc import Iterable
from functools import cached_property
from typing import Any, SupportsIndex

from gmpy2 import mpz

from polyff._runtime.arguments import Rng, as_integer, brief, decimal
from qring import forms
from qring._arith.limits import within
from qring.errors import NoSolutionError
from qring.factoring import factor
from qring.modular import Residues
from qring.parsing import parse_coordinates
from qring.primality import is_prime
from qring.quadratic import _gcd, _ideals, _pickling
from qring.quadratic._class_group import IdealClassGroup
from qring.quadratic._domain import QuadraticDomain
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._integers import division as _division
from qring.quadratic._integers import divisors as _divisors
from qring.quadratic._integers import generators as _forms
from qring.quadratic._integers import units as _units
from qring.quadratic._integers.radicand import check_radicand, split_discriminant
from qring.quadratic._quotients import primality as _primality
from qring.quadratic._quotients import residues as _residues

_LARGEST_HEEGNER_NUMBER = 163  # no imaginary ring beyond it has class number 1 (Baker, Heegner, Stark)

_rings: weakref.WeakValueDictionary[tuple[int, int], QuadraticRing] = weakref.WeakValueDictionary()
_rings_lock = threading.RLock()


class QuadraticRing(QuadraticDomain):
    """The integers of Q(sqrt(d)) for a squarefree d, or the order of a ``conductor`` among them.

    It is Z + Z*w. For its discriminant D, w is (1 + sqrt(D))/2 if D is odd, and sqrt(D)/2 if D is even. Call the ring
    with two coordinates, with an exact number, or with text. There is one ring object for each d and conductor.

    >>> from sympy import sqrt
    >>> K = QuadraticRing(-7)
    >>> K(3, 2) == K(4 + sqrt(-7)) == K("3 + 2w")
    True
    >>> QuadraticRing(-7, conductor=2).discriminant
    -28
    """

    def __new__(cls, d: SupportsIndex, *, conductor: SupportsIndex = 1, force: bool = False) -> QuadraticRing:
        d, conductor = as_integer(d, "d"), as_integer(conductor, "conductor", minimum=1)
        if (d, 1) not in _rings:
            check_radicand(d, force)
        return cls._of_squarefree(d, conductor)

    def __init__(self, d: SupportsIndex, *, conductor: SupportsIndex = 1, force: bool = False) -> None:
        """``force`` lifts the limit on the factoring that shows d to be squarefree."""

    @classmethod
    def _of_squarefree(cls, d: int, conductor: int = 1) -> QuadraticRing:
        with _rings_lock:
            ring = _rings.get((d, conductor))
            if ring is None:
                ring = object.__new__(cls)
                ring._set_up(d, conductor)
                _rings[d, conductor] = ring
            return ring

    def _set_up(self, d: int, conductor: int) -> None:
        self._d, self._conductor = d, conductor
        self._maximal: QuadraticRing = self if conductor == 1 else self._of_squarefree(d)
        self._scale = conductor if d % 4 == 1 else 2 * conductor  # sqrt(D) = scale * sqrt(d)
        self._discriminant = self._scale**2 * d
        self._t, self._m = self._discriminant % 2, mpz(self._discriminant // 4)  # w^2 = t*w + m
        self._is_euclidean = conductor == 1 and d in _division.NORM_EUCLIDEAN
        self._needs_search = self._is_euclidean and d > 0
        self._unit: QuadraticInteger | None = None
        self._class_number: int | None = None
        self._class_groups: dict[tuple[bool, str], IdealClassGroup] = {}
        self._small_primes: dict[int, list[QuadraticInteger | None]] = {}
        self.rep = f"QuadraticRing({decimal(d)}{f', conductor={decimal(conductor)}' if conductor > 1 else ''})"
        self.zero, self.one, self._omega = self(0, 0), self(1, 0), self(0, 1)

    @classmethod
    def from_discriminant(cls, discriminant: SupportsIndex, *, force: bool = False) -> QuadraticRing:
        """The order of a discriminant, which is 0 or 1 modulo 4 and no square. Z[sqrt(n)] has the discriminant 4n.

        >>> QuadraticRing.from_discriminant(20), QuadraticRing.from_discriminant(-4)
        (QuadraticRing(5, conductor=2), QuadraticRing(-1))
        """
        return cls._of_squarefree(*split_discriminant(as_integer(discriminant, "discriminant"), force))

    @classmethod
    def from_field(cls, field: Any) -> QuadraticRing:
        """The ring of integers of a SymPy number field of degree 2.

        >>> from sympy import QQ, sqrt
        >>> QuadraticRing.from_field(QQ.algebraic_field(1 + sqrt(20)))
        QuadraticRing(5)
        """
        if getattr(field, "is_QQ_I", False):
            return cls(-1)
        if not getattr(field, "is_AlgebraicField", False) or field.mod.degree() != 2:
            raise ValueError(f"field must be a SymPy number field of degree 2, not {brief(field)}")
        a, b, c = field.mod.to_list()
        discriminant = b * b - 4 * a * c
        d = 1
        for prime, exponent in factor(int(discriminant.numerator * discriminant.denominator)).items():
            d *= prime ** (exponent % 2)
        return cls._of_squarefree(d)

    def _from_text(self, text: str) -> QuadraticInteger:
        return QuadraticInteger(self, *parse_coordinates(text, self._d, conductor=self._conductor))

    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return hash((self.alias, self._discriminant))

    def __reduce__(self) -> tuple[Any, ...]:
        if self._conductor > 1:
            return _pickling.restore_order, (_pickling.VERSION, self._d, self._conductor)
        return _pickling.restore_ring, (_pickling.VERSION, self._d)

    def _norm(self, a: Any, b: Any) -> Any:
        return a * (a + b if self._t else a) - self._m * (b * b)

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

    @property
    def is_PID(self) -> bool:
        """Whether factorisation is unique: the order is maximal, and its class number is 1."""
        if self._conductor > 1:
            return False
        return self._is_euclidean or (self._d >= -_LARGEST_HEEGNER_NUMBER and self.class_number() == 1)

    def class_number(self, *, timeout: float | None = None, force: bool = False) -> int:
        """The number of classes of invertible ideals, with no hypothesis. Past 2^42, see ``class_group``.

        >>> QuadraticRing(-23).class_number(), QuadraticRing(-3, conductor=6).class_number()
        (3, 3)
        """
        if self._class_number is None:
            _forms.check_discriminant(self, "class_number", force)
            self._class_number = forms.class_number(self._discriminant, timeout=timeout, force=force)
        return self._class_number

    def class_group(
        self,
        *,
        narrow: bool = False,
        method: str = "auto",
        timeout: float | None = None,
        workers: SupportsIndex | None = None,
        force: bool = False,
        rng: Rng = None,
    ) -> IdealClassGroup:
        """The group of ideal classes. The options are ``forms.class_group``'s, and the ring keeps the result.

        It is proved for a discriminant below 2^42. Above that, its ``assumes`` is "GRH".

        >>> G = QuadraticRing(-14).class_group()
        >>> G.invariants, G.generators
        ((4,), (<3, 2 + sqrt(-14)>,))
        >>> QuadraticRing(3).class_group(narrow=True).order
        2
        """
        key = bool(narrow), str(method)
        if key not in self._class_groups:
            group = forms.class_group(
                self._discriminant, narrow=narrow, method=method, timeout=timeout, workers=workers, force=force, rng=rng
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

        >>> QuadraticRing(5).fundamental_unit(), QuadraticRing(5, conductor=2).fundamental_unit()
        ((1 + sqrt(5))/2, 2 + sqrt(5))
        """
        if self._d < 0:
            raise NoSolutionError(f"{self} is imaginary and has no fundamental unit: its units are roots_of_unity()")
        if self._unit is None:
            _forms.check_discriminant(self, "fundamental_unit", force)
            with within(timeout, "the search for the fundamental unit"):
                self._unit = _forms.fundamental_unit(self)
        return self._unit

    def regulator(self, *, timeout: float | None = None, force: bool = False) -> float:
        """The logarithm of the fundamental unit, with no hypothesis. In an imaginary ring it is 1.0, as in PARI.

        >>> round(QuadraticRing(2).regulator(), 9)
        0.881373587
        """
        if self._d > 0:
            _forms.check_discriminant(self, "regulator", force)
        return forms.regulator(self._discriminant, timeout=timeout, force=force)

    @cached_property
    def _roots_of_unity(self) -> list[QuadraticInteger]:
        return _units.roots_of_unity(self)

    def roots_of_unity(self) -> list[QuadraticInteger]:
        """From 1, anticlockwise.

        >>> QuadraticRing(-1).roots_of_unity()
        [1, I, -1, -I]
        """
        return list(self._roots_of_unity)

    def canonical_unit(self, z: Any) -> QuadraticInteger:
        """The unit u that makes u*z canonical.

        Imaginary rings: 0 <= arg z < 2*pi / (number of units). Real rings: z > 0 and 1/eps < z / |conj z| <= eps,
        where eps is the fundamental unit.

        >>> QuadraticRing(-1).canonical_unit("2 - i")
        I
        """
        return _units.canonical_unit(self(z))

    def normalize(self, z: Any, *others: Any) -> Any:
        """The canonical associate of z. Any others are multiplied by the same unit, and a tuple comes back.

        >>> QuadraticRing(-1).normalize("2 - i", 3)
        (1 + 2*I, 3*I)
        """
        unit = self.canonical_unit(z)
        return tuple(unit * self(value) for value in (z, *others)) if others else unit * self(z)

    def random_prime(self, bits: SupportsIndex, *, rng: Rng = None, force: bool = False) -> QuadraticInteger:
        """A random element that passes ``is_prime``, whose norm has exactly ``bits`` bits.

        >>> QuadraticRing(-7).random_prime(64).norm().bit_length()
        64
        """
        return _primality.random_prime(self, bits, rng, force)

    def primes(
        self, max_norm: SupportsIndex, *, timeout: float | None = None, force: bool = False
    ) -> list[QuadraticInteger]:
        """The canonical prime elements whose norm is at most ``max_norm`` in size, by that size.

        >>> QuadraticRing(-1).primes(10)
        [1 + I, 2 + I, 1 + 2*I, 3]
        """
        with within(timeout, "the listing of primes"):
            return _divisors.prime_elements(self, as_integer(max_norm, "max_norm", minimum=0), force)

    def gcd(self, z: Any, y: Any, *more: Any) -> QuadraticInteger:
        """The canonical generator of the ideal (z, y), by reducing its norm form. The ring need not be Euclidean.

        If that ideal is not principal in this very order, it raises ``NotPrincipalError``.

        >>> QuadraticRing(-163).gcd(41, "3w")
        (1 + sqrt(-163))/2
        """
        return _gcd.gcd(*map(self, (z, y, *more)))

    def gcdex(self, z: Any, y: Any) -> tuple[QuadraticInteger, QuadraticInteger, QuadraticInteger]:
        """The (s, t, g) with s*z + t*y = g = gcd(z, y).

        >>> QuadraticRing(-1).gcdex(5, "3 + i")
        (-1, 2, 1 + 2*I)
        """
        return _gcd.gcdex(self(z), self(y))

    def lcm(self, z: Any, y: Any) -> QuadraticInteger:
        """The canonical associate of z*y / gcd(z, y).

        >>> QuadraticRing(-1).lcm(5, "3 + i")
        5 + 5*I
        """
        return _gcd.lcm(self(z), self(y))

    def euclid_steps(self, z: Any, y: Any) -> list[_gcd.EuclidStep]:
        """The divisions of Euclid's algorithm, in a norm-Euclidean ring.

        >>> print(QuadraticRing(-1).euclid_steps(5, "3 + i")[0])
        5 = (2) * (3 + I) + (-1 - 2*I)
        """
        return _gcd.euclid_steps(self(z), self(y))

    def gcd_euclid(self, z: Any, y: Any) -> QuadraticInteger:
        """The same as ``gcd``, by Euclid's algorithm.

        >>> QuadraticRing(-1).gcd_euclid(5, "3 + i")
        1 + 2*I
        """
        steps = self.euclid_steps(z, y)
        return (steps[-1].divisor if steps else self(z)).canonical()

    def ideal(self, *generators: object) -> _ideals.Ideal:
        """The ideal that these numbers generate. If one lies in the field but not in the ring, it is fractional.

        A generator may also be an ideal of any order of the field, or a ``QuadraticForm`` of this discriminant. The
        form (a, b, c) stands for the ideal (a, (-b + sqrt(D))/2), times sqrt(D) if a < 0.

        >>> K = QuadraticRing(-5)
        >>> K.ideal(2, "1 + w"), K.ideal("(1 + w)/2"), K.ideal(forms.QuadraticForm(3, 2, 2))
        (<2, 1 + sqrt(-5)>, <1 + sqrt(-5)>/2, <3, 2 + sqrt(-5)>)
        """
        return _ideals.Ideal(self, *generators)

    def primes_above(self, p: SupportsIndex) -> list[_ideals.Ideal]:
        """The prime ideals that contain the rational prime p: two if it splits, and otherwise one.

        >>> QuadraticRing(-5).primes_above(3)
        [<3, 1 + sqrt(-5)>, <3, 2 + sqrt(-5)>]
        """
        p = as_integer(p, "p")
        if not is_prime(p):
            raise ValueError(f"p must be a prime number, not {brief(p)}")
        return _ideals.primes_above(self, p)

    def elements_of_norm(
        self, m: SupportsIndex, *, timeout: float | None = None, force: bool = False
    ) -> list[QuadraticInteger]:
        """One element from each class of associates that has a member of norm exactly m, sign included.

        It is the canonical associate, or that times the fundamental unit where the sign needs it.

        >>> QuadraticRing(-1).elements_of_norm(25)
        [5, 4 + 3*I, 3 + 4*I]
        """
        with within(timeout, "the search for elements"):
            return _divisors.elements_of_norm(self, as_integer(m, "m"), force)

    def residues(self, n: Any) -> Residues:
        """The quotient by a non-zero element or ideal, with the methods of ``modular.ResidueRing``.

        >>> R = QuadraticRing(-1).residues(3)
        >>> R.size, R("1 + i").order()
        (9, 8)
        """
        return _residues.QuadraticResidues(self, n)

    quotient_ring = residues

    def crt(self, residues: Iterable[Any], moduli: Iterable[Any]) -> QuadraticInteger:
        """An element with the given remainders. The moduli, elements or ideals, may share factors.

        >>> QuadraticRing(-1).crt([1, "i"], [3, "2 + i"])
        -2
        """
        return _residues.crt(self, residues, moduli)
