"""What a quadratic ring and its field share as SymPy domains: all that goes by an element's value."""

from __future__ import annotations

from typing import Any, Generic, NoReturn, TypeVar

from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import brief
from qring.errors import NoSolutionError
from qring.quadratic._surd import Surd
from qring.quadratic._sympy_bases import Domain

Element = TypeVar("Element", bound=Surd)


class QuadraticDomain(Domain, Generic[Element]):
    """A domain of quadratic numbers. A subclass says what its elements are, and how to take their square roots."""

    def __call__(self, a: Any) -> Element:
        raise NotImplementedError

    def exsqrt(self, z: Any) -> Element | None:
        raise NotImplementedError

    def _latex(self, printer: Any = None) -> str:
        raise NotImplementedError

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def is_square(self, z: Any) -> bool:
        """Whether z is the square of an element.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).is_square(8)
        True
        """
        return self.exsqrt(z) is not None

    def sqrt(self, z: Any) -> Element:
        """The exact square root that ``exsqrt`` gives.

        Raises:
            NoSolutionError: z is no square here.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).sqrt("3 + 2w")
        1 + sqrt(2)
        """
        if (root := self.exsqrt(z)) is None:
            raise NoSolutionError(f"{brief(self(z))} is not a square in {self}")
        return root

    def log(self, a: Any, b: Any) -> int:
        """The floor of the logarithm of a positive a to a base b above 1, exactly.

        Raises:
            ValueError: One of the two is out of range, or is not real.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).log("99 + 70w", "1 + w")
        6
        """
        value: Any = self(a)
        base: Any = self(b)
        if not self.is_positive(value) or not self.is_positive(base - 1):
            raise ValueError(f"a logarithm needs a real a > 0 and a real b > 1, not {brief(value)} and {brief(base)}")
        top, bottom = (value, self(1)) if value >= 1 else (self(1), value)
        squares = [base]
        while squares[-1] * bottom <= top:
            squares.append(squares[-1] ** 2)
        exponent = 0
        for square in reversed(squares):
            exponent *= 2
            if square * bottom <= top:
                exponent, bottom = exponent + 1, square * bottom
        return exponent if value >= 1 else -exponent - (top != bottom)

    def conjugate(self, z: Any) -> Element:
        """The image under sqrt(d) -> -sqrt(d).

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).conjugate("3 + 2w")
        3 - 2*sqrt(2)
        """
        return self(z).conjugate()

    @property
    def is_ConjugateDomain(self) -> bool:
        """SymPy after 1.14 asks whether ``conjugate`` is the complex conjugate."""
        return self(1)._ring._d < 0

    def is_negative(self, z: Any) -> bool:
        """Whether z is a negative real number.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).is_negative("1 - w")
        True
        """
        return self(z)._is_negative()

    def is_positive(self, z: Any) -> bool:
        """Whether z is a positive real number.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).is_positive("1 + w")
        False
        """
        return (-self(z))._is_negative()

    def is_nonnegative(self, z: Any) -> bool:
        """The opposite of ``is_negative``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(-5).is_nonnegative("-1 + w")
        True
        """
        return not self.is_negative(z)

    def is_nonpositive(self, z: Any) -> bool:
        """The opposite of ``is_positive``.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).is_nonpositive(0)
        True
        """
        return not self.is_positive(z)

    def free_module(self, rank: int) -> NoReturn:
        """Refuse: SymPy has modules and ideals only over its rings of polynomials.

        >>> from qring import QuadraticRing
        >>> QuadraticRing(2).free_module(2)
        Traceback (most recent call last):
        NotImplementedError: SymPy has no modules over QuadraticRing(2); a ring has K.ideal(...) and K.hermite_form(M)
        """
        instead = Call("K.ideal(...)"), " and ", Call("K.hermite_form(M)")
        raise NotImplementedError(Message(f"SymPy has no modules over {self}; a ring has ", *instead))
