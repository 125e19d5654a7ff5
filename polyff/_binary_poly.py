"""galois's polynomial over GF(2), on our arithmetic."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, Self, SupportsIndex, overload

import galois
import numpy as np

from polyff._galois_slots import initialise
from polyff._gf2 import arithmetic, notations, plain
from polyff._gf2 import factoring as gf2_factoring
from polyff._gf2 import order as gf2_order
from polyff._gf2 import text as gf2_text
from polyff._gf2.assumptions import unproved_primes
from polyff._gf2.bits import as_bits, from_bits, to_bits
from polyff._gf2.grammar import from_distinct_degrees
from polyff._gf2.second_opinion import order_by_galois
from polyff._runtime.advice import TIMEOUT, Argument, Message
from polyff._runtime.arguments import Divisors, Rng, as_choice, as_divisors, as_integer, as_rng, brief
from polyff._runtime.lazy import load
from polyff._runtime.timeouts import within

if TYPE_CHECKING:
    import sympy

Method = Literal["auto", "galois"]

_SHORT = 1 << 256  # an int below this needs no further check
_MOST_TYPESET_TERMS = 1000  # a notebook shows more as text


def _asks_galois(method: Method, timeout: float | None, proof: bool = False) -> bool:
    if as_choice(method, "method", ("auto", "galois")) == "auto":
        return False
    if proof or timeout is not None:
        refused = Argument("proof", True) if proof else TIMEOUT
        raise ValueError(Message(refused, " does not go with the method 'galois', which does not offer it"))
    return True


def _check_field(field: Any) -> None:
    if field is not None and field is not galois.GF2:
        raise TypeError(f"a BinaryPoly must be over GF(2), not {getattr(field, 'name', None) or brief(field)}")


def _coefficients(coeffs: Any) -> np.ndarray:
    if isinstance(coeffs, galois.FieldArray):
        _check_field(type(coeffs))
        return as_bits(np.atleast_1d(coeffs), "coeffs")
    signed = np.asarray(coeffs)  # galois reads -1 as 1
    return as_bits(np.abs(signed) if signed.dtype.kind == "i" and signed.ndim else coeffs, "coeffs")


def _operand(other: Any) -> int:
    """The other side of an operator. Integers above 1 are refused, since 3 could mean 1 or x + 1."""
    if isinstance(other, BinaryPoly):
        return other._bits
    if isinstance(other, galois.Poly):
        _check_field(other.field)
        plain.check_degree(other.degree)
        return int(other)
    if isinstance(other, galois.FieldArray):
        _check_field(type(other))
        if other.size == 1:
            return int(other.item())
    elif hasattr(other, "__index__") and as_integer(other, "the operand") in (0, 1):
        return int(other)
    raise TypeError(f"the operand must be a polynomial over GF(2), 0 or 1, not {brief(other)}")


def _is_symbolic(other: object) -> bool:
    """Whether it is SymPy's, and no integer. An operator then leaves the work to SymPy."""
    return not hasattr(other, "__index__") and hasattr(other, "free_symbols")


def _is_rising() -> bool:
    return bool(galois.get_printoptions()["coeffs"] == "asc")


class BinaryPoly(galois.Poly):
    """A ``galois.Poly`` over GF(2) whose arithmetic and tests run on packed words.

    The constructors are galois's, with ``trinomial`` and the ``from_`` methods added. To SymPy it is a polynomial in
    x modulo 2. Where a method takes ``method="galois"``, that asks galois's own code for a second opinion.

    Args:
        coeffs: The coefficients, text as for ``Str``, or a polynomial of galois.
        field: None or ``galois.GF2``.
        order: Whether the coefficients fall or rise.

    >>> f = BinaryPoly.Degrees([127, 1, 0])
    >>> f.is_primitive()
    True
    >>> f * BinaryPoly.Str("x + 1")
    BinaryPoly(x^128 + x^127 + x^2 + 1, GF(2))
    """

    __slots__ = ("_bits", "_irreducible")
    _bits: int
    _irreducible: bool | None

    def __init__(self, coeffs: Any, field: Any = None, order: Literal["desc", "asc"] = "desc") -> None:
        _check_field(field)
        if isinstance(coeffs, str):
            value = gf2_text.parse(coeffs)
        elif isinstance(coeffs, galois.Poly):
            value = _operand(coeffs)
        else:
            is_rising = as_choice(order, "order", ("desc", "asc")) == "asc"
            bits = _coefficients(coeffs)
            plain.check_degree(bits.size - 1)
            value = from_bits(bits if is_rising else bits[::-1])
        self._bits, self._irreducible = value, None
        initialise(self, value)

    @classmethod
    def _of(cls, value: int, irreducible: bool | None = None) -> Self:
        poly = object.__new__(cls)
        poly._bits, poly._irreducible = value, irreducible
        initialise(poly, value)
        return poly

    @classmethod
    def Int(cls, integer: SupportsIndex, field: Any = None) -> Self:
        """The polynomial whose coefficient of x^i is bit i.

        >>> BinaryPoly.Int(0x13)
        BinaryPoly(x^4 + x + 1, GF(2))
        """
        if field is not None or type(integer) is not int or not 0 <= integer < _SHORT:
            _check_field(field)
            integer = as_integer(integer, "integer", minimum=0)
            plain.check_degree(plain.degree(integer))
        return cls._of(integer)

    @classmethod
    def Degrees(cls, degrees: Iterable[SupportsIndex], coeffs: Any = None, field: Any = None) -> Self:
        """The sum of the x^d, for distinct degrees d.

        >>> BinaryPoly.Degrees([233, 74, 0])
        BinaryPoly(x^233 + x^74 + 1, GF(2))
        """
        _check_field(field)
        terms = [plain.check_degree(as_integer(term, "each degree", minimum=0)) for term in degrees]
        value = from_distinct_degrees(terms)
        if coeffs is not None:
            bits = _coefficients(coeffs)
            if bits.size != len(terms):
                raise ValueError(f"degrees and coeffs must have one length, not {len(terms)} and {bits.size}")
            value = plain.from_degrees(term for term, bit in zip(terms, bits, strict=True) if bit)
        return cls._of(value)

    @classmethod
    def Str(cls, string: str, field: Any = None) -> Self:
        """Read an expression, a number with the prefix 0x, 0o or 0b, a list of degrees, or another system's output.

        Raises:
            ValueError: The text is none of these. It is never evaluated.

        >>> {BinaryPoly.Str(text) for text in ("x**4 + x + 1", "X⁴+X+1", "0x13", "4, 1, 0")}
        {BinaryPoly(x^4 + x + 1, GF(2))}
        >>> {BinaryPoly.Str(text) for text in ("(x + 1)^2", "Mod(1, 2)*x^2 + Mod(1, 2)", "[1 0 1]")}
        {BinaryPoly(x^2 + 1, GF(2))}
        """
        if not isinstance(string, str):
            raise TypeError(f"string must be a str, not the {type(string).__name__} {brief(string)}")
        return cls(string, field)

    @classmethod
    def Like(cls, poly_like: Any, field: Any = None) -> Self:
        """Convert an integer, text, a list of coefficients, or a polynomial of galois or SymPy.

        >>> BinaryPoly.Like(0x13) == BinaryPoly.Like("x^4 + x + 1") == BinaryPoly.Like([1, 0, 0, 1, 1])
        True
        """
        _check_field(field)
        if isinstance(poly_like, cls):
            return poly_like
        if isinstance(poly_like, str | list | tuple | np.ndarray | galois.Poly):
            return cls(poly_like)
        if hasattr(poly_like, "__index__"):
            return cls.Int(poly_like)
        if hasattr(poly_like, "free_symbols"):
            return cls.from_sympy(poly_like)
        raise TypeError(f"cannot make a polynomial of the {type(poly_like).__name__} {brief(poly_like)}")

    @classmethod
    def Zero(cls, field: Any = None) -> Self:
        """The polynomial 0.

        >>> BinaryPoly.Zero()
        BinaryPoly(0, GF(2))
        """
        return cls.Int(0, field)

    @classmethod
    def One(cls, field: Any = None) -> Self:
        """The polynomial 1.

        >>> BinaryPoly.One()
        BinaryPoly(1, GF(2))
        """
        return cls.Int(1, field)

    @classmethod
    def Identity(cls, field: Any = None) -> Self:
        """The polynomial x.

        >>> BinaryPoly.Identity() ** 5 + 1
        BinaryPoly(x^5 + 1, GF(2))
        """
        return cls.Int(plain.X, field)

    @classmethod
    def Random(cls, degree: SupportsIndex, seed: Any = None, field: Any = None, *, rng: Rng = None) -> Self:
        """A polynomial of this degree. With ``seed`` it is the one that galois would draw.

        >>> BinaryPoly.Random(1000, rng=1).degree
        1000
        """
        _check_field(field)
        degree = plain.check_degree(as_integer(degree, "degree", minimum=0))
        if seed is None:
            return cls._of(1 << degree | as_rng(rng).getrandbits(degree))
        if rng is not None:
            raise ValueError("give seed or rng, not both")
        return cls(galois.Poly.Random(degree, seed).coeffs)

    @classmethod
    def Roots(cls, roots: Any, multiplicities: Any = None, field: Any = None) -> Self:
        """The product of the x + a, for the roots a.

        >>> BinaryPoly.Roots([0, 1], [1, 2])
        BinaryPoly(x^3 + x, GF(2))
        """
        return cls(galois.Poly.Roots(roots, multiplicities, field))

    @classmethod
    def trinomial(cls, r: SupportsIndex, s: SupportsIndex) -> Self:
        """x^r + x^s + 1, for 0 < s < r.

        >>> BinaryPoly.trinomial(7, 3)
        BinaryPoly(x^7 + x^3 + 1, GF(2))
        """
        return cls._of(plain.trinomial(*plain.as_trinomial(r, s)))

    @classmethod
    def from_crc(
        cls, value: SupportsIndex | str, width: SupportsIndex | None = None, notation: notations.Notation = "normal"
    ) -> Self:
        """The polynomial of degree ``width`` that a table of CRCs lists as this integer or hex text.

        Args:
            value: The number, or a whole line of the catalogue, such as ``"width=16 poly=0x1021 init=0xffff"``.
            width: The degree. Only a number in the normal notation does not show it.
            notation: "normal" leaves out the top term, "reversed" is that with its bits in the opposite order, and
                "koopman" leaves out the term 1.

        >>> BinaryPoly.from_crc(0x1021, 16)
        BinaryPoly(x^16 + x^12 + x^5 + 1, GF(2))
        >>> _ == BinaryPoly.from_crc(0x8408, 16, "reversed") == BinaryPoly.from_crc("0x8810", notation="koopman")
        True
        """
        return cls._of(notations.from_crc(value, width, notation))

    def to_crc(self, notation: notations.Notation = "normal") -> int:
        """The value that ``from_crc`` reads. The width is the degree.

        >>> [hex(BinaryPoly.Str("x^16 + x^12 + x^5 + 1").to_crc(name)) for name in ("normal", "reversed", "koopman")]
        ['0x1021', '0x8408', '0x8810']
        """
        return notations.to_crc(self._bits, notation)

    @classmethod
    def from_taps(cls, taps: Iterable[SupportsIndex] | str) -> Self:
        """The feedback polynomial of a register with these taps, counted from 1: the sum of the x^t, and 1.

        >>> BinaryPoly.from_taps([16, 14, 13, 11])
        BinaryPoly(x^16 + x^14 + x^13 + x^11 + 1, GF(2))
        """
        return cls._of(notations.from_taps(taps))

    def to_taps(self) -> list[int]:
        """The list that ``from_taps`` reads, falling.

        >>> BinaryPoly.Str("x^7 + x^6 + 1").to_taps()
        [7, 6]
        """
        return notations.to_taps(self._bits)

    @classmethod
    def from_sympy(cls, poly: Any) -> Self:
        """Convert a SymPy ``Poly`` over GF(2) or ZZ, or an expression. Integers are reduced modulo 2.

        >>> from sympy.abc import t
        >>> BinaryPoly.from_sympy(t**3 + 2*t - 5)
        BinaryPoly(x^3 + 1, GF(2))
        """
        return cls._of(load("polyff._gf2.symbolic").from_sympy(poly))

    def to_sympy(self, symbol: str | sympy.Symbol = "x") -> sympy.Poly:
        """The SymPy ``Poly`` with modulus 2.

        >>> BinaryPoly.Int(0x13).to_sympy("t")
        Poly(t**4 + t + 1, t, modulus=2)
        """
        return load("polyff._gf2.symbolic").to_sympy(self._bits, symbol)

    def to_galois(self) -> galois.Poly:
        """The plain ``galois.Poly``, with galois's own arithmetic.

        >>> BinaryPoly.Int(0x13).to_galois()
        Poly(x^4 + x + 1, GF(2))
        """
        return galois.Poly.Int(self._bits)

    @property
    def degree(self) -> int:
        """As in galois, that of 0 is 0."""
        return (self._bits | 1).bit_length() - 1

    @property
    def coeffs(self) -> galois.FieldArray:
        """The coefficients, falling."""
        return galois.GF2(to_bits(self._bits, self.degree + 1)[::-1])

    @property
    def nonzero_degrees(self) -> np.ndarray:
        """The degrees of the terms, falling."""
        return np.array(plain.degrees(self._bits), dtype=np.int64)

    @property
    def nonzero_coeffs(self) -> galois.FieldArray:
        """A 1 for each term."""
        return galois.GF2.Ones(self._bits.bit_count())

    def __str__(self) -> str:
        return gf2_text.to_text(self._bits, _is_rising())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self}, GF(2))"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).Int, (self._bits,)

    def _sympy_(self) -> sympy.Poly:
        return load("polyff._gf2.symbolic").converted(self._bits)

    # SymPy's printers would take any subclass of a class named Poly for their own.

    def _latex(self, printer: object = None) -> str:
        return gf2_text.to_latex(self._bits, _is_rising())

    def _sympystr(self, printer: Any) -> Any:
        return printer._print(self.to_sympy())

    _pretty = _sympystr

    def _sympyrepr(self, printer: object) -> str:
        return str(self.to_sympy())  # SymPy's own leaves the modulus out

    def _repr_latex_(self) -> str | None:
        return f"${self._latex()}$" if self._bits.bit_count() <= _MOST_TYPESET_TERMS else None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, galois.Poly):
            return other.field is galois.GF2 and int(other) == self._bits
        try:
            return self._bits == self.Like(other)._bits
        except (TypeError, ValueError):
            return False

    __hash__ = galois.Poly.__hash__

    def __neg__(self) -> Self:
        return self

    def __add__(self, other: SupportsIndex) -> Self:
        return NotImplemented if _is_symbolic(other) else self._of(self._bits ^ _operand(other))

    __radd__ = __sub__ = __rsub__ = __add__

    def __mul__(self, other: SupportsIndex) -> Self:
        if _is_symbolic(other):
            return NotImplemented
        if not isinstance(other, (galois.Poly, np.ndarray)) and hasattr(other, "__index__"):
            other = as_integer(other, "the operand") % 2  # as in galois, an integer times f is a sum of copies of f
        factor = _operand(other)
        plain.check_degree(plain.degree(self._bits) + plain.degree(factor))
        return self._of(arithmetic.multiply(self._bits, factor))

    __rmul__ = __mul__

    def __divmod__(self, other: SupportsIndex) -> tuple[Self, Self]:
        if _is_symbolic(other):
            return NotImplemented
        quotient, remainder = arithmetic.divide(self._bits, _operand(other))
        return self._of(quotient), self._of(remainder)

    def __floordiv__(self, other: SupportsIndex) -> Self:
        return NotImplemented if _is_symbolic(other) else self._of(arithmetic.divide(self._bits, _operand(other))[0])

    def __mod__(self, other: SupportsIndex) -> Self:
        return NotImplemented if _is_symbolic(other) else self._of(arithmetic.divide(self._bits, _operand(other))[1])

    def __rdivmod__(self, other: SupportsIndex) -> tuple[Self, Self]:
        return divmod(self._of(_operand(other)), self)

    def __rfloordiv__(self, other: SupportsIndex) -> Self:
        return self._of(_operand(other)) // self

    def __rmod__(self, other: SupportsIndex) -> Self:
        return self._of(_operand(other)) % self

    def __pow__(self, exponent: SupportsIndex, modulus: SupportsIndex | None = None) -> Self:
        exponent = as_integer(exponent, "the exponent", minimum=0)
        if modulus is None:
            return self._of(arithmetic.power(self._bits, exponent))
        return self._of(arithmetic.power_modulo(self._bits, exponent, _operand(modulus)))

    @overload
    def __call__(self, at: galois.Poly) -> Self: ...

    @overload
    def __call__(self, at: Any, field: Any = None, elementwise: bool = True) -> galois.FieldArray: ...

    def __call__(self, at: Any, field: Any = None, elementwise: bool = True) -> Any:
        if not isinstance(at, galois.Poly):
            return super().__call__(at, field=field, elementwise=elementwise)
        inner, value, above = self.Like(at), self.Zero(), self.degree
        for term in plain.degrees(self._bits):
            value, above = value * inner ** (above - term) + 1, term
        return value * inner**above

    def gcd(self, other: SupportsIndex, *, timeout: float | None = None) -> Self:
        """The greatest common divisor. ``galois.gcd`` gives the same, one division at a time.

        >>> BinaryPoly.Str("x^6 + 1").gcd(BinaryPoly.Str("x^9 + 1"))
        BinaryPoly(x^3 + 1, GF(2))
        """
        with within(timeout, "the gcd"):
            return self._of(arithmetic.gcd(self._bits, _operand(other)))

    def reverse(self) -> Self:
        """The reciprocal polynomial x^r f(1/x), where r is the degree.

        >>> BinaryPoly.trinomial(7, 1).reverse()
        BinaryPoly(x^7 + x^6 + 1, GF(2))
        """
        return self._of(plain.reverse(self._bits))

    def derivative(self, k: SupportsIndex = 1) -> Self:
        """The k-th formal derivative. From the second on, it is 0.

        >>> BinaryPoly.Str("x^5 + x^4 + x").derivative()
        BinaryPoly(x^4 + 1, GF(2))
        """
        return self._of(plain.derivative(self._bits) if as_integer(k, "k", minimum=1) == 1 else 0)

    def _require_factors(self) -> None:
        if self.degree == 0:
            raise ValueError(f"only a polynomial of positive degree has factors, not the constant {self}")

    def _factored(self) -> list[tuple[int, int]]:
        return [(self._bits, 1)] if self._irreducible else gf2_factoring.factors(self._bits)

    def is_irreducible(self, *, method: Method = "auto", timeout: float | None = None) -> bool:
        """Whether it is irreducible. Both answers are proved.

        After a search for small factors comes Rabin's test: f of degree r is irreducible exactly if it divides
        x^(2^r) + x, and is coprime to x^(2^(r/q)) + x for each prime q of r.

        >>> BinaryPoly.trinomial(233, 74).is_irreducible(), BinaryPoly.trinomial(8, 3).is_irreducible()
        (True, False)
        """
        if method != "auto" and _asks_galois(method, timeout):
            return self.to_galois().is_irreducible()
        if timeout is not None:
            with within(timeout, "the test of irreducibility"):
                return self.is_irreducible()
        if self._irreducible is None:
            self._irreducible = gf2_factoring.is_irreducible(self._bits)
        return self._irreducible

    def is_primitive(
        self, *, factors: Divisors = None, method: Method = "auto", proof: bool = False, timeout: float | None = None
    ) -> bool:
        """Whether it is irreducible, of degree r, and x^((2^r - 1)/q) is not 1 modulo it for any prime q of 2^r - 1.

        False is always proved. True rests on the q being prime: one above 2^64 may only have passed BPSW, unless it is
        a known Mersenne prime.

        Args:
            factors: Divisors of 2^r - 1.
            proof: Has FLINT prove each q, which takes seconds at 1000 bits and hours at 10000.

        Raises:
            UndecidedError: Too few primes of 2^r - 1 are known.

        >>> BinaryPoly.trinomial(137, 21).is_primitive(proof=True), BinaryPoly.trinomial(12, 3).is_primitive()
        (True, False)
        """
        if method != "auto" and _asks_galois(method, timeout, proof):
            return self.to_galois().is_primitive()
        if timeout is not None:
            with within(timeout, "the test of primitivity"):
                return self.is_primitive(factors=factors, proof=proof)
        known = as_divisors(factors)
        is_primitive = self.is_irreducible() and gf2_order.irreducible_is_primitive(self._bits, known)
        if is_primitive and proof:
            unproved_primes((1 << self.degree) - 1, [self.degree], known, proof=True)
        return is_primitive

    def order(
        self, *, factors: Divisors = None, method: Method = "auto", proof: bool = False, timeout: float | None = None
    ) -> int:
        """The least e > 0 with x^e = 1 modulo the polynomial. For x^k g, it is by convention the order of g.

        That e is the least rests on the primes of 2^d - 1, for the degrees d of the factors, as in ``is_primitive``.

        Args:
            factors: Divisors of those 2^d - 1.
            proof: Has FLINT prove the primes of e.

        Raises:
            UndecidedError: Too few of those primes are known.

        >>> BinaryPoly.trinomial(14, 1).order()
        11811
        """
        if not self._bits:
            raise ValueError("the zero polynomial has no order")
        if _asks_galois(method, timeout, proof):
            return order_by_galois(galois.Poly.Int(self._bits // (self._bits & -self._bits)))
        known = as_divisors(factors)
        with within(timeout, "the search for the order"):
            factored = self._factored()
            order = gf2_order.order_from_factors(factored, known)
            if proof:
                unproved_primes(order, {plain.degree(factor) for factor, _ in factored}, known, proof=True)
        return order

    def smallest_factor(self, *, method: Method = "auto", timeout: float | None = None) -> Self:
        """The irreducible factor of least degree, and among those, least as an integer. It may be the whole.

        >>> BinaryPoly.trinomial(14, 1).smallest_factor()
        BinaryPoly(x^2 + x + 1, GF(2))
        """
        self._require_factors()
        if _asks_galois(method, timeout):
            return self.factors(method=method)[0][0]
        with within(timeout, "the search for a factor"):
            return self if self._irreducible else self._of(gf2_factoring.smallest_factor(self._bits))

    def factors(self, *, method: Method = "auto", timeout: float | None = None) -> tuple[list[Self], list[int]]:
        """The irreducible factors, rising, and their multiplicities.

        Raises:
            ValueError: It is a constant.

        >>> BinaryPoly.Str("x^6 + 1").factors()
        ([BinaryPoly(x + 1, GF(2)), BinaryPoly(x^2 + x + 1, GF(2))], [2, 2])
        """
        self._require_factors()
        if _asks_galois(method, timeout):
            theirs, counts = self.to_galois().factors()
            return [self.Like(factor) for factor in theirs], counts
        with within(timeout, "the factoring"):
            factored = self._factored()
        return [self._of(factor) for factor, _ in factored], [count for _, count in factored]

    def is_square_free(self, *, timeout: float | None = None) -> bool:
        """Whether no factor is repeated, which is when it is coprime to its derivative.

        >>> BinaryPoly.Str("x^3 + 1").is_square_free(), BinaryPoly.Str("x^2 + 1").is_square_free()
        (True, False)
        """
        return self.degree == 0 or self.gcd(self.derivative(), timeout=timeout)._bits == 1

    def _products(self, parts: Iterable[tuple[int, int]]) -> tuple[list[Self], list[int]]:
        """For each key that comes with a part, rising, the product of its parts; and the keys."""
        products: dict[int, int] = {}
        for part, key in parts:
            products[key] = arithmetic.multiply(products.get(key, 1), part)
        return [self._of(products[key]) for key in sorted(products)], sorted(products)

    def square_free_factors(self, *, timeout: float | None = None) -> tuple[list[Self], list[int]]:
        """For each multiplicity, rising, the product of the factors that have it; and the multiplicities.

        >>> BinaryPoly.Str("x (x + 1)^3").square_free_factors()
        ([BinaryPoly(x, GF(2)), BinaryPoly(x + 1, GF(2))], [1, 3])
        """
        self._require_factors()
        with within(timeout, "the factoring"):
            return self._products(gf2_factoring.square_free_parts(self._bits))

    def _distinct_factors(self) -> list[int]:
        self._require_factors()
        if not self.is_square_free():
            raise ValueError(f"the polynomial must be square-free, unlike {brief(self)}")
        return [factor for factor, _ in self._factored()]

    def distinct_degree_factors(self, *, timeout: float | None = None) -> tuple[list[Self], list[int]]:
        """Of a square-free polynomial: for each degree, the product of the factors that have it; and the degrees.

        >>> BinaryPoly.Str("x^4 + x").distinct_degree_factors()
        ([BinaryPoly(x^2 + x, GF(2)), BinaryPoly(x^2 + x + 1, GF(2))], [1, 2])
        """
        with within(timeout, "the factoring"):
            return self._products((factor, plain.degree(factor)) for factor in self._distinct_factors())

    def equal_degree_factors(self, degree: SupportsIndex, *, timeout: float | None = None) -> list[Self]:
        """The factors, rising, of a product of distinct irreducible polynomials of this degree.

        Raises:
            ValueError: It is no such product.

        >>> BinaryPoly.Str("x^2 + x").equal_degree_factors(1)
        [BinaryPoly(x, GF(2)), BinaryPoly(x + 1, GF(2))]
        """
        degree = as_integer(degree, "degree", minimum=1)
        with within(timeout, "the factoring"):
            found = [self._of(factor) for factor in self._distinct_factors()]
        if other := next((factor.degree for factor in found if factor.degree != degree), None):
            raise ValueError(f"each factor must have degree {brief(degree)}, but one has degree {other}")
        return found
