"""The grammar of a typed number."""

from __future__ import annotations

import operator

from gmpy2 import mpq, mpz

from polyff._runtime import huge
from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import brief
from polyff._runtime.limits import Limit
from polyff._runtime.text import MAX_NESTING, note_ambiguity
from qring.errors import NotInRingError, ParseError
from qring.parsing._groups import AS_A_LIST
from qring.parsing._named import NAMED
from qring.parsing._surds import IMAGINARY, MAX_BITS, RADICAL, Surd, too_large
from qring.parsing._tokens import words_of

NEEDS_RING = Message("name a quadratic ring with ", Call("QuadraticRing(d)"))

_NESTING = Limit("brackets and powers in a typed number", MAX_NESTING, "{} levels", lifts=False)
_IMPLIED_FACTORS = frozenset(["(", "{", "i", "w", "omega", "zeta", "sqrt", "frac"])
_TWICE_COSINE = {1: 2, 2: -2, 3: -1, 4: 0, 6: 1}  # of 2 pi / n, where that is an integer


def root_key(d: int) -> int:
    return (IMAGINARY if d < 0 else 0) | (RADICAL if abs(d) > 1 else 0)


def generator(d: int, conductor: int) -> tuple[mpq, mpq]:
    """The (x, y) with w = x + y*sqrt(d)."""
    return (mpq(conductor % 2, 2), mpq(conductor, 2)) if d % 4 == 1 else (mpq(0), mpq(conductor))


class Reader:
    """Recursive descent, with Python's precedence. A factor that is no numeral may follow another without ``*``."""

    def __init__(self, text: str, d: int | None = None, conductor: int = 1) -> None:
        self._text = text
        self._d, self._conductor = d, conductor
        self._make = Surd(abs(d or 1), {}).like
        words = words_of(text)
        # The signs, last first, with "0" for each number, and the numbers likewise.
        self._signs = ["", *(word if isinstance(word, str) else "0" for word in reversed(words))]
        self._numbers = [word for word in reversed(words) if not isinstance(word, str)]
        self._depth = 0

    @property
    def _shown(self) -> str:
        return brief(self._text.strip())

    def read(self) -> Surd:
        if not self._signs[-1]:
            raise ParseError("no number was given")
        value = self._expression()
        if self._take("=") and self._expression().terms != value.terms:  # a factorisation, as we print it
            raise ParseError(f"the two sides of {self._shown} differ")
        if self._signs[-1]:
            raise self._unexpected("an operator", Message("; ", AS_A_LIST) if self._signs[-1] == "0" else "")
        return value

    def _take(self, *wanted: str) -> str | None:
        return self._signs.pop() if self._signs[-1] in wanted else None

    def _unexpected(self, wanted: str, advice: str = "") -> ParseError:
        sign = self._signs[-1]
        found = f"has {brief(self._numbers[-1] if sign == '0' else sign)}" if sign else "ends"
        return ParseError(Message(f"expected {wanted}, but {self._shown} {found}", advice))

    def _descend(self) -> None:
        self._depth += 1
        _NESTING.check(self._depth)

    def _natural(self, value: Surd, what: str) -> int:
        """The value, or anything past the limit if it is so itself."""
        n = value.integer()
        if n is None or n < 0:
            raise ParseError(f"{what} in {self._shown} needs an integer that is not negative")
        return int(min(n, 2 * MAX_BITS))

    def _integer(self, value: Surd, what: str) -> mpz:
        if (n := value.integer()) is None:
            raise ParseError(f"{what} in {self._shown} is not an integer")
        return n

    def _expression(self) -> Surd:
        value = self._sum()
        while sign := self._take("<<", ">>"):
            n, count = self._integer(value, "what is shifted"), self._natural(self._sum(), "a shift")
            if sign == "<<" and n and n.bit_length() + count > MAX_BITS:
                raise too_large()
            value = self._make({0: n << count if sign == "<<" else n >> count})
        return value

    def _sum(self) -> Surd:
        terms = huge.Balanced(operator.add, Surd.bits, [self._product()])
        while self._signs[-1] in ("+", "-"):
            sign = self._signs.pop()
            terms.include(-self._product() if sign == "-" else self._product())
        return terms.total()

    def _product(self) -> Surd:
        factors = huge.Balanced(operator.mul, Surd.bits, [self._power()])
        while (sign := self._take("*", "/", "//")) or self._signs[-1] in _IMPLIED_FACTORS:
            factor = self._power()
            if sign == "//":
                dividend, divisor = (self._integer(side, "a side of //") for side in (factors.total(), factor))
                if not divisor:
                    raise ParseError("division by zero")
                factors = huge.Balanced(operator.mul, Surd.bits, [self._make({0: huge.divide(dividend, divisor)[0]})])
            else:
                factors.include(factor.inverse() if sign == "/" else factor)
        return factors.total()

    def _is_negated(self) -> bool:
        negated = False
        while sign := self._take("+", "-"):
            negated ^= sign == "-"
        return negated

    def _power(self, marks: str = "!#") -> Surd:
        negated = self._is_negated()
        value = self._raised(self._atom(), marks)
        return -value if negated else value

    def _raised(self, value: Surd, marks: str) -> Surd:
        """Apply what follows an atom. 2^3! is 2^(3!), but 10^9# is (10^9)#, and a typeset 2³! is (2³)!."""
        is_bare_power = False
        while True:
            if mark := self._take(*marks):
                if self._signs[-1] in ("!", "#"):
                    twice = mark + self._signs[-1]
                    raise ParseError(f"{twice} in {self._shown} could mean several things; use parentheses")
                value = self._named(mark, value)
                if is_bare_power:
                    note_ambiguity("a^b# is read as the primorial of a^b; for the other reading, write a^(b#)")
            if not self._take("^"):
                return value
            self._descend()
            is_bare_power = self._signs[-1] != "{"
            exponent = self._power("!") if is_bare_power else self._atom()
            if self._signs[-1] == "^":
                exponent = self._raised(exponent, "")
            self._depth -= 1
            value = value.power(self._integer(exponent, "an exponent"))

    def _named(self, name: str, index: Surd) -> Surd:
        what, build = NAMED[name]
        if (n := self._natural(index, what)) > MAX_BITS:
            raise too_large()
        return self._make({0: build(n)})

    def _atom(self) -> Surd:
        if self._take("0"):
            return self._make({0: self._numbers.pop()})
        if self._take("i"):
            return self._make({IMAGINARY: 1})
        if name := self._take("w", "omega"):
            return self._generator(name)
        opener = self._take("(", "{", "sqrt", "frac", "zeta", "M", "F", "R")
        if opener is None:
            raise self._unexpected("a number")
        self._descend()
        if opener in ("(", "{"):
            value = self._expression()
            if not self._take(")"):
                raise self._unexpected("')'")
        elif opener == "sqrt":
            value = self._square_root(-self._atom() if self._is_negated() else self._atom())
        elif opener == "frac":
            value = self._atom() * self._atom().inverse()
        else:
            self._take("_")
            if self._signs[-1] not in (("0", "{") if opener == "zeta" else ("0", "{", "(")):
                raise self._unexpected(f"an index after {opener}, as in {opener}3")
            value = self._root_of_unity(self._atom()) if opener == "zeta" else self._named(opener, self._atom())
        self._depth -= 1
        return value

    def _generator(self, name: str) -> Surd:
        if self._d is None:
            raise NotInRingError(Message(f"{self._shown} is not an integer; ", NEEDS_RING))
        if name == "omega" and self._d == -3:
            meaning = "the sixth root of unity (1+sqrt(-3))/2" if self._conductor == 1 else "the order's generator"
            note_ambiguity(f"ω is read as w, {meaning}; for the cube root of unity, write ζ3 or zeta3")
        rational, radical = generator(self._d, self._conductor)
        return self._make({0: rational, root_key(self._d): radical})

    def _root_of_unity(self, index: Surd) -> Surd:
        n = self._natural(index, "a root of unity")
        if n not in _TWICE_COSINE:
            raise NotInRingError(f"a root of unity in {self._shown} is in no quadratic ring, unlike ζ3, ζ4 and ζ6")
        cosine = mpq(_TWICE_COSINE[n], 2)
        return self._make({0: cosine}) + self._square_root(self._make({0: cosine**2 - 1}), "a root of unity")

    def _square_root(self, value: Surd, what: str = "a square root") -> Surd:
        if value.terms.keys() <= {0}:
            is_negative = value.terms.get(0, 0) < 0
            for key, scale in ((0, 1), (RADICAL, value.radicand)):
                square = value * self._make({0: mpq(-1 if is_negative else 1, scale)})
                if (root := square.rational_root()) is not None:
                    return self._make({key | (IMAGINARY if is_negative else 0): root})
        if self._d is None:
            raise NotInRingError(Message(f"{what} in {self._shown} is not an integer; ", NEEDS_RING))
        raise NotInRingError(f"{what} in {self._shown} is not in Q(sqrt({brief(self._d)}))")
