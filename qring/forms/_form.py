"""Binary quadratic forms."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, TypeVar, overload

from polyff._runtime.arguments import Divisors, as_divisors, as_integer, brief, decimal
from polyff._runtime.lazy import load
from polyff._runtime.pickling import Versioned
from polyff._runtime.timeouts import within
from qring._arith.cycles import distance
from qring._arith.forms import Form, Matrix, compose, is_reduced, power, principal_form, reduce, reduction
from qring.errors import NoSolutionError, RingMismatchError
from qring.factoring import factor
from qring.forms import _cycles, _genera, _notation
from qring.forms._discriminants import as_discriminant
from qring.forms._prime_forms import has_prime_form, prime_form
from qring.forms._representations import Solver
from qring.primality import is_prime

if TYPE_CHECKING:
    import sympy

_T = TypeVar("_T")
_Rows: TypeAlias = tuple[tuple[int, int], tuple[int, int]]

_CHECKED = (numbers.Integral, float, complex, str)


class QuadraticForm(Versioned):
    """The form a x^2 + b xy + c y^2, whose discriminant D = b^2 - 4ac has either sign and is no square.

    Forms are immutable, and equal when their coefficients are. ``*``, ``/`` and ``**`` compose the classes of
    primitive forms, and give a reduced form. For a > 0 the form stands for the ideal with basis a, (-b + sqrt(D))/2.
    A matrix ((p, q), (r, s)) takes f(x, y) to f(px + qy, rx + sy).

    Args:
        a: The first coefficient; or, by itself, a text such as a form prints.
        b: The second.
        c: The third.

    Raises:
        ValueError: The discriminant is a square, or the text is no form.

    >>> f = QuadraticForm(2, 1, 3)
    >>> f.discriminant, f(1, 2), tuple(f)
    (-23, 16, (2, 1, 3))
    >>> f * f, f**3
    (QuadraticForm(2, -1, 3), QuadraticForm(1, 1, 6))
    >>> print(f)
    2*x**2 + x*y + 3*y**2
    >>> QuadraticForm("2x^2 + xy + 3y^2") == f
    True
    """

    _ATTRIBUTES = ("_form", "_group", "_solving")

    _form: Form
    _group = 0  # the discriminant, once the form is known to have a class
    _solving: tuple[int, Solver] | None = None

    @overload
    def __init__(self, a: SupportsIndex, b: SupportsIndex, c: SupportsIndex) -> None: ...

    @overload
    def __init__(self, a: str) -> None: ...

    def __init__(self, a: Any, b: Any = None, c: Any = None) -> None:
        if not (type(a) is type(b) is type(c) is int):
            if isinstance(a, str) and b is None and c is None:
                a, b, c = _notation.read(a)
            a, b, c = as_integer(a, "a"), as_integer(b, "b"), as_integer(c, "c")
        self._form = a, b, c
        if (discriminant := b * b - 4 * a * c) >= 0:
            as_discriminant(discriminant)

    @staticmethod
    def _of(form: Form, group: int = 0) -> QuadraticForm:
        """For three ints that are known to be a form. ``group`` is its discriminant, if it is known to have a class."""
        made = object.__new__(QuadraticForm)
        made._form, made._group = form, group
        return made

    @classmethod
    def principal(cls, discriminant: SupportsIndex) -> QuadraticForm:
        """The reduced form with a = 1: the identity of composition.

        Raises:
            ValueError: The discriminant is a square, or is 2 or 3 modulo 4.

        >>> QuadraticForm.principal(-20), QuadraticForm.principal(13)
        (QuadraticForm(1, 0, 5), QuadraticForm(1, 3, -1))
        """
        return cls(*principal_form(as_discriminant(discriminant)))

    @classmethod
    def prime(cls, discriminant: SupportsIndex, p: SupportsIndex) -> QuadraticForm:
        """The primitive form (p, b, c) of a discriminant, with 0 <= b <= p.

        Raises:
            ValueError: p is no prime.
            NoSolutionError: p is inert, or divides the conductor.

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

    @classmethod
    def from_sympy(cls, expr: sympy.Expr | sympy.Poly) -> QuadraticForm:
        """The form of a SymPy expression in two symbols.

        Args:
            expr: Its first symbol by name is taken as x. In a ``Poly`` the first generator is.

        Raises:
            ValueError: It is not homogeneous of degree 2 with integer coefficients, or its discriminant is a square.

        >>> from sympy.abc import u, v
        >>> QuadraticForm.from_sympy((u + v)**2 + 5*v**2)
        QuadraticForm(1, 2, 6)
        """
        return cls(*_notation.from_expression(expr))

    def as_expr(self) -> sympy.Expr:
        """The form as a SymPy expression in the symbols x and y. ``f(u, v)`` gives it in others.

        >>> QuadraticForm(2, 1, 3).as_expr()
        2*x**2 + x*y + 3*y**2
        """
        return self(*load("sympy").symbols("x y"))

    @property
    def a(self) -> int:
        """The coefficient of x^2."""
        return self._form[0]

    @property
    def b(self) -> int:
        """The coefficient of xy."""
        return self._form[1]

    @property
    def c(self) -> int:
        """The coefficient of y^2."""
        return self._form[2]

    @property
    def discriminant(self) -> int:
        """b^2 - 4ac."""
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
        return _notation.polynomial(self._form, ("x**2", "x*y", "y**2"), "*")

    def _latex(self, printer: object = None) -> str:
        return _notation.polynomial(self._form, ("x^{2}", "x y", "y^{2}"), " ")

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    @overload
    def __call__(self, x: int, y: int) -> int: ...  # type: ignore[overload-overlap, unused-ignore]

    @overload
    def __call__(self, x: _T | int, y: _T | int) -> _T: ...

    def __call__(self, x: Any, y: Any) -> Any:
        """The value at two integers, or at other exact things, such as fractions or SymPy's symbols."""
        if not (type(x) is type(y) is int):
            x = as_integer(x, "x") if isinstance(x, _CHECKED) else x
            y = as_integer(y, "y") if isinstance(y, _CHECKED) else y
        a, b, c = self._form
        return a * x * x + b * x * y + c * y * y

    def __neg__(self) -> QuadraticForm:
        a, b, c = self._form
        return self._of((-a, -b, -c))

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
        return self._form[0] < 0 and self.discriminant < 0

    def is_reduced(self) -> bool:
        """Whether the form is reduced in Gauss's sense.

        For D < 0 that is -a < b <= a <= c, with b >= 0 if a = c; a negative definite form is reduced when its negative
        is. For D > 0 it is ``abs(sqrt(D) - 2*abs(a)) < b < sqrt(D)``.

        >>> QuadraticForm(2, 2, 3).is_reduced(), QuadraticForm(1, 0, -2).is_reduced()
        (True, False)
        """
        return is_reduced(*(-self if self._is_negative() else self)._form)

    def reduced(self) -> QuadraticForm:
        """A properly equivalent reduced form. By Gauss, a definite class has just one, and an indefinite one a cycle.

        >>> QuadraticForm(10, 34, 29).reduced(), QuadraticForm(1, 0, -7).reduced()
        (QuadraticForm(1, 0, 1), QuadraticForm(1, 4, -3))
        """
        return -(-self).reduced() if self._is_negative() else self._of(reduce(self._form))

    def reduction(self) -> tuple[QuadraticForm, _Rows]:
        """The form that ``reduced`` gives, and a matrix of determinant 1 that takes this form to it.

        >>> QuadraticForm(10, 34, 29).reduction()
        (QuadraticForm(1, 0, 1), ((-2, 5), (1, -3)))
        """
        if self._is_negative():
            opposite, matrix = (-self).reduction()
            return -opposite, matrix
        form, basis = reduction(self._form)
        return self._of(form), _rows(basis)

    def transformed(self, matrix: Iterable[Iterable[SupportsIndex]]) -> QuadraticForm:
        """The form f(px + qy, rx + sy). Its discriminant is D times the square of the determinant.

        Args:
            matrix: The integers ((p, q), (r, s)), as rows, or as a matrix of NumPy or SymPy.

        Raises:
            ValueError: The determinant is 0.

        >>> QuadraticForm(1, 0, 1).transformed([[1, 2], [0, 1]])
        QuadraticForm(1, 4, 5)
        """
        (a, b, c), (p, q, r, s) = self._form, _entries(matrix)
        if p * s == q * r:
            raise ValueError(f"the matrix must have a determinant other than 0, unlike {brief(((p, q), (r, s)))}")
        return self._of((self(p, r), 2 * a * p * q + b * (p * s + q * r) + 2 * c * r * s, self(q, s)))

    def cycle(self, *, timeout: float | None = None, force: bool = False) -> list[QuadraticForm]:
        """Every reduced form that is properly equivalent to this one, in order from ``reduced()``.

        Raises:
            LimitError: The cycle is too long.

        >>> QuadraticForm(1, 0, -7).cycle()
        [QuadraticForm(1, 4, -3), QuadraticForm(-3, 2, 2), QuadraticForm(2, 2, -3), QuadraticForm(-3, 4, 1)]
        """
        with within(timeout, "the walk round the cycle"):
            first = self.reduced()
            if self.discriminant < 0:
                return [first]
            length = distance(first._form, first._form, force) or 0
            return list(map(self._of, _cycles.around(first._form, length)))

    def is_equivalent(self, other: QuadraticForm, *, timeout: float | None = None, force: bool = False) -> bool:
        """Whether a matrix of determinant +1 takes this form to the other: their cycles are the same.

        Raises:
            LimitError: The walk from one to the other is too long.

        >>> f = QuadraticForm(2, 1, 3)
        >>> f.is_equivalent(QuadraticForm(3, -1, 2)), f.is_equivalent(QuadraticForm(2, -1, 3))
        (True, False)
        >>> QuadraticForm(1, 0, -3).is_equivalent(QuadraticForm(-1, 0, 3))  # x^2 - 3y^2 is never -1
        False
        """
        with within(timeout, "the test of equivalence"):
            return _cycles.offset(self.reduced()._form, as_form(other, "other").reduced()._form, force) is not None

    def equivalence(
        self, other: QuadraticForm, proper: bool = True, *, timeout: float | None = None, force: bool = False
    ) -> _Rows | None:
        """A matrix that takes this form to the other, or None if there is none.

        Args:
            other: The form to reach.
            proper: Whether the determinant must be +1. If not, it is -1 where +1 will not do.

        Raises:
            LimitError: The walk from one to the other is too long.

        >>> f, g = QuadraticForm(2, 1, 3), QuadraticForm(3, 1, 2)
        >>> f.equivalence(g), f.equivalence(g, proper=False)
        (None, ((0, -1), (-1, 0)))
        """
        first, second = self, as_form(other, "other")
        with within(timeout, "the search for an equivalence"):
            if first._is_negative() != second._is_negative():
                return None
            if first._is_negative():
                first, second = -first, -second
            if basis := _cycles.equivalence(first._form, second._form, force):
                return _rows(basis)
            a, b, c = second._form
            if not proper and (basis := _cycles.equivalence(first._form, (a, -b, c), force)):
                p, q, r, s = basis
                return _rows((p, q, -r, -s))
            return None

    def genus(self, *, factors: Divisors = None, timeout: float | None = None, force: bool = False) -> dict[int, int]:
        """The values of Gauss's characters on a primitive form. Two forms are in one genus when these are the same.

        Args:
            factors: Known divisors of the discriminant, which is factored.

        Returns:
            For the discriminant d of each character, the Kronecker symbol (d/m), which is the same for each value m
            of the form that is prime to D. The odd primes come first, rising, and then any of -4, 8 and -8.

        Raises:
            ValueError: The form is not primitive.

        >>> QuadraticForm(1, 0, 14).genus(), QuadraticForm(3, 2, 5).genus()
        ({-7: 1, 8: 1}, {-7: -1, 8: -1})
        """
        self._check_primitive("genus")
        discriminant = self.discriminant
        primes = factor(abs(discriminant), factors=factors, timeout=timeout, force=force)
        characters = _genera.characters(discriminant, primes)
        return dict(zip(characters, _genera.genus(self._form, characters), strict=True))

    def _check_primitive(self, lacking: str) -> None:
        if (content := self.content()) > 1:
            raise ValueError(f"{brief(self)} is not primitive, so it has no {lacking}: {brief(content)} divides it")

    def _in_group(self, discriminant: int) -> Form:
        """The coefficients, if the form has a class in the group of this discriminant."""
        if self._group != discriminant:
            if self.discriminant != discriminant:
                raise RingMismatchError(
                    f"{brief(self)} has the discriminant {brief(self.discriminant)}, not {brief(discriminant)}"
                )
            self._check_primitive("class")
            if self._is_negative():
                raise ValueError(f"{brief(self)} is negative definite, so it has no class; its negative has one")
            self._group = discriminant
        return self._form

    def __mul__(self, other: QuadraticForm) -> QuadraticForm:
        if not isinstance(other, QuadraticForm):
            return NotImplemented
        group = self._group or self.discriminant
        return self._of(compose(self._in_group(group), other._in_group(group)), group)

    def __truediv__(self, other: QuadraticForm) -> QuadraticForm:
        return self * other.inverse() if isinstance(other, QuadraticForm) else NotImplemented

    def __pow__(self, exponent: SupportsIndex) -> QuadraticForm:
        group = self._group or self.discriminant
        return self._of(power(self._in_group(group), as_integer(exponent, "the exponent")), group)

    def inverse(self) -> QuadraticForm:
        """A reduced form of the inverse class, which is that of (a, -b, c).

        Raises:
            ValueError: The form is not primitive, or is negative definite.

        >>> QuadraticForm(2, 1, 3).inverse()
        QuadraticForm(2, -1, 3)
        """
        return self**-1

    def _solver(self) -> tuple[int, Solver]:
        """k, and the solver of g, where f = k g and g is primitive and not negative definite."""
        if self._solving is None:
            a, b, c = self._form
            scale = -self.content() if self._is_negative() else self.content()
            self._solving = scale, Solver((a // scale, b // scale, c // scale))
        return self._solving

    def automorphism(self, *, timeout: float | None = None, force: bool = False) -> _Rows:
        """A matrix of determinant 1 that takes the form to itself.

        Its powers and their negatives are all the proper automorphisms. They take each solution that ``solve`` gives to
        the rest of its orbit.

        Raises:
            LimitError: The cycle of an indefinite form is too long.

        >>> QuadraticForm(1, 0, -2).automorphism()
        ((3, 4), (2, 3))
        """
        with within(timeout, "the search for an automorphism"):
            return _rows(self._solver()[1].automorphism(force))

    def solve(
        self,
        n: SupportsIndex,
        *,
        primitive: bool = False,
        factors: Divisors = None,
        timeout: float | None = None,
        force: bool = False,
    ) -> list[tuple[int, int]]:
        """The solutions of f(x, y) = n: one for each orbit under the proper automorphisms.

        Args:
            n: Any integer.
            primitive: Whether to give only those with x prime to y.
            factors: Known divisors of n, which is factored.

        Returns:
            The (x, y) with x >= 0 and the least y in size, then the least x, of each orbit; and in that order.

        Raises:
            LimitError: There are too many orbits, or the cycle of an indefinite form is too long.

        >>> QuadraticForm(1, 0, 1).solve(25), QuadraticForm(1, 0, 1).solve(25, primitive=True)
        ([(5, 0), (4, 3), (4, -3)], [(4, 3), (4, -3)])
        >>> QuadraticForm(1, 0, -61).solve(-1), QuadraticForm(1, 0, 5).solve(7)
        ([(29718, 3805)], [])
        """
        if timeout is not None:  # even an idle ``within`` would take a sixth of the time of a small equation
            with within(timeout, "the search for solutions"):
                return self.solve(n, primitive=primitive, factors=factors, force=force)
        n, known = as_integer(n, "n"), () if factors is None else as_divisors(factors)
        if n == 0:
            return [] if primitive else [(0, 0)]
        scale, solver = self._solving or self._solver()
        return [] if n % scale else solver.solve(n // scale, bool(primitive), known, force)

    def _stored(self) -> dict[str, Any]:
        return {"form": self._form}

    def _restore(self, **stored: Any) -> None:
        self._form = stored["form"]


def as_form(value: object, name: str) -> QuadraticForm:
    if not isinstance(value, QuadraticForm):
        raise TypeError(f"{name} must be a QuadraticForm, not the {type(value).__name__} {brief(value)}")
    return value


def _rows(basis: Matrix) -> _Rows:
    """The matrix whose columns are the new basis."""
    p, r, q, s = basis
    return (int(p), int(q)), (int(r), int(s))


def _entries(matrix: Any) -> list[int]:
    try:
        (p, q), (r, s) = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    except (TypeError, ValueError):
        raise TypeError(f"matrix must have two rows of two integers, unlike {brief(matrix)}") from None
    return [as_integer(entry, "each entry of the matrix") for entry in (p, q, r, s)]
