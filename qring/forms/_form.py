"""Binary quadratic forms."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterator
from typing import Any, SupportsIndex

from polyff._runtime.arguments import as_integer, brief, decimal
from polyff._runtime.pickling import Versioned
from qring._arith.forms import Form, compose, is_reduced, reduce
from qring._arith.limits import within
from qring.errors import NoSolutionError, RingMismatchError
from qring.forms import _representations
from qring.forms._cycles import around
from qring.forms._discriminants import as_discriminant, check_provable, power, principal_form
from qring.forms._prime_forms import has_prime_form, prime_form
from qring.primality import is_prime

_CHECKED = (numbers.Integral, float, complex, str)


class QuadraticForm(Versioned):
    """The form a x^2 + b xy + c y^2, whose discriminant D = b^2 - 4ac has either sign and is no square.

    Forms are immutable, and equal when their coefficients are. ``*``, ``/`` and ``**`` compose the classes of
    primitive forms, and give a reduced form. For a > 0 the form stands for the ideal with basis a, (-b + sqrt(D))/2.

    >>> f = QuadraticForm(2, 1, 3)
    >>> f.discriminant, f(1, 2), tuple(f)
    (-23, 16, (2, 1, 3))
    >>> f * f, f**3
    (QuadraticForm(2, -1, 3), QuadraticForm(1, 1, 6))
    >>> print(f)
    2*x**2 + x*y + 3*y**2
    """

    _ATTRIBUTES = ("_form",)

    def __init__(self, a: SupportsIndex, b: SupportsIndex, c: SupportsIndex) -> None:
        self._form: Form = as_integer(a, "a"), as_integer(b, "b"), as_integer(c, "c")
        as_discriminant(self.discriminant)

    @staticmethod
    def _of(form: Form) -> QuadraticForm:
        """For three ints that are known to be a form."""
        made = object.__new__(QuadraticForm)
        made._form = form
        return made

    @classmethod
    def principal(cls, discriminant: SupportsIndex) -> QuadraticForm:
        """The reduced form with a = 1: the identity of composition.

        >>> QuadraticForm.principal(-20), QuadraticForm.principal(13)
        (QuadraticForm(1, 0, 5), QuadraticForm(1, 3, -1))
        """
        return cls(*principal_form(as_discriminant(discriminant)))

    @classmethod
    def prime(cls, discriminant: SupportsIndex, p: SupportsIndex) -> QuadraticForm:
        """The primitive form (p, b, c) with 0 <= b <= p. There is one unless p is inert or divides the conductor.

        >>> QuadraticForm.prime(-23, 13)
        QuadraticForm(13, 9, 2)
        """
        discriminant, p = as_discriminant(discriminant), as_integer(p, "p")
        if not is_prime(p):
            raise ValueError(f"p must be a prime, not {brief(p)}")
        if not has_prime_form(discriminant, p):
            cause = "is inert" if discriminant % p else "divides the conductor"
            raise NoSolutionError(
                f"no primitive form of discriminant {brief(discriminant)} begins with {brief(p)}, which {cause}"
            )
        return cls(*prime_form(discriminant, p))

    @property
    def a(self) -> int:
        return self._form[0]

    @property
    def b(self) -> int:
        return self._form[1]

    @property
    def c(self) -> int:
        return self._form[2]

    @property
    def discriminant(self) -> int:
        a, b, c = self._form
        return b * b - 4 * a * c

    def __iter__(self) -> Iterator[int]:
        return iter(self._form)

    def __eq__(self, other: object) -> bool:
        return self._form == other._form if isinstance(other, QuadraticForm) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._form)

    def __repr__(self) -> str:
        return f"QuadraticForm({', '.join(map(decimal, self._form))})"

    def __str__(self) -> str:
        return self._polynomial(("x**2", "x*y", "y**2"), "*")

    def _latex(self, printer: object = None) -> str:
        return self._polynomial(("x^{2}", "x y", "y^{2}"), " ")

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def _polynomial(self, monomials: tuple[str, str, str], times: str) -> str:
        terms = [
            {1: "", -1: "-"}.get(coefficient, decimal(coefficient) + times) + monomial
            for coefficient, monomial in zip(self._form, monomials, strict=True)
            if coefficient
        ]
        return " + ".join(terms).replace("+ -", "- ")

    def __call__(self, x: Any, y: Any) -> Any:
        """The value at two integers, or at other exact things, such as fractions or SymPy's symbols."""
        x, y = (as_integer(v, name) if isinstance(v, _CHECKED) else v for v, name in ((x, "x"), (y, "y")))
        return self.a * x * x + self.b * x * y + self.c * y * y

    def __neg__(self) -> QuadraticForm:
        return QuadraticForm(-self.a, -self.b, -self.c)

    def content(self) -> int:
        """The gcd of the coefficients.

        >>> QuadraticForm(2, 2, 2).content()
        2
        """
        return math.gcd(*self._form)

    def is_primitive(self) -> bool:
        """Whether the coefficients have no common factor. Only such forms have a class in the class group.

        >>> QuadraticForm(2, 2, 2).is_primitive(), QuadraticForm(2, 2, 3).is_primitive()
        (False, True)
        """
        return self.content() == 1

    def _is_negative(self) -> bool:
        return self.a < 0 and self.discriminant < 0

    def is_reduced(self) -> bool:
        """For D < 0: -a < b <= a <= c, with b >= 0 if a = c. For D > 0: |sqrt(D) - 2|a|| < b < sqrt(D).

        A negative definite form is reduced when its negative is.

        >>> QuadraticForm(2, 2, 3).is_reduced(), QuadraticForm(1, 0, -2).is_reduced()
        (True, False)
        """
        return is_reduced(*(-self if self._is_negative() else self))

    def reduced(self) -> QuadraticForm:
        """A properly equivalent reduced form. By Gauss, a definite class has just one, and an indefinite one a cycle.

        >>> QuadraticForm(10, 34, 29).reduced(), QuadraticForm(1, 0, -7).reduced()
        (QuadraticForm(1, 0, 1), QuadraticForm(1, 4, -3))
        """
        return -(-self).reduced() if self._is_negative() else QuadraticForm(*reduce(self._form))

    def cycle(self, *, timeout: float | None = None, force: bool = False) -> list[QuadraticForm]:
        """Every reduced form that is properly equivalent to this one, in order from ``reduced()``.

        >>> QuadraticForm(1, 0, -7).cycle()
        [QuadraticForm(1, 4, -3), QuadraticForm(-3, 2, 2), QuadraticForm(2, 2, -3), QuadraticForm(-3, 4, 1)]
        """
        self._check_cycle("a cycle of forms", force)
        with within(timeout, "the walk round the cycle"):
            first = self.reduced()
            others = [] if self.discriminant < 0 else [QuadraticForm(*step[1:]) for step in around(first._form)]
        return [first, *others[:-1]]

    def _check_cycle(self, what: str, force: bool, instead: str = "") -> None:
        if self.discriminant > 0:
            check_provable(self.discriminant // self.content() ** 2, what, force, instead)

    def is_equivalent(self, other: QuadraticForm, *, timeout: float | None = None, force: bool = False) -> bool:
        """Whether a change of variables of determinant +1 takes this form to the other: their cycles are the same.

        For a determinant of -1, ask about (a, -b, c).

        >>> f = QuadraticForm(2, 1, 3)
        >>> f.is_equivalent(QuadraticForm(3, -1, 2)), f.is_equivalent(QuadraticForm(2, -1, 3))
        (True, False)
        >>> QuadraticForm(1, 0, -3).is_equivalent(QuadraticForm(-1, 0, 3))  # x^2 - 3y^2 is never -1
        False
        """
        with within(timeout, "the test of equivalence"):
            first, second = self.reduced()._form, as_form(other, "other").reduced()._form
            if first == second:
                return True
            if self.discriminant < 0 or (self.discriminant, self.content()) != (other.discriminant, other.content()):
                return False
            self._check_cycle("a proof of equivalence", force, "class_group(D, narrow=True).log(f)")
            return any(step[1:] == second for step in around(first))

    def _in_group(self, discriminant: int) -> Form:
        """The coefficients, if the form has a class in the group of this discriminant."""
        if self.discriminant != discriminant:
            raise RingMismatchError(
                f"{brief(self)} has the discriminant {brief(self.discriminant)}, not {brief(discriminant)}"
            )
        if not self.is_primitive():
            raise ValueError(f"{brief(self)} is not primitive, so it has no class: {brief(self.content())} divides it")
        if self._is_negative():
            raise ValueError(f"{brief(self)} is negative definite, so it has no class; its negative has one")
        return self._form

    def __mul__(self, other: QuadraticForm) -> QuadraticForm:
        if not isinstance(other, QuadraticForm):
            return NotImplemented
        return QuadraticForm(*compose(self._in_group(self.discriminant), other._in_group(self.discriminant)))

    def __truediv__(self, other: QuadraticForm) -> QuadraticForm:
        return self * other.inverse() if isinstance(other, QuadraticForm) else NotImplemented

    def __pow__(self, exponent: SupportsIndex) -> QuadraticForm:
        return QuadraticForm(*power(self._in_group(self.discriminant), as_integer(exponent, "the exponent")))

    def inverse(self) -> QuadraticForm:
        """A reduced form of the inverse class, which is that of (a, -b, c).

        >>> QuadraticForm(2, 1, 3).inverse()
        QuadraticForm(2, -1, 3)
        """
        return self**-1

    def _primitive_part(self) -> tuple[int, Form]:
        """(k, g) with f = k g, where g is primitive and not negative definite."""
        scale = -self.content() if self._is_negative() else self.content()
        return scale, (self.a // scale, self.b // scale, self.c // scale)

    def automorphism(
        self, *, timeout: float | None = None, force: bool = False
    ) -> tuple[tuple[int, int], tuple[int, int]]:
        """((p, q), (r, s)) of determinant 1 with f(px + qy, rx + sy) = f(x, y).

        Its powers and their negatives are all the proper automorphisms. They take each solution that ``solve`` gives to
        the rest of its orbit.

        >>> QuadraticForm(1, 0, -2).automorphism()
        ((3, 4), (2, 3))
        """
        self._check_cycle("an automorphism", force)
        with within(timeout, "the search for an automorphism"):
            p, r, q, s = map(int, _representations.automorphism(self._primitive_part()[1]))
        return (p, q), (r, s)

    def solve(self, n: SupportsIndex, *, timeout: float | None = None, force: bool = False) -> list[tuple[int, int]]:
        """The (x, y) with f(x, y) = n, coprime or not: one for each orbit under the proper automorphisms.

        Each is the one of least |y| in its orbit, then of least |x|, and has x >= 0. It factors n.

        >>> QuadraticForm(1, 0, 27).solve(31)
        [(2, 1), (2, -1)]
        >>> QuadraticForm(1, 0, -61).solve(-1), QuadraticForm(1, 0, 5).solve(7)
        ([(29718, 3805)], [])
        """
        n = as_integer(n, "n")
        scale, form = self._primitive_part()
        with within(timeout, "the search for solutions"):
            if n == 0 or n % scale:
                return [] if n else [(0, 0)]
            self._check_cycle("solving", force)
            return _representations.solve(form, n // scale, force)

    def _stored(self) -> dict[str, Any]:
        return {"form": self._form}

    def _restore(self, **stored: Any) -> None:
        self._form = stored["form"]


def as_form(value: object, name: str) -> QuadraticForm:
    if not isinstance(value, QuadraticForm):
        raise TypeError(f"{name} must be a QuadraticForm, not the {type(value).__name__} {brief(value)}")
    return value
