"""A polynomial over GF(2) as an expression: sums, products, powers and gp's Mod(..., 2)."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from polyff._gf2 import arithmetic
from polyff._gf2.plain import DEGREE, check_degree, degree, from_degrees
from polyff._runtime.arguments import brief
from polyff._runtime.huge import Balanced, from_decimal
from polyff._runtime.limits import Limit
from polyff._runtime.text import MAX_NESTING, NOT_UNICODE, Token, tokenize

FORMS = "write it as x^4 + x + 1, as 0x13, or as the degrees 4,1,0"

_OPENERS, _CLOSERS, _SIGNS = ("(", "{", "["), (")", "}", "]"), ("+", "-", "⊕")
_END = Token("end", "", False)
_GROUPED_POWER = re.compile(r"(\^\s*[({]?\s*)([0-9]{1,3}(?:(?:[, ]|\{,\})[0-9]{3})+)(?![0-9])")
_PREFIXED = re.compile(r"0[xX][0-9a-fA-F]+(?:_[0-9a-fA-F]+)*|0[bB][01]+(?:_[01]+)*|0[oO][0-7]+(?:_[0-7]+)*")
_PASTED_POWER = re.compile(r"(?:^|[-+⊕*\s])1?([^\W\d_])[1-9]")
_LONGEST_NUMERAL = 100  # far past any degree or coefficient, and quick to convert

_NESTING = Limit("brackets within brackets in a polynomial", MAX_NESTING, "{} levels", lifts=False)
_UPPER_EXPONENT = Limit("the k of a term x^(2^k)", DEGREE.most.bit_length(), lifts=False)


class _Value(NamedTuple):
    """x^shift times a polynomial, so that a high power of x costs nothing."""

    shift: int
    bits: int

    def degree(self) -> int:
        return self.shift + degree(self.bits)

    def times(self, other: _Value) -> _Value:
        return _Value(self.shift + other.shift, arithmetic.multiply(self.bits, other.bits))


def from_distinct_degrees(terms: list[int]) -> int:
    """A term that comes twice would cancel, and is far more often a slip, or a list of coefficients."""
    seen: set[int] = set()
    for term in terms:
        if term in seen:
            raise ValueError(f"each degree may appear once, and {term} appears twice")
        seen.add(term)
    return from_degrees(terms)


def read_numeral(digits: str) -> int:
    digits = digits.lstrip("0")
    if len(digits) > _LONGEST_NUMERAL:
        check_degree(int(from_decimal(digits)))
    return int(digits or 0)


def _tokens(text: str) -> Iterator[Token]:
    """x4 is x^4, as a paste from a PDF leaves it. Beside that, 0x2 is 0 x^2 and no hex, and 1e2 is 1 e^2."""
    pasted = _PASTED_POWER.search(text)
    for token in tokenize(_GROUPED_POWER.sub(lambda match: match[1] + re.sub("[^0-9]", "", match[2]), text)):
        split = re.fullmatch(r"([01])([a-zA-Z])([-+]?)([0-9]+)", token.text) if token.kind != "decimal" else None
        if split and (token.kind != "prefixed" or (pasted and pasted[1].lower() == split[2].lower())):
            kinds = "decimal", "word", "sign", "decimal"
            yield from (Token(kind, part, False) for kind, part in zip(kinds, split.groups(), strict=True) if part)
        else:
            yield token


class Reader:
    """Recursive descent. Factors may stand side by side only at a bracket, since x^4 x + 1 has lost a plus sign."""

    def __init__(self, cleaned: str) -> None:
        self._text = cleaned
        self._tokens = [_END, *reversed(list(_tokens(cleaned)))]
        self._last = _END
        self.variable: str | None = None
        self._depth = 0

    def read(self) -> int:
        value = self._sum()
        if self._tokens[-1] is not _END:
            raise self._unexpected("+")
        return value

    def _take(self, *wanted: str) -> bool:
        return self._tokens[-1].text in wanted and bool(self._next())

    def _next(self) -> Token:
        self._last = self._tokens.pop()
        return self._last

    def _expect(self, *wanted: str) -> None:
        if not self._take(*wanted):
            raise self._unexpected(f"'{wanted[0]}'")

    def _unexpected(self, wanted: str) -> ValueError:
        token = self._tokens[-1]
        if token.text == "\ufffd":
            return ValueError(NOT_UNICODE)
        found = "ends" if token is _END else f"has {brief(token.text)}"
        return ValueError(f"expected {wanted}, but the polynomial {brief(self._text)} {found}; {FORMS}")

    def _descend(self) -> None:
        self._depth += 1
        _NESTING.check(self._depth)

    def _sum(self) -> int:
        monomials, others = [], 0
        self._take(*_SIGNS)
        while True:
            term, is_monomial = self._product()
            if is_monomial and term.bits:
                monomials.append(term.shift)
            elif term.bits:
                others ^= term.bits << term.shift
            if not self._take(*_SIGNS):
                return from_distinct_degrees(monomials) ^ others

    def _product(self) -> tuple[_Value, bool]:
        """The value, and whether it was typed as one power of x, with or without a coefficient."""
        factors, total = [], 0
        while True:
            is_numeral = self._tokens[-1].kind == "decimal"
            base, exponent = self._atom(), 1
            if self._take("^"):
                is_numeral, exponent = False, self._exponent()
            total = check_degree(total + max(base.degree(), 0) * exponent)  # before any long work
            factors.append((base, exponent))
            follows = self._tokens[-1]
            is_implied = follows.text in _OPENERS or (
                follows.kind == "word" and (is_numeral or (self._last.text == ")" and base.bits > 1))
            )
            if not (is_implied or self._take("*")):
                break
        powers = (
            _Value(base.shift * k, base.bits if k == 1 else arithmetic.power(base.bits, k)) for base, k in factors
        )
        product = Balanced(_Value.times, lambda value: value.bits.bit_length(), powers).total()
        return product, all(base.bits <= 1 for base, _ in factors) and sum(base.shift > 0 for base, _ in factors) < 2

    def _atom(self) -> _Value:
        token = self._tokens[-1]
        if token.text in _OPENERS or token.text == "Mod":
            return self._bracket()
        if token.kind == "decimal" and token.text.isdigit():
            if len(digits := self._next().text.lstrip("0")) > 1 or digits > "1":
                raise ValueError(f"a coefficient over GF(2) must be 0 or 1, not {brief(digits).strip(chr(39))}")
            return _Value(0, len(digits))
        if _PREFIXED.fullmatch(token.text):
            return _Value(0, int(self._next().text, 0))
        if token.kind != "word" or not token.text.isalpha() or len(token.text) > 1:
            raise self._unexpected("a term")
        self.variable = self.variable or token.text
        if self._next().text.lower() != self.variable.lower():
            raise ValueError(f"the polynomial must have one variable, not {self.variable} and {token.text}")
        power = self._tokens[-1]
        if power.kind == "decimal" and not power.is_spaced and power.text.isdigit() and power.text[0] != "0":
            shift = check_degree(read_numeral(self._next().text))
            if self._tokens[-1].text == "^":
                raise self._unexpected("+")
            return _Value(shift, 1)
        return _Value(1, 1)

    def _bracket(self) -> _Value:
        is_residue = self._take("Mod")
        self._expect(*_OPENERS)
        self._descend()
        value = self._sum()
        self._depth -= 1
        if is_residue:
            self._expect(",")
            if not self._take("2"):
                raise self._unexpected("the modulus 2")
        self._expect(*_CLOSERS)
        return _Value(0, value)

    def _exponent(self) -> int:
        """A numeral, or in brackets, a sum of numerals and their powers, as in x^(2^8 - 1)."""
        if not self._take("(", "{"):
            return self._numeral()
        total, sign = 0, 1
        while sign:
            term = self._numeral()
            if self._take("^"):
                self._descend()
                power = self._exponent()
                self._depth -= 1
                if term > 1:
                    _UPPER_EXPONENT.check(power)
                term **= min(power, _UPPER_EXPONENT.most)
            total += sign * term
            sign = 1 if self._take("+") else -1 if self._take("-") else 0
        self._expect(")", "}")
        if total < 0:
            raise ValueError(f"an exponent in the polynomial {brief(self._text)} is negative")
        return total

    def _numeral(self) -> int:
        if not re.fullmatch(r"[0-9]+(?:_[0-9]{3})*", self._tokens[-1].text):
            raise self._unexpected("an exponent that is a whole number")
        return read_numeral(self._next().text.replace("_", ""))
