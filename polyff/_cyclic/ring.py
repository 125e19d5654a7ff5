"""The ring Z_n[x]/(x^r - 1), in which the AKS test works."""

from __future__ import annotations

import operator
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Set
from typing import TYPE_CHECKING, Any, SupportsIndex

from polyff._cyclic.congruences import congruence_holds, first_failing
from polyff._cyclic.products import Packing, Product, packed_product, plain_product, product_by_factors
from polyff._runtime.arguments import as_choice, as_integer, as_workers, brief, decimal
from polyff._runtime.huge import from_decimal
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from polyff._runtime.text import clean
from polyff._runtime.timeouts import within

if TYPE_CHECKING:
    import sympy

# That is r coefficients of a word or more. One product then takes seconds.
_ELEMENT_BITS = Limit("an element of a CyclicRing", 1 << 27, "{} bits")

_TERM = re.compile(
    r"""\s*+ (?P<sign>[-+]?) \s*+ (?=[0-9x]) (?P<coefficient>[0-9]*+)
    (?P<x> \s*+ \*? \s*+ x (?: \s*+ \^ \s*+ (?P<brace>\{)? (?P<degree>[0-9]++) (?(brace)\}) )? )?""",
    re.VERBOSE,
)

_PRODUCTS: dict[str, Product] = {
    "auto": packed_product,
    "plain": plain_product,
    "packed": packed_product,
    "factors": product_by_factors,
}


class CyclicRing:
    """Polynomials modulo n and x^r - 1, for any n from 2 up, prime or not.

    Args:
        n: The modulus of the coefficients.
        r: The degree of x^r - 1, from 1 up.
        multiplication: "plain" multiplies every pair of coefficients. "packed" makes each polynomial one integer.
            "factors" works modulo each cyclotomic factor of x^r - 1. "auto" is the fastest: it packs, and for the
            congruences of a word-sized n it has a compiled kernel.
        force: Lifts the limit of 2^27 bits on an element, where a coefficient counts as 64 bits or more.

    >>> ring = CyclicRing(7, 3)
    >>> (ring.x - 2) ** 7
    x + 5
    >>> ring.aks_congruence(2), CyclicRing(561, 5).aks_congruence(2)
    (True, False)
    """

    __slots__ = ("_multiplication", "_n", "_r")

    def __init__(
        self, n: SupportsIndex, r: SupportsIndex, multiplication: str = "auto", *, force: bool = False
    ) -> None:
        self._n = as_integer(n, "n", minimum=2)
        self._r = as_integer(r, "r", minimum=1)
        self._multiplication = as_choice(multiplication, "multiplication", _PRODUCTS)
        _ELEMENT_BITS.check(self._r * max(64, self._n.bit_length()), force)

    @property
    def n(self) -> int:
        """The modulus of the coefficients."""
        return self._n

    @property
    def r(self) -> int:
        """The degree of x^r - 1."""
        return self._r

    @property
    def multiplication(self) -> str:
        """The name of the multiplication."""
        return self._multiplication

    @property
    def x(self) -> CyclicElement:
        """The variable."""
        return self([0, 1])

    @property
    def zero(self) -> CyclicElement:
        """The element 0."""
        return self(0)

    @property
    def one(self) -> CyclicElement:
        """The element 1."""
        return self(1)

    def __call__(self, value: Any) -> CyclicElement:
        """The element for an integer, for coefficients from the constant up, for a SymPy polynomial, or as printed.

        >>> CyclicRing(10, 3)([1, 2, 3, -4])
        3*x**2 + 2*x + 7
        """
        coefficients = [0] * self._r
        for degree, coefficient in self._terms(value):
            coefficients[degree % self._r] += as_integer(coefficient, "a coefficient")
        return CyclicElement(self, (coefficient % self._n for coefficient in coefficients))

    def _terms(self, value: Any) -> Iterable[tuple[int, Any]]:
        if isinstance(value, CyclicElement):
            if value.ring != self:
                raise ValueError(f"an element of {value.ring} is not in {self}")
            return enumerate(value.coefficients)
        if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic):
            return _sympy_terms(value, self._n)
        if isinstance(value, str):
            return _typed_terms(value)
        if isinstance(value, Iterable) and not isinstance(value, bytes | Mapping | Set):
            return enumerate(value)
        return [(0, value)]

    def aks_congruence(self, a: SupportsIndex, *, timeout: float | None = None) -> bool:
        """Whether (x - a)^n = x^n - a in this ring. It holds for every a when n is prime.

        For a prime divides every binomial coefficient between the two ends, and a^n = a by Fermat's theorem.

        >>> CyclicRing(2**31 - 1, 29).aks_congruence(2), CyclicRing(2**32 + 1, 29).aks_congruence(2)
        (True, False)
        """
        a = as_integer(a, "a")
        with within(timeout, "the congruence"):
            if self._multiplication == "auto":
                return congruence_holds(self._n, self._r, a)
            return (self.x - a) ** self._n == self.x ** (self._n % self._r) - a

    def first_failing_base(
        self, bases: Iterable[SupportsIndex], *, workers: SupportsIndex | None = None, timeout: float | None = None
    ) -> int | None:
        """The first of the bases for which ``aks_congruence`` is false, or None. "auto" uses ``workers`` cores.

        >>> CyclicRing(561, 5).first_failing_base(range(10))
        1
        """
        workers = as_workers(workers)
        checked = bases if isinstance(bases, range) else [as_integer(a, "a base") for a in bases]
        with within(timeout, "the congruences"):
            if self._multiplication == "auto":
                return first_failing(self._n, self._r, checked, len(checked), workers)
            return next((a for a in checked if not self.aks_congruence(a)), None)

    def __eq__(self, other: object) -> bool:
        return (self._n, self._r) == (other._n, other._r) if isinstance(other, CyclicRing) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._n, self._r))

    def __reduce__(self) -> tuple[Any, ...]:
        return CyclicRing, (2, 1), (self._n, self._r, self._multiplication)

    def __setstate__(self, state: tuple[int, int, str]) -> None:
        self._n, self._r, self._multiplication = state  # not through __init__, whose limit may have been lifted

    def __repr__(self) -> str:
        named = "" if self._multiplication == "auto" else f", {self._multiplication!r}"
        return f"CyclicRing({decimal(self._n)}, {self._r}{named})"


def _typed_terms(text: str) -> list[tuple[int, int]]:
    cleaned, position = clean(text), 0
    terms: list[tuple[int, int]] = []
    while position < len(cleaned) or not terms:
        term = _TERM.match(cleaned, position)
        if term is None or (terms and not term["sign"]):
            raise ValueError(f"{brief(text)} is not a sum of terms such as 3*x**2 - x + 7")
        coefficient = int(from_decimal(term["coefficient"] or "1"))
        degree = int(from_decimal(term["degree"] or "1")) if term["x"] else 0
        terms.append((degree, -coefficient if term["sign"] == "-" else coefficient))
        position = term.end()
    return terms


def _sympy_terms(value: Any, n: int) -> list[tuple[int, Any]]:
    if value.is_Integer:
        return [(0, value)]
    polynomial = value if value.is_Poly else value.as_poly(*(value.free_symbols or [load("sympy").Dummy()]))
    if polynomial is None or not polynomial.is_univariate:
        raise ValueError(f"the value must be a polynomial in one variable, not {brief(value)}")
    if polynomial.domain.is_FiniteField and (modulus := int(polynomial.get_modulus())) % n:
        raise ValueError(f"a polynomial modulo {brief(modulus)} has no value modulo {brief(n)}")
    return [(degree, coefficient) for (degree,), coefficient in polynomial.terms()]


class CyclicElement:
    """An immutable element of a ``CyclicRing``. Call the ring to make one. It mixes with integers."""

    __slots__ = ("_coefficients", "_ring")
    __array_ufunc__ = None  # NumPy's integers then leave their operators to this class

    def __init__(self, ring: CyclicRing, coefficients: Iterable[int]) -> None:
        self._ring = ring
        self._coefficients = tuple(coefficients)
        if len(self._coefficients) != ring.r:  # gmpy2 divides by zero if it is asked to pack none
            raise ValueError(f"an element of {ring} has {ring.r} coefficients; call the ring to make one from others")

    @property
    def ring(self) -> CyclicRing:
        """The ring that it lies in."""
        return self._ring

    @property
    def coefficients(self) -> tuple[int, ...]:
        """All r coefficients, from the constant up, each from 0 to n - 1."""
        return self._coefficients

    def to_sympy(self, symbol: sympy.Symbol | None = None) -> sympy.Poly:
        """A ``sympy.Poly`` modulo n, in x unless another symbol is given.

        >>> (CyclicRing(6, 3).x + 5).to_sympy()
        Poly(x + 5, x, modulus=6)
        """
        sympy = load("sympy")
        symbol = sympy.Symbol("x") if symbol is None else symbol
        return sympy.Poly(self._coefficients[::-1], symbol, modulus=self._ring.n, symmetric=False)

    def as_expr(self, symbol: sympy.Symbol | None = None) -> sympy.Expr:
        """A SymPy expression with the integer coefficients, in x unless another symbol is given.

        >>> (CyclicRing(6, 3).x - 1).as_expr()
        x + 5
        """
        sympy = load("sympy")
        symbol = sympy.Symbol("x") if symbol is None else symbol
        return sympy.Add(*(c * symbol**degree for degree, c in enumerate(self._coefficients) if c))

    def _sympy_(self) -> Any:
        return self.as_expr()

    def _latex(self, printer: object = None) -> str:
        return re.sub(r"\*\*([0-9]+)", r"^{\1}", repr(self)).replace("*", " ")

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"

    def _operand(self, other: Any) -> tuple[int, ...] | None:
        if isinstance(other, CyclicElement) and other._ring is self._ring:
            return other._coefficients
        if isinstance(other, CyclicElement) or hasattr(type(other), "__index__"):
            return self._ring(other)._coefficients
        return None

    def _termwise(self, other: Any, combine: Callable[[int, int], int]) -> Any:
        operand, n = self._operand(other), self._ring.n
        if operand is None:
            return NotImplemented
        return CyclicElement(self._ring, (value % n for value in map(combine, self._coefficients, operand)))

    def __add__(self, other: CyclicElement | SupportsIndex) -> CyclicElement:
        return self._termwise(other, operator.add)

    __radd__ = __add__

    def __sub__(self, other: CyclicElement | SupportsIndex) -> CyclicElement:
        return self._termwise(other, operator.sub)

    def __rsub__(self, other: CyclicElement | SupportsIndex) -> CyclicElement:
        return self._termwise(other, lambda own, their: their - own)

    def __neg__(self) -> CyclicElement:
        return 0 - self

    def __mul__(self, other: CyclicElement | SupportsIndex) -> CyclicElement:
        operand, ring = self._operand(other), self._ring
        if operand is None:
            return NotImplemented
        return CyclicElement(ring, _PRODUCTS[ring.multiplication](self._coefficients, operand, ring.n))

    __rmul__ = __mul__

    def __pow__(self, exponent: SupportsIndex) -> CyclicElement:
        exponent, ring = as_integer(exponent, "the exponent", minimum=0), self._ring
        if _PRODUCTS[ring.multiplication] is packed_product:
            return CyclicElement(ring, Packing.of(ring.n, ring.r).power(self._coefficients, exponent))
        result = ring.one
        with Progress("power", exponent.bit_length(), "bit") as progress:
            for bit in f"{exponent:b}":
                result = result * result * self if bit == "1" else result * result
                progress.update()
        return result

    def __eq__(self, other: object) -> bool:
        if isinstance(other, CyclicElement):
            return self._ring == other._ring and self._coefficients == other._coefficients
        if isinstance(other, SupportsIndex) and not isinstance(other, bool | Iterable):
            return self._coefficients == self._operand(other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._coefficients if any(self._coefficients[1:]) else self._coefficients[0])

    def __bool__(self) -> bool:
        return any(self._coefficients)

    def __reduce__(self) -> tuple[Any, ...]:
        return CyclicElement, (self._ring, self._coefficients)

    def __repr__(self) -> str:
        terms = []
        for degree, coefficient in enumerate(self._coefficients):
            power = "" if degree == 0 else "x" if degree == 1 else f"x**{degree}"
            if coefficient:
                terms.append(power if coefficient == 1 and power else f"{decimal(coefficient)}*{power}".rstrip("*"))
        return " + ".join(reversed(terms)) or "0"
